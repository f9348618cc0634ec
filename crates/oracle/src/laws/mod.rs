//! Finding the algebra for an identity, and antiderivatives: exact ones, and those that tame an oscillating end.

mod claim;
mod ends;
mod primitive;
mod rewriting;
mod steps;
mod sum;
mod tails;
mod waves;

pub use claim::{equal, rewritten_and_covered};
pub use tails::Tails;
