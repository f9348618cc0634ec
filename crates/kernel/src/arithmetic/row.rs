//! The coefficients of a model: integers side by side in one buffer, so that none needs an allocation of its own. The
//! tests hold each operation against `num-bigint`.
//!
//! An *entry* is a word for the sign, all ones if it is negative, and then the words of the absolute value from the least
//! significant. Whoever makes a row gives it room for every result that will be put in it.

#![allow(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "a cast takes the low word")]

use super::integer::Int;
use super::natural::Natural;
use super::words::{add_multiple, complement, divide, mask, shift_left, shift_right, zeros};
use alloc::vec::Vec;
use core::slice::{ChunksExact, ChunksExactMut};

#[derive(Clone, Debug)]
pub struct Row {
    words: Vec<u64>,
    /// The length of an entry.
    stride: usize,
    count: usize,
}

fn stride_for(bits: u64) -> usize {
    1 + bits.div_ceil(64).max(1) as usize
}

impl Row {
    /// Each has room for this many bits.
    pub fn zeros(count: usize, bits: u64) -> Self {
        let stride = stride_for(bits);
        Self { words: zeros(count * stride), stride, count }
    }

    pub fn of(integers: &[Int]) -> Self {
        let mut row = Self::zeros(integers.len(), integers.iter().map(Int::bits).max().unwrap_or(0));
        for (entry, integer) in row.entries_mut().zip(integers) {
            entry[0] = mask(integer.sign().is_lt());
            integer.magnitude().write_words(&mut entry[1..]);
        }
        row
    }

    /// From two's complement, the least significant byte first. None has more than `longest` bytes.
    pub fn of_bytes(integers: &[Vec<u8>], longest: usize) -> Self {
        let mut row = Self::zeros(integers.len(), 8 * longest as u64);
        for (entry, bytes) in row.entries_mut().zip(integers) {
            let sign = mask(bytes.last().is_some_and(|&byte| byte >= 0x80));
            entry.fill(sign);
            for (word, bytes) in entry[1..].iter_mut().zip(bytes.chunks(8)) {
                let short = || bytes.iter().rev().fold(sign, |word, &byte| word << 8 | u64::from(byte));
                *word = bytes.try_into().map_or_else(|_| short(), u64::from_le_bytes);
            }
            complement(&mut entry[1..], sign);
        }
        row
    }

    pub fn integers(&self) -> impl DoubleEndedIterator<Item = Int> + ExactSizeIterator {
        self.entries().map(|entry| Int::new(entry[0] != 0, Natural::from_words(&entry[1..])))
    }

