//! Sums and products of germs, taking zeros out of them, and putting bounded scales back in.
//!
//! A scale can hold a germ in its exponent, so these steps have to use one another. Each can still be checked alone,
//! because all keep one promise: **the result equals what it is said to, at every `X` of the piece but 0**. They are
//! written from the simplest up, and a step calls a later one only inside `nested`, which bounds the depth.

use super::bounds::{logarithm, power_bound};
use super::germ::{Anchor, Detail, Germ, HIGH_ORDER, Scale, Sides};
use numcert_kernel::arithmetic::{Interval, Rational};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::{List, Shared};
use numcert_kernel::piece::{Enclosure, Patch};
use numcert_kernel::term::{Binary, Id, Kinks, Terms, Unary, X, ZERO};
use numcert_kernel::term::{binary_range, derivative, partial, unary_range};

const MAX_ORDER: u32 = 400;
/// Of exponentials inside one another.
const MAX_HEIGHT: usize = 3;
const MAX_STAND_INS: usize = 200;
const MAX_DEPTH: usize = 50;

/// An unknown of the patch that equals a bounded scale. Its interval reaches down to 0.
#[derive(Clone)]
pub struct StandIn {
    scale: Scale,
    variable: Id,
    /// The variable's number.
    index: usize,
}

pub struct Algebra<'a, 'p> {
    pub patch: &'a mut Patch<'p>,
    pub anchor: Anchor,
    pub detail: Detail,
    stand_ins: &'a mut List<StandIn>,
    depth: usize,
}

impl<'a, 'p> Algebra<'a, 'p> {
    pub fn new(patch: &'a mut Patch<'p>, anchor: Anchor, detail: Detail, stand_ins: &'a mut List<StandIn>) -> Self {
        Self { patch, anchor, detail, stand_ins, depth: 0 }
    }

    pub fn terms(&mut self) -> &mut Terms {
        &mut self.patch.context.terms
    }

    fn nested<T>(&mut self, step: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        require(self.depth < MAX_DEPTH, Reason::Limit("scales inside one another"))?;
        self.depth += 1;
        let result = step(self);
        self.depth -= 1;
        result
    }

    /// A new variable, for a function of which only the range is known.
    pub fn unknown(&mut self, range: Interval) -> Checked<Id> {
        let enclosure = Enclosure::new(None, range, self.patch.bits())?;
        self.patch.unknown(enclosure)
    }

    /// Whether `g` is *nil*, that is 0 all over the piece, and on which sides of the anchor that can be used.
    pub fn nil(&mut self, g: Id) -> Checked<Option<Sides>> {
        let sides = if self.terms().is_constant(g) { Sides::Both } else { Sides::One };
        if sides == Sides::One && self.anchor == Anchor::TwoSided {
            return Ok(None);
        }
        Ok(self.patch.range(g)?.is_zero().then_some(sides))
    }

    /// `a b`
    pub fn multiply(&mut self, a: &Germ, b: &Germ) -> Checked<Germ> {
        let meter = self.patch.context.meter();
        let power = a.scale.power.add(&b.scale.power, meter)?;
        let logs = a.scale.logs.add(&b.scale.logs, meter)?;
        let mut scale = Scale { power, logs, exponent: None };
        scale.require_short()?;
        let mut regular = self.terms().mul(a.regular, b.regular)?;
        match (&a.scale.exponent, &b.scale.exponent) {
            (None, only) | (only, None) => scale.exponent = only.clone(),
            _ if a.scale == b.scale.inverse(self.terms())? => {}
            // `exp(v) exp(w) = exp(v + w)`, which is either a scale again or a regular term.
            (Some(v), Some(w)) => {
                let both = self.nested(|inner| {
                    let sum = inner.add(Germ::clone(v), Germ::clone(w))?;
                    inner.exp(sum)
                })?;
                scale.exponent = both.scale.exponent;
                regular = self.terms().mul(regular, both.regular)?;
            }
        }
        Ok(Germ { scale, regular, sides: a.sides.max(b.sides) })
    }

