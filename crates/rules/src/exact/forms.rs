//! The form of a term, and the test for 0.

use super::functions::{binary, unary};
use super::ring::{Atom, Form, NO_FORM, Ring, found};
use numcert_kernel::fault::Checked;
use numcert_kernel::meter::{List, Meter, Paid, Table};
use numcert_kernel::term::{AnyZeroTest, Id, Term, Terms, ZeroTest};

/// A term whose form takes more work than this is an atom of its own.
const MAX_STEPS: u64 = 1 << 28;
/// So is one whose form has more summands than this, or than the second where evidence has asked for the test.
const MAX_SUMMANDS: usize = 200;
const MAX_SUMMANDS_ON_REQUEST: usize = 5000;

pub struct Forms {
    ring: Ring,
    of_terms: Table<Id, Form>,
    /// Forms that are 0 because of the equations that their atoms solve.
    zeros: List<Form>,
}

impl Forms {
    pub fn new(meter: &Meter) -> Self {
        Self::within(meter, MAX_SUMMANDS)
    }

    pub fn on_request(meter: &Meter) -> Self {
        Self::within(meter, MAX_SUMMANDS_ON_REQUEST)
    }

    fn within(meter: &Meter, most_summands: usize) -> Self {
        Self { ring: Ring::new(meter, most_summands), of_terms: Table::new(meter), zeros: List::new(meter) }
    }

    /// The form of `root`. Any term may be left as an atom, so giving up is always sound.
    fn of(&mut self, terms: &Terms, root: Id) -> Paid<Form> {
        for id in terms.postorder(root, |id| self.of_terms.contains(&id))? {
            let attempt = terms.meter().within(MAX_STEPS, || found(self.apply(terms, id)))?;
            let mut form = match attempt.flatten() {
                Some(form) if form.terms().len() <= self.ring.most_summands => form,
                _ => self.ring.atom(Atom::Opaque(id))?,
            };
            if self.is_multiple_of_a_zero(&form)? {
                form = self.ring.constant(0)?;
            }
            self.of_terms.insert(id, form)?;
        }
        self.of_terms.get(&root).cloned().ok_or(NO_FORM)
    }

    /// The form of one term, from those of its operands.
    fn apply(&mut self, terms: &Terms, id: Id) -> Paid<Form> {
        let operand = |id| self.of_terms.get(&id).ok_or(NO_FORM);
        match terms.term(id) {
            Term::Unary(op, a) => unary(&mut self.ring, op, operand(a)?),
            Term::Binary(op, a, b) => binary(&mut self.ring, op, operand(a)?, operand(b)?),
            _ => self.ring.constant(terms.as_number(id).ok_or(NO_FORM)?.clone()),
        }
    }

    fn is_multiple_of_a_zero(&self, form: &Form) -> Paid<bool> {
        let ratios = self.zeros.iter().map(|zero| found(self.ring.ratio(form, zero)));
        Ok(List::new(&self.ring.meter).filled(ratios)?.iter().any(Option::is_some))
    }
}

impl ZeroTest for Forms {
    fn is_zero(&mut self, terms: &Terms, root: Id) -> Checked<bool> {
        Ok(self.of(terms, root)?.is_zero())
    }

    fn assume_zero(&mut self, terms: &Terms, root: Id) -> Checked<()> {
        let form = self.of(terms, root)?;
        if !form.is_zero() {
            self.zeros.push(form)?;
            self.of_terms.insert(root, self.ring.constant(0)?)?;
        }
        Ok(())
    }

    fn copy(&self, meter: &Meter) -> Paid<AnyZeroTest> {
        let zeros = List::of(meter, self.zeros.iter().cloned())?;
        Ok(Self { ring: self.ring.copy(meter)?, of_terms: self.of_terms.copy(meter)?, zeros }.boxed())
    }
}
