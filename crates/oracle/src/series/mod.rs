//! The plan for sums and inverse functions, and what the search needs to know of special functions.

mod cuts;
mod planner;
mod singular;

pub use planner::Planner;
pub use singular::singular_factors;