    /// An interval whose upper end is at least the scale, on the whole piece, if there is a rule for one.
    ///
    /// With an exponential: wherever `L` is used, `1 <= L <= 1/X`. So the scale is at most `exp(W)` for
    /// `W = w + (max(logs, 0) - power) L`. Write `W` as `S g`, and let `g <= c`. If `c >= 0` and `S <= b`, then
    /// `W <= c b`. If `c <= 0`, then `W <= 0`. If `c < 0` and `1/S <= b`, then `W <= c/b`.
    fn bound(&mut self, scale: &Scale) -> Checked<Option<Interval>> {
        let Some(w) = &scale.exponent else { return power_bound(self.patch, scale) };
        let logs = if scale.logs.sign().is_gt() { scale.logs.clone() } else { 0.into() };
        let count = logs.sub(&scale.power, self.patch.context.meter())?;
        let count = self.terms().number(count)?;
        let from_powers = logarithm(self.patch, count, 1.into())?;
        let total = self.nested(|inner| inner.add(Germ::clone(w), from_powers))?;
        let c = Interval::point(self.patch.range(total.regular)?.upper().clone());
        let (op, to_bound) = match c.is_negative() {
            true => (Binary::Div, total.scale.inverse(self.terms())?),
            false => (Binary::Mul, total.scale),
        };
        let Some(b) = self.nested(|inner| inner.bound(&to_bound))? else {
            let never_grows = c.is_negative() || (c.is_zero() && self.detail == Detail::Fine);
            return Ok(never_grows.then(|| Interval::integer(1)));
        };
        let b = Interval::point(b.upper().clone());
        let exponent = binary_range(op, &c, &b, self.patch.bits())?;
        Ok(Some(unary_range(Unary::Exp, &exponent, self.patch.bits())?))
    }

    /// A term that equals the scale, if that is bounded: a power of `X`, or else an unknown that stands in for it.
    fn scale_term(&mut self, scale: &Scale) -> Checked<Option<Id>> {
        if scale.is_power() {
            let Some(power) = scale.power.to_integer::<u64>() else { return Ok(None) };
            return Ok(Some(self.terms().pow(X, power)?));
        } else if let Some(known) = self.stand_ins.position(|known| known.scale == *scale)? {
            return Ok(Some(self.stand_ins[known].variable));
        }
        require(self.anchor != Anchor::TwoSided, HIGH_ORDER)?;
        let Some(bound) = self.bound(scale)? else { return Ok(None) };
        require(self.stand_ins.len() < MAX_STAND_INS, Reason::Limit("the number of scales"))?;
        let index = self.patch.variable_count();
        let variable = self.unknown(bound.hull(&Interval::integer(0)))?;
        self.stand_ins.push(StandIn { scale: scale.clone(), variable, index })?;
        Ok(Some(variable))
    }

    /// Whether `g` is a function of `X` alone, as a mean needs, and is exactly 0 where `X` is 0.
    fn vanishes_at_zero(&mut self, g: Id) -> Checked<bool> {
        if self.terms().is_constant(g) || !self.terms().is_function_of_x(g)? {
            return Ok(false);
        }
        let value = self.terms().substitute(g, X, ZERO)?;
        let bits = self.patch.bits().count();
        Ok(self.patch.context.constant(value, bits)?.is_zero())
    }

