//! Bounds on a box from derivatives.
//!
//! One lemma serves them all. If `g` is continuous on a box and its derivatives are defined there, then along any
//! segment `g` changes by the sum of each derivative, at points of the box, times the step in that variable.
//!
//! The *centre* has each free and bounded variable at its middle. The others keep their extents, and take no step.

use super::cache::Cache;
use super::cell::Cell;
use super::extent::{End, Extent};
use numcert_kernel::arithmetic::{Dyadic, Interval, Round};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::{List, Paid, Precision, Shared, Table};
use numcert_kernel::term::{Binary, Context, Id, Kinks, Term, Unary, ZERO, partial};

pub struct Field {
    whole: Cache,
    centre: Cache,
    /// Each variable that takes a step, and a bound on that step.
    steps: List<(usize, Dyadic)>,
    /// The gaps whose operands have been narrowed on this box.
    narrowed: List<Id>,
    derivatives: Table<(Id, usize), Id>,
    operands: Table<Id, Shared<List<Id>>>,
    pub bits: Precision,
}

impl Field {
    pub fn new(bits: Precision) -> Self {
        let meter = bits.meter();
        let (whole, centre, steps) = (Cache::new(&bits), Cache::new(&bits), List::new(meter));
        Self {
            whole,
            centre,
            steps,
            narrowed: List::new(meter),
            derivatives: Table::new(meter),
            operands: Table::new(meter),
            bits,
        }
    }

    pub fn steps(&self) -> &[(usize, Dyadic)] {
        &self.steps
    }

    /// Goes to a cell. If `narrows`, the operands that decide a domain or a branch are bounded by the lemma first.
    pub fn enter(&mut self, context: &mut Context, cell: &Cell, narrows: bool) -> Checked<()> {
        let (meter, extents) = (&context.meter().clone(), || cell.axes.iter().map(|axis| &axis.extent));
        let gaps = || cell.aim.iter().map(|part| part.0).filter(|_| narrows);
        extents().try_for_each(|extent| extent.pay_for_reading(meter))?;
        if extents().eq(self.whole.variables()) && gaps().eq(self.narrowed.iter().copied()) {
            return Ok(());
        }
        self.whole.go_to(List::of(meter, extents().cloned())?);
        let mut centre = List::of(meter, extents().cloned())?;
        self.steps.truncate(0);
        for (index, axis) in cell.axes.iter().enumerate().filter(|_| narrows) {
            let Some(values) = axis.extent.closure().filter(|_| !axis.is_fixed) else { continue };
            let (middle, radius) = values.ball(&self.bits)?;
            // A middle that rounding has moved to an end or past it is no point of the box.
            if *values.lower() < middle && middle < *values.upper() {
                centre[index] = Interval::point(middle).into();
                self.steps.push((index, radius.value().clone()))?;
            }
        }
        self.centre.go_to(centre);
        gaps().try_for_each(|gap| self.narrow(context, gap))?;
        self.narrowed = List::of(meter, gaps())?;
        Ok(())
    }

    fn narrow(&mut self, context: &mut Context, gap: Id) -> Checked<()> {
        for &operand in self.deciding_operands(context, gap)?.iter() {
            match self.narrow_with_gradient(context, operand) {
                Err(fault) if fault.is_final() => return Err(fault),
                _ => {}
            }
        }
        Ok(())
    }

    fn narrow_with_gradient(&mut self, context: &mut Context, term: Id) -> Checked<()> {
        let alone = &[(term, Interval::integer(1))];
        for index in 0..self.steps.len() {
            let path = &[self.steps[index].0];
            match self.linear(context, alone, path) {
                Ok(extent) => {
                    let derivative = self.derivative(context, term, path)?;
                    self.whole.narrow(derivative, &extent);
                }
                Err(fault) if fault.is_final() => return Err(fault),
                Err(_) => {}
            }
        }
        let extent = self.linear(context, alone, &[])?;
        self.whole.narrow(term, &extent);
        Ok(())
    }

    /// Those of roots, logarithms, quotients, powers, branches and `abs`. Inner ones come first.
    fn deciding_operands(&mut self, context: &Context, gap: Id) -> Paid<Shared<List<Id>>> {
        if let Some(known) = self.operands.get(&gap) {
            return Ok(known.clone());
        }
        let (terms, meter) = (&context.terms, context.meter());
        let all = terms.postorder(gap, |id| terms.is_constant(id))?;
        let mut deciding = Table::new(meter);
        for &id in all.iter() {
            match terms.term(id) {
                Term::Unary(Unary::Root(_) | Unary::Log | Unary::Atan, u)
                | Term::Binary(Binary::Power | Binary::Select, u, _) => deciding.insert(u, ())?,
                Term::Binary(Binary::Div, u, v) if !terms.is_constant(v) => {
                    deciding.insert(u, ()).and(deciding.insert(v, ()))?
                }
                Term::Binary(Binary::Max, u, _) if terms.is_abs(id) => deciding.insert(u, ())?,
                _ => None,
            };
        }
        let is_compound = |id: &Id| matches!(terms.term(*id), Term::Binary(..) | Term::Unary(Unary::Neg, _));
        let operands = List::of(meter, all.into_iter().filter(|id| deciding.contains(id) && is_compound(id)))?;
        let operands = Shared::new(operands, meter)?;
        self.operands.insert(gap, operands.clone())?;
        Ok(operands)
    }

