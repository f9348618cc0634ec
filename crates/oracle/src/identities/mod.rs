//! Inequalities between polynomials, by exact identities. See docs/manual/polynomials.md.
//!
//! The checker turns a claim into facts, the first of them its negation. A point that meets them all refutes the
//! claim, and an identity that contradicts them proves it.

mod algebra;
mod bounds;
mod boxes;
mod complex_roots;
mod counterexample;
mod decide;
mod descent;
mod echelon;
mod effort;
mod face;
mod gram;
mod interior;
mod lattice;
mod line;
mod matrix;
mod nonnegative;
mod real_roots;
mod relaxation;
mod rounding;
mod scalar;
mod scaling;
mod semidefinite;
mod several;
mod square_free;
mod summand;

pub use decide::{decide, degree_of};
pub use several::Rounds;
pub use square_free::square_free_factors;
