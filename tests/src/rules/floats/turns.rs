//! Cells that are narrowed to their floats, and whole turns in the argument of a sine.

use super::forged::{PLAIN, by_blocks, double, single};
use super::random_programs::{enclosure, from_number};
use crate::support::forge::{PROVED, Verdict};
use crate::support::kernel::context;
use crate::support::random::Random;
use crate::support::reference::{contains, float, nearest_dyadic, parts, pi, real, to_bytes, width};
use numcert_cert_format::evidence::{Block, FloatPiece, Number, Pass, Repeat};
use numcert_checker::Reason;
use numcert_kernel::arithmetic::Format;
use numcert_rules::floats::Frame;
use rug::Float;

const INDICES: i64 = 1 << 62;

fn short(period: Float) -> Float {
    real(Float::with_val(160, period))
}

fn every(period: &Float) -> Repeat {
    let (mantissa, exponent) = parts(&nearest_dyadic(period));
    Repeat::Every(Number { mantissa: to_bytes(mantissa), exponent })
}

/// The `y` of a value, and the index of its part of the period.
fn in_first_period(x: f32, start: f32, period: &Float) -> (Float, i64) {
    let offset = (real(x) - start) % period;
    let index = ((offset.clone() / period) << 62_u32).floor().to_integer().unwrap().to_i64().unwrap();
    (offset + start, index)
}

#[test]
fn a_cell_is_narrowed_to_its_floats_and_no_further() {
    let (mut random, mut outcomes) = (Random::seeded(19), [0; 3]);
    for _ in 0..1500 {
        let near: f32 = random.pick(&[1.5, 1e-42, 100.0, 3e7, 1e30, 2.0, 2_f32.powi(90)]);
        let first = single(near) * random.pick(&[1, -1]) - random.between(0, 200);
        let floats: Vec<_> = (first..=first + random.between(0, 150)).map(from_number).collect();
        let size = random.pick(&[real(1), real(0.75), real(1) / 3_u8, pi(), pi() * 9_u8, pi() >> 12_u32, real(8)]);
        let period = short(size * (near.next_up() - near));
        let (start, end) = (floats[0], floats[floats.len() - 1]);
        let frame = Frame::new(Some(Format::F32), [first, single(end)], &every(&period), context().meter()).unwrap();
        let from = random.between(0, INDICES - 1) * random.pick(&[0, 1, 1, 1]);
        let span = [from, (from + (INDICES >> random.between(1, 12))).min(INDICES - 1)];
        let whole = frame.cell(span, context().meter()).unwrap();
        let places = floats.iter().map(|&x| in_first_period(x, start, &period));
        let inside: Vec<_> = places.filter(|place| (span[0]..=span[1]).contains(&place.1)).collect();
        let Some(cell) = whole.clone().narrowed(context().meter()).unwrap() else {
            assert!(inside.is_empty(), "{start:e} to {end:e}, every {period:.20}: {span:?} has floats");
            outcomes[0] += 1;
            continue;
        };
        for (y, _) in &inside {
            assert!(contains(&cell.ends, y), "{start:e} to {end:e}, every {period:.20}: {span:?} has lost {y:.20}");
        }
        let is_at_a_float = |(y, _): &(Float, i64)| (y.clone() - float(cell.ends.lower())).abs() < period.clone() >> 40;
        outcomes[1] += usize::from(inside.iter().any(is_at_a_float));
        outcomes[2] += usize::from(width(&cell.ends) == width(&whole.ends));
    }
    assert!(outcomes[0] > 100 && outcomes[1] > 300 && outcomes[2] > 50, "{outcomes:?}");
}

#[test]
fn the_thinnest_cell_keeps_its_float_among_all_the_doubles_of_a_binade() {
    let (mut random, [start, end]) = (Random::seeded(21), [1_i64 << 52, (1 << 53) - 1]);
    for round in 0..300 {
        let period = short((real(round + 2).sqrt() + 1_u8) >> (round % 2));
        let numbers = [start, end].map(|end| double(end as f64));
        let frame = Frame::new(Some(Format::F64), numbers, &every(&period), context().meter()).unwrap();
        let offset = real(end - random.between(0, 1 << 50) - start) % &period;
        let index = ((offset.clone() / &period) << 62_u32).floor().to_integer().unwrap().to_i64().unwrap();
        let cell = frame.cell([index; 2], context().meter()).unwrap().narrowed(context().meter()).unwrap();
        assert!(cell.is_some_and(|cell| contains(&cell.ends, &(offset + start))), "every {period:.20}");
    }
}

/// The period, on multiples of `unit`, of a sine that takes `more` whole turns for each.
fn alias(unit: f32, more: i32) -> Float {
    let turns = real(unit) / (pi() * 2_u8);
    short(real(unit) / (turns.fract() + more).abs())
}

