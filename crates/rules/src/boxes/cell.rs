//! A box, what is to be shown on it, and its parts and faces.

use super::extent::{End, Extent, SIDES};
use numcert_cert_format::evidence::{Number, Side};
use numcert_kernel::arithmetic::{Dyadic, Interval, Round};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::{List, Meter, Paid, Precision, Shared};
use numcert_kernel::range::Gap;
use numcert_kernel::term::{Context, Domain, INFINITY, Id, Kinks, MINUS_INFINITY, Terms, ZERO, partial};

/// The values of one variable.
#[derive(Clone)]
pub struct Axis {
    /// It contains them, and the ends too.
    pub extent: Extent,
    /// For an end that is still one of the range, its term. Any other is just where the extent ends.
    ends: [Option<Id>; 2],
    /// Whether it has only one value, since the cell is a face.
    pub is_fixed: bool,
}

/// To be shown: on the box, the *aim* is defined and at most 0, or below 0. The aim is a weighted sum of gaps.
pub struct Cell {
    pub axes: List<Axis>,
    pub aim: Shared<List<(Id, Interval)>>,
    pub strict: bool,
    /// Whether the gaps have been replaced by their derivatives.
    is_slope: bool,
}

pub fn round_of(side: Side) -> Round {
    SIDES[usize::from(side == Side::Right)]
}

impl Cell {
    /// The whole domain, with one gap for its aim. Tested: each range has its ends in order.
    pub fn whole(context: &mut Context, domain: Domain, gap: Gap, bits: u32) -> Checked<Self> {
        let meter = &context.meter().clone();
        let mut axes = List::new(meter);
        for (&range, open) in domain.ranges.iter().zip(domain.open) {
            context.in_order(range, bits)?;
            let mut end = |index: usize| match range[index] {
                INFINITY | MINUS_INFINITY => Checked::Ok(End::infinite(SIDES[index])),
                id => Ok(End::new(context.constant(id, bits)?.end(SIDES[index]).clone(), SIDES[index], open[index])),
            };
            axes.push(Axis { extent: Extent::between(end(0)?, end(1)?), ends: range.map(Some), is_fixed: false })?;
        }
        let aim = Shared::new(List::of(meter, [(gap.excess, Interval::integer(1))])?, meter)?;
        Ok(Self { axes, aim, strict: gap.strict, is_slope: false })
    }

    /// It also pays for the comparisons of ends that make a part or a face from the copy.
    pub fn copy(&self, meter: &Meter) -> Paid<Self> {
        self.axes.iter().try_for_each(|axis| axis.extent.pay_for_reading(meter))?;
        Ok(Self { axes: List::of(meter, self.axes.iter().cloned())?, aim: self.aim.clone(), ..*self })
    }

    /// Whether it is a face or is about a slope. Such a cell serves only the aim that led to it.
    pub fn is_auxiliary(&self) -> bool {
        self.is_slope || self.axes.iter().any(|axis| axis.is_fixed)
    }

    /// Tested: there is such a variable, and it is not fixed.
    pub fn free_axis(&self, variable: usize) -> Paid<&Axis> {
        self.axes.get(variable).filter(|axis| !axis.is_fixed).ok_or(Reason::Malformed)
    }

    /// If a sum of gaps with positive weights is below 0, so is one of them. If it is 0 and no gap is below 0, all are
    /// 0, which does for one that is not strict. Tested: the cell is not auxiliary.
    pub fn aimed(&self, gaps: &[Gap], weights: &[(u32, Number)], meter: &Meter) -> Checked<Self> {
        require(!self.is_auxiliary() && !weights.is_empty(), Reason::Malformed)?;
        let (mut aim, mut strict) = (List::new(meter), true);
        for (index, weight) in weights {
            let (gap, weight) = (gaps.get(*index as usize).ok_or(Reason::Malformed)?, Dyadic::read(weight, meter)?);
            require(weight.sign().is_gt(), Reason::NotPositive)?;
            aim.push((gap.excess, Interval::point(weight)))?;
            strict &= gap.strict;
        }
        Ok(Self { aim: Shared::new(aim, meter)?, strict, ..self.copy(meter)? })
    }

