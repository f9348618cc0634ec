//! Atoms, and sums, products and inverses of forms. Each step is an identity wherever its operands are defined.

use numcert_kernel::arithmetic::{Polynomial, Rational};
use numcert_kernel::fault::Reason;
use numcert_kernel::meter::{Key, Meter, Numbering, Paid};
use numcert_kernel::term::{Id, Unary};

/// Past these, a term is an atom of its own.
pub const MAX_SUMMAND_BITS: u64 = 1 << 16;
const MAX_POWER: u64 = 1 << 20;

/// The answer of a step that has no rule, or whose result would be too large.
pub const NO_FORM: Reason = Reason::Unsupported("it has no exact form");

/// The result of a step that may have none.
pub fn found(result: Paid<Form>) -> Paid<Option<Form>> {
    match result {
        Err(NO_FORM) => Ok(None),
        other => other.map(Some),
    }
}

/// Its variables are atoms, by their numbers.
pub type Form = Polynomial;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Atom {
    /// A term, taken as it is.
    Opaque(Id),
    /// A function of a form, so that it is the same atom however its argument was written.
    Function(Unary, Form),
    /// A form of several summands, taken as a whole so that it can have a negative exponent.
    Sum(Form),
}

impl Key for Atom {
    fn bits(&self) -> u64 {
        match self {
            Self::Opaque(_) => 0,
            Self::Function(_, form) | Self::Sum(form) => form.bits(),
        }
    }
}

/// Only `atoms` ever changes, and it stays valid if a step is given up.
pub struct Ring {
    pub meter: Meter,
    pub most_summands: usize,
    atoms: Numbering<Atom>,
}

impl Ring {
    pub fn new(meter: &Meter, most_summands: usize) -> Self {
        Self { meter: meter.clone(), most_summands, atoms: Numbering::new(meter) }
    }

    pub fn copy(&self, meter: &Meter) -> Paid<Self> {
        Ok(Self { meter: meter.clone(), most_summands: self.most_summands, atoms: self.atoms.copy(meter)? })
    }

    pub fn constant(&self, value: impl Into<Rational>) -> Paid<Form> {
        Form::constant(value, &self.meter)
    }

    /// The number of an atom.
    pub fn number(&mut self, atom: Atom) -> Paid<usize> {
        self.atoms.number(atom)
    }

    pub fn atom(&mut self, atom: Atom) -> Paid<Form> {
        Form::term([(self.number(atom)?, 1)], 1, &self.meter)
    }

    pub fn function(&mut self, op: Unary, argument: &Form) -> Paid<Form> {
        self.atom(Atom::Function(op, argument.clone()))
    }

    /// The argument, if the atom with this number is an application of `op`.
    pub fn argument(&self, atom: usize, op: Unary) -> Option<Form> {
        match &self.atoms[atom] {
            Atom::Function(applied, argument) if *applied == op => Some(argument.clone()),
            _ => None,
        }
    }

    /// The product of two polynomials, which knows nothing of atoms.
    fn expand(&self, a: &Form, b: &Form) -> Paid<Form> {
        let (first, second) = (a.extent(&self.meter)?, b.extent(&self.meter)?);
        let is_large = first.size + second.size > MAX_SUMMAND_BITS || first.exponent + second.exponent > MAX_POWER;
        if is_large && !a.is_zero() && !b.is_zero() {
            return Err(NO_FORM);
        }
        a.times(b, self.most_summands, &self.meter)?.ok_or(NO_FORM)
    }

    /// `1/a`, for an `a` that is not 0. Then none of the atoms of a single summand is 0, and each can be inverted.
    pub fn inverse(&mut self, a: &Form) -> Paid<Form> {
        if a.is_zero() {
            return Err(NO_FORM);
        }
        let Some((monomial, c)) = a.single() else {
            let whole = self.number(Atom::Sum(a.clone()))?;
            return Form::term([(whole, -1)], 1, &self.meter);
        };
        let inverted = monomial.iter().map(|&(atom, power)| (atom, -power));
        Form::term(inverted, c.inverse(&self.meter)?, &self.meter)
    }

    /// A law `atom^n = value` that makes this power of the atom smaller, if there is one.
    ///
    /// | The atom | Its power | The law |
    /// | --- | --- | --- |
    /// | `r`, the `n`-th root of `u` | at least `n` | `r^n = u` |
    /// | the same, for a `u` of one summand | negative, so `r` and `u` are not 0 | `r^-n = 1/u` |
    /// | `cos u` | at least 2 | `cos(u)^2 = 1 - sin(u)^2` |
    fn law(&mut self, atom: usize, power: i64) -> Paid<Option<(i64, Form)>> {
        let Atom::Function(op, u) = self.atoms[atom].clone() else { return Ok(None) };
        Ok(match op {
            Unary::Root(n) if power >= i64::from(n) => Some((n.into(), u)),
            Unary::Root(n) if power < 0 && u.single().is_some() => Some((-i64::from(n), self.inverse(&u)?)),
            Unary::Cos if power >= 2 => {
                let sine = self.number(Atom::Function(Unary::Sin, u))?;
                let minus_square = Form::term([(sine, 2)], -1, &self.meter)?;
                Some((2, minus_square.plus(self.constant(1)?, &self.meter)?))
            }
            _ => None,
        })
    }

    /// `a b`. In each summand, each atom that has a law `atom^n = value` gives up `n` of its power for that value.
    pub fn mul(&mut self, a: &Form, b: &Form) -> Paid<Form> {
        let mut sum = self.constant(0)?;
        for (monomial, c) in self.expand(a, b)?.terms() {
            let mut summand = Form::term(monomial.iter().copied(), c.clone(), &self.meter)?;
            for &(atom, power) in monomial {
                if let Some((n, value)) = self.law(atom, power)? {
                    let rest = self.expand(&summand, &Form::term([(atom, -n)], 1, &self.meter)?)?;
                    summand = self.expand(&rest, &value)?;
                }
            }
            sum = sum.plus(summand, &self.meter)?;
        }
        Ok(sum)
    }

    /// For a negative exponent, the base is not 0.
    pub fn pow(&mut self, base: &Form, exponent: i64) -> Paid<Form> {
        let base = if exponent < 0 { self.inverse(base)? } else { base.clone() };
        base.pow(exponent.unsigned_abs(), self.constant(1)?, |a, b| self.mul(a, b))
    }

    /// The number `c` with `a = c b`, if neither is 0.
    pub fn ratio(&self, a: &Form, b: &Form) -> Paid<Form> {
        let is_alike = a.is_like(b, &self.meter)?;
        let (true, Some(((_, c), (_, d)))) = (is_alike, a.terms().zip(b.terms()).next()) else { return Err(NO_FORM) };
        let ratio = self.expand(&self.constant(c.clone())?, &self.constant(d.inverse(&self.meter)?)?)?;
        if self.expand(&ratio, b)? == *a { Ok(ratio) } else { Err(NO_FORM) }
    }
}
