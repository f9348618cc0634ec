//! Random attempts to have something false accepted. The truth comes from closed forms and MPFR, never from numcert.
//!
//! `NUMCERT_ROUNDS` multiplies the number of attempts, and `NUMCERT_SEED` chooses other ones.

mod attempt;
pub mod census;
mod expression;
mod families;
mod lies;
mod mutation;
mod parts;
mod precisions;
mod random_claims;
mod random_conditions;
pub mod settings;
mod statement;
mod truth;
