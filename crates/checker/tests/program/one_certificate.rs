use crate::Folder;
use crate::support::{CLAIMS, certificate, enclosed, fails, good, holds};
use serde_json::json;

fn against(claims: impl AsRef<[u8]>) -> Folder {
    Folder::new().with("a.cert", good()).with("a.claims", claims)
}

const GATE: &str = "a.cert --claims a.claims";

#[test]
fn it_prints_each_theorem_with_its_definitions() {
    let ran = against(CLAIMS).run("a.cert");
    let expected = "given    let c = 2\nproved   claim small: c < pi\n\
                    proved   enclose root: sqrt(c) to 3 digits\n           in [1.414, 1.415]\n";
    assert_eq!((ran.status, &*ran.stdout, &*ran.stderr), (0, expected, ""));
    assert_eq!(against(CLAIMS).run("a.cert -q").expect(0, "").stdout, "");
}

#[test]
fn json_is_one_object() {
    let root = "enclose root: sqrt(c) to 3 digits";
    let results = json!([
        {"name": "small", "verdict": "proved", "rules": [], "statement": "claim small: c < pi"},
        {"name": "root", "verdict": "proved", "lower": "1.414", "upper": "1.415", "rules": [], "statement": root},
    ]);
    let ran = against(CLAIMS).run("--json --claims=a.claims a.cert").expect(0, "");
    assert_eq!(ran.json(), json!({"results": results, "definitions": ["let c = 2"]}));
}

