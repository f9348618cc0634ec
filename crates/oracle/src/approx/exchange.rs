//! The best approximation on finitely many points: the `c` that minimises the greatest `|g - a·c|`.
//!
//! This is Remez's exchange in the form of the simplex method on the dual problem. That form needs no alternation of
//! signs, which chosen powers and fixed coefficients can break.

use super::linear::{dot, largest_in, pivot, solve, subtract};
use crate::numeric::real::Real;

/// `a` and `g` at one point.
pub type Equation<'a, T> = (&'a [T], &'a T);

pub struct Best<T> {
    pub coefficients: Vec<T>,
    /// The error on the reference. No coefficients do better.
    pub error: T,
}

/// A point of the reference, and whether the error is negative there.
type Signed = (usize, bool);

/// Stops within `2^-20` of the best, or at an error whose level is below `noise`. It is `None` if the columns are
/// dependent, or if `stop` says so.
pub fn exchange<T: Real>(equations: &[Equation<T>], noise: f64, stop: &dyn Fn() -> bool) -> Option<Best<T>> {
    let (size, zero) = (equations[0].0.len(), equations[0].1.like(0.0));
    let signed = |value: &T, negative: bool| if negative { -value.clone() } else { value.clone() };
    let column = |(point, negative): Signed| -> Vec<T> {
        equations[point].0.iter().map(|entry| signed(entry, negative)).chain([zero.like(1.0)]).collect()
    };
    let mut reference = first_reference(equations, stop)?;
    let columns: Vec<_> = reference.iter().copied().map(column).collect();
    let row = |i: usize| {
        let unit = (0..=size).map(|j| zero.like(f64::from(i == j)));
        columns.iter().map(|column: &Vec<T>| column[i].clone()).chain(unit).collect()
    };
    // The last column of the inverse holds the weights of the reference, which stay positive.
    let mut inverse = solve((0..=size).map(row).collect())?;
    for steps_left in (0..30 * size + 50).rev() {
        let mut coefficients = vec![zero.clone(); size + 1];
        for (row, &(point, negative)) in inverse.iter().zip(&reference) {
            subtract(&mut coefficients, &signed(equations[point].1, !negative), row);
        }
        let error = coefficients.pop()?;
        let residual = |(point, &(a, g)): (usize, &Equation<T>)| {
            let mut excess = dot(a, &coefficients, &zero);
            excess -= g;
            (excess.level(), (point, excess > zero))
        };
        let (worst, entering) = equations.iter().enumerate().map(residual).max_by(|a, b| a.0.total_cmp(&b.0))?;
        if worst < noise.max(error.level() + 1e-6) || steps_left == 0 {
            return Some(Best { coefficients, error });
        } else if stop() {
            break;
        }
        let new = column(entering);
        let direction: Vec<T> = inverse.iter().map(|row| dot(row, &new, &zero)).collect();
        let negligible = direction.iter().map(T::level).fold(f64::NEG_INFINITY, f64::max) - 40.0;
        let ratio = |i: usize| inverse[i][size].level() - direction[i].level();
        let shrinking = (0..=size).filter(|&i| direction[i] > zero && direction[i].level() > negligible);
        let leaving = shrinking.min_by(|&i, &j| ratio(i).total_cmp(&ratio(j)))?;
        pivot(&mut inverse, &direction, leaving);
        reference[leaving] = entering;
    }
    None
}

/// Points that elimination picks as the most independent, with the signs of the one relation among them.
fn first_reference<T: Real>(equations: &[Equation<T>], stop: &dyn Fn() -> bool) -> Option<Vec<Signed>> {
    let (size, zero) = (equations[0].0.len(), equations[0].1.like(0.0));
    let mut rows: Vec<Vec<T>> = equations.iter().map(|&(a, g)| a.iter().chain([g]).cloned().collect()).collect();
    let mut points: Vec<usize> = (0..rows.len()).collect();
    for place in 0..=size {
        let best = largest_in(&rows, place).or((place == size).then_some(size)).filter(|_| !stop())?;
        rows.swap(place, best);
        points.swap(place, best);
        let (done, rest) = rows.split_at_mut(place + 1);
        for row in rest.iter_mut().filter(|_| place < size) {
            let mut factor = row[place].clone();
            factor /= &done[place][place];
            subtract(&mut row[place..], &factor, &done[place][place..]);
        }
    }
    points.truncate(size + 1);
    // The last point's `a` as a combination of the others'. What elimination left of its `g` is its error.
    let shares =
        solve((0..size).map(|j| points.iter().map(|&point| equations[point].0[j].clone()).collect()).collect())?;
    let negative = rows[size][size] < zero;
    let signs = shares.iter().map(|share| (share[0] > zero) != negative).chain([negative]);
    Some(points.into_iter().zip(signs).collect())
}
