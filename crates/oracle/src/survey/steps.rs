//! The solution of an `ode` is a polynomial only within each of its steps, so pieces should end where steps do.

use super::region::Region;
use crate::numeric::convert::{middle_of, to_dyadic};
use crate::numeric::interpolate::known_bits;
use crate::numeric::sample::Program;
use crate::numeric::unmetered::IntervalExt;
use numcert_kernel::arithmetic::Interval;
use numcert_kernel::meter::Shared;
use numcert_kernel::term::{Context, Id, Term, Unary, X, ZERO, derivative};
use numcert_rules::odes::{Segment, Trajectory};
use rug::Float;
use std::{any::Any, collections::BTreeSet};

/// One place where a solution is used.
struct Use {
    binder: usize,
    time: Id,
    /// Of the time, if that is affine.
    slope: Option<Id>,
}

fn steps_of(context: &Context, binder: usize) -> &[Shared<Segment>] {
    let trajectory = context.functions(binder).ok().and_then(|functions| (functions as &dyn Any).downcast_ref());
    trajectory.map_or(&[], Trajectory::steps)
}

fn uses_of_solutions(context: &mut Context, program: &Program) -> Vec<Use> {
    let solution = |id| match context.terms.term(id) {
        Term::Unary(Unary::Solution(binder, _), time) if !context.terms.is_constant(time) => Some((binder, time)),
        _ => None,
    };
    let uses: BTreeSet<_> = program.terms().filter_map(solution).collect();
    let describe = |(binder, time)| {
        let slope = derivative(&mut context.terms, time).ok().filter(|&slope| context.terms.is_constant(slope));
        Use { binder, time, slope }
    };
    uses.into_iter().map(describe).collect()
}

/// The places in a region where an affine time passes from one step to the next.
pub fn joints(context: &mut Context, program: &Program, region: &Region) -> Vec<Float> {
    let mut joints = Vec::new();
    for Use { binder, time, slope } in uses_of_solutions(context, program) {
        let known = steps_of(context, binder).iter().flat_map(|step| step.solution.iter()).map(known_bits);
        let bits = known.filter(|bits| bits.is_finite()).fold(64.0, f64::max).min(1e7) as u32 + 64;
        let offset = context.terms.substitute(time, X, ZERO).ok();
        let [Some(slope), Some(offset)] =
            [slope, offset].map(|term| Some(middle_of(&context.constant(term?, bits).ok()?, bits)))
        else {
            continue;
        };
        let starts = steps_of(context, binder).iter().skip(1).map(|step| middle_of(step.earlier(), bits));
        joints.extend(starts.map(|start| (start - &offset) / &slope));
    }
    // A joint that is an end of the region, but for rounding, would leave a sliver that cannot be ordered.
    let margin = region.width() >> 48_u32;
    joints.retain(|x| x.clone() - &region.inner[0] > margin && region.inner[1].clone() - x > margin);
    joints.sort_by(Float::total_cmp);
    joints.dedup_by(|later, earlier| later.clone() - &*earlier < margin.clone() >> 16);
    joints
}

/// Whether a time that is not affine crosses a joint, which only halving the region can mend.
pub fn straddles_a_step(context: &mut Context, program: &Program, region: &Region, bits: u32) -> bool {
    uses_of_solutions(context, program).into_iter().filter(|each| each.slope.is_none()).any(|each| {
        let [low, high] = region.inner.each_ref().map(|end| to_dyadic(end, 0));
        let Ok(times) = context.evaluate(&[each.time], &[Interval::between(low, high)], bits) else { return false };
        // The bound on a curved model overshoots its values.
        let times = times[0].grown_by(&times[0].radius(bits), bits);
        let is_inside = |joint: &Interval| times.lower() <= joint.upper() && joint.lower() <= times.upper();
        steps_of(context, each.binder).iter().flat_map(|step| &step.ends).any(is_inside)
    })
}
