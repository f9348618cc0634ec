//! Huge and tiny numbers, and huge powers: a proof, or the limit that stands in its way.

use crate::support::prover::{answer, assert_unknown, assert_verdict};

const SIZE_LIMIT: &str = "past the limit on the size of numbers";

fn reason(source: &str) -> String {
    answer(source).reason().unwrap_or_else(|| panic!("{source} was decided")).into()
}

#[test]
fn a_constant_that_is_too_large_is_named_wherever_it_stands() {
    let sources = [
        "claim c: forall x in [0, 1]: x <= @",
        "claim c: forall x in [0, 1]: sin(@*x) <= 2",
        "enclose v: @ to 5 digits",
        "enclose v: integral(@*x, x, 0, 1) to 5 digits",
        "enclose v: maximum(x/@, x, 0, 1) to 5 digits",
        "enclose v: root(x - @, x, 0, 1) to 5 digits",
        "solve u in [0, 1]: u = @; enclose v: u to 5 digits",
        "ode y'(t) = @*y(t), y(0) = 1; enclose v: y(1) to 5 digits",
    ];
    for source in sources {
        for constant in ["1e999999999999", "9^9^9^9", "exp(exp(exp(10)))"] {
            let source = source.replace('@', &format!("({constant})"));
            let reason = reason(&source);
            assert!(reason.contains(constant) && reason.ends_with(SIZE_LIMIT), "{source}: {reason}");
        }
    }
}

#[test]
fn a_function_that_grows_too_large_names_the_place() {
    assert_unknown("forall x in [0, 1]: exp(1e100*x) >= 0", &["`exp(1e100*x)`", SIZE_LIMIT, "near 0."]);
}

#[test]
fn a_box_may_be_too_large_to_search() {
    assert!(reason("solve u in [-1e1000000000, 1e1000000000]: u = 1; enclose v: u to 5 digits").contains("too far"));
}

#[test]
fn an_overflow_that_comes_from_rounding_is_overcome() {
    assert_verdict("proved", &["(1 + 1e-1000)^1e1000 < 3", "exp(1e200*(sqrt(1 + 1e-200) - 1)) < 2"]);
}

#[test]
fn a_huge_power_is_proved_or_meets_a_limit() {
    let squarings: String = (1..=200).map(|k| format!("let f{k}(x) = f{0}(x)*f{0}(x)\n", k - 1)).collect();
    let sources = [
        "claim c: forall x in [0, 1]: x^1000000000000 <= 1".into(),
        "enclose v: integral(x^1000000000000, x, 0, 1) within 1".into(),
        format!("let f0(x) = x\n{squarings}claim c: forall x in [0, 1]: f200(x) < 2"),
    ];
    for source in sources {
        let answer = answer(&source);
        let meets_a_limit = answer.reason().is_some_and(|reason| reason.contains("past the limit on"));
        assert!(answer.outcome().theorem().is_some() || meets_a_limit, "{:?}", answer.reason());
    }
}

#[test]
fn a_huge_angle_is_blamed_only_where_it_matters() {
    for (source, call) in [
        ("enclose v: sin(1e1000000000) to 5 digits", "`sin(1e1000000000)`"),
        ("enclose v: 1 + tan(1e1000000000) within 0.1", "`tan(1e1000000000)`"),
        ("claim c: cos(1e1000000000) <= 0.5", "`cos(1e1000000000)`"),
    ] {
        let reason = reason(source);
        assert!(reason.starts_with(&format!("{call} has too large an argument")), "{reason}");
    }
    assert_verdict("proved", &["sin(1e1000000000) <= 1"]);
}

#[test]
fn a_value_that_underflows_has_only_an_absolute_accuracy() {
    assert!(reason("enclose v: exp(-1e30) to 5 digits").contains(SIZE_LIMIT));
    for value in ["exp(-1e30)", "0.1^1000000000000", "-0.1^1000000000000"] {
        let answer = answer(&format!("enclose v: {value} within 1e-5"));
        assert!(answer.outcome().theorem().is_some(), "{value}: {:?}", answer.reason());
    }
}
