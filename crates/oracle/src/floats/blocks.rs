//! Which binades or periods of a range share their pieces.
//!
//! Code that takes an exponent apart does the same in each binade, and code that puts one together does the same in
//! each period of its reduction. Such a run is one block, if a few probes hold on it.

use super::ground::Ground;
use super::numbers::{Span, number};
use super::pieces::{Allowance, Failure, cover};
use super::problem::Problem;
use super::steps::last_that_holds;
use super::trial::{Effort, Worker};
use super::turns::turn_blocks;
use crate::crew::Crew;
use crate::numeric::convert::{middle_of, to_dyadic, to_number};
use crate::numeric::dice::Dice;
use crate::numeric::unmetered::subterms;
use crate::stuck::Found;
use numcert_cert_format::evidence::{Block, Repeat};
use numcert_kernel::term::{Term, Unary, derivative};
use rug::{Float, float::Constant, float::Round};

/// A shorter run is not worth a block.
const LEAST_REPEATS: usize = 5;
const MOST_PERIODS: f64 = 100_000.0;
const PROBES: usize = 6;
/// Large multiples of the period cancel, and take this many bits with them.
const REPEAT_BITS: u32 = 16;
const PERIOD_BITS: u32 = 160;

/// The first number of each binade or period, and the number after the last.
struct Repeats {
    starts: Vec<i64>,
    repeat: Repeat,
}

/// How much may be taken one at a time, where the rules fall short on it together.
#[derive(Clone, Copy)]
pub struct Patience {
    /// Floats, in all.
    pub singles: usize,
    /// Turns of a sine, in one binade.
    pub turns: f64,
}

/// The blocks for the whole range.
pub fn blocks(crew: &mut Crew<Worker>, effort: Effort, patience: Patience) -> Result<Vec<Block>, Failure> {
    let problem = crew.first().problem;
    let mut dice = Dice(0);
    let probes = (0..PROBES).map(|_| dice.fraction()).collect();
    let longer = Effort { bits: effort.bits + REPEAT_BITS, ..effort };
    let mut allowance = Allowance { pieces: 0, singles: patience.singles };
    let blocks = turn_blocks(crew, effort, patience.turns, &mut allowance)?;
    let mut planner = Planner { effort: longer, probes, blocks, allowance };
    if planner.blocks.is_empty() {
        for repeats in planner.repeats(crew.first())? {
            planner.cover_runs(crew, &repeats)?;
        }
    }
    let Planner { mut blocks, mut allowance, .. } = planner;
    blocks.sort_by_key(|block| block.0);
    let starts = [problem.span[0]].into_iter().chain(blocks.iter().map(|(span, _)| span[1] + 1));
    let ends = blocks.iter().map(|(span, _)| span[0] - 1).chain([problem.span[1]]);
    let gaps: Vec<Span> = starts.zip(ends).map(Span::from).filter(|gap| gap[0] <= gap[1]).collect();
    for span in gaps {
        let ground = Ground::new(problem, span, Repeat::Never)?;
        let found = cover(crew, &ground, effort, &mut allowance)?;
        blocks.push((span, Block { last: span[1], repeat: ground.repeat, pieces: found }));
    }
    blocks.sort_by_key(|block| block.0);
    Ok(blocks.into_iter().map(|block| block.1).collect())
}

/// The binades on each side of 0.
fn binades(problem: &Problem) -> Vec<Repeats> {
    let ([first, last], binade) = (problem.span, 1_i64 << (problem.numbering().digits() - 1));
    let normal = [[first, last.min(-binade - 1)], [first.max(binade), last]];
    let starts = |[first, last]: Span| (first..=last + 1).step_by(binade as usize).collect();
    normal.map(|span| Repeats { starts: starts(span), repeat: Repeat::Binades }).into()
}

fn periods(problem: &Problem, [first, last]: Span, period: Float) -> Option<Repeats> {
    let (low, high) = (problem.value(first), problem.value(last));
    let count = ((high - low) / period.to_f64()).floor();
    if !(0.0..=MOST_PERIODS).contains(&count) {
        return None;
    }
    // A hair short of a period apart, so that no block reaches into one period more than it needs.
    let start = |index: u32| number(problem.numbering(), &(period.clone() * index * 0.999_999_9 + low), Round::Down);
    let mut starts: Vec<_> = (0..=count as u32).map(start).collect();
    starts.dedup();
    Some(Repeats { starts, repeat: Repeat::Every(to_number(&to_dyadic(&period, 0))) })
}

