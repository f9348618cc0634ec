//! The floats with the greatest error.
//!
//! The error at a float is below the bound of a small cell around it, and comes near that where its roundings line up.
//! So the hunt climbs the peaks of that bound, and tries many floats around the highest.

use super::ground::Ground;
use super::numbers::{anywhere, count};
use super::problem::Reading;
use super::trial::{Effort, Worker};
use crate::crew::Crew;
use crate::numeric::dice::Dice;
use crate::stuck::{Found, Stuck};
use numcert_cert_format::evidence::Repeat;

const SURVEY_JOBS: u64 = 16;
const SURVEY_PROBES: usize = 48;
const MOST_BESIDE_THRESHOLDS: usize = 100;
const PEAKS: usize = 10;
/// A climb that gains more than this in one step looks whether the probes beside it agree.
const LEAP: f64 = 1.002;
const FLOATS_PER_JOB: usize = 4096;
const JOBS_PER_ROUND: u64 = 8;
pub const HUNT_ROUNDS: u64 = 48;

/// A number, and how near the claim is to failing there.
#[derive(Clone, Copy)]
pub struct Mark {
    pub number: i64,
    pub score: f64,
}

#[derive(Clone, Copy)]
pub struct Catch {
    pub number: i64,
    pub reading: Reading,
}

impl Catch {
    pub fn worse(self, other: Self) -> Self {
        if other.reading.rank() > self.reading.rank() { other } else { self }
    }
}

/// The worst of some floats. Each that seems the worst so far is read again, with every bit.
pub fn worst_of(worker: &mut Worker, first: i64, others: impl IntoIterator<Item = i64>) -> Catch {
    let problem = worker.problem;
    let mut worst = Catch { number: first, reading: problem.read(&mut worker.exact_machine, first) };
    for number in others {
        if problem.read(&mut worker.machine, number).rank() > worst.reading.rank() {
            worst = worst.worse(Catch { number, reading: problem.read(&mut worker.exact_machine, number) });
        }
    }
    worst
}

/// A quick look at the ends, near 0, and at some floats between.
pub fn glance(worker: &mut Worker) -> Catch {
    let (problem, mut dice) = (worker.problem, Dice(1));
    let [first, last] = problem.span;
    let special = [last, first + 1, last - 1, 0, 1, -1, 2, 3].map(|number| number.clamp(first, last));
    let random = (0..200).map(|_| anywhere(&mut dice, problem.numbering(), problem.span));
    worst_of(worker, first, special.into_iter().chain(random))
}

/// The bound on a small cell at this number, over that of the claim.
pub fn bound_at(worker: &mut Worker, ground: &Ground, effort: Effort, number: i64) -> Found<Mark> {
    let effort = effort.finer();
    let score = match worker.attempt(ground, ground.probe(worker.problem, number), effort)? {
        Ok(piece) if piece.pass.alternative > 0 => 0.0,
        Ok(_) => worker.ratio(),
        Err(_) if !worker.is_smooth_at(ground, number) => 0.0,
        Err(miss) if miss.ratio < 4.0 => miss.ratio,
        Err(miss) => match worker.insist(ground, ground.probe(worker.problem, number), effort, miss)? {
            Ok(_) => worker.ratio(),
            Err(miss) => miss.ratio,
        },
    };
    // Next to a zero of the bound, a probe is too wide to say anything.
    let score = score * worker.steadiness();
    Ok(Mark { number, score: if score.is_finite() { score } else { 0.0 } })
}

/// The highest peaks of the bound on small cells, the highest first.
pub fn peaks(crew: &mut Crew<Worker>, effort: Effort, known: &[i64]) -> Found<Vec<Mark>> {
    let problem = crew.first().problem;
    let ground = &Ground::new(problem, problem.span, Repeat::Never)?;
    let seeds: Vec<_> = (0..SURVEY_JOBS).collect();
    let known = [known, &beside_thresholds(crew.first(), ground)].concat();
    let surveyed = crew.share(&seeds, |worker, &seed| {
        let mut dice = Dice(seed << 32);
        let random = (0..SURVEY_PROBES).map(|_| anywhere(&mut dice, problem.numbering(), problem.span));
        let numbers = random.chain(known.iter().copied().filter(|_| seed == 0));
        numbers.map(|number| bound_at(worker, ground, effort, number)).collect::<Found<Vec<_>>>()
    })?;
    let starts = highest(surveyed.concat(), PEAKS);
    Ok(highest(crew.share(&starts, |worker, start| climb(worker, effort, start.number))?, PEAKS))
}

