//! The fine steps, and limits from one side.

use crate::support::forge::*;
use numcert_cert_format::evidence::{Chart, Method, Piece, Side};
use numcert_checker::Reason;

fn fine(side: Side) -> Piece {
    Piece { chart: Chart::Fine { side }, ..plain("end") }
}

fn on_a_tail(start: &str, claim: &str) -> Verdict {
    cover(&format!("forall x in [{start}, inf): {claim}"), vec![fine(Side::Right)])
}

fn from_zero(claim: &str) -> Verdict {
    cover(&format!("forall x in [0, 2^-20]: {claim}"), vec![fine(Side::Left)])
}

#[test]
fn a_slope_keeps_its_value_at_zero_and_half_its_curvature() {
    // The left side is `v^2/2 + v^3/6 + ...` for `v = exp(-x)`.
    let with = |bound| on_a_tail("20", &format!("exp(exp(-x)) - 1 - exp(-x) {bound}*exp(-2*x)"));
    assert_eq!(["<= 0.51", ">= 0.49"].map(with), [PROVED; 2]);
    assert_eq!(["<= 0.5", ">= 0.51"].map(with), [Err(Reason::Inequality); 2]);
}

#[test]
fn a_slope_needs_a_second_derivative() {
    assert!(on_a_tail("20", "(exp(-x) + 2^-50 - 2^-40)^(3/2) >= 0").is_err());
    assert!(on_a_tail("20", "abs(exp(-x) - 2^-40)^3 - 2^-120 <= 0").is_err());
}

#[test]
fn a_logarithm_of_a_logarithm_grows_from_its_value_at_the_start() {
    assert_eq!(on_a_tail("1e9", "log(log(x)) > 3.03"), PROVED);
    assert_eq!(on_a_tail("1e9", "log(log(x)) > 3.04"), Err(Reason::Inequality));
    assert_eq!(on_a_tail("1e9", "log(log(x)) <= 1e100"), Err(Reason::Inequality));
    assert_eq!(on_a_tail("1e9", "log(1/log(x)) < -3.03"), PROVED);
    // That value must be at least 1.
    assert_eq!(on_a_tail("15", "log(log(x)) > 0"), Err(Reason::Unbounded));
}

#[test]
fn a_power_gives_up_less_than_its_exponent() {
    assert_eq!(from_zero("x^sqrt(2) <= x^(5/4)"), PROVED);
    assert_eq!(from_zero("x^sqrt(2) < x^(5/4)"), Err(Reason::Inequality));
    assert!(from_zero("x^sqrt(2) <= x^(23/16)").is_err());
    assert!(from_zero("x^sqrt(2) >= x^(22/16)/1000").is_err());
    assert!(from_zero("(-x)^sqrt(2) <= 1").is_err());
    assert!(from_zero("x^(-sqrt(2)) >= 0").is_err());
}

#[test]
fn a_limit_is_one_sided_only_at_an_end_and_from_inside_the_range() {
    let at_zero =
        |range, claim| refutation(&format!("forall x in {range}: {claim}"), witness(&["0"], Method::OneSided));
    assert_eq!(at_zero("[0, 1]", "abs(x)/x < 1"), REFUTED);
    assert_eq!(at_zero("[-1, 0]", "abs(x)/x < 1"), Err(Reason::NotRefuted));
    assert_eq!(at_zero("[0, 1]", "sin(sqrt(x))/sqrt(x) <= 1"), Err(Reason::NotRefuted));
    for range in ["[-1, 1]", "[0, 0]", "(0, 1]"] {
        assert!(at_zero(range, "abs(x)/x < 1").is_err(), "{range}");
    }
    // A fifth root leaves an unknown.
    assert_eq!(at_zero("[0, 1]", "sin(x^(1/5))/x^(1/5) < 1"), Err(Reason::NoLimit));
}
