//! Malachite's integers under the names that the checker uses for those of `num-bigint`.
//!
//! `malachite-bigint` has nearly all of them, but `ZERO` and `ONE` only through traits. Wrapping it here keeps the
//! checker's own code the same for both types. Everything else is forwarded; add a method when the checker needs it.

#![no_std]
#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "each item is that of num-bigint")]

#[cfg(feature = "enabled")]
mod integer;

#[cfg(feature = "enabled")]
pub use {integer::BigInt, malachite_bigint::Sign};
