//! Cuts, aims, what is handed on, and maxima.

use super::forged::{aim, by_arguments, by_tree, face, number, split, tree};
use crate::support::forge::{BITS, PROVED, Verdict, by_values, certificate, plain, under_limits, verdict, witness};
use numcert_cert_format::evidence::Node::{Halve, Handed, Linear, Plain};
use numcert_cert_format::evidence::{Argument, Conclusion, Constant, Method, Node, Side, Slope, Tree};
use numcert_checker::Reason;

const SQUARE: &str = "forall x in [0, 1], y in [0, 1]";

#[test]
fn a_tree_has_each_child_and_nothing_more() {
    let statement = &format!("{SQUARE}: x + y <= 2");
    assert_eq!(by_tree(statement, &[Halve(0), Plain, Plain]), PROVED);
    for nodes in [&[][..], &[Halve(0), Plain], &[Plain, Plain], &[Halve(2), Plain, Plain]] {
        assert!(by_tree(statement, nodes).is_err(), "{nodes:?}");
    }
}

#[test]
fn both_parts_of_a_cut_are_tested() {
    for excess in ["x - 0.75", "0.25 - x"] {
        assert_eq!(by_tree(&format!("{SQUARE}: {excess} <= y"), &[Halve(0), Plain, Plain]), Err(Reason::Inequality));
    }
}

#[test]
fn a_cut_is_inside_the_box() {
    assert_eq!(by_tree(&format!("{SQUARE}: x + y <= 9"), &[split(0, 9, None), Plain, Plain]), Err(Reason::Outside));
    assert_eq!(by_tree("forall x, y: sin(x*y) <= 1", &[Halve(0), Plain, Plain]), Err(Reason::Unbounded));
}

#[test]
fn the_point_of_a_cut_belongs_to_one_part_at_least() {
    let statement = "forall x in [-1, 1], y in [1, 2]: 0 < x^2*y";
    for owner in [None, Some(Side::Left), Some(Side::Right)] {
        assert_eq!(by_tree(statement, &[split(0, 0, owner), Plain, Plain]), Err(Reason::Inequality));
    }
}

#[test]
fn each_range_has_its_ends_in_order() {
    assert_eq!(by_tree("forall x in [1, 0], y in [0, 1]: x + y <= 9", &[Plain]), Err(Reason::Order));
}

#[test]
fn a_constraint_excuses_only_where_it_fails() {
    let excused =
        |constraint: &str| by_tree(&format!("{SQUARE} where {constraint}: 1 < x*y"), &[aim(&[(1, 8)]), Plain]);
    assert_eq!(excused("x + y > 2"), PROVED);
    assert_eq!(excused("x + y >= 2"), Err(Reason::Inequality));
}

#[test]
fn multipliers_are_positive() {
    let with = |constraint: &str, weight| {
        by_tree(&format!("{SQUARE} where {constraint}: x + y <= 1.25"), &[aim(&[(0, 8), (1, weight)]), Linear])
    };
    assert_eq!(with("x + y <= 1", 8), PROVED);
    assert_eq!(with("x + y >= 1", -8), Err(Reason::NotPositive));
    assert_eq!(by_tree(&format!("{SQUARE}: x + y <= 1"), &[aim(&[(0, 0)]), Plain]), Err(Reason::NotPositive));
    assert_eq!(by_tree(&format!("{SQUARE}: x + y <= 1"), &[aim(&[]), Plain]), Err(Reason::Malformed));
}

#[test]
fn a_sum_of_strict_gaps_is_strict() {
    let with = |claim: &str| by_tree(&format!("{SQUARE} where x <= y: {claim}"), &[aim(&[(0, 8), (1, 8)]), Linear]);
    assert_eq!(with("x <= y"), PROVED);
    assert_eq!(with("x < y"), Err(Reason::Inequality));
}

#[test]
fn a_face_or_a_slope_keeps_its_aim() {
    // The constraint fails on the face, but not short of it.
    let statement = &format!("{SQUARE} where x < 1: x <= y/2");
    assert_eq!(
        by_tree(statement, &[face(0, Side::Right, Slope::Plain), aim(&[(1, 8)]), Plain]),
        Err(Reason::Malformed)
    );
    let climb = Node::Climb { variable: 0, side: Side::Left, steep: false };
    assert_eq!(
        by_tree(&format!("{SQUARE}: 0 <= x + y"), &[climb, aim(&[(0, 8)]), Plain, Plain]),
        Err(Reason::Malformed)
    );
}

