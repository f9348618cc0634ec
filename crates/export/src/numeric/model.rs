//! The arithmetic of `coq/Model.v`, bit for bit, so that the export knows the errors that Coq will find.

use rug::{Float, Integer, Rational, ops::DivRounding};

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub coefficients: Vec<Integer>,
    pub error: Integer,
    pub scale: i32,
}

fn weight(coefficients: &[Integer]) -> Integer {
    coefficients.iter().map(|c| c.clone().abs()).sum()
}

fn log2(n: &Integer) -> i32 {
    n.significant_bits().saturating_sub(1) as i32
}

fn cut(n: &Integer, places: u32) -> Integer {
    let magnitude = n.clone().abs() >> places;
    if n.is_negative() { -magnitude } else { magnitude }
}

impl Model {
    pub fn exact(coefficients: Vec<Integer>, scale: i32) -> Self {
        Self { coefficients, error: Integer::new(), scale }
    }

    pub fn integer(n: i64) -> Self {
        Self::exact(vec![n.into()], 0)
    }

    pub fn identity() -> Self {
        Self::exact(vec![0.into(), 1.into()], 0)
    }

    /// `of_fraction` of `coq/Fraction.v`.
    pub fn fraction(bits: u32, q: &Rational) -> Self {
        let places = log2(q.denom());
        if q.denom().is_power_of_two() {
            return Self::exact(vec![q.numer().clone()], -places);
        }
        let shift = (bits as i32 + places - log2(q.numer())).max(0);
        Self { coefficients: vec![(q.numer().clone() << shift).div_floor(q.denom())], error: 1.into(), scale: -shift }
    }

    pub fn exactly(&self) -> Self {
        Self::exact(self.coefficients.clone(), self.scale)
    }

    pub fn slope(&self) -> Self {
        let count = self.coefficients.len().max(2) - 1;
        let mut slopes = vec![Integer::new(); count + 2];
        for (k, c) in self.coefficients.iter().enumerate().skip(1).rev() {
            slopes[k - 1] = c.clone() * k + &slopes[k + 1];
        }
        slopes.truncate(count);
        slopes[1..].iter_mut().for_each(|c| *c *= 2);
        Self::exact(slopes, self.scale)
    }

    pub fn neg(&self) -> Self {
        Self { coefficients: self.coefficients.iter().map(|c| -c.clone()).collect(), ..self.clone() }
    }

    pub fn halved(&self) -> Self {
        Self { scale: self.scale - 1, ..self.clone() }
    }

    fn refined(&self, scale: i32) -> Self {
        let finer = |n: &Integer| n.clone() << (self.scale - scale);
        Self { coefficients: self.coefficients.iter().map(finer).collect(), error: finer(&self.error), scale }
    }

    pub fn add(&self, other: &Self) -> Self {
        let scale = self.scale.min(other.scale);
        let (mut sum, other) = (self.refined(scale), other.refined(scale));
        sum.coefficients.resize(sum.coefficients.len().max(other.coefficients.len()), Integer::new());
        sum.coefficients.iter_mut().zip(other.coefficients).for_each(|(a, b)| *a += b);
        sum.error += other.error;
        sum
    }

    pub fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    pub fn widened(&self, error: Integer, scale: i32) -> Self {
        self.add(&Self { coefficients: Vec::new(), error, scale })
    }

    pub fn mul(&self, bits: u32, other: &Self) -> Self {
        let (p, q) = (&self.coefficients, &other.coefficients);
        // Coq's list has this length, and each entry is charged for when it is rounded.
        let length = if p.is_empty() { 1 } else { p.len() - 1 + q.len().max(2) };
        let mut coefficients = vec![Integer::new(); length];
        for (i, a) in p.iter().enumerate() {
            for (j, b) in q.iter().enumerate() {
                coefficients[i + j] += a * b;
                coefficients[i.abs_diff(j)] += a * b;
            }
        }
        let error = ((weight(q) + &other.error) * &self.error + weight(p) * &other.error) * 2;
        Self { coefficients, error, scale: self.scale + other.scale - 1 }.rounded(bits)
    }

