//! Comparisons and enclosures of constants, and the shape of a proof.

use crate::support::forge::*;
use numcert_cert_format::evidence::{Argument, Conclusion, Constant};
use numcert_checker::Reason;

fn compared(source: &str, count: usize) -> Verdict {
    verdict(&certificate(source, vec![], by_values(count)))
}

fn enclosed(item: &str, lower: &str, upper: &str) -> Verdict {
    let conclusion = Conclusion::Enclosed { lower: lower.into(), upper: upper.into(), bits: BITS };
    verdict(&certificate(&format!("enclose v: {item}"), vec![], conclusion))
}

#[test]
fn every_link_needs_an_argument_that_holds() {
    let table = [
        ("3 < pi < 4", 2, PROVED),
        ("3 < pi < 3.1", 2, Err(Reason::Inequality)),
        ("3 < pi < 3.1", 1, Err(Reason::Malformed)),
        ("4 < pi", 0, Err(Reason::Malformed)),
        ("3 < pi", 2, Err(Reason::Malformed)),
        ("pi <= pi", 1, PROVED),
        ("pi < pi", 1, Err(Reason::Inequality)),
        ("1 = 2", 1, Err(Reason::Malformed)),
        ("1 = 2", 2, Err(Reason::Inequality)),
        ("pi in [4, 3]", 2, Err(Reason::Inequality)),
        ("pi + 2^-300 <= pi", 1, Err(Reason::Inequality)),
        ("forall x in [0, 1]: 1 <= 2", 1, Err(Reason::Malformed)),
    ];
    for (statement, count, expected) in table {
        assert_eq!(compared(&format!("claim c: {statement}"), count), expected, "{statement}");
    }
}

#[test]
fn nothing_undefined_is_dropped() {
    let definitions = "let first(a, b) = a  let pass(a, b) = first(a, b)  let bad = 1/0";
    for side in
        ["0*bad", "bad - bad", "bad^0", "1^bad", "0/bad", "min(0, bad)", "first(0, bad)", "pass(0, bad)", "0^-1"]
    {
        for statement in [format!("{side} <= 5"), format!("{side} <= {side}")] {
            let verdict = compared(&format!("{definitions} claim c: {statement}"), 1);
            assert_eq!(verdict, Err(Reason::ZeroDenominator), "{statement}");
        }
    }
    assert_eq!(compared("claim c: 0/sin(pi) <= 5", 1), Err(Reason::ZeroDenominator));
    assert_eq!(compared("claim c: tan(pi/2)*0 <= 5", 1), Err(Reason::ZeroDenominator));
    assert_eq!(compared("claim c: exp(log(-1)) <= 5", 1), Err(Reason::LogDomain));
    assert_eq!(compared("claim c: sqrt(-1)^2 <= 5", 1), Err(Reason::NegativeRoot));
    assert_eq!(compared("claim c: (-8)^(1/3) <= 5", 1), Err(Reason::PowerDomain));
    assert_eq!(compared("claim c: f32(1e39) >= 5", 1), Err(Reason::Overflow));
    for statement in ["inf <= inf", "0*inf <= 5", "1 <= inf"] {
        assert!(matches!(compared(&format!("claim c: {statement}"), 1), Err(Reason::Unsupported(_))), "{statement}");
    }
}

#[test]
fn a_constant_without_evidence_has_no_value() {
    for side in ["0*integral(1/x, x, 0, 1)", "integral(1/x, x, 0, 1)^0", "first(0, integral(1/x, x, 0, 1))"] {
        let source = format!("let first(a, b) = a claim c: {side} <= 5");
        for count in 0..3 {
            let forged = certificate(&source, vec![Constant::Unused; count], by_values(1));
            assert_eq!(verdict(&forged), Err(Reason::Malformed), "{side}");
        }
    }
    assert_eq!(integral("maximum(1, x, 0, 5) >= 5", vec![plain("end")]), Err(Reason::Malformed));
}

#[test]
fn an_inner_form_cannot_capture_an_outer_variable() {
    let sources = [
        "claim c: forall x in [0, 1]: integral(x, y, 0, 1) <= 1/2",
        "claim c: forall x in [0, 2]: maximum(y, y, 0, x) <= 1",
        "let f(t) = integral(t, x, 0, 1) claim c: forall x in [0, 1]: f(x) <= 1/2",
        "claim c: maximum(integral(x, y, 0, 1), x, 0, 1) <= 1/2",
    ];
    for source in sources {
        assert!(matches!(compared(source, 1), Err(Reason::Unsupported(_))), "{source}");
    }
}

#[test]
fn an_enclosure_contains_the_value_and_is_as_narrow_as_asked() {
    let table = [
        ("pi to 3 digits", "3.14", "3.143", PROVED),
        ("pi to 3 digits", "3.14", "3.1432", Err(Reason::TooWide)),
        ("-pi to 3 digits", "-3.143", "-3.14", PROVED),
        ("-pi to 3 digits", "-3.1432", "-3.14", Err(Reason::TooWide)),
        ("pi to 3 digits", "3.1416", "3.1417", Err(Reason::Inequality)),
        ("pi to 3 digits", "3.1414", "3.1415", Err(Reason::Inequality)),
        ("pi to 3 digits", "3.142", "3.141", Err(Reason::Inequality)),
        ("pi to 2 bits", "3", "4", PROVED),
        ("pi to 3 bits", "3", "4", Err(Reason::TooWide)),
        ("pi within 1e-2", "3.14", "315e-2", PROVED),
        ("pi within 1e-2", "3.14", "3.150000000000000000000000001", Err(Reason::TooWide)),
        ("pi within 1/0", "3", "4", Err(Reason::ZeroDenominator)),
        ("sin(pi) to 9 digits", "0", "0", PROVED),
        ("sin(pi) to 9 digits", "-1e-99", "1e-99", Err(Reason::TooWide)),
    ];
    for (item, lower, upper, expected) in table {
        assert_eq!(enclosed(item, lower, upper), expected, "{item} in [{lower}, {upper}]");
    }
}

#[test]
fn the_ends_of_an_enclosure_are_plain_decimals() {
    for text in ["", "pi", "3 ", "+3", "3.", ".3", "0x3", "3f", "3b0", "1+2", "3e", "3e0.0", "3 # 4", "3\"", "--3"] {
        assert_eq!(enclosed("pi within 9", text, "4"), Err(Reason::Malformed), "{text}");
    }
}

#[test]
fn the_conclusion_fits_the_kind_of_item() {
    assert_eq!(compared("enclose v: pi to 3 digits", 0), Err(Reason::Malformed));
    let enclosure = Conclusion::Enclosed { lower: "1".into(), upper: "1".into(), bits: BITS };
    assert_eq!(verdict(&certificate("claim c: 1 <= 0", vec![], enclosure)), Err(Reason::Malformed));
    let no_pieces = Conclusion::Holds(vec![Argument::Cover(vec![])]);
    assert_eq!(verdict(&certificate("claim c: 1 <= 0", vec![], no_pieces)), Err(Reason::Malformed));
    assert_eq!(cover("forall x in [0, 1], y in [0, 9]: y <= 1", vec![plain("end")]), Err(Reason::Malformed));
}
