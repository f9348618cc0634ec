//! Evidence about floating-point code.

use super::points::Number;
use alloc::{string::String, vec::Vec};
use bincode::{Decode, Encode};
#[cfg(feature = "serde")]
use serde::{Deserialize, Serialize};

/// A range of one variable, by the numbers of its floats.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct FloatCover {
    #[cfg_attr(feature = "serde", serde(with = "numcert_numerals"))]
    pub first: i64,
    /// For the ends of the range.
    pub bits: u32,
    pub blocks: Vec<Block>,
}

/// It starts after the last number of the one before it.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Block {
    #[cfg_attr(feature = "serde", serde(with = "numcert_numerals"))]
    pub last: i64,
    pub repeat: Repeat,
    pub pieces: Vec<FloatPiece>,
}

/// How each piece of a block stands for others.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Repeat {
    Never,
    /// The pieces are those of its first binade.
    Binades,
    /// The pieces are those of its first period.
    Every(Number),
}

/// It starts after the last index of the one before it.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct FloatPiece {
    #[cfg_attr(feature = "serde", serde(with = "numcert_numerals"))]
    pub last: i64,
    pub pass: Pass,
}

/// How a cell is gone through.
#[derive(Clone, Copy, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Pass {
    pub bits: u32,
    /// What holds there: 0 for the inequality, or `k` if constraint `k` fails.
    pub alternative: u32,
    /// How many steps with two values are followed both ways.
    pub forks: u32,
    pub care: Care,
}

/// How much work goes into letting errors cancel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Care {
    Plain,
    /// Also in the operand of each rounding.
    Sharpened,
    /// With models of their factors, in place of intervals.
    Correlated,
    /// Both.
    Thorough,
}

/// A box of several variables, cut up depth first.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct FloatTree {
    pub spans: Vec<Numbers>,
    /// For the ends of the ranges.
    pub bits: u32,
    pub exact: Vec<Exactness>,
    /// The variable that polynomials are in. With none, each error is measured from its ideal.
    pub modelled: Option<u32>,
    /// Formulas for a constant of the code, and for what it stands for in the ideal.
    pub meanings: Vec<[String; 2]>,
    pub nodes: Vec<FloatNode>,
}

/// The floats of one variable.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Numbers {
    #[cfg_attr(feature = "serde", serde(with = "numcert_numerals"))]
    pub first: i64,
    #[cfg_attr(feature = "serde", serde(with = "numcert_numerals"))]
    pub last: i64,
}

#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub enum FloatNode {
    /// The numbers up to `last` follow, then the others.
    Split {
        variable: u32,
        #[cfg_attr(feature = "serde", serde(with = "numcert_numerals"))]
        last: i64,
    },
    Leaf(Pass),
}

/// A rounding that changes nothing, because of the rounded sum `s` of `p` and `q`. Both are given by their places among
/// the roundings of the claim.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Exactness {
    pub rounding: u32,
    pub sum: u32,
    /// Whether `q` is the first term of the sum.
    pub swapped: bool,
    pub law: Law,
}

/// What is rounded. `c` is the rounding of `s - q`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Law {
    /// `p + q - s`
    Error,
    /// `s - p`
    Leading,
    /// `s - c`
    Other,
    /// `p - c`
    FirstRest,
    /// `q - (s - c)`
    SecondRest,
}
