//! The command line.

use crate::hyphens::with_expressions_last;
use crate::status::{Failure, Status};
use clap::{CommandFactory, Parser, Subcommand};
use std::ffi::OsString;

/// Proves numerical claims, and writes certificates that numcert-check validates in exact arithmetic.
#[derive(Parser)]
#[command(name = "numcert", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

impl Arguments {
    pub fn read() -> Result<Self, clap::Error> {
        let line: Vec<_> = std::env::args_os().collect();
        match &line[..] {
            // The checker reads its own options, `--help` and `--` among them.
            [_, command, rest @ ..] if command == "check" => {
                Ok(Self { command: Command::Check { arguments: rest.into() } })
            }
            _ => Self::try_parse_from(with_expressions_last(&Self::command(), line)),
        }
    }
}

const EXAMPLES: &str = "\
Examples:
  numcert prove kernel.claims
  numcert-check kernel.cert --claims kernel.claims
  numcert eval 'supnorm(sin(x) - (x - x^3/6), x, 0, 1/2)' --digits 30
  numcert approx 'exp(x)' --on '[-1/2, 1/2]' --error 2^-53 --relative --emit c
  numcert plot kernel.claims -o kernel.svg

Exit status: 0 all proved, 1 some refuted, 2 bad usage or input, 3 none refuted but some unknown.";

#[derive(Subcommand)]
pub enum Command {
    /// Prove or refute each item of a claims file, and write a certificate
    Prove(crate::prove::Prove),
    /// Check certificates: run numcert-check with these arguments
    Check {
        #[arg(value_name = "PATH")]
        arguments: Vec<OsString>,
    },
    /// Enclose the value of a constant expression, or decide a comparison
    Eval(crate::prove::Eval),
    /// Find a polynomial approximation, and prove its error
    Approx(Box<crate::approx::Approx>),
    /// Prove the error in ulps of a function in C, Rust, LLVM IR or FPCore
    Ulp(crate::ulp::Ulp),
    /// Print a function in C, Rust, LLVM IR or FPCore as definitions in the claims language
    Import(crate::import::ImportArguments),
    /// Draw error curves, integrands, roots and solutions
    Plot(crate::plot::Plot),
    /// List every root of a function in a range, and prove that there are no others
    Roots(crate::roots::Roots),
    /// Find a box around the solution of a system from a guess, and print claims that prove it
    Solve(crate::solve::Solve),
    /// Print the checked digits of a constant expression until stopped
    Digits(crate::digits::Digits),
    /// Check a certificate, and explain its evidence
    Show(crate::show::Show),
    /// Convert a certificate to JSON, or back
    Convert(crate::convert::Convert),
    /// Check a certificate, and write its items as theorems that Coq checks
    Export(crate::export::Export),
    /// Print a completion script for a shell
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions { shell: clap_complete::Shell },
}

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  source <(numcert completions bash)
  numcert completions fish > ~/.config/fish/completions/numcert.fish";

pub fn completions(shell: clap_complete::Shell) -> Result<Status, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "numcert", &mut script);
    crate::report::deliver(String::from_utf8_lossy(&script).trim_end()).map(|()| Status::Proved)
}
