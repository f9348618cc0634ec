//! The primitives on enclosures: which hints each asks for, and which rule then takes them.
//!
//! Each one finds its interval from its operands' ranges, which tests its domain on the whole piece. It gets a model
//! too, if the hints lead to one.

use super::advice::{Hints, Question};
use super::enclosure::Enclosure;
use crate::arithmetic::{Dyadic, Interval, Model, Round, elementary};
use crate::fault::{Checked, Reason};
use crate::guess::{self, floor};
use crate::meter::Precision;
use crate::term::{Binary, Unary, binary_range, unary_range};
use numcert_cert_format::evidence::{Hint, Side};

/// Enough for an interval that only backs up a model.
const ROUGH_BITS: u32 = 12;
/// Enough for the little by which the lesser argument of a `max` may lead.
const SHORTFALL_BITS: u32 = 32;

pub struct Modeller<'a> {
    pub advice: Hints<'a>,
    pub bits: Precision,
}

impl Modeller<'_> {
    fn guess(&self, question: Question) -> Checked<Option<Model>> {
        match &*self.advice.answer(question, self.bits.count())? {
            Hint::None => Ok(None),
            Hint::Guess(h) => Ok(Some(Model::guess(h, &self.bits)?)),
            _ => Err(Reason::Malformed.into()),
        }
    }

    /// A lower bound on `f`, or on `-f`, if the answer is a floor.
    fn floor(&self, question: Question, f: &Model, negated: bool) -> Checked<Option<Dyadic>> {
        let bits = &self.bits;
        match &*self.advice.answer(question, bits.count())? {
            Hint::None => Ok(None),
            Hint::Floor(h) if negated => Ok(Some(floor(&f.neg(bits.meter())?, h, bits)?)),
            Hint::Floor(h) => Ok(Some(floor(f, h, bits)?)),
            _ => Err(Reason::Malformed.into()),
        }
    }

    /// An upper bound on `f`.
    pub fn ceiling(&self, f: &Enclosure) -> Checked<Dyadic> {
        let upper = f.range(&self.bits)?.upper().clone();
        Ok(match self.floor(Question::Ceiling, &f.model, true)? {
            Some(least) => least.neg().min(upper),
            None => upper,
        })
    }

    /// The range of `f`, moved away from 0 by a floor.
    pub fn signed_range(&self, f: &Enclosure) -> Checked<Interval> {
        let range = f.range(&self.bits)?;
        if f.model.degree() == 0 {
            return Ok(range);
        }
        let negated = f.model.mean().sign().is_lt();
        let narrower = match self.floor(Question::Sign(&f.model, &range), &f.model, negated)? {
            None => return Ok(range),
            Some(least) if negated => Interval::between(range.lower().clone(), least.neg()),
            Some(least) => Interval::between(least, range.upper().clone()),
        };
        Ok(range.meet(&narrower))
    }

    pub fn binary(&self, op: Binary, f: &Enclosure, g: &Enclosure) -> Checked<Enclosure> {
        let bits = &self.bits;
        let (model, a, b) = match op {
            Binary::Needs | Binary::Pair => return Ok(f.clone()),
            Binary::WholePower => return Err(Reason::Malformed.into()),
            Binary::Select | Binary::Branches => return Err(Reason::MayJump.into()),
            Binary::Div => return self.divide(f, g),
            Binary::Power => return self.power(f, g),
            Binary::Add => (Some(f.model.add(&g.model, bits)?), &f.values, &g.values),
            Binary::Mul => (Some(f.model.mul(&g.model, bits)?), &f.values, &g.values),
            Binary::Max => (self.greater(f, g)?, &f.range(bits)?, &g.range(bits)?),
        };
        Ok(Enclosure::new(model, binary_range(op, a, b, bits)?, bits)?)
    }

    fn divide(&self, f: &Enclosure, g: &Enclosure) -> Checked<Enclosure> {
        let bits = &self.bits;
        let range = self.signed_range(g)?;
        let values = binary_range(Binary::Div, &f.range(bits)?, &range, bits)?;
        Ok(Enclosure::new(self.quotient(&f.model, &g.model, &range)?, values, bits)?)
    }

    /// `f / g`, where `g` takes its values in `range`.
    fn quotient(&self, f: &Model, g: &Model, range: &Interval) -> Checked<Option<Model>> {
        let bits = &self.bits;
        if g.degree() == 0 {
            let inverse = binary_range(Binary::Div, &Interval::integer(1), range, bits)?;
            return Ok(Some(f.mul(&Model::constant(&inverse, bits)?, bits)?));
        }
        let Some(h) = self.guess(Question::Quotient(f, g))? else { return Ok(None) };
        guess::quotient(f, g, range, h, bits).map(Some)
    }

    /// With a positive base, `f^g` is `exp(log(f) g)`.
    fn power(&self, f: &Enclosure, g: &Enclosure) -> Checked<Enclosure> {
        let bits = &self.bits;
        let base = Enclosure { values: self.signed_range(f)?, model: f.model.clone() };
        if base.values.is_positive() {
            return self.exp(&self.binary(Binary::Mul, &self.log(&base)?, g)?);
        }
        let values = binary_range(Binary::Power, &base.range(bits)?, &g.range(bits)?, bits)?;
        Ok(Enclosure::new(None, values, bits)?)
    }

    /// If `u - v >= -e` for some `e >= 0`, then `max(u, v) - u` lies in `[0, e]`.
    fn greater(&self, f: &Enclosure, g: &Enclosure) -> Checked<Option<Model>> {
        let bits = &self.bits;
        for (u, v) in [(f, g), (g, f)] {
            if u.range(bits)?.lower() >= v.range(bits)?.upper() {
                return Ok(Some(u.model.clone()));
            }
        }
        let lead = f.model.sub(&g.model, bits)?;
        let (u, least) = match &*self.advice.answer(Question::Greater(&lead), bits.count())? {
            Hint::None => return Ok(None),
            Hint::Greater(Side::Left, h) => (f, floor(&lead, h, bits)?),
            Hint::Greater(Side::Right, h) => (g, floor(&lead.neg(bits.meter())?, h, bits)?),
            _ => return Err(Reason::Malformed.into()),
        };
        let rough = &Precision::fixed(SHORTFALL_BITS, bits.meter());
        let e = least.neg().max(Dyadic::ZERO).rounded(rough, Round::Up)?;
        let shortfall = Model::constant(&Interval::between(Dyadic::ZERO, e), bits)?;
        Ok(Some(u.model.add(&shortfall, bits)?))
    }

    /// `op` of a function that takes its values in `range`, given its model if it has one.
    pub fn finish(&self, op: Unary, range: &Interval, model: Option<Model>) -> Checked<Enclosure> {
        let rough = &Precision::fixed(ROUGH_BITS, self.bits.meter());
        let values = unary_range(op, range, if model.is_some() { rough } else { &self.bits })?;
        Ok(Enclosure::new(model, values, &self.bits)?)
    }

    /// `op` at `p(0)`.
    fn centre(&self, op: Unary, f: &Model) -> Checked<Interval> {
        unary_range(op, &Interval::point(f.polynomial_at(0, self.bits.meter())?), &self.bits)
    }

    pub fn root(&self, n: u32, f: &Enclosure) -> Checked<Enclosure> {
        let range = self.signed_range(f)?;
        let is_smooth = range.is_positive() || (n % 2 == 1 && range.is_negative());
        let mut model = None;
        if f.model.degree() > 0
            && is_smooth
            && let Some(h) = self.guess(Question::Root(&f.model, n))?
        {
            model = Some(guess::root(&f.model, &range, n, h, &self.bits)?);
        }
        self.finish(Unary::Root(n), &range, model)
    }

    pub fn exp(&self, f: &Enclosure) -> Checked<Enclosure> {
        let mut model = None;
        if f.model.degree() > 0
            && let Some(h) = self.guess(Question::Exp(&f.model))?
        {
            model = Some(guess::exp(&f.model, &self.centre(Unary::Exp, &f.model)?, h, &self.bits)?);
        }
        self.finish(Unary::Exp, &f.range(&self.bits)?, model)
    }

    /// Models of the cosine and the sine. One pair of guesses serves for both.
    pub fn circle(&self, f: &Model) -> Checked<Option<[Model; 2]>> {
        let bits = &self.bits;
        if f.degree() == 0 {
            return Ok(None);
        }
        let guesses = match &*self.advice.answer(Question::Circle(f), bits.count())? {
            Hint::None => return Ok(None),
            Hint::Pair(c, s) => [Model::guess(c, bits)?, Model::guess(s, bits)?],
            _ => return Err(Reason::Malformed.into()),
        };
        let centre = elementary::circle(&Interval::point(f.polynomial_at(0, bits.meter())?), bits)?;
        Ok(Some(guess::circle(f, &centre, guesses, bits)?))
    }

    /// The mean of order `k` of `w`, on a piece where `X = middle + radius t` has the model `x`.
    pub fn mean(&self, k: u32, w: &Enclosure, x: &Model, radius: &Interval) -> Checked<Enclosure> {
        let bits = &self.bits;
        let mut model = None;
        if !radius.contains_zero() {
            let per_radius = Interval::integer(1).div(radius, bits)?;
            let position = x.mul(&Model::constant(&per_radius, bits)?, bits)?;
            if let Some(h) = self.guess(Question::Mean(&w.model, k, &position))? {
                model = Some(guess::mean(&w.model, k, &position, h, bits)?);
            }
        }
        self.finish(Unary::Mean(k), &w.range(bits)?, model)
    }

    /// The rate is `1/φ`, for every function `φ` that the model stands for. What is learnt of those holds of `f` too.
    pub fn log(&self, f: &Enclosure) -> Checked<Enclosure> {
        let bits = &self.bits;
        let tube = self.signed_range(&Enclosure::of_model(f.model.clone(), bits)?)?;
        let mut rate = None;
        if f.model.degree() > 0 && tube.is_positive() {
            rate = self.quotient(&Model::constant(&Interval::integer(1), bits)?, &f.model, &tube)?;
        }
        self.by_rate(Unary::Log, &f.model, &f.range(bits)?.meet(&tube), rate)
    }

    /// The rate is `1/(1 + φ^2)`.
    pub fn atan(&self, f: &Enclosure) -> Checked<Enclosure> {
        let (p, bits) = (&f.model, &self.bits);
        let mut rate = None;
        if p.degree() > 0 {
            let one = Model::constant(&Interval::integer(1), bits)?;
            let denominator = p.mul(p, bits)?.add(&one, bits)?;
            let values = p.range(bits)?.pow(2, bits)?.add(&Interval::integer(1), bits)?;
            rate = self.quotient(&one, &denominator, &values)?;
        }
        self.by_rate(Unary::Atan, p, &f.range(bits)?, rate)
    }

    /// The rate is `-2 exp(-φ^2)/sqrt(pi)`.
    pub fn erfc(&self, f: &Enclosure, root_of_pi: &Interval) -> Checked<Enclosure> {
        let (p, bits) = (&f.model, &self.bits);
        let mut rate = None;
        if p.degree() > 0 {
            let exponent = p.mul(p, bits)?.neg(bits.meter())?;
            let gauss = self.exp(&Enclosure::of_model(exponent, bits)?)?.model;
            let factor = Interval::integer(-2).div(root_of_pi, bits)?;
            rate = Some(gauss.mul(&Model::constant(&factor, bits)?, bits)?);
        }
        self.by_rate(Unary::Erfc, p, &f.range(bits)?, rate)
    }

    /// A function from a model of its derivative. One that is only a rough constant is worth no more than an interval.
    fn by_rate(&self, op: Unary, p: &Model, range: &Interval, rate: Option<Model>) -> Checked<Enclosure> {
        let mut model = None;
        if let Some(rate) = rate
            && (rate.degree() > 0 || rate.error().value().top() < rate.top() - 4)
        {
            model = Some(guess::primitive(p, &self.centre(op, p)?, &rate, &self.bits)?);
        }
        self.finish(op, range, model)
    }
}