#[test]
fn what_is_handed_on_needs_an_argument() {
    let arguments = || vec![tree(&[face(0, Side::Right, Slope::Plain), Handed]), Argument::Cover(vec![plain("end")])];
    assert_eq!(by_arguments(&format!("{SQUARE}: x + y <= 2.5"), arguments()), PROVED);
    assert_eq!(by_arguments(&format!("{SQUARE}: x + y <= 1.5"), arguments()), Err(Reason::Inequality));
    assert_eq!(by_tree(&format!("{SQUARE}: x + y <= 2.5"), &[Handed]), Err(Reason::Malformed));
}

#[test]
fn what_is_handed_on_is_defined_without_limits() {
    // With no argument for the leaf, it would otherwise be malformed.
    assert_eq!(by_tree(&format!("{SQUARE}: sin(x)/x <= 2"), &[Handed]), Err(Reason::ZeroDenominator));
}

#[test]
fn a_maximum_lies_between_a_value_and_a_ceiling() {
    let with = |bounds: &str, point: &str, ceiling, nodes: &[Node]| {
        let (witness, tree) = (
            Box::new(witness(&[point, "end"], Method::Intervals)),
            Box::new(Tree { bits: BITS, nodes: nodes.to_vec() }),
        );
        let constant = Constant::BoxMaximum { witness, ceiling: Box::new(number(ceiling)), tree };
        verdict(&certificate(
            &format!("claim c: maximum(x + y, x, 0, 1, y, 0, 1) in {bounds}"),
            vec![constant],
            by_values(2),
        ))
    };
    assert_eq!(with("[2, 2]", "end", 16, &[Plain]), PROVED);
    assert_eq!(with("[1, 1.5]", "start", 12, &[Plain]), Err(Reason::Inequality));
    assert_eq!(with("[1, 1.5]", "start", 12, &[Handed]), Err(Reason::Malformed));
    assert_eq!(with("[3, 3]", "2", 24, &[Plain]), Err(Reason::Outside));
}

#[test]
fn comparisons_of_long_numbers_are_paid_for() {
    let with = |count: usize| {
        let source = format!("let k = 1/3 claim c: {SQUARE}: max(x/4{}) <= 5", ", k".repeat(count));
        let argument = Argument::Boxes(Box::new(Tree { bits: 1 << 20, nodes: vec![Plain] }));
        under_limits(&certificate(&source, vec![], Conclusion::Holds(vec![argument])), 50_000_000, 1 << 30)
    };
    assert_eq!(with(1), PROVED);
    assert_eq!(with(2000), Err(Reason::Limit("work")));
}

#[test]
fn what_is_handed_on_keeps_its_ends_its_strictness_and_its_order() {
    let with = |statement: &str| by_arguments(statement, vec![tree(&[Handed]), tree(&[Plain])]);
    assert_eq!(with(&format!("{SQUARE}: x + y <= 2")), PROVED);
    assert_eq!(with(&format!("{SQUARE}: x + y < 2")), Err(Reason::Inequality));
    assert_eq!(with("forall x in [0, 1), y in [0, 1]: x + y < 2"), PROVED);

    let halves = |first: Node, second: Node| {
        let arguments = vec![tree(&[Node::Halve(0), Handed, Handed]), tree(&[first]), tree(&[second])];
        by_arguments(&format!("{SQUARE}: x - x + x + y <= 2"), arguments)
    };
    assert_eq!(halves(Plain, Linear), PROVED);
    assert_eq!(halves(Linear, Plain), Err(Reason::Inequality));
}

/// The work of a tree whose first leaf is this deep, and whose other leaves are all `leaf`.
fn deep_tree(depth: usize, bits: u32, leaf: &Node, work: u64) -> Verdict {
    let climb = Node::Climb { variable: 0, side: Side::Right, steep: false };
    let nodes = [vec![climb; depth], vec![Plain], vec![leaf.clone(); depth]].concat();
    let handed = if *leaf == Handed { depth } else { 0 };
    let mut arguments = vec![Argument::Boxes(Box::new(Tree { bits, nodes }))];
    arguments.resize(1 + handed, tree(&[Plain]));
    let source = "claim c: forall x in [1/3, 1/2], y in [0, 1]: y <= 2";
    under_limits(&certificate(source, vec![], Conclusion::Holds(arguments)), work, 1 << 30)
}

#[test]
fn one_walk_finds_all_that_is_handed_on() {
    assert_eq!(deep_tree(400, BITS, &Handed, 30_000_000), PROVED);
}

#[test]
fn a_walk_pays_for_the_long_ends_of_its_cells() {
    let limit = Err(Reason::Limit("work"));
    assert_eq!([4, 400].map(|depth| deep_tree(depth, 1 << 20, &Plain, 50_000_000)), [PROVED, limit]);
}
