//! One step of a differential equation: its length, its polynomial, its tube and its frame.

use super::basis::to_chebyshev;
use super::frame::{self, Inverse, balance};
use super::removable::Removable;
use super::taylor::{Expansion, Taylor};
use crate::clock::Clock;
use crate::numeric::convert::{level, middle_of, to_dyadic, to_number};
use crate::numeric::interpolate::known_bits;
use crate::numeric::real::{Real, level_of_sum};
use crate::numeric::sample::Program;
use crate::stuck::{Found, Stuck};
use crate::survey::advisor::Advisor;
use crate::survey::region::shortened;
use numcert_cert_format::evidence::Stride;
use numcert_kernel::arithmetic::Model;
use numcert_kernel::fault::{Fault, Reason};
use numcert_kernel::meter::Shared;
use numcert_kernel::term::{self, Context, Id, Ode, jacobian};
use numcert_rules::limits::SpecialPoints;
use numcert_rules::odes::{Linearised, Segment, State, Step};
use rug::Float;

/// The most that a step may be, times the stretch of the Jacobian. The tube grows by `e` to this power.
const MAX_STRETCH: f64 = 8.0;
/// The bits of the solution that must be left, for the Jacobian on its tube to be of use.
const MIN_KNOWN_BITS: f64 = 36.0;

pub struct Stepper {
    ode: Shared<Ode>,
    taylor: Taylor,
    removable: Removable,
    slopes: Vec<Id>,
    slope_program: Program,
}

pub enum Trouble {
    /// The error has eaten the precision.
    Imprecise,
    /// No step is short enough. With the last fault, if there was one.
    Singular(Option<Fault>),
    Stuck(Stuck),
}

pub struct Taken {
    pub stride: Stride,
    pub state: State,
    pub segment: Segment,
    /// How many bits of the solution are still known.
    pub known_bits: f64,
}

/// Where a step starts, and what has been worked out there.
struct Start<'a> {
    state: &'a State,
    time: Float,
    expansion: Expansion,
    weights: Vec<i64>,
    /// The level of the stretch of the Jacobian.
    stretch: f64,
    bits: u32,
}

/// From the levels of the coefficients, that of the largest term at a distance of `2^length`, over the weights.
fn size_at(solution: &[Vec<f64>], weights: &[i64], length: f64, orders: std::ops::Range<usize>) -> f64 {
    let terms = solution.iter().zip(weights).flat_map(|(series, w)| {
        orders.clone().filter_map(move |k| Some(series.get(k)? + k as f64 * length - *w as f64))
    });
    terms.fold(f64::NEG_INFINITY, f64::max)
}

/// Accuracy is relative to the size of the solution, down to this level. Else the foot of a pulse would take all the
/// steps. A solution that stays this small gets more bits, and so a lower floor.
fn least_size(bits: u32) -> f64 {
    -3.0 * f64::from(bits)
}

/// A high order makes for few steps, which are cheap to check. It pays most where its terms are cheap to find.
fn order_for(bits: u32) -> usize {
    let per_bit = match bits {
        ..=96 => 0.9,
        97..500 => 0.6,
        500.. => 0.45,
    };
    8 + (f64::from(bits) * per_bit) as usize
}

/// The level of the longest step on which the last terms of the series are `bits` below its first ones.
fn reach(solution: &[Vec<f64>], weights: &[i64], bits: u32, longest: f64) -> f64 {
    let order = solution[0].len() - 1;
    let leading = |length: f64| {
        (1..=order).map(|first| size_at(solution, weights, length, 0..first + 2)).find(|size| size.is_finite())
    };
    (0..2).fold(longest, |length, _| {
        let allowed = leading(length).unwrap_or(0.0).max(least_size(bits)) - f64::from(bits);
        (order.saturating_sub(3).max(1)..=order)
            .map(|k| (allowed - size_at(solution, weights, 0.0, k..k + 1)) / k as f64)
            .fold(length, f64::min)
    })
}

/// The first place on the way to `length` where a series that starts out positive turns negative.
fn first_zero(lead: &[Float], length: &Float) -> Option<Float> {
    let at = |u: &Float| lead.iter().rfold(Float::new(lead[0].prec()), |sum, c| sum * u + c);
    let place = |k: u32| Float::with_val(lead[0].prec(), length) * k / 32_u32;
    let after = (1..=32).find(|&k| at(&place(k)) < 0)?;
    let (mut low, mut high) = (place(after - 1), place(after));
    for _ in 0..lead[0].prec() {
        let middle: Float = (low.clone() + &high) / 2;
        let side = if at(&middle) < 0 { &mut high } else { &mut low };
        *side = middle;
    }
    Some(high)
}

