//! Counting and locating zeros, on evidence that breaks one hypothesis at a time.

use crate::support::forge::*;
use crate::support::solutions::number;
use numcert_cert_format::evidence::{Ball, Chart, Constant, Method, Piece, Side, Zeros};
use numcert_checker::Reason;

const SIGNED: bool = false;
const MONOTONIC: bool = true;

fn judge(statement: &str, factors: &[(&str, u32)], pieces: &[(Piece, bool)], ball: Option<Ball>) -> Verdict {
    let (pieces, monotonic): (Vec<_>, Vec<_>) = pieces.iter().cloned().unzip();
    let factors: Vec<_> = factors.iter().map(|&(formula, power)| (formula.into(), power)).collect();
    with_constant(statement, pieces, |pieces| {
        let (factors, monotonic, ball) = (factors.clone(), monotonic.clone(), ball.clone());
        Constant::Zeros(Zeros { factors, pieces, monotonic, ball, bits: BITS }.into())
    })
}

fn count(statement: &str, pieces: &[(Piece, bool)]) -> Verdict {
    judge(statement, &[], pieces, None)
}

/// For `x^2 - 2`, whose slope at the positive root is about 128/45.
fn ball(centre: &str) -> Ball {
    let (radii, inverse) = (vec![number(1, -4)], vec![vec![number(45, -7)]]);
    Ball { centre: witness(&[centre], Method::Intervals), radii, inverse, bits: BITS }
}

fn square_root(bound: &str, ball: Ball) -> Verdict {
    judge(&format!("root(x^2 - 2, x, 1, 2) {bound}"), &[], &[(plain("end"), MONOTONIC)], Some(ball))
}

#[test]
fn the_pieces_cover_the_range() {
    let statement = "count_roots(x^2 - 2, x, -2, 2) <= 2";
    let pieces = [(plain("-1"), MONOTONIC), (plain("1"), SIGNED), (plain("end"), MONOTONIC)];
    assert_eq!(count(statement, &pieces), PROVED);
    assert_eq!(count("count_roots(x^2 - 2, x, -2, 2) <= 1", &pieces), Err(Reason::Inequality));
    assert_eq!(count("count_roots(x^2 - 2, x, -2, 2) <= 1", &pieces[..2]), Err(Reason::Uncovered));
    assert_eq!(count(statement, &[]), Err(Reason::Uncovered));
}

#[test]
fn one_root_is_not_counted_twice() {
    let twice = |pieces: &[_]| count("count_roots(x, x, -1, 1) >= 2", pieces);
    let [before, after] = [(from_right(1, "0"), SIGNED), (from_left(1, "end"), SIGNED)];
    assert_eq!(count("count_roots(x, x, -1, 1) >= 1", &[before.clone(), after.clone()]), PROVED);
    assert_eq!(twice(&[before.clone(), after.clone()]), Err(Reason::Inequality));
    assert_eq!(twice(&[before.clone(), (from_left(1, "0"), SIGNED), after.clone()]), Err(Reason::Order));
    for kind in [SIGNED, MONOTONIC] {
        assert_eq!(twice(&[before.clone(), (plain("0"), kind), after.clone()]), Err(Reason::MayVanish));
    }
    assert_eq!(twice(&[(plain("0"), MONOTONIC), (plain("end"), MONOTONIC)]), Err(Reason::MayVanish));
    assert_eq!(twice(&[(plain("1/2"), MONOTONIC), (plain("-1/2"), MONOTONIC), after]), Err(Reason::Order));
}

