//! Sums of squares for a polynomial that is positive on [-1, 1].
//!
//! The `H` with `|H(exp(iθ))|^2 = q(cos θ)` is the product over the complex roots of `q` on one side of the unit
//! circle. Wilson's method finds that whole product at once, by Newton's method on its coefficients. It converges from
//! a constant, and roots that crowd the circle or each other only cost it more steps.

use super::convert::{float_series, level, to_float};
use super::extrema::{Lowest, lowest};
use super::precise::{MAX_FIXED_PLACES, Precise, quickest, to_polynomial};
use super::real::{Real, weight};
use crate::numeric::unmetered::{DyadicExt, ModelExt};
use numcert_cert_format::evidence::{Floor, Polynomial, Side};
use numcert_kernel::arithmetic::{Dyadic, Model, Round};
use rug::Float;

/// Says whether the time has run out.
pub type Deadline<'a> = &'a dyn Fn() -> bool;

/// Evidence that a model is at least `wanted`, given its lowest point. `None` if the margin is too small.
pub fn floor(model: &Model, least: &Lowest, wanted: &Dyadic, bits: u32, is_late: Deadline) -> Option<Floor> {
    if model.values(bits).lower() >= wanted {
        return Some(Floor::default());
    }
    let base = wanted.plus(model.error().value(), bits + 8, Round::Up);
    let margin = Some(least.value.plus(&base.neg(), bits + 8, Round::Down)).filter(|margin| margin.sign().is_gt())?;
    if least.t.clone().abs() == 1 {
        let (side, rise) = if least.t < 0 {
            (Side::Left, model.derivative(bits))
        } else {
            (Side::Right, model.derivative(bits).negated())
        };
        let allowed = margin.shifted(-2).neg().plus(rise.error().value(), bits, Round::Up);
        let room = lowest(&rise, bits).value.plus(&allowed.neg(), bits, Round::Down);
        if room > margin.shifted(-3) {
            return Some(Floor { rising_from: Some(side), squares: squares(&rise, &allowed, &room, bits, is_late)? });
        }
    }
    Some(Floor { rising_from: None, squares: squares(model, &base, &margin, bits, is_late)? })
}

/// An `H` that shows `p >= base`, where the least value of `p` is about `base + margin`.
fn squares(p: &Model, base: &Dyadic, margin: &Dyadic, bits: u32, is_late: Deadline) -> Option<Polynomial> {
    if p.polynomial().values(bits).lower() >= base {
        return Some(Polynomial::default());
    }
    let lifted = p.mean().plus(&base.neg(), bits + 8, Round::Down);
    let scale = lifted.top().max(margin.top()) / 2 * 2;
    let depth = (scale as f64 - level(margin)).max(0.0) as u32;
    let precision = depth + depth / 2 + 48;
    let (mut q, margin) = (float_series(p, scale, precision), to_float(margin, scale, precision));
    // Half the margin pays for the tail that is dropped and for what the iteration leaves.
    q[0] = to_float(&lifted, scale, precision) - margin.clone() / 2;
    let mut spare = margin.clone() / 4;
    while let [_, .., last] = &q[..]
        && spare > *last.as_abs()
    {
        spare -= &*last.as_abs();
        q.pop();
    }
    let h = spectral_factor(&q, &(margin / 8), is_late)?;
    to_polynomial(h, scale / 2, depth + 12 + q.len().ilog2() * 3 / 2)
}

/// An `H` for which the Chebyshev coefficients of `q - |H|^2` weigh less than `tolerance`. The mean of `q` is near 1.
pub fn spectral_factor(q: &[Float], tolerance: &Float, is_late: Deadline) -> Option<Vec<Float>> {
    const HARDWARE_TOLERANCE: f64 = 1e-13;
    let mut rough: Vec<_> = q.iter().map(Float::to_f64).collect();
    let (floor, mut h) = (HARDWARE_TOLERANCE * weight(&rough, &0.0), vec![0.0; q.len()]);
    let is_enough = *tolerance > floor;
    if !is_enough {
        // Lifted clear of 0, so that rounding cannot take a root across the circle.
        rough[0] += floor;
    }
    h[0] = rough[0].sqrt();
    let has_converged = wilson(&rough, &mut h, &tolerance.to_f64().max(floor), 60, is_late);
    let mut h: Vec<_> = h.into_iter().map(|c| tolerance.like(if has_converged { c } else { 0.0 })).collect();
    if has_converged && is_enough {
        return Some(h);
    } else if !has_converged {
        h[0] = q[0].clone().sqrt();
    }
    // A step may be too large for a fixed point.
    let is_fixed = tolerance.prec() <= MAX_FIXED_PLACES;
    quickest!(tolerance.prec(), refined(q, &h, tolerance, is_late))
        .or_else(|| is_fixed.then(|| refined::<Float>(q, &h, tolerance, is_late))?)
}

