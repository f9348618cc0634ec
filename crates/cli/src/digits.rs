//! `numcert digits`.

use crate::status::{Failure, Status};
use crate::{advice, input};
use clap::Args;
use numcert_oracle::Progress;
use std::io::{self, ErrorKind, IsTerminal, Write};

/// How much of the end of a long number a notice shows.
const SHOWN: usize = 40;

const EXAMPLES: &str = "\
Examples:
  numcert digits 'root(cos(x) - x, x, 0, 1)'      goes on until Ctrl-C
  numcert digits 'exp(pi*sqrt(163))' --places 30

The digits are cut off, not rounded. Exit status: 0 if the expansion ended, the places were reached or the reader
left; 2 for bad usage; 3 if the next digit could not be decided.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Digits {
    /// An expression without variables
    expression: String,
    /// Stop after this many digits past the point
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    places: Option<u32>,
}

pub fn digits(arguments: &Digits) -> Result<Status, Failure> {
    let stream =
        numcert_oracle::Digits::of(&arguments.expression).map_err(|error| advice::misread("expression", &error))?;
    input::warn_of("expression", &arguments.expression);
    match copy(stream, arguments.places.map_or(usize::MAX, |places| places as usize)) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(Status::Proved),
        outcome => outcome.map_err(|error| Failure(format!("cannot write the output: {error}"))),
    }
}

fn copy(stream: numcert_oracle::Digits, places: usize) -> io::Result<Status> {
    let mut output = io::stdout().lock();
    // The characters written, and how many are wanted, which is known once the point is.
    let (mut written, mut wanted) = (0, usize::MAX);
    let (mut is_on_boundary, mut stopped) = (false, None);
    for progress in stream {
        match progress {
            Progress::Digits(text) => {
                wanted = text.find('.').map_or(wanted, |point| (written + point + 1).saturating_add(places));
                output.write_all(&text.as_bytes()[..text.len().min(wanted - written)])?;
                output.flush()?;
                (written, is_on_boundary) = (written + text.len(), false);
                if written >= wanted {
                    break;
                }
            }
            Progress::OnBoundary { near, places, .. } if !is_on_boundary => {
                let gap = if written > 0 && output.is_terminal() { "\n" } else { "" };
                let near = if near.len() > SHOWN { format!("...{}", &near[near.len() - SHOWN..]) } else { near };
                let notice = format!("the value is within 1e-{places} of {near}, where a digit changes");
                let _ = writeln!(io::stderr(), "{gap}note: {notice}; looking closer");
                is_on_boundary = true;
            }
            Progress::Stopped(reason) => stopped = Some(reason),
            _ => {}
        }
    }
    if written > 0 {
        writeln!(output)?;
    }
    let Some(reason) = stopped else { return Ok(Status::Proved) };
    let _ = writeln!(io::stderr(), "unknown: {reason}");
    Ok(Status::Unknown)
}
