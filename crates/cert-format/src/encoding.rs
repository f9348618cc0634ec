//! The bytes of a certificate: a magic word, the version, a digest of the body, and the body.

use crate::evidence::Certificate;
use alloc::vec::Vec;
use bincode::config::{self, Config};
use core::fmt;

/// The version of the certificate format that this release writes, and the newest that it reads.
pub const FORMAT_VERSION: u8 = 1;

const MAGIC: &[u8; 7] = b"numcert";
const MAX_DECODED_BYTES: usize = 1 << 26;

/// Why bytes are not a certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FormatError {
    /// They do not start as a certificate does.
    NotACertificate,
    /// They are in this version of the format, which a later release wrote.
    NewerVersion(u8),
    /// They do not match their digest.
    Damaged,
    /// They match their digest but not the format, or are past its size limit.
    Malformed,
}

fn layout() -> impl Config {
    config::standard().with_limit::<MAX_DECODED_BYTES>()
}

#[doc(hidden)]
impl Certificate {
    pub fn encode(&self) -> Result<Vec<u8>, FormatError> {
        let body = bincode::serde::encode_to_vec(self, layout()).map_err(|_| FormatError::Malformed)?;
        Ok([&MAGIC[..], &[FORMAT_VERSION], blake3::hash(&body).as_bytes(), &body].concat())
    }

    pub fn decode(bytes: &[u8]) -> Result<Self, FormatError> {
        let rest = bytes.strip_prefix(MAGIC).ok_or(FormatError::NotACertificate)?;
        let (&version, rest) = rest.split_first().ok_or(FormatError::Damaged)?;
        if version > FORMAT_VERSION {
            return Err(FormatError::NewerVersion(version));
        }
        let (digest, body) = rest.split_first_chunk::<32>().ok_or(FormatError::Damaged)?;
        if version == 0 || blake3::hash(body) != *digest {
            return Err(FormatError::Damaged);
        }
        match bincode::serde::decode_from_slice(body, layout()) {
            Ok((certificate, length)) if length == body.len() => Ok(certificate),
            _ => Err(FormatError::Malformed),
        }
    }
}

impl fmt::Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotACertificate => write!(f, "this is not a numcert certificate"),
            Self::NewerVersion(version) => {
                write!(f, "the certificate has format version {version}, newer than {FORMAT_VERSION}: upgrade numcert")
            }
            Self::Damaged => write!(f, "the certificate is damaged: it does not match its digest"),
            Self::Malformed => write!(f, "the certificate does not follow the format, or is too large"),
        }
    }
}

impl core::error::Error for FormatError {}
