//! Real roots, isolated exactly by Descartes' rule of signs. Coefficients run from the constant one upward.

use super::algebra::{Poly, power_of_two};
use super::bounds::Range;
use super::square_free::{cleared, derivative, square_free_factors};
use crate::clock::Clock;
use rug::{Integer, Rational};
use std::cmp::Ordering;

/// A root itself, twice, or two points that are no roots and have just one between them.
pub type Bracket = [Rational; 2];

pub fn sign_at(p: &[Integer], x: &Rational) -> Ordering {
    cleared_value(p, x).cmp0()
}

/// `p(x)` times the denominator of `x` to the degree.
fn cleared_value(p: &[Integer], x: &Rational) -> Integer {
    let (mut sum, mut scale) = (Integer::new(), Integer::from(1));
    for c in p.iter().rev() {
        sum = sum * x.numer() + c * &scale;
        scale *= x.denom();
    }
    sum
}

/// A positive multiple of `p(start + length * x)`.
pub fn rescaled(p: &[Integer], start: &Rational, length: &Rational) -> Vec<Integer> {
    let common = start.denom().clone().lcm(length.denom());
    let [start, length] = [start, length].map(|value| (value.clone() * &common).into_numer_denom().0);
    let (mut sum, mut scale) = (Vec::<Integer>::new(), Integer::from(1));
    for c in p.iter().rev() {
        let mut carried = Integer::from(c * &scale);
        for each in &mut sum {
            let next = Integer::from(&*each * &length);
            *each *= &start;
            *each += std::mem::replace(&mut carried, next);
        }
        sum.push(carried);
        scale *= &common;
    }
    sum
}

/// `p(x + 1)`
fn shifted(mut p: Vec<Integer>) -> Vec<Integer> {
    for done in 0..p.len() {
        for k in (done + 1..p.len()).rev() {
            let (lower, upper) = p.split_at_mut(k);
            lower[k - 1] += &upper[0];
        }
    }
    p
}

/// `(1 + z)^n p(z / (1 + z))`, whose positive roots stand for those of `p` between 0 and 1.
pub fn unrolled(p: &[Integer]) -> Vec<Integer> {
    shifted(p.iter().rev().cloned().collect()).into_iter().rev().collect()
}

/// The polynomial with the same roots as the product of these, each of them once.
pub fn radical<'a>(polys: impl IntoIterator<Item = &'a Poly>) -> Vec<Integer> {
    let once = |p: &Poly| {
        let factors = square_free_factors(&p.dense()).into_iter().map(|factor| Poly::from_dense(0, factor.0));
        factors.fold(Poly::constant(1), |product, factor| product.times(&factor))
    };
    let product = polys.into_iter().map(once).reduce(|a, b| once(&a.times(&b)));
    cleared(&product.unwrap_or(Poly::constant(1)).dense())
}

/// The ends of the range. An infinite one is replaced by a point beyond the other end and every root.
pub fn finite_ends(p: &[Integer], range: &Range) -> [Rational; 2] {
    let top = p.last().map_or(0, Integer::significant_bits) as i32;
    let levels = p.iter().rev().zip(0..).skip(1).map(|(c, k)| (c.significant_bits() as i32 - top + k) / k);
    let reach = power_of_two(levels.max().unwrap_or(0).max(0) + 2);
    let far = range.ends().fold(reach, |reach, end| reach + end.at.clone().abs().ceil());
    [(&range.lower, -far.clone()), (&range.upper, far)].map(|(end, far)| end.as_ref().map_or(far, |end| end.at.clone()))
}

