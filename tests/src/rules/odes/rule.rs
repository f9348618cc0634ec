//! The steps of a differential equation, on evidence that breaks one hypothesis at a time.

use crate::support::forge::*;
use crate::support::solutions::number;
use numcert_cert_format::evidence::{Argument, Conclusion, Constant, Hint, Stride};
use numcert_checker::Reason;

/// Its solution is `t^2`.
const PARABOLA: &str = "ode y'(t) = 2*t, y(0) = 0";

/// A step whose guess has these Chebyshev coefficients, in eighths, with a tube of radius `2^radius`.
fn stride(end: i64, eighths: &[i64], radius: i64) -> Stride {
    Stride {
        end: number(end, 0),
        centre: None,
        solution: vec![polynomial(eighths, -3)],
        radii: vec![number(1, radius)],
        frame: vec![vec![polynomial(&[1], 0)]],
        inverse: vec![vec![number(1, 0)]],
        bits: [BITS; 2],
        hints: Vec::new(),
    }
}

fn first() -> Stride {
    stride(1, &[3, 4, 1], -10)
}

fn second() -> Stride {
    stride(2, &[19, 12, 1], -10)
}

fn both_ways(ode: &str, claim: &str, backward: &[Stride], forward: &[Stride]) -> Verdict {
    let steps = Constant::Ode { backward: backward.into(), forward: forward.into() };
    verdict(&certificate(&format!("{ode}\nclaim c: {claim}"), vec![steps], by_values(1)))
}

fn judge(ode: &str, claim: &str, forward: &[Stride]) -> Verdict {
    both_ways(ode, claim, &[], forward)
}

/// One step, with as many `Hint::None` as it asks for.
fn padded(ode: &str, claim: &str, step: Stride) -> Verdict {
    let with = |count| judge(ode, claim, &[Stride { hints: vec![Hint::None; count], ..step.clone() }]);
    (0..20).map(with).find(|verdict| *verdict != Err(Reason::Malformed)).unwrap()
}

#[test]
fn a_zero_over_zero_is_cancelled_only_at_a_time_in_the_step_where_both_sides_vanish() {
    let with = |rate: &str, centre: Option<&str>| {
        padded(&format!("ode y'(t) = {rate}, y(0) = 0"), "y(1) <= 1.1", Stride { centre: centre.map(point), ..first() })
    };
    assert_eq!(with("2*t^2/t", Some("0")), PROVED);
    assert_eq!(with("2*t^2/t", None), Err(Reason::ZeroDenominator));
    assert_eq!(with("2*t^2/t", Some("1/2")), Err(Reason::ZeroDenominator));
    assert_eq!(with("2*t", Some("2")), Err(Reason::Outside));
    assert_eq!(with("2*y(t)/t", Some("0")), Err(Reason::Unbounded));
}

#[test]
fn a_zero_is_not_taken_out_of_a_term_that_depends_on_the_solution() {
    // At t = 0 the power no longer shows its base, but a mean would still average over it.
    let step = Stride { centre: Some(point("0")), ..first() };
    assert_eq!(padded("ode y'(t) = ((y(t) + 2)^t - 1)/t, y(0) = 0", "y(1) <= 100", step), Err(Reason::Unbounded));
}

#[test]
fn exact_steps_give_the_solution() {
    let with = |claim| judge(PARABOLA, claim, &[first(), second()]);
    assert_eq!([with("y(3/2) <= 2.2501"), with("y(3/2) >= 2.2499"), with("y(1/2) <= 0.2501")], [PROVED; 3]);
    assert_eq!([with("y(3/2) <= 2.2499"), with("y(3/2) >= 2.2501")], [Err(Reason::Inequality); 2]);
}

#[test]
fn a_jump_between_steps_is_rejected_or_paid_for() {
    let with = |claim, radius| judge(PARABOLA, claim, &[first(), stride(2, &[20, 12, 1], radius)]);
    assert_eq!(with("y(3/2) >= 2.2501", -10), Err(Reason::Escapes));
    assert_eq!(with("y(3/2) >= 2.2501", 0), Err(Reason::Inequality));
    assert_eq!(with("y(3/2) >= 2.2", 0), PROVED);
}

