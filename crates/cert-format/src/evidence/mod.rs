//! Evidence: plain data that asserts nothing. Only the checker's rules give it force.
//!
//! The order of fields and variants is the encoding, so a released type only ever gains variants at its end. No type
//! contains itself, so decoding cannot run out of stack. Every `bits` is a working precision.
//!
//! The `serde` attributes give the JSON form, so names are released too. No check uses them.

mod boxes;
mod floats;
mod points;

pub use boxes::{Node, Peak, Reduction, Slope, Tree};
pub use floats::{Block, Care, Exactness, FloatCover, FloatNode, FloatPiece, FloatTree, Law, Numbers, Pass, Repeat};
pub use points::{Integer, Number, Point, Side};

use alloc::{boxed::Box, string::String, vec::Vec};
use bincode::{Decode, Encode};
#[cfg(feature = "serde")]
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Encode, Decode)]
pub struct Certificate {
    /// A claims file.
    pub statements: String,
    /// One for each `claim` and `enclose` in it, in order: an encoded `Proof`, or no bytes to leave the item open.
    pub proofs: Vec<Vec<u8>>,
}

#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Proof {
    /// For each maximum, integral and so on in the item, inner ones first.
    pub constants: Vec<Constant>,
    pub conclusion: Conclusion,
}

#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub enum Constant {
    /// The conclusion does not need this value.
    Unused,
    /// A point for the lower bound, and pieces for the upper.
    Maximum { witness: Witness, pieces: Vec<Piece> },
    /// The pieces run from the lesser bound to the greater.
    Integral { reversed: bool, pieces: Vec<Piece> },
    /// For `root` and `count_roots`.
    Zeros(Box<Zeros>),
    /// A ball around the solution of a system, and the rest of its box cut up, depth first.
    Solve { ball: Box<Ball>, cells: Vec<Cell> },
    /// The steps of a differential equation, each list leading away from the initial time.
    Ode { backward: Vec<Stride>, forward: Vec<Stride> },
    /// As for a maximum, where the function may jump or the range is infinite.
    Supremum { witness: Witness, partition: Box<Partition> },
    /// As for an integral, where the function may jump.
    Piecewise { reversed: bool, partition: Box<Partition> },
    /// As for an integral, in parts that may have an antiderivative.
    ByParts { reversed: bool, parts: Vec<Portion> },
    /// As `Zeros`, for the function without the exponents of its factors.
    Factored(Box<Zeros>),
    /// As `Supremum`, for a function with no lower bound: the pieces show that it is at most `ceiling`.
    Capped { witness: Box<Witness>, ceiling: Box<Number>, partition: Box<Partition> },
    /// For a maximum in several variables: a point, and a tree that shows the function to be at most `ceiling`.
    BoxMaximum { witness: Box<Witness>, ceiling: Box<Number>, tree: Box<Tree> },
    /// For an integral with a variable end.
    Quadrature(Box<Quadrature>),
    /// For the infinite sums and inverse functions of the item, those in special functions too. It follows all the others.
    Plan(Box<Plan>),
}

#[derive(Clone, Debug, Default, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Plan {
    /// No sum stops before this many terms.
    pub fewest_terms: u32,
    /// Nor before this many, unless its terms have become small.
    pub slow_terms: u32,
    /// Where the range of an inverse function is cut into cells.
    pub cuts: Vec<Number>,
}

/// An antiderivative between two numbers.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Quadrature {
    pub span: [Number; 2],
    pub pieces: Vec<Piece>,
    /// If the constant end is not in the span: pieces from there to the nearer end of the span, or back if `is_after`.
    pub approach: Vec<Piece>,
    pub is_after: bool,
}

#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub enum Conclusion {
    /// Two decimal numbers around the value of an `enclose`.
    Enclosed { lower: String, upper: String, bits: u32 },
    /// An argument for each inequality of a claim, each followed by those for the claims that it leaves.
    Holds(Vec<Argument>),
    /// This inequality of a claim fails, at the witness if there are variables.
    Fails { inequality: u32, witness: Witness },
}

