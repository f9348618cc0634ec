//! A whole term on a cell. A value also shows that its term is defined at every point of the cell.

use super::cell::Cell;
use super::cover::Gap;
use super::tape::{Slot, Tape};
use numcert_cert_format::evidence::FloatPiece;
use numcert_kernel::fault::{Checked, Reason, require, require_of};
use numcert_kernel::meter::{List, Paid};
use numcert_kernel::term::{Binary, Context, Id, Term, Unary, X};

const MAX_FORKS: u32 = 8;

pub struct Walk {
    pub tape: Tape,
    /// For each term, the last pass that found its value, and where that is.
    slots: List<(u64, Slot)>,
    pass: u64,
    /// Terms that wait for an operand. A `Select` waits with the branch that it has taken.
    waiting: List<(Id, Option<Id>)>,
}

impl Walk {
    /// For the terms that the context has by now.
    pub fn new(context: &Context) -> Paid<Self> {
        let meter = context.meter();
        let slots = List::of(meter, (0..context.terms.count()).map(|_| (0, 0)))?;
        Ok(Self { tape: Tape::new(meter), slots, pass: 0, waiting: List::new(meter) })
    }

    /// Where the last pass left the value of a term, if it needed one.
    pub fn slot(&self, id: Id) -> Option<Slot> {
        self.slots.get(id.index()).filter(|found| found.0 == self.pass).map(|found| found.1)
    }

    /// Tests that a gap is at most 0 on a cell, or below 0. There is a pass for each way through the forks.
    pub fn test(&mut self, context: &mut Context, cell: &Cell, piece: &FloatPiece, gap: Gap) -> Checked<()> {
        require(piece.forks <= MAX_FORKS, Reason::Limit("forks"))?;
        for way in 0..1_u32 << piece.forks {
            self.pass += 1;
            self.tape.forks = List::of(context.meter(), (0..piece.forks).map(|place| way >> place & 1 == 1))?;
            self.slots[X.index()] = (self.pass, self.tape.start(cell, context.precision(piece.bits)?, piece.care)?);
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
        let mut needed = terms.term(id).operands().filter(|&operand| !terms.is_branches(operand)).chain(branch);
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
        } else {
            self.apply(context, id)?
        };
        *self.slots.get_mut(id.index()).ok_or(Reason::Malformed)? = (self.pass, slot);
        Ok(())
    }

    fn found(&self, id: Id) -> Paid<Slot> {
        self.slot(id).ok_or(Reason::Malformed)
    }

    /// The value of one term, from those of its operands.
    fn apply(&mut self, context: &Context, id: Id) -> Checked<Slot> {
        match context.terms.term(id) {
            Term::Unary(op, operand) => {
                let u = self.found(operand)?;
                match op {
                    Unary::Neg => self.tape.neg(u),
                    Unary::Pow(k) => self.tape.pow(u, k),
                    Unary::Floor => self.tape.floor(u),
                    Unary::Logb => self.tape.logb(u),
                    Unary::Round(format) => self.tape.round(format, u),
                    Unary::Mean(_) | Unary::Sign => Err(Reason::Malformed.into()),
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
                    Binary::Needs => Ok(a),
                    Binary::Select | Binary::Branches => Err(Reason::Malformed.into()),
                }
            }
            _ => Err(Reason::Malformed.into()),
        }
    }
}
