//! Why a rule does not apply. A fault says "this was not shown", never "this is false".

use crate::arithmetic::Interval;
use crate::meter::Meter;
use alloc::{boxed::Box, format, string::String};
use numcert_cert_format::{Claims, syntax::Span};
pub use numcert_diagnostics::Reason;

/// Enough to write out any value that failed a test.
const MESSAGE_LIMIT: u64 = 1 << 28;

/// A reason, and what is known of the place. Callers add to it on the way up.
#[derive(Clone, Debug)]
pub struct Fault {
    pub reason: Reason,
    /// The value that failed the test.
    pub found: Option<Box<Interval>>,
    pub origin: Option<Span>,
    pub place: Option<String>,
}

pub type Checked<T> = Result<T, Fault>;

impl From<Reason> for Fault {
    fn from(reason: Reason) -> Self {
        Self { reason, found: None, origin: None, place: None }
    }
}

/// Tests one hypothesis.
pub fn require(holds: bool, otherwise: Reason) -> Checked<()> {
    if holds { Ok(()) } else { Err(otherwise.into()) }
}

/// Tests one hypothesis about a value.
pub fn require_of(value: &Interval, holds: bool, otherwise: Reason) -> Checked<()> {
    if holds { Ok(()) } else { Err(Fault::found(otherwise, value)) }
}

impl Fault {
    /// A limit is not the value's fault, so it is not blamed.
    pub fn found(reason: Reason, value: &Interval) -> Self {
        let is_limit = matches!(reason, Reason::Limit(_));
        let found = (!is_limit).then(|| Box::new(value.clone()));
        Self { found, ..reason.into() }
    }

    /// Whether it ends the item, so that a rule with another way to go must not try that.
    pub fn is_final(&self) -> bool {
        matches!(self.reason, Reason::Limit("work" | "memory") | Reason::Refused(_))
    }

    pub fn from_source(mut self, origin: Span) -> Self {
        if self.origin.is_none() && origin.end > 0 {
            self.origin = Some(origin);
        }
        self
    }

    /// Names the part of the evidence that has this index, such as `piece 2 of 5`.
    pub fn in_part(mut self, kind: &str, index: usize, count: usize) -> Self {
        self.place.get_or_insert_with(|| format!("{kind} {} of {count}", index + 1));
        self
    }

    pub fn describe(&self, claims: &Claims) -> String {
        let mut text = String::new();
        if let Some(place) = &self.place {
            text += &format!("{place}: ");
        }
        if let Some(span) = self.origin {
            text += &format!("in `{}`: ", claims.excerpt(span));
        }
        let meter = Meter::new(MESSAGE_LIMIT, MESSAGE_LIMIT, None);
        match self.found.as_ref().map(|value| value.to_text(6, &meter)) {
            Some(Ok(value)) => format!("{text}{} (found {value})", self.reason),
            _ => format!("{text}{}", self.reason),
        }
    }
}
