//! The least bound that can be proved, beside the worst error that is found.

use super::blocks::{Patience, blocks};
use super::hunt::{climb, glance, hunt, peaks};
use super::pieces::{FEW_SINGLES, Failure};
use super::problem::Problem;
use super::trial::crew;
use super::unit::{Amount, Measure};
use crate::stuck::{Found, Stuck};
use numcert_cert_format::evidence::Block;
use numcert_kernel::arithmetic::Round;
use numcert_kernel::term::Context;

/// How far above the highest peak a bound is tried: first with room, and then closely.
const MARGINS: [f64; 2] = [1.05, 1.003];
/// A slightly larger bound is better than a long search.
const PATIENCE: Patience = Patience { singles: FEW_SINGLES, turns: 16.0 };
const MOST_TRIES: usize = 12;
/// A bound this much smaller than the one claimed is as good as 0.
const LEAST_RATIO: f64 = 1e-30;

/// What is known of the greatest error of some code.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ErrorBounds {
    /// The worst error that was found. No certificate backs it.
    pub reached: Amount,
    /// Where, in hexadecimal.
    pub input: String,
    /// The least bound that the checker's rules were seen to prove, if there was time for one.
    pub provable: Option<Amount>,
}

/// For a bound. `rounds` says how long the worst error is looked for.
pub fn error_bounds(context: &mut Context, problem: &Problem, rounds: u64) -> Found<ErrorBounds> {
    let (mut crew, effort) = crew(problem, context)?;
    let mut worst = glance(crew.first());
    if worst.reading.is_undefined {
        problem.refute(context, worst.number)?;
    }
    let highest = peaks(&mut crew, effort, &[worst.number])?;
    let peak = highest.first().map_or(0.0, |peak| peak.score).max(worst.reading.score);
    let provable = least_bound(context, problem, peak)?;
    worst = hunt(&mut crew, &highest, worst, rounds, |_| false);
    let reached = Measure::of(context, &problem.claim).amount(worst.reading.score, 6, Round::Down);
    Ok(ErrorBounds { reached, input: problem.in_hexadecimal(worst.number), provable })
}

/// Tries bounds just above `peak` times that of the claim. Where one falls short, that is the new peak.
pub fn least_bound(context: &mut Context, problem: &Problem, peak: f64) -> Found<Option<Amount>> {
    Ok(least_bound_noting(context, problem, peak, &mut Vec::new())?.map(|least| least.0))
}

/// The same with its blocks. It notes the numbers at which bounds fell short, since the worst error may be there.
pub fn least_bound_noting(
    context: &mut Context,
    problem: &Problem,
    mut peak: f64,
    troubles: &mut Vec<i64>,
) -> Found<Option<(Amount, Vec<Block>)>> {
    let measure = Measure::of(context, &problem.claim);
    let zero = measure.amount(0.0, 1, Round::Up);
    if peak == 0.0
        && let Ok(Ok(blocks)) = try_bound(context, problem, &measure, &zero, troubles)
    {
        return Ok(Some((zero, blocks)));
    }
    let (mut least, mut margins) = (None, MARGINS.iter().peekable());
    for _ in 0..MOST_TRIES {
        let Some(&&margin) = margins.peek().filter(|_| peak.is_finite()) else { break };
        let ratio = peak.max(LEAST_RATIO) * margin;
        if least.as_ref().is_some_and(|&(best, _)| best <= ratio) {
            break;
        }
        let amount = measure.amount(ratio, 4, Round::Up);
        problem.clock.note(|| format!("trying {amount}"));
        match try_bound(context, problem, &measure, &amount, troubles) {
            Ok(Ok(blocks)) => {
                least = Some((ratio, (amount, blocks)));
                margins.next();
            }
            Ok(Err(factor)) => peak = ratio * factor,
            Err(Stuck::OutOfTime) => break,
            Err(stuck) => return Err(stuck),
        }
    }
    Ok(least.map(|least| least.1))
}

/// The blocks for this bound, or else how many times as large it has to be.
fn try_bound(
    context: &mut Context,
    problem: &Problem,
    measure: &Measure,
    bound: &Amount,
    troubles: &mut Vec<i64>,
) -> Found<Result<Vec<Block>, f64>> {
    let claim = measure.restated(context, &problem.claim, bound)?;
    let problem = &Problem::new(context, problem.clock, (problem.domain, problem.format), &claim)?;
    let (mut crew, effort) = crew(problem, context)?;
    let (number, factor) = match blocks(&mut crew, effort, PATIENCE) {
        Ok(blocks) => return Ok(Ok(blocks)),
        Err(Failure::Stuck(stuck)) => return Err(stuck),
        Err(Failure::TooMany) => return Ok(Err(1.02)),
        Err(Failure::ShortAt(number, miss)) => (number, miss.ratio),
        Err(Failure::BadAt(number)) => {
            problem.refute(context, number)?;
            (number, problem.read(&mut crew.first().exact_machine, number).score)
        }
    };
    troubles.push(number);
    let peak = climb(crew.first(), effort, number)?;
    Ok(Err(factor.max(peak.score).max(1.0)))
}
