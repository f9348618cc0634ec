//! What a bound is counted in.

use crate::numeric::convert::{to_dyadic, to_float};
use crate::numeric::unmetered::decimal;
use crate::stuck::Found;
use numcert_kernel::arithmetic::Round;
use numcert_kernel::term::{Binary, Context, Id, Inequality, ONE, Term, Unary, formula};
use rug::Float;
use std::fmt;

/// What the number in a bound multiplies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// Nothing: the bound is a constant.
    Absolute,
    /// An `ulp32` or an `ulp64`.
    Ulp,
    /// Any other expression, such as the size of the true value.
    Relative,
    /// The whole bound, since it has no constant factor.
    Bound,
}

/// A size in the unit of a bound.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Amount {
    /// A decimal number.
    pub number: String,
    /// What it multiplies.
    pub unit: Unit,
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = &self.number;
        match self.unit {
            Unit::Absolute => write!(f, "{number}"),
            Unit::Ulp => write!(f, "{number} ulp"),
            Unit::Relative => write!(f, "{number}, relative"),
            Unit::Bound => write!(f, "{number} times the bound"),
        }
    }
}

/// A bound, as a positive constant times the rest.
pub struct Measure {
    pub unit: Unit,
    pub factor: Float,
    rest: Id,
}

impl Measure {
    pub fn of(context: &mut Context, claim: &Inequality) -> Self {
        let (bound, terms) = (claim.sides[1], &context.terms);
        let (factor, rest) = match terms.term(bound) {
            _ if terms.is_constant(bound) => (bound, ONE),
            Term::Binary(Binary::Mul, a, b) if terms.is_constant(a) => (a, b),
            Term::Binary(Binary::Mul, a, b) if terms.is_constant(b) => (b, a),
            _ => (ONE, bound),
        };
        let unit = match terms.term(rest) {
            _ if rest == ONE => Unit::Absolute,
            Term::Unary(Unary::Exp2, _) => Unit::Ulp,
            _ if factor != ONE || terms.is_abs(rest) => Unit::Relative,
            _ => Unit::Bound,
        };
        match context.constant(factor, 64) {
            Ok(factor) if factor.is_positive() => Self { unit, factor: to_float(factor.lower(), 0, 64), rest },
            _ => Self { unit: Unit::Bound, factor: Float::with_val(64, 1), rest: bound },
        }
    }

    /// This many times the bound, to so many digits.
    pub fn amount(&self, ratio: f64, digits: u32, round: Round) -> Amount {
        let number = decimal(&to_dyadic(&(self.factor.clone() * ratio), 0), digits, round);
        Amount { number: number.unwrap_or_default(), unit: self.unit }
    }

    /// The same claim with another constant in its bound.
    pub fn restated(&self, context: &mut Context, claim: &Inequality, amount: &Amount) -> Found<Inequality> {
        let factor = formula(&mut context.terms, &amount.number, &[], &[])?;
        Ok(Inequality { sides: [claim.sides[0], context.terms.mul(factor, self.rest)?], ..*claim })
    }
}
