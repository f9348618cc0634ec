//! Exact zeros, which no interval can show.
//!
//! The form of a term is a polynomial in atoms, with negative exponents for atoms that are not 0. An atom is whatever
//! is not understood further, such as `pi` or `sin(1)`. Wherever a term is defined it equals its form, so a term whose
//! form is 0 is 0. The converse need not hold.

use super::{Binary, Context, Id, PI, Term, Unary};
use crate::arithmetic::{polynomial::Polynomial as Form, power};
use crate::{prelude::*, work::fraction_cost};
use core::mem::take;

/// Past these, a term is an atom of its own.
const MAX_SUMMANDS: usize = 200;
const MAX_SUMMAND_BITS: u64 = 1 << 16;
const MAX_POWER: u64 = 1 << 20;
const MAX_STEPS: u64 = 1 << 28;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Atom {
    Opaque(Id),
    Function(Unary, Arc<Form>),
}

#[derive(Clone, Default)]
pub(super) struct Forms {
    of_terms: BTreeMap<Id, Form>,
    atoms: Vec<Atom>,
    numbers: BTreeMap<Atom, usize>,
    /// Forms that are 0 because of the equations that their atoms solve.
    zeros: Vec<Form>,
    steps: u64,
    kept_bits: u64,
}

impl Context {
    /// Whether `root` is known to be 0 wherever it is defined.
    pub fn is_exactly_zero(&mut self, root: Id) -> Checked<bool> {
        for id in self.postorder(root, |id| self.forms.of_terms.contains_key(&id)) {
            let form = self.forms.of(&self.entries[id.0].term).filter(|form| form.terms().len() <= MAX_SUMMANDS);
            let form = form.unwrap_or_else(|| self.forms.atom(Atom::Opaque(id)));
            let (count, size, _) = form.extent();
            let alike = self.forms.zeros.iter().filter(|zero| zero.terms().keys().eq(form.terms().keys())).cloned();
            let is_zero = alike.collect::<Vec<_>>().iter().any(|zero| self.forms.ratio(&form, zero).is_some());
            self.meter.owe(20 * self.forms.zeros.len() as u64, count * (size + 2000) + take(&mut self.forms.kept_bits));
            self.meter.spend(1000 + count * fraction_cost(size / 2, size / 2) + take(&mut self.forms.steps))?;
            self.forms.of_terms.insert(id, if is_zero { Form::default() } else { form });
        }
        Ok(self.forms.of_terms.get(&root).is_some_and(Form::is_zero))
    }

    /// Records that a constant term is defined and is 0.
    pub(super) fn assume_zero(&mut self, root: Id) -> Checked<()> {
        if !self.is_exactly_zero(root)? {
            self.forms.zeros.extend(self.forms.of_terms.insert(root, Form::default()));
        }
        Ok(())
    }
}

/// A positive number as a product of powers: of 2, 3 and 5, and of what is left of its numerator and denominator.
fn factored(value: &Rational) -> Option<Vec<(Int, i64)>> {
    let mut powers = Vec::new();
    for (mut rest, sign) in [(value.numerator().clone(), 1), (value.denominator().clone(), -1)] {
        Some(()).filter(|()| rest > Int::ZERO && rest.bits() <= 2048)?;
        for prime in [2_u32, 3, 5] {
            let mut count = 0;
            while &rest % prime == Int::ZERO {
                (rest, count) = (rest / prime, count + sign);
            }
            powers.push((prime.into(), count));
        }
        powers.push((rest, sign));
    }
    Some(powers.into_iter().filter(|(base, count)| *count != 0 && *base != Int::ONE).collect())
}

impl Forms {
    fn of(&mut self, term: &Term) -> Option<Form> {
        let operands: Vec<Form> = term.operands().map(|id| self.of_terms.get(&id).cloned()).collect::<Option<_>>()?;
        match (term, &operands[..]) {
            (Term::Number(value), _) => Some(Form::constant(Rational::clone(value))),
            (&Term::Unary(op, _), [a]) => self.unary(op, a),
            (&Term::Binary(op, ..), [a, b]) => self.binary(op, a, b),
            _ => None,
        }
    }

    fn atom(&mut self, atom: Atom) -> Form {
        let (count, size, _) = if let Atom::Function(_, argument) = &atom { argument.extent() } else { (0, 0, 0) };
        self.steps += count * size;
        let index = *self.numbers.entry(atom).or_insert_with_key(|atom| {
            self.kept_bits += 2 * count * (size + 2000);
            self.atoms.push(atom.clone());
            self.atoms.len() - 1
        });
        Form::term(vec![(index, 1)], 1)
    }

