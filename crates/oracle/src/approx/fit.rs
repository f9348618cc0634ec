//! The three ways to choose real coefficients.

use super::exchange::exchange;
use super::grid::{Grid, Sample};
use super::linear::{gram, solve};
use super::request::{Basis, Error, Fitted, Method};
use crate::numeric::real::Real;
use rug::Float;
use std::{f64::consts::FRAC_PI_2, rc::Rc};

const MAX_ROUNDS: usize = 40;

impl Grid<'_, '_> {
    /// The free coefficients.
    pub fn fit(&mut self, method: Method) -> Fitted<Vec<Float>> {
        match method {
            _ if self.free.is_empty() => Ok(Vec::new()),
            Method::Minimax => self.minimax(),
            Method::Chebyshev => {
                let nodes = self.nodes().into_iter().map(|x| self.sample(x)).collect::<Fitted<Vec<_>>>()?;
                self.least_squares(nodes.iter().map(|node| &**node))
            }
            Method::Taylor => self.taylor(),
        }
    }

    fn dependent(&self) -> Error {
        let error = Error::Unknown("the powers cannot be told apart on this range".into());
        self.problem.function.check_time().err().unwrap_or(error)
    }

    /// Solves on a few points, moves to the peaks of the error, and repeats until there is no higher one.
    ///
    /// As a rule there is one more peak than there are coefficients, and the peaks alone are the next points. If that
    /// makes no headway, all the points so far are.
    fn minimax(&mut self) -> Fitted<Vec<Float>> {
        let (size, last) = (self.free.len(), self.samples.len() - 1);
        let spaced = |gaps: usize| (0..=gaps).map(|k| self.samples[(k * last + gaps / 2) / gaps].clone()).collect();
        let (mut latest, mut all): (Vec<_>, Vec<_>) = (spaced(size), spaced(2 * size + 1));
        let (mut least, mut best) = (f64::NEG_INFINITY, (f64::INFINITY, Vec::new()));
        for _ in 0..MAX_ROUNDS {
            let solve_on = |points: &[Rc<Sample>]| {
                let equations: Vec<_> = points.iter().map(|point| (&point.row[..], &point.target)).collect();
                exchange(&equations, self.noise - 8.0, &|| self.problem.function.check_time().is_err())
            };
            let quick = (latest.len() > size).then(|| solve_on(&latest)).flatten();
            let found = quick.filter(|found| found.error.level() > least + 1e-5).or_else(|| solve_on(&all));
            let found = found.ok_or_else(|| self.dependent())?;
            let peaks = self.peaks(&found.coefficients)?;
            let worst = peaks.iter().fold(f64::MIN, |worst, peak| worst.max(peak.1));
            least = least.max(found.error.level());
            if worst < best.0 {
                best = (worst, found.coefficients);
            }
            if worst < self.noise.max(least + 1e-4) {
                break;
            }
            latest = peaks.into_iter().map(|peak| peak.0).collect();
            all.extend(latest.iter().cloned());
        }
        Ok(best.1)
    }

    /// The zeros of the first Chebyshev polynomial past the degree.
    fn nodes(&self) -> Vec<Float> {
        let n = self.degree as f64;
        (0..=self.degree).map(|k| self.place((FRAC_PI_2 * (2.0 * k as f64 - n) / (n + 1.0)).sin())).collect()
    }

    /// Interpolates, if there are powers enough.
    fn least_squares<'s>(&self, samples: impl Iterator<Item = &'s Sample>) -> Fitted<Vec<Float>> {
        let rows: Vec<Vec<_>> = samples.map(|s| s.row.iter().chain([&s.target]).cloned().collect()).collect();
        let rows: Vec<_> = rows.iter().map(Vec::as_slice).collect();
        let mut normal = gram(&rows);
        normal.pop();
        Ok(solve(normal).ok_or_else(|| self.dependent())?.concat())
    }

    fn taylor(&mut self) -> Fitted<Vec<Float>> {
        let series = self.series()?;
        if self.problem.request.basis == Basis::Monomial {
            return Ok(self.free.iter().map(|&power| series[power].clone()).collect());
        }
        let at = |x: Float| {
            let distance = x.clone() - &self.origin;
            let value = series.iter().rfold(x.like(0.0), |sum, coefficient| sum * &distance + coefficient);
            self.equation(x, value)
        };
        self.least_squares(self.nodes().into_iter().map(at).collect::<Vec<_>>().iter())
    }
}
