//! What the oracle finds with no help. The values are closed forms from the textbooks.

use crate::support::prover::{assert_all_digits, assert_verdict, run};
use crate::support::reference::{pi, real};

#[test]
fn identities_of_constants() {
    let table = [
        "exp(1/2)^2 = e",
        "1/(sqrt(2) - 1) = sqrt(2) + 1",
        "sqrt(3 + 2*sqrt(2)) = 1 + sqrt(2)",
        "acos(1/2) = pi/3",
        "16*atan(1/5) - 4*atan(1/239) = pi",
        "root(exp(x) - 2, x, 0, 3) = log(2)",
    ];
    assert_verdict("proved", &table);
}

#[test]
fn identities_on_ranges() {
    let table = [
        "forall x: cos(3*x) = 4*cos(x)^3 - 3*cos(x)",
        "forall x: tanh(2*x) = 2*tanh(x)/(1 + tanh(x)^2)",
        "forall x: sinh(asinh(x)) = x",
        "forall x: erf(-x) = -erf(x)",
        "forall x in (0, inf): atan(x) + atan(1/x) = pi/2",
        "forall x in (1, inf): log(x^2 - 1) = log(x - 1) + log(x + 1)",
        "forall x in [-2, -1]: log(x^2) = 2*log(-x)",
        "forall x in [0.001, inf): log(x) <= 10*x^(1/10)/e",
    ];
    assert_verdict("proved", &table);
}

#[test]
fn near_misses_are_refuted() {
    let table = [
        "forall x in [0, 1]: sin(2*x) = 2*sin(x)*cos(x) + 2^-300",
        "forall x in [-1, 1]: sqrt(x^2) = x",
        "forall x in [-2, -1]: atan(x) + atan(1/x) = pi/2",
        "integral(x^2, x, 0, 1) = 1/3 + 2^-200",
    ];
    assert_verdict("refuted", &table);
}

#[test]
fn exact_integrals() {
    let table = [
        "integral(x^2, x, 1, 0) = -1/3",
        "integral(sin(x)^2, x, 0, pi) = pi/2",
        "integral(x*sin(pi*x), x, 0, 1) = 1/pi",
        "integral(log(x), x, 0, 1) = -1",
        "integral(1/x, x, 1, 2) = log(2)",
        "integral(1/(1 + x^2), x, -inf, inf) = pi",
        "integral(sqrt(1 - x^2), x, 0, 1) = pi/4",
        "integral(exp(-x^2), x, 0, inf) = sqrt(pi)/2",
    ];
    assert_verdict("proved", &table);
}

#[test]
fn oscillating_ends() {
    let table = [
        ("integral(sin(x)/x, x, 0, inf)", pi() / 2),
        ("integral(sin(x)^2/x^2, x, inf, 0)", -pi() / 2),
        ("integral(cos(x^2), x, 0, inf)", (pi() / 8_i32).sqrt()),
        ("integral(cos(x)/(1 + x^2), x, -inf, inf)", pi() / real(1).exp()),
        ("integral(sin(1/x)/x, x, 0, inf)", pi() / 2),
    ];
    assert_all_digits(15, &table);
}

#[test]
fn a_double_zero_of_a_factor_and_a_valley() {
    assert_verdict("proved", &["count_roots(x*(cos(x) - x)^2, x, -1, 5) = 2"]);
    assert_verdict("refuted", &["count_roots(x*(cos(x) - x)^2, x, -1, 5) = 1"]);
    assert_all_digits(10, &[("minimum(x^4 - x, x, -inf, inf)", real(4).cbrt().recip() * -0.75)]);
}

#[test]
fn old_syntax_says_version_2_only_with_new_evidence() {
    let table = [
        ("forall x in [0, 1]: sin(x)^2 + cos(x)^2 = 1", 1),
        ("forall x in [0, 1]: sin(2*x) = 2*sin(x)*cos(x)", 2),
        ("integral(sin(x)/x, x, 0, inf) < 2", 2),
        ("count_roots(x*(cos(x) - x)^2, x, -1, 5) = 2", 2),
        ("forall x in [0, 1]: x^sqrt(2) <= x", 2),
        ("forall x in [0, 1]: sin(sqrt(x))/sqrt(x) < 1", 2),
    ];
    for (claim, version) in table {
        assert_eq!(run(&format!("claim c: {claim}")).certificate()[b"numcert".len()], version, "{claim}");
    }
}
