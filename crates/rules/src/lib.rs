//! The families of rules. Each stands on the kernel and on no other family, and its first file lists what it exports.
//! Nothing here can make a theorem, and none of it is a stable API.
//!
//! This crate does not link `alloc`. So whatever a rule keeps is in one of the kernel's collections, which pay for it.

#![no_std]
#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic, clippy::cast_possible_truncation, clippy::cast_sign_loss)]
#![deny(clippy::unwrap_used, clippy::expect_used, clippy::panic)]
#![allow(missing_docs, reason = "an item has a comment where its name does not say enough")]

pub mod boxes;
pub mod cases;
pub mod equations;
pub mod exact;
pub mod floats;
pub mod identities;
pub mod laws;
pub mod limits;
pub mod odes;
pub mod series;
