//! Fractions in lowest terms, on `num-rational`.
//!
//! Its own sums and products reduce by a binary gcd, which takes a step for each bit even when a denominator is 1 or a
//! power of two, and nearly all of ours are. So those two operations reduce by themselves.

use super::dyadic::Dyadic;
use super::integer::{Int, Round};
use super::interval::Interval;
use super::natural::BigInt;
use crate::meter::{Key, Lease, Meter, Paid, Precision, cost};
use alloc::sync::Arc;
use core::{cmp::Ordering, fmt};
use num_integer::Integer;
use num_rational::Ratio;
use num_traits::{One, Pow, Signed, Zero};
use numcert_diagnostics::Reason;

type Fraction = Ratio<BigInt>;

/// The denominator is positive and shares no factor with the numerator.
#[derive(Clone)]
pub struct Rational(Storage);

#[derive(Clone)]
enum Storage {
    /// Each part is one word, which an integer holds in place.
    Short(Fraction),
    Long(Arc<(Fraction, Lease)>),
}

impl Rational {
    fn leased(value: Fraction, meter: &Meter) -> Paid<Self> {
        let (above, below) = (value.numer().bits(), value.denom().bits());
        meter.spend(cost::pass(above + below))?;
        if above.max(below) <= 64 {
            // A fresh copy has no spare room.
            return Ok(Self(Storage::Short(value.clone())));
        }
        let lease = meter.lease(2 * cost::OVERHEAD + (above + below) / 8)?;
        Ok(Self(Storage::Long(Arc::new((value, lease)))))
    }

    /// `numerator / denominator`, where a denominator of 0 counts as 1.
    pub fn ratio(numerator: i64, denominator: u32) -> Self {
        Self(Storage::Short(reduced(numerator.into(), denominator.max(1).into())))
    }

    /// An integer in two's complement, the least significant byte first.
    pub fn from_bytes(bytes: &[u8], meter: &Meter) -> Paid<Self> {
        Self::leased(Int::from_bytes(bytes, meter)?.to_big().into(), meter)
    }

    pub fn from_dyadic(value: &Dyadic, meter: &Meter) -> Paid<Self> {
        Self::leased(value.mantissa().to_big().into(), meter)?.shifted(value.exponent(), meter)
    }

    pub fn from_digits(digits: &str, radix: u32, meter: &Meter) -> Paid<Self> {
        let bits = 4 * digits.len() as u64;
        meter.spend(4 * cost::product(bits, bits))?;
        let value = parse(digits.as_bytes(), radix).ok_or(Reason::Malformed)?;
        Self::leased(value.into(), meter)
    }

    /// For other code to read. Arithmetic on it is not paid for, so no rule may call this.
    pub fn as_ratio(&self) -> &Ratio<BigInt> {
        match &self.0 {
            Storage::Short(value) => value,
            Storage::Long(shared) => &shared.0,
        }
    }

    fn parts(&self) -> (&BigInt, &BigInt) {
        (self.as_ratio().numer(), self.as_ratio().denom())
    }

    pub fn numerator(&self, meter: &Meter) -> Paid<Self> {
        Self::leased(self.parts().0.clone().into(), meter)
    }

    pub fn denominator(&self, meter: &Meter) -> Paid<Self> {
        Self::leased(self.parts().1.clone().into(), meter)
    }

    pub fn sign(&self) -> Ordering {
        self.parts().0.cmp(&BigInt::zero())
    }

    pub fn is_zero(&self) -> bool {
        self.as_ratio().is_zero()
    }

    pub fn is_integer(&self) -> bool {
        self.as_ratio().is_integer()
    }

    /// The value, if it is an integer that `T` holds.
    pub fn to_integer<T: for<'a> TryFrom<&'a BigInt>>(&self) -> Option<T> {
        if self.is_integer() { T::try_from(self.parts().0).ok() } else { None }
    }

    /// How many bits it takes to write down.
    pub fn size(&self) -> u64 {
        self.parts().0.bits() + self.parts().1.bits()
    }