fn refined<T: Precise>(q: &[Float], h: &[Float], tolerance: &Float, is_late: Deadline) -> Option<Vec<Float>> {
    let precision = tolerance.prec().next_multiple_of(64);
    let [q, mut h] = [q, h].map(|series| series.iter().map(|c| T::nearest(c, precision)).collect::<Vec<_>>());
    let steps = 30 + (-tolerance.level()).max(0.0) as usize;
    wilson(&q, &mut h, &T::nearest(tolerance, precision), steps, is_late).then(|| h.iter().map(T::to_float).collect())
}

/// Newton's method on the autocorrelation of `h`. Returns whether it met the tolerance.
fn wilson<T: Real>(q: &[T], h: &mut [T], tolerance: &T, steps: usize, is_late: Deadline) -> bool {
    let (zero, mut product) = (tolerance.like(0.0), tolerance.like(0.0));
    for _ in 0..steps {
        let mut residual = q.to_vec();
        residual[1..].iter_mut().for_each(|rest| *rest *= 0.5);
        // In this order no product waits for the one before it.
        for (i, a) in h.iter().enumerate() {
            for (rest, b) in residual.iter_mut().zip(&h[i..]) {
                product.set_product(a, b);
                *rest -= &product;
            }
        }
        let mut left = weight(&residual[1..], &zero);
        left += &weight(&residual, &zero);
        if left < *tolerance {
            return true;
        }
        let Some(change) = solve_symmetric(h.to_vec(), residual).filter(|_| !is_late()) else { return false };
        h.iter_mut().zip(change).for_each(|(c, change)| *c += &change);
    }
    false
}

/// `v[i] -= ratio v[last - i]` for every `i` at once.
fn reflect<T: Real>(v: &mut [T], ratio: &T) {
    let (mut from_high, mut from_low) = (ratio.clone(), ratio.clone());
    let (lows, rest) = v.split_at_mut(v.len() / 2);
    let (middle, highs) = rest.split_at_mut(rest.len() - lows.len());
    for (low, high) in lows.iter_mut().zip(highs.iter_mut().rev()) {
        from_high.set_product(ratio, high);
        from_low.set_product(ratio, low);
        *low -= &from_high;
        *high -= &from_low;
    }
    for value in middle {
        from_low.set_product(ratio, value);
        *value -= &from_low;
    }
}

/// Solves `Σ a[i] x[i + k] + a[i + k] x[i] = b[k]` for `x`, lowering the degree of `a` by the Schur-Cohn step. `None`
/// if `a` has a root in the unit disc, which means that the polynomial being factored is not positive.
fn solve_symmetric<T: Real>(mut a: Vec<T>, mut b: Vec<T>) -> Option<Vec<T>> {
    let (mut ratios, mut product) = (Vec::with_capacity(a.len()), a[0].clone());
    for n in (1..a.len()).rev() {
        let mut ratio = a[n].clone();
        ratio /= &a[0];
        if !(ratio < ratio.like(1.0) && ratio > ratio.like(-1.0)) {
            return None;
        }
        reflect(&mut a[..=n], &ratio);
        ratios.push(ratio);
        b[n] /= &a[0];
        let (lower, from_n) = b.split_at_mut(n);
        for (b, a) in lower[1..].iter_mut().zip(a[1..n].iter().rev()) {
            product.set_product(a, &from_n[0]);
            *b -= &product;
        }
    }
    b[0] /= &a[0];
    b[0] *= 0.5;
    ratios.iter().rev().enumerate().for_each(|(below, ratio)| reflect(&mut b[..below + 2], ratio));
    Some(b)
}
