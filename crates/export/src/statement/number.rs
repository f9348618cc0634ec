//! Numerals, each with the term that Coq's notation for reals makes of it.

use super::value::{Builder, Value};
use crate::obstacle::Obstacle;
use crate::proof::approximate;
use crate::term::{Binary, Unary};
use numcert_cert_format::syntax::Literal;
use rug::{Integer, Rational, ops::Pow};

const MAX_EXPONENT: u32 = 20_000;

pub fn literal(builder: &mut Builder, literal: &Literal) -> Result<Value, Obstacle> {
    let digits = Integer::from_str_radix(&literal.digits, literal.radix as i32);
    scaled(builder, digits.map_err(|_| Obstacle::uses("a malformed number"))?, literal.base, literal.exponent)
}

/// `digits * base^exponent`, for a base of 2 or 10.
fn scaled(builder: &mut Builder, digits: Integer, base: u32, exponent: i64) -> Result<Value, Obstacle> {
    let places = u32::try_from(exponent.unsigned_abs()).ok().filter(|&places| places <= MAX_EXPONENT);
    let places = places.ok_or_else(|| Obstacle::uses(&format!("a number with an exponent beyond {MAX_EXPONENT}")))?;
    let mantissa = if base == 2 { format!("{digits:#x}") } else { digits.to_string() };
    let mut term = builder.terms.int(digits);
    if exponent == 0 {
        return Ok(Value::atom(term, mantissa));
    }
    let factor = builder.terms.int(Integer::from(base).pow(places));
    term = builder.terms.binary(if exponent < 0 { Binary::Div } else { Binary::Mul }, term, factor);
    let places = places as usize;
    let text = if base == 2 {
        format!("{mantissa}p{exponent}")
    } else if exponent < 0 && places <= mantissa.len() + 4 {
        let padded = format!("{mantissa:0>width$}", width = places + 1);
        let (whole, part) = padded.split_at(padded.len() - places);
        format!("{whole}.{part}")
    } else {
        format!("{mantissa}e{exponent}")
    };
    Ok(Value::atom(term, text))
}

pub fn fraction(builder: &mut Builder, q: &Rational) -> Value {
    let mut whole = |n: Integer| Value::atom(builder.terms.int(&n), n.to_string());
    let (above, below) = (whole(q.numer().clone().abs()), whole(q.denom().clone()));
    let magnitude = if q.is_integer() { above } else { builder.binary(Binary::Div, &above, &below) };
    if q.is_negative() { builder.unary(Unary::Neg, &magnitude) } else { magnitude }
}

/// A constant that is rounded to a format, as a hexadecimal numeral. Coq does not check the rounding.
pub fn rounded(builder: &mut Builder, format: &str, value: &Value) -> Result<Value, Obstacle> {
    if value.is_parametric || !builder.terms.is_constant(value.term) {
        return Err(Obstacle::uses(&format!("`{format}` of a variable or a parameter")));
    }
    let ends = match builder.known(value) {
        Some(exact) => [Some(exact.clone()), Some(exact)],
        None => {
            let model = approximate(&mut builder.terms, value.term, 512)?;
            [model.lower(), -model.neg().lower()].map(|end| end.to_rational())
        }
    };
    let [Some((significand, exponent)), other] = ends.map(|end| Some(nearest_float(format, end?))) else {
        return Err(Obstacle::uses(&format!("`{format}` of a number that is out of range")));
    };
    if other != Some((significand.clone(), exponent)) {
        return Err(Obstacle::uses(&format!("`{format}` of a number that may be a tie")));
    }
    let magnitude = scaled(builder, significand.clone().abs(), 2, exponent.into())?;
    Ok(if significand.is_negative() { builder.unary(Unary::Neg, &magnitude) } else { magnitude })
}

/// An odd significand, or 0, and an exponent. Ties go to even. The certificate has shown that nothing overflows.
fn nearest_float(format: &str, q: Rational) -> (Integer, i32) {
    let (digits, max_exponent) = match format {
        "f32" => (24, 128),
        "f64" => (53, 1024),
        "f80" => (64, 16384),
        _ => (113, 16384),
    };
    let mut top = q.numer().significant_bits() as i32 - q.denom().significant_bits() as i32;
    if (q.clone() >> top).abs() >= 1 {
        top += 1;
    }
    let unit = (top - digits).max(3 - max_exponent - digits);
    let (rest, mut significand) = (q >> unit).fract_floor(Integer::new());
    let half = Rational::from((1, 2));
    if rest > half || (rest == half && significand.is_odd()) {
        significand += 1;
    }
    match significand.find_one(0) {
        Some(zeros) => (significand >> zeros, unit + zeros as i32),
        None => (significand, 0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_agrees_with_the_hardware() {
        let tie = 1.0 + f64::from(f32::EPSILON) / 2.0;
        for x in [0.0, 0.1, -0.1, 1.0, tie, -tie, tie + f64::from(f32::EPSILON), 1e-40, 7e-46, 8e-46, 3e38] {
            let (significand, exponent) = nearest_float("f32", Rational::from_f64(x).unwrap());
            assert_eq!(Rational::from(significand) << exponent, Rational::from_f32(x as f32).unwrap(), "{x}");
        }
    }
}