impl Stepper {
    pub fn new(context: &mut Context, ode: &Shared<Ode>) -> Found<Self> {
        let slopes = jacobian(&mut context.terms, &ode.rates, 1..ode.rates.len() + 1)?.to_vec();
        Ok(Self {
            ode: ode.clone(),
            taylor: Taylor::new(context, &ode.rates)?,
            removable: Removable::find(context, ode),
            slope_program: Program::new(context, &slopes),
            slopes,
        })
    }

    /// One step from `state`, where the solution is near `values`, toward `target` and not past it.
    pub fn step(
        &self,
        context: &mut Context,
        clock: &Clock,
        state: &State,
        values: &[Float],
        target: &Float,
        bits: u32,
    ) -> Result<Taken, Trouble> {
        let time = middle_of(
            &context.constant(state.time, bits + 64).map_err(|fault| Trouble::Stuck(fault.into()))?,
            bits + 64,
        );
        let order = order_for(bits);
        let (centre, extra) = self.removable.expansion(context, &time, bits, order);
        let (remaining, point) = (Float::with_val(time.prec(), target - &time), [&[centre], values].concat());
        let samples = self.slope_program.run(context, &point, 64 + bits.min(192));
        let level_of = |&id: &Id| {
            Some(samples[self.slope_program.place(id)].value.level())
                .filter(|level| *level < f64::INFINITY)
                .unwrap_or(f64::NEG_INFINITY)
        };
        let levels: Vec<Vec<_>> =
            self.slopes.chunks(values.len()).map(|row| row.iter().map(level_of).collect()).collect();
        let (weights, stretch) = balance(&levels, -remaining.level());
        let longest = remaining.level().min(MAX_STRETCH.log2() - stretch);
        let mut length = longest;
        let expansion = self.taylor.expand(context, &point, bits + 24 + extra, remaining > 0, |solution| {
            let k = solution[0].len();
            length = if k % 4 == 0 || k >= order { reach(solution, &weights, bits, longest) } else { length };
            // A term that is far below the first ones needs few bits of its own.
            let expected = reach_expected(solution, &weights, bits, order, longest);
            let is_done = k >= order || (k >= order / 3 && k % 4 == 0 && length >= longest) || clock.has_run_out();
            (!is_done).then_some(expected + extra)
        });
        let mut start = Start { state, time, expansion, weights, stretch, bits };
        if !start.expansion.solution.iter().flatten().all(Float::is_finite) {
            // The right side has no series here, but a step that is short enough needs none.
            start.expansion.solution.iter_mut().for_each(|series| series.truncate(1));
            (start.expansion.leads, length) = (Vec::new(), longest - f64::from(bits));
        }
        let mut length = if length >= remaining.level() {
            remaining.clone()
        } else {
            remaining.clone().signum() * Float::with_val(53, length).exp2()
        };
        let (mut fault, mut is_on_target) = (None, length == remaining);
        for attempt in 0..40 {
            let kink = start
                .expansion
                .leads
                .iter()
                .filter_map(|lead| first_zero(lead, &length))
                .min_by(|a, b| a.level().total_cmp(&b.level()));
            let end = match kink {
                Some(kink) => kink + &start.time,
                None if is_on_target => target.clone(),
                None => shortened(&(start.time.clone() + length.clone() * 0.97), &(length.clone().abs() / 32)),
            };
            match self.attempt(context, clock, &start, &end, attempt >= 3) {
                Err(Trouble::Singular(reason)) if !clock.has_run_out() => fault = reason.or(fault),
                Err(Trouble::Singular(_)) => return Err(Trouble::Stuck(Stuck::OutOfTime)),
                outcome => return outcome,
            }
            (length, is_on_target) = ((end - &start.time) >> (1 + attempt / 6), false);
        }
        Err(Trouble::Singular(fault))
    }

