//! The models of terms at one precision, as `coq/Step.v` makes them.

use super::evidence::Step;
use super::ledger::Ledger;
use crate::numeric::{Attempt, Guesser, Model, Setback, greater};
use crate::term::{Binary, Id, Term, Terms, Unary};
use std::rc::Rc;

pub struct Session<'a> {
    pub terms: &'a mut Terms,
    pub bits: u32,
    pub constants: Ledger,
    pub piece: Ledger,
}

type Made = (Model, Option<Step>);

/// The result is the last of the models.
fn by_rule(name: &'static str, operands: &[Id], models: &[Model]) -> Made {
    let result = models.last().cloned().unwrap_or_default();
    (result, Some(Step::Rule { name, operands: operands.into(), models: models.into() }))
}

impl<'a> Session<'a> {
    pub fn new(terms: &'a mut Terms, bits: u32) -> Self {
        Self { terms, bits, constants: Ledger::default(), piece: Ledger::default() }
    }

    pub fn guesser(&self) -> Guesser {
        Guesser { bits: self.bits }
    }

    /// `(a - b)/2`
    pub fn stretch(&mut self, a: Id, b: Id) -> Attempt<Model> {
        Ok(self.model(a)?.sub(&*self.model(b)?).halved())
    }

    /// Starts on the piece that has `a` at `t = 1`, and `b` at `t = -1`.
    pub fn enter(&mut self, a: Id, b: Id) -> Attempt<()> {
        let ends = self.terms.binary(Binary::Add, a, b);
        let variable = self.model(ends)?.halved().add(&self.stretch(a, b)?.mul(self.bits, &Model::identity()));
        self.piece = Ledger::default();
        self.piece.know(self.terms.x(), variable);
        Ok(())
    }

    fn ledger(&mut self, id: Id) -> &mut Ledger {
        if self.terms.is_constant(id) { &mut self.constants } else { &mut self.piece }
    }

    /// Any integral or 0/0 in the term must have its model already.
    pub fn model(&mut self, id: Id) -> Attempt<Rc<Model>> {
        if let Some(value) = self.terms.rational(id) {
            return Ok(Rc::new(Model::fraction(self.bits, value)));
        } else if let Some(model) = self.ledger(id).find(id) {
            return Ok(model);
        }
        let made = match *self.terms.term(id) {
            Term::Pi => self.guesser().pi().map(|guess| by_rule("ByPi", &[], &[guess])),
            Term::Unary(f, a) => self.unary(f, a),
            Term::Binary(f, a, b) => self.binary(f, a, b),
            Term::Pow(a, n) => self.power(a, n).map(|model| (model, None)),
            _ => Err(Setback::Beyond("has a term with no model".into())),
        };
        let (model, step) = made.map_err(|setback| match setback {
            // No cut helps a constant.
            Setback::Wide if self.terms.is_constant(id) => Setback::Imprecise,
            other => other,
        })?;
        Ok(self.ledger(id).record(id, model, step))
    }

    fn power(&mut self, a: Id, n: u32) -> Attempt<Model> {
        if self.terms.rational(a).is_some() {
            return Err(Setback::Beyond("has a power of a fraction that is too long".into()));
        }
        let base = self.model(a)?;
        // From the highest power that is known, so that a high one needs no depth.
        let (mut reached, mut model) = (0, Model::integer(1));
        for k in (1..n).rev() {
            let lower = self.terms.make(Term::Pow(a, k));
            if let Some(known) = self.ledger(lower).find(lower) {
                (reached, model) = (k, Model::clone(&known));
                break;
            }
        }
        for _ in reached..n {
            model = base.mul(self.bits, &model);
        }
        Ok(model)
    }

    fn unary(&mut self, f: Unary, a: Id) -> Attempt<Made> {
        let (guesser, u) = (self.guesser(), self.model(a)?);
        Ok(match f {
            Unary::Neg => (u.neg(), None),
            Unary::Abs => self.greater("ByAbs", &[a], &u, &u.neg())?,
            Unary::Sqrt => by_rule("BySqrt", &[a], &guesser.sqrt(&u)?),
            Unary::Exp => by_rule("ByExp", &[a], &[guesser.exp(&u)?]),
            Unary::Ln => by_rule("ByLn", &[a], &guesser.ln(&u)?),
            Unary::Atan => by_rule("ByAtan", &[a], &[guesser.atan(&u)?]),
            Unary::Cos | Unary::Sin => {
                let pair = guesser.circle(&u)?;
                let (own, other, partner) = if f == Unary::Cos { (0, 1, Unary::Sin) } else { (1, 0, Unary::Cos) };
                let partner = self.terms.unary(partner, a);
                self.ledger(partner).know(partner, pair[other].clone());
                (pair[own].clone(), by_rule("ByCircle", &[a], &pair).1)
            }
            Unary::Asin => {
                let cosine = self.terms.cosine_of_asin(a);
                let tangent = self.terms.binary(Binary::Div, a, cosine);
                let angle = self.terms.unary(Unary::Atan, tangent);
                (Model::clone(&*self.model(angle)?), by_rule("ByAsin", &[a], &[]).1)
            }
            Unary::Erfc => {
                let evidence = guesser.erfc(&u)?;
                (evidence.guess.clone(), Some(Step::Erfc(a, Box::new(evidence))))
            }
        })
    }

    fn binary(&mut self, f: Binary, a: Id, b: Id) -> Attempt<Made> {
        let (u, v) = (self.model(a)?, self.model(b)?);
        Ok(match f {
            Binary::Add => (u.add(&v), None),
            Binary::Sub => (u.sub(&v), None),
            Binary::Mul => (u.mul(self.bits, &v), None),
            Binary::Div => match self.terms.rational(b).filter(|divisor| !divisor.is_zero()) {
                Some(divisor) => (u.mul(self.bits, &Model::fraction(self.bits, &divisor.clone().recip())), None),
                None => by_rule("ByQuotient", &[a, b], &self.guesser().quotient(&u, &v)?),
            },
            Binary::Max => self.greater("ByMax", &[a, b], &u, &v)?,
            Binary::Min => {
                let (negated, step) = self.greater("ByMin", &[a, b], &u.neg(), &v.neg())?;
                (negated.neg(), step)
            }
        })
    }

    fn greater(&self, name: &'static str, operands: &[Id], u: &Model, v: &Model) -> Attempt<Made> {
        let (is_first, squares, model) = greater(u, v, self.bits)?;
        Ok((model, Some(Step::Greater { name, operands: operands.into(), is_first, squares })))
    }
}
