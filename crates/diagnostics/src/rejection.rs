//! Why a certificate is not accepted.

use crate::{Reason, SyntaxError};
use alloc::string::String;
use core::fmt;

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

/// Why a certificate is not accepted. Only `Refuted` says anything about whether a statement is true.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rejection {
    /// The bytes are not a certificate.
    Format(FormatError),
    /// Its statements are not in the claims language.
    Syntax(SyntaxError),
    /// The evidence for an item does not meet a hypothesis of a rule.
    #[non_exhaustive]
    Evidence {
        /// The name of the item.
        item: String,
        /// The hypothesis.
        reason: Reason,
        /// The place, the subexpression and the value that failed, in words.
        detail: String,
    },
    /// What the caller demanded is not in the claims language.
    Goal(SyntaxError),
    /// There is no `claim` or `enclose` to demand.
    Empty,
    /// The certificate has no item of a name that was demanded.
    #[non_exhaustive]
    Missing {
        /// The name.
        item: String,
    },
    /// The certificate's item, or a definition that it uses, is not the one that was demanded.
    #[non_exhaustive]
    Stale {
        /// The name of the item.
        item: String,
    },
    /// The certificate holds no evidence for an item that was demanded.
    #[non_exhaustive]
    Unknown {
        /// The name of the item.
        item: String,
    },
    /// An item that was demanded is false.
    #[non_exhaustive]
    Refuted {
        /// The name of the item.
        item: String,
        /// The point and the values of the two sides, one on each line.
        detail: String,
    },
}

/// Only this crate can write these variants out, so that they can gain fields.
#[doc(hidden)]
impl Rejection {
    pub fn evidence(item: &str, reason: Reason, detail: String) -> Self {
        Self::Evidence { item: item.into(), reason, detail }
    }

    pub fn missing(item: &str) -> Self {
        Self::Missing { item: item.into() }
    }

    pub fn stale(item: &str) -> Self {
        Self::Stale { item: item.into() }
    }

    pub fn unknown(item: &str) -> Self {
        Self::Unknown { item: item.into() }
    }

    pub fn refuted(item: &str, detail: String) -> Self {
        Self::Refuted { item: item.into(), detail }
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Format(error) => error.fmt(f),
            Self::Syntax(error) => write!(f, "the statements in the certificate cannot be read: {error}"),
            Self::Evidence { item, detail, .. } => write!(f, "{item}: {detail}"),
            Self::Goal(error) => write!(f, "the goal cannot be read: {error}"),
            Self::Empty => write!(f, "there is no `claim` or `enclose`"),
            Self::Missing { item } => write!(f, "{item}: it is not in the certificate"),
            Self::Stale { item } => write!(f, "{item}: it or a definition that it uses differs in the certificate"),
            Self::Unknown { item } => write!(f, "{item}: the certificate holds no evidence for it"),
            Self::Refuted { item, detail } => write!(f, "{item}: it is false: {}", detail.replace('\n', "; ")),
        }
    }
}

impl core::error::Error for Rejection {}
