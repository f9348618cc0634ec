//! Coefficients as exact numbers of the claims language.

use super::request::{Error, Fitted, Format};
use crate::exact::simplest_between;
use crate::numeric::real::Real;
use rug::{Float, Integer, Rational, ops::Pow};

/// The nearest machine number, at the precision of `value`.
pub fn nearest(value: &Float, format: Format) -> Fitted<Float> {
    let rounded = if format == Format::F32 { f64::from(value.to_f32()) } else { value.to_f64() };
    let too_large = || Error::Unknown(format!("{value:.4e} is too large for the format; rescale x or the function"));
    rounded.is_finite().then(|| value.like(rounded + 0.0)).ok_or_else(too_large)
}

/// The exponent of the spacing of machine numbers near `value`.
pub fn spacing(value: &Float, format: Format) -> i32 {
    let (bits, least) = if format == Format::F32 { (24, -149) } else { (53, -1074) };
    value.get_exp().map_or(least, |exponent| (exponent - bits).max(least))
}

/// A machine number: in decimal if that is short, and otherwise as C's `%a` writes it.
pub fn machine_text(value: &Float) -> String {
    let decimal = fraction_text(&value.to_rational().unwrap_or_default());
    let Some((mantissa, exponent)) = value.to_integer_exp().filter(|_| decimal.len() > 8) else { return decimal };
    let (sign, bits) = (if mantissa < 0 { "-" } else { "" }, mantissa.significant_bits() as i32);
    let digits = format!("{:x}", (mantissa.abs() << 52_u32) >> (bits - 1));
    let fraction = format!(".{}", &digits[1..]);
    format!("{sign}0x1{}p{:+}", fraction.trim_end_matches('0').trim_end_matches('.'), exponent + bits - 1)
}

/// A fraction: in decimal if that is exact and short.
pub fn fraction_text(value: &Rational) -> String {
    let scaled = value.clone() * Integer::from(10).pow(8);
    if scaled.is_integer() { decimal_text(scaled.numer(), -8) } else { value.to_string() }
}

/// `mantissa * 10^exponent`
fn decimal_text(mantissa: &Integer, exponent: i32) -> String {
    let (sign, all) = (if *mantissa < 0 { "-" } else { "" }, mantissa.as_abs().to_string());
    let (digits, point) = (all.trim_end_matches('0'), all.len() as i32 + exponent);
    let with_point =
        |text: &str, at: usize| format!("{sign}{}.{}", &text[..at], &text[at..]).trim_end_matches('.').into();
    match point {
        _ if digits.is_empty() => "0".into(),
        1..=9 => with_point(&format!("{digits:0<width$}", width = point as usize), point as usize),
        -2..=0 => with_point(&("0".repeat((1 - point) as usize) + digits), 1),
        _ => format!("{}e{}", with_point(digits, 1) as String, point - 1),
    }
}

/// A short number within `2^tolerance` of `value`, with its own value. A fraction that agrees down to the level of
/// the `noise`, and is too simple to do so by chance, is taken to be the value itself.
pub fn shortest(value: &Float, noise: f64, tolerance: f64) -> (String, Float) {
    let exact = value.to_rational().unwrap_or_default();
    let window = Rational::from(1) << noise as i32;
    let simplest = simplest_between(exact.clone() - &window, exact.clone() + &window);
    if simplest == 0 || 2.0 * f64::from(simplest.denom().significant_bits()) + noise < -32.0 {
        return (fraction_text(&simplest), Float::with_val(value.prec(), simplest));
    }
    let mut exponent = (tolerance / 10_f64.log2()).floor() as i32;
    // From 15 to 21 digits would read like a double, which this is not.
    let digits = (value.level() / 10_f64.log2()).floor() as i32 + 1 - exponent;
    exponent -= if (15..=21).contains(&digits) { 24 - digits } else { 0 };
    let unit = Rational::from(10).pow(exponent);
    let mantissa = (exact / &unit).round();
    (decimal_text(mantissa.numer(), exponent), Float::with_val(value.prec(), mantissa * unit))
}
