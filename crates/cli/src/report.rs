//! Verdicts as text and as JSON.

use numcert_oracle::{Answer, Outcome, Run, Theorem};
use serde_json::{Value, json};
use std::io::Write;

/// A reader that has gone away does not change the verdict.
pub fn print(text: &str) {
    let _ = writeln!(std::io::stdout(), "{text}");
}

fn describe(answer: &Answer) -> String {
    let outcome = answer.outcome();
    let mut details = Vec::new();
    details.extend(
        outcome.theorem().and_then(Theorem::decimal_bounds).map(|(lower, upper)| format!("in [{lower}, {upper}]")),
    );
    if let Outcome::Refuted(refutation) = outcome {
        details.extend(refutation.to_string().lines().map(String::from));
    }
    details.extend(answer.reason().map(String::from));
    details.extend(answer.best_enclosure().map(|(lower, upper)| format!("best enclosure: [{lower}, {upper}]")));
    let head = format!("{:8} {}", outcome.verdict(), outcome.statement().name());
    details.iter().fold(head, |text, line| format!("{text}\n           {line}"))
}

pub fn text(run: &Run) -> String {
    run.answers().iter().map(describe).collect::<Vec<_>>().join("\n")
}

fn result(answer: &Answer) -> Value {
    let outcome = answer.outcome();
    let mut result = json!({"name": outcome.statement().name(), "verdict": outcome.verdict()});
    if let Some((lower, upper)) = outcome.theorem().and_then(Theorem::decimal_bounds).or(answer.best_enclosure()) {
        (result["lower"], result["upper"]) = (lower.into(), upper.into());
    }
    if let Outcome::Refuted(refutation) = outcome {
        result["point"] =
            refutation.point().iter().map(|(variable, value)| json!({"variable": variable, "value": value})).collect();
        result["sides"] =
            refutation.sides().iter().map(|(text, value)| json!({"expression": text, "value": value})).collect();
    }
    if let Some(reason) = answer.reason() {
        result["reason"] = reason.into();
    }
    result
}

pub fn json(run: &Run) -> Value {
    json!({"results": run.answers().iter().map(result).collect::<Value>()})
}
