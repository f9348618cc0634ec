//! `solve`, on evidence that breaks one hypothesis at a time.

use crate::support::forge::*;
use crate::support::solutions::number;
use numcert_cert_format::evidence::{Ball, Cell, Constant, Method, Number};
use numcert_checker::Reason;

const EQUATIONS: &str = "u^2 - v = 1, v = 1";

/// It reaches from about 0.914 to 1.914 in `u`, and from 0 to 2 in `v`.
fn ball() -> Ball {
    Ball {
        centre: witness(&["1.4142", "1"], Method::Intervals),
        radii: vec![number(1, -1), number(1, 0)],
        inverse: vec![vec![number(45, -7), number(45, -7)], vec![number(0, 0), number(1, 0)]],
        bits: BITS,
    }
}

fn split(eighths: i64) -> Cell {
    Cell::Split { variable: 0, at: number(eighths, -3) }
}

fn cells() -> Vec<Cell> {
    vec![split(8), Cell::Empty, split(15), Cell::Home, Cell::Empty]
}

fn judge(range: &str, equations: &str, claim: &str, ball: Ball, cells: Vec<Cell>) -> Verdict {
    let source = format!("solve u in {range}, v in [1/2, 3/2]: {equations}\nclaim c: {claim}");
    verdict(&certificate(&source, vec![Constant::Solve { ball: Box::new(ball), cells }], by_values(1)))
}

fn on(range: &str, cells: Vec<Cell>) -> Verdict {
    judge(range, EQUATIONS, "u <= 2", ball(), cells)
}

#[test]
fn the_solution_is_enclosed_and_meets_its_equations_exactly() {
    let with = |claim| judge("[0, 4]", EQUATIONS, claim, ball(), cells());
    assert_eq!([with("u <= 1.4143"), with("u <= 1.414213")], [PROVED, Err(Reason::Inequality)]);
    assert_eq!([with("u^2 - v <= 1"), with("u^2 - v < 1")], [PROVED, Err(Reason::Inequality)]);
}

#[test]
fn a_singular_inverse_is_rejected() {
    let with = |second: [Number; 2]| {
        let inverse = vec![ball().inverse.remove(0), second.into()];
        judge("[0, 4]", EQUATIONS, "u <= 2", Ball { inverse, ..ball() }, cells())
    };
    assert_eq!(with([number(0, 0), number(0, 0)]), Err(Reason::NoContraction));
    assert_eq!(with([number(45, -7), number(45, -7)]), Err(Reason::NoContraction));
    assert_eq!(judge("[0, 4]", "u^2 - v = 1, u^2 = v + 1", "u <= 2", ball(), cells()), Err(Reason::NoContraction));
}

#[test]
fn the_solution_is_in_the_box() {
    assert_eq!(on("[1, 1.415]", vec![Cell::Home]), PROVED);
    assert_eq!(on("[1, 1.41421]", vec![Cell::Home]), Err(Reason::Outside));
    assert_eq!(on("[1.5, 1]", vec![Cell::Home]), Err(Reason::Outside));
    let past = Ball { centre: witness(&["1.4143", "1"], Method::Intervals), ..ball() };
    assert_eq!(judge("[1.41422, 1.5]", EQUATIONS, "u <= 2", past, vec![Cell::Home]), Err(Reason::Outside));
}

#[test]
fn the_cells_cover_the_box() {
    assert_eq!(on("[0, 4]", cells()[..4].into()), Err(Reason::Uncovered));
    assert_eq!(on("[0, 4]", vec![]), Err(Reason::Uncovered));
    assert_eq!(on("[0, 4]", [cells(), vec![Cell::Empty]].concat()), Err(Reason::Malformed));
    assert_eq!(on("[0, 4]", vec![Cell::Split { variable: 2, at: number(1, 0) }]), Err(Reason::Malformed));
    // A cut outside a cell loses none of it.
    assert_eq!(on("[-4, 1.5]", vec![split(14), Cell::Home, Cell::Home]), Err(Reason::MayVanish));
}

#[test]
fn a_second_solution_fits_in_no_cell() {
    let ones = Cell::Combination(vec![number(1, 0); 2]);
    let with = |range, first: &Cell| on(range, [&[split(8), first.clone()], &cells()[2..]].concat());
    assert_eq!([with("[0, 4]", &Cell::Empty), with("[0, 4]", &ones)], [PROVED; 2]);
    for first in [Cell::Empty, Cell::Home, ones, Cell::Combination(vec![number(0, 0); 2])] {
        assert_eq!(with("[-2, 4]", &first), Err(Reason::MayVanish), "{first:?}");
    }
    assert_eq!(with("[0, 4]", &Cell::Combination(vec![number(1, 0)])), Err(Reason::Malformed));
}

#[test]
fn every_equation_is_defined_on_the_whole_box_and_the_ball() {
    let with = |range, term: &str, cells| judge(range, &format!("{EQUATIONS} + 0*{term}"), "u <= 2", ball(), cells);
    assert_eq!(with("[1/2, 4]", "log(u)", cells()), PROVED);
    assert_eq!(with("[0, 4]", "log(u)", cells()), Err(Reason::LogDomain));
    assert_eq!(with("[1.4, 1.5]", "sqrt(u - 1)", vec![Cell::Home]), Err(Reason::NegativeRoot));
}

#[test]
fn a_kink_in_the_ball_shows_both_of_its_slopes() {
    // With the steeper kink there is a second solution, at u = 1.2.
    let with = |slope: &str| {
        let equations = format!("u^2 - v + {slope}*max(1.3 - u, 0) = 1, v = 1");
        judge("[1, 1.5]", &equations, "u <= 2", ball(), vec![Cell::Home])
    };
    assert_eq!([with("0.5"), with("5.6")], [PROVED, Err(Reason::NoContraction)]);
}

#[test]
fn an_unknown_has_no_value_without_evidence() {
    let source = "solve u in [0, 1]: u^2 = -1\nclaim c: 0*u <= 0";
    assert_eq!(verdict(&certificate(source, vec![Constant::Unused], by_values(1))), Err(Reason::Malformed));
}
