//! `numcert show`, as a user runs it.

use numcert_cert_format::evidence::{Argument, Certificate, Conclusion, Proof, Step};
use std::{collections::BTreeMap, fs, path::Path, process::Command};

fn numcert(folder: &Path, arguments: &[&str]) -> (i32, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_numcert")).current_dir(folder).args(arguments).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

fn proved(claims: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.claims"), claims).unwrap();
    numcert(folder.path(), &["prove", "a.claims"]);
    folder
}

fn shown(claims: &str) -> String {
    let (status, text) = numcert(proved(claims).path(), &["show", "a.cert"]);
    assert_eq!(status, 0, "{text}");
    text
}

/// Expands text with none of numcert's code, modulo a prime so that it needs no long integers.
struct Expander<'a>(&'a str);

const PRIME: u128 = (1 << 61) - 1;
/// Each monomial is its variables in order, with repeats.
type Expanded = BTreeMap<Vec<String>, u128>;

fn collected(terms: impl IntoIterator<Item = (Vec<String>, u128)>) -> Expanded {
    let mut sum = Expanded::new();
    for (mut monomial, c) in terms {
        monomial.sort();
        let total = sum.entry(monomial).or_default();
        *total = (*total + c) % PRIME;
    }
    sum.into_iter().filter(|term| term.1 != 0).collect()
}

fn times(a: &Expanded, b: &Expanded) -> Expanded {
    collected(a.iter().flat_map(|(m, c)| b.iter().map(move |(n, d)| ([&m[..], n].concat(), c * d % PRIME))))
}

fn number(value: u128) -> Expanded {
    collected([(vec![], value)])
}

fn power(base: &Expanded, exponent: u128) -> Expanded {
    (0..=exponent.ilog2()).rev().fold(number(1), |result, place| {
        let square = times(&result, &result);
        if exponent >> place & 1 == 1 { times(&square, base) } else { square }
    })
}

impl Expander<'_> {
    fn takes(&mut self, symbol: char) -> bool {
        self.0.trim_start().strip_prefix(symbol).map(|rest| self.0 = rest).is_some()
    }

    fn sum(&mut self) -> Expanded {
        let mut terms = Vec::new();
        loop {
            let sign = if self.takes('-') { PRIME - 1 } else { 1 };
            terms.extend(times(&number(sign), &self.product()));
            if !self.takes('+') && !self.0.trim_start().starts_with('-') {
                return collected(terms);
            }
        }
    }

    fn product(&mut self) -> Expanded {
        let mut product = self.factor();
        while let Some(exponent) =
            [('*', 1), ('/', PRIME - 2)].iter().find(|each| self.takes(each.0)).map(|each| each.1)
        {
            product = times(&product, &power(&self.factor(), exponent));
        }
        product
    }

    fn factor(&mut self) -> Expanded {
        let base = if self.takes('(') {
            let inner = self.sum();
            assert!(self.takes(')'), "{}", self.0);
            inner
        } else {
            let text = self.0.trim_start();
            let (word, rest) = text.split_at(text.find(|c: char| !c.is_alphanumeric()).unwrap_or(text.len()));
            self.0 = rest;
            match word.starts_with(char::is_alphabetic) {
                true => collected([(vec![word.into()], 1)]),
                false => number(word.bytes().fold(0, |value, digit| (10 * value + u128::from(digit - b'0')) % PRIME)),
            }
        };
        if self.takes('^') { power(&base, self.factor()[&vec![]]) } else { base }
    }
}

#[test]
fn each_printed_identity_expands_to_zero() {
    let text = shown(
        "claim motzkin: forall x, y: x^4*y^2 + x^2*y^4 + 1 >= 3*x^2*y^2
         claim sphere: forall x, y, z where x^2 + y^2 + z^2 = 1: (x + y + z)^2 <= 3
         claim split: forall x where x^2 <= 2: x^4 <= 4
         claim constant: forall c1 in [0, pi], y in [0, 1]: c1*y < 3.2",
    );
    let sums: Vec<_> = text.split("expands to 0").skip(1).map(|rest| rest.split_once(":\n").unwrap().1).collect();
    assert!(sums.len() > 4 && text.contains("case ") && text.contains("cc1 stands for"), "{text}");
    for sum in sums {
        assert_eq!(Expander(sum).factor(), Expanded::new(), "{sum}");
        assert_ne!(Expander(&sum.replacen("( ", "( 2*", 1)).factor(), Expanded::new(), "{sum}");
    }
    let supposed = text.split_once("suppose that it fails: ").unwrap().1.split_once(" > 0").unwrap().0;
    assert_eq!(Expander(supposed).sum(), Expander("3*x^2*y^2 - (x^4*y^2 + x^2*y^4 + 1)").sum());
}

#[test]
fn explains_every_kind_of_evidence() {
    let text = shown(
        "let f(x) = exp(x) - 1 - x
         claim bound: forall x in [1/2, 1]: f(x) >= 0.148
         claim values: pi < 22/7
         claim wrong: forall x in [0, 1]: f(x) <= 1/2
         claim open: 1/0 > 0
         enclose area: integral(sin(x)/x, x, 0, 1) to 10 digits
         enclose top: supnorm(f(x), x, 0, 1) to 10 digits
         enclose dottie: root(cos(x) - x, x, 0, 1) to 10 digits
         solve u in [0.5, 1], v in [0, 1]: u^2 + v^2 = 1, v = u^3
         claim crossing: u < 0.9
         ode y'(t) = y(t), y(0) = 1
         enclose growth: y(1) to 10 digits",
    );
    let expected = [
        "a.cert: 9 items",
        "proved bound\n  let f(x) = exp(x) - 1 - x\n  claim bound: forall",
        "0.148 <= f(x): a bound on each piece",
        "pi < 22/7: interval arithmetic",
        "refuted wrong",
        "the counterexample: ",
        "unknown open",
        "in [0.94608307",
        "the integral of each piece",
        "Chebyshev guesses",
        "the value at one point",
        "keeps its sign",
        "in 2 unknowns",
        " forward, degree ",
    ];
    expected.iter().for_each(|part| assert!(text.contains(part), "{part:?} is not in {text}"));
}

#[test]
fn bad_files_and_bad_evidence_are_named() {
    let folder = proved("claim one: forall x, y: x^2 + y^2 >= x*y\nclaim two: 1 < 2");
    let (path, show) =
        (folder.path().join("a.cert"), |arguments: &[&str]| numcert(folder.path(), &[&["show"], arguments].concat()));
    let expect = |arguments: &[&str], status, part: &str| {
        let (found, text) = show(arguments);
        assert!(found == status && text.contains(part), "{found}: {text}");
    };
    expect(&["none.cert"], 2, "cannot read none.cert");
    expect(&["a.claims"], 1, "not a numcert certificate");
    expect(&["a.cert", "three"], 2, "no item named `three`");
    let mut certificate = Certificate::decode(&fs::read(&path).unwrap()).unwrap();
    let mut proof = Proof::decode(&certificate.proofs[0], &mut { u64::MAX }).unwrap();
    let Conclusion::Holds(arguments) = &mut proof.conclusion else { panic!() };
    let Argument::Identities { steps, .. } = &mut arguments[0] else { panic!() };
    let Step::Identity(summands) = &mut steps[0] else { panic!() };
    summands.pop();
    certificate.proofs[0] = proof.encode();
    fs::write(&path, certificate.encode()).unwrap();
    expect(&["a.cert"], 1, "rejected one");
    expect(&["a.cert", "two"], 0, "proved two");
}
