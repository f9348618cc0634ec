//! Integers times powers of two. Every operation that can shorten one names the direction.

use super::integer::{Int, Round};
use super::short::Short;
use crate::meter::{Meter, Paid, Precision, cost};
use core::cmp::Ordering;
use numcert_cert_format::evidence::Number;
use numcert_diagnostics::Reason;

/// Rounding keeps exponents above `-MAX_EXPONENT`, and evaluation refuses values past `2^MAX_EXPONENT`. So sums of a
/// few exponents never overflow.
pub const MAX_EXPONENT: i64 = 1 << 40;
pub const OUT_OF_RANGE: Reason = Reason::Limit("the size of numbers");

/// `mantissa * 2^exponent`
#[derive(Clone, Debug)]
pub struct Dyadic {
    mantissa: Int,
    exponent: i64,
}

impl Dyadic {
    pub const ZERO: Self = Self { mantissa: Int::ZERO, exponent: 0 };
    pub const ONE: Self = Self { mantissa: Int::ONE, exponent: 0 };

    pub fn new(mantissa: Int, exponent: i64) -> Self {
        let exponent = if mantissa.is_zero() { 0 } else { exponent };
        Self { mantissa, exponent }
    }

    /// One from a certificate.
    pub fn read(number: &Number, meter: &Meter) -> Paid<Self> {
        if !(-MAX_EXPONENT..=MAX_EXPONENT).contains(&number.exponent) {
            return Err(Reason::Limit("exponents"));
        }
        Ok(Self::new(Int::from_bytes(&number.mantissa, meter)?, number.exponent))
    }

    pub fn mantissa(&self) -> &Int {
        &self.mantissa
    }

    pub fn exponent(&self) -> i64 {
        self.exponent
    }

    pub fn sign(&self) -> Ordering {
        self.mantissa.sign()
    }

    /// The least `k` with `|self| < 2^k`. For zero, far below that of any other number.
    pub fn top(&self) -> i64 {
        match self.mantissa.bits() {
            0 => -16 * MAX_EXPONENT,
            bits => self.exponent + bits.cast_signed(),
        }
    }

    /// The greatest `k` for which it is a multiple of `2^k`. For zero, far above that of any other number.
    pub fn grid(&self) -> i64 {
        match self.mantissa.is_zero() {
            true => 16 * MAX_EXPONENT,
            false => self.exponent + self.mantissa.magnitude().twos().cast_signed(),
        }
    }

    pub fn neg(&self) -> Self {
        Self::new(self.mantissa.neg(), self.exponent)
    }

    pub fn abs(&self) -> Self {
        Self::new(self.mantissa.abs(), self.exponent)
    }

    /// `self * 2^places`
    pub fn shifted(&self, places: i64) -> Self {
        Self::new(self.mantissa.clone(), self.exponent + places)
    }

    /// The greatest integer that is not above it.
    pub fn floor(&self, meter: &Meter) -> Paid<Self> {
        meter.spend(cost::pass(self.mantissa.bits()))?;
        let unit = self.exponent.max(0);
        Self::new(self.in_units(unit, Round::Down), unit).leased(meter)
    }

    /// The same, if it is short.
    pub fn short_floor(&self, meter: &Meter) -> Paid<Option<i64>> {
        meter.spend(cost::pass(self.mantissa.bits()))?;
        Ok(if self.top() < 62 { self.in_units(0, Round::Down).to_i64() } else { None })
    }

    pub fn rounded(&self, bits: &Precision, round: Round) -> Paid<Self> {
        bits.meter().spend(cost::pass(self.mantissa.bits()))?;
        self.clone().shortened(bits.count(), round).leased(bits.meter())
    }

