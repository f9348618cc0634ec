//! From a cover or a hunt to a verdict.

use super::blocks::blocks;
use super::crew::Crew;
use super::hunt::{Catch, glance, hunt, peaks, worst_of};
use super::numbers::{Dice, in_hexadecimal};
use super::pieces::Failure;
use super::problem::{END_BITS, Problem};
use super::trial::{Effort, Ground, Worker};
use crate::clock::Clock;
use crate::cover::inequality::Decision;
use crate::numeric::unmetered::subterms;
use crate::stuck::{Found, Stuck};
use numcert_cert_format::evidence::{Argument, FloatCover};
use numcert_kernel::arithmetic::Format;
use numcert_kernel::fault::Reason;
use numcert_kernel::term::{Context, Domain, Id, Inequality, Term, Unary};

/// Of 32,768 floats each.
const HUNT_ROUNDS: u64 = 48;

/// Whether a rounding or an exponent depends on a variable.
pub fn has_roundings(context: &Context, roots: &[Id]) -> bool {
    let terms = &context.terms;
    let mut all =
        roots.iter().flat_map(|&root| subterms(context, root, |id| terms.is_constant(id) || !terms.has_steps(id)));
    all.any(|id| matches!(terms.term(id), Term::Unary(Unary::Round(_) | Unary::Logb, _)))
}

/// The threads for a problem, and the effort that most of its cells need.
pub fn crew<'a>(problem: &'a Problem<'a>, context: &Context) -> Found<(Crew<'a, Worker<'a>>, Effort)> {
    let mut worker = Worker::new(problem, context)?;
    let mut dice = Dice(2);
    let numbers = [(); 5].map(|()| dice.anywhere(problem.numbering(), problem.span));
    let effort = worker.usual_effort(&Ground::plain(problem, problem.span)?, &numbers)?;
    Ok((Crew::new(problem.clock, worker, Worker::another), effort))
}

pub fn decide(
    context: &mut Context,
    clock: &Clock,
    variable: (Domain, Option<Format>),
    claim: &Inequality,
) -> Found<Decision<Argument>> {
    let problem = &Problem::new(context, clock, variable, claim)?;
    let (mut crew, effort) = crew(problem, context)?;
    let mut refute =
        |catch: Catch| if catch.reading.is_bad() { problem.refute(context, catch.number) } else { Ok(None) };
    let mut worst = glance(crew.first());
    if let Some(witness) = refute(worst)? {
        return Ok(Decision::Fails(witness));
    }
    let failure = match blocks(&mut crew, effort) {
        Ok(blocks) => {
            let cover = FloatCover { first: problem.span[0], bits: END_BITS, blocks };
            return Ok(Decision::Holds(Argument::Floats(Box::new(cover))));
        }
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
        worst = hunt(&mut crew, &highest, worst, HUNT_ROUNDS);
    }
    if let Some(witness) = refute(worst)? {
        return Ok(Decision::Fails(witness));
    }
    let place = in_hexadecimal(problem.value(known));
    Err(match failure {
        Failure::ShortAt(_, mut miss) if miss.fault.reason != Reason::Inequality || !problem.is_bound => {
            miss.fault.place = Some(format!("near the input {place}"));
            miss.fault.into()
        }
        Failure::TooMany => Stuck::said("too many pieces"),
        _ => Stuck::said(format!(
            "worst {} at {}, peak {}",
            worst.reading.score,
            in_hexadecimal(problem.value(worst.number)),
            highest.first().map_or(0.0, |peak| peak.score)
        )),
    })
}
