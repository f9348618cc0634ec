//! Following the solution of a differential equation, as far as it is asked for.

use super::stepper::{Stepper, Trouble};
use crate::accuracy::Accuracy;
use crate::clock::Clock;
use crate::numeric::convert::{level, middle_of, to_float};
use crate::numeric::real::Real;
use crate::stuck::{Found, Stuck};
use crate::survey::region::{describe, shortened};
use numcert_cert_format::evidence::{Constant, Stride};
use numcert_kernel::arithmetic::Interval;
use numcert_kernel::fault::Fault;
use numcert_kernel::meter::Shared;
use numcert_kernel::term::{Context, Ode, Value};
use numcert_rules::odes::{Segment, State, Trajectory};
use rug::Float;

const MIN_BITS: u32 = 80;
/// Past this precision, a cheap run first finds what the problem loses, and whether the solution exists at all.
const PILOT_BITS: u32 = 300;
const MAX_RESTARTS: u32 = 8;
/// Steps this many bits shorter than the way behind them mean a singularity.
const STALL_BITS: f64 = 64.0;

/// The steps in one direction.
#[derive(Default)]
struct Course {
    strides: Vec<Stride>,
    segments: Vec<Shared<Segment>>,
    state: Option<State>,
    /// The most bits that the steps have lost.
    loss: f64,
}

pub struct Integrator {
    ode: Shared<Ode>,
    clock: Clock,
    accuracy_bits: u32,
    bits: u32,
    courses: [Course; 2],
    /// The times to reach, backward and forward.
    targets: [Option<Float>; 2],
}

impl Integrator {
    pub fn new(context: &mut Context, clock: &Clock, ode: Shared<Ode>, accuracy: Accuracy) -> Self {
        let sizes = ode
            .initial
            .iter()
            .filter_map(|&value| context.constant(value, 64).ok())
            .map(|value| level(value.magnitude().value()));
        let accuracy_bits = accuracy.bits(sizes.fold(0.0, f64::max)).min(1e7) as u32;
        Self {
            ode,
            clock: clock.clone(),
            accuracy_bits,
            bits: (accuracy_bits + 40).max(MIN_BITS),
            courses: Default::default(),
            targets: [None, None],
        }
    }

    pub fn evidence(&self) -> Constant {
        Constant::Ode { backward: self.courses[0].strides.clone(), forward: self.courses[1].strides.clone() }
    }

    /// Establishes the solution at these times. Returns whether steps that were already there had to be replaced.
    pub fn reach(&mut self, context: &mut Context, binder: usize, times: &Interval) -> Found<bool> {
        let (start, had_steps) = (context.constant(self.ode.time, 64)?, self.targets.iter().any(Option::is_some));
        let [first, low, high] = [start.lower(), times.lower(), times.upper()].map(|time| to_float(time, 0, 192));
        let span = (high.clone() - &first).abs().max(&(low.clone() - &first).abs());
        // A little past the times, and some way even if they are the initial time itself.
        let slack: Float =
            if span > first.clone().abs() >> 40 { span >> 40 } else { first.clone().abs().max(&first.like(1.0)) >> 32 };
        let beyond = |time: &Float, sign: i32| {
            if time
                .clone()
                .abs()
                .get_significand()
                .is_some_and(|m| m.significant_bits() - m.find_one(0).unwrap_or(0) < 40)
                && *time != first
            {
                time.clone()
            } else {
                shortened(&(time.clone() + slack.clone() * (2 * sign)), &slack)
            }
        };
        let goes_back = times.lower() < start.upper();
        let wanted = [
            goes_back.then(|| beyond(&low.min(&first), -1)),
            (times.upper() > start.lower() || !goes_back).then(|| beyond(&high.max(&first), 1)),
        ];
        let mut is_new = false;
        for (side, wanted) in wanted.into_iter().enumerate() {
            let is_farther = |new: &Float| {
                self.targets[side].as_ref().is_none_or(|old| if side == 0 { new < old } else { new > old })
            };
            if let Some(wanted) = wanted.filter(is_farther) {
                (self.targets[side], is_new) = (Some(wanted), true);
            }
        }
        if !is_new {
            return Ok(false);
        }
        let stepper = Stepper::new(context, &self.ode)?;
        if self.bits > PILOT_BITS && !had_steps {
            self.bits = MIN_BITS + 16;
            self.run(context, &stepper)?;
            let loss = self.courses.iter().map(|course| course.loss).fold(0.0, f64::max);
            (self.bits, self.courses) = (self.accuracy_bits + 48 + loss as u32, Default::default());
        }
        let has_restarted = self.run(context, &stepper)?;
        let [backward, forward] = &self.courses;
        let trajectory = Trajectory::join(&backward.segments, &forward.segments, context.meter())?;
        context.establish(binder, Value::functions(trajectory))?;
        Ok(has_restarted && had_steps)
    }

