use super::forged::{PLAIN, by_blocks, piece, single};
use crate::support::forge::{PROVED, Verdict};
use crate::support::reference::to_bytes;
use numcert_cert_format::evidence::{Block, FloatPiece, Number, Pass, Repeat};
use numcert_checker::Reason;

const BINADE: i64 = 1 << 23;
const WHOLE_PERIOD: i64 = (1 << 62) - 1;

fn repeated([a, b]: [f32; 2], inequality: &str, repeat: Repeat, pieces: Vec<FloatPiece>) -> Verdict {
    let statement = format!("forall x in f32[{a:e}f, {b:e}f]: {inequality}");
    by_blocks(&statement, single(a), vec![Block { last: single(b), repeat, pieces }])
}

fn by_binades(range: [f32; 2], inequality: &str) -> Verdict {
    repeated(range, inequality, Repeat::Binades, vec![piece(single(range[0]) + BINADE - 1)])
}

/// With one piece, which may fork once.
fn every(period: i64, range: [f32; 2], inequality: &str) -> Verdict {
    let period = Number { mantissa: to_bytes(period), exponent: -2 };
    repeated(
        range,
        inequality,
        Repeat::Every(period),
        vec![FloatPiece { last: WHOLE_PERIOD, pass: Pass { forks: 1, ..PLAIN } }],
    )
}

#[test]
fn one_binade_serves_the_others() {
    assert_eq!(by_binades([1.0, 1e30], "f32(x*2^-logb(x)) < 2"), PROVED);
    assert_eq!(by_binades([1.0, 1e30], "f32(x*2^-logb(x)) < 2 - 2^-23"), Err(Reason::Inequality));
    let short = vec![piece(single(1.0) + BINADE - 2)];
    assert_eq!(repeated([1.0, 1e30], "x > 0", Repeat::Binades, short), Err(Reason::Uncovered));
}

#[test]
fn the_last_binade_counts_even_if_it_has_one_float() {
    assert_eq!(by_binades([1.0, 1023.9999], "logb(x) <= 9"), PROVED);
    assert_eq!(by_binades([1.0, 1024.0], "logb(x) <= 9"), Err(Reason::Inequality));
    assert_eq!(by_binades([1.0, 1024.0], "x < 1024"), Err(Reason::Inequality));
}

#[test]
fn negative_floats_halve() {
    assert_eq!(by_binades([-1023.9999, -1.0], "logb(x) >= -1"), PROVED);
    assert_eq!(by_binades([-1023.9999, -1.0], "logb(x) > 0"), Err(Reason::Inequality));
}

#[test]
fn subnormals_do_not_repeat() {
    assert_eq!(by_binades([f32::MIN_POSITIVE, 1.0], "x > 0"), PROVED);
    assert_eq!(by_binades([f32::MIN_POSITIVE.next_down(), 1.0], "x > 0"), Err(Reason::NotPeriodic));
    assert_eq!(by_binades([-1.0, -f32::MIN_POSITIVE], "x < 0"), Err(Reason::NotPeriodic));
}

#[test]
fn underflow_and_overflow_in_any_binade_count() {
    let scaled = |range, power: i32| by_binades(range, &format!("f32(x*2^{power}) <= x*2^{power}"));
    assert_eq!(scaled([1.0, 1023.0], -126), PROVED);
    assert_eq!(scaled([1.0, 1023.0], -127), Err(Reason::Inequality));
    assert_eq!(scaled([-1023.9999, -1.0], -127), Err(Reason::Inequality));
    assert_eq!(scaled([1.0, 1023.0], 118), PROVED);
    assert_eq!(scaled([1.0, 1024.0], 118), Err(Reason::Overflow));
}

#[test]
fn a_logarithm_gains_with_each_binade() {
    let quarters = (1..=4).map(|k| piece(single(1.0) + k * BINADE / 4 - 1)).collect::<Vec<_>>();
    let bounded = |inequality| repeated([1.0, 1023.0], inequality, Repeat::Binades, quarters.clone());
    assert_eq!(bounded("log(x) - logb(x)*log(2) < 0.71"), PROVED);
    assert_eq!(bounded("log(x) - logb(x)*0.69 < 0.71"), Err(Reason::Inequality));
}

#[test]
fn one_period_serves_the_others() {
    assert_eq!(every(4, [1.5, 100.0], "x - floor(x) <= 3/2"), PROVED);
    assert_eq!(every(4, [1.5, 100.0], "x - floor(x) <= 0.9"), Err(Reason::Inequality));
    assert_eq!(every(4, [1.0, 100.0], "x <= 100"), PROVED);
    assert_eq!(every(4, [1.0, 100.0], "x < 100"), Err(Reason::Inequality));
}

#[test]
fn what_a_period_leaves_over_adds_up() {
    assert_eq!(every(4, [1.5, 100.0], "x*1.001 - floor(x) <= 1.65"), PROVED);
    assert_eq!(every(4, [1.5, 100.0], "x*1.001 - floor(x) <= 1.09"), Err(Reason::Inequality));
}

#[test]
fn a_period_is_positive_and_not_too_short() {
    assert_eq!(every(0, [1.0, 100.0], "x < 999"), Err(Reason::NotPositive));
    assert_eq!(every(-4, [1.0, 100.0], "x < 999"), Err(Reason::NotPositive));
    assert_eq!(every(4, [1.0, 1e30], "x > 0"), Err(Reason::Limit("the periods of a block")));
}

#[test]
fn adding_a_large_number_rounds_to_either_neighbour() {
    let rest = |bound| every(4, [1.0, 100.0], &format!("abs(f32(x/2*2 + 0x1.8p23) - 0x1.8p23 - x) <= {bound}"));
    assert_eq!(rest("1"), PROVED);
    assert_eq!(rest("0.499"), Err(Reason::Inequality));
}
