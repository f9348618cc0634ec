//! Guesses by interpolation. A run in hardware floats predicts the degree, so that a piece that is too hard costs
//! little, and an easy one is sampled at full precision only once.

use super::chebyshev::{Transform, size_for};
use super::convert::{f64_series, level, spread, to_f64, to_float};
use super::precise::{MAX_INDEX, Precise, quickest, to_polynomial};
use super::real::Real;
use numcert_cert_format::evidence::Polynomial;
use numcert_kernel::arithmetic::Model;
use rug::{Float, float::Constant};

/// The last terms of a guess may be this many bits above its last place. Rounding all the others costs as much.
const TAIL_BITS: u32 = 6;

/// What a guess may take.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub bits: u32,
    /// Whether the model is only to be integrated. No squares then grow with its degree, so a higher one pays.
    pub is_for_an_integral: bool,
}

impl Allowance {
    /// Past this degree, two pieces are cheaper than one.
    fn degree_limit(self) -> usize {
        let bits = self.bits as usize;
        28 + bits * 2 / 3 + if self.is_for_an_integral { 20 + (bits / 2).min(200) } else { 0 }
    }

    /// The accuracy that is worth having from an operand with this many known bits.
    fn given(self, known: f64) -> Self {
        Self { bits: (known + 5.0).clamp(8.0, f64::from(self.bits)) as u32, ..self }
    }
}

/// How many of the leading bits of a model are known.
pub fn known_bits(model: &Model) -> f64 {
    model.top() as f64 - level(model.error().value())
}

/// The degree at which a series, of which only the first 40 bits or so can be seen, will have fallen by `bits`. `None`
/// unless it is seen to fall to `share` of its top.
fn predict_degree(series: &[f64], bits: u32, share: f64) -> Option<usize> {
    let top = series.iter().fold(0.0_f64, |top, c| top.max(c.abs()));
    let noise = series[series.len() - 6..].iter().fold(0.0_f64, |noise, c| noise.max(c.abs()));
    let visible = (8.0 * noise / top).max(2e-14).max(2_f64.powi(-(bits as i32)));
    if !series.iter().all(|c| c.is_finite()) || visible > share.max(2_f64.powi(-(bits as i32))) {
        return None;
    }
    let last_above = |share: f64| series.iter().rposition(|c| c.abs() > share * top).unwrap_or(0);
    let (middle, last) = (last_above(visible.sqrt()), last_above(visible));
    let fall = |k: usize| -(series[k] / top).level();
    let rate =
        if last > middle { (fall(last) - fall(middle)) / (last - middle) as f64 } else { -visible.level() / 2.0 };
    Some(last + 1 + ((f64::from(bits) - fall(last)).max(0.0) / rate) as usize)
}

/// What hardware floats show of a function of some operands.
struct Forecast {
    accuracy: u32,
    /// The bits by which the last terms must have fallen, and the degree by which they must have.
    wanted: u32,
    limit: usize,
    /// The first size of transform to try.
    size: usize,
    /// The levels of the greatest value, and of the least of the last operand.
    greatest: f64,
    least_operand: f64,
}

impl Forecast {
    fn new<const M: usize>(
        operands: [Vec<f64>; M],
        allowance: Allowance,
        rough: impl Fn([f64; M]) -> f64,
    ) -> Option<Self> {
        let (accuracy, limit) = (allowance.bits, allowance.degree_limit());
        let (last, wanted) = (size_for(limit.clamp(64, 512)), accuracy.saturating_sub(TAIL_BITS).max(8));
        let seen = operands.iter().filter_map(|series| series.iter().rposition(|c| c.abs() > 1e-6)).max().unwrap_or(0);
        let mut size = (seen + 24).next_power_of_two().min(last);
        loop {
            let probe = Transform::hardware(size);
            let columns = operands.clone().map(|series| probe.values(series));
            let values: Vec<_> = (0..size).map(|j| rough(std::array::from_fn(|i| columns[i][j]))).collect();
            let greatest = values.iter().fold(0.0_f64, |greatest, value| greatest.max(value.abs())).level();
            let least_operand = columns[M - 1].iter().fold(1.0_f64, |least, value| least.min(value.abs())).level();
            match predict_degree(&probe.series(values), wanted, if size < last { 1e-7 } else { 1e-3 }) {
                Some(degree) if degree <= limit => {
                    return Some(Self { accuracy, wanted, limit, size: size_for(degree + 2), greatest, least_operand });
                }
                None if size < last && greatest.is_finite() => size = (2 * size).min(last),
                _ => return None,
            }
        }
    }

