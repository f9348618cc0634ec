//! Facts about several variables: the order in which the methods get their turns, each with more effort than before.

use super::algebra::Poly;
use super::bounds::offset;
use super::boxes::subdivide;
use super::counterexample::{self, Depth};
use super::effort::Effort;
use super::relaxation::{Relaxation, is_cone};
use super::summand::{Fact, identity, split, variables_of};
use crate::clock::Clock;
use numcert_cert_format::evidence::Step;
use rug::Rational;

pub struct Round {
    search: Depth,
    /// For each of the search, subdivision and one semidefinite program.
    steps: f64,
}

const ROUNDS: [Round; 3] = [
    Round { search: Depth { starts: 10, leads: 2, polishes: false }, steps: 6e7 },
    Round { search: Depth { starts: 150, leads: 6, polishes: true }, steps: 1.2e9 },
    Round { search: Depth { starts: 1500, leads: 30, polishes: true }, steps: 1.5e10 },
];

/// Which rounds to go through.
#[derive(Clone, Copy)]
pub enum Rounds {
    /// Those that take a few seconds at most.
    Quick,
    /// The rest.
    Long,
    All,
}

impl Rounds {
    pub(super) fn each(self) -> &'static [Round] {
        match self {
            Self::Quick => &ROUNDS[..2],
            Self::Long => &ROUNDS[2..],
            Self::All => &ROUNDS,
        }
    }
}

/// Keeps a certificate by subdivision to a few megabytes.
const MAX_SUBDIVISION_STEPS: f64 = 2e9;

impl Round {
    pub fn counterexample(&self, facts: &[Fact], count: usize, clock: &Clock) -> Option<Vec<String>> {
        counterexample::find(facts, count, self.search, &Effort::new(clock, self.steps.min(3e9)))
    }

    pub fn contradiction(&self, facts: &[Fact], clock: &Clock) -> Option<Vec<Step>> {
        let by_products = |steps: f64| subdivide(facts, 0, &Effort::new(clock, steps.min(MAX_SUBDIVISION_STEPS)));
        by_products(self.steps / 30.0)
            .or_else(|| self.by_squares(facts, clock))
            .or_else(|| self.around_a_tight_point(facts, clock))
            .or_else(|| self.apart_from_the_origin(facts, clock))
            .or_else(|| by_products(self.steps))
    }

    fn by_squares(&self, facts: &[Fact], clock: &Clock) -> Option<Vec<Step>> {
        Some(vec![identity(Relaxation::new(facts).contradiction(self.steps, clock)?)])
    }

    /// Measures from a rational point where the claim is tight. The squares then lack their low monomials, which shows
    /// exactly, whereas floating point blurs a zero of high order.
    fn around_a_tight_point(&self, facts: &[Fact], clock: &Clock) -> Option<Vec<Step>> {
        let closed: Vec<_> = facts.iter().map(|fact| Fact { strict: false, ..fact.clone() }).collect();
        let count = variables_of(facts).last().filter(|_| !is_cone(facts))? + 1;
        let formulas = self.counterexample(&closed, count, clock)?;
        let point = formulas.iter().map(|text| text.parse().ok()).collect::<Option<Vec<Rational>>>()?;
        point.iter().find(|at| !at.is_zero())?;
        let moved = |p: &Poly, sign: i32| {
            (0..count).fold(p.clone(), |p, x| p.substitute(x, &offset(x, &(point[x].clone() * sign))))
        };
        let facts: Vec<_> =
            facts.iter().map(|fact| Fact { poly: moved(&fact.poly, -1), strict: fact.strict }).collect();
        let mut summands = Relaxation::new(&facts).contradiction(self.steps, clock)?;
        summands.iter_mut().for_each(|summand| summand.squared = moved(&summand.squared, 1));
        Some(vec![identity(summands)])
    }

    /// A multiplier for a form vanishes at the origin. With that point set aside, `Σ x^2 > 0` is a strict fact, and the
    /// identity needs a far lower degree.
    fn apart_from_the_origin(&self, facts: &[Fact], clock: &Clock) -> Option<Vec<Step>> {
        let minus_norm =
            variables_of(facts).into_iter().fold(Poly::default(), |sum, x| sum.plus(-1, &Poly::power(x, 2)));
        is_cone(facts).then(|| split(facts, &minus_norm, |facts, _| self.by_squares(facts, clock)))?
    }
}
