//! GMP and MPFR as the independent reference.

use numcert_checker::arithmetic::{Dyadic, Int, Interval};
use rug::{Assign, Float, Integer, Rational, float::Constant};

/// Far more than any test asks of the product, so that a reference value counts as exact.
pub const PRECISION: u32 = 1024;

pub fn real<T>(value: T) -> Float
where
    Float: Assign<T>,
{
    Float::with_val(PRECISION, value)
}

pub fn ratio(numerator: i32, denominator: i32) -> Float {
    real(numerator) / denominator
}

pub fn pi() -> Float {
    real(Constant::Pi)
}

pub fn parsed(decimal: &str) -> Float {
    real(Float::parse(decimal).unwrap())
}

pub fn integer(value: &Int) -> Integer {
    Integer::from_str_radix(&value.to_str_radix(16), 16).unwrap()
}

pub fn exact(value: &Dyadic) -> Rational {
    let (mantissa, exponent) = value.parts();
    Rational::from(integer(&mantissa)) << i32::try_from(exponent).unwrap()
}

/// Without rounding.
pub fn float(value: &Dyadic) -> Float {
    let (mantissa, exponent) = value.parts();
    Float::with_val(PRECISION.max(mantissa.bits() as u32), integer(&mantissa)) << i32::try_from(exponent).unwrap()
}

pub fn nearest_dyadic(value: &Float) -> Dyadic {
    let (mantissa, exponent) = value.to_integer_exp().unwrap();
    Dyadic::new(Int::parse_bytes(mantissa.to_string_radix(16).as_bytes(), 16).unwrap(), exponent.into())
}

pub fn contains(interval: &Interval, value: &Float) -> bool {
    float(interval.lower()) <= *value && *value <= float(interval.upper())
}

pub fn width(interval: &Interval) -> Float {
    float(interval.upper()) - float(interval.lower())
}
