//! What is known of some functions on a range, and one try at making a piece of a part of it.

pub mod advisor;
pub mod diagnosis;
pub mod functions;
pub mod guards;
pub mod region;
pub mod steps;
