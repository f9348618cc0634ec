//! Numbers in a few machine words with a fixed point. For values near 1 they are some ten times faster than MPFR.
//!
//! A result that is too large wraps round. That only spoils a guess, which the checker's rules then turn down.

use super::real::Real;
use rug::{Float, Integer, integer::Order};
use std::cmp::Ordering;
use std::ops::{AddAssign, DivAssign, MulAssign, Neg, SubAssign};

/// Before the point, with the sign.
const WHOLE_BITS: u32 = 24;

/// In two's complement, the least significant word first. `N` is at least 2.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fixed<const N: usize>([u64; N]);

/// The 64 bits from this one up, of a number that has `above` in all the words past these.
#[inline(always)]
fn bits_at(words: &[u64], above: u64, start: i64) -> u64 {
    let word = |index: i64| usize::try_from(index).map_or(0, |index| words.get(index).copied().unwrap_or(above));
    ((u128::from(word((start >> 6) + 1)) << 64 | u128::from(word(start >> 6))) >> (start & 63)) as u64
}

/// `words * 2^exponent`
pub fn words_to_f64(words: &[u64], exponent: i64) -> f64 {
    let Some(last) = words.iter().rposition(|&word| word != 0) else { return 0.0 };
    let start = 64 * last as i64 + 1 - i64::from(words[last].leading_zeros());
    let leading = bits_at(words, 0, start) as i64 as f64;
    match exponent + start {
        places @ -1000..=1000 => leading * f64::from_bits(((1023 + places) as u64) << 52),
        places => leading * (places as f64).exp2(),
    }
}

impl<const N: usize> Fixed<N> {
    pub const PLACES: u32 = 64 * N as u32 - WHOLE_BITS;
    pub const ZERO: Self = Self([0; N]);

    /// `±words * 2^exponent`
    #[inline]
    pub fn new(is_negative: bool, words: &[u64], exponent: i64) -> Self {
        let start = -exponent - i64::from(Self::PLACES);
        Self(std::array::from_fn(|index| bits_at(words, 0, start + 64 * index as i64))).negated_if(is_negative)
    }

    pub fn of(value: f64) -> Self {
        if !value.is_normal() {
            return Self::ZERO;
        }
        let (fraction, exponent) = (value.to_bits() & ((1 << 52) - 1), (value.to_bits() >> 52 & 0x7ff) as i64);
        Self::new(value < 0.0, &[fraction | 1 << 52], exponent - 1075)
    }

    #[inline(always)]
    pub fn is_negative(&self) -> bool {
        (self.0[N - 1] as i64) < 0
    }

    #[inline(always)]
    fn sign_word(&self) -> u64 {
        (self.0[N - 1] as i64 >> 63) as u64
    }

    #[inline(always)]
    pub fn negated_if(mut self, condition: bool) -> Self {
        let (mask, mut carry) = (u64::from(condition).wrapping_neg(), condition);
        for word in &mut self.0 {
            (*word, carry) = (*word ^ mask).overflowing_add(carry.into());
        }
        self
    }

    pub fn abs(self) -> Self {
        self.negated_if(self.is_negative())
    }

    pub fn to_f64(self) -> f64 {
        let size = words_to_f64(&self.abs().0, -i64::from(Self::PLACES));
        if self.is_negative() { -size } else { size }
    }

    /// The least `k` with `|self| < 2^k`, unless it is 0.
    pub fn top(&self) -> Option<i32> {
        let words = self.abs().0;
        let last = words.iter().rposition(|&word| word != 0)?;
        Some(64 * (last as i32 + 1) - words[last].leading_zeros() as i32 - Self::PLACES as i32)
    }

    /// `self * 2^places`, rounded down.
    #[inline]
    pub fn shifted(self, places: i32) -> Self {
        Self(std::array::from_fn(|index| bits_at(&self.0, self.sign_word(), 64 * index as i64 - i64::from(places))))
    }

    pub fn times(mut self, factor: i64) -> Self {
        let mut carry = 0_u128;
        for word in &mut self.0 {
            carry += u128::from(*word) * u128::from(factor.unsigned_abs());
            *word = carry as u64;
            carry >>= 64;
        }
        self.negated_if(factor < 0)
    }

    /// The upper half of the product of the words, and the word below it. Lower columns would change only the last place.
    #[inline(always)]
    pub fn product(&self, other: &Self) -> Self {
        let (mut upper, mut lower) = ([0; N], [0; 2]);
        for (row, &factor) in self.0.iter().enumerate() {
            let mut carry = 0_u128;
            for column in row.max(N - 2)..row + N {
                let word = if column < N { &mut lower[column + 2 - N] } else { &mut upper[column - N] };
                carry += u128::from(factor) * u128::from(other.0[column - row]) + u128::from(*word);
                *word = carry as u64;
                carry >>= 64;
            }
            upper[row] = carry as u64;
        }
        // The words of a negative number are too large by `2^(64 N)`.
        let mut upper = Self(upper);
        upper -= &Self(other.0.map(|word| word & self.sign_word()));
        upper -= &Self(self.0.map(|word| word & other.sign_word()));
        let below = |index: usize| if index == 0 { lower[1] } else { upper.0[index - 1] };
        Self(std::array::from_fn(|index| upper.0[index] << WHOLE_BITS | below(index) >> (64 - WHOLE_BITS)))
    }

