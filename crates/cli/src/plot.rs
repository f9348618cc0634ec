//! `numcert plot`.

use crate::chart::{self, Panel};
use crate::common::Common;
use crate::input::{self, Inputs};
use crate::status::{Failure, Status};
use crate::{files, report, terminal};
use clap::Args;
use numcert_oracle::Answer;
use serde_json::json;
use std::{io::Write, path::PathBuf};

const MAX_PANELS: usize = 12;

const EXAMPLES: &str = "\
Examples:
  numcert plot kernel.claims -o kernel.svg
  numcert plot kernels.claims --item log_kernel -o log.png
  numcert approx 'exp(x)' --on '[0, 1]' --degree 6 | numcert plot - -o error.svg";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Plot {
    /// The file to plot, or - for standard input
    #[arg(value_name = "FILE.claims")]
    claims: PathBuf,
    /// The picture to write
    #[arg(long, short, value_name = "FILE.svg|FILE.png")]
    output: PathBuf,
    /// Plot just this item; may be repeated
    #[arg(long, value_name = "NAME")]
    item: Vec<String>,
    #[command(flatten)]
    pub common: Common,
}

pub fn plot(arguments: &Plot) -> Result<Status, Failure> {
    let (input, output) = (files::shown(&arguments.claims), files::shown(&arguments.output));
    let draw = match arguments.output.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "svg" => chart::svg,
        Some(extension) if extension == "png" => chart::png,
        _ => return Err(Failure(format!("cannot write {output}: the name must end in .svg or .png"))),
    };
    let inputs = Inputs::default();
    let claims = inputs.read(&arguments.claims)?;
    if claims.goals().is_empty() {
        return Err(input::no_goal(&arguments.claims));
    }
    input::vet_items(&arguments.item, &[&claims], &input)?;
    inputs.protect_from(&arguments.output)?;
    files::vet_output(&arguments.output, Some(&arguments.claims))?;
    let mut options = arguments.common.options();
    options.earlier = files::certificate_beside(&arguments.claims).and_then(|path| files::read_certificate(&path));
    options.items = arguments.item.clone();
    let total = if arguments.item.is_empty() { claims.goals().len() } else { arguments.item.len() };
    let run = terminal::with_progress(&options.progress, total, || numcert_oracle::prove(claims, &options));
    let (mut panels, mut results) = (Vec::new(), Vec::new());
    for answer in run.answers() {
        let (name, room) = (answer.outcome().statement().name(), MAX_PANELS - panels.len());
        let figures = if room > 0 { answer.figures(&options) } else { Vec::new() };
        if figures.is_empty() || figures.len() > room {
            let why = match answer.reason() {
                _ if room == 0 || figures.len() > room => {
                    format!("a picture holds {MAX_PANELS} plots; choose with --item")
                }
                Some(reason) => reason.into(),
                None => "it has no function of one variable, is no claim in two, or the time ran out".into(),
            };
            let _ = writeln!(std::io::stderr(), "note: {name} is left out: {why}");
        }
        results.push(json!({"name": name, "verdict": answer.outcome().verdict(), "plots": figures.len().min(room)}));
        panels.extend(figures.into_iter().take(room).map(|figure| Panel { title: title(answer), figure }));
    }
    if panels.is_empty() {
        return Err(Failure(format!("{input} has nothing to plot")));
    }
    let picture = draw(&panels).map_err(|error| Failure(format!("cannot draw {output}: {error}")))?;
    files::write_atomically(&arguments.output, &picture)?;
    if arguments.common.json {
        report::deliver(&json!({"results": results}).to_string())?;
    }
    Ok(Status::Proved)
}

fn title(answer: &Answer) -> String {
    let outcome = answer.outcome();
    let bounds = outcome.theorem().and_then(|theorem| theorem.decimal_bounds());
    let value = bounds.map(|(lower, upper)| crate::numbers::brief(lower, upper)).unwrap_or_default();
    format!("{:.40}{value}: {}", outcome.statement().name(), outcome.verdict())
}
