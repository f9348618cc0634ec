//! `numcert prove` and `numcert eval`.

use crate::support::{ENDLESS, Folder, NUMCERT, TRUE, number, project_file, run};
use numcert_cert_format::evidence::Certificate;
use std::f64::consts::{E, PI};

const FALSE: &str = "claim above: forall x in [0, 1]: abs(exp(x) - 1 - x) <= 0.7\n";
const UNDEFINED: &str = "claim nowhere: forall x in [-1, 1]: log(x) <= 5\n";

#[test]
fn the_status_is_that_of_the_gravest_verdict() {
    for (parts, status, verdicts) in [
        (vec![TRUE], 0, vec!["proved"]),
        (vec![TRUE, UNDEFINED], 3, vec!["proved", "unknown"]),
        (vec![UNDEFINED, FALSE, TRUE], 1, vec!["unknown", "refuted", "proved"]),
    ] {
        let folder = Folder::with(&[("a.claims", &parts.concat())]);
        assert_eq!(folder.numcert(&["prove", "a.claims", "--json"]).exits(status).each("verdict"), verdicts);
        folder.check(&["a.cert", "--claims", "a.claims"]).exits(status.min(1));
    }
}

#[test]
fn bad_usage_is_named_and_writes_nothing() {
    let folder =
        Folder::with(&[("a.claims", TRUE), ("a.txt", TRUE), ("b.claims", TRUE), ("empty.claims", "let a = 1")]);
    for (arguments, complaint) in [
        (&["prove"][..], "required"),
        (&["prove", "a.claims", "missing.claims"], "cannot read missing.claims"),
        (&["prove", "empty.claims"], "holds no `claim`"),
        (&["prove", "a.claims", "--timeout", "0"], "positive number"),
        (&["prove", "a.claims", "-o", "a.claims"], "it is the input file"),
        (&["prove", "a.claims", "-o", "b.claims"], "it is a claims file"),
        (&["prove", "a.claims", "-o", "no/a.cert"], "its folder does not exist"),
        (&["prove", "a.claims", "b.claims", "-o", "a.cert"], "each claims file needs its own"),
        (&["prove", "a.claims", "./a.txt"], "share the certificate"),
        (&["eval", "1 to 3 digits claim c: 1 < 2"], "expected an operator"),
    ] {
        folder.numcert(arguments).exits(2).complains(complaint);
    }
    assert_eq!(folder.names(), ["a.claims", "a.txt", "b.claims", "empty.claims"]);
    assert_eq!(folder.read("b.claims"), TRUE.as_bytes());
    assert!(folder.numcert(&["prove", "missing.claims", "--json"]).exits(2).prints("\"error\"").results().is_empty());
}

#[test]
fn a_syntax_error_has_a_line_a_column_and_a_caret() {
    let folder = Folder::with(&[("a.claims", "# first\nclaim c: 1 + * 2 < 3\n")]);
    let expected =
        "error: a.claims:2:14: expected an expression, found `*`\n  | claim c: 1 + * 2 < 3\n  |              ^\n";
    assert_eq!(folder.numcert(&["prove", "a.claims"]).exits(2).err, expected);
}

#[test]
fn an_enclosure_shows_its_agreed_digits() {
    let folder = Folder::with(&[]);
    let result = &folder.numcert(&["eval", "pi", "--digits", "8", "--json", "-o", "pi.cert"]).exits(0).results()[0];
    let (lower, upper) = (number(&result["lower"]), number(&result["upper"]));
    assert!(lower < PI && PI < upper && upper - lower <= 1e-8 * upper);
    folder.check(&["pi.cert"]).exits(0);
    folder.numcert(&["eval", "-1/3"]).exits(0).prints("= -0.3333333333333333333");
    folder.numcert(&["eval", "supnorm(x^2/3, x, 0, 2^-10)"]).exits(0).prints("...e-7 < 2^-21.584\n");
    folder.numcert(&["eval", "1/0"]).exits(3).prints("divides by zero");
}

#[test]
fn a_refuted_bound_comes_with_the_sharpest_that_holds() {
    for (claim, relation, truth) in [
        ("forall x in [0, 1]: abs(exp(x) - 1 - x) <= BOUND", "<=", E - 2.0),
        ("BOUND >= supnorm(exp(t) - 1 - t, t, 0, 1)", "<=", E - 2.0),
        ("forall u in [(1/10), 1]: BOUND <= (u^u) <= 2", ">=", (-1.0 / E).exp()),
    ] {
        let folder = Folder::with(&[("a.claims", &format!("claim c: {}", claim.replace("BOUND", "0.7")))]);
        let result = &folder.numcert(&["prove", "a.claims", "--json"]).exits(1).results()[0];
        assert_eq!((result["point"].as_array().unwrap().len(), &result["holds"]["relation"]), (1, &relation.into()));
        assert!((number(&result["holds"]["bound"]) / truth - 1.0).abs() < 1e-6);
        folder.write(
            "a.claims",
            format!("claim c: {}", claim.replace("BOUND", result["holds"]["bound"].as_str().unwrap())),
        );
        folder.numcert(&["prove", "a.claims"]).exits(0);
    }
}

#[test]
fn the_examples_get_their_verdicts() {
    let [kernels, sine] = ["kernels", "false-bound"].map(|name| project_file(&format!("examples/{name}.claims")));
    let folder = Folder::with(&[("kernels.claims", &kernels), ("sine.claims", &sine)]);
    assert_eq!(folder.numcert(&["prove", "kernels.claims"]).exits(0).err, "");
    folder.check(&["kernels.cert", "--claims", "kernels.claims"]).exits(0);
    folder
        .numcert(&["prove", "sine.claims"])
        .exits(1)
        .prints("the least bound that holds is 3.48374")
        .prints("2^-57.994");
}

