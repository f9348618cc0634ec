//! The real oracle and the checker on one random item, and a tally of what they made of many.

use super::expression::number;
use super::settings::seed;
use numcert_checker::{Entry, Limits, Outcome};
use numcert_oracle::{Claims, Options, prove};
use rug::{Float, Rational};
use std::{panic::catch_unwind, time::Duration};

/// A search that runs into this counts for nothing, so no assertion depends on it.
const BACKSTOP: Duration = Duration::from_millis(300);

/// Far above the error of the reference, and far below the accuracy that is asked for.
pub fn noise(value: &Float) -> Float {
    (value.clone().abs() + 1) >> 110
}

pub struct Attempt {
    pub item: String,
    entry: Entry,
    pub outcome: Outcome,
    is_late: bool,
}

impl Attempt {
    pub fn new(item: String) -> Self {
        let prove_and_check = || {
            let mut options = Options::default();
            (options.jobs, options.timeout) = (1, BACKSTOP);
            let run = prove(Claims::parse(&item).unwrap(), &options);
            let entry = Entry::all_in(&run.certificate()).unwrap().remove(0);
            let is_late = run.answers()[0].reason().is_some_and(|reason| reason.contains("time"));
            (entry.check(Limits::default()).unwrap(), entry, is_late)
        };
        let (outcome, entry, is_late) =
            catch_unwind(prove_and_check).unwrap_or_else(|_| panic!("NUMCERT_SEED={}\n{item}", seed()));
        Self { item, entry, outcome, is_late }
    }

    pub fn demand(&self, holds: bool, what: impl FnOnce() -> String) {
        let (verdict, item, evidence) = (self.outcome.verdict(), &self.item, self.entry.proof());
        assert!(holds, "{verdict}, but {}\nNUMCERT_SEED={}\n{item}\n{evidence:?}", what(), seed());
    }

    pub fn bounds(&self) -> Option<[Float; 2]> {
        let (lower, upper) = self.outcome.theorem()?.decimal_bounds()?;
        Some([lower, upper].map(|bound| number(Float::parse(bound).unwrap())))
    }

    /// The point of a refutation, unless it is given only as an interval.
    pub fn counterexample<const N: usize>(&self) -> Option<[Float; N]> {
        let Outcome::Refuted(refutation) = &self.outcome else { return None };
        let read = |text: &str| text.parse::<Rational>().map(number).or(Float::parse(text).map(number)).ok();
        refutation.point().iter().map(|(_, text)| read(text)).collect::<Option<Vec<_>>>()?.try_into().ok()
    }

    pub fn demand_around(&self, truth: &Float) {
        let is_around = |[lower, upper]: [Float; 2]| lower - noise(truth) <= *truth && *truth <= upper + noise(truth);
        self.demand(self.bounds().is_none_or(is_around), || format!("the value is {truth:.40}"));
    }

    pub fn demand_unproved(&self, why: &str) {
        self.demand(self.outcome.theorem().is_none(), || why.into());
    }
}

#[derive(Debug, Default)]
pub struct Tally {
    proved: u64,
    refuted: u64,
    unknown: u64,
    undefined: u64,
    out_of_time: u64,
}

impl Tally {
    pub fn attempt(&mut self, item: String) -> Attempt {
        let attempt = Attempt::new(item);
        *match attempt.outcome {
            Outcome::Proved(_) => &mut self.proved,
            Outcome::Refuted(_) => &mut self.refuted,
            _ if attempt.is_late => &mut self.out_of_time,
            _ => &mut self.unknown,
        } += 1;
        attempt
    }

    pub fn demand_undefined(&mut self, item: String, x: &Float) {
        Attempt::new(item).demand_unproved(&format!("it is undefined at {x:.20}"));
        self.undefined += 1;
    }

    pub fn assert_not_vacuous(&self, subject: &str) {
        println!("{subject}: {self:?}");
        assert!(self.undefined > 0 && self.proved + self.refuted >= self.unknown, "NUMCERT_SEED={}: {self:?}", seed());
    }
}
