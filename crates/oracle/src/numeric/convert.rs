//! Between the checker's exact numbers, MPFR's floats and the certificate's bytes.

use crate::numeric::fixed::words_to_f64;
use crate::numeric::unmetered::{DyadicExt, IntervalExt, exactly};
use numcert_cert_format::evidence::{self, Number, Point};
use numcert_kernel::arithmetic::{Dyadic, Int, Interval, Model, Rational, Round};
use rug::{Float, Integer, integer::Order};

pub fn to_integer(value: &Int) -> Integer {
    let mut words = Vec::new();
    value.append_words(&mut words);
    signed(&words, value.sign().is_lt())
}

fn signed(words: &[u64], is_negative: bool) -> Integer {
    let magnitude = Integer::from_digits(words, Order::Lsf);
    if is_negative { -magnitude } else { magnitude }
}

/// The numerator and the denominator.
fn parts_of(value: &Rational) -> [Integer; 2] {
    let (numerator, denominator) = (value.as_ratio().numer(), value.as_ratio().denom());
    [signed(&numerator.to_u64_digits().1, value.sign().is_lt()), signed(&denominator.to_u64_digits().1, false)]
}

/// The odd or zero mantissa, and its exponent.
fn odd_parts(value: &Dyadic) -> (Integer, i64) {
    let mantissa = to_integer(value.mantissa());
    let twos = mantissa.find_one(0).unwrap_or(0);
    (mantissa >> twos, value.exponent() + i64::from(twos))
}

pub fn from_integer(value: &Integer) -> Int {
    exactly(|meter| Int::from_bytes(&to_bytes(value), meter))
}

pub fn to_bytes(value: &Integer) -> evidence::Integer {
    if value.is_zero() {
        return Vec::new();
    }
    let length = value.signed_bits().div_ceil(8);
    let mut bytes = vec![0; length as usize];
    Integer::from(value.keep_bits_ref(8 * length)).write_digits(&mut bytes, Order::Lsf);
    bytes
}

pub fn to_rational(value: &Rational) -> rug::Rational {
    let [numerator, denominator] = parts_of(value);
    rug::Rational::from((numerator, denominator))
}

pub fn rational_to_float(value: &Rational, precision: u32) -> Float {
    let (above, below) = (value.as_ratio().numer(), value.as_ratio().denom());
    if let (Ok(numerator), Some(twos)) =
        (i64::try_from(above), below.trailing_zeros().filter(|twos| twos + 1 == below.bits()))
    {
        return Float::with_val(precision, numerator) >> twos as u32;
    }
    let [numerator, denominator] = parts_of(value);
    Float::with_val(precision, numerator) / denominator
}

fn scaled(mantissa: Integer, exponent: i64, precision: u32) -> Float {
    Float::with_val(precision, mantissa) << exponent.clamp(i32::MIN.into(), i32::MAX.into()) as i32
}

/// `value / 2^scale`
pub fn to_float(value: &Dyadic, scale: i64, precision: u32) -> Float {
    scaled(to_integer(value.mantissa()), value.exponent() - scale, precision)
}

/// `value * 2^scale`, or zero if it is not finite.
pub fn to_dyadic(value: &Float, scale: i64) -> Dyadic {
    let parts = value.to_integer_exp().filter(|_| value.is_normal());
    parts.map_or(Dyadic::ZERO, |(mantissa, exponent)| Dyadic::new(from_integer(&mantissa), i64::from(exponent) + scale))
}

pub fn to_number(value: &Dyadic) -> Number {
    let (mantissa, exponent) = odd_parts(value);
    Number { mantissa: to_bytes(&mantissa), exponent }
}

pub fn to_point(value: &Float) -> Point {
    Point::Binary(to_number(&to_dyadic(value, 0)))
}

/// The middle of an interval.
pub fn middle_of(value: &Interval, precision: u32) -> Float {
    to_float(&value.middle(precision), 0, precision)
}

/// `value / 2^scale` as a hardware float.
pub fn to_f64(value: &Dyadic, scale: i64) -> f64 {
    let (mut short, mut long) = ([0; 4], Vec::new());
    let words = if value.mantissa().write_words(&mut short) {
        &short[..]
    } else {
        value.mantissa().append_words(&mut long);
        &long
    };
    signed_f64(value.sign().is_lt(), words, value.exponent() - scale)
}

fn signed_f64(is_negative: bool, words: &[u64], exponent: i64) -> f64 {
    let size = words_to_f64(words, exponent);
    if is_negative && size != 0.0 { -size } else { size }
}

/// The base-2 logarithm of the absolute value.
pub fn level(value: &Dyadic) -> f64 {
    to_f64(value, value.top()).abs().log2() + value.top() as f64
}

pub fn width_level(value: &Interval) -> f64 {
    let bits = value.lower().mantissa().bits().max(value.upper().mantissa().bits()) as u32 + 8;
    level(&value.upper().plus(&value.lower().neg(), bits, Round::Up))
}

/// The level of the least absolute value in it.
pub fn least_level(value: &Interval) -> f64 {
    level(value.abs().lower())
}

/// About `2^level`, and not above it.
pub fn at_level(level: f64) -> Dyadic {
    if level.is_finite() {
        Dyadic::new((((level - level.floor() + 8.0).exp2()) as i64).into(), level.floor() as i64 - 8)
    } else {
        Dyadic::ZERO
    }
}

/// The coefficients over `2^scale`. There is at least one.
pub fn float_series(model: &Model, scale: i64, precision: u32) -> Vec<Float> {
    let coefficient = |(is_negative, words)| scaled(signed(words, is_negative), model.exponent() - scale, precision);
    let series: Vec<_> = model.words().map(coefficient).collect();
    if series.is_empty() { vec![Float::new(precision)] } else { series }
}

/// Likewise, in hardware floats.
pub fn f64_series(model: &Model, scale: i64) -> Vec<f64> {
    let coefficient = |(is_negative, words)| signed_f64(is_negative, words, model.exponent() - scale);
    let series: Vec<_> = model.words().map(coefficient).collect();
    if series.is_empty() { vec![0.0] } else { series }
}

/// Every coefficient but the constant one is below `2^spread`.
pub fn spread(model: &Model) -> i64 {
    let bits = |words: &[u64]| {
        words
            .iter()
            .rposition(|&word| word != 0)
            .map_or(0, |last| 64 * (last as i64 + 1) - i64::from(words[last].leading_zeros()))
    };
    model.words().skip(1).map(|(_, words)| bits(words) + model.exponent()).max().unwrap_or(model.top())
}
