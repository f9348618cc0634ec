//! What the tests share.

pub mod forge;
pub mod prover;
pub mod random;
pub mod reference;
