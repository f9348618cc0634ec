//! Why a rule does not apply. A fault says "this was not shown", never "this is false".

use crate::prelude::*;
use alloc::boxed::Box;
use numcert_cert_format::{Claims, syntax::Span};
pub use numcert_diagnostics::Reason;

pub const OUT_OF_RANGE: Reason = Reason::Limit("the size of numbers");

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

impl Fault {
    pub fn found(reason: Reason, value: &Interval) -> Self {
        Self { found: Some(Box::new(value.clone())), ..reason.into() }
    }

    pub fn from_source(self, origin: Span) -> Self {
        Self { origin: self.origin.or(Some(origin).filter(|span| span.end > 0)), ..self }
    }

    pub fn at(self, place: String) -> Self {
        Self { place: self.place.or(Some(place)), ..self }
    }

    pub fn describe(&self, claims: &Claims) -> String {
        let origin = self.origin.map(|span| format!("in `{}`: ", claims.excerpt(span))).unwrap_or_default();
        let place = self.place.as_ref().map(|place| format!("{place}: ")).unwrap_or_default();
        let found = self.found.as_ref().map(|value| format!(" (found {value})")).unwrap_or_default();
        format!("{place}{origin}{}{found}", self.reason)
    }
}
