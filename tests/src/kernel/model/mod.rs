//! Chebyshev models, against MPFR at points.

mod floor;
mod guesses;
mod operations;

use crate::support::kernel::at;
use crate::support::random::Random;
use crate::support::reference::{PRECISION, float, int, integer, real};
use numcert_kernel::arithmetic::{Bound, Int, Model};
use rug::Float;

/// The polynomial of a model, by the three-term recurrence.
fn polynomial_at(model: &Model, t: &Float) -> Float {
    let (mut sum, mut current, mut next) = (real(0), real(1), t.clone());
    for coefficient in &model.coefficients() {
        sum += current.clone() * integer(coefficient);
        (current, next) = (next.clone(), next * t * 2 - current);
    }
    sum << model.exponent() as i32
}

fn points() -> impl Iterator<Item = Float> {
    (-8..=8).map(|eighths| real(eighths) / 8)
}

/// The two functions at the edges of what a model stands for.
fn edges_at(model: &Model, t: &Float) -> [Float; 2] {
    [-1, 1].map(|side| polynomial_at(model, t) + float(model.error().value()) * side)
}

fn assert_models(model: &Model, t: &Float, truth: &Float) {
    let ([lower, upper], noise) = (edges_at(model, t), truth.clone().abs() >> (PRECISION - 100));
    assert!(lower - &noise <= *truth && *truth <= upper + noise, "at {t:.3}, {truth:.20} is outside {model:?}");
}

fn exact_model(coefficients: &[i64], exponent: i64) -> Model {
    Model::new(&coefficients.iter().map(|&c| Int::from(c)).collect::<Vec<_>>(), exponent, Bound::default(), &at(200))
        .unwrap()
}

fn random_model(random: &mut Random) -> Model {
    let most_bits = random.pick(&[100, 100, 300]);
    let coefficients: Vec<_> = (0..random.between(0, 9)).map(|_| int(random.integer(most_bits))).collect();
    let error = if random.one_in(2) { Bound::default() } else { Bound::on(&random.dyadic(-60, 0)) };
    Model::new(&coefficients, random.between(-30, 30) - most_bits, error, &at(400)).unwrap()
}
