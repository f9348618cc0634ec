use super::forged::{by_cases, partition, stretch};
use crate::support::forge::{PROVED, Verdict, from_left};
use numcert_cert_format::evidence::{Partition, Stretch};
use numcert_checker::Reason;

fn cut(range: &str, ends: &[&str], points: &[&str]) -> Verdict {
    by_cases(&format!("forall x in {range}: x < 5"), partition(ends.iter().map(|end| stretch(end)).collect(), points))
}

#[test]
fn every_point_between_stretches_and_every_closed_end_is_listed() {
    assert_eq!(cut("[0, 2]", &["1", "end"], &["start", "1", "end"]), PROVED);
    for points in [&["1", "end"][..], &["start", "end"], &["start", "1"], &["start", "3/2", "end"]] {
        assert_eq!(cut("[0, 2]", &["1", "end"], points), Err(Reason::Uncovered), "{points:?}");
    }
    assert_eq!(cut("(0, 2]", &["end"], &["end"]), PROVED);
    assert_eq!(cut("[0, 2)", &["end"], &["start"]), PROVED);
    assert_eq!(cut("[0, 2)", &["end"], &["end"]), Err(Reason::Uncovered));
}

#[test]
fn the_stretches_reach_the_end_in_order() {
    assert_eq!(cut("[0, 9]", &["1"], &["start", "1"]), Err(Reason::Uncovered));
    assert_eq!(cut("(0, 3)", &["1", "2", "end"], &["1", "2"]), PROVED);
    assert_eq!(cut("(0, 3)", &["2", "1", "end"], &["2", "1"]), Err(Reason::Order));
}

#[test]
fn only_a_range_of_one_point_needs_no_stretch() {
    assert_eq!(cut("[1, 1]", &[], &["start"]), PROVED);
    assert_eq!(cut("[1, 9]", &[], &["start"]), Err(Reason::Uncovered));
    assert_eq!(cut("(1, 9)", &[], &[]), Err(Reason::Uncovered));
    assert_eq!(cut("[9, 9]", &[], &[]), Err(Reason::Uncovered));
    assert_eq!(cut("[2, 1]", &[], &["start"]), Err(Reason::Outside));
}

#[test]
fn a_stretch_that_takes_in_a_closed_end_answers_for_it() {
    let from_zero = Stretch { pieces: vec![from_left(1, "end")], ..stretch("end") };
    let whole = Partition { reaches_the_ends: true, ..partition(vec![from_zero], &[]) };
    assert_eq!(by_cases("forall x in (0, 1]: 0 < x", whole.clone()), PROVED);
    assert_eq!(by_cases("forall x in [0, 1]: 0 <= x", whole.clone()), PROVED);
    assert_eq!(by_cases("forall x in [0, 1]: 0 < x", whole), Err(Reason::Inequality));
}
