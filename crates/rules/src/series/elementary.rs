//! The primitives on quantities. Each tests its domain, so a value also shows that a term is defined and continuous.

use super::fraction::Fraction;
use super::quantity::Quantity::{self, Exact, Modelled};
use super::quantity::{NOUGHT, UNIT};
use numcert_kernel::arithmetic::{Bound, Interval, Model};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::guess::{primitive, series};
use numcert_kernel::meter::Precision;
use numcert_kernel::term::{Binary, Unary, binary_range, unary_range};

/// An exponent or an angle may vary by about 2 to this power.
const MAX_HALVINGS: i64 = 7;
/// An inverse may vary by about 2 to this power.
const MAX_SLOW_SQUARINGS: u32 = 8;

impl Quantity {
    pub fn unary(&self, op: Unary, bits: &Precision) -> Checked<Self> {
        match (op, self) {
            (Unary::Neg, _) => Ok(self.neg(bits)?),
            (Unary::Pow(k), _) => self.pow(k, bits),
            (Unary::Floor, Exact(value)) => Ok(value.numerator.div_euclid(value.denominator).into()),
            (Unary::Exp | Unary::Cos | Unary::Erfc, Exact(Fraction::ZERO)) => Ok(UNIT),
            (Unary::Sin | Unary::Atan, Exact(Fraction::ZERO)) | (Unary::Log, Exact(Fraction::ONE)) => Ok(NOUGHT),
            (Unary::Mean(_) | Unary::Sign | Unary::Call(_), _) => Err(Reason::Malformed.into()),
            (Unary::Floor | Unary::Round(_) | Unary::Logb, _) => {
                let value = unary_range(op, &self.range(bits)?, bits)?;
                require(value.as_point().is_some(), Reason::MayJump)?;
                Self::of_interval(value, bits)
            }
            (Unary::Exp2, Modelled(_)) => Self::from(2).binary(Binary::Power, self, bits),
            (_, Modelled(f)) => Self::of_model(function(op, f, bits)?, bits),
            _ => Self::of_interval(unary_range(op, &self.range(bits)?, bits)?, bits),
        }
    }

    pub fn binary(&self, op: Binary, other: &Self, bits: &Precision) -> Checked<Self> {
        match op {
            Binary::Needs => Ok(self.clone()),
            Binary::Add => self.add(other, bits),
            Binary::Mul => self.mul(other, bits),
            Binary::Div => self.div(other, bits),
            Binary::Max => self.max(other, bits),
            Binary::WholePower => self.whole_power(other.whole(bits)?.ok_or(Reason::Limit("exponents"))?, bits),
            Binary::Power => self.power(other, bits),
            Binary::Select | Binary::Branches | Binary::Pair => Err(Reason::Malformed.into()),
        }
    }

    pub fn div(&self, other: &Self, bits: &Precision) -> Checked<Self> {
        if let (Exact(a), Exact(b)) = (self, other)
            && let Some(quotient) = a.div(*b)
        {
            return Ok(Exact(quotient));
        }
        match (self, other) {
            (_, Modelled(g)) => self.mul(&Self::of_model(inverse(g, bits)?, bits)?, bits),
            (Modelled(_), _) => self.mul(&UNIT.div(other, bits)?, bits),
            _ => Self::of_interval(binary_range(Binary::Div, &self.range(bits)?, &other.range(bits)?, bits)?, bits),
        }
    }

    pub fn whole_power(&self, exponent: i64, bits: &Precision) -> Checked<Self> {
        let base = if exponent < 0 { &UNIT.div(self, bits)? } else { self };
        base.pow(exponent.unsigned_abs(), bits)
    }

    /// Tested: the base is positive, or else it is at least 0 and the exponent is positive.
    pub fn power(&self, exponent: &Self, bits: &Precision) -> Checked<Self> {
        let base = self.range(bits)?;
        match exponent {
            _ if !base.is_positive() && !self.is_modelled() => {
                Self::of_interval(binary_range(Binary::Power, &base, &exponent.range(bits)?, bits)?, bits)
            }
            Exact(Fraction { numerator, denominator: 1 }) if base.is_positive() => self.whole_power(*numerator, bits),
            Exact(Fraction { numerator, denominator: 2 }) if base.is_positive() => {
                self.unary(Unary::Root(2), bits)?.whole_power(*numerator, bits)
            }
            _ => self.unary(Unary::Log, bits)?.mul(exponent, bits)?.unary(Unary::Exp, bits),
        }
    }

    /// `max(u, v) = v + max(u - v, 0)`
    fn max(&self, other: &Self, bits: &Precision) -> Checked<Self> {
        let lead = self.sub(other, bits)?.range(bits)?;
        if lead.lower().sign().is_ge() {
            return Ok(self.clone());
        }
        other.add(&Self::of_interval(lead.max(&Interval::integer(0)), bits)?, bits)
    }
}

