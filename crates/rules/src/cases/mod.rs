//! A range in one variable, taken apart: `or` and `where`, functions that jump, and functions with a period.
//!
//! The range is cut into open stretches and the points between them. On a stretch each `floor` and `if` is replaced by
//! its value or its branch, and the core's covers do the rest. At a point they are simply evaluated.
//!
//! | File | Holds |
//! | --- | --- |
//! | `steps` | Replacing what jumps, on one stretch |
//! | `period` | One period in place of the range |
//! | `partition` | The stretches and the points, and that they leave nothing out |
//! | `results` | What follows for a claim, a supremum and an integral |
//! | `capped` | The supremum of a function with no lower bound |

mod capped;
mod partition;
mod period;
mod results;
mod steps;

pub use capped::capped_supremum;
pub use period::one_period;
pub use results::{alternative, gaps, holds, holds_at, integral, supremum};
pub use steps::{first_step, meaning_of};
