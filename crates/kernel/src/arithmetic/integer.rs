//! Integers: a sign and a natural number.

use super::natural::{BigInt, Natural, Sign};
use super::wide::Wide;
use crate::meter::{Meter, Paid, cost};
use alloc::vec::Vec;
use core::{cmp::Ordering, fmt, ops::Not};

/// A *short* integer has at most this many bits, so the sum of two fits an `i128`.
pub(super) const SHORT_BITS: u32 = 126;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Round {
    Down,
    Up,
}

impl Not for Round {
    type Output = Self;
    fn not(self) -> Self {
        if self == Self::Up { Self::Down } else { Self::Up }
    }
}

/// Zero is never negative.
#[derive(Clone)]
pub struct Int {
    is_negative: bool,
    magnitude: Natural,
}

impl Int {
    pub const ZERO: Self = Self { is_negative: false, magnitude: Natural::new(0) };
    pub const ONE: Self = Self { is_negative: false, magnitude: Natural::new(1) };

    /// From two's complement, the least significant byte first.
    pub fn from_bytes(bytes: &[u8], meter: &Meter) -> Paid<Self> {
        meter.spend(4 * cost::pass(8 * bytes.len() as u64))?;
        meter.hold(2 * bytes.len() as u64)?;
        if let Some(&last) = bytes.last().filter(|_| bytes.len() <= 16) {
            let fill = if last < 0x80 { 0 } else { -1 };
            return Ok(Self::from_i128(bytes.iter().rev().fold(fill, |sum, &byte| sum << 8 | i128::from(byte))));
        }
        Self::from_big(BigInt::from_signed_bytes_le(bytes)).leased(meter)
    }

    /// Adds the words of the absolute value to a buffer, the least significant first.
    pub fn append_words(&self, words: &mut Vec<u64>) {
        self.magnitude.append_words(words);
    }

    /// The same into zeros. Returns whether they were enough.
    pub fn write_words(&self, words: &mut [u64]) -> bool {
        self.magnitude.write_words(words);
        self.bits() <= 64 * words.len() as u64
    }

    /// The value, if it has fewer than 64 bits.
    pub fn to_i64(&self) -> Option<i64> {
        let Natural::Inline(Wide { high: 0, low }) = self.magnitude else { return None };
        let size = i64::try_from(low).ok()?;
        Some(if self.is_negative { -size } else { size })
    }

    /// The value, if it is short and not 0.
    #[inline(always)]
    pub(super) fn to_short(&self) -> Option<i128> {
        let Natural::Inline(Wide { high: 0, low: size @ 1.. }) = self.magnitude else { return None };
        (size >> SHORT_BITS == 0).then(|| if self.is_negative { -size.cast_signed() } else { size.cast_signed() })
    }

    #[inline(always)]
    pub(super) fn from_i128(value: i128) -> Self {
        Self { is_negative: value < 0, magnitude: Natural::Inline(Wide::new(value.unsigned_abs())) }
    }

    /// The number of bits in the absolute value.
    pub fn bits(&self) -> u64 {
        self.magnitude.bits()
    }

    pub fn sign(&self) -> Ordering {
        if self.is_negative { Ordering::Less } else { self.magnitude.compare(&Natural::new(0)) }
    }

    pub fn is_zero(&self) -> bool {
        self.magnitude.is_zero()
    }

    pub(super) fn new(is_negative: bool, magnitude: Natural) -> Self {
        Self { is_negative: is_negative && !magnitude.is_zero(), magnitude }
    }

    pub(super) fn from_big(value: BigInt) -> Self {
        let (sign, magnitude) = value.into_parts();
        Self::new(sign == Sign::Minus, Natural::from_big(magnitude))
    }

    pub(super) fn to_big(&self) -> BigInt {
        let sign = if self.is_negative { Sign::Minus } else { Sign::Plus };
        BigInt::from_biguint(sign, self.magnitude.to_big().into_owned())
    }

    #[inline(always)]
    pub(super) fn leased(self, meter: &Meter) -> Paid<Self> {
        Ok(Self { magnitude: self.magnitude.leased(meter)?, ..self })
    }

    pub(super) fn magnitude(&self) -> &Natural {
        &self.magnitude
    }

