use crate::support::prover::{assert_all_digits, assert_digits, assert_places};
use crate::support::reference::{pi, ratio, real};
use rug::ops::Pow;

#[test]
fn smooth_integrands() {
    assert_all_digits(
        40,
        &[
            ("integral(x^4*(1 - x)^4/(1 + x^2), x, 0, 1)", ratio(22, 7) - pi()),
            ("integral(log(1 + x)/(1 + x^2), x, 0, 1)", pi() * real(2).ln() / 8),
            ("integral(1/(5 + 3*cos(x)), x, 0, 2*pi)", pi() / 2),
            ("integral(cos(3*sin(x)), x, 0, pi)", pi() * real(3).j0()),
            ("integral(x*sin(x)/(1 + cos(x)^2), x, 0, pi)", pi().square() / 4),
        ],
    );
    assert_digits("integral(exp(-x^2), x, 0, 2)", 200, &(real(2).erf() * pi().sqrt() / 2));
}

#[test]
fn bounds_of_every_kind() {
    assert_all_digits(
        25,
        &[
            ("integral(1/x, x, sqrt(2), pi)", (pi() / real(2).sqrt()).ln()),
            ("integral(exp(x), x, 2, -1)", real(-1).exp() - real(2).exp()),
            ("integral(x, x, 1, 1 + 2^-200)", real(2).pow(-200_i32) + real(2).pow(-401_i32)),
            ("integral(cos(x), x, 0, integral(exp(t), t, 0, 1))", real(1).exp_m1().sin()),
            ("integral(x*maximum(t*(1 - t), t, 0, 1), x, 0, 1)", ratio(1, 8)),
            ("log(integral(exp(x), x, 0, 1) + 1)", real(1)),
        ],
    );
    assert_places("integral(exp(x), x, pi, pi)", 25, &real(0));
}

#[test]
fn kinks_root_like_ends_and_zero_over_zero() {
    assert_all_digits(
        25,
        &[
            ("integral(abs(cos(x)), x, 0, 10)", real(6) - real(10).sin()),
            ("integral(max(x^2, 2), x, 0, 2)", (real(2).sqrt() * 4 + 8) / 3),
            ("integral(abs(abs(x) - 1/3), x, -1, 1)", ratio(5, 9)),
            ("integral(sqrt(3 - x^2), x, -sqrt(3), sqrt(3))", pi() * 3 / 2),
            ("integral(sqrt(1 - cos(x)), x, 0, 2*pi)", real(32).sqrt()),
            ("integral(sqrt(abs(x - 1)), x, 0, 5)", real(6)),
            ("integral(cbrt(x), x, -1, 8)", ratio(45, 4)),
            ("integral(log1p(x)/x, x, 0, 1)", pi().square() / 12),
            ("integral(x/tan(x), x, 0, pi/4)*8 - pi*log(2)", real(rug::float::Constant::Catalan) * 4),
            ("integral((x*cos(x) - sin(x))/x^2, x, -1, 2)", real(2).sin() / 2 - real(1).sin()),
        ],
    );
}

#[test]
fn thousands_of_oscillations() {
    assert_digits("integral(x*sin(x), x, 0, 8000)", 10, &(real(8000).sin() - real(8000).cos() * 8000));
}

#[test]
fn spikes_that_samples_miss() {
    assert_digits("integral(1 + 1e9*exp(-1e18*(x - 0.7)^2), x, 0, 1)", 15, &(pi().sqrt() + 1));
    assert_digits("integral(1e-12/(1e-24 + (x - 1/3)^2), x, 0, 1)", 15, &{
        (real(1e12) / 3_i32).atan() + (real(2e12) / 3_i32).atan()
    });
}

#[test]
fn huge_and_tiny_values_and_heavy_cancellation() {
    assert_all_digits(
        15,
        &[
            ("integral(exp(x), x, 0, 5000)", real(5000).exp_m1()),
            ("integral(exp(-x^2), x, 30, 31)", (real(30).erfc() - real(31).erfc()) * pi().sqrt() / 2),
            ("integral(sin(x) + 1e-50, x, -3, 3)", real(10).pow(-50_i32) * 6),
            ("integral(cos(30*x - sin(x)), x, 0, pi)", pi() * real(1).jn(30)),
        ],
    );
}

#[test]
fn a_maximum_of_equal_arguments_can_meet_a_root_like_end() {
    for clamped in ["min(x, x)", "max(x, x)", "max(x, -abs(x))"] {
        assert_all_digits(10, &[(&format!("integral(sqrt(1 - {clamped}^2), x, -1, 0)"), pi() / 4)]);
    }
}

#[test]
fn a_power_too_steep_for_a_model_is_cut_until_it_has_one() {
    assert_digits("integral(x^2097152, x, 0, 1)", 6, &ratio(1, 2_097_153));
}
