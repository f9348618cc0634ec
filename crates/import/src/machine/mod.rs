//! Runs LLVM IR on terms, along one path.

mod arithmetic;
mod library;
mod memory;
mod program;
mod run;
mod value;

pub use program::Program;
pub use run::Machine;
pub use value::Value;
