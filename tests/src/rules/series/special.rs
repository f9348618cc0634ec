//! The table of special functions, against Arb and MPFR.

use super::direct::{BITS, assert_close, at, derivative_on, value};
use crate::support::forge::{PROVED, certificate, verdict};
use crate::support::kernel::context;
use crate::support::reference::{contains, float, parsed, pi, real, width};
use numcert_cert_format::builtins::SPECIAL;
use numcert_cert_format::evidence::{Argument, Conclusion};
use numcert_kernel::term::formula;
use rug::Float;

/// `scripts/special-values.py` prints them, to 45 digits.
const VALUES: &str = include_str!("values.txt");

fn stored() -> impl Iterator<Item = (&'static str, Float)> {
    VALUES.lines().map(|line| line.split_once(" = ").unwrap()).map(|(text, truth)| (text, parsed(truth)))
}

/// Each precision takes other formulas. Beside a pole or a zero, the rounding of an argument costs up to 100 bits.
#[test]
fn every_stored_value_is_enclosed_closely_at_each_precision() {
    assert!(SPECIAL.iter().all(|name| stored().any(|(text, _)| text.starts_with(&format!("{name}(")))));
    for (text, truth) in stored() {
        let is_delicate =
            text.contains("9999") || text.contains("0000") || text.contains("e-20") || text.contains("144");
        for bits in [64, 128, 256].into_iter().filter(|&bits| bits > 64 || !is_delicate) {
            let mut context = context();
            let term = formula(&mut context.terms, text, &[], &[]).unwrap();
            let found = context.constant(term, bits).unwrap_or_else(|fault| panic!("{text}: {}", fault.reason));
            let (size, noise) = (truth.clone().abs(), truth.clone().abs() >> 145);
            assert!(float(found.lower()) <= truth.clone() + &noise, "{text} at {bits}");
            assert!(float(found.upper()) >= truth.clone() - &noise, "{text} at {bits}");
            let kept = bits - if is_delicate { 104 } else { 28 };
            assert!(width(&found) <= size >> kept, "{text} at {bits} has the width {:.3}", width(&found));
        }
    }
}

type Reference = fn(Float) -> Float;

const BY_MPFR: [(&str, Reference, &[f64]); 8] = [
    ("gamma(x)", Float::gamma, &[-2.625, 0.25, 3.0, 200.0]),
    ("lgamma(x)", |x| x.ln_abs_gamma().0, &[-0.375, 1.25, 70.0]),
    ("digamma(x)", Float::digamma, &[-0.375, 1.0, 1000.0]),
    ("zeta(x)", Float::zeta, &[-30.5, 0.0, 2.0, 60.0]),
    ("besselj(1, x)", Float::j1, &[-3.0, 0.0, 500.0]),
    ("bessely(2, x)", |x| x.yn(2), &[0.5, 500.0]),
    ("ei(x)", Float::eint, &[-300.0, -1.0, 2.0, 300.0]),
    ("polylog(2, x)", Float::li2, &[-3.0, 0.0, 0.5]),
];

#[test]
fn a_range_holds_the_values_of_mpfr_and_little_more() {
    for (text, reference, points) in BY_MPFR {
        for &x in points {
            let range =
                derivative_on(text, 0, [x, x + 1.0 / 64.0]).unwrap_or_else(|why| panic!("{text} at {x}: {why}"));
            let values = [0.0, 0.3, 1.0].map(|share| reference(real(x + share / 64.0)));
            assert!(values.iter().all(|value| contains(&range, value)), "{text} at {x}");
            let swing = (values[2].clone() - &values[0]).abs() + (values[0].clone().abs() >> 30);
            assert!(width(&range) <= swing * 2, "{text} at {x}");
        }
    }
}

#[test]
fn derivatives_are_those_of_mpfr() {
    let step = real(1) >> 200_u32;
    for (text, reference, points) in BY_MPFR {
        for &x in points {
            let [before, here, after] = [-1, 0, 1].map(|side| reference(step.clone() * side + x));
            let slope: Float = (after.clone() - &before) / &step / 2;
            let bend: Float = (after + before - here * 2_u32) / step.clone().square();
            for (order, truth) in [(1, slope), (2, bend)] {
                let found = derivative_on(text, order, [x; 2]).unwrap_or_else(|why| panic!("{text} at {x}: {why}"));
                let distance = (float(found.lower()) - &truth).abs() + width(&found);
                assert!(
                    distance <= (truth.abs() + (real(1) >> 100_u32)) >> (BITS - 40),
                    "{text} at {x}, order {order}"
                );
            }
        }
    }
    // DLMF 10.15.3
    assert_close("by the order", derivative_on("besselj(x, 2)", 1, [0.0; 2]), &(real(2).y0() * pi() / 2), 100);
}

