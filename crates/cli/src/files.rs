//! Reading claims and writing results.

use crate::status::Failure;
use numcert_cert_format::{check_encoding, decode_text, evidence::Certificate};
use numcert_diagnostics::printable;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::{fs, sync::Arc};

/// Past the parser's own limit, even in UTF-16.
const MAX_READ_BYTES: u64 = 1 << 26;

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn shown(path: &Path) -> String {
    if is_standard_input(path) { "<stdin>".into() } else { printable(&path.to_string_lossy()) }
}

/// Reads a file, or standard input for `-`. Past `limit` it stops, with one byte more to show that it did.
pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let read = match is_standard_input(path) {
        true => io::stdin().take(limit + 1).read_to_end(&mut bytes),
        false => fs::File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes)),
    };
    read.map_err(|error| Failure(format!("cannot read {}: {error}", shown(path))))?;
    Ok(bytes)
}

/// The whole text of a file, or of standard input for `-`.
pub fn read_text(path: &Path) -> Result<String, Failure> {
    let (name, bytes) = (shown(path), read_bytes(path, MAX_READ_BYTES)?);
    if bytes.len() as u64 > MAX_READ_BYTES {
        return Err(Failure(format!("{name} is larger than the limit of 16 MiB")));
    }
    if Certificate::decode(&bytes).is_ok() {
        return Err(Failure(format!("{name} is a certificate, not a claims file; `numcert-check` reads those")));
    }
    let text = decode_text(&bytes);
    // Not left to the parser, since `solve` drops the comments of its file before that sees them.
    check_encoding(&text).map_err(|error| Failure(format!("{name}:{error}")))?;
    Ok(text)
}

/// Whether it is a file in a folder, which a pipe is not.
pub fn is_plain(path: &Path) -> bool {
    !is_standard_input(path) && path.is_file() && !path.starts_with("/dev")
}

/// Where the certificate of a claims file goes by default.
pub fn certificate_beside(claims: &Path) -> Option<PathBuf> {
    is_plain(claims).then(|| claims.with_extension("cert"))
}

/// An earlier certificate, if there is one to be had.
pub fn read_certificate(path: &Path) -> Option<Arc<[u8]>> {
    let is_plain = fs::metadata(path).is_ok_and(|file| file.is_file() && file.len() <= 2 * MAX_READ_BYTES);
    is_plain.then(|| fs::read(path).ok()).flatten().map(Arc::from)
}

/// One spelling for a file, which need not exist yet.
pub fn resolved(path: &Path) -> PathBuf {
    let in_folder = || Some(fs::canonicalize(folder_of(path)).ok()?.join(path.file_name()?));
    fs::canonicalize(path).ok().or_else(in_folder).unwrap_or(path.into())
}

/// Refuses an output that could not be written, or that is the input, before any work is done for it.
pub fn vet_output(output: &Path, input: Option<&Path>) -> Result<(), Failure> {
    let problem = match fs::canonicalize(output) {
        Ok(real) if input.is_some_and(|input| fs::canonicalize(input).is_ok_and(|input| input == real)) => {
            "it is the input file"
        }
        Ok(real) if real.is_dir() => "it is a folder",
        Ok(_) if output.extension().is_some_and(|extension| extension == "claims") => "it is a claims file",
        Err(_) if output == Path::new("-") => "name a file",
        Err(_) if !folder_of(output).is_dir() => "its folder does not exist",
        // A device or a pipe is written in place.
        _ if output.exists() && !output.is_file() => return Ok(()),
        _ => return temporary_beside(&resolved(output)).map(drop).map_err(|error| unwritable(output, &error)),
    };
    Err(Failure(format!("cannot write {}: {problem}", shown(output))))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn temporary_beside(path: &Path) -> io::Result<tempfile::NamedTempFile> {
    tempfile::Builder::new().prefix(".numcert").make_in(folder_of(path), |path| fs::File::create_new(path))
}

fn unwritable(path: &Path, error: &io::Error) -> Failure {
    Failure(format!("cannot write {}: {error}", shown(path)))
}

/// Writes beside the file and then renames, so that a failure leaves the old contents.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let write = || -> io::Result<()> {
        let (target, existing) = (fs::canonicalize(path).unwrap_or(path.into()), fs::metadata(path).ok());
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return fs::write(path, bytes);
        }
        let mut temporary = temporary_beside(&target)?;
        temporary.write_all(bytes)?;
        if let Some(existing) = existing {
            temporary.as_file().set_permissions(existing.permissions())?;
        }
        temporary.persist(target).map(drop).map_err(|error| error.error)
    };
    write().map_err(|error| unwritable(path, &error))
}