#[test]
fn a_wrong_initial_value_is_rejected_or_paid_for() {
    let with = |claim, radius| judge(PARABOLA, claim, &[stride(1, &[4, 4, 1], radius), stride(2, &[20, 12, 1], 0)]);
    assert_eq!(with("y(3/2) >= 2.2501", -10), Err(Reason::Escapes));
    assert_eq!(with("y(3/2) >= 2.2501", 0), Err(Reason::Inequality));
    assert_eq!(with("y(3/2) >= 2.2", 0), PROVED);
    assert_eq!(judge("ode y'(t) = 2*t, y(0) = 0*log(0)", "y(1) <= 2", &[first()]), Err(Reason::LogDomain));
}

#[test]
fn a_defect_is_rejected_or_paid_for() {
    // The guess is `t`, which is right at both ends of the step.
    let with = |claim, radius| judge(PARABOLA, claim, &[stride(1, &[4, 4], radius)]);
    assert_eq!(with("y(1/2) >= 0.2501", -10), Err(Reason::Escapes));
    assert_eq!(with("y(1/2) >= 0.2501", 2), Err(Reason::Inequality));
    // So is that of `t^2 + t/4`, which the next step inherits.
    let drifting = [stride(1, &[4, 5, 1], 2), stride(2, &[21, 12, 1], 2)];
    assert_eq!(judge(PARABOLA, "y(3/2) >= 2.2501", &drifting), Err(Reason::Inequality));
    assert_eq!(judge(PARABOLA, "y(3/2) >= 2.2", &drifting), PROVED);
}

#[test]
fn a_frame_cannot_hide_an_error() {
    let with = |frame: &[i64], exponent, inverse, claim| {
        let first = Stride { frame: vec![vec![polynomial(frame, exponent)]], ..stride(1, &[4, 4, 1], 0) };
        judge(PARABOLA, claim, &[first, Stride { inverse: vec![vec![inverse]], ..stride(2, &[20, 12, 1], 0) }])
    };
    let (truth, lie) = ("y(3/2) >= 2.2", "y(3/2) >= 2.2501");
    assert_eq!(with(&[1], -40, number(1, 40), truth), PROVED);
    assert_eq!(with(&[1], -40, number(1, 40), lie), Err(Reason::Inequality));
    assert_eq!(with(&[], 0, number(1, 0), truth), Err(Reason::NoContraction), "singular throughout");
    assert_eq!(with(&[1, -1], -1, number(1, 0), truth), Err(Reason::NoContraction), "singular at the end");
    assert_eq!(with(&[1, 1], -1, number(1, 0), lie), Err(Reason::Inequality), "singular at the start");
    assert_eq!(with(&[1], 0, number(0, 0), truth), Err(Reason::NoContraction), "a singular inverse");
    assert_eq!(with(&[1], 0, number(1, -2), lie), Err(Reason::Inequality), "an inverse that shrinks");
}

#[test]
fn errors_grow_as_the_equation_makes_them() {
    let with = |start: &str, claim, steps: &[_]| judge(&format!("ode y'(t) = 4*y(t), y(0) = {start}"), claim, steps);
    let steps = [stride(1, &[], 0), stride(2, &[], 0)];
    assert_eq!(with("1/100", "y(1) <= 0.6", &steps[..1]), PROVED);
    assert_eq!(with("1/100", "y(1) <= 0.545", &steps[..1]), Err(Reason::Inequality));
    assert_eq!(with("1/50", "y(1) <= 9", &steps[..1]), Err(Reason::Escapes));
    assert_eq!(with("1e-6", "y(2) <= 0.1", &steps), PROVED);
    assert_eq!(with("1e-6", "y(2) <= 0.00298", &steps), Err(Reason::Inequality));
}

#[test]
fn the_tube_stays_where_the_right_side_is_defined_and_not_too_steep() {
    let with =
        |radius| padded("ode y'(t) = 2*t + 0*sqrt(y(t) + 1), y(0) = 0", "y(1) <= 2", stride(1, &[3, 4, 1], radius));
    assert_eq!([with(-1), with(1)], [PROVED, Err(Reason::NegativeRoot)]);
    let at_rest = |rate: &str| padded(&format!("ode y'(t) = {rate}, y(0) = 0"), "y(1) <= 1/2", stride(1, &[], -4));
    assert_eq!(at_rest("abs(y(t))"), PROVED);
    assert_eq!(at_rest("cbrt(y(t))"), Err(Reason::ZeroDenominator));
    assert_eq!(at_rest("y(t)/(t - 1/3)"), Err(Reason::ZeroDenominator));
}

