//! A function's source, in any language that has a compiler.

use super::tool::{Compiled, Signature, run, write};
use super::{clang, rustc};
use crate::format::Format;
use crate::request::Request;
use crate::symbolic::Kind;
use std::fs;
use std::process::Command;
use tempfile::TempDir;

pub struct Build<'a> {
    request: &'a Request,
    scratch: TempDir,
    is_rust: bool,
    pub compiled: Compiled,
}

impl<'a> Build<'a> {
    pub fn new(request: &'a Request, function: &str) -> Result<Self, String> {
        for file in [&request.file].into_iter().chain(&request.more_files) {
            let metadata = fs::metadata(file).map_err(|error| format!("cannot read {}: {error}", file.display()))?;
            if !metadata.is_file() {
                return Err(format!("cannot read {}: it is not a plain file", file.display()));
            }
        }
        let is_rust = match request.file.extension().and_then(|extension| extension.to_str()) {
            Some("c" | "h" | "i" | "ll") => false,
            Some("rs") => true,
            _ => return Err(format!("{} does not end in .c, .h, .rs, .ll or .fpcore", request.shown_file())),
        };
        let scratch = TempDir::new().map_err(|error| format!("cannot make a scratch folder: {error}"))?;
        let compile = if is_rust { rustc::compile } else { clang::compile };
        Ok(Self { compiled: compile(request, function, scratch.path())?, request, scratch, is_rust })
    }

    /// What the compiled function gives at each point.
    pub fn results(&self, parameters: &[Kind], result: Format, points: &[Vec<f64>]) -> Result<Vec<f64>, String> {
        let scratch = self.scratch.path();
        let [program, inputs, results] = ["driver", "inputs", "results"].map(|name| scratch.join(name));
        let link = if self.is_rust { rustc::link } else { clang::link };
        link(self.request, &self.compiled, &Signature { parameters: parameters.into(), result }, scratch, &program)?;
        write(&inputs, points.iter().flatten().flat_map(|input| input.to_le_bytes()).collect::<Vec<_>>())?;
        run(
            Command::new(&program).arg(&inputs).arg(&results),
            scratch,
            "run the compiled function to test its import",
        )?;
        let bytes = fs::read(results).unwrap_or_default();
        if bytes.len() != 8 * points.len() {
            return Err("the compiled function ended the program that tests its import".into());
        }
        Ok(bytes.as_chunks().0.iter().map(|&chunk| f64::from_le_bytes(chunk)).collect())
    }
}
