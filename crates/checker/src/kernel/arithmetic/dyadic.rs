//! Integers times powers of two. Every operation that can shorten one names the direction.

use super::{Int, bit_length};
use core::{cmp::Ordering, ops};
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// Rounding keeps exponents above `-MAX_EXPONENT`, and evaluation refuses values past `2^MAX_EXPONENT`. So sums of a
/// few exponents never overflow.
pub const MAX_EXPONENT: i64 = 1 << 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Round {
    Down,
    Up,
}

impl ops::Not for Round {
    type Output = Self;
    fn not(self) -> Self {
        if self == Self::Up { Self::Down } else { Self::Up }
    }
}

/// `mantissa * 2^exponent`
#[derive(Clone, Debug, Default)]
pub struct Dyadic {
    mantissa: Int,
    exponent: i64,
}

impl Dyadic {
    pub const ZERO: Self = Self { mantissa: Int::ZERO, exponent: 0 };
    pub const ONE: Self = Self { mantissa: Int::ONE, exponent: 0 };

    pub fn new(mantissa: Int, exponent: i64) -> Self {
        Self { exponent: if mantissa.is_zero() { 0 } else { exponent }, mantissa }
    }

    /// The odd or zero mantissa, and its exponent.
    pub fn parts(&self) -> (Int, i64) {
        let twos = self.mantissa.trailing_zeros().unwrap_or(0);
        (&self.mantissa >> twos, self.exponent + twos.cast_signed())
    }

    pub fn sign(&self) -> Ordering {
        self.mantissa.cmp(&Int::ZERO)
    }

    /// The least `k` with `|self| < 2^k`. For zero, far below that of any other number.
    pub fn top(&self) -> i64 {
        if self.mantissa.is_zero() { -16 * MAX_EXPONENT } else { self.exponent + bit_length(&self.mantissa) }
    }

    pub fn neg(&self) -> Self {
        Self { mantissa: -&self.mantissa, exponent: self.exponent }
    }

    pub fn abs(&self) -> Self {
        Self { mantissa: self.mantissa.abs(), exponent: self.exponent }
    }

    /// `self * 2^places`
    pub fn shifted(&self, places: i64) -> Self {
        Self::new(self.mantissa.clone(), self.exponent + places)
    }

    /// `self / 2^unit`, rounded to an integer.
    pub fn in_units(&self, unit: i64, round: Round) -> Int {
        self.clone().into_units(unit, round)
    }

    /// The same, in place. A shift to the right rounds down.
    pub fn into_units(self, unit: i64, round: Round) -> Int {
        match (unit - self.exponent, round) {
            (0, _) => self.mantissa,
            (dropped @ ..0, _) => self.mantissa << -dropped,
            (dropped, Round::Down) => self.mantissa >> dropped,
            (dropped, Round::Up) => -(-self.mantissa >> dropped),
        }
    }

    pub fn rounded(self, bits: u32, round: Round) -> Self {
        let unit = (self.top() - i64::from(bits)).max(-MAX_EXPONENT);
        if unit <= self.exponent { self } else { Self::new(self.into_units(unit, round), unit) }
    }

    /// Both terms are rounded to `bits` places below the top of the larger, so a tiny one costs nothing.
    pub fn add(&self, other: &Self, bits: u32, round: Round) -> Self {
        if self.mantissa.is_zero() || other.mantissa.is_zero() {
            return if other.mantissa.is_zero() { self } else { other }.clone().rounded(bits, round);
        }
        let unit = (self.top().max(other.top()) - i64::from(bits)).max(self.exponent.min(other.exponent));
        Self::new(self.in_units(unit, round) + other.in_units(unit, round), unit)
    }

    pub fn mul(&self, other: &Self, bits: u32, round: Round) -> Self {
        Self::new(&self.mantissa * &other.mantissa, self.exponent + other.exponent).rounded(bits, round)
    }

