//! Small certificates that ask for enormous work or memory, each by a route of its own.

use crate::support::forge::*;
use crate::support::memory::assert_memory_is_counted;
use numcert_cert_format::evidence::{Argument, Conclusion, Constant, Hint, Method, Piece, Step, Summand, Witness};
use numcert_checker::{Reason, Rejection, check};

const WORK: Verdict = Err(Reason::Limit("work"));

/// Defines `f{count}(u, v)` as `body` applied to `u` `2^count` times.
fn doubling(body: &str, count: usize) -> String {
    let steps = (1..=count).map(|k| format!("let f{k}(u, v) = f{0}(f{0}(u, v), v)\n", k - 1));
    format!("let f0(u, v) = {body}\n{}", steps.collect::<String>())
}

/// `pattern` with each of 1 to `count` for its `#`.
fn listed(pattern: &str, count: usize, separator: &str) -> String {
    (1..=count).map(|k| pattern.replace('#', &k.to_string())).collect::<Vec<_>>().join(separator)
}

fn on_a_budget(source: &str, conclusion: Conclusion) -> Verdict {
    under_limits(&certificate(source, vec![], conclusion), 30_000_000, 100_000_000)
}

fn covered(pieces: Vec<Piece>) -> Conclusion {
    Conclusion::Holds(vec![Argument::Cover(pieces)])
}

fn by_steps(steps: Vec<Step>) -> Conclusion {
    Conclusion::Holds(vec![Argument::Identities { bits: BITS, bounds: vec![], steps }])
}

#[test]
fn huge_constants_are_refused() {
    let squares = (1..=200).map(|k| format!("let a{k} = a{0}*a{0} ", k - 1)).collect::<String>();
    for side in ["9^9^9^9", "exp(exp(exp(100)))", "1e999999999999", "a200"] {
        let source = format!("let a0 = 3 {squares} claim c: 0 < {side}");
        assert_eq!(verdict(&certificate(&source, vec![], by_values(1))), Err(Reason::Limit("the size of numbers")));
    }
}

#[test]
fn text_past_a_limit_is_refused_with_that_limit() {
    let table = [
        (format!("{}1{}", "(".repeat(100_000), ")".repeat(100_000)), "nested more than 500 deep"),
        (format!("1{}", "+1".repeat(1_000_000)), "limit of 2,000,000"),
        (format!("1{}", " ".repeat(1 << 24)), "limit of 16 MiB"),
    ];
    for (side, words) in table {
        let rejection = check(&certificate(&format!("claim c: 0 < {side}"), vec![], by_values(1)).encode());
        assert!(matches!(rejection, Err(Rejection::Syntax(error)) if error.message().contains(words)), "{words}");
    }
}

#[test]
fn definitions_that_double_are_refused() {
    let source = format!("{} claim c: f200(1, 1) > 0", doubling("u + v", 200));
    assert_eq!(on_a_budget(&source, by_values(1)), WORK);
}

#[test]
fn long_fractions_are_paid_for_wherever_they_are_combined() {
    let long = "let c = 3^5000/5^3400 let d = 7^2800/11^2300";
    let sides = format!("max(x, {}) <= min(x, {})", listed("c + #", 9, ", "), listed("d + #", 9, ", "));
    assert_eq!(on_a_budget(&format!("{long} claim c: forall x in [0, 1]: {sides}"), covered(vec![plain("end")])), WORK);

    let maxima = listed("max(pi/(3^10000 + #), pi/5^7000)", 30, " + ");
    assert_eq!(on_a_budget(&format!("let s = {maxima} claim c: s - s <= 0"), by_values(1)), WORK);

    // The denominators of a product's coefficients grow as its terms are collected.
    let square = format!("claim c: forall x: ({})^2 <= 0", listed("x^#/(3^300 + #)", 40, " + "));
    assert_eq!(on_a_budget(&square, by_steps(vec![])), WORK);
}

