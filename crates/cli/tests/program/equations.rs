//! `numcert roots`, `numcert solve` and `numcert digits`, as programs.

use crate::support::{self, Folder, NUMCERT, Ran, finish, number};
use serde_json::Value;
use std::f64::consts::{PI, SQRT_2};
use std::io::Read;

fn fed(arguments: &[&str], input: &str) -> Ran {
    support::run(&mut Folder::with(&[]).command(NUMCERT, arguments), input)
}

fn run(arguments: &[&str]) -> Ran {
    fed(arguments, "")
}

fn results(ran: Ran) -> Vec<Value> {
    ran.exits(0).results()
}

fn assert_near(results: &[Value], values: &[f64]) {
    assert_eq!(results.len(), values.len());
    for (result, value) in results.iter().zip(values) {
        let ends = ["lower", "upper"].map(|end| number(&result[end]));
        assert!(ends.iter().all(|end| (end - value).abs() <= 1e-15 * value.abs()), "{result} for {value}");
    }
}

fn assert_fails(ran: &Ran, status: i32, words: &str) {
    assert!(ran.status == status && ran.out.is_empty() && ran.err.contains(words), "{}: {}", ran.status, ran.err);
}

#[test]
fn roots_are_counted_and_listed_in_order() {
    let table: [(&str, &str, &str, &[f64]); 6] = [
        ("sin(x)", "[-pi, 7]", "exactly_4_roots", &[-PI, 0.0, PI, 2.0 * PI]),
        ("(x^2 - 2)^2*(x - 1e30)", "[-inf, inf]", "exactly_3_roots", &[-SQRT_2, SQRT_2, 1e30]),
        ("x*(x^2 - 2e-200)", "[0, 1]", "exactly_2_roots", &[0.0, SQRT_2 * 1e-100]),
        ("-exp(x) + 3 # a comment", "[0, 2]", "exactly_1_root", &[3_f64.ln()]),
        ("exp(-x)*(x - 1)*(x - 1e6)", "[0, inf]", "exactly_2_roots", &[1.0, 1e6]),
        ("x^2 + 1", "[-1, 1]", "no_roots", &[]),
    ];
    for (function, range, count, values) in table {
        let results = results(run(&["roots", function, "--on", range, "--json"]));
        assert_eq!(results[0]["name"], count);
        assert_near(&results[1..], values);
    }
}

#[test]
fn the_roots_of_a_cluster_get_the_digits_that_tell_them_apart() {
    for function in ["(x - 1/3)*(x - 1/3 - 1e-70)*exp(x)", "(x^3 - 1/26)*(x^3 - 1/26 - 1e-70)"] {
        let results = results(run(&["roots", function, "--on", "[0, 1]", "--digits", "5", "--json"]));
        // Decimals that start with `0.3` are in the order of their text.
        assert!(results.len() == 3 && results[1]["upper"].as_str() < results[2]["lower"].as_str(), "{results:?}");
    }
}

#[test]
fn both_commands_write_certificates_that_check() {
    let folder = Folder::with(&[]);
    for (command, last) in
        [(["roots", "x^2 - 2", "--on", "[-2, 2]"], "root_2"), (["solve", "u^2 = 2", "-g", "u=1"], "one_solution")]
    {
        folder.numcert(&[&command[..], &["-o", "out.cert"]].concat()).exits(0);
        folder.check(&["out.cert"]).exits(0).prints(last);
    }
}

#[test]
fn roots_refuses_what_it_cannot_count_or_read() {
    assert_fails(&run(&["roots", "1/(x - 1)", "--on", "[0, 3]"]), 3, "undefined at 1");
    assert_fails(&run(&["roots", "x", "--on", "[1, 0]"]), 3, "wrong way round");
    assert_fails(&run(&["roots", "x + y", "--on", "[0, 1]"]), 2, "expression:1:5: `y` is not defined");
    assert_fails(&run(&["roots", "x claim c: 1 = 1", "--on", "[0, 1]"]), 2, "expected an operator");
    assert_fails(&run(&["roots", "x", "--on", "[0, x]"]), 2, "--on:1:1");
}

#[test]
fn roots_takes_an_equation_in_any_variable() {
    for equation in ["t^2 = 2", "theta*theta == 1 + 1 # two", "f^2 - 2 = 0", "gamma^2 - 2"] {
        assert_near(&results(run(&["roots", equation, "--on", "[0, oo]", "--json"]))[1..], &[SQRT_2]);
    }
    for (text, words) in [
        ("t = s", "expression:1:5: `s` is not defined\n  | t = s"),
        ("t + sine(t)", "expression:1:5: `sine` is not defined"),
        ("np.sin(t)", "write `sin`"),
        ("t <= 1", "found `<=`"),
        ("t = 1 = 2", "expression:1:7"),
    ] {
        assert_fails(&run(&["roots", text, "--on", "[0, 1]"]), 2, words);
    }
}

