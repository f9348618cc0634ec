//! Expressions of the claims language as Coq text, each with the term that unfolds to that text.

mod builtin;
mod lower;
mod names;
mod number;
mod value;

pub use lower::Lowering;
pub use names::Names;
pub use number::fraction;
pub use value::{Clause, Value};
