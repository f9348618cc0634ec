//! `numcert roots`. The oracle proposes cuts between the roots, and the claims that are written from them are proved.

use crate::common::Common;
use crate::jobs::{self, Job, Manner};
use crate::status::{Failure, Status};
use crate::{advice, files, input, report, terminal};
use clap::Args;
use numcert_diagnostics::printable;
use numcert_oracle::{Gap, ListingError, RootListing, list_roots};
use serde_json::json;
use std::{io::Write, path::PathBuf};

const EXAMPLES: &str = "\
Examples:
  numcert roots 'exp(x) - 3*x^2' --on '[-5, 5]'
  numcert roots 'tan(t) = t' --on '[1, 20]'
  numcert roots 'x^5 - 4*x + 1' --on '[-inf, inf]' --digits 100 -o quintic.cert";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Roots {
    /// A function of one variable, or an equation
    expression: String,
    /// The range of the variable
    #[arg(long, value_name = "[A, B]", allow_hyphen_values = true, value_parser = crate::approx::range)]
    on: [String; 2],
    /// How many significant digits to find; roots that agree in those get more
    #[arg(long, short, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u32).range(1..))]
    digits: u32,
    /// Also write a certificate
    #[arg(long, short, value_name = "FILE.cert")]
    output: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

pub fn roots(arguments: &Roots) -> Result<Status, Failure> {
    let Roots { expression, on: [start, end], digits, output, common } = arguments;
    output.iter().try_for_each(|output| files::vet_output(output, None))?;
    input::warn_of("expression", expression);
    let options = common.options();
    let listing =
        terminal::with_progress(&options.progress, 0, || list_roots(expression, [start, end], *digits, &options));
    let RootListing { claims, gaps } = match listing {
        Ok(listing) => listing,
        Err(ListingError::Function(error)) => return Err(advice::misread("expression", &error)),
        Err(ListingError::Range(error)) => return Err(advice::misread("--on", &error)),
        Err(ListingError::Unknown(reason)) => return report::unknown("roots", &reason, common.json),
    };
    let result = |(index, Gap { ends, reason }): (usize, &Gap)| json!({"name": format!("gap_{}", index + 1), "verdict": "unknown", "reason": reason, "range": ends});
    let more_results = gaps.iter().enumerate().map(result).collect();
    let job = Job { name: None, claims, output: output.clone() };
    let status = jobs::run(vec![job], common, Manner { fresh: true, more_results, ..Manner::default() })?;
    for Gap { ends: [low, high], reason } in &gaps {
        let _ = writeln!(std::io::stderr(), "unknown: [{}, {}] is left out: {reason}", printable(low), printable(high));
    }
    // A gap may hold a root, so the list is not known to be whole.
    Ok(if status == Status::Proved && !gaps.is_empty() { Status::Unknown } else { status })
}
