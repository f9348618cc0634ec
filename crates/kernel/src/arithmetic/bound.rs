//! Error bounds. They fit in a word, so their arithmetic needs no meter.

use super::dyadic::Dyadic;
use super::integer::Round::{Down, Up};
use core::ops::{Add, Mul};

const BITS: u32 = 30;

/// An upper bound on an absolute value. Its sums and products round up.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bound(Dyadic);

impl Bound {
    pub const ZERO: Self = Self(Dyadic::ZERO);
    pub const ONE: Self = Self(Dyadic::ONE);

    /// A bound on `|value|`.
    pub fn on(value: &Dyadic) -> Self {
        Self(value.size(BITS))
    }

    /// `count * 2^unit`
    pub fn units(count: i64, unit: i64) -> Self {
        Self::on(&Dyadic::new(count.into(), unit))
    }

    pub fn value(&self) -> &Dyadic {
        &self.0
    }

    /// A bound on the quotient by `|divisor|`, or `None` if that is zero.
    pub fn over(&self, divisor: &Dyadic) -> Option<Self> {
        let least = divisor.abs().shortened(BITS, Down);
        self.0.quotient(&least, BITS, Up).map(Self)
    }
}

impl Add<&Bound> for Bound {
    type Output = Self;
    fn add(self, other: &Self) -> Self {
        Self(self.0.quick_sum(&other.0, BITS, Up))
    }
}

impl Mul<&Bound> for Bound {
    type Output = Self;
    fn mul(self, other: &Self) -> Self {
        Self(self.0.quick_product(&other.0, BITS, Up))
    }
}
