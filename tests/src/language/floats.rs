//! Local names, rounded bodies, and the functions of floats.

use crate::support::prover::{answer, assert_unknown, assert_verdict};
use numcert_checker::Claims;

fn verdict(source: &str) -> &'static str {
    answer(source).outcome().verdict()
}

/// The value of `body` at `a` and `b` is that of the hardware.
fn assert_runs_as(body: &str, hardware: fn(f64, f64) -> f64) {
    for (a, b) in [(0.1, 0.7), (1.0, 1e-16), (3.0, 1e-310), (123456.789, 1.0 / 3.0)] {
        let claim =
            format!("let f(a, b) in f64 = {body} claim c: f(f64({a:e}), f64({b:e})) = f64({:e})", hardware(a, b));
        assert_eq!(verdict(&claim), "proved", "{claim}");
    }
}

#[test]
fn a_rounded_body_runs_as_the_hardware_does() {
    assert_runs_as("a*b + 0.1", |a, b| a * b + 0.1);
    assert_runs_as("fma(a, b, -(a*b))", |a, b| a.mul_add(b, -(a * b)));
    assert_runs_as("{ s = a + b; s = s - a; b - s; }", |a, b| b - ((a + b) - a));
    assert_runs_as("sqrt(a)/3 - b", |a, b| a.sqrt() / 3.0 - b);
    assert_runs_as("if(a + b > a, 0.1f, 0.2)", |a, b| if a + b > a { 0.1_f32.into() } else { 0.2 });
}

#[test]
fn names_powers_and_other_definitions_are_not_rounded() {
    let definitions = "let third = 1/3 let twice(x) = x + x let f(x) in f32 = { twice(max(third, x^3)) }";
    assert_eq!(verdict(&format!("{definitions} claim c: f(0) = 2/3 and f(1.1) = 2.662")), "proved");
}

#[test]
fn unrounded_takes_away_just_the_roundings_of_bodies() {
    let definitions = "let f(x) in f32 = x*0.1 let g(x) in f64 = { f(x) + f32(1/3) }";
    assert_eq!(verdict(&format!("{definitions} claim c: unrounded(g(3)) = 0.3 + f32(1/3)")), "proved");
    assert_eq!(verdict(&format!("{definitions} claim c: f(3) != unrounded(f(3)) and f(3) = f32(3*0.1f)")), "proved");
}

#[test]
fn a_local_name_must_be_defined_even_if_it_is_not_used() {
    assert_eq!(verdict("let f(x) = { y = 1/x; 5 } claim c: f(1) = 5"), "proved");
    assert_eq!(verdict("let f(x) = { y = 1/x; 5 } claim c: f(0) = 5"), "unknown");
    assert_eq!(verdict("let f(x) = { y = 1/x; if(x = 0, 5, y) } claim c: f(0) = 5"), "unknown");
}

#[test]
fn the_functions_of_floats() {
    assert_verdict(
        "proved",
        &[
            "f64(pi) = 0x1.921fb54442d18p1 and f32(exp(1)) = 0x1.5bf0a8p1",
            "logb(1) = 0 and logb(-0.99) = -1 and logb(pi) = 1 and logb(2^-2000) = -2000",
            "ulp64(1) = 2^-52 and ulp64(-pi/4) = 2^-53 and ulp64(0) = 2^-1074 and ulp32(1e-44) = 2^-149",
            "2^floor(pi) = 8 and fma(2, 3, 4) = 10",
        ],
    );
    assert_unknown("logb(0) < 1", &["`logb(0)` is undefined"]);
    assert_unknown("f32(1e39) > 1", &["overflows"]);
}

#[test]
fn misplaced_forms_are_errors() {
    for source in [
        "let f(x) in f80 = x",
        "let f(x) = { y = x }",
        "let f(x) = { y = y; y }",
        "let f(x) = { y = x; y } let g = y",
        "claim c: { y = 1; y } < 2",
        "solve u in f64[0, 1]: u = 1",
        "claim c: fma(1, 2) < 3",
    ] {
        assert!(Claims::parse(source).is_err(), "{source}");
    }
}

#[test]
fn diff_does_not_take_a_later_local_name_for_a_constant() {
    for body in ["z = x*x; diff(z*x, x)", "z = x*x; diff(x*integral(z, t, 0, 1), x)", "z = x*x; diff(diff(z, z)*z, x)"]
    {
        let error = numcert_checker::Claims::parse(&format!("let g(x) = {{ {body} }}")).unwrap_err().to_string();
        assert!(error.contains("`diff` cannot see into `z`"), "{error}");
    }
    let source = "let g(x) = { k = 3; z = x + 1; diff(k*z^2, z) } claim c: g(1) = 12";
    assert_eq!(crate::support::prover::answer(source).outcome().verdict(), "proved");
}

#[test]
fn a_constant_step_in_an_exponent_is_no_jump() {
    crate::support::prover::assert_verdict("proved", &["forall x in [0, 1]: diff(2^(x*floor(pi)), x) >= 1"]);
}
