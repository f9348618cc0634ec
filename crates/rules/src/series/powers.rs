//! Functions of `u = 1/t`, for all `t` from some `T` on, as polynomials with a remainder.

use super::quantity::{NOUGHT, Quantity, UNIT};
use numcert_kernel::arithmetic::{Dyadic, Interval};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::guess::series::erfc_factor;
use numcert_kernel::meter::{List, Paid, Precision, Shared};
use numcert_kernel::term::Unary;

/// The sum of each coefficient times a power of `u`. Those below `order` do not depend on `t`. The one at `order` may,
/// within its enclosure. There are none past it, and those that are left out are 0.
#[derive(Clone)]
pub struct Powers {
    coefficients: Shared<List<Quantity>>,
    pub order: usize,
}

impl Powers {
    pub fn all(&self) -> &[Quantity] {
        &self.coefficients
    }

    pub fn at(&self, index: usize) -> Quantity {
        self.coefficients.get(index).cloned().unwrap_or(NOUGHT)
    }
}

/// A smooth function of one number.
pub enum Outer {
    Power(Quantity),
    Function(Unary),
}

/// The indices from one on.
pub struct Far {
    /// `T`, and its range.
    pub start: Quantity,
    pub times: Interval,
    /// The range of `u`, from 0.
    pub reach: Interval,
    /// The highest order that is kept.
    pub order: usize,
    pub bits: Precision,
}

impl Far {
    /// Tested: `T >= 3`, so `log t >= 1`.
    pub fn new(start: Quantity, order: usize, bits: &Precision) -> Checked<Self> {
        let times = start.range(bits)?;
        require(*times.lower() >= Dyadic::from(3), Reason::TooVaried)?;
        let reach = Interval::integer(1).div(&times, bits)?.hull(&Interval::integer(0));
        Ok(Self { start, times, reach, order, bits: bits.clone() })
    }

    pub fn list(&self, quantities: impl IntoIterator<Item = Quantity>) -> Paid<List<Quantity>> {
        List::of(self.bits.meter(), quantities)
    }

    /// The coefficients past `order` go into the remainder.
    pub fn cut(&self, mut coefficients: List<Quantity>, order: usize) -> Checked<Powers> {
        if let Some(rest) = coefficients.get(order + 1..).filter(|rest| !rest.is_empty()) {
            let rest = self.range_of(rest)?.mul(&self.reach, &self.bits)?;
            coefficients[order] = coefficients[order].add(&Quantity::of_interval(rest, &self.bits)?, &self.bits)?;
            coefficients.truncate(order + 1);
        }
        while coefficients.last().is_some_and(Quantity::is_zero) {
            coefficients.pop();
        }
        Ok(Powers { coefficients: Shared::new(coefficients, self.bits.meter())?, order })
    }

    pub fn polynomial(&self, coefficients: impl IntoIterator<Item = Quantity>) -> Checked<Powers> {
        self.cut(self.list(coefficients)?, self.order)
    }

    /// Any function with values in this interval.
    pub fn rough(&self, values: Interval) -> Checked<Powers> {
        self.cut(self.list([Quantity::of_interval(values, &self.bits)?])?, 0)
    }

    pub fn range_of(&self, coefficients: &[Quantity]) -> Paid<Interval> {
        let step =
            |sum: Interval, c: &Quantity| sum.mul(&self.reach, &self.bits)?.add(&c.range(&self.bits)?, &self.bits);
        coefficients.iter().rev().try_fold(Interval::integer(0), step)
    }

    pub fn add(&self, a: &Powers, b: &Powers) -> Checked<Powers> {
        let sums = (0..a.all().len().max(b.all().len())).map(|index| a.at(index).add(&b.at(index), &self.bits));
        self.cut(List::new(self.bits.meter()).filled(sums)?, a.order.min(b.order))
    }

    pub fn mul(&self, a: &Powers, b: &Powers) -> Checked<Powers> {
        let mut product = self.list((0..a.all().len() + b.all().len()).map(|_| NOUGHT))?;
        for (i, left) in a.all().iter().enumerate().filter(|term| !term.1.is_zero()) {
            let parts = List::new(self.bits.meter()).filled(b.all().iter().map(|right| left.mul(right, &self.bits)))?;
            for (sum, part) in product[i..].iter_mut().zip(parts) {
                *sum = sum.add(&part, &self.bits)?;
            }
        }
        self.cut(product, a.order.min(b.order))
    }

    /// `u^count a`
    pub fn raised(&self, a: &Powers, count: u64) -> Checked<Powers> {
        let zeros = usize::try_from(count).unwrap_or(usize::MAX).min(self.order);
        let others = Quantity::of_interval(self.reach.pow(count - zeros as u64, &self.bits)?, &self.bits)?;
        let moved = a.all().iter().map(|c| c.mul(&others, &self.bits));
        self.cut(self.list((0..zeros).map(|_| NOUGHT))?.filled(moved)?, (a.order + zeros).min(self.order))
    }