    pub fn entries(&self) -> ChunksExact<'_, u64> {
        self.words.chunks_exact(self.stride)
    }

    pub fn entries_mut(&mut self) -> ChunksExactMut<'_, u64> {
        self.words.chunks_exact_mut(self.stride)
    }

    fn entry(&self, index: usize) -> &[u64] {
        &self.words[index * self.stride..][..self.stride]
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn bytes(&self) -> usize {
        8 * self.words.capacity()
    }

    /// Takes the zeros off its end.
    pub fn trim(&mut self) {
        while self.count > 0 && self.entry(self.count - 1)[1..].iter().all(|&word| word == 0) {
            self.count -= 1;
        }
        self.words.truncate(self.count * self.stride);
    }

    /// With little more room than its width needs, since work on it is paid for by that width.
    pub fn fitted_to(self, width: u64) -> Self {
        if self.stride as u64 > width / 64 + 4 { self.shifted(0, width).0 } else { self }
    }

    /// Folds one word of each entry, from the word at `start` on.
    #[inline(always)]
    fn fold_column<T>(&self, start: usize, mut total: T, join: impl Fn(T, u64) -> T) -> T {
        let mut place = start;
        while let Some(&word) = self.words.get(place) {
            (total, place) = (join(total, word), place.wrapping_add(self.stride));
        }
        total
    }

    /// The bits of the largest.
    pub fn width(&self) -> u64 {
        let mut columns =
            (1..self.stride).rev().map(|place| (place, self.fold_column(place, 0, |all, word| all | word)));
        columns
            .find(|column| column.1 != 0)
            .map_or(0, |(place, all)| 64 * place as u64 - u64::from(all.leading_zeros()))
    }

    /// The sum of the absolute values, from this entry on.
    pub fn weight(&self, first: usize) -> Natural {
        let mut carry = 0_u128;
        let word = |place| {
            if place < self.stride {
                // There are fewer than `2^62` entries, so it cannot wrap.
                carry = self.fold_column(first * self.stride + place, carry, |sum, word| sum.wrapping_add(word.into()));
            }
            let word = carry as u64;
            carry >>= 64;
            word
        };
        Natural::collected((1..self.stride + 1).map(word))
    }

    pub fn negated(&self) -> Self {
        let mut row = self.clone();
        row.entries_mut().for_each(|entry| entry[0] = !entry[0]);
        row
    }

    /// The only rounding of coefficients: times `2^places`, toward zero, in a row with room for `bits`. With how many of them
    /// that changed.
    pub fn shifted(&self, places: i64, bits: u64) -> (Self, i64) {
        if places == 0 && stride_for(bits) == self.stride {
            return (self.clone(), 0);
        }
        let (mut row, mut changed) = (Self::zeros(self.count, bits), 0);
        let (whole, part) =
            (usize::try_from(places.unsigned_abs() / 64).unwrap_or(usize::MAX), places.unsigned_abs() % 64);
        for (result, entry) in row.entries_mut().zip(self.entries()) {
            result[0] = entry[0];
            if places < 0 {
                changed += i64::from(shift_right(&mut result[1..], &entry[1..], whole, part));
            } else {
                shift_left(result[1..].get_mut(whole..).unwrap_or_default(), &entry[1..], part);
            }
        }
        (row, changed)
    }

    /// Adds a row that has the same room, and no more entries.
    pub fn add(&mut self, other: &Self) {
        for (sum, entry) in self.entries_mut().zip(other.entries()) {
            add(sum, entry[0], &entry[1..]);
        }
    }

    /// Each times the first entry of `factor`. The two rows have these widths.
    pub fn scaled(&self, factor: &Self, widths: [u64; 2]) -> Self {
        let [length, factor_length] = widths.map(|width| width.div_ceil(64) as usize);
        let (mut row, factor) = (Self::zeros(self.count, 64 * (length + factor_length) as u64), factor.entry(0));
        for (product, entry) in row.entries_mut().zip(self.entries()) {
            product[0] = entry[0] ^ factor[0];
            for (place, &word) in factor[1..=factor_length].iter().enumerate() {
                product[1 + place + length] = add_multiple(&mut product[1 + place..], &entry[1..=length], word);
            }
        }
        row
    }

    /// The value at `t` in -1, 0 and 1, where `T(k)` repeats with period 4.
    pub fn value_at(&self, t: i8) -> Self {
        let mut sum = Self::zeros(1, 64 * self.stride as u64);
        let mut carry = 0_i128;
        // Which entries count, and whether every second one of those is negated.
        let (step, flip) = (if t == 0 { 2 * self.stride } else { self.stride }, mask(t <= 0));
        for place in 1..self.stride {
            let mut negated = 0;
            for entry in self.words.chunks(step) {
                let sign = i128::from((entry[0] ^ negated).cast_signed());
                carry = carry.wrapping_add((i128::from(entry[place]) ^ sign).wrapping_sub(sign));
                negated ^= flip;
            }
            sum.words[place] = carry as u64;
            carry >>= 64;
        }
        take_sign(&mut sum.words, carry);
        sum
    }

    /// Twice the coefficients of the derivative of a row of this width. They obey `b[k-1] = b[k+1] + 4 k c[k]`, with `b[0]`
    /// halved. Each is below `2 n^2` times the largest `c`, for `n` entries.
    pub fn doubled_slope(&self, width: u64) -> Self {
        let room = width + 2 * u64::from((self.count + 1).ilog2()) + 3;
        let (mut row, length) = (Self::zeros(self.count + 1, room), width.div_ceil(64) as usize);
        let stride = row.stride;
        for (k, c) in self.entries().enumerate().skip(1).rev() {
            let (result, later) = row.words[(k - 1) * stride..].split_at_mut(stride);
            result[0] = c[0];
            let carry = add_multiple(&mut result[1..], &c[1..=length], 4 * k as u64);
            // Where there is no further word, nothing is carried.
            result.iter_mut().skip(1 + length).take(1).for_each(|word| *word = carry);
            add(result, later[stride], &later[stride + 1..]);
        }
        divide(&mut row.words[1..stride], 2);
        row
    }

    /// `(c[k-1] - c[k+1]) / 2k` toward zero, with `c[0]` doubled, after a constant that makes their series 0 at 0. They get the
    /// same room, which must be `GROWTH` bits more than the `c` need.
    pub fn antiderivative(&self) -> Self {
        let mut words = Vec::with_capacity(self.words.len() + self.stride);
        words.resize(self.stride, 0);
        words.extend_from_slice(&self.words);
        let mut row = Self { words, stride: self.stride, count: self.count + 1 };
        for (k, result) in row.entries_mut().enumerate().skip(1) {
            if k == 1 {
                add(result, self.entry(0)[0], &self.entry(0)[1..]);
            }
            if k + 1 < self.count {
                let after = self.entry(k + 1);
                add(result, !after[0], &after[1..]);
            }
            divide(&mut result[1..], 2 * k as u64);
        }
        let at_zero = row.value_at(0);
        add(&mut row.words[..self.stride], !at_zero.words[0], &at_zero.words[1..]);
        row
    }
}

/// The entries of an antiderivative add up to less than `2^GROWTH` times the largest `c`, since `1 + 1/2 + ... + 1/n < 46`.
pub const GROWTH: u64 = 6;

/// Finishes an entry whose words are in two's complement, given what is carried into the last.
#[inline(always)]
pub fn take_sign(entry: &mut [u64], carry: i128) {
    (entry[0], entry[entry.len() - 1]) = (mask(carry < 0), carry as u64);
    complement(&mut entry[1..], mask(carry < 0));
}

/// Adds a number to an entry that has no more words than it. If their signs differ it subtracts, in two's complement, where a lack of carry shows that
/// the result has crossed 0.
#[inline(always)]
fn add(entry: &mut [u64], sign: u64, words: &[u64]) {
    let differs = entry[0] ^ sign;
    let mut carry = u128::from(differs & 1);
    for (sum, &word) in entry[1..].iter_mut().zip(words) {
        carry = carry.wrapping_add((*sum).into()).wrapping_add((word ^ differs).into());
        *sum = carry as u64;
        carry >>= 64;
    }
    let has_crossed = differs & mask(carry == 0);
    entry[0] ^= has_crossed;
    complement(&mut entry[1..], has_crossed);
}
