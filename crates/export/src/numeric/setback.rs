//! Why a try at a piece has failed.

use rug::Float;

pub type Attempt<T> = Result<T, Setback>;

pub enum Setback {
    /// The errors are too large.
    Imprecise,
    /// The piece is too wide.
    Wide,
    /// A `max` changes sides at this `t`.
    Kink(Float),
    /// What was to be shown is false.
    Untrue,
    /// No precision will do. It is a phrase that follows "it".
    Beyond(String),
}
