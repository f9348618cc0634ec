//! Charts that measure from a point: 0/0, root-like ends, and inequalities that are tight there.

use crate::support::forge::*;
use numcert_cert_format::evidence::{Floor, Hint, Piece, Side};
use numcert_checker::Reason;

fn both_sides() -> Vec<Piece> {
    vec![from_right(1, "0"), from_left(1, "end")]
}

#[test]
fn a_quotient_needs_a_numerator_that_vanishes_as_fast() {
    let table = [
        ("sin(x)/x", PROVED),
        ("(1 - cos(x))/x^2", PROVED),
        ("0/x", PROVED),
        ("cos(x)/x", Err(Reason::Unbounded)),
        ("sin(x)/x^2", Err(Reason::Unbounded)),
        ("(sin(x) + 2^-500)/x", Err(Reason::Unbounded)),
        ("x*(1/x)", Err(Reason::Unbounded)),
        ("x^2*x^-1", Err(Reason::Unbounded)),
        ("1/x - 1/x", Err(Reason::Unbounded)),
        ("(x - x)/(x - x)", Err(Reason::ZeroDenominator)),
        ("x/(x*(x - 1/4))", Err(Reason::ZeroDenominator)),
        ("x*(1/0)/x", Err(Reason::ZeroDenominator)),
        ("x*log(x - 2)/x", Err(Reason::LogDomain)),
    ];
    for (function, expected) in table {
        let statement = format!("forall x in [-1/2, 1/2]: {function} <= 100");
        assert_eq!(cover(&statement, vec![around("0", "end")]), expected, "{function}");
        assert_eq!(cover(&statement, both_sides()), expected, "{function}");
    }
}

#[test]
fn the_centre_is_the_zero_itself_and_lies_in_the_piece() {
    let statement = "forall x in [-1/2, 1/2]: sin(x)/x <= 2";
    assert_eq!(cover(statement, vec![plain("end")]), Err(Reason::ZeroDenominator));
    assert_eq!(cover(statement, vec![around("2^-300", "end")]), Err(Reason::ZeroDenominator));
    assert_eq!(cover(statement, vec![around("0", "-1/4"), around("0", "end")]), Err(Reason::Outside));
    assert_eq!(cover("forall x in [3, 4]: sin(x)/(x - pi) <= 2", vec![around("pi", "end")]), PROVED);
}

#[test]
fn the_limit_is_the_value_at_the_point() {
    let pieces = || vec![around("0", "end")];
    assert_eq!(cover("forall x in [-1, 1]: (3*x + x^3)/x >= 3", pieces()), PROVED);
    assert_eq!(cover("forall x in [-1, 1]: (3*x + x^3)/x > 3", pieces()), Err(Reason::Inequality));
    // The third derivative is divided by 3!.
    let statement = |bound| format!("forall x in [-1/64, 1/64]: (x - sin(x))/x^3 {bound}");
    assert_eq!(cover(&statement("<= 0.17"), pieces()), PROVED);
    assert_eq!(cover(&statement(">= 0.16"), pieces()), PROVED);
    assert_eq!(cover(&statement("<= 0.1666"), pieces()), Err(Reason::Inequality));
}

#[test]
fn a_jump_has_no_limit() {
    for function in ["abs(x)/x", "x/abs(x)", "sqrt(x^2)/x", "max(x, 0)/x", "(x^2)^(1/6)/cbrt(x)"] {
        let statement = format!("forall x in [-1, 1]: {function} <= 100");
        assert_eq!(cover(&statement, both_sides()), Err(Reason::NoLimit), "{function}");
        let verdict = cover(&statement, vec![around("0", "end")]);
        assert!(matches!(verdict, Err(Reason::ZeroDenominator)), "{function}: {verdict:?}");
    }
    assert_eq!(cover("forall x in [-1, 1]: x^2/abs(x) <= 100", both_sides()), PROVED);
    // At an end of the range only one side counts.
    assert_eq!(cover("forall x in [0, 1]: abs(x)/x >= 1", vec![from_left(1, "end")]), PROVED);
}

#[test]
fn a_factor_that_vanishes_keeps_its_sign_and_forbids_strictness() {
    let table = [
        ("forall x in [0, 1]: sin(x) <= x", vec![from_left(1, "end")], PROVED),
        ("forall x in [0, 1]: sin(x) < x", vec![from_left(1, "end")], Err(Reason::Inequality)),
        ("forall x in [-1, 0]: sin(x) >= x", vec![from_right(1, "end")], PROVED),
        ("forall x in [-1, 0]: sin(x) <= x", vec![from_right(1, "end")], Err(Reason::Inequality)),
        ("forall x in [-1, 1]: sin(x) <= x", vec![around("0", "end")], Err(Reason::Inequality)),
        ("forall x in [-1, 1]: x^3 >= 0", both_sides(), Err(Reason::Inequality)),
        ("forall x in [-1, 1]: x^4 >= 0", both_sides(), PROVED),
        ("forall x in [0, 1]: sqrt(x) > 0", vec![from_left(2, "end")], Err(Reason::Inequality)),
    ];
    for (statement, pieces, expected) in table {
        assert_eq!(cover(statement, pieces), expected, "{statement}");
    }
}

