//! The safe half: checking, with every outcome turned into a status and C strings.

use numcert_checker::unstable::require_watched;
use numcert_checker::{Families, Limits, Reason, Rejection, Theorem};
use std::{ffi::CString, thread};

/// The checker's deepest recursion fits in this.
const STACK_BYTES: usize = 1 << 23;

/// `numcert_status`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i32)]
pub enum Status {
    Proved = 0,
    Refuted = 1,
    Unknown = 2,
    Stale = 3,
    Missing = 4,
    Rejected = 5,
    Limit = 6,
    Damaged = 7,
    BadArgument = 8,
    InternalError = 9,
    Refused = 10,
}

pub struct TheoremText {
    pub name: CString,
    pub statement: CString,
    pub rules: CString,
    pub bounds: Option<(CString, CString)>,
}

/// `numcert_result`
pub struct Verdict {
    pub(crate) status: Status,
    pub(crate) message: CString,
    pub(crate) theorems: Vec<TheoremText>,
}

fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}

impl TheoremText {
    fn of(theorem: &Theorem) -> Self {
        let statement = theorem.statement();
        Self {
            name: c_string(statement.name()),
            statement: c_string(&[statement.definitions(), vec![statement.text()]].concat().join("\n")),
            rules: c_string(&theorem.rules().to_string()),
            bounds: theorem.decimal_bounds().map(|(lower, upper)| (c_string(lower), c_string(upper))),
        }
    }
}

impl Verdict {
    pub(crate) fn failure(status: Status, message: &str) -> Self {
        Self { status, message: c_string(message), theorems: Vec::new() }
    }

    pub(crate) fn of(certificate: &[u8], claims: Option<&str>, rules: Option<&str>, mut limits: Limits) -> Self {
        match rules.map(str::parse::<Families>) {
            Some(Err(error)) => return Self::failure(Status::BadArgument, &error.to_string()),
            Some(Ok(rules)) => limits.rules = rules,
            None => {}
        }
        isolated(|| match require_watched(certificate, claims, limits, None) {
            Ok(theorems) => Self {
                status: Status::Proved,
                message: CString::default(),
                theorems: theorems.iter().map(TheoremText::of).collect(),
            },
            Err(rejection) => Self::failure(status_of(&rejection), &rejection.to_string()),
        })
    }
}

fn status_of(rejection: &Rejection) -> Status {
    match rejection {
        Rejection::Refuted { .. } => Status::Refuted,
        Rejection::Unknown { .. } => Status::Unknown,
        Rejection::Stale { .. } => Status::Stale,
        Rejection::Missing { .. } | Rejection::Empty => Status::Missing,
        Rejection::Evidence { reason: Reason::Limit(_), .. } => Status::Limit,
        Rejection::Evidence { reason: Reason::Refused(_), .. } => Status::Refused,
        Rejection::Format(_) | Rejection::Syntax(_) => Status::Damaged,
        Rejection::Goal(_) => Status::BadArgument,
        _ => Status::Rejected,
    }
}

/// A thread of its own gives the work a stack of known size, and stops a panic short of the caller.
fn isolated(work: impl FnOnce() -> Verdict + Send) -> Verdict {
    thread::scope(|scope| match thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work) {
        Ok(worker) => worker.join().unwrap_or_else(|_| Verdict::failure(Status::InternalError, "the checker panicked")),
        Err(error) => Verdict::failure(Status::InternalError, &format!("cannot start a thread: {error}")),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status() {
        let verdict = isolated(|| panic!("a bug"));
        assert_eq!((verdict.status, verdict.theorems.len()), (Status::InternalError, 0));
    }
}
