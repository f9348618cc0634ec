//! Refutations: a true claim has none.

use crate::support::forge::*;
use numcert_cert_format::evidence::{Conclusion, Constant, Method};
use numcert_checker::{Outcome, Reason, check};

const METHODS: [Method; 3] = [Method::Intervals, Method::Exact, Method::Limit];

#[test]
fn a_witness_is_in_range_and_fails_the_claim() {
    let table = [
        ("x^2 <= 1/2", "3/4", REFUTED),
        ("x^2 <= 1/2", "end", REFUTED),
        ("x^2 <= 1/2", "1/2", Err(Reason::NotRefuted)),
        ("x^2 <= 1", "end", Err(Reason::NotRefuted)),
        ("x^2 < 1", "end", REFUTED),
        ("x^2 < 1 + 2^-300", "end", Err(Reason::NotRefuted)),
        ("x^2 <= 1", "1 + 2^-30", Err(Reason::Outside)),
        ("x >= 0", "-2^-300", Err(Reason::Outside)),
        ("x^2 <= 1/2", "3/4 + 0*log(0)", Err(Reason::LogDomain)),
    ];
    for (inequality, at, expected) in table {
        for method in METHODS {
            let statement = format!("forall x in [0, 1]: {inequality}");
            assert_eq!(refutation(&statement, witness(&[at], method)), expected, "{inequality} at {at}, {method:?}");
        }
    }
}

#[test]
fn a_point_just_past_an_irrational_end_is_outside() {
    let at = |point| refutation("forall x in [0, pi]: sin(x) >= 0", witness(&[point], Method::Intervals));
    assert_eq!(at("3.14159265358979323846264338328"), Err(Reason::Outside));
    assert_eq!(at("end"), Err(Reason::NotRefuted));
}

#[test]
fn infinity_is_not_a_witness() {
    for method in METHODS {
        let verdict = refutation("forall x in [1, inf]: 1/x > 0", witness(&["end"], method));
        assert!(matches!(verdict, Err(Reason::Unsupported(_))), "{verdict:?}");
    }
}

#[test]
fn exact_zeros_and_limits_need_their_methods() {
    let with = |statement, at, method| refutation(statement, witness(&[at], method));
    assert_eq!(with("forall x in [3, pi]: sin(x) > 0", "end", Method::Intervals), Err(Reason::NotRefuted));
    assert_eq!(with("forall x in [3, pi]: sin(x) > 0", "end", Method::Exact), REFUTED);
    assert_eq!(with("forall x in [-1, 1]: sin(x)/x < 1", "0", Method::Exact), Err(Reason::ZeroDenominator));
    assert_eq!(with("forall x in [-1, 1]: sin(x)/x < 1", "0", Method::Limit), REFUTED);
    assert_eq!(with("forall x in [-1, 1]: sin(x)/x <= 1", "0", Method::Limit), Err(Reason::NotRefuted));
    assert_eq!(with("forall x in [0, 1]: abs(x)/x >= 1", "0", Method::Limit), Err(Reason::ZeroDenominator));
}

#[test]
fn a_witness_meets_the_constraints() {
    let with = |constraint, points: &[&str]| {
        let statement = format!("forall x in [0, 1], y where {constraint}: x + y <= 1");
        refutation(&statement, witness(points, Method::Exact))
    };
    assert_eq!(with("y <= x", &["1", "1"]), REFUTED);
    assert_eq!(with("y = x", &["1", "1"]), REFUTED);
    assert_eq!(with("y < x", &["1", "1"]), Err(Reason::Outside));
    assert_eq!(with("y <= x", &["1", "2"]), Err(Reason::Outside));
    assert_eq!(with("y = x", &["1", "1/2"]), Err(Reason::Outside));
    assert_eq!(with("y <= x", &["1"]), Err(Reason::Malformed));
    assert_eq!(with("y <= x", &["1", "1", "1"]), Err(Reason::Malformed));
}

