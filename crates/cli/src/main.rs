//! The `numcert` program.

#![forbid(unsafe_code)]

mod advice;
mod approx;
mod arguments;
mod chart;
mod check;
mod common;
mod constants;
mod convert;
mod digits;
mod export;
mod files;
mod folders;
mod hyphens;
mod import;
mod input;
mod jobs;
mod numbers;
mod plot;
mod prove;
mod report;
mod roots;
mod show;
mod slips;
mod solve;
mod status;
mod summary;
mod terminal;
mod ulp;

use arguments::{Arguments, Command};
use status::{Failure, Status};
use std::io::{ErrorKind, Write};
use std::process::ExitCode;

/// A search makes and drops many small buffers.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let command = match Arguments::read() {
        Ok(arguments) => arguments.command,
        Err(message) => return inform(&message),
    };
    let (outcome, json) = match command {
        Command::Check { arguments } => return check::check(&arguments).unwrap_or_else(|failure| fail(failure, false)),
        Command::Prove(arguments) => (prove::prove(&arguments), arguments.common.json),
        Command::Eval(arguments) => (prove::eval(&arguments), arguments.common.json),
        Command::Approx(arguments) => (approx::approx(&arguments), arguments.common.json),
        Command::Ulp(arguments) => (ulp::ulp(&arguments), arguments.common.json),
        Command::Import(arguments) => (import::import(&arguments), false),
        Command::Plot(arguments) => (plot::plot(&arguments), arguments.common.json),
        Command::Roots(arguments) => (roots::roots(&arguments), arguments.common.json),
        Command::Solve(arguments) => (solve::solve(&arguments), arguments.common.json),
        Command::Digits(arguments) => (digits::digits(&arguments), false),
        Command::Show(arguments) => (show::show(&arguments), false),
        Command::Convert(arguments) => (convert::convert(&arguments), false),
        Command::Export(arguments) => (export::export(&arguments), false),
        Command::Completions { shell } => (arguments::completions(shell), false),
    };
    outcome.map_or_else(|failure| fail(failure, json), |status| ExitCode::from(status as u8))
}

/// Help, the version, or a mistake in the options.
fn inform(message: &clap::Error) -> ExitCode {
    match message.print() {
        _ if message.use_stderr() => ExitCode::from(Status::BadUsage as u8),
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            fail(Failure(format!("cannot write the output: {error}")), false)
        }
        _ => ExitCode::SUCCESS,
    }
}

fn fail(Failure(message): Failure, json: bool) -> ExitCode {
    let _ = writeln!(std::io::stderr(), "error: {message}");
    if json {
        // The status is that of an error already.
        let _ = report::deliver(&serde_json::json!({"results": [], "error": message}).to_string());
    }
    ExitCode::from(Status::BadUsage as u8)
}
