//! Extrema and integrals, by cases where a plain cover does not apply.

use super::claim::{by_cases, place_of, witnesses};
use super::period::Period;
use super::span::{Progress, Span, Stretches, is_one_point, points_between, samples_in, settled, take_apart};
use super::steps::{has_steps, resolve};
use crate::accuracy::Accuracy;
use crate::clock::Clock;
use crate::cover::inequality::Decision;
use crate::cover::{extremum, integral};
use crate::numeric::convert::{at_level, level, to_number, to_point};
use crate::numeric::unmetered::{DyadicExt, at};
use crate::stuck::{EMPTY_RANGE, Found, Stuck, is_certain};
use numcert_cert_format::evidence::{Argument, Choice, Constant, Partition, Point, Stretch, Witness};
use numcert_kernel::arithmetic::{Interval, Round};
use numcert_kernel::range::{require_finite, values_at};
use numcert_kernel::term::{CLOSED, Context, Domain, Id, Inequality, OPEN, dyadic};
use numcert_rules::limits::SpecialPoints;

/// A stretch on which a function does not jump.
struct Smooth {
    ends: [Id; 2],
    function: Id,
    choices: Vec<Choice>,
}

fn smooth_stretches(context: &mut Context, clock: &Clock, body: Id, range: [Id; 2]) -> Found<Vec<(Point, Smooth)>> {
    let settle = |context: &mut Context, span: &Span| {
        let resolved = settled!(resolve(context, span, [body], false)?);
        let choices = settled!(resolved.evidence(context, clock, span, OPEN)?);
        Ok(Progress::Settled(Smooth { ends: span.ends, function: resolved.functions[0], choices }))
    };
    let stretches: Stretches<_> = take_apart(context, clock, range, settle)?;
    stretches.map_err(|_| Stuck::said("its jumps could not be found"))
}

/// The value at a point, and the witness that gives it.
fn value_at(context: &mut Context, body: Id, range: [Id; 2], point: &Point, bits: u32) -> Found<(Witness, Interval)> {
    let mut faults = Vec::new();
    for witness in witnesses(point, bits) {
        match values_at(context, &SpecialPoints, &witness, &[range], &[body]) {
            Ok(values) => return Ok((witness, values[0].clone())),
            Err(fault) => faults.push(fault),
        }
    }
    let fault = faults.iter().find(|fault| is_certain(fault));
    let place = format!(" at {}", place_of(context, point, range));
    Err(fault.map_or_else(|| faults[1].clone().into(), |fault| Stuck::undefined(fault, &place)))
}

pub fn maximum(
    context: &mut Context,
    clock: &Clock,
    body: Id,
    range: [Id; 2],
    accuracy: Accuracy,
) -> Found<(Constant, Interval)> {
    if require_finite(range).is_ok() && !has_steps(context, &[body])? {
        match extremum::maximum(context, clock, body, (range, CLOSED), accuracy) {
            Err(Stuck::Said(..) | Stuck::Fault(_)) if is_one_point(context, range) => {}
            found => return found.map(|(witness, pieces, value)| (Constant::Maximum { witness, pieces }, value)),
        }
    }
    match supremum(context, clock, body, range, accuracy) {
        Err(stuck @ (Stuck::Said(..) | Stuck::Fault(_))) => {
            capped(context, clock, body, range, accuracy).map_err(|_| stuck)
        }
        found => found,
    }
}

/// Claims a ceiling just above the best value so far. Each counterexample to that is a better value.
fn capped(
    context: &mut Context,
    clock: &Clock,
    body: Id,
    range: [Id; 2],
    accuracy: Accuracy,
) -> Found<(Constant, Interval)> {
    let bits = accuracy.bits(32.0) as u32 + 64;
    let domain = Domain { ranges: &[range], open: &[CLOSED], constraints: &[] };
    let mut point = to_point(samples_in(context, range).first().ok_or(Stuck::said(EMPTY_RANGE))?);
    let mut size = f64::NEG_INFINITY;
    for _ in 0..bits {
        let (witness, value) = value_at(context, body, range, &point, bits)?;
        size = size.max(level(value.lower()));
        // A supremum of 0 has no relative accuracy, so there is a floor.
        let tolerance = accuracy.tolerance(level(value.lower()).max(size.max(0.0) - f64::from(bits)));
        let ceiling = to_number(&value.upper().plus(&at_level(tolerance - 1.0), bits, Round::Up));
        let level = dyadic(&mut context.terms, &ceiling)?;
        let claim = Inequality::between([body, level], false, context.terms.origin_of(body));
        match by_cases(context, clock, domain, &claim, None, false)? {
            Decision::Fails(better) => point = better.points[0].clone(),
            Decision::Holds(Argument::Cases { partition, .. }) => {
                let value = value.hull(&context.constant(level, witness.bits)?);
                return Ok((Constant::Capped { witness: witness.into(), ceiling: ceiling.into(), partition }, value));
            }
            Decision::Holds(_) => break,
        }
    }
    Err(Stuck::said("the function has no upper bound that could be found"))
}

