//! Why a search gave up.

use numcert_cert_format::{Claims, syntax::Span};
use numcert_kernel::fault::{Fault, Reason};

const OUTSIDE_THE_DOMAIN: &str = "its argument is outside the domain";
pub const EMPTY_RANGE: &str = "the range is empty: its ends are the wrong way round";

#[derive(Clone, Debug)]
pub enum Stuck {
    /// A rule did not apply.
    Fault(Fault),
    /// What is to be said about a subexpression, if there is one.
    Said(Option<Span>, String),
    /// A maximum, an integral or the like must be known more closely first.
    NeedsSharperConstants,
    OutOfTime,
}

pub type Found<T> = Result<T, Stuck>;

impl From<Fault> for Stuck {
    fn from(fault: Fault) -> Self {
        if fault.reason == Reason::Limit("work") { Self::OutOfTime } else { Self::Fault(fault) }
    }
}

impl From<Reason> for Stuck {
    fn from(reason: Reason) -> Self {
        Fault::from(reason).into()
    }
}

/// Whether the fault shows that something is undefined, rather than failing to show that it is defined.
pub fn is_certain(fault: &Fault) -> bool {
    fault.found.as_ref().is_some_and(|found| match fault.reason {
        Reason::ZeroDenominator => found.is_zero(),
        Reason::NegativeRoot | Reason::PowerDomain => found.is_negative() || found.is_zero(),
        Reason::LogDomain => found.upper().sign().is_le(),
        Reason::Overflow => found.lower().top() == found.upper().top() && !found.contains_zero(),
        _ => false,
    })
}

impl Stuck {
    pub fn said(text: impl Into<String>) -> Self {
        Self::Said(None, text.into())
    }

    /// For a fault that `is_certain`.
    pub fn undefined(fault: &Fault, place: &str) -> Self {
        let why = match fault.reason {
            Reason::ZeroDenominator => "it divides by zero",
            Reason::PowerDomain => {
                "unless its exponent is written as an integer, a power needs a positive base, or a zero base and a positive exponent"
            }
            Reason::Overflow => "it overflows",
            _ => OUTSIDE_THE_DOMAIN,
        };
        Self::Said(fault.origin, format!("is undefined{place}: {why}"))
    }

    pub fn describe(&self, claims: &Claims) -> String {
        match self {
            Self::Fault(fault) if is_certain(fault) => Self::undefined(fault, "").describe(claims),
            Self::Fault(fault) => fault.describe(claims),
            Self::Said(Some(span), text) if span.end > 0 => match claims.excerpt(*span) {
                table if table.starts_with("table(") => {
                    format!("`{table}` {}", text.replace(OUTSIDE_THE_DOMAIN, "it has no entry with that index"))
                }
                excerpt => format!("`{excerpt}` {text}"),
            },
            Self::Said(Some(_), text) => format!("the expression {text}"),
            Self::Said(None, text) => text.clone(),
            Self::NeedsSharperConstants => "its constants could not be found closely enough".into(),
            Self::OutOfTime => "the time ran out, or one step would have outlasted it; `--timeout` allows more".into(),
        }
    }
}
