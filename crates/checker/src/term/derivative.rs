//! Derivatives of terms.
//!
//! Wherever a term and its derivative are both defined, the term is continuously differentiable, with that derivative.
//! The formulas see to this by dividing by whatever vanishes at a kink or a branch point.

use super::{Binary, Binder, Context, Id, ONE, PI, Term, Unary, X, ZERO};
use crate::arithmetic::Rational;
use crate::fault::{Checked, Reason, require};

impl Context {
    /// The derivative of `root` by `X`.
    pub fn derivative(&mut self, root: Id) -> Checked<Id> {
        self.partial(root, 0, false)
    }

    /// The derivative by one variable. With `across_kinks` it is also defined at a kink, where it takes every slope
    /// between those of the two sides. That is enough for the mean value theorem.
    pub fn partial(&mut self, root: Id, variable: usize, across_kinks: bool) -> Checked<Id> {
        let done = |context: &Self, id: Id| match context.is_constant(id) {
            true => Some(ZERO),
            false => context.derivatives.get(&(id, variable, across_kinks)).copied(),
        };
        for id in self.postorder(root, |id| done(self, id).is_some()) {
            self.meter.spend(300)?;
            self.origin = self.origin_of(id);
            let rate = |operand| done(self, operand).ok_or(Reason::Malformed);
            let derivative = match *self.term(id) {
                Term::Variable(index) if index == variable => ONE,
                Term::Unary(op, u) => {
                    require(!matches!(op, Unary::Mean(_)) || variable == 0 || rate(u)? == ZERO, Reason::Malformed)?;
                    self.chain_rule(id, op, u, rate(u)?)?
                }
                Term::Binary(op, u, v) => self.binary_rule(id, op, [u, v], [rate(u)?, rate(v)?], across_kinks),
                _ => ZERO,
            };
            self.meter.owe(0, 500);
            self.derivatives.insert((id, variable, across_kinks), derivative);
        }
        Ok(done(self, root).ok_or(Reason::Malformed)?)
    }

    /// `rate * factor`. A factor is dropped only when its operand does not depend on the variable.
    fn times(&mut self, rate: Id, factor: Id) -> Id {
        if rate == ZERO { ZERO } else { self.mul(rate, factor) }
    }

    /// The derivative of `f = op(u)`.
    fn chain_rule(&mut self, f: Id, op: Unary, u: Id, du: Id) -> Checked<Id> {
        let (numerator, denominator) = match op {
            _ if du == ZERO => return Ok(ZERO),
            Unary::Neg => return Ok(self.neg(du)),
            Unary::Mean(k) => return Ok(self.unary(Unary::Mean(k + 1), du)),
            Unary::Pow(k) => {
                let scaled = self.scale(k, du);
                let lower = self.pow(u, k - 1);
                return Ok(self.mul(scaled, lower));
            }
            Unary::Root(n) => {
                let power = self.pow(f, u64::from(n) - 1);
                (ONE, self.scale(n, power))
            }
            Unary::Solution(binder, component) => (self.rate_at(binder, component, u)?, ONE),
            Unary::Sign => return Err(Reason::Malformed.into()),
            Unary::Exp => (f, ONE),
            Unary::Log => (ONE, u),
            Unary::Sin => (self.unary(Unary::Cos, u), ONE),
            Unary::Cos => {
                let sine = self.unary(Unary::Sin, u);
                (self.neg(sine), ONE)
            }
            Unary::Atan => {
                let square = self.pow(u, 2);
                (ONE, self.add(ONE, square))
            }
            Unary::Erfc => {
                let square = self.pow(u, 2);
                let exponent = self.neg(square);
                let gauss = self.unary(Unary::Exp, exponent);
                (self.scale(-2, gauss), self.unary(Unary::Root(2), PI))
            }
        };
        let product = self.mul(du, numerator);
        Ok(self.div(product, denominator))
    }

    /// The right side of a differential equation along its solution, at the time `u`.
    fn rate_at(&mut self, binder: usize, component: usize, u: Id) -> Checked<Id> {
        let Some(Binder::Ode(ode)) = self.binders.get(binder) else { return Err(Reason::Malformed.into()) };
        let along = (0..ode.rates.len()).try_fold(ode.rates[component], |rate, index| {
            let (variable, value) =
                (self.intern(Term::Variable(index + 1)), self.unary(Unary::Solution(binder, index), X));
            self.substitute(rate, variable, value)
        })?;
        self.substitute(along, X, u)
    }

    /// The derivative of `f = op(u, v)`.
    fn binary_rule(&mut self, f: Id, op: Binary, [u, v]: [Id; 2], [du, dv]: [Id; 2], across_kinks: bool) -> Id {
        match op {
            _ if du == ZERO && dv == ZERO => ZERO,
            Binary::Needs => du,
            Binary::Add => self.add(du, dv),
            Binary::Mul => {
                let (first, second) = (self.times(du, v), self.times(dv, u));
                self.add(first, second)
            }
            Binary::Div => {
                let change = self.times(dv, f);
                let numerator = self.sub(du, change);
                self.div(numerator, v)
            }
            // (u' + v' + (u' - v') (u - v) / |u - v|) / 2
            Binary::Max => {
                let (sum, lead, gain) = (self.add(du, dv), self.sub(u, v), self.sub(du, dv));
                let distance = self.abs(lead);
                let sign = if across_kinks { self.unary(Unary::Sign, lead) } else { self.div(lead, distance) };
                let signed = self.mul(gain, sign);
                let doubled = self.add(sum, signed);
                self.scale(Rational::ratio(1, 2), doubled)
            }
            // f (v log u)'
            Binary::Power => {
                let (log, ratio) = (self.unary(Unary::Log, u), self.div(v, u));
                let (first, second) = (self.times(du, ratio), self.times(dv, log));
                let sum = self.add(first, second);
                self.mul(sum, f)
            }
        }
    }

    /// `u / X^order`, given the derivative of that order of a `u` whose lower derivatives vanish at 0.
    ///
    /// `u = X Mean(1)(u')`, and the derivative of `Mean(k)(w)` is `Mean(k + 1)(w')`. Apply these in turn.
    pub fn taylor_remainder(&mut self, derivative: Id, order: u32) -> Id {
        (1..=order).rev().fold(derivative, |inner, k| self.unary(Unary::Mean(k), inner))
    }

    /// Whether `root` is a function of `X` alone, as a mean needs, and is known to be exactly 0 where `X` is 0.
    pub fn vanishes_at_zero(&mut self, root: Id, bits: u32) -> Checked<bool> {
        let terms = self.postorder(root, |id| self.is_constant(id));
        self.meter.spend(100 * terms.len() as u64)?;
        if terms.iter().any(|&id| matches!(self.term(id), Term::Variable(1..))) {
            return Ok(false);
        }
        let value = self.substitute(root, X, ZERO)?;
        Ok(self.constant(value, bits)?.is_zero())
    }
}
