//! A numcert certificate as JSON, for other tools to read and write.
//!
//! The conversion loses nothing and checks nothing. No theorem rests on it: the checker reads only the bytes.
//!
//! ```
//! let json = r#"{"format": "numcert", "version": 1, "statements": "claim c: 1 < 2", "proofs": ["open"]}"#;
//! let bytes = numcert_json::from_json(json.as_bytes())?;
//! assert!(numcert_json::to_json(&bytes)?.text.contains("claim c: 1 < 2"));
//! # Ok::<(), numcert_json::Error>(())
//! ```

#![forbid(unsafe_code)]
#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::panic))]

mod error;
mod form;
mod read;
mod write;

pub use error::Error;
pub use form::MAX_JSON_BYTES;
pub use read::from_json;
pub use write::{Json, to_json};
