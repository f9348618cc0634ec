//! Facts about several variables: the order in which the methods get their turns, each with more effort than before.

use super::boxes::subdivide;
use super::counterexample::{self, Depth};
use super::effort::Effort;
use super::relaxation::Relaxation;
use super::summand::{Fact, identity};
use crate::clock::Clock;
use numcert_cert_format::evidence::Step;

pub struct Round {
    search: Depth,
    /// For each of the search, subdivision and one semidefinite program.
    steps: f64,
}

pub const ROUNDS: [Round; 3] = [
    Round { search: Depth { starts: 10, leads: 2, polishes: false }, steps: 6e7 },
    Round { search: Depth { starts: 150, leads: 6, polishes: true }, steps: 1.2e9 },
    Round { search: Depth { starts: 1500, leads: 30, polishes: true }, steps: 1.5e10 },
];

/// Keeps a certificate by subdivision to a few megabytes.
const MAX_SUBDIVISION_STEPS: f64 = 2e9;

impl Round {
    pub fn counterexample(&self, facts: &[Fact], count: usize, clock: &Clock) -> Option<Vec<String>> {
        counterexample::find(facts, count, self.search, &Effort::new(clock, self.steps.min(3e9)))
    }

    pub fn contradiction(&self, facts: &[Fact], clock: &Clock) -> Option<Vec<Step>> {
        let by_products = |steps: f64| subdivide(facts, 0, &Effort::new(clock, steps.min(MAX_SUBDIVISION_STEPS)));
        let by_squares = || Some(vec![identity(Relaxation::new(facts).contradiction(self.steps, clock)?)]);
        by_products(self.steps / 30.0).or_else(by_squares).or_else(|| by_products(self.steps))
    }
}
