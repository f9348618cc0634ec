//! A sum of two hardware floats, which holds about 104 bits (Dekker 1971).

use super::real::Real;
use rug::Float;
use std::ops::{AddAssign, DivAssign, MulAssign, Neg, SubAssign};

/// The second is below the last place of the first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Double(f64, f64);

impl Double {
    /// Exact, if `small` is not the larger.
    #[inline(always)]
    fn joined(large: f64, small: f64) -> Self {
        let sum = large + small;
        Self(sum, small - (sum - large))
    }
}

/// Two floats of 26 bits, whose products are exact.
#[inline(always)]
fn halves(value: f64) -> [f64; 2] {
    let raised = value * f64::from((1 << 27) + 1);
    let high = raised - (raised - value);
    [high, value - high]
}

impl Neg for Double {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl AddAssign<&Self> for Double {
    #[inline(always)]
    fn add_assign(&mut self, other: &Self) {
        let sum = self.0 + other.0;
        let taken = sum - self.0;
        let lost = (self.0 - (sum - taken)) + (other.0 - taken);
        *self = Self::joined(sum, lost + (self.1 + other.1));
    }
}

impl SubAssign<&Self> for Double {
    #[inline(always)]
    fn sub_assign(&mut self, other: &Self) {
        *self += &-*other;
    }
}

impl MulAssign<&Self> for Double {
    #[inline(always)]
    fn mul_assign(&mut self, other: &Self) {
        let (product, [a, b], [c, d]) = (self.0 * other.0, halves(self.0), halves(other.0));
        let lost = ((a * c - product) + a * d + b * c) + b * d;
        *self = Self::joined(product, lost + (self.0 * other.1 + self.1 * other.0));
    }
}

impl MulAssign<f64> for Double {
    fn mul_assign(&mut self, factor: f64) {
        *self *= &Self(factor, 0.0);
    }
}

impl DivAssign<&Self> for Double {
    fn div_assign(&mut self, divisor: &Self) {
        let (quotient, mut product) = (self.0 / divisor.0, *divisor);
        product *= quotient;
        *self -= &product;
        *self = Self::joined(quotient, self.0 / divisor.0);
    }
}

impl Real for Double {
    fn nearest(value: &Float, _: u32) -> Self {
        let high = value.to_f64();
        Self(high, Float::with_val(53, value - high).to_f64())
    }

    fn to_float(&self) -> Float {
        Float::with_val(128, self.0) + self.1
    }

    fn precision(&self) -> u32 {
        104
    }

    fn like(&self, value: f64) -> Self {
        Self(value, 0.0)
    }

    #[inline(always)]
    fn set_product(&mut self, a: &Self, b: &Self) {
        *self = *a;
        *self *= b;
    }

    fn level(&self) -> f64 {
        self.0.level()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_mpfr_to_100_bits() {
        for k in 1..100 {
            let [x, y] = [k, 3 * k + 1].map(|k| Float::with_val(300, k).tan());
            let (mut value, other) = (Double::nearest(&x, 0), Double::nearest(&y, 0));
            value *= &other;
            assert!((value.to_float() / (x.clone() * &y) - 1_u32).level() < -100.0);
            value /= &other;
            value -= &other;
            assert!((value.to_float() - (x.clone() - &y)).level() < x.level().max(y.level()) - 100.0);
        }
    }
}
