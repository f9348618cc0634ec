//! The values of terms, in interval arithmetic. A value also shows that a term is defined.

use super::graph::Terms;
use super::interval::{binary_range, unary_range};
use super::primitive::{INFINITE, INFINITY, Id, MINUS_INFINITY, Term, Unary, ZERO};
use crate::arithmetic::{Bound, Interval, Model, elementary};
use crate::fault::{Checked, Reason, require, require_of};
use crate::meter::{List, Meter, Paid, Precision, Shared, Table, in_runs};
use alloc::{boxed::Box, sync::Arc};
use core::{any::Any, ops::Range};

/// A way to know that a term is exactly 0, which no interval can show.
pub trait ZeroTest: Send + Sync + 'static {
    /// `true` promises that `root` is 0 wherever it is defined. `false` promises nothing.
    fn is_zero(&mut self, terms: &Terms, root: Id) -> Checked<bool>;

    /// Is told that a constant term is defined and is 0.
    fn assume_zero(&mut self, terms: &Terms, root: Id) -> Checked<()>;

    /// A copy that pays into `meter`.
    fn copy(&self, meter: &Meter) -> Paid<AnyZeroTest>;

    fn boxed(self) -> AnyZeroTest
    where
        Self: Sized,
    {
        Box::new(self)
    }
}

pub type AnyZeroTest = Box<dyn ZeroTest>;

/// The functions that a binder defines.
pub trait Functions: Any + Send + Sync {
    /// Promises that one of them is defined, and has this model, at the arguments that `u` models and `range` contains.
    fn at(&self, component: usize, u: &Model, range: &Interval, bits: &Precision) -> Checked<Model>;
}

/// The values of calls.
pub trait Calls: Send + Sync + 'static {
    /// Promises that the call is defined and continuous at the arguments that these model, and has this model there.
    fn value(&self, context: &mut Context, call: Id, arguments: &[Model], bits: &Precision) -> Checked<Model>;

    /// Ways to write the call with its arguments in a formula, which shows how it behaves at a special point.
    fn forms(&self, context: &mut Context, call: Id) -> Checked<List<Form>>;
}

/// Wherever the conditions hold and `value` is defined, the call is defined, and equals `value` with some number in
/// [-1, 1] for each of the variables `errors`.
pub struct Form {
    /// A term that is at least 0, and whether it is above 0.
    pub conditions: List<(Id, bool)>,
    pub errors: [Id; 2],
    pub value: Id,
}

/// What the evidence for a binder has shown.
pub enum Value {
    Constant(Interval),
    /// With constant terms that they make exactly 0.
    Solution {
        values: List<Interval>,
        zeros: List<Id>,
    },
    Functions(Box<dyn Functions>),
}

impl Value {
    pub fn functions(functions: impl Functions) -> Self {
        Self::Functions(Box::new(functions))
    }
}

/// The pairs that are in order when `x` is in the range. An infinite end asks for nothing.
pub fn finite_sides(x: Id, [start, end]: [Id; 2]) -> impl Iterator<Item = [Id; 2]> {
    let is_finite = |&[a, b]: &[Id; 2]| a != MINUS_INFINITY && b != INFINITY;
    [[start, x], [x, end]].into_iter().filter(is_finite)
}

/// The terms of one item, and what is known of their values.
pub struct Context {
    pub terms: Terms,
    established: Table<usize, Shared<Value>>,
    constants: Table<(Id, u32), Interval>,
    zero_test: AnyZeroTest,
    calls: Arc<dyn Calls>,
    /// How many threads may share the pieces of a long range.
    pub threads: usize,
}

impl Context {
    pub fn new(meter: &Meter, zero_test: AnyZeroTest, calls: impl Calls) -> Paid<Self> {
        Ok(Self {
            terms: Terms::new(meter)?,
            established: Table::new(meter),
            constants: Table::new(meter),
            zero_test,
            calls: Arc::new(calls),
            threads: 1,
        })
    }

    /// A copy that pays into `meter`.
    pub fn copy(&self, meter: &Meter) -> Paid<Self> {
        Ok(Self {
            terms: self.terms.copy(meter)?,
            established: self.established.copy(meter)?,
            constants: self.constants.copy(meter)?,
            zero_test: self.zero_test.copy(meter)?,
            calls: self.calls.clone(),
            threads: 1,
        })
    }

    /// Cuts `0..count` into runs of at most `longest`, which threads may share, and joins the results of `work` on each.
    ///
    /// If there are several, each has its own copy of the context. So a result must not hold a term.
    pub fn in_runs<T: Send>(
        &mut self,
        count: usize,
        longest: usize,
        work: impl Fn(&mut Self, Range<usize>) -> Checked<List<T>> + Sync,
    ) -> Checked<List<T>> {
        if count <= longest {
            return work(self, 0..count);
        }
        let in_a_copy = |run, meter: &Meter| work(&mut self.copy(meter)?, run);
        in_runs(0..count, longest, self.threads, self.meter(), &in_a_copy)
    }

    pub fn meter(&self) -> &Meter {
        self.terms.meter()
    }

