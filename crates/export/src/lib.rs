//! Turns a certificate into theorems that Coq checks, with the library in the project's `coq` folder.
//!
//! Nothing here is trusted. A mistake in the evidence makes Coq refuse the file, and the statements are there to be read.

#![forbid(unsafe_code)]

mod export;
mod hints;
mod item;
mod numeric;
mod obstacle;
mod proof;
mod statement;
mod term;
mod write;

pub use export::{Export, LeftOut, to_coq};
