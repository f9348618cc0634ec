//! Scales: how a term vanishes or grows as `X` falls to 0. Write `L` for `-log X`, and `h` for the greatest `X`.

use super::germ::{Anchor, Germ, Germs, HIGH_ORDER, MAX_SCALE_BITS};
use crate::prelude::*;
use crate::term::{Binary, Id, ONE, Term, Unary, X, ZERO, binary_range, unary_range};

/// Of exponentials inside one another.
const MAX_HEIGHT: usize = 3;
const MAX_SMALL_SCALES: usize = 200;

/// `X^power L^logs exp(exponent)`, which is positive for `X > 0`. Only an open anchor has the last two factors, and
/// only a one-sided anchor has a fractional power.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scale {
    pub power: Rational,
    pub logs: Rational,
    pub exponent: Option<Rc<Germ>>,
}

impl Scale {
    pub fn one() -> Self {
        Self::power(0.into())
    }

    pub fn power(power: Rational) -> Self {
        Self { power, logs: 0.into(), exponent: None }
    }

    /// Whether it is a whole power of `X`.
    pub fn is_power(&self) -> bool {
        self.power.to_integer::<i64>().is_some() && self.logs.is_zero() && self.exponent.is_none()
    }

    pub fn is_one(&self) -> bool {
        self.is_power() && self.power.is_zero()
    }

    fn height(&self) -> usize {
        self.exponent.as_ref().map_or(0, |exponent| 1 + exponent.scale.height())
    }
}

