//! A certificate as JSON, and back.

use numcert_cert_format::evidence::{Certificate, Conclusion, Method, Number, Point, Proof, Witness};
use numcert_cert_format::{FormatError, MAX_CERTIFICATE_BYTES};
use numcert_checker::check;
use numcert_json::{Error, MAX_JSON_BYTES, from_json, to_json};
use std::{fs, path::Path};

/// `Holds`, by `Values` at 64 bits.
const HOLDS: [u8; 5] = [0, 1, 1, 0, 64];

fn holding(proofs: &[&[u8]]) -> Vec<u8> {
    let proofs = proofs.iter().map(|proof| proof.to_vec()).collect();
    Certificate { statements: "claim c: 1 < 2".into(), proofs }.encode()
}

fn at_point(mantissa: &[u8], exponent: i64) -> Vec<u8> {
    let points = vec![Point::Binary(Number { mantissa: mantissa.into(), exponent })];
    let witness = Witness { points, method: Method::Exact, bits: 8 };
    holding(&[&Proof { constants: Vec::new(), conclusion: Conclusion::Fails { inequality: 0, witness } }.encode()])
}

#[track_caller]
fn there_and_back(bytes: &[u8]) -> String {
    let text = to_json(bytes).unwrap().text;
    assert!(from_json(text.as_bytes()).unwrap() == bytes, "{text:.1000}");
    text
}

fn certificates_under(folder: &Path, found: &mut Vec<Vec<u8>>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            certificates_under(&path, found);
        } else if path.extension().is_some_and(|extension| extension == "cert") {
            found.push(fs::read(path).unwrap());
        }
    }
}

#[test]
fn every_released_certificate_comes_back_from_structured_evidence() {
    let mut found = Vec::new();
    for folder in ["frozen/v1", "../examples"] {
        certificates_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &mut found);
    }
    assert!(found.len() >= 10);
    for bytes in found {
        assert!(!there_and_back(&bytes).contains("\"bytes"));
    }
}

#[test]
fn renaming_a_field_or_a_variant_does_not_change_the_json() {
    let released = "\
        alternatives around at backward ball binary bits bounds cases cells centre chart choices coefficient \
        coefficients combination conclusion constants constraints cover covers denominator empty enclosed end \
        evidence exact exponent exponents factors fails floor format formula forward frame from greater guess hints \
        holds home identities identity inequality integral intervals inverse kinks left limit lower mantissa maximum \
        method monotonic none numerator ode open padding pair partition period pieces piecewise plain points power \
        proofs radii reaches_the_ends reversed right rising_from side solution solve split squared squares start \
        statements steps stretches supremum unused upper value values variable version weight witness zeros";
    let mut found = Vec::new();
    certificates_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("frozen"), &mut found);
    let all: String = found.iter().map(|bytes| to_json(bytes).unwrap().text).collect();
    for name in released.split(' ') {
        assert!(all.contains(&format!("\"{name}\"")), "{name}");
    }
}

#[test]
fn the_example_of_the_format_page_is_what_is_written_and_is_proved() {
    let page = include_str!("../../docs/specification/format.md");
    let example = page.split("```json\n").nth(1).unwrap().split("```").next().unwrap();
    assert_eq!(there_and_back(&holding(&[&HOLDS])), example);
    assert_eq!(check(&from_json(example.as_bytes()).unwrap()).unwrap()[0].verdict(), "proved");
}

#[test]
fn open_items_and_padding_are_kept() {
    // The second proof ends in a zero of its own.
    let text = there_and_back(&holding(&[&[], &[0, 1, 0, 0, 0], &[&HOLDS[..], &[0; 300]].concat()]));
    for part in ["\"open\",", "{\"holds\":[]},\"padding\":2}", "\"padding\":300}"] {
        assert!(text.contains(part), "{text}");
    }
}

