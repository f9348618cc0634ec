//! The command line.

use clap::{Args, Parser, Subcommand};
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

Exit status: 0 all proved, 1 some refuted, 2 bad usage or input, 3 none refuted but some unknown.";

#[derive(Subcommand)]
pub enum Command {
    /// Prove or refute each item of a claims file, and write a certificate
    Prove(Prove),
    /// Enclose the value of a constant expression
    Eval(Eval),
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

#[derive(Args)]
pub struct Prove {
    #[arg(value_name = "FILE.claims")]
    pub claims: PathBuf,
    /// Where to write the certificate [default: beside the claims]
    #[arg(long, short, value_name = "FILE.cert")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Eval {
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
