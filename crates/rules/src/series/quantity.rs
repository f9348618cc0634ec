//! A function of the variable `t` of a piece, and its arithmetic. Each result holds the true result.

use super::fraction::Fraction;
use numcert_kernel::arithmetic::{Bound, Interval, MAX_DEGREE, MAX_EXPONENT, Model, OUT_OF_RANGE, Rational};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::{Paid, Precision};

/// Enough for a value that is only compared, or that only scales an error.
pub const ROUGH_BITS: u32 = 64;

#[derive(Clone)]
pub enum Quantity {
    Exact(Fraction),
    /// It may still vary, inside the interval.
    Within(Interval),
    Modelled(Model),
}

use Quantity::{Exact, Modelled, Within};

pub const NOUGHT: Quantity = Exact(Fraction::ZERO);
pub const UNIT: Quantity = Exact(Fraction::ONE);

impl From<i64> for Quantity {
    fn from(value: i64) -> Self {
        Fraction::new(value, 1).map_or_else(|| Within(Interval::integer(value)), Exact)
    }
}

impl Quantity {
    pub fn of_number(value: &Rational, bits: &Precision) -> Checked<Self> {
        if value.size() <= 64
            && let Some(numerator) = value.numerator(bits.meter())?.to_integer()
            && let Some(denominator) = value.denominator(bits.meter())?.to_integer()
            && let Some(fraction) = Fraction::new(numerator, denominator)
        {
            return Ok(Exact(fraction));
        }
        Self::of_interval(value.enclose(bits)?, bits)
    }

    /// A short integer becomes exact.
    pub fn of_interval(interval: Interval, bits: &Precision) -> Checked<Self> {
        require(interval.top() <= MAX_EXPONENT, OUT_OF_RANGE)?;
        let quantity = Within(interval);
        Ok(quantity.whole(bits)?.map_or(quantity, Self::from))
    }

    pub fn of_model(model: Model, bits: &Precision) -> Checked<Self> {
        require(model.degree() <= MAX_DEGREE, Reason::Limit("degree"))?;
        require(model.top().max(model.error().value().top()) <= MAX_EXPONENT, OUT_OF_RANGE)?;
        if model.degree() == 0 { Self::of_interval(model.range(bits)?, bits) } else { Ok(Modelled(model)) }
    }

    pub fn range(&self, bits: &Precision) -> Paid<Interval> {
        match self {
            Exact(Fraction { numerator, denominator: 1 }) => Ok(Interval::integer(*numerator)),
            Exact(value) => Interval::integer(value.numerator).div(&Interval::integer(value.denominator), bits),
            Within(interval) => interval.pay_for_reading(bits.meter()).map(|()| interval.clone()),
            Modelled(model) => model.range(bits),
        }
    }

    pub fn model(&self, bits: &Precision) -> Paid<Model> {
        match self {
            Modelled(model) => Ok(model.clone()),
            _ => Model::constant(&self.range(bits)?, bits),
        }
    }

    pub fn magnitude(&self, bits: &Precision) -> Paid<Bound> {
        match self {
            Modelled(model) => Ok(model.norm()),
            _ => Ok(self.range(&Precision::fixed(ROUGH_BITS, bits.meter()))?.magnitude()),
        }
    }

    /// Its value, if that is known to be a short integer.
    pub fn whole(&self, bits: &Precision) -> Paid<Option<i64>> {
        match self {
            Exact(value) => Ok(value.whole()),
            Within(interval) => match interval.as_point() {
                Some(point) if point.sign().is_eq() => Ok(Some(0)),
                Some(point) if point.grid() >= 0 => point.short_floor(bits.meter()),
                _ => Ok(None),
            },
            Modelled(_) => Ok(None),
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Exact(Fraction::ZERO))
    }

    pub fn is_modelled(&self) -> bool {
        matches!(self, Modelled(_))
    }

    pub fn neg(&self, bits: &Precision) -> Paid<Self> {
        Ok(match self {
            Exact(value) => Exact(value.neg()),
            Within(interval) => Within(interval.neg()),
            Modelled(model) => Modelled(model.neg(bits.meter())?),
        })
    }

    pub fn add(&self, other: &Self, bits: &Precision) -> Checked<Self> {
        if let (Exact(a), Exact(b)) = (self, other)
            && let Some(sum) = a.add(*b)
        {
            return Ok(Exact(sum));
        }
        match (self, other) {
            (Exact(Fraction::ZERO), only) | (only, Exact(Fraction::ZERO)) => Ok(only.clone()),
            (Modelled(model), other) | (other, Modelled(model)) => {
                Self::of_model(model.add(&other.model(bits)?, bits)?, bits)
            }
            _ => Self::of_interval(self.range(bits)?.add(&other.range(bits)?, bits)?, bits),
        }
    }

    pub fn sub(&self, other: &Self, bits: &Precision) -> Checked<Self> {
        self.add(&other.neg(bits)?, bits)
    }

    pub fn mul(&self, other: &Self, bits: &Precision) -> Checked<Self> {
        if let (Exact(a), Exact(b)) = (self, other)
            && let Some(product) = a.mul(*b)
        {
            return Ok(Exact(product));
        }
        match (self, other) {
            (Exact(Fraction::ZERO), _) | (_, Exact(Fraction::ZERO)) => Ok(NOUGHT),
            (Exact(Fraction::ONE), only) | (only, Exact(Fraction::ONE)) => Ok(only.clone()),
            (Modelled(model), other) | (other, Modelled(model)) => {
                Self::of_model(model.mul(&other.model(bits)?, bits)?, bits)
            }
            _ => Self::of_interval(self.range(bits)?.mul(&other.range(bits)?, bits)?, bits),
        }
    }

    /// By squaring. The power 0 is 1.
    pub fn pow(&self, exponent: u64, bits: &Precision) -> Checked<Self> {
        if let Within(interval) = self {
            return Self::of_interval(interval.pow(exponent, bits)?, bits);
        }
        // The powers of 0, 1 and -1 repeat. Those of any other fraction soon leave the short ones, which pay nothing.
        let repeats = matches!(self, Exact(Fraction { numerator: -1..=1, denominator: 1 }));
        let exponent = if repeats { exponent.min(2 + exponent % 2) } else { exponent };
        let mut power = UNIT;
        for place in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = power.mul(&power, bits)?;
            if exponent >> place & 1 == 1 {
                power = power.mul(self, bits)?;
            }
        }
        Ok(power)
    }
}
