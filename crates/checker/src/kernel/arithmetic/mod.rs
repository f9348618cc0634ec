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

/// `base^exponent` by repeated squaring, for a product that may fail.
pub fn power<T, E>(base: &T, exponent: u64, one: T, mut mul: impl FnMut(&T, &T) -> Result<T, E>) -> Result<T, E> {
    (0..u64::BITS - exponent.leading_zeros()).rev().try_fold(one, |power, place| {
        let square = mul(&power, &power)?;
        if exponent >> place & 1 == 1 { mul(&square, base) } else { Ok(square) }
    })
}
