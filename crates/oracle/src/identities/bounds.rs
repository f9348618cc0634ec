//! The range of a variable, read from the facts that are linear in it alone.

use super::algebra::{Monomial, Poly};
use super::summand::{Fact, Summand};
use rug::Rational;

/// The fact at `index` is `slope * (x - at)`.
#[derive(Clone, Debug)]
pub struct End {
    pub index: usize,
    pub at: Rational,
    pub slope: Rational,
}

#[derive(Clone, Debug, Default)]
pub struct Range {
    pub lower: Option<End>,
    pub upper: Option<End>,
}

pub fn is_bound(fact: &Fact) -> bool {
    fact.poly.degree() == 1 && fact.poly.variables().len() == 1
}

impl Range {
    /// The tightest ends. Of two at one place, a strict one is the tighter.
    pub fn of(variable: usize, facts: &[Fact]) -> Self {
        let mut range = Self::default();
        for (index, fact) in facts.iter().enumerate().filter(|(_, fact)| is_bound(fact)) {
            let Some((_, slope)) = fact.poly.leading().filter(|term| term.0.exponent(variable) == 1) else { continue };
            let at = -fact.poly.coefficient(&Monomial::default()) / slope;
            let side = if slope.is_positive() { &mut range.lower } else { &mut range.upper };
            if side.as_ref().is_none_or(|old| if at == old.at { fact.strict } else { (at > old.at) == (*slope > 0) }) {
                *side = Some(End { index, at, slope: slope.clone() });
            }
        }
        range
    }

    pub fn ends(&self) -> impl Iterator<Item = &End> {
        self.lower.iter().chain(&self.upper)
    }

    pub fn both(&self) -> Option<(&End, &End)> {
        self.lower.as_ref().zip(self.upper.as_ref())
    }

    pub fn width(&self) -> Option<Rational> {
        self.both().map(|(lower, upper)| upper.at.clone() - &lower.at)
    }

    pub fn middle(&self) -> Option<Rational> {
        self.both().map(|(lower, upper)| (upper.at.clone() + &lower.at) / 2)
    }

    pub fn inner_point(&self) -> Rational {
        let beside_an_end = || self.ends().next().map(|end| end.slope.clone().signum() + &end.at);
        self.middle().or_else(beside_an_end).unwrap_or_default()
    }

    /// A contradiction, if the ends leave no point between them.
    pub fn clash(&self, facts: &[Fact]) -> Option<Vec<Summand>> {
        let width = self.width()?;
        let is_empty = width.is_negative() || (width.is_zero() && self.ends().any(|end| facts[end.index].strict));
        let distances = self.ends().map(|end| Summand::product(end.slope.clone().abs().recip(), &[end.index]));
        is_empty.then(|| distances.chain([Summand::product(-width, &[])]).collect())
    }
}

/// `variable - at`
pub fn offset(variable: usize, at: &Rational) -> Poly {
    Poly::linear(variable, &-at.clone(), &1.into())
}
