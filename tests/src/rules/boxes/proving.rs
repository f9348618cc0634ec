//! Claims in several variables, through the oracle.

use crate::support::prover::{assert_digits, assert_places, assert_unknown, assert_verdict};
use crate::support::reference::{pi, real};
use numcert_oracle::{Claims, Options, prove};

#[test]
fn claims_with_room_are_proved() {
    assert_verdict(
        "proved",
        &[
            "forall x in [-2, 2], y in [-2, 2], z in [0, 1]: sin(x + y*z) + (x - y)^2 > -1.001",
            "forall x, y where x^2 + y^2 <= 1: exp(x) + exp(y) < 4.06",
            "forall x in [0, 2], y in [0, 2]: sin(x*y) > 0.5 or cos(x*y) > 0.8 or x*y > 2.5",
            "forall x in (0, inf), y in (0, inf): atan(x) + exp(-y) < 2.6",
            "forall x in [-1, 1], y in [0.5, 1]: atan2(y, x) in [0.46, 2.68]",
            "forall x in [0, 1], y in [0, 1]: diff(exp(x*y), x) <= 2.72",
            "forall x in [0, 1], y in [0, 1]: abs(exp(x) - 2*y) + floor(x + y) < 3.8",
        ],
    );
}

#[test]
fn claims_that_are_tight_at_a_point_or_on_an_edge_are_proved() {
    assert_verdict(
        "proved",
        &[
            "forall x in [-1, 1], y in [-1, 1]: x*y/2 <= 2 - cos(x) - cos(y)",
            "forall x in [-1, 1], y in [-1, 1] where x != 0 or y != 0: 0 < x*sin(x) + y*tanh(y)",
            "forall x in [-1, 1], y in [0, 1] where x > 0: 0 < x*exp(y)",
            "forall x in [0, 1], y in [0, 1]: sin(x*y) <= 2*sin(x)*sin(y)",
            "forall x in [0, 1], y in [0, 1]: x + y*exp(x) <= exp(x) - 1 + y*exp(x)",
        ],
    );
}

#[test]
fn equations_roots_and_kinks_go_to_other_families() {
    assert_verdict(
        "proved",
        &[
            "forall x in [0, 3], y in [0, inf) where y^2 = 1 + x: log(1 + x) <= x/y",
            "forall x in (0, inf), y in (0, inf): 2*x*y/(x + y) <= (x + y)/2",
            "forall x in (0, inf), y in (0, inf): atan(x*y/(x + y)) < atan(y)",
            "forall x, y: abs(x - y) <= abs(x) + abs(y)",
            "forall x, y where 2*x^2 - 2*x*y + y^2 <= 1: sin(x) + y < 2.2",
        ],
    );
}

#[test]
fn false_claims_are_refuted() {
    assert_verdict(
        "refuted",
        &[
            "forall x in [0, 1], y in [0, 1]: exp(-1e8*((x - 0.3137)^2 + (y - 0.7771)^2)) + x/9 < 0.9",
            "forall x, y where x^2 + y^2 <= 1: exp(x) + exp(y) < 4.05",
            "forall x in [-1, 1], y in [-1, 1]: 0 < x*sin(x) + y*tanh(y)",
            "forall x in [0, 3], y in [0, inf) where y^2 = 1 + x: exp(y) < 7",
        ],
    );
}

#[test]
fn a_claim_that_is_tight_along_a_curve_says_where() {
    assert_unknown("forall x in [1, 2], y in [1, 2]: 1 + log(x/y) < x/y + 1e-40", &["too close", "near ("]);
}

#[test]
fn an_undefined_claim_names_a_point() {
    assert_unknown("forall x in [-1, 1], y in [-1, 1]: sqrt(1.5 - x^2 - y^2) + sin(x) < 9", &["undefined at ("]);
}

#[test]
fn extrema_reach_the_digits_asked() {
    assert_digits("maximum(x*y*exp(-x - y), x, 0, 3, y, 0, 3)", 30, &real(-2).exp());
    assert_digits("minimum(sin(x + y) + (x - y)^2, x, -2, 0, y, -2, 1)", 20, &real(-1));
    assert_places("supnorm(atan(x - y), x, 0, 1, y, 0, 0.5)", 25, &(pi() / 4));
}

#[test]
fn the_tree_does_not_depend_on_the_threads() {
    let source = "claim c: forall x in [-9, 9], y in [-9, 9]: sin(3*x + y)*cos(x - 2*y) + sin(x*y)/9 < 1.112";
    let [alone, shared] = [1, 3].map(|jobs| {
        let mut options = Options::default();
        options.jobs = jobs;
        let run = prove(Claims::parse(source).unwrap(), &options);
        assert_eq!(run.answers()[0].outcome().verdict(), "proved");
        run.certificate()
    });
    assert_eq!(alone, shared);
}

#[test]
fn a_polynomial_of_a_high_degree_is_not_multiplied_out() {
    assert_verdict("proved", &["forall x in [-1, 1], y in [1, 2]: (x + y)^1999 >= 0"]);
    assert_verdict("refuted", &["forall x in [-1, 1], y in [0, 2]: (x + y)^1999 >= 0"]);
}