    /// One that a certificate asks for.
    pub fn precision(&self, bits: u32) -> Paid<Precision> {
        Precision::new(bits, self.meter())
    }

    /// Records what is known of a binder.
    pub fn establish(&mut self, binder: usize, value: Value) -> Checked<()> {
        if let Value::Solution { zeros, .. } = &value {
            for &zero in zeros.iter() {
                self.zero_test.assume_zero(&self.terms, zero)?;
            }
        }
        let value = Shared::new(value, self.meter())?;
        if self.established.insert(binder, value)?.is_some() {
            self.constants = Table::new(self.meter());
        }
        Ok(())
    }

    /// Tested: the binder's evidence has been checked.
    pub fn established(&self, binder: usize) -> Paid<&Shared<Value>> {
        self.established.get(&binder).ok_or(Reason::Malformed)
    }

    /// Whether `root` is known to be 0 wherever it is defined.
    pub fn is_exactly_zero(&mut self, root: Id) -> Checked<bool> {
        Ok(root == ZERO || self.zero_test.is_zero(&self.terms, root)?)
    }

    /// See [`Calls::value`].
    pub fn call(&mut self, call: Id, arguments: &[Model], bits: &Precision) -> Checked<Model> {
        let origin = self.terms.origin_of(call);
        self.terms.origin = origin;
        self.calls.clone().value(self, call, arguments, bits).map_err(|fault| fault.from_source(origin))
    }

    /// The same on intervals.
    pub fn call_on(&mut self, call: Id, arguments: &[Interval], bits: &Precision) -> Checked<Interval> {
        let models = arguments.iter().map(|argument| Model::constant(argument, bits));
        Ok(self.call(call, &List::new(bits.meter()).filled(models)?, bits)?.range(bits)?)
    }

    /// See [`Calls::forms`].
    pub fn forms(&mut self, call: Id) -> Checked<List<Form>> {
        self.calls.clone().forms(self, call)
    }

