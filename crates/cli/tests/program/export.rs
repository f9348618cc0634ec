//! `numcert export`. That Coq accepts the files is left to `make test-coq`.

use crate::support::{Folder, TRUE};

fn proved(claims: &str, status: i32) -> Folder {
    let folder = Folder::with(&[("a.claims", claims)]);
    folder.numcert(&["prove", "a.claims"]).exits(status);
    folder
}

const EXPORT: [&str; 5] = ["export", "a.cert", "--coq", "-o", "A.v"];

/// The part of the file that is to be read, on one line.
fn statements(folder: &Folder) -> String {
    let text = String::from_utf8(folder.read("A.v")).unwrap();
    text.split_once("Statements").unwrap().1.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn a_theorem_says_what_its_claim_does_and_that_it_is_defined() {
    for (claim, theorem) in [
        ("forall t in [1, 2): sqrt(t)/t < 2", "forall t : R, 1 <= t < 2 -> 0 < t /\\ t <> 0 /\\ sqrt t / t < 2."),
        ("forall x in [-1, 1]: sin(x)/x > 0.8", "forall x : R, - (1) <= x <= 1 -> x <> 0 -> 0.8 < sin x / x."),
        ("f32(0.1) - (1 - pi)^2 < 2^-3", "0xcccccdp-27 - (1 - PI) ^ 2 < 1 / 2 ^ 3."),
        ("maximum(cos(x), x, 1, 2) > 1/2", "exists x : R, 1 <= x /\\ x <= 2 /\\ 1 / 2 < cos x."),
        ("minimum(cos(x), x, 0, 1) > 1/2", "forall x : R, 0 <= x <= 1 -> 1 / 2 < cos x."),
        ("forall a, b where a > b: a^3 > b^3", "forall a b : R, b < a -> b ^ 3 < a ^ 3."),
        (
            "integral(log(x), x, 1, 2) < 1",
            "(forall x : R, Rmin 1 2 <= x <= Rmax 1 2 -> 0 < x) /\\ ex_RInt (fun x : R => ln x) 1 2 /\\ \
             RInt (fun x : R => ln x) 1 2 < 1.",
        ),
    ] {
        let folder = proved(&format!("claim c: {claim}"), 0);
        folder.numcert(&EXPORT).exits(0).prints("exported c");
        let statements = statements(&folder);
        assert!(statements.contains(&format!("Theorem c : {theorem} Proof.")), "{statements}");
    }
}

#[test]
fn a_name_cannot_take_the_place_of_one_of_coq() {
    let folder = proved("let PI = 3 let fun(u) = u/PI claim sin: forall end in [0, 1]: fun(end) < sin(pi/2)", 0);
    folder.numcert(&EXPORT).exits(0).prints("exported sin, as sin'");
    let statements = statements(&folder);
    assert!(statements.contains("Definition fun' (x : R) : R := x / PI'."), "{statements}");
    assert!(statements.contains("forall end' : R, 0 <= end' <= 1 -> fun' end' < sin (PI / 2)."), "{statements}");
}

#[test]
fn an_item_that_needs_more_is_named_with_its_family() {
    let claims = "claim good: pi < 4 claim wrong: pi < 3 claim special: gamma(2.5) > 1 \
        claim tail: integral(exp(-x), x, 0, inf) < 2 claim tight: forall x in [0, 1]: sin(x) <= x \
        claim edge: forall x in [0, 1]: sqrt(x) < 2";
    let folder = proved(claims, 1);
    let ran = folder.numcert(&EXPORT).exits(3).prints("exported good").prints("left out wrong: it is refuted");
    ran.prints("left out special: it uses `gamma`; its evidence needs the rules of `series`")
        .prints("left out tail: it uses an infinite range; its evidence needs the rules of `limits`")
        .prints("left out edge: it has a singular point near 0")
        .prints("left out tight: it is too tight");
    let statements = statements(&folder);
    assert_eq!((statements.matches("Theorem").count(), statements.matches("is left out").count()), (1, 5));
}

#[test]
fn nothing_is_written_if_all_is_left_out() {
    let folder = proved("claim special: gamma(2.5) > 1", 0);
    folder.write("A.v", "earlier");
    folder.numcert(&EXPORT).exits(3).prints("left out special");
    assert_eq!(folder.read("A.v"), b"earlier");
}

#[test]
fn a_slip_is_named_and_changes_no_file() {
    let folder = proved("claim bound: pi < 3.2", 0);
    folder.write("torn.cert", &folder.read("a.cert")[..40]);
    let json = folder.numcert(&["convert", "a.cert"]).exits(0).out;
    folder.write("forged.json", json.replace("3.2", "3.1"));
    folder.numcert(&["convert", "forged.json", "-o", "forged.cert"]).exits(0);
    folder.write("b.claims", TRUE);
    folder.write("A.v", "earlier");
    let contents = || folder.names().iter().map(|name| folder.read(name)).collect::<Vec<_>>();
    let before = contents();
    for (arguments, words) in [
        ("a.cert -o A.v", "--coq"),
        ("a.cert --coq", "--output"),
        ("a.cert --coq -o a.cert", "it is the input file"),
        ("a.cert --coq -o my-kernel.v", "Coq needs a name of letters"),
        ("a.cert --coq -o torn.cert", "and then `.v`"),
        ("none.cert --coq -o A.v", "cannot read none.cert"),
        ("b.claims --coq -o A.v", "cannot export b.claims"),
        ("torn.cert --coq -o A.v", "damaged"),
        ("forged.cert --coq -o A.v", "does not follow"),
    ] {
        let arguments: Vec<_> = ["export"].into_iter().chain(arguments.split(' ')).collect();
        folder.numcert(&arguments).exits(2).complains(words);
    }
    assert_eq!(contents(), before);
}