fn function(op: Unary, f: &Model, bits: &Precision) -> Checked<Model> {
    let model = match op {
        Unary::Exp => Some(exp(f, bits)?),
        Unary::Log => Some(log(f, bits)?),
        Unary::Root(n) => series::root(n, f, bits)?,
        Unary::Cos | Unary::Sin => Some(circle(f, bits)?[usize::from(op == Unary::Sin)].clone()),
        Unary::Atan => series::atan(f, bits)?,
        Unary::Erfc => {
            let gauss = exp(&f.mul(f, bits)?.neg(bits.meter())?, bits)?;
            Some(series::erfc_given(f, &gauss, bits)?)
        }
        _ => return Err(Reason::Malformed.into()),
    };
    Ok(model.ok_or(Reason::TooVaried)?)
}

fn times(f: &Model, factor: &Interval, bits: &Precision) -> Checked<Model> {
    Ok(f.mul(&Model::constant(factor, bits)?, bits)?)
}

/// `f/2^n`, which varies by less than 1/4, and `n`.
fn halved(f: &Model, bits: &Precision) -> Checked<(Model, i64)> {
    let count = (f.spread().top().max(f.error().value().top()) + 3).max(0);
    require(count <= MAX_HALVINGS + 2, Reason::TooVaried)?;
    Ok((times(f, &Interval::integer(1).shifted(-count), bits)?, count))
}

fn exp(f: &Model, bits: &Precision) -> Checked<Model> {
    // This tests that the result is not too large.
    unary_range(Unary::Exp, &f.range(bits)?, &Precision::fixed(8, bits.meter()))?;
    let (small, count) = halved(f, bits)?;
    let power = series::exp(&small, bits)?.ok_or(Reason::TooVaried)?;
    Ok((0..count).try_fold(power, |power, _| power.mul(&power, bits))?)
}

/// The cosine and the sine, by doubling an angle.
fn circle(f: &Model, bits: &Precision) -> Checked<[Model; 2]> {
    let (small, count) = halved(f, bits)?;
    let mut cos = series::circle(false, &small, bits)?.ok_or(Reason::TooVaried)?;
    let mut sin = series::circle(true, &small, bits)?.ok_or(Reason::TooVaried)?;
    for _ in 0..count {
        let half = sin.mul(&cos, bits)?;
        cos = cos.mul(&cos, bits)?.sub(&sin.mul(&sin, bits)?, bits)?;
        sin = half.add(&half, bits)?;
    }
    Ok([cos, sin])
}

/// Write `f = c (1 - w)`. Since `1/(1 - w) = (1 + w)/(1 - w^2)`, the inverse is `(1 + w)(1 + w^2).../c`, over `1 - v` for a high
/// power `v` of `w`. Tested: `|v| <= 1/2`. So `f` is not 0, and `1/(1 - v)` is within `2 |v|` of 1.
fn inverse(f: &Model, bits: &Precision) -> Checked<Model> {
    // This `c` is over half of every value, so that `|w| < 1` if `f` keeps its sign.
    let size = Interval::point(f.norm().value().clone()).add(&Interval::point(f.mean().abs()), bits)?.shifted(-1);
    let one = Interval::integer(1);
    let factor = one.div(&if f.mean().sign().is_lt() { size.neg() } else { size }, bits)?;
    let mut product = Model::constant(&factor, bits)?;
    let mut power = Model::constant(&one, bits)?.sub(&f.mul(&product, bits)?, bits)?;
    for _ in 0..bits.count().ilog2() + MAX_SLOW_SQUARINGS {
        let top = power.norm().value().top();
        require(top <= 2 && power.degree() <= 2 * bits.count() as usize, Reason::TooVaried)?;
        let Ok(needed @ 1..) = u32::try_from(i64::from(bits.count()) + top.min(0)) else { break };
        let working = &Precision::fixed(needed, bits.meter());
        product = product.add(&product.mul(&power, working)?, bits)?;
        power = power.mul(&power, working)?;
    }
    require(power.norm() <= Bound::units(1, -1), Reason::TooVaried)?;
    let error = product.norm() * &power.norm() * &Bound::units(2, 0);
    Ok(product.widened(&error))
}

/// From its derivative, which shows that `f` keeps the sign that it has in the middle.
fn log(f: &Model, bits: &Precision) -> Checked<Model> {
    let centre = unary_range(Unary::Log, &f.polynomial().at(0, bits)?, bits)?;
    Ok(primitive(f, &centre, &inverse(f, bits)?, bits)?)
}
