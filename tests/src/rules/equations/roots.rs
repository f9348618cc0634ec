use crate::support::prover::{assert_all_digits, assert_digits, assert_verdict};
use crate::support::reference::{parsed, pi, ratio, real};
use crate::support::solutions::{assert_no_value, assert_value, bisect};
use rug::{Float, ops::Pow};

fn dottie() -> Float {
    bisect(|x| x.clone().cos() - x, 0.0, 1.0)
}

fn assert_counts(table: &[(&str, &str, u32)]) {
    for (f, range, count) in table {
        assert_verdict("proved", &[&format!("count_roots({f}, x, {range}) = {count}")]);
    }
}

#[test]
fn simple_roots() {
    assert_digits("root(cos(x) - x, x, 0, 1)", 150, &dottie());
    assert_all_digits(
        40,
        &[
            ("root(tan(x) - x, x, 4, 4.7)", bisect(|x| x.clone().tan() - x, 4.0, 4.7)),
            ("root(x^5 - x - 1, x, -inf, inf)", bisect(|x| x.clone().pow(5) - x - 1, 1.0, 2.0)),
            ("root(erfc(x) - erfc(26 + 1/pi), x, 0, 100)", pi().recip() + 26),
            ("root(atan(1e20*(x - 0.3)) - 1, x, 0, 1)", ratio(3, 10) + real(1).tan() * parsed("1e-20")),
            ("root(tanh(x) - 1/2, x, -1e6, 1e6)", real(0.5).atanh()),
            ("root((x^2 - 2)*(x - pi*1e30), x, 2, inf)", pi() * parsed("1e30")),
            ("root((x^2 - 2)*(x + pi*1e30), x, -inf, -2)", -pi() * parsed("1e30")),
            ("root(abs(x)*x - 2, x, -5, 5)", real(2).sqrt()),
            ("root(exp(x) - 1e300, x, 0, 1000)", real(10).ln() * 300),
        ],
    );
}

#[test]
fn roots_far_smaller_than_their_range() {
    assert_all_digits(
        20,
        &[
            ("root(x - 1e-1000, x, -1, 1)", parsed("1e-1000")),
            ("root(exp(x) - 1 - 1e-200, x, -1, 1)", parsed("1e-200").ln_1p()),
            ("root(x^2 - 1e-400, x, 0, 1)", parsed("1e-200")),
            ("root(sqrt(x) - 1e-30, x, 0, 1)", parsed("1e-60")),
            ("root(log(x) + 500, x, 1e-300, 1)", real(-500).exp()),
        ],
    );
}

#[test]
fn roots_at_ends_on_cuts_and_just_inside() {
    assert_all_digits(
        30,
        &[
            ("root(sin(x), x, 3, pi)", pi()),
            ("root(x^2 - 2, x, sqrt(2), 5)", real(2).sqrt()),
            ("root(x^2 - 2, x, 0, sqrt(2) + 1e-80)", real(2).sqrt()),
            ("root(cos(x), x, pi/2 - 1e-60, 3)", pi() / 2),
            ("root(cbrt(x - 0.3), x, 0, 1)", ratio(3, 10)),
        ],
    );
    assert_verdict("proved", &["root(sin(x), x, -1, 1) = 0", "root(3*x - 1, x, 0, 1) = 1/3"]);
    assert_counts(&[("sin(pi*x)", "0, 16", 17), ("sqrt(1 - x^2)", "-1, 1", 2), ("x^2 - 2", "0, sqrt(2) - 1e-80", 0)]);
}

#[test]
fn roots_at_and_beside_zero_over_zero() {
    assert_verdict("proved", &["root(sin(x)/x - 1 + x, x, -1, 1) = 0"]);
    assert_digits("root(x^3/(x^2*(1 + x)) - 1e-30, x, -1/2, 1)", 20, &(parsed("1e30") - 1_i32).recip());
    assert_counts(&[("sin(x)/x", "-10, 10", 6)]);
}

#[test]
fn clusters() {
    assert_counts(&[
        ("(x - 1/3)*(x - 1/3 - 1e-70)*exp(x)", "0, 1", 2),
        ("sin(x) - 1 + 1e-140", "0, 3", 2),
        ("sin(x) - 1 - 1e-140", "0, 3", 0),
    ]);
    assert_value("", "pi/2 - root(sin(x) - 1 + 1e-140, x, 0, pi/2)", 20, &(real(1) - parsed("1e-140")).acos());
}

#[test]
fn many_roots() {
    // The zeros are at 1/(k pi), for k from 1 to 2520/pi.
    assert_counts(&[("sin(1/x)", "1/2520, 1", 802), ("x^1000 - 2", "-inf, inf", 2), ("5", "0, 1", 0)]);
    assert_verdict("refuted", &["count_roots(exp(x) - 3*x^2, x, -5, 5) = 2"]);
}

#[test]
fn multiple_roots() {
    assert_counts(&[
        ("(x^3 - x - 1)^2*(x - 1e30)", "-inf, inf", 2),
        ("1 - cos(x)", "-7, 7", 3),
        ("x - sin(x)", "-3, 3", 1),
        ("(exp(x) - 2)^2", "0, 3", 1),
        ("x^2 - 2*sqrt(2)*x + 2", "0, 3", 1),
    ]);
    assert_digits("root((cos(x) - x)^3, x, 0, 1)", 30, &dottie());
    let plastic = bisect(|x| x.clone().pow(3) - x - 1, 1.0, 2.0);
    assert_digits("root(x^6 - 2*x^4 - 2*x^3 + x^2 + 2*x + 1, x, 0, 2)", 60, &plastic);
}

#[test]
fn a_root_is_a_constant_like_any_other() {
    let (d, definition) = (dottie(), "let d = root(cos(x) - x, x, 0, 1)");
    assert_value(definition, "integral(sin(x), x, 0, d)", 30, &(1 - d.clone()));
    assert_value(definition, "exp(d)", 30, &d.clone().exp());
    assert_value(definition, "root(x^2 - d, x, d, 1)", 30, &d.sqrt());
    assert_verdict("proved", &["forall x in [0, root(cos(x) - x, x, 0, 1)]: cos(x) >= x"]);
    assert_verdict("refuted", &["forall x in [0, root(cos(x) - x, x, 0, 1) + 1e-9]: cos(x) >= x"]);
}

#[test]
fn a_root_that_is_missing_or_not_alone_says_where() {
    assert_no_value("", "root(x^2 - 2, x, -2, 2)", &["2 roots", "-1.414", " 1.414"]);
    assert_no_value("", "root(x^2 + 1e-60, x, -1, 1)", &["no root"]);
    assert_no_value("", "root(1/(x - 1/3), x, 0, 1)", &["undefined", "1/3"]);
    assert_no_value("", "root(tan(x), x, 1, 2)", &["undefined", "pi"]);
    assert_no_value("", "count_roots(max(x, 0), x, -1, 1)", &["every point near"]);
    assert_no_value("", "count_roots(cos(x)^2 - 2*x*cos(x) + x^2, x, 0, 1)", &["0.739085", "touches 0"]);
}
