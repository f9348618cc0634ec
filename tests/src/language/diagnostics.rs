use crate::support::random::Random;
use numcert_checker::Claims;

fn shown(source: &str) -> String {
    Claims::parse(source).unwrap_err().to_string()
}

#[test]
fn each_mistake_has_its_message_and_its_column() {
    let table = [
        ("claim c: 2x <= 1", 10, "a product needs `*`, as in `2*x`"),
        ("claim c: 2 pi <= 1", 12, "expected a comparison such as `<=`, found `pi`; a product needs `*`"),
        ("claim c: pi(2) <= 1", 10, "`pi` is not a function; a product needs `*`"),
        ("claim c: y <= 1", 10, "`y` is not defined"),
        ("claim c: Sin(1) <= 1", 10, "`Sin` is not defined; names are case-sensitive, so write `sin`"),
        ("claim c: sin(1,5) <= 1", 10, "`sin` takes 1 argument, not 2; a decimal point is written `.`"),
        ("claim c: max(1) <= 1", 10, "`max` takes 2 arguments in brackets, not 1"),
        ("claim c: (1 + 2 <= 1", 17, "expected `)`, found `<=`"),
        ("claim c: 1 <=", 14, "expected an expression, found the end"),
        ("claim c: 1 <= 1,5", 16, "expected an operator or the next item, found `,`; a decimal point is written `.`"),
        (
            "claim c: 3//2 > 0",
            12,
            "expected an expression, found `/`; a division is `/`, and a `//` comment needs a space before it",
        ),
        ("claim c: 1.2.3 <= 1", 10, "this is not a number"),
        ("claim c: 1e <= 1", 10, "the exponent has no digits; a product needs `*`, as in `2*e`"),
        ("claim c: 1e99999999999999999999 <= 1", 10, "the exponent is too large"),
        ("claim c: 1 $ 2", 12, "unexpected character `$`"),
        ("claim c: 1 < 2 /* open", 16, "this comment is never closed"),
        ("claim c: integral(1) <= 1", 10, "write `integral(EXPRESSION, VARIABLE, FROM, TO)`"),
        ("claim c: integral(x, x, 0, x) <= 1", 28, "`x` is not defined"),
        ("claim c: forall x in [0, x]: x <= 1", 26, "`x` is not defined"),
        ("claim c: 1 < 2 claim c: 1 < 3", 22, "there is already an item named `c`"),
        ("let a = 1 let a = 2", 15, "`a` is already defined"),
        ("let f(x) = f(x)", 12, "`f` is not defined"),
        ("let f(x, x) = x", 10, "the variable `x` is named twice"),
        ("let claim = 1", 5, "expected a name, found `claim`"),
        ("enclose v: pi", 14, "expected `to N digits`, `to N bits` or `within WIDTH`, found the end"),
        ("enclose v: pi to 1.5 digits", 18, "expected a whole number of digits or bits, found `1.5`"),
        (
            "Let a = 1",
            1,
            "expected `let`, `claim`, `enclose`, `ode` or `solve`, found `Let`; keywords are in lower case",
        ),
    ];
    for (source, column, message) in table {
        let error = Claims::parse(source).unwrap_err();
        assert_eq!((error.line(), error.column(), error.message()), (1, column, message), "{source}");
    }
}

#[test]
fn the_caret_is_under_the_token_on_its_own_line() {
    let expected = "3:11: `sine` is not defined\n  |   π + 1 + sine(1) < 9\n  |           ^^^^";
    assert_eq!(shown("# first\nclaim c:\n\t π + 1 + sine(1) < 9\nlet b = 2"), expected);
}

#[test]
fn a_long_line_is_cut_around_the_mistake() {
    let shown = shown(&format!("claim c: {} oops {} < 1", "1 + ".repeat(500), "+ 1".repeat(500)));
    let [head, line, carets] = shown.lines().collect::<Vec<_>>()[..] else { panic!("{shown}") };
    assert_eq!(head, "1:2011: `oops` is not defined");
    assert!(line.len() < 130 && line.find("oops") == carets.find("^^^^"), "{shown}");
}

#[test]
fn control_characters_never_reach_the_terminal() {
    for source in ["claim c: \u{1b}[2J", "/* \u{1b}[2J \u{202e} \u{7} */ oops", "claim c: 1 \u{202e}< 2"] {
        assert!(!shown(source).contains(['\u{1b}', '\u{202e}', '\u{7}']), "{source:?}");
    }
}

#[test]
fn deep_nesting_is_an_error_and_not_a_crash() {
    for opening in ["(", "-", "sin(", "2^"] {
        let error = Claims::parse(&format!("claim c: {}1 < 2", opening.repeat(20_000))).unwrap_err();
        assert_eq!(error.message(), "the expression is nested more than 500 deep");
    }
}

#[test]
fn any_damage_to_a_file_gives_an_error_inside_it_or_a_file_that_prints_back() {
    let source = "let f(x, y) = poly(x, [1, 0x1.8p-3f]) - y\node y''(t) = -y(t), y(0) = 0, y'(0) = 1;\n\
                  solve u in [0, 1]: u^2 = 1/2 # π\nclaim c: forall x in [0, u], z where z < 1: f(x, z) <= y'(2)\n\
                  enclose v: integral(supnorm(t, t, 0, 1)*x, x, 0, inf) to 10 bits";
    let (mut random, characters) = (Random::seeded(1), source.chars().collect::<Vec<_>>());
    for _ in 0..5000 {
        let mut text = characters.clone();
        for _ in 0..random.between(1, 3) {
            let place = random.between(0, text.len() as i64 - 6) as usize;
            let (removed, inserted) =
                (random.between(0, 5) as usize, random.one_in(2).then(|| random.pick(&characters)));
            text.splice(place..place + removed, inserted);
        }
        let text: String = text.into_iter().collect();
        match Claims::parse(&text) {
            Ok(claims) => assert_eq!(Claims::parse(&claims.to_string()).unwrap().to_string(), claims.to_string()),
            Err(error) => {
                let line = text.split('\n').nth(error.line() - 1).unwrap();
                assert!(error.column() <= line.chars().count() + 1, "{text}");
            }
        }
    }
}

#[test]
fn two_slashes_between_values_do_not_hide_the_rest_of_the_line() {
    assert_eq!(Claims::parse("claim c: 2 <= 3//2").unwrap_err().line(), 1);
}
