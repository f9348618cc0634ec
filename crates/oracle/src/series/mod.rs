//! What the search needs to know of special functions. They take no evidence.

mod singular;

pub use singular::singular_factors;
