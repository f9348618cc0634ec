//! Exact numbers, and intervals of them.

mod decimal;
mod dyadic;
pub mod elementary;
mod interval;
pub mod matrix;
pub mod polynomial;
mod rational;

pub use decimal::{decimal, parse_digits};
pub use dyadic::{Bound, Dyadic, MAX_EXPONENT, Round};
pub use interval::Interval;
#[cfg(not(feature = "malachite"))]
pub use num_bigint::{BigInt as Int, Sign};
#[cfg(feature = "malachite")]
pub use numcert_malachite::{BigInt as Int, Sign};
pub use rational::Rational;

/// The number of bits in the absolute value.
pub fn bit_length(value: &Int) -> i64 {
    value.bits().cast_signed()
}
