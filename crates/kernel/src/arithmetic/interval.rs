//! Closed intervals.
//!
//! One promise covers every operation: the result contains the true result for all operands in the given intervals.
//! `bits` decides only how much wider it may be.

use super::bound::Bound;
use super::dyadic::{Dyadic, MAX_EXPONENT, OUT_OF_RANGE};
use super::integer::Round::{self, Down, Up};
use crate::meter::{Meter, Paid, Precision, cost};
use numcert_diagnostics::Reason;

/// Never empty: `lower <= upper`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interval {
    lower: Dyadic,
    upper: Dyadic,
}

impl Interval {
    /// The ends may come in either order.
    pub fn between(a: Dyadic, b: Dyadic) -> Self {
        let (lower, upper) = if a <= b { (a, b) } else { (b, a) };
        Self { lower, upper }
    }

    pub fn point(value: Dyadic) -> Self {
        Self { lower: value.clone(), upper: value }
    }

    pub fn integer(value: i64) -> Self {
        Self::point(value.into())
    }

    /// From `-radius` to `radius`.
    pub fn within(radius: &Bound) -> Self {
        Self { lower: radius.value().neg(), upper: radius.value().clone() }
    }

    /// From -1 to 1.
    pub fn unit() -> Self {
        Self::within(&Bound::ONE)
    }

    /// For a few comparisons of its ends, which are not paid for otherwise.
    pub fn pay_for_reading(&self, meter: &Meter) -> Paid<()> {
        meter.spend(cost::pass(self.lower().mantissa().bits() + self.upper().mantissa().bits()) * 2)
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

    /// Its only number, if it has no other.
    pub fn as_point(&self) -> Option<&Dyadic> {
        (self.lower == self.upper).then_some(&self.lower)
    }

    /// Every absolute value in it is below `2^top`.
    pub fn top(&self) -> i64 {
        self.lower.top().max(self.upper.top())
    }

    /// Pays for the few comparisons that an operation makes with its ends.
    pub(crate) fn read(&self, bits: &Precision) -> Paid<()> {
        let longest = self.lower.mantissa().bits().max(self.upper.mantissa().bits());
        bits.meter().spend(longest / 16)
    }

    /// A point near the middle, and a bound on its distance from every point.
    pub fn ball(&self, bits: &Precision) -> Paid<(Dyadic, Bound)> {
        if self.lower == self.upper {
            return Ok((self.lower.clone(), Bound::ZERO));
        }
        let middle = self.lower.add(&self.upper, bits, Down)?.shifted(-1);
        let offsets = self.sub(&Self::point(middle.clone()), &bits.finer(2))?;
        Ok((middle, offsets.magnitude()))
    }

    pub fn magnitude(&self) -> Bound {
        Bound::on(&self.lower).max(Bound::on(&self.upper))
    }

    pub fn widened(&self, radius: &Bound, bits: &Precision) -> Paid<Self> {
        self.add(&Self::within(radius), bits)
    }

    pub fn hull(&self, other: &Self) -> Self {
        let lower = (&self.lower).min(&other.lower).clone();
        let upper = (&self.upper).max(&other.upper).clone();
        Self { lower, upper }
    }

    /// The common part of two intervals that contain the same value.
    pub fn meet(&self, other: &Self) -> Self {
        let lower = (&self.lower).max(&other.lower).clone();
        let upper = (&self.upper).min(&other.upper).clone();
        Self::between(lower, upper)
    }

    pub fn max(&self, other: &Self) -> Self {
        let lower = (&self.lower).max(&other.lower).clone();
        let upper = (&self.upper).max(&other.upper).clone();
        Self { lower, upper }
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

    /// The upper end for `Up`, and the lower for `Down`.
    pub fn end(&self, side: Round) -> &Dyadic {
        if side == Up { &self.upper } else { &self.lower }
    }

    /// The interval whose ends `end` finds, each in its own direction.
    fn from_ends(end: impl Fn(Round) -> Paid<Dyadic>) -> Paid<Self> {
        let lower = end(Down)?;
        let upper = end(Up)?;
        Ok(Self { lower, upper })
    }

    pub fn add(&self, other: &Self, bits: &Precision) -> Paid<Self> {
        Self::from_ends(|side| self.end(side).add(other.end(side), bits, side))
    }

    pub fn sub(&self, other: &Self, bits: &Precision) -> Paid<Self> {
        self.add(&other.neg(), bits)
    }

    pub fn mul(&self, other: &Self, bits: &Precision) -> Paid<Self> {
        // The extreme product of one number with `other`, which is at the end that the number's sign picks.
        let extreme = |factor: &Dyadic, side: Round| {
            let picked = if factor.sign().is_lt() { !side } else { side };
            factor.mul(other.end(picked), bits, side)
        };
        Self::from_ends(|side| match side {
            _ if other.lower.sign().is_ge() => extreme(self.end(side), side),
            _ if other.upper.sign().is_le() => extreme(self.end(!side), side),
            Down => Ok(extreme(&self.lower, Down)?.min(extreme(&self.upper, Down)?)),
            Up => Ok(extreme(&self.lower, Up)?.max(extreme(&self.upper, Up)?)),
        })
    }

    /// Tested: the divisor does not contain 0.
    pub fn div(&self, other: &Self, bits: &Precision) -> Paid<Self> {
        if other.contains_zero() {
            return Err(Reason::ZeroDenominator);
        } else if other.is_negative() {
            return self.neg().div(&other.neg(), bits);
        }
        Self::from_ends(|side| {
            let end = self.end(side);
            let picked = if end.sign().is_lt() { side } else { !side };
            end.div(other.end(picked), bits, side)
        })
    }

    pub fn pow(&self, exponent: u64, bits: &Precision) -> Paid<Self> {
        if self.lower.sign().is_lt() && exponent.is_multiple_of(2) {
            return self.abs().pow(exponent, bits);
        }
        // From here on the power is increasing.
        Self::from_ends(|side| match self.end(side) {
            end if end.sign().is_lt() => Ok(power(&end.neg(), exponent, bits, !side)?.neg()),
            end => power(end, exponent, bits, side),
        })
    }

    /// Tested: for an even root, the interval has no negative number.
    pub fn root(&self, n: u32, bits: &Precision) -> Paid<Self> {
        if n.is_multiple_of(2) && self.lower.sign().is_lt() {
            return Err(Reason::NegativeRoot);
        }
        Self::from_ends(|side| self.end(side).root(n, bits, side))
    }
}

/// A power of a number that is not negative, by squaring, from the highest bit of the exponent down.
fn power(base: &Dyadic, exponent: u64, bits: &Precision, round: Round) -> Paid<Dyadic> {
    let mul = |a: &Dyadic, b: &Dyadic| match a.mul(b, bits, round)? {
        product if product.top() <= MAX_EXPONENT => Ok(product),
        _ => Err(OUT_OF_RANGE),
    };
    let Some(highest) = exponent.checked_ilog2() else { return Ok(Dyadic::ONE) };
    let mut power = mul(&Dyadic::ONE, base)?;
    for place in (0..highest).rev() {
        power = mul(&power, &power)?;
        if exponent >> place & 1 == 1 {
            power = mul(&power, base)?;
        }
    }
    Ok(power)
}
