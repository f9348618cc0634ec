//! Why a conversion fails.

use numcert_cert_format::FormatError;
use numcert_diagnostics::printable;
use std::fmt;

/// An error may quote a string of the input, which can be of any length.
const MAX_QUOTED: usize = 300;

/// Why there is no conversion. Its text is safe for a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The bytes are not a certificate, or the certificate would be too large.
    Format(FormatError),
    /// A length outside the proofs is not in its shortest form, which the JSON could not keep.
    LongLength,
    /// The JSON is, or would be, past its limit.
    TooLarge,
    /// The JSON does not have the form of a certificate.
    #[non_exhaustive]
    Json {
        /// The line, counted from 1.
        line: usize,
        /// The last byte of it that was read, counted from 1.
        column: usize,
        /// The way to the value, such as `proofs[0].evidence.padding`. It is empty at the top.
        path: String,
        /// What is wrong with it.
        message: String,
    },
}

impl Error {
    pub(crate) fn at(path: &str, error: &serde_json::Error) -> Self {
        let (line, column) = (error.line(), error.column());
        let message = error.to_string();
        let message = message.strip_suffix(&format!(" at line {line} column {column}")).unwrap_or(&message);
        Self::Json { line, column, path: quoted(path.trim_matches(['.', '?'])), message: quoted(message) }
    }
}

fn quoted(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTED) {
        Some((end, _)) => printable(&text[..end]) + "...",
        None => printable(text),
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Format(error) => error.fmt(f),
            Self::LongLength => write!(f, "a length outside the proofs has more bytes than it needs, which JSON loses"),
            Self::TooLarge => write!(f, "the JSON is past the limit of 256 MiB"),
            Self::Json { line, column, path, message } => {
                let inside = if path.is_empty() { "" } else { ", in " };
                write!(f, "line {line}, column {column}{inside}{path}: {message}")
            }
        }
    }
}

impl std::error::Error for Error {}
