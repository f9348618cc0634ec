//! Inequalities between polynomials, by exact identities.

#[allow(dead_code)]
mod square_free;

#[allow(unused_imports)]
pub use square_free::square_free_factors;

use crate::clock::Clock;
use crate::cover::inequality::{self, Decision};
use crate::stuck::{Found, Stuck};
use numcert_cert_format::evidence::Argument;
use numcert_checker::term::{Context, Id, Inequality};

/// Decides one inequality of a `forall`. The binders that it mentions are established.
pub fn decide(
    context: &mut Context,
    clock: &Clock,
    ranges: &[[Id; 2]],
    constraints: &[Inequality],
    goal: &Inequality,
) -> Found<Decision<Argument>> {
    match (ranges, constraints) {
        (&[range], []) => inequality::decide(context, clock, goal, range),
        _ => Err(Stuck::said("several variables and `where` are not supported yet")),
    }
}