    /// `Singular` asks for a shorter step. A defect that halving has not cured is put up with if `is_lenient`.
    fn attempt(
        &self,
        context: &mut Context,
        clock: &Clock,
        start: &Start,
        end: &Float,
        is_lenient: bool,
    ) -> Result<Taken, Trouble> {
        let &Start { state, ref weights, bits, .. } = start;
        let trouble = |fault: Fault| match fault.reason {
            Reason::Limit("work" | "memory" | "precision") => Trouble::Stuck(fault.into()),
            _ => Trouble::Singular(Some(fault)),
        };
        let length = Float::with_val(bits + 64, end - &start.time);
        let narrowness = (end.level() - length.level()).clamp(0.0, 1e6) as u32;
        let solution =
            start.expansion.solution.iter().map(|series| to_chebyshev(series, &length, bits)).collect::<Option<_>>();
        let mut stride = Stride {
            end: to_number(&to_dyadic(end, 0)),
            centre: self.removable.between(context, &start.time, end),
            solution: solution.ok_or(Trouble::Singular(None))?,
            bits: [bits + 8 + narrowness, 0],
            ..Stride::default()
        };
        let end = term::dyadic(&mut context.terms, &stride.end).map_err(|reason| trouble(reason.into()))?;
        let (advisor, ends) = (Advisor::new(clock), [state.time, end]);
        let guess = Step { ode: &self.ode, ends, stride: &stride, charts: &SpecialPoints, advice: &advisor }
            .guess(context)
            .map_err(trouble)?;
        let weighted = |levels: &mut dyn Iterator<Item = f64>| {
            levels.zip(weights).map(|(level, w)| level - *w as f64).fold(f64::NEG_INFINITY, f64::max)
        };
        let size = weighted(&mut guess.polynomials.iter().map(|p| level(p.norm().value())));
        let defect = weighted(&mut guess.defects.iter().map(|size| level(size.value())));
        let size = if size.is_finite() { size.max(least_size(bits)) } else { 0.0 };
        let is_truncated = start.expansion.solution[0].len() == 1;
        if defect > size - f64::from(bits) + 24.0 && (!is_lenient || (advisor.has_fallen_back() && !is_truncated)) {
            return Err(Trouble::Singular(None));
        }
        let inverse = Inverse::of(state, weights).ok_or(Trouble::Imprecise)?;
        let errors = inverse.errors(state);
        let error = level_of_sum(errors.iter().copied().chain([defect + 1.0, size - f64::from(bits) + 8.0]));
        stride.radii = frame::radii(weights, error + 1.5 * MAX_STRETCH * std::f64::consts::LOG2_E);
        // The frame loses what the step stretches, and needs the slopes no more closely than itself.
        let stretch = (start.stretch + length.level()).exp2();
        stride.bits[1] = (28.0 + 2.0 * stretch).min(44.0) as u32 + narrowness;
        let step = Step { ode: &self.ode, ends, stride: &stride, charts: &SpecialPoints, advice: &advisor };
        let step = step.linearise(context, guess).map_err(trouble);
        // A wide tube does no harm where the Jacobian hardly depends on the solution.
        let is_blurred = |step: &Linearised| {
            step.slopes.iter().any(|slope| known_bits(slope) < 20.0 && slope.error().value().top() > -20)
        };
        if size - error < MIN_KNOWN_BITS && step.as_ref().map_or(true, is_blurred) {
            return Err(Trouble::Imprecise);
        }
        let step = step?;
        let row = |(row, w): (&[Model], &i64)| {
            level_of_sum(row.iter().zip(weights).map(|(slope, v)| level(slope.norm().value()) + (v - w) as f64))
        };
        let stretch = step.slopes.chunks(weights.len()).zip(weights).map(row).fold(f64::NEG_INFINITY, f64::max).exp2();
        if 2.0 * stretch > 1.4 * MAX_STRETCH {
            return Err(Trouble::Singular(None));
        }
        let frame_bits = 18 + (2.0 * stretch * std::f64::consts::LOG2_E) as u32;
        stride.frame =
            frame::frame(&step.slopes, &inverse, &errors, stretch, frame_bits).ok_or(Trouble::Singular(None))?;
        (stride.inverse, stride.hints) = (inverse.evidence(stride.bits[1]), advisor.finish().0);
        let (state, segment) = state.advance(context, ends[1], &stride, step).map_err(trouble)?;
        Ok(Taken { stride, state, segment, known_bits: size - error })
    }
}

/// The precision for the next coefficient: that of the first, less how far the terms will have fallen by then on a
/// step that `order` of them can make.
fn reach_expected(solution: &[Vec<f64>], weights: &[i64], bits: u32, order: usize, longest: f64) -> u32 {
    let k = solution[0].len();
    if bits < 500 || k < 32 {
        return bits + 24;
    }
    let falling = (size_at(solution, weights, longest, 0..3) - size_at(solution, weights, longest, k - 4..k))
        .max(f64::from(bits) * k as f64 / order as f64);
    (bits + 64).saturating_sub((0.9 * falling.min(f64::from(bits))) as u32).max(64)
}