    /// `None` for a zero divisor.
    pub fn div(&self, other: &Self, bits: u32, round: Round) -> Option<Self> {
        let (divisor, exponent) = Some(other.parts()).filter(|(divisor, _)| !divisor.is_zero())?;
        if divisor == Int::ONE {
            return Some(self.shifted(-exponent).rounded(bits, round));
        }
        let extra = (i64::from(bits) + bit_length(&divisor) - bit_length(&self.mantissa)).max(0);
        let (floor, rest) = (&self.mantissa << extra).div_mod_floor(&divisor);
        let quotient = floor + u8::from(round == Round::Up && !rest.is_zero());
        Some(Self::new(quotient, self.exponent - exponent - extra).rounded(bits, round))
    }

    /// The `index`-th root of the absolute value, with the sign of `self`.
    pub fn root(&self, index: u32, bits: u32, round: Round) -> Self {
        if self.sign().is_lt() {
            return self.neg().root(index, bits, !round).neg();
        }
        let unit = self.top() / i64::from(index) - i64::from(bits);
        let radicand = self.in_units(unit * i64::from(index), round);
        let floor = integer_root(&radicand, index);
        let is_short = round == Round::Up && floor.pow(index) < radicand;
        Self::new(floor + u8::from(is_short), unit)
    }
}

/// The root of a natural number, rounded down. From the root of its upper half, Newton's method falls to it in about
/// two steps: by the inequality of the means no step lands below it, and every step from above it falls.
fn integer_root(radicand: &Int, index: u32) -> Int {
    let (half, n) = (radicand.bits() / u64::from(2 * index), u64::from(index));
    if radicand.bits() <= 64 || half == 0 {
        return radicand.nth_root(index);
    }
    let mut root = (integer_root(&(radicand >> (half * n)), index) + 1_u32) << half;
    while root.pow(index) > *radicand {
        root = (&root * (index - 1) + radicand / root.pow(index - 1)) / index;
    }
    root
}

impl From<i64> for Dyadic {
    fn from(value: i64) -> Self {
        Self::new(value.into(), 0)
    }
}

impl Ord for Dyadic {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_size = self.top().cmp(&other.top());
        let by_size = if self.sign().is_lt() { by_size.reverse() } else { by_size };
        self.sign().cmp(&other.sign()).then(by_size).then_with(|| match self.exponent.cmp(&other.exponent) {
            Ordering::Equal => self.mantissa.cmp(&other.mantissa),
            Ordering::Less => self.mantissa.cmp(&other.in_units(self.exponent, Round::Down)),
            Ordering::Greater => self.in_units(other.exponent, Round::Down).cmp(&other.mantissa),
        })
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

/// An upper bound on an absolute value. It is short, and its sums and products round up.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bound(Dyadic);

impl Bound {
    const BITS: u32 = 30;

    /// A bound on `|value|`.
    pub fn on(value: &Dyadic) -> Self {
        Self(value.abs().rounded(Self::BITS, Round::Up))
    }

    /// `count * 2^unit`
    pub fn units(count: impl Into<Int>, unit: i64) -> Self {
        Self::on(&Dyadic::new(count.into(), unit))
    }

    pub fn value(&self) -> &Dyadic {
        &self.0
    }

    /// A bound on the quotient by `|divisor|`, or `None` if that is zero.
    pub fn over(&self, divisor: &Dyadic) -> Option<Self> {
        self.0.div(&divisor.abs().rounded(Self::BITS, Round::Down), Self::BITS, Round::Up).map(Self)
    }
}

impl ops::Add<&Bound> for Bound {
    type Output = Self;
    fn add(self, other: &Self) -> Self {
        Self(self.0.add(&other.0, Self::BITS, Round::Up))
    }
}

impl ops::Mul<&Bound> for Bound {
    type Output = Self;
    fn mul(self, other: &Self) -> Self {
        Self(self.0.mul(&other.0, Self::BITS, Round::Up))
    }
}
