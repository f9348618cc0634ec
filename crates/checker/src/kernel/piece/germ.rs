//! Behaviour at a special point. On a piece where `X` is measured from that point, every term is written as a scale,
//! which carries its zero or its growth at `X = 0`, times a regular term that the models can enclose.
//!
//! This one rewriting cancels 0/0, takes the roots of root-like ends, factors inequalities that are tight at the
//! point, and bounds singular ends and tails. Each step is an identity for `X` other than 0. Every regular term is
//! enclosed as it is made, and that shows the original term to be defined there.

use super::{Enclosure, Patch, scale::Scale};
use crate::prelude::*;
use crate::term::{Binary, Id, ONE, PI, Term, Unary, X, ZERO};

const MAX_ORDER: u32 = 400;
pub(super) const MAX_SCALE_BITS: u64 = 256;
pub(super) const HIGH_ORDER: Reason = Reason::Limit("the order of a zero");

/// What is claimed at `X = 0` itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    /// `X` takes both signs, and the term is defined at 0.
    TwoSided,
    /// `X >= 0`, and the term is defined at 0, which has more of the range on its other side.
    Interior,
    /// `X >= 0`, and the term is defined at 0, where the range ends.
    End,
    /// `X > 0`, and nothing is claimed at 0.
    Open,
}

/// `scale * regular`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Germ {
    pub scale: Scale,
    pub regular: Id,
}

impl From<Id> for Germ {
    fn from(regular: Id) -> Self {
        Self { scale: Scale::one(), regular }
    }
}

pub struct Germs<'a> {
    pub patch: Patch<'a>,
    pub anchor: Anchor,
    /// With each germ, whether it was made by a step that holds only for `X >= 0`.
    known: BTreeMap<Id, (Germ, bool)>,
    one_sided_step: bool,
    /// The variables that stand for bounded scales.
    pub(super) small: Vec<(Scale, usize)>,
}

impl<'a> Germs<'a> {
    pub fn new(patch: Patch<'a>, anchor: Anchor) -> Self {
        Self { patch, anchor, known: BTreeMap::new(), one_sided_step: false, small: Vec::new() }
    }

    /// Unless the anchor is open, the result has no pole, and is continuous at 0.
    pub fn of(&mut self, root: Id) -> Checked<Germ> {
        let context = &*self.patch.context;
        for id in context.postorder(root, |id| context.is_constant(id) || self.known.contains_key(&id)) {
            let (term, origin) = (self.patch.context.term(id).clone(), self.patch.context.origin_of(id));
            self.one_sided_step = term.operands().any(|operand| self.known.get(&operand).is_some_and(|known| known.1));
            self.patch.context.origin = origin;
            let germ = self.apply(&term).and_then(|germ| {
                require(self.anchor == Anchor::Open || germ.scale.power.sign().is_ge(), Reason::Unbounded)?;
                require(germ.scale.power.size() + germ.scale.logs.size() <= MAX_SCALE_BITS, HIGH_ORDER)?;
                self.patch.enclose(germ.regular).map(|_| germ)
            });
            self.known.insert(id, (germ.map_err(|fault| fault.from_source(origin))?, self.one_sided_step));
        }
        Ok(self.operand(root))
    }

    fn operand(&self, id: Id) -> Germ {
        self.known.get(&id).map_or(id.into(), |known| known.0.clone())
    }

    fn apply(&mut self, term: &Term) -> Checked<Germ> {
        match *term {
            Term::Variable(0) => Ok(Germ { scale: Scale::power(1.into()), regular: ONE }),
            Term::Variable(_) => Ok(self.patch.context.intern(term.clone()).into()),
            Term::Unary(op, a) => self.unary(op, self.operand(a)),
            Term::Binary(op, a, b) => self.binary(op, self.operand(a), self.operand(b)),
            _ => Err(Reason::Malformed.into()),
        }
    }

    /// Whether `g` is 0 all over the piece. Unless it is a constant, that says nothing of the anchor's other side.
    fn is_nil(&mut self, g: Id) -> Checked<bool> {
        let is_constant = self.patch.context.is_constant(g);
        let is_nil = (is_constant || self.anchor != Anchor::TwoSided) && self.patch.range(g)?.is_zero();
        self.one_sided_step |= is_nil && !is_constant;
        Ok(is_nil)
    }

