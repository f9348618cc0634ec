use super::forged::{by_blocks, double, on_singles, on_singles_with, piece, plain_block, single};
use crate::support::forge::{PROVED, REFUTED, Verdict, certificate, refutation, under_limits, witness};
use crate::support::random::Random;
use crate::support::reference::float as exactly;
use numcert_cert_format::evidence::{Argument, Block, Conclusion, FloatCover, Method};
use numcert_checker::Reason;
use numcert_kernel::arithmetic::Format;
use numcert_rules::floats::{float, greatest_number};

fn over(range: &str, first: i64, last: i64) -> Verdict {
    by_blocks(&format!("forall x in {range}: 0*x < 1"), first, vec![plain_block(vec![piece(last)])])
}

#[test]
fn floats_are_numbered_as_the_hardware_lays_them_out() {
    assert_eq!(greatest_number(Format::F32), single(f32::MAX));
    assert_eq!(greatest_number(Format::F64), double(f64::MAX));
    let mut random = Random::seeded(1);
    for _ in 0..2000 {
        let exponent = random.pick(&[0, 0, 1, 2, 127, 254]);
        let bits = exponent << 23 | random.pick(&[0, 1, 0x7f_ffff, 0x12_3456]);
        let x = f32::from_bits(bits) * random.pick(&[1.0, -1.0]);
        assert_eq!(exactly(&float(Format::F32, single(x))), x);
        let y = f64::from_bits(random.word() % f64::MAX.to_bits()) * random.pick(&[1.0, -1.0]);
        assert_eq!(exactly(&float(Format::F64, double(y))), y);
    }
}

#[test]
fn no_float_is_left_out_at_an_end() {
    let (one, two) = (single(1.0), single(2.0));
    assert_eq!(over("f32[1, 2]", one, two), PROVED);
    assert_eq!(over("f32[1, 2]", one + 1, two), Err(Reason::Uncovered));
    assert_eq!(over("f32[1, 2]", one, two - 1), Err(Reason::Uncovered));
    assert_eq!(over("f32(1, 2)", one + 1, two - 1), PROVED);
    assert_eq!(over("f32(1, 2)", one + 2, two - 1), Err(Reason::Uncovered));
    assert_eq!(over("f32(1, 2)", one + 1, two - 2), Err(Reason::Uncovered));
    assert_eq!(over("f32[1 + 2^-30, 2 - 2^-30]", one + 1, two - 1), PROVED);
}

#[test]
fn an_infinite_end_takes_every_float_and_another_must_be_defined() {
    let greatest = single(f32::MAX);
    assert_eq!(over("f32[-inf, inf]", -greatest, greatest), PROVED);
    assert!(over("f32[-inf, inf]", 1 - greatest, greatest).is_err());
    assert!(over("f32[-inf, inf]", -greatest, greatest - 1).is_err());
    assert_eq!(over("f32[-inf, inf]", -greatest, greatest + 1), Err(Reason::Order));
    assert_eq!(over("f32[-inf, inf]", i64::MIN, greatest), Err(Reason::Order));
    assert_eq!(over("f32[0, 1/0]", 0, greatest), Err(Reason::ZeroDenominator));
}

#[test]
fn a_real_variable_has_all_that_lies_between_the_doubles() {
    let (one, two) = (double(1.0), double(2.0));
    assert_eq!(over("[1, 2]", one, two - 1), PROVED);
    assert_eq!(over("[1, 2]", one, two - 2), Err(Reason::Uncovered));
    assert_eq!(over("[1 - 2^-60, 2]", one, two - 1), Err(Reason::Uncovered));
    let exact =
        |range: &str| by_blocks(&format!("forall x in {range}: f64(x) <= x"), one, vec![plain_block(vec![piece(two)])]);
    assert_eq!((exact("f64[1, 2]"), exact("[1, 2]")), (PROVED, Err(Reason::Inequality)));
}