impl Germs<'_> {
    /// `scale^r * regular`
    pub(super) fn raise(&mut self, scale: &Scale, r: &Rational, regular: Id) -> Germ {
        let times_r = |w: &Rc<Germ>| Germ { regular: self.patch.context.scale(r.clone(), w.regular), ..Germ::clone(w) };
        let exponent = scale.exponent.as_ref().map(times_r).map(Rc::new);
        Germ { scale: Scale { power: &scale.power * r, logs: &scale.logs * r, exponent }, regular }
    }

    pub(super) fn inverse(&mut self, scale: &Scale) -> Germ {
        self.raise(scale, &(-1).into(), ONE)
    }

    pub(super) fn multiply(&mut self, a: &Germ, b: &Germ) -> Checked<Germ> {
        let (power, logs) = (&a.scale.power + &b.scale.power, &a.scale.logs + &b.scale.logs);
        require(power.size() + logs.size() <= MAX_SCALE_BITS, HIGH_ORDER)?;
        let rest = match (&a.scale.exponent, &b.scale.exponent) {
            (Some(v), Some(w)) if a.scale != self.inverse(&b.scale).scale => {
                self.add(Germ::clone(v), Germ::clone(w)).and_then(|sum| self.exp(sum))?
            }
            (Some(_), Some(_)) => ONE.into(),
            (v, w) => Germ { scale: Scale { exponent: v.clone().or(w.clone()), ..Scale::one() }, regular: ONE },
        };
        let product = self.patch.context.mul(a.regular, b.regular);
        let regular = self.patch.context.mul(product, rest.regular);
        Ok(Germ { scale: Scale { power, logs, exponent: rest.scale.exponent }, regular })
    }

    pub(super) fn exp(&mut self, w: Germ) -> Checked<Germ> {
        match self.try_settle(w)? {
            Ok(bounded) => Ok(self.patch.context.unary(Unary::Exp, bounded).into()),
            Err(w) => {
                require(self.anchor == Anchor::Open && w.scale.height() < MAX_HEIGHT, Reason::Unbounded)?;
                Ok(Germ { scale: Scale { exponent: Some(Rc::new(w)), ..Scale::one() }, regular: ONE })
            }
        }
    }

    /// `factor L^logs`. Tested: `h <= 1/4`, so `L >= 1`. Every `L` is made here.
    fn logarithm(&mut self, factor: Id, logs: Rational) -> Checked<Germ> {
        require(factor == ZERO || *self.reach()?.upper() <= Dyadic::ONE.shifted(-2), Reason::Unbounded)?;
        Ok(if factor == ZERO { ZERO.into() } else { Germ { scale: Scale { logs, ..Scale::one() }, regular: factor } })
    }

    /// The logarithm of each factor, where `0 <= log L <= sqrt L`.
    pub(super) fn log(&mut self, Germ { scale, regular }: Germ) -> Checked<Germ> {
        let context = &mut *self.patch.context;
        let (log, minus_power) = (context.unary(Unary::Log, regular), context.number(-&scale.power));
        self.patch.enclose(log)?;
        let log = if regular == ONE { ZERO } else { log };
        let mut sum = self.logarithm(minus_power, 1.into()).and_then(|part| self.add(part, log.into()))?;
        if let Some(w) = &scale.exponent {
            sum = self.add(sum, Germ::clone(w))?;
        }
        if !scale.logs.is_zero() {
            let share = self.unknown(Interval::between(Dyadic::ZERO, Dyadic::ONE));
            let factor = self.patch.context.scale(scale.logs, share);
            sum = self.logarithm(factor, Rational::ratio(1, 2)).and_then(|part| self.add(sum, part))?;
        }
        Ok(sum)
    }

    /// A term for the scale, if it is bounded: a power of `X`, or else a variable of its own.
    pub(super) fn scale_term(&mut self, scale: &Scale) -> Checked<Option<Id>> {
        if scale.is_power() {
            return Ok(scale.power.to_integer().map(|power| self.patch.context.pow(X, power)));
        } else if let Some(&(_, index)) = self.small.iter().find(|known| known.0 == *scale) {
            return Ok(Some(self.patch.context.intern(Term::Variable(index))));
        }
        require(self.anchor != Anchor::TwoSided, HIGH_ORDER)?;
        let Some(bound) = self.scale_bound(scale)? else { return Ok(None) };
        require(self.small.len() < MAX_SMALL_SCALES, Reason::Limit("the number of scales"))?;
        self.small.push((scale.clone(), self.patch.variables.len()));
        Ok(Some(self.unknown(bound.hull(&Interval::integer(0)))))
    }

    /// An interval whose upper end is at least the scale, for all `X` in `(0, h]`.
    fn scale_bound(&mut self, scale: &Scale) -> Checked<Option<Interval>> {
        let Some(w) = &scale.exponent else { return self.power_bound(scale) };
        // `L <= 1/X`, so the scale is at most `exp(W)` for `W = w + (max(logs, 0) - power) L = S g`.
        let count = self.patch.context.number(&scale.logs.clone().max(0.into()) + &-&scale.power);
        let total = self.logarithm(count, 1.into()).and_then(|part| self.add(Germ::clone(w), part))?;
        let g = self.patch.range(total.regular)?;
        // Let `g <= c`. If `c < 0` and `1/S <= b`, then `W <= c/b`. If `c >= 0` and `S <= b`, then `W <= c b`.
        let (c, inverse) = (Interval::point(g.upper().clone()), self.inverse(&total.scale).scale);
        let (op, scale) = if c.is_negative() { (Binary::Div, inverse) } else { (Binary::Mul, total.scale) };
        let Some(b) = self.scale_bound(&scale)? else { return Ok(c.is_negative().then(|| Interval::integer(1))) };
        let (bits, meter) = (self.patch.bits, &mut self.patch.context.meter);
        let exponent = binary_range(op, &c, &Interval::point(b.upper().clone()), bits, meter)?;
        unary_range(Unary::Exp, &exponent, bits, meter).map(Some)
    }

    /// Tested: `power >= 0` and `power L(h) >= logs`. Then `X^power L^logs` rises with `X`, and is greatest at `h`.
    fn power_bound(&mut self, scale: &Scale) -> Checked<Option<Interval>> {
        let (h, bits) = (self.reach()?, self.patch.bits);
        let (power, logs, meter) = (scale.power.enclose(bits), scale.logs.enclose(bits), &mut self.patch.context.meter);
        let l =
            if scale.logs.is_zero() { Interval::integer(1) } else { unary_range(Unary::Log, &h, bits, meter)?.neg() };
        if scale.power.sign().is_lt() || power.mul(&l, bits).lower() < logs.upper() {
            return Ok(None);
        }
        let first = binary_range(Binary::Power, &h, &power, bits, meter)?;
        Ok(Some(first.mul(&binary_range(Binary::Power, &l, &logs, bits, meter)?, bits)))
    }

    /// The integral of a germ over the piece, which needs a bound on it, or else Bertrand's scale `L^-b / X` with
    /// `b > 1`, whose integral from 0 to `h` is `L(h)^(1-b) / (b - 1)`.
    pub fn integral(&mut self, germ: Germ) -> Checked<Interval> {
        let Germ { scale, regular } = match self.try_settle(germ)? {
            Ok(bounded) => return self.patch.integral(bounded),
            Err(unbounded) => unbounded,
        };
        let raised = &scale.logs + &1.into();
        require(scale.exponent.is_none() && scale.power == (-1).into() && raised.sign().is_lt(), Reason::Unbounded)?;
        let (g, bits) = (self.patch.range(regular)?, self.patch.bits);
        let (raised, meter) = (raised.enclose(bits), &mut self.patch.context.meter);
        let l = unary_range(Unary::Log, &self.patch.radius.shifted(1), bits, meter)?.neg();
        let power = binary_range(Binary::Power, &l, &raised, bits, meter)?;
        binary_range(Binary::Div, &power.mul(&g, bits), &raised.neg(), bits, meter)
    }
}
