//! Polynomial approximations with proved error bounds.
//!
//! The result is a rigorous model: a polynomial with exact coefficients, in the monomial or the Chebyshev basis, and a
//! remainder that the checker has accepted. How the polynomial was found does not matter to that.
//!
//! ```
//! use numcert_oracle::Options;
//! use numcert_oracle::approx::{Basis, Request, Size, approximate};
//!
//! let mut request = Request::new("exp(x)", ["-1", "1"], Size::Degree(5));
//! request.basis = Basis::Chebyshev;
//! let model = approximate(&request, &Options::default())?;
//! assert_eq!(model.coefficients().len(), 6);
//! assert!(model.error_bound().parse::<f64>()? < 4.6e-5);
//! assert!(numcert_checker::check(&model.certificate()).is_ok());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod design;
mod exchange;
mod fit;
mod function;
mod grid;
mod lattice;
mod linear;
mod literal;
mod problem;
mod request;
mod rounding;
mod statement;
mod taylor;
#[cfg(test)]
mod tests;

pub use request::{Basis, Error, Format, MAX_DEGREE, Method, Parity, Request, Size};
pub use statement::Horner;

use crate::clock::Clock;
use crate::run::{Options, Run};
use numcert_checker::Theorem;

/// One coefficient of a polynomial.
#[derive(Clone, Debug, PartialEq)]
pub struct Coefficient {
    exact: String,
    value: f64,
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

    fn is_zero(&self) -> bool {
        self.exact == "0"
    }
}

/// A polynomial, and a proved bound on its error over a range.
#[derive(Clone, Debug)]
pub struct Approximation {
    request: Request,
    origin: Coefficient,
    coefficients: Vec<Coefficient>,
    bounds: [String; 2],
    claims: String,
    run: Run,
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

/// Finds a polynomial and proves its error. The timeout applies to the fit, and then to each proof.
pub fn approximate(request: &Request, options: &Options) -> Result<Approximation, Error> {
    let request = request.tidied()?;
    let mut problem = problem::Problem::new(&request, &Clock::start(options.timeout, options.cancelled.clone()))?;
    statement::require_defined(&request, options)?;
    problem.survey()?;
    problem.solve(options)
}