#[test]
fn the_function_or_its_slope_keeps_its_sign() {
    let on_one_piece = |f: &str, kind| count(&format!("count_roots({f}, x, -1, 1) <= 0"), &[(plain("end"), kind)]);
    let table = [
        ("x + 2", SIGNED, PROVED),
        ("x + 2", MONOTONIC, PROVED),
        ("x + 1", MONOTONIC, Err(Reason::MayVanish)),
        ("x - 1", MONOTONIC, Err(Reason::MayVanish)),
        ("x^2", SIGNED, Err(Reason::MayVanish)),
        ("x^2 - 1/4", MONOTONIC, Err(Reason::MayVanish)),
        ("abs(x) - 1/2", MONOTONIC, Err(Reason::ZeroDenominator)),
        ("0*x", SIGNED, Err(Reason::MayVanish)),
        ("1/x", MONOTONIC, Err(Reason::ZeroDenominator)),
        ("x + 2 + 0*log(x)", MONOTONIC, Err(Reason::LogDomain)),
    ];
    for (f, kind, expected) in table {
        assert_eq!(on_one_piece(f, kind), expected, "{f}, monotonic: {kind}");
    }
}

#[test]
fn a_slope_is_not_taken_past_a_scale_that_is_only_bounded() {
    // As a function of `x` alone, with the root held still, it would seem to rise throughout.
    let with =
        |f: &str, power| count(&format!("count_roots({f}, x, 0, 1) <= 0"), &[(from_left(power, "end"), MONOTONIC)]);
    assert_eq!(with("1 + x + sqrt(x)", 2), PROVED);
    assert_eq!(with("1 + x + sqrt(x)", 1), Err(Reason::Malformed));
}

#[test]
fn each_piece_says_which_kind_it_is() {
    let zeros = Zeros { factors: vec![], pieces: vec![plain("end")], monotonic: vec![], ball: None, bits: BITS };
    let forged =
        certificate("claim c: count_roots(1, x, 0, 1) <= 0", vec![Constant::Zeros(zeros.into())], by_values(1));
    assert_eq!(verdict(&forged), Err(Reason::Malformed));
}

#[test]
fn factors_multiply_to_the_polynomial() {
    let with = |f: &str, factors: &[_]| {
        judge(&format!("count_roots({f}, x, 1, 2) <= 1"), factors, &[(plain("end"), MONOTONIC)], None)
    };
    assert_eq!(with("x^4 - 4*x^2 + 4", &[("x^2 - 2", 2)]), PROVED);
    assert_eq!(with("x^4 - 4*x^2 + 4", &[]), Err(Reason::MayVanish));
    assert_eq!(with("x^4 - 4*x^2 + 4 - 1e-50", &[("x^2 - 2", 2)]), Err(Reason::NotAnIdentity));
    assert_eq!(with("x^4 - 4*x^2 + 4 + 0*log(0)", &[("x^2 - 2", 2)]), Err(Reason::NotAnIdentity));
    assert_eq!(with("1", &[("x^2 - 2", 0)]), Err(Reason::NotPositive));
    assert!(matches!(with("x", &[("x*(x - 3/2)", 1), ("1/(x - 3/2)", 1)]), Err(Reason::Unsupported(_))));
}

#[test]
fn a_root_is_alone() {
    let with = |range: &str, pieces: &[_]| {
        judge(&format!("root(x^2 - 2, x, {range}) <= 2"), &[], pieces, Some(ball("1.4142")))
    };
    let pieces = [(plain("-1"), MONOTONIC), (plain("1"), SIGNED), (plain("end"), MONOTONIC)];
    assert_eq!(with("-1.25, 2", &pieces), PROVED);
    assert_eq!(with("-2, 2", &pieces), Err(Reason::NotOneRoot));
    assert_eq!(with("-1.25, 1.25", &pieces), Err(Reason::NotOneRoot));
}

#[test]
fn the_enclosure_allows_for_the_distance_from_the_centre() {
    assert_eq!(square_root("<= 1.4143", ball("1.4142")), PROVED);
    assert_eq!(square_root("<= 1.414213", ball("1.4142")), Err(Reason::Inequality));
    assert_eq!(square_root(">= 1.414214", ball("1.44")), Err(Reason::Inequality));
}

