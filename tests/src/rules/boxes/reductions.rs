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

#[test]
fn the_operands_of_a_named_term_are_defined() {
    for term in ["cbrt(log(x))", "log(x)/(1 + y)"] {
        let with =
            |range| reduced(&format!("forall x in {range}, y in [0, 1]: 0 <= ({term})^2"), Reduction::Name(1), 2);
        assert_eq!(["[1, 2]", "[0, 2]"].map(with), [PROVED, Err(Reason::LogDomain)], "{term}");
    }
}

#[test]
fn a_term_is_defined_by_plain_constraints_and_earlier_names_alone() {
    let with = |constraint: &str| {
        let by_the_constraint = tree(&[split(0, 0, Some(Side::Right)), aim(&[(1, 8)]), Plain, Plain]);
        let arguments = vec![Argument::Reduce(Reduction::Name(1)), by_the_constraint, tree(&[Plain])];
        by_arguments(&format!("forall x in [-1, 1], y in [0, 1] where {constraint}: 0 <= y*sqrt(x)"), arguments)
    };
    assert_eq!(["x >= 0", "sqrt(x) >= 0"].map(with), [PROVED, Err(Reason::Malformed)]);

    // The second root has the two halves of the first definition, whose gaps are 1 and 2.
    let using = |gap: u32| {
        let second = tree(&[aim(&[(gap, 8)]), Plain]);
        let arguments = vec![Argument::Reduce(Reduction::Name(2)), tree(&[Plain]), second, tree(&[Plain])];
        by_arguments("forall x in [0, 1], y in [0, 1]: 0 <= y*sqrt(sqrt(x))", arguments)
    };
    assert_eq!([2, 3].map(using), [Err(Reason::Inequality), Err(Reason::Malformed)]);
}

#[test]
fn solving_keeps_the_closed_ends_of_a_range() {
    let solved = |statement: String, nodes: &[_]| {
        by_arguments(&statement, vec![Argument::Reduce(Reduction::Solve { variable: 1, equation: 0 }), tree(nodes)])
    };
    let at_the_top = |range| {
        let nodes = [split(0, 8, Some(Side::Right)), Plain, aim(&[(2, 8)]), Plain];
        solved(format!("forall x in [0, 2], y in {range} where y = x: y < 1"), &nodes)
    };
    assert_eq!(["[0, 1)", "[0, 1]"].map(at_the_top), [PROVED, Err(Reason::Inequality)]);
    let at_zero = |owner| {
        let nodes = [split(0, 0, Some(owner)), aim(&[(1, 8)]), Plain, Plain];
        solved("forall x in [-1, 1], y in [0, 9] where y^2 = x: y >= 0".into(), &nodes)
    };
    assert_eq!([Side::Right, Side::Left].map(at_zero), [PROVED, Err(Reason::Inequality)]);
}

#[test]
fn a_confined_variable_keeps_its_new_end() {
    let with = |relation: &str| {
        let reduction = Reduction::Confine { variable: 0, side: Side::Left, end: Box::new(number(-8)) };
        let within = tree(&[split(0, -8, Some(Side::Right)), aim(&[(1, 8)]), Plain, Plain]);
        let statement = format!("forall x in (-inf, 0], y in [-1, 0] where x >= y: x {relation} -1");
        by_arguments(&statement, vec![Argument::Reduce(reduction), within, tree(&[Plain])])
    };
    assert_eq!([">=", ">"].map(with), [PROVED, Err(Reason::Inequality)]);
}

#[test]
fn a_tie_is_on_both_sides_of_a_kink() {
    let excused = tree(&[aim(&[(1, 8)]), Plain]);
    let arguments = vec![Argument::Reduce(Reduction::Kink), excused.clone(), excused];
    assert_eq!(by_arguments("forall x in [0, 0], y in [0, 0]: max(x, y) < 0", arguments), Err(Reason::Inequality));
}
