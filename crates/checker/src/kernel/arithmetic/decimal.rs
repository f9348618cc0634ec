//! Decimal text, in and out.

use crate::prelude::*;
use alloc::string::ToString;
use core::fmt;
use num_traits::{Pow, Signed};

/// A string of digits as an integer. Halving keeps a million digits from taking quadratic time.
pub fn parse_digits(digits: &[u8], radix: u32) -> Option<Int> {
    if digits.len() <= 4000 {
        return Int::parse_bytes(digits, radix);
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    Some(parse_digits(high, radix)? * Pow::pow(Int::from(radix), low.len()) + parse_digits(low, radix)?)
}

/// `value`, rounded in the given direction to `digits` significant digits or one more.
pub fn decimal(value: &Dyadic, digits: u32, round: Round) -> Option<String> {
    const LOG10_OF_2_TIMES_2_TO_64: i128 = 5_553_023_288_523_357_132;
    if value.sign().is_eq() {
        return Some("0".into());
    }
    let leading = i64::try_from((i128::from(value.top() - 1) * LOG10_OF_2_TIMES_2_TO_64) >> 64).ok()?;
    let (unit, bits) = (leading + 1 - i64::from(digits), digits.checked_mul(4)?.checked_add(128)?);
    let (value, scale) = (Interval::point(value.clone()), Interval::integer(5).pow(unit.unsigned_abs(), bits)?);
    let scaled = if unit < 0 { value.mul(&scale, bits) } else { value.div(&scale, bits)? };
    let mantissa = if round == Round::Up { scaled.upper() } else { scaled.lower() }.in_units(unit, round);
    let (sign, all) = (if mantissa.is_negative() { "-" } else { "" }, mantissa.abs().to_string());
    let point = unit + i64::try_from(all.len()).ok()?;
    let split = |text: &str, at: usize| {
        let (whole, fraction) = text.split_at_checked(at)?;
        Some(format!("{sign}{whole}.{}", fraction.trim_end_matches('0')).trim_end_matches('.').to_string())
    };
    match usize::try_from(point) {
        Ok(point @ 1..=21) => split(&format!("{all:0<point$}"), point),
        _ if (-3..=0).contains(&point) => split(&("0".repeat(usize::try_from(1 - point).ok()?) + &all), 1),
        _ => Some(format!("{}e{}", split(&all, 1)?, point - 1)),
    }
}

/// Shows the ends, rounded outward, to the formatter's precision or 6 digits.
impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = f.precision().and_then(|digits| digits.try_into().ok()).unwrap_or(6);
        let end = |value, round| decimal(value, digits, round).unwrap_or_else(|| "?".into());
        let (lower, upper) = (end(self.lower(), Round::Down), end(self.upper(), Round::Up));
        if lower == upper { write!(f, "{lower}") } else { write!(f, "[{lower}, {upper}]") }
    }
}
