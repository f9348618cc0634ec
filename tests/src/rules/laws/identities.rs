//! Steps by laws, and what has to be defined.

use super::forged::{by_laws, identity, rewrite};
use crate::support::forge::*;
use crate::support::prover::certificate_for;
use numcert_cert_format::evidence::{ClosedForm, Constant, Identity, Mixed, Rewrite, Through};
use numcert_checker::Reason;

fn vanishes(statement: &str, rewrites: Vec<Rewrite>) -> Verdict {
    by_laws(statement, vec![], vec![], identity(statement.contains("forall"), rewrites), None)
}

#[test]
fn denominators_are_cleared_and_must_not_vanish() {
    assert_eq!(vanishes("forall x in [0, 1]: 1/(1 + x) + x/(1 + x) <= 1", vec![]), PROVED);
    assert_eq!(vanishes("forall x in [0, 1]: 2/(1 + x) + x/(1 + x) <= 1", vec![]), Err(Reason::NotAnIdentity));
    assert_eq!(vanishes("forall x in [-2, 1]: 1/(1 + x) + x/(1 + x) <= 1", vec![]), Err(Reason::ZeroDenominator));
    assert_eq!(vanishes("forall x in [0, 1]: 1/(1 + x) + x/(1 + x) < 1", vec![]), Err(Reason::Inequality));
    assert_eq!(vanishes("forall x in [1, 0]: 1/(1 + x) + x/(1 + x) <= 1", vec![]), Err(Reason::Order));
    assert_eq!(vanishes("forall x in [0, 1], y in [0, 1]: x*y <= y*x", vec![]), Err(Reason::Malformed));
}

#[test]
fn what_cancels_must_still_be_defined() {
    assert_eq!(vanishes("log(2) - log(2) <= 0", vec![]), PROVED);
    assert_eq!(vanishes("log(-2) - log(-2) <= 0", vec![]), Err(Reason::LogDomain));
    assert_eq!(vanishes("forall x in [-1, 1]: 0*exp(sin(sqrt(x))) <= 0", vec![]), Err(Reason::NegativeRoot));
    assert_eq!(by_laws("1 <= 1", vec![], vec![], identity(true, vec![]), None), Err(Reason::Malformed));
}

#[test]
fn a_step_needs_its_law_its_target_and_a_match() {
    // The subterms are -1, sin(-1), and so on.
    let with = |step| vanishes("sin(-1) <= -sin(1)", vec![step]);
    assert_eq!(with(rewrite("sin_odd", 1, "1", "0")), PROVED);
    assert_eq!(with(rewrite("sin_odd", 1, "-u", "0")), PROVED);
    assert_eq!(with(rewrite("sin_even", 1, "1", "0")), Err(Reason::Malformed));
    assert_eq!(with(rewrite("sin_odd", 99, "1", "0")), Err(Reason::Malformed));
    assert_eq!(vanishes("sin(-1) <= -sin(2)", vec![rewrite("sin_odd", 1, "2", "0")]), Err(Reason::NotAnIdentity));
}

#[test]
fn both_sides_of_a_law_must_be_defined() {
    // The subterms are pi, 3, max(pi, 3), and so on.
    assert_eq!(vanishes("max(pi, 3) <= pi", vec![rewrite("max_first", 2, "u", "v")]), PROVED);
    assert_eq!(vanishes("max(pi, 3) <= 3", vec![rewrite("max_second", 2, "u", "v")]), Err(Reason::NegativeRoot));
    let with = |a| vanishes("sin(-1) <= -sin(1)", vec![rewrite("sin_odd", 1, a, "0")]);
    assert_eq!(with("1 + 0*log(-1)"), Err(Reason::LogDomain));
}

#[test]
fn a_sine_or_an_exponential_must_have_no_other_zero() {
    let with =
        |statement, through| by_laws(statement, vec![], vec![], Identity { through, ..identity(false, vec![]) }, None);
    assert_eq!(with("pi - pi <= 0", Through::Sine(1)), PROVED);
    assert_eq!(with("pi <= 0", Through::Sine(1)), Err(Reason::LogDomain));
    assert_eq!(with("pi/2 <= 0", Through::Sine(2)), Err(Reason::LogDomain));
    assert_eq!(with("0 <= -pi", Through::Sine(1)), Err(Reason::LogDomain));
    assert_eq!(with("1 <= 0", Through::Sine(0)), Err(Reason::NotPositive));
    assert_eq!(with("1 <= 0", Through::Exponential(0)), Err(Reason::NotPositive));
}

#[test]
fn a_cover_is_of_the_gap_itself() {
    let with = |statement, through, rewritten| {
        let cover = Mixed { pieces: vec![plain("end")], rewritten };
        by_laws(statement, vec![], vec![], Identity { through, ..identity(true, vec![]) }, Some(cover))
    };
    for rewritten in [false, true] {
        assert_eq!(with("forall x in [0, 1]: x < 2", Through::Itself, vec![rewritten]), PROVED);
        assert_eq!(with("forall x in [0, 1]: x < 1", Through::Itself, vec![rewritten]), Err(Reason::Inequality));
    }
    assert_eq!(with("forall x in [0, 1]: x < 2", Through::Sine(1), vec![true]), Err(Reason::Malformed));
    assert_eq!(with("forall x in [0, 1]: x < 2", Through::Itself, vec![]), Err(Reason::Malformed));
}

#[test]
fn a_root_has_a_closed_form_only_if_it_is_the_one_in_the_range() {
    let root = "root(x^2 - 2, x, 0, 2)";
    let found = certificate_for(&format!("claim c: {root} < 2")).proofs[0].clone().unwrap().constants;
    let with = |constants: &[Constant], binder, value: &str| {
        let closed_form = ClosedForm::Root { binder, value: value.into(), bits: BITS };
        by_laws(&format!("{root} <= {value}"), constants.into(), vec![closed_form], identity(false, vec![]), None)
    };
    assert_eq!(with(&found, 0, "sqrt(2)"), PROVED);
    assert_eq!(with(&found, 0, "-sqrt(2)"), Err(Reason::Outside));
    assert_eq!(with(&found, 0, "1"), Err(Reason::NotAnIdentity));
    assert_eq!(with(&found, 1, "sqrt(2)"), Err(Reason::Malformed));
    assert_eq!(with(&[Constant::Unused], 0, "sqrt(2)"), Err(Reason::Malformed));
}
