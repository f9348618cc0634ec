//! Runs over many items and files, and what they must not lose.

use crate::support::{ENDLESS, Folder, NUMCERT, TRUE, run};

const INTEGRAL: &str = "enclose area: integral(exp(x^2), x, 0, 1) to 30 digits\n";

#[test]
fn a_folder_stands_for_the_files_that_the_checker_finds_in_it() {
    let folder = Folder::with(&[
        ("b.claims", TRUE),
        ("deep/er/a.claims", TRUE),
        (".hidden/x.claims", "broken"),
        ("target/CACHEDIR.TAG", ""),
        ("target/y.claims", "broken"),
        ("empty/notes.txt", ""),
    ]);
    let proved = folder.numcert(&["prove", ".", "deep", "--json"]).exits(0).each("file");
    assert_eq!(proved.len(), 2);
    assert_eq!(proved, folder.check(&[".", "--json"]).exits(0).each("file"));
    folder.numcert(&["prove", "b.claims", "."]).exits(0);
    folder.numcert(&["prove", "empty"]).exits(2).complains("empty holds no claims file");
    folder.numcert(&["prove", ".", "-o", "all.cert"]).exits(2).complains("-o names one certificate");
}

#[test]
fn a_long_run_ends_with_a_summary_and_quiet_leaves_out_what_is_proved() {
    let claims: String = (0..30).map(|n| format!("claim t{n}: {n} > 6\n")).collect();
    let folder = Folder::with(&[("a.claims", &format!("claim open: 1/0 > 0\n{claims}")), ("b.claims", TRUE)]);
    let summary = "items refuted: t0, t1, t2, t3, t4 and 2 more\nitems unknown: open\n\
                   31 items: 23 proved, 7 refuted, 1 unknown\n";
    assert!(folder.numcert(&["prove", "a.claims"]).exits(1).prints("proved   t29").out.ends_with(summary));
    let quiet = folder.numcert(&["prove", ".", "-q"]).exits(1).prints("a.claims:\n").prints("refuted  t6").out;
    assert!(
        !quiet.contains("proved   ") && !quiet.contains("b.claims") && quiet.contains("open (a.claims)"),
        "{quiet}"
    );
    assert_eq!(folder.numcert(&["prove", "b.claims", "--quiet"]).exits(0).out, "");
    assert_eq!(folder.numcert(&["prove", "a.claims", "-q", "--json"]).results().len(), 31);
}

#[test]
fn one_item_can_be_proved_and_the_others_keep_their_evidence() {
    let folder = Folder::with(&[("a.claims", &[TRUE, INTEGRAL].concat()), ("b.claims", TRUE)]);
    assert_eq!(folder.numcert(&["prove", ".", "--item", "area", "--json"]).exits(0).each("name"), ["area"]);
    assert_eq!(folder.check(&["a.claims", "--json"]).exits(1).each("verdict"), ["unknown", "proved"]);
    assert!(!folder.path("b.cert").exists());
    folder.write("a.claims", [ENDLESS, TRUE, INTEGRAL].concat());
    folder.numcert(&["prove", "a.claims", "--item", "below", "--fresh"]).exits(0);
    assert_eq!(folder.check(&["a.claims", "--json"]).exits(1).each("verdict"), ["unknown", "proved", "proved"]);
    folder.numcert(&["prove", "a.claims", "--item", "typo"]).exits(2).complains("a.claims has no item named `typo`");
}

#[test]
fn a_search_that_finds_nothing_leaves_the_old_evidence() {
    let folder = Folder::with(&[("a.claims", INTEGRAL)]);
    folder.numcert(&["prove", "a.claims"]).exits(0);
    let good = folder.read("a.cert");
    let ran = folder.numcert(&["prove", "a.claims", "--fresh", "--timeout", "1e-9"]).exits(0);
    ran.prints("(reused)").complains("no new evidence was found for area");
    assert_eq!(folder.read("a.cert"), good);
    folder.numcert(&["eval", "1/0", "-o", "a.cert"]).exits(3).complains("a.cert is not written");
    assert_eq!(folder.read("a.cert"), good);
}

