//! Models, and the guesses and squares that the Coq library's rules ask for.

mod extrema;
mod floor;
mod guess;
mod interpolate;
mod model;
mod setback;

pub use extrema::lowest;
pub use floor::{greater, squares_for};
pub use guess::{Erfc, Guesser};
pub use model::Model;
pub use setback::{Attempt, Setback};