#[test]
fn a_solution_is_known_only_where_the_steps_reach() {
    let back = [stride(-1, &[3, 4, 1], -10)];
    assert_eq!(both_ways(PARABOLA, "y(-1/2) + y(1) <= 1.2501", &back, &[first()]), PROVED);
    for claim in ["y(1 + 2^-40) <= 9", "y(-2^-40) <= 9", "0*y(2) <= 9"] {
        assert_eq!(judge(PARABOLA, claim, &[first()]), Err(Reason::Uncovered), "{claim}");
    }
    assert_eq!(judge(PARABOLA, "y(0) <= 9", &[]), Err(Reason::Uncovered));
}

#[test]
fn the_steps_lead_away_from_the_initial_time() {
    assert_eq!(judge(PARABOLA, "y(-1/2) <= 9", &[stride(-1, &[3, 4, 1], -10)]), Err(Reason::Order));
    assert_eq!(both_ways(PARABOLA, "y(1/2) <= 9", &[first()], &[]), Err(Reason::Order));
    assert_eq!(judge(PARABOLA, "y(1/2) <= 9", &[first(), stride(0, &[3, -4, 1], -10)]), Err(Reason::Order));
    assert_eq!(judge(PARABOLA, "y(1/2) <= 9", &[first(), stride(1, &[8], -10)]), Err(Reason::Order));
}

#[test]
fn a_piece_that_spans_two_steps_is_not_read_from_one() {
    let with = |bound: &str| {
        let source = format!("{PARABOLA}\nclaim c: forall x in [0, 3/2]: y(x) <= {bound}");
        let steps = Constant::Ode { backward: vec![], forward: vec![first(), second()] };
        let cover = Argument::Cover(vec![hinted(plain("end"), vec![Hint::None])]);
        verdict(&certificate(&source, vec![steps], Conclusion::Holds(vec![cover])))
    };
    assert_eq!([with("4"), with("2.2")], [PROVED, Err(Reason::Inequality)]);
}

#[test]
fn a_step_has_the_shape_of_the_system() {
    let table = [
        (Stride { solution: vec![], ..first() }, Reason::Malformed),
        (Stride { radii: vec![], ..first() }, Reason::Malformed),
        (Stride { frame: vec![vec![]], ..first() }, Reason::Malformed),
        (Stride { inverse: vec![vec![number(1, 0); 2]], ..first() }, Reason::Malformed),
        (Stride { hints: vec![Hint::None], ..first() }, Reason::Malformed),
        (Stride { radii: vec![number(0, 0)], ..first() }, Reason::NotPositive),
        (Stride { bits: [BITS, 0], ..first() }, Reason::Limit("precision")),
    ];
    for (step, reason) in table {
        assert_eq!(judge(PARABOLA, "y(1) <= 2", std::slice::from_ref(&step)), Err(reason), "{step:?}");
    }
}

#[test]
fn the_solution_may_not_touch_the_wall_of_the_tube() {
    let from = |start: &str| judge(&format!("ode y'(t) = 0, y(0) = {start}"), "y(1) <= 2", &[stride(1, &[], 0)]);
    assert_eq!(["1 - 2^-20", "1", "-1"].map(from), [PROVED, Err(Reason::Escapes), Err(Reason::Escapes)]);
}

#[test]
fn the_intervals_of_the_ends_of_a_step_may_not_touch() {
    let from = |gap: &str| {
        let at_rest = |sign| format!("ode y'(t) = 0, y(1 {sign} {gap}) = 0");
        let backward = both_ways(&at_rest("+"), "y(1/2) <= 1", &[stride(1, &[], 0), stride(0, &[], 0)], &[]);
        [backward, judge(&at_rest("-"), "y(3/2) <= 1", &[stride(1, &[], 0), stride(2, &[], 0)])]
    };
    assert_eq!([from("2^-20"), from("2^-100")], [[PROVED; 2], [Err(Reason::Order); 2]]);
}

#[test]
fn a_guess_at_the_time_that_is_past_the_last_step_only_costs_width() {
    let with = |bound: &str| {
        let source = format!("{PARABOLA}\nclaim c: forall x in [1, 2]: y(1/x) {bound}");
        let steps = Constant::Ode { backward: vec![], forward: vec![first(), second()] };
        let cover = Argument::Cover(vec![hinted(plain("end"), vec![Hint::None, Hint::Guess(polynomial(&[8], 0))])]);
        verdict(&certificate(&source, vec![steps], Conclusion::Holds(vec![cover])))
    };
    assert_eq!([with("<= 1000"), with(">= 0.26")], [PROVED, Err(Reason::Inequality)]);
}