#[test]
fn comments_layout_order_and_encoding_do_not_matter() {
    let claims = "# note\r\nlet c=2; enclose root:\r\n sqrt( c ) to 3 digits\r\nclaim small: c<pi // end";
    against(claims).run(GATE).expect(0, "proved");
    let utf16: Vec<_> = format!("\u{FEFF}{claims}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    against(utf16).run(GATE).expect(0, "proved");
    against("let c = 2 claim small: c < pi").run(GATE).expect(0, "proved");
}

#[test]
fn a_changed_item_is_named_and_the_others_stand() {
    let folder = against(CLAIMS.replace("3 digits", "4 digits"));
    let ran = folder.run(GATE).expect(1, "stale    root: it has changed");
    ran.expect(1, "was: enclose root: sqrt(c) to 3 digits").expect(1, "now: enclose root: sqrt(c) to 4 digits");
    let results = &folder.run(&format!("{GATE} --json")).expect(1, "").json()["results"];
    let verdicts: Vec<_> = results.as_array().unwrap().iter().map(|result| &result["verdict"]).collect();
    assert_eq!(verdicts, ["proved", "stale"]);
    assert!(results[1].get("lower").is_none());
}

#[test]
fn a_changed_definition_is_named_and_shown_where_it_differs() {
    let claims = |last| format!("let k = {}{last}\nlet c = k/k\nclaim a: c < 2", "1 + ".repeat(100));
    let folder = Folder::new().with("a.cert", certificate(&claims(7), [holds()])).with("a.claims", claims(8));
    let ran = folder.run(&format!("{GATE} -q")).expect(1, "stale    a: the definition of `k` has changed");
    assert!(ran.stdout.len() < 300, "{ran:?}");
    ran.expect(1, "was: ...").expect(1, "1 + 7\n").expect(1, "1 + 8\n");
}

#[test]
fn a_hidden_built_in_draws_a_warning_and_does_not_pass_the_gate() {
    let bytes = certificate("let pi = 2\nclaim a: pi < 3", [holds()]);
    let folder = Folder::new().with("a.cert", bytes).with("a.claims", "claim a: pi < 3");
    for options in ["", "--json", "--junit report.xml"] {
        folder.run(&format!("a.cert {options}")).expect(0, "warning: `pi` is redefined");
    }
    let ran = folder.run(GATE).expect(1, "stale    a: it no longer uses the same definitions");
    assert!(!ran.stdout.contains("proved"), "{ran:?}");
}

#[test]
fn a_new_item_is_missing() {
    let folder = against(format!("{CLAIMS}claim extra: 1 < 2"));
    folder.run(GATE).expect(1, "missing  extra: it is not in the certificate");
    assert_eq!(folder.run(&format!("{GATE} --json")).json()["results"][2]["verdict"], "missing");
}

#[test]
fn nothing_to_prove_does_not_pass() {
    for claims in ["", "# a comment", "let c = 2"] {
        against(claims).run(GATE).expect(1, "a.claims holds no claim");
        Folder::new().with("a.cert", certificate(claims, [])).run("a.cert").expect(1, "a.cert holds no claim");
    }
}

#[test]
fn only_a_theorem_is_called_proved() {
    let claims = "claim a: pi < 3";
    for (proof, words) in [(fails(), "refuted  claim a"), (None, "unknown  claim a"), (holds(), "is rejected: a: ")] {
        let folder = Folder::new().with("a.cert", certificate(claims, [proof])).with("a.claims", claims);
        folder.run(GATE).expect(1, words);
        for arguments in ["a.cert", "a.cert --json", GATE, ".", ". --json"] {
            assert!(!folder.run(arguments).expect(1, "").stdout.contains("proved"));
        }
    }
}

#[test]
fn a_refutation_shows_the_values() {
    Folder::new().with("a.cert", certificate("claim a: pi < 3", [fails()])).run("a.cert").expect(1, "pi in [3.14159");
}

#[test]
fn a_bound_that_misses_or_is_too_wide_is_rejected() {
    for (lower, upper, words) in [("1.4143", "1.415", "does not follow"), ("1.4", "1.5", "wider than asked")] {
        let bytes = certificate(CLAIMS, [holds(), enclosed(lower, upper)]);
        assert_eq!(Folder::new().with("a.cert", bytes).run("a.cert").expect(1, words).stdout, "");
    }
}

#[test]
fn many_items_keep_their_order_and_the_first_rejection_is_the_one_reported() {
    let claims = |limit| (0..200).map(|n| format!("claim n{n}: {n} < {limit}\n")).collect::<String>();
    let folder = |limit| Folder::new().with("a.cert", certificate(&claims(limit), vec![holds(); 200]));
    assert_eq!(folder(200).run("a.cert").expect(0, "").stdout.replace("proved   ", ""), claims(200));
    folder(77).run("a.cert").expect(1, "is rejected: n77: ");
}

#[test]
fn damage_is_named() {
    let altered = |at: usize| good().into_iter().enumerate().map(|(i, byte)| byte ^ (u8::from(i == at) << 6)).collect();
    let cut = good()[..60].to_vec();
    for (bytes, words) in [
        (Vec::new(), "not a numcert certificate"),
        (CLAIMS.into(), "not a numcert certificate"),
        (cut, "damaged"),
        ([good(), vec![0]].concat(), "damaged"),
        (altered(50), "damaged"),
        (altered(7), "upgrade numcert"),
        (certificate(CLAIMS, [holds()]), "does not follow the format"),
        (certificate("claim", []), "cannot be read"),
    ] {
        let json = Folder::new().with("a.cert", bytes).run("a.cert --json").expect(1, words).json();
        assert!(json["results"] == json!([]) && json["error"].as_str().unwrap().contains(words));
    }
}

#[test]
fn the_limits_can_be_set() {
    against(CLAIMS).run("a.cert --max-work 10").expect(1, "past the limit on work");
    against(CLAIMS).run("a.cert --max-memory=10").expect(1, "past the limit on memory");
    against(CLAIMS).run("a.cert --max-work 1_000_000_000").expect(0, "proved");
}

#[test]
fn a_family_of_rules_can_be_refused() {
    let claims = "claim plain: 3 < pi\nclaim tight: sin(pi) <= 0";
    let folder = Folder::new().with("a.cert", certificate(claims, [holds(), holds()])).with("a.claims", claims);
    for allowed in ["", "--rules exact", "--rules=odes,exact,core"] {
        let json = folder.run(&format!("{GATE} --json {allowed}")).expect(0, "").json();
        assert_eq!([&json["results"][0]["rules"], &json["results"][1]["rules"]], [&json!([]), &json!(["exact"])]);
    }
    for named in ["a.cert", GATE, "."] {
        for others in ["--rules=", "--rules core", "--rules limits,identities,equations,odes"] {
            folder.run(&format!("{named} {others}")).expect(1, "it needs the rules of `exact`");
        }
    }
    folder.run("a.cert --rules exakt").expect(2, "no family of rules named `exakt`");
}

#[test]
fn bad_usage_and_unreadable_files_have_status_2() {
    let folder = against(CLAIMS).with("bad.claims", "\nclaim a: 1 <");
    for (arguments, words) in [
        ("", "no certificate"),
        ("none.cert", "cannot read none.cert"),
        ("a.cert --claims none.claims", "cannot read none.claims"),
        ("a.cert --claims bad.claims", "bad.claims:2:13: "),
        ("a.cert --claims", "--claims needs a value"),
        ("a.cert --claims=", "--claims needs a value"),
        ("a.cert --claims a.claims --claims a.claims", "given twice"),
        ("a.cert b.cert --claims a.claims", "exactly one certificate"),
        (". --claims a.claims", "exactly one certificate"),
        ("a.cert --jsno", "unknown option --jsno"),
        ("a.cert --max-work -1", "whole number"),
        (". --shard 0/2", "1 <= I <= N"),
        (". --shard 3/2", "1 <= I <= N"),
        (". --shard 1", "1 <= I <= N"),
        (". --junit a.claims", "the report to write"),
        (". --junit a.cert/report.xml", "cannot write"),
    ] {
        folder.run(arguments).expect(2, words);
    }
    assert_eq!(std::fs::read_to_string(folder.path("a.claims")).unwrap(), CLAIMS);
    assert_eq!(folder.run("none.cert --json").expect(2, "").json()["results"], json!([]));
}

#[test]
fn help_version_and_the_end_of_the_options() {
    let folder = Folder::new().with("--help", good());
    folder.run("--help").expect(0, "Usage:");
    folder.run("--version").expect(0, env!("CARGO_PKG_VERSION"));
    folder.run("-- --help").expect(0, "proved   claim small");
}

#[test]
fn help_and_version_never_pass_for_a_check() {
    let folder = against("claim wrong: 2 < 1");
    for flag in ["-h", "--help", "-V", "--version"] {
        for option in ["--claims", "--junit", "--shard", "--rules", "--max-work", "--max-memory"] {
            folder.run(&format!("a.cert {option} {flag}")).expect(2, &format!("{option} needs a value"));
            folder.run(&format!("{option} {flag} a.claims")).expect(2, &format!("{option} needs a value"));
        }
        for named in [GATE, "a.cert", "a.claims", ".", "--claims a.claims", "--claims=a.claims", "-- a.claims"] {
            folder.run(&format!("{flag} {named}")).expect(2, "nothing is checked");
        }
        folder.run(&format!("{GATE} {flag}")).expect(2, "nothing is checked");
        folder.run(&format!("--json {flag}")).expect(0, "numcert");
    }
}

#[test]
fn a_flag_is_a_value_only_after_an_equals_sign() {
    let folder = against(CLAIMS).with("-q", "claim wrong: 2 < 1").with("-b.claims", CLAIMS);
    folder.run("a.cert --claims -q").expect(2, "--claims needs a value");
    folder.run("a.cert --claims --json").expect(2, "--claims needs a value");
    folder.run("a.cert --claims=-q").expect(1, "missing  wrong");
    folder.run("a.cert --claims -b.claims").expect(0, "proved");
}

#[test]
fn a_reader_that_has_gone_away_does_not_change_the_status() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert_eq!(against(CLAIMS).command(GATE).stdout(writer).status().unwrap().code(), Some(0));
}