    /// Both terms are rounded to `bits` places below the top of the larger, so a tiny one costs nothing.
    #[inline]
    pub fn add(&self, other: &Self, bits: &Precision, round: Round) -> Paid<Self> {
        if let Some(sum) = self.short_sum(other, bits.count(), round) {
            return bits.meter().spend(2 * cost::pass(0)).map(|()| sum);
        }
        let size = self.mantissa.bits().max(other.mantissa.bits()).max(bits.count().into());
        pay(bits.meter(), 2 * cost::pass(size), size)?;
        self.sum(other, bits.count(), round).leased(bits.meter())
    }

    #[inline]
    pub fn mul(&self, other: &Self, bits: &Precision, round: Round) -> Paid<Self> {
        if let Some(product) = self.short_product(other, bits.count(), round) {
            return bits.meter().spend(cost::product(0, 0)).map(|()| product);
        }
        let (a, b) = (self.mantissa.bits(), other.mantissa.bits());
        pay(bits.meter(), cost::product(a, b), a + b)?;
        self.product(other, bits.count(), round).leased(bits.meter())
    }

    pub fn div(&self, other: &Self, bits: &Precision, round: Round) -> Paid<Self> {
        let (a, b) = (self.mantissa.bits().max(bits.count().into()), other.mantissa.bits());
        pay(bits.meter(), 2 * cost::product(a, b), a + b)?;
        let quotient = self.quotient(other, bits.count(), round);
        quotient.ok_or(Reason::ZeroDenominator)?.leased(bits.meter())
    }

    /// The `n`-th root of the absolute value, with the sign of `self`.
    pub fn root(&self, n: u32, bits: &Precision, round: Round) -> Paid<Self> {
        let size = u64::from(n) * u64::from(bits.count());
        let steps = cost::product(size, bits.count().into()).saturating_mul(2 * u64::from(n));
        pay(bits.meter(), steps, size)?;
        let leading = self.top().checked_div(n.into()).ok_or(Reason::Malformed)?;
        let unit = leading - i64::from(bits.count());
        let root = self.in_units(unit * i64::from(n), round).root(n, round);
        Self::new(root.ok_or(Reason::Malformed)?, unit).leased(bits.meter())
    }

    #[inline(always)]
    pub(super) fn leased(self, meter: &Meter) -> Paid<Self> {
        Ok(Self { mantissa: self.mantissa.leased(meter)?, ..self })
    }

    #[inline(always)]
    fn short(&self) -> Option<Short> {
        Some(Short { mantissa: self.mantissa.to_short()?, exponent: self.exponent })
    }

    /// The same number, with a mantissa that is odd or zero.
    pub(super) fn reduced(&self) -> Self {
        let twos = self.mantissa.magnitude().twos().min(self.mantissa.bits());
        let unit = self.exponent + twos.cast_signed();
        Self::new(self.in_units(unit, Round::Down), unit)
    }

    /// `self / 2^unit`, rounded to an integer.
    #[inline(always)]
    pub(super) fn in_units(&self, unit: i64, round: Round) -> Int {
        if self.mantissa.is_zero() { Int::ZERO } else { self.mantissa.shifted(self.exponent - unit, round) }
    }

    #[inline(always)]
    pub(super) fn shortened(self, bits: u32, round: Round) -> Self {
        let unit = (self.top() - i64::from(bits)).max(-MAX_EXPONENT);
        if unit <= self.exponent { self } else { Self::new(self.in_units(unit, round), unit) }
    }

    /// `sum`, by the short path if that applies.
    #[inline]
    pub(super) fn quick_sum(&self, other: &Self, bits: u32, round: Round) -> Self {
        self.short_sum(other, bits, round).unwrap_or_else(|| self.sum(other, bits, round))
    }

    #[inline]
    pub(super) fn quick_product(&self, other: &Self, bits: u32, round: Round) -> Self {
        self.short_product(other, bits, round).unwrap_or_else(|| self.product(other, bits, round))
    }

    /// The absolute value, rounded up.
    #[inline]
    pub(super) fn size(&self, bits: u32) -> Self {
        let Some(short) = self.short() else { return self.abs().shortened(bits, Round::Up) };
        let size = Short { mantissa: short.mantissa.wrapping_abs(), ..short };
        let (mantissa, unit) = size.shortened((bits, -MAX_EXPONENT), Round::Up);
        Self { mantissa: Int::from_i128(mantissa), exponent: unit }
    }

