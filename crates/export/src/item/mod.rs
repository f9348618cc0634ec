//! One item of a certificate as one theorem.

mod draft;
mod extremum;
mod goal;
mod identities;

pub use goal::export;
