//! Steps on natural numbers that are written in machine words, the least significant first.

#![allow(clippy::cast_possible_truncation, reason = "a cast takes the low word")]

use alloc::vec::Vec;

/// `vec![0; count]` asks the allocator for memory that is clear, and common ones are slow to give small blocks of that.
#[inline(always)]
pub fn zeros<T: Clone + Default>(count: usize) -> Vec<T> {
    let mut zeros = core::hint::black_box(Vec::with_capacity(count));
    zeros.resize(count, T::default());
    zeros
}

/// All ones, or 0.
pub fn mask(is_set: bool) -> u64 {
    u64::from(is_set).wrapping_neg()
}

/// Under a mask of ones, negates in two's complement.
#[inline(always)]
pub fn complement(words: &mut [u64], mask: u64) {
    let mut carry = mask != 0;
    for word in words {
        (*word, carry) = (*word ^ mask).overflowing_add(carry.into());
    }
}

/// Adds `factor` times `words` to as many words of `sum`, and returns the word that is carried out. A product of two words
/// leaves room for two more to be added.
#[inline(always)]
pub fn add_multiple(sum: &mut [u64], words: &[u64], factor: u64) -> u64 {
    let mut carry = 0_u128;
    for (sum, &word) in sum.iter_mut().zip(words) {
        carry = u128::from(factor).wrapping_mul(word.into()).wrapping_add((*sum).into()).wrapping_add(carry);
        *sum = carry as u64;
        carry >>= 64;
    }
    carry as u64
}

/// By a divisor that is not 0, rounding down. Returns the remainder.
pub fn divide(words: &mut [u64], divisor: u64) -> u64 {
    let mut rest = 0;
    for word in words.iter_mut().rev() {
        let dividend = u128::from(rest) << 64 | u128::from(*word);
        let quotient = if rest == 0 { *word / divisor } else { (dividend / u128::from(divisor)) as u64 };
        rest = word.wrapping_sub(quotient.wrapping_mul(divisor));
        *word = quotient;
    }
    rest
}

/// By `whole` words and `part` bits, into zeros. Returns whether any bit that falls off is 1.
#[inline(always)]
pub fn shift_right(result: &mut [u64], words: &[u64], whole: usize, part: u64) -> bool {
    let (dropped, kept) = words.split_at(whole.min(words.len()));
    let (&(mut low), higher) = kept.split_first().unwrap_or((&0, &[]));
    let mut lost = low & !(u64::MAX << (part % 64));
    for &word in dropped {
        lost |= word;
    }
    for (place, result) in result.iter_mut().enumerate() {
        let high = higher.get(place).copied().unwrap_or(0);
        *result = ((u128::from(high) << 64 | u128::from(low)) >> (part % 64)) as u64;
        low = high;
    }
    lost != 0
}

#[inline(always)]
pub fn shift_left(result: &mut [u64], words: &[u64], part: u64) {
    let mut low = 0;
    for (place, result) in result.iter_mut().enumerate() {
        let high = words.get(place).copied().unwrap_or(0);
        *result = ((u128::from(high) << 64 | u128::from(low)) << (part % 64) >> 64) as u64;
        low = high;
    }
}
