//! `--help` and `--version`.

use crate::support::Folder;

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

#[test]
fn help_alone_succeeds() {
    let folder = Folder::with(&[]);
    for line in ["-h", "--version", "help", "help prove", "help help", "eval -h", "prove --json --help"] {
        folder.numcert(&words(line)).exits(0).prints("numcert");
    }
    folder.numcert(&words("completions bash --help")).exits(0).prints("Usage:");
}

#[test]
fn help_beside_something_to_prove_does_not_pass_for_a_proof() {
    let folder = Folder::with(&[("a.claims", "claim wrong: 2 < 1")]);
    for line in [
        "prove a.claims --help",
        "prove -h a.claims",
        "prove - -h",
        "prove show -h",
        "prove -ha.claims",
        "-V prove a.claims",
        "--help a.claims",
        "eval 1/0 -h",
        "show a.cert -h",
        "solve --file=a.claims -h",
    ] {
        folder.numcert(&words(line)).exits(2).complains("nothing is done");
    }
    for line in ["prove a.claims -o -h", "prove a.claims --timeout --help", "approx x --degree 1 --on -h"] {
        folder.numcert(&words(line)).exits(2).complains("error: ");
    }
}
