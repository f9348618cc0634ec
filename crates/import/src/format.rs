//! The two formats of floats, and their numbers.

use rug::Rational;

/// A binary format of IEEE 754.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Format {
    /// Single precision.
    F32,
    /// Double precision.
    F64,
}

impl Format {
    /// `f32` or `f64`.
    pub fn name(self) -> &'static str {
        if self == Self::F32 { "f32" } else { "f64" }
    }

    /// How many bits a float takes.
    pub fn width(self) -> u32 {
        if self == Self::F32 { 32 } else { 64 }
    }

    pub(crate) fn fraction_bits(self) -> u32 {
        if self == Self::F32 { 23 } else { 52 }
    }

    pub(crate) fn bias(self) -> i32 {
        if self == Self::F32 { 127 } else { 1023 }
    }

    pub(crate) fn greatest(self) -> f64 {
        if self == Self::F32 { f32::MAX.into() } else { f64::MAX }
    }

    pub(crate) fn least_normal(self) -> f64 {
        if self == Self::F32 { f32::MIN_POSITIVE.into() } else { f64::MIN_POSITIVE }
    }

    pub(crate) fn round(self, value: f64) -> f64 {
        if self == Self::F32 { (value as f32).into() } else { value }
    }

    pub(crate) fn nearest(self, value: &Rational) -> f64 {
        // Enough for every number here, so that there is one rounding.
        let exact = rug::Float::with_val(value.numer().significant_bits() + 128, value);
        if self == Self::F32 { exact.to_f32().into() } else { exact.to_f64() }
    }

    pub(crate) fn encode(self, value: f64) -> u64 {
        if self == Self::F32 { (value as f32).to_bits().into() } else { value.to_bits() }
    }

    pub(crate) fn decode(self, bits: u64) -> f64 {
        if self == Self::F32 { f32::from_bits(bits as u32).into() } else { f64::from_bits(bits) }
    }

    /// The floats are numbered in order, with 0 for both zeros.
    pub(crate) fn number(self, value: f64) -> i64 {
        let size = self.encode(value.abs()) as i64;
        if value < 0.0 { -size } else { size }
    }

    pub(crate) fn numbered(self, number: i64) -> f64 {
        self.decode(number.unsigned_abs()).copysign(number as f64)
    }

    /// The float that is so many places on.
    pub(crate) fn step(self, value: f64, places: i64) -> f64 {
        self.numbered(self.number(value) + places)
    }
}

pub fn two_to(exponent: i32) -> Rational {
    Rational::from(1) << exponent
}

/// The value of a finite float.
pub fn exact(value: f64) -> Rational {
    Rational::from_f64(value).expect("a finite float")
}

/// The exponent of a float other than 0.
pub fn logb(value: f64) -> i32 {
    rug::Float::with_val(53, value).get_exp().unwrap_or(0) - 1
}

/// An exact literal: short numbers in decimal, and the rest in hexadecimal. Only a dyadic number needs no `/`.
pub fn literal(value: &Rational) -> String {
    let (numerator, denominator) = (value.numer(), value.denom());
    if *denominator == 1 && numerator.significant_bits() <= 16 {
        return numerator.to_string();
    } else if !denominator.is_power_of_two() {
        return format!("({value})");
    } else if *denominator <= 16 && numerator.significant_bits() <= 10 {
        return value.to_f64().to_string();
    }
    dyadic_in_hexadecimal(value)
}

/// A finite float, as a hexadecimal literal.
pub fn hexadecimal(value: f64) -> String {
    if value == 0.0 { "0x0p0".into() } else { dyadic_in_hexadecimal(&exact(value)) }
}

fn dyadic_in_hexadecimal(value: &Rational) -> String {
    let (size, denominator) = (value.numer().clone().abs(), value.denom());
    let odd = size.clone() >> size.find_one(0).unwrap_or(0);
    let exponent = i64::from(size.significant_bits()) - i64::from(denominator.significant_bits());
    let padding = (4 - (odd.significant_bits() - 1) % 4) % 4;
    let digits = format!("{:x}", odd << padding);
    let (sign, point) = (if *value < 0 { "-" } else { "" }, if digits.len() > 1 { "." } else { "" });
    format!("{sign}0x1{point}{}p{exponent}", &digits[1..])
}

/// Any float, for a message.
pub fn shown(value: f64) -> String {
    if value.is_finite() { literal(&exact(value)) } else { value.to_string() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn literals_are_exact() {
        let cases = [(3.0, "3"), (-0.375, "-0.375"), (0.1, "0x1.999999999999ap-4"), (5e-324, "0x1p-1074")];
        for (value, text) in cases {
            assert_eq!(shown(value), text);
        }
        assert_eq!(shown(-196608.0), "-0x1.8p17");
    }
}