#[test]
fn integers_are_strings_and_keep_their_bytes() {
    let huge = [vec![0; 2000], vec![0xFF]].concat();
    for (mantissa, written) in [
        (&[][..], "0"),
        (&[0x80], "-128"),
        (&[0x80, 0], "128"),
        (&[1, 0, 0, 0, 0, 0, 0, 0, 1], "18446744073709551617"),
        (&huge, &format!("-0x1{}", "0".repeat(4000))),
        (&[0], "bytes:00"),
        (&[1, 0], "bytes:0100"),
        (&[0x80, 0xFF], "bytes:80ff"),
    ] {
        let text = there_and_back(&at_point(mantissa, i64::MIN));
        assert!(text.contains(&format!(r#"{{"mantissa":"{written}","exponent":"-9223372036854775808"}}"#)), "{text}");
    }
    for length in 1620..1630 {
        assert!(!there_and_back(&at_point(&vec![0x7F; length], 0)).contains("bytes"));
    }
}

#[test]
fn a_proof_that_evidence_would_not_give_back_is_kept_as_bytes() {
    let bytes = holding(&[&[0, 9], &HOLDS, &[0, 1, 1, 0, 251, 64, 0], &[0, 1, 1, 0, 64, 0, 7]]);
    assert_eq!(to_json(&bytes).unwrap().opaque, [0, 2, 3]);
    assert!(there_and_back(&bytes).contains(r#"{"bytes":"00010100fb4000"}"#));
}

#[test]
fn every_change_to_a_proof_survives() {
    let good = Certificate::decode(&at_point(&[1, 2], -300)).unwrap().proofs.remove(0);
    for place in 0..good.len() {
        for byte in 0..=252 {
            let mut proof = good.clone();
            proof[place] = byte;
            there_and_back(&holding(&[&proof]));
        }
    }
}

#[test]
fn what_cannot_be_kept_is_refused() {
    let body = [251, 0, 0, 0];
    let long = [b"numcert\x01", &blake3::hash(&body).as_bytes()[..], &body].concat();
    assert_eq!(to_json(&long), Err(Error::LongLength));
    assert_eq!(to_json(&holding(&[&HOLDS])[..50]), Err(Error::Format(FormatError::Damaged)));
}

#[test]
fn a_mistake_is_named_with_its_place() {
    let good = there_and_back(&at_point(&[5], 3));
    let number = "proofs[0].evidence.conclusion.fails.witness.points[0].binary";
    let too_long = format!("\"{}\"", "1".repeat(4001));
    for (from, to, line, path, words) in [
        ("\"numcert\"", "\"other\"", 2, "format", "not a numcert certificate"),
        ("\"version\": 1", "\"new\": 0, \"version\": 3", 3, "version", "upgrade numcert"),
        ("\"statements\"", "\"statement\"", 4, "statement", "unknown field `statement`"),
        ("\"padding\"", "\"pad\"", 6, "evidence.pad", "unknown field `pad`"),
        ("\"padding\":0", "\"padding\":-1", 6, "evidence.padding", "invalid value"),
        ("\"inequality\"", "\"extra\":1,\"inequality\"", 6, "fails.extra", "unknown field `extra`"),
        ("\"bits\":8", "\"bits\":8,\"bits\":9", 6, "witness", "duplicate field `bits`"),
        (",\"bits\":8", "", 6, "witness", "missing field `bits`"),
        ("\"exact\"", "\"Exact\"", 6, "witness.method", "unknown variant `Exact`"),
        ("\"5\"", "5", 6, &format!("{number}.mantissa"), "expected a string"),
        ("\"5\"", "\"1_0\"", 6, "mantissa", "expected an integer"),
        ("\"5\"", "\"-\"", 6, "mantissa", "expected an integer"),
        ("\"5\"", "\"bytes:1\"", 6, "mantissa", "two hexadecimal digits"),
        ("\"5\"", &too_long, 6, "mantissa", "at most 4,000 digits"),
        ("\"3\"", "\"9223372036854775808\"", 6, "exponent", "of 64 bits"),
        ("\n}\n", "\n}\n{}", 9, "", "trailing characters"),
    ] {
        let error = from_json(good.replacen(from, to, 1).as_bytes()).unwrap_err().to_string();
        let is_placed = error.starts_with(&format!("line {line}, column ")) && error.contains(&format!("{path}: "));
        assert!(is_placed && error.contains(words), "{to:.40}: {error}");
    }
}

#[test]
fn the_limits_on_size_hold() {
    let padded = there_and_back(&holding(&[&HOLDS, &HOLDS]));
    for padding in [usize::MAX, MAX_CERTIFICATE_BYTES / 2, MAX_CERTIFICATE_BYTES / 2 - 10] {
        let text = padded.replace("\"padding\":0", &format!("\"padding\":{padding}"));
        assert_eq!(from_json(text.as_bytes()).err(), Some(Error::Format(FormatError::TooLarge)));
    }
    assert_eq!(from_json(&vec![0; MAX_JSON_BYTES + 1]), Err(Error::TooLarge));
}

#[test]
fn hostile_text_stays_text() {
    let hostile = "\u{1b}[2J\u{7f}\u{9b}\u{202e}\r😀";
    let conclusion = Conclusion::Enclosed { lower: hostile.into(), upper: hostile.into(), bits: 8 };
    let proofs = vec![Proof { constants: Vec::new(), conclusion }.encode()];
    let text = there_and_back(&Certificate { statements: hostile.into(), proofs }.encode());
    assert!(text.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\n')), "{text:?}");
    let field = format!("\"{}\"", r"\u001b[2J\u009b\u202e".repeat(1000));
    let error = from_json(text.replace("\"lower\"", &field).as_bytes()).unwrap_err().to_string();
    assert!(error.chars().count() < 700 && !error.contains(['\u{1b}', '\u{9b}', '\u{202e}']), "{error:?}");
}

#[test]
fn the_version_is_the_oldest_that_has_the_syntax() {
    for (claim, version) in [("1 < 2", 1), ("floor(1) < 2", 2)] {
        let bytes = crate::support::prover::run(&format!("claim c: {claim}")).certificate();
        let text = to_json(&bytes).unwrap().text;
        assert!(text.contains(&format!("\"version\": {version},")), "{text}");
        assert_eq!(from_json(text.as_bytes()).unwrap(), bytes);
    }
}
