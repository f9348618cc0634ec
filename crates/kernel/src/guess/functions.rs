//! Models of functions that are not polynomial. Each rule takes a guess and measures its residual.
//!
//! Throughout, `(p, d)` is the model of `f`, `h` is the guess, `‖·‖` is the largest absolute value on [-1, 1], and
//! `∫` runs from 0 to `t`. A guess is an exact polynomial.

use crate::arithmetic::{Bound, Dyadic, Interval, Model, OUT_OF_RANGE, elementary};
use crate::fault::{Checked, Fault, Reason, require};
use crate::meter::{Paid, Precision};

/// The precisions of two factors that only scale an error.
const ROOT_FACTOR_BITS: u32 = 32;
const GROWTH_BITS: u32 = 8;

/// `f / g`, where `g` takes its values in `range`.
///
/// Tested: `|g| >= m > 0`. Then `|f/g - h| = |f - g h| / |g| <= ‖f - g h‖ / m`.
pub fn quotient(f: &Model, g: &Model, range: &Interval, h: Model, bits: &Precision) -> Checked<Model> {
    let residual = f.sub(&g.mul(&h, bits)?, bits)?.norm();
    match residual.over(range.abs().lower()) {
        Some(error) => Ok(h.widened(&error)),
        None => Err(Fault::found(Reason::ZeroDenominator, range)),
    }
}

/// The real `n`-th root `r` of `f`, which takes its values in `range`.
///
/// Tested: `‖f - h^n‖ < m <= |f|`, so `h` has no zero; and `h(0)` has the sign of `f`, so it has that of `r`
/// throughout. Then `|f - h^n| = |r - h| (|r|^(n-1) + ... + |h|^(n-1)) >= |r - h| m^((n-1)/n)`.
pub fn root(f: &Model, range: &Interval, n: u32, h: Model, bits: &Precision) -> Checked<Model> {
    let m = Interval::point(range.abs().lower().clone());
    let power = (1..n).try_fold(h.clone(), |power, _| power.mul(&h, bits))?;
    let residual = f.sub(&power, bits)?.norm();
    require(residual.value() < m.lower(), Reason::PoorGuess)?;
    let sign = h.polynomial_at(0, bits.meter())?.sign();
    require(sign == range.lower().sign(), Reason::PoorGuess)?;
    let rough = &Precision::fixed(ROOT_FACTOR_BITS, bits.meter());
    let factor = m.root(n, rough)?.pow(u64::from(n) - 1, rough)?;
    Ok(h.widened(&residual.over(factor.lower()).ok_or(OUT_OF_RANGE)?))
}

/// `exp f`, given an interval `centre` that contains `exp p(0)`.
///
/// Let `R = h - exp p(0) - ∫ p' h`. The error `E = h - exp p` obeys `E = R + ∫ p' E`, whose solution is
/// `E(t) = R(t) + ∫ p'(u) exp(p(t) - p(u)) R(u) du`. So `‖E‖ <= ‖R‖ (1 + ‖p'‖ exp(max p - min p))`.
///
/// Tested: `d <= 1`. Then `|exp f - exp p| <= ‖exp p‖ (exp d - 1) <= 2 d ‖exp p‖`.
pub fn exp(f: &Model, centre: &Interval, h: Model, bits: &Precision) -> Checked<Model> {
    require(*f.error() <= Bound::ONE, Reason::PoorGuess)?;
    let slope = f.slope(bits)?;
    let residual = residual(&h, centre, &slope.mul(&h, bits)?, bits)?;
    let swing = Interval::point(f.spread().shifted(1));
    let growth = elementary::exp(&swing, &Precision::fixed(GROWTH_BITS, bits.meter()))?;
    let factor = growth.magnitude() * &slope.norm() + &Bound::ONE;
    let of_p = h.widened(&(residual * &factor));
    let moved = of_p.norm() * f.error() * &Bound::units(2, 0);
    Ok(of_p.widened(&moved))
}

/// `cos f` and `sin f`, given intervals that contain them at `p(0)`.
///
/// This is `exp` with `i p` for `p`, and `c + i s` for the guess. The factor `exp(i p(t) - i p(u))` has modulus 1, so
/// `‖E‖ <= ‖R‖ (1 + ‖p'‖)`. Neither function has a slope above 1, which adds `d`.
pub fn circle(f: &Model, centre: &[Interval; 2], [c, s]: [Model; 2], bits: &Precision) -> Paid<[Model; 2]> {
    let slope = f.slope(bits)?;
    let rate_of_c = slope.mul(&s, bits)?.neg(bits.meter())?;
    let real = residual(&c, &centre[0], &rate_of_c, bits)?;
    let imaginary = residual(&s, &centre[1], &slope.mul(&c, bits)?, bits)?;
    let error = (real + &imaginary) * &(slope.norm() + &Bound::ONE) + f.error();
    Ok([c.widened(&error), s.widened(&error)])
}

/// `‖h - start - ∫ rate‖`
fn residual(h: &Model, start: &Interval, rate: &Model, bits: &Precision) -> Paid<Bound> {
    let change = h.sub(&Model::constant(start, bits)?, bits)?;
    Ok(change.sub(&rate.antiderivative(bits)?, bits)?.norm())
}

/// `g(f)` for a differentiable `g`, given an interval `centre` that contains `g(p(0))`, and a model `rate` of
/// `g'(φ)` for every `φ` within `d` of `p`.
///
/// Then `g(p) = g(p(0)) + ∫ g'(p) p'`, and `|g(f) - g(p)| <= d ‖rate‖` by the mean value theorem.
pub fn primitive(f: &Model, centre: &Interval, rate: &Model, bits: &Precision) -> Paid<Model> {
    let change = rate.mul(&f.slope(bits)?, bits)?.antiderivative(bits)?;
    let of_p = change.add(&Model::constant(centre, bits)?, bits)?;
    Ok(of_p.widened(&(rate.norm() * f.error())))
}

/// The mean `M(w)(s) = ∫ u^(k-1) w(u s) du` over `u` in [0, 1], on a piece that contains `s = 0`. `position` models
/// `s / (ds/dt)`, so that `s dh/ds = position h'`.
///
/// `M(k h + s dh/ds) = h`, because the integrand is the derivative of `u^k h(u s)`. And `‖M(v)‖ <= ‖v‖ / k` for every
/// `v`. So `‖M(w) - h‖ <= ‖w - k h - s dh/ds‖ / k`.
pub fn mean(w: &Model, k: u32, position: &Model, h: Model, bits: &Precision) -> Paid<Model> {
    let k = Dyadic::from(i64::from(k));
    let scaled = h.mul(&Model::constant(&Interval::point(k.clone()), bits)?, bits)?;
    let stretched = position.mul(&h.slope(bits)?, bits)?;
    let residual = w.sub(&scaled, bits)?.sub(&stretched, bits)?.norm();
    Ok(h.widened(&residual.over(&k).ok_or(Reason::Malformed)?))
}
