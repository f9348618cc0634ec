//! Blocks that share the turns of a sine. Each lies in one binade, where the checker knows which parts of a period
//! hold a float. So a cell may stop short of a zero of the sine by as much as the floats do.

use super::ground::Ground;
use super::numbers::Span;
use super::pieces::{Allowance, Cover, Failure, Stray, cover_from, worst_of};
use super::problem::Problem;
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
/// How often a block may be parted at its strays.
const MOST_PARTINGS: u32 = 2;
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
    let mut waiting: Vec<_> = stretches(crew.first()).into_iter().map(|span| (span, 0)).collect();
    while let Some((span, partings)) = waiting.pop() {
        let Some(ground) = ground(crew.first(), wave, span) else { continue };
        let cuts = ground.phase.as_ref().map_or(Vec::new(), |phase| cuts_at(&angles, phase));
        let failure = match cover_from(crew, &ground, &with_floats(&ground, &cuts)?, effort, allowance) {
            Ok(Cover { pieces, strays }) => {
                angles = ground.phase.as_ref().map_or(angles, |phase| angles_of(&pieces, phase));
                if strays.is_empty() {
                    blocks.push((span, Block { last: span[1], repeat: ground.repeat, pieces }));
                    continue;
                } else if partings < MOST_PARTINGS {
                    waiting.extend(between(problem, &ground, &strays).into_iter().map(|part| (part, partings + 1)));
                    continue;
                }
                worst_of(strays).unwrap_or(Failure::TooMany)
            }
            Err(failure) => failure,
        };
        let Failure::ShortAt(index, miss) = failure else { return Err(failure) };
        // A gross miss suggests code that does not repeat.
        if problem.turns_in(span) > if miss.ratio > GROSS { MOST_TURNS_APART } else { apart } {
            return Err(Failure::ShortAt(ground.number_near(problem, index), miss));
        }
    }
    Ok(blocks)
}

/// The parts of a block between the floats of its strays.
fn between(problem: &Problem, ground: &Ground, strays: &[Stray]) -> Vec<Span> {
    let mut left_out = vec![ground.span[0] - 1, ground.span[1] + 1];
    left_out.extend(strays.iter().map(|stray| ground.number_near(problem, stray.index)));
    left_out.sort_unstable();
    // The last period of a block counts whole, so it must stop short of the next stray.
    let part = |pair: &[i64]| match pair[1] > ground.span[1] {
        true => [pair[0] + 1, ground.span[1]],
        false => [pair[0] + 1, ground.after_whole_periods(problem, [pair[0] + 1, pair[1]]) - 1],
    };
    left_out.windows(2).map(part).filter(|&part| part[0] <= part[1] && problem.turns_in(part) >= LEAST_TURNS).collect()
}

/// The parts of binades with enough turns, cut where the code compares the input. The largest, where errors are
/// greatest, come last.
fn stretches(worker: &mut Worker) -> Vec<Span> {
    let problem = worker.problem;
    let binade = 1_i64 << (problem.numbering().digits() - 1);
    let is_long = |span| problem.turns_in(span) >= LEAST_TURNS;
    let (mut all, [mut first, last]) = (Vec::new(), problem.span);
    while first <= last {
        let start = first.abs() / binade * binade;
        let mut end = last.min(if first < 0 { -start.max(1) } else { start + binade - 1 });
        if is_long([first, end]) {
            end = worker.up_to_a_threshold([first, end]);
        }
        all.extend(is_long([first, end]).then_some([first, end]));
        first = end + 1;
    }
    all.sort_by_key(|span| span[0].abs().min(span[1].abs()));
    all
}

/// `None` if the checker takes no block with so many periods.
fn ground(worker: &mut Worker, wave: &Wave, span: Span) -> Option<Ground> {
    let problem = worker.problem;
    let period = wave.period(&mut worker.machine, span.map(|end| problem.value(end)), problem.unit_at(span[0]));
    Ground::new(problem, span, Repeat::Every(to_number(&to_dyadic(&period, 0)))).ok()
}

fn start_of(phase: &Phase) -> i64 {
    (phase.start.clone() << FRACTION_BITS as u32).to_integer().map_or(0, |start| start.to_i64_wrapping())
}

/// Where pieces meet, in parts of a period.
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
