//! The product of two Chebyshev series, term by term on machine words.
//!
//! The coefficients of a model decay, so most of an exact product would be rounded away. This leaves that part out.
//! The tests hold it against the plain double sum.

#![allow(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "a cast takes the low word")]

use super::integer::Int;
use super::natural::Natural;
use super::packed_product::widest;
use alloc::{vec, vec::Vec};

/// Twice the product, from `2 T(i) T(j) = T(i + j) + T(|i - j|)`, in units of `2^unit`. Returns it with that unit.
///
/// Each `a[i] b[j]` is off by less than `2^floor`. If its two sizes add up to at most `floor`, it is left out.
/// Otherwise it lacks only its products of words below the column `cut`.
pub fn chebyshev(a: &[Int], b: &[Int], floor: u64) -> (Vec<Int>, u64) {
    let cut = first_column(floor);
    let width = (widest(a).div_ceil(64) + widest(b).div_ceil(64)) as usize;
    // Two words more, for the carries of the sum.
    let width = width.saturating_sub(cut) + 2;
    // One signed total for each word of each coefficient, so that carries wait until the end.
    let mut totals = vec![0_i128; (a.len() + b.len()).saturating_sub(1) * width];
    let mut buffer = vec![0_u64; width];
    let [mut left_words, mut right_words] = [Vec::new(), Vec::new()];
    let left = spelled_out(a, &mut left_words);
    let right = spelled_out(b, &mut right_words);
    // In a square, the pair `(i, j)` with `j < i` also stands for `(j, i)`.
    let is_square = left == right;
    for x in &left {
        let partners = right.iter().take_while(|y| !is_square || y.index <= x.index);
        for y in partners.filter(|y| x.bits + y.bits > floor) {
            let length = multiply(x.words, y.words, cut, &mut buffer);
            let count = if is_square && x.index != y.index { 2 } else { 1 };
            let weight = if x.is_negative == y.is_negative { count } else { -count };
            for place in [x.index + y.index, x.index.abs_diff(y.index)] {
                for (total, &word) in totals[place * width..].iter_mut().zip(&buffer[..length]) {
                    // Fewer than `2^62` words go into a total, so it cannot wrap.
                    *total = total.wrapping_add(i128::from(word).wrapping_mul(weight));
                }
            }
        }
    }
    let coefficients = totals.chunks(width).map(|totals| carried(totals, &mut buffer));
    (coefficients.collect(), 64 * cut as u64)
}

/// The products of words `x[p] y[q]` with `p + q < cut` add up to less than `(cut + 1) 2^(64 (cut + 1))`. This is a
/// `cut` for which that is at most `2^floor`, or else 0, which leaves nothing out.
fn first_column(floor: u64) -> usize {
    let bits_of_count = u64::from((floor / 64 + 1).ilog2()) + 1;
    (floor.saturating_sub(bits_of_count) / 64).saturating_sub(1) as usize
}

/// A coefficient that is not 0.
#[derive(PartialEq)]
struct Coefficient<'a> {
    index: usize,
    is_negative: bool,
    bits: u64,
    words: &'a [u64],
}

fn spelled_out<'a>(series: &[Int], words: &'a mut Vec<u64>) -> Vec<Coefficient<'a>> {
    series.iter().for_each(|c| c.append_words(words));
    let mut rest = &words[..];
    let mut coefficients = Vec::with_capacity(series.len());
    for (index, c) in series.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
        let (is_negative, bits) = (c.sign().is_lt(), c.bits());
        let words;
        (words, rest) = rest.split_at(bits.div_ceil(64) as usize);
        coefficients.push(Coefficient { index, is_negative, bits, words });
    }
    coefficients
}

/// Leaves the sum of `x[p] y[q] 2^(64 (p + q - cut))` over all `p + q >= cut`, by long multiplication. Returns how many
/// words that takes.
fn multiply(x: &[u64], y: &[u64], cut: usize, product: &mut [u64]) -> usize {
    let first_p = (cut + 1).saturating_sub(y.len());
    for (p, &factor) in x.iter().enumerate().skip(first_p) {
        let first_q = cut.saturating_sub(p);
        let mut carry = 0_u128;
        for (word, &other) in product[p + first_q - cut..].iter_mut().zip(&y[first_q..]) {
            carry += u128::from(factor) * u128::from(other) + u128::from(if p == first_p { 0 } else { *word });
            *word = carry as u64;
            carry >>= 64;
        }
        product[p + y.len() - cut] = carry as u64;
    }
    if first_p < x.len() { x.len() + y.len() - cut } else { 0 }
}

/// `Σ totals[k] 2^(64 k)`, whose absolute value fits in as many words.
fn carried(totals: &[i128], words: &mut [u64]) -> Int {
    // What is carried out of the last word is -1 for a negative sum, and otherwise 0.
    let is_negative = totals.iter().fold(0, |carry, total| (carry + total) >> 64) < 0;
    let mut carry = 0;
    for (word, &total) in words.iter_mut().zip(totals) {
        carry += if is_negative { -total } else { total };
        *word = carry as u64;
        carry >>= 64;
    }
    Int::new(is_negative, Natural::from_words(words))
}
