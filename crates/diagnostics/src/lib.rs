//! The errors of numcert's parser and checker, and their wording.
//!
//! The trusted crates call this one only once they have refused something, and never look at what it gives back. It
//! has no dependencies and no `unsafe`. So a mistake here can spoil a message, but cannot make a theorem.
//!
//! The two programs also join the files of a `use` here, since an error has to find its way back to one of them.

#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::panic))]

extern crate alloc;

mod format;
mod habits;
#[doc(hidden)]
pub mod joined;
mod reason;
mod source;
mod surroundings;
#[doc(hidden)]
pub mod uses;
#[doc(hidden)]
pub mod wording;

pub use format::FormatError;
pub use reason::Reason;
pub use source::{Span, SyntaxError, printable};