    /// Moves powers of `X` from the regular term to the scale for as long as that vanishes at 0, or until the power
    /// reaches `enough`.
    ///
    /// Tested: `g` and its first `k` derivatives are defined on the piece, and all but the last are exactly 0 at 0.
    /// Then `g / X^k` is Taylor's remainder.
    pub fn deflate(&mut self, mut germ: Germ, enough: Option<&Rational>) -> Checked<Germ> {
        let (mut derivative, mut order) = (germ.regular, 0);
        while self.patch.range(derivative)?.contains_zero()
            && !self.is_nil(derivative)?
            && enough.is_none_or(|enough| germ.scale.power < *enough)
            && !self.patch.context.is_constant(derivative)
            && self.patch.context.vanishes_at_zero(derivative, self.patch.bits)?
        {
            require(order < MAX_ORDER, HIGH_ORDER)?;
            (derivative, order) = (self.patch.context.derivative(derivative)?, order + 1);
            germ.scale.power = &germ.scale.power + &1.into();
        }
        germ.regular = self.patch.context.taylor_remainder(derivative, order);
        self.deflate_small(germ)
    }

    /// The same for variables `v` that stand for small scales, one at a time and then all together. If `g` is 0 where
    /// they are, it is the sum of each `v` times a value of `∂g/∂v`, by the mean value theorem.
    fn deflate_small(&mut self, germ: Germ) -> Checked<Germ> {
        let small = self.small.clone();
        for chosen in small.chunks(1).chain([&small[..]]) {
            let (may_vanish, context) = (self.patch.range(germ.regular)?.contains_zero(), &mut *self.patch.context);
            let at_zero = chosen.iter().try_fold(germ.regular, |g, &(_, index)| {
                let variable = context.intern(Term::Variable(index));
                context.substitute(g, variable, ZERO)
            })?;
            if may_vanish && at_zero != germ.regular && context.is_exactly_zero(at_zero)? {
                let mut sum = Germ::from(ZERO);
                for (scale, index) in chosen.iter().cloned() {
                    let slope = self.patch.context.partial(germ.regular, index, false)?;
                    let regular =
                        if slope == ZERO { ZERO } else { self.patch.range(slope).map(|r| self.unknown(r))? };
                    sum = self.add(sum, Germ { scale, regular })?;
                }
                return self.multiply(&sum, &Germ { scale: germ.scale, regular: ONE });
            }
        }
        Ok(germ)
    }

    /// A new variable, for a function of which only the range is known.
    pub(super) fn unknown(&mut self, range: Interval) -> Id {
        self.patch.variables.push(Rc::new(Enclosure::new(None, range, self.patch.bits)));
        self.patch.context.intern(Term::Variable(self.patch.variables.len() - 1))
    }

    /// The germ as one term, if it is bounded. Otherwise the germ, with nothing left to cancel.
    pub fn try_settle(&mut self, germ: Germ) -> Checked<Result<Id, Germ>> {
        let is_plain = germ.scale.is_power() && germ.scale.power.sign().is_ge();
        let germ = if is_plain { germ } else { self.deflate(germ, None)? };
        if self.is_nil(germ.regular)? {
            return Ok(Ok(ZERO));
        }
        Ok(self.scale_term(&germ.scale)?.map(|scale| self.patch.context.mul(germ.regular, scale)).ok_or(germ))
    }

    pub fn settle(&mut self, germ: Germ) -> Checked<Id> {
        Ok(self.try_settle(germ)?.map_err(|_| Reason::Unbounded)?)
    }

    fn binary(&mut self, op: Binary, a: Germ, b: Germ) -> Checked<Germ> {
        match op {
            Binary::Add => self.add(a, b),
            // With other variables in it, a product could not be tested for a zero later.
            Binary::Mul if self.anchor == Anchor::TwoSided && self.patch.variables.len() > 1 => {
                let (a, b) = (self.deflate(a, None)?, self.deflate(b, None)?);
                self.multiply(&a, &b)
            }
            Binary::Mul => self.multiply(&a, &b),
            Binary::Div => self.divide(a, b),
            Binary::Needs => self.patch.enclose(b.regular).map(|_| a),
            Binary::Max if self.anchor != Anchor::TwoSided => self.greater(a, b),
            Binary::Power if self.anchor != Anchor::TwoSided => self.power(a, b),
            Binary::Max | Binary::Power => self.plain_binary(op, a, b),
        }
    }

