//! Claims whose margin is tiny somewhere, or which fail only very near an end.

use crate::support::prover::{assert_unknown, assert_verdict};

#[test]
fn contact_of_high_order_just_outside_the_range() {
    assert_verdict(
        "proved",
        &[
            "forall x in [1e-12, 1]: sin(x) > x - x^3/6",
            "forall x in [-1, -1e-9]: cos(x) < 1 - x^2/2 + x^4/24",
            "forall x in [1 + 1e-9, 2]: log(x) > 2*(x - 1)/(x + 1)",
        ],
    );
}

#[test]
fn tiny_ranges_and_tiny_margins() {
    assert_verdict(
        "proved",
        &[
            "forall x in [0, 1e-100]: sin(x) <= x",
            "forall x in [2^-400, 2^-345]: abs(x - x^3/7 - sin(x)) <= 2^-1040",
            "forall x in [390, 400]: abs(tanh(x) - 1) <= 2*exp(-2*x)",
        ],
    );
}

#[test]
fn a_counterexample_far_toward_an_end() {
    assert_verdict(
        "refuted",
        &[
            "forall x in (0, 1]: log(x) >= -1000",
            "forall x in [0, 1): log(1 - x) >= -1000",
            "forall x in [3, inf): log(log(x)) <= 10",
        ],
    );
}

#[test]
fn a_strict_inequality_fails_at_a_one_sided_limit() {
    assert_verdict(
        "refuted",
        &["forall x in [0, 1]: sin(sqrt(x))/sqrt(x) < 1", "forall x in [-1, 0]: atan(cbrt(x))/cbrt(x) < 1"],
    );
}

#[test]
fn sides_with_one_limit_at_infinity() {
    assert_verdict(
        "proved",
        &[
            "forall x: abs((1 - tanh(x)^2)*sinh(x)*cosh(x)) <= 1",
            "forall x in (0, inf): log(1 + sqrt(1 + x^2)) <= 1/x + log(x)",
        ],
    );
}

#[test]
fn a_logarithm_of_a_logarithm_on_a_tail() {
    assert_verdict(
        "proved",
        &["forall x in [16, inf): log(log(x)) > 1", "forall x in [16, inf): log(log(x)) <= log(x)/2"],
    );
}

#[test]
fn an_irrational_power_at_zero() {
    assert_verdict("proved", &["forall x in [0, 1]: x^sqrt(2) <= x", "forall x in [0, 1]: x^pi <= x^3"]);
}

#[test]
fn an_end_that_no_piece_serves_is_named() {
    assert_unknown("forall x in [1, inf): erfc(x) < exp(-x^2)/(x*sqrt(pi))", &["inf"]);
}
