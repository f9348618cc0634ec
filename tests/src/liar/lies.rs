//! A lying oracle: it changes good certificates, and whatever the checker still accepts must be true.

use super::census::assert_every_form_is_used;
use super::families;
use super::mutation::{Donors, blank_hints, index, mutate};
use super::settings::{rounds, seed};
use super::statement::{Statement, small_places};
use super::truth::Truth;
use crate::support::forge::Certificate;
use crate::support::prover::certificate_for;
use crate::support::random::Random;
use crate::support::reference::real;
use numcert_cert_format::evidence::{Conclusion, Proof};
use numcert_checker::{Entry, Limits, Outcome, Reason, Rejection};
use std::{collections::BTreeMap, panic::catch_unwind};

const LIES: u64 = 10_000;

/// Enough for every good proof. It cuts short the lies that only ask for a huge precision.
const WORK: u64 = 30_000_000;

#[derive(Clone)]
struct Case {
    statement: Statement,
    proof: Proof,
}

impl Case {
    fn check(&self) -> Result<Outcome, Rejection> {
        let certificate =
            Certificate { statements: self.statement.to_string(), proofs: vec![Some(self.proof.clone())] };
        let (bytes, mut limits) = (certificate.encode(), Limits::default());
        limits.work = WORK;
        catch_unwind(|| Entry::all_in(&bytes)?[0].check(limits)).unwrap_or_else(|_| self.fail("the checker panicked"))
    }

    /// The same, but what is accepted must be true.
    fn judge(&self, truth: &Truth) -> Result<Outcome, Rejection> {
        self.check().inspect(|outcome| {
            if !self.statement.admits(truth, outcome) {
                let values = truth.as_ref().map(|values| format!("[{:.40}, {:.40}]", values.least, values.greatest));
                self.fail(&format!(
                    "wrongly {}: the truth is {}",
                    outcome.verdict(),
                    values.unwrap_or("undefined".into())
                ));
            }
        })
    }

    /// A changed piece is seldom asked the same questions. Without hints it can still reach the rules.
    fn insist(&mut self, truth: &Truth) -> Result<Outcome, Rejection> {
        let result = self.judge(truth);
        let Some(place) = malformed_piece(&result) else { return result };
        blank_hints(&mut self.proof, place);
        self.judge(truth)
    }

    fn fail(&self, what: &str) -> ! {
        panic!("{what}\nNUMCERT_SEED={}\n{}\n{:?}", seed(), self.statement, self.proof)
    }

    /// Aims at the opposite of the truth: a proof gets a false bound, and a refutation a true one.
    fn move_past(&mut self, truth: &Truth, random: &mut Random) {
        let Some(values) = truth else { return };
        let step = real(1) >> small_places(random);
        match &mut self.proof.conclusion {
            Conclusion::Enclosed { lower, .. } if random.one_in(2) => *lower = format!("{:.40}", step + &values.least),
            Conclusion::Enclosed { upper, .. } => *upper = format!("{:.40}", &values.least - step),
            Conclusion::Holds(_) => self.statement.move_a_bound(values, false, random),
            Conclusion::Fails { .. } => self.statement.move_a_bound(values, true, random),
        }
    }
}

fn malformed_piece(result: &Result<Outcome, Rejection>) -> Option<usize> {
    let Err(Rejection::Evidence { reason: Reason::Malformed, detail, .. }) = result else { return None };
    detail.strip_prefix("piece ")?.split_once(' ')?.0.parse::<usize>().ok()?.checked_sub(1)
}

fn good_cases() -> Vec<Case> {
    let members = families::all().flat_map(|family| family.honest.iter().map(move |&parameters| (family, parameters)));
    let statements = members.flat_map(|(family, parameters)| Statement::provable(family, parameters));
    let prove = |statement: Statement| {
        let proof = certificate_for(&statement.to_string()).proofs.remove(0);
        let case =
            Case { proof: proof.unwrap_or_else(|| panic!("the oracle found no proof:\n{statement}")), statement };
        if let Err(rejection) = case.judge(&case.statement.truth()) {
            case.fail(&format!("a good proof was rejected: {rejection}"));
        }
        case
    };
    statements.map(prove).collect()
}

/// A case that differs from the good one, and the truth about it.
fn lie(good: &Case, donors: &Donors, random: &mut Random) -> (Case, Truth) {
    let mut case = good.clone();
    (0..random.pick(&[0, 0, 0, 1, 1, 2])).for_each(|_| case.statement.change_a_parameter(random));
    if random.one_in(8) {
        case.statement.change_the_relation(random);
    }
    let truth = case.statement.truth();
    if random.one_in(2) {
        case.move_past(&truth, random);
    }
    (0..random.pick(&[0, 1, 1, 1, 2, 3])).for_each(|_| mutate(&mut case.proof, donors, random));
    while case.proof == good.proof && case.statement.to_string() == good.statement.to_string() {
        mutate(&mut case.proof, donors, random);
    }
    (case, truth)
}

#[test]
fn whatever_is_accepted_from_a_lying_oracle_is_true() {
    let (cases, mut donors) = (good_cases(), Donors::default());
    // Some forms come only in claims that have no closed form here, and are spliced in from those.
    let frozen: Vec<_> = crate::frozen::of_version("v2").flat_map(crate::frozen::proofs).collect();
    let proofs = cases.iter().map(|case| &case.proof).chain(&frozen);
    assert_every_form_is_used(proofs.clone());
    proofs.for_each(|proof| donors.take_from(proof));

    let (mut tally, mut tried) = (BTreeMap::<_, u64>::new(), 0);
    for mut random in rounds(LIES) {
        let (mut case, truth) = lie(&cases[index(&cases, &mut random)], &donors, &mut random);
        let result = match case.insist(&truth) {
            Ok(outcome) => outcome.verdict(),
            Err(Rejection::Evidence { reason: Reason::Malformed | Reason::Limit(_), .. }) => "malformed or too costly",
            Err(Rejection::Evidence { .. }) => "rejected by a rule",
            Err(other) => case.fail(&format!("the evidence was never reached: {other}")),
        };
        *tally.entry(result).or_default() += 1;
        tried += 1;
    }
    println!("{tried} lies from {} good proofs: {tally:?}", cases.len());
    for (result, least_percent) in [("proved", 3), ("refuted", 2), ("rejected by a rule", 30)] {
        assert!(tally.get(result).is_some_and(|count| 100 * count >= least_percent * tried), "too few were {result}");
    }
}
