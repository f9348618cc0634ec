//! Numbers as decimal text.

use super::dyadic::{Dyadic, OUT_OF_RANGE};
use super::integer::Round;
use super::interval::Interval;
use crate::meter::{Meter, Paid, Precision, cost};
use alloc::{format, string::String, string::ToString};

const LOG10_OF_2_TIMES_2_TO_64: i128 = 5_553_023_288_523_357_132;

/// `value`, rounded in the given direction to `digits` significant digits or one more.
pub fn decimal(value: &Dyadic, digits: u32, round: Round, meter: &Meter) -> Paid<String> {
    if value.sign().is_eq() {
        return Ok("0".into());
    }
    let leading = (i128::from(value.top() - 1) * LOG10_OF_2_TIMES_2_TO_64) >> 64;
    let unit = i64::try_from(leading).map_err(|_| OUT_OF_RANGE)? + 1 - i64::from(digits);
    // The value in units of `10^unit = 5^unit 2^unit`.
    let bits = &Precision::fixed(digits.saturating_mul(4), meter).finer(128);
    let fives = Interval::integer(5).pow(unit.unsigned_abs(), bits)?;
    let point = Interval::point(value.clone());
    let scaled = if unit < 0 { point.mul(&fives, bits)? } else { point.div(&fives, bits)? };
    meter.spend(4 * cost::product(bits.count().into(), bits.count().into()))?;
    let count = scaled.end(round).in_units(unit, round);
    let sign = if count.sign().is_lt() { "-" } else { "" };
    Ok(format!("{sign}{}", laid_out(&count.abs().to_big().to_string(), unit)))
}

/// `digits * 10^unit`, with an exponent only if it is very large or very small.
fn laid_out(digits: &str, unit: i64) -> String {
    let with_point = |text: &str, place: usize| {
        let (whole, fraction) = text.split_at(place);
        match fraction.trim_end_matches('0') {
            "" => whole.to_string(),
            fraction => format!("{whole}.{fraction}"),
        }
    };
    let point = unit + (digits.len() as u64).cast_signed();
    let places = usize::try_from(point.unsigned_abs()).unwrap_or(0);
    match point {
        1..=21 => with_point(&format!("{digits:0<places$}"), places),
        -3..=0 => with_point(&("0".repeat(1 + places) + digits), 1),
        _ => format!("{}e{}", with_point(digits, 1), point - 1),
    }
}

impl Interval {
    /// The ends, rounded outward to this many digits, or one number if they are then equal.
    pub fn to_text(&self, digits: u32, meter: &Meter) -> Paid<String> {
        let lower = decimal(self.lower(), digits, Round::Down, meter)?;
        let upper = decimal(self.upper(), digits, Round::Up, meter)?;
        Ok(if lower == upper { lower } else { format!("[{lower}, {upper}]") })
    }
}