    /// The places that the samples need, if the function loses this many.
    fn places(&self, loss: f64) -> u32 {
        self.accuracy + 6 + self.size.ilog2() * 3 / 2 + loss.clamp(0.0, 100.0) as u32
    }

    fn interpolate<T: Precise, const M: usize, const N: usize>(
        &self,
        operands: [Vec<T>; M],
        function: impl Fn([T; M]) -> [T; N],
    ) -> Option<[Vec<T>; N]> {
        let (mut size, limit, zero) = (self.size, self.limit, operands[0][0].like(0.0));
        loop {
            let transform = Transform::like(&zero, size);
            let mut columns = operands.clone().map(|series| transform.values(series).into_iter());
            let mut outputs = [(); N].map(|()| Vec::with_capacity(size));
            for _ in 0..size {
                let results = function(columns.each_mut().map(|column| column.next().unwrap_or_else(|| zero.clone())));
                outputs.iter_mut().zip(results).for_each(|(output, result)| output.push(result));
            }
            let mut outputs = outputs.map(|values| transform.series(values));
            let highest = |from: usize| outputs.iter().flat_map(|series| &series[from..]).filter_map(T::top).max();
            let negligible = highest(0).map(|top| top - self.wanted as i32);
            if highest(size - 2) <= negligible.map(|level| level + 1) {
                for series in &mut outputs {
                    series.truncate(series.iter().rposition(|c| c.top() > negligible).map_or(0, |last| last + 1));
                }
                return Some(outputs);
            } else if size > limit + limit / 4 {
                return None;
            }
            size = size_for(size + size / 3 + 2);
        }
    }
}

/// A few precisions, so that guesses share their transforms.
fn in_words(places: u32) -> u32 {
    (places + 8).next_multiple_of(64)
}

pub fn quotient(f: &Model, g: &Model, allowance: Allowance) -> Option<Polynomial> {
    fn guess<T: Precise>(f: &Model, g: &Model, forecast: &Forecast, places: u32) -> Option<Polynomial> {
        let scale = f.top() + forecast.greatest.max(0.0) as i64;
        let operands = [(f, scale), (g, g.top())].map(|(model, scale)| T::series(model, scale, in_words(places)));
        let [series] = forecast.interpolate(operands, |[mut f, g]| {
            f /= &g;
            [f]
        })?;
        to_polynomial(series, scale - g.top(), forecast.accuracy)
    }
    if f.words().len() == 0 {
        return Some(Polynomial::default());
    }
    let allowance = allowance.given(known_bits(f).min(known_bits(g)));
    let forecast = Forecast::new([f, g].map(|model| f64_series(model, model.top())), allowance, |[f, g]| f / g)?;
    let places = forecast.places(2.0 - forecast.least_operand);
    quickest!(places, guess(f, g, &forecast, places))
}

pub fn root(f: &Model, index: u32, allowance: Allowance) -> Option<Polynomial> {
    fn guess<T: Precise>(f: &Model, index: u32, forecast: &Forecast, places: u32) -> Option<Polynomial> {
        let scale = f.top() / i64::from(index);
        let operand = T::series(f, scale * i64::from(index), in_words(places));
        let [series] = forecast.interpolate([operand], |[f]| [f.root(index)])?;
        to_polynomial(series, scale, forecast.accuracy)
    }
    let rough = |[f]: [f64; 1]| if index == 2 { f.abs().sqrt() } else { f.abs().powf(1.0 / f64::from(index)) };
    let forecast = Forecast::new([f64_series(f, f.top())], allowance.given(known_bits(f)), rough)?;
    let places = forecast.places(f64::from(index.min(MAX_INDEX)) - forecast.least_operand);
    quickest!(if index <= MAX_INDEX { places } else { u32::MAX }, guess(f, index, &forecast, places))
}

/// A bound on the distance of the polynomial from its constant coefficient.
fn variation(f: &Model) -> f64 {
    to_f64(f.spread(), 0)
}

