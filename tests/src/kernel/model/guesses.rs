//! The rules that validate a guess: a good one gives a narrow model, and a bad one a wide model, never a wrong one.

use super::{assert_models, edges_at, exact_model, points, polynomial_at};
use crate::support::kernel::{at, meter};
use crate::support::random::Random;
use crate::support::reference::{float, int, real};
use numcert_checker::Reason;
use numcert_kernel::arithmetic::{Bound, Int, Interval, Model, elementary};
use numcert_kernel::guess;
use rug::{Float, float::Constant};

const BITS: u32 = 80;
const NODES: u32 = 40;

/// The polynomial that agrees with `function` at the Chebyshev nodes.
fn interpolant(function: impl Fn(&Float) -> Float) -> Model {
    let angles: Vec<_> = (0..NODES).map(|j| Float::with_val(128, Constant::Pi) * (2 * j + 1) / (2 * NODES)).collect();
    let values: Vec<_> = angles.iter().map(|angle| function(&angle.clone().cos())).collect();
    let coefficient = |k: u32| {
        let sum = angles.iter().zip(&values).fold(real(0), |sum, (angle, y)| sum + (angle.clone() * k).cos() * y);
        int(Float::floor((sum * if k == 0 { 1 } else { 2 } / NODES) << 100).to_integer().unwrap())
    };
    Model::new(&(0..NODES).map(coefficient).collect::<Vec<_>>(), -100, Bound::default(), &at(BITS))
        .unwrap()
        .polynomial()
}

/// A quadratic with values in [1/4, 7/4] times `2^scale`.
fn argument(random: &mut Random, scale: i64) -> Model {
    exact_model(&[256, random.between(-100, 100), random.between(-12, 12)], scale - 8)
}

/// Tries `rule` with the interpolant of `function`, with spoiled ones, and on an argument that has an error.
fn assert_rule(f: &Model, function: fn(Float) -> Float, rule: impl Fn(&Model, Model) -> Option<Model>) {
    let good = interpolant(|t| function(polynomial_at(f, t)));
    let result = rule(f, good.clone()).unwrap();
    assert!(float(result.error().value()) < 1e-14, "{f:?} gives {}", result.error().value().top());
    let nudged = |place: usize, size: i64| {
        let mut nudge = vec![Int::ZERO; place];
        nudge.push(Int::ONE);
        good.add(&Model::new(&nudge, size, Bound::default(), &at(BITS)).unwrap(), &at(BITS)).unwrap().polynomial()
    };
    for f in [f.clone(), f.clone().widened(&Bound::units(1, -6))] {
        let guesses = [
            good.clone(),
            nudged(0, -20),
            nudged(1, -8),
            nudged(7, -5),
            good.neg(&meter()).unwrap(),
            exact_model(&[], 0),
        ];
        for result in guesses.into_iter().filter_map(|guess| rule(&f, guess)) {
            for t in points() {
                edges_at(&f, &t).into_iter().for_each(|value| assert_models(&result, &t, &function(value)));
            }
        }
    }
}

fn centre(f: &Model) -> Interval {
    Interval::point(f.polynomial_at(0, &meter()).unwrap())
}

#[test]
fn quotients() {
    let (mut random, three) = (Random::seeded(1), exact_model(&[3], 0));
    for scale in -2..3 {
        let g = argument(&mut random, scale);
        for g in [g.neg(&meter()).unwrap(), g] {
            assert_rule(
                &g,
                |g| 3 / g,
                |g, h| guess::quotient(&three, g, &g.range(&at(BITS)).unwrap(), h, &at(BITS)).ok(),
            );
        }
    }
}

#[test]
fn a_denominator_must_avoid_zero() {
    let t = Model::identity(&at(BITS)).unwrap();
    let fault = guess::quotient(&t, &t, &t.range(&at(BITS)).unwrap(), exact_model(&[1], 0), &at(BITS)).unwrap_err();
    assert_eq!(fault.reason, Reason::ZeroDenominator);
}

#[test]
fn roots() {
    let mut random = Random::seeded(2);
    for scale in -2..3 {
        let f = argument(&mut random, scale);
        assert_rule(&f, Float::sqrt, |f, h| guess::root(f, &f.range(&at(BITS)).unwrap(), 2, h, &at(BITS)).ok());
        assert_rule(&f.neg(&meter()).unwrap(), Float::cbrt, |f, h| {
            guess::root(f, &f.range(&at(BITS)).unwrap(), 3, h, &at(BITS)).ok()
        });
    }
}

#[test]
fn the_guess_for_a_root_must_be_close_and_of_the_right_sign() {
    let f = exact_model(&[19, 8, 1], -1); // (3 + t)^2, less 2t
    let reason = |h: &[i64]| {
        guess::root(&f, &f.range(&at(BITS)).unwrap(), 2, exact_model(h, 0), &at(BITS)).err().map(|e| e.reason)
    };
    assert_eq!(reason(&[3, 1]), None);
    assert_eq!(reason(&[-3, -1]), Some(Reason::PoorGuess));
    assert_eq!(reason(&[1, 3]), Some(Reason::PoorGuess));
}

#[test]
fn the_guess_for_a_root_may_not_cross_zero() {
    // With h = 1 + 2t and f = h^2 + 1, the residual equals the least value of f.
    let (f, range) = (exact_model(&[4, 4, 2], 0), Interval::between(1.into(), 10.into()));
    assert_eq!(guess::root(&f, &range, 2, exact_model(&[1, 2], 0), &at(BITS)).unwrap_err().reason, Reason::PoorGuess);
}

