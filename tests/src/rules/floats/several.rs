//! Floats in several variables: the tree, errors measured from an ideal, and exact sums.

use super::forged::{PLAIN, single};
use crate::support::forge::{BITS, PROVED, Verdict, certificate, verdict};
use crate::support::prover::answer;
use numcert_cert_format::evidence::{Argument, Care, Conclusion, Exactness, FloatNode, FloatTree, Law, Numbers, Pass};
use numcert_checker::Reason;

const LEAF: FloatNode = FloatNode::Leaf(Pass { care: Care::Sharpened, ..PLAIN });
const SQUARE: &str = "forall x in f32[1, 2], y in f32[1, 2]";

/// One leaf for the singles of the square, which `change` may alter.
fn on_the_square(statement: &str, change: impl Fn(&mut FloatTree)) -> Verdict {
    let spans = vec![Numbers { first: single(1.0), last: single(2.0) }; 2];
    let mut tree = FloatTree { spans, bits: BITS, exact: vec![], modelled: None, meanings: vec![], nodes: vec![LEAF] };
    change(&mut tree);
    verdict(&certificate(
        &format!("claim c: {statement}"),
        vec![],
        Conclusion::Holds(vec![Argument::FloatBoxes(Box::new(tree))]),
    ))
}

#[test]
fn the_numbers_reach_both_ends_of_each_range() {
    let statement = &format!("{SQUARE}: f32(x*y) <= 4");
    assert_eq!(on_the_square(statement, |_| {}), PROVED);
    assert_eq!(on_the_square(statement, |tree| tree.spans[0].first += 1), Err(Reason::Uncovered));
    assert_eq!(on_the_square(statement, |tree| tree.spans[1].last -= 1), Err(Reason::Uncovered));
    assert_eq!(on_the_square(statement, |tree| tree.spans.truncate(1)), Err(Reason::Malformed));
    assert_eq!(on_the_square("forall x in f32[1, 2], y in f32[2, 1]: f32(x*y) <= 4", |_| {}), Err(Reason::Order));
}

#[test]
fn a_cut_leaves_numbers_on_both_sides() {
    let cut = |bound: f64, last: f32| {
        let nodes = vec![FloatNode::Split { variable: 1, last: single(last) }, LEAF, LEAF];
        on_the_square(&format!("{SQUARE}: f32(x*y) <= {bound}"), |tree| tree.nodes.clone_from(&nodes))
    };
    assert_eq!(cut(4.0, 1.5), PROVED);
    assert_eq!(cut(3.5, 1.5), Err(Reason::Inequality));
    assert_eq!(cut(4.0, 2.0), Err(Reason::Order));
}

#[test]
fn an_error_is_measured_from_an_ideal_only_if_that_is_zero() {
    let error = |reference: &str, bound: &str| {
        on_the_square(&format!("{SQUARE}: abs(f32(x*y) - {reference}) <= {bound}"), |_| {})
    };
    assert_eq!(error("y*x", "2^-23"), PROVED);
    assert_eq!(error("y*x", "0.99*2^-23"), Err(Reason::Inequality));
    assert_eq!(error("y*x*1.001", "2^-20"), Err(Reason::Inequality));
}

#[test]
fn a_constant_counts_with_its_distance_from_what_it_stands_for() {
    let error = |meant: &str| {
        let meanings = vec![["3/2".to_string(), meant.to_string()]];
        on_the_square(&format!("{SQUARE}: abs(f32(3/2*x) - {meant}*x) <= 2^-20*y"), |tree| {
            tree.meanings.clone_from(&meanings)
        })
    };
    assert_eq!(error("1.50000001"), PROVED);
    assert_eq!(error("1.5001"), Err(Reason::Inequality));
}

#[test]
fn an_ideal_follows_no_fork() {
    let forked = FloatNode::Leaf(Pass { forks: 1, ..PLAIN });
    assert_eq!(
        on_the_square(&format!("{SQUARE}: f32(x*y) <= 4"), |tree| tree.nodes[0] = forked.clone()),
        Err(Reason::Limit("forks"))
    );
}

fn exact_by(law: Law, prefix: &str, operand: &str) -> Verdict {
    let exact = vec![Exactness { rounding: 1, sum: 0, swapped: false, law }];
    on_the_square(&format!("{prefix}: abs(f32({operand}) - ({operand})) <= 0"), |tree| tree.exact.clone_from(&exact))
}

#[test]
fn an_exact_operation_is_what_its_law_names() {
    assert_eq!(exact_by(Law::Error, SQUARE, "x + y - f32(x + y)"), PROVED);
    assert_eq!(exact_by(Law::Error, SQUARE, "x + y/3 - f32(x + y)"), Err(Reason::NotAnIdentity));
}

#[test]
fn an_exact_operation_follows_a_sum_of_floats_of_its_format() {
    assert_eq!(exact_by(Law::Error, SQUARE, "x + y/3 - f32(x + y/3)"), Err(Reason::NotAFloat));
    assert_eq!(exact_by(Law::Error, SQUARE, "x + y - f64(x + y)"), Err(Reason::NotAFloat));
}

#[test]
fn the_leading_term_is_the_larger() {
    let leading = |constraint: &str| exact_by(Law::Leading, &format!("{SQUARE} where {constraint}"), "f32(x + y) - x");
    assert_eq!(leading("abs(y) <= abs(x)"), PROVED);
    assert_eq!(leading("abs(x) <= abs(y)"), Err(Reason::Order));
}

fn verdict_on(source: &str) -> &'static str {
    answer(source).outcome().verdict()
}

#[test]
fn the_error_of_a_formula_is_proved_or_refuted() {
    let claim = |bound: &str| {
        format!(
            "let f(x, y) in f64 = (0.1*x + y*y)/(x + 3*y)
        claim c: forall x in f64[1, 2], y in f64[1, 2]: abs(f(x, y) - unrounded(f(x, y))) <= {bound}"
        )
    };
    assert_eq!(verdict_on(&claim("3e-16")), "proved");
    assert_eq!(verdict_on(&claim("1e-16")), "refuted");
}

#[test]
fn error_free_sums_are_proved_where_they_hold() {
    let claim = |body: &str, constraint: &str| {
        format!(
            "let sum(a, b) in f64 = a + b  let rest(a, b) in f64 = {{ s = a + b; {body} }}
        claim c: forall a in f64[-1e300, 1e300], b in f64[-1e300, 1e300] {constraint}: sum(a, b) + rest(a, b) = a + b"
        )
    };
    assert_eq!(verdict_on(&claim("c = s - b; (a - c) + (b - (s - c))", "")), "proved");
    assert_eq!(verdict_on(&claim("b - (s - a)", "where abs(a) >= abs(b)")), "proved");
    assert_eq!(verdict_on(&claim("b - (s - a)", "")), "refuted");
}
