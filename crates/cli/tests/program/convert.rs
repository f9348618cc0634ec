//! `numcert convert`.

use crate::support::{Folder, NUMCERT, TRUE, run};

/// With `a.claims`, `a.cert` and `a.json`.
fn converted() -> Folder {
    let folder = Folder::with(&[("a.claims", TRUE)]);
    folder.numcert(&["prove", "a.claims"]).exits(0);
    folder.numcert(&["convert", "a.cert", "-o", "a.json"]).exits(0);
    folder
}

#[test]
fn a_certificate_goes_to_json_and_back() {
    let folder = converted();
    let printed = folder.numcert(&["convert", "a.cert"]).exits(0);
    assert_eq!((printed.out.as_bytes(), &*printed.err), (&*folder.read("a.json"), ""));
    folder.numcert(&["convert", "a.json", "-o", "b.cert"]).exits(0);
    assert_eq!(folder.read("b.cert"), folder.read("a.cert"));
    let json: serde_json::Value = serde_json::from_str(&printed.out).unwrap();
    assert_eq!(json["statements"], TRUE);
    run(&mut folder.command(NUMCERT, &["convert", "-", "-o", "c.cert"]), &format!("\u{FEFF}{json:#}")).exits(0);
    assert_eq!(folder.read("c.cert"), folder.read("a.cert"));
}

#[test]
fn a_slip_is_named_and_changes_no_file() {
    let folder = converted();
    folder.write("torn.cert", &folder.read("a.cert")[..50]);
    folder.write("bad.json", "{\n\"format\": 3}");
    let contents = || folder.names().iter().map(|name| folder.read(name)).collect::<Vec<_>>();
    let before = contents();
    for (arguments, words) in [
        ("a.cert -o ./a.cert", "it is the input file"),
        ("a.json -o a.json", "it is the input file"),
        ("a.cert -o torn.cert", "the input has that form"),
        ("a.json -o bad.json", "the input has that form"),
        ("a.cert -o a.claims", "it is a claims file"),
        ("a.json", "with -o"),
        ("a.claims", "neither a certificate nor a JSON object"),
        ("torn.cert -o a.json", "damaged"),
        ("bad.json -o a.cert", "cannot convert bad.json: line 2, column 11, in format: "),
        ("none.cert", "cannot read none.cert"),
    ] {
        let arguments: Vec<_> = ["convert"].into_iter().chain(arguments.split(' ')).collect();
        folder.numcert(&arguments).exits(2).complains(words);
    }
    assert_eq!(contents(), before);
}

#[test]
fn a_proof_that_stays_bytes_draws_a_note() {
    let json = r#"{"format": "numcert", "version": 1, "statements": "", "proofs": ["open", {"bytes": "0009"}]}"#;
    let folder = Folder::with(&[("a.json", json)]);
    folder.numcert(&["convert", "a.json", "-o", "a.cert"]).exits(0);
    folder.numcert(&["convert", "a.cert"]).exits(0).prints("0009").complains("note: proofs[1] is kept as bytes");
}
