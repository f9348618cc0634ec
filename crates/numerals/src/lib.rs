//! The integers of numcert's evidence as strings, since many JSON readers round a number past 2^53.
//!
//! Evidence names this crate in `#[serde(with = "numcert_numerals")]`. No check uses it, and it is not a stable API.

#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::panic))]

extern crate alloc;

use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};
use num_bigint::{BigInt, Sign};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::DeserializeOwned};

/// Reading decimals takes quadratic time, and Python refuses more than 4,300 digits.
const MAX_DECIMAL_DIGITS: usize = 4000;
/// Every integer of this many bits has fewer digits than that.
const MAX_DECIMAL_BITS: u64 = 13_000;

/// Two's complement, least significant byte first.
type Integer = Vec<u8>;

/// The type of a field that holds integers.
pub trait Field: Sized {
    /// The same shape, with a string for each integer.
    type Written: Serialize + DeserializeOwned;
    /// To that shape.
    fn write(&self) -> Self::Written;
    /// And back.
    fn read(written: Self::Written) -> Self;
}

/// Writes a field.
pub fn serialize<T: Field, S: Serializer>(field: &T, serializer: S) -> Result<S::Ok, S::Error> {
    field.write().serialize(serializer)
}

/// Reads a field.
pub fn deserialize<'de, T: Field, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    T::Written::deserialize(deserializer).map(T::read)
}

/// Bytes, written as two hexadecimal digits each.
#[derive(Clone, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Bytes(pub Vec<u8>);

impl From<Bytes> for String {
    fn from(Bytes(bytes): Bytes) -> Self {
        let digits = bytes.into_iter().flat_map(|byte| [byte >> 4, byte & 15]);
        digits.filter_map(|digit| char::from_digit(digit.into(), 16)).collect()
    }
}

impl TryFrom<String> for Bytes {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let digit = |byte: u8| u8::try_from(char::from(byte).to_digit(16)?).ok();
        let byte = |pair: &[u8]| Some(16 * digit(pair[0])? + digit(*pair.get(1)?)?);
        let bytes: Option<_> = text.as_bytes().chunks(2).map(byte).collect();
        bytes.map(Self).ok_or("expected two hexadecimal digits for each byte")
    }
}

/// An integer of any size. One that has more bytes than it needs is written as those bytes, so that none is lost.
#[derive(Clone, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Numeral(Integer);

fn fewest_bytes(value: &BigInt) -> Integer {
    if value.sign() == Sign::NoSign { Vec::new() } else { value.to_signed_bytes_le() }
}

impl From<Numeral> for String {
    fn from(Numeral(bytes): Numeral) -> Self {
        let value = BigInt::from_signed_bytes_le(&bytes);
        if fewest_bytes(&value) != bytes {
            format!("bytes:{}", String::from(Bytes(bytes)))
        } else if value.bits() > MAX_DECIMAL_BITS {
            format!("{value:#x}")
        } else {
            value.to_string()
        }
    }
}

impl TryFrom<String> for Numeral {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        const EXPECTED: &str = r#"expected an integer, such as "-12" or "0x1f""#;
        if let Some(digits) = text.strip_prefix("bytes:") {
            return Ok(Self(Bytes::try_from(String::from(digits))?.0));
        }
        let size = text.strip_prefix('-').unwrap_or(&text);
        let (radix, digits) = size.strip_prefix("0x").map_or((10, size), |digits| (16, digits));
        // The parser below would also take signs and separators.
        if !digits.chars().all(|c| c.is_digit(radix)) {
            return Err(EXPECTED);
        }
        if radix == 10 && digits.len() > MAX_DECIMAL_DIGITS {
            return Err("a decimal integer has at most 4,000 digits; write this one in hexadecimal, after `0x`");
        }
        let size = BigInt::parse_bytes(digits.as_bytes(), radix).ok_or(EXPECTED)?;
        Ok(Self(fewest_bytes(&if text.starts_with('-') { -size } else { size })))
    }
}

/// An exponent of two.
#[derive(Clone, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Exponent(i64);

impl From<Exponent> for String {
    fn from(Exponent(exponent): Exponent) -> Self {
        exponent.to_string()
    }
}

impl TryFrom<String> for Exponent {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse().map(Self).map_err(|_| r#"expected a decimal exponent of 64 bits, such as "-53""#)
    }
}

/// The weight of a summand.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a numerator and a denominator")]
pub struct Fraction {
    numerator: Numeral,
    denominator: Numeral,
}

/// One term of a polynomial in several variables.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "exponents and a coefficient")]
pub struct Term {
    exponents: Vec<u32>,
    coefficient: Numeral,
}

impl Field for i64 {
    type Written = Exponent;

    fn write(&self) -> Exponent {
        Exponent(*self)
    }

    fn read(written: Exponent) -> Self {
        written.0
    }
}

impl Field for Integer {
    type Written = Numeral;

    fn write(&self) -> Numeral {
        Numeral(self.clone())
    }

    fn read(written: Numeral) -> Self {
        written.0
    }
}

impl Field for (Integer, Integer) {
    type Written = Fraction;

    fn write(&self) -> Fraction {
        Fraction { numerator: self.0.write(), denominator: self.1.write() }
    }

    fn read(written: Fraction) -> Self {
        (written.numerator.0, written.denominator.0)
    }
}

impl Field for (Vec<u32>, Integer) {
    type Written = Term;

    fn write(&self) -> Term {
        Term { exponents: self.0.clone(), coefficient: self.1.write() }
    }

    fn read(written: Term) -> Self {
        (written.exponents, written.coefficient.0)
    }
}

impl<T: Field> Field for Vec<T> {
    type Written = Vec<T::Written>;

    fn write(&self) -> Self::Written {
        self.iter().map(T::write).collect()
    }

    fn read(written: Self::Written) -> Self {
        written.into_iter().map(T::read).collect()
    }
}
