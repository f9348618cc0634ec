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

mod code;
mod design;
mod exchange;
mod fit;
mod function;
mod grid;
mod lattice;
mod linear;
mod literal;
#[doc(hidden)]
pub mod powers;
mod problem;
mod request;
mod result;
mod rounding;
mod statement;
mod taylor;
#[cfg(test)]
mod tests;

pub use code::{Code, Language};
pub use request::{Basis, Error, Format, MAX_DEGREE, Method, Parity, Request, Size};
pub use result::{Approximation, Coefficient, Horner};

use crate::caches;
use crate::clock::Clock;
use crate::run::Options;

/// Finds a polynomial and proves its error. The timeout applies to the fit, and then to each proof.
pub fn approximate(request: &Request, options: &Options) -> Result<Approximation, Error> {
    caches::free_when_this_thread_ends();
    let request = request.tidied()?;
    let mut problem = problem::Problem::new(&request, &Clock::start(options.timeout, options.cancelled.clone()))?;
    statement::require_defined(&request, options)?;
    problem.survey()?;
    problem.solve(options)
}
