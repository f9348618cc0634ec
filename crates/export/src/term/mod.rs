//! The terms of `coq/Term.v`, and what the Coq library works out from them.

mod derivative;
mod exact;
mod graph;

pub use derivative::{derived, is_smooth};
pub use exact::value_at;
pub use graph::{Binary, Id, Term, Terms, Unary};
