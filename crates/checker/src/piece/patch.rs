//! Enclosing terms on one piece. Each gets an interval, which tests its domain, and a model, which is accurate.

use super::advice::{Advice, Question};
use crate::arithmetic::{Dyadic, Interval, MAX_EXPONENT, Round, elementary};
use crate::fault::{Checked, Reason, require};
use crate::model::{MAX_DEGREE, Model, floor::floor, rules};
use crate::term::{Binary, Context, Id, PI, Term, Unary, binary_range, unary_range};
use crate::work::check_precision;
use alloc::{collections::BTreeMap, rc::Rc, vec, vec::Vec};
use numcert_cert_format::evidence::{Floor, Hint, Side};

/// Enough for an interval that only backs up a model.
const ROUGH_BITS: u32 = 12;

/// Two descriptions of one function of `t` in [-1, 1].
#[derive(Clone, Debug)]
pub struct Enclosure {
    pub model: Model,
    values: Interval,
}

impl Enclosure {
    pub fn of_model(model: Model, bits: u32) -> Self {
        Self { values: model.range(bits), model }
    }

    pub fn of_range(values: Interval, bits: u32) -> Self {
        Self { model: Model::constant(&values, bits), values }
    }

    pub fn range(&self, bits: u32) -> Interval {
        self.values.meet(&self.model.range(bits))
    }

    fn neg(&self) -> Self {
        Self { model: self.model.neg(), values: self.values.neg() }
    }
}

pub struct Patch<'a> {
    pub context: &'a mut Context,
    advice: &'a dyn Advice,
    pub bits: u32,
    /// Variable 0 is `X = middle + radius t`.
    pub variables: Vec<Rc<Enclosure>>,
    pub radius: Interval,
    enclosures: BTreeMap<Id, Rc<Enclosure>>,
    powers: BTreeMap<(Id, u64), Rc<Model>>,
    circles: BTreeMap<Id, Option<[Model; 2]>>,
    held_bits: u64,
}

impl<'a> Patch<'a> {
    /// `X` runs between two constants, which need not be rational: what is unknown of them is in the model's error.
    pub fn new(context: &'a mut Context, advice: &'a dyn Advice, [start, end]: [Id; 2], bits: u32) -> Checked<Self> {
        check_precision(bits)?;
        let width = context.sub(end, start);
        let radius = context.constant(width, bits)?.shifted(-1);
        let (start, end) = (context.constant(start, bits)?, context.constant(end, bits)?);
        let middle = Model::constant(&start.add(&end, bits + 2).shifted(-1), bits);
        let model = Model::identity().mul(&Model::constant(&radius, bits), bits).add(&middle, bits);
        let variables = vec![Rc::new(Enclosure { model, values: start.hull(&end) })];
        let (enclosures, powers, circles) = Default::default();
        Ok(Self { context, advice, bits, variables, radius, enclosures, powers, circles, held_bits: 0 })
    }

    /// Success also shows that the term is defined on the whole piece.
    pub fn enclose(&mut self, root: Id) -> Checked<Rc<Enclosure>> {
        let is_ready = |id| self.context.is_constant(id) || self.enclosures.contains_key(&id);
        for id in self.context.postorder(root, is_ready) {
            let enclosure = self.apply(id).map_err(|fault| fault.from_source(self.context.origin_of(id)))?;
            self.keep(&enclosure.model)?;
            self.enclosures.insert(id, enclosure);
        }
        self.operand(root)
    }

    pub fn range(&mut self, root: Id) -> Checked<Interval> {
        Ok(self.enclose(root)?.range(self.bits))
    }

    /// An upper bound on a term.
    pub fn ceiling(&mut self, root: Id) -> Checked<Dyadic> {
        let f = self.enclose(root)?;
        let (negated, range) = (f.model.neg(), f.range(self.bits));
        match self.ask(Question::Ceiling(&negated, &range))? {
            Hint::None => Ok(range.upper().clone()),
            Hint::Floor(evidence) => Ok(self.floor(&negated, &evidence)?.neg().min(range.upper().clone())),
            _ => Err(Reason::Malformed.into()),
        }
    }

    /// The integral of a term over the piece.
    pub fn integral(&mut self, root: Id) -> Checked<Interval> {
        let f = self.enclose(root)?;
        Ok(f.model.integral(self.bits).meet(&f.values.shifted(1)).mul(&self.radius, self.bits))
    }

    fn operand(&mut self, id: Id) -> Checked<Rc<Enclosure>> {
        match self.enclosures.get(&id) {
            Some(enclosure) => Ok(enclosure.clone()),
            None => Ok(Rc::new(Enclosure::of_range(self.context.constant(id, self.bits)?, self.bits))),
        }
    }

