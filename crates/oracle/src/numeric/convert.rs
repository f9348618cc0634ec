//! Between the checker's exact numbers, MPFR's floats and the certificate's bytes.

use numcert_cert_format::evidence::{self, Number, Point, Polynomial};
use numcert_checker::arithmetic::{Dyadic, Int, Interval, Rational, Round};
use numcert_checker::model::Model;
use rug::{Float, Integer, integer::Order};

pub fn to_integer(value: &Int) -> Integer {
    let magnitude = Integer::from_digits(&value.to_u64_digits().1, Order::Lsf);
    if *value < Int::ZERO { -magnitude } else { magnitude }
}

pub fn from_integer(value: &Integer) -> Int {
    Int::from_signed_bytes_le(&to_bytes(value))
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
    rug::Rational::from((to_integer(value.numerator()), to_integer(value.denominator())))
}

pub fn rational_to_float(value: &Rational, precision: u32) -> Float {
    Float::with_val(precision, to_integer(value.numerator())) / to_integer(value.denominator())
}

fn scaled(mantissa: &Int, exponent: i64, precision: u32) -> Float {
    Float::with_val(precision, to_integer(mantissa)) << exponent.clamp(i32::MIN.into(), i32::MAX.into()) as i32
}

/// `value / 2^scale`
pub fn to_float(value: &Dyadic, scale: i64, precision: u32) -> Float {
    let (mantissa, exponent) = value.parts();
    scaled(&mantissa, exponent - scale, precision)
}

/// `value * 2^scale`, or zero if it is not finite.
pub fn to_dyadic(value: &Float, scale: i64) -> Dyadic {
    let parts = value.to_integer_exp().filter(|_| value.is_normal());
    parts.map_or(Dyadic::ZERO, |(mantissa, exponent)| Dyadic::new(from_integer(&mantissa), i64::from(exponent) + scale))
}

pub fn to_number(value: &Dyadic) -> Number {
    let (mantissa, exponent) = value.parts();
    Number { mantissa: to_bytes(&to_integer(&mantissa)), exponent }
}

pub fn to_point(value: &Float) -> Point {
    Point::Binary(to_number(&to_dyadic(value, 0)))
}

/// The middle of an interval.
pub fn middle_of(value: &Interval, precision: u32) -> Float {
    to_float(&value.ball(precision).0, 0, precision)
}

/// `value / 2^scale` as a hardware float.
pub fn to_f64(value: &Dyadic, scale: i64) -> f64 {
    if value.sign().is_eq() {
        return 0.0;
    }
    let unit = value.top() - 62;
    i64::try_from(value.in_units(unit, Round::Down)).unwrap_or(0) as f64 * ((unit - scale) as f64).exp2()
}

/// The base-2 logarithm of the absolute value.
pub fn level(value: &Dyadic) -> f64 {
    to_f64(value, value.top()).abs().log2() + value.top() as f64
}

pub fn width_level(value: &Interval) -> f64 {
    let bits = value.lower().parts().0.bits().max(value.upper().parts().0.bits()) as u32 + 8;
    level(&value.upper().add(&value.lower().neg(), bits, Round::Up))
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
    let series: Vec<_> = model.coefficients().iter().map(|c| scaled(c, model.exponent() - scale, precision)).collect();
    if series.is_empty() { vec![Float::new(precision)] } else { series }
}

/// Likewise, in hardware floats.
pub fn f64_series(model: &Model, scale: i64) -> Vec<f64> {
    let series: Vec<_> =
        model.coefficients().iter().map(|c| to_f64(&Dyadic::new(c.clone(), model.exponent()), scale)).collect();
    if series.is_empty() { vec![0.0] } else { series }
}

/// Every coefficient but the constant one is below `2^spread`.
pub fn spread(model: &Model) -> i64 {
    model.coefficients().iter().skip(1).map(|c| c.bits() as i64 + model.exponent()).max().unwrap_or(model.top())
}

/// The series times `2^scale`, to `bits` places below the top of its largest coefficient. `None` if it is not finite.
pub fn to_polynomial(series: Vec<Float>, scale: i64, bits: u32) -> Option<Polynomial> {
    let unit = series.iter().filter_map(Float::get_exp).max().unwrap_or(0) - bits as i32;
    let mut coefficients =
        series.into_iter().map(|c| Some(to_bytes(&(c >> unit).to_integer()?))).collect::<Option<Vec<_>>>()?;
    while coefficients.last().is_some_and(Vec::is_empty) {
        coefficients.pop();
    }
    Some(Polynomial { exponent: i64::from(unit) + scale, coefficients })
}
