//! The items of a certificate, and the demand that they are the ones that the caller means.

use crate::limits::Limits;
use crate::rejection::Rejection;
use crate::statement::Statement;
use crate::theorem::{Outcome, Theorem, check_proof};
use alloc::{collections::BTreeMap, string::ToString, vec::Vec};
use numcert_cert_format::{Claims, FormatError, evidence::Certificate};
use numcert_kernel::meter::Watcher;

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
        let entry = |(statement, proof)| Self { statement, proof, free_work };
        Ok(statements.into_iter().zip(proofs).map(entry).collect())
    }

    /// What the entry is about.
    pub fn statement(&self) -> &Statement {
        &self.statement
    }

    /// Its evidence, encoded. There are no bytes if the item is left open.
    pub fn proof(&self) -> &[u8] {
        &self.proof
    }

    /// Checks the evidence.
    pub fn check(&self, limits: Limits) -> Result<Outcome, Rejection> {
        self.check_watched(limits, None)
    }

    fn check_watched(&self, mut limits: Limits, watcher: Option<Watcher>) -> Result<Outcome, Rejection> {
        let paid_for = limits.work_per_byte.saturating_mul(self.proof.len() as u64);
        limits.work = limits.work.min(paid_for.saturating_add(self.free_work));
        Ok(check_proof(&self.statement, &self.proof, limits, watcher)?.0)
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

/// The same as `require`, but it can be interrupted. Without `claims`, it demands the certificate's own.
pub fn require_watched(
    certificate: &[u8],
    claims: Option<&str>,
    limits: Limits,
    watcher: Option<Watcher>,
) -> Result<Vec<Theorem>, Rejection> {
    let claims = claims.map(Claims::parse).transpose().map_err(Rejection::Goal)?;
    let entries = Entry::all_in(certificate)?;
    let goals = match claims {
        Some(claims) => Statement::all_in(claims),
        None => entries.iter().map(|entry| entry.statement.clone()).collect(),
    };
    let held: BTreeMap<_, _> = entries.iter().map(|entry| (entry.statement.name(), entry)).collect();
    let mut theorems = Vec::new();
    for goal in &goals {
        let item = goal.name().into();
        let outcome = match held.get(goal.name()) {
            None => return Err(Rejection::Missing { item }),
            Some(entry) if entry.statement != *goal => return Err(Rejection::Stale { item }),
            Some(entry) => entry.check_watched(limits, watcher.clone())?,
        };
        match outcome {
            Outcome::Proved(theorem) => theorems.push(theorem),
            Outcome::Refuted(refutation) => return Err(Rejection::Refuted { item, detail: refutation.to_string() }),
            Outcome::Unknown(_) => return Err(Rejection::Unknown { item }),
        }
    }
    if theorems.is_empty() { Err(Rejection::Empty) } else { Ok(theorems) }
}
