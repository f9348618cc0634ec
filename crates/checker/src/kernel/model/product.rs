//! Products of Chebyshev series with integer coefficients, from `2 T(i) T(j) = T(i + j) + T(|i - j|)`.
//!
//! `packed` is exact, and puts each series into one integer (Kronecker substitution). `truncated` works term by term
//! on machine words, and leaves out what would be rounded away, which for series that decay is most of the work.

use crate::{arithmetic::Sign, prelude::*};
use num_traits::{Signed, Zero};

/// Past this many terms in the shorter factor, or bits in a coefficient, packing is faster.
pub const LONG: usize = 1024;
pub const WIDE: u64 = 1 << 14;

fn widest<'a>(series: impl IntoIterator<Item = &'a Int>) -> u64 {
    series.into_iter().map(Int::bits).max().unwrap_or(0)
}

/// Twice the product in units of `2^unit`, with that `unit`, and a `k` for which the absolute values of the errors in
/// its coefficients add up to less than `2^k`, if it is not exact. They stay `bits + 8` places below the largest term.
pub fn chebyshev(a: &[Int], b: &[Int], bits: u32) -> (Vec<Int>, u64, Option<u64>) {
    if a.len().min(b.len()) > LONG || widest(a).min(widest(b)) > WIDE {
        return (packed(a, b), 0, None);
    }
    let pairs = u64::from((a.len() * b.len()).max(1).ilog2()) + 1;
    let floor = (widest(a) + widest(b)).saturating_sub(u64::from(bits) + pairs + 9);
    let (product, unit) = truncated(a, b, floor);
    (product, unit, (floor > 0 && !a.is_empty() && !b.is_empty()).then_some(floor + pairs + 1))
}

pub fn packed(a: &[Int], b: &[Int]) -> Vec<Int> {
    let mut product = convolution(a, b.iter());
    // With `b` reversed, `a[i] b[j]` lands at `i - j + b.len() - 1`.
    for (place, value) in convolution(a, b.iter().rev()).into_iter().enumerate().filter(|(_, c)| !c.is_zero()) {
        product[(place + 1).abs_diff(b.len())] += value;
    }
    product
}

/// Each `a[i] b[j]` is off by less than `2^floor`: it is left out if it is that small, and otherwise lacks only its
/// products of words below column `cut`, which add up to less than `(cut + 1) 2^(64 (cut + 1))`.
#[allow(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "a cast takes the low word")]
pub fn truncated(a: &[Int], b: &[Int], floor: u64) -> (Vec<Int>, u64) {
    let cut = (floor.saturating_sub(u64::from((floor / 64 + 1).ilog2()) + 1) / 64).saturating_sub(1) as usize;
    let words = |series: &[Int]| series.iter().map(|c| c.iter_u64_digits().collect()).collect::<Vec<Vec<u64>>>();
    let (left, right, is_square) = (words(a), words(b), a == b);
    let width = ((widest(a).div_ceil(64) + widest(b).div_ceil(64)) as usize).saturating_sub(cut) + 2;
    // One signed sum for each word of each coefficient, so that carries wait until the end.
    let (mut sums, mut term) = (vec![0_i128; (a.len() + b.len()).saturating_sub(1) * width], vec![0_u64; width]);
    for (i, (x, x_words)) in a.iter().zip(&left).enumerate().filter(|(_, (x, _))| !x.is_zero()) {
        let needed = floor.saturating_sub(x.bits());
        let others = b.iter().zip(&right).enumerate().take(if is_square { i + 1 } else { b.len() });
        for (j, (y, y_words)) in others.filter(|(_, (y, _))| y.bits() > needed) {
            let term = &mut term[..(x_words.len() + y_words.len()).saturating_sub(cut)];
            term.fill(0);
            for (p, &factor) in x_words.iter().enumerate().skip((cut + 1).saturating_sub(y_words.len())) {
                let mut carry = 0_u128;
                for (word, &other) in term[p.saturating_sub(cut)..].iter_mut().zip(&y_words[cut.saturating_sub(p)..]) {
                    carry += u128::from(factor) * u128::from(other) + u128::from(*word);
                    (*word, carry) = (carry as u64, carry >> 64);
                }
                term[p + y_words.len() - cut] = carry as u64;
            }
            let weight = (if x.sign() == y.sign() { 1 } else { -1 }) * if is_square && i != j { 2 } else { 1 };
            for place in [i + j, i.abs_diff(j)] {
                let columns = sums[place * width..].iter_mut().zip(&*term);
                columns.for_each(|(sum, &word)| *sum += i128::from(word).wrapping_mul(weight));
            }
        }
    }
    let mut digits = Vec::new();
    let coefficient = |sums: &[i128]| {
        // The carry that is left over is -1 for a negative sum.
        let sign = sums.iter().fold(0, |carry, sum| (carry + sum) >> 64) | 1;
        digits.clear();
        sums.iter().fold(0, |carry, sum| {
            let word = carry + if sign < 0 { -sum } else { *sum };
            digits.extend([word as u32, (word >> 32) as u32]);
            word >> 64
        });
        Int::from_slice(if sign < 0 { Sign::Minus } else { Sign::Plus }, &digits)
    };
    (sums.chunks(width).map(coefficient).collect(), 64 * cut as u64)
}

/// The Chebyshev series in `t = cos θ` of `|H(exp(iθ))|^2 = Σ h[i] h[j] cos((i - j) θ)`.
pub fn squared_modulus(h: &[Int]) -> Vec<Int> {
    let from_the_middle = convolution(h, h.iter().rev()).into_iter().skip(h.len().saturating_sub(1));
    from_the_middle.enumerate().map(|(k, sum)| if k == 0 { sum } else { sum << 1 }).collect()
}

/// The sums of `a[i] b[j]` for each `i + j`, from one product of integers. Each has a slot of 32-bit words that is wide
/// enough for it and its sign, so adding half a slot's range to every one makes it a plain digit.
fn convolution<'a>(a: &[Int], b: impl ExactSizeIterator<Item = &'a Int> + Clone) -> Vec<Int> {
    let bits = widest(a) + widest(b.clone()) + u64::from(a.len().min(b.len()).max(1).ilog2()) + 2;
    let slot = usize::try_from(bits.div_ceil(32)).unwrap_or(usize::MAX);
    let length = (a.len() + b.len()).saturating_sub(1);
    let half = [vec![0; slot - 1], vec![1 << 31]].concat();
    let raised = pack(a.iter(), slot) * pack(b, slot) + Int::from_slice(Sign::Plus, &half.repeat(length));
    let (digits, half) = (raised.to_u32_digits().1, Int::from_slice(Sign::Plus, &half));
    digits.chunks(slot).map(|digit| Int::from_slice(Sign::Plus, digit) - &half).collect()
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
