//! What pieces and witnesses show about a whole range, and about an item.

mod cover;
mod enclose;
mod witness;

pub use cover::{
    ceiling, each_piece, excesses, holds_throughout, integral, junction, maximum, over_a_range, require_finite, sum,
};
pub use enclose::enclosed;
pub use witness::{Failure, as_float, coordinates, fails, values_at};