#[test]
fn a_cell_that_repeats_holds_the_sine_at_each_of_its_floats() {
    type Term = (&'static str, fn(Float) -> Float);
    let terms: [Term; 7] = [
        ("sin(x)", Float::sin),
        ("cos(x)", Float::cos),
        ("sin(-x)", |x| -x.sin()),
        ("sin(x/4)", |x| (x / 4_u8).sin()),
        ("cos(3*x)", |x| (x * 3_u8).cos()),
        ("sin(x + 1/3)", |x| (x + real(1) / 3_u8).sin()),
        ("cos(pi*x/3)", |x| (x * pi() / 3_u8).cos()),
    ];
    let (mut random, mut narrow) = (Random::seeded(20), 0);
    for _ in 0..600 {
        let near: f32 = random.pick(&[700.0, 3e6, 1e9, 1e20, 3e38, 2_f32.powi(40)]);
        let (first, unit) = (single(near) * random.pick(&[1, -1]) - 1000, near.next_up() - near);
        let (numbers, (term, value)) = (first..=first + 2000, random.pick(&terms));
        let period = random.pick(&[alias(unit, 0), alias(unit, -1), alias(unit, 37), short(pi() * 8_u8), real(6)]);
        let Ok(frame) = Frame::new(Some(Format::F32), [first, first + 2000], &every(&period), context().meter()) else {
            continue;
        };
        let floats: Vec<_> = numbers.map(from_number).collect();
        let index = |x| in_first_period(x, floats[0], &period).1;
        let from = index(random.pick(&floats));
        let span = [from, (from + (INDICES >> 9)).min(INDICES - 1)];
        let source = format!("let f(x) = {term} claim c: forall x: f(x) < -9");
        let range = enclosure(&source, &frame, span, &Pass { bits: 100, ..PLAIN }).unwrap();
        for &x in floats.iter().filter(|&&x| (span[0]..=span[1]).contains(&index(x))) {
            assert!(contains(&range, &value(real(x))), "{term} at {x:e}, every {period:.20}: {range:?}");
        }
        narrow += i32::from(width(&range) < 0.1);
    }
    assert!(narrow > 100, "{narrow}");
}

/// One block, whose period is cut into 16 pieces.
fn in_sixteenths(statement: &str, [first, last]: [i64; 2], period: &Float) -> Verdict {
    let piece = |k| FloatPiece { last: k * (INDICES / 16) - 1, pass: Pass { bits: 200, forks: 1, ..PLAIN } };
    by_blocks(statement, first, vec![Block { last, repeat: every(period), pieces: (1..=16).map(piece).collect() }])
}

fn on_singles([a, b]: [f32; 2], inequality: &str, period: &Float) -> Verdict {
    in_sixteenths(&format!("forall x in f32[{a:e}f, {b:e}f]: {inequality}"), [single(a), single(b)], period)
}

#[test]
fn only_whole_turns_are_left_out() {
    let reduced = "abs(sin(x) - sin(x - 2*pi*floor(x/(2*pi)))) <= 1e-9";
    assert_eq!(on_singles([1e3, 1e6], reduced, &short(pi() * 2_u8)), PROVED);
    let by_halves = "abs(sin(x) - sin(x - pi*floor(x/pi))) <= 1e-9";
    assert_eq!(on_singles([1e3, 1e6], by_halves, &short(pi())), Err(Reason::Inequality));
    assert_eq!(on_singles([1e3, 1e6], reduced, &real(6.25)), Err(Reason::Inequality));
}

#[test]
fn turns_are_left_out_for_each_unit_only_of_a_grid() {
    // On multiples of 8, this is one turn less for each.
    let (slow, period) = ("abs(sin(x) - sin(x*(1 - pi/4))) <= 1e-9", alias(8.0, 0));
    assert_eq!(on_singles([7e7, 9e7], slow, &period), PROVED);
    assert_eq!(on_singles([6e7, 9e7], slow, &period), Err(Reason::Inequality));
    let of_reals = in_sixteenths(&format!("forall x in [7e7, 9e7]: {slow}"), [double(7e7), double(9e7)], &period);
    assert_eq!(of_reals, Err(Reason::Inequality));
}

#[test]
fn only_the_floats_of_one_binade_narrow_a_cell() {
    let whole = "abs(sin(pi*x)) <= 1e-9";
    assert_eq!(on_singles([9e6, 1.6e7], whole, &real(2)), PROVED);
    assert_eq!(on_singles([-1.6e7, -9e6], whole, &real(2)), PROVED);
    assert_eq!(on_singles([8e6, 1.6e7], whole, &real(2)), Err(Reason::Inequality));
    assert_eq!(on_singles([5e6, 8e6], whole, &real(2)), Err(Reason::Inequality));
    // Its ends are in one binade, but it passes through all the lower ones.
    let through_zero = on_singles([-1.5, 1.5], "abs(sin(pi*x*2^23)) <= 1e-9", &(real(1) >> 22_u32));
    assert_eq!(through_zero, Err(Reason::Inequality));
    let of_reals = in_sixteenths(&format!("forall x in [5e15, 6e15]: {whole}"), [double(5e15), double(6e15)], &real(2));
    assert_eq!(of_reals, Err(Reason::Inequality));
}

#[test]
fn a_period_may_reach_past_its_block_and_no_further() {
    assert_eq!(on_singles([1.0, 100.5], "x <= 100.5", &real(7)), PROVED);
    assert_eq!(on_singles([1.0, 100.5], "x < 100.5", &real(7)), Err(Reason::Inequality));
}

#[test]
fn a_scale_over_very_many_periods_is_out_of_range() {
    assert_eq!(on_singles([1.0, 1e4], "2^floor(x) > 0", &real(1)), PROVED);
    assert_eq!(on_singles([1.0, 1e12], "2^floor(x) > 0", &real(1)), Err(Reason::Limit("the size of numbers")));
}
