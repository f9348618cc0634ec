//! Whole files, and the options.

use numcert_oracle::{Claims, Options, Run, prove};
use std::{sync::atomic::Ordering, time::Duration};

const MIXED: &str = "
    let f(x) = exp(-x)*sin(3*x)
    enclose area: integral(f(x), x, 0, inf) to 15 digits
    claim wrong: forall x in [0, 2]: f(x) <= 0.5
    enclose peak: maximum(f(x), x, 0, 2) to 20 digits
    claim undefined: log(0) < 1
    claim right: forall x in [0, 2]: f(x) <= 3*x";

fn run_with(change: impl FnOnce(&mut Options)) -> Run {
    let mut options = Options::default();
    change(&mut options);
    prove(Claims::parse(MIXED).unwrap(), &options)
}

fn checked_verdicts(run: &Run) -> Vec<&'static str> {
    numcert_checker::check(&run.certificate()).unwrap().iter().map(|outcome| outcome.verdict()).collect()
}

#[test]
fn the_certificate_is_the_same_for_any_number_of_jobs() {
    let alone = run_with(|options| options.jobs = 1);
    assert_eq!(checked_verdicts(&alone), ["proved", "refuted", "proved", "unknown", "proved"]);
    for jobs in [0, 2, 7] {
        assert_eq!(run_with(|options| options.jobs = jobs).certificate(), alone.certificate());
    }
}

#[test]
fn without_time_every_item_is_unknown_and_says_so() {
    let run = run_with(|options| options.timeout = Duration::ZERO);
    assert_eq!(checked_verdicts(&run)[..3], ["unknown"; 3]);
    assert!(run.answers()[0].reason().unwrap().contains("--timeout"));
}

#[test]
fn a_cancelled_run_still_gives_a_certificate() {
    let run = run_with(|options| options.cancelled.store(true, Ordering::Relaxed));
    assert_eq!(checked_verdicts(&run), ["unknown"; 5]);
    assert_eq!(run.answers()[0].reason(), Some("it was interrupted"));
}
