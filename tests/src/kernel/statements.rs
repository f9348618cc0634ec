//! Open ends, clauses, steps in constants, and derivatives, on forged evidence.

use crate::support::forge::*;
use numcert_cert_format::evidence::Method;
use numcert_checker::Reason;

fn values(source: &str, inequalities: usize) -> Verdict {
    verdict(&certificate(source, vec![], by_values(inequalities)))
}

#[test]
fn a_cover_leaves_out_only_the_end_that_is_open() {
    assert_eq!(cover("forall x in (0, 1]: 0 < x", vec![from_left(1, "end")]), PROVED);
    assert_eq!(cover("forall x in [0, 1): 0 < x", vec![from_left(1, "end")]), Err(Reason::Inequality));
    assert_eq!(cover("forall x in [0, 1): x < 1", vec![from_right(1, "end")]), PROVED);
    assert_eq!(cover("forall x in (0, 1]: x < 1", vec![from_right(1, "end")]), Err(Reason::Inequality));
    assert_eq!(cover("forall x in (0, 1]: 0 < 1/x", vec![from_left(1, "end")]), PROVED);
    assert_eq!(cover("forall x in [0, 1): 0 < 1/x", vec![from_left(1, "end")]), Err(Reason::Unbounded));
    assert!(cover("forall x in (-1, 1): 0 < x^2", vec![from_right(1, "0"), from_left(1, "end")]).is_err());
}

#[test]
fn a_witness_is_off_the_open_ends() {
    for method in [Method::Intervals, Method::Exact, Method::Limit] {
        let at = |statement, place| refutation(statement, witness(&[place], method));
        assert_eq!(at("forall x in [0, 1): 0 < x", "start"), REFUTED);
        assert_eq!(at("forall x in (0, 1]: 0 < x", "start"), Err(Reason::Outside));
        assert_eq!(at("forall x in (0, 1]: x < 1", "end"), REFUTED);
        assert_eq!(at("forall x in [0, 1): x < 1", "1"), Err(Reason::Outside));
    }
}

#[test]
fn an_or_is_refuted_only_where_each_side_is_defined_and_false() {
    let at_zero = |statement| refutation(statement, witness(&["0"], Method::Exact));
    assert_eq!(at_zero("forall x: x < 0 or x > 0"), REFUTED);
    assert_eq!(at_zero("forall x: x != 0"), REFUTED);
    assert_eq!(at_zero("forall x: x < 0 or x >= 0"), Err(Reason::Outside));
    assert!(at_zero("forall x: x < 0 or 1/x > 0").is_err());
    assert_eq!(at_zero("forall x where x > 1 and x < 1: x < 0"), Err(Reason::Outside));
    assert_eq!(at_zero("forall x where x != 0: x < 0"), Err(Reason::Outside));
}

#[test]
fn each_part_of_an_and_needs_its_argument() {
    assert_eq!(values("claim c: 1 < 2 and 2 < 3", 2), PROVED);
    assert_eq!(values("claim c: 1 < 2 and 3 < 2", 2), Err(Reason::Inequality));
    assert_eq!(values("claim c: 1 < 2 and 3 < 2", 1), Err(Reason::Malformed));
}

#[test]
fn a_step_in_a_constant_has_a_value_only_where_its_side_is_known() {
    for equation in
        ["floor(-pi) = -4", "floor(sqrt(2)^2) = 2", "if(sin(pi) < 0, 1/0, 1) = 1", "table(1, [4, 5, 6]) = 5"]
    {
        assert_eq!(values(&format!("claim c: {equation}"), 2), PROVED, "{equation}");
    }
    for close in ["floor(sqrt(2)^2 - exp(-999)) >= 2", "if(pi - exp(-999) < pi, 1, 0) < 1"] {
        assert_eq!(values(&format!("claim c: {close}"), 1), Err(Reason::MayJump), "{close}");
    }
    for undefined in ["if(pi > 3, 1/0, 1)", "if(1/0 < 1, 1, 1)", "sign(1/0)", "table(1/2, [4, 5])", "table(2, [4, 5])"]
    {
        assert!(values(&format!("claim c: {undefined} < 9"), 1).is_err(), "{undefined}");
    }
}

#[test]
fn a_piece_holds_no_jump() {
    assert_eq!(cover("forall x in [1/4, 1/2]: floor(x) < 9", vec![plain("end")]), PROVED);
    assert_eq!(cover("forall x in [1/2, 1]: floor(x) < 9", vec![plain("end")]), Err(Reason::MayJump));
    assert!(cover("forall x in [-1, 1]: sign(x) < 9", vec![plain("end")]).is_err());
}

#[test]
fn an_argument_is_defined_even_if_only_a_branch_that_is_not_taken_uses_it() {
    for body in ["if(k > 0, a, 0)", "table(k, [0, a])"] {
        assert_eq!(values(&format!("let f(k, a) = {body} claim c: f(0, 1/2) < 1"), 1), PROVED);
        assert!(values(&format!("let f(k, a) = {body} claim c: f(0, 1/0) < 1"), 1).is_err(), "{body}");
    }
}

#[test]
fn a_derivative_is_undefined_at_a_kink_and_where_its_function_is() {
    assert_eq!(values("let f(x) = x^3 claim c: f''(2) = 12", 2), PROVED);
    for (function, at) in [("abs(x)", 0), ("log(x)", -1), ("x + 1/0", 1), ("floor(x)", 1), ("cbrt(x)", 0)] {
        assert!(values(&format!("let f(x) = {function} claim c: f'({at}) < 9"), 1).is_err(), "{function}");
    }
    assert_eq!(cover("forall x in [1, 2]: diff(abs(x), x) < 9", vec![plain("end")]), PROVED);
    for piece in [plain("end"), from_left(1, "end"), around("0", "end")] {
        assert!(cover("forall x in [0, 1]: diff(abs(x), x) < 9", vec![piece]).is_err());
    }
}