/// The roots of a square-free `p` between the ends or on them, in order. It may stop once it has `wanted` of them.
pub fn isolate(p: &[Integer], [low, high]: &[Rational; 2], wanted: usize, clock: &Clock) -> Option<Vec<Bracket>> {
    let is_root = |x: &&Rational| sign_at(p, x).is_eq();
    let mut roots: Vec<_> = [low, high].into_iter().filter(is_root).map(|x| [x.clone(), x.clone()]).collect();
    let mut pending = vec![(rescaled(p, low, &(high.clone() - low)), [low.clone(), high.clone()])];
    while let Some((q, [low, high])) = pending.pop().filter(|(_, [low, high])| low < high && roots.len() < wanted) {
        if clock.has_run_out() {
            return None;
        }
        let test = unrolled(&q);
        let count =
            Some(sign_changes(&test)).filter(|&count| count == 0 || !(q[0].is_zero() || test[q.len() - 1].is_zero()));
        match (count, (count == Some(2)).then(|| dip(&q, clock)).flatten()) {
            (Some(0), _) | (_, Some(Dip::Clear)) => {}
            (Some(1), _) => roots.push([low, high]),
            (_, Some(Dip::Crosses(share))) => {
                let bottom = (high.clone() - &low) * share + &low;
                roots.extend([[low, bottom.clone()], [bottom, high]]);
            }
            _ => {
                let middle: Rational = (low.clone() + &high) / 2;
                let left: Vec<_> = q.into_iter().zip((0..test.len()).rev()).map(|(c, k)| c << k).collect();
                let right = shifted(left.clone());
                roots.extend(right[0].is_zero().then(|| [middle.clone(), middle.clone()]));
                pending.extend([(right, [middle.clone(), high]), (left, [low, middle])]);
            }
        }
    }
    roots.sort();
    roots.dedup();
    Some(roots)
}

fn sign_changes(p: &[Integer]) -> usize {
    let signs: Vec<_> = p.iter().map(Integer::cmp0).filter(|sign| sign.is_ne()).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

enum Dip {
    Clear,
    /// The sign at this point is not that at the ends.
    Crosses(Rational),
}

/// Settles a close pair of roots between 0 and 1, real or not, which bisection would approach one bit at a time.
/// Where `p` bends away from 0 throughout, Newton's method finds its turning point, and a tangent there bounds it.
fn dip(p: &[Integer], clock: &Clock) -> Option<Dip> {
    let (side, slope) = (p[0].cmp0(), derivative(p));
    let bend = derivative(&slope);
    unrolled(&bend).iter().all(|c| c.cmp0() == side).then_some(())?;
    let mut x = Rational::from((1, 2));
    for bits in std::iter::successors(Some(4_u32), |bits| bits.checked_add(bits / 2).filter(|_| !clock.has_run_out())) {
        let (value, rise) = (cleared_value(p, &x), cleared_value(&slope, &x));
        if value.cmp0() == side.reverse() {
            return Some(Dip::Crosses(x));
        } else if value.cmp_abs(&(rise.clone() * x.denom())).is_gt() {
            return Some(Dip::Clear);
        }
        let step = (rise << bits) / (cleared_value(&bend, &x) * x.denom());
        // Anything less than fast convergence is left to bisection.
        let is_converging = !value.is_zero() && step.significant_bits() <= bits / 2 + 8;
        x = Some(x - (Rational::from(step) >> bits)).filter(|x| is_converging && *x > 0 && *x < 1)?;
    }
    None
}

/// Narrows the bracket of a simple root of `p` to this width.
pub fn narrowed(p: &[Integer], [mut low, mut high]: Bracket, width: &Rational, clock: &Clock) -> Bracket {
    let below = sign_at(p, &low);
    while high.clone() - &low > *width && !clock.has_run_out() {
        let middle: Rational = (low.clone() + &high) / 2;
        if sign_at(p, &middle) == below { low = middle } else { high = middle }
    }
    [low, high]
}

/// The simple root of `p` in the bracket, if it is rational. Its denominator then divides the leading coefficient.
pub fn rational_root(p: &[Integer], bracket: &Bracket, clock: &Clock) -> Option<Rational> {
    let unit = Rational::from(p.last()?).abs().recip();
    let [low, high] = narrowed(p, bracket.clone(), &(unit.clone() / 2), clock);
    Some((low / &unit).ceil() * unit).filter(|x| *x <= high && sign_at(p, x).is_eq())
}

/// Whether `p > 0` on the closed range.
pub fn is_positive(p: &Poly, range: &Range, clock: &Clock) -> Option<bool> {
    let whole = cleared(&p.dense());
    let ends = finite_ends(&whole, range);
    Some(ends.iter().all(|end| sign_at(&whole, end).is_gt()) && isolate(&radical([p]), &ends, 1, clock)?.is_empty())
}
