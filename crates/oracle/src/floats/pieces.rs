//! Cutting one block until each piece holds.

use super::ground::Ground;
use super::numbers::{Span, count, middle, nearest_number};
use super::steps::{Kind, last_that_holds};
use super::trial::{Effort, FEW_WHOLES, Miss, Worker};
use crate::crew::Crew;
use crate::stuck::{Found, Stuck};
use numcert_cert_format::evidence::{FloatPiece, Repeat};

/// After this many trials a job hands back what is left, for other threads to take.
const TRIALS_PER_JOB: usize = 160;
/// A floor with more values than this on a cell is not followed one value at a time.
const MOST_WHOLES: f64 = 4096.0;
/// A cell of this many floats that does not hold is taken one float at a time.
const FEW_FLOATS: u64 = 48;
/// Where the rules fall short on this many floats in a row, the search gives up.
const HOPELESS_FLOATS: i64 = 1 << 18;
/// So many pieces fill most of the largest certificate, and take the checker about a minute.
pub const MOST_PIECES: usize = 1_200_000;
/// More pieces of a single float than this are worth the time only if the claim is likely to be true.
pub const FEW_SINGLES: usize = 4000;
/// Each stray makes one more block.
const MOST_STRAYS: usize = 24;
/// A step in a continuous block gets a piece of its own, this many halvings shorter than the one beside it.
const SLIVER: u32 = 12;

/// Why a block has no cover.
pub enum Failure {
    /// The rules fall short at this index, however small the cell.
    ShortAt(i64, Miss),
    /// The claim seems to fail at this float, or to be undefined.
    BadAt(i64),
    TooMany,
    Stuck(Stuck),
}

impl From<Stuck> for Failure {
    fn from(stuck: Stuck) -> Self {
        Self::Stuck(stuck)
    }
}

#[derive(Clone, Copy)]
enum Plan {
    Test,
    Follow(Trail),
}

/// From one step of a kind to the next.
#[derive(Clone, Copy)]
struct Trail {
    kind: Kind,
    /// A floor that has several steps in so many indices is passed over.
    stride: i64,
    /// Of the last stretch, by value or in indices.
    length: Option<f64>,
}

#[derive(Clone, Copy)]
struct Job {
    span: Span,
    plan: Plan,
    effort: Effort,
    /// How often it has been halved since the last step.
    depth: u32,
}

/// What the cover of a range may still take.
pub struct Allowance {
    /// How many pieces it has so far.
    pub pieces: usize,
    /// How many more may be of a single float.
    pub singles: usize,
}

/// A place in a period where a float falls short. On its own it would be evaluated exactly.
pub struct Stray {
    pub index: i64,
    miss: Miss,
}

/// The pieces are those of a block only if there is no stray.
#[derive(Default)]
pub struct Cover {
    pub pieces: Vec<FloatPiece>,
    pub strays: Vec<Stray>,
}

/// The pieces of a block, in order.
pub fn cover(
    crew: &mut Crew<Worker>,
    ground: &Ground,
    effort: Effort,
    allowance: &mut Allowance,
) -> Result<Vec<FloatPiece>, Failure> {
    let Cover { pieces, strays } = cover_from(crew, ground, &[ground.frame.indices], effort, allowance)?;
    worst_of(strays).map_or(Ok(pieces), Err)
}

/// The failure at the stray that misses by most.
pub fn worst_of(strays: Vec<Stray>) -> Option<Failure> {
    let worst = strays.into_iter().max_by(|a, b| a.miss.ratio.total_cmp(&b.miss.ratio))?;
    Some(Failure::ShortAt(worst.index, worst.miss))
}

/// The same, for a block that has been cut into these spans.
pub fn cover_from(
    crew: &mut Crew<Worker>,
    ground: &Ground,
    spans: &[Span],
    effort: Effort,
    allowance: &mut Allowance,
) -> Result<Cover, Failure> {
    let clock = crew.first().problem.clock;
    let mut jobs: Vec<_> = spans.iter().map(|&span| Job { span, plan: Plan::Test, effort, depth: 0 }).collect();
    let Cover { mut pieces, mut strays } = Cover::default();
    while !jobs.is_empty() {
        // The rest wait, so that a failure or a limit is seen soon.
        let now = jobs.split_off(jobs.len().saturating_sub(64));
        for (found, left) in crew.share(&now, |worker, &job| Cutter::new(worker, ground, job).run())? {
            let singles = found.pieces.windows(2).filter(|pair| pair[0].last + 1 == pair[1].last).count();
            let singles = if ground.has_gaps { 0 } else { singles };
            allowance.singles = allowance.singles.checked_sub(singles).ok_or(Failure::TooMany)?;
            pieces.extend(found.pieces);
            strays.extend(found.strays);
            jobs.extend(left);
        }
        if strays.len() > MOST_STRAYS {
            return Err(worst_of(strays).unwrap_or(Failure::TooMany));
        }
        clock.note(|| format!("{} pieces", allowance.pieces + pieces.len()));
        if allowance.pieces + pieces.len() > MOST_PIECES {
            return Err(Failure::TooMany);
        }
    }
    allowance.pieces += pieces.len();
    pieces.sort_unstable_by_key(|piece| piece.last);
    Ok(Cover { pieces, strays })
}

