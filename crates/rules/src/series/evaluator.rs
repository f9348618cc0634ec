//! The value of a template or of a formula. A value also shows that its term is defined and continuous.

use super::quantity::{NOUGHT, Quantity};
use super::table::formulas;
use numcert_kernel::arithmetic::{Interval, Model};
use numcert_kernel::fault::{Checked, Reason, require, require_of};
use numcert_kernel::meter::{List, Paid, Precision, Table};
use numcert_kernel::term::{Binary, Context, Id, Operator, Over, Term, Unary, X};

const MAX_DEPTH: u32 = 60;
/// For a special function on a wide interval.
const LEAST_BITS: u32 = 40;
/// The pass of a value that does not depend on variable 0.
const EVERY_PASS: u64 = u64::MAX;

/// A term at the next index is `join` of itself and `step`, wherever `guard >= 0`.
#[derive(Clone, Copy)]
pub struct Recurrence {
    pub join: Binary,
    pub step: Id,
    pub guard: Id,
}

/// The values of terms, for given values of their variables.
pub struct Frame {
    /// Each with the pass that found it.
    known: Table<Id, (Quantity, u64)>,
    pass: u64,
    /// Whether each pass has variable 0 greater by 1 than the one before.
    is_counting: bool,
    /// From the index before this one.
    recurrences: Table<Id, Option<Recurrence>>,
    pub bits: Precision,
}

impl Frame {
    pub fn new(bits: &Precision) -> Self {
        let (known, recurrences) = (Table::new(bits.meter()), Table::new(bits.meter()));
        Self { known, pass: 1, is_counting: false, recurrences, bits: bits.clone() }
    }

    pub fn set(&mut self, id: Id, value: Quantity) -> Paid<()> {
        self.known.insert(id, (value, EVERY_PASS)).map(drop)
    }

    /// Gives variable 0 any value.
    pub fn go_to(&mut self, value: Quantity) -> Paid<()> {
        (self.pass, self.is_counting) = (self.pass + 1, false);
        self.known.insert(X, (value, self.pass)).map(drop)
    }

    /// Gives it the first index, or the one after the last.
    pub fn count(&mut self, index: i64) -> Paid<()> {
        self.go_to(index.into())?;
        self.is_counting = true;
        Ok(())
    }

    fn get(&self, id: Id) -> Option<&(Quantity, u64)> {
        self.known.get(&id).filter(|known| known.1 >= self.pass)
    }

    fn found(&self, id: Id) -> Paid<&Quantity> {
        Ok(&self.get(id).ok_or(Reason::Malformed)?.0)
    }
}

/// A call whose value needs choices.
pub struct Call<'a, 'c> {
    pub(super) evaluator: &'a mut Evaluator<'c>,
    pub(super) over: Over,
    pub(super) template: Id,
    pub(super) arguments: &'a [Quantity],
    pub(super) bits: &'a Precision,
}

/// The checker reads those choices from a plan. The oracle tries the same steps until they succeed, and so finds one.
pub trait Steering {
    fn sum(&self, call: Call) -> Checked<Quantity>;

    fn inverse(&self, call: Call) -> Checked<Quantity>;
}

pub struct Evaluator<'a> {
    pub context: &'a mut Context,
    steering: &'a dyn Steering,
    depth: u32,
    /// Whether an infinite sum may stop at a far index, before its terms are small.
    pub(super) may_be_slow: bool,
}

impl<'a> Evaluator<'a> {
    pub fn new(context: &'a mut Context, steering: &'a dyn Steering) -> Self {
        Self { context, steering, depth: 0, may_be_slow: true }
    }

    pub(super) fn nested<T>(&mut self, step: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        require(self.depth < MAX_DEPTH, Reason::Limit("functions inside one another"))?;
        self.depth += 1;
        let result = step(self);
        self.depth -= 1;
        result
    }

    /// A frame for a template.
    pub(super) fn frame(&mut self, arguments: &[Quantity], bits: &Precision) -> Paid<Frame> {
        let mut frame = Frame::new(bits);
        for (index, argument) in arguments.iter().enumerate() {
            frame.set(self.context.terms.variable(index + 1)?, argument.clone())?;
        }
        Ok(frame)
    }

