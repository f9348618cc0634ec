//! A polynomial, and its proved error.

use super::request::Request;
use crate::run::Run;
use numcert_checker::Theorem;

/// A polynomial as `u^lowest` times one in `u^stride`, which is how kernels are evaluated.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Horner {
    /// The lowest power.
    pub lowest: usize,
    /// The step from one power to the next.
    pub stride: usize,
    /// A coefficient for each step, zeros included. There is at least one.
    pub coefficients: Vec<Coefficient>,
}

impl Horner {
    pub(super) fn new(all: &[Coefficient]) -> Self {
        let powers: Vec<_> = (0..all.len()).filter(|&power| !all[power].is_zero()).collect();
        let lowest = powers.first().copied().unwrap_or(0);
        let divides = |stride: &usize| powers.iter().all(|power| (power - lowest).is_multiple_of(*stride));
        let stride = (1..all.len() - lowest).rev().find(divides).unwrap_or(1);
        Self { lowest, stride, coefficients: all[lowest..].iter().step_by(stride).cloned().collect() }
    }
}

/// One coefficient of a polynomial.
#[derive(Clone, Debug, PartialEq)]
pub struct Coefficient {
    pub(super) exact: String,
    pub(super) value: f64,
}

impl Coefficient {
    /// Its value in the claims language: a number, a fraction, or a fixed coefficient as it was given.
    pub fn exact(&self) -> &str {
        &self.exact
    }

    /// The nearest double, which is the value itself if a machine format was asked for.
    pub fn to_f64(&self) -> f64 {
        self.value
    }

    pub(super) fn is_zero(&self) -> bool {
        self.exact == "0"
    }
}

/// A polynomial, and a proved bound on its error over a range.
#[derive(Clone, Debug)]
pub struct Approximation {
    pub(super) request: Request,
    pub(super) origin: Coefficient,
    pub(super) coefficients: Vec<Coefficient>,
    pub(super) bounds: [String; 2],
    pub(super) claims: String,
    pub(super) run: Run,
}

impl Approximation {
    /// What was asked, with each expression on one line of printable ASCII.
    pub fn request(&self) -> &Request {
        &self.request
    }

    /// One for each degree of the basis that was asked for, from 0 to the highest that is not zero.
    pub fn coefficients(&self) -> &[Coefficient] {
        &self.coefficients
    }

    /// The coefficients without the zeros that an odd or an even polynomial has.
    pub fn horner(&self) -> Horner {
        Horner::new(&self.coefficients)
    }

    /// In the monomial basis, the polynomial is in powers of `x` minus this.
    pub fn origin(&self) -> &Coefficient {
        &self.origin
    }

    /// The remainder: a decimal number that the error never exceeds, and that is within 1% of the greatest error.
    pub fn error_bound(&self) -> &str {
        &self.bounds[1]
    }

    /// A decimal number that the error is proved to reach.
    pub fn error_reached(&self) -> &str {
        &self.bounds[0]
    }

    /// A claims file that defines the polynomial and claims the bound.
    pub fn claims(&self) -> &str {
        &self.claims
    }

    /// That claim, as the checker accepted it.
    pub fn theorem(&self) -> &Theorem {
        self.run.answers()[0].outcome().theorem().expect("an approximation is made only from a proved claim")
    }

    /// The certificate for that claim.
    pub fn certificate(&self) -> Vec<u8> {
        self.run.certificate()
    }
}
