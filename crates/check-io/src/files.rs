//! Reading and writing, with errors that name the file.

use crate::escape::printable;
use crate::failure::Failure;
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::{fmt, fs};

const MAX_FILE_BYTES: u64 = 1 << 26;

/// A file that may or may not exist. It displays as its path, made safe for a terminal.
pub struct File {
    pub(crate) path: PathBuf,
    /// For a certificate that nobody named, the claims file that it is expected beside.
    expected_for: Option<PathBuf>,
    is_standard_input: bool,
}

impl File {
    pub(crate) fn named(path: &Path) -> Self {
        Self { path: path.into(), expected_for: None, is_standard_input: false }
    }

    /// `-` is standard input.
    pub(crate) fn named_or_piped(path: &Path) -> Self {
        Self { is_standard_input: path == Path::new("-"), ..Self::named(path) }
    }

    pub(crate) fn certificate_for(claims: &Path) -> Self {
        Self { expected_for: Some(claims.into()), ..Self::named(&claims.with_extension("cert")) }
    }

    /// Its bytes.
    pub fn read(&self) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        let read = match self.is_standard_input {
            true => std::io::stdin().take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes),
            false => fs::File::open(&self.path).and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)),
        };
        match (read, &self.expected_for) {
            (Ok(length), _) if length as u64 > MAX_FILE_BYTES => {
                Err(Failure::not_proved(format!("{self} is past the limit of 64 MiB")))
            }
            (Ok(_), _) => Ok(bytes),
            (Err(error), Some(claims)) if error.kind() == ErrorKind::NotFound => {
                Err(Failure::not_proved(format!("{self} is missing; run `numcert prove {}`", Self::named(claims))))
            }
            (Err(error), _) => Err(self.unreadable(error)),
        }
    }

    pub(crate) fn write(&self, text: &str) -> Result<(), Failure> {
        let folder = self.path.parent().map_or(Ok(()), fs::create_dir_all);
        let written = folder.and_then(|()| fs::write(&self.path, text));
        written.map_err(|error| Failure::bad_usage(format!("cannot write {self}: {error}")))
    }

    pub(crate) fn unreadable(&self, error: std::io::Error) -> Failure {
        Failure::bad_usage(format!("cannot read {self}: {error}"))
    }

    /// It has no `claim` or `enclose`.
    pub fn empty(&self) -> Failure {
        let certificate = Self::certificate_for(&self.path);
        let advice = match is_claims(&self.path) && certificate.path.exists() {
            true => format!("; if it is meant to hold only definitions, remove {certificate}"),
            false => String::new(),
        };
        Failure::not_proved(format!("{self} holds no claim{advice}"))
    }

    /// It is a certificate that the checker does not accept.
    pub fn rejected(&self, why: impl fmt::Display) -> Failure {
        Failure::not_proved(format!("{self} is rejected: {why}"))
    }
}

impl fmt::Display for File {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_standard_input {
            return f.write_str("<stdin>");
        }
        f.write_str(&printable(&self.path.to_string_lossy()))
    }
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

pub fn is_claims(path: &Path) -> bool {
    has_extension(path, "claims")
}

pub fn is_certificate(path: &Path) -> bool {
    has_extension(path, "cert")
}
