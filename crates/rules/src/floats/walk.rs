//! A whole term on a cell. A value also shows that its term is defined at every point of the cell.

use super::cell::Cell;
use super::ideal::{Ideals, Triple};
use super::tape::{Slot, Tape};
use numcert_cert_format::evidence::Pass;
use numcert_kernel::arithmetic::{Interval, Model};
use numcert_kernel::fault::{Checked, Reason, require, require_of};
use numcert_kernel::meter::{List, Paid, Table};
use numcert_kernel::range::Gap;
use numcert_kernel::term::{Binary, Context, Id, Term, Unary};

const MAX_FORKS: u32 = 8;

pub struct Walk<'a> {
    pub tape: Tape,
    /// The variable that polynomials are in.
    modelled: Option<usize>,
    ideals: &'a Ideals,
    variables: List<Slot>,
    /// For each term, the last pass that found its value, and where that is.
    slots: List<(u64, Slot)>,
    pass: u64,
    /// Terms that wait for an operand. A `Select` waits with the branch that it has taken.
    waiting: List<(Id, Option<Id>)>,
}

impl<'a> Walk<'a> {
    /// For the terms that the context has by now.
    pub fn new(context: &Context, modelled: Option<usize>, ideals: &'a Ideals) -> Paid<Self> {
        let meter = context.meter();
        let slots = List::of(meter, (0..context.terms.count()).map(|_| (0, 0)))?;
        Ok(Self {
            tape: Tape::new(meter),
            modelled,
            ideals,
            variables: List::new(meter),
            slots,
            pass: 0,
            waiting: List::new(meter),
        })
    }

    /// Where the last pass left the value of a term, if it needed one.
    pub fn slot(&self, id: Id) -> Option<Slot> {
        self.slots.get(id.index()).filter(|found| found.0 == self.pass).map(|found| found.1)
    }

    /// Tests that a gap is at most 0, or below 0, with a cell for each variable. Only a lone one may repeat. There is a
    /// pass for each way through the forks.
    pub fn test(&mut self, context: &mut Context, cells: &[Cell], pass: &Pass, gap: Gap) -> Checked<()> {
        // An ideal must take the branches that its term takes.
        require(pass.forks <= if self.modelled.is_some() { MAX_FORKS } else { 0 }, Reason::Limit("forks"))?;
        for way in 0..1_u32 << pass.forks {
            self.pass += 1;
            self.tape.forks = List::of(context.meter(), (0..pass.forks).map(|place| way >> place & 1 == 1))?;
            self.tape.start(cells.first().map_or(0, |cell| cell.repeats), context.precision(pass.bits)?, pass.care);
            self.variables.truncate(0);
            for (index, cell) in cells.iter().enumerate() {
                self.variables.push(self.tape.variable(cell, self.modelled == Some(index))?)?;
            }
            let excess = self.evaluate(context, gap.excess)?;
            let holds = |tape: &Tape| match tape.range(excess).upper().sign() {
                sign if gap.strict => sign.is_lt(),
                sign => sign.is_le(),
            };
            if !holds(&self.tape) {
                self.tape.sharpen(excess)?;
            }
            require_of(self.tape.range(excess), holds(&self.tape), Reason::Inequality)?;
        }
        Ok(())
    }

    /// It enters only the branches that are taken.
    fn evaluate(&mut self, context: &mut Context, root: Id) -> Checked<Slot> {
        self.waiting.truncate(0);
        self.waiting.push((root, None))?;
        while let Some((id, branch)) = self.waiting.pop() {
            let advanced = self.advance(context, id, branch);
            advanced.map_err(|fault| fault.from_source(context.terms.origin_of(id)))?;
        }
        Ok(self.found(root)?)
    }

    /// Finds the value of a term, or else lets it wait for one more operand.
    fn advance(&mut self, context: &mut Context, id: Id, branch: Option<Id>) -> Checked<()> {
        if self.slot(id).is_some() {
            return Ok(());
        }
        let terms = &context.terms;
        let error =
            terms.term(id).operands().next().filter(|&error| terms.is_abs(id) && self.ideals.error(error).is_some());
        let operands = terms.term(id).operands().filter(|&operand| !terms.is_branches(operand));
        let mut needed = operands.chain(branch).chain(error.map(|error| self.ideals.ideal(error)));
        let slot = if terms.is_constant(id) {
            drop(needed);
            self.tape.constant(context.constant(id, self.tape.fine.count())?)?
        } else if let Some(operand) = needed.find(|&operand| self.slot(operand).is_none()) {
            self.waiting.push((id, branch))?;
            return Ok(self.waiting.push((operand, None))?);
        } else if let Some(branch) = branch {
            self.found(branch)?
        } else if let Some((gap, branches)) = terms.as_select(id) {
            let is_second = self.tape.is_above_zero(self.found(gap)?)?;
            return Ok(self.waiting.push((id, Some(branches[usize::from(is_second)])))?);
        } else if let Some(error) = error {
            let difference = self.difference(context, error)?;
            self.tape.abs(difference)?
        } else if terms.is_call(id) {
            self.call(context, id)?
        } else {
            self.apply(context, id)?
        };
        let operands = context.terms.term(id).operands().filter_map(|operand| self.slot(operand));
        for read in operands.chain([slot]) {
            self.tape.range(read).pay_for_reading(context.meter())?;
        }
        *self.slots.get_mut(id.index()).ok_or(Reason::Malformed)? = (self.pass, slot);
        Ok(())
    }

