//! Natural numbers below `2^256`, which need no allocation. The tests hold each operation against `num-bigint`.

#![allow(clippy::cast_possible_truncation, reason = "a cast takes the low word")]

use super::words::{add_multiple, divide};

/// `high 2^128 + low`. The order of the fields gives the order of the numbers. Packing saves padding around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(C, packed(8))]
pub struct Wide {
    pub high: u128,
    pub low: u128,
}

impl Wide {
    pub const fn new(low: u128) -> Self {
        Self { high: 0, low }
    }

    /// From at most four words, the least significant first.
    pub fn from_words(mut words: impl Iterator<Item = u64>) -> Self {
        let mut next = || u128::from(words.next().unwrap_or(0));
        let low = next() | next() << 64;
        let high = next() | next() << 64;
        Self { high, low }
    }

    pub fn words(self) -> [u64; 4] {
        [self.low, self.low >> 64, self.high, self.high >> 64].map(|word| word as u64)
    }

    pub fn bits(self) -> u64 {
        match self.high {
            0 => u64::from(128 - self.low.leading_zeros()),
            _ => u64::from(256 - self.high.leading_zeros()),
        }
    }

    pub fn trailing_zeros(self) -> u64 {
        match self.low {
            0 => u64::from(128 + self.high.trailing_zeros()),
            _ => u64::from(self.low.trailing_zeros()),
        }
    }

    /// `None` if the sum does not fit.
    pub fn add(self, other: Self) -> Option<Self> {
        let (low, carry) = self.low.overflowing_add(other.low);
        let high = self.high.checked_add(other.high)?.checked_add(carry.into())?;
        Some(Self { high, low })
    }

    /// `other` must not be the greater.
    pub fn sub(self, other: Self) -> Self {
        let (low, borrow) = self.low.overflowing_sub(other.low);
        Self { high: self.high - other.high - u128::from(borrow), low }
    }

    /// The lower half of the product, then the upper, by long multiplication.
    #[inline(always)]
    pub fn mul(self, other: Self) -> [Self; 2] {
        let mut product = [0_u64; 8];
        for (i, a) in self.words().into_iter().enumerate().filter(|word| word.1 != 0) {
            product[i + 4] = add_multiple(&mut product[i..], &other.words(), a);
        }
        [&product[..4], &product[4..]].map(|half| Self::from_words(half.iter().copied()))
    }

    /// The result must fit.
    pub fn shl(self, places: u64) -> Self {
        let Self { high, low } = self;
        match places {
            0 => self,
            1..128 => Self { high: high << places | low >> (128 - places), low: low << places },
            128..256 => Self { high: low << (places - 128), low: 0 },
            256.. => Self::new(0),
        }
    }

    pub fn shr(self, places: u64) -> Self {
        let Self { high, low } = self;
        match places {
            0 => self,
            1..128 => Self { high: high >> places, low: low >> places | high << (128 - places) },
            128..256 => Self::new(high >> (places - 128)),
            256.. => Self::new(0),
        }
    }

    /// The quotient and the remainder, for a divisor that is not 0.
    ///
    /// Throughout, `self = quotient divisor + rest`. Each part of the quotient comes from the leading bits of the
    /// rest, cut down, over those of the divisor, raised. So it is never too large, and it is good to about a word.
    pub fn div_rem(self, divisor: Self) -> Option<(Self, Self)> {
        if self.high == 0 && divisor.high == 0 {
            let quotient = self.low.checked_div(divisor.low)?;
            return Some((Self::new(quotient), Self::new(self.low - quotient * divisor.low)));
        }
        if let (0, Ok(word @ 1..)) = (divisor.high, u64::try_from(divisor.low)) {
            let mut words = self.words();
            let rest = divide(&mut words, word);
            return Some((Self::from_words(words.into_iter()), Self::new(rest.into())));
        }
        let divisor_cut = divisor.bits().saturating_sub(64);
        let head = divisor.shr(divisor_cut).low + u128::from(divisor_cut > 0);
        let mut quotient = Self::new(0);
        let mut rest = self;
        while rest >= divisor {
            let cut = rest.bits().saturating_sub(128).max(divisor_cut);
            let ratio = rest.shr(cut).low.checked_div(head)?;
            // The ratio can be 0 only if the cuts are the same, and then the divisor goes in once.
            let part = Self::new(ratio.max(1)).shl(cut - divisor_cut);
            rest = rest.sub(part.mul(divisor)[0]);
            quotient = quotient.add(part)?;
        }
        Some((quotient, rest))
    }
}