#[test]
fn the_timeout_is_for_each_item() {
    let folder = Folder::with(&[("a.claims", &[ENDLESS, TRUE].concat())]);
    let ran = folder.numcert(&["prove", "a.claims", "--timeout", "1", "--jobs", "1", "--json"]).exits(3);
    assert_eq!(ran.prints("the time ran out").each("verdict"), ["unknown", "proved"]);
}

#[test]
fn the_bytes_do_not_depend_on_the_jobs_or_on_reuse() {
    let claims =
        project_file("examples/kernels.claims") + FALSE + "enclose i: integral(sin(x^2), x, 0, 9) to 30 digits";
    let folder = Folder::with(&[("a.claims", &claims)]);
    for (jobs, output) in [("1", "one.cert"), ("2", "two.cert"), ("7", "seven.cert"), ("3", "two.cert")] {
        folder.numcert(&["prove", "a.claims", "--jobs", jobs, "-o", output]).exits(1);
        assert_eq!(folder.read(output), folder.read("one.cert"));
    }
}

#[test]
fn only_unchanged_and_valid_evidence_is_reused() {
    let claims = "let a = 3\nclaim first: a < pi\nenclose second: integral(exp(x^2), x, 0, 1) to 9 digits\n";
    let folder = Folder::with(&[("a.claims", claims)]);
    let reused = |extra: &[&str], status| {
        folder.numcert(&[&["prove", "a.claims", "--json"], extra].concat()).exits(status).each("reused")
    };
    assert_eq!(reused(&[], 0), [false, false]);
    assert_eq!(reused(&["--timeout", "1e-9"], 0), [true, true]);
    assert_eq!(reused(&["--fresh"], 0), [false, false]);
    folder.write("a.claims", claims.replace("a = 3", "a = 4 # was 3"));
    assert_eq!(reused(&[], 1), [false, true]);

    // The right statements with the wrong evidence, and then no certificate at all.
    let good = folder.read("a.cert");
    let mut forged = Certificate::decode(&good).unwrap();
    forged.proofs.swap(0, 1);
    for bytes in [forged.encode(), good[..good.len() / 2].to_vec()] {
        folder.write("a.cert", bytes);
        assert_eq!(reused(&[], 1), [false, false]);
        assert_eq!(folder.read("a.cert"), good);
    }
}

#[test]
fn several_files_and_standard_input() {
    let folder = Folder::with(&[("a.claims", TRUE), ("b.claims", FALSE)]);
    let ran = run(&mut folder.command(NUMCERT, &["prove", "b.claims", "-", "a.claims", "--json"]), UNDEFINED).exits(1);
    assert_eq!(ran.each("file"), ["b.claims", "<stdin>", "a.claims"]);
    assert_eq!(folder.names(), ["a.cert", "a.claims", "b.cert", "b.claims"]);
    run(&mut folder.command(NUMCERT, &["prove", "-", "-o", "piped.cert"]), TRUE).exits(0);
    assert_eq!(folder.read("piped.cert"), folder.read("a.cert"));
    folder.numcert(&["prove", "a.cert"]).exits(2).complains("is a certificate");
}

#[test]
fn a_certificate_is_replaced_whole_or_not_at_all() {
    let folder = Folder::with(&[("a.claims", TRUE)]);
    folder.numcert(&["prove", "a.claims"]).exits(0);
    let old = folder.read("a.cert");
    folder.write("a.claims", "claim broken:");
    folder.numcert(&["prove", "a.claims"]).exits(2);
    folder.write("a.claims", FALSE);
    if cfg!(unix) {
        // No file may grow, so the write itself fails.
        let limited = ["-c", "trap '' XFSZ; ulimit -f 0; exec \"$0\" prove a.claims", NUMCERT];
        run(&mut folder.command("sh", &limited), "").exits(2).complains("cannot write a.cert");
    }
    assert_eq!((folder.read("a.cert"), folder.names().len()), (old.clone(), 2));
    // Another name for the old file keeps the old bytes, so they were never overwritten in place.
    std::fs::hard_link(folder.path("a.cert"), folder.path("old.cert")).unwrap();
    folder.numcert(&["prove", "a.claims"]).exits(1);
    assert!(folder.read("old.cert") == old && folder.read("a.cert") != old);
}

#[test]
fn help_has_examples_and_shells_have_completions() {
    let folder = Folder::with(&[]);
    for command in ["prove", "eval", "approx", "plot", "completions"] {
        folder.numcert(&[command, "--help"]).exits(0).prints("Examples:");
    }
    for shell in ["bash", "zsh", "fish"] {
        folder.numcert(&["completions", shell]).exits(0).prints("approx").prints("relative");
    }
}

#[test]
fn a_verdict_names_the_families_that_it_rests_on() {
    let folder = Folder::with(&[("a.claims", "claim plain: 3 < pi\nclaim tight: sin(pi) = 0")]);
    let rules = folder.numcert(&["prove", "a.claims", "--json"]).exits(0).each("rules");
    assert_eq!(rules, [serde_json::json!([]), serde_json::json!(["exact"])]);
    folder.numcert(&["show", "a.cert"]).exits(0).prints("rests on: the core, exact");
}