    pub fn keep(&mut self, model: &Model) -> Checked<()> {
        require(model.degree() <= MAX_DEGREE, Reason::Limit("degree"))?;
        require(model.top().max(model.error().value().top()) <= MAX_EXPONENT, Reason::Limit("the size of numbers"))?;
        let size = (model.degree() as u64 + 4) * (u64::from(self.bits) + 400);
        self.held_bits += size;
        self.context.meter.hold(self.held_bits)?;
        self.context.meter.spend(size)
    }

    fn pay(&mut self, a: usize, b: usize) -> Checked<()> {
        self.context.meter.pay_product(a, b, self.bits)
    }

    pub fn times(&mut self, a: &Model, b: &Model) -> Checked<Model> {
        self.pay(a.degree(), b.degree())?;
        Ok(a.mul(b, self.bits))
    }

    fn ask(&mut self, question: Question) -> Checked<Hint> {
        self.advice.answer(question, self.bits)
    }

    /// A guess whose rule takes `products` products with `f`.
    fn guess(&mut self, question: Question, f: &Model, products: u32) -> Checked<Option<Model>> {
        let h = match self.ask(question)? {
            Hint::None => return Ok(None),
            Hint::Guess(h) => Model::guess(&h, self.bits)?,
            _ => return Err(Reason::Malformed.into()),
        };
        (0..products).try_for_each(|_| self.pay(h.degree(), h.degree().max(f.degree())))?;
        Ok(Some(h))
    }

    pub fn floor(&mut self, f: &Model, evidence: &Floor) -> Checked<Dyadic> {
        self.pay(evidence.squares.coefficients.len(), evidence.squares.coefficients.len())?;
        floor(f, evidence, self.bits)
    }

    fn apply(&mut self, id: Id) -> Checked<Rc<Enclosure>> {
        Ok(Rc::new(match *self.context.term(id) {
            Term::Variable(index) => return Ok(self.variables.get(index).ok_or(Reason::Malformed)?.clone()),
            Term::Binary(Binary::Needs, a, b) => return self.operand(b).and_then(|_| self.operand(a)),
            Term::Binary(op, a, b) => {
                let (f, g) = (self.operand(a)?, self.operand(b)?);
                let Enclosure { model, values } = self.binary(op, &f, &g)?;
                Enclosure { model, values: self.context.unsigned(id, values) }
            }
            Term::Unary(op, a) => {
                let f = self.operand(a)?;
                match op {
                    Unary::Neg => f.neg(),
                    Unary::Sign => {
                        let values = self.signed_range(&f)?;
                        self.complete(op, &Enclosure { values, model: f.model.clone() }, None)?
                    }
                    Unary::Solution(binder, component) => {
                        let model =
                            self.context.solution(binder, component, &f.model, &f.range(self.bits), self.bits)?;
                        Enclosure::of_model(model, self.bits)
                    }
                    Unary::Pow(k) => {
                        let values = unary_range(op, &f.range(self.bits), self.bits, &mut self.context.meter)?;
                        Enclosure { model: Model::clone(&*self.power(a, &f.model, k)?), values }
                    }
                    Unary::Cos | Unary::Sin => {
                        if !self.circles.contains_key(&a) {
                            let pair = self.circle(&f.model)?;
                            self.circles.insert(a, pair);
                        }
                        let model = self
                            .circles
                            .get(&a)
                            .and_then(|pair| Some(pair.as_ref()?[usize::from(op == Unary::Sin)].clone()));
                        match model {
                            Some(model) => Enclosure { model, values: Interval::between((-1).into(), Dyadic::ONE) },
                            None => self.complete(op, &f, None)?,
                        }
                    }
                    _ => self.function(op, &f)?,
                }
            }
            _ => return Err(Reason::Malformed.into()),
        }))
    }

    /// From the power before it where that is at hand, as in a polynomial written term by term.
    fn power(&mut self, base: Id, f: &Model, k: u64) -> Checked<Rc<Model>> {
        if let Some(known) = self.powers.get(&(base, k)) {
            return Ok(known.clone());
        } else if k <= 1 {
            return Ok(Rc::new(f.clone()));
        }
        let has = |power| self.powers.contains_key(&(base, power));
        let part = if k % 2 == 1 || has(k - 1) {
            1
        } else if has(k - 2) {
            2
        } else {
            k / 2
        };
        let (first, second) = (self.power(base, f, part)?, self.power(base, f, k - part)?);
        let product = Rc::new(self.times(&first, &second)?);
        self.keep(&product)?;
        self.powers.insert((base, k), product.clone());
        Ok(product)
    }

