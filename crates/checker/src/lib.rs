//! The checker of numcert: bytes in, theorems or a rejection out.
//!
//! It works in exact arithmetic and makes one pass. It has no floating point and no `unsafe`, and it never searches:
//! every split point, precision, guess and witness comes from the certificate, and is tested before it is used.
//!
//! A certificate says what it is about, and may be about anything. So state the goal yourself, and [`require`] it:
//!
//! ```no_run
//! use numcert_checker::{Limits, require};
//!
//! let goal = "enclose error: supnorm(sin(x) - x, x, 0, 1/8) to 6 digits";
//! let theorems = require(&std::fs::read("kernel.cert")?, goal, Limits::default())?;
//! theorems[0].require_within("0", "2^-11")?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! To learn what a certificate holds, use [`check`], or [`Entry`] to choose the items, the limits and the threads.
//!
//! The library needs `alloc` but not `std`. The most deeply nested statements need a stack of 8 MiB.
//!
//! # Features
//!
//! - `std`, the default, adds the `numcert-check` program, and lets [`Limits::threads`] take effect.
//! - `malachite` swaps the integer type, which no public item exposes. It links code under the LGPL.

#![no_std]
#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic, clippy::cast_possible_truncation, clippy::cast_sign_loss)]
#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::panic))]

extern crate alloc;

#[doc(hidden)]
mod kernel;
mod prelude;
#[doc(hidden)]
pub mod theorem;

#[doc(hidden)]
pub use kernel::*;
pub use numcert_cert_format::{Claims, decode_text};
pub use numcert_diagnostics::{FormatError, Reason, Rejection, SyntaxError};
#[doc(inline)]
pub use {theorem::Decimal, theorem::Outcome, theorem::Refutation, theorem::Statement, theorem::Theorem, work::Limits};

use numcert_cert_format::evidence::Certificate;
use prelude::{BTreeMap, Vec, format};
use work::{Meter, Watcher};

/// The steps of work that any certificate may ask for, however short it is. Its items have equal shares.
const FREE_WORK: u64 = 1_000_000_000;

/// One item of a certificate, not yet checked.
#[derive(Clone, Debug)]
pub struct Entry {
    statement: Statement,
    proof: Vec<u8>,
    free_work: u64,
}

impl Entry {
    /// Decodes a certificate. Its entries can be checked in any order, or on several threads.
    pub fn all_in(bytes: &[u8]) -> Result<Vec<Self>, Rejection> {
        let Certificate { statements, proofs } = Certificate::decode(bytes).map_err(Rejection::Format)?;
        let statements = Statement::all_in(Claims::parse(&statements).map_err(Rejection::Syntax)?);
        if statements.len() != proofs.len() {
            return Err(Rejection::Format(FormatError::Malformed));
        }
        let free_work = FREE_WORK / proofs.len().max(1) as u64;
        Ok(statements.into_iter().zip(proofs).map(|(statement, proof)| Self { statement, proof, free_work }).collect())
    }

    /// What the entry is about.
    pub fn statement(&self) -> &Statement {
        &self.statement
    }

    /// Checks the evidence.
    pub fn check(&self, limits: Limits) -> Result<Outcome, Rejection> {
        self.check_watched(limits, None)
    }

    fn check_watched(&self, limits: Limits, watcher: Option<Watcher>) -> Result<Outcome, Rejection> {
        let paid_for = limits.work_per_byte.saturating_mul(self.proof.len() as u64).saturating_add(self.free_work);
        let meter = Meter::new(Limits { work: limits.work.min(paid_for), ..limits }, watcher);
        theorem::check_proof(&self.statement, &self.proof, meter).map(|(outcome, _)| outcome)
    }

    #[doc(hidden)]
    pub fn proof(&self) -> &[u8] {
        &self.proof
    }
}

/// Checks every item of a certificate, under the default limits. `Ok` does not mean that they are all proved.
pub fn check(bytes: &[u8]) -> Result<Vec<Outcome>, Rejection> {
    Entry::all_in(bytes)?.iter().map(|entry| entry.check(Limits::default())).collect()
}

/// Demands that a certificate proves every item of `claims`, and gives their theorems in that order.
///
/// Comments, layout and order do not matter; a changed digit, in a definition too, does. The limits apply to each
/// item. The certificate's other items are not checked, so it is the caller who decides the total work.
pub fn require(certificate: &[u8], claims: &str, limits: Limits) -> Result<Vec<Theorem>, Rejection> {
    require_watched(certificate, Some(claims), limits, None)
}

/// The same for numcert's bindings, which can be interrupted. Without `claims`, it demands the certificate's own.
#[doc(hidden)]
pub fn require_watched(
    certificate: &[u8],
    claims: Option<&str>,
    limits: Limits,
    watcher: Option<Watcher>,
) -> Result<Vec<Theorem>, Rejection> {
    let goals = claims.map(Claims::parse).transpose().map_err(Rejection::Goal)?.map(Statement::all_in);
    let entries = Entry::all_in(certificate)?;
    let goals = goals.unwrap_or_else(|| entries.iter().map(|entry| entry.statement.clone()).collect());
    let held: BTreeMap<_, _> = entries.iter().map(|entry| (entry.statement.name(), entry)).collect();
    let theorem = |goal: &Statement| match held.get(goal.name()) {
        None => Err(Rejection::missing(goal.name())),
        Some(entry) if entry.statement != *goal => Err(Rejection::stale(goal.name())),
        Some(entry) => match entry.check_watched(limits, watcher.clone())? {
            Outcome::Proved(theorem) => Ok(theorem),
            Outcome::Refuted(refutation) => Err(Rejection::refuted(goal.name(), format!("{refutation}"))),
            Outcome::Unknown(_) => Err(Rejection::unknown(goal.name())),
        },
    };
    if goals.is_empty() { Err(Rejection::Empty) } else { goals.iter().map(theorem).collect() }
}
