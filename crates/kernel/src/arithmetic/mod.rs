//! Exact numbers, and enclosures of numbers and of functions.
//!
//! Whatever multiplies or allocates takes a meter or a precision, and pays before it works. A copy of anything long
//! shares its digits, and is free. A comparison may read all the digits: each primitive pays for reading its operands.
//! The integers' own operations are not paid for, so they are private to this module.

mod bound;
mod decimal;
mod dyadic;
pub mod elementary;
mod float;
mod integer;
mod interval;
pub mod matrix;
mod model;
mod natural;
mod packed_product;
mod polynomial;
mod rational;
mod row;
mod short;
#[cfg(test)]
mod tests;
mod wide;
mod word_product;
mod words;

pub use bound::Bound;
pub use decimal::decimal;
pub use dyadic::{Dyadic, MAX_EXPONENT, OUT_OF_RANGE};
pub use float::{Format, hexadecimal};
pub use integer::{Int, Round};
pub use interval::Interval;
pub use model::{MAX_DEGREE, Model};
pub use natural::BigInt;
pub use polynomial::{Factor, Polynomial};
pub use rational::Rational;
pub(crate) use rational::Spelling;
