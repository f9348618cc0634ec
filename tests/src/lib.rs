//! Tests that span numcert's crates. They are all in this one crate, so that they link once.

#![cfg(test)]

mod arithmetic;
mod equations;
mod frozen;
mod json_form;
mod language;
mod liar;
mod model;
mod polynomial_rule;
mod polynomial_search;
mod proving;
mod rules;
mod support;
