//! The checker of numcert: bytes in, theorems or a rejection out.
//!
//! It works in exact arithmetic and makes one pass. It has no floating point and no `unsafe`, and it never searches:
//! every split point, precision, guess and witness comes from the certificate, and is tested before it is used.
//!
//! A certificate says what it is about, and may be about anything. So state the goal yourself, and [`require`] it:
//!
//! ```no_run
//! use numcert_checker::{Limits, require};
//!
//! let goal = "enclose error: supnorm(sin(x) - x, x, 0, 1/8) to 6 digits";
//! let theorems = require(&std::fs::read("kernel.cert")?, goal, Limits::default())?;
//! theorems[0].require_within("0", "2^-11")?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! To learn what a certificate holds, use [`check`], or [`Entry`] to choose the items, the limits and the threads.
//!
//! A theorem rests on a core, and on the families of rules that [`Theorem::rules`] names. [`Limits::rules`] refuses
//! the families that you have not read.
//!
//! The library needs `alloc` but not `std`. The most deeply nested statements need a stack of 8 MiB.
//!
//! # Features
//!
//! - `std`, the default, adds the `numcert-check` program, and `threads`.
//! - `threads` lets [`Limits::threads`] take effect.
//! - `serde` lets results be serialised. A theorem cannot be deserialised, since only checking makes one.
//! - `malachite` swaps the integer type, which no public item exposes. It links code under the LGPL.

#![no_std]
#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic, clippy::cast_possible_truncation, clippy::cast_sign_loss)]
#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::panic))]

extern crate alloc;

mod conclude;
mod counterexample;
mod decimal;
mod entry;
mod families;
mod gate;
mod limits;
mod rejection;
mod statement;
mod theorem;

pub use decimal::Decimal;
pub use entry::{Entry, check, require};
pub use families::{Families, Family, UnknownFamily};
pub use limits::Limits;
pub use num_rational::BigRational;
pub use numcert_cert_format::{Claims, decode_text};
pub use numcert_diagnostics::{FormatError, Reason, SyntaxError};
pub use rejection::Rejection;
pub use statement::Statement;
pub use theorem::{Outcome, Refutation, Theorem};

/// All that numcert's oracle and bindings need beyond the rest. It is not a stable API.
pub mod unstable {
    pub use crate::conclude::replay;
    pub use crate::entry::require_watched;
    pub use crate::theorem::check_proof;
}
