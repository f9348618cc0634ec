//! Models of functions that are not polynomial. Each rule takes a guess and measures its residual.
//!
//! Throughout, `(p, d)` is the model of `f`, `h` is the guess, `‖·‖` is the largest absolute value on [-1, 1], and
//! `∫` runs from 0 to `t`. A guess is an exact polynomial.

use super::Model;
use crate::{arithmetic::elementary, prelude::*};

/// `f / g`, where `g` takes its values in `range`.
///
/// Tested: `|g| >= m > 0`. Then `|f/g - h| = |f - g h| / |g| <= ‖f - g h‖ / m`.
pub fn quotient(f: &Model, g: &Model, range: &Interval, h: Model, bits: u32) -> Checked<Model> {
    let residual = f.sub(&g.mul(&h, bits), bits).norm();
    Ok(h.widened(&residual.over(range.abs().lower()).ok_or_else(|| Fault::found(Reason::ZeroDenominator, range))?))
}

/// The real `n`-th root `r` of `f`, which takes its values in `range`.
///
/// Tested: `‖f - h^n‖ < m <= |f|`, so `h` has no zero; and `h(0)` has the sign of `f`, so it has that of `r`
/// throughout. Then `|f - h^n| = |r - h| (|r|^(n-1) + ... + |h|^(n-1)) >= |r - h| m^((n-1)/n)`.
pub fn root(f: &Model, range: &Interval, n: u32, h: Model, bits: u32) -> Checked<Model> {
    let m = Interval::point(range.abs().lower().clone());
    let residual = f.sub(&(1..n).fold(h.clone(), |power, _| power.mul(&h, bits)), bits).norm();
    require(residual.value() < m.lower(), Reason::PoorGuess)?;
    require(h.polynomial_at(0).sign() == range.lower().sign(), Reason::PoorGuess)?;
    let factor = m.root(n, 32).and_then(|r| r.pow(u64::from(n) - 1, 32)).ok_or(OUT_OF_RANGE)?;
    Ok(h.widened(&residual.over(factor.lower()).ok_or(OUT_OF_RANGE)?))
}

/// `exp f`, given an interval `centre` that contains `exp p(0)`.
///
/// Let `R = h - exp p(0) - ∫ p' h`. The error `E = h - exp p` obeys `E = R + ∫ p' E`, whose solution is
/// `E(t) = R(t) + ∫ p'(u) exp(p(t) - p(u)) R(u) du`. So `‖E‖ <= ‖R‖ (1 + ‖p'‖ exp(max p - min p))`.
///
/// Tested: `d <= 1`. Then `|exp f - exp p| <= ‖exp p‖ (exp d - 1) <= 2 d ‖exp p‖`.
pub fn exp(f: &Model, centre: &Interval, h: Model, bits: u32) -> Checked<Model> {
    let one = Bound::units(1, 0);
    require(*f.error() <= one, Reason::PoorGuess)?;
    let slope = f.slope(bits);
    let residual = residual(&h, centre, &slope.mul(&h, bits), bits);
    let growth = elementary::exp(&Interval::point(f.weight(1).shifted(1)), 8).ok_or(OUT_OF_RANGE)?.magnitude();
    let of_p = h.widened(&(residual * &(growth * &slope.norm() + &one)));
    let moved = of_p.norm() * f.error() * &Bound::units(2, 0);
    Ok(of_p.widened(&moved))
}

/// `cos f` and `sin f`, given intervals that contain them at `p(0)`.
///
/// This is `exp` with `i p` for `p`, and `c + i s` for the guess. The factor `exp(i p(t) - i p(u))` has modulus 1, so
/// `‖E‖ <= ‖R‖ (1 + ‖p'‖)`. Neither function has a slope above 1, which adds `d`.
pub fn circle(f: &Model, centre: &[Interval; 2], [c, s]: [Model; 2], bits: u32) -> [Model; 2] {
    let slope = f.slope(bits);
    let real = residual(&c, &centre[0], &slope.mul(&s, bits).neg(), bits);
    let imaginary = residual(&s, &centre[1], &slope.mul(&c, bits), bits);
    let error = (real + &imaginary) * &(slope.norm() + &Bound::units(1, 0)) + f.error();
    [c.widened(&error), s.widened(&error)]
}

/// `‖h - start - ∫ rate‖`
fn residual(h: &Model, start: &Interval, rate: &Model, bits: u32) -> Bound {
    h.sub(&Model::constant(start, bits), bits).sub(&rate.antiderivative(bits), bits).norm()
}

/// `g(f)` for a differentiable `g`, given an interval `centre` that contains `g(p(0))`, and a model `rate` of
/// `g'(φ)` for every `φ` within `d` of `p`.
///
/// Then `g(p) = g(p(0)) + ∫ g'(p) p'`, and `|g(f) - g(p)| <= d ‖rate‖` by the mean value theorem.
pub fn primitive(f: &Model, centre: &Interval, rate: &Model, bits: u32) -> Model {
    let of_p = rate.mul(&f.slope(bits), bits).antiderivative(bits).add(&Model::constant(centre, bits), bits);
    of_p.widened(&(rate.norm() * f.error()))
}

/// The mean `M(w)(s) = ∫ u^(k-1) w(u s) du` over `u` in [0, 1], on a piece that contains `s = 0`. `position` models
/// `s / (ds/dt)`, so that `s dh/ds = position h'`.
///
/// `M(k h + s dh/ds) = h`, because the integrand is the derivative of `u^k h(u s)`. And `‖M(v)‖ <= ‖v‖ / k` for every
/// `v`. So `‖M(w) - h‖ <= ‖w - k h - s dh/ds‖ / k`.
pub fn mean(w: &Model, k: u32, position: &Model, h: Model, bits: u32) -> Checked<Model> {
    let scaled = h.mul(&Model::constant(&Interval::integer(k.into()), bits), bits);
    let residual = w.sub(&scaled, bits).sub(&position.mul(&h.slope(bits), bits), bits).norm();
    Ok(h.widened(&residual.over(&Dyadic::from(i64::from(k))).ok_or(Reason::Malformed)?))
}
