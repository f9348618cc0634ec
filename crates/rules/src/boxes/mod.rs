//! Several variables, with any functions: a tree of boxes with a small rule at each leaf.
//!
//! | File | Holds |
//! | --- | --- |
//! | `extent` | Intervals whose ends may be open or infinite |
//! | `images` | The values of functions at points |
//! | `functions` | The primitives on extents |
//! | `cache` | The values of terms on one box |
//! | `cell` | A box, what is to be shown on it, and its parts and faces |
//! | `field` | Bounds from derivatives |
//! | `leaves` | The test of each node |
//! | `tree` | From the nodes to a claim or a maximum |
//! | `reduce` | Simpler claims that a claim follows from |

mod cache;
mod cell;
mod extent;
mod field;
mod functions;
mod images;
mod leaves;
mod reduce;
mod tree;

pub use cell::{Axis, Cell};
pub use extent::{End, Extent};
pub use field::Field;
pub use leaves::{concave_bound, handed, test};
pub use reduce::{equation_for, first_kink, named_terms, reduce, variables_of};
pub use tree::{children, holds, maximum};