    fn plain_binary(&mut self, op: Binary, a: Germ, b: Germ) -> Checked<Germ> {
        let (a, b) = (self.settle(a)?, self.settle(b)?);
        // Not folded: an exponent that only turns out to be an integer still needs a positive base.
        Ok(self.patch.context.intern(Term::Binary(op, a, b)).into())
    }

    /// Both germs on the scale of the larger.
    fn align(&mut self, a: Germ, b: Germ) -> Checked<(Scale, [Id; 2])> {
        if a.regular == ZERO || b.regular == ZERO {
            return Ok((if a.regular == ZERO { b.scale } else { a.scale }, [a.regular, b.regular]));
        }
        // A scale that is not a whole power cannot be differentiated later, so the zeros are found first.
        let is_smooth = a.scale.is_power() && b.scale.is_power() && self.small.is_empty();
        let (a, b) = if is_smooth { (a, b) } else { (self.deflate(a, None)?, self.deflate(b, None)?) };
        for (large, small, swapped) in [(&a, &b, false), (&b, &a, true)] {
            let inverse = self.inverse(&large.scale);
            let ratio = self.multiply(small, &inverse)?;
            if let Some(scale) = self.scale_term(&ratio.scale)? {
                let rescaled = self.patch.context.mul(ratio.regular, scale);
                let pair = if swapped { [rescaled, large.regular] } else { [large.regular, rescaled] };
                return Ok((large.scale.clone(), pair));
            }
        }
        Err(Reason::Unbounded.into())
    }

    pub(super) fn add(&mut self, a: Germ, b: Germ) -> Checked<Germ> {
        let (scale, [a, b]) = self.align(a, b)?;
        Ok(Germ { scale, regular: self.patch.context.add(a, b) })
    }

    /// At a closed anchor, a denominator that vanishes makes a quotient stand for its limit. Steps that hold on both
    /// sides give the same limit on both. After any other step, a limit inside the range must be 0.
    fn divide(&mut self, a: Germ, b: Germ) -> Checked<Germ> {
        let b = self.deflate(b, None)?;
        let must_vanish = self.anchor == Anchor::Interior && self.one_sided_step && b.scale.power.sign().is_gt();
        let a = if b.scale.is_one() { a } else { self.deflate(a, Some(&b.scale.power).filter(|_| !must_vanish))? };
        let is_zero = self.is_nil(a.regular)?;
        let regular = self.patch.context.div(a.regular, b.regular);
        if is_zero {
            return Ok(regular.into());
        }
        require(!must_vanish || a.scale.power > b.scale.power, Reason::NoLimit)?;
        let inverse = self.inverse(&b.scale);
        self.multiply(&Germ { scale: a.scale, regular }, &inverse)
    }

    /// A positive scale comes out of a `max`. Where the arguments tie at 0, `max(a, b) = b + max(a - b, 0)`.
    /// Where they tie throughout it is `b`, which unlike the `max` has a derivative.
    fn greater(&mut self, a: Germ, b: Germ) -> Checked<Germ> {
        let (a, b) = (self.deflate(a, None)?, self.deflate(b, None)?);
        let (scale, [a, b]) = self.align(a, b)?;
        let lead = self.patch.context.sub(a, b);
        let lead = self.deflate(lead.into(), None)?;
        self.one_sided_step |= !scale.is_one() || !lead.scale.is_one();
        if lead.scale.is_one() {
            let regular = if self.is_nil(lead.regular)? { b } else { self.patch.context.binary(Binary::Max, a, b) };
            return Ok(Germ { scale, regular });
        }
        let gain = Germ { scale: lead.scale, regular: self.patch.context.binary(Binary::Max, lead.regular, ZERO) };
        let sum = self.add(b.into(), gain)?;
        self.multiply(&sum, &Germ { scale, regular: ONE })
    }

