//! Derivatives of terms.
//!
//! Wherever a term and its derivative are both defined, the term is continuously differentiable, with that derivative.
//! The formulas see to this by dividing by whatever vanishes at a kink or a branch point.

use super::{Binary, Context, Id, ONE, Rewriting, Term, Unary, X, ZERO};
use crate::prelude::*;

impl Context {
    /// The derivative of `root` by `X`.
    pub fn derivative(&mut self, root: Id) -> Checked<Id> {
        self.partial(root, 0, false)
    }

    /// The derivative by one variable. With `across_kinks` it is also defined at a kink, where it takes every slope
    /// between those of the two sides. That is enough for the mean value theorem.
    pub fn partial(&mut self, root: Id, variable: usize, across_kinks: bool) -> Checked<Id> {
        let rule = |context: &mut Self, f: Id, rates: &[Id]| match (context.term(f), rates) {
            (&Term::Variable(index), _) if index == variable => Ok(ONE),
            _ if rates.iter().all(|&rate| rate == ZERO) => Ok(ZERO),
            (Term::Unary(Unary::Mean(_), _), _) if variable != 0 => Err(Reason::Malformed.into()),
            (&Term::Unary(op, u), &[du]) => context.chain_rule(f, op, u, du),
            (&Term::Binary(op, u, v), &[du, dv]) => context.binary_rule(f, op, [u, v], [du, dv], across_kinks),
            _ => Err(Reason::Malformed.into()),
        };
        self.rewrite(root, Rewriting::Derivative(variable, across_kinks), rule)
    }

    /// `rate * factor`. A factor is dropped only when its operand does not depend on the variable.
    fn times(&mut self, rate: Id, factor: Id) -> Id {
        if rate == ZERO { ZERO } else { self.mul(rate, factor) }
    }

    /// The derivative of `f = op(u)`.
    fn chain_rule(&mut self, f: Id, op: Unary, u: Id, du: Id) -> Checked<Id> {
        let formula = match op {
            Unary::Neg => return Ok(self.neg(du)),
            Unary::Mean(k) => return Ok(self.unary(Unary::Mean(k + 1), du)),
            Unary::Solution(binder, index) => return self.rate_at(binder, index, u).map(|rate| self.mul(du, rate)),
            Unary::Pow(k) => {
                let (scaled, lower) = (self.scale(k, du), self.pow(u, k - 1));
                return Ok(self.mul(scaled, lower));
            }
            Unary::Sign => return Err(Reason::Malformed.into()),
            Unary::Root(n) => &format!("du/({n}*f^({n} - 1))"),
            Unary::Exp => "du*f",
            Unary::Log => "du/u",
            Unary::Sin => "du*cos(u)",
            Unary::Cos => "du*-sin(u)",
            Unary::Atan => "du/(1 + u^2)",
            Unary::Erfc => "du*(-2*exp(-u^2))/sqrt(pi)",
        };
        self.formula(formula, &[("f", f), ("u", u), ("du", du)])
    }

    /// The right side of a differential equation along its solution, at the time `u`.
    fn rate_at(&mut self, binder: usize, component: usize, u: Id) -> Checked<Id> {
        let (mut rate, count) = self.ode(binder).map(|ode| (ode.rates[component], ode.rates.len()))?;
        for (index, &variable) in self.variables(count + 1)[1..].iter().enumerate() {
            let solution = self.unary(Unary::Solution(binder, index), X);
            rate = self.substitute(rate, variable, solution)?;
        }
        self.substitute(rate, X, u)
    }

    /// The derivative of `f = op(u, v)`.
    fn binary_rule(&mut self, f: Id, op: Binary, [u, v]: [Id; 2], [du, dv]: [Id; 2], at_kinks: bool) -> Checked<Id> {
        let mut names = vec![("f", f), ("u", u), ("v", v), ("du", du), ("dv", dv)];
        let formula = match op {
            Binary::Needs => return Ok(du),
            Binary::Add => return Ok(self.add(du, dv)),
            Binary::Mul => {
                let (first, second) = (self.times(du, v), self.times(dv, u));
                return Ok(self.add(first, second));
            }
            Binary::Div if dv == ZERO => "du/v",
            Binary::Div => "(du - dv*f)/v",
            Binary::Power if dv == ZERO => "du*(v/u)*f",
            Binary::Power if du == ZERO => "dv*log(u)*f",
            Binary::Power => "(du*(v/u) + dv*log(u))*f",
            Binary::Max if at_kinks => {
                let lead = self.sub(u, v);
                names.push(("sign", self.unary(Unary::Sign, lead)));
                "1/2*(du + dv + (du - dv)*sign)"
            }
            Binary::Max => "1/2*(du + dv + (du - dv)*((u - v)/abs(u - v)))",
        };
        self.formula(formula, &names)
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
