//! The text of LLVM IR, from version 14 on. A function is parsed when it is called, and an instruction that is not
//! understood matters only if it is reached.

mod instruction;
mod module;
mod operand;
mod tokens;
mod types;

pub use instruction::{Function, Instruction, Operation};
pub use module::{Global, Module, Use};
pub use operand::{Operand, Typed};
pub use types::Type;