    /// Moves powers of `X` from the regular term `g` to the scale, for as long as `g` vanishes at 0, or until the power
    /// reaches `enough`.
    ///
    /// Tested: `g` and its first `k` derivatives are defined on the piece, and all but the last are exactly 0 at 0.
    /// Then `g = X^k M(1, M(2, ... M(k, g^(k))))`. For `g(0) = 0` gives `g = X M(1, g')`, and the derivative of the
    /// mean `M(j, w)` is `M(j + 1, w')`.
    fn deflate_powers(&mut self, mut germ: Germ, enough: Option<&Rational>) -> Checked<Germ> {
        let meter = &self.patch.context.meter().clone();
        let mut k = 0;
        while self.patch.range(germ.regular)?.contains_zero() {
            if let Some(sides) = self.nil(germ.regular)? {
                germ = germ.relying_on(sides);
                break;
            }
            let is_enough = match enough {
                Some(enough) => germ.scale.power.compare(enough, meter)?.is_ge(),
                None => false,
            };
            if is_enough || !self.vanishes_at_zero(germ.regular)? {
                break;
            }
            require(k < MAX_ORDER, HIGH_ORDER)?;
            k += 1;
            germ.regular = derivative(self.terms(), germ.regular)?;
            germ.scale.power = germ.scale.power.add(&1.into(), meter)?;
        }
        for order in (1..=k).rev() {
            germ.regular = self.terms().unary(Unary::Mean(order), germ.regular)?;
        }
        Ok(germ)
    }

    /// The regular term `g` as a sum of some stand-ins `v`, each times an unknown, if it is 0 where they all are.
    ///
    /// Tested: `g` with 0 for each `v` is exactly 0; and `g` and each `∂g/∂v` are enclosed. An enclosure holds for
    /// every value that an unknown's interval allows, and that of a stand-in reaches down to 0. So at a fixed `X`, `g`
    /// is defined and differentiable all along the segment from 0 to the true values of the `v`. By the mean value
    /// theorem, `g` is the sum of each `v` times `∂g/∂v` at some point of that segment, which lies in its range.
    fn through_stand_ins(&mut self, g: Id, chosen: &[StandIn]) -> Checked<Option<Germ>> {
        let mut at_zero = g;
        for v in chosen {
            at_zero = self.terms().substitute(at_zero, v.variable, ZERO)?;
        }
        if at_zero == g || !self.patch.context.is_exactly_zero(at_zero)? {
            return Ok(None);
        }
        self.patch.enclose(g)?;
        let mut sum = Germ::from(ZERO);
        for v in chosen {
            let mut slope = partial(self.terms(), g, v.index, Kinks::Undefined)?;
            if slope != ZERO {
                let range = self.patch.range(slope)?;
                slope = match (self.detail, chosen) {
                    (Detail::Fine, [_]) => self.mean_slope(slope, v)?,
                    _ => self.unknown(range)?,
                };
            }
            sum = self.nested(|inner| inner.add(sum, Germ::new(v.scale.clone(), slope)))?;
        }
        Ok(Some(sum))
    }

    /// `g/v`, given `slope = ∂g/∂v`, where `g` is 0 with the one stand-in `v`.
    ///
    /// Tested: `∂²g/∂v²` is enclosed too. By Taylor's theorem on the same segment, `g/v` is the slope at `v = 0`, plus
    /// `v/2` times a number in the range of that second derivative.
    fn mean_slope(&mut self, slope: Id, v: &StandIn) -> Checked<Id> {
        let at_zero = self.terms().substitute(slope, v.variable, ZERO)?;
        let curvature = partial(self.terms(), slope, v.index, Kinks::Undefined)?;
        let range = self.patch.range(curvature)?;
        if range.is_zero() {
            return Ok(at_zero);
        }
        let half = self.unknown(range.shifted(-1))?;
        let rest = self.terms().mul(v.variable, half)?;
        Ok(self.terms().add(at_zero, rest)?)
    }

    /// The same germ, with the zeros of its regular term moved into its scale: first the powers of `X`, up to `enough`,
    /// and then the stand-ins, one at a time and last all together.
    pub fn deflate_to(&mut self, germ: Germ, enough: Option<&Rational>) -> Checked<Germ> {
        let germ = self.deflate_powers(germ, enough)?;
        if !self.patch.range(germ.regular)?.contains_zero() {
            return Ok(germ);
        }
        let all = List::of(self.patch.context.meter(), self.stand_ins.iter().cloned())?;
        for chosen in all.chunks(1).chain([&all[..]]) {
            if let Some(sum) = self.through_stand_ins(germ.regular, chosen)? {
                let scale = Germ::from(germ.scale).relying_on(germ.sides);
                let product = self.nested(|inner| inner.multiply(&sum, &scale))?;
                // A fine slope is a term, so it may have zeros of its own.
                return match self.detail {
                    Detail::Coarse => Ok(product),
                    Detail::Fine => self.nested(|inner| inner.deflate_to(product, enough)),
                };
            }
        }
        Ok(germ)
    }

