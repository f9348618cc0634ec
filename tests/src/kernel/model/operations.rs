use super::{assert_models, edges_at, exact_model, points, polynomial_at, random_model};
use crate::support::kernel::{at, meter};
use crate::support::random::Random;
use crate::support::reference::{contains, float, integer, real, width};
use numcert_kernel::arithmetic::{Bound, Model};
use rug::{Float, Integer};

fn cases(seed: u64) -> impl Iterator<Item = (Model, Model, u32)> {
    let mut random = Random::seeded(seed);
    (0..200).map(move |_| (random_model(&mut random), random_model(&mut random), random.precision()))
}

fn norm(model: &Model) -> Float {
    float(model.norm().value())
}

fn error(model: &Model) -> Float {
    float(model.error().value())
}

/// The error is what the operands bring, plus a few units for each coefficient.
fn assert_narrow(result: &Model, inherited: Float, size: Float, bits: u32) {
    assert!(error(result) <= inherited * 1.001 + ((size * 64) >> bits), "{result:?} is wide at {bits} bits");
}

fn assert_combines(result: &Model, f: &Model, g: &Model, operation: fn(Float, &Float) -> Float) {
    for t in points() {
        for (x, y) in edges_at(f, &t).into_iter().flat_map(|x| edges_at(g, &t).map(|y| (x.clone(), y))) {
            assert_models(result, &t, &operation(x, &y));
        }
    }
}

/// The polynomial in powers of `t`.
fn monomials(model: &Model) -> Vec<Float> {
    let length = model.coefficients().len() + 2;
    let (mut sum, mut current, mut next) = (vec![real(0); length], vec![0_i64; length], vec![0_i64; length]);
    (current[0], next[1]) = (1, 1);
    for coefficient in &model.coefficients() {
        let coefficient = real(integer(coefficient)) << model.exponent() as i32;
        sum.iter_mut().zip(&current).for_each(|(sum, &factor)| *sum += coefficient.clone() * factor);
        let after = (0..length).map(|k| if k == 0 { 0 } else { 2 * next[k - 1] } - current[k]).collect();
        current = std::mem::replace(&mut next, after);
    }
    sum
}

fn integral_to(model: &Model, t: &Float) -> Float {
    monomials(model).into_iter().enumerate().rfold(real(0), |sum, (k, c)| (sum + c / (k as u32 + 1)) * t)
}

#[test]
fn shortening_moves_what_it_drops_into_the_error() {
    for (f, _, bits) in cases(1) {
        let short = Model::new(&f.coefficients(), f.exponent(), Bound::default(), &at(bits)).unwrap();
        points().for_each(|t| assert_models(&short, &t, &polynomial_at(&f, &t)));
        assert!(short.coefficients().iter().all(|c| c.bits() <= u64::from(bits)));
        assert_narrow(&short, real(0), norm(&f), bits);
    }
}

#[test]
fn sums_and_differences() {
    for (f, g, bits) in cases(2) {
        assert_combines(&f.add(&g, &at(bits)).unwrap(), &f, &g, |x, y| x + y);
        assert_combines(&f.sub(&g, &at(bits)).unwrap(), &f, &g, |x, y| x - y);
        assert_narrow(&f.add(&g, &at(bits)).unwrap(), error(&f) + error(&g), norm(&f) + norm(&g), bits);
    }
}

#[test]
fn products() {
    for (f, g, bits) in cases(3) {
        let product = f.mul(&g, &at(bits)).unwrap();
        assert_combines(&product, &f, &g, |x, y| x * y);
        assert_narrow(&product, error(&f) * norm(&g) + error(&g) * norm(&f), norm(&f) * norm(&g), bits);
    }
}

#[test]
fn a_product_counts_the_terms_that_it_leaves_out() {
    // The leading term is a power of two, so no rounding of it adds slack.
    for (places, bits) in [20, 40, 62].into_iter().flat_map(|places| [8, 24, 53].map(|bits| (places, bits))) {
        let f = exact_model(&[1 << places, 1], -places);
        assert_combines(&f.mul(&f, &at(bits)).unwrap(), &f, &f, |x, y| x * y);
    }
}

#[test]
fn a_polynomial_scaled_into_the_unit_interval_weighs_at_most_one() {
    for (f, _, bits) in cases(8) {
        let scaled = f.within_unit(&at(bits)).unwrap();
        let weight: Integer = scaled.coefficients().iter().map(|c| integer(c).abs()).sum();
        assert!(real(weight) << scaled.exponent() as i32 <= 1, "{f:?} at {bits} bits");
    }
}

#[test]
fn slopes() {
    for (f, _, bits) in cases(4) {
        let (slope, powers) = (f.slope(&at(bits)).unwrap(), monomials(&f));
        for t in points() {
            let truth = powers.iter().enumerate().skip(1).rfold(real(0), |sum, (k, c)| sum * &t + c.clone() * k as u32);
            assert_models(&slope, &t, &truth);
        }
        assert_narrow(&slope, real(0), norm(&slope), bits);
    }
}

#[test]
fn antiderivatives_and_integrals() {
    for (f, _, bits) in cases(5) {
        let (antiderivative, integral) = (f.antiderivative(&at(bits)).unwrap(), f.integral(&at(bits)).unwrap());
        for side in [-1, 1] {
            let to = |t: &Float| integral_to(&f, t) + error(&f) * side * t;
            points().for_each(|t| assert_models(&antiderivative, &t, &to(&t)));
            assert!(contains(&integral, &(to(&real(1)) - to(&real(-1)))), "{f:?}");
        }
        assert_narrow(&antiderivative, error(&f), norm(&f), bits);
        assert!(width(&integral) <= error(&f) * 4.01 + ((norm(&f) * 64) >> bits), "{f:?}");
    }
}

#[test]
fn ranges_norms_and_values() {
    for (f, _, bits) in cases(6) {
        for value in points().flat_map(|t| edges_at(&f, &t)) {
            assert!(contains(&f.range(&at(bits)).unwrap(), &value) && value.abs() <= norm(&f), "{f:?}");
        }
        for t in [-1, 0, 1] {
            assert_eq!(float(&f.polynomial_at(t, &meter()).unwrap()), polynomial_at(&f, &real(t)));
            assert!(edges_at(&f, &real(t)).iter().all(|value| contains(&f.at(t, &at(bits)).unwrap(), value)));
        }
    }
}

#[test]
fn constants() {
    let mut random = Random::seeded(7);
    for _ in 0..300 {
        let value = random.interval(-50, 50);
        let model = Model::constant(&value, &at(random.precision())).unwrap();
        [value.lower(), value.upper()].into_iter().for_each(|end| assert_models(&model, &real(0), &float(end)));
    }
}
