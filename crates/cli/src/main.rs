//! The `numcert` program.

#![forbid(unsafe_code)]

mod advice;
mod approx;
mod arguments;
mod chart;
mod common;
mod constants;
mod convert;
mod digits;
mod emit;
mod evaluation;
mod files;
mod import;
mod numbers;
mod plot;
mod prove;
mod report;
mod roots;
mod scheme;
mod show;
mod solve;
mod status;
mod terminal;
mod ulp;

use arguments::{Arguments, Command};
use clap::Parser;
use status::{Failure, Status};
use std::{io::Write, process::ExitCode};

fn main() -> ExitCode {
    let (outcome, json) = match Arguments::parse().command {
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
        Command::Completions { shell } => (arguments::completions(shell), false),
    };
    let status = outcome.unwrap_or_else(|Failure(message)| {
        let _ = writeln!(std::io::stderr(), "error: {message}");
        if json {
            report::print(&serde_json::json!({"results": [], "error": message}).to_string());
        }
        Status::BadUsage
    });
    ExitCode::from(status as u8)
}
