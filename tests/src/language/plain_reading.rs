//! What is printed of a theorem is what was proved.

use crate::support::forge::{self, by_values, certificate, witness};
use crate::support::prover::answer;
use numcert_cert_format::evidence::{Conclusion, Constant, Method};
use numcert_checker::{Claims, Outcome, Reason, check};

#[test]
fn comments_layout_and_invisible_characters_in_a_certificate_are_not_printed() {
    let source = "claim\u{A0}c:\u{FEFF}1 /* \x1b[2K\r */ ≤ # \u{202E}0 and\x08\n\u{2003}2\u{2028}//\u{200B}< 1";
    let outcomes = check(&certificate(source, vec![], by_values(1)).encode()).unwrap();
    assert_eq!(outcomes[0].statement().text(), "claim c: 1 <= 2");
}

#[test]
fn a_name_cannot_hold_a_lookalike_or_an_invisible_character() {
    for name in ["\u{440}i", "p\u{200B}i", "p\u{AD}i", "pi\u{202E}", "p\u{200D}i", "\u{FF50}i", "pi\0", "p\u{301}i"] {
        let error = Claims::parse(&format!("let {name} = 3 claim c: {name} = 3")).unwrap_err();
        assert!(error.message().starts_with("unexpected character") && error.message().is_ascii(), "{error}");
    }
}

#[test]
fn a_division_is_never_taken_for_a_comment() {
    for value in ["3", "3.", "π", "n_", "(3)", "3'"] {
        assert!(Claims::parse(&format!("let n_ = 3 claim c: 2 <= {value}//2")).is_err(), "{value}");
    }
}

#[test]
fn a_comment_cannot_hide_what_looks_like_the_next_line() {
    for separator in ['\u{B}', '\u{C}', '\u{85}', '\u{2028}', '\u{2029}'] {
        let error = Claims::parse(&format!("claim a: 1 < 2\n# note{separator}claim b: 2 < 1")).unwrap_err();
        assert!(error.line() == 2 && error.message().contains("line break"), "{error}");
    }
}

#[test]
fn a_refutation_says_which_side_is_the_value_of_a_body() {
    let sides = |outcome: &Outcome| match outcome {
        Outcome::Refuted(refutation) => refutation.sides().to_vec(),
        other => panic!("{other:?}"),
    };
    let conclusion = Conclusion::Fails { inequality: 0, witness: witness(&["1/2"], Method::Exact) };
    let forged = certificate("let m = maximum(x, x, 0, 1) claim c: m <= 1/10", vec![Constant::Unused], conclusion);
    assert_eq!(sides(&check(&forged.encode()).unwrap()[0])[0], ("the function in m".into(), "0.5".into()));

    let labels = |claim: &str| sides(answer(claim).outcome()).into_iter().map(|side| side.0).collect::<Vec<_>>();
    assert_eq!(labels("claim c: 0 <= -maximum(x, x, 0, 3)"), ["0", "the function in -maximum(x, x, 0, 3)"]);
    assert_eq!(
        labels("claim c: maximum(x, x, 0, 3) <= maximum(x, x, 0, 1)"),
        ["the function in maximum(x, x, 0, 3)", "maximum(x, x, 0, 1)"]
    );
}

#[test]
fn infinity_takes_no_arithmetic() {
    for end in ["1 + inf - 1", "inf^1", "1*inf", "max(inf, 0)", "0 - -inf"] {
        let verdict = forge::cover(&format!("forall x in [1, {end}]: 1/x > 0"), vec![forge::from_right(1, "end")]);
        assert!(matches!(verdict, Err(Reason::Unsupported(_))), "{end}: {verdict:?}");
    }
    assert_eq!(forge::cover("forall x in [1, --inf]: 1/x > 0", vec![forge::from_right(1, "end")]), forge::PROVED);
}

#[test]
fn a_rejection_quotes_the_whole_comparison() {
    let rejection = check(&certificate("claim c: (pi) in [4, (5)]", vec![], by_values(2)).encode()).unwrap_err();
    assert!(rejection.to_string().contains("in `(pi) in [4, (5)]`"), "{rejection}");
}
