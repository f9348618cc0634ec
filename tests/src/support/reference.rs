//! GMP and MPFR as the independent reference.

use super::kernel::meter;
use numcert_kernel::arithmetic::{Dyadic, Int, Interval};
use rug::integer::Order;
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
    let mut words = Vec::new();
    value.append_words(&mut words);
    Integer::from_digits(&words, Order::Lsf) * value.sign() as i32
}

/// As a certificate writes an integer.
pub fn to_bytes(value: impl Into<Integer>) -> Vec<u8> {
    let value = value.into();
    let length = value.signed_bits().div_ceil(8);
    let mut bytes = value.keep_bits(8 * length).to_digits(Order::Lsf);
    bytes.resize(length as usize, 0);
    bytes
}

pub fn int(value: impl Into<Integer>) -> Int {
    Int::from_bytes(&to_bytes(value), &meter()).unwrap()
}

pub fn dyadic(mantissa: impl Into<Integer>, exponent: i64) -> Dyadic {
    Dyadic::new(int(mantissa), exponent)
}

/// The mantissa and the exponent.
pub fn parts(value: &Dyadic) -> (Integer, i64) {
    (integer(value.mantissa()), value.exponent())
}

pub fn exact(value: &Dyadic) -> Rational {
    Rational::from(integer(value.mantissa())) << i32::try_from(value.exponent()).unwrap()
}

/// Without rounding.
pub fn float(value: &Dyadic) -> Float {
    let (mantissa, exponent) = parts(value);
    Float::with_val(PRECISION.max(mantissa.significant_bits()), mantissa) << i32::try_from(exponent).unwrap()
}

pub fn nearest_dyadic(value: &Float) -> Dyadic {
    let (mantissa, exponent) = value.to_integer_exp().unwrap();
    dyadic(mantissa, exponent.into())
}

pub fn contains(interval: &Interval, value: &Float) -> bool {
    float(interval.lower()) <= *value && *value <= float(interval.upper())
}

pub fn width(interval: &Interval) -> Float {
    float(interval.upper()) - float(interval.lower())
}
