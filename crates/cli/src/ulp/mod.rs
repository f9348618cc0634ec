//! `numcert ulp`: the error of a function, from its source.

mod command;
mod draft;
mod finding;
mod search;

pub use command::{Ulp, ulp};
