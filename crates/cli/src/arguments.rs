//! The command line.

use clap::{Args, CommandFactory, Parser, Subcommand};
use numcert_oracle::Options;
use std::{path::PathBuf, time::Duration};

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
    Prove(Prove),
    /// Enclose the value of a constant expression
    Eval(Eval),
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
    /// Print a completion script for a shell
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Common {
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// The time for each item
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub timeout: Duration,
    /// How many threads to use [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,
}

const PROVE_EXAMPLES: &str = "\
Examples:
  numcert prove kernel.claims                writes kernel.cert, and reuses what is unchanged in it
  numcert prove src/*.claims --timeout 10
  echo 'claim c: exp(pi) > pi^e' | numcert prove -";

const EVAL_EXAMPLES: &str = "\
Examples:
  numcert eval 'exp(pi*sqrt(163))' --digits 40
  numcert eval 'integral(exp(-x^2), x, 0, inf)' -o gauss.cert";

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  source <(numcert completions bash)
  numcert completions fish > ~/.config/fish/completions/numcert.fish";

#[derive(Args)]
#[command(after_help = PROVE_EXAMPLES)]
pub struct Prove {
    /// The files to prove, or - for standard input
    #[arg(value_name = "FILE.claims", required = true)]
    pub claims: Vec<PathBuf>,
    /// Search again for every item, even if the certificate has evidence for it
    #[arg(long)]
    pub fresh: bool,
    /// Where to write the certificate [default: beside the claims]
    #[arg(long, short, value_name = "FILE.cert")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
#[command(after_help = EVAL_EXAMPLES)]
pub struct Eval {
    /// An expression without variables
    #[arg(allow_hyphen_values = true)]
    pub expression: String,
    /// How many significant digits to find
    #[arg(long, short, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u32).range(1..))]
    pub digits: u32,
    /// Also write a certificate
    #[arg(long, short, value_name = "FILE.cert")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

pub fn completions(shell: clap_complete::Shell) -> Result<crate::Status, crate::Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "numcert", &mut script);
    crate::report::deliver(String::from_utf8_lossy(&script).trim_end()).map(|()| crate::Status::Proved)
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds =
        text.parse::<f64>().ok().filter(|&seconds| seconds > 0.0).ok_or("expected a positive number of seconds")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

impl Common {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        (options.timeout, options.jobs) = (self.timeout, self.jobs.map_or(0, usize::from));
        options
    }
}