struct Cutter<'a, 'b> {
    worker: &'b mut Worker<'a>,
    ground: &'b Ground,
    jobs: Vec<Job>,
    found: Cover,
}

impl<'a, 'b> Cutter<'a, 'b> {
    fn new(worker: &'b mut Worker<'a>, ground: &'b Ground, job: Job) -> Self {
        Self { worker, ground, jobs: vec![job], found: Cover::default() }
    }

    /// What it found, and the jobs that are left.
    fn run(mut self) -> Result<(Cover, Vec<Job>), Failure> {
        let enough = self.worker.trials + TRIALS_PER_JOB;
        while self.worker.trials < enough
            && let Some(job) = self.jobs.pop()
        {
            match job.plan {
                Plan::Test => self.test(job)?,
                Plan::Follow(trail) => self.follow(job, trail),
            }
        }
        let halved = |job: Job| match job.plan {
            Plan::Follow(..) if count(job.span) > 1 => {
                halves(job.span, middle(job.span)).map(|span| Job { span, ..job }).into()
            }
            _ => vec![job],
        };
        Ok((self.found, self.jobs.into_iter().flat_map(halved).collect()))
    }

    fn test(&mut self, job: Job) -> Result<(), Failure> {
        let (ground, problem, span) = (self.ground, self.worker.problem, job.span);
        let effort = job.effort.on(ground, span);
        let miss = match self.worker.attempt(ground, span, effort)? {
            Ok(piece) => {
                self.found.pieces.push(piece);
                return Ok(());
            }
            Err(miss) => miss,
        };
        if effort.forks == 0
            && count(span) > 1
            && let Some(kind) = self.steps_to_follow(span, effort)?
        {
            let stride = (2.0 * count(span) as f64 / MOST_WHOLES) as i64;
            self.jobs.push(Job { plan: Plan::Follow(Trail { kind, stride, length: None }), ..job });
            return Ok(());
        }
        let is_time_to_look = job.depth % 3 == 2;
        if is_time_to_look && let Some(effort) = self.worker.better_effort(ground, span, job.effort, &miss)? {
            self.jobs.push(Job { effort, ..job });
            return Ok(());
        }
        let miss = match self.worker.insist(ground, span, effort, miss)? {
            Ok(piece) => {
                self.found.pieces.push(piece);
                return Ok(());
            }
            Err(miss) => miss,
        };
        if ground.has_single_floats(problem) && count(span) <= FEW_FLOATS {
            return self.one_by_one(job, miss);
        } else if ground.has_gaps && ground.is_a_point(span) {
            self.found.strays.push(Stray { index: span[0], miss });
            return Ok(());
        } else if ground.is_a_point(span) {
            return Err(Failure::ShortAt(span[0], miss));
        } else if is_time_to_look {
            self.require_hope(job)?;
        }
        let parts = self.parts(span);
        self.jobs.extend(parts.into_iter().rev().map(|span| Job { span, depth: job.depth + 1, ..job }));
        Ok(())
    }

    /// The kind of step that may be why a cell does not hold.
    fn steps_to_follow(&mut self, span: Span, effort: Effort) -> Found<Option<Kind>> {
        let (worker, ground) = (&mut *self.worker, self.ground);
        let path = worker.signature(ground, span[0], Kind::Path);
        if !worker.has(ground, &path, span[1]) {
            return Ok(Some(Kind::Path));
        }
        let mut wholes = worker.signature(ground, span[0], Kind::Whole);
        for index in [middle([span[0], middle(span)]), middle(span), span[1]] {
            ground.go_to(worker.problem, &mut worker.machine, index);
            wholes = wholes.without_fine_floors(&mut worker.machine, MOST_WHOLES);
        }
        let distance = wholes.distance(&mut worker.machine);
        if distance <= FEW_WHOLES {
            return Ok((distance > 0.0).then_some(Kind::Whole));
        }
        // If a cell with a few of its steps holds, the floor is only a small error.
        let reach = (2.0 * count(span) as f64 / distance) as i64 + 1;
        let few = [(middle(span) - reach).max(span[0]), (middle(span) + reach).min(span[1])];
        Ok(worker.attempt(ground, few, effort)?.is_err().then_some(Kind::Whole))
    }

