//! Evidence about several variables.

use super::points::{Number, Point, Side};
use alloc::{boxed::Box, vec::Vec};
use bincode::{Decode, Encode};
#[cfg(feature = "serde")]
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Tree {
    pub bits: u32,
    /// Depth first.
    pub nodes: Vec<Node>,
}

/// One step toward showing that the *aim* is at most 0 on a box. At the root, that is the excess of the claim.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub enum Node {
    /// The lower half of this variable follows, then the upper.
    Halve(u32),
    /// Likewise at a point. If there is an `owner`, the other part is without that point.
    Split { variable: u32, at: Box<Number>, owner: Option<Side> },
    /// The same box follows, with a new aim: a weighted sum of gaps. Gap 0 is the claim's, and gap `k` that of the
    /// opposite of constraint `k`.
    Aim(Vec<(u32, Number)>),
    /// The aim rises toward this face, which follows.
    Face { variable: u32, side: Side, slope: Slope },
    /// The same, with a subtree for the sign of the derivative before that of the face. If `steep`, it is never 0.
    Climb { variable: u32, side: Side, steep: bool },
    /// By intervals.
    Plain,
    /// By Taylor's formula, of the first order.
    Linear,
    /// Of the second.
    Quadratic,
    /// The aim is concave on the box.
    Concave(Box<Peak>),
    /// On this face the aim is a constant, or is exactly 0.
    Exact { bits: u32 },
    /// It is left to an argument of its own.
    Handed,
}

/// How the sign of a derivative is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Slope {
    /// By intervals, short of the face.
    Plain,
    /// The same, and it is never 0.
    Steep,
    /// By Taylor's formula.
    Linear,
}

/// A point at or near the top of a concave function.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Peak {
    pub centre: Vec<Point>,
    pub bits: u32,
    /// If the aim is 0 there and has to be below 0: a gap that is met at that point.
    pub excuse: Option<u32>,
}

#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub enum Reduction {
    /// Just these constraints.
    Keep(Vec<u32>),
    /// This constraint is half of an equation, which fixes the variable.
    Solve { variable: u32, equation: u32 },
    /// One claim for each side of the first kink.
    Kink,
    /// A new variable for each root and each quotient, which are this many.
    Name(u32),
    /// Both sides are the same increasing function, whose operands are compared.
    Peel,
    /// The constraints keep a variable within `end`, which then replaces its infinite end on that side.
    Confine { variable: u32, side: Side, end: Box<Number> },
}
