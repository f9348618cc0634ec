//! Special functions wherever `sin` can be.

use crate::support::forge::{PROVED, cover, from_left, from_right, plain};
use crate::support::prover::{assert_all_digits, assert_unknown, assert_verdict};
use crate::support::reference::{pi, real};

#[test]
fn in_bounds_limits_boxes_and_rounding_errors() {
    assert_verdict(
        "proved",
        &[
            "forall x in [1, 2]: gamma(x) > 0.8856",
            "forall x in [-1, 1]: besselj(1, x)/x <= 1/2",
            "forall x in [0, 1]: si(x) <= x",
            "forall x in (0, 1]: digamma(x) + 1/x > -0.58",
            "forall x in [2, inf): x*exp(x)*e1(x) < 1.001",
            "forall x in [-1/e, 0]: lambertw(x) > -1.01",
            "forall x in [1, 2], y in [1, 2]: besselj(0, x*y) > -0.41",
            "forall x in f32[2^-9, 2^-8]: abs(f32(x - f32(x*x*x/18)) - si(x)) <= 0.51*ulp32(si(x))",
            "forall x in [1, 2]: sum(1/(k + x)^2, k, 0, inf) < 1/x + 1/x^2",
            "forall x in [1, 5]: sum(1/k, k, 1, x) > log(x)",
        ],
    );
    assert_verdict("refuted", &["forall x in [1, 2]: gamma(x) > 0.8857", "sum(1/k^2, k, 1, inf) < 1.6449"]);
}

#[test]
fn in_integrals_and_roots() {
    assert_all_digits(
        20,
        &[
            ("integral(besselj(1, x), x, 0, 3)", 1 - real(3).j0()),
            ("integral(digamma(x), x, 1, 3)", real(2).ln()),
            ("root(besselj(1/2, x), x, 2, 4)", pi()),
        ],
    );
}

#[test]
fn a_refusal_says_why() {
    assert_unknown("sum(1/k, k, 1, inf) < 100", &["sum(1/k", "diverges"]);
    assert_unknown("gamma(-2) < 1", &["gamma(-2)", "undefined"]);
    assert_unknown("erfinv(2) < 1", &["erfinv(2)", "domain"]);
}

#[test]
fn a_form_needs_its_conditions_on_the_piece_and_at_a_closed_end() {
    let at_a_pole = |range| cover(&format!("forall x in {range}: x*gamma(x) < 2"), vec![from_left(1, "end")]);
    assert_eq!(at_a_pole("(0, 1/8]"), PROVED);
    assert!(at_a_pole("[0, 1/8]").is_err());
    let shape =
        |range| cover(&format!("forall x in {range}: gammainc(x, 0)*gammainc(x, 1) < 2"), vec![from_left(1, "end")]);
    assert!(shape("[0, 1/8]").is_err());
    let far = |start| cover(&format!("forall x in [{start}, inf): abs(besselj(0, x)) < 1"), vec![from_right(2, "end")]);
    assert_eq!(far(100), PROVED);
    assert!(far(5).is_err());
    assert!(cover("forall x in [1/2, 3/2]: zeta(x) < 10^9", vec![plain("end")]).is_err());
}

#[test]
fn a_form_gives_no_limit_where_the_function_jumps() {
    let pieces = || vec![from_left(1, "end")];
    assert_eq!(cover("forall x in [1/8, 1/4]: hyp2f1(-1, x, x, 1/2) <= 0.9", pieces()), PROVED);
    assert!(cover("forall x in [0, 1/8]: hyp2f1(-1, x, x, 1/2) <= 0.9", pieces()).is_err());
}
