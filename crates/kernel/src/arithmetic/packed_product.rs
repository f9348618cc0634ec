//! Exact products of series, each from one product of integers (Kronecker substitution).

use super::integer::Int;
use super::natural::{BigInt, Sign};
use alloc::{vec, vec::Vec};

/// The bits of the largest coefficient.
fn widest(series: &[Int]) -> u64 {
    series.iter().map(Int::bits).max().unwrap_or(0)
}

/// Twice the product of two Chebyshev series, from `2 T(i) T(j) = T(i + j) + T(|i - j|)`.
pub fn chebyshev(a: &[Int], b: &[Int]) -> Vec<Int> {
    let mut product = convolution(a, b);
    // With `b` reversed, `a[i] b[j]` lands at `i - j + b.len() - 1`.
    for (place, sum) in convolution(a, &reversed(b)).iter().enumerate() {
        if !sum.is_zero() {
            let distance = (place + 1).abs_diff(b.len());
            product[distance] = product[distance].add(sum);
        }
    }
    product
}

/// The Chebyshev series in `t = cos θ` of `|H(exp(iθ))|^2 = Σ h[i] h[j] cos((i - j) θ)`.
pub fn squared_modulus(h: &[Int]) -> Vec<Int> {
    let mut series = convolution(h, &reversed(h)).split_off(h.len().saturating_sub(1));
    for sum in series.iter_mut().skip(1) {
        *sum = sum.add(sum);
    }
    series
}

fn reversed(series: &[Int]) -> Vec<Int> {
    series.iter().rev().cloned().collect()
}

/// The sums of `a[i] b[j]` for each `i + j`.
///
/// Each has a slot of 32-bit digits that is wide enough for it and its sign. So after half of a slot's range is added
/// to every one, none is negative and none carries into the next.
fn convolution(a: &[Int], b: &[Int]) -> Vec<Int> {
    let most_terms = a.len().min(b.len()).max(1);
    let bits = widest(a) + widest(b) + u64::from(most_terms.ilog2()) + 2;
    let slot = usize::try_from(bits.div_ceil(32)).unwrap_or(usize::MAX);
    let mut half = vec![0; slot];
    half[slot - 1] = 1 << 31;
    let halves = half.repeat((a.len() + b.len()).saturating_sub(1));
    let raised = pack(a, slot) * pack(b, slot) + from_digits(&halves);
    let half = from_digits(&half);
    let unpack = |digits| Int::from_big(from_digits(digits) - &half);
    raised.to_u32_digits().1.chunks(slot).map(unpack).collect()
}

/// `Σ c[k] 2^(32 slot k)`
fn pack(series: &[Int], slot: usize) -> BigInt {
    let mut positive = vec![0; series.len() * slot];
    let mut negative = positive.clone();
    for (k, c) in series.iter().enumerate() {
        let part = if c.sign().is_lt() { &mut negative } else { &mut positive };
        for (j, digit) in c.magnitude().to_big().iter_u32_digits().enumerate() {
            part[k * slot + j] = digit;
        }
    }
    from_digits(&positive) - from_digits(&negative)
}

fn from_digits(digits: &[u32]) -> BigInt {
    BigInt::from_slice(Sign::Plus, digits)
}
