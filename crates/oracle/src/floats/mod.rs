//! Claims about floating-point code.
//!
//! | File | Holds |
//! | --- | --- |
//! | `numbers` | Floats by number |
//! | `problem` | An inequality, ready for the search |
//! | `steps` | Where a branch, a table or an exponent changes |
//! | `wave` | A sine's period on the floats of a binade |
//! | `ground` | A block, as the search sees it |
//! | `trial` | The checker's rule on one cell |
//! | `pieces` | Cutting one block until each piece holds |
//! | `blocks` | Which binades or periods share their pieces |
//! | `turns` | The same for the turns of a sine |
//! | `hunt` | The floats with the greatest error |
//! | `claim` | From all of these to a verdict |
//! | `several`, `simplify` | The same for several variables |
//! | `unit` | What a bound is counted in |
//! | `least` | The least bound that can be proved |
//! | `values` | A claim's ranges, and its sides at given inputs |
//! | `account`, `profile` | Errors and bounds, for people to read and to see |

mod account;
mod blocks;
mod claim;
mod ground;
mod hunt;
mod least;
mod numbers;
mod pieces;
mod problem;
mod profile;
mod several;
mod simplify;
mod steps;
mod trial;
mod turns;
mod unit;
mod values;
mod wave;

pub use account::{Budget, budget, cover_of, error_at, measure};
pub use claim::decide;
pub use least::ErrorBounds;
pub use profile::{Profile, profile};
pub use several::decide as decide_on_boxes;
pub use steps::has_roundings;
pub use unit::{Amount, Unit};
pub use values::{Provable, WorstError, float_ranges, least_provable, values_at, worst_error};
