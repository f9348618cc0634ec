//! `use`, in both programs.

use crate::support::{CHECKER, Folder, NUMCERT, run};

const COMMON: &str = "# shared\nlet c = 3\nclaim own: c > 5\n";
const MAIN: &str = "use \"lib/common.claims\"\nclaim below: c < pi\n";

#[test]
fn a_used_file_brings_its_definitions_and_a_change_in_it_makes_the_certificate_stale() {
    let folder = Folder::with(&[("top/a.claims", MAIN), ("top/lib/common.claims", COMMON)]);
    assert_eq!(folder.numcert(&["prove", "top/a.claims"]).exits(0).out, "proved   below\n");
    folder.check(&["top/a.claims"]).exits(0).prints("given    let c = 3");
    folder.write("plain.claims", "let c = 3 claim below: c < pi");
    folder.numcert(&["prove", "plain.claims"]).exits(0);
    assert_eq!(folder.read("plain.cert"), folder.read("top/a.cert"));

    folder.write("top/lib/common.claims", "let c = 2");
    folder.check(&["top/a.claims"]).exits(1).prints("the definition of `c` has changed");
    assert_eq!(folder.numcert(&["prove", "top/a.claims", "--json"]).exits(0).each("reused"), [false]);
}

#[test]
fn paths_start_at_the_file_that_names_them_and_a_file_may_be_used_twice() {
    let folder = Folder::with(&[
        ("a.claims", "use \"x/left.claims\"; let one = 1 use \"x/right.claims\"\nclaim c: l + r + base = 6 + one"),
        ("x/left.claims", "use \"../base.claims\" let l = base"),
        ("x/right.claims", "use \"../x/../base.claims\" solve r in [0, 9]: r = base + 1"),
        ("base.claims", "let base = 2 # the end"),
    ]);
    folder.numcert(&["prove", "a.claims"]).exits(0);
    folder.check(&["a.claims"]).exits(0);
}

#[test]
fn standard_input_uses_files_of_the_working_folder() {
    let folder = Folder::with(&[("lib/common.claims", COMMON)]);
    run(&mut folder.command(NUMCERT, &["prove", "-", "-o", "a.cert"]), MAIN).exits(0);
    let check = |claims: &str| run(&mut folder.command(&*CHECKER, &["a.cert", "--claims", "-"]), claims);
    check(MAIN).exits(0);
    check("let c = 2 claim below: c < pi").exits(1).prints("stale");
    check("claim below:").exits(2).complains("<stdin>:1:13");
}

#[test]
fn the_word_is_not_reserved_and_a_comment_uses_nothing() {
    let claims =
        "let use = 2 # use \"none\"\n/* use \"none\"\n */ let reuse = use // use \"none\"\nclaim use: reuse = use";
    let folder = Folder::with(&[("a.claims", claims)]);
    folder.numcert(&["prove", "a.claims"]).exits(0);
    folder.check(&["a.claims"]).exits(0);
    assert_eq!(folder.read("a.cert")[7], 1);
}

#[test]
fn each_mistake_is_named_with_its_place() {
    let folder = Folder::with(&[
        ("good.claims", "claim c: 1 < 2"),
        ("loop.claims", "use \"a.claims\""),
        ("broken.claims", "let b = 1\nlet d = 1 +* 2"),
        ("half.claims", "let half = pi/2"),
        ("none.claims", ""),
        ("folder/b.claims", ""),
    ]);
    folder.numcert(&["prove", "good.claims"]).exits(0);
    for (start, message) in [
        ("\nuse \"lost.claims\"", "a.claims:2:1: cannot read lost.claims"),
        ("use \"loop.claims\"", "loop.claims:1:1: this makes a cycle: a.claims uses loop.claims uses a.claims"),
        ("use \"./a.claims\"", "this makes a cycle: a.claims uses a.claims"),
        ("use \"broken.claims\"", "broken.claims:2:12: expected an expression"),
        ("use \"half.claims\" let b = oops", "a.claims:1:27: `oops` is not defined"),
        ("use \"half.claims\" + 1", "a.claims:1:19: expected `let`"),
        ("let half = 1 use \"half.claims\"", "a.claims:1:14: half.claims:1:5: `half` is already defined"),
        ("let pi = 3 use \"half.claims\"", "a.claims:1:12: the definition at half.claims:1:1 needs a built-in"),
        ("let b = 1 + use \"half.claims\" 2", "a.claims:1:13: `use` stands between items"),
        ("let b = 1 + use \"none.claims\" 2", "a.claims:1:13: `use` stands between items"),
        ("use \"folder\"", "cannot read folder: it is not a plain file"),
        ("use \"half.claims", "a.claims:1:5: this quote is not closed"),
        ("use \"\"", "names no file"),
        ("use half", "a file's name stands between quotes"),
    ] {
        folder.write("a.claims", format!("{start}\nclaim c: 1 < 2"));
        folder.numcert(&["prove", "a.claims"]).exits(2).complains(message);
        folder.check(&["good.cert", "--claims", "a.claims"]).exits(2).complains(message);
    }
}

#[test]
fn a_chain_of_files_has_an_end() {
    let folder = Folder::with(&[("60.claims", "let c = 1")]);
    (0..60).for_each(|n| folder.write(&format!("{n}.claims"), format!("use \"{}.claims\" claim c: c = 1", n + 1)));
    folder.numcert(&["prove", "20.claims"]).exits(0);
    folder.numcert(&["prove", "0.claims"]).exits(2).complains("50 deep");
}

#[test]
fn a_file_of_definitions_does_not_fail_a_gate_unless_there_is_nothing_else() {
    let folder = Folder::with(&[("a.claims", MAIN), ("lib/common.claims", "let c = 3")]);
    folder.numcert(&["prove", "."]).exits(0);
    assert!(!folder.path("lib/common.cert").exists());
    folder.check(&["."]).exits(0).prints("files: 1 passed, 0 failed");
    for shard in ["1/2", "2/2"] {
        folder.check(&[".", "--shard", shard]).exits(0);
    }
    folder.check(&["lib"]).exits(1).prints("holds no claim");
    folder.numcert(&["prove", "lib"]).exits(2).complains("holds no `claim`");

    // A file that has been emptied, or has lost its claims, is no such file.
    folder.write("empty.claims", "");
    folder.check(&["."]).exits(1).prints("empty.claims holds no claim");
    folder.write("empty.claims", "let d = 1");
    folder.write("empty.cert", folder.read("a.cert"));
    folder.check(&["."]).exits(1).prints("remove empty.cert");
}

#[test]
fn a_used_file_is_warned_of_once_and_never_overwritten() {
    let claims = "use \"defs.txt\" claim c: h > 3";
    let folder = Folder::with(&[("a.claims", claims), ("b.claims", claims), ("defs.txt", "\nlet h = 7 // 2")]);
    let ran = folder.numcert(&["prove", "."]).exits(0).complains("warning: defs.txt:2:11:");
    assert_eq!(ran.err.matches("warning").count(), 1);
    folder.numcert(&["prove", "a.claims", "-o", "defs.txt"]).exits(2).complains("a claims file uses it");
}
