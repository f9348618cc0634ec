//! Expressions and options on the command line, in any order.

use crate::support::Folder;

#[test]
fn an_option_may_come_before_an_expression_that_may_start_with_a_minus() {
    let folder = Folder::with(&[]);
    for (line, value) in [
        (&["eval", "-j1", "pi"][..], "= 3.14"),
        (&["eval", "-d5", "-pi", "-j", "1"], "= -3.14"),
        (&["eval", "--digits=5", "-oout.cert", "-e"], "= -2.71"),
        (&["eval", "-hypot(3, 4)"], "= -5"),
        (&["eval", "--", "--2"], "= 2"),
        (&["digits", "-p3", "-pi"], "-3.141\n"),
        (&["roots", "-j1", "-x", "--on", "-1,1"], "exactly_1_root"),
        (&["roots", "-d9", "-d^2+4", "--on", "[0, 3]"], "= 2"),
        (&["approx", "-j1", "--degree", "1", "-x/2", "--on", "[0, 1]"], "claim p_error"),
        (&["solve", "-u + v = 1", "-gu=1,v=2*1", "v = 3"], "one_solution"),
        (&["eval", "-h"], "Usage"),
    ] {
        folder.numcert(line).exits(0).prints(value);
    }
    assert_eq!(folder.names(), ["out.cert"]);
}

#[test]
fn a_misspelt_option_is_blamed() {
    for (line, blamed) in [
        (&["eval", "--digts", "5", "pi"][..], "'--digts'"),
        (&["eval", "-pi", "--digts", "5"], "'--digits'"),
        (&["eval", "-z", "pi"], "'-z'"),
        (&["digits", "--place", "5", "pi"], "'--place'"),
        (&["roots", "--onn", "[0, 1]", "x"], "'--onn'"),
        (&["approx", "--relativ", "x", "--on", "[0, 1]", "--degree", "1"], "'--relativ'"),
        (&["roots", "x", "--on"], "a value is required for '--on"),
        (&["eval", "-sin(1"], "expression:1:7: expected `)`"),
    ] {
        Folder::with(&[]).numcert(line).exits(2).complains(blamed);
    }
}

#[test]
fn eval_decides_a_comparison() {
    let folder = Folder::with(&[]);
    for (text, status) in
        [("exp(pi) > pi^e", 0), ("-pi in [-4, -3]", 0), ("(1 ≤ 2)", 0), ("22/7 == pi", 1), ("1/0 < 1", 3)]
    {
        folder.numcert(&["eval", text]).exits(status).prints(" comparison");
    }
    folder.numcert(&["eval", "forall x in [0, 1]: sin(x) <= x"]).exits(0);
    folder.numcert(&["eval", "if(1 < 2, 3, 4)"]).exits(0).prints("= 3");
    folder.numcert(&["eval", "pi < tau"]).exits(2).complains("expression:1:6: `tau` is not defined\n  | pi < tau\n");
    folder.numcert(&["eval", "1 < 2 claim d: 1 < 3"]).exits(2).complains("expression:1:7: `eval` takes one");
}
