//! Identities, and supplied antiderivatives. The evidence carries the algebra: it names instances of a few laws, and
//! what is left must vanish by ring arithmetic alone.
//!
//! | File | Holds |
//! | --- | --- |
//! | `table` | The laws |
//! | `algebra` | One step by a law, and clearing denominators |
//! | `identity` | A sequence of steps, and that its terms are defined |
//! | `antiderivative` | The fundamental theorem of calculus |
//! | `results` | What follows for a claim and for an integral |

mod algebra;
mod antiderivative;
mod identity;
mod results;
mod table;

pub use algebra::{Algebra, fraction, replace, subterms};
pub use antiderivative::{approach, defect, in_x};
pub use identity::{Place, Prover, definedness, seen_through};
pub use results::{holds, integral, value_of};
pub use table::LAWS;