#[test]
fn each_domain_ends_where_it_is_stated() {
    let outside = "gamma(0); gamma(-3); lgamma(-1); digamma(0); factorial(-1); zeta(1); polylog(1, 1); polylog(2, 1.01); \
        besselj(1/2, -1); besselj(-1/2, 0); bessely(0, 0); bessely(1, -1); besseli(1/3, -1); besselk(0, 0); ei(0); e1(0); \
        e1(-1); li(1); li(0); ci(0); ci(-1); gammainc(0, 1); gammainc(2, -1); betainc(2, 2, -1/9); betainc(2, 2, 10/9); \
        betainc(0, 1, 1/2); betainc(1, -1, 9/10); hyp2f1(1, 1, 2, 1); hyp2f1(1, 1, 3, 2); hyp2f1(1, 1, -2, 1/2); \
        hyp2f1(1, -1/2, -1, -9); hyp2f1(-3, 1, -2, 1/2); ellipk(1); ellipe(2); lambertw(-0.36788); erfinv(1); erfinv(-1)";
    outside.split("; ").for_each(|text| assert!(value(text).is_err(), "{text}"));
    let zeros = "rgamma(-2); lgamma(2); zeta(-2); besselj(1/2, 0); besselj(0, 0) - 1; si(0); gammainc(1/2, 0); \
        betainc(1/2, 1/2, 1) - 1; lambertw(0); erfinv(0); polylog(2, 0); gamma(5) - 24";
    zeros.split("; ").for_each(|text| assert!(value(text).is_ok_and(|value| value.is_zero()), "{text}"));
    assert!(contains(&value("lambertw(-1/e)").unwrap(), &real(-1)));
}

#[test]
fn a_formula_for_a_whole_argument_or_a_closed_end_gives_no_derivative() {
    for (text, x) in [("besselj(x, -1)", 1.0), ("hyp2f1(x, 1, 2, 3)", -1.0), ("betainc(2, 2, x)", 0.0)] {
        assert!(at(text, x).is_ok(), "{text}");
        assert!(derivative_on(text, 1, [x; 2]).is_err(), "{text}");
    }
}

#[test]
fn a_function_is_smooth_in_all_its_moving_arguments_together() {
    // Each is a polynomial if either parameter is held at -1, and has no value if both move off it.
    for rest in ["2, 3", "-2, 1/2"] {
        for alone in ["x, -1", "-1, x"] {
            assert!(derivative_on(&format!("hyp2f1({alone}, {rest})"), 1, [-1.0; 2]).is_ok(), "{alone}, {rest}");
        }
        assert!(derivative_on(&format!("hyp2f1(x, x, {rest})"), 1, [-1.0; 2]).is_err(), "{rest}");
    }
    let (power, truth) = ("hyp2f1(x, x, x, 1/2)", real(2).ln() * real(0.75).exp2());
    assert_close(power, derivative_on(power, 1, [0.75; 2]), &truth, 90);
}

#[test]
fn an_error_term_gives_no_derivative_by_a_parameter() {
    // Far out, `gammainc(a, x)` has an asymptotic formula. The reference is a difference quotient of MPFR's.
    let upper = |a: Float| a.clone().gamma_inc(&real(140)) / a.gamma();
    let step = real(1) >> 200_i32;
    let slope = (upper(real(60) - &step) - upper(real(60) + &step)) / step / 2;
    let text = "gammainc(x, 140)";
    assert_close(text, derivative_on(text, 1, [60.0; 2]), &slope, 40);
}

#[test]
fn a_formula_that_only_a_higher_precision_takes_needs_no_plan() {
    // The terms of the series for `ei(190)` still grow at half the precision.
    let truth = real(190).eint();
    for bits in [64, 128, 192, 256] {
        let source = format!("claim c: ei(190) in [{:.12}, {:.12}]", truth.clone() * 0.999, truth.clone() * 1.001);
        let conclusion = Conclusion::Holds(vec![Argument::Values { bits }; 2]);
        assert_eq!(verdict(&certificate(&source, vec![], conclusion)), PROVED, "{bits}");
    }
}
