//! What a sum or a product means, and the recurrences between its terms.

use super::direct::{assert_close, assert_refused, assert_values, at, derivative_on, value};
use crate::support::forge::{by_values, certificate, under_limits};
use crate::support::kernel::{context, refusal};
use crate::support::prover::assert_verdict;
use crate::support::reference::{contains, pi, ratio, real};
use numcert_checker::Reason;
use numcert_kernel::arithmetic::{Dyadic, Interval};
use numcert_kernel::term::formula;
use rug::{Float, Integer, ops::Pow};

#[test]
fn the_ends_are_the_integers_between_and_an_empty_range_is_neutral() {
    assert_verdict(
        "proved",
        &[
            "sum(k, k, 1/2, 7/2) = 6",
            "sum(k, k, -pi, 1000.5) = 500494",
            "sum(1/0, k, 1, 0) = 0",
            "product(k, k, 1000, 3) = 1",
            "sum(sum(j*k, j, 1, k), k, 1, 300) = 1023783775",
            "factorial(20) = 2432902008176640000 and binomial(10, 3) = 120 and binomial(3, 5) = 0 and binomial(3, -1) = 0",
            "forall x: sum(binomial(4, k)*x^k, k, 0, 4) = (1 + x)^4",
        ],
    );
}

#[test]
fn long_sums_agree_with_closed_forms() {
    let factorial = |n| real(Integer::from(Integer::factorial(n)));
    assert_values(
        100,
        &[
            ("sum(1/(k*(k + 1)), k, 1, 9999)", ratio(9999, 10000)),
            ("product(1 + 1/k, k, 1, 5000)", real(5001)),
            ("sum((-2/3)^k, k, -300, 300)", (ratio(-2, 3).pow(-300) - ratio(-2, 3).pow(301)) * 3 / 5),
            ("sum(binomial(600, k), k, 0, 600)", real(2).pow(600)),
            ("sum(1/(factorial(k)*factorial(400 - k)), k, 0, 400)", real(2).pow(400) / factorial(400)),
            ("sum((-1)^floor(k/3), k, 0, 901)", real(2)),
        ],
    );
}

#[test]
fn a_recurrence_is_used_only_where_its_guard_holds() {
    // The inner products are empty at first, and the reciprocal of gamma is 0 at first.
    assert_values(
        100,
        &[
            ("sum(product(2, j, 1, k), k, -300, 3)", real(315)),
            ("sum(sum(1, j, 1, k), k, -300, 3)", real(6)),
            ("sum(rgamma(k), k, -300, 3)", ratio(5, 2)),
            ("sum(rgamma(3 - k), k, 0, 300)", ratio(5, 2)),
        ],
    );
    assert!(value("sum(factorial(300 - k), k, 0, 301)").is_err());
    assert_refused(Reason::ZeroDenominator, &["sum(1/(k - 700), k, 1, 1000)", "sum(0^(5 - k), k, 0, 1000)"]);
}

#[test]
fn a_model_has_an_inverse_only_if_it_keeps_away_from_0() {
    let text = "sum(1/(x^2 + k)/2^k, k, 0, 300)";
    let values = derivative_on(text, 0, [0.5, 1.0]).unwrap();
    assert!(contains(&values, &(real(2).ln() * 2)) && contains(&values, &real(4)));
    for ends in [[0.0, 1.0], [-1.0, 1.0], [-1e-9, 1.0]] {
        assert_eq!(derivative_on(text, 0, ends).err(), Some(Reason::TooVaried), "{ends:?}");
    }
}

#[test]
fn the_error_of_a_model_must_keep_it_from_0_too() {
    let with_least = |least: Dyadic| {
        let mut context = context();
        let variables = [0, 1].map(|index| context.terms.variable(index).unwrap());
        let sum =
            formula(&mut context.terms, "sum(1/(x*(k + 1)/2^40 + y*(k + 1)), k, 0, 300)", &["x", "y"], &variables)
                .unwrap();
        refusal(context.evaluate(&[sum], &[Interval::unit(), Interval::between(least, Dyadic::ONE)], 64))
    };
    assert_eq!(with_least(Dyadic::ONE.shifted(-2)), None);
    assert_eq!(with_least(Dyadic::ZERO), Some(Reason::TooVaried));
}

#[test]
fn a_term_may_not_jump_as_an_argument_moves() {
    for text in ["sum(floor(k*x)/k^3, k, 1, 300)", "sum(if(k*x < 400, 1, 0), k, 1, 300)", "sum(f32(k*x), k, 1, 300)"] {
        assert!(at(text, 1.25).is_ok(), "{text}");
        assert_eq!(derivative_on(text, 0, [1.25, 1.5]).err(), Some(Reason::MayJump), "{text}");
    }
}

#[test]
fn a_derivative_goes_term_by_term_even_where_the_base_is_0() {
    let exponential = "sum(x^k/factorial(k), k, 0, inf)";
    for (order, x) in [(1, 0.0), (3, 0.0), (2, -1.5)] {
        assert_close(exponential, derivative_on(exponential, order, [x; 2]), &real(x).exp(), 100);
    }
    let sine = "x*product(1 - x^2/(pi*k)^2, k, 1, inf)";
    assert_close(sine, derivative_on(sine, 1, [0.5; 2]), &real(0.5).cos(), 100);
    let cotangent = "sum(1/(k + x)^2, k, -inf, inf)";
    let slope: Float = pi().pow(3) * -4;
    assert_close(cotangent, derivative_on(cotangent, 1, [0.25; 2]), &slope, 100);
}

#[test]
fn a_derivative_needs_convergence_nearby() {
    for (text, x) in [("sum(x^2/k, k, 1, inf)", 0.0), ("sum(x^k/k^3, k, 1, inf)", 1.0)] {
        assert!(at(text, x).is_ok(), "{text}");
        assert!(derivative_on(text, 1, [x; 2]).is_err(), "{text}");
    }
}

#[test]
fn memory_does_not_grow_with_the_number_of_terms_and_that_has_a_limit() {
    let claim = |text| certificate(&format!("claim c: {text} < 20"), vec![], by_values(1));
    assert_eq!(under_limits(&claim("sum(1/k, k, 1, 30000)"), 1 << 40, 200_000), Ok("proved"));
    assert_eq!(under_limits(&claim("sum(1/k, k, 1, 30000)"), 1 << 20, 200_000), Err(Reason::Limit("work")));
    assert_refused(Reason::Limit("the terms of a sum"), &["sum(1/k, k, 1, 10^9)", "product(k, k, -2^63, 2^63)"]);
}

#[test]
fn a_huge_power_of_a_unit_follows_the_parity_of_its_exponent() {
    for (exponent, sum) in [("2^61 - 1", 0), ("2^61", 300), ("2", 300), ("3", 0)] {
        let found = super::direct::value(&format!("sum(((-1)^k)^({exponent}), k, 1, 300)"));
        assert_eq!(found, Ok(numcert_kernel::arithmetic::Interval::integer(sum)), "{exponent}");
    }
}
