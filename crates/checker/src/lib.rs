//! The checker of numcert: bytes in, theorems or a rejection out.
//!
//! It works in exact arithmetic and makes one pass. It has no floating point and no `unsafe`, and it never searches:
//! every split point, precision, guess and witness comes from the certificate, and is tested before it is used.
//!
//! ```no_run
//! use numcert_checker::{Claims, Statement, check};
//!
//! let outcomes = check(&std::fs::read("kernel.cert")?)?;
//! let wanted = Statement::all_in(Claims::parse("claim below: forall x in [0, 1]: sin(x) <= x")?);
//! let theorems: Vec<_> = outcomes.iter().filter_map(|outcome| outcome.theorem()).collect();
//! assert!(wanted.iter().all(|goal| theorems.iter().any(|theorem| theorem.statement() == goal)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![no_std]
#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic, clippy::cast_possible_truncation, clippy::cast_sign_loss)]
#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::panic))]

extern crate alloc;

// The kernel is open to numcert's own oracle and tests. It is not a stable API, and nothing in it makes a theorem
// without checking.
#[doc(hidden)]
pub mod arithmetic;
#[doc(hidden)]
pub mod conclude;
#[doc(hidden)]
pub mod cover;
#[doc(hidden)]
pub mod fault;
#[doc(hidden)]
pub mod identity;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod newton;
#[doc(hidden)]
pub mod ode;
#[doc(hidden)]
pub mod piece;
#[doc(hidden)]
pub mod term;
#[doc(hidden)]
pub mod theorem;
#[doc(hidden)]
pub mod witness;
#[doc(hidden)]
pub mod work;
#[doc(hidden)]
pub mod zeros;

pub use fault::Reason;
pub use numcert_cert_format::{Claims, FormatError, SyntaxError, decode_text};
#[doc(inline)]
pub use theorem::{Outcome, Refutation, Rejection, Statement, Theorem};
#[doc(inline)]
pub use work::Limits;

use alloc::vec::Vec;
use numcert_cert_format::evidence::{Certificate, Proof};

/// One item of a certificate, decoded but not yet checked.
#[derive(Clone, Debug)]
pub struct Entry {
    statement: Statement,
    proof: Option<Proof>,
}

impl Entry {
    /// Decodes a certificate. Its entries can be checked in any order, or on several threads.
    pub fn all_in(bytes: &[u8]) -> Result<Vec<Self>, Rejection> {
        let Certificate { statements, proofs } = Certificate::decode(bytes).map_err(Rejection::Format)?;
        let statements = Statement::all_in(Claims::parse(&statements).map_err(Rejection::Syntax)?);
        if statements.len() != proofs.len() {
            return Err(Rejection::Format(FormatError::Malformed));
        }
        Ok(statements.into_iter().zip(proofs).map(|(statement, proof)| Self { statement, proof }).collect())
    }

    /// What the entry is about.
    pub fn statement(&self) -> &Statement {
        &self.statement
    }

    /// Checks the evidence.
    pub fn check(&self, limits: Limits) -> Result<Outcome, Rejection> {
        theorem::check_proof(&self.statement, self.proof.as_ref(), limits)
    }

    #[doc(hidden)]
    pub fn proof(&self) -> Option<&Proof> {
        self.proof.as_ref()
    }
}

/// Checks every item of a certificate, under the default limits.
pub fn check(bytes: &[u8]) -> Result<Vec<Outcome>, Rejection> {
    Entry::all_in(bytes)?.iter().map(|entry| entry.check(Limits::default())).collect()
}
