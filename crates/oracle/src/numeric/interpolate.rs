//! Guesses by interpolation. A run in hardware floats predicts the degree, so that a piece that is too hard costs
//! little, and an easy one is sampled in MPFR only once.

use super::chebyshev::{Transform, size_for};
use super::convert::{f64_series, float_series, level, to_f64, to_float, to_polynomial};
use super::real::Real;
use crate::numeric::unmetered::at;
use numcert_cert_format::evidence::Polynomial;
use numcert_kernel::arithmetic::Model;
use rug::Float;

/// Past this degree, two pieces are cheaper than one.
pub fn degree_limit(bits: u32) -> usize {
    28 + bits as usize * 2 / 3
}

/// How many of the leading bits of a model are known.
pub fn known_bits(model: &Model) -> f64 {
    model.top() as f64 - level(model.error().value())
}

/// The accuracy that is worth having from an operand with this many known bits.
fn worthwhile(known: f64, bits: u32) -> u32 {
    (known + 5.0).clamp(8.0, f64::from(bits)) as u32
}

/// The degree at which a series, of which only the first 40 bits or so can be seen, will have fallen by `bits`.
fn predict_degree(series: &[f64], bits: u32) -> Option<usize> {
    let top = series.iter().fold(0.0_f64, |top, c| top.max(c.abs()));
    let noise = series[series.len() - 6..].iter().fold(0.0_f64, |noise, c| noise.max(c.abs()));
    let visible = (8.0 * noise / top).max(2e-14).max(2_f64.powi(-(bits as i32)));
    if !series.iter().all(|c| c.is_finite()) || visible > 1e-3_f64.max(2_f64.powi(-(bits as i32))) {
        return None;
    }
    let last_above = |share: f64| series.iter().rposition(|c| c.abs() > share * top).unwrap_or(0);
    let (middle, last) = (last_above(visible.sqrt()), last_above(visible));
    let fall = |k: usize| -(series[k] / top).level();
    let rate =
        if last > middle { (fall(last) - fall(middle)) / (last - middle) as f64 } else { -visible.level() / 2.0 };
    Some(last + 1 + ((f64::from(bits) - fall(last)).max(0.0) / rate) as usize)
}

/// Interpolates `N` functions of the values of `M` models, each taken over its own power of two.
fn interpolate<const M: usize, const N: usize>(
    operands: [(&Model, i64); M],
    (accuracy, bits): (u32, u32),
    rough: impl Fn([f64; M]) -> f64,
    precise: impl Fn([Float; M]) -> [Float; N],
) -> Option<[Vec<Float>; N]> {
    let limit = degree_limit(accuracy);
    let probe = Transform::hardware(if limit < 60 { 64 } else { size_for(limit.clamp(96, 512)) });
    let columns = operands.map(|(model, scale)| probe.values(f64_series(model, scale)));
    let values = (0..columns[0].len()).map(|j| rough(std::array::from_fn(|i| columns[i][j]))).collect();
    let mut size = size_for(predict_degree(&probe.series(values), accuracy).filter(|&degree| degree <= limit)? + 2);
    let magnitude = operands.iter().map(|(model, scale)| (model.top() - scale).max(0)).max().unwrap_or(0);
    let precision = (bits.min(accuracy + 32) + 24 + u32::try_from(magnitude).ok()?).next_multiple_of(64);
    let series = operands.map(|(model, scale)| float_series(model, scale, precision));
    loop {
        let transform = Transform::multiprecision(size, precision);
        let mut columns = series.clone().map(|series| transform.values(series).into_iter());
        let mut outputs = [(); N].map(|()| Vec::with_capacity(size));
        for _ in 0..size {
            let results =
                precise(columns.each_mut().map(|column| column.next().unwrap_or_else(|| Float::new(precision))));
            outputs.iter_mut().zip(results).for_each(|(output, result)| output.push(result));
        }
        let outputs = outputs.map(|values| transform.series(values));
        let highest = |from: usize| outputs.iter().flat_map(|series| &series[from..]).filter_map(Float::get_exp).max();
        if highest(size - 2).zip(highest(0)).is_none_or(|(tail, top)| top - tail >= accuracy as i32 - 2) {
            return Some(outputs);
        } else if size > limit + limit / 4 {
            return None;
        }
        size = size_for(size + size / 3 + 2);
    }
}

pub fn quotient(f: &Model, g: &Model, bits: u32) -> Option<Polynomial> {
    if f.coefficients().is_empty() {
        return Some(Polynomial::default());
    }
    let accuracy = worthwhile(known_bits(f).min(known_bits(g)), bits);
    let [series] = interpolate([(f, f.top()), (g, g.top())], (accuracy, bits), |[f, g]| f / g, |[f, g]| [f / g])?;
    to_polynomial(series, f.top() - g.top(), accuracy)
}

