//! What to import, and what comes of it.

use crate::format::Format;
use crate::range::Range;
use crate::symbolic::Kind;
use numcert_diagnostics::printable;
use std::path::PathBuf;

/// A function to import.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// The file that defines it. Its extension gives its language.
    pub file: PathBuf,
    /// More files, with the tables and the helpers that it uses.
    pub more_files: Vec<PathBuf>,
    /// Only a file of FPCore with one function needs no name.
    pub function: Option<String>,
    /// For the compiler.
    pub flags: Vec<String>,
    /// One for each parameter, or none for all inputs. The definitions of compiled code are undefined outside them.
    pub ranges: Vec<Range>,
}

/// A parameter of the function.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// Its name in the definitions.
    pub name: String,
    /// Its type.
    pub kind: Kind,
}

/// A function in the claims language.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// The definition that is the function. It is not the name in the source if that would hide a built-in.
    pub name: String,
    /// In order.
    pub parameters: Vec<Parameter>,
    /// That of the result.
    pub format: Format,
    /// The definitions, under comments that say where they came from.
    pub text: String,
    /// Where they are undefined, and why.
    pub gaps: Vec<String>,
    /// Says which variables are taken to keep the values that they start with, if any are.
    pub presumption: Option<String>,
    /// On how many inputs they matched the compiled function. FPCore is not compiled.
    pub tested: Option<usize>,
    /// For FPCore with a precondition: what follows `forall` in a claim.
    pub precondition: Option<String>,
    /// For FPCore: the definition of what the function stands for in real numbers.
    pub ideal: Option<String>,
}

impl Request {
    pub(crate) fn shown_file(&self) -> String {
        self.file.to_string_lossy().into_owned()
    }

    pub(crate) fn is_fpcore(&self) -> bool {
        self.file.extension().is_some_and(|extension| extension == "fpcore")
    }

    pub(crate) fn check_range_count(&self, parameters: usize) -> Result<(), String> {
        match self.ranges.len() {
            count if count == 0 || count == parameters => Ok(()),
            count => Err(format!("give one range for each parameter: the function has {parameters}, and got {count}")),
        }
    }
}

/// A line that stays a comment, whatever the text holds.
pub fn comment(text: &str) -> String {
    format!("# {}\n", printable(text))
}
