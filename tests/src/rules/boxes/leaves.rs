//! The rules that close a box.

use super::forged::{by_tree, face};
use crate::support::forge::{BITS, PROVED, point};
use numcert_cert_format::evidence::Node::{Exact, Linear, Plain, Quadratic};
use numcert_cert_format::evidence::{Node, Peak, Side, Slope};
use numcert_checker::Reason;

const SQUARE: &str = "forall x in [-1, 1], y in [-1, 1]";

fn concave(centre: [&str; 2], excuse: Option<u32>) -> [Node; 1] {
    [Node::Concave(Box::new(Peak { centre: centre.map(point).to_vec(), bits: BITS, excuse }))]
}

#[test]
fn an_open_end_is_left_out_and_a_closed_one_is_not() {
    for (inequality, reason) in
        [("0 < x*y", Reason::Inequality), ("log(x) < y", Reason::LogDomain), ("0 < y/x", Reason::ZeroDenominator)]
    {
        assert_eq!(by_tree(&format!("forall x in (0, 1], y in [1, inf): {inequality}"), &[Plain]), PROVED);
        assert_eq!(by_tree(&format!("forall x in [0, 1], y in [1, inf): {inequality}"), &[Plain]), Err(reason));
    }
}

#[test]
fn a_function_keeps_its_bounds_at_infinity() {
    for (holds, fails) in [
        ("atan(x*y) < 1.571", "atan(x*y) < 1.57"),
        ("0 < exp(x*y)", "1e-300 < exp(x*y)"),
        ("erfc(x + y) < 2", "erfc(x + y) < 1.99"),
    ] {
        assert_eq!(by_tree(&format!("forall x, y: {holds}"), &[Plain]), PROVED);
        assert_eq!(by_tree(&format!("forall x, y: {fails}"), &[Plain]), Err(Reason::Inequality));
    }
}

#[test]
fn a_peak_inside_an_arc_counts() {
    assert_eq!(by_tree("forall x in [0, 1], y in [0, 0.5]: sin(x + y) < 0.998", &[Plain]), PROVED);
    assert_eq!(by_tree("forall x in [0, 1], y in [1, 2]: sin(x + y) < 0.998", &[Plain]), Err(Reason::Inequality));
    assert_eq!(by_tree("forall x in [0, 1], y in [2.5, 3]: cos(x + y) > -0.998", &[Plain]), Err(Reason::Inequality));
}

#[test]
fn taylors_formula_keeps_every_term() {
    for (node, excess, greatest) in
        [(Linear, "x - x + 2*y", 2.0), (Quadratic, "x*y", 1.0), (Quadratic, "x - x^2 + y^2", 1.25)]
    {
        let nodes = &[node];
        assert_eq!(by_tree(&format!("{SQUARE}: {excess} <= {greatest}"), nodes), PROVED);
        assert_eq!(by_tree(&format!("{SQUARE}: {excess} < {greatest}"), nodes), Err(Reason::Inequality));
    }
}

#[test]
fn taylors_formula_needs_no_jump() {
    assert_eq!(by_tree(&format!("{SQUARE}: floor(x + y) < 0.5"), &[Linear]), Err(Reason::MayJump));
    assert_eq!(by_tree(&format!("{SQUARE}: if(x + y < 1, 0, 1) < 0.5"), &[Linear]), Err(Reason::MayJump));
    // The slope jumps here, although the second derivative is 0 wherever it exists.
    assert_eq!(by_tree(&format!("{SQUARE}: max(x + y - 1, 0) < 0.5"), &[Quadratic]), Err(Reason::MayJump));
}

#[test]
fn taylors_formula_needs_a_derivative() {
    assert_eq!(by_tree(&format!("{SQUARE}: cbrt(x + y - 1/3) < 9"), &[Linear]), Err(Reason::ZeroDenominator));
}

#[test]
fn an_exact_leaf_is_defined_and_is_zero() {
    let exact = |inequality: &str| by_tree(&format!("{SQUARE}: {inequality}"), &[Exact { bits: BITS }]);
    assert_eq!(exact("(x + y)*(x - y) <= x^2 - y^2"), PROVED);
    assert_eq!(exact("(x + y)*(x - y) < x^2 - y^2"), Err(Reason::Inequality));
    assert_eq!(exact("(x + y)*(x - y) <= x^2"), Err(Reason::Inequality));
    assert_eq!(exact("log(x*y) <= log(x*y)"), Err(Reason::LogDomain));
}

#[test]
fn a_concave_aim_is_below_its_tangent() {
    let with = |inequality: &str, centre| by_tree(&format!("{SQUARE}: {inequality}"), &concave(centre, None));
    assert_eq!(with("cos(x) + cos(y) <= 2", ["0", "0"]), PROVED);
    assert_eq!(with("cos(x) + cos(y) < 2", ["0", "0"]), Err(Reason::Inequality));
    assert_eq!(with("cos(x) + cos(y) <= 2 - x/8", ["0", "0"]), Err(Reason::Inequality));
    assert_eq!(with("cos(x) + cos(y) <= 2", ["2*pi", "0"]), Err(Reason::Outside));
    assert_eq!(with("3*x*y <= x^2 + y^2", ["0", "0"]), Err(Reason::NotPositive));
    assert_eq!(with("x^3 <= x^2/2 + y^2", ["0", "0"]), Err(Reason::NotPositive));
    assert_eq!(with("max(8*x - 1, 0) <= x^2 + y^2", ["0", "0"]), Err(Reason::MayJump));
}

#[test]
fn the_top_of_a_strict_claim_needs_an_excuse() {
    let with = |constraint: &str, bound: &str| {
        by_tree(&format!("{SQUARE} where {constraint}: cos(x) + cos(y) < {bound}"), &concave(["0", "0"], Some(1)))
    };
    assert_eq!(with("x^2 + y^2 > 0", "2"), PROVED);
    assert_eq!(with("x^2 + y^2 >= 0", "2"), Err(Reason::Inequality));
    assert_eq!(with("x^2 + y^2 > 0", "1.99"), Err(Reason::Inequality));
    assert_eq!(with("x^2 + y^2 > 0", "2 - x/8"), Err(Reason::Inequality));
}

#[test]
fn a_face_has_no_excuse() {
    // The constraint fails on the face, but the claim fails all along `y = 0`.
    let [top] = concave(["0", "0"], Some(1));
    let nodes = [face(0, Side::Right, Slope::Plain), top];
    assert_eq!(by_tree(&format!("{SQUARE} where x < 1: cos(y) < 1"), &nodes), Err(Reason::Inequality));
}

#[test]
fn a_second_order_rule_needs_no_jump_in_the_aim_itself() {
    for nodes in [[Quadratic], concave(["0", "0"], None)] {
        let with = |edge: i32| by_tree(&format!("{SQUARE}: if(x < {edge}/2, -1, 9) <= x^2 + y^2"), &nodes);
        assert_eq!([3, 1].map(with), [PROVED, Err(Reason::MayJump)]);
    }
}
