//! A claim about something undefined is never proved, and the message says what and where.

use crate::support::prover::assert_unknown;

#[test]
fn the_subexpression_and_the_place_are_named() {
    let table = [
        ("forall x in [0, 1]: 0*(1/(x - 0.25)) <= 1", "`1/(x - 0.25)`", "0.25"),
        ("forall x in [1, 2]: atan(tan(x)) <= 2", "`tan(x)`", "pi"),
        ("forall x in [0, 2]: atan(1/(x^2 - 2)) <= 2", "`1/(x^2 - 2)`", "sqrt(2)"),
        ("forall x in [0, 1]: x*log(x) <= 1", "`log(x)`", "at 0"),
        ("forall x in [0, 1]: exp(-1/x) <= 1", "`-1/x`", "at 0"),
        ("forall x in [-1, 1]: abs(x)/x <= 2", "`abs(x)/x`", "at 0"),
        ("forall x in [0, 1]: x^x <= 2", "`x^x`", " 0"),
        ("forall x in [0, 1]: sqrt((x - 0.5)^2 - 1e-30) <= 1", "`sqrt((x - 0.5)^2 - 1e-30)`", "at 0."),
        ("forall x in [0, 1.000001]: asin(x) <= 2", "`asin(x)`", "at 1"),
        ("supnorm(sin(x)/x^2, x, -1, 1) >= 0", "`sin(x)/x^2`", "at 0"),
        ("integral(1/(x - 3), x, 2, 4) <= 1", "`1/(x - 3)`", "at 3"),
        ("integral(log(abs(x)), x, -1, 1) <= 0", "`log(abs(x))`", "at 0"),
    ];
    for (statement, subexpression, place) in table {
        assert_unknown(statement, &[subexpression, place]);
    }
}

#[test]
fn a_function_may_be_undefined_on_a_whole_stretch() {
    let table = [
        ("integral(1/(x - x), x, 0, 1) <= 1", "`1/(x - x)` is undefined near 0."),
        ("integral(1/(x - x), x, 1, inf) <= 1", "`1/(x - x)` is undefined near "),
        ("integral(1/(abs(x) - x), x, 1, 2) <= 1", "`1/(abs(x) - x)` is undefined near 1."),
        ("forall x in [0, 1]: (x - x)/(x - x) <= 1", "`(x - x)/(x - x)` is undefined near 0."),
        ("forall x in [0, 1]: log(sin(x) - sin(x)) <= 1", "`log(sin(x) - sin(x))` is undefined near 0."),
        ("forall x in [0, 1]: 0/(sin(2*x) - 2*sin(x)*cos(x)) <= 1", "defined"),
        ("0*maximum(asin(x)^(2/3) + sqrt(sin(x) - sin(x)), x, 0, 1) <= 1", "`sqrt(sin(x) - sin(x))` cannot be shown"),
        ("0*maximum(asin(x)^(2/3), x, -0.25, 1) <= 1", "`asin(x)^(2/3)` is undefined at -0."),
        ("integral(asin(x)^(2/3), x, -0.25, 1) <= 1", "`asin(x)^(2/3)` is undefined at -0."),
    ];
    for (statement, words) in table {
        assert_unknown(statement, &[words]);
    }
}

#[test]
fn a_range_must_not_be_empty() {
    assert_unknown("forall x in [1, 0]: x <= 5", &["the range is empty"]);
    assert_unknown("forall x in [1, 0], y in [0, 1]: x + y <= 5", &["the range is empty"]);
    assert_unknown("maximum(x, x, pi, 3) + 1 <= 5", &["the range is empty"]);
}

#[test]
fn a_divergent_integral_names_its_end() {
    let table = [
        ("integral(1/(pi - x)^2, x, 0, pi)", "end 3.14159"),
        ("integral(1/(1 - x), x, 0, 1)", "end 1"),
        ("integral(1/sin(x), x, 0, 1)", "end 0"),
        ("integral(1/log(x), x, 1, 2)", "end 1"),
        ("integral(tan(x), x, 0, pi/2)", "end 1.57079"),
        ("integral(exp(-x)/x, x, 0, inf)", "end 0"),
        ("integral(1/sqrt(x), x, 0, inf)", "end inf"),
        ("integral(exp(-x), x, -inf, inf)", "end -inf"),
        ("integral(x/(1 + x^2), x, inf, 0)", "end inf"),
        ("integral(1/(x*sqrt(log(x))), x, 3, inf)", "end inf"),
        ("integral(cos(x), x, -inf, 0)", "end -inf"),
    ];
    for (integral, end) in table {
        assert_unknown(&format!("0*{integral} <= 1"), &["diverges", end]);
    }
}
