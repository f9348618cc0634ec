//! Squares that give a floor under a model.

use super::extrema::{crossing, lowest};
use super::model::Model;
use super::setback::{Attempt, Setback};
use numcert_oracle::numerics::factor_positive;
use rug::Float;

/// A quotient, a root or a logarithm may lose this many bits to the range of its operand, before its piece is cut.
const MAX_LOSS: u32 = 16;

/// Squares whose floor is above `wanted`, given the `least` value of the polynomial.
pub fn squares_for(model: &Model, least: &Float, wanted: &Float) -> Attempt<Model> {
    if model.lower() > *wanted {
        return Ok(Model::default());
    }
    let base = Float::with_val(least.prec(), wanted + &model.radius());
    let margin = least.clone() - &base;
    let (Some(top), Some(bottom)) = ((model.mean() - &base).get_exp(), margin.get_exp().filter(|_| margin > 0)) else {
        return Err(Setback::Imprecise);
    };
    let (half_scale, depth) = (top / 2, (top - bottom).max(0) as u32);
    let precision = (depth + depth / 2 + 48).next_multiple_of(64);
    let scaled = |value: Float| Float::with_val(precision, value >> (2 * half_scale));
    let mut series = model.series(least.prec());
    // Half the margin pays for the tail that is dropped, for what the iteration leaves, and for the rounding.
    series[0] -= base + margin.clone() / 2;
    let mut spare: Float = margin.clone() / 4;
    while let [_, .., last] = &series[..]
        && spare > *last.as_abs()
    {
        spare -= &*last.as_abs();
        series.pop();
    }
    let series: Vec<_> = series.into_iter().map(scaled).collect();
    let factor = factor_positive(&series, &scaled(margin / 8)).ok_or(Setback::Imprecise)?;
    let places = depth + 10 + series.len().ilog2() * 3 / 2;
    let mut squares = Model::nearest(&factor, -(places as i32)).ok_or(Setback::Imprecise)?;
    squares.scale += half_scale;
    if model.less_squares(&squares).lower() > *wanted { Ok(squares) } else { Err(Setback::Imprecise) }
}

/// Squares that show a model to be well above 0, and the floor that they give.
pub fn positive_floor(model: &Model, bits: u32) -> Attempt<(Model, Float)> {
    if model.lower() > model.size() >> 8 {
        return Ok((Model::default(), model.lower()));
    } else if model.radius() > model.size() >> (MAX_LOSS + 4) {
        return Err(Setback::Imprecise);
    }
    let least = lowest(model, bits).value;
    if least <= model.size() >> MAX_LOSS {
        return Err(Setback::Wide);
    }
    let squares = squares_for(model, &least, &(least.clone() / 4))?;
    let floor = model.less_squares(&squares).lower();
    Ok((squares, floor))
}

/// `greater` of `coq/Guess.v`: whether the first leads, the squares under its lead, and the model of the greater.
pub fn greater(u: &Model, v: &Model, bits: u32) -> Attempt<(bool, Model, Model)> {
    let is_first = u.sub(v).mean() >= 0;
    let (leader, lead) = if is_first { (u, u.sub(v)) } else { (v, v.sub(u)) };
    let mut squares = Model::default();
    if lead.lower() < 0 && lead.coefficients.len() > 1 {
        let least = lowest(&lead, bits);
        // A cut at a kink is not exact, so a little overlap is let through.
        let overlap = (lead.radius() << 6_u32).max(&(lead.size() >> (bits - 16)));
        if least.value < -overlap.clone() {
            return Err(Setback::Kink(crossing(&lead, bits, least.t, lowest(&lead.neg(), bits).t)));
        }
        let wanted = if least.value > overlap { Float::new(2) } else { overlap * -2 };
        squares = squares_for(&lead, &least.value, &wanted)?;
    }
    let rest = lead.less_squares(&squares);
    let floor = rest.lower_in_units();
    let model = if floor.is_negative() { leader.widened(-floor, rest.scale) } else { leader.clone() };
    Ok((is_first, squares, model))
}
