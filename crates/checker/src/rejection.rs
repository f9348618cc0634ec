//! Why a certificate is not accepted.

use alloc::string::String;
use core::fmt;
use numcert_diagnostics::{FormatError, Reason, SyntaxError};

/// Why a certificate is not accepted. Only `Refuted` says anything about whether a statement is true.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "snake_case"))]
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
