//! Polynomial claims, through the oracle and the checker. Each is classical, or true or false by construction.

use crate::support::prover::{answer, assert_unknown, assert_verdict, run};
use crate::support::random::Random;
use numcert_oracle::{Claims, Options, Outcome, prove};
use std::time::Duration;

const EXAMPLES: &str = include_str!("../../../../examples/polynomials.claims");

fn counterexample(statement: &str) -> Vec<String> {
    match answer(&format!("claim c: {statement}")).outcome() {
        Outcome::Refuted(refutation) => refutation.point().iter().map(|(_, value)| value.clone()).collect(),
        other => panic!("{statement} is {}", other.verdict()),
    }
}

#[test]
fn one_variable_on_every_kind_of_range() {
    assert_verdict(
        "proved",
        &[
            "forall x: (x^3 - x - 1)^2*(x^2 - x + 1) >= 0",
            "forall x: x^60 + 2*(7*x - 1)^2 > 0",
            "forall x: x^4 - 4*x^2 + 4 > -1e-40",
            "forall x in [-1, inf]: (1 + x)^41 >= 1 + 41*x",
            "forall x in [-inf, 1]: x^7 - 3*x^3 < 4",
            "forall x in [0, 2]: (x^2 - 2)^2*x*(2 - x)^3*(x^21 - x + 1) >= 0",
            "forall x in [0, 2]: (x^100 - 2)^2 >= 0",
            "forall x in [1000, 1000.001]: (x - 1000.0005)^2*(x^10 - 5) > -1e-40",
            "forall x in [1/3, 1/3]: x^50 <= x^3",
            "forall x: (x + 1)^2 = x^2 + 2*x + 1",
        ],
    );
}

#[test]
fn one_variable_under_constraints() {
    assert_verdict(
        "proved",
        &[
            "forall x where x^2 <= 2: x^4 <= 4",
            "forall x where (1 - x^2)^3 >= 0: x^2 <= 1",
            "forall x where x^2 = 2: x^3 = 2*x",
            "forall x where x > 0, x < 1: x^4*(1 - x)^3 > 0",
            "forall x in [0, 1] where x >= 2: x^3 >= 9",
        ],
    );
}

#[test]
fn a_variable_may_be_pinned_to_one_value() {
    assert_verdict(
        "proved",
        &[
            "forall x in [0, 1], y in [1, 1]: x + y >= 1",
            "forall x in [0, 1], y in [0, 0]: x - y >= 0",
            "forall x, y where x >= 0, y = 2: x + y^2 >= 0",
            "forall x, y where x >= 0, 3*y = -2: x - x*y^3 + y > -1",
            "forall x in [1, 1], y in [-2, -2], z in [0, 1]: x*y*z + z^2 - x^2*y^3 >= 7",
            "forall x in [-1, 1], y in [3, 3], z in [0, 2]: x^2*y - x*y*z + z^2*y^2 + 1/100 > 0",
            "forall x, y where y = 2: x^2 - x*y + 1 >= 0",
        ],
    );
    assert_eq!(counterexample("forall x in [0, 1], y in [1, 1]: x + y > 1"), ["0", "1"]);
}

#[test]
fn a_sum_that_is_dear_to_expand_is_left_to_models() {
    let terms: Vec<_> = (1..=4000).map(|k| format!("x/(1e300 + {k})")).collect();
    assert_verdict("proved", &[&format!("forall x in [0, 1]: {} <= 1", terms.join(" + "))]);
}

#[test]
fn a_counterexample_is_rational_wherever_one_is() {
    assert_eq!(counterexample("forall x: (x^2 - 2)^2*(1234567*x - 1)^2 > 0"), ["1/1234567"]);
    assert_eq!(counterexample("forall x, y: (3*x - 1)^2 + (7*y - 2*x)^2 > 0"), ["1/3", "2/21"]);
    assert_eq!(counterexample("forall x in [0, 1], y in [0, 1], z where x + y + z = 1: x*y*z < 1/27"), ["1/3"; 3]);
    assert_unknown("forall x: (x^5 - x - 1)^2 > 0", &["irrational", "1.1673"]);
}

