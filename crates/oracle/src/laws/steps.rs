//! Which law to apply to a subterm. Together the steps bring functions to as few arguments as they can.

use super::sum::{Monomial, Sum};
use crate::numeric::convert::to_rational;
use crate::numeric::sample::Program;
use crate::text::text_of;
use numcert_kernel::term::{Binary, Context, Id, ONE, PI, Term, Unary};
use numcert_rules::laws::fraction;
use rug::{Float, Integer, Rational};
use std::collections::BTreeMap;

/// A multiple angle is not taken apart past this.
const MAX_MULTIPLE: u32 = 64;

/// A law, and the formulas for its arguments.
pub type Step = (&'static str, [String; 2]);

pub struct Steps<'a> {
    context: &'a mut Context,
    /// Where signs are read.
    samples: &'a [Float],
    /// For sines and cosines, and for exponentials: the greatest number that divides each coefficient of a monomial.
    units: [BTreeMap<Monomial, Rational>; 2],
}

fn common_divisor(a: &Rational, b: &Rational) -> Rational {
    let numerator = Integer::from(a.numer().gcd_ref(b.numer()));
    (numerator, Integer::from(a.denom().lcm_ref(b.denom()))).into()
}

fn step(law: &'static str, a: impl Into<String>, b: impl Into<String>) -> Option<Step> {
    Some((law, [a.into(), b.into()]))
}

impl<'a> Steps<'a> {
    pub fn new(context: &'a mut Context, samples: &'a [Float], all: &[Id]) -> Self {
        let mut units = [BTreeMap::new(), BTreeMap::new()];
        for &id in all {
            let Term::Unary(op @ (Unary::Cos | Unary::Sin | Unary::Exp), u) = context.terms.term(id) else { continue };
            for (monomial, c) in Sum::of(context, u).unwrap_or_default().0 {
                let is_inverse = |(&atom, _): (&Id, _)| matches!(context.terms.term(atom), Term::Unary(Unary::Atan, _));
                let start = if monomial.iter().any(is_inverse) { Rational::from(1) } else { Rational::new() };
                let unit = units[usize::from(op == Unary::Exp)].entry(monomial).or_insert(start);
                *unit = common_divisor(unit, &c);
            }
        }
        Self { context, samples, units }
    }

    fn text(&self, id: Id) -> Option<String> {
        text_of(&self.context.terms, id)
    }

    /// 1 or -1, if no sample has the other sign.
    fn sign(&mut self, id: Id) -> Option<i32> {
        let program = Program::new(self.context, &[id]);
        let value = |x| program.resolve(self.context, &[id], std::slice::from_ref(x), 192).swap_remove(0);
        let values: Vec<_> = self.samples.iter().map(value).filter(|sample| !sample.is_lost()).collect();
        [1, -1].into_iter().find(|&sign| values.iter().all(|sample| sample.value.clone() * sign > 0))
    }

    /// The formula for the absolute value of a term.
    fn size(&mut self, id: Id) -> Option<String> {
        let text = self.text(id)?;
        Some(match self.sign(id) {
            Some(1) => text,
            Some(_) => format!("-({text})"),
            None => format!("abs({text})"),
        })
    }

    pub fn at(&mut self, id: Id) -> Option<Step> {
        match self.context.terms.term(id) {
            Term::Unary(Unary::Sin, u) => self.circle(u, ["sin_sum", "sin_odd", "sin_atan"]),
            Term::Unary(Unary::Cos, u) => self.circle(u, ["cos_sum", "cos_even", "cos_atan"]),
            Term::Unary(Unary::Atan, u) => self.mirrored(u, "atan_odd"),
            Term::Unary(Unary::Erfc, u) => self.mirrored(u, "erfc_reflection"),
            Term::Unary(Unary::Exp, u) => self.exp(u),
            Term::Unary(Unary::Log, u) => self.log(u),
            Term::Unary(Unary::Root(n), u) => self.root(n, u),
            Term::Binary(Binary::Power, ..) => step("power", "u", "v"),
            Term::Binary(Binary::Max, u, v) => {
                let lead = self.context.terms.sub(u, v).ok()?;
                step(if self.sign(lead)? > 0 { "max_first" } else { "max_second" }, "u", "v")
            }
            _ => None,
        }
    }

    fn mirrored(&mut self, u: Id, law: &'static str) -> Option<Step> {
        let sum = Sum::of(self.context, u)?;
        step(law, "-u", "0").filter(|_| sum.0.first_key_value().is_some_and(|(_, c)| *c < 0))
    }

    /// The first summand of several, and the others.
    fn split(&self, sum: &Sum, law: &'static str) -> Option<Step> {
        let mut others = sum.clone();
        let (monomial, c) = others.0.pop_first()?;
        step(law, Sum::term(monomial, c).text(&self.context.terms)?, others.text(&self.context.terms)?)
    }

    /// The operand, if the monomial is one application of `op`.
    fn inside(&self, monomial: &Monomial, op: Unary) -> Option<Id> {
        let (&atom, 1) = monomial.first_key_value().filter(|_| monomial.len() == 1)? else { return None };
        match self.context.terms.term(atom) {
            Term::Unary(applied, operand) if applied == op => Some(operand),
            _ => None,
        }
    }

