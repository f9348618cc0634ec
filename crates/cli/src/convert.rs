//! `numcert convert`: a certificate to JSON, or back.

use crate::status::{Failure, Status};
use crate::{files, report};
use clap::Args;
use numcert_cert_format::FormatError;
use numcert_json::{Error, Json, MAX_JSON_BYTES, from_json, to_json};
use std::io::Write;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  numcert convert kernel.cert -o kernel.json
  numcert convert kernel.json -o kernel.cert
  numcert convert kernel.cert | jq -r .statements

Nothing is checked; numcert-check does that. Exit status: 0 converted, 2 bad usage or input.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Convert {
    /// A certificate or its JSON form, or - for standard input
    #[arg(value_name = "FILE.cert|FILE.json")]
    input: PathBuf,
    /// Where to write the other form [default for JSON: standard output]
    #[arg(long, short, value_name = "FILE.json|FILE.cert")]
    output: Option<PathBuf>,
}

pub fn convert(Convert { input, output }: &Convert) -> Result<Status, Failure> {
    if let Some(output) = output {
        files::vet_output(output, Some(input))?;
    }
    let bytes = files::read_bytes(input, MAX_JSON_BYTES as u64)?;
    let refusal = |why: String| Failure(format!("cannot convert {}: {why}", files::shown(input)));
    match to_json(&bytes) {
        Ok(json) => write_json(&json, output.as_deref())?,
        Err(Error::Format(FormatError::NotACertificate)) => {
            if !bytes.utf8_chunks().next().is_some_and(|start| looks_like_json(start.valid())) {
                return Err(refusal("it is neither a certificate nor a JSON object in UTF-8".into()));
            }
            let Some(output) = output else {
                return Err(refusal("a certificate is not text; name a file for it with -o".into()));
            };
            let certificate = from_json(&bytes).map_err(|error| refusal(error.to_string()))?;
            write_unless_named(output, "json", &certificate)?;
        }
        Err(error) => return Err(refusal(error.to_string())),
    }
    Ok(Status::Proved)
}

fn looks_like_json(text: &str) -> bool {
    text.trim_start_matches('\u{FEFF}').trim_start().starts_with('{')
}

fn write_json(json: &Json, output: Option<&Path>) -> Result<(), Failure> {
    match output {
        Some(output) => write_unless_named(output, "cert", json.text.as_bytes())?,
        None => report::deliver(json.text.trim_end())?,
    }
    if let [first, others @ ..] = &json.opaque[..] {
        let more = if others.is_empty() { String::new() } else { format!(", and likewise for {} more", others.len()) };
        let why = "it does not decode, or is not in its shortest form";
        let _ = writeln!(std::io::stderr(), "note: proofs[{first}] is kept as bytes, since {why}{more}");
    }
    Ok(())
}

/// An output that is named like the input is a slip, and could replace a good file with the wrong form.
fn write_unless_named(output: &Path, wrong: &str, bytes: &[u8]) -> Result<(), Failure> {
    if output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wrong)) {
        let name = files::shown(output);
        return Err(Failure(format!("cannot write {name}: the input has that form, and the output has the other")));
    }
    files::write_atomically(output, bytes)
}
