//! An approximation as a function in C or Rust, with a proved bound on its error as it runs.

mod emit;
mod evaluation;
mod language;
mod scheme;

pub use language::{Code, Language};