    /// `self^(-1/index)`, for a positive number near 1, by Newton's method from a hardware float.
    pub fn inverse_root(self, index: u32) -> Self {
        let rough = if index == 1 { self.to_f64().recip() } else { self.to_f64().powf(-1.0 / f64::from(index)) };
        let (mut root, mut known) = (Self::of(rough), 50);
        while known < Self::PLACES - 8 {
            let mut residual = Self::of(1.0);
            residual -= &(0..index).fold(self, |power, _| power.product(&root));
            root += &root.product(&residual.divided_by(index));
            known = 2 * known - 1;
        }
        root
    }

    fn divided_by(self, divisor: u32) -> Self {
        if divisor.is_power_of_two() {
            return self.shifted(-(divisor.ilog2() as i32));
        }
        let (mut size, mut rest) = (self.abs(), 0_u128);
        for word in size.0.iter_mut().rev() {
            let dividend = rest << 64 | u128::from(*word);
            (*word, rest) = ((dividend / u128::from(divisor)) as u64, dividend % u128::from(divisor));
        }
        size.negated_if(self.is_negative())
    }

    /// The nearest multiple of `2^unit`, as an integer of a certificate.
    pub fn to_bytes(mut self, unit: i32) -> Vec<u8> {
        self += &Self::new(false, &[1], i64::from(unit) - 1);
        let (start, sign) = (i64::from(unit) + i64::from(Self::PLACES), self.sign_word());
        let last = self.0.iter().rposition(|&word| word != sign);
        let end = last.map_or(0, |last| 64 * (last as i64 + 1) - i64::from((self.0[last] ^ sign).leading_zeros()));
        if end <= start && sign == 0 {
            return Vec::new();
        }
        let length = (end - start).max(0) as usize / 8 + 1;
        let mut bytes = Vec::with_capacity(length.next_multiple_of(8));
        for index in 0..length.div_ceil(8) {
            bytes.extend(bits_at(&self.0, sign, start + 64 * index as i64).to_le_bytes());
        }
        bytes.truncate(length);
        bytes
    }
}

impl<const N: usize> PartialOrd for Fixed<N> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(other.is_negative().cmp(&self.is_negative()).then_with(|| self.0.iter().rev().cmp(other.0.iter().rev())))
    }
}

impl<const N: usize> Neg for Fixed<N> {
    type Output = Self;
    fn neg(self) -> Self {
        self.negated_if(true)
    }
}

impl<const N: usize> AddAssign<&Self> for Fixed<N> {
    #[inline(always)]
    fn add_assign(&mut self, other: &Self) {
        let mut carry = false;
        for (word, &other) in self.0.iter_mut().zip(&other.0) {
            let (sum, first) = word.overflowing_add(other);
            let (sum, second) = sum.overflowing_add(carry.into());
            (*word, carry) = (sum, first || second);
        }
    }
}

impl<const N: usize> SubAssign<&Self> for Fixed<N> {
    #[inline(always)]
    fn sub_assign(&mut self, other: &Self) {
        let mut borrow = false;
        for (word, &other) in self.0.iter_mut().zip(&other.0) {
            let (difference, first) = word.overflowing_sub(other);
            let (difference, second) = difference.overflowing_sub(borrow.into());
            (*word, borrow) = (difference, first || second);
        }
    }
}

impl<const N: usize> MulAssign<&Self> for Fixed<N> {
    #[inline]
    fn mul_assign(&mut self, other: &Self) {
        *self = self.product(other);
    }
}

impl<const N: usize> MulAssign<f64> for Fixed<N> {
    fn mul_assign(&mut self, factor: f64) {
        *self *= &Self::of(factor);
    }
}

impl<const N: usize> DivAssign<&Self> for Fixed<N> {
    fn div_assign(&mut self, divisor: &Self) {
        let top = divisor.top().unwrap_or(0);
        *self = self.shifted(-top).negated_if(divisor.is_negative());
        *self *= &divisor.abs().shifted(-top).inverse_root(1);
    }
}

impl<const N: usize> Real for Fixed<N> {
    fn nearest(value: &Float, _: u32) -> Self {
        let (Some(significand), Some(top)) = (value.get_significand(), value.get_exp()) else { return Self::ZERO };
        let exponent = i64::from(top) - i64::from(significand.significant_bits());
        Self::new(value.is_sign_negative(), &significand.to_digits(Order::Lsf), exponent)
    }

    fn to_float(&self) -> Float {
        let size = Float::with_val(64 * N as u32, Integer::from_digits(&self.abs().0, Order::Lsf)) >> Self::PLACES;
        if self.is_negative() { -size } else { size }
    }

    fn precision(&self) -> u32 {
        Self::PLACES
    }

    fn like(&self, value: f64) -> Self {
        Self::of(value)
    }

    #[inline]
    fn set_product(&mut self, a: &Self, b: &Self) {
        *self = a.product(b);
    }

    fn level(&self) -> f64 {
        self.to_f64().abs().log2()
    }
}