    fn binary(&mut self, op: Binary, f: &Enclosure, g: &Enclosure) -> Checked<Enclosure> {
        let bits = self.bits;
        let (model, operands) = match op {
            Binary::Add => (Some(f.model.add(&g.model, bits)), [&f.values, &g.values]),
            Binary::Mul => (Some(self.times(&f.model, &g.model)?), [&f.values, &g.values]),
            Binary::Needs => (Some(f.model.clone()), [&f.values, &g.values]),
            Binary::Max => (self.greater(f, g)?, [&f.range(bits), &g.range(bits)]),
            Binary::Div => {
                let range = self.signed_range(g)?;
                let values = binary_range(op, &f.range(bits), &range, bits, &mut self.context.meter)?;
                let model = self.quotient(&f.model, &g.model, &range)?;
                return Ok(self.pair(model, values));
            }
            Binary::Power => {
                let base = Enclosure { values: self.signed_range(f)?, model: f.model.clone() };
                if base.values.is_positive() {
                    let log = self.function(Unary::Log, &base)?;
                    return self.binary(Binary::Mul, &log, g).and_then(|exponent| self.function(Unary::Exp, &exponent));
                }
                (None, [&base.range(bits), &g.range(bits)])
            }
        };
        let values = binary_range(op, operands[0], operands[1], bits, &mut self.context.meter)?;
        Ok(self.pair(model, values))
    }

    fn pair(&self, model: Option<Model>, values: Interval) -> Enclosure {
        Enclosure { model: model.unwrap_or_else(|| Model::constant(&values, self.bits)), values }
    }

    /// The range of `f`, moved away from 0 by a sum of squares.
    pub fn signed_range(&mut self, f: &Enclosure) -> Checked<Interval> {
        let range = f.range(self.bits);
        let hint = if f.model.degree() == 0 { Hint::None } else { self.ask(Question::Sign(&f.model, &range))? };
        let narrowed = match hint {
            Hint::None => return Ok(range),
            Hint::Floor(evidence) if f.model.mean().sign().is_ge() => {
                [self.floor(&f.model, &evidence)?, range.upper().clone()]
            }
            Hint::Floor(evidence) => [range.lower().clone(), self.floor(&f.model.neg(), &evidence)?.neg()],
            _ => return Err(Reason::Malformed.into()),
        };
        let [lower, upper] = narrowed;
        Ok(range.meet(&Interval::between(lower, upper)))
    }

    /// If `u - v >= -e` for some `e >= 0`, then `max(u, v) - u` lies in `[0, e]`.
    fn greater(&mut self, f: &Enclosure, g: &Enclosure) -> Checked<Option<Model>> {
        let bits = self.bits;
        let ordered = [(f, g), (g, f)].into_iter().find(|(u, v)| u.range(bits).lower() >= v.range(bits).upper());
        if let Some((u, _)) = ordered {
            return Ok(Some(u.model.clone()));
        }
        let lead = f.model.sub(&g.model, bits);
        let (u, least) = match self.ask(Question::Greater(&lead))? {
            Hint::None => return Ok(None),
            Hint::Greater(Side::Left, evidence) => (f, self.floor(&lead, &evidence)?),
            Hint::Greater(Side::Right, evidence) => (g, self.floor(&lead.neg(), &evidence)?),
            _ => return Err(Reason::Malformed.into()),
        };
        let shortfall = Interval::between(Dyadic::ZERO, least.neg().max(Dyadic::ZERO).rounded(32, Round::Up));
        Ok(Some(u.model.add(&Model::constant(&shortfall, bits), bits)))
    }

    /// `f / g`, where `g` takes its values in `range`.
    fn quotient(&mut self, f: &Model, g: &Model, range: &Interval) -> Checked<Option<Model>> {
        if g.degree() == 0 {
            let inverse = binary_range(Binary::Div, &Interval::integer(1), range, self.bits, &mut self.context.meter)?;
            return self.times(f, &Model::constant(&inverse, self.bits)).map(Some);
        }
        self.guess(Question::Quotient(f, g), g, 1)?.map(|h| rules::quotient(f, g, range, h, self.bits)).transpose()
    }

