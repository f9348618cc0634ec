//! What the tests share.

pub mod forge;
pub mod kernel;
pub mod memory;
pub mod prover;
pub mod random;
pub mod reference;
pub mod solutions;