#[test]
fn one_point_refutes_only_an_upper_bound_on_a_maximum() {
    let with = |statement: &str| {
        let conclusion = Conclusion::Fails { inequality: 0, witness: witness(&["1/2"], Method::Intervals) };
        verdict(&certificate(&format!("claim c: {statement}"), vec![Constant::Unused], conclusion))
    };
    assert_eq!(with("maximum(x, x, 0, 1) <= 1/4"), REFUTED);
    assert_eq!(with("minimum(x, x, 0, 1) >= 3/4"), REFUTED);
    assert_eq!(with("maximum(x, x, 0, 1/4) <= 1/4"), Err(Reason::Outside));
    assert_eq!(with("maximum(x, x, 0, 1) >= 3/4"), Err(Reason::Malformed));
    assert_eq!(with("minimum(x, x, 0, 1) <= 1/4"), Err(Reason::Malformed));
}

#[test]
fn the_inequality_that_fails_is_one_of_the_claim() {
    let with = |inequality| {
        let conclusion = Conclusion::Fails { inequality, witness: witness(&[], Method::Intervals) };
        verdict(&certificate("claim c: 1 <= 3 <= 2", vec![], conclusion))
    };
    assert_eq!([0, 1, 2].map(with), [Err(Reason::NotRefuted), REFUTED, Err(Reason::Malformed)]);
}

#[test]
fn a_numerator_that_is_zero_at_the_point_does_not_make_the_limit_zero() {
    for quotient in ["sin(x)/x", "(x + x^2)/x", "atan(x)/x", "expm1(x)/x", "sin(sin(x))/x", "2*(1 - cos(x))/x^2"] {
        let with =
            |bound| refutation(&format!("forall x in [-1, 1]: {quotient} {bound}"), witness(&["0"], Method::Limit));
        assert_eq!([">= 1", "<= 1", "< 1"].map(with), [Err(Reason::NotRefuted), Err(Reason::NotRefuted), REFUTED]);
    }
}

#[test]
fn a_limit_needs_the_term_to_be_defined_beside_the_point() {
    let at = |statement, point| refutation(statement, witness(&[point], Method::Limit));
    assert_eq!(at("forall x in [-1, 1]: x*sqrt(1 - x^2)/x > 1", "0"), REFUTED);
    for (range, point) in [("[-1, 1]", "0"), ("[0, 1]", "start"), ("[-1, 0]", "end"), ("[0, 0]", "0")] {
        let verdict = refutation(&format!("forall x in {range}: x*sqrt(-x^2)/x > 1"), witness(&[point], Method::Limit));
        assert_eq!(verdict, Err(Reason::NegativeRoot), "{range}");
    }
    assert_eq!(at("forall x in [0, 1]: x*sqrt(x)/x > 0", "start"), REFUTED);
    assert_eq!(at("forall x in [-1, 0]: x*sqrt(-x)/x > 0", "end"), REFUTED);
    assert_eq!(at("forall x in [-1, 1]: x*sqrt(x)/x > 0", "0"), Err(Reason::NegativeRoot));
    assert_eq!(at("forall x in [-1, 1]: x*sqrt(-x)/x > 0", "0"), Err(Reason::NegativeRoot));
    assert_eq!(refutation("forall x, y: x/x > 1", witness(&["0", "0"], Method::Limit)), Err(Reason::Malformed));
}

#[test]
fn a_refutation_shows_its_point_as_a_number_and_tells_the_sides_apart() {
    let shown = |inequality: &str, at| {
        let conclusion = Conclusion::Fails { inequality: 0, witness: witness(&[at], Method::Exact) };
        let forged = certificate(&format!("claim c: forall x in [0, 1]: {inequality}"), vec![], conclusion);
        let Outcome::Refuted(refutation) = check(&forged.encode()).unwrap().remove(0) else { panic!("{inequality}") };
        refutation.to_string()
    };
    for (at, expected) in [("3/4", "at x = 0.75"), ("0.10", "at x = 0.10"), ("1 - 2/3", "at x = 1/3")] {
        assert_eq!(shown("x <= 0", at).lines().next(), Some(expected));
    }
    let close = shown("pi*x <= 3.14159265358", "end");
    assert!(close.contains("pi*x in [3.141592653589"), "{close}");
}
