//! All the steps of an equation.

use super::advance::State;
use super::step::Step;
use super::trajectory::{Segment, Trajectory};
use numcert_cert_format::evidence::Stride;
use numcert_kernel::fault::Checked;
use numcert_kernel::meter::{List, Shared};
use numcert_kernel::piece::{Charts, Recorded};
use numcert_kernel::term::{Context, Ode, Value, dyadic};

/// Checks the steps backward and forward from the initial time.
pub fn solve(
    context: &mut Context,
    charts: &dyn Charts,
    ode: &Ode,
    backward: &[Stride],
    forward: &[Stride],
) -> Checked<Value> {
    let backward = follow(context, charts, ode, backward)?;
    let forward = follow(context, charts, ode, forward)?;
    Ok(Value::functions(Trajectory::join(&backward, &forward, context.meter())?))
}

/// Each step starts where the one before it ended.
fn follow(context: &mut Context, charts: &dyn Charts, ode: &Ode, strides: &[Stride]) -> Checked<List<Shared<Segment>>> {
    let mut segments = List::new(context.meter());
    let Some(first) = strides.first() else { return Ok(segments) };
    let mut state = State::initial(context, ode, first.bits[0])?;
    for (index, stride) in strides.iter().enumerate() {
        let taken = take(context, charts, ode, &state, stride);
        let (next, segment) = taken.map_err(|fault| fault.in_part("step", index, strides.len()))?;
        segments.push(Shared::new(segment, context.meter())?)?;
        state = next;
    }
    Ok(segments)
}

fn take(
    context: &mut Context,
    charts: &dyn Charts,
    ode: &Ode,
    state: &State,
    stride: &Stride,
) -> Checked<(State, Segment)> {
    let end = dyadic(&mut context.terms, &stride.end)?;
    let hints = Recorded::new(&stride.hints);
    let step = Step { ode, ends: [state.time, end], stride, charts, advice: &hints };
    let guess = step.guess(context)?;
    let linearised = step.linearise(context, guess)?;
    hints.finish()?;
    state.advance(context, end, stride, linearised)
}
