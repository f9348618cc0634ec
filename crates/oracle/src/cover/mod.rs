//! Covering a range with pieces, for an inequality, a maximum or an integral.

mod contact;
pub mod extremum;
pub mod inequality;
pub mod integral;
pub mod peaks;
mod splitting;
