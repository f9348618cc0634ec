//! Simpler claims, each closed by intervals.

use super::forged::{aim, by_arguments, number, split, tree};
use crate::support::forge::{PROVED, Verdict};
use crate::support::prover::{answer, certificate_for};
use numcert_cert_format::evidence::Node::Plain;
use numcert_cert_format::evidence::{Argument, Conclusion, Reduction, Side};
use numcert_checker::Reason;

fn reduced(statement: &str, reduction: Reduction, claims: usize) -> Verdict {
    by_arguments(statement, [vec![Argument::Reduce(reduction)], vec![tree(&[Plain]); claims]].concat())
}

#[test]
fn each_claim_that_is_left_takes_one_argument() {
    let statement = "forall x in [0, 1], y in [0, 1] where x < y: x <= 1";
    assert_eq!(reduced(statement, Reduction::Keep(vec![]), 1), PROVED);
    for claims in [0, 2] {
        assert_eq!(reduced(statement, Reduction::Keep(vec![]), claims), Err(Reason::Malformed));
    }
    assert_eq!(reduced(statement, Reduction::Keep(vec![1]), 1), Err(Reason::Malformed));
}

#[test]
fn a_variable_that_is_dropped_has_its_range_in_order() {
    assert_eq!(reduced("forall x in [0, 1], y in [1, 0]: x <= 1", Reduction::Keep(vec![]), 1), Err(Reason::Order));
}

#[test]
fn a_variable_is_solved_only_from_an_equation_that_fixes_it() {
    let solved = |range: &str, constraint: &str| {
        let statement = format!("forall x in [1, 4], y in {range} where {constraint}: y >= 1");
        reduced(&statement, Reduction::Solve { variable: 1, equation: 0 }, 1)
    };
    assert_eq!(solved("[0, 9]", "y^2 = x"), PROVED);
    assert_eq!(solved("[-9, 9]", "y^3 = x"), PROVED);
    assert_eq!(solved("[-9, 9]", "y^2 = x"), Err(Reason::NegativeRoot));
    assert_eq!(solved("[0, 9]", "y^2 <= x"), Err(Reason::Malformed));
    assert_eq!(solved("[0, 9]", "y = x*y"), Err(Reason::Malformed));
}

#[test]
fn a_kink_has_two_sides() {
    let with = |lesser: &str| reduced(&format!("forall x in [0, 1], y in [0, 1]: {lesser} <= 1"), Reduction::Kink, 2);
    assert_eq!(with("max(x, y)"), PROVED);
    assert_eq!(with("max(2*x, y)"), Err(Reason::Inequality));
    assert_eq!(with("max(x, 2*y)"), Err(Reason::Inequality));
    assert_eq!(with("max(x, y)/(1 + x)"), Err(Reason::Malformed));
}

#[test]
fn a_term_is_defined_before_it_is_named() {
    let with = |range: &str, term: &str| {
        reduced(&format!("forall x in {range}, y in [0, 1]: 0 <= y*({term})^2"), Reduction::Name(1), 2)
    };
    assert_eq!(with("[0, 1]", "sqrt(x)"), PROVED);
    assert_eq!(with("[-1, 1]", "sqrt(x)"), Err(Reason::Inequality));
    assert_eq!(with("[1, 2]", "1/x"), PROVED);
    assert_eq!(with("[0, 1]", "1/x"), Err(Reason::Inequality));
    assert_eq!(with("[1, 2]", "sqrt(1/x)"), Err(Reason::Malformed));
}

#[test]
fn only_the_name_of_an_even_root_is_not_negative() {
    let with = |root: &str| {
        reduced(&format!("forall x in [0, 1], y in [0, 1]: 0 <= {root}(x - y + 1)"), Reduction::Name(1), 2)
    };
    assert_eq!(with("sqrt"), PROVED);
    assert_eq!(with("cbrt"), Err(Reason::Inequality));
}

#[test]
fn only_one_increasing_function_of_the_whole_line_is_peeled() {
    let with =
        |inequality: &str| reduced(&format!("forall x in [-1, 1], y in [2, 3]: {inequality}"), Reduction::Peel, 1);
    assert_eq!(with("exp(x) < exp(y)"), PROVED);
    assert_eq!(with("cbrt(x) < cbrt(y)"), PROVED);
    assert_eq!(with("atan(y) < atan(x)"), Err(Reason::Inequality));
    for inequality in ["exp(x) < atan(y)", "cos(x) < cos(y)", "log(x) < log(y)", "sqrt(x) < sqrt(y)"] {
        assert_eq!(with(inequality), Err(Reason::Malformed));
    }
}

#[test]
fn a_variable_is_confined_only_by_the_constraints() {
    let with = |range: &str, constraint: &str| {
        let reduction = Reduction::Confine { variable: 0, side: Side::Right, end: Box::new(number(8)) };
        let within = tree(&[split(0, 8, None), Plain, aim(&[(1, 8)]), Plain]);
        let statement = format!("forall x in {range}, y in [0, 1] where {constraint}: x + y <= 2");
        by_arguments(&statement, vec![Argument::Reduce(reduction), within, tree(&[Plain])])
    };
    assert_eq!(with("[0, inf)", "x < y"), PROVED);
    assert_eq!(with("[0, inf)", "x < 2*y"), Err(Reason::Inequality));
    assert_eq!(with("[0, 5]", "x < y"), Err(Reason::Malformed));
}

/// The reductions, and then the oracle's own argument for a claim in one variable that has a limit at 0.
fn by_a_limit(statement: &str, mut arguments: Vec<Argument>, range: &str) -> Verdict {
    let proof = certificate_for(&format!("claim c: forall x in {range}: x/x <= 2")).proofs.remove(0).unwrap();
    let Conclusion::Holds(own) = proof.conclusion else { panic!("the limit is 1") };
    arguments.extend(own);
    by_arguments(statement, arguments)
}

#[test]
fn no_reduction_turns_an_undefined_quotient_into_a_limit() {
    let (keep, solve) =
        (Argument::Reduce(Reduction::Keep(vec![])), Argument::Reduce(Reduction::Solve { variable: 1, equation: 0 }));
    for (statement, arguments) in [
        ("forall x in [0, 1], y in [0, 1]: x/x <= 2", vec![keep.clone()]),
        ("forall x in [0, 1], y in [0, 1] where y = x: x/y <= 2", vec![solve.clone(), keep.clone()]),
        ("forall x in [0, 1], y in [0, 5] where y = x/x: y <= 2", vec![solve, keep.clone()]),
    ] {
        assert!(by_a_limit(statement, arguments, "[0, 1]").is_err(), "{statement}");
        assert_ne!(answer(&format!("claim c: {statement}")).outcome().verdict(), "proved", "{statement}");
    }
    let named = vec![Argument::Reduce(Reduction::Name(1)), Argument::Values { bits: 64 }, keep];
    assert_eq!(by_a_limit("sqrt(sin(pi))/sqrt(sin(pi)) <= 2", named, "[0, inf]"), Err(Reason::Malformed));
}
