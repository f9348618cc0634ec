//! Pieces must tile the range, and each must hold its own.

use crate::support::forge::*;
use numcert_cert_format::evidence::{Argument, Conclusion, Constant, Floor, Hint, Method, Piece, Side};
use numcert_checker::Reason;

fn plains(ends: &[&str]) -> Vec<Piece> {
    ends.iter().map(|end| plain(end)).collect()
}

#[test]
fn pieces_tile_the_range() {
    let table: [(&[&str], Verdict); 9] = [
        (&["end"], PROVED),
        (&["1/3", "pi/4", "end"], PROVED),
        (&["start", "1/2", "1/2", "end"], PROVED),
        // Gaps.
        (&[], Err(Reason::Uncovered)),
        (&["1/2"], Err(Reason::Uncovered)),
        (&["1/2", "0.99999999999999999999999999"], Err(Reason::Uncovered)),
        // Overlaps.
        (&["2/3", "1/3", "end"], Err(Reason::Order)),
        (&["end", "start", "end"], Err(Reason::Order)),
        (&["1 + 2^-200", "end"], Err(Reason::Order)),
    ];
    for (ends, expected) in table {
        assert_eq!(cover("forall x in [0, 1]: x^2 <= 2", plains(ends)), expected, "{ends:?}");
        assert_eq!(integral("integral(x^2, x, 0, 1) <= 0.334", plains(ends)), expected, "{ends:?}");
    }
}

#[test]
fn an_end_of_a_piece_is_a_defined_constant() {
    let table = [
        ("x", Reason::Malformed),
        ("1/2)", Reason::Malformed),
        ("maximum(x, x, 0, 1/2)", Reason::Malformed),
        ("1/2 + 0*(1/0)", Reason::ZeroDenominator),
        ("inf", Reason::Unsupported("`inf` has no value: a finite number is needed here")),
    ];
    for (end, reason) in table {
        assert_eq!(cover("forall x in [0, 1]: x <= 2", plains(&[end, "end"])), Err(reason), "{end}");
    }
}

#[test]
fn an_empty_range_proves_nothing() {
    for piece in [plain("end"), from_left(1, "end"), from_right(2, "end")] {
        assert_eq!(cover("forall x in [1, 0]: x <= 5", vec![piece]), Err(Reason::Order));
    }
    assert_eq!(cover("forall x in [1, 1]: x <= 5", plains(&["end"])), PROVED);
}

#[test]
fn an_integral_cannot_be_turned_round() {
    let turned =
        |statement| with_constant(statement, plains(&["end"]), |pieces| Constant::Integral { reversed: true, pieces });
    assert_eq!(turned("integral(1, x, 1, 0) <= -1"), PROVED);
    assert_eq!(turned("integral(1, x, 1, 0) >= 0"), Err(Reason::Inequality));
    assert_eq!(turned("integral(1, x, 0, 1) <= 1"), Err(Reason::Order));
    assert_eq!(integral("integral(1, x, 1, 0) <= 1", plains(&["end"])), Err(Reason::Order));
}

#[test]
fn every_piece_tests_the_domain() {
    let table = [
        ("1/(x - 1/3)", Reason::ZeroDenominator),
        ("0*(1/(x - 1/3))", Reason::ZeroDenominator),
        ("(1/(x - 1/2))^0", Reason::ZeroDenominator),
        ("poly(1/(x - 1/3), [1])", Reason::ZeroDenominator),
        ("min(1, 1/(x - 1/3)^2)", Reason::ZeroDenominator),
        ("tan(2*x)", Reason::ZeroDenominator),
        ("sqrt(x - 2^-100)", Reason::NegativeRoot),
        ("asin(x + 2^-100)", Reason::NegativeRoot),
        ("log(x)", Reason::LogDomain),
        ("atanh(x)", Reason::LogDomain),
        ("acosh(x - 5)", Reason::LogDomain),
        ("(x - 1/3)^(1/3)", Reason::PowerDomain),
        ("x^x", Reason::PowerDomain),
        ("(-2)^x", Reason::PowerDomain),
    ];
    for (function, reason) in table {
        let pieces = plains(&["1/2", "end"]);
        assert_eq!(cover(&format!("forall x in [0, 1]: {function} <= 1e9"), pieces.clone()), Err(reason), "{function}");
        assert_eq!(integral(&format!("integral({function}, x, 0, 1) <= 1e9"), pieces), Err(reason), "{function}");
    }
}

#[test]
fn a_bound_must_hold_on_every_piece_and_for_every_branch() {
    let table = [
        ("x <= 1", PROVED),
        ("x < 1", Err(Reason::Inequality)),
        ("x <= 1 - 2^-40", Err(Reason::Inequality)),
        ("abs(x - 3/4) <= 3/4", PROVED),
        ("abs(x - 3/4) <= 1/2", Err(Reason::Inequality)),
        ("max(x, 0, 2*x) <= 3/2", Err(Reason::Inequality)),
        ("exp(x) <= exp(x)", PROVED),
        ("exp(x) < exp(x)", Err(Reason::Inequality)),
        ("log(x) <= log(x)", Err(Reason::LogDomain)),
        ("0 <= min(x, 1 - x)", PROVED),
        ("0 <= min(x, 1 - 2*x)", Err(Reason::Inequality)),
    ];
    for (inequality, expected) in table {
        let statement = format!("forall x in [0, 1]: {inequality}");
        assert_eq!(cover(&statement, plains(&["1/2", "end"])), expected, "{inequality}");
    }
}

