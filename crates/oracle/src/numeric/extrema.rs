//! Zeros and minima of a model's polynomial: located on a grid in hardware floats, then sharpened by Newton's method.

use super::chebyshev::{Transform, derivative, evaluate, size_for};
use super::convert::{f64_series, float_series, level, spread, to_dyadic};
use super::precise::{Precise, quickest};
use super::real::Real;
use super::unmetered::DyadicExt;
use numcert_kernel::arithmetic::{Dyadic, Model, Round};
use rug::Float;

/// The most changes of sign that are followed up, times the length of the series. This binds only past a degree of about
/// 600, where a flat stretch has thousands of them that are nothing but rounding. The steepest are kept.
const MAX_CHANGES_TIMES_LENGTH: usize = 400_000;

pub struct Lowest {
    pub t: Float,
    pub value: Dyadic,
}

/// The places in [-1, 1] where the series changes sign, in rising order, each with whether it rises there.
fn sign_changes(series: &[f64]) -> Vec<(f64, bool)> {
    let top = series.iter().fold(0.0_f64, |top, c| top.max(c.abs()));
    let series = &series[..=series.iter().rposition(|c| c.abs() > top * 1e-18).unwrap_or(0)];
    let (grid, slope) = (Transform::hardware(size_for(4 * series.len() + 12)), derivative(series));
    let at = |t: f64| (t, evaluate(series, &t));
    let inner = grid.nodes().copied().zip(grid.values(series.to_vec()));
    let samples: Vec<_> = [at(1.0)].into_iter().chain(inner).chain([at(-1.0)]).collect();
    let refine = |pair: &[(f64, f64)]| {
        let (mut high, mut low, rises) = (pair[0].0, pair[1].0, pair[0].1 > 0.0);
        let mut t = (low + high) / 2.0;
        for _ in 0..60 {
            let value = evaluate(series, &t);
            *(if (value > 0.0) == rises { &mut high } else { &mut low }) = t;
            let newton = t - value / evaluate(&slope, &t);
            if (newton - t).abs() < 1e-15 {
                break;
            }
            t = if low < newton && newton < high { newton } else { (low + high) / 2.0 };
        }
        (t, rises)
    };
    let mut changes: Vec<_> = samples.windows(2).filter(|pair| (pair[0].1 > 0.0) != (pair[1].1 > 0.0)).collect();
    changes.sort_by(|a, b| (b[0].1 - b[1].1).abs().total_cmp(&(a[0].1 - a[1].1).abs()));
    changes.truncate((MAX_CHANGES_TIMES_LENGTH / series.len()).max(4));
    changes.sort_by(|a, b| a[0].0.total_cmp(&b[0].0));
    changes.into_iter().map(refine).collect()
}

/// The places where the polynomial changes sign, as far as `bits` can tell.
pub fn zeros(model: &Model, bits: u32) -> Vec<Float> {
    let precision = bits + 32;
    let series = float_series(model, model.top(), precision);
    let slope = derivative(&series);
    let sharpen = |(start, _): (f64, bool)| {
        let mut t = Float::with_val(precision, start);
        for _ in 0..bits.ilog2() + 4 {
            let step = evaluate(&series, &t) / evaluate(&slope, &t);
            if !step.is_normal() || step.level() > -8.0 {
                break;
            }
            t -= &step;
            if step.level() < -f64::from(bits) / 2.0 - 8.0 {
                break;
            }
        }
        t
    };
    sign_changes(&f64_series(model, model.top())).into_iter().map(sharpen).filter(|t| t.clone().abs() < 1).collect()
}

/// The least value of the polynomial, about as accurately as the model is known.
pub fn lowest(model: &Model, bits: u32) -> Lowest {
    let mut rough = f64_series(model, spread(model));
    rough[0] = 0.0;
    let valleys = sign_changes(&derivative(&rough)).into_iter().filter(|change| change.1).map(|change| change.0);
    let candidates: Vec<_> = [-1.0, 1.0].into_iter().chain(valleys).map(|t| (t, evaluate(&rough, &t))).collect();
    let least = candidates.iter().fold(f64::INFINITY, |least, candidate| least.min(candidate.1));
    let near = candidates.iter().filter(|candidate| candidate.1 <= least + 1e-11).map(|candidate| candidate.0);
    // The second derivative can be larger by the fourth power of the degree, and the recurrence for it by more.
    let room = (5 * (model.degree() + 1).ilog2() + 5).saturating_sub(22);
    let places =
        (f64::from(bits).min(model.spread().top() as f64 - level(model.error().value())).max(30.0) as u32) + 32 + room;
    quickest!(places, descend(model, &near.collect::<Vec<_>>(), room, places))
}

/// Newton's method from each start, on the polynomial less its constant coefficient.
fn descend<T: Precise>(model: &Model, starts: &[f64], room: u32, places: u32) -> Lowest {
    let scale = spread(model) + i64::from(room);
    let mut series = T::series(model, scale, places);
    series[0] = series[0].like(0.0);
    let slope = derivative(&series);
    let (bend, one) = (derivative(&slope), series[0].like(1.0));
    let negligible = (level(model.error().value()) - scale as f64 - 6.0).max(26.0 - f64::from(places));
    let from = |&start: &f64| {
        let mut t = one.like(start);
        let mut value = evaluate(&series, &t);
        for _ in 0..2 * places {
            let (mut step, bend) = (evaluate(&slope, &t), evaluate(&bend, &t));
            let length = step.level() - bend.level();
            if !length.is_finite() || length + step.level() < negligible {
                break;
            }
            let is_rising = step > one.like(0.0);
            let mut moved = if is_rising { -one.clone() } else { one.clone() };
            if length < 1.0 {
                step /= &if bend > one.like(0.0) { -bend } else { bend };
                step += &t;
                moved = if (step > moved) == is_rising { step } else { moved };
            }
            let lower = evaluate(&series, &moved);
            if lower >= value {
                break;
            }
            (t, value) = (moved, lower);
        }
        (t, value)
    };
    let (t, value) = starts.iter().map(from).reduce(|a, b| if b.1 < a.1 { b } else { a }).unwrap_or_else(|| from(&1.0));
    let length = model.mean().mantissa().bits() as u32 + places;
    Lowest { t: t.to_float(), value: to_dyadic(&value.to_float(), scale).plus(&model.mean(), length, Round::Down) }
}