#[test]
fn pieces_are_in_order_and_reach_the_end_of_their_block() {
    let (one, two) = (single(1.0), single(2.0));
    let cut = |ends: &[i64]| {
        let block = Block { last: two, ..plain_block(ends.iter().copied().map(piece).collect()) };
        by_blocks("forall x in f32[1, 2]: x < 3", one, vec![block])
    };
    assert_eq!(cut(&[one, one + 5, two]), PROVED);
    assert_eq!(cut(&[one + 5]), Err(Reason::Uncovered));
    assert_eq!(cut(&[one + 5, one + 5, two]), Err(Reason::Order));
    assert_eq!(cut(&[i64::MAX, two]), Err(Reason::Order));
    assert_eq!(cut(&[one - 1, two]), Err(Reason::Order));
    assert_eq!(cut(&[]), Err(Reason::Order));
    assert_eq!(by_blocks("forall x in f32[1, 2]: x < 3", two + 1, vec![]), Err(Reason::Uncovered));
}

#[test]
fn each_piece_and_each_block_starts_just_after_the_one_before() {
    let (one, two) = (single(1.0), single(2.0));
    let statement = "forall x in f32[1, 2]: if(x = 1 + 2^-23, 9, 0) < 1";
    let pieces = vec![piece(one), piece(two)];
    assert_eq!(by_blocks(statement, one, vec![plain_block(pieces.clone())]), Err(Reason::MayJump));
    let blocks = pieces.into_iter().map(|piece| plain_block(vec![piece])).collect();
    assert_eq!(by_blocks(statement, one, blocks), Err(Reason::MayJump));
}

#[test]
fn a_strict_inequality_needs_a_gap() {
    assert_eq!(on_singles([1.0, 2.0], "x <= 2"), PROVED);
    assert_eq!(on_singles([1.0, 2.0], "x < 2"), Err(Reason::Inequality));
}

#[test]
fn a_piece_is_let_off_only_by_a_constraint_that_fails_throughout() {
    let named =
        |statement, alternative| on_singles_with([1.0, 2.0], statement, |piece| piece.pass.alternative = alternative);
    assert_eq!(named("x < 0 or x <= 2", 1), PROVED);
    assert_eq!(named("x < 0 or x <= 2", 0), Err(Reason::Inequality));
    assert_eq!(named("x < 0 or x < 2", 1), Err(Reason::Inequality));
    assert_eq!(named("x < 0 or x <= 2", 2), Err(Reason::Malformed));
}

#[test]
fn a_second_variable_has_no_value() {
    let blocks = vec![plain_block(vec![piece(single(2.0))])];
    assert_eq!(by_blocks("forall x in f32[1, 2], y: x < 3", single(1.0), blocks), Err(Reason::Malformed));
}

#[test]
fn a_counterexample_is_a_float_of_the_format() {
    let at = |format: &str, point| {
        refutation(&format!("forall x in {format}[0, 1]: x < 0"), witness(&[point], Method::Exact))
    };
    assert_eq!(at("f32", "1/2"), REFUTED);
    assert_eq!(at("f32", "1/3"), Err(Reason::NotAFloat));
    assert_eq!(at("f32", "1/2 + 2^-30"), Err(Reason::NotAFloat));
    assert_eq!(at("f64", "1/2 + 2^-30"), REFUTED);
    assert_eq!(at("f32", "2^-150"), Err(Reason::NotAFloat));
    assert_eq!(at("f32", "1/2 + pi*2^-300"), Err(Reason::NotAFloat));
}

#[test]
fn a_range_has_its_ends_in_order() {
    assert_eq!(
        by_blocks("forall x in f32[2, 1]: f32(x) <= 1", single(1.0), vec![plain_block(vec![piece(single(1.0))])]),
        Err(Reason::Order)
    );
    assert_eq!(
        by_blocks("forall x in [2, 1]: f32(x) <= 1.5", double(1.0), vec![plain_block(vec![piece(double(1.0))])]),
        Err(Reason::Order)
    );
}

#[test]
fn comparisons_of_long_numbers_are_paid_for() {
    let mut long = piece(0);
    (long.pass.bits, long.pass.forks) = (1 << 20, 1);
    let argument = Argument::Floats(Box::new(FloatCover { first: 0, bits: 64, blocks: vec![plain_block(vec![long])] }));
    let with = |zeros: usize| {
        let source = format!("claim c: forall x in f32[0, 0]: max(x + 1/3{}) <= 5", ", 0".repeat(zeros));
        under_limits(&certificate(&source, vec![], Conclusion::Holds(vec![argument.clone()])), 40_000_000, 1 << 30)
    };
    assert_eq!(with(1), PROVED);
    assert_eq!(with(2000), Err(Reason::Limit("work")));
}