    fn found(&self, id: Id) -> Paid<Slot> {
        self.slot(id).ok_or(Reason::Malformed)
    }

    /// A term less its ideal, once both have their values.
    fn difference(&mut self, context: &Context, error: Id) -> Checked<Slot> {
        let (terms, zero) = (&context.terms, self.tape.constant(Interval::integer(0))?);
        let mut differences = Table::new(context.meter());
        for &id in self.ideals.error(error).ok_or(Reason::Malformed)?.iter() {
            let triple = |walk: &Self, id: Id| {
                let (actual, ideal) = (walk.slot(id)?, walk.slot(walk.ideals.ideal(id))?);
                let difference = if walk.ideals.ideal(id) == id { zero } else { *differences.get(&id)? };
                Some(Triple { actual, ideal, difference })
            };
            // A term that is only in a branch not taken has no value.
            let (Some(actual), Some(ideal)) = (self.slot(id), self.slot(self.ideals.ideal(id))) else { continue };
            let mut operands = terms.term(id).operands().map(|operand| triple(self, operand));
            let difference = match (terms.term(id), operands.next().flatten(), operands.next().flatten()) {
                _ if terms.is_constant(id) => self.tape.sub(actual, ideal)?,
                (Term::Unary(op, _), Some(u), _) => self.tape.unary_difference(op, [actual, ideal], u)?,
                (Term::Binary(op, ..), Some(a), Some(b)) => self.tape.binary_difference(op, [actual, ideal], a, b)?,
                _ => match self.taken_branch(context, id).and_then(|branch| triple(self, branch)) {
                    Some(branch) => branch.difference,
                    None => self.tape.sub(actual, ideal)?,
                },
            };
            differences.insert(id, difference)?;
        }
        Ok(*differences.get(&error).ok_or(Reason::Malformed)?)
    }

    fn taken_branch(&self, context: &Context, select: Id) -> Option<Id> {
        let (gap, branches) = context.terms.as_select(select)?;
        Some(branches[usize::from(self.tape.range(self.slot(gap)?).is_positive())])
    }

    fn call(&mut self, context: &mut Context, id: Id) -> Checked<Slot> {
        let (bits, mut models) = (&self.tape.bits.clone(), List::new(context.meter()));
        for argument in context.terms.as_call(id)?.1 {
            models.push(match context.terms.is_constant(argument) {
                true => Model::constant(&context.constant(argument, bits.count())?, bits)?,
                false => self.tape.argument(self.found(argument)?)?.1,
            })?;
        }
        self.tape.of_model(context.call(id, &models, bits)?)
    }

    /// The value of one term, from those of its operands.
    fn apply(&mut self, context: &Context, id: Id) -> Checked<Slot> {
        match context.terms.term(id) {
            Term::Variable(index) => Ok(*self.variables.get(index).ok_or(Reason::Malformed)?),
            Term::Unary(op, operand) => {
                let u = self.found(operand)?;
                match op {
                    Unary::Neg => self.tape.neg(u),
                    Unary::Pow(k) => self.tape.pow(u, k),
                    Unary::Floor => self.tape.floor(u),
                    Unary::Logb => self.tape.logb(u),
                    Unary::Round(format) => self.tape.round(format, u),
                    Unary::Mean(_) | Unary::Sign | Unary::Call(_) => Err(Reason::Malformed.into()),
                    Unary::Solution(binder, component) => self.tape.solution(context.functions(binder)?, component, u),
                    _ => self.tape.function(op, u),
                }
            }
            Term::Binary(op, a, b) => {
                let (a, b) = (self.found(a)?, self.found(b)?);
                match op {
                    Binary::Add => self.tape.add(a, b),
                    Binary::Mul => self.tape.mul(a, b),
                    Binary::Div => self.tape.div(a, b),
                    Binary::Power => self.tape.power(a, b),
                    Binary::Max if context.terms.is_abs(id) => self.tape.abs(a),
                    Binary::Max => self.tape.max(a, b),
                    Binary::Needs | Binary::Pair => Ok(a),
                    Binary::Select | Binary::Branches | Binary::WholePower => Err(Reason::Malformed.into()),
                }
            }
            _ => Err(Reason::Malformed.into()),
        }
    }
}
