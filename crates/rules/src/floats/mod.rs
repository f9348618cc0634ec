//! Floating-point code: what a term can be on a cell of floats, with every rounding in it.
//!
//! On a cell each term is a polynomial, plus a small deviation. The deviation is what the term itself adds, plus the
//! deviations of its operands times their slopes. So errors keep their signs from step to step, and may cancel.
//!
//! | File | Holds |
//! | --- | --- |
//! | `cell` | Floats by number, and the cells of a block |
//! | `remainders` | How near the floats of a block come to the ends of a cell |
//! | `layout` | The bits that a value can have |
//! | `tape` | What is known of each value, and sums and products |
//! | `sweep` | What each error adds to a later value |
//! | `functions` | Functions of a value |
//! | `turns` | Whole turns in the argument of a sine |
//! | `steps` | Floors, exponents, branches and maxima |
//! | `rounding` | The size of a rounding, and when there is none |
//! | `walk` | A whole term on a cell |
//! | `cover` | A claim on a whole range |
//! | `ideal` | Errors that no polynomial is needed for |
//! | `sums` | Operations that a sum before them makes exact |
//! | `several` | A claim in several variables |

mod cell;
mod cover;
mod functions;
mod ideal;
mod layout;
mod remainders;
mod rounding;
mod several;
mod steps;
mod sums;
mod sweep;
mod tape;
mod turns;
mod walk;

pub use cell::{Cell, FRACTION_BITS, Frame, float, greatest_number};
pub use cover::holds;
pub use ideal::Ideals;
pub use several::holds_on_boxes;
pub use sums::{roundings, with_exact_sums};
pub use tape::{Slot, Tape};
pub use walk::Walk;