    fn circle(&mut self, f: &Model) -> Checked<Option<[Model; 2]>> {
        let pair = match if f.degree() == 0 { Hint::None } else { self.ask(Question::Circle(f))? } {
            Hint::None => return Ok(None),
            Hint::Pair(c, s) => [Model::guess(&c, self.bits)?, Model::guess(&s, self.bits)?],
            _ => return Err(Reason::Malformed.into()),
        };
        pair.iter().try_for_each(|h| self.pay(h.degree(), f.degree()))?;
        let start = Interval::point(f.polynomial_at(0));
        self.context.meter.spend(crate::term::unary_cost(Unary::Sin, &start, self.bits))?;
        let centre = elementary::circle(&start, self.bits).ok_or(Reason::Limit("the size of numbers"))?;
        Ok(Some(rules::circle(f, &centre, pair, self.bits)))
    }

    /// `op` at `p(0)`.
    fn centre(&mut self, op: Unary, f: &Model) -> Checked<Interval> {
        unary_range(op, &Interval::point(f.polynomial_at(0)), self.bits, &mut self.context.meter)
    }

    fn function(&mut self, op: Unary, f: &Enclosure) -> Checked<Enclosure> {
        let (bits, p, one) = (self.bits, &f.model, Model::constant(&Interval::integer(1), self.bits));
        // Every function within the error of `p`, and not only the one that `f.values` speaks of.
        let tube = Enclosure::of_model(p.clone(), bits);
        let mut f = Enclosure { values: f.range(bits), model: p.clone() };
        let rate = match op {
            Unary::Mean(order) => {
                let per_radius =
                    binary_range(Binary::Div, &Interval::integer(1), &self.radius, bits, &mut self.context.meter);
                let Ok(per_radius) = per_radius else { return self.complete(op, &f, None) };
                let position = self.variables[0].model.mul(&Model::constant(&per_radius, bits), bits);
                let h = self.guess(Question::Mean { of: p, order, position: &position }, &position, 1)?;
                return self.complete(op, &f, h.map(|h| rules::mean(p, order, &position, h, bits)).transpose()?);
            }
            _ if p.degree() == 0 => None,
            Unary::Root(n) => {
                f.values = self.signed_range(&f)?;
                let usable = !f.values.contains_zero() && (n % 2 == 1 || f.values.is_positive());
                let h = if usable { self.guess(Question::Root(p, n), p, n - 1)? } else { None };
                return self.complete(op, &f, h.map(|h| rules::root(p, &f.values, n, h, bits)).transpose()?);
            }
            Unary::Exp => {
                let Some(h) = self.guess(Question::Exp(p), p, 1)? else { return self.complete(op, &f, None) };
                let model = rules::exp(p, &self.centre(op, p)?, h, bits)?;
                return self.complete(op, &f, Some(model));
            }
            Unary::Log => {
                let range = self.signed_range(&tube)?;
                f.values = f.values.meet(&range);
                if range.is_positive() { self.quotient(&one, p, &range)? } else { None }
            }
            Unary::Atan => {
                let denominator = self.times(p, p)?.add(&one, bits);
                let range = tube
                    .values
                    .pow(2, bits)
                    .ok_or(Reason::Limit("the size of numbers"))?
                    .add(&Interval::integer(1), bits);
                self.quotient(&one, &denominator, &range)?
            }
            Unary::Erfc => {
                let exponent = Enclosure::of_model(self.times(p, p)?.neg(), bits);
                let gauss = self.function(Unary::Exp, &exponent)?.model;
                let root = self.context.unary(Unary::Root(2), PI);
                let factor =
                    Interval::integer(-2).div(&self.context.constant(root, bits)?, bits).ok_or(Reason::Malformed)?;
                Some(gauss.mul(&Model::constant(&factor, bits), bits))
            }
            Unary::Neg | Unary::Pow(_) | Unary::Cos | Unary::Sin | Unary::Sign | Unary::Solution(..) => None,
        };
        // A rate with a constant model and a varying function is worth no more than an interval.
        let Some(rate) = rate.filter(|rate| rate.degree() > 0 || rate.error().value().top() < rate.top() - 4) else {
            return self.complete(op, &f, None);
        };
        self.pay(rate.degree(), p.degree())?;
        let model = rules::primitive(p, &self.centre(op, p)?, &rate, bits);
        self.complete(op, &f, Some(model))
    }

    /// Adds the interval of `op(f)` to its model, or lets it stand in for the model.
    fn complete(&mut self, op: Unary, f: &Enclosure, model: Option<Model>) -> Checked<Enclosure> {
        let (range, bits) = (f.range(self.bits), if model.is_some() { ROUGH_BITS } else { self.bits });
        let values = unary_range(op, &range, bits, &mut self.context.meter)?;
        Ok(self.pair(model, values))
    }
}