#[cfg(unix)]
#[test]
fn a_folder_that_cannot_be_written_is_found_before_the_search() {
    use std::fs::{Permissions, set_permissions};
    use std::os::unix::{fs::PermissionsExt, process::CommandExt};
    let folder = Folder::with(&[("locked/a.claims", ENDLESS)]);
    let is_root = rustix::process::geteuid().is_root();
    // Root may write anywhere, so then the program runs as nobody, from a place that nobody can reach.
    let program = if is_root { folder.path("numcert") } else { NUMCERT.into() };
    if is_root {
        run(&mut folder.command("cp", &[NUMCERT, "numcert"]), "").exits(0);
    }
    set_permissions(folder.path(""), Permissions::from_mode(0o755)).unwrap();
    set_permissions(folder.path("locked"), Permissions::from_mode(0o555)).unwrap();
    let mut command = folder.command(program, &["prove", "locked", "--timeout", "1e9"]);
    if is_root {
        command.uid(65534).gid(65534);
    }
    run(&mut command, "").exits(2).complains("cannot write locked/a.cert: Permission denied");
    set_permissions(folder.path("locked"), Permissions::from_mode(0o755)).unwrap();
}

#[cfg(unix)]
#[test]
fn output_that_cannot_be_written_is_an_error() {
    let folder = Folder::with(&[("a.claims", TRUE)]);
    folder.numcert(&["prove", "a.claims"]).exits(0);
    let checker = crate::support::CHECKER.to_str().unwrap();
    for line in [
        &[NUMCERT, "prove", "-"][..],
        &[NUMCERT, "prove", "-", "--json"],
        &[NUMCERT, "eval", "pi"],
        &[NUMCERT, "roots", "x", "--on", "[-1, 1]"],
        &[NUMCERT, "roots", "x", "--on", "[1, 0]", "--json"],
        &[NUMCERT, "--help"],
        &[checker, "a.claims"],
        &[checker, "--version"],
    ] {
        // No file may grow.
        let script = ["-c", "trap '' XFSZ; ulimit -f 0; exec \"$@\" < a.claims > out.txt", "sh"];
        run(&mut folder.command("sh", &[&script, line].concat()), "").exits(2).complains("cannot write the output");
    }
}

#[test]
fn check_runs_the_checker() {
    let folder = Folder::with(&[("a.claims", TRUE), ("b.claims", TRUE)]);
    folder.numcert(&["prove", "a.claims"]).exits(0);
    for arguments in [&["a.claims", "--json"][..], &["-q", "."], &["--help"], &["--", "-h"], &[]] {
        let direct = folder.check(arguments);
        let ran = folder.numcert(&[&["check"], arguments].concat());
        assert_eq!((ran.status, ran.out, ran.err), (direct.status, direct.out, direct.err));
    }
}

#[cfg(unix)]
#[test]
fn check_says_how_to_get_a_checker_that_is_not_there() {
    let folder = Folder::with(&[]);
    run(&mut folder.command("cp", &[NUMCERT, "numcert"]), "").exits(0);
    let mut alone = folder.command(folder.path("numcert"), &["check", "."]);
    run(alone.env("PATH", folder.path("")), "").exits(2).complains("install the package numcert-checker");
}

#[test]
fn junit_has_only_the_attributes_of_the_xunit_schema() {
    let folder = Folder::with(&[("a.claims", &format!("let c = 1 {TRUE}claim wrong: c > 2")), ("b.claims", TRUE)]);
    folder.numcert(&["prove", "a.claims"]).exits(1);
    folder.check(&[".", "--junit", "out.xml"]).exits(1);
    let text = String::from_utf8(folder.read("out.xml")).unwrap();
    let document = roxmltree::Document::parse(&text).unwrap();
    let mut seen = std::collections::BTreeSet::new();
    for element in document.descendants().filter(roxmltree::Node::is_element) {
        let expected: &[&str] = match element.tag_name().name() {
            "testsuites" | "testsuite" => &["name", "tests", "failures", "errors"],
            "testcase" => &["classname", "name"],
            "failure" | "error" => &["type", "message"],
            _ => &[],
        };
        assert_eq!(element.attributes().map(|attribute| attribute.name()).collect::<Vec<_>>(), expected);
        seen.insert(element.tag_name().name());
    }
    assert_eq!(Vec::from_iter(seen), ["error", "failure", "system-out", "testcase", "testsuite", "testsuites"]);
}
