//! Terms, taken directly: their derivatives, and the operations that must refuse what they cannot give a meaning to.

use crate::support::forge::BITS;
use crate::support::kernel::{context, refusal};
use crate::support::reference::{contains, pi, real, width};
use numcert_checker::{Claims, Reason};
use numcert_kernel::arithmetic::Interval;
use numcert_kernel::term::{self, INFINITY, Kinks, MINUS_INFINITY, ONE, Term, Unary, Value, X, ZERO};
use rug::ops::Pow;

fn slope(function: &str, x: i64, kinks: Kinks) -> Interval {
    let mut context = context();
    let f = term::formula(&mut context.terms, function, &["x"], &[X]).unwrap();
    let derivative = term::partial(&mut context.terms, f, 0, kinks).unwrap();
    context.evaluate(&[derivative], &[Interval::integer(x)], BITS).unwrap()[0].clone()
}

#[test]
fn the_derivative_of_a_power_follows_both_the_base_and_the_exponent() {
    let table = [
        ("x^pi", pi() * real(3).pow(pi() - 1_i32)),
        ("pi^x", pi().ln() * pi().pow(3_i32)),
        ("x^x", (real(3).ln() + 1_i32) * 27_i32),
        ("(2*x)^(x^2)", (real(6).ln() * 6_i32 + 3_i32) * real(6).pow(9_i32)),
    ];
    for (function, truth) in table {
        let found = slope(function, 3, Kinks::Undefined);
        assert!(contains(&found, &truth) && width(&found) < 1e-6, "{function}: {found:?}");
    }
}

#[test]
fn the_slope_of_a_maximum_is_that_of_the_greater_side_and_both_at_a_kink() {
    for (x, [least, greatest]) in [(-1, [2_i64, 2]), (0, [2, 5]), (1, [5, 5])] {
        for function in ["max(2*x, 5*x)", "max(5*x, 2*x)"] {
            assert_eq!(
                slope(function, x, Kinks::AllSlopes),
                Interval::between(least.into(), greatest.into()),
                "{function} at {x}"
            );
        }
    }
}

#[test]
fn a_mean_is_not_a_function_of_its_operand_at_one_point() {
    let mut context = context();
    // The mean is `1 + X/2`. Its operand `1 + X` has the same value only at 0.
    let operand = context.terms.add(ONE, X).unwrap();
    let mean = context.terms.unary(Unary::Mean(1), operand).unwrap();
    assert_eq!(context.terms.substitute(mean, X, ZERO).unwrap(), ONE);
    assert_eq!(refusal(context.terms.substitute(mean, X, ONE)), Some(Reason::Malformed));
    assert_eq!(refusal(context.evaluate(&[mean], &[Interval::integer(1)], BITS)), Some(Reason::Malformed));
}

#[test]
fn a_mean_is_differentiated_only_by_the_variable_that_it_runs_over() {
    let mut context = context();
    let y = context.terms.intern(Term::Variable(1)).unwrap();
    let mean = context.terms.unary(Unary::Mean(1), y).unwrap();
    assert_eq!(refusal(term::partial(&mut context.terms, mean, 1, Kinks::Undefined)), Some(Reason::Malformed));
}

#[test]
fn only_a_constant_has_a_place_in_a_range() {
    let mut context = context();
    assert_eq!(refusal(context.inside(ONE, [MINUS_INFINITY, INFINITY], BITS)), None);
    assert_eq!(refusal(context.inside(X, [MINUS_INFINITY, INFINITY], BITS)), Some(Reason::Malformed));
}

#[test]
fn a_binder_has_only_the_constants_that_were_established() {
    let mut context = context();
    context.establish(0, Value::Constant(Interval::integer(7))).unwrap();
    let [first, second] = [0, 1].map(|k| context.terms.intern(Term::Bound(0, k)).unwrap());
    assert_eq!(context.constant(first, BITS).unwrap(), Interval::integer(7));
    assert_eq!(refusal(context.constant(second, BITS)), Some(Reason::Malformed));
}

#[test]
fn the_initial_values_of_an_ode_are_all_at_one_time() {
    let with = |time| {
        let source = format!("ode u'(t) = 1, v'(t) = 1, u(0) = 0, v({time}) = 0 claim c: u(1) = v(1)");
        refusal(term::goal(&mut context().terms, &Claims::parse(&source).unwrap(), 1))
    };
    assert_eq!([0, 1].map(with), [None, Some(Reason::Unsupported("the initial values must all be at one time"))]);
}