    /// The values of the arguments of a call.
    fn arguments<'a>(&self, call: Id, known: impl Fn(Id) -> Option<&'a Interval>) -> Paid<List<Interval>> {
        let values = self.terms.as_call(call)?.1.into_iter().map(|id| known(id).cloned().ok_or(Reason::Malformed));
        List::new(self.meter()).filled(values)
    }

    /// The value of a constant term. It is the single point 0 whenever the term is known to be exactly 0.
    pub fn constant(&mut self, root: Id, bits: u32) -> Checked<Interval> {
        // Few distinct precisions, so that pieces share their constants.
        let count = self.precision(bits)?.count().next_multiple_of(64);
        if let Some(known) = self.constants.get(&(root, count)) {
            return Ok(known.clone());
        }
        let bits = &self.precision(count)?;
        let mut waiting = List::new(self.meter());
        let mut next = Some(root);
        while let Some(id) = next {
            next = match self.find_constants(id, bits)? {
                Some(branch) => waiting.push(id).map(|()| Some(branch))?,
                None => waiting.pop(),
            };
        }
        Ok(self.known(root, bits)?.clone())
    }

    fn known(&self, id: Id, bits: &Precision) -> Paid<&Interval> {
        self.constants.get(&(id, bits.count())).ok_or(Reason::Malformed)
    }

    /// Finds the values up to that of `root`, or else stops at a branch whose value is needed first, and returns it.
    fn find_constants(&mut self, root: Id, bits: &Precision) -> Checked<Option<Id>> {
        let skip = |id| self.terms.is_branches(id) || self.known(id, bits).is_ok();
        for id in self.terms.postorder(root, skip)? {
            let origin = self.terms.origin_of(id);
            let same = self.stands_for(id, bits).map_err(|fault| fault.from_source(origin))?;
            let mut value = match same.map(|same| self.known(same, bits)) {
                Some(Ok(value)) => value.clone(),
                Some(Err(_)) => return Ok(same),
                None if self.terms.is_call(id) => {
                    self.call_on(id, &self.arguments(id, |argument| self.known(argument, bits).ok())?, bits)?
                }
                None => self.apply(id, |operand| self.known(operand, bits).ok(), bits)?,
            };
            if value.contains_zero() && !value.is_zero() && self.is_exactly_zero(id)? {
                value = Interval::integer(0);
            }
            self.constants.insert((id, bits.count()), value)?;
        }
        Ok(None)
    }

    /// The branch that a `Select` takes, or the integer that the operand of a floor is exactly.
    fn stands_for(&mut self, id: Id, bits: &Precision) -> Checked<Option<Id>> {
        if let Some((gap, [first, second])) = self.terms.as_select(id) {
            let gap = self.known(gap, bits)?;
            require_of(gap, gap.is_positive() || gap.upper().sign().is_le(), Reason::MayJump)?;
            return Ok(Some(if gap.is_positive() { second } else { first }));
        }
        let Term::Unary(Unary::Floor, u) = self.terms.term(id) else { return Ok(None) };
        let value = self.known(u, bits)?;
        match value.upper().short_floor(self.meter())? {
            Some(whole) if *value.lower() < whole.into() => {
                let whole = self.terms.number(whole)?;
                let difference = self.terms.sub(u, whole)?;
                Ok(self.is_exactly_zero(difference)?.then_some(whole))
            }
            _ => Ok(None),
        }
    }

    /// The values of terms as their variables run over a box.
    pub fn evaluate(&mut self, roots: &[Id], variables: &[Interval], bits: u32) -> Checked<List<Interval>> {
        let precision = &self.precision(bits)?;
        let mut values = Table::new(self.meter());
        let mut results = List::new(self.meter());
        for &root in roots {
            let is_ready = |id| self.terms.is_constant(id) || values.contains(&id);
            for id in self.terms.postorder(root, is_ready)? {
                let arguments =
                    if self.terms.is_call(id) { self.terms.as_call(id)?.1 } else { List::new(self.meter()) };
                for operand in self.terms.term(id).operands().chain(arguments) {
                    if self.terms.is_constant(operand) {
                        values.insert(operand, self.constant(operand, bits)?)?;
                    }
                }
                let value = match self.terms.term(id) {
                    Term::Variable(index) => variables.get(index).ok_or(Reason::Malformed)?.clone(),
                    Term::Unary(Unary::Mean(_), _) => return Err(Reason::Malformed.into()),
                    Term::Unary(Unary::Call(_), _) => {
                        self.call_on(id, &self.arguments(id, |argument| values.get(&argument))?, precision)?
                    }
                    _ => self.apply(id, |operand| values.get(&operand), precision)?,
                };
                values.insert(id, value)?;
            }
            results.push(match values.get(&root) {
                Some(value) => value.clone(),
                None => self.constant(root, bits)?,
            })?;
        }
        Ok(results)
    }

    /// The value of one term, from those of its operands.
    fn apply<'a>(&self, id: Id, known: impl Fn(Id) -> Option<&'a Interval>, bits: &Precision) -> Checked<Interval> {
        let operand = |id| known(id).ok_or(Reason::Malformed);
        let value = || match self.terms.term(id) {
            Term::Number(_) => Ok(self.terms.as_number(id).ok_or(Reason::Malformed)?.enclose(bits)?),
            Term::Variable(_) | Term::Index(..) => Err(Reason::Malformed.into()),
            Term::Pi => Ok(elementary::pi(bits)?),
            Term::Infinity => Err(INFINITE.into()),
            Term::Bound(binder, k) => Ok(self.bound(binder, k)?.widened(&Bound::ZERO, bits)?),
            Term::Unary(Unary::Solution(binder, component), a) => {
                let time = Model::constant(operand(a)?, bits)?;
                Ok(self.functions(binder)?.at(component, &time, operand(a)?, bits)?.range(bits)?)
            }
            Term::Unary(op, a) => unary_range(op, operand(a)?, bits),
            Term::Binary(op, a, b) => binary_range(op, operand(a)?, operand(b)?, bits),
        };
        match value() {
            // The intervals of `u` and `-u` cannot tell that their maximum is never negative.
            Ok(value) if self.terms.is_abs(id) => Ok(value.max(&Interval::integer(0))),
            Ok(value) => Ok(value),
            Err(fault) => Err(fault.from_source(self.terms.origin_of(id))),
        }
    }

    /// Constant number `k` of a binder.
    fn bound(&self, binder: usize, k: usize) -> Paid<&Interval> {
        match &**self.established(binder)? {
            Value::Constant(value) if k == 0 => Ok(value),
            Value::Solution { values, .. } => values.get(k).ok_or(Reason::Malformed),
            _ => Err(Reason::Malformed),
        }
    }

    pub fn functions(&self, binder: usize) -> Paid<&dyn Functions> {
        match &**self.established(binder)? {
            Value::Functions(functions) => Ok(&**functions),
            _ => Err(Reason::Malformed),
        }
    }

    /// Tests `a <= b`, or `a < b`, for constants.
    pub fn compare(&mut self, [a, b]: [Id; 2], strict: bool, bits: u32, otherwise: Reason) -> Checked<()> {
        if a == b && !strict {
            return self.constant(a, bits).map(drop);
        }
        let excess = self.terms.sub(a, b)?;
        let excess = self.constant(excess, bits)?;
        let sign = excess.upper().sign();
        require_of(&excess, if strict { sign.is_lt() } else { sign.is_le() }, otherwise)
    }

    /// Tests that the ends of a range are defined and in order. Each may be the infinity on its own side.
    pub fn in_order(&mut self, [start, end]: [Id; 2], bits: u32) -> Checked<()> {
        match (start, end) {
            (MINUS_INFINITY, INFINITY) => Ok(()),
            (MINUS_INFINITY, only) | (only, INFINITY) => self.constant(only, bits).map(drop),
            _ => self.compare([start, end], false, bits, Reason::Order),
        }
    }

    /// Tests that the finite `point` lies in a range, whose ends may be infinite.
    pub fn inside(&mut self, point: Id, range: [Id; 2], bits: u32) -> Checked<()> {
        require(self.terms.is_constant(point), Reason::Malformed)?;
        self.constant(point, bits)?;
        for pair in finite_sides(point, range) {
            self.compare(pair, false, bits, Reason::Outside)?;
        }
        Ok(())
    }
}
