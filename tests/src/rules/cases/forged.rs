//! Partitions written directly.

use crate::support::forge::{Verdict, certificate, plain, point, verdict, witness};
use numcert_cert_format::evidence::{Argument, Choice, Conclusion, Method, Partition, Piece, Stretch};

pub fn stretch(end: &str) -> Stretch {
    Stretch { end: point(end), kinks: false, choices: Vec::new(), pieces: vec![plain("end")] }
}

/// With one choice, and one piece for each of its inequalities.
pub fn choosing(end: &str, value: i64, pieces: &[Piece]) -> Stretch {
    let covers = pieces.iter().map(|piece| vec![piece.clone()]).collect();
    Stretch { choices: vec![Choice { value, covers }], ..stretch(end) }
}

pub fn partition(stretches: Vec<Stretch>, points: &[&str]) -> Partition {
    let points = points.iter().map(|at| witness(&[at], Method::Exact)).collect();
    Partition { period: None, stretches, reaches_the_ends: false, points }
}

pub fn by_alternatives(statement: &str, partition: Partition, alternatives: &[u32]) -> Verdict {
    let argument = Argument::Cases { partition: Box::new(partition), alternatives: alternatives.into() };
    verdict(&certificate(&format!("claim c: {statement}"), vec![], Conclusion::Holds(vec![argument])))
}

/// The inequality itself is named everywhere.
pub fn by_cases(statement: &str, partition: Partition) -> Verdict {
    let alternatives = vec![0; partition.stretches.len() + partition.points.len()];
    by_alternatives(statement, partition, &alternatives)
}