    pub fn neg(&self, meter: &Meter) -> Paid<Self> {
        Self::leased(-self.as_ratio(), meter)
    }

    /// Tested: it is not 0.
    pub fn inverse(&self, meter: &Meter) -> Paid<Self> {
        if self.is_zero() {
            return Err(Reason::ZeroDenominator);
        }
        Self::leased(self.as_ratio().recip(), meter)
    }

    /// Pays for a sum or a product. Returns whether both are integers, which need no reducing.
    fn pay(&self, other: &Self, meter: &Meter) -> Paid<bool> {
        let are_integers = self.is_integer() && other.is_integer();
        let steps = if are_integers { cost::product } else { cost::fraction };
        meter.spend(100 + steps(self.size(), other.size()))?;
        Ok(are_integers)
    }

    pub fn add(&self, other: &Self, meter: &Meter) -> Paid<Self> {
        self.pay(other, meter)?;
        let (a, b) = self.parts();
        let (c, d) = other.parts();
        if b == d {
            return Self::leased(reduced(a + c, b.clone()), meter);
        }
        // Only a factor that the denominators share can cancel, so a short term is cheap to add to a long sum.
        let shared = gcd(b, d);
        let (b, d) = (b / &shared, d / &shared);
        let (numerator, rest) = reduced(a * &d + c * &b, shared).into_raw();
        Self::leased(Ratio::new_raw(numerator, rest * b * d), meter)
    }

    pub fn sub(&self, other: &Self, meter: &Meter) -> Paid<Self> {
        self.add(&other.neg(meter)?, meter)
    }

    pub fn mul(&self, other: &Self, meter: &Meter) -> Paid<Self> {
        let (a, b) = self.parts();
        let (c, d) = other.parts();
        if self.pay(other, meter)? {
            return Self::leased((a * c).into(), meter);
        }
        let (a, d) = reduced(a.clone(), d.clone()).into_raw();
        let (c, b) = reduced(c.clone(), b.clone()).into_raw();
        Self::leased(Ratio::new_raw(a * c, b * d), meter)
    }

    /// Tested: the divisor is not 0.
    pub fn div(&self, other: &Self, meter: &Meter) -> Paid<Self> {
        self.mul(&other.inverse(meter)?, meter)
    }

    pub fn compare(&self, other: &Self, meter: &Meter) -> Paid<Ordering> {
        meter.spend(2 * cost::product(self.size(), other.size()))?;
        let (a, b) = self.parts();
        let (c, d) = other.parts();
        Ok((a * d).cmp(&(c * b)))
    }

    pub fn pow(&self, exponent: u64, meter: &Meter) -> Paid<Self> {
        let size = (self.size() - 1).saturating_mul(exponent);
        meter.hold(size)?;
        meter.spend(cost::product(size / 2, size / 2))?;
        Self::leased(Pow::pow(self.as_ratio(), exponent), meter)
    }

    /// The real `n`-th root, if it is rational.
    pub fn root(&self, n: u32, meter: &Meter) -> Paid<Option<Self>> {
        if n == 0 || (n.is_multiple_of(2) && self.sign().is_lt()) {
            return Ok(None);
        }
        meter.spend(cost::fraction(self.size() / 2, self.size() / 2))?;
        let (a, b) = self.parts();
        let root = Self::leased(Ratio::new_raw(a.nth_root(n), b.nth_root(n)), meter)?;
        Ok((root.pow(n.into(), meter)? == *self).then_some(root))
    }

    /// `self * 2^places`
    pub fn shifted(&self, places: i64, meter: &Meter) -> Paid<Self> {
        let count = places.unsigned_abs();
        meter.hold(count)?;
        meter.spend(4 * cost::pass(self.size().saturating_add(count)))?;
        let (a, b) = self.parts();
        let (a, b) = if places < 0 { (a.clone(), b << count) } else { (a << count, b.clone()) };
        let Some(twos) = a.trailing_zeros().min(b.trailing_zeros()) else { return Ok(self.clone()) };
        Self::leased(Ratio::new_raw(a >> twos, b >> twos), meter)
    }