#[test]
fn false_by_a_hair_far_away_or_on_a_curve() {
    assert_verdict(
        "refuted",
        &[
            "forall x in [0, 1]: 2*(101*x - 1)^2 >= x^200",
            "forall x: (x^2 - x - 1)^2 > 0",
            "forall x, y: x^4 + y^4 + 1 >= 1e-30*x^3*y^2",
            "forall x, y: 100*(y - x^2)^2 + (1 - x)^2 >= 1e-40",
            "forall x, y where x^2 + y^2 <= 1: x + y <= sqrt(2) - 1e-25",
            "forall x, y where x^2 + y^2 = 3: x + y <= 2.4",
            "forall x in [0, 1], y in [2, inf]: x^2 < x",
        ],
    );
}

#[test]
fn tight_claims_whose_gram_matrices_are_singular() {
    assert_verdict(
        "proved",
        &[
            "forall a, b, c: (a^2 + b^2 + c^2)^2 >= 3*(a^3*b + b^3*c + c^3*a)",
            "forall x in [0, 2], y in [0, 2]: (x^3 - 2)^2*(3 - y) + (y - x^2)^2*(x + 1) >= 0",
            "forall x in [0, 1], y in [0, 1]: (x - 1/3)^4*(1 + y) + (y - 1/7)^6*(2 - x) >= 0",
            "forall x, y, z: (x - z)^4*y^2 + (x - z)^2*y^4 + z^6 >= 3*(x - z)^2*y^2*z^2",
            "forall x, y: (1234567*x - 7654321*y + 13)^2 + (x*y - 1000003)^2 >= 0",
        ],
    );
}

#[test]
fn equations_strict_constraints_boxes_and_constants() {
    assert_verdict(
        "proved",
        &[
            "forall a, b, c, x where a*x^2 + b*x + c = 0: b^2 >= 4*a*c",
            "forall x, y where x < y: x^3 < y^3",
            "forall x, y where x^3 >= y^2: x >= 0",
            "forall x, y where x^2 + y^2 <= 1: x + y <= 1.4142135623730950488016887242097",
            "forall x in [-1, 1], y in [-1, 1]: x^20 + y^20 - x^7*y^9 + x*y^3 > -0.7",
            "forall a in [-1, 1], b in [-1, 1], c in [-1, 1], d in [-1, 1]: a*c + a*d + b*c - b*d <= 2",
            "forall x in [0, pi], y in [0, 1]: x*y <= 3.1416",
        ],
    );
}

#[test]
fn random_squares_hold_and_fail_once_lowered() {
    let mut random = Random::seeded(4);
    for round in 0..24 {
        let (a, b) = (random.between(-9, 9), random.between(-9, 9));
        let mut c = || random.between(1, 9);
        let y = if round % 2 == 0 { format!("(y - {b}/4)") } else { "0".into() };
        let first = format!("(x - {a}/3)*({} + x) + {}*{y}", c(), c());
        let second = format!("{y}*(x - {}) + {}*(x - {a}/3)", c(), c());
        let head = random.pick(&["forall x, y", "forall x in [-3, 3], y in [-3, 4]", "forall x in [-3, inf], y"]);
        let sum = format!("{head}: ({first})^2 + ({second})^2");
        assert_verdict("proved", &[&format!("{sum} >= 0")]);
        assert_verdict("refuted", &[&format!("{sum} >= 1e-30")]);
    }
}

#[test]
fn the_examples_are_proved_with_the_same_bytes_on_any_number_of_threads() {
    let (alone, mut options) = (run(EXAMPLES), Options::default());
    alone.answers().iter().for_each(|answer| assert!(answer.outcome().theorem().is_some(), "{answer:?}"));
    options.jobs = 3;
    assert_eq!(prove(Claims::parse(EXAMPLES).unwrap(), &options).certificate(), alone.certificate());
}

#[test]
fn the_search_gives_up_when_the_time_is_out() {
    let mut options = Options::default();
    options.timeout = Duration::from_nanos(1);
    for answer in prove(Claims::parse(EXAMPLES).unwrap(), &options).answers() {
        assert!(answer.reason().is_some_and(|reason| reason.contains("time")), "{answer:?}");
    }
}
