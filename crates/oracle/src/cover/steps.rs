//! The solution of an `ode` is a polynomial only within each of its steps, so pieces should end where steps do.

use super::Survey;
use super::region::Region;
use crate::numeric::convert::{middle_of, to_dyadic};
use crate::numeric::interpolate::known_bits;
use numcert_checker::arithmetic::Interval;
use numcert_checker::ode::Trajectory;
use numcert_checker::term::{Context, Id, Term, Unary, Value, X, ZERO};
use rug::Float;
use std::sync::Arc;

/// A solution, the time that it is taken at, and the slope of that if it is affine.
type Use = (Arc<Trajectory>, Id, Option<Id>);

impl Survey<'_> {
    fn uses_of_solutions(&self, context: &mut Context) -> Vec<Use> {
        let solution = |id| match *context.term(id) {
            Term::Unary(Unary::Solution(binder, _), time) if !context.is_constant(time) => Some((binder, time)),
            _ => None,
        };
        let uses: std::collections::BTreeSet<_> = self.program.terms().filter_map(solution).collect();
        let describe = |(binder, time)| {
            let slope = context.derivative(time).ok().filter(|&slope| context.is_constant(slope));
            if let Value::Functions(trajectory) = context.established.get(&binder)? {
                Some((trajectory.clone(), time, slope))
            } else {
                None
            }
        };
        uses.into_iter().filter_map(describe).collect()
    }

    /// The places in a region where an affine time passes from one step to the next.
    pub(super) fn joints(&self, context: &mut Context, region: &Region) -> Vec<Float> {
        let mut joints = Vec::new();
        for (trajectory, time, slope) in self.uses_of_solutions(context) {
            let known =
                trajectory.0.iter().flat_map(|step| &step.solution).map(known_bits).filter(|bits| bits.is_finite());
            let bits = known.fold(64.0, f64::max).min(1e7) as u32 + 64;
            let offset = context.substitute(time, X, ZERO).ok();
            let [Some(slope), Some(offset)] =
                [slope, offset].map(|term| Some(middle_of(&context.constant(term?, bits).ok()?, bits)))
            else {
                continue;
            };
            joints.extend(trajectory.0.iter().skip(1).map(|step| (middle_of(step.span()[0], bits) - &offset) / &slope));
        }
        // A joint that is an end of the region, but for rounding, would leave a sliver that cannot be ordered.
        let margin = region.width() >> 48_u32;
        joints.retain(|x| x.clone() - &region.inner[0] > margin && region.inner[1].clone() - x > margin);
        joints.sort_by(Float::total_cmp);
        joints.dedup_by(|later, earlier| later.clone() - &*earlier < margin.clone() >> 16);
        joints
    }

    /// Whether a time that is not affine crosses a joint, which only halving the region can mend.
    pub(super) fn straddles_a_step(&self, context: &mut Context, region: &Region, bits: u32) -> bool {
        let curved = if self.has_inexact_constants { self.uses_of_solutions(context) } else { Vec::new() };
        curved.into_iter().filter(|each| each.2.is_none()).any(|(trajectory, time, _)| {
            let [low, high] = region.inner.each_ref().map(|end| to_dyadic(end, 0));
            let Ok(times) = context.evaluate(&[time], &[Interval::between(low, high)], bits) else { return false };
            // The bound on a curved model overshoots its values.
            let times = times[0].widened(&times[0].ball(bits).1, bits);
            let is_inside = |joint: &Interval| times.lower() <= joint.upper() && joint.lower() <= times.upper();
            trajectory.0.iter().flat_map(|step| step.span()).any(is_inside)
        })
    }
}
