//! The values of terms on one box. A value also shows that its term is defined at every point of the box.

use super::extent::Extent;
use super::functions::{binary, unary};
use super::images::Images;
use numcert_kernel::arithmetic::{Interval, MAX_EXPONENT, Model, OUT_OF_RANGE};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::{List, Paid, Precision};
use numcert_kernel::term::{Binary, Context, Id, Term, Unary};

pub struct Known {
    pub extent: Extent,
    /// Whether each step that it depends on has one value or one branch on the box.
    pub is_continuous: bool,
    /// The visit that it was found on. A constant's never ends.
    visit: u64,
}

pub struct Cache {
    variables: List<Extent>,
    known: List<Option<Known>>,
    visit: u64,
    waiting: List<Id>,
    images: Images,
}

impl Cache {
    pub fn new(bits: &Precision) -> Self {
        let meter = bits.meter();
        Self {
            variables: List::new(meter),
            known: List::new(meter),
            visit: 0,
            waiting: List::new(meter),
            images: Images::new(bits),
        }
    }

    pub fn variables(&self) -> &[Extent] {
        &self.variables
    }

    /// Forgets all but the constants.
    pub fn go_to(&mut self, variables: List<Extent>) {
        (self.variables, self.visit) = (variables, self.visit + 1);
    }

    fn get(&self, id: Id) -> Option<&Known> {
        self.known.get(id.index())?.as_ref().filter(|known| known.visit >= self.visit)
    }

    fn found(&self, id: Id) -> Paid<&Known> {
        self.get(id).ok_or(Reason::Malformed)
    }

    /// For an operation that only compares, and so pays nothing itself.
    fn compared(&self, id: Id) -> Paid<&Extent> {
        let extent = &self.found(id)?.extent;
        extent.pay_for_reading(self.images.bits.meter()).map(|()| extent)
    }

    /// Is told another extent that contains the values of a term which it knows. A constant outlasts the box, so it is left alone.
    pub fn narrow(&mut self, id: Id, extent: &Extent) {
        if let Some(Some(known)) = self.known.get_mut(id.index())
            && known.visit == self.visit
        {
            known.extent = known.extent.meet(extent);
        }
    }

    pub fn value(&mut self, context: &mut Context, root: Id) -> Checked<&Known> {
        self.waiting.truncate(0);
        let mut next = Some(root).filter(|&root| self.get(root).is_none());
        while let Some(id) = next {
            next = match self.missing(context, id) {
                Some(operand) => self.waiting.push(id).map(|()| Some(operand))?,
                None => {
                    self.find(context, id).map_err(|fault| fault.from_source(context.terms.origin_of(id)))?;
                    self.waiting.pop()
                }
            };
        }
        Ok(self.found(root)?)
    }

    /// The branches that a `Select` may take, once its gap is known.
    fn open_branches(&self, gap: Id, [first, second]: [Id; 2]) -> [Option<Id>; 2] {
        let Some(Known { extent, .. }) = self.get(gap) else { return [None, None] };
        [(!extent.is_above_zero(true)).then_some(first), (!extent.is_below_zero(false)).then_some(second)]
    }

    fn missing(&self, context: &Context, id: Id) -> Option<Id> {
        let is_missing = |&operand: &Id| self.get(operand).is_none();
        if context.terms.is_constant(id) {
            return None;
        } else if let Some((gap, branches)) = context.terms.as_select(id) {
            return [gap].into_iter().chain(self.open_branches(gap, branches).into_iter().flatten()).find(is_missing);
        }
        context.terms.term(id).operands().find(is_missing)
    }

    fn find(&mut self, context: &mut Context, id: Id) -> Checked<()> {
        let known = if context.terms.is_constant(id) {
            Known {
                extent: context.constant(id, self.images.bits.count())?.into(),
                is_continuous: true,
                visit: u64::MAX,
            }
        } else {
            let (extent, is_continuous) =
                if context.terms.is_call(id) { self.call(context, id)? } else { self.apply(context, id)? };
            require(extent.top() <= MAX_EXPONENT, OUT_OF_RANGE)?;
            Known { extent, is_continuous, visit: self.visit }
        };
        while self.known.len() <= id.index() {
            self.known.push(None)?;
        }
        self.known[id.index()] = Some(known);
        Ok(())
    }

    fn call(&self, context: &mut Context, id: Id) -> Checked<(Extent, bool)> {
        let (mut values, mut is_continuous) = (List::new(context.meter()), true);
        for argument in context.terms.as_call(id)?.1 {
            if context.terms.is_constant(argument) {
                values.push(context.constant(argument, self.images.bits.count())?)?;
            } else {
                let known = self.found(argument)?;
                values.push(known.extent.closure().ok_or(Reason::Unbounded)?.clone())?;
                is_continuous &= known.is_continuous;
            }
        }
        Ok((context.call_on(id, &values, &self.images.bits)?.into(), is_continuous))
    }

    /// The extent of one term, from those of its operands, and whether it is continuous.
    fn apply(&self, context: &Context, id: Id) -> Checked<(Extent, bool)> {
        let (terms, bits) = (&context.terms, &self.images.bits);
        if let Some((gap, branches)) = terms.as_select(id) {
            return match self.open_branches(gap, branches) {
                [Some(a), Some(b)] => Ok((self.compared(a)?.hull(self.compared(b)?), false)),
                [first, second] => {
                    let taken = self.found(first.or(second).ok_or(Reason::Order)?)?;
                    Ok((taken.extent.clone(), taken.is_continuous))
                }
            };
        }
        Ok(match terms.term(id) {
            Term::Variable(index) => (self.variables.get(index).ok_or(Reason::Malformed)?.clone(), true),
            Term::Unary(Unary::Solution(binder, component), u) => {
                let u = self.found(u)?;
                let times = u.extent.closure().ok_or(Reason::Unbounded)?;
                let model = context.functions(binder)?.at(component, &Model::constant(times, bits)?, times, bits)?;
                (model.range(bits)?.into(), u.is_continuous)
            }
            term @ Term::Unary(op, u) => {
                let u = self.found(u)?;
                let extent = unary(op, &u.extent, &self.images)?;
                let is_settled = || extent.closed().and_then(Interval::as_point).is_some();
                let is_continuous = if term.is_step() { is_settled() } else { u.is_continuous };
                (extent, is_continuous)
            }
            Term::Binary(op, a, b) => {
                let (left, right) = (self.found(a)?, self.found(b)?);
                let extent = match op {
                    Binary::Max if terms.is_abs(id) => self.compared(a)?.abs(),
                    Binary::Max => self.compared(a)?.max(self.compared(b)?),
                    Binary::Mul if a == b => unary(Unary::Pow(2), &left.extent, &self.images)?,
                    _ => binary(op, &left.extent, &right.extent, &self.images)?,
                };
                (extent, left.is_continuous && right.is_continuous)
            }
            _ => return Err(Reason::Malformed.into()),
        })
    }
}
