//! Closed intervals.
//!
//! One promise covers every operation: the result contains the true result for all operands in the given intervals.
//! `bits` decides only how much wider it may be.

use super::Round::{Down, Up};
use super::{Bound, Dyadic, MAX_EXPONENT, Round, power};

/// Never empty: `lower <= upper`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interval {
    lower: Dyadic,
    upper: Dyadic,
}

impl Interval {
    /// The ends may come in either order.
    pub fn between(a: Dyadic, b: Dyadic) -> Self {
        if a <= b { Self { lower: a, upper: b } } else { Self { lower: b, upper: a } }
    }

    pub fn point(value: Dyadic) -> Self {
        Self { lower: value.clone(), upper: value }
    }

    pub fn integer(value: i64) -> Self {
        Self::point(value.into())
    }

    /// From -1 to 1.
    pub fn unit() -> Self {
        Self { lower: (-1).into(), upper: Dyadic::ONE }
    }

    pub fn lower(&self) -> &Dyadic {
        &self.lower
    }

    pub fn upper(&self) -> &Dyadic {
        &self.upper
    }

    pub fn is_positive(&self) -> bool {
        self.lower.sign().is_gt()
    }

    pub fn is_negative(&self) -> bool {
        self.upper.sign().is_lt()
    }

    pub fn contains_zero(&self) -> bool {
        !self.is_positive() && !self.is_negative()
    }

    pub fn is_zero(&self) -> bool {
        self.lower.sign().is_eq() && self.upper.sign().is_eq()
    }

    /// Every absolute value in it is below `2^top`.
    pub fn top(&self) -> i64 {
        self.lower.top().max(self.upper.top())
    }

    /// A point near the middle, and a bound on its distance from every point.
    pub fn ball(&self, bits: u32) -> (Dyadic, Bound) {
        if self.lower == self.upper {
            return (self.lower.clone(), Bound::default());
        }
        let middle = self.lower.add(&self.upper, bits, Down).shifted(-1);
        let offsets = self.sub(&Self::point(middle.clone()), bits + 2);
        (middle, offsets.magnitude())
    }

    pub fn magnitude(&self) -> Bound {
        Bound::on(&self.lower).max(Bound::on(&self.upper))
    }

    pub fn widened(&self, radius: &Bound, bits: u32) -> Self {
        self.add(&Self { lower: radius.value().neg(), upper: radius.value().clone() }, bits)
    }

    pub fn hull(&self, other: &Self) -> Self {
        Self { lower: (&self.lower).min(&other.lower).clone(), upper: (&self.upper).max(&other.upper).clone() }
    }

    /// The common part of two intervals that contain the same value.
    pub fn meet(&self, other: &Self) -> Self {
        Self::between((&self.lower).max(&other.lower).clone(), (&self.upper).min(&other.upper).clone())
    }

    pub fn max(&self, other: &Self) -> Self {
        Self { lower: (&self.lower).max(&other.lower).clone(), upper: (&self.upper).max(&other.upper).clone() }
    }

    pub fn neg(&self) -> Self {
        Self { lower: self.upper.neg(), upper: self.lower.neg() }
    }

    pub fn abs(&self) -> Self {
        self.max(&self.neg()).max(&Self::integer(0))
    }

    /// `self * 2^places`
    pub fn shifted(&self, places: i64) -> Self {
        Self { lower: self.lower.shifted(places), upper: self.upper.shifted(places) }
    }

    pub fn add(&self, other: &Self, bits: u32) -> Self {
        Self { lower: self.lower.add(&other.lower, bits, Down), upper: self.upper.add(&other.upper, bits, Up) }
    }

    pub fn sub(&self, other: &Self, bits: u32) -> Self {
        self.add(&other.neg(), bits)
    }

    fn end(&self, round: Round) -> &Dyadic {
        if round == Up { &self.upper } else { &self.lower }
    }

    pub fn mul(&self, other: &Self, bits: u32) -> Self {
        // The extreme product of one number with `other`, which is at the end that the number's sign picks.
        let extreme = |factor: &Dyadic, round: Round| {
            factor.mul(other.end(if factor.sign().is_lt() { !round } else { round }), bits, round)
        };
        let end = |round: Round| match round {
            _ if other.lower.sign().is_ge() => extreme(self.end(round), round),
            _ if other.upper.sign().is_le() => extreme(self.end(!round), round),
            Down => extreme(&self.lower, Down).min(extreme(&self.upper, Down)),
            Up => extreme(&self.lower, Up).max(extreme(&self.upper, Up)),
        };
        Self { lower: end(Down), upper: end(Up) }
    }

    /// `None` if the divisor contains zero.
    pub fn div(&self, other: &Self, bits: u32) -> Option<Self> {
        if other.is_negative() {
            return self.neg().div(&other.neg(), bits);
        }
        let end = |round: Round| {
            let divisor = other.end(if self.end(round).sign().is_lt() { round } else { !round });
            self.end(round).div(divisor, bits, round).filter(|_| other.is_positive())
        };
        Some(Self { lower: end(Down)?, upper: end(Up)? })
    }

    /// `None` if the result would be out of range.
    pub fn pow(&self, exponent: u64, bits: u32) -> Option<Self> {
        if self.lower.sign().is_lt() && exponent.is_multiple_of(2) {
            return self.abs().pow(exponent, bits);
        }
        // From here on the power is increasing.
        let end = |round: Round| {
            let base = self.end(round);
            let round = if base.sign().is_lt() { !round } else { round };
            let in_range = |value: Dyadic| if value.top() <= MAX_EXPONENT { Ok(value) } else { Err(()) };
            let power = power(&base.abs(), exponent, Dyadic::ONE, |a, b| in_range(a.mul(b, bits, round))).ok()?;
            Some(if base.sign().is_lt() { power.neg() } else { power })
        };
        Some(Self { lower: end(Down)?, upper: end(Up)? })
    }

    /// `None` for an even root of something that may be negative.
    pub fn root(&self, index: u32, bits: u32) -> Option<Self> {
        (index % 2 == 1 || self.lower.sign().is_ge())
            .then(|| Self { lower: self.lower.root(index, bits, Down), upper: self.upper.root(index, bits, Up) })
    }
}
