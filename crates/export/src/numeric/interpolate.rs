//! Polynomials for functions of models, by interpolation at Chebyshev nodes.

use super::model::Model;
use super::setback::{Attempt, Setback};
use numcert_oracle::numerics::Transform;
use rug::Float;

/// The bits of a guess that lie below the error of its operands, since a derivative magnifies its rounding.
const GUARD_BITS: i32 = 12;

/// Coq's products take quadratic time, and each piece has a fixed cost too.
fn max_terms(bits: u32) -> usize {
    (bits as usize * 2 / 5).max(48)
}

/// A polynomial for `f` of the operands' values. It has `bits` places, but none far below the `noise` in those values.
pub fn interpolate(bits: u32, operands: &[&Model], noise: &Float, f: impl Fn(&[Float]) -> Float) -> Attempt<Model> {
    let precision = bits + 64;
    let longest = operands.iter().map(|operand| operand.coefficients.len()).max().unwrap_or(0);
    let (allowed, mut size) = (max_terms(bits).max(longest), 16);
    loop {
        let grid = Transform::like(&Float::new(precision), size);
        let columns: Vec<_> = operands.iter().map(|operand| grid.values(operand.series(precision))).collect();
        let value = |node: usize| f(&columns.iter().map(|column| column[node].clone()).collect::<Vec<_>>());
        let series = grid.series((0..size).map(value).collect());
        let top = series.iter().filter_map(Float::get_exp).max().unwrap_or(0);
        let finest = top - bits as i32;
        let scale = noise.get_exp().map_or(finest, |level| finest.max(level - GUARD_BITS));
        let guess = Model::nearest(&series, scale).ok_or(Setback::Wide)?;
        let has_settled = guess.coefficients.len() + 4 <= size && longest <= size;
        if has_settled && guess.coefficients.len() <= allowed {
            return Ok(guess);
        } else if size >= allowed + 4 {
            return Err(Setback::Wide);
        }
        size *= 2;
    }
}
