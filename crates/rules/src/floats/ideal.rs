//! Errors that no polynomial is needed for.
//!
//! The *ideal* of a term is that term without its roundings, and with each constant that the evidence names replaced by
//! what it stands for. A term is its ideal plus a *difference*, which follows from those of its operands. So where the
//! ideal is exactly 0, as it is for code less its own formula, the term is just that difference.

use super::functions::{is_smooth, slope_of};
use super::tape::{Slot, Tape};
use numcert_kernel::arithmetic::{Interval, Model};
use numcert_kernel::fault::Checked;
use numcert_kernel::meter::{List, Meter, Paid, Shared, Table};
use numcert_kernel::term::{Binary, Context, Id, Term, Terms, Unary, formula};

pub struct Ideals {
    of_terms: Table<Id, Id>,
    /// The operands of `abs` whose ideal is 0. Each has the terms under it that are not their own ideal, in order.
    errors: Table<Id, Shared<List<Id>>>,
}

/// Whether the difference of a term follows from those of its operands. Any other term is its own ideal.
fn is_followed(terms: &Terms, id: Id) -> bool {
    let is_opaque = matches!(
        terms.term(id),
        Term::Unary(Unary::Floor | Unary::Logb | Unary::Exp2 | Unary::Solution(..) | Unary::Call(_), _)
            | Term::Binary(Binary::Power, ..)
    );
    !is_opaque && !terms.is_constant(id)
}

impl Ideals {
    pub fn none(meter: &Meter) -> Self {
        Self { of_terms: Table::new(meter), errors: Table::new(meter) }
    }

    /// For the terms under `root`. Each of the `meanings` has formulas for a constant and for its ideal.
    pub fn of(context: &mut Context, root: Id, meanings: &[[impl AsRef<str>; 2]]) -> Checked<Self> {
        let mut ideals = Self::none(context.meter());
        for [written, meant] in meanings {
            let (written, meant) = (
                formula(&mut context.terms, written.as_ref(), &[], &[])?,
                formula(&mut context.terms, meant.as_ref(), &[], &[])?,
            );
            ideals.of_terms.insert(written, meant)?;
        }
        for id in context.terms.postorder(root, |id| !is_followed(&context.terms, id))? {
            let ideal = ideals.made(&mut context.terms, id)?;
            ideals.of_terms.insert(id, ideal)?;
            let Some(error) = context.terms.term(id).operands().next().filter(|_| context.terms.is_abs(id)) else {
                continue;
            };
            if ideals.ideal(error) != error && is_zero(context, ideals.ideal(error))? {
                let changed = context.terms.postorder(error, |id| ideals.ideal(id) == id)?;
                ideals.errors.insert(error, Shared::new(changed, context.meter())?)?;
            }
        }
        Ok(ideals)
    }

    /// A table charges its own meter, so each run needs a copy.
    pub fn copy(&self, meter: &Meter) -> Paid<Self> {
        Ok(Self { of_terms: self.of_terms.copy(meter)?, errors: self.errors.copy(meter)? })
    }

    pub fn is_empty(&self) -> bool {
        self.errors.is_empty()
    }

    pub fn ideal(&self, id: Id) -> Id {
        self.of_terms.get(&id).copied().unwrap_or(id)
    }

    pub fn error(&self, id: Id) -> Option<&Shared<List<Id>>> {
        self.errors.get(&id)
    }

    /// A `Select` keeps its gap, so its ideal takes the same branch.
    fn made(&self, terms: &mut Terms, id: Id) -> Paid<Id> {
        match terms.term(id) {
            Term::Unary(Unary::Round(_), u) => Ok(self.ideal(u)),
            Term::Unary(op, u) => terms.intern(Term::Unary(op, self.ideal(u))),
            Term::Binary(Binary::Select, gap, branches) => {
                terms.intern(Term::Binary(Binary::Select, gap, self.ideal(branches)))
            }
            Term::Binary(op, a, b) => terms.intern(Term::Binary(op, self.ideal(a), self.ideal(b))),
            _ => Ok(id),
        }
    }
}

fn is_zero(context: &mut Context, id: Id) -> Checked<bool> {
    let cancels = matches!(context.terms.term(id), Term::Binary(Binary::Add, a, b) if context.terms.are_opposite(a, b));
    Ok(cancels || context.is_exactly_zero(id)?)
}

/// The slots of a term, of its ideal, and of their difference.
#[derive(Clone, Copy)]
pub struct Triple {
    pub actual: Slot,
    pub ideal: Slot,
    pub difference: Slot,
}

impl Tape {
    fn times_range(&mut self, difference: Slot, factor: Interval) -> Checked<Slot> {
        let factor = self.constant(factor)?;
        self.mul(difference, factor)
    }

    /// By the mean value theorem, between the operand and its ideal. No value here has a scale.
    pub(super) fn unary_difference(&mut self, op: Unary, [actual, ideal]: [Slot; 2], u: Triple) -> Checked<Slot> {
        let between = self.range(u.actual).hull(self.range(u.ideal));
        let slope = match op {
            Unary::Neg => return self.neg(u.difference),
            Unary::Round(_) => return self.with_rounding(actual, u),
            Unary::Pow(k) if k < 1 << 32 => {
                between.pow(k - 1, &self.fine)?.mul(&Interval::integer(k.cast_signed()), &self.fine)?
            }
            _ if is_smooth(op, &between) => slope_of(op, &between, &self.bits)?,
            _ => return self.sub(actual, ideal),
        };
        self.times_range(u.difference, slope)
    }

    fn with_rounding(&mut self, rounded: Slot, u: Triple) -> Checked<Slot> {
        let error = match &self.values[rounded].beside {
            _ if rounded == u.actual => return Ok(u.difference),
            Some((from, bound)) if *from == u.actual => Interval::within(bound),
            _ => self.range(rounded).sub(self.range(u.actual), &self.fine)?,
        };
        let model = Model::constant(&error, &self.bits)?;
        let error = self.of_model(model)?;
        self.add(u.difference, error)
    }

    /// For ideals `p` and `q`: `a b - p q = (a - p) b + (b - q) p`, and `a/b - p/q = ((a - p) - (b - q) p/q)/b`.
    pub(super) fn binary_difference(
        &mut self,
        op: Binary,
        [actual, ideal]: [Slot; 2],
        a: Triple,
        b: Triple,
    ) -> Checked<Slot> {
        match op {
            Binary::Needs => Ok(a.difference),
            Binary::Add => self.add(a.difference, b.difference),
            Binary::Mul => {
                let first = self.times_range(a.difference, self.range(b.actual).clone())?;
                let second = self.times_range(b.difference, self.range(a.ideal).clone())?;
                self.add(first, second)
            }
            Binary::Div => {
                let moved = self.times_range(b.difference, self.range(ideal).neg())?;
                let above = self.add(a.difference, moved)?;
                self.times_range(above, Interval::integer(1).div(self.range(b.actual), &self.fine)?)
            }
            Binary::Max => self.constant(self.range(a.difference).hull(self.range(b.difference))),
            _ => self.sub(actual, ideal),
        }
    }
}
