//! The checker finds exact zeros without evidence. What it needs is points that are written exactly.

mod formulas;

pub use formulas::{candidates, simplest_between};
