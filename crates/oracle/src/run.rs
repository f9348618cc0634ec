//! Proving a whole claims file.

use crate::activity::Activity;
use crate::caches;
use crate::clock::Clock;
use crate::numeric::convert::{level, width_level};
use crate::numeric::unmetered::decimal;
use numcert_cert_format::evidence::{Certificate, Proof};
use numcert_checker::unstable::check_proof;
use numcert_checker::{Claims, Entry, Limits, Outcome, Rejection, Statement};
use numcert_kernel::arithmetic::{Interval, Round};
use rayon::prelude::*;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::{collections::HashMap, time::Duration};

/// A proof is padded until its size pays for this many times its work, in case a later release counts more.
const WORK_MARGIN: u64 = 4;
/// Asking for the number of cores takes a while, so only a proof of this many bytes gets threads.
const LONG_PROOF: usize = 1 << 12;

/// How to run the search. Nothing here changes the evidence that a search finds, only whether it is found in time.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The time for each item.
    pub timeout: Duration,
    /// How many threads to use, or 0 for one on each core.
    pub jobs: usize,
    /// Once this is set, the items that are not finished become unknown.
    pub cancelled: Arc<AtomicBool>,
    /// An earlier certificate. Its evidence for an unchanged item is checked and kept, in place of a search. Whatever
    /// in it is stale or damaged is ignored.
    pub earlier: Option<Arc<[u8]>>,
    /// Searches even where `earlier` has evidence, which is then kept only if the search finds none.
    pub fresh: bool,
    /// The names of the only items to answer, or none for all. The others keep what `earlier` has for them, unchecked.
    pub items: Vec<String>,
    /// Is kept up to date, for another thread to show.
    pub progress: Arc<Activity>,
}

impl Options {
    pub(crate) fn clock(&self, statement: &Statement) -> Clock {
        caches::free_when_this_thread_ends();
        Clock::start(self.timeout, self.cancelled.clone()).among(&self.progress, statement.name(), self.jobs)
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            timeout: Duration::from_secs(60),
            jobs: 0,
            cancelled: Arc::default(),
            earlier: None,
            fresh: false,
            items: Vec::new(),
            progress: Arc::default(),
        }
    }
}

/// What became of one item.
#[derive(Clone, Debug)]
pub struct Answer {
    outcome: Outcome,
    /// Encoded, and empty if there is none.
    proof: Vec<u8>,
    reason: Option<String>,
    best: Option<(String, String)>,
    reused: bool,
}

impl Answer {
    /// The checker's verdict.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// For an unknown item, why.
    pub fn reason(&self) -> Option<&str> {
        self.reason.as_deref()
    }

    /// For an unknown item, the best enclosure that was reached, as decimal numbers. No certificate backs it.
    pub fn best_enclosure(&self) -> Option<(&str, &str)> {
        self.best.as_ref().map(|(lower, upper)| (lower.as_str(), upper.as_str()))
    }

    /// Whether the evidence came from the earlier certificate.
    pub fn is_reused(&self) -> bool {
        self.reused
    }

    pub(crate) fn proof(&self) -> Option<Proof> {
        Proof::decode(&self.proof, &mut Limits::default().memory).ok()
    }

    fn checked(statement: &Statement, mut proof: Vec<u8>, reused: bool, clock: &Clock) -> Result<Self, Rejection> {
        let mut limits = Limits::default();
        if proof.len() > LONG_PROOF {
            limits.threads = clock.threads();
        }
        let (outcome, work) = check_proof(statement, &proof, limits, None)?;
        let paying_size = (WORK_MARGIN * work).div_ceil(limits.work_per_byte);
        proof.resize(proof.len().max(paying_size as usize), 0);
        Ok(Self { outcome, proof, reason: None, best: None, reused })
    }

