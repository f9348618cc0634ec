use crate::support::{CLAIMS, certificate, fails, good};
use crate::{Folder, Ran};
use std::fs;

fn files(ran: &Ran) -> Vec<String> {
    let json = ran.json();
    json["files"].as_array().unwrap().iter().map(|file| file["file"].as_str().unwrap().replace('\\', "/")).collect()
}

/// One file that passes, and one for each way to fail.
fn mixed() -> Folder {
    let folder = Folder::new().with_pair("good").with_pair("stale").with_pair("torn").with("alone.claims", CLAIMS);
    let folder = folder.with("stale.claims", CLAIMS.replace("pi", "e")).with("torn.cert", &good()[..50]);
    folder.with("wrong.claims", "claim a: pi < 3").with("wrong.cert", certificate("claim a: pi < 3", [fails()]))
}

#[test]
fn a_folder_stands_for_the_claims_files_under_it() {
    let folder = Folder::new().with_pair("b").with_pair("a.v2").with_pair("deep/er/c").with("notes.txt", "");
    let folder = folder.with(".git/x.claims", "").with("target/CACHEDIR.TAG", "").with("target/y.claims", "");
    let folder = folder.with("orphan.cert", "");
    assert_eq!(files(&folder.run(". --json").expect(0, "")), ["a.v2.claims", "b.claims", "deep/er/c.claims"]);
    folder.run(".").expect(0, "ok b.claims\n  given    let c = 2\n  proved   claim small");
    assert_eq!(folder.run(". --quiet").stdout, "files: 3 passed, 0 failed\n");
}

#[test]
fn every_failure_is_reported_with_its_file() {
    let ran = mixed().run(". -q").expect(1, "files: 1 passed, 4 failed");
    let ran = ran.expect(1, "FAILED alone.claims\n  error: alone.cert is missing; run `numcert prove alone.claims`");
    let ran = ran.expect(1, "FAILED stale.claims\n  stale    small: it has changed");
    let ran = ran.expect(1, "FAILED torn.claims\n  error: torn.cert is rejected");
    assert!(!ran.expect(1, "FAILED wrong.claims\n  refuted  claim a").stdout.contains("good"));
}

#[test]
fn any_one_failure_fails_the_run() {
    for name in ["alone", "stale", "torn", "wrong"] {
        mixed().run(&format!("good.claims {name}.claims")).expect(1, "files: 1 passed, 1 failed");
    }
    mixed().run("good.claims none.claims").expect(2, "cannot read none.claims");
    mixed().run("good.claims none.cert").expect(2, "cannot read none.cert");
    mixed().with("bad.claims", "claim").run(".").expect(2, "files: 1 passed, 5 failed");
}

#[test]
fn a_folder_without_claims_does_not_pass() {
    Folder::new().with_pair("a").with("empty/a.cert", good()).run("a.claims empty").expect(1, "empty holds no claims");
}

#[test]
fn a_file_is_checked_once_and_a_named_certificate_alone() {
    let folder = Folder::new().with_pair("a").with("b.cert", good());
    assert_eq!(files(&folder.run("b.cert a.cert ./a.claims a.claims . --json").expect(0, "")), ["a.claims", "b.cert"]);
    folder.run("a.cert b.cert").expect(0, "ok b.cert (alone, with no claims file)");
}

#[test]
fn json_gives_each_result_its_file() {
    let json = mixed().run("alone.claims stale.claims --json").expect(1, "").json();
    let results = json["results"].as_array().unwrap();
    let rows: Vec<_> = results.iter().map(|result| ["file", "name", "verdict"].map(|field| &result[field])).collect();
    assert_eq!(rows, [["stale.claims", "root", "proved"], ["stale.claims", "small", "stale"]]);
    assert!(json["files"][0]["passed"] == false && json["files"][0]["error"].as_str().unwrap().contains("missing"));
    assert_eq!(json["files"][1]["definitions"][0], "let c = 2");
}

