//! A claim about floats at chosen inputs: its ranges, its lesser side, and its worst error.

use super::account::with_bound;
use super::hunt::{Catch, HUNT_ROUNDS, Mark, glance, hunt, peaks, worst_of};
use super::least::least_bound_noting;
use super::numbers::{Span, anywhere, value};
use super::problem::{MACHINE_BITS, Problem, Reading, numbers_of};
use super::trial::crew;
use super::unit::{Amount, Measure};
use crate::clock::Clock;
use crate::numeric::dice::Dice;
use crate::numeric::machine::Machine;
use crate::stuck::{Found, Stuck};
use crate::witness::MOST_BITS;
use numcert_cert_format::evidence::{Conclusion, Proof};
use numcert_checker::Statement;
use numcert_kernel::arithmetic::{Format, Round};
use numcert_kernel::range::gaps;
use numcert_kernel::term::{self, Claim, Context, Goal};

/// A bound, and the proof that the search for it found. That has not been checked.
pub type Provable = (Amount, Proof);

/// In several variables.
const POINTS_PER_ROUND: u64 = 12_000;

/// The worst error that a search found. No certificate backs it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WorstError {
    /// Rounded down.
    pub reached: Amount,
    /// The value of each variable there.
    pub point: Vec<f64>,
}

fn with_claim<T>(
    statement: &Statement,
    clock: &Clock,
    work: impl FnOnce(&mut Context, &Claim) -> Found<T>,
) -> Result<T, String> {
    let attempt = || {
        let mut context = clock.context();
        match term::goal(&mut context.terms, statement.claims(), statement.index())? {
            Goal::Claim(claim) if !claim.inequalities.is_empty() => work(&mut context, &claim),
            _ => Err(Stuck::said("it is not an inequality")),
        }
    };
    attempt().map_err(|stuck| stuck.describe(statement.claims()))
}

/// The format of each variable, and the numbers of its range.
fn axes(context: &mut Context, claim: &Claim) -> Found<Vec<(Format, Span)>> {
    let axis = |(variable, format): (usize, &Option<Format>)| {
        let format = format.ok_or(Stuck::said("a variable does not range over floats"))?;
        Ok((format, numbers_of(context, (claim.domain(0), variable), Some(format))?))
    };
    claim.formats.iter().enumerate().map(axis).collect()
}

/// The least and the greatest float of each variable of a claim.
pub fn float_ranges(statement: &Statement, clock: &Clock) -> Result<Vec<[f64; 2]>, String> {
    let axes = with_claim(statement, clock, axes)?;
    Ok(axes.into_iter().map(|(format, span)| span.map(|end| value(format, end))).collect())
}

/// The lesser side of an inequality at each point, or `None` where it is undefined. One that is not a double is NaN.
pub fn values_at(statement: &Statement, points: &[Vec<f64>], clock: &Clock) -> Result<Vec<Option<f64>>, String> {
    with_claim(statement, clock, |context, claim| {
        let side = claim.inequalities[0].sides[0];
        let mut machine = Machine::new(context, &[side], MOST_BITS);
        let at = |point: &Vec<f64>| {
            machine.go_to((0..claim.ranges.len()).map(|index| point.get(index).copied().unwrap_or(f64::NAN)));
            let found = machine.value(machine.place(side));
            (!found.is_nan()).then(|| if *found == found.to_f64() { found.to_f64() } else { f64::NAN })
        };
        Ok(points.iter().map(at).collect())
    })
}

/// For a bound on the error of code in any number of variables. `thorough` asks for a search of some seconds.
pub fn worst_error(statement: &Statement, thorough: bool, clock: &Clock) -> Result<WorstError, String> {
    let rounds = if thorough { HUNT_ROUNDS / 2 } else { HUNT_ROUNDS / 24 };
    with_claim(statement, clock, |context, claim| match claim.ranges.len() {
        1 => with_bound(statement, 0, clock, |context, problem| in_one_variable(context, problem, rounds)),
        _ => in_several_variables(clock, context, claim, rounds),
    })
}

fn in_one_variable(context: &mut Context, problem: &Problem, rounds: u64) -> Found<WorstError> {
    let (mut crew, effort) = crew(problem, context)?;
    let first = glance(crew.first());
    let highest = peaks(&mut crew, effort, &[first.number])?;
    let worst = hunt(&mut crew, &highest, first, rounds, |reading| reading.is_undefined);
    if worst.reading.is_undefined {
        problem.refute(context, worst.number)?;
        let input = problem.in_hexadecimal(worst.number);
        return Err(Stuck::said(format!(
            "at the input {input} a value is too large to work with; try a shorter range"
        )));
    }
    Ok(stated(context, problem, worst))
}

