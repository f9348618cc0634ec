//! Enclosing terms on one piece, each once and after its operands.

use super::advice::Hints;
use super::enclosure::Enclosure;
use super::modeller::Modeller;
use crate::arithmetic::{Dyadic, Interval, MAX_DEGREE, MAX_EXPONENT, Model, OUT_OF_RANGE};
use crate::fault::{Checked, Reason, require};
use crate::meter::{List, Precision, Table};
use crate::term::{Context, Id, PI, Term, Unary, unary_range};

/// A power whose slope is about this many times its size has no model of a useful degree.
pub const STEEP: u64 = 1 << 20;

pub struct Patch<'a> {
    pub context: &'a mut Context,
    modeller: Modeller<'a>,
    radius: Interval,
    /// Variable 0 is `X = middle + radius t`. The others are unknowns.
    variables: List<Enclosure>,
    enclosures: Table<Id, Enclosure>,
    powers: Table<(Id, u64), Model>,
    circles: Table<Id, Option<[Model; 2]>>,
}

/// Tested: a model is of a size that further operations can take.
fn admit(model: &Model) -> Checked<()> {
    require(model.degree() <= MAX_DEGREE, Reason::Limit("degree"))?;
    require(model.top().max(model.error().value().top()) <= MAX_EXPONENT, OUT_OF_RANGE)
}

impl<'a> Patch<'a> {
    /// `X` runs between two constants, which need not be rational: what is unknown of them is in the model's error.
    pub fn new(context: &'a mut Context, advice: Hints<'a>, [start, end]: [Id; 2], bits: u32) -> Checked<Self> {
        let width = context.terms.sub(end, start)?;
        let radius = context.constant(width, bits)?.shifted(-1);
        let start = context.constant(start, bits)?;
        let end = context.constant(end, bits)?;
        let bits = &context.precision(bits)?;
        let middle = Model::constant(&start.add(&end, &bits.finer(2))?.shifted(-1), bits)?;
        let offset = Model::identity(bits)?.mul(&Model::constant(&radius, bits)?, bits)?;
        let x = Enclosure { model: offset.add(&middle, bits)?, values: start.hull(&end) };
        Ok(Self {
            context,
            modeller: Modeller { advice, bits: bits.clone() },
            radius,
            variables: List::of(bits.meter(), [x])?,
            enclosures: Table::new(bits.meter()),
            powers: Table::new(bits.meter()),
            circles: Table::new(bits.meter()),
        })
    }

    pub fn bits(&self) -> &Precision {
        &self.modeller.bits
    }

    pub fn radius(&self) -> &Interval {
        &self.radius
    }

    /// A new variable. Whatever is then shown of a term holds for **every** function that this enclosure allows.
    pub fn unknown(&mut self, enclosure: Enclosure) -> Checked<Id> {
        admit(&enclosure.model)?;
        self.variables.push(enclosure)?;
        Ok(self.context.terms.variable(self.variables.len() - 1)?)
    }

    /// `X`, and the unknowns.
    pub fn variable_count(&self) -> usize {
        self.variables.len()
    }

    /// Success also shows that the term is defined on the whole piece.
    pub fn enclose(&mut self, root: Id) -> Checked<Enclosure> {
        let terms = &self.context.terms;
        let is_ready = |id| terms.is_constant(id) || self.enclosures.contains(&id);
        if is_ready(root) {
            return self.operand(root);
        }
        for id in terms.postorder(root, is_ready)? {
            let origin = self.context.terms.origin_of(id);
            let enclosure = self.apply(id).map_err(|fault| fault.from_source(origin))?;
            admit(&enclosure.model)?;
            self.enclosures.insert(id, enclosure)?;
        }
        self.operand(root)
    }

    pub fn range(&mut self, root: Id) -> Checked<Interval> {
        Ok(self.enclose(root)?.range(self.bits())?)
    }

    /// The range of a term, moved away from 0 by a floor.
    pub fn signed_range(&mut self, root: Id) -> Checked<Interval> {
        let f = self.enclose(root)?;
        self.modeller.signed_range(&f)
    }

    /// An upper bound on a term.
    pub fn ceiling(&mut self, root: Id) -> Checked<Dyadic> {
        let f = self.enclose(root)?;
        self.modeller.ceiling(&f)
    }

    /// The integral of a term over the piece.
    pub fn integral(&mut self, root: Id) -> Checked<Interval> {
        let f = self.enclose(root)?;
        let over_t = f.model.integral(self.bits())?.meet(&f.values.shifted(1));
        Ok(over_t.mul(&self.radius, self.bits())?)
    }

    /// A term that is enclosed already, or a constant.
    fn operand(&mut self, id: Id) -> Checked<Enclosure> {
        if let Some(enclosure) = self.enclosures.get(&id) {
            return Ok(enclosure.clone());
        }
        let value = self.context.constant(id, self.bits().count())?;
        let enclosure = Enclosure::new(None, value, self.bits())?;
        self.enclosures.insert(id, enclosure.clone())?;
        Ok(enclosure)
    }