    fn function(&mut self, op: Unary, argument: Form) -> Form {
        self.atom(Atom::Function(op, argument.into()))
    }

    /// The argument, if the atom is an application of `op`.
    fn argument(&self, atom: usize, op: Unary) -> Option<Form> {
        let Atom::Function(found, argument) = &self.atoms[atom] else { return None };
        (*found == op).then(|| Form::clone(argument))
    }

    fn product(&mut self, a: &Form, b: &Form) -> Option<Form> {
        let ((_, size, power), (_, other_size, other_power)) = (a.extent(), b.extent());
        let is_moderate = size + other_size <= MAX_SUMMAND_BITS && power + other_power <= MAX_POWER;
        let pay = |steps, terms| {
            self.steps += steps;
            require(is_moderate && self.steps <= MAX_STEPS && terms <= MAX_SUMMANDS, Reason::Limit("work"))
        };
        a.times(b, pay).ok()
    }

    fn sum(&mut self, a: Form, b: Form) -> Option<Form> {
        self.steps += a.sum_cost(&b);
        (self.steps <= MAX_STEPS).then(|| a.plus(b))
    }

    /// The product, with the `n`-th power of an `n`-th root replaced by its argument, and `cos^2` by `1 - sin^2`.
    fn mul(&mut self, a: &Form, b: &Form) -> Option<Form> {
        self.product(a, b)?.terms().iter().try_fold(Form::default(), |sum, (monomial, c)| {
            let mut term = Form::term(monomial.clone(), c.clone());
            for &(atom, power) in monomial {
                let (n, value) = match self.atoms[atom].clone() {
                    Atom::Function(Unary::Root(n @ 2..), u) if power >= i64::from(n) => (n.into(), Form::clone(&u)),
                    Atom::Function(Unary::Root(n @ 2..), u) if power < 0 && u.terms().len() == 1 => {
                        (-i64::from(n), self.inverse(&u)?)
                    }
                    Atom::Function(Unary::Cos, u) if power >= 2 => {
                        let sine = self.function(Unary::Sin, Form::clone(&u));
                        (2, self.product(&sine, &sine.neg())?.plus(Form::constant(1)))
                    }
                    _ => continue,
                };
                let rest = self.product(&term, &Form::term(vec![(atom, -n)], 1))?;
                term = self.product(&rest, &value)?;
            }
            self.sum(sum, term)
        })
    }

    /// `Root(1)` makes an atom of a sum.
    fn inverse(&mut self, a: &Form) -> Option<Form> {
        let single = if a.terms().len() > 1 { self.function(Unary::Root(1), a.clone()) } else { a.clone() };
        let (monomial, c) = single.terms().first_key_value()?;
        Some(Form::term(monomial.iter().map(|&(atom, power)| (atom, -power)).collect(), c.inverse()?))
    }

    fn pow(&mut self, base: &Form, exponent: i64) -> Option<Form> {
        let base = if exponent < 0 { self.inverse(base)? } else { base.clone() };
        power(&base, exponent.unsigned_abs(), Form::constant(1), |a, b| self.mul(a, b).ok_or(())).ok()
    }

    /// `base^r`, by way of a root of moderate index.
    fn rational_power(&mut self, base: &Form, r: &Rational) -> Option<Form> {
        let index = u32::try_from(r.denominator()).ok().filter(|&index| index <= 64)?;
        let root = if index == 1 { base.clone() } else { self.unary(Unary::Root(index), base)? };
        self.pow(&root, r.numerator().try_into().ok()?)
    }

    /// The number `c` with `a = c b`, if there is one and neither is 0.
    fn ratio(&mut self, a: &Form, b: &Form) -> Option<Form> {
        let (c, d) = a.terms().values().zip(b.terms().values()).next()?;
        let inverse = self.product(&Form::constant(c.clone()), &Form::constant(d.inverse()?));
        inverse.filter(|ratio| self.product(ratio, b).as_ref() == Some(a))
    }