    /// Takes the stretch up to the next step off the start of a job.
    fn follow(&mut self, job: Job, trail: Trail) {
        let (ground, problem, [first, last]) = (self.ground, self.worker.problem, job.span);
        let by_value = !matches!(ground.repeat, Repeat::Every(_));
        let guess = trail.length.map(|length| match by_value {
            true => nearest_number(problem.numbering(), problem.value(first) + length),
            false => first.saturating_add(length as i64),
        });
        let signature = match trail.kind {
            Kind::Whole => self.worker.coarse_signature(ground, [first, first + trail.stride], trail.kind, 2.0),
            _ => self.worker.signature(ground, first, trail.kind),
        };
        let end = last_that_holds(job.span, guess, |index| self.worker.has(ground, &signature, index));
        let length = if by_value { problem.value(end) - problem.value(first) } else { (end - first) as f64 };
        let parts = if end == last { vec![job.span] } else { self.beside_a_step(job.span, end) };
        let sliver = Effort { forks: 1, ..job.effort };
        for (index, &span) in parts.iter().enumerate().rev() {
            let is_sliver = ground.is_continuous(problem) && span[0] <= end && end < span[1].min(last);
            let is_rest = index > 0 && !is_sliver;
            let plan = if is_rest { Plan::Follow(Trail { length: Some(length), ..trail }) } else { Plan::Test };
            self.jobs.push(Job { span, plan, effort: if is_sliver { sliver } else { job.effort }, depth: 0 });
        }
    }

    /// The parts of a span that has a step just after `end`.
    fn beside_a_step(&self, [first, last]: Span, end: i64) -> Vec<Span> {
        if !self.ground.is_continuous(self.worker.problem) {
            return halves([first, last], end).into();
        }
        let room = 1 << self.ground.resolution(self.worker.problem);
        let margin = if self.ground.has_gaps { 0 } else { (count([first, end]).min(room) >> SLIVER) as i64 };
        let sliver = [end - margin, (end + 1 + margin).min(last)];
        if self.ground.has_gaps && matches!(self.ground.cell(sliver), Ok(None)) {
            return halves([first, last], end).into();
        }
        [[first, sliver[0] - 1], sliver, [sliver[1] + 1, last]].into_iter().filter(|part| part[0] <= part[1]).collect()
    }

    /// Cuts at 0, or at a step near the middle, or else in the middle.
    fn parts(&mut self, span: Span) -> Vec<Span> {
        if span[0] < 0 && 0 <= span[1] {
            return halves(span, -1).into();
        }
        let (ground, between) = (self.ground, middle(span));
        for side in [[between, span[1]], [span[0], between]] {
            let signature = self.worker.coarse_signature(ground, side, Kind::Bound, FEW_WHOLES);
            if !self.worker.has(ground, &signature, side[1]) {
                let end = last_that_holds(side, None, |index| self.worker.has(ground, &signature, index));
                let parts = self.beside_a_step(span, end);
                if parts.len() > 1 {
                    return parts;
                }
            }
        }
        halves(span, between).into()
    }

    fn one_by_one(&mut self, job: Job, miss: Miss) -> Result<(), Failure> {
        let [first, last] = job.span;
        if first < last {
            self.jobs.extend((first..=last).rev().map(|number| Job { span: [number; 2], ..job }));
            return Ok(());
        }
        let reading = self.worker.problem.read(&mut self.worker.exact_machine, first);
        Err(if reading.is_bad() { Failure::BadAt(first) } else { Failure::ShortAt(first, miss) })
    }

    /// Gives up if the smallest cells do not hold either, unless they may be few enough to take one float at a time.
    fn require_hope(&mut self, Job { span, effort, .. }: Job) -> Result<(), Failure> {
        let (ground, problem) = (self.ground, self.worker.problem);
        let mut apart = 2 * count(ground.probe(problem, middle(span))) as i64;
        if ground.has_single_floats(problem) {
            apart = apart.max(HOPELESS_FLOATS / 2);
        }
        if count(span) < 4 * apart as u64 {
            return Ok(());
        }
        for index in [middle(span), span[0] + apart * 3 / 2, span[1] - apart * 3 / 2] {
            self.require_hope_at([index, index - apart, index + apart], effort)?;
        }
        Ok(())
    }

    /// Where two roundings change their sizes together, one probe falls short though those beside it do not.
    fn require_hope_at(&mut self, indices: [i64; 3], effort: Effort) -> Result<(), Failure> {
        let mut misses = Vec::new();
        for index in indices {
            match self.worker.probe(self.ground, index, effort)? {
                Err(miss) if self.worker.is_smooth_at(self.ground, index) => misses.push((index, miss)),
                _ => return Ok(()),
            }
        }
        let least = misses.into_iter().min_by(|a, b| a.1.ratio.total_cmp(&b.1.ratio));
        least.map_or(Ok(()), |(index, miss)| Err(Failure::ShortAt(index, miss)))
    }
}

fn halves([first, last]: Span, end: i64) -> [Span; 2] {
    [[first, end], [end + 1, last]]
}
