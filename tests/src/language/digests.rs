//! When two files hold the same statement.

use numcert_checker::{Claims, Statement};

const SOURCE: &str = "let a = 0.125 let b = 3 let f(x) = a*x claim c: forall x in [0, 1]: f(x) + sin(x) <= b";

fn statement(source: &str) -> Statement {
    Statement::all_in(Claims::parse(source).unwrap()).into_iter().find(|found| found.name() == "c").unwrap()
}

#[test]
fn comments_layout_order_and_other_items_do_not_matter() {
    let sources = [
        "let a=0.125;let b=3;let f(x)=a*x;claim c:forall x in[0,1]:f(x)+sin(x)<=b;",
        "# note\nlet a = 0.125 # note\nlet b = 3 let f(x) =\n\ta*x claim c: forall x in [0, 1]: f(x) + sin(x) ≤ b",
        "let a = 0.125 let f(x) = a*x let b = 3 claim c: forall x in [0, 1]: f(x) + sin(x) <= b",
        &format!("let other = 1 claim d: other < 2 {SOURCE} let sin(x) = 0"),
        &format!("let x = 7 {SOURCE}"),
    ];
    sources.into_iter().for_each(|source| assert_eq!(statement(source), statement(SOURCE), "{source}"));
}

#[test]
fn every_change_of_meaning_does() {
    let changes = [
        ("0.125", "0.126"),
        ("0.125", "0.125f"),
        ("b = 3", "b = 4"),
        ("a*x", "a/x"),
        ("<=", "<"),
        ("[0, 1]", "[0, 2]"),
        ("let a = 0.125 let b = 3", "let b = 0.125 let a = 3"),
        ("let a", "let sin(x) = 0 let a"),
    ];
    for (from, to) in changes {
        assert_ne!(statement(&SOURCE.replace(from, to)), statement(SOURCE), "{to}");
    }
}

#[test]
fn a_name_is_resolved_where_it_is_written() {
    let (before, after) = ("let pi = 3 let a = pi claim c: a <= pi", "let a = pi let pi = 3 claim c: a <= pi");
    assert_ne!(statement(before), statement(after));
}

#[test]
fn a_statement_lists_the_definitions_that_it_rests_on() {
    let found = statement(&format!("let other = 1 {SOURCE}"));
    assert_eq!(found.definitions(), ["let a = 0.125", "let b = 3", "let f(x) = a*x"]);
}