#[test]
fn the_map_contracts_a_ball_into_itself() {
    let good = || ball("1.4142");
    let table = [
        ("a singular inverse", Ball { inverse: vec![vec![number(0, 0)]], ..good() }, Reason::NoContraction),
        ("the wrong sign", Ball { inverse: vec![vec![number(-45, -7)]], ..good() }, Reason::NoContraction),
        ("a turning point inside", Ball { radii: vec![number(2, 0)], ..good() }, Reason::NoContraction),
        ("the zero outside", Ball { radii: vec![number(1, -20)], ..good() }, Reason::Escapes),
        ("no radius", Ball { radii: vec![number(0, 0)], ..good() }, Reason::NotPositive),
        ("a negative radius", Ball { radii: vec![number(-1, -4)], ..good() }, Reason::NotPositive),
        ("two radii", Ball { radii: vec![number(1, -4); 2], ..good() }, Reason::Malformed),
        ("no inverse", Ball { inverse: vec![], ..good() }, Reason::Malformed),
        ("the other root", ball("-1.4142"), Reason::Outside),
    ];
    for (flaw, ball, reason) in table {
        assert_eq!(square_root("<= 2", ball), Err(reason), "{flaw}");
    }
    let no_ball = judge("root(x^2 - 2, x, 1, 2) <= 2", &[], &[(plain("end"), MONOTONIC)], None);
    assert_eq!(no_ball, Err(Reason::Malformed));
}

#[test]
fn a_ball_does_not_bring_in_a_root_from_past_the_end() {
    let pieces = [(plain("-1"), MONOTONIC), (plain("1"), SIGNED), (plain("end"), MONOTONIC)];
    let forged = judge("root(x^2 - 2, x, -2, 1.4142) >= 0", &[], &pieces, Some(ball("1.4142")));
    assert_eq!(forged, Err(Reason::Outside));
}

#[test]
fn a_root_at_the_end_of_a_piece_is_that_end() {
    let pieces = [(from_right(1, "1/3"), SIGNED), (from_left(1, "end"), SIGNED)];
    let with = |bound: &str| judge(&format!("root(3*x - 1, x, 0, 1) {bound}"), &[], &pieces, None);
    assert_eq!([with("<= 1/3"), with(">= 1/3"), with("< 1/3")], [PROVED, PROVED, Err(Reason::Inequality)]);
}

#[test]
fn a_factor_without_its_exponent_keeps_its_zeros_and_its_domain() {
    let factored = |statement| {
        with_constant(statement, vec![plain("end")], |pieces| {
            let zeros = Zeros { factors: vec![], pieces, monotonic: vec![MONOTONIC], ball: None, bits: BITS };
            Constant::Factored(zeros.into())
        })
    };
    assert_eq!(factored("count_roots(2*(x - 1/3)^2, x, 0, 1) <= 1"), PROVED);
    assert_eq!(factored("count_roots(2*(x - 1/3)^2, x, 0, 1) <= 0"), Err(Reason::Inequality));
    assert_eq!(factored("count_roots((x - 2/3)^2*(x - 1/3)^2, x, 0, 1) <= 1"), Err(Reason::MayVanish));
    assert_eq!(factored("count_roots(sqrt(-1)^2*(x - 1/3)^2, x, 0, 1) <= 1"), Err(Reason::NegativeRoot));
}

#[test]
fn a_zero_at_an_anchor_is_at_the_end_that_the_chart_measures_from() {
    let fine = |side, end| (Piece { chart: Chart::Fine { side }, ..plain(end) }, SIGNED);
    let both_sides = [fine(Side::Right, "0"), fine(Side::Left, "end")];
    assert_eq!(count("count_roots(x, x, -1, 1) <= 1", &both_sides), PROVED);
    assert_eq!(count("count_roots(x, x, -1, 1) >= 2", &both_sides), Err(Reason::Inequality));
    assert_eq!(count("root(x, x, -1, 0) >= 0", &[fine(Side::Right, "end")]), PROVED);
    assert_eq!(count("root(x, x, -1, 0) <= -1", &[fine(Side::Right, "end")]), Err(Reason::Inequality));
}
