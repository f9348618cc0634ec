//! A small certificate cannot ask for unbounded work or memory.

use crate::support::forge::*;
use crate::support::kernel::{context, refusal};
use crate::support::memory::assert_memory_is_counted;
use numcert_cert_format::evidence::{Argument, Conclusion, Hint, Method, Number, Piece, Point};
use numcert_checker::Reason;
use numcert_kernel::piece::{Recorded, Site, View};
use numcert_kernel::term::{self, ONE, X, ZERO};
use numcert_rules::limits::SpecialPoints;

fn at_precision(statement: &str, bits: u32) -> Verdict {
    let conclusion = Conclusion::Holds(vec![Argument::Values { bits }]);
    verdict(&certificate(&format!("claim c: {statement}"), vec![], conclusion))
}

#[test]
fn precision_has_a_range() {
    assert_eq!(at_precision("3 < pi", 8), PROVED);
    for bits in [0, 7, (1 << 25) + 1, u32::MAX] {
        assert_eq!(at_precision("3 < pi", bits), Err(Reason::Limit("precision")));
        for piece in [plain("end"), around("0", "end"), from_left(1, "end")] {
            let pieces = vec![Piece { bits, ..piece }];
            assert_eq!(integral("integral(x, x, 0, 1) <= 1", pieces), Err(Reason::Limit("precision")));
        }
    }
}

#[test]
fn dear_steps_are_refused_before_they_are_taken() {
    assert_eq!(at_precision("3 < pi", 1 << 25), Err(Reason::Limit("work")));
    assert_eq!(at_precision("erfc(1) < 1", 1 << 20), Err(Reason::Limit("work")));
    assert_eq!(at_precision("sin(2^(2^30)) < 2", 64), Err(Reason::Limit("work")));
}

#[test]
fn numbers_have_a_range() {
    for side in ["exp(exp(100))", "9^9^13", "1e99999999999999", "(3^(2^39))^(2^39)", "cosh(1e30)"] {
        assert_eq!(at_precision(&format!("0 < {side}"), 64), Err(Reason::Limit("the size of numbers")), "{side}");
    }
    for exponent in [i64::MIN, -1 << 41, 1 << 41, i64::MAX] {
        let far = Piece { end: Point::Binary(Number { mantissa: vec![1], exponent }), ..plain("end") };
        let verdict = cover("forall x in [0, 1]: x <= 2", vec![far, plain("end")]);
        assert_eq!(verdict, Err(Reason::Limit("the size of numbers")));
    }
}

#[test]
fn guesses_have_a_range() {
    let with = |guess| cover("forall x in [0, 1]: exp(x) <= 3", vec![hinted(plain("end"), vec![Hint::Guess(guess)])]);
    assert_eq!(with(polynomial(&[1; 20_002], 0)), Err(Reason::Limit("degree")));
    assert_eq!(with(polynomial(&[1], i64::MAX)), Err(Reason::Limit("exponents")));
    assert_eq!(with(polynomial(&[1], i64::MIN)), Err(Reason::Limit("exponents")));
    assert_eq!(with(polynomial(&[1], 1 << 40)), Err(Reason::Limit("the size of numbers")));
}

#[test]
fn a_power_of_a_model_cannot_grow_without_end() {
    let with = |statement: &str| cover(&format!("forall x in [0, 1]: {statement}"), vec![plain("end")]);
    // The first makes do with an interval, which is too wide for the second. The third has a model.
    assert_eq!(with("(1/2 + x/2)^(2^61) <= 1"), PROVED);
    assert_eq!(with("x^(2^61) - x^(2^61) <= 1/2"), Err(Reason::Inequality));
    assert_eq!(with("(1 + x/2^30)^(2^30) - (1 + x/2^30)^(2^30) <= 1/2"), PROVED);
    assert!(matches!(with("((x^1000)^1000)^1000 <= 2"), Err(Reason::Limit(_))));
}

#[test]
fn the_caller_sets_the_limits() {
    // Each definition doubles the number of distinct terms.
    let doubling = (1..60).map(|k| format!("let f{k}(x) = f{0}(sin(x)) + f{0}(cos(x)) ", k - 1));
    let source = format!("let f0(x) = x {} claim c: f59(1) <= 1e99", doubling.collect::<String>());
    let forged = certificate(&source, vec![], by_values(1));
    assert_eq!(under_limits(&forged, 1_000_000, u64::MAX), Err(Reason::Limit("work")));
    assert_eq!(under_limits(&forged, u64::MAX, 1_000_000), Err(Reason::Limit("memory")));
}

