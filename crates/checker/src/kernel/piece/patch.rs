//! Enclosing terms on one piece. Each gets an interval, which tests its domain, and a model, which is accurate.

use super::advice::{Hints, Question};
use crate::model::{MAX_DEGREE, Model, floor::floor, rules};
use crate::term::{Binary, Context, Id, PI, Term, Unary, binary_range, unary_cost, unary_range};
use crate::{arithmetic::elementary, prelude::*, work::check_precision};
use numcert_cert_format::evidence::{Floor, Hint, Side};

/// Enough for an interval that only backs up a model.
const ROUGH_BITS: u32 = 12;
/// A power whose slope is about this many times its size has no model of a useful degree.
pub const STEEP: u64 = 1 << 20;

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

    /// Without a model, the interval stands in for one.
    pub fn new(model: Option<Model>, values: Interval, bits: u32) -> Self {
        Self { model: model.unwrap_or_else(|| Model::constant(&values, bits)), values }
    }

    pub fn range(&self, bits: u32) -> Interval {
        self.values.meet(&self.model.range(bits))
    }
}

pub struct Patch<'a> {
    pub context: &'a mut Context,
    advice: Hints<'a>,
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
    pub fn new(context: &'a mut Context, advice: Hints<'a>, [start, end]: [Id; 2], bits: u32) -> Checked<Self> {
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
        self.keep(&negated)?;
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
            None => Ok(Rc::new(Enclosure::new(None, self.context.constant(id, self.bits)?, self.bits))),
        }
    }

    pub fn keep(&mut self, model: &Model) -> Checked<()> {
        require(model.degree() <= MAX_DEGREE, Reason::Limit("degree"))?;
        require(model.top().max(model.error().value().top()) <= MAX_EXPONENT, OUT_OF_RANGE)?;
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

    fn ask(&self, question: Question) -> Checked<Hint> {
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
            Term::Unary(op, a) => self.operand(a).and_then(|f| self.unary(op, a, &f))?,
            _ => return Err(Reason::Malformed.into()),
        }))
    }

    /// `op` of the term `a`, which `f` encloses.
    fn unary(&mut self, op: Unary, a: Id, f: &Enclosure) -> Checked<Enclosure> {
        let (p, bits) = (&f.model, self.bits);
        Ok(match op {
            Unary::Neg => Enclosure { model: p.neg(), values: f.values.neg() },
            Unary::Solution(ode, index) => {
                Enclosure::of_model(self.context.solution([ode, index], p, &f.range(bits), bits)?, bits)
            }
            Unary::Pow(k) => {
                let values = unary_range(op, &f.range(bits), bits, &mut self.context.meter)?;
                let is_steep = k > STEEP && p.slope(bits).top() - p.top() > -i64::from((k / STEEP).ilog2());
                Enclosure::new(if is_steep { None } else { Some(Model::clone(&*self.power(a, p, k)?)) }, values, bits)
            }
            Unary::Cos | Unary::Sin => match self.circle(a, p)? {
                Some(both) => {
                    Enclosure { model: both[usize::from(op == Unary::Sin)].clone(), values: Interval::unit() }
                }
                None => self.function(op, f)?,
            },
            _ => self.function(op, f)?,
        })
    }

    /// From the power before it where that is at hand, as in a polynomial written term by term.
    fn power(&mut self, base: Id, f: &Model, k: u64) -> Checked<Rc<Model>> {
        if let Some(known) = self.powers.get(&(base, k)) {
            return Ok(known.clone());
        } else if k <= 1 {
            return Ok(Rc::new(f.clone()));
        }
        let is_at_hand = |&step: &u64| k % 2 == 1 || self.powers.contains_key(&(base, k - step));
        let part = [1, 2].into_iter().find(is_at_hand).unwrap_or(k / 2);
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
                return Ok(Enclosure::new(model, values, bits));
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
        Ok(Enclosure::new(model, values, bits))
    }

    /// The range of `f`, moved away from 0 by a sum of squares.
    pub fn signed_range(&mut self, f: &Enclosure) -> Checked<Interval> {
        let range = f.range(self.bits);
        let hint = if f.model.degree() == 0 { Hint::None } else { self.ask(Question::Sign(&f.model, &range))? };
        let (lower, upper) = (range.lower().clone(), range.upper().clone());
        Ok(range.meet(&match hint {
            Hint::None => return Ok(range),
            Hint::Floor(h) if f.model.mean().sign().is_ge() => Interval::between(self.floor(&f.model, &h)?, upper),
            Hint::Floor(h) => Interval::between(lower, self.floor(&f.model.neg(), &h)?.neg()),
            _ => return Err(Reason::Malformed.into()),
        }))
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

    /// The cosine and the sine of the term `a`. One pair of guesses serves for both.
    fn circle(&mut self, a: Id, f: &Model) -> Checked<Option<&[Model; 2]>> {
        if f.degree() > 0 && !self.circles.contains_key(&a) {
            let both = match self.ask(Question::Circle(f))? {
                Hint::None => None,
                Hint::Pair(c, s) => {
                    let guesses = [Model::guess(&c, self.bits)?, Model::guess(&s, self.bits)?];
                    guesses.iter().try_for_each(|h| self.pay(h.degree(), f.degree()).and_then(|()| self.keep(h)))?;
                    let start = Interval::point(f.polynomial_at(0));
                    self.context.meter.spend(unary_cost(Unary::Sin, &start, self.bits))?;
                    let centre = elementary::circle(&start, self.bits).ok_or(OUT_OF_RANGE)?;
                    Some(rules::circle(f, &centre, guesses, self.bits))
                }
                _ => return Err(Reason::Malformed.into()),
            };
            self.circles.insert(a, both);
        }
        Ok(self.circles.get(&a).and_then(Option::as_ref))
    }

    /// `op` at `p(0)`.
    fn centre(&mut self, op: Unary, f: &Model) -> Checked<Interval> {
        unary_range(op, &Interval::point(f.polynomial_at(0)), self.bits, &mut self.context.meter)
    }

    /// The interval of `op(f)`, which tests its domain, and a model if the hints lead to one.
    fn function(&mut self, op: Unary, f: &Enclosure) -> Checked<Enclosure> {
        let (bits, p) = (self.bits, &f.model);
        let mut range = if matches!(op, Unary::Sign | Unary::Root(_)) { self.signed_range(f)? } else { f.range(bits) };
        let model = match op {
            Unary::Mean(order) => self.mean(order, p)?,
            _ if p.degree() == 0 => None,
            Unary::Root(n) if range.is_positive() || (n % 2 == 1 && range.is_negative()) => {
                self.guess(Question::Root(p, n), p, n - 1)?.map(|h| rules::root(p, &range, n, h, bits)).transpose()?
            }
            Unary::Exp => {
                self.guess(Question::Exp(p), p, 1)?.map(|h| rules::exp(p, &self.centre(op, p)?, h, bits)).transpose()?
            }
            Unary::Log | Unary::Atan | Unary::Erfc => self.primitive(op, p, &mut range)?,
            _ => None,
        };
        let values = unary_range(op, &range, if model.is_some() { ROUGH_BITS } else { bits }, &mut self.context.meter)?;
        Ok(Enclosure::new(model, values, bits))
    }

    fn mean(&mut self, order: u32, w: &Model) -> Checked<Option<Model>> {
        let Some(per_radius) = Interval::integer(1).div(&self.radius, self.bits) else { return Ok(None) };
        let position = self.times(&self.variables[0].clone().model, &Model::constant(&per_radius, self.bits))?;
        let h = self.guess(Question::Mean(w, order, &position), &position, 1)?;
        h.map(|h| rules::mean(w, order, &position, h, self.bits)).transpose()
    }

    /// A function from its derivative, which has to be modelled for every function within the error of `p`, and not
    /// only for the one whose values lie in `range`. What is learnt of those narrows that too.
    fn primitive(&mut self, op: Unary, p: &Model, range: &mut Interval) -> Checked<Option<Model>> {
        let (bits, one) = (self.bits, Model::constant(&Interval::integer(1), self.bits));
        let rate = if op == Unary::Log {
            let tube = self.signed_range(&Enclosure::of_model(p.clone(), bits))?;
            *range = range.meet(&tube);
            if tube.is_positive() { self.quotient(&one, p, &tube)? } else { None }
        } else if op == Unary::Atan {
            let denominator = self.times(p, p)?.add(&one, bits);
            let values = p.range(bits).pow(2, bits).ok_or(OUT_OF_RANGE)?.add(&Interval::integer(1), bits);
            self.quotient(&one, &denominator, &values)?
        } else {
            let exponent = Enclosure::of_model(self.times(p, p)?.neg(), bits);
            let (gauss, root) = (self.function(Unary::Exp, &exponent)?.model, self.context.unary(Unary::Root(2), PI));
            let factor = Interval::integer(-2).div(&self.context.constant(root, bits)?, bits).ok_or(OUT_OF_RANGE)?;
            Some(gauss.mul(&Model::constant(&factor, bits), bits))
        };
        // A rate with a constant model and a varying function is worth no more than an interval.
        let is_useful = |rate: &Model| rate.degree() > 0 || rate.error().value().top() < rate.top() - 4;
        let Some(rate) = rate.filter(is_useful) else { return Ok(None) };
        self.pay(rate.degree(), p.degree())?;
        Ok(Some(rules::primitive(p, &self.centre(op, p)?, &rate, bits)))
    }
}
