//! For the tests of roots, systems and differential equations.

use crate::support::prover::answer;
use crate::support::reference::{parsed, real, to_bytes};
use numcert_cert_format::evidence::Number;
use rug::{Float, ops::Pow};

pub fn number(mantissa: i64, exponent: i64) -> Number {
    Number { mantissa: to_bytes(mantissa), exponent }
}

/// After the definitions, the expression is enclosed to this many digits, around the truth.
pub fn assert_value(definitions: &str, expression: &str, digits: i32, truth: &Float) {
    let answer = answer(&format!("{definitions}\nenclose value: {expression} to {digits} digits"));
    let theorem = answer.outcome().theorem().unwrap_or_else(|| panic!("{definitions:.200}: {:?}", answer.reason()));
    let (lower, upper) = theorem.decimal_bounds().map(|(lower, upper)| (parsed(lower), parsed(upper))).unwrap();
    let noise = truth.clone().abs() >> 600;
    assert!(
        lower <= truth.clone() + &noise && truth.clone() - noise <= upper,
        "{expression}: {lower:.40}, {truth:.40}"
    );
    assert!(upper - lower <= real(10).pow(-digits) * truth.clone().abs() * 1.01, "{expression} is too wide");
}

pub fn assert_claim(verdict: &str, definitions: &str, statement: &str) {
    let answer = answer(&format!("{definitions}\nclaim checked: {statement}"));
    assert_eq!(answer.outcome().verdict(), verdict, "{definitions}: {statement}: {:?}", answer.reason());
}

/// The expression has no proved value, for a reason that has all of these words.
pub fn assert_no_value(definitions: &str, expression: &str, words: &[&str]) {
    let answer = answer(&format!("{definitions}\nenclose value: {expression} within 1e-10"));
    let reason = answer.reason().unwrap_or_else(|| panic!("{definitions}: {expression} was given a value"));
    assert!(words.iter().all(|word| reason.contains(word)), "{definitions}: {expression}: {reason:?} lacks {words:?}");
}

/// A zero of a function that changes sign between two numbers, to the full reference precision.
pub fn bisect(f: impl Fn(Float) -> Float, low: f64, high: f64) -> Float {
    let (mut low, mut high) = (real(low), real(high));
    let rises = f(low.clone()) < 0;
    assert_eq!(rises, f(high.clone()) > 0);
    for _ in 0..700 {
        let middle = (low.clone() + &high) / 2_i32;
        *(if (f(middle.clone()) < 0) == rises { &mut low } else { &mut high }) = middle.clone();
    }
    low
}