    pub(super) fn compare(&self, other: &Self) -> Ordering {
        match (self.is_negative, other.is_negative) {
            (false, false) => self.magnitude.compare(&other.magnitude),
            (true, true) => other.magnitude.compare(&self.magnitude),
            _ => self.sign().cmp(&other.sign()),
        }
    }

    pub(super) fn neg(&self) -> Self {
        Self::new(!self.is_negative, self.magnitude.clone())
    }

    pub(super) fn abs(&self) -> Self {
        Self::new(false, self.magnitude.clone())
    }

    #[inline(always)]
    pub(super) fn add(&self, other: &Self) -> Self {
        let (a, b) = (&self.magnitude, &other.magnitude);
        if self.is_negative == other.is_negative {
            Self::new(self.is_negative, a.add(b))
        } else if a.compare(b).is_ge() {
            Self::new(self.is_negative, a.sub(b))
        } else {
            Self::new(other.is_negative, b.sub(a))
        }
    }

    pub(super) fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    pub(super) fn mul(&self, other: &Self) -> Self {
        Self::new(self.is_negative != other.is_negative, self.magnitude.mul(&other.magnitude))
    }

    /// `self other / 2^places`, rounded to an integer.
    #[inline(always)]
    pub(super) fn mul_shr(&self, other: &Self, places: u64, round: Round) -> Self {
        let (a, b) = (&self.magnitude, &other.magnitude);
        let is_exact = a.twos().saturating_add(b.twos()) >= places;
        Self::rounded(self.is_negative != other.is_negative, a.mul_shr(b, places), is_exact, round)
    }

    /// `self other a / (b 2^places)`, rounded to an integer, for a positive `a` and `b`. Rounding twice in one direction gives
    /// what rounding once does.
    pub(super) fn share(&self, other: &Self, (a, b): (i64, i64), places: u64, round: Round) -> Option<Self> {
        match self.magnitude.short_share(&other.magnitude, [a, b].map(i64::unsigned_abs), places) {
            Some((size, is_exact)) => Some(Self::rounded(self.is_negative != other.is_negative, size, is_exact, round)),
            None if a == 1 => self.mul_shr(other, places, round).div(&b.into(), round),
            None => self.mul_shr(&other.mul(&a.into()), places, round).div(&b.into(), round),
        }
    }

    /// `self 2^places`, rounded to an integer.
    #[inline(always)]
    pub(super) fn shifted(&self, places: i64, round: Round) -> Self {
        let count = places.unsigned_abs();
        match places {
            0 => self.clone(),
            1.. => Self::new(self.is_negative, self.magnitude.shl(count)),
            ..0 => Self::rounded(self.is_negative, self.magnitude.shr(count), self.magnitude.twos() >= count, round),
        }
    }

    /// The quotient, rounded to an integer. `None` for a zero divisor.
    pub(super) fn div(&self, other: &Self, round: Round) -> Option<Self> {
        let (size, rest) = self.magnitude.div_rem(&other.magnitude)?;
        Some(Self::rounded(self.is_negative != other.is_negative, size, rest.is_zero(), round))
    }

    /// The `n`-th root of the absolute value, with the sign of `self`, rounded to an integer. `None` for `n = 0`.
    pub(super) fn root(&self, n: u32, round: Round) -> Option<Self> {
        let size = self.magnitude.root(n)?;
        let needs_no_more = round == self.toward_zero() || size.pow(n).compare(&self.magnitude).is_eq();
        Some(Self::rounded(self.is_negative, size, needs_no_more, round))
    }

    pub(super) fn toward_zero(&self) -> Round {
        if self.is_negative { Round::Up } else { Round::Down }
    }

    /// Rounds a number, given its sign and the whole part of its absolute value.
    #[inline(always)]
    fn rounded(is_negative: bool, whole: Natural, is_exact: bool, round: Round) -> Self {
        let is_outward = is_negative == (round == Round::Down);
        if is_outward && !is_exact {
            return Self::new(is_negative, whole.add(&Natural::new(1)));
        }
        Self::new(is_negative, whole)
    }
}

impl From<i64> for Int {
    fn from(value: i64) -> Self {
        Self::new(value < 0, Natural::new(value.unsigned_abs()))
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.to_big())
    }
}
