//! The checker's rules, on evidence that no oracle would write: a case that each accepts, then near misses.

mod conclusions;
mod cover;
mod exact_zeros;
pub mod limits;
mod random_germs;
mod special_points;
mod tails;
mod tampering;
mod witnesses;