    fn unknown(statement: &Statement, reason: String, best: Option<Interval>) -> Self {
        let as_text = |best: Interval| {
            let known = level(best.magnitude().value()) - width_level(&best);
            let digits = if known.is_nan() { 3 } else { (known / 10_f64.log2()).clamp(0.0, 100.0) as u32 + 3 };
            decimal(best.lower(), digits, Round::Down).zip(decimal(best.upper(), digits, Round::Up))
        };
        Self {
            outcome: Outcome::Unknown(statement.clone()),
            proof: Vec::new(),
            reason: Some(reason),
            best: best.and_then(as_text),
            reused: false,
        }
    }
}

/// The answers for a claims file.
#[derive(Clone, Debug)]
pub struct Run {
    answers: Vec<Answer>,
    /// The items that were not asked for, with their earlier evidence.
    others: Vec<(Statement, Vec<u8>)>,
}

impl Run {
    /// One for each `claim` and `enclose` that was asked for, in order.
    pub fn answers(&self) -> &[Answer] {
        &self.answers
    }

    /// The certificate for all of them. It lists the unknown ones too, without evidence.
    pub fn certificate(&self) -> Vec<u8> {
        let answered = self.answers.iter().map(|answer| (answer.outcome.statement(), &answer.proof));
        let mut all: Vec<_> = answered.chain(self.others.iter().map(|(statement, proof)| (statement, proof))).collect();
        all.sort_by_key(|(statement, _)| statement.index());
        let statements = all.first().map(|(statement, _)| statement.claims().to_string()).unwrap_or_default();
        let proofs = all.into_iter().map(|(_, proof)| proof.clone()).collect();
        Certificate { statements, proofs }.encode()
    }
}

/// Proves or refutes every item of a claims file.
pub fn prove(claims: Claims, options: &Options) -> Run {
    let is_asked = |goal: &Statement| options.items.is_empty() || options.items.iter().any(|name| name == goal.name());
    let (statements, others): (Vec<_>, Vec<_>) = Statement::all_in(claims).into_iter().partition(is_asked);
    let earlier = options.earlier.as_ref().and_then(|bytes| Entry::all_in(bytes).ok()).unwrap_or_default();
    let earlier: HashMap<_, _> = earlier.iter().map(|entry| (entry.statement().name(), entry)).collect();
    let kept = |statement: &Statement| {
        let entry = earlier.get(statement.name())?;
        (entry.statement() == statement && !entry.proof().is_empty()).then(|| entry.proof().to_vec())
    };
    let answer = |statement: &Statement| {
        let clock = options.clock(statement);
        let reuse = || Answer::checked(statement, kept(statement)?, true, &clock).ok();
        options.progress.during(statement.name(), || {
            if !options.fresh {
                return reuse().unwrap_or_else(|| search(statement, &clock));
            }
            let found = search(statement, &clock);
            if found.proof.is_empty() { reuse().unwrap_or(found) } else { found }
        })
    };
    let pool = (statements.len() > 1 && options.jobs != 1)
        .then(|| rayon::ThreadPoolBuilder::new().num_threads(options.jobs).stack_size(1 << 23).build());
    let answers = match pool {
        Some(Ok(pool)) => pool.install(|| statements.par_iter().with_max_len(1).map(answer).collect()),
        _ => statements.iter().map(answer).collect(),
    };
    let with_evidence = |statement: Statement| {
        let proof = kept(&statement).unwrap_or_default();
        (statement, proof)
    };
    Run { answers, others: others.into_iter().map(with_evidence).collect() }
}

fn search(statement: &Statement, clock: &Clock) -> Answer {
    let interrupted = || Answer::unknown(statement, "it was interrupted".into(), None);
    if clock.is_cancelled() {
        return interrupted();
    }
    match crate::search::find_proof(statement, clock) {
        Err(_) if clock.is_cancelled() => interrupted(),
        Err((stuck, best)) => Answer::unknown(statement, stuck.describe(statement.claims()), best.map(|best| *best)),
        Ok(proof) => Answer::checked(statement, proof.encode(), false, clock).unwrap_or_else(|rejection| {
            Answer::unknown(statement, format!("the checker did not accept the evidence for {rejection}"), None)
        }),
    }
}
