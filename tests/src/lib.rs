//! Tests that span numcert's crates. They are all in this one crate, so that they link once.

#![cfg(test)]

mod arithmetic;
mod equations;
mod language;
mod model;
mod proving;
mod rules;
mod support;
