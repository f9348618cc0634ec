//! Sums, products, inverse functions, and the special functions that those define. The evidence is one plan for
//! the whole item, which says how many terms to take and where to cut ranges.
//!
//! | File | Holds |
//! | --- | --- |
//! | `fraction`, `quantity`, `elementary` | Values: short fractions, intervals and models |
//! | `evaluator` | The value of a template or of a formula |
//! | `plan` | The evidence |
//! | `recurrence` | A term of a series, from the one before |
//! | `sums` | Finite and infinite sums and products |
//! | `powers`, `strands`, `expand` | How a term behaves for all large indices |
//! | `rest` | The sum over those indices |
//! | `inverse` | A `root` with an outer variable |
//! | `special`, `table` | Special functions, and the formulas that define them |

mod elementary;
mod evaluator;
mod expand;
mod fraction;
mod inverse;
mod plan;
mod powers;
mod quantity;
mod recurrence;
mod rest;
mod special;
mod strands;
mod sums;
mod table;

pub use evaluator::{Call, Steering};
pub use inverse::Equation;
pub use quantity::Quantity;
pub use rest::Rest;
pub use special::{forms, value};
pub use sums::{Endless, LOW_ORDER, Stop};
