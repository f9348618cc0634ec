//! Verdicts as text and as JSON.

use crate::numbers;
use crate::status::{Failure, Status};
use anstyle::AnsiColor;
use numcert_cert_format::syntax::{Body, Expr, Op};
use numcert_checker::{Families, Family};
use numcert_oracle::{Amount, Answer, Options, Outcome, Run, Sharpest, Statement, Theorem, measure_error};
use serde_json::{Value, json};
use std::io::{ErrorKind, Write};
use std::time::{Duration, Instant};

/// For the sharpest bounds of all refuted claims of a file. They are a courtesy, and must not hold up the verdicts.
const SHARPEST_TIME: Duration = Duration::from_secs(3);
/// Past this length the bounds of an enclosure would only repeat its digits.
const MAX_REPEATED: usize = 50;

/// A full disk is an error, but a reader that has gone away does not change the verdict. Colour is kept only where it
/// is wanted.
pub fn deliver(text: &str) -> Result<(), Failure> {
    match writeln!(anstream::stdout(), "{text}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Reports a search that gave up before there was anything to prove.
pub fn unknown(name: &str, reason: &str, json: bool) -> Result<Status, Failure> {
    let _ = writeln!(std::io::stderr(), "unknown: {reason}");
    if json {
        deliver(&json!({"results": [{"name": name, "verdict": "unknown", "reason": reason}]}).to_string())?;
    }
    Ok(Status::Unknown)
}

/// The families that a verdict rests on, as a list in JSON.
pub fn rule_names(rules: Families) -> Value {
    rules.iter().map(Family::name).collect()
}

/// An answer, with what is worth saying beside it.
pub struct Line<'a> {
    answer: &'a Answer,
    sharpest: Option<Sharpest>,
    /// For a refuted bound on floating-point code: the error at the point, and a bound that can be proved.
    error: Option<Amount>,
    provable: Option<Amount>,
}

pub fn lines<'a>(run: &'a Run, options: &Options) -> Vec<Line<'a>> {
    let (start, mut options) = (Instant::now(), options.clone());
    let line = |answer: &'a Answer| {
        options.timeout = options.timeout.min(SHARPEST_TIME.saturating_sub(start.elapsed()));
        let error = answer.error_at_the_counterexample(&Options::default());
        let bounds = error.as_ref().and_then(|_| measure_error(answer.outcome().statement(), false, &options).ok());
        let sharpest = if error.is_none() { answer.sharpest_bound(&options) } else { None };
        Line { answer, sharpest, error, provable: bounds.and_then(|bounds| bounds.provable) }
    };
    run.answers().iter().map(line).collect()
}

/// Whether the item is about the size of something, as an error bound is.
fn is_about_an_error(statement: &Statement) -> bool {
    let is_a_size = |expression: &Expr| {
        matches!(expression.last().map(|node| &node.op), Some(Op::Binder("supnorm", _) | Op::Builtin("abs")))
    };
    match &statement.claims().items()[statement.index()].body {
        Body::Enclose { value, .. } => is_a_size(value),
        Body::Claim { condition, .. } => condition.links().iter().any(|link| is_a_size(&link.left)),
        _ => false,
    }
}

impl Line<'_> {
    pub fn is_proved(&self) -> bool {
        self.answer.outcome().theorem().is_some()
    }

    pub fn text(&self) -> String {
        let outcome = self.answer.outcome();
        let is_error = is_about_an_error(outcome.statement());
        let mut details = Vec::new();
        if let Some((lower, upper)) = outcome.theorem().and_then(Theorem::decimal_bounds) {
            let agreed = numbers::agreed(lower, upper);
            let power = numbers::power_of_two_above(upper).filter(|_| is_error);
            let power = power.map(|power| format!(" < {power}")).unwrap_or_default();
            details.extend(agreed.as_ref().map(|agreed| format!("= {}{power}", agreed.text)));
            let is_said =
                |agreed: &numbers::Agreed| lower == upper || (lower.len() > MAX_REPEATED && agreed.left_out < 6);
            if !agreed.as_ref().is_some_and(is_said) {
                details.push(format!("in [{lower}, {upper}]{}", if agreed.is_some() { "" } else { &power }));
            }
        }
        if let Outcome::Refuted(refutation) = outcome {
            details.extend(refutation.to_string().lines().map(String::from));
        }
        details.extend(self.sharpest.as_ref().map(|Sharpest { is_upper, bound, .. }| match is_upper {
            true if is_error => format!("the least bound that holds is {}", numbers::with_power_of_two(bound)),
            true => format!("the least upper bound is {bound}"),
            false => format!("the greatest lower bound is {bound}"),
        }));
        details.extend(self.error.as_ref().map(|error| format!("the error there is {error}")));
        details.extend(self.provable.as_ref().map(|bound| format!("the least bound that can be proved is {bound}")));
        details.extend(self.answer.reason().map(String::from));
        details
            .extend(self.answer.best_enclosure().map(|(lower, upper)| format!("best enclosure: [{lower}, {upper}]")));
        let colour = match outcome {
            Outcome::Proved(_) => AnsiColor::Green,
            Outcome::Refuted(_) => AnsiColor::Red,
            _ => AnsiColor::Yellow,
        };
        let (style, note) = (colour.on_default().bold(), if self.answer.is_reused() { " (reused)" } else { "" });
        let head = format!("{style}{:8}{style:#} {}{note}", outcome.verdict(), outcome.statement().name());
        details.iter().fold(head, |text, line| format!("{text}\n           {line}"))
    }

    pub fn json(&self) -> Value {
        let (answer, outcome) = (self.answer, self.answer.outcome());
        let mut result = json!({"name": outcome.statement().name(), "verdict": outcome.verdict()});
        if let Some((lower, upper)) = outcome.theorem().and_then(Theorem::decimal_bounds).or(answer.best_enclosure()) {
            (result["lower"], result["upper"]) = (lower.into(), upper.into());
        }
        if let Some(rules) = outcome.rules() {
            result["rules"] = rule_names(rules);
        }
        if let Outcome::Refuted(refutation) = outcome {
            let (point, sides) = (refutation.point().iter(), refutation.sides().iter());
            result["point"] = point.map(|(variable, value)| json!({"variable": variable, "value": value})).collect();
            for index in 0..refutation.point().len() {
                refutation.hexadecimal(index).inspect(|&float| result["point"][index]["hex"] = float.into());
            }
            result["sides"] = sides.map(|(text, value)| json!({"expression": text, "value": value})).collect();
        }
        if let Some(Sharpest { is_upper, bound, .. }) = &self.sharpest {
            result["holds"] = json!({"relation": if *is_upper { "<=" } else { ">=" }, "bound": bound});
        }
        for (field, amount) in [("error", &self.error), ("provable", &self.provable)] {
            if let Some(Amount { number, unit, .. }) = amount {
                result[field] = json!({"value": number, "unit": format!("{unit:?}").to_lowercase()});
            }
        }
        if let Some(reason) = answer.reason() {
            result["reason"] = reason.into();
        }
        result["reused"] = answer.is_reused().into();
        result
    }
}
