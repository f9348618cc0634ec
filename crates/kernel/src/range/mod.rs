//! What pieces and witnesses show about a whole range, and about an item.

mod cover;
mod enclose;
mod gap;
mod tree;
mod witness;

pub use cover::{
    ceiling, each_piece, excesses, holds_throughout, integral, junction, maximum, over_a_range, require_finite, sum,
    summing,
};
pub use enclose::enclosed;
pub use gap::{Gap, gaps};
pub use tree::{Branching, Outline};
pub use witness::{Failure, as_float, coordinates, fails, values_at};
