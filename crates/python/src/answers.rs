//! Theorems and answers as plain values.

use numcert_checker::{Family, Outcome, Theorem};
use numcert_oracle::Answer;

/// The name, the statement, the definitions, the bounds and the families of rules.
pub type TheoremFields = (String, String, Vec<String>, Option<(String, String)>, Vec<&'static str>);
/// The name, the verdict, the theorem, and why there is none.
pub type AnswerFields = (String, &'static str, Option<TheoremFields>, Option<String>);

pub fn theorem_fields(theorem: &Theorem) -> TheoremFields {
    let statement = theorem.statement();
    let definitions = statement.definitions().into_iter().map(String::from).collect();
    let bounds = theorem.decimal_bounds().map(|(lower, upper)| (lower.into(), upper.into()));
    let rules = theorem.rules().iter().map(Family::name).collect();
    (statement.name().into(), statement.text().into(), definitions, bounds, rules)
}

pub fn answer_fields(answer: &Answer) -> AnswerFields {
    let outcome = answer.outcome();
    let reason = match outcome {
        Outcome::Refuted(refutation) => Some(refutation.to_string()),
        _ => answer.reason().map(String::from),
    };
    (outcome.statement().name().into(), outcome.verdict(), outcome.theorem().map(theorem_fields), reason)
}