    /// It enters only the branches that are taken.
    pub(super) fn value(&mut self, frame: &mut Frame, root: Id) -> Checked<Quantity> {
        let mut waiting = List::new(self.context.meter());
        let mut next = Some(root).filter(|&root| frame.get(root).is_none());
        while let Some(id) = next {
            let operands = self.operands(frame, id)?;
            if let Some(operand) = operands.into_iter().flatten().find(|&operand| frame.get(operand).is_none()) {
                waiting.push(id)?;
                next = Some(operand);
                continue;
            }
            let value = self.apply(frame, id, operands)?;
            let passes = operands.into_iter().flatten().filter_map(|operand| Some(frame.get(operand)?.1));
            frame.known.insert(id, (value, passes.min().unwrap_or(EVERY_PASS)))?;
            next = waiting.pop();
        }
        Ok(frame.found(root)?.clone())
    }

    /// Those of a `Select` are its gap, and then the branch that it takes.
    fn operands(&self, frame: &Frame, id: Id) -> Checked<[Option<Id>; 2]> {
        let Some((gap, branches)) = self.context.terms.as_select(id) else {
            let mut operands = self.context.terms.term(id).operands();
            return Ok([operands.next(), operands.next()]);
        };
        let Some((known, _)) = frame.get(gap) else { return Ok([Some(gap), None]) };
        let range = known.range(&frame.bits)?;
        require_of(&range, range.is_positive() || range.upper().sign().is_le(), Reason::MayJump)?;
        Ok([Some(gap), Some(branches[usize::from(range.is_positive())])])
    }

    fn apply(&mut self, frame: &mut Frame, id: Id, operands: [Option<Id>; 2]) -> Checked<Quantity> {
        if let Some(value) = self.by_recurrence(frame, id)? {
            return Ok(value);
        }
        let (terms, bits) = (&self.context.terms, &frame.bits);
        let value = match terms.term(id) {
            Term::Number(_) => Quantity::of_number(terms.as_number(id).ok_or(Reason::Malformed)?, bits)?,
            Term::Pi | Term::Bound(..) => Quantity::of_interval(self.context.constant(id, bits.count())?, bits)?,
            Term::Variable(_) | Term::Index(..) | Term::Infinity => return Err(Reason::Malformed.into()),
            Term::Unary(Unary::Solution(..), _) => return Err(NO_SOLUTIONS.into()),
            Term::Unary(Unary::Call(_), _) => {
                let (operator, arguments) = terms.as_call(id)?;
                let values = List::new(bits.meter()).filled(arguments.iter().map(|&id| frame.found(id).cloned()))?;
                self.call(operator, &values, &[], bits)?
            }
            Term::Unary(op, a) => frame.found(a)?.unary(op, bits)?,
            Term::Binary(Binary::Select, ..) => frame.found(operands[1].ok_or(Reason::Malformed)?)?.clone(),
            Term::Binary(Binary::Pair, ..) => NOUGHT,
            Term::Binary(op, a, b) => frame.found(a)?.binary(op, frame.found(b)?, bits)?,
        };
        let may_be_zero = matches!(&value, Quantity::Within(interval) if interval.contains_zero());
        let is_zero = may_be_zero && self.context.terms.is_constant(id) && self.context.is_exactly_zero(id)?;
        Ok(if is_zero { NOUGHT } else { value })
    }

    /// From the value at the index before, if there is one.
    fn by_recurrence(&mut self, frame: &mut Frame, id: Id) -> Checked<Option<Quantity>> {
        let may_recur = matches!(
            self.context.terms.term(id),
            Term::Unary(Unary::Call(_), _) | Term::Binary(Binary::WholePower, ..)
        );
        let Some((before, _)) =
            frame.known.get(&id).filter(|known| may_recur && frame.is_counting && known.1 + 1 == frame.pass).cloned()
        else {
            return Ok(None);
        };
        if !frame.recurrences.contains(&id) {
            frame.recurrences.insert(id, self.recurrence(id, -1)?)?;
        }
        let Some(&Some(Recurrence { join, step, guard })) = frame.recurrences.get(&id) else { return Ok(None) };
        self.nested(|inner| {
            if inner.value(frame, guard)?.range(&frame.bits)?.lower().sign().is_lt() {
                return Ok(None);
            }
            before.binary(join, &inner.value(frame, step)?, &frame.bits).map(Some)
        })
    }

