//! Certificates of released formats. Every later checker must give them the same verdicts, so they never change.

use crate::liar::census::assert_every_form_is_used;
use crate::support::forge::Certificate;
use numcert_cert_format::evidence::Proof;
use numcert_checker::{Claims, Entry, Limits, Statement};
use std::{fs, path::Path};

const SUBJECTS: [&str; 16] = [
    "v1/compound",
    "v1/constants",
    "v1/equations",
    "v1/inequalities",
    "v1/integrals",
    "v1/odes",
    "v1/polynomials",
    "v1/tails",
    "v2/boxes",
    "v2/cases",
    "v2/floats",
    "v2/laws",
    "v2/series",
    "v2/special",
    "v2/turns",
    "v2/variants",
];

fn read(subject: &str, extension: &str) -> Vec<u8> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("frozen").join(subject).with_extension(extension);
    fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

pub fn of_version(folder: &str) -> impl Iterator<Item = &'static str> {
    SUBJECTS.into_iter().filter(move |subject| subject.starts_with(folder))
}

pub fn entries(subject: &str) -> Vec<Entry> {
    Entry::all_in(&read(subject, "cert")).unwrap_or_else(|rejection| panic!("{subject}: {rejection}"))
}

pub fn all_entries() -> Vec<Entry> {
    SUBJECTS.into_iter().flat_map(entries).collect()
}

pub fn proofs(subject: &str) -> Vec<Proof> {
    Certificate::decode(&read(subject, "cert")).unwrap().proofs.into_iter().flatten().collect()
}

fn expected_verdict(name: &str) -> &'static str {
    match name.split_once('_') {
        Some(("false", _)) => "refuted",
        Some(("open", _)) => "unknown",
        _ => "proved",
    }
}

#[test]
fn every_item_keeps_the_verdict_that_its_name_gives() {
    for subject in SUBJECTS {
        for entry in entries(subject) {
            let name = entry.statement().name();
            let verdict = entry.check(Limits::default()).map(|outcome| outcome.verdict());
            assert_eq!(verdict, Ok(expected_verdict(name)), "{subject}: {name}");
        }
    }
}

#[test]
fn the_statements_are_those_of_the_claims_files() {
    for subject in SUBJECTS {
        let claims = Claims::parse(&String::from_utf8(read(subject, "claims")).unwrap()).unwrap();
        let (stated, entries) = (Statement::all_in(claims), entries(subject));
        assert_eq!(entries.len(), stated.len(), "{subject}");
        for (entry, statement) in entries.iter().zip(&stated) {
            assert!(entry.statement() == statement, "{subject}: {} differs", statement.name());
        }
    }
}

#[test]
fn every_form_of_evidence_is_frozen() {
    assert_every_form_is_used(SUBJECTS.map(proofs).iter().flatten());
}

#[test]
fn a_certificate_names_the_least_version_that_can_read_it() {
    for (folder, version) in [("v1", 1), ("v2", 2)] {
        for subject in of_version(folder) {
            assert_eq!(read(subject, "cert")[7], version, "{subject}");
        }
    }
}

#[test]
fn every_special_function_is_frozen() {
    let claims = String::from_utf8(read("v2/special", "claims")).unwrap();
    for name in numcert_cert_format::builtins::SPECIAL {
        assert!(claims.contains(&format!(" {name}(")), "{name}");
    }
}