    /// `(S g)^r = S^r g^r` for a rational `r`. At an open anchor, other powers are `exp(y log b)`.
    fn power(&mut self, base: Germ, y: Germ) -> Checked<Germ> {
        let deflated = self.deflate(base.clone(), None)?;
        if let Some(r) = self.patch.context.as_number(y.regular).filter(|_| y.scale.is_one()).cloned() {
            self.one_sided_step |= !deflated.scale.is_one();
            let regular = self.patch.context.intern(Term::Binary(Binary::Power, deflated.regular, y.regular));
            let keeps_zero = r.sign().is_gt() || self.anchor == Anchor::Open || deflated.scale.is_one();
            require(keeps_zero, Reason::PowerDomain)?;
            Ok(self.raise(&deflated.scale, &r, regular))
        } else if self.anchor == Anchor::Open {
            let log = self.log(deflated)?;
            self.multiply(&log, &y).and_then(|exponent| self.exp(exponent))
        } else {
            self.plain_binary(Binary::Power, base, y)
        }
    }

    fn unary(&mut self, op: Unary, a: Germ) -> Checked<Germ> {
        match op {
            Unary::Neg => Ok(Germ { regular: self.patch.context.neg(a.regular), ..a }),
            Unary::Pow(k) => {
                // A power of a scale is found with one derivative, where a power of a zero takes many.
                let a = if self.anchor == Anchor::TwoSided { a } else { self.deflate(a, None)? };
                let regular = self.patch.context.pow(a.regular, k);
                Ok(self.raise(&a.scale, &k.into(), regular))
            }
            Unary::Root(n) if self.anchor != Anchor::TwoSided => {
                let a = self.deflate(a, None)?;
                self.one_sided_step |= !a.scale.is_one();
                let regular = self.patch.context.unary(op, a.regular);
                Ok(self.raise(&a.scale, &Rational::ratio(1, n), regular))
            }
            Unary::Log if self.anchor == Anchor::Open => self.deflate(a, None).and_then(|a| self.log(a)),
            Unary::Exp => self.exp(a),
            _ => match self.try_settle(a)? {
                Ok(bounded) => Ok(self.patch.context.unary(op, bounded).into()),
                Err(large) => self.at_infinity(op, large),
            },
        }
    }

    /// A function of a `u` that is not known to be bounded.
    fn at_infinity(&mut self, op: Unary, u: Germ) -> Checked<Germ> {
        if matches!(op, Unary::Cos | Unary::Sin) {
            return Ok(self.unknown(Interval::unit()).into());
        }
        // Tested: `0 < 1/|u| <= 1`, and `u` keeps one sign.
        let range = self.patch.enclose(u.regular).and_then(|regular| self.patch.signed_range(&regular))?;
        require(!range.contains_zero(), Reason::Unbounded)?;
        let inverse = self.divide(ONE.into(), u.clone())?;
        let small = self.settle(inverse.clone())?;
        require(self.patch.range(small)?.top() <= 0, Reason::Unbounded)?;
        let context = &mut *self.patch.context;
        match op {
            // atan u = ±pi/2 - atan(1/u)
            Unary::Atan => {
                let limit = context.scale(Rational::ratio(if range.is_positive() { 1 } else { -1 }, 2), PI);
                let rest = context.unary(op, small);
                Ok(context.sub(limit, rest).into())
            }
            // For u >= 1, u exp(u^2) erfc u lies in [1/4, 1] (DLMF 7.8.2). And erfc(-u) = 2 - erfc u.
            Unary::Erfc => {
                let (limit, minus_u) = (context.number(2 * u32::from(range.is_negative())), context.neg(u.regular));
                let exponent = self.multiply(&u, &Germ { scale: u.scale.clone(), regular: minus_u })?;
                let gauss = self.exp(exponent).and_then(|gauss| self.multiply(&gauss, &inverse))?;
                let factor = self.unknown(Interval::between(1.into(), 4.into()).shifted(-2));
                self.multiply(&gauss, &factor.into()).and_then(|tail| self.add(limit.into(), tail))
            }
            _ => Err(Reason::Unbounded.into()),
        }
    }

    /// The greatest value of `X`.
    pub(super) fn reach(&mut self) -> Checked<Interval> {
        Ok(Interval::point(self.patch.range(X)?.upper().clone()))
    }
}