    fn rounded(self, bits: u32) -> Self {
        let Ok(places @ 1..) = u32::try_from(log2(&self.size_in_units()) - bits as i32) else { return self };
        let mut coefficients: Vec<_> = self.coefficients.iter().map(|c| cut(c, places)).collect();
        while coefficients.pop_if(|c| c.is_zero()).is_some() {}
        let error = cut(&self.error, places) + (self.coefficients.len() + 1);
        Self { coefficients, error, scale: self.scale + places as i32 }
    }

    /// `area` of `coq/Integral.v`: the integral over [-1, 1].
    pub fn area(&self, bits: u32) -> Self {
        let fine = self.refined(self.scale.min(self.scale + log2(&self.size_in_units()) - bits as i32) - 16);
        let c = |k: usize| fine.coefficients.get(k).cloned().unwrap_or_default() * if k == 0 { 2 } else { 1 };
        let coefficient = |k: usize| Integer::div_floor(c(k - 1) - c(k + 1), Integer::from(2 * k));
        let higher = (1..=fine.coefficients.len().max(1)).map(coefficient);
        let antiderivative = Self::exact([Integer::new()].into_iter().chain(higher).collect(), fine.scale);
        let odd: Integer = antiderivative.coefficients.iter().skip(1).step_by(2).sum();
        let residual = self.sub(&antiderivative.slope());
        Self::exact(vec![odd * 2], fine.scale).widened(residual.size_in_units() * 2, residual.scale)
    }

    /// What is left once `|h(exp(iθ))|^2` is taken away.
    pub fn less_squares(&self, h: &Self) -> Self {
        let mut squares = vec![Integer::new(); h.coefficients.len()];
        for (i, a) in h.coefficients.iter().enumerate() {
            for (j, b) in h.coefficients.iter().enumerate() {
                squares[i.abs_diff(j)] += a * b;
            }
        }
        self.sub(&Self::exact(squares, 2 * h.scale))
    }

    fn size_in_units(&self) -> Integer {
        weight(&self.coefficients) + &self.error
    }

    fn spread_in_units(&self) -> Integer {
        weight(self.coefficients.get(1..).unwrap_or_default()) + &self.error
    }

    fn mean_in_units(&self) -> Integer {
        self.coefficients.first().cloned().unwrap_or_default()
    }

    /// The lower end of the range.
    pub fn lower_in_units(&self) -> Integer {
        self.mean_in_units() - self.spread_in_units()
    }

    /// Exactly.
    fn value_of(&self, units: Integer) -> Float {
        Float::with_val(units.significant_bits().max(64), units) << self.scale
    }

    pub fn size(&self) -> Float {
        self.value_of(self.size_in_units())
    }

    pub fn spread(&self) -> Float {
        self.value_of(self.spread_in_units())
    }

    pub fn mean(&self) -> Float {
        self.value_of(self.mean_in_units())
    }

    pub fn lower(&self) -> Float {
        self.value_of(self.lower_in_units())
    }

    pub fn radius(&self) -> Float {
        self.value_of(self.error.clone())
    }

    pub fn at_one(&self) -> Float {
        self.value_of(self.coefficients.iter().sum())
    }

    /// The coefficients as floats. There is at least one.
    pub fn series(&self, precision: u32) -> Vec<Float> {
        let mut series: Vec<_> =
            self.coefficients.iter().map(|c| Float::with_val(precision, c) << self.scale).collect();
        series.resize(series.len().max(1), Float::new(precision));
        series
    }

    /// The nearest polynomial on a scale, without zeros at its high end.
    pub fn nearest(series: &[Float], scale: i32) -> Option<Self> {
        let mut coefficients: Vec<_> =
            series.iter().map(|c| (c.clone() >> scale).to_integer()).collect::<Option<_>>()?;
        while coefficients.pop_if(|c| c.is_zero()).is_some() {}
        Some(Self::exact(coefficients, scale))
    }
}
