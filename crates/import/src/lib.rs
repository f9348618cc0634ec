//! Turns a function in C, Rust, LLVM IR or FPCore into definitions in the claims language.
//!
//! The checker does not vouch for this crate. So a function that can be compiled is run, and compared bit for bit with
//! its definitions.
//!
//! | Module | Job |
//! | --- | --- |
//! | `source` | Runs the compiler, for IR and for a program that calls the function |
//! | `ir` | Reads the IR |
//! | `symbolic`, `machine` | Terms, and running the IR on them along one path |
//! | `tree` | All paths |
//! | `write` | The paths as definitions |
//! | `compare` | The definitions beside the compiled function |
//! | `fpcore` | FPCore, which needs none of those |
//! | `draft`, `search` | The claim about the error, and its least bound |

#![forbid(unsafe_code)]

mod compare;
mod compiled;
mod draft;
mod format;
mod fpcore;
mod ir;
mod machine;
mod names;
mod range;
mod request;
mod search;
mod source;
mod symbolic;
mod tree;
mod write;

#[doc(hidden)]
pub use draft::{Draft, factor};
pub use format::{Format, hexadecimal};
pub use range::{Range, on_one_line};
pub use request::{Import, Parameter, Request};
#[doc(hidden)]
pub use search::{search, size};
pub use symbolic::Kind;

/// Terms and paths are followed by recursion, and a long loop makes them deep.
const STACK_BYTES: usize = 1 << 29;

/// The error names the cause, and its place in the source where there is one.
pub fn import(request: &Request) -> Result<Import, String> {
    on_a_deep_stack(|| if request.is_fpcore() { fpcore::import(request) } else { compiled::import(request) })
}

/// For fuzzing: the definitions for this FPCore or IR, in place of the file's. No compiler is run, so they are not tested.
#[doc(hidden)]
pub fn translate(request: &Request, text: &str) -> Result<Import, String> {
    on_a_deep_stack(|| {
        if request.is_fpcore() {
            return fpcore::from_text(request, text);
        }
        let program = machine::Program::new(vec![ir::Module::new(&request.shown_file(), text)?]);
        Ok(compiled::translate(request, &program, [request.function.as_deref().unwrap_or_default(); 2])?.0)
    })
}

fn on_a_deep_stack(work: impl FnOnce() -> Result<Import, String> + Send) -> Result<Import, String> {
    let outcome = std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let thread = thread.map_err(|error| format!("cannot start a thread: {error}"))?;
        thread.join().unwrap_or_else(|_| Err("the importer failed; this is a bug in numcert".into()))
    });
    outcome.map_err(|error| error.lines().map(numcert_diagnostics::printable).collect::<Vec<_>>().join("\n"))
}
