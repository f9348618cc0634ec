//! The core of numcert's checker. It knows no family of rules, and nothing in it can make a theorem.
//!
//! Each module uses only those above it in this table, and its first file lists all that it exports. That is the
//! surface which the families, the checker and the oracle stand on. It is not a stable API.
//!
//! | Module | Holds |
//! | --- | --- |
//! | [`meter`] | The count of work and memory, and the collections that pay into it |
//! | [`arithmetic`] | Numbers, intervals, polynomials and models. Every operation pays for itself |
//! | [`fault`] | Why a rule does not apply |
//! | [`guess`] | The rules that turn a guess into a model, a lower bound or a contraction |
//! | [`term`] | The meaning of a statement, and its value in interval arithmetic |
//! | [`piece`] | A term on one piece of a range |
//! | [`range`] | From pieces and witnesses to a whole range |
//!
//! Only the first two name a cost. A family plugs in through one of three traits: [`term::ZeroTest`],
//! [`term::Functions`] and [`piece::Charts`].

#![no_std]
#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic, clippy::cast_possible_truncation, clippy::cast_sign_loss)]
#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::panic))]
#![allow(missing_docs, reason = "an item has a comment where its name does not say enough")]

extern crate alloc;
#[cfg(feature = "threads")]
extern crate std;

pub mod arithmetic;
pub mod fault;
pub mod guess;
pub mod meter;
pub mod piece;
pub mod range;
pub mod term;
