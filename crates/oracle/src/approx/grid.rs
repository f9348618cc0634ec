//! The problem at one degree and precision, as a linear equation at each of many points.

use super::linear::dot;
use super::literal::nearest;
use super::problem::Problem;
use super::request::{Basis, Error, Fitted, Method};
use crate::numeric::real::Real;
use rug::Float;
use std::{f64::consts::FRAC_PI_2, rc::Rc};

/// The error at `x` is `row · coefficients - target`.
pub struct Sample {
    pub x: Float,
    pub row: Vec<Float>,
    pub target: Float,
    /// The value of the function.
    pub value: Float,
}

impl Sample {
    pub fn error(&self, coefficients: &[Float]) -> Float {
        dot(&self.row, coefficients, &self.x.like(0.0)) - &self.target
    }
}

pub struct Grid<'a, 'r> {
    pub problem: &'a mut Problem<'r>,
    pub degree: usize,
    /// The powers that are fitted.
    pub free: Vec<usize>,
    pub fixed: Vec<(usize, Float)>,
    pub origin: Float,
    pub middle: Float,
    pub half: Float,
    /// An error below this level is lost in rounding.
    pub noise: f64,
    /// In rising order.
    pub samples: Vec<Rc<Sample>>,
}

impl<'a, 'r> Grid<'a, 'r> {
    /// It resolves errors down to `reach` bits below the function.
    pub fn new(problem: &'a mut Problem<'r>, degree: usize, reach: u32) -> Fitted<Self> {
        let request = problem.request;
        let [middle, half] = problem.middle_and_half(2048)?;
        let distance = (middle - problem.function.value(&problem.origin, 2048)?).level() - half.level();
        // Powers grow alike, the more so the farther the range is from the origin.
        let likeness = (degree + 1) as f64 * (2.5 + distance.max(0.0));
        let precision = reach + (likeness + problem.spread).min(1e6) as u32 + 64;
        let [middle, half] = problem.middle_and_half(precision)?;
        let (mut free, mut fixed) = (problem.powers(degree), Vec::new());
        if free.len() < problem.fixed.len().max(1) {
            return Err(Error::Request("there are too few powers for the degree and the fixed coefficients".into()));
        }
        for (power, constant) in free.drain(..problem.fixed.len()).zip(&problem.fixed) {
            let value = problem.function.value(constant, precision)?;
            if power < problem.zero_order && !value.is_zero() {
                let why = "the function vanishes to a higher order, so the relative error would have no bound";
                return Err(Error::Request(format!("the coefficient of power {power} must be 0: {why}")));
            }
            fixed.push((power, request.format.map_or(Ok(value.clone()), |format| nearest(&value, format))?));
        }
        // The best polynomial for a symmetric problem is symmetric, so half of the range decides it.
        let is_centred = request.method != Method::Taylor || request.basis == Basis::Monomial;
        let symmetry = problem
            .symmetry
            .filter(|parity| is_centred && fixed.iter().all(|(power, value)| parity.allows(*power) || value.is_zero()));
        free.retain(|&power| power >= problem.zero_order && symmetry.is_none_or(|parity| parity.allows(power)));
        let (origin, noise) = (problem.function.value(&problem.origin, precision)?, problem.size - f64::from(reach));
        let mut grid = Self { problem, degree, free, fixed, origin, middle, half, noise, samples: Vec::new() };
        let steps = (6 * degree as i32 + 12).max(80);
        for step in if symmetry.is_some() { 0 } else { -steps }..=steps {
            let sample = grid.sample(grid.place((FRAC_PI_2 * f64::from(step) / f64::from(steps)).sin()))?;
            grid.samples.push(sample);
        }
        Ok(grid)
    }

    /// The point that is at `t` when the range is mapped to [-1, 1].
    pub fn place(&self, t: f64) -> Float {
        self.half.clone() * t + &self.middle
    }

