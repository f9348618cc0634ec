//! Taylor coefficients, by interpolation at points that crowd against the origin. That takes a high precision, and in
//! return needs no rule for any function, for 0/0, or for a series that exists on one side only.

use super::grid::Grid;
use super::problem::Series;
use super::request::{Error, Fitted};
use crate::numeric::real::Real;
use rug::Float;

impl Grid<'_, '_> {
    /// The coefficients up to the degree.
    pub fn series(&mut self) -> Fitted<Vec<Float>> {
        let (known, bits) = (&self.problem.series, (self.problem.size - self.noise) as u32 + 64);
        if known.coefficients.len() <= self.degree || known.bits < bits {
            let ahead = usize::from(known.bits > 0);
            let (degree, bits) = (self.degree + ahead * (self.degree / 3 + 4), bits + ahead as u32 * bits / 3);
            self.problem.series = Series { coefficients: self.agreed_series(degree, bits)?, bits };
        }
        let Some(series) = self.problem.series.coefficients.get(..=self.degree) else {
            let (order, origin) = (self.problem.series.coefficients.len(), &self.problem.origin.text);
            let missing = if order == 0 { "value".into() } else { format!("derivative of order {order}") };
            return Err(Error::Unknown(format!("the function has no {missing} at x = {origin}")));
        };
        Ok(series.iter().map(|coefficient| Float::with_val(self.half.prec(), coefficient)).collect())
    }

    /// The coefficients on which two sets of points agree: one on each side, or both on the side that is in range.
    fn agreed_series(&mut self, degree: usize, bits: u32) -> Fitted<Vec<Float>> {
        let inward = self.half.clone().copysign(&(self.middle.clone() - &self.origin)) >> bits;
        let is_inside = (self.middle.clone() - &self.origin).abs() + (self.half.clone() >> 64) < self.half;
        let other = if is_inside { -inward.clone() } else { inward.clone() >> 8 };
        let (first, second) = (self.series_from(&inward, degree, bits)?, self.series_from(&other, degree, bits)?);
        let size = self.samples.iter().map(|sample| sample.value.level()).fold(f64::MIN, f64::max);
        let agrees = |(k, (a, b)): &(usize, (Float, Float))| {
            (a.clone() - b).level() < a.level().max(size - *k as f64 * self.half.level()) - 16.0
        };
        Ok(first.into_iter().zip(second).enumerate().take_while(agrees).map(|(_, pair)| pair.0).collect())
    }

    /// Interpolates at 1, 2, 3... steps from the origin.
    fn series_from(&mut self, step: &Float, degree: usize, bits: u32) -> Fitted<Vec<Float>> {
        let precision = (degree as u32 + 1) * (bits + 12) + self.half.prec();
        let origin = self.problem.function.value(&self.problem.origin, precision)?;
        let step = Float::with_val(precision, Float::with_val(32, step));
        let values = (1..=degree + 1).map(|k| self.problem.function.at(&(step.clone() * k + &origin)));
        let mut series = values.collect::<Fitted<Vec<_>>>()?;
        for order in 1..=degree {
            for k in (order..=degree).rev() {
                series[k] = (series[k].clone() - &series[k - 1]) / order;
            }
        }
        // From Newton's form to powers, still counting in steps.
        for node in (1..=degree).rev() {
            for k in node - 1..degree {
                let carried = series[k + 1].clone() * node;
                series[k] -= carried;
            }
        }
        let mut scale = Float::with_val(2 * self.half.prec(), &step);
        let unscale = |coefficient| {
            scale /= &step;
            Float::with_val(scale.prec(), coefficient) * &scale
        };
        Ok(series.into_iter().map(unscale).collect())
    }
}
