//! Trees written directly.

use crate::support::forge::{BITS, Verdict, certificate, verdict};
use crate::support::reference::to_bytes;
use numcert_cert_format::evidence::{Argument, Conclusion, Node, Number, Side, Slope, Tree};

/// `eighths/8`
pub fn number(eighths: i64) -> Number {
    Number { mantissa: to_bytes(eighths), exponent: -3 }
}

pub fn tree(nodes: &[Node]) -> Argument {
    Argument::Boxes(Box::new(Tree { bits: BITS, nodes: nodes.to_vec() }))
}

pub fn by_arguments(statement: &str, arguments: Vec<Argument>) -> Verdict {
    verdict(&certificate(&format!("claim c: {statement}"), vec![], Conclusion::Holds(arguments)))
}

pub fn by_tree(statement: &str, nodes: &[Node]) -> Verdict {
    by_arguments(statement, vec![tree(nodes)])
}

pub fn split(variable: u32, eighths: i64, owner: Option<Side>) -> Node {
    Node::Split { variable, at: Box::new(number(eighths)), owner }
}

/// Each gap with its weight in eighths.
pub fn aim(weights: &[(u32, i64)]) -> Node {
    Node::Aim(weights.iter().map(|&(gap, eighths)| (gap, number(eighths))).collect())
}

pub fn face(variable: u32, side: Side, slope: Slope) -> Node {
    Node::Face { variable, side, slope }
}
