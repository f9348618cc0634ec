//! An aim that rises toward a face.

use super::forged::{by_tree, face};
use crate::support::forge::PROVED;
use numcert_cert_format::evidence::Node::{self, Plain};
use numcert_cert_format::evidence::Side::{self, Left, Right};
use numcert_cert_format::evidence::Slope;
use numcert_checker::Reason;

/// Each way to go to a face of `x`, which then closes by intervals.
fn ways(side: Side) -> [Vec<Node>; 3] {
    let climb = Node::Climb { variable: 0, side, steep: false };
    [vec![face(0, side, Slope::Plain), Plain], vec![face(0, side, Slope::Linear), Plain], vec![climb, Plain, Plain]]
}

#[test]
fn the_aim_rises_toward_the_face() {
    let statement = |bound: f64| format!("forall x in [0, 1], y in [0, 1]: 2*x - x + y <= {bound}");
    for (up, down) in ways(Right).iter().zip(&ways(Left)) {
        assert_eq!(by_tree(&statement(2.0), up), PROVED);
        assert_eq!(by_tree(&statement(1.5), up), Err(Reason::Inequality));
        assert!(matches!(by_tree(&statement(1.5), down), Err(Reason::MayVanish | Reason::Inequality)));
    }
}

#[test]
fn the_aim_does_not_jump_on_the_way_or_at_the_face() {
    for nodes in ways(Right) {
        for range in ["[0, 1.5]", "[0, 1]", "[0, 1)"] {
            let statement = format!("forall x in {range}, y in [0, 1]: x - floor(x) <= 0.5 + y");
            assert_eq!(by_tree(&statement, &nodes), Err(Reason::MayJump));
        }
    }
}

#[test]
fn a_face_is_finite() {
    for nodes in ways(Right) {
        assert_eq!(by_tree("forall x in [0, inf), y in [0, 1]: x <= y", &nodes), Err(Reason::Unbounded));
    }
}

#[test]
fn a_strict_claim_may_be_tight_only_on_an_open_face_with_a_steep_aim() {
    let climb = Node::Climb { variable: 0, side: Right, steep: true };
    for nodes in [vec![face(0, Right, Slope::Steep), Plain], vec![climb, Plain, Plain]] {
        let with =
            |range: &str, lesser: &str| by_tree(&format!("forall x in {range}, y in [0, 1]: {lesser} < 1"), &nodes);
        assert_eq!(with("[0, 1)", "2*x - x - y"), PROVED);
        assert_eq!(with("[0, 1]", "2*x - x - y"), Err(Reason::Inequality));
        assert!(matches!(with("[0, 1)", "1 + y*(x - 1)"), Err(Reason::MayVanish | Reason::Inequality)));
    }
    let flat = [face(0, Right, Slope::Plain), Plain];
    assert_eq!(by_tree("forall x in [0, 1), y in [0, 1]: 1 + y*(x - 1) < 1", &flat), Err(Reason::Inequality));
}

#[test]
fn a_variable_is_fixed_once() {
    let nodes = [face(0, Right, Slope::Plain), face(0, Left, Slope::Plain), Plain];
    assert_eq!(by_tree("forall x in [0, 1], y in [0, 1]: x <= y", &nodes), Err(Reason::Malformed));
}
