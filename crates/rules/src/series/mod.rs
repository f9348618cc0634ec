//! Sums, products, inverse functions, and the special functions that those define. None takes evidence: as for `exp`,
//! the checker sums each series itself, to the precision that it is given.
//!
//! | File | Holds |
//! | --- | --- |
//! | `fraction`, `quantity`, `elementary` | Values: short fractions, intervals and models |
//! | `evaluator` | The value of a template or of a formula |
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
mod powers;
mod quantity;
mod recurrence;
mod rest;
mod special;
mod strands;
mod sums;
mod table;

pub use special::Series;
