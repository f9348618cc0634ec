//! One interface for hardware floats and longer numbers, so that an algorithm can start in the first and finish in the others.

use gmp_mpfr_sys::gmp::limb_t;
use rug::{Assign, Float};
use std::ops::{AddAssign, DivAssign, MulAssign, Neg, SubAssign};

pub trait Real:
    'static
    + Clone
    + PartialOrd
    + Neg<Output = Self>
    + for<'a> AddAssign<&'a Self>
    + for<'a> SubAssign<&'a Self>
    + for<'a> MulAssign<&'a Self>
    + for<'a> DivAssign<&'a Self>
    + MulAssign<f64>
{
    /// Only MPFR takes notice of the precision.
    fn nearest(value: &Float, precision: u32) -> Self;
    fn to_float(&self) -> Float;
    fn precision(&self) -> u32;
    /// `value`, at the precision of `self`.
    fn like(&self, value: f64) -> Self;
    fn set_product(&mut self, a: &Self, b: &Self);
    /// The base-2 logarithm of the absolute value, whose range no hardware float limits.
    fn level(&self) -> f64;
}

impl Real for f64 {
    fn nearest(value: &Float, _: u32) -> Self {
        value.to_f64()
    }

    fn to_float(&self) -> Float {
        Float::with_val(53, self)
    }

    fn precision(&self) -> u32 {
        53
    }

    fn like(&self, value: f64) -> Self {
        value
    }

    fn set_product(&mut self, a: &Self, b: &Self) {
        *self = a * b;
    }

    fn level(&self) -> f64 {
        self.abs().log2()
    }
}

impl Real for Float {
    fn nearest(value: &Float, precision: u32) -> Self {
        Float::with_val(precision, value)
    }

    fn to_float(&self) -> Float {
        self.clone()
    }

    fn precision(&self) -> u32 {
        self.prec()
    }

    fn like(&self, value: f64) -> Self {
        Float::with_val(self.prec(), value)
    }

    fn set_product(&mut self, a: &Self, b: &Self) {
        self.assign(a * b);
    }

    fn level(&self) -> f64 {
        let (Some(significand), Some(top)) = (self.get_significand(), self.get_exp()) else {
            return self.to_f64().abs().log2();
        };
        let leading = significand.as_limbs().last().map_or(0.0, |&limb| limb as f64);
        f64::from(top) + (leading / (limb_t::MAX as f64 + 1.0)).log2()
    }
}

/// The sum of the absolute values.
pub fn weight<T: Real>(values: &[T], zero: &T) -> T {
    values.iter().fold(zero.clone(), |mut sum, value| {
        if value < zero {
            sum -= value
        } else {
            sum += value
        }
        sum
    })
}

/// The level of a sum of numbers with these levels.
pub fn level_of_sum(levels: impl Iterator<Item = f64> + Clone) -> f64 {
    let top = levels.clone().fold(f64::NEG_INFINITY, f64::max);
    if top.is_finite() { top + levels.map(|level| (level - top).exp2()).sum::<f64>().log2() } else { top }
}
