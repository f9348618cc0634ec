//! What version 2 adds to the language, and that it takes nothing from version 1.

use crate::support::prover::{answer, run};
use numcert_checker::Claims;

const NEW: [&str; 14] = [
    "claim c: forall x in (0, 1]: x > -1\n",
    "claim c: 1 in [0, 2)\n",
    "claim c: 1 != 2\n",
    "claim c: 1 < 2 and (2 < 1 or -1 < 0)\n",
    "claim c: (1 < 2)\n",
    "claim c: floor(1) + ceil(1) + rint(1) + sign(1) = 4\n",
    "claim c: if(1 < 2, 3, 4) = table(0, [3])\n",
    "claim c: forall x in [0, 1]: diff(x, x) < 2\n",
    "let f(x) = x\nclaim c: f'(0) = 1\n",
    "let f(x) = { y = x; y + 1 }\nclaim c: f(0) = 1\n",
    "let f(x) in f32 = x + 1\nclaim c: unrounded(f(0)) = 1\n",
    "claim c: forall x in f64[0, 1]: x < 2\n",
    "claim c: fma(1, 1, 1) + logb(1) + ulp32(1) + ulp64(1) < 3\n",
    "claim c: f64(pi) < 4\n",
];

fn version(source: &str) -> u8 {
    run(source).certificate()[7]
}

#[test]
fn the_new_forms_print_back_and_need_version_2() {
    for source in NEW {
        assert_eq!(Claims::parse(source).unwrap().to_string(), source);
        assert_eq!(version(source), 2, "{source}");
    }
}

#[test]
fn an_old_statement_needs_version_2_only_for_new_evidence() {
    assert_eq!(version("claim c: forall x in [0, 1]: (x + 1)*2 < (5)"), 1);
    assert_eq!(version("claim c: f32(1/3) < 1"), 1);
    assert_eq!(version("let unused = floor(1) claim c: 1 < 2"), 1);
    assert_eq!(version("claim c: forall x: sin(x) + cos(x) <= 1.5"), 2);
}

#[test]
fn no_new_word_is_reserved() {
    for word in
        ["or", "and", "in", "floor", "ceil", "rint", "sign", "if", "table", "diff", "fma", "logb", "ulp64", "unrounded"]
    {
        let function = format!("let {word}(x) = x + 1\nclaim c: {word}(1/2) = 3/2\n");
        let constant = format!("let {word} = 3\nclaim c: {word} - 1 = 2\n");
        for source in [function, constant] {
            assert_eq!(Claims::parse(&source).unwrap().to_string(), source);
            assert_eq!((answer(&source).outcome().verdict(), version(&source)), ("proved", 1), "{source}");
        }
    }
}

#[test]
fn a_built_in_keeps_its_meaning_when_one_in_its_formula_is_hidden() {
    assert_eq!(answer("let floor(x) = 9 claim c: ceil(1/2) = 1").outcome().verdict(), "proved");
}

#[test]
fn misplaced_forms_are_errors() {
    let deep = format!("claim c: {}1 < 2{}", "(".repeat(501), ")".repeat(501));
    for source in [
        "claim c: 1 < 2 or",
        "claim c: if(1, 2, 3) < 4",
        "claim c: diff(1, x) < 4",
        "let f(x, y) = x claim c: f'(1) < 4",
        "solve u in (0, 1]: u = 1",
        "solve u in [0, 1]: u != 1",
        &deep,
    ] {
        assert!(Claims::parse(source).is_err(), "{source}");
    }
}
