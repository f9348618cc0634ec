//! Three kinds of float behind one interface: hardware, a pair of those, and MPFR.

use rug::{Float, Rational};
use std::ops::{Add, Div, Mul, Neg, Sub};

pub trait Scalar:
    Clone
    + PartialOrd
    + Neg<Output = Self>
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
    + for<'a> Div<&'a Self, Output = Self>
{
    /// `value`, at the precision of `self`.
    fn number(&self, value: f64) -> Self;
    /// Likewise.
    fn fraction(&self, value: &Rational) -> Self;
    fn bits(&self) -> u32;
    fn rough(&self) -> f64;
    fn precise(&self) -> Float;
    fn root(self) -> Self;

    fn add_product(&mut self, a: &Self, b: &Self) {
        *self = a.clone() * b + self;
    }

    /// Of slices of one length.
    fn dot(&self, a: &[Self], b: &[Self]) -> Self {
        // Four sums, so that each addition need not wait for the one before.
        let mut sums = [(); 4].map(|()| self.number(0.0));
        let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
        for (a, b) in a.iter().zip(b) {
            (0..4).for_each(|k| sums[k].add_product(&a[k], &b[k]));
        }
        a_rest.iter().zip(b_rest).for_each(|(a, b)| sums[0].add_product(a, b));
        let [first, second, third, fourth] = sums;
        first + &second + &(third + &fourth)
    }
}

impl Scalar for f64 {
    fn number(&self, value: f64) -> Self {
        value
    }

    fn fraction(&self, value: &Rational) -> Self {
        value.to_f64()
    }

    fn bits(&self) -> u32 {
        53
    }

    fn rough(&self) -> f64 {
        *self
    }

    fn precise(&self) -> Float {
        Float::with_val(64, self)
    }

    fn root(self) -> Self {
        self.sqrt()
    }
}

impl Scalar for Float {
    fn number(&self, value: f64) -> Self {
        Float::with_val(self.prec(), value)
    }

    fn fraction(&self, value: &Rational) -> Self {
        Float::with_val(self.prec(), value)
    }

    fn bits(&self) -> u32 {
        self.prec()
    }

    fn rough(&self) -> f64 {
        self.to_f64()
    }

    fn precise(&self) -> Float {
        self.clone()
    }

    fn root(self) -> Self {
        self.sqrt()
    }

    fn add_product(&mut self, a: &Self, b: &Self) {
        *self += a * b;
    }

    fn dot(&self, a: &[Self], b: &[Self]) -> Self {
        a.iter().zip(b).fold(self.number(0.0), |sum, (a, b)| sum + a * b)
    }
}

/// A float and its rounding error, with Dekker's arithmetic: about 104 bits, for a tenth of what MPFR costs.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Pair(f64, f64);

impl Pair {
    #[inline]
    fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let from_b = high - a;
        Self(high, (a - (high - from_b)) + (b - from_b))
    }

    #[inline]
    fn halves(a: f64) -> (f64, f64) {
        let spread = a * 134_217_729.0;
        let high = spread - (spread - a);
        (high, a - high)
    }
}

impl Neg for Pair {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl Add<&Self> for Pair {
    type Output = Self;
    #[inline]
    fn add(self, other: &Self) -> Self {
        let Self(high, low) = Self::sum(self.0, other.0);
        Self::sum(high, low + (self.1 + other.1))
    }
}

impl Sub<&Self> for Pair {
    type Output = Self;
    #[inline]
    fn sub(self, other: &Self) -> Self {
        self.add(&other.neg())
    }
}

impl Mul<&Self> for Pair {
    type Output = Self;
    #[inline]
    fn mul(self, other: &Self) -> Self {
        let ((a, b), (c, d), high) = (Self::halves(self.0), Self::halves(other.0), self.0 * other.0);
        let low = ((a * c - high) + a * d + b * c) + b * d + (self.0 * other.1 + self.1 * other.0);
        let total = high + low;
        Self(total, low - (total - high))
    }
}

impl Div<&Self> for Pair {
    type Output = Self;
    fn div(self, other: &Self) -> Self {
        let first = self.0 / other.0;
        Self::sum(first, self.sub(&Self(first, 0.0).mul(other)).0 / other.0)
    }
}

impl Scalar for Pair {
    fn number(&self, value: f64) -> Self {
        Self(value, 0.0)
    }

    fn fraction(&self, value: &Rational) -> Self {
        let value = Float::with_val(128, value);
        let high = value.to_f64();
        Self(high, (value - high).to_f64())
    }

    fn bits(&self) -> u32 {
        104
    }

    fn rough(&self) -> f64 {
        self.0
    }

    fn precise(&self) -> Float {
        Float::with_val(128, self.0) + self.1
    }

    fn root(self) -> Self {
        let first = Self(self.0.sqrt(), 0.0);
        Self::sum(first.0, (self - &(first * &first)).0 / (2.0 * first.0))
    }
}