#[test]
fn the_shards_share_out_every_file_once() {
    let folder = (0..5).fold(Folder::new(), |folder, n| folder.with_pair(&format!("f{n}")));
    let all = files(&folder.run(". --json"));
    for count in [1, 2, 3, 7] {
        let shard = |number| files(&folder.run(&format!(". --json --shard {number}/{count}")).expect(0, ""));
        let shards: Vec<_> = (1..=count).map(shard).collect();
        assert!(shards.iter().all(|shard| shard.len() <= all.len().div_ceil(count)));
        let mut together = shards.concat();
        together.sort();
        assert_eq!(together, all);
    }
    let folder = folder.with("f1.claims", "claim new: 1 < 2");
    assert_eq!([1, 2].map(|number| folder.run(&format!(". --shard {number}/2")).status), [0, 1]);
}

#[test]
fn a_shard_may_be_empty_unless_it_leaves_out_the_only_certificate() {
    let folder = mixed().with_pair("one/a");
    for named in ["good.cert --claims stale.claims", "wrong.cert", "typo"] {
        folder.run(&format!("{named} --shard 2/2")).expect(2, "--shard 2/2 leaves out the only certificate");
    }
    folder.run("good.claims wrong.claims --shard 3/3").expect(0, "files: 0 passed, 0 failed");
    folder.run("good.cert --claims stale.claims --shard 1/2").expect(1, "stale");
    folder.run("good.claims wrong.claims --shard 1/2").expect(0, "files: 1 passed");
    folder.run("one --shard 2/2").expect(0, "files: 0 passed, 0 failed");
}

#[test]
fn junit_has_a_case_for_each_item_and_for_each_file_that_gave_none() {
    let folder = mixed();
    folder.run(". --junit reports/out.xml").expect(1, "files: 1 passed");
    let text = fs::read_to_string(folder.path("reports/out.xml")).unwrap();
    let document = roxmltree::Document::parse(&text).unwrap();
    let totals = ["tests", "failures", "errors"].map(|name| document.root_element().attribute(name).unwrap());
    assert_eq!(totals, ["7", "2", "2"]);
    let describe = |case: roxmltree::Node| {
        let ([file, name], child) = (["classname", "name"].map(|a| case.attribute(a).unwrap()), case.first_child());
        format!("{file} {name} {}", child.unwrap().attribute("type").unwrap_or("passed"))
    };
    let cases: Vec<_> = document.descendants().filter(|node| node.has_tag_name("testcase")).map(describe).collect();
    let expected = [
        "alone.claims alone.claims file",
        "good.claims small passed",
        "good.claims root passed",
        "stale.claims root passed",
        "stale.claims small stale",
        "torn.claims torn.claims file",
        "wrong.claims a refuted",
    ];
    assert_eq!(cases, expected);
    assert!(document.descendants().any(|node| node.text() == Some("claim small: c < pi")));
}

#[test]
fn junit_is_written_for_one_rejected_certificate_too() {
    let folder = mixed();
    folder.run("torn.cert --junit out.xml").expect(1, "damaged");
    assert!(fs::read_to_string(folder.path("out.xml")).unwrap().contains(r#"errors="1""#));
}

#[cfg(unix)]
#[test]
fn the_name_of_a_file_stays_text() {
    let folder = Folder::new().with_pair("<a>&\"\\\x1b[2J\nproved");
    let shown = "<a>&\"\\\u{FFFD}[2J proved.claims";
    folder.run(". --junit out.xml").expect(0, &format!("ok {shown}\n"));
    assert_eq!(folder.run(". --json").json()["files"][0]["file"], shown);
    let text = fs::read_to_string(folder.path("out.xml")).unwrap();
    assert!(roxmltree::Document::parse(&text).unwrap().descendants().any(|node| node.attribute("name") == Some(shown)));
}

#[cfg(unix)]
#[test]
fn links_are_followed_but_not_in_circles_and_a_broken_one_fails() {
    let folder = Folder::new().with_pair("top/a").with_pair("elsewhere/b");
    let link = |target, name| std::os::unix::fs::symlink(target, folder.path(name)).unwrap();
    link(".", "top/circle");
    link("../elsewhere", "top/linked");
    assert_eq!(files(&folder.run("top --json").expect(0, "")), ["top/a.claims", "top/linked/b.claims"]);
    link("nowhere", "top/broken.claims");
    folder.run("top").expect(2, "cannot read top/broken.claims");
}
