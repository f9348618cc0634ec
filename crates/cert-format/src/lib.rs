//! The claims language and the certificate format of numcert.
//!
//! This crate is trusted: it decides what a statement says. It proves nothing. A certificate carries its statements
//! as text, which [`Claims::parse`] reads like any claims file, and its evidence as plain data.

#![no_std]
#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic, clippy::cast_possible_truncation, clippy::cast_sign_loss)]
#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::panic))]

extern crate alloc;

mod claims;
mod condition;
mod encoding;
mod expression;
mod item;
mod lexer;
mod number;
mod parser;
mod printer;
mod text;
mod version;

// The syntax tree and the evidence grow with every rule. They serve numcert's own crates and are not a stable API.
#[doc(hidden)]
pub mod builtins;
#[doc(hidden)]
pub mod evidence;
#[doc(hidden)]
pub mod syntax;

pub use claims::Claims;
pub use encoding::{FORMAT_VERSION, MAX_CERTIFICATE_BYTES};
pub use numcert_diagnostics::{FormatError, SyntaxError};
pub use text::{check_encoding, decode_text};