    /// The nearest number with `bits` significant bits that is a multiple of `2^least`. Ties go to the even one.
    pub fn to_nearest_float(&self, bits: i64, least: i64, meter: &Meter) -> Paid<Self> {
        let unit = (self.top(meter)? - bits).max(least);
        let raised = self.shifted(-unit, meter)?.add(&Self::ratio(1, 2), meter)?;
        meter.spend(2 * cost::product(raised.size(), raised.size()))?;
        let nearest = raised.as_ratio().floor().to_integer();
        let is_tie_to_odd = raised.is_integer() && nearest.is_odd();
        Self::leased((nearest - u8::from(is_tie_to_odd)).into(), meter)?.shifted(unit, meter)
    }

    /// The least `k` with `|self| < 2^k`. Rounding toward zero keeps that.
    pub fn top(&self, meter: &Meter) -> Paid<i64> {
        Ok(self.enclose(&Precision::fixed(1, meter))?.abs().lower().top())
    }

    pub fn enclose(&self, bits: &Precision) -> Paid<Interval> {
        bits.meter().spend(cost::pass(self.size()))?;
        let (a, b) = self.parts();
        let [above, below] = [a, b].map(|part| Dyadic::new(Int::from_big(part.clone()), 0));
        let lower = above.div(&below, bits, Round::Down)?;
        Ok(Interval::between(lower, above.div(&below, bits, Round::Up)?))
    }
}

fn reduced(numerator: BigInt, denominator: BigInt) -> Fraction {
    if denominator.is_one() {
        return numerator.into();
    }
    match gcd(&numerator, &denominator) {
        common if common.is_one() => Ratio::new_raw(numerator, denominator),
        common => Ratio::new_raw(numerator / &common, denominator / common),
    }
}

/// The binary algorithm takes a step for each bit, so powers of two come out first, and division evens out the sizes.
fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (Some(twos_a), Some(twos_b)) = (a.trailing_zeros(), b.trailing_zeros()) else { return a.abs() + b.abs() };
    if twos_a + 1 == a.bits() || twos_b + 1 == b.bits() {
        return BigInt::one() << twos_a.min(twos_b);
    }
    let (mut a, mut b) = (a >> twos_a, b >> twos_b);
    if let (Ok(a), Ok(b)) = (i128::try_from(&a), i128::try_from(&b)) {
        return BigInt::from(a.gcd(&b)) << twos_a.min(twos_b);
    }
    while !b.is_zero() && (b.bits() <= 64 || a.bits().abs_diff(b.bits()) > 16) {
        a %= &b;
        core::mem::swap(&mut a, &mut b);
    }
    a.gcd(&b) << twos_a.min(twos_b)
}

/// Halving keeps a million digits from taking quadratic time.
fn parse(digits: &[u8], radix: u32) -> Option<BigInt> {
    if digits.len() <= 4000 {
        return BigInt::parse_bytes(digits, radix);
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    let scale = Pow::pow(BigInt::from(radix), low.len());
    Some(parse(high, radix)? * scale + parse(low, radix)?)
}

impl From<i64> for Rational {
    fn from(value: i64) -> Self {
        Self::ratio(value, 1)
    }
}

impl PartialEq for Rational {
    fn eq(&self, other: &Self) -> bool {
        self.parts() == other.parts()
    }
}

impl Eq for Rational {}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_ratio().fmt(f)
    }
}

/// A fraction as a key: in the order of its digits, since comparing values takes two products.
#[derive(Clone, PartialEq, Eq)]
pub struct Spelling(pub Rational);

impl Key for Spelling {
    fn bits(&self) -> u64 {
        self.0.size()
    }
}

impl Ord for Spelling {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.parts().cmp(&other.0.parts())
    }
}

impl PartialOrd for Spelling {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