    fn binary(&mut self, op: Binary, a: &Form, b: &Form) -> Option<Form> {
        match op {
            Binary::Add => self.sum(a.clone(), b.clone()).filter(|sum| sum.extent().1 <= MAX_SUMMAND_BITS),
            Binary::Mul => self.mul(a, b),
            Binary::Div => self.ratio(a, b).or_else(|| self.inverse(b).and_then(|inverse| self.mul(a, &inverse))),
            Binary::Needs => Some(a.clone()),
            Binary::Max => Some(if self.sum(a.clone(), b.neg())?.multiple_of(&[])? < 0.into() { b } else { a }.clone()),
            Binary::Power if a.is_zero() => Some(a.clone()),
            Binary::Power => b.multiple_of(&[]).and_then(|r| self.rational_power(a, &r)).or_else(|| {
                // A base that is a number is known not to be 0, as its logarithm needs.
                let log = a.multiple_of(&[]).and_then(|_| self.log(a))?;
                self.mul(&log, b).and_then(|exponent| self.exp(&exponent))
            }),
        }
    }

    fn unary(&mut self, op: Unary, a: &Form) -> Option<Form> {
        let (value, pi) = (a.multiple_of(&[]), self.atom(Atom::Opaque(PI)));
        let known = match op {
            Unary::Neg => return Some(a.neg()),
            Unary::Pow(k) => return self.pow(a, k.try_into().ok()?),
            Unary::Mean(_) | Unary::Sign => return None,
            Unary::Exp => return self.exp(a),
            Unary::Root(n) => value.and_then(|c| c.root(n).map(Form::constant).or_else(|| self.root(&c, n))),
            Unary::Log => self.log(a),
            Unary::Cos | Unary::Sin => self.circle(op, a.multiple_of(pi.terms().first_key_value()?.0)),
            Unary::Atan => {
                let slope = value.and_then(|value| value.to_integer::<i64>()).filter(|slope| (-1..=1).contains(slope));
                slope.and_then(|slope| self.mul(&pi, &Form::constant(Rational::ratio(slope, 4))))
            }
            Unary::Erfc => a.is_zero().then(|| Form::constant(1)),
            Unary::Solution(..) => None,
        };
        Some(known.unwrap_or_else(|| self.function(op, a.clone())))
    }

    /// The root of a positive number is the product of the roots of its factors.
    fn root(&mut self, value: &Rational, n: u32) -> Option<Form> {
        factored(value)?.into_iter().try_fold(Form::constant(1), |product, (base, count)| {
            let base = Rational::from(base);
            let root = base.root(n).map_or_else(|| self.function(Unary::Root(n), Form::constant(base)), Form::constant);
            self.pow(&root, count).and_then(|power| self.mul(&product, &power))
        })
    }

    /// `exp(Σ (p/q) m) = Π exp(m/q)^p`, and `exp(c log u) = u^c`.
    fn exp(&mut self, a: &Form) -> Option<Form> {
        a.terms().iter().try_fold(Form::constant(1), |product, (monomial, c)| {
            let inner = if let [(atom, 1)] = monomial[..] { self.argument(atom, Unary::Log) } else { None };
            let factor = inner.and_then(|inner| self.rational_power(&inner, c)).or_else(|| {
                let unit = Form::term(monomial.clone(), Rational::from(c.denominator().clone()).inverse()?);
                let base = self.function(Unary::Exp, unit);
                self.pow(&base, c.numerator().try_into().ok()?)
            })?;
            self.mul(&product, &factor)
        })
    }

    /// The logarithm of a positive number times powers of exponentials is the sum of those of its factors.
    fn log(&mut self, a: &Form) -> Option<Form> {
        let (monomial, c) = a.terms().first_key_value().filter(|_| a.terms().len() == 1)?;
        let exponents = monomial.iter().map(|&(atom, power)| Some((self.argument(atom, Unary::Exp)?, power)));
        let mut parts = exponents.collect::<Option<Vec<_>>>()?;
        let logs = factored(c)?.into_iter().map(|(base, k)| (self.function(Unary::Log, Form::constant(base)), k));
        parts.extend(logs);
        parts.iter().try_fold(Form::default(), |sum, (log, k)| Some(sum.plus(self.mul(log, &Form::constant(*k))?)))
    }

    /// At multiples of `pi/4` and `pi/6` the square of the sine is 0, 1/4, 1/2, 3/4 or 1.
    fn circle(&mut self, op: Unary, half_turns: Option<Rational>) -> Option<Form> {
        let twelfths = (&half_turns? * &12.into()).to_integer::<i64>()?.rem_euclid(24);
        let twelfths = (twelfths + if op == Unary::Cos { 6 } else { 0 }) % 24;
        let quarters = [0, 2, 3, 4, 6].iter().position(|&angle| angle == 6 - (twelfths % 12 - 6).abs())?;
        let root = self.unary(Unary::Root(2), &Form::constant(Rational::ratio(quarters.try_into().ok()?, 4)))?;
        Some(if twelfths < 12 { root } else { root.neg() })
    }
}
