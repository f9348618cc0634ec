use crate::support::prover::{answer, assert_verdict};
use crate::support::reference::parsed;
use numcert_checker::{Outcome, Refutation};

fn refutation(statement: &str) -> Refutation {
    match answer(&format!("claim c: {statement}")).outcome() {
        Outcome::Refuted(refutation) => refutation.clone(),
        other => panic!("{statement} is {}", other.verdict()),
    }
}

#[test]
fn classical_inequalities_that_are_tight_at_a_point() {
    assert_verdict(
        "proved",
        &[
            "forall x in [0, pi/2]: 2/pi*x <= sin(x) <= x",
            "forall x in [0, 1.5]: 2*sin(x) + tan(x) >= 3*x",
            "forall x in [0, 1.5]: (sin(x)/x)^2 + tan(x)/x >= 2",
            "forall x in [0, pi]: sin(x) <= 4*x*(pi - x)/pi^2",
            "forall x in [0.01, 1]: x*log(x) >= -1/e",
            "forall x in [0, 10]: sin(x) <= 1",
            "forall x in [0, 1]: asin(x) <= pi/2*x",
            "forall x in [-1, 1]: acos(x) >= sqrt(2*(1 - x))",
            "forall x in [0, 1]: (1 + x)^pi >= 1 + pi*x",
            "forall x in [0, 1]: 2^x <= 1 + x",
            "forall x in [-1, 1]: abs(erf(x)) <= 2/sqrt(pi)*abs(x)",
            "forall x in [0, 1]: sqrt(x) >= x",
            "forall x in [0, 7]: sin(x) + cos(x) <= sqrt(2)",
            "forall x in [0, 1]: sqrt(x) + sqrt(1 - x) <= sqrt(2)",
        ],
    );
}

#[test]
fn sides_that_are_equal_on_a_whole_stretch() {
    assert_verdict(
        "proved",
        &[
            "forall x in [0, 1]: sin(x) <= sin(x)",
            "forall x in [-1, 1]: abs(x) >= x",
            "forall x in [0, 1]: max(sin(x), 0.5) >= 0.5",
            "forall x in [0, 3]: exp(log(1 + x)) = 1 + x",
            "forall x in [0, 10]: sin(x)^2 + cos(x)^2 <= 1",
        ],
    );
    assert_verdict("refuted", &["forall x in [0, 1]: sin(x) < sin(x)"]);
}

#[test]
fn half_lines_and_the_whole_line() {
    assert_verdict(
        "proved",
        &[
            "forall x: exp(x) >= 1 + x",
            "forall x: cosh(x) <= exp(x^2/2)",
            "forall x: abs(sin(x)) <= abs(x)",
            "forall x in [0, inf]: atan(x) >= 3*x/(1 + 2*sqrt(1 + x^2))",
            "forall x in [0, inf]: erfc(x) <= exp(-x^2)",
            "forall x in [0, inf]: tanh(x) < 1",
            "forall x in [1, inf]: (1 + 1/x)^x < e",
            "forall x in [1, inf]: log(x) <= (x - 1)/sqrt(x)",
            "forall x in [-inf, -30]: x^4*exp(x) <= 1e-7",
        ],
    );
}

#[test]
fn false_by_a_hair_at_one_point_or_far_away() {
    assert_verdict(
        "refuted",
        &[
            "forall x in [0, 1]: sin(x) < x",
            "forall x in [-1e-30, 1]: sin(x) <= x",
            "forall x in [-1, 1]: sin(x)/x < 1",
            "forall x in [0, pi]: sin(x) > 0",
            "forall x in [0, 3.1415926535897932385]: sin(x) >= 0",
            "forall x in [0, 2]: sin(x) <= 1 - 1e-40",
            "forall x in [0, 1]: exp(-1e12*(x - 0.3)^2) <= 0.999",
            "forall x in [1, inf]: log(x) <= 30",
            "forall x in [0, inf]: x^20*exp(-x) <= 2e17",
            "supnorm(cos(x), x, 1, 4) < 0.99999999",
        ],
    );
}

#[test]
fn a_refutation_gives_the_point_and_both_values() {
    let found = refutation("forall t in [0, 1]: exp(t) <= 2.718");
    let ([(name, at)], [(lesser, value), (greater, _)]) = (found.point(), found.sides()) else { panic!("{found}") };
    assert_eq!([name, lesser, greater], ["t", "exp(t)", "2.718"]);
    let (truth, ends) = (parsed(at).exp(), value.trim_matches(['[', ']']).split_once(", ").unwrap());
    assert!(parsed(at) <= 1 && parsed("2.718") < parsed(ends.0), "{found}");
    assert!(parsed(ends.0) <= truth && truth <= parsed(ends.1), "{found}");
}
