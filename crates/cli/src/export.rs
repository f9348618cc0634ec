//! `numcert export`: a certificate as theorems that Coq checks.

use crate::status::{Failure, Status};
use crate::{files, report};
use clap::Args;
use numcert_cert_format::MAX_CERTIFICATE_BYTES;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  numcert export kernel.cert --coq -o Kernel.v
  coqc -Q target/coq Numcert Kernel.v

The certificate is checked first. `make coq` builds the library that the file needs.
Exit status: 0 all exported, 2 bad usage or input, 3 some left out. If all are left out, nothing is written.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Export {
    /// A certificate, or - for standard input
    #[arg(value_name = "FILE.cert")]
    input: PathBuf,
    /// Write theorems for Coq
    #[arg(long, required = true)]
    coq: bool,
    /// Where to write them
    #[arg(long, short, value_name = "FILE.v")]
    output: PathBuf,
}

pub fn export(Export { input, output, .. }: &Export) -> Result<Status, Failure> {
    files::vet_output(output, Some(input))?;
    if !is_named_for_coq(output) {
        let rule = "Coq needs a name of letters, digits and `_` that starts with a letter, and then `.v`";
        return Err(Failure(format!("cannot write {}: {rule}", files::shown(output))));
    }
    let certificate = files::read_bytes(input, MAX_CERTIFICATE_BYTES as u64)?;
    let export = numcert_export::to_coq(&certificate)
        .map_err(|rejection| Failure(format!("cannot export {}: {rejection}", files::shown(input))))?;
    if !export.theorems.is_empty() {
        files::write_atomically(output, export.text.as_bytes())?;
    }
    let exported = export.theorems.iter().map(|(item, theorem)| match item == theorem {
        true => format!("exported {item}"),
        false => format!("exported {item}, as {theorem}"),
    });
    let left_out = export.left_out.iter().map(|item| format!("left out {}: {}", item.name, item.reason));
    report::deliver(&exported.chain(left_out).collect::<Vec<_>>().join("\n"))?;
    Ok(if export.left_out.is_empty() { Status::Proved } else { Status::Unknown })
}

/// Coq takes the name of a module from that of its file. A device or a pipe may have any name.
fn is_named_for_coq(output: &Path) -> bool {
    let stem = output.file_name().and_then(|name| name.to_str()?.strip_suffix(".v")).unwrap_or_default();
    let is_identifier = stem.starts_with(char::is_alphabetic) && stem.chars().all(|c| c.is_alphanumeric() || c == '_');
    is_identifier || (output.exists() && !files::is_plain(output))
}