    /// The equation at `x`, or just beside it if the error is 0/0 there.
    pub fn sample(&mut self, mut x: Float) -> Fitted<Rc<Sample>> {
        let relative = self.problem.request.relative;
        let is_usable = |value: &Float| value.is_finite() && !(relative && value.is_zero());
        let is_at_zero = self.problem.zero_order > 0 && (x.clone() - &self.origin).level() < self.half.level() - 66.0;
        let mut value = self.problem.function.at(&x)?;
        if is_at_zero || !is_usable(&value) {
            x += self.half.clone().copysign(&(self.middle.clone() - &x)) >> 64;
            value = self.problem.function.at(&x)?;
        }
        if is_usable(&value) {
            return Ok(Rc::new(self.equation(x, value)));
        }
        let problem = if value.is_zero() { "is 0, and so has no relative error," } else { "has no value" };
        Err(Error::Unknown(format!("the function {problem} near x = {:.6}", x.to_f64())))
    }

    /// The equation that asks for this value at `x`.
    pub fn equation(&self, x: Float, value: Float) -> Sample {
        let is_chebyshev = self.problem.request.basis == Basis::Chebyshev;
        let t = if is_chebyshev { (x.clone() - &self.middle) / &self.half } else { x.clone() - &self.origin };
        let weight = if self.problem.request.relative { value.clone().recip() } else { x.like(1.0) };
        let mut basis = vec![weight.clone(), weight.clone() * &t];
        for k in 2..=self.degree {
            let next = basis[k - 1].clone() * &t;
            basis.push(if is_chebyshev { next * 2 - &basis[k - 2] } else { next });
        }
        let target = self.fixed.iter().fold(weight * &value, |rest, (power, fixed)| rest - fixed * &basis[*power]);
        Sample { x, row: self.free.iter().map(|&power| basis[power].clone()).collect(), target, value }
    }

    /// The samples at which the error is locally greatest, each with its level. The grid is refined around them until
    /// it is flat there, which finds a kink as surely as a smooth peak.
    pub fn peaks(&mut self, coefficients: &[Float]) -> Fitted<Vec<(Rc<Sample>, f64)>> {
        const FLAT: f64 = 1.0 / 2048.0;
        let rated = |sample: Rc<Sample>| (sample.error(coefficients).level(), sample);
        let mut points: Vec<_> = std::mem::take(&mut self.samples).into_iter().map(rated).collect();
        let floor = points.iter().fold(self.noise, |floor, point| floor.max(point.0 - 4.0));
        let is_peak = |points: &[(f64, _)], i: usize| {
            let level = points[i].0;
            level > floor && (i == 0 || points[i - 1].0 < level) && points.get(i + 1).is_none_or(|next| next.0 <= level)
        };
        for _ in 0..48 {
            let is_steep = |&i: &usize| {
                (is_peak(&points, i) || is_peak(&points, i + 1)) && (points[i].0 - points[i + 1].0).abs() > FLAT
            };
            let gaps: Vec<_> = (0..points.len() - 1).filter(is_steep).collect();
            for &i in gaps.iter().rev() {
                points.insert(i + 1, rated(self.sample((points[i].1.x.clone() + &points[i + 1].1.x) / 2)?));
            }
            if gaps.is_empty() {
                break;
            }
        }
        let peaks = (0..points.len()).filter(|&i| is_peak(&points, i)).map(|i| (points[i].1.clone(), points[i].0));
        let peaks = peaks.collect();
        self.samples = points.into_iter().map(|point| point.1).collect();
        Ok(peaks)
    }

    /// The level of the greatest error, or minus infinity if that is lost in the noise.
    pub fn worst(&mut self, coefficients: &[Float]) -> Fitted<f64> {
        Ok(self.peaks(coefficients)?.iter().fold(f64::NEG_INFINITY, |worst, peak| worst.max(peak.1)))
    }

    /// For each coefficient, the level of what a unit of it does to the error.
    pub fn leverages(&self) -> Vec<f64> {
        let greatest = |j: usize| self.samples.iter().map(|sample| sample.row[j].level()).fold(f64::MIN, f64::max);
        (0..self.free.len()).map(greatest).collect()
    }
}
