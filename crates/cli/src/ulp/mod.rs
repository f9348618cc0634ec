//! `numcert ulp`: the error of a function, from its source.

mod command;
mod finding;

pub use command::{Ulp, ulp};
