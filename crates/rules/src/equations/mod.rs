//! Zeros of functions: how many there are in a range, and where the only one is, in one unknown or many.
//!
//! | File | Holds |
//! | --- | --- |
//! | `count` | The zeros of a function of one variable, piece by piece |
//! | `ball` | A ball that holds exactly one zero |
//! | `root` | The value of `root` |
//! | `system` | The value of `solve` |

mod ball;
mod count;
mod root;
mod system;

pub use ball::{Isolated, isolate, slopes, solved};
pub use count::{Found, count, on_piece, without_inner_powers, without_powers};
pub use root::{Root, locate, root};
pub use system::{combination, solve};