#[test]
fn the_guess_for_a_mean_is_paid_for_before_it_is_used() {
    let hints = vec![Hint::Guess(polynomial(&vec![1; 20_000], 0)), Hint::None];
    let pieces = vec![Piece { bits: 4096, ..hinted(around("0", "end"), hints) }];
    let source = "claim c: forall x in [0, 1]: ((x + 1)^3/3 - 1/3)/x <= 9";
    let forged = certificate(source, vec![], Conclusion::Holds(vec![Argument::Cover(pieces)]));
    assert_memory_is_counted(&forged, PROVED);
}

#[test]
fn a_formula_is_paid_for_before_it_is_parsed() {
    let with = |terms| {
        let witness = witness(&[&format!("1{}", "+0".repeat(terms))], Method::Intervals);
        let conclusion = Conclusion::Fails { inequality: 0, witness };
        under_limits(&certificate("claim c: forall x in [0, 1]: x <= 0", vec![], conclusion), u64::MAX, 1_000_000)
    };
    assert_eq!([10, 50_000].map(with), [REFUTED, Err(Reason::Limit("memory"))]);
}

#[test]
fn a_long_chain_of_definitions_does_not_overflow_the_stack() {
    let chain: String = (1..2000).map(|k| format!("let f{k}(x) = f{}(x) + 1 ", k - 1)).collect();
    let forged = certificate(&format!("let f0(x) = x {chain} claim c: f1999(0) <= 1e9"), vec![], by_values(1));
    assert_eq!(verdict(&forged), Err(Reason::Limit("definitions inside one another")));
}

#[test]
fn a_product_of_models_has_a_greatest_degree() {
    let pieces = vec![hinted(plain("end"), vec![Hint::Guess(polynomial(&[1; 20_001], 0))])];
    assert_eq!(cover("forall x in [0, 1]: exp(x) <= 3", pieces.clone()), PROVED);
    assert_eq!(cover("forall x in [0, 1]: x*exp(x) <= 3", pieces), Err(Reason::Limit("degree")));
}

#[test]
fn the_power_in_a_scale_has_a_greatest_size() {
    let too_long = Err(Reason::Limit("the order of a zero"));
    // In a sum it is the ratio of the two scales that is too long.
    let table = [
        ("(((x^2^60)^2^60)^2^60)^2^60", PROVED),
        ("((((x^2^60)^2^60)^2^60)^2^60)^2^60", too_long),
        ("x^(1/3^100) + x^(2/3^100)", PROVED),
        ("x^(1/3^100) + x^(1/5^60)", too_long),
    ];
    for (function, expected) in table {
        let statement = format!("forall x in [0, 1]: {function} >= 0");
        assert_eq!(cover(&statement, vec![from_left(1, "end")]), expected, "{function}");
    }
}

#[test]
fn a_scale_has_at_most_three_exponentials_inside_one_another() {
    let with = |tower| cover(&format!("forall x in [8, inf]: {tower} > 0"), vec![from_right(1, "end")]);
    assert_eq!(["exp(exp(exp(x)))", "exp(exp(exp(exp(x))))"].map(with), [PROVED, Err(Reason::Unbounded)]);
}

#[test]
fn at_most_two_hundred_scales_stand_as_variables() {
    let (mut context, no_hints) = (context(), Recorded::new(&[]));
    let powers: Vec<_> =
        (3..=203).map(|k| term::formula(&mut context.terms, &format!("x^(1/{k})"), &["x"], &[X]).unwrap()).collect();
    let site = Site { range: [ZERO, ONE], ends: [ZERO, ONE], outermost: [true; 2], open: [false; 2] };
    let mut view =
        View::of_piece(&mut context, &SpecialPoints, &no_hints, &site, &from_left(1, "end").chart, BITS).unwrap();
    assert_eq!(refusal(view.bounded_all(&powers[..200])), None);
    assert_eq!(refusal(view.bounded(powers[200])), Some(Reason::Limit("the number of scales")));
}
