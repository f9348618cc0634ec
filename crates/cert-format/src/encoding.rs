//! The bytes of a certificate: a magic word, the version, a digest of the body, and the body.

use crate::evidence::{Certificate, Proof};
use alloc::vec::Vec;
use bincode::{config, de::read::Reader, error::DecodeError};
use numcert_diagnostics::{FormatError, Reason};

/// The newest version of the certificate format that this release reads and writes.
pub const FORMAT_VERSION: u8 = 2;
/// The size of the largest certificate that is read.
pub const MAX_CERTIFICATE_BYTES: usize = 1 << 26;

const MAGIC: &[u8; 7] = b"numcert";

/// The limit keeps a false length from reserving more memory than a true one could need.
fn layout() -> impl config::Config {
    config::standard().with_limit::<{ 4 * MAX_CERTIFICATE_BYTES }>()
}

#[doc(hidden)]
impl Certificate {
    pub fn encode(&self) -> Vec<u8> {
        let body = bincode::encode_to_vec(self, layout()).unwrap_or_default();
        let digest = blake3::hash(&body);
        [&MAGIC[..], &[self.version()], digest.as_bytes(), &body].concat()
    }

    pub fn decode(bytes: &[u8]) -> Result<Self, FormatError> {
        let Some(rest) = bytes.strip_prefix(MAGIC) else {
            return Err(FormatError::NotACertificate);
        };
        let Some(([version, digest @ ..], body)) = rest.split_first_chunk::<33>() else {
            return Err(FormatError::Damaged);
        };
        if *version > FORMAT_VERSION {
            return Err(FormatError::NewerVersion(*version));
        }
        if bytes.len() > MAX_CERTIFICATE_BYTES {
            return Err(FormatError::TooLarge);
        }
        if *version == 0 || blake3::hash(body) != *digest {
            return Err(FormatError::Damaged);
        }
        match bincode::decode_from_slice(body, layout()) {
            Ok((certificate, length)) if length == body.len() => Ok(certificate),
            _ => Err(FormatError::Malformed),
        }
    }
}

#[doc(hidden)]
impl Proof {
    pub fn encode(&self) -> Vec<u8> {
        bincode::encode_to_vec(self, layout()).unwrap_or_default()
    }

    /// Any number of zero bytes may follow the proof. What it takes to hold is deducted from `memory`.
    pub fn decode(bytes: &[u8], memory: &mut u64) -> Result<Self, Reason> {
        let mut reader = Metered { bytes, memory };
        match bincode::decode_from_reader(&mut reader, layout()) {
            Ok(proof) if reader.bytes.iter().all(|&byte| byte == 0) => Ok(proof),
            Err(DecodeError::LimitExceeded) => Err(Reason::Limit("memory")),
            _ => Err(Reason::Malformed),
        }
    }
}

/// One byte can stand for an empty value of up to 72 bytes, so each value that is read is charged for that.
struct Metered<'a> {
    bytes: &'a [u8],
    memory: &'a mut u64,
}

impl Reader for Metered<'_> {
    fn read(&mut self, value: &mut [u8]) -> Result<(), DecodeError> {
        let cost = 72 + value.len() as u64;
        if cost > *self.memory {
            return Err(DecodeError::LimitExceeded);
        }
        *self.memory -= cost;
        let Some(next) = self.bytes.split_off(..value.len()) else {
            return Err(DecodeError::Other("cut short"));
        };
        value.copy_from_slice(next);
        Ok(())
    }
}
