//! Which family to try for an inequality of a `forall`, or for an integral. Where it can, it keeps to the rules of
//! version 1 of the format, so that an older checker can follow.

use crate::accuracy::Accuracy;
use crate::cases::{self, Period, by_cases, has_steps, is_one_point, ties};
use crate::clock::Clock;
use crate::cover::inequality::Decision;
use crate::cover::integral;
use crate::floats;
use crate::identities::{self, Rounds};
use crate::laws::{self, Tails};
use crate::stuck::{Found, Stuck};
use crate::{boxes, several};
use numcert_cert_format::evidence::{Argument, Constant};
use numcert_kernel::arithmetic::{Format, Interval};
use numcert_kernel::term::{Context, Domain, Id, Inequality};
use numcert_rules::cases::{first_step, gaps};

/// The checker's steps that go on a plain cover first, where that is unlikely to do.
const STEPS_FOR_A_TRY: u64 = 2_000_000;
/// Those that go on showing a claim about floats for all reals.
const STEPS_FOR_THE_REALS: u64 = 1_000_000_000;

/// The binders that the claim mentions are established. The arguments for any simpler claims follow the first.
pub fn decide(
    context: &mut Context,
    clock: &Clock,
    (domain, formats): (Domain, &[Option<Format>]),
    claim: &Inequality,
) -> Found<Decision<Vec<Argument>>> {
    let gaps = gaps(&mut context.terms, domain, claim)?;
    if !floats::has_roundings(context, &gaps) {
        if formats.iter().all(Option::is_none) {
            return over_the_reals(context, clock, domain, claim);
        }
        // What holds for every real holds for the floats, but a real where it fails shows nothing.
        let meter = context.meter().clone();
        let found = meter.within(STEPS_FOR_THE_REALS, || over_the_reals(context, clock, domain, claim));
        if let Ok(Some(holds @ Decision::Holds(_))) = found {
            return Ok(holds);
        }
    }
    let decision = match *formats {
        [format] => floats::decide(context, clock, (domain, format), claim),
        _ => floats::decide_on_boxes(context, clock, (domain, formats), claim),
    };
    Ok(decision?.map(|argument| vec![argument]))
}

fn over_the_reals(
    context: &mut Context,
    clock: &Clock,
    domain: Domain,
    claim: &Inequality,
) -> Found<Decision<Vec<Argument>>> {
    match *domain.ranges {
        [range] => Ok(on_a_line(context, clock, (domain, range), claim)?.map(|argument| vec![argument])),
        _ => several::decide(context, clock, domain, claim, simpler_claim),
    }
}

/// What an equation or a face leaves often has constraints that always hold.
fn simpler_claim(
    context: &mut Context,
    clock: &Clock,
    domain: Domain,
    claim: &Inequality,
) -> Found<Decision<Vec<Argument>>> {
    match boxes::without_idle_parts(context, clock, (domain, claim), simpler_claim)? {
        Some(decision) => Ok(decision),
        None => over_the_reals(context, clock, domain, claim),
    }
}

fn on_a_line(
    context: &mut Context,
    clock: &Clock,
    (domain, range): (Domain, [Id; 2]),
    claim: &Inequality,
) -> Found<Decision<Argument>> {
    let plainly = |context: &mut Context| identities::decide(context, clock, domain, claim, Rounds::All);
    let gaps = gaps(&mut context.terms, domain, claim)?;
    let is_polynomial = identities::degree_of(context, &gaps).is_some();
    let has_kinks = first_step(&context.terms, &gaps, true)?.is_some();
    let [tied, apart] = if is_polynomial { [0; 2] } else { ties(context, gaps[0], range) };
    let period = Period::of(context, &gaps, range);
    let in_cases = |context: &mut Context, kinks| by_cases(context, clock, domain, claim, period.as_ref(), kinks);
    let needs_cases = (!domain.constraints.is_empty() && !is_polynomial) || has_steps(context, &gaps)?;
    let is_unlikely = tied > 0 || period.is_some();
    // A cover cannot show an identity that exact forms miss, and its samples would be dear.
    let needs_a_law =
        tied > 0 && apart == 0 && !has_kinks && period.is_none() && !context.is_exactly_zero(gaps[0]).unwrap_or(true);
    if is_unlikely && !needs_cases && !needs_a_law {
        let meter = context.meter().clone();
        if let Ok(Some(decision)) = meter.within(STEPS_FOR_A_TRY, || plainly(context)) {
            return Ok(decision);
        }
    }
    if tied > 0
        && apart == 0
        && let Some(argument) = laws::equal(context, clock, Some((range, domain.open[0])), claim)
    {
        return Ok(Decision::Holds(argument));
    }
    let kinks_first = has_kinks && tied > 0;
    let first = match needs_cases || kinks_first || period.is_some() {
        true => in_cases(context, kinks_first),
        false => plainly(context),
    };
    let Err(stuck @ (Stuck::Said(..) | Stuck::Fault(_))) = first else { return first };
    let second = if kinks_first && !needs_cases {
        plainly(context)
    } else if has_kinks || (!needs_cases && !domain.constraints.is_empty()) || is_one_point(context, range) {
        in_cases(context, has_kinks && !kinks_first)
    } else {
        Err(stuck.clone())
    };
    let by_laws = |context| laws::rewritten_and_covered(context, clock, (range, domain.open[0]), claim);
    second.ok().or_else(|| by_laws(context).map(Decision::Holds)).ok_or(stuck)
}

/// The evidence for the binder with this index, and its value.
pub fn integral(
    context: &mut Context,
    clock: &Clock,
    (index, body, range): (usize, Id, [Id; 2]),
    accuracy: Accuracy,
) -> Found<(Constant, Interval)> {
    if has_steps(context, &[body])? {
        return cases::integral(context, clock, body, range, accuracy);
    }
    let plainly = |context: &mut Context| integral::integral(context, clock, (Some(index), body, range), accuracy);
    let Some(tails) = Tails::of(context, body, range) else { return plainly(context) };
    let meter = context.meter().clone();
    if let Ok(Some(found)) = meter.within(10 * STEPS_FOR_A_TRY, || plainly(context)) {
        return Ok(found);
    }
    match tails.integral(context, clock, accuracy) {
        Err(Stuck::Said(..) | Stuck::Fault(_)) => plainly(context),
        found => found,
    }
}
