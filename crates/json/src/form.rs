//! What the JSON has besides the evidence itself.

use numcert_cert_format::evidence::{Conclusion, Constant, Proof};
use numcert_numerals::Bytes;
use serde::{Deserialize, Serialize};

/// The size of the largest JSON that is read or written.
pub const MAX_JSON_BYTES: usize = 1 << 28;

/// The value of `format`.
pub const NAME: &str = "numcert";

/// The checker's default for one item.
const DECODING_MEMORY: u64 = 512 << 20;

/// One element of `proofs`.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Entry {
    Open,
    Evidence {
        constants: Vec<Constant>,
        conclusion: Conclusion,
        /// How many zero bytes follow.
        #[serde(default)]
        padding: usize,
    },
    /// A proof that evidence and padding would not give back.
    Bytes(Bytes),
}

impl Entry {
    pub fn of(bytes: Vec<u8>) -> Self {
        if bytes.is_empty() {
            return Self::Open;
        }
        let mut memory = DECODING_MEMORY;
        // What decodes is followed by zeros alone.
        if let Ok(proof) = Proof::decode(&bytes, &mut memory)
            && let Some(zeros) = bytes.strip_prefix(proof.encode().as_slice())
        {
            return Self::Evidence { constants: proof.constants, conclusion: proof.conclusion, padding: zeros.len() };
        }
        Self::Bytes(Bytes(bytes))
    }
}

/// An entry as soon as it is read. Its padding is only a number until the whole is known to be within the limit.
#[derive(Deserialize)]
#[serde(from = "Entry")]
pub struct Encoded {
    pub bytes: Vec<u8>,
    pub padding: usize,
}

impl From<Entry> for Encoded {
    fn from(entry: Entry) -> Self {
        match entry {
            Entry::Open => Self { bytes: Vec::new(), padding: 0 },
            Entry::Evidence { constants, conclusion, padding } => {
                Self { bytes: Proof { constants, conclusion }.encode(), padding }
            }
            Entry::Bytes(Bytes(bytes)) => Self { bytes, padding: 0 },
        }
    }
}
