//! Products of integer polynomials, by packing each into one integer (Kronecker substitution).

use crate::arithmetic::{Int, Sign};
use alloc::{vec, vec::Vec};
use num_traits::{Signed, Zero};

/// With a factor this short, packing costs more than it saves.
const SHORT: usize = 4;

/// Twice the product of two Chebyshev series, from `2 T(i) T(j) = T(i + j) + T(|i - j|)`.
pub fn chebyshev(a: &[Int], b: &[Int]) -> Vec<Int> {
    if a.len().min(b.len()) <= SHORT {
        return term_by_term(a, b);
    }
    let slot = slot_words(a, b);
    let (packed, length) = (pack(a.iter(), slot), a.len() + b.len() - 1);
    let mut product = unpack(&packed * pack(b.iter(), slot), length, slot);
    // With `b` reversed, `a[i] b[j]` lands at `i - j + b.len() - 1`.
    for (place, value) in unpack(packed * pack(b.iter().rev(), slot), length, slot).into_iter().enumerate() {
        product[place.abs_diff(b.len() - 1)] += value;
    }
    product
}

pub fn term_by_term(a: &[Int], b: &[Int]) -> Vec<Int> {
    let mut product = vec![Int::ZERO; (a.len() + b.len()).saturating_sub(1)];
    for (i, left) in a.iter().enumerate().filter(|(_, left)| !left.is_zero()) {
        for (j, right) in b.iter().enumerate().filter(|(_, right)| !right.is_zero()) {
            let term = left * right;
            product[i + j] += &term;
            product[i.abs_diff(j)] += term;
        }
    }
    product
}

/// The Chebyshev series in `t = cos θ` of `|H(exp(iθ))|^2 = Σ h[i] h[j] cos((i - j) θ)`.
pub fn squared_modulus(h: &[Int]) -> Vec<Int> {
    let slot = slot_words(h, h);
    let sums = unpack(pack(h.iter(), slot) * pack(h.iter().rev(), slot), (2 * h.len()).saturating_sub(1), slot);
    let from_the_middle = sums.into_iter().skip(h.len().saturating_sub(1));
    from_the_middle.enumerate().map(|(k, sum)| if k == 0 { sum } else { sum << 1 }).collect()
}

/// Enough 32-bit words for any coefficient of the product, and its sign.
fn slot_words(a: &[Int], b: &[Int]) -> usize {
    let widest = |series: &[Int]| series.iter().map(Int::bits).max().unwrap_or(0);
    let carries = u64::from(a.len().min(b.len()).max(1).ilog2()) + 1;
    usize::try_from((widest(a) + widest(b) + carries + 1).div_ceil(32)).unwrap_or(usize::MAX)
}

/// `Σ c[k] 2^(32 slot k)`
fn pack<'a>(coefficients: impl ExactSizeIterator<Item = &'a Int>, slot: usize) -> Int {
    let mut parts = [(); 2].map(|()| vec![0; coefficients.len() * slot]);
    for (k, coefficient) in coefficients.enumerate() {
        let words = &mut parts[usize::from(coefficient.is_negative())][k * slot..];
        words.iter_mut().zip(coefficient.iter_u32_digits()).for_each(|(word, digit)| *word = digit);
    }
    Int::from_slice(Sign::Plus, &parts[0]) - Int::from_slice(Sign::Plus, &parts[1])
}

/// The inverse of `pack`. Adding half a slot's range to every coefficient makes each one a plain digit.
fn unpack(packed: Int, length: usize, slot: usize) -> Vec<Int> {
    let mut half = vec![0; slot];
    half[slot - 1] = 1 << 31;
    let (_, mut words) = (packed + Int::from_slice(Sign::Plus, &half.repeat(length))).to_u32_digits();
    words.resize(length * slot, 0);
    let half = Int::from_slice(Sign::Plus, &half);
    words.chunks(slot).map(|digit| Int::from_slice(Sign::Plus, digit) - &half).collect()
}
