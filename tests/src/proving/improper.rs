use crate::support::prover::{assert_all_digits, assert_digits, assert_places};
use crate::support::reference::{pi, ratio, real};
use rug::{float::Constant, ops::Pow};

#[test]
fn exponential_and_gaussian_decay() {
    assert_all_digits(
        18,
        &[
            ("integral(x^20*exp(-x), x, 0, inf)", real(21).gamma()),
            ("integral(x^3/(exp(x) - 1), x, 0, inf)", pi().pow(4_i32) / 15),
            ("integral(exp(-2*x)*sin(3*x), x, 0, inf)", ratio(3, 13)),
            ("integral((exp(-x) - exp(-2*x))/x, x, 0, inf)", real(2).ln()),
            ("integral(1 - tanh(x), x, 0, inf)", real(2).ln()),
            ("integral(log(1 + exp(x)), x, -inf, 0)", pi().square() / 12),
            ("integral(x/sinh(x), x, -inf, inf)", pi().square() / 2),
            ("integral(exp(-(x - 1000)^2), x, -inf, inf)", pi().sqrt()),
            ("integral(exp(-x^2 - 1/x^2), x, 0, inf)", pi().sqrt() * real(-2).exp() / 2),
            ("integral(erfc(x), x, inf, 0)", -pi().sqrt().recip()),
            ("integral(exp(x - exp(x)), x, -inf, inf)", real(1)),
        ],
    );
}

#[test]
fn algebraic_and_logarithmic_decay() {
    assert_all_digits(
        15,
        &[
            ("integral(1/(1 + x^4), x, -inf, inf)", pi() / real(2).sqrt()),
            ("integral(1/(x^(1/3)*(1 + x)), x, 0, inf)", pi() * 2 / real(3).sqrt()),
            ("integral(atan(x)/(x*(1 + x^2)), x, 0, inf)", pi() * real(2).ln() / 2),
            ("integral(log(1 + 1/x^2), x, 0, inf)", pi()),
            ("integral(x^(-1.01), x, 1, inf)", real(100)),
            ("integral(x^(1 - pi), x, 1, inf)", (pi() - 2_i32).recip()),
            ("integral(1/(x*log(x)^3), x, 2, inf)", real(2).ln().pow(-2_i32) / 2),
        ],
    );
    assert_digits("integral(sin(x)^2/x^2, x, 0, inf)", 2, &(pi() / 2));
}

#[test]
fn power_singularities() {
    assert_all_digits(
        18,
        &[
            ("integral(1/sqrt(x*(1 - x)), x, 0, 1)", pi()),
            ("integral(x^(-0.9), x, 0, 1)", real(10)),
            ("integral(x^(-0.999), x, 0, 1)", real(1000)),
            ("integral(1/sqrt(1 - x^4), x, 0, 1)", ratio(1, 4).gamma().square() / (pi() * 32_i32).sqrt()),
            ("integral(1/sqrt(2 - exp(x)), x, 0, log(2))", real(2).sqrt() * real(1).asinh()),
            ("integral(1/sqrt(cos(x)), x, -pi/2, pi/2)", ratio(1, 4).gamma().square() / (pi() * 2_i32).sqrt()),
            ("integral(x^(pi - 3)*exp(-x), x, 0, inf)", (pi() - 2_i32).gamma()),
        ],
    );
}

#[test]
fn logarithmic_singularities() {
    assert_all_digits(
        12,
        &[
            ("integral(log(sin(x)), x, 0, pi)", -pi() * real(2).ln()),
            ("integral(log(x)*log(1 - x), x, 0, 1)", real(2) - pi().square() / 6),
            ("integral(log(x)/sqrt(x), x, 0, 1)", real(-4)),
            ("integral(log(x)/cbrt(x), x, 0, 1)", ratio(-9, 4)),
            ("integral(exp(-x)*log(x), x, 0, inf)", -real(Constant::Euler)),
            ("integral(log(log(1/x)), x, 0, 1)", -real(Constant::Euler)),
            ("integral((x - 1)/log(x), x, 0, 1)", real(2).ln()),
            ("integral(atanh(x)/x, x, 0, 1)", pi().square() / 8),
            ("integral(x^-x, x, 0, 1)", (1..200).fold(real(0), |sum, k| sum + real(k).pow(-k))),
        ],
    );
}

#[test]
fn an_end_with_no_limit() {
    // The integrand is the derivative of x^3 sin(1/x).
    assert_places("integral(3*x^2*sin(1/x) - x*cos(1/x), x, 0, 1)", 4, &real(1).sin());
}

#[test]
fn integrands_that_are_zero_from_some_point_on() {
    assert_all_digits(
        12,
        &[
            ("integral(max(1 - x, 0), x, 0, inf)", ratio(1, 2)),
            ("integral(max(1 - abs(x), 0)*exp(x), x, -inf, inf)", real(1).cosh() * 2 - 2),
            ("integral(sqrt(max(1 - x^2, 0)), x, -2, 2)", pi() / 2),
        ],
    );
}