#[test]
fn each_ceiling_is_paid_for_even_if_its_term_is_known() {
    let source = format!("{} claim c: forall x in [0, 1]: f6(x, x) <= -f6(x - 9, x - 9)", doubling("max(u, v)", 6));
    assert_eq!([1, 30].map(|count| on_a_budget(&source, covered(vec![plain("end"); count]))), [PROVED, WORK]);
}

#[test]
fn the_results_of_pieces_and_the_values_at_a_witness_take_memory() {
    let pieces = (1..400).map(|k| plain(&format!("{k}/400"))).chain([plain("end")]);
    let pieces = pieces.map(|piece| Piece { bits: 1 << 15, ..piece }).collect();
    let maximum = Constant::Maximum { witness: witness(&["end"], Method::Intervals), pieces };
    assert_memory_is_counted(&certificate("claim c: maximum(x, x, 0, 1) < 2", vec![maximum], by_values(1)), PROVED);
    for method in [Method::Intervals, Method::Exact] {
        let witness = Witness { bits: 1 << 16, ..witness(&["1/3"], method) };
        let source = format!("claim c: forall x where {}: x < 0", listed("x > -#", 300, ", "));
        assert_memory_is_counted(&certificate(&source, vec![], Conclusion::Fails { inequality: 0, witness }), REFUTED);
    }
}

#[test]
fn expanded_constraints_take_memory() {
    let definition = "let p(x) = (1 + x)*(1 + x^2)*(1 + x^4)*(1 + x^8)*(1 + x^16)";
    let source = format!("{definition} claim c: forall x, y where {}: x <= y", listed("p(x)*p(y) <= #", 30, ", "));
    assert_memory_is_counted(&certificate(&source, vec![], by_steps(vec![])), Err(Reason::Uncovered));
}

#[test]
fn the_cases_that_wait_take_memory() {
    let q = (0..200).map(|k| (vec![k], vec![1])).collect();
    let forged = certificate("claim c: forall x, y: x <= y", vec![], by_steps(vec![Step::Split(q); 100]));
    assert_memory_is_counted(&forged, Err(Reason::Uncovered));
}

#[test]
fn reading_a_polynomial_is_paid_for_by_its_length() {
    let with = |exponents: Vec<u32>, terms, work| {
        let q = [vec![(exponents, vec![1])], vec![(vec![], vec![1]); terms]].concat();
        under_limits(
            &certificate("claim c: forall x, y: x <= y", vec![], by_steps(vec![Step::Split(q)])),
            work,
            1 << 29,
        )
    };
    for exponent in [0, 1] {
        assert_eq!(with(vec![exponent; 100_000], 0, 1_000_000), WORK);
        // One long term does not make each of the others dear.
        assert_eq!(with(vec![exponent; 100_000], 10_000, 40_000_000), Err(Reason::Uncovered));
    }
    assert_eq!(with(vec![], 10_000, 1_000_000), WORK);
}

#[test]
fn polynomials_are_paid_for_even_if_they_come_to_nothing() {
    let weight = (vec![1], vec![1]);
    let nothing = Summand { weight, constraints: vec![0; 3000], squared: vec![] };
    let source = format!("let p(x) = {} claim c: forall x, y: p(x)*p(y) <= 0", listed("x^#", 30, " + "));
    assert_eq!(on_a_budget(&source, by_steps(vec![Step::Identity(vec![nothing])])), WORK);

    let sides = format!("max({}) <= min({})", listed("f9(0*x, 0*x) + #", 9, ", "), listed("x + #", 9, ", "));
    assert_eq!(on_a_budget(&format!("{} claim c: forall x: {sides}", doubling("u + v", 9)), by_steps(vec![])), WORK);
}