    fn circle(&mut self, u: Id, [of_sum, of_negation, of_atan]: [&'static str; 3]) -> Option<Step> {
        let sum = Sum::of(self.context, u)?;
        let Some((monomial, c)) = sum.single() else { return self.split(&sum, of_sum) };
        if *c < 0 {
            return step(of_negation, "-u", "0");
        }
        // The checker knows the multiples of pi/4 and pi/6, and with them those of pi/12.
        let is_known = |parts: u32| (c.clone() * parts).is_integer();
        if *monomial == [(PI, 1)].into() && is_known(12) {
            return step(of_sum, "u - pi/4", "pi/4").filter(|_| !is_known(4) && !is_known(6));
        }
        let unit = self.units[0].get(monomial)?;
        let count = (c.clone() / unit).numer().to_u32().filter(|&count| count <= MAX_MULTIPLE)?;
        if count > 1 {
            let part = |count: u32| Sum::term(monomial.clone(), unit.clone() * count).text(&self.context.terms);
            return step(of_sum, part(count / 2)?, part(count - count / 2)?);
        }
        let slope = self.inside(monomial, Unary::Atan).filter(|_| *c == 1)?;
        let [rise, run] = fraction(&mut self.context.terms, slope).ok()?;
        let sign = self.sign(run)?;
        step(of_atan, format!("{sign}*({})", self.text(rise)?), format!("{sign}*({})", self.text(run)?))
    }

    fn exp(&mut self, u: Id) -> Option<Step> {
        let sum = Sum::of(self.context, u)?;
        let Some((monomial, c)) = sum.single() else { return self.split(&sum, "exp_sum") };
        if let Some(base) = self.inside(monomial, Unary::Log).filter(|_| c.is_integer()) {
            return step("exp_log", self.text(base)?, c.to_string());
        }
        let unit = self.units[1].get(monomial)?;
        // The checker itself takes out a whole multiple.
        let is_needed = unit.denom() != c.denom();
        let base = Sum::term(monomial.clone(), unit).text(&self.context.terms)?;
        step("exp_product", base, (c.clone() / unit).to_string()).filter(|_| is_needed)
    }

    fn log(&mut self, u: Id) -> Option<Step> {
        let [numerator, denominator] = fraction(&mut self.context.terms, u).ok()?;
        match self.context.terms.term(u) {
            Term::Unary(Unary::Exp, a) => step("log_exp", self.text(a)?, "0"),
            Term::Unary(Unary::Pow(k), a) => step("log_power", self.size(a)?, k.to_string()),
            Term::Unary(Unary::Root(n), a) => step("log_power", self.text(a)?, format!("1/{n}")),
            Term::Binary(Binary::Mul, a, b) => step("log_product", self.size(a)?, self.size(b)?),
            _ if denominator != ONE => step("log_quotient", self.size(numerator)?, self.size(denominator)?),
            _ => None,
        }
    }

    fn root(&mut self, n: u32, u: Id) -> Option<Step> {
        let [numerator, denominator] = fraction(&mut self.context.terms, u).ok()?;
        match (n, self.context.terms.term(u)) {
            (2, Term::Unary(Unary::Pow(k), a)) if k % 2 == 0 => {
                step("sqrt_square", format!("({})^{}", self.text(a)?, k / 2), "0")
            }
            (2, Term::Binary(Binary::Mul, a, b)) => step("sqrt_product", self.size(a)?, self.size(b)?),
            (2, _) if denominator != ONE => step("sqrt_quotient", self.size(numerator)?, self.size(denominator)?),
            (_, Term::Unary(Unary::Exp | Unary::Pow(_), _)) => step("power", "u", format!("1/{n}")),
            _ => None,
        }
    }

    /// If `t` is 0 and is linear in this square root, it tells what the root is.
    pub fn solved_root(&mut self, t: Id, root: Id) -> Option<Step> {
        let Term::Unary(Unary::Root(2), u) = self.context.terms.term(root) else { return None };
        let is_plain = self.context.terms.as_number(u).is_some_and(|value| to_rational(value) > 0);
        step("sqrt_square", solved_for(self.context, t, root).filter(|_| !is_plain)?, "0")
    }
}

/// A formula for the value of an atom that makes `t` vanish, if `t` is linear in it.
pub fn solved_for(context: &mut Context, t: Id, atom: Id) -> Option<String> {
    let [numerator, _] = fraction(&mut context.terms, t).ok()?;
    let mut parts = [Sum::default(), Sum::default()];
    for (mut monomial, c) in Sum::of(context, numerator)?.0 {
        let power = usize::try_from(monomial.remove(&atom).unwrap_or(0)).ok()?;
        parts.get_mut(power)?.0.insert(monomial, c);
    }
    let [constant, slope] = &parts;
    match slope.inverse() {
        Some(inverse) => constant.times(&inverse)?.scaled(-1).text(&context.terms),
        None if slope.0.is_empty() => None,
        None => Some(format!("-({})/({})", constant.text(&context.terms)?, slope.text(&context.terms)?)),
    }
}
