//! Sums and products of short dyadic numbers, in machine integers. The tests hold each against the general one, whose
//! mantissa and exponent it gives. No mantissa here passes 127 bits, so none wraps.

use super::integer::{Round, SHORT_BITS};
use core::cmp::Ordering;

/// `mantissa * 2^exponent`, and not 0.
#[derive(Clone, Copy)]
pub struct Short {
    pub mantissa: i128,
    pub exponent: i64,
}

impl Short {
    #[inline(always)]
    fn bits(self) -> u32 {
        128 - self.mantissa.unsigned_abs().leading_zeros()
    }

    #[inline(always)]
    fn top(self) -> i64 {
        self.exponent + i64::from(self.bits())
    }

    /// The result is short.
    #[inline(always)]
    fn in_units(self, unit: i64, round: Round) -> i128 {
        match (unit - self.exponent, round) {
            (places @ ..=0, _) => self.mantissa << (-places & 127),
            (places, Round::Down) => self.mantissa >> places.min(127),
            (places, Round::Up) => (self.mantissa.wrapping_neg() >> places.min(127)).wrapping_neg(),
        }
    }

    #[inline(always)]
    pub fn sum(self, other: Self, bits: u32, round: Round) -> Option<(i128, i64)> {
        let unit = self.exponent.min(other.exponent).max(self.top().max(other.top()) - i64::from(bits));
        (bits < SHORT_BITS).then(|| (self.in_units(unit, round).wrapping_add(other.in_units(unit, round)), unit))
    }

    /// Its unit is at least `2^least`.
    #[inline(always)]
    pub fn shortened(self, (bits, least): (u32, i64), round: Round) -> (i128, i64) {
        let unit = (self.top() - i64::from(bits)).max(least).max(self.exponent);
        (self.in_units(unit, round), unit)
    }

    #[inline(always)]
    pub fn compare(self, other: Self) -> Ordering {
        // With their leading bits in one place, numbers of one sign and one top are in the order of their mantissas.
        let key = |x: Self| (x.top(), x.mantissa.unsigned_abs() << ((128 - x.bits()) & 127));
        match (self.mantissa < 0, other.mantissa < 0) {
            (false, false) => key(self).cmp(&key(other)),
            (true, true) => key(other).cmp(&key(self)),
            (is_negative, other_is_negative) => other_is_negative.cmp(&is_negative),
        }
    }

    /// Its unit is at least `2^least`.
    #[inline(always)]
    pub fn product(self, other: Self, (bits, least): (u32, i64), round: Round) -> Option<(i128, i64)> {
        let length = self.bits() + other.bits();
        if length > SHORT_BITS {
            return None;
        }
        let exact =
            Self { mantissa: self.mantissa.wrapping_mul(other.mantissa), exponent: self.exponent + other.exponent };
        let unit = exact.exponent + (i64::from(length) - i64::from(bits) - 1).max(0);
        let leading = Self { mantissa: exact.in_units(unit, round), exponent: unit };
        Some(leading.shortened((bits, least), round))
    }
}