/// Each path of the code is fitted to its own range, so its error is often greatest at an end.
fn beside_thresholds(worker: &mut Worker, ground: &Ground) -> Vec<i64> {
    let (problem, mut all) = (worker.problem, Vec::new());
    let [mut first, last] = problem.span;
    while first <= last && all.len() < MOST_BESIDE_THRESHOLDS {
        let end = worker.up_to_a_threshold([first, if first < 0 { last.min(-1) } else { last }]);
        let inward = (count(ground.probe(problem, first)) as i64).min((end - first) / 2);
        all.extend([first + inward, end - inward]);
        first = end + 1;
    }
    all
}

/// A peak of the bound near this number.
pub fn climb(worker: &mut Worker, effort: Effort, start: i64) -> Found<Mark> {
    let (problem, mut dice) = (worker.problem, Dice(start as u64));
    let ground = &Ground::new(problem, problem.span, Repeat::Never)?;
    let mut peak = Mark { number: start, score: 0.0 };
    let mut number = start;
    for step in 0..=40 {
        let mut mark = bound_at(worker, ground, effort, number)?;
        if mark.score > peak.score * LEAP {
            mark.score = mark.score.min(bound_beside(worker, ground, effort, number)? * LEAP);
        }
        peak = highest(vec![peak, mark], 1)[0];
        number = dice.near(peak.number, 1 << (ground.resolution(problem) - 2 - step / 3), problem.span);
    }
    Ok(peak)
}

/// The greater of those next to it. Where two roundings change their sizes together, one probe alone is high.
fn bound_beside(worker: &mut Worker, ground: &Ground, effort: Effort, number: i64) -> Found<f64> {
    let ([first, last], apart) = (ground.span, 2 * count(ground.probe(worker.problem, number)) as i64);
    let before = bound_at(worker, ground, effort, number.saturating_sub(apart).max(first))?;
    let after = bound_at(worker, ground, effort, number.saturating_add(apart).min(last))?;
    Ok(before.score.max(after.score))
}

fn highest(mut marks: Vec<Mark>, count: usize) -> Vec<Mark> {
    marks.sort_by(|a, b| b.score.total_cmp(&a.score));
    marks.truncate(count);
    marks
}

/// Tries floats around the peaks, and around the worst so far, for some rounds or until one `is_enough`.
pub fn hunt(
    crew: &mut Crew<Worker>,
    peaks: &[Mark],
    mut worst: Catch,
    rounds: u64,
    is_enough: fn(&Reading) -> bool,
) -> Catch {
    let problem = crew.first().problem;
    let widest = problem.numbering().digits() - 2;
    let mut records: Vec<Mark> = Vec::new();
    for round in 0..rounds {
        if is_enough(&worst.reading) || !problem.clock.has_time_for(4_000_000_000) {
            break;
        }
        problem.clock.note(|| format!("the worst error so far is {:.4} of the bound", worst.reading.score));
        let seeds: Vec<_> = (0..JOBS_PER_ROUND).map(|job| round * JOBS_PER_ROUND + job).collect();
        let caught = crew.share(&seeds, |worker, &seed| {
            let mut dice = Dice(seed << 32 | 1);
            let mut next = || {
                let centres = if records.is_empty() || dice.roll().is_multiple_of(2) { peaks } else { &records };
                let favoured = (dice.fraction().powi(2) * centres.len() as f64) as usize;
                let reach = 1 << (widest - (dice.roll() % 14) as i64);
                match centres.get(favoured) {
                    Some(centre) if !dice.roll().is_multiple_of(8) => dice.near(centre.number, reach, problem.span),
                    _ => anywhere(&mut dice, problem.numbering(), problem.span),
                }
            };
            Ok::<_, Stuck>(worst_of(worker, next(), (1..FLOATS_PER_JOB).map(|_| next())))
        });
        for catch in caught.unwrap_or_default() {
            worst = worst.worse(catch);
            records.push(Mark { number: catch.number, score: catch.reading.score });
        }
        records = highest(records, PEAKS);
    }
    worst
}
