//! A change of variables that brings the region, and the coefficients of the facts, to a size near 1.

use super::algebra::{Poly, level, power_of_two, simplest_near};
use super::bounds::{Range, is_bound};
use super::summand::{Fact, Summand, variables_of};
use rug::Rational;

/// A variable without bounds is left alone unless its coefficients ask for a factor of at least 2 to this power.
const MIN_IMBALANCE: f64 = 2.5;

pub struct Scaling {
    /// In the new variables.
    pub facts: Vec<Fact>,
    /// Each old variable is `centre + unit * new`: its number, the centre and the unit.
    axes: Vec<(usize, Rational, Rational)>,
    /// What each fact was divided by.
    divisors: Vec<Rational>,
}

impl Scaling {
    pub fn new(facts: &[Fact]) -> Self {
        let mut scaling = Self { facts: facts.to_vec(), axes: Vec::new(), divisors: Vec::new() };
        let mut unbounded = Vec::new();
        for x in variables_of(facts) {
            let range = Range::of(x, facts);
            // A shift fills in a sparse polynomial, so it is only for a range that leaves out 0.
            let away = range.ends().find(|end| end.at.cmp0() == end.slope.cmp0());
            match range.middle().zip(range.width().filter(Rational::is_positive)) {
                Some((middle, width)) => {
                    let centre = if away.is_some() { simplest_near(&middle, &(width / 8)) } else { Rational::new() };
                    let reach = range.ends().map(|end| (end.at.clone() - &centre).abs()).max().unwrap_or_default();
                    scaling.change(x, centre, power_of_two(level(&reach)));
                }
                None => {
                    scaling.change(x, away.map(|end| end.at.clone()).unwrap_or_default(), 1.into());
                    unbounded.push(x);
                }
            }
        }
        for (x, exponent) in balance(&scaling.facts, &unbounded) {
            scaling.change(x, Rational::new(), power_of_two(exponent));
        }
        for fact in &mut scaling.facts {
            let divisor = power_of_two(level(&fact.poly.height()));
            fact.poly = fact.poly.scaled(divisor.clone().recip());
            scaling.divisors.push(divisor);
        }
        scaling
    }

    fn change(&mut self, x: usize, centre: Rational, unit: Rational) {
        if centre != 0 || unit != 1 {
            let old = Poly::linear(x, &centre, &unit);
            self.facts.iter_mut().for_each(|fact| *fact = fact.substitute(x, &old));
            self.axes.push((x, centre, unit));
        }
    }

    pub fn old_point(&self, mut point: Vec<Rational>) -> Vec<Rational> {
        self.axes.iter().rev().for_each(|(x, centre, unit)| point[*x] = point[*x].clone() * unit + centre);
        point
    }

    /// The size in the old variable of a unit of the new.
    pub fn unit(&self, x: usize) -> Rational {
        self.axes.iter().filter(|axis| axis.0 == x).map(|axis| &axis.2).product()
    }

    pub fn old_summand(&self, mut summand: Summand) -> Summand {
        for (x, centre, unit) in self.axes.iter().rev() {
            let new = Poly::linear(*x, &-(centre.clone() / unit), &unit.clone().recip());
            summand.squared = summand.squared.substitute(*x, &new);
        }
        summand.facts.iter().for_each(|&index| summand.weight /= &self.divisors[index]);
        summand
    }
}

/// Powers of two for these variables that even out the coefficients of each fact, in the sense of least squares.
fn balance(facts: &[Fact], variables: &[usize]) -> Vec<(usize, i32)> {
    let mut exponents = vec![0.0; variables.last().map_or(0, |last| last + 1)];
    for &x in variables.iter().cycle().take(30 * variables.len()) {
        // The small start draws an exponent that nothing decides toward 0.
        let (mut covariance, mut variance) = (0.0, 0.05);
        for fact in facts.iter().filter(|fact| !is_bound(fact)) {
            let powers = fact.poly.terms().map(|term| f64::from(term.0.exponent(x)));
            let mean = powers.clone().sum::<f64>() / fact.poly.terms().len() as f64;
            for ((monomial, c), power) in fact.poly.terms().zip(powers) {
                let others = variables.iter().filter(|&&y| y != x);
                let shift: f64 = others.map(|&y| f64::from(monomial.exponent(y)) * exponents[y]).sum();
                covariance += (power - mean) * (f64::from(level(c)) + shift);
                variance += (power - mean) * (power - mean);
            }
        }
        exponents[x] = -covariance / variance;
    }
    let is_needed = exponents.iter().any(|exponent| exponent.abs() >= MIN_IMBALANCE);
    variables.iter().filter(|_| is_needed).map(|&x| (x, exponents[x].round() as i32)).collect()
}
