//! The fundamental theorem of calculus, with each of its hypotheses broken.

use super::forged::{by_laws, identity};
use crate::support::forge::*;
use numcert_cert_format::evidence::{Antiderivative, ClosedForm, Constant, Identity, Limit, Portion};
use numcert_checker::Reason;

fn supplied(function: &str, rest: &str) -> Antiderivative {
    Antiderivative {
        function: function.into(),
        rest: rest.into(),
        identity: identity(true, vec![]),
        limits: [None, None],
    }
}

fn portion(end: &str, antiderivative: Option<Antiderivative>) -> Portion {
    Portion { end: point(end), antiderivative: antiderivative.map(Box::new), pieces: vec![plain("end")] }
}

fn by_parts(statement: &str, parts: Vec<Portion>) -> Verdict {
    let constants = vec![Constant::ByParts { reversed: false, parts }];
    verdict(&certificate(&format!("claim c: {statement}"), constants, by_values(1)))
}

#[test]
fn the_integrand_is_the_derivative_plus_the_rest() {
    let with = |bound, g, rest| {
        by_parts(&format!("integral(2*x + 1, x, 0, 1) < {bound}"), vec![portion("end", Some(supplied(g, rest)))])
    };
    assert_eq!(with("2.001", "x^2", "1"), PROVED);
    assert_eq!(with("1.999", "x^2", "1"), Err(Reason::Inequality));
    assert_eq!(with("1.999", "x^2", "0"), Err(Reason::NotAnIdentity));
    assert_eq!(with("1.999", "x", "0"), Err(Reason::NotAnIdentity));
}

#[test]
fn the_function_has_no_pole_and_no_jump() {
    let with = |statement, g| by_parts(statement, vec![portion("end", Some(supplied(g, "0")))]);
    assert_eq!(with("integral(1/x^2, x, 1, 2) < 1", "-1/x"), PROVED);
    assert_eq!(with("integral(1/x^2, x, -1, 1) < 0", "-1/x"), Err(Reason::ZeroDenominator));
    assert!(matches!(with("integral(1, x, 0, 1) < 1/2", "x - floor(x + 1/2)"), Err(Reason::Unsupported(_))));
    assert_eq!(with("integral(1, x, 0, 1) < 2", "x + 0*log(-1)"), Err(Reason::LogDomain));
}

#[test]
fn the_parts_reach_the_end_in_order_and_the_integrand_is_defined_between_them() {
    assert_eq!(by_parts("integral(1, x, 0, 2) < 3", vec![portion("1", None), portion("end", None)]), PROVED);
    assert_eq!(by_parts("integral(1, x, 0, 2) < 3/2", vec![portion("1", None)]), Err(Reason::Uncovered));
    assert_eq!(
        by_parts("integral(1, x, 0, 2) < 9", vec![portion("3", None), portion("end", None)]),
        Err(Reason::Order)
    );
    let left = Portion { pieces: vec![from_right(1, "end")], ..portion("0", None) };
    let right = Portion { pieces: vec![from_left(1, "end")], ..portion("end", None) };
    assert_eq!(by_parts("integral(x/abs(x), x, -1, 1) < 1", vec![left, right]), Err(Reason::ZeroDenominator));
}

#[test]
fn a_limit_is_approached_on_a_range_that_reaches_the_end() {
    let to_infinity = || vec![from_right(1, "end")];
    let with = |bound: &str, limit: Option<Limit>| {
        let identity = Identity { defined: to_infinity(), ..identity(true, vec![]) };
        let given = Antiderivative { identity, limits: [None, limit], ..supplied("-1/x^2", "0") };
        let part = Portion { pieces: to_infinity(), ..portion("end", Some(given)) };
        by_parts(&format!("integral(2/x^3, x, 1, inf) < {bound}"), vec![part])
    };
    let limit =
        |value: &str, from, order| Some(Limit { value: value.into(), from: point(from), order, pieces: to_infinity() });
    assert_eq!(with("1.001", limit("0", "16", 1)), PROVED);
    assert_eq!(with("0.999", limit("0", "16", 1)), Err(Reason::Inequality));
    assert_eq!(with("0.999", limit("-1/100", "16", 1)), Err(Reason::Inequality));
    assert_eq!(with("0.999", limit("-1/100", "16", 0)), Err(Reason::NotPositive));
    assert!(matches!(with("1.001", None), Err(Reason::Unsupported(_))));
}

#[test]
fn a_limit_at_a_finite_end_needs_more_than_that_point() {
    let with = |from| {
        let limit = Limit { value: "0".into(), from: point(from), order: 1, pieces: vec![from_left(1, "end")] };
        let given = Antiderivative { limits: [Some(limit), None], ..supplied("x^2", "0") };
        by_parts("integral(2*x, x, 0, 1) < 2", vec![portion("end", Some(given))])
    };
    assert_eq!(["1/4", "start", "-1"].map(with), [PROVED, Err(Reason::Order), Err(Reason::Order)]);
}

#[test]
fn a_closed_form_leaves_no_rest_and_keeps_its_direction() {
    let with = |statement, reversed: [bool; 2], g, rest| {
        let constant = Constant::Integral { reversed: reversed[0], pieces: vec![plain("end")] };
        let antiderivative = supplied(g, rest).into();
        let closed_form = ClosedForm::Integral { binder: 0, reversed: reversed[1], antiderivative };
        by_laws(statement, vec![constant], vec![closed_form], identity(false, vec![]), None)
    };
    assert_eq!(with("integral(2*x + 1, x, 0, 1) <= 2", [false; 2], "x^2 + x", "0"), PROVED);
    assert_eq!(with("integral(2*x + 1, x, 0, 1) <= 1", [false; 2], "x^2", "1"), Err(Reason::Malformed));
    assert_eq!(with("integral(2*x + 1, x, 1, 0) <= -2", [true; 2], "x^2 + x", "0"), PROVED);
    assert_eq!(with("integral(2*x + 1, x, 0, 1) <= -2", [false, true], "x^2 + x", "0"), Err(Reason::Order));
}

#[test]
fn a_limit_at_the_start_has_the_right_value() {
    let with = |statement: &str, g: &str, from: &str, value: &str| {
        let pieces = || vec![from_left(1, "end")];
        let limit = Limit { value: value.into(), from: point(from), order: 1, pieces: pieces() };
        let identity = Identity { defined: pieces(), ..identity(true, vec![]) };
        let given = Antiderivative { identity, limits: [Some(limit), None], ..supplied(g, "0") };
        by_parts(&format!("{statement} < 1.001"), vec![Portion { pieces: pieces(), ..portion("end", Some(given)) }])
    };
    for (statement, g, from) in
        [("integral(2*x, x, 0, 1)", "x^2", "1/4"), ("integral(-2/x^3, x, -inf, -1)", "1/x^2", "-16")]
    {
        assert_eq!(with(statement, g, from, "0"), PROVED, "{statement}");
        assert_eq!(with(statement, g, from, "1/100"), Err(Reason::Inequality), "{statement}");
    }
}
