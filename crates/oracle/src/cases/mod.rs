//! Taking a range apart where a claim has alternatives, or a function jumps or has a period.
//!
//! Samples suggest what holds on a stretch. Where two of them disagree, the stretch is cut between them, at a point that
//! is written exactly if it has to be. Where all agree, covers are tried, and a point at which one fails is a new sample.

mod binders;
mod boundary;
mod claim;
mod period;
mod span;
mod steps;

pub use binders::{integral, maximum};
pub use claim::by_cases;
pub use period::Period;
pub use span::{is_one_point, samples_in, ties, values_of};
pub use steps::has_steps;