    fn apply(&mut self, id: Id) -> Checked<Enclosure> {
        match self.context.terms.term(id) {
            Term::Variable(index) => Ok(self.variables.get(index).ok_or(Reason::Malformed)?.clone()),
            Term::Unary(Unary::Call(_), _) => self.call(id),
            Term::Unary(op, a) => self.unary(op, a),
            Term::Binary(op, a, b) => {
                let (f, g) = (self.operand(a)?, self.operand(b)?);
                let mut result = self.modeller.binary(op, &f, &g)?;
                if self.context.terms.is_abs(id) {
                    result.values = result.values.max(&Interval::integer(0));
                }
                Ok(result)
            }
            _ => Err(Reason::Malformed.into()),
        }
    }

    fn call(&mut self, id: Id) -> Checked<Enclosure> {
        let (bits, arguments) = (&self.bits().clone(), self.context.terms.as_call(id)?.1);
        let models = arguments.iter().map(|&argument| self.operand(argument).map(|each| each.model));
        let models = List::new(bits.meter()).filled(models)?;
        Ok(Enclosure::of_model(self.context.call(id, &models, bits)?, bits)?)
    }

    fn unary(&mut self, op: Unary, a: Id) -> Checked<Enclosure> {
        let f = &self.operand(a)?;
        let modeller = &self.modeller;
        let bits = &modeller.bits;
        match op {
            Unary::Neg => Ok(Enclosure { model: f.model.neg(bits.meter())?, values: f.values.neg() }),
            Unary::Pow(k) => self.power(a, f, k),
            Unary::Root(n) => modeller.root(n, f),
            Unary::Exp => modeller.exp(f),
            Unary::Log => modeller.log(f),
            Unary::Cos | Unary::Sin => self.circle(op, a, f),
            Unary::Atan => modeller.atan(f),
            Unary::Erfc => {
                let root_of_pi = self.context.terms.unary(Unary::Root(2), PI)?;
                modeller.erfc(f, &self.context.constant(root_of_pi, bits.count())?)
            }
            Unary::Mean(k) => modeller.mean(k, f, &self.variables[0].model, &self.radius),
            Unary::Floor | Unary::Exp2 => modeller.finish(op, &f.range(bits)?, None),
            Unary::Round(_) | Unary::Logb => Err(Reason::MayJump.into()),
            Unary::Call(_) => Err(Reason::Malformed.into()),
            Unary::Sign => modeller.finish(op, &modeller.signed_range(f)?, None),
            Unary::Solution(binder, component) => {
                let functions = self.context.functions(binder)?;
                Ok(Enclosure::of_model(functions.at(component, &f.model, &f.range(bits)?, bits)?, bits)?)
            }
        }
    }

    /// A whole power of the term `a`, which `f` encloses.
    fn power(&mut self, a: Id, f: &Enclosure, k: u64) -> Checked<Enclosure> {
        let bits = &self.bits().clone();
        let values = unary_range(Unary::Pow(k), &f.range(bits)?, bits)?;
        let is_steep = k > STEEP && f.model.slope(bits)?.top() + i64::from((k / STEEP).ilog2()) > f.model.top();
        let model = if is_steep { None } else { Some(self.power_model(a, &f.model, k)?) };
        Ok(Enclosure::new(model, values, bits)?)
    }

    /// From the power before it where that is at hand, as in a polynomial written term by term.
    fn power_model(&mut self, a: Id, f: &Model, k: u64) -> Checked<Model> {
        if k <= 1 {
            return Ok(f.clone());
        } else if let Some(known) = self.powers.get(&(a, k)) {
            return Ok(known.clone());
        }
        let part = match k {
            _ if k % 2 == 1 || self.powers.contains(&(a, k - 1)) => 1,
            _ if self.powers.contains(&(a, k - 2)) => 2,
            _ => k / 2,
        };
        let first = self.power_model(a, f, part)?;
        let product = first.mul(&self.power_model(a, f, k - part)?, self.bits())?;
        admit(&product)?;
        self.powers.insert((a, k), product.clone())?;
        Ok(product)
    }

    /// The cosine or the sine of the term `a`, which `f` encloses. The first of them to be needed finds both.
    fn circle(&mut self, op: Unary, a: Id, f: &Enclosure) -> Checked<Enclosure> {
        if !self.circles.contains(&a) {
            self.circles.insert(a, self.modeller.circle(&f.model)?)?;
        }
        let Some(Some([cos, sin])) = self.circles.get(&a) else {
            return self.modeller.finish(op, &f.range(self.bits())?, None);
        };
        let model = if op == Unary::Cos { cos } else { sin };
        Ok(Enclosure { model: model.clone(), values: Interval::unit() })
    }
}
