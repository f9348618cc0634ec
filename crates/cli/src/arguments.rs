//! The command line.

use crate::status::{Failure, Status};
use clap::{CommandFactory, Parser, Subcommand};
use std::io::Write;

/// Proves numerical claims, and writes certificates that numcert-check validates in exact arithmetic.
#[derive(Parser)]
#[command(name = "numcert", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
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
    /// Enclose the value of a constant expression
    Eval(crate::prove::Eval),
    /// Find a polynomial approximation, and prove its error
    Approx(Box<crate::approx::Approx>),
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
    /// Print a completion script for a shell
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions { shell: clap_complete::Shell },
}

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  source <(numcert completions bash)
  numcert completions fish > ~/.config/fish/completions/numcert.fish";

impl Arguments {
    /// If there is no command to run, prints the help or the mistake, and gives the status to exit with.
    pub fn read() -> Result<Self, Status> {
        let stop = match Self::try_parse() {
            Ok(arguments) => return Ok(arguments),
            Err(stop) => stop,
        };
        let _ = stop.print();
        if stop.use_stderr() {
            return Err(Status::BadUsage);
        }
        // Status 0 beside a file or an expression would say that it is proved.
        let words: Vec<_> = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
        if names_a_subject(&words) {
            let _ = writeln!(std::io::stderr(), "error: nothing is done with --help or --version; give it alone");
            return Err(Status::BadUsage);
        }
        Err(Status::Proved)
    }
}

/// Whether a request for help or the version holds more than the name of a command and its flags.
fn names_a_subject(words: &[String]) -> bool {
    let program = Arguments::command();
    let words = words.iter().filter(|word| !["-h", "--help", "-V", "--version"].contains(&word.as_str()));
    let mut words = words.skip_while(|word| *word == "help");
    let Some(name) = words.next() else { return false };
    let Some(command) = program.find_subcommand(name) else { return true };
    let is_flag =
        |word: &str| command.get_arguments().filter_map(|flag| flag.get_long()).any(|long| word == format!("--{long}"));
    name != "completions" && !words.all(|word| is_flag(word))
}

pub fn completions(shell: clap_complete::Shell) -> Result<Status, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "numcert", &mut script);
    crate::report::deliver(String::from_utf8_lossy(&script).trim_end()).map(|()| Status::Proved)
}
