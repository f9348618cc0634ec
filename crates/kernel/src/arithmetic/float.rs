//! Floating-point formats, with subnormals, one zero, and no infinity.

use super::dyadic::Dyadic;
use super::integer::Int;
use super::integer::Round::{Down, Up};
use super::interval::Interval;
use crate::meter::{Meter, Paid, cost};
use alloc::{format, string::String};
use numcert_diagnostics::Reason;

/// Its floats are the multiples of `2^least` that have at most `digits` significant bits, and are below `2^limit` in size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Format {
    digits: u8,
    limit: u16,
}

impl Format {
    pub const F32: Self = Self { digits: 24, limit: 128 };
    pub const F64: Self = Self { digits: 53, limit: 1024 };

    pub fn named(name: &str) -> Option<Self> {
        match name {
            "f32" => Some(Self::F32),
            "f64" => Some(Self::F64),
            "f80" => Some(Self { digits: 64, limit: 16384 }),
            "f128" => Some(Self { digits: 113, limit: 16384 }),
            _ => None,
        }
    }

    pub fn digits(self) -> i64 {
        self.digits.into()
    }

    pub fn limit(self) -> i64 {
        self.limit.into()
    }

    pub fn least(self) -> i64 {
        3 - self.limit() - self.digits()
    }

    /// Between `2^(top - 1)` and `2^top`, the floats are the multiples of `2^unit`.
    pub fn unit(self, top: i64) -> i64 {
        (top - self.digits()).max(self.least())
    }

    /// The nearest floats, with ties to the even one. Rounding never falls as its operand rises, so the ends decide.
    /// Tested: neither overflows.
    pub fn round(self, values: &Interval, meter: &Meter) -> Paid<Interval> {
        let rounded = Interval::between(self.nearest(values.lower(), meter)?, self.nearest(values.upper(), meter)?);
        if rounded.top() > self.limit() { Err(Reason::Overflow) } else { Ok(rounded) }
    }

    fn nearest(self, value: &Dyadic, meter: &Meter) -> Paid<Dyadic> {
        meter.spend(4 * cost::pass(value.mantissa().bits()))?;
        let unit = self.unit(value.top());
        if value.grid() >= unit {
            return Ok(value.reduced());
        }
        let below = value.in_units(unit, Down);
        let is_even = |whole: &Int| whole.magnitude().twos() > 0;
        let is_tie = value.grid() == unit - 1;
        let goes_down = if is_tie { is_even(&below) } else { is_even(&value.in_units(unit - 1, Down)) };
        Ok(Dyadic::new(if goes_down { below } else { value.in_units(unit, Up) }, unit))
    }
}

/// As C's `%a` writes it, if its significant bits fit in a word.
pub fn hexadecimal(value: &Dyadic) -> Option<String> {
    let mantissa = value.reduced().mantissa().to_i64()?;
    let Some(leading) = mantissa.unsigned_abs().checked_ilog2() else { return Some("0x0p+0".into()) };
    let fraction = format!("{:016x}", mantissa.unsigned_abs() << (63 - leading) << 1);
    let fraction = fraction.trim_end_matches('0');
    let sign = if mantissa < 0 { "-" } else { "" };
    let point = if fraction.is_empty() { "" } else { "." };
    Some(format!("{sign}0x1{point}{fraction}p{:+}", value.top() - 1))
}
