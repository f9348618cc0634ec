//! A polynomial in one variable that is at least 0 on a range, as a sum of squares times the ends' facts.
//!
//! This follows section 5.2 of Chevillard, Harrison, Joldes and Lauter (2011). Its zeros are divided out exactly. The
//! rest is lowered a little and written as two squares from its complex roots. What it was lowered by absorbs the
//! error of rounding those squares.

use super::algebra::{Monomial, Poly, level, power_of_two};
use super::bounds::{End, Range};
use super::boxes::at_a_corner;
use super::complex_roots::{Roots, with_roots};
use super::real_roots::{is_positive, rescaled, unrolled};
use super::square_free::{cleared, square_free_factors};
use super::summand::{Fact, Summand};
use crate::clock::Clock;
use rug::{Float, Rational};

/// Up to this degree an identity without squares is the shorter, where there is one.
const MAX_CORNER_DEGREE: u32 = 8;
const MAX_BITS: u32 = 1 << 20;

pub struct Setting<'a> {
    pub x: usize,
    pub facts: &'a [Fact],
    /// It has more than one point.
    pub range: &'a Range,
    pub clock: &'a Clock,
}

impl Setting<'_> {
    /// Summands that add up to `p`. If `p` has no zero inside the range and `may_touch` is false, one of them is a
    /// positive constant times only those ends at which it vanishes.
    pub fn decompose(&self, p: &Poly, may_touch: bool) -> Option<Vec<Summand>> {
        if p.is_zero() {
            return Some(Vec::new());
        }
        let (mut rest, mut ends, mut squared) = (p.clone(), Vec::new(), Poly::constant(1));
        let repeated = if may_touch { square_free_factors(&p.dense()) } else { Vec::new() };
        for (factor, multiplicity) in repeated {
            squared = squared.times(&Poly::from_dense(self.x, factor).pow(multiplicity / 2));
        }
        rest = rest.divided(self.x, &squared.times(&squared)).0;
        for end in self.range.ends() {
            while let (quotient, remainder) = rest.divided(self.x, &self.facts[end.index].poly)
                && remainder.is_zero()
            {
                rest = quotient;
                ends.push(end.index);
            }
        }
        let mut summands = self.positive(&rest)?;
        for summand in &mut summands {
            summand.squared = summand.squared.times(&squared);
            summand.facts.extend(&ends);
        }
        Some(summands)
    }

    fn positive(&self, p: &Poly) -> Option<Vec<Summand>> {
        let has_constant = |summands: &Vec<Summand>| summands.last().is_some_and(|last| last.weight > 0);
        let by_products = (p.degree() <= MAX_CORNER_DEGREE).then(|| at_a_corner(p, self.facts)).flatten();
        if let Some(summands) = by_products.filter(has_constant).or_else(|| self.absorb(p.clone())) {
            return Some(summands);
        }
        let (lowered, margin) = self.lowered(p)?;
        let whole = cleared(&lowered.dense());
        let mut roots = Roots::new(match (self.range.ends().next(), self.range.width()) {
            (None, _) => whole,
            (Some(end), None) => rescaled(&whole, &end.at, &end.slope.clone().signum()),
            (Some(end), Some(width)) => unrolled(&rescaled(&whole, &end.at, &width)),
        });
        for precision in (7..=MAX_BITS.ilog2()).map(|k| 1 << k) {
            roots.refine(precision, self.clock)?;
            let squares = self.two_squares(&lowered, &roots, precision);
            let rounded = squares.into_iter().map(|(facts, root)| self.rounded(facts, root, margin, precision));
            let Some(mut summands) = rounded.collect::<Option<Vec<_>>>() else { continue };
            let remainder = summands.iter().fold(p.clone(), |rest, each| rest.plus(-1, &each.expanded(self.facts)));
            if let Some(absorbed) = self.absorb(remainder) {
                summands.extend(absorbed);
                return Some(summands);
            }
        }
        None
    }

    /// `p` less `2^margin` times a cushion, which leaves it positive and of the same degree. Then the margin.
    fn lowered(&self, p: &Poly) -> Option<(Poly, i32)> {
        let degree = p.degree();
        let mut cushion = Poly::from_dense(self.x, (0..=degree).map(|k| 1 - k % 2));
        if degree % 2 == 1 {
            let end = self.range.ends().next()?;
            let distance = self.facts[end.index].poly.scaled(end.slope.clone().abs().recip());
            cushion = cushion.plus(1, &distance.times(&Poly::power(self.x, degree - 1)));
        }
        let drops = (1..=MAX_BITS.ilog2()).flat_map(|k| [2 << k, 3 << k]);
        for margin in drops.map(|drop| level(&p.height()) - drop) {
            let lowered = p.clone().plus(-power_of_two(margin), &cushion);
            let keeps_its_ends = lowered.degree() == degree && !lowered.coefficient(&Monomial::default()).is_zero();
            if keeps_its_ends && is_positive(&lowered, self.range, self.clock)? {
                return Some((lowered, margin));
            }
        }
        None
    }

    /// Two products of facts, each with the coefficients of a polynomial to square, that nearly add up to `p`.
    ///
    /// On the line they are the real and imaginary parts of the product over the roots in the upper half-plane.
    /// Otherwise let `u` and `v` be the distances from the ends, as parts of the width, and 1 for an infinite end. The
    /// roots `r` are in `z = u / v`. With `Π (w + sqrt(-r)) = E(w^2) + w O(w^2)`, `Π (z - r) = E(-z)^2 + z O(-z)^2`.
    fn two_squares(&self, p: &Poly, roots: &Roots, precision: u32) -> [(Vec<usize>, Vec<Float>); 2] {
        let float = |value: &Rational| Float::with_val(precision, value);
        let mut ends = self.range.ends();
        let (near, far) = (ends.next(), ends.next());
        let size = match far {
            Some(far) => p.at(&vec![far.at.clone(); self.x + 1]),
            None => p.leading().map(|term| term.1.clone().abs()).unwrap_or_default(),
        };
        let Some(near) = near else {
            let product = with_roots(roots.values.iter().filter(|root| root.im > 0).cloned(), precision);
            let scale = float(&size).sqrt();
            let (re, im) = product.into_iter().map(|c| (c.re * &scale, c.im * &scale)).unzip();
            return [(Vec::new(), re), (Vec::new(), im)];
        };
        let product = with_roots(roots.values.iter().map(|root| root.neg().sqrt().neg()), precision);
        let width = self.range.width().unwrap_or(1.into());
        let distance = |end: &End| {
            let slope = end.slope.clone().signum() / &width;
            [float(&-(slope.clone() * &end.at)), float(&slope)]
        };
        let (minus_u, v) = (distance(near).map(|c| -c), far.map_or([1, 0].map(|c| float(&c.into())), distance));
        [0, 1].map(|parity| {
            let has_far = (p.degree() as usize + parity) % 2 == 1;
            let ends: Vec<_> =
                [Some(near).filter(|_| parity == 1), far.filter(|_| has_far)].into_iter().flatten().collect();
            let weight = ends.iter().fold(size.clone(), |weight, end| weight / end.slope.clone().abs() / &width);
            let (mut sum, mut power) = (Vec::new(), vec![float(&weight).sqrt()]);
            for c in product[parity..].iter().step_by(2).rev() {
                sum = times_linear(&sum, &minus_u);
                sum.iter_mut().zip(&power).for_each(|(total, part)| *total += &c.re * part);
                power = times_linear(&power, &v);
            }
            (ends.iter().map(|end| end.index).collect(), sum)
        })
    }

    /// Keeps the digits that matter beside `2^margin`. `None` if the precision does not reach that far.
    fn rounded(&self, facts: Vec<usize>, root: Vec<Float>, margin: i32, precision: u32) -> Option<Summand> {
        let top = root.iter().filter_map(Float::get_exp).max().unwrap_or(margin / 2);
        let factors: i32 = facts.iter().map(|&index| level(&self.facts[index].poly.height()) + 2).sum();
        let reach = self.range.ends().map(|end| level(&end.at)).fold(0, i32::max);
        let bits = (2 * top + factors - margin).max(0) + reach + root.len().max(1).ilog2() as i32 + 8;
        let unit = top - Some(bits).filter(|&bits| bits < precision as i32)? - precision as i32 / 64;
        let digits = root.into_iter().map(|c| (c >> unit).to_integer()).collect::<Option<Vec<_>>>()?;
        Some(Summand::new(power_of_two(2 * unit), &facts, Poly::from_dense(self.x, digits)))
    }

    /// Summands for a polynomial whose even terms outweigh the odd ones beside them. The last is a positive constant.
    fn absorb(&self, mut p: Poly) -> Option<Vec<Summand>> {
        let mut summands = Vec::new();
        if let Some((top, c)) = p.leading().filter(|term| term.0.degree() % 2 == 1) {
            let end = self.range.ends().find(|end| end.slope.cmp0() == c.cmp0())?;
            summands.push(Summand::new(c / &end.slope, &[end.index], Poly::power(self.x, top.degree() / 2)));
            p = p.plus(-1, &summands[0].expanded(self.facts));
        }
        let mut c = p.dense();
        for k in (1..c.len()).step_by(2) {
            let (half, power) = (c[k].clone().abs() / 2_u32, k as u32 / 2);
            let pair = Poly::power(self.x, power).plus(c[k].clone().signum(), &Poly::power(self.x, power + 1));
            *c.get_mut(k + 1)? -= &half;
            c[k - 1] -= &half;
            summands.push(Summand::new(half, &[], pair));
        }
        let evens = c.iter().step_by(2).enumerate().rev();
        summands.extend(evens.map(|(k, c)| Summand::new(c, &[], Poly::power(self.x, k as u32))));
        (c[0].is_positive() && summands.iter().all(|summand| summand.weight >= 0)).then_some(summands)
    }
}

fn times_linear(p: &[Float], [constant, slope]: &[Float; 2]) -> Vec<Float> {
    let mut product: Vec<_> = p.iter().map(|c| c.clone() * constant).chain([Float::new(slope.prec())]).collect();
    product[1..].iter_mut().zip(p).for_each(|(sum, c)| *sum += c * slope);
    product
}