fn stated(context: &mut Context, problem: &Problem, worst: Catch) -> WorstError {
    let reached = Measure::of(context, &problem.claim).amount(worst.reading.score, 6, Round::Down);
    WorstError { reached, point: vec![problem.value(worst.number)] }
}

/// For a bound in one variable that is near the worst error: the least that can be proved, if one is found in time, and
/// the worst error at the places that stood in its way.
pub fn least_provable(statement: &Statement, clock: &Clock) -> Result<(Option<Provable>, WorstError), String> {
    let work = |context: &mut Context, problem: &Problem| {
        let (mut crew, effort) = crew(problem, context)?;
        let first = glance(crew.first());
        let peak = peaks(&mut crew, effort, &[first.number])?.first().map_or(0.0, |peak| peak.score);
        // No bound below the claim's own is worth a try, unless there is no error at all.
        let (peak, mut troubles) = (if peak.max(first.reading.score) > 0.0 { peak.max(1.0) } else { 0.0 }, Vec::new());
        let proof =
            |blocks| Proof { constants: Vec::new(), conclusion: Conclusion::Holds(vec![problem.argument(blocks)]) };
        let provable = least_bound_noting(context, problem, peak, &mut troubles)?;
        let provable = provable.map(|(bound, blocks)| (bound, proof(blocks)));
        let marks: Vec<_> = troubles.iter().rev().map(|&number| Mark { number, score: peak }).collect();
        let worst = worst_of(crew.first(), first.number, troubles);
        let worst = hunt(&mut crew, &marks, worst, if marks.is_empty() { 0 } else { HUNT_ROUNDS / 12 }, |_| false);
        Ok((provable, stated(context, problem, worst)))
    };
    with_bound(statement, 0, clock, work).map_err(|stuck| stuck.describe(statement.claims()))
}

/// Every second point is near the worst so far.
fn in_several_variables(clock: &Clock, context: &mut Context, claim: &Claim, rounds: u64) -> Found<WorstError> {
    let (axes, inequality) = (axes(context, claim)?, claim.inequalities[0]);
    let gaps = gaps(&mut context.terms, claim.domain(0), &inequality)?.to_vec();
    let roots: Vec<_> = inequality.sides.into_iter().chain(gaps[1..].iter().map(|gap| gap.excess)).collect();
    let [mut quick, mut exact] = [MACHINE_BITS, MOST_BITS].map(|bits| Machine::new(context, &roots, bits));
    let point =
        |numbers: &[i64]| axes.iter().zip(numbers).map(|(axis, &number)| value(axis.0, number)).collect::<Vec<_>>();
    let score = |machine: &mut Machine, numbers: &[i64]| {
        machine.go_to(point(numbers));
        Reading::where_it_is(machine, &inequality, &gaps, true).score
    };
    let (mut dice, mut worst, mut record) = (Dice(1), Vec::new(), 0.0);
    for turn in (0..rounds * POINTS_PER_ROUND).take_while(|&turn| turn == 0 || !clock.has_run_out()) {
        let mut choose = |(index, &(format, span)): (usize, &(Format, Span))| match worst.get(index) {
            // Errors are often greatest at an end, and one variable may have to leave the others to get there.
            _ if dice.roll() % 6 == 0 => {
                let end = span[(dice.roll() % 2) as usize];
                dice.near(end, 1 << (format.digits() - 5), span)
            }
            Some(&centre) if turn % 2 == 0 => {
                let reach = 1 << (format.digits() - 1 - (dice.roll() % 16) as i64);
                dice.near(centre, reach, span)
            }
            _ => anywhere(&mut dice, format, span),
        };
        let numbers: Vec<_> = axes.iter().enumerate().map(&mut choose).collect();
        if turn == 0 || (score(&mut quick, &numbers) > record && score(&mut exact, &numbers) > record) {
            (record, worst) = (score(&mut exact, &numbers), numbers);
        }
    }
    Ok(WorstError { reached: Measure::of(context, &inequality).amount(record, 6, Round::Down), point: point(&worst) })
}
