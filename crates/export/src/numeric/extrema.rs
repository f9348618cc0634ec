//! The least value of a model's polynomial, and where it changes sign.

use super::model::Model;
use numcert_oracle::numerics::{Transform, derivative, evaluate, size_for};
use rug::Float;

pub struct Lowest {
    pub t: Float,
    pub value: Float,
}

/// Each valley on a grid is followed down by Newton's method.
pub fn lowest(model: &Model, bits: u32) -> Lowest {
    let precision = bits + 64;
    let series = model.series(precision);
    let slope = derivative(&series);
    let bend = derivative(&slope);
    let negligible = model.radius().max(&(model.size() >> (bits + 8))) >> 6;
    let at = |t: Float| Lowest { value: evaluate(&series, &t), t };
    let descend = |start: &Lowest| {
        let mut here = at(start.t.clone());
        let mut damping = 0_u32;
        for _ in 0..2 * bits {
            let rate = evaluate(&slope, &here.t);
            let newton = (rate.clone() / evaluate(&bend, &here.t).abs()).max(&Float::with_val(2, -1));
            let step: Float = newton.min(&Float::with_val(2, 1)) >> damping;
            let next = at((here.t.clone() - &step).clamp(&-1, &1));
            if next.t == here.t || (step * rate).abs() <= negligible {
                break;
            } else if next.value < here.value {
                (here, damping) = (next, 0);
            } else {
                damping += 1;
            }
        }
        here
    };
    let grid = Transform::like(&series[0], size_for(6 * series.len()));
    let inner = grid.nodes().cloned().zip(grid.values(series.clone())).map(|(t, value)| Lowest { t, value });
    let [first, last] = [1, -1].map(|end| at(Float::with_val(precision, end)));
    let samples: Vec<_> = [first].into_iter().chain(inner).chain([last]).collect();
    let mut best = descend(&samples[0]);
    for (index, sample) in samples.iter().enumerate().skip(1) {
        let rises_after = samples.get(index + 1).is_none_or(|next| sample.value <= next.value);
        if sample.value < samples[index - 1].value && rises_after {
            best = Some(descend(sample)).filter(|valley| valley.value < best.value).unwrap_or(best);
        }
    }
    best
}

/// A zero between a place where the polynomial is negative and one where it is positive.
pub fn crossing(model: &Model, bits: u32, mut negative: Float, mut positive: Float) -> Float {
    let series = model.series(bits + 64);
    for _ in 0..bits {
        let middle: Float = (negative.clone() + &positive) / 2;
        if evaluate(&series, &middle) < 0 {
            negative = middle;
        } else {
            positive = middle;
        }
    }
    negative
}
