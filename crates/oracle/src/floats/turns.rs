//! Blocks that share the turns of a sine. Each lies in one binade, where the checker knows which parts of a period
//! hold a float. So a cell may stop short of a zero of the sine by as much as the floats do.

use super::ground::Ground;
use super::numbers::{Span, middle};
use super::pieces::{Allowance, Failure, cover_from};
use super::steps::last_that_holds;
use super::trial::{Effort, GROSS, Worker};
use super::wave::{Phase, Wave};
use crate::crew::Crew;
use crate::numeric::convert::{to_dyadic, to_number};
use crate::stuck::Found;
use numcert_cert_format::evidence::{Block, FloatPiece, Repeat};
use numcert_rules::floats::FRACTION_BITS;

const INDICES: i64 = 1 << FRACTION_BITS;
/// Fewer turns are not worth a block.
const LEAST_TURNS: f64 = 2.5;
/// So many can be taken one at a time in the time that a claim usually has.
pub const MOST_TURNS_APART: f64 = 4096.0;

/// The blocks, but for those with at most `apart` turns that fall short. Each is first cut as the one before it was.
pub fn turn_blocks(
    crew: &mut Crew<Worker>,
    effort: Effort,
    apart: f64,
    allowance: &mut Allowance,
) -> Result<Vec<(Span, Block)>, Failure> {
    let problem = crew.first().problem;
    let Some(wave) = problem.wave.as_ref().filter(|_| problem.format.is_some()) else { return Ok(Vec::new()) };
    let (mut blocks, mut angles) = (Vec::new(), Vec::new());
    for span in stretches(crew.first(), wave) {
        let Some(ground) = ground(crew.first(), wave, span)? else { continue };
        let cuts = ground.phase.as_ref().map_or(Vec::new(), |phase| cuts_at(&angles, phase));
        match cover_from(crew, &ground, &with_floats(&ground, &cuts)?, effort, allowance) {
            Ok(pieces) => {
                angles = ground.phase.as_ref().map_or(angles, |phase| angles_of(&pieces, phase));
                blocks.push((span, Block { last: span[1], repeat: ground.repeat, pieces }));
            }
            Err(Failure::ShortAt(index, miss)) => {
                // A gross miss suggests code that does not repeat.
                if problem.turns_in(span) > if miss.ratio > GROSS { MOST_TURNS_APART } else { apart } {
                    return Err(Failure::ShortAt(ground.number_near(problem, index), miss));
                }
            }
            Err(failure) => return Err(failure),
        }
    }
    Ok(blocks)
}

/// The parts of binades with enough turns, cut where the code compares the input. The largest, where errors are
/// greatest, come first.
fn stretches(worker: &mut Worker, wave: &Wave) -> Vec<Span> {
    let problem = worker.problem;
    let binade = 1_i64 << (problem.numbering().digits() - 1);
    let is_long = |[first, last]: Span| wave.turns_in(problem.value(last) - problem.value(first)) >= LEAST_TURNS;
    let (mut all, [mut first, last]) = (Vec::new(), problem.span);
    while first <= last {
        let start = first.abs() / binade * binade;
        let mut end = last.min(if first < 0 { -start.max(1) } else { start + binade - 1 });
        if is_long([first, end]) {
            worker.machine.go_to([problem.value(first)]);
            let signature = problem.steps.thresholds(&mut worker.machine);
            end = last_that_holds([first, end], None, |number| {
                worker.machine.go_to([problem.value(number)]);
                signature.still_holds(&mut worker.machine)
            });
        }
        all.extend(is_long([first, end]).then_some([first, end]));
        first = end + 1;
    }
    all.sort_by_key(|span| -span[0].abs().min(span[1].abs()));
    all
}

/// `None` if the checker takes no block with so many periods.
fn ground(worker: &mut Worker, wave: &Wave, span: Span) -> Found<Option<Ground>> {
    let problem = worker.problem;
    let x = problem.value(middle(span));
    let period = wave.period(&mut worker.machine, problem.claim.sides, x, problem.unit_at(span[0]));
    Ok(Ground::new(problem, span, Repeat::Every(to_number(&to_dyadic(&period, 0)))).ok())
}

fn start_of(phase: &Phase) -> i64 {
    (phase.start.clone() << FRACTION_BITS as u32).to_integer().map_or(0, |start| start.to_i64_wrapping())
}

/// Where pieces meet, in parts of a turn.
fn angles_of(pieces: &[FloatPiece], phase: &Phase) -> Vec<i64> {
    let (start, sign) = (start_of(phase), if phase.falls { -1 } else { 1 });
    let meetings = pieces.iter().map(|piece| piece.last + 1).filter(|&index| index < INDICES);
    meetings.map(|index| (start + sign * index).rem_euclid(INDICES)).collect()
}

/// The indices of those angles in another block, in order.
fn cuts_at(angles: &[i64], phase: &Phase) -> Vec<i64> {
    let (start, sign) = (start_of(phase), if phase.falls { -1 } else { 1 });
    let mut cuts: Vec<_> = angles.iter().map(|angle| (sign * (angle - start)).rem_euclid(INDICES)).collect();
    cuts.sort_unstable();
    cuts
}

/// The spans between these cuts. One with no float joins the next.
fn with_floats(ground: &Ground, cuts: &[i64]) -> Found<Vec<Span>> {
    let (mut spans, mut first) = (Vec::new(), 0);
    for &cut in cuts {
        if first < cut && ground.cell([first, cut - 1])?.is_some() {
            spans.push([first, cut - 1]);
            first = cut;
        }
    }
    spans.push([first, INDICES - 1]);
    Ok(spans)
}
