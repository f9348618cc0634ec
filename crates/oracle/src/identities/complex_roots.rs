//! All complex roots of a real polynomial at once, by Aberth's method, to ever higher precision.

use crate::clock::Clock;
use crate::numeric::real::{Real, level_of_sum};
use rug::{Assign, Float, Integer};

#[derive(Clone, Debug)]
pub struct Complex {
    pub re: Float,
    pub im: Float,
}

impl Complex {
    fn real(re: Float) -> Self {
        Self { im: Float::new(re.prec()), re }
    }

    fn minus(self, other: &Self) -> Self {
        Self { re: self.re - &other.re, im: self.im - &other.im }
    }

    fn times(&self, other: &Self) -> Self {
        let (re, im) = (self.re.clone() * &other.re, self.re.clone() * &other.im);
        Self { re: re - &self.im * &other.im, im: im + &self.im * &other.re }
    }

    fn norm(&self) -> Float {
        self.re.clone().square() + &self.im * &self.im
    }

    fn inverse(self) -> Self {
        let norm = self.norm();
        Self { re: self.re / &norm, im: -self.im / norm }
    }

    fn level(&self) -> f64 {
        self.norm().level() / 2.0
    }

    pub fn neg(&self) -> Self {
        Self { re: -self.re.clone(), im: -self.im.clone() }
    }

    /// The square root to the right of the imaginary axis.
    pub fn sqrt(&self) -> Self {
        let larger: Float = ((self.norm().sqrt() + &*self.re.as_abs()) / 2_u32).sqrt();
        let lesser = self.im.clone() / &larger / 2_u32;
        match self.re.is_sign_negative() {
            false => Self { re: larger, im: lesser },
            true => Self { re: lesser.abs(), im: larger.copysign(&self.im) },
        }
    }
}

/// The coefficients of the product of all `x - root`, from the constant one upward.
pub fn with_roots(roots: impl Iterator<Item = Complex>, precision: u32) -> Vec<Complex> {
    let mut product = vec![Complex::real(Float::with_val(precision, 1))];
    for root in roots {
        product.insert(0, Complex::real(Float::new(precision)));
        for k in 1..product.len() {
            product[k - 1] = product[k - 1].clone().minus(&product[k].times(&root));
        }
    }
    product
}

pub struct Roots {
    coefficients: Vec<Integer>,
    levels: Vec<f64>,
    pub values: Vec<Complex>,
}

impl Roots {
    /// Starts on the circles that the Newton polygon suggests. The first and last coefficients are not zero.
    pub fn new(coefficients: Vec<Integer>) -> Self {
        let levels: Vec<_> = coefficients.iter().map(|c| Float::with_val(53, c).level()).collect();
        let (mut values, degree) = (Vec::new(), coefficients.len() - 1);
        while values.len() < degree {
            let from = values.len();
            let slope = |to: usize| (levels[to] - levels[from]) / (to - from) as f64;
            let to = (from + 1..=degree).max_by(|&a, &b| slope(a).total_cmp(&slope(b))).unwrap_or(degree);
            let radius = Float::with_val(64, -slope(to)).exp2();
            // No start is real, or the mirror image of another.
            let angle = |k: usize| std::f64::consts::TAU * (k as f64 + 0.13) / (to - from) as f64 + 2.4 * from as f64;
            let start = |k| Complex { re: radius.clone() * angle(k).cos(), im: radius.clone() * angle(k).sin() };
            values.extend((0..to - from).map(start));
        }
        Self { coefficients, levels, values }
    }

    /// Moves each root until the value there is lost in rounding.
    pub fn refine(&mut self, precision: u32, clock: &Clock) -> Option<()> {
        let p: Vec<_> = self.coefficients.iter().map(|c| Float::with_val(precision, c)).collect();
        let slope: Vec<_> = p.iter().zip(0_u32..).skip(1).map(|(c, k)| c.clone() * k).collect();
        self.values.iter_mut().flat_map(|z| [&mut z.re, &mut z.im]).for_each(|part| part.set_prec(precision));
        let mut moving: Vec<_> = (0..self.values.len()).collect();
        for _ in 0..100 + precision {
            moving.retain(|&index| !clock.has_run_out() && self.step(index, &p, &slope));
        }
        (!clock.has_run_out()).then_some(())
    }

    /// Returns whether the root moved.
    fn step(&mut self, index: usize, p: &[Float], slope: &[Float]) -> bool {
        let (z, precision) = (&self.values[index], p[0].prec());
        let (value, size) = (value_at(p, z), z.level());
        let terms = level_of_sum(self.levels.iter().zip(0..).map(|(level, k)| level + f64::from(k) * size));
        if value.level() < terms + 2.0 * (p.len() as f64).log2() + 2.0 - f64::from(precision) {
            return false;
        }
        let change = value_at(slope, z).times(&value.inverse()).minus(&self.repulsion(index)).inverse();
        if change.norm().is_finite() {
            self.values[index] = z.clone().minus(&change);
        }
        true
    }

    /// The sum of `1 / (z - other)`. It needs few digits, so hardware floats serve for roots that they tell apart.
    fn repulsion(&self, index: usize) -> Complex {
        let z = &self.values[index];
        let (mut sum, mut rough) = (Complex::real(Float::new(z.re.prec())), (0.0, 0.0));
        let (re, im) = (z.re.to_f64(), z.im.to_f64());
        for other in self.values[..index].iter().chain(&self.values[index + 1..]) {
            let (across, up) = (re - other.re.to_f64(), im - other.im.to_f64());
            let norm = across * across + up * up;
            if norm.is_normal() && norm > 1e-16 * (re * re + im * im) {
                rough = (rough.0 + across / norm, rough.1 - up / norm);
            } else {
                sum = sum.minus(&other.clone().minus(z).inverse());
            }
        }
        Complex { re: sum.re + rough.0, im: sum.im + rough.1 }
    }
}

/// By division by the real quadratic with the root `z`, which takes half the products of Horner's rule.
fn value_at(p: &[Float], z: &Complex) -> Complex {
    let (trace, norm) = (z.re.clone() * 2_u32, z.norm());
    let [mut last, mut before, mut product] = [(); 3].map(|()| Float::new(z.re.prec()));
    for c in p[1..].iter().rev() {
        before *= &norm;
        product.assign(&last * &trace);
        product += c;
        product -= &before;
        std::mem::swap(&mut before, &mut last);
        std::mem::swap(&mut last, &mut product);
    }
    Complex { re: last.clone() * &z.re + &p[0] - before * norm, im: last * &z.im }
}
