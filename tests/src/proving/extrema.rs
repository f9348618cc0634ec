use crate::support::prover::{assert_all_digits, assert_digits, assert_places};
use crate::support::reference::{pi, ratio, real};
use rug::ops::Pow;

#[test]
fn peaks_inside_the_range() {
    assert_all_digits(
        30,
        &[
            ("maximum(x^3*exp(-x), x, 0, 40)", real(-3).exp() * 27),
            ("minimum(x^x, x, 1/10, 2)", (-real(-1).exp()).exp()),
            ("maximum(3*sin(x) + 4*cos(x), x, -20, 20)", real(5)),
            ("supnorm(16*x^5 - 20*x^3 + 5*x, x, -0.99, 0.99)", real(1)),
            ("supnorm(x - x^3, x, -1, 0.1)", real(12).sqrt() / 9),
            ("maximum(1/(1 + 1e12*(x - 1/3)^2), x, 0, 1)", real(1)),
            ("maximum(exp(-x)*sin(50*x), x, 0, 3)", (-real(50).atan() / 50_i32).exp() * real(50).atan().sin()),
        ],
    );
}

#[test]
fn quotients_that_are_zero_over_zero() {
    assert_all_digits(
        20,
        &[
            ("maximum(sin(x)/x, x, -1, 2)", real(1)),
            ("maximum((cos(x) - 1 + x^2/2 - x^4/24 + x^6/720)/x^8, x, -1, 1)", ratio(1, 40_320)),
            ("maximum((1 - sin(x)/x)/x^2, x, -1, 1)", ratio(1, 6)),
            ("minimum((expm1(x)/x - 1)/(sin(x)/cos(x)), x, 0, 1/4)", ratio(1, 2)),
            ("maximum(log(x)/(x - 1), x, 1, 2)", real(1)),
            ("maximum(sin(x)/(pi - x), x, 2, 4)", real(1)),
            ("maximum(sin(3*x - 1)/(x - 1/3), x, 0, 1)", real(3)),
            ("maximum(sin(pi*x)/(x*(1 - x)), x, 0, 1)", real(4)),
            ("minimum((exp2(x) - 1)/x, x, 0, 1)", real(2).ln()),
            ("maximum(sin(sqrt(x))/sqrt(x), x, 0, 4)", real(1)),
        ],
    );
}

#[test]
fn kinks_root_like_ends_and_irrational_ends() {
    assert_all_digits(
        20,
        &[
            ("maximum(min(sin(x), cos(x)), x, 0, 1.5)", ratio(1, 2).sqrt()),
            ("maximum(1 - abs(x^2 - 2), x, 0, 2)", real(1)),
            ("minimum(max(exp(x), 2*exp(-x)), x, -1, 1)", real(2).sqrt()),
            ("maximum(sqrt(x) - x, x, 0, 1)", ratio(1, 4)),
            ("maximum(x + sqrt(1 - x^2), x, -1, 1)", real(2).sqrt()),
            ("maximum(1 - cbrt(x)^2, x, -1, 2)", real(1)),
            ("supnorm(acos(x), x, -1, 1)", pi()),
            ("maximum(x^2, x, 1/e, pi)", pi().square()),
            ("maximum(x - sqrt(2 - x^2), x, 0, sqrt(2))", real(2).sqrt()),
        ],
    );
    assert_places("minimum(sqrt(sin(x)), x, 0, pi)", 20, &real(0));
}

#[test]
fn the_error_of_a_taylor_kernel_is_found_far_below_its_terms() {
    let h = real(2).pow(-20_i32);
    let truth = h.clone().exp_m1() - &h - h.clone().square() / 2 - h.pow(3_i32) / 6;
    assert_digits("supnorm(exp(x) - (1 + x + x^2/2 + x^3/6), x, -2^-20, 2^-20)", 25, &truth);
}

#[test]
fn a_peak_beside_a_long_flat_stretch() {
    let n = 5_000_000;
    assert_digits(&format!("maximum(x^{n}*(1 - x), x, 0, 1)"), 8, &(ratio(n, n + 1).pow(n) / (n + 1)));
}
