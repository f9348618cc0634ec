//! Numbers and places, which all other evidence is made of.

use alloc::{string::String, vec::Vec};
use bincode::{Decode, Encode};
#[cfg(feature = "serde")]
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Point {
    /// The lesser end of the range.
    Start,
    /// The greater end of the range.
    End,
    Binary(Number),
    /// A constant expression, such as `pi/2`.
    Formula(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Side {
    Left,
    Right,
}

/// `mantissa * 2^exponent`
#[derive(Clone, Debug, Default, PartialEq, Encode, Decode)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Number {
    #[cfg_attr(feature = "serde", serde(with = "numcert_numerals"))]
    pub mantissa: Integer,
    #[cfg_attr(feature = "serde", serde(with = "numcert_numerals"))]
    pub exponent: i64,
}

/// Two's complement, least significant byte first. Zero may have no bytes.
pub type Integer = Vec<u8>;