fn supremum(
    context: &mut Context,
    clock: &Clock,
    body: Id,
    whole: [Id; 2],
    accuracy: Accuracy,
) -> Found<(Constant, Interval)> {
    let period = Period::of(context, &[body], whole);
    let (range, open) = period.as_ref().map_or((whole, CLOSED), |period| (period.range, OPEN));
    let smooth = smooth_stretches(context, clock, body, range)?;
    let bits = accuracy.bits(32.0) as u32 + 64;
    let mut partition = Partition {
        period: period.as_ref().map(Period::point),
        stretches: vec![],
        reaches_the_ends: false,
        points: vec![],
    };
    let mut found = Vec::new();
    for point in points_between(&smooth, range, open) {
        let (witness, value) = value_at(context, body, range, &point, bits)?;
        partition.points.push(witness.clone());
        found.push((witness, value));
    }
    for (end, Smooth { ends, function, choices }) in smooth {
        let (witness, pieces, value) = extremum::maximum(context, clock, function, (ends, OPEN), accuracy)?;
        partition.stretches.push(Stretch { end, kinks: false, choices, pieces });
        found.push((witness, value));
    }
    let nowhere = || Stuck::said("the function could not be evaluated at any point");
    let most = found.iter().map(|(_, value)| value.upper()).max().ok_or_else(nowhere)?.clone();
    let (best, _) = found.iter().max_by_key(|(_, value)| value.lower()).ok_or_else(nowhere)?;
    let point = match &period {
        Some(period) => period.in_the_range(context, &best.points[0]).ok_or_else(nowhere)?,
        None => best.points[0].clone(),
    };
    let (witness, reached) = value_at(context, body, whole, &point, best.bits + 32)?;
    let value = Interval::between(reached.lower().clone(), most.max(reached.lower().clone()));
    Ok((Constant::Supremum { witness, partition: Box::new(partition) }, value))
}

pub fn integral(
    context: &mut Context,
    clock: &Clock,
    body: Id,
    [start, end]: [Id; 2],
    accuracy: Accuracy,
) -> Found<(Constant, Interval)> {
    let reversed = integral::is_reversed(context, [start, end]);
    let range = if reversed { [end, start] } else { [start, end] };
    let smooth = smooth_stretches(context, clock, body, range)?;
    if smooth.is_empty() {
        return Err(Stuck::said("an integrand that may jump needs a range of more than one point"));
    }
    let mut partition = Partition { period: None, stretches: Vec::new(), reaches_the_ends: false, points: Vec::new() };
    for point in points_between(&smooth, range, OPEN) {
        partition.points.push(value_at(context, body, range, &point, 64)?.0);
    }
    let accuracy = accuracy.sharper((smooth.len() as f64).log2());
    let mut parts = Vec::new();
    for (end, Smooth { ends, function, choices }) in smooth {
        let (evidence, part) = integral::integral(context, clock, (None, function, ends), accuracy)?;
        let Constant::Integral { reversed: false, pieces } = evidence else {
            return Err(Stuck::said("two of its jumps cannot be told apart"));
        };
        partition.stretches.push(Stretch { end, kinks: false, choices, pieces });
        parts.push(part);
    }
    // As the checker adds them.
    let finest = partition.stretches.iter().flat_map(|stretch| &stretch.pieces).map(|piece| piece.bits).max();
    let add = |bits: &_| parts.iter().try_fold(Interval::integer(0), |sum, part| sum.add(part, bits));
    let sum = at(finest.unwrap_or(0) + 32, add);
    let evidence = Constant::Piecewise { reversed, partition: Box::new(partition) };
    Ok((evidence, if reversed { sum.neg() } else { sum }))
}