#[test]
fn squares_prove_what_is_true_and_no_more() {
    let squares =
        |h| vec![hinted(plain("end"), vec![Hint::Floor(Floor { rising_from: None, squares: polynomial(h, 0) })])];
    let statement = |constant| format!("forall x in [-1, 1]: 4*x^2 - 4*x + {constant} >= 0");
    assert_eq!(cover(&statement("1"), squares(&[1, -1, 1])), PROVED);
    assert_eq!(cover(&statement("1"), squares(&[1, 1, 1])), Err(Reason::Inequality));
    assert_eq!(cover(&statement("1"), squares(&[])), Err(Reason::Inequality));
    assert_eq!(cover(&statement("1 - 2^-50"), squares(&[1, -1, 1])), Err(Reason::Inequality));
}

#[test]
fn choosing_the_wrong_side_of_a_kink_only_costs_width() {
    for side in [Side::Left, Side::Right] {
        let pieces = vec![hinted(plain("end"), vec![Hint::Greater(side, Floor::default())])];
        assert_eq!(integral("integral(abs(x), x, -1, 1) <= 4", pieces.clone()), PROVED);
        assert_eq!(integral("integral(abs(x), x, -1, 1) <= 0.999", pieces), Err(Reason::Inequality));
    }
}

#[test]
fn hints_match_the_questions_in_number_and_kind() {
    let with = |hints| {
        let conclusion = Conclusion::Holds(vec![Argument::Cover(vec![hinted(plain("end"), hints)])]);
        verdict(&certificate("claim c: forall x in [0, 1]: exp(x) <= 3", vec![], conclusion))
    };
    assert_eq!(with(vec![Hint::None, Hint::None]), PROVED);
    assert_eq!(with(vec![]), PROVED);
    assert_eq!(with(vec![Hint::None; 3]), Err(Reason::Malformed));
    assert_eq!(with(vec![Hint::Floor(Floor::default()), Hint::None]), Err(Reason::Malformed));
    assert_eq!(with(vec![Hint::None, Hint::Guess(polynomial(&[1], 0))]), Err(Reason::Malformed));
}

#[test]
fn a_maximum_lies_between_its_witness_and_its_ceilings() {
    let with = |statement: &str, at: &str| {
        let witness = witness(&[at], Method::Intervals);
        with_constant(statement, plains(&["end"]), |pieces| Constant::Maximum { witness: witness.clone(), pieces })
    };
    assert_eq!(with("maximum(x, x, 0, 1) >= 1", "end"), PROVED);
    assert_eq!(with("maximum(x, x, 0, 1) >= 1", "1/2"), Err(Reason::Inequality));
    assert_eq!(with("maximum(x, x, 0, 1) >= 2", "2"), Err(Reason::Outside));
    assert_eq!(with("maximum(x, x, 0, 1) <= 0.9", "1/2"), Err(Reason::Inequality));
    assert_eq!(with("minimum(x, x, 0, 1) <= 0", "start"), PROVED);
    assert_eq!(with("minimum(x, x, 0, 1) >= 0.1", "1/2"), Err(Reason::Inequality));
    assert_eq!(with("supnorm(x, x, -2, 1) <= 1.5", "end"), Err(Reason::Inequality));
    assert_eq!(with("maximum(-x, x, 0, inf) <= 1", "start"), Err(Reason::Malformed));
}

#[test]
fn an_extremum_stands_for_its_body_only_on_the_side_where_that_is_sound() {
    assert_eq!(cover_unused("maximum(x, x, 0, 1) <= 1"), PROVED);
    assert_eq!(cover_unused("minimum(x, x, 0, 1) >= 0"), PROVED);
    assert_eq!(cover_unused("maximum(x, x, 0, 1) < 1"), Err(Reason::Inequality));
    assert_eq!(cover_unused("maximum(x, x, 0, 1) >= 0"), Err(Reason::Malformed));
    assert_eq!(cover_unused("minimum(x, x, 0, 1) <= 1"), Err(Reason::Malformed));
    assert_eq!(cover_unused("integral(1, x, 0, 5) <= 1"), Err(Reason::Malformed));
}

#[test]
fn a_bound_that_is_only_approached_at_infinity_is_not_a_maximum() {
    for (range, tail, at) in [("1, inf", from_right(1, "end"), "start"), ("-inf, -1", from_left(1, "end"), "end")] {
        assert_eq!(cover(&format!("forall x in [{range}]: -1/x^2 <= 0"), vec![tail.clone()]), PROVED);
        let statement = format!("maximum(-1/x^2, x, {range}) <= 0");
        let witness = witness(&[at], Method::Intervals);
        let by_value = with_constant(&statement, vec![tail.clone()], |pieces| Constant::Maximum {
            witness: witness.clone(),
            pieces,
        });
        assert_eq!(by_value, Err(Reason::Malformed), "{range}");
        let conclusion = Conclusion::Holds(vec![Argument::Cover(vec![tail])]);
        let by_body = verdict(&certificate(&format!("claim c: {statement}"), vec![Constant::Unused], conclusion));
        assert_eq!(by_body, Err(Reason::Malformed), "{range}");
    }
}

/// One plain piece for the body of the statement's one constant.
fn cover_unused(statement: &str) -> Verdict {
    let conclusion = Conclusion::Holds(vec![Argument::Cover(vec![hinted(plain("end"), vec![Hint::None])])]);
    verdict(&certificate(&format!("claim c: {statement}"), vec![Constant::Unused], conclusion))
}