#[test]
fn comparing_long_numbers_is_paid_for() {
    for body in ["max(u, v)", "first(u, exp(u))"] {
        let source =
            format!("let first(a, b) = a {} claim c: forall x in [-2^50, 0]: f10(x, x) > 0", doubling(body, 10));
        let witness = Witness { bits: 1 << 20, ..witness(&["-2^45/3"], Method::Intervals) };
        assert_eq!(on_a_budget(&source, Conclusion::Fails { inequality: 0, witness }), WORK, "{body}");
    }
}

#[test]
fn a_narrow_series_times_a_wide_one_is_paid_for_by_the_wide_one() {
    let guess = Hint::Guess(polynomial(&[1, 2, 3].repeat(333), 0));
    let piece = Piece { bits: 1 << 15, ..hinted(plain("end"), vec![guess; 2]) };
    let with = |sign| {
        let source = format!("claim c: forall x in [-1, 1]: exp(x) {sign} (exp(-x)/3) < 0");
        under_limits(&certificate(&source, vec![], covered(vec![piece.clone()])), 500_000_000, 1 << 29)
    };
    assert_eq!(["+", "*"].map(with), [Err(Reason::Inequality), WORK]);
}

#[test]
fn looking_up_an_atom_is_paid_for_by_its_length() {
    let with = |scale| {
        let u = format!("({})*{scale}*{scale}", listed("pi^#", 99, " + "));
        let products = listed("p*(c*#)", 9, " + ");
        let p = format!("c*({})", listed("sin(1)^#", 99, " + "));
        let source = format!("let c = cos({u}) let p = {p} let t = {products} claim q: t - t <= 0");
        on_a_budget(&source, by_values(1))
    };
    assert_eq!(["2^30", "2^30000"].map(with), [PROVED, WORK]);
}

#[test]
fn the_order_of_a_zero_cannot_grow_without_end() {
    let source = format!("{} claim c: forall x in [0, 1]: f4(x, 0) <= 2", doubling("u^(2^61)", 4));
    assert_eq!(on_a_budget(&source, covered(vec![around("start", "end")])), Err(Reason::Limit("the order of a zero")));
}

#[test]
fn a_long_constant_is_used_at_the_precision_that_is_paid_for() {
    let with = |bits| {
        let witness = Witness { bits: 4096, ..witness(&["end"], Method::Exact) };
        let conclusion = Conclusion::Holds(vec![Argument::Values { bits }]);
        let constant = Constant::Maximum { witness, pieces: vec![plain("end")] };
        verdict(&certificate("claim c: 1/3 - 2^-900 < maximum(x, x, 0, 1/3)", vec![constant], conclusion))
    };
    assert_eq!([1024, 64].map(with), [PROVED, Err(Reason::Inequality)]);
}

#[test]
fn tables_sums_and_conditions_have_limits_of_their_own() {
    let with = |claim: String| verdict(&certificate(&format!("claim c: {claim}"), vec![], by_values(1)));
    let table = |count| with(format!("0 < table(floor(pi), [{}])", listed("#", count, ",")));
    assert_eq!([1000, 65_537].map(table), [PROVED, Err(Reason::Limit("the entries of a table"))]);
    assert_eq!(with("0 < sum(1/k, k, 1, 2^25 + 1)".into()), Err(Reason::Limit("the terms of a sum")));
    let condition = listed("pi < # and # < pi", 17, " or ");
    assert_eq!(with(condition), Err(Reason::Limit("the size of a condition written out")));
}

#[test]
fn long_sums_cannot_be_nested_without_end() {
    let nested = |depth: usize| {
        let steps = (1..=depth).map(|k| format!("let f{k}(x) = sum(if(k = 1, f{}(x*k), 0), k, 1, 300)\n", k - 1));
        let source = format!("let f0(x) = x\n{}claim c: f{depth}(1) > 0", steps.collect::<String>());
        verdict(&certificate(&source, vec![], by_values(1)))
    };
    assert_eq!([3, 70].map(nested), [PROVED, Err(Reason::Limit("functions inside one another"))]);
}
