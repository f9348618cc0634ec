//! What checking yields, as fractions and through serde.

use crate::support::forge::{BITS, certificate};
use crate::support::prover::answer;
use numcert_cert_format::evidence::Conclusion;
use numcert_checker::{BigRational, Limits, Theorem, check, require};
use serde_json::{json, to_value};

fn enclosing(value: &str, lower: &str, upper: &str) -> Theorem {
    let conclusion = Conclusion::Enclosed { lower: lower.into(), upper: upper.into(), bits: BITS };
    let source = format!("enclose v: {value} within 1e9999999");
    check(&certificate(&source, vec![], conclusion).encode()).unwrap()[0].theorem().unwrap().clone()
}

#[test]
fn bounds_are_fractions_in_lowest_terms() {
    let table = [
        ("-1.25e-7", "-1", "8000000"),
        ("0.000", "0", "1"),
        ("0.1024", "64", "625"),
        ("0.0009765625", "1", "1024"),
        ("625e-2", "25", "4"),
        ("0.30", "3", "10"),
        ("12e3", "12000", "1"),
    ];
    for (text, numerator, denominator) in table {
        let (lower, upper): (BigRational, _) = enclosing(text, text, text).rational_bounds().unwrap();
        assert_eq!([lower.numer(), lower.denom()].map(ToString::to_string), [numerator, denominator]);
        assert_eq!(lower, upper);
    }
}

#[test]
fn a_bound_that_would_fill_the_memory_is_no_fraction() {
    let theorem = enclosing("1", "0", "1e1000001");
    assert_eq!(theorem.rational_bounds(), None);
    assert_eq!(theorem.bounds().unwrap().1.exponent, 1_000_001);
    assert_eq!(answer("claim c: 1 < 2").outcome().theorem().unwrap().rational_bounds(), None);
}

#[test]
fn outcomes_and_rejections_serialise() {
    let proved = answer("let a = sin(pi) enclose v: a to 5 digits");
    let statement = json!({"name": "v", "text": "enclose v: a to 5 digits", "definitions": ["let a = sin(pi)"]});
    let expected = json!({"proved": {"statement": statement, "bounds": ["0", "0"], "rules": ["exact"]}});
    assert_eq!(to_value(proved.outcome()).unwrap(), expected);

    let refuted = to_value(answer("claim c: forall x in [1, 1]: exp(x) < x").outcome()).unwrap();
    assert_eq!((&refuted["refuted"]["point"], &refuted["refuted"]["rules"]), (&json!([["x", "1"]]), &json!([])));

    let rejection = require(b"no", "claim c: 1 < 2", Limits::default()).unwrap_err();
    assert_eq!(to_value(rejection).unwrap(), json!({"format": "not_a_certificate"}));
}
