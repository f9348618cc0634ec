//! Claims about floating-point code.
//!
//! | File | Holds |
//! | --- | --- |
//! | `numbers` | Floats by number |
//! | `machine` | The code, run at one point |
//! | `problem` | An inequality, ready for the search |
//! | `steps` | Where a branch, a table or an exponent changes |
//! | `trial` | The checker's rule on one cell |
//! | `pieces` | Cutting one block until each piece holds |
//! | `blocks` | Which binades or periods share their pieces |
//! | `hunt` | The floats with the greatest error |
//! | `claim` | From all of these to a verdict |
//! | `report` | Errors and bounds, for people to read |

mod blocks;
mod claim;
mod crew;
mod hunt;
mod machine;
mod numbers;
mod pieces;
mod problem;
mod steps;
mod trial;

pub use claim::{decide, has_roundings};