    #[inline(always)]
    fn short_sum(&self, other: &Self, bits: u32, round: Round) -> Option<Self> {
        let (mantissa, unit) = self.short()?.sum(other.short()?, bits, round)?;
        Some(Self::new(Int::from_i128(mantissa), unit))
    }

    #[inline(always)]
    fn short_product(&self, other: &Self, bits: u32, round: Round) -> Option<Self> {
        let (mantissa, unit) = self.short()?.product(other.short()?, (bits, -MAX_EXPONENT), round)?;
        Some(Self::new(Int::from_i128(mantissa), unit))
    }

    pub(super) fn sum(&self, other: &Self, bits: u32, round: Round) -> Self {
        if other.mantissa.is_zero() {
            return self.clone().shortened(bits, round);
        } else if self.mantissa.is_zero() {
            return other.clone().shortened(bits, round);
        }
        let finest = self.exponent.min(other.exponent);
        let unit = finest.max(self.top().max(other.top()) - i64::from(bits));
        Self::new(self.in_units(unit, round).add(&other.in_units(unit, round)), unit)
    }

    /// Only one bit more than is kept is found. Rounding twice in one direction gives what rounding once would.
    pub(super) fn product(&self, other: &Self, bits: u32, round: Round) -> Self {
        if self.mantissa.is_zero() || other.mantissa.is_zero() {
            return Self::ZERO;
        }
        let dropped = (self.mantissa.bits() + other.mantissa.bits()).saturating_sub(u64::from(bits) + 1);
        let mantissa = self.mantissa.mul_shr(&other.mantissa, dropped, round);
        Self::new(mantissa, self.exponent + other.exponent + dropped.cast_signed()).shortened(bits, round)
    }

    /// If the tops are equal, the longer number is cut to the length of the shorter, which bounds the work.
    pub(super) fn compare(&self, other: &Self) -> Ordering {
        if self.sign() != other.sign() {
            return self.sign().cmp(&other.sign());
        } else if self.top() != other.top() {
            let by_size = self.top().cmp(&other.top());
            return if self.sign().is_lt() { by_size.reverse() } else { by_size };
        } else if self.exponent > other.exponent {
            return other.compare(self).reverse();
        }
        let cut = |round| self.in_units(other.exponent, round).compare(&other.mantissa);
        cut(Round::Down).then_with(|| cut(Round::Up))
    }

    /// `None` for a zero divisor.
    pub(super) fn quotient(&self, other: &Self, bits: u32, round: Round) -> Option<Self> {
        let Self { mantissa: divisor, exponent } = other.reduced();
        if divisor.compare(&Int::ONE).is_eq() {
            return Some(self.shifted(-exponent).shortened(bits, round));
        }
        // With these extra places the whole part of the quotient has at least `bits` bits.
        let extra = (u64::from(bits) + divisor.bits()).saturating_sub(self.mantissa.bits());
        let unit = self.exponent - extra.cast_signed();
        let whole = self.in_units(unit, round).div(&divisor, round)?;
        Some(Self::new(whole, unit - exponent).shortened(bits, round))
    }
}

/// For an operation that has a few integers of this size at hand.
#[inline]
pub(super) fn pay(meter: &Meter, steps: u64, size: u64) -> Paid<()> {
    meter.spend(steps)?;
    if size > cost::INLINE_BITS { meter.hold(size / 2) } else { Ok(()) }
}

impl Default for Dyadic {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Dyadic {
    fn from(value: i64) -> Self {
        Self::new(value.into(), 0)
    }
}

impl Ord for Dyadic {
    fn cmp(&self, other: &Self) -> Ordering {
        self.short().zip(other.short()).map_or_else(|| self.compare(other), |(a, b)| a.compare(b))
    }
}

impl PartialOrd for Dyadic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Dyadic {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Dyadic {}