/// Without the constant coefficient, which hardware floats could not hold together with the rest.
fn varying_part(f: &Model) -> Vec<f64> {
    let mut series = f64_series(f, 0);
    series[0] = 0.0;
    series
}

/// The series less a multiple of `period` that leaves its constant coefficient small, and how many times that is.
fn reduced<T: Precise>(f: &Model, period: impl Fn(u32) -> Float, places: u32) -> (Vec<T>, Float) {
    let mut series = T::series(f, 0, in_words(places));
    if f.top() <= 2 {
        return (series, Float::new(2));
    }
    let precision = in_words(places + f.top() as u32);
    let (mean, period) = (to_float(&f.mean(), 0, precision), period(precision));
    let count = Float::with_val(precision, &mean / &period).round();
    series[0] = T::nearest(&(mean - period * &count), in_words(places));
    (series, count)
}

pub fn exp(f: &Model, allowance: Allowance) -> Option<Polynomial> {
    fn guess<T: Precise>(f: &Model, forecast: &Forecast, places: u32) -> Option<Polynomial> {
        let (operand, twos) = reduced::<T>(f, |bits| Float::with_val(bits, Constant::Log2), places);
        let scale = (forecast.greatest + operand[0].to_float().to_f64() * std::f64::consts::LOG2_E) as i32;
        let exponential = T::exponential(scale, forecast.accuracy + 8);
        let [series] = forecast.interpolate([operand], |[f]| [exponential(f)])?;
        to_polynomial(series, twos.to_f64() as i64 + i64::from(scale), forecast.accuracy)
    }
    // The rule loses a factor of `exp(max - min)`.
    let (known, swing) = (-level(f.error().value()), 2.0 * (variation(f) + to_f64(f.error().value(), 0)));
    if known < 2.0 || f.top() > 28 || swing > 16.0 + f64::from(allowance.bits) / 8.0 {
        return None;
    }
    let forecast = Forecast::new([varying_part(f)], allowance.given(known + 1.5 * swing), |[f]| f.exp())?;
    let places = forecast.places(4.0 + swing.log2().max(0.0));
    quickest!(places, guess(f, &forecast, places))
}

/// A turn of one radian over half a piece takes about one degree, on top of those that the accuracy takes.
pub fn parts_for_circle(f: &Model, allowance: Allowance) -> u32 {
    (variation(f) / (0.42 * allowance.degree_limit() as f64)).ceil().min(8.0) as u32
}

pub fn circle(f: &Model, allowance: Allowance) -> Option<[Polynomial; 2]> {
    fn guess<T: Precise>(f: &Model, forecast: &Forecast, places: u32) -> Option<[Polynomial; 2]> {
        let operand = reduced::<T>(f, |bits| Float::with_val(bits, Constant::Pi) << 1, places).0;
        let circle = T::circle(forecast.accuracy + 6);
        // The two share one error, so the smaller needs fewer bits of its own.
        let [c, s] = forecast.interpolate([operand], |[f]| circle(f))?.map(|series| {
            let top = series.iter().filter_map(T::top).max().unwrap_or(0);
            to_polynomial(series, 0, (forecast.accuracy as i32 + top.min(0)).max(1) as u32)
        });
        Some([c?, s?])
    }
    let known = -level(f.error().value());
    if known < 2.0 || f.top() > 1 << 20 || (f.degree() > 0 && spread(f) > 14) {
        return None;
    }
    let forecast = Forecast::new([varying_part(f)], allowance.given(known), |[f]| (f + 1.0).sin())?;
    let places = forecast.places(variation(f).log2());
    quickest!(places, guess(f, &forecast, places))
}

/// Solves `order h + (t + c) h' = w` from the highest coefficient down, where `position` is `t + c`.
pub fn mean(w: &Model, order: u32, position: &Model, allowance: Allowance) -> Option<Polynomial> {
    let precision = allowance.bits + 40;
    let (mut h, c) = (Float::series(w, w.top(), precision), to_float(&position.mean(), 0, precision));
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
    to_polynomial(h, w.top(), allowance.given(known_bits(w) + 2.0 * (w.degree() as f64 + 1.0).log2()).bits)
}
