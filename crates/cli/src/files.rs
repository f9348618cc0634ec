//! Reading claims and writing results.

use crate::Failure;
use numcert_cert_format::{Claims, decode_text, printable};
use std::io::{self, Read, Write};
use std::{fs, path::Path};

/// Past the parser's own limit, even in UTF-16, so that it is the parser that refuses.
const MAX_READ_BYTES: u64 = 1 << 26;

pub fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

pub fn read_claims(path: &Path) -> Result<Claims, Failure> {
    let mut bytes = Vec::new();
    let read = fs::File::open(path).and_then(|file| file.take(MAX_READ_BYTES).read_to_end(&mut bytes));
    read.map_err(|error| Failure(format!("cannot read {}: {error}", shown(path))))?;
    let claims = Claims::parse(&decode_text(&bytes)).map_err(|error| Failure(format!("{}:{error}", shown(path))))?;
    if claims.goals().is_empty() {
        return Err(Failure(format!("{} holds no `claim` or `enclose`", shown(path))));
    }
    Ok(claims)
}

/// Refuses an output that could not be written, or that is the input, before any work is done for it.
pub fn vet_output(output: &Path, input: Option<&Path>) -> Result<(), Failure> {
    let problem = match fs::canonicalize(output) {
        Ok(real) if input.is_some_and(|input| fs::canonicalize(input).is_ok_and(|input| input == real)) => {
            "it is the input file"
        }
        Ok(real) if real.is_dir() => "it is a folder",
        Err(_) if !folder_of(output).is_dir() => "its folder does not exist",
        _ => return Ok(()),
    };
    Err(Failure(format!("cannot write {}: {problem}", shown(output))))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Writes beside the file and then renames, so that a failure leaves the old contents.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let write = || -> io::Result<()> {
        let (target, existing) = (fs::canonicalize(path).unwrap_or(path.into()), fs::metadata(path).ok());
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return fs::write(path, bytes);
        }
        let create = |path: &Path| fs::File::create_new(path);
        let mut temporary = tempfile::Builder::new().prefix(".numcert").make_in(folder_of(&target), create)?;
        temporary.write_all(bytes)?;
        if let Some(existing) = existing {
            temporary.as_file().set_permissions(existing.permissions())?;
        }
        temporary.persist(target).map(drop).map_err(|error| error.error)
    };
    write().map_err(|error| Failure(format!("cannot write {}: {error}", shown(path))))
}
