use super::forged::{by_cases, choosing, partition};
use crate::support::forge::{PROVED, Verdict, from_left, from_right, plain};
use numcert_cert_format::evidence::Stretch;
use numcert_checker::Reason;

/// One stretch with one choice, which has this many inequalities.
fn chosen(statement: &str, value: i64, covers: usize) -> Verdict {
    by_cases(statement, partition(vec![choosing("end", value, &vec![plain("end"); covers])], &[]))
}

#[test]
fn a_floor_is_bounded_from_both_sides() {
    let claim = "forall x in (5/4, 7/4): floor(x) < 9";
    assert_eq!(chosen(claim, 1, 2), PROVED);
    assert_eq!(chosen(claim, 0, 2), Err(Reason::Inequality));
    assert_eq!(chosen(claim, 2, 2), Err(Reason::Inequality));
    assert_eq!(chosen(claim, 2, 0), Err(Reason::Malformed));
    assert_eq!(chosen(claim, 0, 1), Err(Reason::Malformed));
}

#[test]
fn a_floor_stays_below_the_next_integer_and_is_evaluated_at_the_jump() {
    let below_one = || vec![choosing("end", 0, &[plain("end"), from_right(1, "end")])];
    assert_eq!(by_cases("forall x in (1/2, 1): floor(x) < 1", partition(below_one(), &[])), PROVED);
    let closed = "forall x in (1/2, 1]: floor(x) < 1";
    assert_eq!(by_cases(closed, partition(below_one(), &["end"])), Err(Reason::Inequality));
    let mut whole = partition(below_one(), &[]);
    whole.reaches_the_ends = true;
    assert_eq!(by_cases(closed, whole), Err(Reason::Inequality));
}

#[test]
fn an_if_takes_the_branch_that_its_condition_gives() {
    let claim = "forall x in (1, 2): if(x <= 0, 1/0, x) < 9";
    assert_eq!(chosen(claim, 1, 1), PROVED);
    assert_eq!(chosen("forall x in (1, 2): if(x <= 0, x, 99) < 9", 0, 1), Err(Reason::Inequality));
    assert_eq!(chosen("forall x in (1, 2): if(x <= 3, 99, x) < 9", 1, 1), Err(Reason::Inequality));
    assert_eq!(chosen(claim, 2, 1), Err(Reason::Malformed));
    assert!(chosen("forall x in (1, 2): if(x <= 3, 1/0, x) < 9", 0, 1).is_err());
    assert!(chosen("forall x in (1, 2): if(log(-x) <= 3, x, x) < 9", 0, 1).is_err());
}

#[test]
fn the_second_branch_needs_a_strict_gap() {
    let mut whole = partition(vec![choosing("end", 1, &[from_left(1, "end")])], &[]);
    whole.reaches_the_ends = true;
    assert_eq!(by_cases("forall x in (0, 1]: if(x <= 0, 99, x) < 9", whole.clone()), PROVED);
    assert_eq!(by_cases("forall x in [0, 1]: if(x <= 0, 99, x) < 9", whole), Err(Reason::Inequality));
}

#[test]
fn a_maximum_is_its_greater_argument_and_needs_the_other_defined() {
    let kinked = |function: &str, value, kinks| {
        let stretch = Stretch { kinks, ..choosing("end", value, &[plain("end")]) };
        by_cases(&format!("forall x in (1, 2): {function} < 9"), partition(vec![stretch], &[]))
    };
    assert_eq!(kinked("max(x, 0)", 0, true), PROVED);
    assert_eq!(kinked("max(0, x)", 1, true), PROVED);
    assert_eq!(kinked("max(x, 99)", 0, true), Err(Reason::Inequality));
    assert_eq!(kinked("max(99, x)", 1, true), Err(Reason::Inequality));
    assert_eq!(kinked("max(x, 0)", 0, false), Err(Reason::Malformed));
    assert!(kinked("max(x, log(-x))", 0, true).is_err());
}
