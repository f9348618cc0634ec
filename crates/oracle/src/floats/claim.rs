//! From a cover or a hunt to a verdict.

use super::blocks::{Patience, blocks};
use super::hunt::{Catch, HUNT_ROUNDS, glance, hunt, peaks, worst_of};
use super::least::least_bound;
use super::pieces::{FEW_SINGLES, Failure, MOST_PIECES};
use super::problem::{Problem, Reading};
use super::trial::crew;
use super::turns::MOST_TURNS_APART;
use super::unit::Measure;
use crate::clock::Clock;
use crate::cover::inequality::Decision;
use crate::stuck::{Found, Stuck};
use numcert_cert_format::evidence::Argument;
use numcert_kernel::arithmetic::{Format, Round};
use numcert_kernel::fault::Reason;
use numcert_kernel::term::{Context, Domain, Inequality};

pub fn decide(
    context: &mut Context,
    clock: &Clock,
    variable: (Domain, Option<Format>),
    claim: &Inequality,
) -> Found<Decision<Argument>> {
    let problem = &Problem::new(context, clock, variable, claim)?;
    let (mut crew, effort) = crew(problem, context)?;
    let refute = |context: &mut Context, catch: Catch| match catch.reading.is_bad() {
        true => problem.refute(context, catch.number),
        false => Ok(None),
    };
    let mut worst = glance(crew.first());
    // The cover of a range reduction may be long even for a false bound, and a round of floats costs little beside it.
    if problem.steps.splits || problem.steps.scales {
        worst = hunt(&mut crew, &[], worst, 1, Reading::is_bad);
    }
    if let Some(witness) = refute(context, worst)? {
        return Ok(Decision::Fails(witness));
    }
    let mut covered = blocks(&mut crew, effort, Patience { singles: FEW_SINGLES, turns: MOST_TURNS_APART });
    if matches!(covered, Err(Failure::TooMany)) {
        let highest = peaks(&mut crew, effort, &[worst.number])?;
        worst = hunt(&mut crew, &highest, worst, HUNT_ROUNDS / 12, Reading::is_bad);
        if let Some(witness) = refute(context, worst)? {
            return Ok(Decision::Fails(witness));
        }
        covered = blocks(&mut crew, effort, Patience { singles: MOST_PIECES, turns: MOST_TURNS_APART });
    }
    let failure = match covered {
        Ok(blocks) => return Ok(Decision::Holds(problem.argument(blocks))),
        Err(Failure::Stuck(stuck)) => return Err(stuck),
        Err(failure) => failure,
    };
    let known = match failure {
        Failure::ShortAt(number, _) | Failure::BadAt(number) => number,
        _ => worst.number,
    };
    worst = worst_of(crew.first(), known, [worst.number]);
    let mut highest = Vec::new();
    if !worst.reading.is_bad() {
        highest = peaks(&mut crew, effort, &[known])?;
        worst = hunt(&mut crew, &highest, worst, HUNT_ROUNDS, Reading::is_bad);
    }
    if let Some(witness) = refute(context, worst)? {
        return Ok(Decision::Fails(witness));
    }
    let peak = highest.first().map_or(1.0, |peak| peak.score);
    Err(match failure {
        Failure::ShortAt(_, mut miss) if miss.fault.reason != Reason::Inequality || !problem.is_bound => {
            miss.fault.place = Some(format!("near the input {}", problem.in_hexadecimal(known)));
            miss.fault.into()
        }
        Failure::TooMany => Stuck::said(format!("it needs more than {MOST_PIECES} pieces; try a shorter range")),
        _ => between(context, problem, worst, peak.max(1.0))?,
    })
}

/// For a bound that lies between the worst error found and the least bound that can be proved.
fn between(context: &mut Context, problem: &Problem, worst: Catch, peak: f64) -> Found<Stuck> {
    let measure = Measure::of(context, &problem.claim);
    let (reached, input) = (measure.amount(worst.reading.score, 6, Round::Down), problem.in_hexadecimal(worst.number));
    let provable = match least_bound(context, problem, peak)? {
        Some(bound) => format!("the least bound that can be proved is {bound}"),
        None if peak.is_finite() => format!("no bound below {} can be proved", measure.amount(peak, 4, Round::Down)),
        None => "no bound can be proved".into(),
    };
    Ok(Stuck::said(format!("the worst error found is {reached}, at {input}; {provable}")))
}
