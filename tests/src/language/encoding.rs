use crate::support::forge::{Certificate, by_values, certificate};
use crate::support::prover::run;
use numcert_cert_format::FORMAT_VERSION;
use numcert_checker::{FormatError, Rejection, check};

const VERSION_AT: usize = 7;
const BODY_AT: usize = 40;

fn good() -> Vec<u8> {
    run("claim c: forall x in [0, 1]: exp(x) <= 3").certificate()
}

fn format_error(bytes: &[u8]) -> FormatError {
    match check(bytes) {
        Err(Rejection::Format(error)) => error,
        other => panic!("{other:?}"),
    }
}

fn sealed(body: &[u8]) -> Vec<u8> {
    [b"numcert\x01", &blake3::hash(body).as_bytes()[..], body].concat()
}

#[test]
fn the_bytes_of_the_format_page_are_those_that_are_written() {
    let page = include_str!("../../../docs/specification/format.md");
    let example = page.split("## An example").nth(1).unwrap().split("```").nth(1).unwrap();
    let bytes_of = |line: &'static str| line.split_whitespace().map_while(|word| u8::from_str_radix(word, 16).ok());
    assert_eq!(example.lines().flat_map(bytes_of).collect::<Vec<_>>(), run("claim c: 1 < 2").certificate()[BODY_AT..]);
}

#[test]
fn decoding_undoes_encoding() {
    assert_eq!(Certificate::decode(&good()).unwrap().encode(), good());
}

#[test]
fn the_bytes_of_version_1_keep_their_meaning() {
    // The text; one proof, of 5 bytes; no constants; `Holds` with one argument; `Values` at 64 bits.
    let bytes = sealed(&[&[14], &b"claim c: 1 < 2"[..], &[1, 5, 0, 1, 1, 0, 64]].concat());
    assert_eq!(Certificate::decode(&bytes).unwrap(), certificate("claim c: 1 < 2", vec![], by_values(1)));
    assert_eq!(check(&bytes).unwrap()[0].verdict(), "proved");
}

#[test]
fn every_truncation_and_every_changed_byte_is_noticed() {
    let good = good();
    for place in 0..good.len() {
        let expected = if place < VERSION_AT { FormatError::NotACertificate } else { FormatError::Damaged };
        assert_eq!(format_error(&good[..place]), expected);
        let mut changed = good.clone();
        changed[place] ^= if place == VERSION_AT { good[place] } else { 1 << (place % 8) };
        assert_eq!(format_error(&changed), expected);
    }
    assert_eq!(format_error(&[&good[..], b"\n"].concat()), FormatError::Damaged);
}

#[test]
fn a_newer_version_asks_for_an_upgrade() {
    let mut bytes = good();
    bytes[VERSION_AT] = FORMAT_VERSION + 1;
    assert_eq!(format_error(&bytes), FormatError::NewerVersion(FORMAT_VERSION + 1));
    assert!(format_error(&bytes).to_string().ends_with("upgrade numcert"));
}

#[test]
fn a_matching_digest_does_not_excuse_a_malformed_body() {
    let body = good().split_off(BODY_AT);
    (0..body.len()).for_each(|length| assert_eq!(format_error(&sealed(&body[..length])), FormatError::Malformed));
    let huge_length = [253, 255, 255, 255, 255, 255, 255, 255, 127];
    for body in [[&body[..], &[0]].concat(), huge_length.to_vec(), [&[0], &huge_length[..]].concat(), vec![1, 0xFF, 0]]
    {
        assert_eq!(format_error(&sealed(&body)), FormatError::Malformed);
    }
}

#[test]
fn there_is_one_proof_for_each_item() {
    for source in ["claim a: 1 < 2 claim b: 2 < 1", "let a = 1"] {
        assert_eq!(format_error(&certificate(source, vec![], by_values(1)).encode()), FormatError::Malformed);
    }
    let open = Certificate { statements: "claim c: 1 < 2".into(), proofs: vec![None] };
    assert!(check(&open.encode()).unwrap()[0].theorem().is_none());
    let unreadable = certificate("claim c: 1 <", vec![], by_values(1));
    assert!(matches!(check(&unreadable.encode()), Err(Rejection::Syntax(_))));
}