/// The step in the variable that doubles or halves the first exponential whose argument is linear.
fn period(worker: &mut Worker) -> Option<Float> {
    let context = &mut worker.context;
    let all = subterms(context, worker.problem.gaps[0].excess, |id| context.terms.is_constant(id));
    all.into_iter().find_map(|id| {
        let Term::Unary(Unary::Exp, argument) = context.terms.term(id) else { return None };
        let slope = derivative(&mut context.terms, argument).ok().filter(|&slope| context.terms.is_constant(slope))?;
        let slope = middle_of(&context.constant(slope, PERIOD_BITS).ok()?, PERIOD_BITS);
        Some(Float::with_val(PERIOD_BITS, Constant::Log2) / slope.abs()).filter(Float::is_normal)
    })
}

struct Planner {
    effort: Effort,
    /// Places in a binade or a period, from 0 to 1.
    probes: Vec<f64>,
    blocks: Vec<(Span, Block)>,
    allowance: Allowance,
}

impl Planner {
    /// In the order of the range.
    fn repeats(&self, worker: &mut Worker) -> Found<Vec<Repeats>> {
        let problem = worker.problem;
        if problem.steps.splits {
            return Ok(binades(problem));
        }
        let Some(period) = problem.steps.scales.then(|| period(worker)).flatten() else { return Ok(Vec::new()) };
        // Floats near 0 are too fine for the steps of a reduction to be exact, so no block takes them in.
        let [first, last] = problem.span;
        let mut all = Vec::new();
        for side in [[first, last.min(-1)], [first.max(0), last]] {
            // Ties to even repeat only with every second integer.
            for repeats in [1, 2].into_iter().filter_map(|multiple| periods(problem, side, period.clone() * multiple)) {
                if self.is_promising(worker, &repeats)? {
                    all.push(repeats);
                    break;
                }
            }
        }
        Ok(all)
    }

    fn is_promising(&self, worker: &mut Worker, repeats: &Repeats) -> Found<bool> {
        let Some(room) = repeats.starts.len().checked_sub(LEAST_REPEATS + 1) else { return Ok(false) };
        for from in [room / 8, room / 3, room * 2 / 3, room * 7 / 8] {
            if self.passes(worker, repeats, [from, from + LEAST_REPEATS])? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Takes the longest run that passes the probes, again and again. Where a cover then fails, a probe is added.
    fn cover_runs(&mut self, crew: &mut Crew<Worker>, repeats: &Repeats) -> Result<(), Failure> {
        let (mut from, mut limit, mut misses) = (0, usize::MAX, 0);
        while from + LEAST_REPEATS < repeats.starts.len() {
            let (shortest, longest) = (from + LEAST_REPEATS, limit.min(repeats.starts.len() - 1));
            if longest < shortest || !self.passes(crew.first(), repeats, [from, shortest])? {
                (from, limit, misses) = (from + 1 + misses / 8, usize::MAX, misses + 1);
                continue;
            }
            misses = 0;
            let passes = |to: i64| self.passes(crew.first(), repeats, [from, to as usize]).unwrap_or(false);
            let to = last_that_holds([shortest as i64, longest as i64], None, passes) as usize;
            let ground = ground(crew.first(), repeats, [from, to])?;
            match cover(crew, &ground, self.effort, &mut self.allowance) {
                Ok(pieces) => {
                    self.blocks.push((ground.span, Block { last: ground.span[1], repeat: ground.repeat, pieces }));
                    (from, limit) = (to, usize::MAX);
                }
                Err(Failure::ShortAt(index, _)) => {
                    let [first, last] = ground.frame.indices;
                    self.probes.insert(0, (index - first) as f64 / (last - first) as f64);
                    self.probes.truncate(3 * PROBES);
                    if self.passes(crew.first(), repeats, [from, to])? {
                        limit = (from + to) / 2;
                    }
                }
                Err(failure) => return Err(failure),
            }
        }
        Ok(())
    }

    fn passes(&self, worker: &mut Worker, repeats: &Repeats, run: [usize; 2]) -> Found<bool> {
        let ground = ground(worker, repeats, run)?;
        let [first, last] = ground.frame.indices;
        for share in &self.probes {
            let index = first + ((last - first) as f64 * share) as i64;
            let span = ground.probe(worker.problem, index);
            let mut fails =
                |forks| worker.attempt(&ground, span, Effort { forks, ..self.effort }).map(|tried| tried.is_err());
            if fails(0)? && fails(1)? && worker.is_smooth_at(&ground, index) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn ground(worker: &Worker, repeats: &Repeats, [from, to]: [usize; 2]) -> Found<Ground> {
    let span = [repeats.starts[from], repeats.starts[to] - 1];
    Ground::new(worker.problem, span, repeats.repeat.clone())
}
