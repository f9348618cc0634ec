//! Covers of floats written directly.

use crate::support::forge::{Verdict, certificate, verdict};
use numcert_cert_format::evidence::{Argument, Block, Care, Conclusion, FloatCover, FloatPiece, Pass, Repeat};

pub const PLAIN: Pass = Pass { bits: 64, alternative: 0, forks: 0, care: Care::Plain };

/// The number of a single.
pub fn single(x: f32) -> i64 {
    i64::from(x.abs().to_bits()) * if x < 0.0 { -1 } else { 1 }
}

/// The number of a double.
pub fn double(x: f64) -> i64 {
    x.abs().to_bits() as i64 * if x < 0.0 { -1 } else { 1 }
}

pub fn piece(last: i64) -> FloatPiece {
    FloatPiece { last, pass: PLAIN }
}

pub fn plain_block(pieces: Vec<FloatPiece>) -> Block {
    Block { last: pieces.last().map_or(0, |piece| piece.last), repeat: Repeat::Never, pieces }
}

/// For a statement with one inequality.
pub fn by_blocks(statement: &str, first: i64, blocks: Vec<Block>) -> Verdict {
    let argument = Argument::Floats(Box::new(FloatCover { first, bits: 64, blocks }));
    verdict(&certificate(&format!("claim c: {statement}"), vec![], Conclusion::Holds(vec![argument])))
}

/// The singles of a range as one piece, which `change` may alter.
pub fn on_singles_with([a, b]: [f32; 2], inequality: &str, change: impl Fn(&mut FloatPiece)) -> Verdict {
    let mut only = piece(single(b));
    change(&mut only);
    let statement = format!("forall x in f32[{a:e}f, {b:e}f]: {inequality}");
    by_blocks(&statement, single(a), vec![plain_block(vec![only])])
}

pub fn on_singles(range: [f32; 2], inequality: &str) -> Verdict {
    on_singles_with(range, inequality, |_| {})
}
