//! One piece of a range, and the bounds that can be had on it.

mod advice;
mod enclosure;
mod modeller;
mod patch;
mod view;

pub use advice::{Advice, Hints, Question, Recorded};
pub use enclosure::Enclosure;
pub use patch::{Patch, STEEP};
pub use view::{Charts, Factored, Rewriter, Site, View};