    pub fn deflate(&mut self, germ: Germ) -> Checked<Germ> {
        self.deflate_to(germ, None)
    }

    /// The same germ with the scale 1, if it is bounded. Otherwise it is deflated, and its scale is not 1.
    pub fn settle(&mut self, mut germ: Germ) -> Checked<Germ> {
        if !germ.scale.is_power() || germ.scale.power.sign().is_lt() {
            germ = self.deflate(germ)?;
        }
        if let Some(sides) = self.nil(germ.regular)? {
            return Ok(Germ::from(ZERO).relying_on(sides).relying_on(germ.sides));
        }
        let Some(scale) = self.scale_term(&germ.scale)? else { return Ok(germ) };
        Ok(Germ::from(self.terms().mul(germ.regular, scale)?).relying_on(germ.sides))
    }

    /// Likewise. Tested: it is bounded.
    pub fn bounded(&mut self, germ: Germ) -> Checked<Germ> {
        let settled = self.settle(germ)?;
        require(settled.scale.is_one(), Reason::Unbounded)?;
        Ok(settled)
    }

    /// `exp w`. If `w` is not bounded, that is a scale, which only an open anchor allows.
    pub fn exp(&mut self, w: Germ) -> Checked<Germ> {
        let w = self.settle(w)?;
        if w.scale.is_one() {
            return Ok(w.with_regular(self.terms().unary(Unary::Exp, w.regular)?));
        }
        require(self.anchor == Anchor::Open, Reason::Unbounded)?;
        require(w.scale.height() < MAX_HEIGHT, Reason::Unbounded)?;
        let exponent = Shared::new(w.relying_on(Sides::One), self.patch.context.meter())?;
        Ok(Germ::from(Scale { exponent: Some(exponent), ..Scale::one() }).relying_on(Sides::One))
    }

    /// The germ on another scale, if its own is at most a bounded multiple of that.
    fn rescaled(&mut self, germ: &Germ, scale: &Scale) -> Checked<Option<Germ>> {
        let inverse = scale.inverse(self.terms())?;
        let ratio = self.multiply(germ, &inverse.into())?;
        let Some(factor) = self.scale_term(&ratio.scale)? else { return Ok(None) };
        let regular = self.terms().mul(ratio.regular, factor)?;
        Ok(Some(Germ { scale: scale.clone(), regular, sides: ratio.sides }))
    }

    /// The same two germs on one scale, that of the larger.
    pub fn align(&mut self, mut a: Germ, mut b: Germ) -> Checked<[Germ; 2]> {
        if a.regular == ZERO {
            return Ok([Germ { scale: b.scale.clone(), ..a }, b]);
        } else if b.regular == ZERO {
            return Ok([a.clone(), Germ { scale: a.scale, ..b }]);
        }
        // A stand-in cannot be differentiated by `X` later, so the zeros are found before one can come in.
        if !a.scale.is_power() || !b.scale.is_power() || !self.stand_ins.is_empty() {
            a = self.deflate(a)?;
            b = self.deflate(b)?;
        }
        if let Some(b) = self.rescaled(&b, &a.scale)? {
            return Ok([a, b]);
        }
        let a = self.rescaled(&a, &b.scale)?.ok_or(Reason::Unbounded)?;
        Ok([a, b])
    }

    /// `a + b`
    pub fn add(&mut self, a: Germ, b: Germ) -> Checked<Germ> {
        let [a, b] = self.align(a, b)?;
        let sum = self.terms().add(a.regular, b.regular)?;
        Ok(a.with_regular(sum).relying_on(b.sides))
    }
}
