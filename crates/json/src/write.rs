//! From bytes to JSON.

use crate::error::Error;
use crate::form::{Entry, MAX_JSON_BYTES, NAME};
use numcert_cert_format::evidence::Certificate;
use serde::Serialize;
use serde_json::{Serializer, ser::Formatter};
use std::io::{self, Write};

/// The JSON form of a certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Json {
    /// Printable ASCII and line feeds, with a line for each proof.
    pub text: String,
    /// The proofs, counted from 0, that are given as bytes: they do not decode, or are not in their shortest form.
    pub opaque: Vec<usize>,
}

/// The JSON form of a certificate. [`from_json`](crate::from_json) gives back the very same bytes.
pub fn to_json(bytes: &[u8]) -> Result<Json, Error> {
    let certificate = Certificate::decode(bytes).map_err(Error::Format)?;
    if certificate.encode() != bytes {
        return Err(Error::LongLength);
    }
    let mut page = Page(Vec::new());
    let opaque = page.certificate(certificate).map_err(|_| Error::TooLarge)?;
    Ok(Json { text: page.0.into_iter().map(char::from).collect(), opaque })
}

/// Output that fails rather than grow past what can be read back.
struct Page(Vec<u8>);

impl Page {
    fn certificate(&mut self, certificate: Certificate) -> io::Result<Vec<usize>> {
        let version = certificate.version();
        write!(self, "{{\n  \"format\": \"{NAME}\",\n  \"version\": {version},\n  \"statements\": ")?;
        self.value(&certificate.statements)?;
        write!(self, ",\n  \"proofs\": [")?;
        let mut opaque = Vec::new();
        for (index, proof) in certificate.proofs.into_iter().enumerate() {
            let entry = Entry::of(proof);
            if matches!(entry, Entry::Bytes(_)) {
                opaque.push(index);
            }
            write!(self, "{}\n    ", if index == 0 { "" } else { "," })?;
            self.value(&entry)?;
        }
        write!(self, "\n  ]\n}}\n")?;
        Ok(opaque)
    }

    fn value(&mut self, value: &impl Serialize) -> io::Result<()> {
        Ok(value.serialize(&mut Serializer::with_formatter(self, Ascii))?)
    }
}

impl Write for Page {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > MAX_JSON_BYTES {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// JSON lets a string hold DEL, the C1 controls and the marks that reverse text, on all of which a terminal acts.
struct Ascii;

impl Formatter for Ascii {
    fn write_string_fragment<W: ?Sized + Write>(&mut self, writer: &mut W, fragment: &str) -> io::Result<()> {
        for unit in fragment.encode_utf16() {
            match u8::try_from(unit) {
                Ok(byte @ b' '..=b'~') => writer.write_all(&[byte])?,
                _ => write!(writer, "\\u{unit:04x}")?,
            }
        }
        Ok(())
    }
}
