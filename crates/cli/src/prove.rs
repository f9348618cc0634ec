//! `numcert prove` and `numcert eval`.

use crate::arguments::{Common, Eval, Prove};
use crate::{Failure, Status, files, report};
use numcert_oracle::{Claims, Outcome, Run};
use std::path::Path;

pub fn prove(arguments: &Prove) -> Result<Status, Failure> {
    let claims = files::read_claims(&arguments.claims)?;
    let output = arguments.output.clone().unwrap_or_else(|| arguments.claims.with_extension("cert"));
    files::vet_output(&output, Some(&arguments.claims))?;
    run(claims, Some(&output), &arguments.common)
}

pub fn eval(arguments: &Eval) -> Result<Status, Failure> {
    // Parsed alone first, so that it cannot bring items of its own and an error points into what was typed.
    let in_expression = |error| Failure(format!("expression:{error}"));
    Claims::parse_expression(&arguments.expression, &[]).map_err(in_expression)?;
    let claims = Claims::parse(&format!("enclose value: {}\nto {} digits", arguments.expression, arguments.digits));
    arguments.output.iter().try_for_each(|output| files::vet_output(output, None))?;
    run(claims.map_err(in_expression)?, arguments.output.as_deref(), &arguments.common)
}

fn run(claims: Claims, output: Option<&Path>, common: &Common) -> Result<Status, Failure> {
    let run = numcert_oracle::prove(claims, &common.options());
    output.iter().try_for_each(|output| files::write_atomically(output, &run.certificate()))?;
    report::print(&if common.json { report::json(&run).to_string() } else { report::text(&run) });
    Ok(status(&run))
}

fn status(run: &Run) -> Status {
    let mut outcomes = run.answers().iter().map(|answer| answer.outcome());
    if outcomes.clone().any(|outcome| matches!(outcome, Outcome::Refuted(_))) {
        Status::Refuted
    } else if outcomes.all(|outcome| outcome.theorem().is_some()) {
        Status::Proved
    } else {
        Status::Unknown
    }
}