#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub enum Argument {
    /// Compare the values of two constants.
    Values { bits: u32 },
    /// Bound the difference of the two sides on each piece of the range.
    Cover(Vec<Piece>),
    /// Show that polynomial constraints contradict the opposite inequality. Irrational constants lie in `bounds`.
    Identities { bits: u32, bounds: Vec<[Number; 2]>, steps: Vec<Step> },
    /// For each stretch and then each point, what holds there: 0 for the inequality, or `k` if constraint `k` fails.
    Cases { partition: Box<Partition>, alternatives: Vec<u32> },
    /// Rewrite the difference of the two sides. Then cover the result, or, with no cover, show that it is 0.
    Laws { closed_forms: Vec<ClosedForm>, identity: Box<Identity>, cover: Option<Box<Mixed>> },
    /// Follow every rounding, on cells of floats.
    Floats(Box<FloatCover>),
    /// The same for several variables.
    FloatBoxes(Box<FloatTree>),
    /// Cut the domain into boxes. What the leaves hand on is left to the arguments that follow.
    Boxes(Box<Tree>),
    /// Leave simpler claims to the arguments that follow.
    Reduce(Reduction),
}

/// A cover for either of two equal terms.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Mixed {
    pub pieces: Vec<Piece>,
    /// For each piece, whether it is for the term after its rewrites, rather than before.
    pub rewritten: Vec<bool>,
}

/// Steps that turn a term into an equal one.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Identity {
    pub through: Through,
    pub rewrites: Vec<Rewrite>,
    /// On these pieces every term of every step is defined. Constants are evaluated at `bits` instead.
    pub defined: Vec<Piece>,
    pub bits: u32,
}

/// What is shown to be 0 in place of a term `t`.
#[derive(Clone, Copy, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub enum Through {
    Itself,
    /// `sin(k t)`
    Sine(u32),
    /// `exp(k t) - 1`
    Exponential(u32),
}

/// One instance of a law.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Rewrite {
    pub law: String,
    /// The subterm that it replaces, by its place when each comes after its operands.
    pub target: u32,
    /// Formulas for the law's `a` and `b`, in `x` and the operands `u` and `v` of the target.
    pub arguments: [String; 2],
}

/// The exact value of the binder with this number.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub enum ClosedForm {
    Root { binder: u32, value: String, bits: u32 },
    Integral { binder: u32, reversed: bool, antiderivative: Box<Antiderivative> },
}

/// Formulas in `x`: the integrand is the derivative of `function`, plus `rest`.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Antiderivative {
    pub function: String,
    pub rest: String,
    pub identity: Identity,
    /// For each end, unless the function is simply evaluated there.
    pub limits: [Option<Limit>; 2],
}

/// Between an end and `from`, a function is within `distance^(1/order)` of `value`.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Limit {
    pub value: String,
    pub from: Point,
    pub order: u32,
    pub pieces: Vec<Piece>,
}

/// It starts where the one before it ends.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Portion {
    pub end: Point,
    pub antiderivative: Option<Box<Antiderivative>>,
    /// For the rest, or else for the integrand. Here `Start` and `End` are those of the part.
    pub pieces: Vec<Piece>,
}

/// A range as open stretches, and the points between them.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Partition {
    /// If there is one, a little more than one period stands for the range.
    pub period: Option<Point>,
    pub stretches: Vec<Stretch>,
    /// Whether the first stretch takes in the start of the range, and the last its end, where the range has them.
    pub reaches_the_ends: bool,
    /// In order, each other end of a stretch that belongs to the range.
    pub points: Vec<Witness>,
}

/// It starts where the one before it ends.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Stretch {
    pub end: Point,
    /// Whether each `max` is a step too, as each `floor` and `if` is.
    pub kinks: bool,
    /// For each step that is reached, inner ones first.
    pub choices: Vec<Choice>,
    /// Here `Start` and `End` are those of the stretch.
    pub pieces: Vec<Piece>,
}

/// The value of a `floor` on a stretch, or which of its two values an `if` or a `max` takes: 0 or 1.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Choice {
    #[cfg_attr(feature = "serde", serde(with = "numcert_numerals"))]
    pub value: i64,
    /// For each inequality that this takes.
    pub covers: Vec<Vec<Piece>>,
}

/// A place to evaluate at, with one point for each variable.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Witness {
    pub points: Vec<Point>,
    pub method: Method,
    pub bits: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Method {
    Intervals,
    /// Substitute the point, so that exact zeros are seen.
    Exact,
    /// The same, after cancelling each 0/0.
    Limit,
    /// The same at an end of the range, from inside it, where a root may vanish.
    OneSided,
}

