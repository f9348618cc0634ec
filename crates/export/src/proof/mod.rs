//! Finding the evidence that the Coq library takes.

mod cover;
mod evidence;
mod integral;
mod ledger;
mod limit;
mod pieces;
mod precision;
mod propositions;
mod session;

pub use evidence::{Constants, Cover, Limit, Piece, Proposition, Step};
pub use limit::holes_among;
pub use precision::{Precisions, approximate, prove_constants, prove_cover};
