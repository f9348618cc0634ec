//! FPCore, the format of FPBench. It is translated form by form, and keeps its literals as they are written.

mod core;
mod forms;
mod precondition;
mod translate;

pub use self::core::{from_text, import};