    /// Steps to the targets, starting again with more precision whenever that runs out. Returns whether it did.
    fn run(&mut self, context: &mut Context, stepper: &Stepper) -> Found<bool> {
        for restarts in 0.. {
            let Err((trouble, share, place)) = (0..2).try_for_each(|side| self.follow(context, stepper, side)) else {
                return Ok(restarts > 0);
            };
            let why = match trouble {
                Trouble::Imprecise if restarts < MAX_RESTARTS => {
                    // Errors that have grown steadily will go on doing so.
                    let expected = (f64::from(self.bits) - 36.0) / share.max(0.25);
                    self.bits = (expected as u32 + self.accuracy_bits.min(PILOT_BITS)).max(self.bits * 3 / 2);
                    self.courses = Default::default();
                    continue;
                }
                Trouble::Imprecise
                    if self
                        .ode
                        .rates
                        .iter()
                        .chain(self.ode.initial.iter())
                        .any(|&term| crate::numeric::sample::has_binders(context, term)) =>
                {
                    return Err(Stuck::NeedsSharperConstants);
                }
                Trouble::Imprecise => "its errors grow faster than any precision can follow".into(),
                Trouble::Singular(Some(fault)) if fault.origin.is_some() => {
                    return Err(Stuck::Said(
                        fault.origin,
                        format!(
                            "stops the solution at {place}: the right side is not defined there, or too steep for the solution to be unique"
                        ),
                    ));
                }
                Trouble::Singular(_) => "the steps shrink to nothing there, as they do at a blow-up".into(),
                Trouble::Stuck(Stuck::OutOfTime) => "the time ran out; `--timeout` allows more".to_string(),
                Trouble::Stuck(stuck) => return Err(stuck),
            };
            return Err(Stuck::said(format!("the solution was followed as far as {place}: {why}")));
        }
        Ok(true)
    }

    /// A failure comes with the share of the way that was covered, and the time that was reached.
    fn follow(&mut self, context: &mut Context, stepper: &Stepper, side: usize) -> Result<(), (Trouble, f64, String)> {
        let (Some(target), course, bits) = (&self.targets[side], &mut self.courses[side], self.bits) else {
            return Ok(());
        };
        let early = |fault: Fault| (Trouble::Stuck(fault.into()), 0.0, String::new());
        let first = middle_of(&context.constant(self.ode.time, bits + 64).map_err(early)?, bits + 64);
        loop {
            let state = match &course.state {
                Some(state) => state,
                None => course.state.insert(State::initial(context, &self.ode, bits + 8).map_err(early)?),
            };
            let time = course.segments.last().map_or(first.clone(), |segment| middle_of(&segment.ends[1], bits + 64));
            if time == *target {
                return Ok(());
            }
            let covered = time.clone() - &first;
            let report =
                |trouble| (trouble, (covered.clone() / (target.clone() - &first)).to_f64(), describe(&time, 12.0));
            let values = if course.strides.is_empty() { &state.offset } else { &state.position };
            let values: Vec<_> = values.iter().map(|value| middle_of(value, bits + 32)).collect();
            let taken = stepper.step(context, &self.clock, state, &values, target, bits).map_err(report)?;
            let end = middle_of(&taken.segment.ends[1], bits + 64);
            let is_short = |segment: &Segment| {
                (middle_of(&segment.ends[1], bits + 64) - middle_of(&segment.ends[0], bits + 64)).level()
                    < covered.level() - STALL_BITS
            };
            if end != *target
                && is_short(&taken.segment)
                && course.segments.iter().rev().take(3).all(|segment| is_short(segment))
            {
                return Err(report(Trouble::Singular(None)));
            }
            course.loss = course.loss.max(f64::from(bits) - taken.known_bits);
            course.strides.push(taken.stride);
            course.segments.push(Shared::new(taken.segment, context.meter()).map_err(|reason| early(reason.into()))?);
            course.state = Some(taken.state);
        }
    }
}
