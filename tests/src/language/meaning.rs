//! What a text says: precedence, literals and scope.

use crate::support::prover::{answer, assert_verdict};
use numcert_checker::{Claims, decode_text};

fn assert_equal(table: &[(&str, &str)]) {
    table.iter().for_each(|(left, right)| assert_verdict("proved", &[&format!("{left} = {right}")]));
}

#[test]
fn precedence_and_grouping() {
    assert_equal(&[
        ("1 + 2*3", "7"),
        ("8 - 3 - 2", "3"),
        ("8/4/2", "1"),
        ("1/2*4", "2"),
        ("-3^2", "0 - 9"),
        ("(-3)^2", "9"),
        ("2^3^2", "512"),
        ("2**3**2", "512"),
        ("2^-3^2", "1/512"),
        ("2^-1*4", "2"),
        ("2*-3", "0 - 6"),
        ("1 - -+-1", "0"),
        ("0^0", "1"),
        ("(-2)^(6/2)", "0 - 8"),
        ("poly(2, [1, 10, 100,])", "421"),
        ("max(1, 3, 2) - min(5, 4, 6)", "0 - 1"),
    ]);
}

#[test]
fn literals_are_exact() {
    assert_equal(&[
        ("0.1 + 0.2", "3/10"),
        (".5", "1/2"),
        ("5.", "5"),
        ("010", "10"),
        ("1e-3", "1/1000"),
        ("1.25E+2", "125"),
        ("1_000", "1000"),
        ("0x1.8p-3", "3/16"),
        ("0X.FP4", "15"),
        ("0x1e+2", "32"),
        ("0x1.8f", "399/256"),
        ("3b-5", "3/32"),
    ]);
}

#[test]
fn floats_round_as_the_compiler_does() {
    let doubles = ["0.1", "1e23", "9007199254740993", "2.2250738585072011e-308", "2.5e-324", "1.7976931348623158e308"];
    for text in doubles {
        let expected = rug::Rational::from_f64(text.parse().unwrap()).unwrap();
        assert_verdict("proved", &[&format!("f64({text}) = {expected}"), &format!("f64(-{text}) = -{expected}")]);
    }
    // The last is rounded wrongly by way of a double.
    for text in ["0.1", "16777217", "1e-45", "7e-46", "3.4028235e38", "1.00000005960464477539062500001"] {
        let expected = rug::Rational::from_f32(text.parse().unwrap()).unwrap();
        assert_verdict("proved", &[&format!("f32({text}) = {expected}"), &format!("{text}f = {expected}")]);
    }
    assert_verdict("unknown", &["f64(1.7976931348623159e308) > 0", "3.4028236e38f > 0"]);
}

#[test]
fn comparisons() {
    assert_verdict("proved", &["1 < 2 <= 2", "3 > 2 >= 2", "1 < 3 > 2", "2 in [2, 2]", "1 ≤ π", "2 × 3 == 7 − 1"]);
    assert_verdict("refuted", &["2 < 2", "2 > 2", "1 < 3 < 2", "1 = 2", "2 = 1", "1 in [2, 3]", "4 in [2, 3]"]);
}

#[test]
fn the_innermost_name_wins() {
    let sources = [
        "let pi = 3 claim c: pi = 3",
        "let a = pi let pi = 3 claim c: a > pi",
        "let sin(x) = 2*sin(x) claim c: sin(pi/2) = 2",
        "let log(x) = 5 claim c: log2(8) = 3",
        "let x = 9 let f(x) = x + 1 claim c: f(1) + x = 11",
        "let x = 9 claim c: forall x in [0, x]: x <= 10",
        "let k = 2 let f(x) = k*x claim c: forall k in [5, 6]: f(1) < k - 2",
        "claim c: forall e in [0, 1]: e < 2",
        "let f(x, y) = x - y let g(y, x) = f(y, x) claim c: g(3, 1) = 2",
        "let f(x) = integral(x, x, 0, x) claim c: f(4) in [7.99, 8.01]",
        "let f(t) = integral(t*x, x, 0, 1) claim c: f(2) + f(4) in [2.99, 3.01]",
        "claim c: integral(x*integral(x, x, 0, 2), x, 0, 1) in [0.99, 1.01]",
        "let A = 1 let a = 2 claim c: A < a",
    ];
    for source in sources {
        assert_eq!(answer(source).outcome().verdict(), "proved", "{source}");
    }
    let source = "let pi = 3 let k = pi claim a: sin(k) < 1 let sin = 2 solve e in [0, 1]: e = 1 claim b: e < sin";
    let statements = numcert_checker::Statement::all_in(Claims::parse(source).unwrap());
    assert_eq!([statements[0].hidden_builtins(), statements[1].hidden_builtins()], [vec!["pi"], vec!["sin", "e"]]);
}

#[test]
fn definitions_are_shared_rather_than_expanded() {
    let doubling: String = (1..=100).map(|k| format!("let f{k}(x) = (f{0}(x) + f{0}(x))/2\n", k - 1)).collect();
    let source = format!("let f0(x) = sin(x)\n{doubling}claim c: forall x in [0, 1]: f100(x) <= 0.85");
    assert_eq!(answer(&source).outcome().verdict(), "proved");
}

#[test]
fn a_long_sum_needs_no_depth() {
    assert_verdict("proved", &[&format!("{} = 20000", ["1"; 20_000].join(" + "))]);
}

#[test]
fn files_may_be_utf8_or_utf16_with_any_line_ends() {
    let text = "\u{FEFF}# π\r\nclaim c:\r1 < 2\n";
    let wide = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    for bytes in [text.as_bytes().to_vec(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)] {
        assert_eq!(decode_text(&bytes), "# π\nclaim c:\n1 < 2\n");
    }
}