    /// By each variable of `path` in turn.
    pub fn derivative(&mut self, context: &mut Context, mut term: Id, path: &[usize]) -> Paid<Id> {
        for &variable in path {
            term = match self.derivatives.get(&(term, variable)) {
                Some(&known) => known,
                None => {
                    let derivative = partial(&mut context.terms, term, variable, Kinks::ByBranch)?;
                    self.derivatives.insert((term, variable), derivative)?;
                    derivative
                }
            };
        }
        Ok(term)
    }

    /// A derivative of a weighted sum, on the box or at the centre, and whether it is continuous there.
    fn sum(
        &mut self,
        context: &mut Context,
        aim: &[(Id, Interval)],
        path: &[usize],
        at_centre: bool,
    ) -> Checked<(Extent, bool)> {
        let (mut sum, mut is_continuous) = (Extent::from(Interval::integer(0)), true);
        for (gap, weight) in aim {
            let term = self.derivative(context, *gap, path)?;
            if term != ZERO {
                let known = if at_centre { &mut self.centre } else { &mut self.whole }.value(context, term)?;
                is_continuous &= known.is_continuous;
                sum = sum.add(&known.extent.mul(&weight.clone().into(), &self.bits)?, &self.bits)?;
            }
        }
        Ok((sum, is_continuous))
    }

    pub fn plain(&mut self, context: &mut Context, aim: &[(Id, Interval)], path: &[usize]) -> Checked<Extent> {
        Ok(self.sum(context, aim, path, false)?.0)
    }

    /// Tested: it is continuous on the box.
    pub fn continuous(&mut self, context: &mut Context, aim: &[(Id, Interval)], path: &[usize]) -> Checked<Extent> {
        let (extent, is_continuous) = self.sum(context, aim, path, false)?;
        require(is_continuous, Reason::MayJump)?;
        Ok(extent)
    }

    pub fn at_centre(&mut self, context: &mut Context, aim: &[(Id, Interval)], path: &[usize]) -> Checked<Extent> {
        Ok(self.sum(context, aim, path, true)?.0)
    }

    /// The lemma, for the aim or for one of its derivatives.
    pub fn linear(&mut self, context: &mut Context, aim: &[(Id, Interval)], path: &[usize]) -> Checked<Extent> {
        let plain = self.continuous(context, aim, path)?;
        let mut sum = self.at_centre(context, aim, path)?;
        for index in 0..self.steps.len() {
            let (variable, step) = self.steps[index].clone();
            let slope = match *path {
                [] => self.plain(context, aim, &[variable])?,
                [first] => self.plain(context, aim, &[first.min(variable), first.max(variable)])?,
                _ => return Err(Reason::Malformed.into()),
            };
            sum = sum.add(&slope.mul(&Interval::between(step.neg(), step).into(), &self.bits)?, &self.bits)?;
        }
        Ok(sum.meet(&plain))
    }

    /// An upper bound from Taylor's formula: the value and the gradient at the centre, and the Hessian on the box.
    pub fn quadratic(&mut self, context: &mut Context, aim: &[(Id, Interval)]) -> Checked<Extent> {
        self.continuous(context, aim, &[])?;
        let (bits, mut gain) = (&self.bits.clone(), Interval::integer(0));
        for index in 0..self.steps.len() {
            let (i, step) = (self.steps[index].0, Interval::point(self.steps[index].1.clone()));
            self.continuous(context, aim, &[i])?;
            let slope = bounded(self.at_centre(context, aim, &[i])?)?.abs();
            let bend = bounded(self.plain(context, aim, &[i, i])?)?;
            gain = gain.add(&rise(slope.upper(), bend.upper(), &step, bits)?, bits)?;
            for earlier in 0..index {
                let (j, other_step) = (self.steps[earlier].0, Interval::point(self.steps[earlier].1.clone()));
                let twist = bounded(self.plain(context, aim, &[j, i])?)?.abs();
                gain = gain.add(&twist.mul(&step.mul(&other_step, bits)?, bits)?, bits)?;
            }
        }
        let ceiling = self.at_centre(context, aim, &[])?.add(&gain.into(), bits)?;
        Ok(ceiling.with_end(Round::Down, End::infinite(Round::Down)))
    }
}

pub fn bounded(extent: Extent) -> Paid<Interval> {
    extent.closure().cloned().ok_or(Reason::Unbounded)
}

/// The most that `g d + h d^2/2` is for `0 <= d <= step`: at the end, unless its slope has turned by then.
fn rise(g: &Dyadic, h: &Dyadic, step: &Interval, bits: &Precision) -> Paid<Interval> {
    let [g, h] = [g, h].map(|value| Interval::point(value.clone()));
    let turn = h.mul(step, bits)?;
    if g.add(&turn, bits)?.lower().sign().is_lt() {
        return g.pow(2, bits)?.div(&h.neg().shifted(1), bits);
    }
    g.add(&turn.shifted(-1), bits)?.mul(step, bits)
}