#[test]
fn an_end_of_a_forall_is_closed() {
    let table = [
        ("sqrt(x)", PROVED),
        ("x^(1/3)", PROVED),
        ("sqrt(-x)", Err(Reason::NegativeRoot)),
        ("(-x)^(1/3)", Err(Reason::PowerDomain)),
        ("x^(-1/3)*x", Err(Reason::PowerDomain)),
        ("x*log(x)", Err(Reason::LogDomain)),
        ("exp(-1/x)", Err(Reason::Unbounded)),
        ("sin(1/x)", Err(Reason::Unbounded)),
    ];
    for (function, expected) in table {
        let statement = format!("forall x in [0, 1/8]: {function} <= 100");
        assert_eq!(cover(&statement, vec![from_left(2, "end")]), expected, "{function}");
    }
}

#[test]
fn a_chart_has_a_positive_power_and_reaches_the_far_end() {
    assert_eq!(cover("forall x in [0, 1]: x <= 2", vec![from_left(0, "end")]), Err(Reason::Malformed));
    for power in [1, 2, 3, 7] {
        for piece in [from_left(power, "end"), from_right(power, "end")] {
            assert_eq!(integral("integral(x, x, 1, 3) <= 4.0001", vec![piece.clone()]), PROVED);
            assert_eq!(integral("integral(x, x, 1, 3) >= 3.9999", vec![piece.clone()]), PROVED);
            assert_eq!(cover("forall x in [1, 3]: abs(x - 2) <= 0.9999", vec![piece]), Err(Reason::Inequality));
        }
    }
}

#[test]
fn an_odd_power_keeps_its_sign_however_large() {
    let statement = "forall x in [-1, 1]: (x^4294967297)^4294967297 >= 0";
    assert!(matches!(cover(statement, vec![around("0", "end")]), Err(Reason::Limit(_))));
}

#[test]
fn a_single_point_has_no_limit() {
    assert_eq!(cover("forall x in [0, 0]: x*sqrt(-x^2)/x <= 1", vec![around("0", "end")]), Err(Reason::Order));
}

#[test]
fn being_zero_on_one_side_says_nothing_of_the_other() {
    let statement = |shift| format!("forall x in [-1, 1]: (sin(max(-x - {shift}, 0)) + x)/x <= 5");
    let mixed = vec![from_right(1, "0"), around("0", "end")];
    assert_eq!(cover(&statement("0"), mixed), Err(Reason::ZeroDenominator));
    // This shift is exactly 0, but only the finer piece can tell.
    let uneven = vec![Piece { bits: 256, ..from_right(1, "0") }, from_left(1, "end")];
    assert_eq!(cover(&statement("max(pi - 3.14159265358979323846264338328, 0)"), uneven), Err(Reason::NoLimit));
}

#[test]
fn any_one_sided_step_alone_forbids_a_limit_other_than_zero() {
    // Each has a jump at 0. The shift in the last is exactly 0, but only the finer piece can tell.
    let table = [
        "(x^6)^(1/6)/x",
        "(max(1 + x, 1) - 1)/x",
        "(sin(max(1 - x - max(pi - 3.14159265358979323846264338328, 0), 1) - 1) + x)/x",
    ];
    for function in table {
        let uneven = vec![Piece { bits: 256, ..from_right(1, "0") }, from_left(1, "end")];
        let statement = format!("forall x in [-1, 1]: {function} <= 100");
        assert_eq!(cover(&statement, uneven), Err(Reason::NoLimit), "{function}");
    }
}

#[test]
fn a_fractional_power_keeps_its_base_whole_around_a_point() {
    let table = [
        ("(x^6)^(1/6) <= 2", PROVED),
        ("(x^6)^(1/6) <= x + 1", Err(Reason::Inequality)),
        ("(x^3)^(1/3) <= 2", Err(Reason::PowerDomain)),
    ];
    for (inequality, expected) in table {
        let statement = format!("forall x in [-1, 1]: {inequality}");
        assert_eq!(cover(&statement, vec![around("0", "end")]), expected, "{inequality}");
    }
}

#[test]
fn the_shortfall_past_a_kink_is_rounded_up() {
    let with = |bound| {
        let greater = Hint::Greater(Side::Left, Floor { rising_from: None, squares: polynomial(&[], 0) });
        let statement = format!("forall x in [-1/2 - 2^-40, 1]: max(x, 0) - x <= 1/2 + {bound}");
        cover(&statement, vec![hinted(plain("end"), vec![greater])])
    };
    assert_eq!(["2^-20", "2^-41"].map(with), [PROVED, Err(Reason::Inequality)]);
}
