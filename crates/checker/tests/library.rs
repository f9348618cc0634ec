//! The stable API.

mod support;

use numcert_checker::{Entry, FormatError, Limits, Reason, Rejection, Theorem, check, require};
use support::{CLAIMS, certificate, enclosed, fails, good, holds};

fn demand(certificate: &[u8], claims: &str) -> Result<Vec<Theorem>, Rejection> {
    require(certificate, claims, Limits::default())
}

fn enclosure(value: &str, lower: &str, upper: &str) -> Theorem {
    let claims = format!("enclose v: {value} to 0 digits");
    demand(&certificate(&claims, [enclosed(lower, upper)]), &claims).unwrap().remove(0)
}

#[test]
fn theorems_come_in_the_order_of_the_goals_whatever_the_layout() {
    let goals = "let c=2; enclose root : sqrt( c )\n to 3 digits # first\nlet unused = 1\nclaim small: c<pi";
    let theorems = demand(&good(), goals).unwrap();
    let statements: Vec<_> = theorems.iter().map(|theorem| theorem.statement().text()).collect();
    assert_eq!(statements, ["enclose root: sqrt(c) to 3 digits", "claim small: c < pi"]);
    assert_eq!(theorems[0].statement().definitions(), ["let c = 2"]);
    assert_eq!(theorems[0].decimal_bounds(), Some(("1.414", "1.415")));
    assert!(theorems[1].bounds().is_none());
}

#[test]
fn each_way_to_fall_short_has_its_own_rejection() {
    let (wrong, changed) = ("claim a: pi < 3", |old, new| demand(&good(), &CLAIMS.replace(old, new)).unwrap_err());
    let with = |proof| demand(&certificate(wrong, [proof]), wrong).unwrap_err();
    assert!(matches!(with(holds()), Rejection::Evidence { reason: Reason::Inequality, .. }));
    assert!(matches!(with(fails()), Rejection::Refuted { item, detail, .. } if item == "a" && detail.contains("3.14")));
    assert!(matches!(with(None), Rejection::Unknown { item, .. } if item == "a"));
    assert!(matches!(changed("3 digits", "4 digits"), Rejection::Stale { item, .. } if item == "root"));
    assert!(matches!(changed("c = 2", "c = 3"), Rejection::Stale { item, .. } if item == "small"));
    assert!(matches!(changed("small", "other"), Rejection::Missing { item, .. } if item == "other"));
    assert!(matches!(changed("< pi", "< $"), Rejection::Goal(error) if error.line() == 2));
    assert_eq!(demand(&good(), "let c = 2").unwrap_err(), Rejection::Empty);
    assert_eq!(demand(b"text", CLAIMS).unwrap_err(), Rejection::Format(FormatError::NotACertificate));
}

#[test]
fn a_certificate_cannot_meet_a_goal_by_redefining_a_built_in() {
    let bytes = certificate("let pi = 2\nclaim a: pi < 3", [holds()]);
    assert!(check(&bytes).unwrap()[0].theorem().is_some());
    assert!(matches!(demand(&bytes, "claim a: pi < 3"), Err(Rejection::Stale { .. })));
}

#[test]
fn items_that_are_not_demanded_are_not_checked() {
    let bytes = certificate("claim a: pi < 3\nclaim b: 3 < pi", [holds(), holds()]);
    assert_eq!(demand(&bytes, "claim b: 3 < pi").unwrap().len(), 1);
    assert!(matches!(check(&bytes), Err(Rejection::Evidence { item, .. }) if item == "a"));
}

#[test]
fn the_caller_sets_the_limits() {
    let (mut little_work, mut little_memory) = (Limits::default(), Limits::default());
    (little_work.work, little_memory.memory) = (10, 10);
    for (limits, what) in [(little_work, "work"), (little_memory, "memory")] {
        let by_entry = Entry::all_in(&good()).unwrap()[1].check(limits).unwrap_err();
        for rejection in [require(&good(), CLAIMS, limits).unwrap_err(), by_entry] {
            assert!(matches!(rejection, Rejection::Evidence { reason, .. } if reason == Reason::Limit(what)));
        }
    }
}

#[test]
fn bounds_are_exact_and_never_multiplied_out() {
    for (value, lower, upper, expected) in [
        ("sqrt(2)", "1.414", "1.50", [("1414", -3), ("150", -2)]),
        ("-1/800", "-0.00130", "-1.2e-3", [("-130", -5), ("-12", -4)]),
        ("0", "-0.0", "000", [("0", -1), ("0", 0)]),
        ("100", "100", "0101", [("100", 0), ("101", 0)]),
        ("1.5e999999999", "1e999999999", "1.9e999999999", [("1", 999_999_999), ("19", 999_999_998)]),
    ] {
        let (lower, upper) = enclosure(value, lower, upper).bounds().unwrap();
        assert_eq!([&lower, &upper].map(|bound| (bound.significand.as_str(), bound.exponent)), expected);
    }
}

#[test]
fn bounds_are_compared_exactly() {
    let reason = |result| match result {
        Err(Rejection::Evidence { reason, .. }) => reason,
        other => panic!("{other:?}"),
    };
    let root = enclosure("sqrt(2)", "1.414", "1.415");
    assert_eq!(root.require_within("1414/1000", "283/200"), Ok(()));
    assert_eq!(root.require_within("2^-1", "pi/2"), Ok(()));
    assert_eq!(reason(root.require_within("1.414 + 2^-900", "2")), Reason::Inequality);
    assert_eq!(reason(root.require_within("1", "1.415 - 2^-900")), Reason::Inequality);
    assert_eq!(reason(root.require_within("0*(1/0)", "2")), Reason::ZeroDenominator);
    assert!(matches!(root.require_within("1", "2 +"), Err(Rejection::Goal(_))));

    let huge = enclosure("1.5e999999999", "1e999999999", "1.9e999999999");
    assert_eq!(huge.require_within("1e-999999999", "2e999999999"), Ok(()));
    assert_eq!(reason(huge.require_within("0", "1.8e999999999")), Reason::Inequality);

    let claim = demand(&good(), CLAIMS).unwrap().remove(0);
    assert!(matches!(reason(claim.require_within("0", "1")), Reason::Unsupported(_)));
}

#[test]
fn an_entry_keeps_the_bytes_of_its_proof() {
    assert_eq!(Entry::all_in(&good()).unwrap()[0].proof(), holds().unwrap().encode());
}
