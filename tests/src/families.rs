//! Each verdict names the families that it rests on, and needs every one of them and no other.

use crate::support::prover::run;
use numcert_checker::Family::{self, Boxes, Cases, Equations, Exact, Floats, Identities, Laws, Limits, Odes, Series};
use numcert_checker::{Entry, Families, Outcome, Reason, Rejection};

const TABLE: [(&str, &[Family]); 26] = [
    ("claim c: exp(1) < 3", &[]),
    ("claim c: forall x in [0, pi]: sin(x) < 2", &[]),
    ("claim c: forall x in [0, 1]: exp(x) < 2", &[]),
    ("enclose c: integral(exp(x), x, 0, 1) to 10 digits", &[]),
    ("enclose c: maximum(exp(x), x, 0, pi) to 10 digits", &[]),
    ("claim c: forall x in [-1, 1]: sin(x)/x < 2", &[Limits]),
    ("enclose c: integral(exp(-x), x, 0, inf) to 10 digits", &[Limits]),
    ("claim c: sin(pi) = 0", &[Exact]),
    ("claim c: forall x in [3, 4]: sin(x)/(x - pi) < 0", &[Limits, Exact]),
    ("claim c: forall x, y: 2*x*y <= x^2 + y^2", &[Identities]),
    ("enclose c: root(cos(x) - x, x, 0, 1) to 10 digits", &[Equations]),
    ("claim c: count_roots((x^2 - 2)*(x^2 - 2), x, 1, 2) = 1", &[Identities, Equations]),
    ("solve u in [0, 2], v in [0, 2]: u^2 + v = 3, u = v claim c: u > 1", &[Equations]),
    ("ode y'(t) = y(t), y(0) = 1 claim c: y(1) < 3", &[Odes]),
    ("claim c: floor(pi) = 3", &[]),
    ("claim c: forall x in (0, 1]: log(x) < 1", &[Limits]),
    ("claim c: forall x in [0, 2]: floor(x) < 3", &[Limits, Cases]),
    ("claim c: 2 < 1 or 1 < 2", &[Cases]),
    ("claim c: sin(-1) = -sin(1)", &[Exact, Laws]),
    ("claim c: forall x in f32[1, 2]: f32(3*x) < 7", &[Floats]),
    ("claim c: forall x in f32[1, 2]: f32(3*x) < 6", &[]),
    ("claim c: forall x in [0, 1], y in [0, 1]: exp(x*y) < 3", &[Boxes]),
    ("claim c: sum(1/factorial(k), k, 0, 9) < e", &[]),
    ("claim c: sum(1/k^2, k, 1, inf) < 2", &[Series]),
    ("claim c: forall x in [2, 3]: gamma(x) < 3", &[Series]),
    ("claim c: forall x in [1, 2]: integral(exp(t), t, 1, x) < 9", &[Odes]),
];

fn check(entry: &Entry, rules: Families) -> Result<Outcome, Rejection> {
    let mut limits = numcert_checker::Limits::default();
    (limits.rules, limits.threads) = (rules, 2);
    entry.check(limits)
}

/// Returns the families that it names.
fn assert_needs_just_what_it_names(entry: &Entry) -> Option<Families> {
    let (outcome, name) = (check(entry, Families::ALL).unwrap(), entry.statement().text());
    let named = outcome.rules()?;
    assert_eq!(check(entry, named).map(|again| (again.verdict(), again.rules())), Ok((outcome.verdict(), Some(named))));
    for refused in named.iter() {
        let others = Families::ALL.iter().filter(|&family| family != refused).collect();
        let Err(Rejection::Evidence { reason, .. }) = check(entry, others) else {
            panic!("{name} without {refused:?}")
        };
        assert_eq!(reason, Reason::Refused(refused.name()), "{name}");
    }
    Some(named)
}

#[test]
fn each_kind_of_statement_names_its_families() {
    for (source, expected) in TABLE {
        let entries = Entry::all_in(&run(source).certificate()).unwrap();
        assert_eq!(assert_needs_just_what_it_names(&entries[0]), Some(expected.iter().copied().collect()), "{source}");
    }
}

#[test]
fn every_frozen_item_needs_just_what_it_names() {
    let all = crate::frozen::all_entries();
    let named = all.iter().filter_map(assert_needs_just_what_it_names);
    assert_eq!(named.flat_map(Families::iter).collect::<Families>(), Families::ALL);
}

#[test]
fn a_family_that_only_a_late_piece_uses_is_named() {
    use crate::support::forge::{certificate, from_right, plain};
    use numcert_cert_format::evidence::{Argument, Conclusion};
    let pieces = (1..100).map(|k| plain(&format!("{k}/100"))).chain([from_right(1, "end")]).collect();
    let source = "claim c: forall x in [0, 1]: sin(x - 1)*cos(pi*x/2) <= 1";
    let forged = certificate(source, vec![], Conclusion::Holds(vec![Argument::Cover(pieces)]));
    let named = assert_needs_just_what_it_names(&Entry::all_in(&forged.encode()).unwrap()[0]).unwrap();
    assert!(named.contains(Limits));
}

#[test]
fn a_set_reads_back_from_its_text() {
    for set in [Families::NONE, Families::ALL, [Odes, Limits].into_iter().collect()] {
        assert_eq!(set.to_string().parse(), Ok(set));
    }
    assert_eq!(Families::ALL.to_string(), "limits,exact,identities,equations,odes,cases,laws,floats,boxes,series");
    assert_eq!("core, odes,odes,".parse::<Families>().unwrap().to_string(), "odes");
    let unknown = "limits,ode\u{1b}".parse::<Families>().unwrap_err().to_string();
    assert!(unknown.contains("`ode\u{FFFD}`") && unknown.contains("odes"), "{unknown}");
}