pub fn root(f: &Model, index: u32, bits: u32) -> Option<Polynomial> {
    let (accuracy, scale) = (worthwhile(known_bits(f), bits), f.top() / i64::from(index));
    let rough = |[f]: [f64; 1]| f.abs().powf(1.0 / f64::from(index));
    let precise = |[f]: [Float; 1]| [if index == 2 { f.sqrt() } else { f.root(index) }];
    let [series] = interpolate([(f, scale * i64::from(index))], (accuracy, bits), rough, precise)?;
    to_polynomial(series, scale, accuracy)
}

/// A model without its constant coefficient, which hardware floats could not hold together with the rest.
fn variation(f: &Model, bits: u32) -> Model {
    let coefficients = f.coefficients().iter().enumerate().map(|(k, c)| if k == 0 { 0.into() } else { c.clone() });
    at(bits + 8, |bits| Model::new(coefficients.collect(), f.exponent(), f.error().clone(), bits))
}

pub fn exp(f: &Model, bits: u32) -> Option<Polynomial> {
    let (known, varying) = (-level(f.error().value()), variation(f, bits));
    // The rule loses a factor of `exp(max - min)`.
    let swing = 2.0 * to_f64(varying.norm().value(), 0);
    if known < 2.0 || f.top() > 28 || swing > 16.0 + f64::from(bits) / 8.0 {
        return None;
    }
    let accuracy = worthwhile(known + 1.5 * swing, bits);
    let [series] = interpolate([(&varying, 0)], (accuracy, bits), |[f]| f.exp(), |[f]| [f.exp()])?;
    let factor = to_float(&f.mean(), 0, bits + 64).exp();
    to_polynomial(series.into_iter().map(|c| c * &factor).collect(), 0, accuracy)
}

/// A turn of one radian over half a piece takes about one degree, on top of those that the accuracy takes.
pub fn parts_for_circle(f: &Model, bits: u32) -> u32 {
    let swing = to_f64(variation(f, bits).polynomial().norm().value(), 0);
    (swing / (0.42 * degree_limit(bits) as f64)).ceil().min(8.0) as u32
}

pub fn circle(f: &Model, bits: u32) -> Option<[Polynomial; 2]> {
    let (known, varying) = (-level(f.error().value()), variation(f, bits));
    if known < 2.0 || f.top() > 1 << 20 || varying.top() > 14 {
        return None;
    }
    let accuracy = worthwhile(known, bits);
    let precise = |[f]: [Float; 1]| {
        let cosine = f.like(0.0);
        <[Float; 2]>::from(f.sin_cos(cosine))
    };
    let [sines, cosines] = interpolate([(&varying, 0)], (accuracy, bits), |[f]| (f + 1.0).sin(), precise)?;
    let [sine, cosine] = precise([to_float(&f.mean(), 0, bits + 64)]);
    let turn = |a: &Float, b: &Float| {
        sines.iter().zip(&cosines).map(|(s, c)| c.clone() * a + s.clone() * b).collect::<Vec<_>>()
    };
    let pair = [turn(&cosine, &-sine.clone()), turn(&sine, &cosine)];
    // The two share one error, so the smaller needs fewer bits of its own.
    let [c, s] = pair.map(|series| {
        let top = series.iter().filter_map(Float::get_exp).max().unwrap_or(0);
        to_polynomial(series, 0, (accuracy as i32 + top.min(0)).max(1) as u32)
    });
    Some([c?, s?])
}

/// Solves `order h + (t + c) h' = w` from the highest coefficient down, where `position` is `t + c`.
pub fn mean(w: &Model, order: u32, position: &Model, bits: u32) -> Option<Polynomial> {
    let precision = bits + 40;
    let (mut h, c) = (float_series(w, w.top(), precision), to_float(&position.mean(), 0, precision));
    // The coefficients of `h'` at this degree and at the next.
    let (mut here, mut next) = (Float::new(precision), Float::new(precision));
    for (m, coefficient) in h.iter_mut().enumerate().rev() {
        let known = c.clone() * &here + &next;
        *coefficient -= if m == 0 { known / 2 } else { known };
        *coefficient /= order as usize + m;
        next += coefficient.clone() * (2 * m);
        std::mem::swap(&mut here, &mut next);
    }
    // The rule differentiates the guess, which magnifies its rounding by the square of the degree.
    to_polynomial(h, w.top(), worthwhile(known_bits(w) + 2.0 * (w.degree() as f64 + 1.0).log2(), bits))
}
