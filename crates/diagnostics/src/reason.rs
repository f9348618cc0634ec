//! Why a rule does not apply.

use core::fmt;

/// The hypothesis that was not met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Reason {
    /// A denominator may be zero.
    ZeroDenominator,
    /// The argument of a square root may be negative.
    NegativeRoot,
    /// The argument of a logarithm may be zero or negative.
    LogDomain,
    /// The base of a power may be negative, or zero with an exponent that is not positive.
    PowerDomain,
    /// An expression may be unbounded at the point that a piece is measured from.
    Unbounded,
    /// A quotient may have different limits on the two sides of a point.
    NoLimit,
    /// A guess is too far from the function for its rule.
    PoorGuess,
    /// The ends of a piece or range may be out of order.
    Order,
    /// The pieces do not end where the range does.
    Uncovered,
    /// A point may lie outside the range or piece that it must be in.
    Outside,
    /// An inequality does not follow from the bounds that were established.
    Inequality,
    /// An inequality is not shown to fail at the witness.
    NotRefuted,
    /// An enclosure is wider than was asked.
    TooWide,
    /// A weight or a radius is not positive.
    NotPositive,
    /// The sum in an identity is not 0.
    NotAnIdentity,
    /// No summand of an identity is strictly positive.
    NotStrict,
    /// A function, or its derivative, may be 0 where it has to keep its sign.
    MayVanish,
    /// There is not exactly one root.
    NotOneRoot,
    /// A map does not contract: a matrix is too far from the inverse of another.
    NoContraction,
    /// A solution may leave its ball or tube.
    Escapes,
    /// The evidence does not have the shape that the statement calls for.
    Malformed,
    /// The statement uses something that has no meaning, or no rule.
    Unsupported(&'static str),
    /// A limit on size or work was reached.
    Limit(&'static str),
    /// The evidence needs the family of rules with this name, which the caller does not allow.
    Refused(&'static str),
    /// A `floor` or an `if` may change its value or its branch.
    MayJump,
    /// An expression may not have the period that is given.
    NotPeriodic,
    /// A value may be too large for the format that it is rounded to.
    Overflow,
    /// The witness is not a float of its variable's format.
    NotAFloat,
    /// An infinite sum or product diverges, or converges in a way that no rule covers.
    Diverges,
    /// The arguments of a special function may be outside its domain.
    FunctionDomain,
    /// A function varies too much over its arguments for the checker to sum its series.
    TooVaried,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ZeroDenominator => "the denominator may be zero",
            Self::NegativeRoot => "the argument may be outside the domain: a square root needs a value >= 0",
            Self::LogDomain => "the argument may be outside the domain: a logarithm needs a value > 0",
            Self::PowerDomain => "a power needs a positive base, or a zero base and a positive exponent",
            Self::Unbounded => "the expression may be unbounded",
            Self::NoLimit => "the quotient may have no limit",
            Self::PoorGuess => "a guess is too far off",
            Self::Order => "the ends may be out of order",
            Self::Uncovered => "the pieces do not reach the end of the range",
            Self::Outside => "the point may be outside the range",
            Self::Inequality => "the inequality does not follow: the lesser side minus the greater may be too large",
            Self::NotRefuted => "the inequality may hold at the witness",
            Self::TooWide => "the enclosure is wider than asked",
            Self::NotPositive => "a weight or a radius is not positive",
            Self::NotAnIdentity => "the two sides of an identity differ",
            Self::NotStrict => "no summand of the identity is strictly positive",
            Self::MayVanish => "the function or its derivative may be 0",
            Self::NotOneRoot => "the number of roots is not 1",
            Self::NoContraction => "the map is not shown to contract",
            Self::Escapes => "the solution may leave its ball or tube",
            Self::MayJump => "the expression may jump",
            Self::NotPeriodic => "the expression may not have this period",
            Self::Overflow => "the value may be too large for this floating-point format",
            Self::NotAFloat => "the point is not a float of the variable's format",
            Self::Diverges => "the sum or product diverges, or converges in a way that no rule covers",
            Self::FunctionDomain => "the arguments may be outside the function's domain, or where no formula reaches",
            Self::TooVaried => "the function varies too much over its arguments",
            Self::Malformed => "the evidence does not fit the statement",
            Self::Unsupported(what) => what,
            Self::Limit(what) => return write!(f, "past the limit on {what}"),
            Self::Refused(family) => return write!(f, "it needs the rules of `{family}`, which are not allowed"),
        })
    }
}
