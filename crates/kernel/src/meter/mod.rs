//! The count of work and memory.
//!
//! A rule cannot name a cost: the methods that charge are private to this crate, and only this module and
//! `arithmetic` call them. A rule cannot avoid one either. Each operation that makes a number takes the meter, or a
//! [`Precision`] that holds it, and whatever grows is a [`List`], a [`Table`], a [`Numbering`] or a [`Shared`], which
//! hold it too.

mod account;
mod collections;
pub(crate) mod cost;
mod precision;
pub(crate) mod source;
mod table;
mod threads;

pub(crate) use account::Lease;
pub use account::{Meter, Paid, Watcher};
pub use collections::{Key, List, Numbering, Shared};
pub use precision::Precision;
pub use table::Table;
pub(crate) use threads::in_runs;