    /// `(a - a(0))/u`. Its order must not be 0.
    pub fn lowered(&self, a: &Powers) -> Checked<Powers> {
        self.cut(self.list(a.all().iter().skip(1).cloned())?, a.order.checked_sub(1).ok_or(Reason::Malformed)?)
    }

    /// `a/(1 + u)`, to this order at most, by long division.
    pub fn over_one_plus_u(&self, a: &Powers, order: usize) -> Checked<Powers> {
        let (a, bits) = (self.cut(self.list(a.all().iter().cloned())?, order.min(a.order))?, &self.bits);
        let (mut quotient, mut carried) = (self.list([])?, a.at(0));
        for index in 1..=a.order {
            quotient.push(carried.clone())?;
            carried = a.at(index).sub(&carried, bits)?;
        }
        quotient.push(carried.div(&Quantity::Within(self.reach.add(&Interval::integer(1), bits)?), bits)?)?;
        self.cut(quotient, a.order)
    }

    /// By Taylor's theorem about `a(0)`, with Lagrange's remainder. The range of `a` contains `a(0)`.
    pub fn compose(&self, outer: &Outer, a: &Powers) -> Checked<Powers> {
        if a.all().len() <= 1 {
            return self.cut(self.taylor(outer, &a.at(0), 0)?, a.order);
        }
        let on_the_range = self.taylor(outer, &Quantity::Within(self.range_of(a.all())?), a.order)?;
        let (slope, mut sum) = (self.lowered(a)?, self.rough(on_the_range[a.order].range(&self.bits)?)?);
        for coefficient in self.taylor(outer, &a.at(0), a.order - 1)?.into_iter().rev() {
            let higher = self.mul(&slope, &sum)?;
            sum =
                self.cut(self.list([coefficient].into_iter().chain(higher.all().iter().cloned()))?, higher.order + 1)?;
        }
        Ok(sum)
    }

    /// The Taylor coefficients at `c`, up to this degree, by the differential equation of the function. They also show
    /// that it is smooth there.
    pub fn taylor(&self, outer: &Outer, c: &Quantity, degree: usize) -> Checked<List<Quantity>> {
        let bits = &self.bits;
        let mut coefficients = self.list([match outer {
            Outer::Function(op) => c.unary(*op, bits)?,
            Outer::Power(exponent) => match exponent.whole(bits)? {
                Some(exponent) => c.whole_power(exponent, bits)?,
                None => c.power(exponent, bits)?,
            },
        }])?;
        // Of the next coefficient from the last two.
        let mut factors = [NOUGHT, NOUGHT];
        let shared = match outer {
            _ if degree == 0 => UNIT,
            Outer::Power(_) | Outer::Function(Unary::Log) => UNIT.div(c, bits)?,
            Outer::Function(Unary::Atan) => UNIT.div(&c.pow(2, bits)?.add(&UNIT, bits)?, bits)?,
            Outer::Function(_) => UNIT,
        };
        for (place, j) in (0..degree).zip(0_i64..) {
            let twice_c = || c.mul(&(-2).into(), bits);
            let mut sum = NOUGHT;
            match (outer, j) {
                (Outer::Power(exponent), _) => factors[0] = exponent.sub(&j.into(), bits)?,
                (Outer::Function(Unary::Exp), _) => factors[0] = UNIT,
                (Outer::Function(op), 0) => sum = self.first_slope(*op, c)?,
                (Outer::Function(Unary::Log), _) => factors[0] = (-j).into(),
                (Outer::Function(Unary::Atan), _) => factors = [twice_c()?.mul(&j.into(), bits)?, (1 - j).into()],
                (Outer::Function(Unary::Erfc), _) => {
                    factors = [twice_c()?, Quantity::from(2 - 2 * j).div(&j.into(), bits)?]
                }
                (Outer::Function(_), _) => factors[1] = Quantity::from(-1).div(&j.into(), bits)?,
            }
            for (factor, earlier) in factors.iter().zip(coefficients[..=place].iter().rev()) {
                sum = sum.add(&factor.mul(earlier, bits)?, bits)?;
            }
            coefficients.push(sum.div(&(j + 1).into(), bits)?.mul(&shared, bits)?)?;
        }
        Ok(coefficients)
    }

    /// The derivative at `c`, without the factor that all coefficients of the function share.
    fn first_slope(&self, op: Unary, c: &Quantity) -> Checked<Quantity> {
        let bits = &self.bits;
        match op {
            Unary::Log | Unary::Atan => Ok(UNIT),
            Unary::Sin => c.unary(Unary::Cos, bits),
            Unary::Cos => Ok(c.unary(Unary::Sin, bits)?.neg(bits)?),
            Unary::Erfc => {
                c.pow(2, bits)?.neg(bits)?.unary(Unary::Exp, bits)?.mul(&Quantity::Within(erfc_factor(bits)?), bits)
            }
            _ => Err(Reason::Diverges.into()),
        }
    }
}
