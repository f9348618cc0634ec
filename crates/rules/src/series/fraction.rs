//! Short exact fractions. With them `1/3 - 1/3` is 0, which decides whether a series converges.

/// So a sum of two products of parts fits in a word.
const LIMIT: u64 = 1 << 31;

/// In lowest terms, with a positive denominator. An operation gives `None` if its result is not short.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Fraction {
    pub numerator: i64,
    pub denominator: i64,
}

impl Fraction {
    pub const ZERO: Self = Self { numerator: 0, denominator: 1 };
    pub const ONE: Self = Self { numerator: 1, denominator: 1 };

    pub fn new(numerator: i64, denominator: i64) -> Option<Self> {
        let (mut divisor, mut rest) = (numerator, denominator);
        while rest != 0 {
            (divisor, rest) = (rest, divisor.checked_rem(rest)?);
        }
        let divisor = divisor.checked_abs()? * denominator.signum();
        let (numerator, denominator) = (numerator.checked_div(divisor)?, denominator.checked_div(divisor)?);
        let is_short = numerator.unsigned_abs() < LIMIT && denominator.unsigned_abs() < LIMIT;
        is_short.then_some(Self { numerator, denominator })
    }

    pub fn whole(self) -> Option<i64> {
        (self.denominator == 1).then_some(self.numerator)
    }

    pub fn neg(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }

    pub fn add(self, other: Self) -> Option<Self> {
        let numerator = self.numerator * other.denominator + other.numerator * self.denominator;
        Self::new(numerator, self.denominator * other.denominator)
    }

    pub fn mul(self, other: Self) -> Option<Self> {
        Self::new(self.numerator * other.numerator, self.denominator * other.denominator)
    }

    pub fn div(self, other: Self) -> Option<Self> {
        Self::new(self.numerator * other.denominator, self.denominator * other.numerator)
    }
}