#[test]
fn roots_are_listed_between_poles_and_each_gap_is_named() {
    let table: [(&str, &str, &[f64], &[f64]); 5] = [
        ("tan(x)", "[1, 7]", &[PI, 2.0 * PI], &[PI / 2.0, 1.5 * PI]),
        ("1/x^2 = 2", "[-inf, inf]", &[-SQRT_2 / 2.0, SQRT_2 / 2.0], &[0.0]),
        ("(x - 3)/(x^2 - 2*x + 1)", "[0, 5]", &[3.0], &[1.0]),
        ("1/x - 2", "[0, 1]", &[0.5], &[0.0]),
        ("log(x)", "[-1, 2]", &[1.0], &[-0.5]),
    ];
    for (function, range, roots, undefined) in table {
        let ran = run(&["roots", function, "--on", range, "--json"]).exits(3).complains("] is left out: ");
        let results = ran.results();
        assert!(
            results[0]["name"].as_str().unwrap().ends_with("_outside_the_gaps") && results[0]["verdict"] == "proved"
        );
        let (listed, gaps) = results[1..].split_at(roots.len());
        assert_near(listed, roots);
        assert_eq!(gaps.len(), undefined.len(), "{function}");
        for (gap, place) in gaps.iter().zip(undefined) {
            assert!((number(&gap["range"][0])..=number(&gap["range"][1])).contains(place), "{gap}");
            assert_eq!(gap["verdict"], "unknown");
        }
    }
}

#[test]
fn solve_tries_other_starts_if_the_guess_leads_nowhere() {
    for (equations, guess) in [("u^2 = 2", "u=0"), ("u^2 + v^2 = 4, u = v", "u=0,v=0"), ("log(u) = log(2)/2", "u=-1")] {
        let found = results(run(&["solve", equations, "--guess", guess, "--json"]));
        assert!((number(&found[0]["lower"]).abs() - SQRT_2).abs() < 1e-15, "{found:?}");
    }
}

#[test]
fn solve_prints_claims_that_prove() {
    let ran = run(&["solve", "u^2 + v^2 = 4", "v = u", "--guess", "u=-1,v=-pi"]);
    let claims = format!("{}\nenclose second: v to 30 digits", ran.out);
    assert_near(&results(fed(&["prove", "-", "--json"], &claims))[1..], &[-SQRT_2]);
}

#[test]
fn each_unknown_gets_the_digits_that_were_asked() {
    let results = results(run(&["solve", "3*u = 1, v*1e30 = u", "-g", "u=5", "-g", "v=2", "-d", "100", "--json"]));
    assert_near(&results, &[1.0 / 3.0, 1e-30 / 3.0]);
    for end in results.iter().flat_map(|result| [&result["lower"], &result["upper"]]) {
        assert!(end.as_str().unwrap().contains(&"3".repeat(98)), "{end}");
    }
}

#[test]
fn solve_reads_a_system_from_standard_input() {
    let system = "# a circle\nlet r = sqrt(2)\n\nu^2 + v^2 = 2*r^2  # and a line\nguess u = r/2, v = 1\nu = v\n";
    assert_near(&results(fed(&["solve", "--file", "-", "--json"], system)), &[SQRT_2; 2]);
    assert_fails(&fed(&["solve", "--file", "-"], &format!("{system}u + w = 1")), 2, "<stdin>:7: `w` is not defined");
    assert_fails(&fed(&["solve", "--file", "-"], "u = 1"), 2, "no guess");
}

#[test]
fn solve_names_what_is_wrong() {
    let table = [
        ("u^2 = -1", "u=1", 3, "does not converge from 1"),
        ("u^2 = 0", "u=1", 3, "simple"),
        ("u < 1", "u=1", 2, "equation 1: an equation has one `=`"),
        ("u = 1 claim d: 1 = 1", "u=1", 2, "expected one equation"),
        ("u = 1", "u", 2, "--guess: expected `=`"),
        ("u = 1", "u=1,u=2", 2, "already a guess for `u`"),
        ("u = 1", "u=1,v=2", 2, "equations: 1, unknowns: 2"),
    ];
    for (equation, guess, status, words) in table {
        assert_fails(&run(&["solve", equation, "--guess", guess]), status, words);
    }
}

#[test]
fn digits_stops_at_the_places_or_at_the_end() {
    let sevenths = format!("-14.{}\n", "285714".repeat(20));
    for (arguments, expected) in [(&["-100/7", "--places", "120"][..], &*sevenths), (&["1/8"], "0.125\n")] {
        let ran = run(&[&["digits"], arguments].concat());
        assert_eq!((ran.status, &*ran.out, &*ran.err), (0, expected, ""));
    }
}

#[test]
fn digits_reports_a_boundary_on_standard_error() {
    let ran = run(&["digits", "integral(x^3, x, 0, sqrt(2))/4"]);
    assert_eq!((ran.status, &*ran.out), (3, "0.2\n"));
    assert_eq!(ran.err.matches("of 0.25, where a digit changes").count(), 1, "{}", ran.err);
    assert_fails(&run(&["digits", "1/0"]), 3, "divides by zero");
    assert_fails(&run(&["digits", "1 +"]), 2, "expression:1:");
}

#[test]
fn a_closed_pipe_ends_the_digits_quietly() {
    let (folder, mut first) = (Folder::with(&[]), [0; 15]);
    let mut child = folder.command(NUMCERT, &["digits", "root(x^2 - 2, x, 1, 2)"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut first).unwrap();
    assert_eq!(first, SQRT_2.to_string().as_bytes()[..15]);
    let ran = finish(child);
    assert_eq!((ran.status, &*ran.err), (0, ""));
}
