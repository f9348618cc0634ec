//! From JSON to bytes.

use crate::error::Error;
use crate::form::{Encoded, MAX_JSON_BYTES, NAME};
use numcert_cert_format::{FORMAT_VERSION, FormatError, MAX_CERTIFICATE_BYTES, evidence::Certificate};
use serde::de::{DeserializeOwned, Error as _, IgnoredAny};
use serde::{Deserialize, Deserializer};

/// Read first and alone, so that a later version is named as that, and not for a field that it has added.
#[derive(Deserialize)]
#[serde(expecting = "the JSON form of a numcert certificate")]
struct Head {
    #[serde(rename = "format", deserialize_with = "known_format")]
    _format: (),
    #[serde(rename = "version", deserialize_with = "known_version")]
    _version: (),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Document {
    #[serde(rename = "format")]
    _format: IgnoredAny,
    #[serde(rename = "version")]
    _version: IgnoredAny,
    statements: String,
    proofs: Vec<Encoded>,
}

/// The certificate that JSON in UTF-8 describes. Neither its statements nor its evidence are checked.
pub fn from_json(json: &[u8]) -> Result<Vec<u8>, Error> {
    if json.len() > MAX_JSON_BYTES {
        return Err(Error::TooLarge);
    }
    let json = json.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(json);
    parse::<Head>(json)?;
    let document: Document = parse(json)?;
    let too_large = Error::Format(FormatError::TooLarge);
    let mut certificate = Certificate { statements: document.statements, proofs: Vec::new() };
    let mut size = 0_usize;
    for Encoded { mut bytes, padding } in document.proofs {
        size = size.saturating_add(bytes.len()).saturating_add(padding);
        if size > MAX_CERTIFICATE_BYTES {
            return Err(too_large);
        }
        bytes.resize(bytes.len() + padding, 0);
        certificate.proofs.push(bytes);
    }
    let bytes = certificate.encode();
    if bytes.len() > MAX_CERTIFICATE_BYTES { Err(too_large) } else { Ok(bytes) }
}

fn parse<T: DeserializeOwned>(json: &[u8]) -> Result<T, Error> {
    let mut reader = serde_json::Deserializer::from_slice(json);
    let value = serde_path_to_error::deserialize(&mut reader)
        .map_err(|error| Error::at(&error.path().to_string(), error.inner()))?;
    reader.end().map_err(|error| Error::at("", &error))?;
    Ok(value)
}

fn known_format<'de, D: Deserializer<'de>>(reader: D) -> Result<(), D::Error> {
    match String::deserialize(reader)?.as_str() {
        NAME => Ok(()),
        _ => Err(D::Error::custom(FormatError::NotACertificate)),
    }
}

fn known_version<'de, D: Deserializer<'de>>(reader: D) -> Result<(), D::Error> {
    match u8::deserialize(reader)? {
        1..=FORMAT_VERSION => Ok(()),
        0 => Err(D::Error::custom("there is no version 0")),
        newer => Err(D::Error::custom(FormatError::NewerVersion(newer))),
    }
}
