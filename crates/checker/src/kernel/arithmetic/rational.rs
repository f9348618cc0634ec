//! Fractions in lowest terms.

use super::{Dyadic, Int, Interval, Round, bit_length};
use core::{cmp::Ordering, fmt, ops};
use num_integer::Integer;
use num_traits::{One, Pow, Signed, Zero};

/// The denominator is positive and shares no factor with the numerator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rational {
    numerator: Int,
    denominator: Int,
}

/// The binary algorithm takes a step for each bit, so powers of two come out first, and division evens out the sizes.
fn gcd(a: &Int, b: &Int) -> Int {
    let (Some(twos_a), Some(twos_b)) = (a.trailing_zeros(), b.trailing_zeros()) else { return a.abs() + b.abs() };
    let (mut a, mut b) = (a >> twos_a, b >> twos_b);
    while !b.is_zero() && (b.bits() <= 64 || a.bits().abs_diff(b.bits()) > 16) {
        a %= &b;
        core::mem::swap(&mut a, &mut b);
    }
    a.gcd(&b) << twos_a.min(twos_b)
}

impl Rational {
    fn reduced(numerator: Int, denominator: Int) -> Self {
        let common = if denominator.is_one() { Int::ONE } else { gcd(&numerator, &denominator) };
        if common.is_one() {
            return Self { numerator, denominator };
        }
        Self { numerator: numerator / &common, denominator: denominator / common }
    }

    /// `numerator / denominator`, where a denominator of 0 counts as 1.
    pub fn ratio(numerator: i64, denominator: u32) -> Self {
        Self::reduced(numerator.into(), denominator.max(1).into())
    }

    pub fn numerator(&self) -> &Int {
        &self.numerator
    }

    pub fn denominator(&self) -> &Int {
        &self.denominator
    }

    pub fn sign(&self) -> Ordering {
        self.numerator.cmp(&Int::ZERO)
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// The value, if it is an integer that `T` holds.
    pub fn to_integer<T: for<'a> TryFrom<&'a Int>>(&self) -> Option<T> {
        T::try_from(&self.numerator).ok().filter(|_| self.denominator.is_one())
    }

    /// How many bits it takes to write down.
    pub fn size(&self) -> u64 {
        self.numerator.bits() + self.denominator.bits()
    }

    pub fn inverse(&self) -> Option<Self> {
        let (numerator, denominator) = (&self.denominator * self.numerator.signum(), self.numerator.abs());
        (!self.is_zero()).then_some(Self { numerator, denominator })
    }

    pub fn pow(&self, exponent: u64) -> Self {
        Self { numerator: Pow::pow(&self.numerator, exponent), denominator: Pow::pow(&self.denominator, exponent) }
    }

    /// The real `index`-th root, if it is rational.
    pub fn root(&self, index: u32) -> Option<Self> {
        let exists = index % 2 == 1 || (index > 0 && self.sign().is_ge());
        let root = |value: &Int| exists.then(|| value.nth_root(index));
        Some(Self { numerator: root(&self.numerator)?, denominator: root(&self.denominator)? })
            .filter(|root| root.pow(index.into()) == *self)
    }

    /// `2^exponent`
    pub fn power_of_two(exponent: i64) -> Self {
        Self { numerator: Int::ONE << exponent.max(0), denominator: Int::ONE << (-exponent).max(0) }
    }

    /// The nearest number with `bits` significant bits that is a multiple of `2^least`. Ties go to the even one.
    pub fn to_nearest_float(&self, bits: i64, least: i64) -> Self {
        let top = bit_length(&self.numerator) - bit_length(&self.denominator);
        let magnitude = Self { numerator: self.numerator.abs(), denominator: self.denominator.clone() };
        let unit = (top + i64::from(magnitude >= Self::power_of_two(top)) - bits).max(least);
        let shifted = &(self * &Self::power_of_two(-unit)) + &Self::ratio(1, 2);
        let (nearest, rest) = shifted.numerator.div_mod_floor(&shifted.denominator);
        let tie_to_odd = rest.is_zero() && nearest.is_odd();
        &Self::from(nearest - u8::from(tie_to_odd)) * &Self::power_of_two(unit)
    }

    pub fn enclose(&self, bits: u32) -> Interval {
        let (above, below) = (Dyadic::new(self.numerator.clone(), 0), Dyadic::new(self.denominator.clone(), 0));
        let [lower, upper] = [Round::Down, Round::Up].map(|round| above.div(&below, bits, round).unwrap_or_default());
        Interval::between(lower, upper)
    }
}

impl<T: Into<Int>> From<T> for Rational {
    fn from(value: T) -> Self {
        Self { numerator: value.into(), denominator: Int::ONE }
    }
}

impl ops::Add for &Rational {
    type Output = Rational;
    fn add(self, other: Self) -> Rational {
        if self.denominator == other.denominator {
            return Rational::reduced(&self.numerator + &other.numerator, self.denominator.clone());
        }
        // Only a factor that the denominators share can cancel, so a short term is cheap to add to a long sum.
        let shared = gcd(&self.denominator, &other.denominator);
        let (left, right) = (&self.denominator / &shared, &other.denominator / &shared);
        let sum = Rational::reduced(&self.numerator * &right + &other.numerator * &left, shared);
        Rational { denominator: sum.denominator * left * right, ..sum }
    }
}

impl ops::Mul for &Rational {
    type Output = Rational;
    fn mul(self, other: Self) -> Rational {
        if self.denominator.is_one() && other.denominator.is_one() {
            return (&self.numerator * &other.numerator).into();
        }
        let [a, b] = [(self, other), (other, self)]
            .map(|(above, below)| Rational::reduced(above.numerator.clone(), below.denominator.clone()));
        Rational { numerator: a.numerator * b.numerator, denominator: a.denominator * b.denominator }
    }
}

impl ops::Neg for &Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        Rational { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.denominator == other.denominator {
            return self.numerator.cmp(&other.numerator);
        }
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { numerator, denominator } = self;
        if denominator.is_one() { write!(f, "{numerator}") } else { write!(f, "{numerator}/{denominator}") }
    }
}
