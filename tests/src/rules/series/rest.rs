//! The rest of an infinite sum: each way to converge, beside a near miss that does not.

use super::direct::{assert_refused, assert_values, derivative_on, value};
use crate::support::reference::{contains, pi, ratio, real};
use numcert_checker::Reason;
use rug::{Float, float::Constant, ops::Pow};

fn zeta(s: f64) -> Float {
    real(s).zeta()
}

/// Enough terms of a series that falls at least like `2^-k`.
fn summed(term: impl Fn(u32) -> Float) -> Float {
    (1..1100).map(term).fold(real(0), |sum, term| sum + term)
}

#[test]
fn a_ratio_below_1_gives_a_geometric_rest() {
    assert_values(
        110,
        &[
            ("sum(k^3*(-9/10)^k, k, 0, inf)", ratio(-9, 10) * (ratio(81, 100) - ratio(26, 10)) / ratio(19, 10).pow(4)),
            ("sum(50^k/factorial(k), k, 0, inf)", real(50).exp()),
            ("sum(1/binomial(2*k, k), k, 0, inf)", ratio(4, 3) + pi() * 2 / real(243).sqrt()),
            ("sum(exp(-k^2), k, 1, inf)", summed(|k| (-real(k * k)).exp())),
            ("sum((-1/2)^(k^2), k, 1, inf)", summed(|k| real(-0.5).pow(k * k))),
            ("sum(k^-k, k, 1, inf)", summed(|k| real(k).pow(-real(k)))),
            ("sum(1/(2^k - 1), k, 1, inf)", summed(|k| 1 / (real(2).pow(k) - 1_i32))),
            ("sum(abs(sin(k))/2^k, k, 1, inf)", summed(|k| real(k).sin().abs() >> k)),
            ("sum(sum(1/j, j, 1, k)/2^k, k, 1, inf)", real(2).ln() * 2),
            ("sum(2^-k/log(k + 1), k, 1, inf)", summed(|k| real(k + 1).ln().recip() >> k)),
            ("sum(if(k < 200, 0, 2^-k), k, 0, inf) + 1", real(2).pow(-199) + 1),
        ],
    );
    assert_refused(
        Reason::Diverges,
        &[
            "sum((101/100)^k, k, 0, inf)",
            "sum(factorial(k)/1000^k, k, 0, inf)",
            "sum(exp(k/1000), k, 0, inf)",
            "sum(binomial(2*k, k)/4^k, k, 0, inf)",
            "sum(if(k < 200, 0, 1), k, 0, inf)",
        ],
    );
}

#[test]
fn a_slow_rest_telescopes_if_it_falls_faster_than_the_harmonic_series() {
    assert_values(
        100,
        &[
            ("sum(k^-(1 + 2^-10), k, 1, inf)", zeta(1.0 + 1.0 / 1024.0)),
            ("sum(k^-pi, k, 1, inf)", pi().zeta()),
            ("sum(1/(3*k + 1) - 1/(3*k + 2), k, 0, inf)", pi() / real(27).sqrt()),
            ("sum(1/k - log(1 + 1/k), k, 1, inf)", real(Constant::Euler)),
            ("sum(atan(2/k^2), k, 1, inf)", pi() * 3 / 4),
            ("sum(sin(1/k) - sin(1/(k + 1)), k, 1, inf)", real(1).sin()),
            ("sum(exp(1/k) - exp(1/(k + 1)), k, 1, inf)", real(1).exp_m1()),
            ("sum(erfc(1/k^2) - erfc(1/(k + 1)^2), k, 1, inf)", real(1).erfc() - 1),
            ("sum(log(k)^2/k - log(k + 1)^2/(k + 1), k, 2, inf)", real(2).ln().square() / 2),
            ("sum(binomial(2*k, k)/4^k/(2*k + 1), k, 0, inf)", pi() / 2),
            ("product(1 + 1/k^2, k, 1, inf)", pi().sinh() / pi()),
        ],
    );
    assert_refused(
        Reason::Diverges,
        &[
            "sum(1/k, k, 1, inf)",
            "sum(k^-(pi/4), k, 1, inf)",
            "sum(log(k)/k, k, 1, inf)",
            "sum(1/(k*log(k)), k, 2, inf)",
            "sum(1/k - 1/(1.000001*k + 1), k, 1, inf)",
            "product(1 - 1/k, k, 2, inf)",
        ],
    );
}

#[test]
fn an_alternating_rest_telescopes_if_its_terms_tend_to_0() {
    assert_values(
        100,
        &[
            ("sum((-1)^k/k, k, 1, inf)", -real(2).ln()),
            ("sum((-1)^(k + 1)*k^(-1/8), k, 1, inf)", zeta(0.125) * (1 - real(0.875).exp2())),
            ("sum((-1)^k*log(k)/k, k, 1, inf)", (real(Constant::Euler) - real(2).ln() / 2) * real(2).ln()),
        ],
    );
    assert_refused(
        Reason::Diverges,
        &[
            "sum((-1)^k, k, 0, inf)",
            "sum((-1)^k*(1 + 1/k), k, 1, inf)",
            "sum((-1)^k*log(k), k, 1, inf)",
            "sum(abs((-1)^k/k), k, 1, inf)",
            "sum((-1)^k/(sqrt(k) + (-1)^k), k, 2, inf)",
        ],
    );
}

#[test]
fn a_rest_that_only_has_a_bound_is_wide_but_right() {
    let found = value("sum(cos(k)/k^2, k, 1, inf)").unwrap();
    assert!(contains(&found, &(pi().square() / 6 - pi() / 2 + 0.25)));
    assert_refused(Reason::Diverges, &["sum(sin(k)^2/k, k, 1, inf)"]);
}

#[test]
fn an_exponent_must_have_an_expansion_between_the_indices() {
    assert_values(110, &[("sum(exp(-k - 1/k), k, 1, inf)", summed(|k| (-real(k) - real(k).recip()).exp()))]);
    assert_refused(Reason::Diverges, &["sum(exp(-k - 2^-k), k, 1, inf)", "sum(exp(-k*(-1)^k), k, 1, inf)"]);
}

#[test]
fn every_later_term_must_be_defined() {
    for text in ["2^-k/(k - 900)", "2^-k*sqrt(900 - k)", "2^-k*log(abs(k - 900))", "2^-k*factorial(900 - k)"] {
        assert!(value(&format!("sum({text}, k, 1, inf)")).is_err(), "{text}");
    }
}

#[test]
fn it_must_converge_for_every_argument() {
    let geometric = "sum(x^k, k, 0, inf)";
    let values = derivative_on(geometric, 0, [0.25, 0.5]).unwrap();
    assert!(contains(&values, &ratio(4, 3)) && contains(&values, &real(2)));
    assert_eq!(derivative_on(geometric, 0, [0.5, 1.0]).err(), Some(Reason::Diverges));
}