    /// The value of a call. `written` has the terms of its arguments, if it is not inside a template or a formula.
    ///
    /// Intervals would overstate a series whose terms cancel. So if no argument has a model, the widest runs over its
    /// interval as `t` does over [-1, 1], and the result is the range of a model.
    pub(super) fn call(
        &mut self,
        operator: Operator,
        arguments: &[Quantity],
        written: &[Id],
        bits: &Precision,
    ) -> Checked<Quantity> {
        let may_cancel =
            matches!(operator, Operator::Special(name, _) if formulas(name).iter().any(|each| each.cancels != "0"));
        let Some((index, line, narrowness)) = widest(arguments, may_cancel, bits)? else {
            return self.nested(|inner| inner.operate(operator, arguments, written, bits));
        };
        let mut arguments = List::of(bits.meter(), arguments.iter().cloned())?;
        arguments[index] = Quantity::Modelled(line);
        // A special function sees to its own cancellation, so more bits would not narrow its range.
        let useful = if matches!(operator, Operator::Special(..)) { LEAST_BITS + 2 * narrowness } else { u32::MAX };
        let bits = &Precision::fixed(useful.min(bits.count()), bits.meter());
        let value = self.nested(|inner| inner.operate(operator, &arguments, written, bits))?;
        Quantity::of_interval(value.range(bits)?, bits)
    }

    fn operate(
        &mut self,
        operator: Operator,
        arguments: &[Quantity],
        written: &[Id],
        bits: &Precision,
    ) -> Checked<Quantity> {
        match operator {
            Operator::Special(name, orders) => self.special((name, orders), arguments, written, bits),
            Operator::Over(Over::Sum, template) => self.finite(Binary::Add, template, arguments, bits),
            Operator::Over(Over::Product, template) => self.finite(Binary::Mul, template, arguments, bits),
            Operator::Over(over, template) => {
                let steering = self.steering;
                let call = Call { evaluator: self, over, template, arguments, bits };
                if over == Over::Inverse { steering.inverse(call) } else { steering.sum(call) }
            }
        }
    }
}

const NO_SOLUTIONS: Reason = Reason::Unsupported(
    "an `ode`, or an integral with a variable end, cannot depend on the variable of a long sum or of an inverse function",
);

/// The place of the widest interval, a line that runs over it, and how many places its ends share. `None` if all are
/// narrow, or if there is a model. Where terms may cancel, even a rounding of a large argument counts as wide.
fn widest(arguments: &[Quantity], may_cancel: bool, bits: &Precision) -> Paid<Option<(usize, Model, u32)>> {
    let mut widest = None;
    let (places, mut least_width) = (i64::from(bits.count()), i64::MIN);
    for (index, argument) in arguments.iter().enumerate() {
        let interval = match argument {
            Quantity::Modelled(_) => return Ok(None),
            Quantity::Exact(_) => continue,
            Quantity::Within(interval) => interval,
        };
        let (middle, radius) = interval.ball(bits)?;
        let width = radius.value().top() - interval.top().max(0);
        let is_wide = width > if may_cancel && interval.top() > 3 { -2 * places } else { -places / 2 };
        if is_wide && width > least_width {
            (widest, least_width) = (Some((index, middle, radius)), width);
        }
    }
    let Some((index, middle, radius)) = widest else { return Ok(None) };
    let slope = Model::identity(bits)?.mul(&Model::constant(&Interval::point(radius.value().clone()), bits)?, bits)?;
    let line = slope.add(&Model::constant(&Interval::point(middle), bits)?, bits)?;
    Ok(Some((index, line, u32::try_from(-least_width).unwrap_or(0))))
}