    /// Near the middle of a variable. Tested: it is bounded.
    pub fn middle(&self, variable: usize, bits: &Precision) -> Paid<Dyadic> {
        Ok(self.free_axis(variable)?.extent.closure().ok_or(Reason::Unbounded)?.ball(bits)?.0)
    }

    /// The parts below and above `at`. Both have that point, or else only the `owner`. Tested: it is in the extent.
    pub fn parts(&self, variable: usize, at: &Dyadic, owner: Option<Side>, meter: &Meter) -> Checked<[Self; 2]> {
        let (extent, point) = (&self.free_axis(variable)?.extent, End::new(at.clone(), Round::Up, false));
        require(extent.end(Round::Down) <= point && point <= extent.end(Round::Up), Reason::Outside)?;
        let part = |which: Side| {
            let (mut part, side) = (self.copy(meter)?, !round_of(which));
            let axis = &mut part.axes[variable];
            axis.extent = extent.with_end(side, End::new(at.clone(), side, owner.is_some_and(|owner| owner != which)));
            axis.ends[usize::from(side == Round::Up)] = None;
            Paid::Ok(part)
        };
        Ok([part(Side::Left)?, part(Side::Right)?])
    }

    /// The same box with one end of a variable made open or closed. Tested: that end is finite.
    pub fn with_edge(&self, variable: usize, side: Round, is_open: bool, meter: &Meter) -> Checked<Self> {
        let end = self.free_axis(variable)?.extent.end(side);
        require(end.infinity == 0, Reason::Unbounded)?;
        let mut changed = self.copy(meter)?;
        changed.axes[variable].extent = self.axes[variable].extent.with_end(side, End::new(end.at, side, is_open));
        Ok(changed)
    }

    /// The face at a finite end of a variable, whether or not the box has it.
    pub fn face(&self, context: &mut Context, variable: usize, side: Round, bits: u32) -> Checked<Self> {
        let mut face = self.with_edge(variable, side, false, context.meter())?;
        let axis = &mut face.axes[variable];
        let term = axis.ends[usize::from(side == Round::Up)];
        let values = match term {
            Some(end) => context.constant(end, bits)?,
            None => Interval::point(axis.extent.end(side).at),
        };
        *axis = Axis { extent: values.into(), ends: [term; 2], is_fixed: true };
        Ok(face)
    }

    /// Short of that face, the aim does not fall toward it. If `strict`, it rises.
    pub fn slope(&self, terms: &mut Terms, variable: usize, side: Round, strict: bool) -> Checked<Self> {
        let (meter, mut aim) = (&terms.meter().clone(), List::new(terms.meter()));
        let short_of_the_face = self.with_edge(variable, side, true, meter)?;
        for (gap, weight) in self.aim.iter() {
            let derivative = partial(terms, *gap, variable, Kinks::ByBranch)?;
            aim.push((if side == Round::Up { terms.neg(derivative)? } else { derivative }, weight.clone()))?;
        }
        Ok(Self { aim: Shared::new(aim, meter)?, strict, is_slope: true, ..short_of_the_face })
    }

    /// The ends of a variable, exactly.
    pub fn ends(&self, terms: &mut Terms, variable: usize) -> Paid<[Id; 2]> {
        let axis = &self.axes[variable];
        let mut end =
            |index: usize| axis.ends[index].map_or_else(|| terms.dyadic(&axis.extent.end(SIDES[index]).at), Ok);
        Ok([end(0)?, end(1)?])
    }

    /// The aim as one term, with each variable that is fixed replaced by its value.
    pub fn aim_as_a_term(&self, terms: &mut Terms) -> Paid<Id> {
        let mut sum = ZERO;
        for (gap, weight) in self.aim.iter() {
            let weight = terms.dyadic(weight.lower())?;
            let summand = terms.mul(weight, *gap)?;
            sum = terms.add(sum, summand)?;
        }
        for index in (0..self.axes.len()).filter(|&index| self.axes[index].is_fixed) {
            let (variable, [value, _]) = (terms.variable(index)?, self.ends(terms, index)?);
            sum = terms.substitute(sum, variable, value)?;
        }
        Ok(sum)
    }
}