/// A part of a range. It starts where the one before it ends.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Piece {
    pub end: Point,
    pub chart: Chart,
    pub bits: u32,
    /// The answers to the checker's questions, in the order that it asks them.
    pub hints: Vec<Hint>,
}

/// How the variable `x` is written in terms of the `s` that models use.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub enum Chart {
    /// `x = s`
    Plain,
    /// `x = z + s`, for a point `z` of the piece where a quotient is 0/0.
    Around(Point),
    /// `x = z ± s^power` from the end `z` on this side of the piece, or `x = ±s^-power` if that end is infinite.
    From { side: Side, power: u32 },
    /// The same with the power 1, and with steps that keep more of each term.
    Fine { side: Side },
}

#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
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
#[derive(Clone, Debug, Default, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Floor {
    /// If given, the polynomial rises from this end, and the squares are for its slope.
    pub rising_from: Option<Side>,
    /// The coefficients of an `H`, in powers of `z`, for which `|H(exp(iθ))|^2` is subtracted.
    pub squares: Polynomial,
}

/// Coefficients in the Chebyshev basis, from the constant one upward, all times `2^exponent`.
#[derive(Clone, Debug, Default, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Polynomial {
    #[cfg_attr(feature = "serde", serde(with = "numcert_numerals"))]
    pub exponent: i64,
    #[cfg_attr(feature = "serde", serde(with = "numcert_numerals"))]
    pub coefficients: Vec<Integer>,
}

/// A tree of cases, depth first.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Step {
    /// Two cases follow: one with the constraint `q >= 0` added, then one with `-q > 0`.
    #[cfg_attr(feature = "serde", serde(with = "numcert_numerals"))]
    Split(Sparse),
    /// A sum that is identically 0, although the constraints make it positive.
    Identity(Vec<Summand>),
}

/// `weight` times a product of constraints, by index, times a square.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Summand {
    /// The numerator and the denominator.
    #[cfg_attr(feature = "serde", serde(with = "numcert_numerals"))]
    pub weight: (Integer, Integer),
    pub constraints: Vec<u32>,
    #[cfg_attr(feature = "serde", serde(with = "numcert_numerals"))]
    pub squared: Sparse,
}

/// A polynomial in several variables: for each term, the exponents from variable 0 on, and the coefficient.
pub type Sparse = Vec<(Vec<u32>, Integer)>;

#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Zeros {
    /// If there are any: formulas in `x` with exponents, whose product is the function.
    pub factors: Vec<(String, u32)>,
    pub pieces: Vec<Piece>,
    /// For each piece, whether it is the derivative that keeps its sign there, rather than the function.
    pub monotonic: Vec<bool>,
    /// For a `root` that is not an end of a piece.
    pub ball: Option<Ball>,
    /// For a `root` that is.
    pub bits: u32,
}

/// A box on which Newton's map, with a fixed matrix for the inverse of the Jacobian, contracts.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Ball {
    pub centre: Witness,
    pub radii: Vec<Number>,
    pub inverse: Vec<Vec<Number>>,
    /// For the Jacobian, and for the cells.
    pub bits: u32,
}

#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub enum Cell {
    /// The lower part follows, then the upper.
    Split { variable: u32, at: Number },
    /// One of the equations has no zero here.
    Empty,
    /// This linear combination of the equations has no zero here.
    Combination(Vec<Number>),
    /// It lies inside the ball.
    Home,
}

/// One step of a differential equation, over which `t` runs from -1 to 1.
#[derive(Clone, Debug, Default, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Stride {
    pub end: Number,
    /// A time in the step at which the right side is 0/0. `Start` is the initial time.
    pub centre: Option<Point>,
    /// A guess for each component.
    pub solution: Vec<Polynomial>,
    /// The radii of a tube around the guess.
    pub radii: Vec<Number>,
    /// A matrix that turns errors into nearly constant coordinates.
    pub frame: Vec<Vec<Polynomial>>,
    /// Nearly the inverse of the frame that the step before ended with.
    pub inverse: Vec<Vec<Number>>,
    /// For the defect of the guess, and for the Jacobian in the tube.
    pub bits: [u32; 2],
    pub hints: Vec<Hint>,
}
