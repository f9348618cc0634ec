//! Machine coefficients that make up for one another's rounding.
//!
//! With the exponents fixed, the polynomials form a lattice. As Brisebarre and Chevillard proposed, reduction gives a
//! point of it near the real polynomial. That is near in the mean square, so a search from there, bounded by best
//! approximations with real coefficients, then lowers the worst error.

use super::exchange::exchange;
use super::grid::Grid;
use super::lattice::{Reduced, reduce};
use super::linear::{dot, gram};
use super::literal::{nearest, spacing};
use super::request::{Fitted, Format, Method};
use crate::numeric::real::Real;
use rug::{Float, Integer};

/// How often the exponents are chosen again, and after how many times they may only rise.
const ATTEMPTS: usize = 12;
const FREE_ATTEMPTS: usize = 3;
/// The multiplications that one search may spend, roughly.
const SEARCH_WORK: usize = 20_000_000;

impl Grid<'_, '_> {
    /// Rounds the `ideal` coefficients, whose error has the level `least`. The result is never worse than rounding
    /// each one by itself.
    pub fn round(&mut self, ideal: &[Float], least: f64, format: Format) -> Fitted<Vec<Float>> {
        let rounded = |values: &[Float]| values.iter().map(|value| nearest(value, format)).collect::<Fitted<Vec<_>>>();
        let mut best = rounded(ideal)?;
        let mut best_level = self.worst(&best)?;
        if ideal.is_empty() || best_level <= least + 2e-4 {
            return Ok(best);
        }
        // Steps far below the error would only make the lattice lopsided.
        let finest = |leverage| (least.max(best_level - 64.0) - 20.0 - leverage) as i32;
        let finest: Vec<_> = self.leverages().into_iter().map(finest).collect();
        let spacings = |values: &[Float]| -> Vec<i32> {
            values.iter().zip(&finest).map(|(value, &finest)| spacing(value, format).max(finest)).collect()
        };
        let mut exponents = spacings(&best);
        for attempt in 0..ATTEMPTS {
            let found = self.on_lattice(ideal, &exponents);
            self.problem.function.check_time()?;
            let Some((found, Ok(candidate))) = found.map(|found| (spacings(&found), rounded(&found))) else { break };
            let level = self.worst(&candidate)?;
            if level < best_level {
                (best, best_level) = (candidate, level);
            }
            let next = found.into_iter().zip(&exponents);
            let next: Vec<_> =
                next.map(|(new, &old)| if attempt < FREE_ATTEMPTS { new } else { new.max(old) }).collect();
            if next == exponents || best_level <= least + 0.01 {
                break;
            }
            exponents = next;
        }
        Ok(best)
    }

    /// Good coefficients that are multiples of these powers of two.
    fn on_lattice(&self, ideal: &[Float], exponents: &[i32]) -> Option<Vec<Float>> {
        let (zero, stop) = (self.half.like(0.0), || self.problem.function.check_time().is_err());
        let rows: Vec<_> = self.samples.iter().map(|sample| &sample.row[..]).collect();
        let mut products = gram(&rows);
        for (row, i) in products.iter_mut().zip(exponents) {
            row.iter_mut().zip(exponents).for_each(|(entry, j)| *entry <<= i + j);
        }
        let target: Vec<_> = ideal.iter().zip(exponents).map(|(value, &exponent)| value.clone() >> exponent).collect();
        let Reduced { basis, mut nearest } = reduce(products, &target, &stop)?;
        let scaled = |counts: &[Integer]| -> Vec<Float> {
            counts.iter().zip(exponents).map(|(count, &exponent)| (zero.clone() + count) << exponent).collect()
        };
        let values = |coefficients: &[Float]| rows.iter().map(|row| dot(row, coefficients, &zero)).collect::<Vec<_>>();
        // The other methods stay near their own polynomial, or they would turn into minimax.
        let wanted = match self.problem.request.method {
            Method::Minimax => self.samples.iter().map(|sample| sample.target.clone()).collect(),
            _ => values(ideal),
        };
        let missing = wanted.into_iter().zip(values(&scaled(&nearest))).map(|(wanted, value)| wanted - value);
        let (missing, size) = normalised(missing.collect());
        let (columns, sizes): (Vec<_>, Vec<_>) = basis.iter().map(|step| normalised(values(&scaled(step)))).unzip();
        let mut search = Search {
            rows: (0..rows.len()).map(|i| columns.iter().map(|column| column[i]).collect()).collect(),
            steps: sizes.iter().map(|&step| f64::from(step - size).clamp(-900.0, 900.0).exp2()).collect(),
            counts: vec![0.0; basis.len()],
            best: (missing.iter().fold(0.0, |worst, value| value.abs().max(worst)), vec![0.0; basis.len()]),
            work: 0,
            stop: &stop,
        };
        search.descend(&missing, basis.len());
        for (count, step) in search.best.1.into_iter().filter_map(Integer::from_f64).zip(&basis) {
            nearest.iter_mut().zip(step).for_each(|(entry, step)| *entry += &count * step);
        }
        Some(scaled(&nearest))
    }
}

/// Hardware floats of at most 1, and the power of two that was taken out.
fn normalised(values: Vec<Float>) -> (Vec<f64>, i32) {
    let top = values.iter().filter_map(Float::get_exp).max().unwrap_or(0);
    (values.into_iter().map(|value| (value >> top).to_f64()).collect(), top)
}

/// Branch and bound over how often each vector of the reduced basis is added, from the longest down.
struct Search<'a> {
    /// For each point, the value of each vector over its size.
    rows: Vec<Vec<f64>>,
    /// The sizes.
    steps: Vec<f64>,
    counts: Vec<f64>,
    best: (f64, Vec<f64>),
    work: usize,
    stop: &'a dyn Fn() -> bool,
}

impl Search<'_> {
    /// Chooses the first `open` counts. Returns whether real ones could have beaten the best so far.
    fn descend(&mut self, missing: &[f64], open: usize) -> bool {
        let Some(last) = open.checked_sub(1) else {
            let error = missing.iter().fold(0.0, |worst, value| value.abs().max(worst));
            let is_better = error < self.best.0;
            if is_better {
                self.best = (error, self.counts.clone());
            }
            return is_better;
        };
        self.work += 4 * self.rows.len() * (open + 2) * (open + 2);
        let equations: Vec<_> = self.rows.iter().zip(missing).map(|(row, value)| (&row[..open], value)).collect();
        let Some(real) = exchange(&equations, -45.0, self.stop) else { return false };
        let centre = real.coefficients[last] / self.steps[last];
        let (mut next, is_promising) = ([centre.floor(), centre.floor() + 1.0], real.error < 0.998 * self.best.0);
        // The bound is convex in the count, so each side ends at its first failure.
        while real.error < 0.998 * self.best.0 && next.iter().any(|count| count.is_finite()) {
            let side = usize::from(next[1] - centre < centre - next[0]);
            let (count, outward) = (next[side], if side == 0 { -1.0 } else { 1.0 });
            let rest = self.rows.iter().zip(missing).map(|(row, value)| value - count * self.steps[last] * row[last]);
            self.counts[last] = count;
            self.work += self.rows.len();
            next[side] += outward * if self.descend(&rest.collect::<Vec<_>>(), last) { 1.0 } else { f64::INFINITY };
            if self.work > SEARCH_WORK {
                break;
            }
        }
        is_promising
    }
}
