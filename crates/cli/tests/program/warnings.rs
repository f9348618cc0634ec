//! What is legal, and probably not what was meant.

use crate::support::Folder;

/// What is said on standard error about these claims.
fn warnings(claims: &str) -> String {
    let ran = Folder::with(&[("a.claims", claims)]).numcert(&["prove", "a.claims", "--timeout", "1e-9"]);
    assert_ne!(ran.status, 2, "{ran:?}");
    ran.err
}

#[track_caller]
fn assert_warns(words: &str, doubtful: &[&str], sound: &[&str]) {
    for claims in doubtful {
        let said = warnings(claims);
        assert!(said.starts_with("warning: a.claims:1:") && said.contains(words), "{claims}: {said}");
    }
    for claims in sound {
        assert_eq!(warnings(claims), "", "{claims}");
    }
}

#[test]
fn a_range_that_seems_to_be_for_two_variables() {
    assert_warns(
        "`x` takes all real numbers\n  write `x in [0, 1]`",
        &[
            "claim c: forall x, y in [0, 1]: x*y <= 1",
            "claim c: forall x, y in [0, 1] where x + y <= 1: x*y <= 1",
            "claim c: forall t in [2, 3], x, y in f32[0, 1]: x*y <= t",
        ],
        &[
            "claim c: forall x, y: x*y <= x^2 + y^2",
            "claim c: forall c, s, t in [0, 1] where c^2 + s^2 = 1: c*s <= 1 + t",
            "claim c: forall y in [0, 1], x: y <= 1 + x^2",
            "claim c: forall x in (-inf, inf), y in [0, 1]: y <= 1 + x^2",
        ],
    );
}

#[test]
fn an_operation_on_suffixed_numbers_that_a_compiler_would_round() {
    assert_warns(
        "a suffix rounds its number, and not the operation",
        &[
            "let p(x) = x - 1.0f/6.0f*x^3 claim c: p(1) < 1",
            "claim c: -1/3.0f64 < 0",
            "let a = 0.1f let b = 0.2f claim c: a + b < 1",
            "enclose c: integral(0.1f*0.1f*x, x, 0, 1) to 3 digits",
        ],
        &[
            "claim c: f32(1.0f/6.0f) < 1",
            "claim c: 1.0f/4.0f + 2*0.1f < 1",
            "claim c: f32(1)/6 + 1/6 < 1",
            "let p(x) in f32 = 1.0f/6.0f*x claim c: p(1) < 1",
        ],
    );
    Folder::with(&[])
        .numcert(&["eval", "1.0f/6.0f"])
        .exits(0)
        .complains("expression:1:1")
        .complains("`f32(1.0f/6.0f)`");
}

#[test]
fn a_comment_that_reads_as_a_division() {
    assert_warns(
        "`//` starts a comment",
        &["let h = 7 // 2\nclaim c: h > 3", "let n = 4 let f(k) = (k + 1) // n + 1\nclaim c: f(1) > 0"],
        &[
            "let h = 7 // 2 more than 5\nclaim c: h > 3",
            "let h = 7 // h\nclaim c: h > 3",
            "let h = f64(0.1667) // 1/6\nclaim c: h < 3",
            "let h = 7 # 7 // 2\nclaim c: h > 3",
            "// 2\nclaim c: poly(1, [1, // 2\n 3]) > 3",
        ],
    );
    for line in [
        &["eval", "7 // 2"][..],
        &["digits", "7 // 2"],
        &["roots", "t // 2 = 1", "--on", "[1, 3]"],
        &["approx", "t // 2", "--on", "[1, 3]", "--degree", "1"],
    ] {
        Folder::with(&[]).numcert(line).exits(0).complains(":1:3: `//` starts a comment");
    }
}
