//! The text of a Coq file.

mod file;
mod identities;
mod models;
mod module;
mod words;

pub use file::{File, Part};
pub use identities::{Link, Tree};
pub use module::Module;
