//! All of `numcert-check` that is not checking: its options, finding and pairing files, threads, and reports.
//!
//! This crate does not depend on the checker, so it cannot make a theorem. It lays out the verdicts
//! and statements that the program hands it. It serves that one program and is not a stable API.

#![forbid(unsafe_code)]

mod changes;
mod escape;
mod failure;
mod files;
mod json;
mod junit;
mod language;
mod options;
mod pairing;
mod report;
mod text;
mod threads;

pub use changes::Changes;
pub use failure::Failure;
pub use files::File;
pub use language::Language;
pub use pairing::{Job, Plan};
pub use report::{Line, Report};
pub use threads::in_parallel;

use failure::Status;
use options::{Options, Request, USAGE};
use report::Checked;
use std::convert::Infallible;
use std::io::{ErrorKind, Write};

/// Reads the command line, has `examine` do each job, reports, and gives the exit status.
///
/// First `configure` turns the options into what `examine` needs, or says what is wrong with them.
pub fn run<T: Sync, C>(
    version: &str,
    language: &Language<C>,
    configure: impl FnOnce(&Plan) -> Result<T, String>,
    examine: impl Fn(&T, &Job) -> Result<Report, Failure> + Sync,
) -> u8 {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let outcome = Request::parse(&arguments).and_then(|request| match request {
        Request::Help => inform(USAGE),
        Request::Version => inform(&format!("numcert-check {version}")),
        Request::Check(options) => check(&options, language, configure, examine),
    });
    let status = outcome.unwrap_or_else(|failure| {
        complain(&failure);
        // Looked for apart, since the failure may be that the options cannot be read.
        if arguments.iter().take_while(|argument| *argument != "--").any(|argument| argument == "--json") {
            let _ = print(&json::failure(&failure));
        }
        failure.status
    });
    status as u8
}

fn inform(text: &str) -> Result<Status, Failure> {
    print(text)?;
    Ok(Status::Passed)
}

fn check<T: Sync, C>(
    options: &Options,
    language: &Language<C>,
    configure: impl FnOnce(&Plan) -> Result<T, String>,
    examine: impl Fn(&T, &Job) -> Result<Report, Failure> + Sync,
) -> Result<Status, Failure> {
    let plan = Plan::new(options, language)?;
    let settings = configure(&plan).map_err(Failure::bad_usage)?;
    let Ok(results) = in_parallel(&plan.jobs, |job| Ok::<_, Infallible>(examine(&settings, job)));
    let all: Vec<_> = plan.jobs.iter().zip(results).map(|(job, result)| Checked { job, result }).collect();
    let mut status = all.iter().map(Checked::status).max().unwrap_or(Status::Passed);
    if let Some(Err(failure)) = options.junit.as_ref().map(|path| File::named(path).write(&junit::document(&all))) {
        complain(&failure);
        status = failure.status;
    }
    let output = match &all[..] {
        [Checked { result, .. }] if plan.is_one_certificate => match result {
            Ok(report) if options.json => json::report(report),
            Ok(report) => text::report(report, options.quiet).join("\n"),
            Err(failure) => return Err(Failure { status, message: failure.message.clone() }),
        },
        _ if options.json => json::batch(&all),
        _ => text::batch(&all, options.quiet),
    };
    print(&output)?;
    Ok(status)
}

/// A reader that has gone away does not change the verdict, but a full disk must not pass for a report.
fn print(text: &str) -> Result<(), Failure> {
    if text.is_empty() {
        return Ok(());
    }
    match writeln!(std::io::stdout(), "{text}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::bad_usage(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

fn complain(failure: &Failure) {
    let _ = writeln!(std::io::stderr(), "error: {}", failure.message);
}
