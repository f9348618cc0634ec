//! The bounds of an `enclose`.

use alloc::string::String;
use num_bigint::BigInt;
use num_rational::BigRational;

/// A certificate of a few bytes can prove a bound whose fraction would fill any memory.
const MAX_FRACTION_EXPONENT: u32 = 1_000_000;

/// The rational number `significand * 10^exponent`, in a form that any library of numbers can read.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Decimal {
    /// An integer in base ten: an optional `-`, then digits with no leading zero.
    pub significand: String,
    /// The power of ten. A certificate can make it as large as 2^48 in size, so look before raising ten to it.
    pub exponent: i64,
}

impl Decimal {
    /// `None` unless the text is a decimal number and nothing else, such as `-1.25e-7`.
    pub(crate) fn read(text: &str) -> Option<Self> {
        let (sign, unsigned) = text.split_at(usize::from(text.starts_with('-')));
        let (mantissa, exponent) = unsigned.split_once('e').unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = [whole, fraction].concat();
        let is_complete = !whole.is_empty() && !mantissa.ends_with('.') && !exponent.starts_with('+');
        if !is_complete || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let places = i64::try_from(fraction.len()).ok()?;
        let exponent = exponent.parse::<i64>().ok()?.checked_sub(places)?;
        let significand = match digits.trim_start_matches('0') {
            "" => "0".into(),
            digits => [sign, digits].concat(),
        };
        Some(Self { significand, exponent })
    }

    /// The same number as a fraction in lowest terms. `None` if the exponent is past 1,000,000 in size.
    pub fn to_rational(&self) -> Option<BigRational> {
        let places = u32::try_from(self.exponent.unsigned_abs()).ok()?;
        if places > MAX_FRACTION_EXPONENT {
            return None;
        }
        let mut numerator: BigInt = self.significand.parse().ok()?;
        if self.exponent >= 0 {
            return Some((numerator * BigInt::from(10).pow(places)).into());
        }
        // Only twos and fives can cancel. Taking them out in halving batches is far quicker than a gcd.
        let mut denominator = BigInt::from(1);
        for prime in [2, 5].map(BigInt::from) {
            let mut left = places;
            for batch in (0..=places.ilog2()).rev().map(|k| 1 << k) {
                let power = prime.pow(batch);
                if batch <= left && &numerator % &power == BigInt::ZERO {
                    numerator /= power;
                    left -= batch;
                }
            }
            denominator *= prime.pow(left);
        }
        Some(BigRational::new_raw(numerator, denominator))
    }
}