#[test]
fn the_error_of_a_root_scales_with_the_root() {
    for (n, scale) in [2, 3, 5].into_iter().flat_map(|n| [-20, 0, 20].map(|scale| (n, scale))) {
        let f = exact_model(&[100_i64.pow(n)], scale * i64::from(n));
        for guess in [99, 101] {
            let result =
                guess::root(&f, &f.range(&at(BITS)).unwrap(), n, exact_model(&[guess], scale), &at(BITS)).unwrap();
            assert_models(&result, &real(0), &(real(100) << scale as i32));
        }
    }
}

#[test]
fn exponentials() {
    let mut random = Random::seeded(3);
    for scale in -2..3 {
        let f = argument(&mut random, scale);
        for f in [f.neg(&meter()).unwrap(), f] {
            assert_rule(&f, Float::exp, |f, h| {
                guess::exp(f, &elementary::exp(&centre(f), &at(BITS)).ok()?, h, &at(BITS)).ok()
            });
        }
    }
}

#[test]
fn the_exponential_of_a_constant_is_off_by_its_whole_residual() {
    let result = guess::exp(&exact_model(&[], 0), &Interval::integer(1), exact_model(&[2], 0), &at(BITS)).unwrap();
    assert_models(&result, &real(0), &real(1));
}

#[test]
fn the_error_of_an_exponential_builds_up_over_every_swing_of_its_argument() {
    // The argument is 4 T16. The residual T15 - T17 keeps in step with its slope, so the error at the ends is over
    // 8,000 times the residual, while exp(max p - min p) is below 3,000.
    let after_zeros = |count: usize, rest: &[i64]| exact_model(&[&vec![0; count], rest].concat(), 0);
    let f = after_zeros(16, &[4]);
    let centre = elementary::exp(&centre(&f), &at(BITS)).unwrap();
    let (start, slope) = (
        Model::constant(&centre, &at(BITS)).unwrap().add(&after_zeros(15, &[1, 0, -1]), &at(BITS)).unwrap(),
        f.slope(&at(BITS)).unwrap(),
    );
    // Picard's iteration finds the guess that has this residual.
    let step = |h: Model, _| {
        start
            .add(&slope.mul(&h, &at(BITS)).unwrap().antiderivative(&at(BITS)).unwrap(), &at(BITS))
            .unwrap()
            .polynomial()
    };
    let result = guess::exp(&f, &centre, (0..32).fold(exact_model(&[], 0), step), &at(BITS)).unwrap();
    points().for_each(|t| assert_models(&result, &t, &polynomial_at(&f, &t).exp()));
}

#[test]
fn the_argument_of_an_exponential_must_be_known_to_within_one() {
    let (vague, one) = (exact_model(&[], 0).widened(&Bound::units(2, 0)), exact_model(&[1], 0));
    assert_eq!(guess::exp(&vague, &Interval::integer(1), one, &at(BITS)).unwrap_err().reason, Reason::PoorGuess);
}

#[test]
fn cosines_and_sines() {
    let mut random = Random::seeded(4);
    for scale in 0..4 {
        let f = argument(&mut random, scale);
        let (cos, sin) = (interpolant(|t| polynomial_at(&f, t).cos()), interpolant(|t| polynomial_at(&f, t).sin()));
        let pair = |f: &Model, guesses| {
            guess::circle(f, &elementary::circle(&centre(f), &at(BITS)).unwrap(), guesses, &at(BITS)).unwrap()
        };
        assert_rule(&f, Float::cos, |f, h| Some(pair(f, [h, sin.clone()])[0].clone()));
        assert_rule(&f, Float::sin, |f, h| Some(pair(f, [cos.clone(), h])[1].clone()));
    }
}

#[test]
fn a_logarithm_from_its_rate() {
    let (mut random, one) = (Random::seeded(5), exact_model(&[1], 0));
    for scale in -2..3 {
        let f = argument(&mut random, scale);
        let inverse = interpolant(|t| 1 / polynomial_at(&f, t));
        assert_rule(&f, Float::ln, |f, _| {
            let rate = guess::quotient(&one, f, &f.range(&at(BITS)).unwrap(), inverse.clone(), &at(BITS)).ok()?;
            guess::primitive(f, &elementary::log(&centre(f), &at(BITS)).ok()?, &rate, &at(BITS)).ok()
        });
    }
}

#[test]
fn means() {
    // With s = 1 + t, the mean of order 1 of exp is (exp(s) - 1)/s.
    let s = exact_model(&[1, 1], 0);
    let w = interpolant(|t| polynomial_at(&s, t).exp()).widened(&Bound::units(1, -70));
    let truth = |t: &Float| if *t == -1 { real(1) } else { polynomial_at(&s, t).exp_m1() / polynomial_at(&s, t) };
    let good = interpolant(truth);
    assert!(float(guess::mean(&w, 1, &s, good.clone(), &at(BITS)).unwrap().error().value()) < 1e-14);
    for guess in [
        good.add(&exact_model(&[1], -9), &at(BITS)).unwrap(),
        good.add(&exact_model(&[0, 0, 1], -9), &at(BITS)).unwrap(),
        good,
    ] {
        let result = guess::mean(&w, 1, &s, guess.polynomial(), &at(BITS)).unwrap();
        points().for_each(|t| assert_models(&result, &t, &truth(&t)));
    }
    // The mean of order 3 of the constant 1 is 1/3, which is as far as the bound allows from the guess 0.
    let result = guess::mean(&exact_model(&[1], 0), 3, &s, exact_model(&[], 0), &at(BITS)).unwrap();
    assert_models(&result, &real(0), &(real(1) / 3));
    assert!(float(result.error().value()) < 0.334);
}
