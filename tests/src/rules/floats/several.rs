//! Floats in several variables: the tree, errors measured from an ideal, and exact sums.

use super::forged::{PLAIN, double, on_singles, single};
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
    assert_eq!(cut(4.0, 0.5), Err(Reason::Order));
}

#[test]
fn a_variable_that_is_not_modelled_keeps_its_whole_range() {
    let with = |bound: f64, variable: u32| {
        on_the_square(&format!("{SQUARE}: f32(x*y) <= {bound}"), |tree| tree.modelled = Some(variable))
    };
    for variable in [0, 1] {
        assert_eq!([4.0, 3.9].map(|bound| with(bound, variable)), [PROVED, Err(Reason::Inequality)]);
    }
    assert_eq!(with(4.0, 2), Err(Reason::Malformed));
}

#[test]
fn a_leaf_may_show_that_a_constraint_fails() {
    let with = |constraint: &str, alternative| {
        let leaf = FloatNode::Leaf(Pass { alternative, ..PLAIN });
        on_the_square(&format!("{SQUARE} where {constraint}: f32(x*y) <= 0"), |tree| tree.nodes[0] = leaf.clone())
    };
    assert_eq!(with("x + y > 4", 1), PROVED);
    assert_eq!(with("x + y >= 4", 1), Err(Reason::Inequality));
    assert_eq!(with("x + y > 4", 2), Err(Reason::Malformed));
}

#[test]
fn a_call_takes_the_rounding_error_of_its_argument() {
    let with = |bound| on_singles([4.0, 4.001], &format!("abs(ei(f32(x + 1/3)) - ei(x + 1/3)) <= {bound}"));
    assert_eq!(["1e-4", "1e-6"].map(with), [PROVED, Err(Reason::Inequality)]);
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

/// That rounding the operand changes nothing, with these numbers for `x`.
fn exact_after(prefix: &str, operand: &str, exactness: &Exactness, first_span: [i64; 2]) -> Verdict {
    on_the_square(&format!("{prefix}: abs(f32({operand}) - ({operand})) <= 0"), |tree| {
        tree.exact = vec![exactness.clone()];
        tree.spans[0] = Numbers { first: first_span[0], last: first_span[1] };
    })
}

#[test]
fn neither_a_real_nor_a_double_is_a_single() {
    let (error, doubles) = (Exactness { rounding: 1, sum: 0, swapped: false, law: Law::Error }, [1.0, 2.0].map(double));
    for prefix in ["forall x in [1, 2], y in f32[1, 2]", "forall x in f64[1, 2], y in f32[1, 2]"] {
        assert_eq!(exact_after(prefix, "x + y - f32(x + y)", &error, doubles), Err(Reason::NotAFloat));
    }
    let with = |format: &str| {
        let operand = format!("{format}(x/3) + y - f32({format}(x/3) + y)");
        exact_after(SQUARE, &operand, &Exactness { rounding: 2, sum: 1, ..error }, [1.0, 2.0].map(single))
    };
    assert_eq!(["f32", "f64"].map(with), [PROVED, Err(Reason::NotAFloat)]);
}

#[test]
fn each_step_of_a_sum_without_a_test_has_a_law_of_its_own() {
    let (s, c) = ("f32(x + y)", "f32(f32(x + y) - y)");
    let steps = [
        (Law::Other, format!("{s} - {c}")),
        (Law::FirstRest, format!("x - {c}")),
        (Law::SecondRest, format!("y - ({s} - {c})")),
    ];
    for (right, operand) in &steps {
        for (law, swapped) in steps.iter().flat_map(|step| [(step.0, false), (step.0, true)]) {
            let exactness = Exactness { rounding: 2, sum: 0, swapped, law };
            let expected = if law == *right && !swapped { PROVED } else { Err(Reason::NotAnIdentity) };
            assert_eq!(exact_after(SQUARE, operand, &exactness, [1.0, 2.0].map(single)), expected, "{exactness:?}");
        }
    }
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
