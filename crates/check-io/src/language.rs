//! Reading a claims file with the files that it uses. The program lends the parser.

use crate::failure::Failure;
use crate::files::File;
use numcert_diagnostics::joined::Passage;
use numcert_diagnostics::uses::{Digest, Reader, expand};
use numcert_diagnostics::{Span, SyntaxError};
use std::path::{Path, PathBuf};

/// Where each item is, with its digest if it is a definition.
type Outline = Vec<(Span, Option<Digest>)>;

/// The steps from the bytes of a claims file to its items.
pub struct Language<C> {
    /// From bytes to text.
    pub decode: fn(&[u8]) -> String,
    /// From text that has no `use`.
    pub parse: fn(&str) -> Result<C, SyntaxError>,
    /// Finds the definitions.
    pub outline: fn(&C) -> Outline,
}

impl<C> Language<C> {
    /// What a claims file says.
    pub fn claims_in(&self, file: &File) -> Result<C, Failure> {
        let expanded = expand(self, &file.path, &self.text_of(file)?);
        Ok(expanded.map_err(Failure::bad_usage)?.claims)
    }

    /// Whether it has a definition, and no goal.
    pub(crate) fn only_defines(&self, file: &File) -> bool {
        let Ok(claims) = self.claims_in(file) else { return false };
        let items = (self.outline)(&claims);
        !items.is_empty() && items.iter().all(|(_, digest)| digest.is_some())
    }

    fn text_of(&self, file: &File) -> Result<Passage, Failure> {
        Ok(Passage::whole(&file.to_string(), (self.decode)(&file.read()?)))
    }
}

impl<C> Reader for Language<C> {
    type Path = PathBuf;
    type Claims = C;

    fn beside(&self, user: &PathBuf, name: &str) -> PathBuf {
        user.parent().filter(|_| user.is_file() && !user.starts_with("/dev")).unwrap_or(Path::new("")).join(name)
    }

    fn identity(&self, path: &PathBuf) -> PathBuf {
        std::fs::canonicalize(path).unwrap_or(path.clone())
    }

    fn read(&self, path: &PathBuf) -> Result<Passage, String> {
        let file = File::named(path);
        // A pipe or a device could keep the run waiting for ever.
        if path.exists() && !path.is_file() {
            return Err(format!("cannot read {file}: it is not a plain file"));
        }
        self.text_of(&file).map_err(|failure| failure.message)
    }

    fn parse(&self, text: &str) -> Result<C, SyntaxError> {
        (self.parse)(text)
    }

    fn items(&self, claims: &C) -> Outline {
        (self.outline)(claims)
    }
}
