//! Using a solution, once its steps are known.

use numcert_kernel::arithmetic::{Bound, Interval, Model};
use numcert_kernel::fault::{Checked, Fault, Reason, require, require_of};
use numcert_kernel::meter::{List, Meter, Precision, Shared};
use numcert_kernel::term::Functions;

/// What the change to a step's own time has beyond the precision of the result.
const GUARD_BITS: u32 = 32;

/// The solution on one step.
pub struct Segment {
    /// The times at `t = -1` and at `t = 1`.
    pub ends: [Interval; 2],
    pub solution: List<Model>,
    /// For each component, a bound on its rate of change there.
    pub(super) speeds: List<Bound>,
}

impl Segment {
    pub fn earlier(&self) -> &Interval {
        &self.ends[usize::from(self.is_backward())]
    }

    pub fn later(&self) -> &Interval {
        &self.ends[usize::from(!self.is_backward())]
    }

    fn is_backward(&self) -> bool {
        self.ends[1].lower() <= self.ends[0].lower()
    }

    /// A model of one component at the time `u`, given a bound on its speed at all times between `u` and this step.
    ///
    /// Let `τ = (u - middle)/radius`, and shrink its polynomial to a `φ` with values in [-1, 1]. The step's model,
    /// composed with `φ`, is a model of the component at a time of the step. That time is within `|radius| ‖τ - φ‖` of
    /// `u`, and the component moves by at most the speed times that.
    fn at(&self, component: usize, u: &Model, speed: &Bound, bits: &Precision) -> Checked<Model> {
        let fine = &bits.finer(GUARD_BITS);
        let [start, end] = &self.ends;
        let middle = start.add(end, fine)?.shifted(-1);
        let radius = end.sub(start, fine)?.shifted(-1);
        require(!radius.contains_zero(), Reason::Order)?;
        let per_radius = Model::constant(&Interval::integer(1).div(&radius, fine)?, fine)?;
        let tau = u.sub(&Model::constant(&middle, fine)?, fine)?.mul(&per_radius, fine)?;
        let phi = tau.within_unit(fine)?;
        let distance = tau.sub(&phi, fine)?.norm() * &radius.magnitude();
        let nearby = self.solution[component].rounded(bits)?.compose(&phi, bits)?;
        Ok(nearby.widened(&(distance * speed)))
    }
}

/// Steps in order of time, each starting where the one before it ends.
pub struct Trajectory(List<Shared<Segment>>);

impl Trajectory {
    /// Each list leads away from the initial time. Tested: the backward steps all fall, and the forward ones all rise.
    pub fn join(backward: &[Shared<Segment>], forward: &[Shared<Segment>], meter: &Meter) -> Checked<Self> {
        for step in backward {
            require(step.ends[1].upper() < step.ends[0].lower(), Reason::Order)?;
        }
        for step in forward {
            require(step.ends[0].upper() < step.ends[1].lower(), Reason::Order)?;
        }
        Ok(Self(List::of(meter, backward.iter().rev().chain(forward).cloned())?))
    }

    pub fn steps(&self) -> &[Shared<Segment>] {
        &self.0
    }

    /// Steps that follow one another, and cover `range`.
    ///
    /// Tested: the first starts no later than `range`, and the last ends no earlier. The two bisections only propose
    /// which steps to test.
    fn covering(&self, range: &Interval) -> Checked<&[Shared<Segment>]> {
        let uncovered = || Fault::found(Reason::Uncovered, range);
        let started = self.0.partition_point(|step| step.earlier().upper() <= range.lower());
        let last_to_start = started.checked_sub(1).ok_or_else(uncovered)?;
        let first_to_reach = self.0.partition_point(|step| step.later().lower() < range.upper());
        let first = last_to_start.min(first_to_reach);
        let last = last_to_start.max(first_to_reach);
        let steps = self.0.get(first..=last).ok_or_else(uncovered)?;
        require_of(range, self.0[first].earlier().upper() <= range.lower(), Reason::Uncovered)?;
        require_of(range, range.upper() <= self.0[last].later().lower(), Reason::Uncovered)?;
        Ok(steps)
    }
}

impl Functions for Trajectory {
    /// The steps that cover `range` hold every time between `u` and any one of them, so their greatest speed serves.
    /// Any of them would do for the model. The nearest is the first that does not end before the mean of `u`.
    fn at(&self, component: usize, u: &Model, range: &Interval, bits: &Precision) -> Checked<Model> {
        let steps = self.covering(range)?;
        let speeds = List::of(bits.meter(), steps.iter().map(|step| &step.speeds[component]))?;
        let speed = speeds.into_iter().max().ok_or(Reason::Uncovered)?;
        let ended = steps.partition_point(|step| *step.later().lower() < u.mean());
        steps[ended.min(steps.len() - 1)].at(component, u, speed, bits)
    }
}
