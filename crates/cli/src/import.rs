//! `numcert import`, and the arguments that name a function's source.

use crate::status::{Failure, Status};
use crate::{files, report};
use clap::Args;
use numcert_import::{Import, Range, Request};
use std::io::Write;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  numcert import expf.c --function expf
  numcert import exp.c exp_data.c --function exp --on '[-700, 700]' -- -I include -mfma -ffp-contract=on
  numcert import src/lib.rs --function sine -o sine.claims
  numcert import rosa.fpcore --function doppler1";

#[derive(Args)]
pub struct Source {
    /// The file that defines the function: .c, .rs, .ll or .fpcore
    #[arg(value_name = "FILE")]
    pub file: PathBuf,
    /// More files, with the tables and the helpers that it uses
    #[arg(value_name = "MORE")]
    pub more_files: Vec<PathBuf>,
    /// The function's name
    #[arg(long, short, value_name = "NAME")]
    pub function: Option<String>,
    /// The range of the input, such as '[-pi/4, pi/4]'; give it once for each parameter
    #[arg(long, value_name = "RANGE")]
    pub on: Vec<Range>,
    /// Flags for the compiler
    #[arg(last = true, value_name = "FLAGS")]
    pub flags: Vec<String>,
}

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct ImportArguments {
    #[command(flatten)]
    pub source: Source,
    /// Write the definitions to a file [default: print them]
    #[arg(long, short, value_name = "FILE.claims")]
    pub output: Option<PathBuf>,
}

impl Source {
    pub fn import(&self) -> Result<Import, Failure> {
        let (file, more_files) = (self.file.clone(), self.more_files.clone());
        let (function, flags, ranges) = (self.function.clone(), self.flags.clone(), self.on.clone());
        numcert_import::import(&Request { file, more_files, function, flags, ranges }).map_err(Failure)
    }
}

/// Refuses a claims file that could not be written, before any work is done for it. Its name keeps it off the source.
pub fn vet_claims_output(output: &Path) -> Result<(), Failure> {
    if output.extension().is_none_or(|extension| extension != "claims") {
        return Err(Failure(format!("cannot write {}: its name must end in .claims", files::shown(output))));
    }
    if output.is_file() { Ok(()) } else { files::vet_output(output, None) }
}

pub fn import(ImportArguments { source, output }: &ImportArguments) -> Result<Status, Failure> {
    output.as_deref().map_or(Ok(()), vet_claims_output)?;
    let import = source.import()?;
    for warning in import.presumption.iter().chain(&import.gaps) {
        let _ = writeln!(std::io::stderr(), "warning: {warning}");
    }
    match output {
        Some(output) => files::write_atomically(output, import.text.as_bytes())?,
        None => report::deliver(import.text.trim_end())?,
    }
    Ok(Status::Proved)
}
