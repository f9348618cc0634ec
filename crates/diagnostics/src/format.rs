//! Why bytes are not a certificate.

use core::fmt;

/// Why bytes are not a certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum FormatError {
    /// They do not start as a certificate does.
    NotACertificate,
    /// They are in this version of the format, which a later release wrote.
    NewerVersion(u8),
    /// They do not match their digest.
    Damaged,
    /// They match their digest but not the format.
    Malformed,
    /// There are more of them than the limit.
    TooLarge,
}

impl fmt::Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotACertificate => write!(f, "this is not a numcert certificate"),
            Self::NewerVersion(version) => {
                write!(
                    f,
                    "the certificate has format version {version}, newer than this release reads: upgrade numcert"
                )
            }
            Self::Damaged => write!(f, "the certificate is damaged: it does not match its digest"),
            Self::Malformed => write!(f, "the certificate does not follow the format"),
            Self::TooLarge => write!(f, "the certificate is past the limit of 64 MiB"),
        }
    }
}

impl core::error::Error for FormatError {}
