//! `numcert roots`. The oracle proposes cuts between the roots, and the claims that are written from them are proved.

use crate::common::Common;
use crate::prove::{self, Job};
use crate::status::{Failure, Status};
use crate::{advice, files, report};
use clap::Args;
use numcert_oracle::{Claims, isolate_roots};
use serde_json::json;
use std::{io::Write, path::PathBuf};

const EXAMPLES: &str = "\
Examples:
  numcert roots 'exp(x) - 3*x^2' --on '[-5, 5]'
  numcert roots 'x^5 - 4*x + 1' --on '[-inf, inf]' --digits 100 -o quintic.cert";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Roots {
    /// A function of x
    #[arg(allow_hyphen_values = true)]
    expression: String,
    /// The range of x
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
    let function = format!("let f(x) = {}\n", alone("expression", &arguments.expression, &["x"])?);
    let [start, end] = [alone("--on", &arguments.on[0], &[])?, alone("--on", &arguments.on[1], &[])?];
    arguments.output.iter().try_for_each(|output| files::vet_output(output, None))?;
    let count = format!("count_roots(f(x), x, {start}, {end})");
    let question = written(&format!("{function}enclose count: {count} within 0"))?;
    let (found, cuts) = match isolate_roots(question, &arguments.common.options()) {
        Ok(proposal) => proposal,
        Err(reason) => return Ok(unknown("roots", &reason, &arguments.common)),
    };
    let name = match found {
        0 => "no_roots".into(),
        1 => "exactly_1_root".into(),
        _ => format!("exactly_{found}_roots"),
    };
    // The tiles cover the range and have one root each. The count shows that no two of them share theirs.
    let ends: Vec<_> = [&start].into_iter().chain(&cuts).chain([&end]).collect();
    let tile = |k: usize| {
        let beside = cuts.iter().take(k + 1).skip(k.saturating_sub(1));
        let digits = beside.map(|cut| significant_digits(cut) + 1).fold(arguments.digits as usize, usize::max);
        format!("enclose root_{}: root(f(x), x, {}, {}) to {digits} digits\n", k + 1, ends[k], ends[k + 1])
    };
    let tiles: String = (0..found).map(tile).collect();
    let claims = written(&format!("{function}claim {name}: {count} = {found}\n{tiles}"))?;
    prove::run(vec![Job { name: None, claims, output: arguments.output.clone() }], &arguments.common, false)
}

/// An expression that brings no items of its own, and whose comment, if it has one, is over.
fn alone(place: &str, text: &str, variables: &[&str]) -> Result<String, Failure> {
    Claims::parse_expression(text, variables).map_err(|error| advice::misread(place, text, &error))?;
    Ok(format!("{text}\n"))
}

fn significant_digits(decimal: &str) -> usize {
    decimal.bytes().take_while(|&byte| byte != b'e').filter(u8::is_ascii_digit).skip_while(|&byte| byte == b'0').count()
}

/// Claims that were put together from parts that each parse.
pub fn written(source: &str) -> Result<Claims, Failure> {
    Claims::parse(source).map_err(|error| Failure(format!("the claims cannot be written: {}", error.message())))
}

/// Reports a search that gave up before there was anything to prove.
pub fn unknown(name: &str, reason: &str, common: &Common) -> Status {
    let _ = writeln!(std::io::stderr(), "unknown: {reason}");
    if common.json {
        report::print(&json!({"results": [{"name": name, "verdict": "unknown", "reason": reason}]}).to_string());
    }
    Status::Unknown
}
