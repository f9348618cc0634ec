//! The names and forms that people bring from other languages.

use crate::support::prover::run;
use numcert_cert_format::builtins::SPELLINGS;
use numcert_checker::Claims;

#[test]
fn the_usual_names_have_their_usual_values() {
    let (x, y) = (0.625_f64, 1.5_f64);
    for (call, value) in [
        ("pow(x, y)", x.powf(y)),
        ("pow(-y, 3)", -y.powi(3)),
        ("fabs(-x)", x),
        ("fmin(x, y) + 2*fmax(x, y)", x + 2.0 * y),
        ("hypot(x, -y)", x.hypot(y)),
        ("sec(x) + 2*csc(x) + 4*cot(x)", 1.0 / x.cos() + 2.0 / x.sin() + 4.0 / x.tan()),
        ("sech(x) + 2*csch(x) + 4*coth(x)", 1.0 / x.cosh() + 2.0 / x.sinh() + 4.0 / x.tanh()),
        ("arcsin(x) + 2*arccos(x) + 4*arctan(x)", x.asin() + 2.0 * x.acos() + 4.0 * x.atan()),
        ("arctan2(x, -y)", x.atan2(-y)),
        ("arcsinh(x) + 2*arccosh(y) + 4*arctanh(x)", x.asinh() + 2.0 * y.acosh() + 4.0 * x.atanh()),
        ("arsinh(x) + 2*arcosh(y) + 4*artanh(x)", x.asinh() + 2.0 * y.acosh() + 4.0 * x.atanh()),
        ("M_PI + 2*M_E", std::f64::consts::PI + 2.0 * std::f64::consts::E),
        ("integral(exp(-t), t, 0, oo)", 1.0),
    ] {
        let run = run(&format!("let x = {x} let y = {y} claim c: abs({call} - {value:e}) < 1e-13"));
        assert_eq!((run.answers()[0].outcome().verdict(), run.certificate()[7]), ("proved", 2), "{call}");
    }
}

#[test]
fn the_new_functions_are_undefined_at_their_poles() {
    for call in ["sec(pi/2)", "csc(0)", "cot(pi)", "csch(0)", "coth(0)", "pow(-1, 1/2)"] {
        let run = run(&format!("claim c: {call}^2 >= 0"));
        assert_eq!(run.answers()[0].outcome().verdict(), "unknown", "{call}");
    }
}

#[test]
fn no_such_name_is_reserved() {
    for word in SPELLINGS.map(|(written, _)| written).into_iter().chain(["hypot", "sec", "cot", "use"]) {
        for source in [
            format!("let {word}(x) = x + 1 claim c: {word}(1/2) = 3/2"),
            format!("claim c: forall {word} in [0, 1]: {word} < 2"),
        ] {
            let run = run(&source);
            assert_eq!((run.answers()[0].outcome().verdict(), run.certificate()[7]), ("proved", 1), "{source}");
        }
    }
    assert_eq!(run("let abs(x) = 7 claim c: fabs(-1) = 1").answers()[0].outcome().verdict(), "proved");
}

#[track_caller]
fn assert_hint(source: &str, hint: &str) {
    let error = Claims::parse(source).unwrap_err();
    let given = error.message().split_once("; ").map_or("", |(_, hint)| hint);
    assert!(given.contains(hint), "{source}: {error}");
    assert!(!given.contains("a product needs") && !given.contains("decimal point"), "{source}: {error}");
}

#[test]
fn an_expression_in_another_language_gets_its_spelling() {
    for (expression, hint) in [
        ("integrate(x, x, 0, 1)", "`integral("),
        ("NIntegrate(x)", "`integral("),
        ("np.exp(x)", "write `exp`"),
        ("Math.PI", "write `pi`"),
        ("scipy.special.erf(x)", "write `erf`"),
        ("std::exp(x)", "write `exp`"),
        ("np.round(x)", "`rint(x)`"),
        ("x.sin()", "`sin(x)`"),
        ("sinf(x)", "`sin`"),
        ("roundf(x)", "`rint(x)`"),
        ("round(x)", "`rint(x)`"),
        ("M_PI_2", "`pi/2`"),
        ("|x|", "`abs(x)`"),
        ("x!", "`factorial(x)`"),
        ("(x + 1)!", "`factorial(x)`"),
        ("e^{x}", "round brackets"),
        ("sqrt{x}", "round brackets"),
        ("2*[x + 1]", "round brackets"),
        ("sin^2(x)", "`sin(x)^2`"),
        ("\\sin x", "LaTeX"),
        ("log(8, 2)", "`log(x)/log(b)`"),
        ("atan(1, x)", "`atan2(y, x)`"),
        ("1u", "`1u` is `1`"),
        ("1ULL", "leave it out"),
        ("1.0d-3", "`f64(1.0e-3)`"),
        ("1.5D0", "Fortran"),
        ("x % 2", "floor"),
        ("1 << 3", "`x*2^k`"),
        ("7 // 2", "`floor(a/b)`"),
        ("θ", "`theta`"),
    ] {
        assert_hint(&format!("claim c: forall x: {expression} < 1"), hint);
    }
}

#[test]
fn a_statement_in_another_language_gets_its_spelling() {
    for (source, hint) in [
        ("claim c: for all x in [0, 1]: x < 2", "`forall x in"),
        ("claim c: forall x: forall y: x < y", "one `forall`"),
        ("claim c: 1 < 2 for all x", "comes before"),
        ("claim c: forall x > 0: x > -1", "`forall x where x > 0:`"),
        ("claim c: forall x in [0, 1], y >= x: x > -1", "`where`"),
        ("claim c: forall x in [0, 1], sin(x) < 1", "a colon"),
        ("claim c: forall x in R: x^2 >= 0", "`forall x:`"),
        ("claim c: exists x: x > 0", "count_roots"),
        ("claim forall x: x^2 >= 0", "name and a colon"),
        ("claim c: 1 < 2 && 2 < 3", "`and`"),
        ("claim c: 1 < 2 || 2 < 3", "`or`"),
        ("claim c: 1 =< 2", "`<=`"),
        ("f(x) = x^2", "`let`"),
        ("let c = {1, 2}", "poly"),
        ("ode u''(x) + u(x) = 0", "alone on the left"),
        ("ode u''(x) + u(x) = 0, u(0) = 0, u'(0) = 1", "`u''(x) = -u(x)`"),
        ("ode x'(t) = x(t), x(0) in [1, 2]", "not a range"),
        ("ode y' = y, y(0) = 1", "`y'(t) = y(t)`"),
        ("use \"common.claims\"", "put the definitions in its place"),
    ] {
        assert_hint(source, hint);
    }
}

#[test]
fn a_character_is_shown_as_it_was_typed_unless_it_is_invisible_or_a_lookalike() {
    for (character, shown) in [('θ', "`θ` (U+03B8)"), ('\'', "`'`"), ('\u{200B}', "U+200B"), ('\u{445}', "U+0445")] {
        let error = Claims::parse(&format!("let a = {character}")).unwrap_err();
        assert!(error.message().starts_with(&format!("unexpected character {shown}")), "{error}");
    }
}
