//! Claims taken through the oracle and then, as bytes, through the checker.

use super::forge::Certificate;
use super::reference::{PRECISION, parsed, real};
use numcert_oracle::{Answer, Claims, Options, Run, prove};
use rug::{Float, ops::Pow};

pub fn run(source: &str) -> Run {
    let mut options = Options::default();
    options.jobs = 1;
    prove(Claims::parse(source).unwrap_or_else(|error| panic!("{error}")), &options)
}

pub fn certificate_for(source: &str) -> Certificate {
    Certificate::decode(&run(source).certificate()).unwrap()
}

/// The answer to the last item. The checker must find the same verdict in the certificate.
pub fn answer(source: &str) -> Answer {
    let run = run(source);
    let checked = numcert_checker::check(&run.certificate()).unwrap_or_else(|error| panic!("{source}: {error}"));
    let answer = run.answers().last().unwrap().clone();
    assert_eq!(checked.last().unwrap().verdict(), answer.outcome().verdict(), "{source}");
    answer
}

pub fn assert_verdict(verdict: &str, statements: &[&str]) {
    for statement in statements {
        let answer = answer(&format!("claim c: {statement}"));
        assert_eq!(answer.outcome().verdict(), verdict, "{statement}: {:?}", answer.reason());
    }
}

/// The claim is unknown, for a reason that has all of these words.
pub fn assert_unknown(statement: &str, words: &[&str]) {
    let answer = answer(&format!("claim c: {statement}"));
    assert_eq!(answer.outcome().verdict(), "unknown", "{statement}");
    let reason = answer.reason().unwrap();
    assert!(words.iter().all(|word| reason.contains(word)), "{statement}: {reason:?} lacks one of {words:?}");
}

/// The bounds of an `enclose`, which must contain `truth`.
fn bounds_around(item: &str, truth: &Float) -> (Float, Float) {
    let answer = answer(&format!("enclose v: {item}"));
    let theorem = answer.outcome().theorem().unwrap_or_else(|| panic!("{item}: {:?}", answer.reason()));
    let (lower, upper) = theorem.decimal_bounds().unwrap();
    let (lower, upper, noise) = (parsed(lower), parsed(upper), truth.clone().abs() >> (PRECISION - 100));
    assert!(lower <= truth.clone() + &noise && truth.clone() - &noise <= upper, "{item}: {lower:.40} for {truth:.40}");
    (lower, upper)
}

pub fn assert_digits(expression: &str, digits: i32, truth: &Float) {
    let (lower, upper) = bounds_around(&format!("{expression} to {digits} digits"), truth);
    let allowed = real(10).pow(-digits) * lower.clone().abs().max(&upper.clone().abs());
    assert!(upper - lower <= allowed, "{expression} is too wide");
}

pub fn assert_places(expression: &str, places: i32, truth: &Float) {
    let (lower, upper) = bounds_around(&format!("{expression} within 1e-{places}"), truth);
    assert!(upper - lower <= real(10).pow(-places), "{expression} is too wide");
}

pub fn assert_all_digits(digits: i32, table: &[(&str, Float)]) {
    table.iter().for_each(|(expression, truth)| assert_digits(expression, digits, truth));
}
