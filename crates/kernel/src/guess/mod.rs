//! Rules that take a guess and measure how good it is. A poor guess gives a wide result, and never a wrong one.

mod contraction;
mod floor;
mod functions;
pub mod series;

pub use contraction::contract;
pub use floor::floor;
pub use functions::{circle, exp, mean, primitive, quotient, root};
