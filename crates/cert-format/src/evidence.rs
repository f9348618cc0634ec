//! Evidence: plain data that asserts nothing. Only the checker's rules give it force.
//!
//! The order of fields and variants is the encoding, so a released type only ever gains variants at its end. No type
//! contains itself, so decoding cannot run out of stack. Every `bits` is a working precision.

use alloc::{string::String, vec::Vec};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Certificate {
    /// A claims file.
    pub statements: String,
    /// One for each `claim` and `enclose` in it, in order. `None` leaves the item open.
    pub proofs: Vec<Option<Proof>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Proof {
    /// For each maximum, integral and so on in the item, inner ones first.
    pub constants: Vec<Constant>,
    pub conclusion: Conclusion,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Constant {
    /// The conclusion does not need this value.
    Unused,
    /// A point for the lower bound, and pieces for the upper.
    Maximum { witness: Witness, pieces: Vec<Piece> },
    /// The pieces run from the lesser bound to the greater.
    Integral { reversed: bool, pieces: Vec<Piece> },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Conclusion {
    /// Two decimal numbers around the value of an `enclose`.
    Enclosed { lower: String, upper: String, bits: u32 },
    /// An argument for each inequality of a claim.
    Holds(Vec<Argument>),
    /// This inequality of a claim fails, at the witness if there are variables.
    Fails { inequality: u32, witness: Witness },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Argument {
    /// Compare the values of two constants.
    Values { bits: u32 },
    /// Bound the difference of the two sides on each piece of the range.
    Cover(Vec<Piece>),
}

/// A place to evaluate at, with one point for each variable.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Witness {
    pub points: Vec<Point>,
    pub method: Method,
    pub bits: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Method {
    Intervals,
    /// Substitute the point, so that exact zeros are seen.
    Exact,
    /// The same, after cancelling each 0/0.
    Limit,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Point {
    /// The lesser end of the range.
    Start,
    /// The greater end of the range.
    End,
    /// `mantissa * 2^exponent`
    Binary { mantissa: Integer, exponent: i64 },
    /// A constant expression, such as `pi/2`.
    Formula(String),
}

/// A part of a range. It starts where the one before it ends.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Piece {
    pub end: Point,
    pub chart: Chart,
    pub bits: u32,
    /// The answers to the checker's questions, in the order that it asks them.
    pub hints: Vec<Hint>,
}

/// How the variable `x` is written in terms of the `s` that models use.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Chart {
    /// `x = s`
    Plain,
    /// `x = z + s`, for a point `z` of the piece where a quotient is 0/0.
    Around(Point),
    /// `x = z ± s^power` from the end `z` on this side of the piece, or `x = ±s^-power` if that end is infinite.
    From { side: Side, power: u32 },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Side {
    Left,
    Right,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Hint {
    /// Make do with interval arithmetic.
    None,
    Guess(Polynomial),
    /// Guesses for a cosine and a sine.
    Pair(Polynomial, Polynomial),
    Floor(Floor),
    /// Which argument of a `max` is the greater, and a floor under its lead.
    Greater(Side, Floor),
}

/// Evidence for a lower bound on a polynomial.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Floor {
    /// If given, the polynomial rises from this end, and the squares are for its slope.
    pub rising_from: Option<Side>,
    /// The coefficients of an `H`, in powers of `z`, for which `|H(exp(iθ))|^2` is subtracted.
    pub squares: Polynomial,
}

/// Coefficients in the Chebyshev basis, from the constant one upward, all times `2^exponent`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Polynomial {
    pub exponent: i64,
    pub coefficients: Vec<Integer>,
}

/// Two's complement, least significant byte first. Zero may have no bytes.
pub type Integer = Vec<u8>;
