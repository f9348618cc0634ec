//! Identities that the checker knows, and their near misses, which hide below the working precision.

use crate::support::forge::*;
use crate::support::kernel::context;
use crate::support::reference::{pi, real};
use numcert_checker::Reason;
use numcert_kernel::term::{self, ZeroTest};
use numcert_rules::exact::Forms;

fn equation(left: &str, right: &str) -> Verdict {
    verdict(&certificate(&format!("claim c: {left} = {right}"), vec![], by_values(2)))
}

/// The factor makes any difference too small for intervals to see, so that only the exact forms can decide.
fn disguised(left: &str, right: &str) -> Verdict {
    equation(&format!("pi + ({left})*2^-500"), &format!("pi + ({right})*2^-500"))
}

#[test]
fn known_identities() {
    let table = [
        ("(pi + 1)^2", "pi^2 + 2*pi + 1"),
        ("(2*pi + 2)/(pi + 1)", "2"),
        ("sqrt(2)^2", "2"),
        ("1/sqrt(2)", "sqrt(2)/2"),
        ("cbrt(-2)^-3", "-1/2"),
        ("sqrt(4/9)", "2/3"),
        ("sqrt(2)*sqrt(3)", "sqrt(6)"),
        ("cbrt(54/49)", "3*cbrt(2)/cbrt(49)"),
        ("sqrt(1 + pi)^3", "(1 + pi)*sqrt(1 + pi)"),
        ("sqrt(pi)^-2", "1/pi"),
        ("cos(1)^2 + sin(1)^2", "1"),
        ("8^(2/3)", "4"),
        ("exp(pi)*exp(1)", "exp(pi + 1)"),
        ("exp(log(pi))", "pi"),
        ("exp(log(2)/2)", "sqrt(2)"),
        ("log(e^3)", "3"),
        ("log(45/14)", "2*log(3) + log(5) - log(2) + log(1/7)"),
        ("log10(1000)", "3"),
        ("2^pi", "exp(pi*log(2))"),
        ("atan(-1)", "-pi/4"),
        ("acos(-1)", "pi"),
        ("max(pi, pi + 1)", "pi + 1"),
        ("erf(0)", "0"),
        ("0^0", "1"),
        ("0^pi", "0"),
    ];
    for (left, right) in table {
        assert_eq!(disguised(left, right), PROVED, "{left} = {right}");
        assert_eq!(disguised(left, &format!("{right} + 1e-30")), Err(Reason::Inequality), "{left} = {right}");
    }
}

#[test]
fn tempting_identities_that_are_false() {
    let table = [
        ("sqrt((1 - pi)^2)", "1 - pi"),
        ("((1 - pi)^2)^(1/2)", "1 - pi"),
        ("((1 - pi)^6)^(1/6)", "1 - pi"),
        ("abs(1 - pi)", "1 - pi"),
        ("cbrt(-8)", "2"),
        ("atan(tan(2))", "2"),
        ("atan(2)", "pi/2"),
        ("sqrt(2)*cbrt(3)", "sqrt(6)"),
        ("cbrt(-2)", "cbrt(2)"),
        ("sqrt(1 - sin(2)^2)", "cos(2)"),
        ("cos(1)^2 + sin(2)^2", "1"),
        ("log(2*pi)", "log(2)"),
        ("exp(pi*log(2))", "2*exp(pi)"),
        ("exp(pi^2)", "exp(pi)^2"),
        ("(pi + 2)/(pi + 1)", "2"),
        ("(pi + 2)/(pi + 1)", "1"),
        ("sin(pi^2)", "0"),
        ("sin(pi + 1)", "0"),
        ("max(pi, pi + 1)", "pi"),
    ];
    for (left, right) in table {
        assert_eq!(disguised(left, right), Err(Reason::Inequality), "{left} = {right}");
    }
}

#[test]
fn the_circle_at_twelfths_of_pi_agrees_with_mpfr() {
    let sizes = [("0", 0), ("1/2", 1), ("sqrt(1/2)", 2), ("sqrt(3/4)", 3), ("1", 4)];
    for twelfths in -25..=25_i32 {
        let (sin, cos) = (pi() * twelfths / 12_i32).sin_cos(real(0));
        for (name, truth) in [("sin", sin), ("cos", cos)] {
            for ((size, quarters), sign) in sizes.into_iter().flat_map(|size| [(size, 1_i32), (size, -1)]) {
                let is_equal = ((real(quarters) / 4_i32).sqrt() * sign - &truth).abs() < 1e-100;
                let verdict = disguised(&format!("{name}({twelfths}*pi/12)"), &format!("{sign}*{size}"));
                assert_eq!(verdict, if is_equal { PROVED } else { Err(Reason::Inequality) }, "{name} {twelfths}");
            }
        }
    }
}

#[test]
fn the_inverse_of_a_sum_is_not_that_of_one_summand() {
    assert_eq!(disguised("2/(pi + 1)", "2*(1/(1 + pi))"), PROVED);
    for summand in ["1", "pi"] {
        assert_eq!(disguised("1/(pi + 1)", &format!("1/{summand}")), Err(Reason::Inequality), "{summand}");
    }
}

#[test]
fn the_exponents_in_a_form_cannot_wrap_round() {
    let is_zero = |text| {
        let mut context = context();
        let term = term::formula(&mut context.terms, text, &[], &[]).unwrap();
        context.is_exactly_zero(term).unwrap()
    };
    assert!(is_zero("(sin(1)^(2^5))^(2^5) - sin(1)^(2^10)"));
    assert!(!is_zero("(sin(1)^(2^32))^(2^32) - 1"));
}

/// The laws of `cos^2` and of roots make new atoms on their way.
#[test]
fn giving_up_at_any_step_confuses_no_two_atoms() {
    for budget in (0..).step_by(19) {
        let mut context = context();
        let mut parsed = |text| term::formula(&mut context.terms, text, &[], &[]).unwrap();
        let given_up = parsed("(cos(1)*pi)*(cos(1)*sqrt(6))");
        let differences = ["sin(1)", "cos(1)", "sqrt(2)", "sqrt(3)"].map(|atom| format!("atan(5) - {atom}"));
        let differences = differences.each_ref().map(|text| parsed(text));
        let (terms, meter) = (&context.terms, context.meter());
        let mut forms = Forms::new(meter);
        let attempt = meter.within(budget, || forms.is_zero(terms, given_up)).unwrap();
        for difference in differences {
            assert!(!forms.is_zero(terms, difference).unwrap(), "after {budget} steps");
        }
        if attempt.is_some() {
            return assert!(budget > 1000, "nothing was given up");
        }
    }
}
