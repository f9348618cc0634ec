//! Functions of a model with no guess, by power series about its constant coefficient `c`. Below, `h` is the model less
//! `c`. Only families use them.
//!
//! Each gives `None` if the model varies too much for its series.

use super::functions::primitive;
use crate::arithmetic::{Bound, Interval, Model, elementary};
use crate::meter::{List, Paid, Precision};

/// The bits that each step of Horner's scheme keeps beyond those that reach the sum.
const GUARD_BITS: i64 = 6;

/// The sum of `c(k) y^k`, for `c(0) = first` and `c(k) = c(k-1) a/b`, where `(a, b) = ratio(k)` and `|a| <= b`.
///
/// Tested: `|y| <= 1/2`. So each term is at most half the one before, and the rest is at most twice its first term.
fn series(first: Interval, y: &Model, bits: &Precision, ratio: impl Fn(i64) -> (i64, i64)) -> Paid<Option<Model>> {
    let (norm, count) = (y.norm(), i64::from(bits.count()));
    if norm > Bound::units(1, -1) {
        return Ok(None);
    }
    // Each coefficient, with the bits that it needs. `size` bounds the next term over the first.
    let mut terms = List::new(bits.meter());
    let (mut coefficient, mut size, mut k) = (first.clone(), Bound::ONE, 0);
    while size.value().top() > -count {
        let needed = u32::try_from(count + size.value().top() + GUARD_BITS).unwrap_or(u32::MAX);
        terms.push((coefficient.clone(), Precision::fixed(needed.min(bits.count()), bits.meter())))?;
        k += 1;
        let (a, b) = ratio(k);
        let step = Interval::integer(a).div(&Interval::integer(b), bits)?;
        coefficient = coefficient.mul(&step, bits)?;
        size = size * &norm * &step.magnitude();
    }
    let mut sum = Model::constant(&Interval::integer(0), bits)?;
    for (coefficient, bits) in terms.iter().rev() {
        sum = sum.mul(y, bits)?.add(&Model::constant(coefficient, bits)?, bits)?;
    }
    Ok(Some(sum.widened(&(size * &first.magnitude() * &Bound::units(2, 0)))))
}

/// `c` and `h`.
fn parts(f: &Model, bits: &Precision) -> Paid<(Interval, Model)> {
    let c = Interval::point(f.mean());
    let h = f.add(&Model::constant(&c.neg(), &bits.finer(8))?, &bits.finer(8))?;
    Ok((c, h))
}

/// `c` and `h/c`, unless `c` is 0.
fn relative_parts(f: &Model, bits: &Precision) -> Paid<Option<(Interval, Model)>> {
    let (c, h) = parts(f, bits)?;
    if c.is_zero() {
        return Ok(None);
    }
    let inverse = Model::constant(&Interval::integer(1).div(&c, bits)?, bits)?;
    Ok(Some((c, h.mul(&inverse, bits)?)))
}

pub fn exp(f: &Model, bits: &Precision) -> Paid<Option<Model>> {
    let (c, h) = parts(f, bits)?;
    series(elementary::exp(&c, bits)?, &h, bits, |k| (1, k))
}

/// `sin(c + h) = sin c cos h + cos c sin h`, and `cos(c + h) = cos c cos h - sin c sin h`.
pub fn circle(is_sine: bool, f: &Model, bits: &Precision) -> Paid<Option<Model>> {
    let (c, h) = parts(f, bits)?;
    let [cos, sin] = elementary::circle(&c, bits)?;
    let [value, slope] = if is_sine { [sin, cos] } else { [cos, sin.neg()] };
    let square = h.mul(&h, bits)?;
    let even = series(value, &square, bits, |k| (-1, (2 * k - 1) * 2 * k))?;
    let odd = series(slope, &square, bits, |k| (-1, 2 * k * (2 * k + 1)))?;
    even.zip(odd).map(|(even, odd)| odd.mul(&h, bits)?.add(&even, bits)).transpose()
}

/// The geometric series in `h/c`.
pub fn inverse(f: &Model, bits: &Precision) -> Paid<Option<Model>> {
    let Some((c, y)) = relative_parts(f, bits)? else { return Ok(None) };
    series(Interval::integer(1).div(&c, bits)?, &y, bits, |_| (-1, 1))
}

/// The binomial series in `h/c`.
pub fn root(n: u32, f: &Model, bits: &Precision) -> Paid<Option<Model>> {
    let Some((c, y)) = relative_parts(f, bits)? else { return Ok(None) };
    let index = i64::from(n);
    series(c.root(n, bits)?, &y, bits, |k| (1 - index * (k - 1), index * k))
}

/// `log c + y (1 - y/2 + y^2/3 - ...)`, for `y = h/c`.
pub fn log(f: &Model, bits: &Precision) -> Paid<Option<Model>> {
    let Some((c, y)) = relative_parts(f, bits)? else { return Ok(None) };
    let Some(sum) = series(Interval::integer(1), &y, bits, |k| (-k, k + 1))? else { return Ok(None) };
    Ok(Some(sum.mul(&y, bits)?.add(&Model::constant(&elementary::log(&c, bits)?, bits)?, bits)?))
}

/// From its derivative `1/(1 + f^2)`.
pub fn atan(f: &Model, bits: &Precision) -> Paid<Option<Model>> {
    let below = f.mul(f, bits)?.add(&Model::constant(&Interval::integer(1), bits)?, bits)?;
    let Some(rate) = inverse(&below, bits)? else { return Ok(None) };
    primitive(f, &elementary::atan(&f.polynomial().at(0, bits)?, bits)?, &rate, bits).map(Some)
}

/// `-2/sqrt(pi)`
pub fn erfc_factor(bits: &Precision) -> Paid<Interval> {
    Interval::integer(-2).div(&elementary::pi(bits)?.root(2, bits)?, bits)
}

/// From its derivative `-2 exp(-f^2)/sqrt(pi)`.
pub fn erfc(f: &Model, bits: &Precision) -> Paid<Option<Model>> {
    let Some(gauss) = exp(&f.mul(f, bits)?.neg(bits.meter())?, bits)? else { return Ok(None) };
    erfc_given(f, &gauss, bits).map(Some)
}

/// The same, given a model of `exp(-f^2)`.
pub fn erfc_given(f: &Model, gauss: &Model, bits: &Precision) -> Paid<Model> {
    let rate = gauss.mul(&Model::constant(&erfc_factor(bits)?, bits)?, bits)?;
    primitive(f, &elementary::erfc(&f.polynomial().at(0, bits)?, bits)?, &rate, bits)
}
