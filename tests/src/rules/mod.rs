//! The checker's rules, on evidence that no oracle would write: a case that each accepts, then near misses.

mod budget;
mod conclusions;
mod cover;
mod exact_zeros;
mod hostile;
pub mod limits;
mod random_germs;
mod special_points;
mod tails;
mod tampering;
mod terms;
mod witnesses;
