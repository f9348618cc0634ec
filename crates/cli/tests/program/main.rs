//! The `numcert` program, as its users meet it. The tests are in one crate, so that they link once.

mod approx;
mod arguments;
mod convert;
mod equations;
mod export;
mod floats;
mod import;
mod input;
mod plot;
mod promises;
mod prove;
mod runs;
mod support;
#[cfg(unix)]
mod terminal;
#[cfg(unix)]
mod tutorial;
mod ulp;
mod unknown;
mod uses;
mod warnings;
