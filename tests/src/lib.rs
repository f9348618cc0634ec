//! Tests that span numcert's crates. They are all in this one crate, so that they link once.

#![cfg(test)]
