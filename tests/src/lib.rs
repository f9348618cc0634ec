//! Tests that span numcert's crates. They are all in this one crate, so that they link once.

#![cfg(test)]

mod families;
mod frozen;
mod json_form;
mod kernel;
mod language;
mod liar;
mod metering;
mod proving;
mod results;
mod rules;
mod structure;
mod support;
