//! From Rust's errors to the exceptions of `numcert.errors`.

use numcert_checker::{Reason, Rejection, SyntaxError};
use pyo3::import_exception;
use pyo3::prelude::*;

import_exception!(numcert.errors, ClaimsSyntaxError);
import_exception!(numcert.errors, DamagedError);
import_exception!(numcert.errors, EvidenceError);
import_exception!(numcert.errors, LimitError);
import_exception!(numcert.errors, MissingError);
import_exception!(numcert.errors, RefusedError);
import_exception!(numcert.errors, RefutedError);
import_exception!(numcert.errors, StaleError);
import_exception!(numcert.errors, UnknownError);

pub fn from_syntax(error: SyntaxError) -> PyErr {
    ClaimsSyntaxError::new_err((error.to_string(), error.line(), error.column()))
}

pub fn unknown(reason: String) -> PyErr {
    UnknownError::new_err(reason)
}

pub fn from_rejection(rejection: Rejection) -> PyErr {
    let message = rejection.to_string();
    match rejection {
        Rejection::Goal(error) => from_syntax(error),
        Rejection::Evidence { item, reason: Reason::Limit(_), .. } => LimitError::new_err((message, item)),
        Rejection::Evidence { item, reason: Reason::Refused(_), .. } => RefusedError::new_err((message, item)),
        Rejection::Evidence { item, .. } => EvidenceError::new_err((message, item)),
        Rejection::Refuted { item, .. } => RefutedError::new_err((message, item)),
        Rejection::Unknown { item, .. } => UnknownError::new_err((message, item)),
        Rejection::Stale { item, .. } => StaleError::new_err((message, item)),
        Rejection::Missing { item, .. } => MissingError::new_err((message, item)),
        Rejection::Empty => MissingError::new_err(message),
        _ => DamagedError::new_err(message),
    }
}
