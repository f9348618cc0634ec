//! Enclosing an integral. The piece with the widest enclosure is always the next to be improved, so the checker's own
//! bounds lead the way to a spike that samples would miss.

use crate::accuracy::Accuracy;
use crate::caches::free_when_this_thread_ends;
use crate::clock::Clock;
use crate::numeric::convert::{least_level, width_level};
use crate::numeric::real::{Real, level_of_sum};
use crate::numeric::unmetered::{at, exactly};
use crate::stuck::{Found, Stuck};
use crate::survey::advisor::Notes;
use crate::survey::functions::{Purpose, Survey, in_order};
use crate::survey::region::{Region, Shape};
use numcert_cert_format::evidence::{Constant, Piece};
use numcert_kernel::arithmetic::Interval;
use numcert_kernel::fault::{Checked, Reason};
use numcert_kernel::range;
use numcert_kernel::term::{Context, INFINITY, Id, MINUS_INFINITY, Value};
use numcert_rules::odes::rise;
use std::collections::{BTreeMap, BinaryHeap};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::{cmp::Ordering, thread};

const MAX_PIECES: usize = 200_000;
/// From this many parts on, they are improved in batches.
const LONG: usize = 32;

struct Part {
    region: Region,
    piece: Piece,
    notes: Notes,
    value: Checked<Interval>,
    /// The level of the width of the value, or infinity.
    error: f64,
    /// Whether more precision has been tried and did not help.
    has_stalled: bool,
}

impl Ord for Part {
    fn cmp(&self, other: &Self) -> Ordering {
        self.error.total_cmp(&other.error).then(self.region.depth.cmp(&other.region.depth))
    }
}

impl PartialOrd for Part {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Part {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Part {}

struct Quadrature<'a> {
    survey: Survey<'a>,
    accuracy: Accuracy,
    open: BinaryHeap<Part>,
    /// Those that cannot be improved.
    closed: Vec<Part>,
    /// The level that a relative accuracy refers to: that of the largest part, until the sum is known.
    size: f64,
    knows_the_sum: bool,
}

/// If it fails, the binder, if this is the whole of one, still gets the best enclosure that was reached.
pub fn integral(
    context: &mut Context,
    clock: &Clock,
    (index, body, range): (Option<usize>, Id, [Id; 2]),
    accuracy: Accuracy,
) -> Found<(Constant, Interval)> {
    let reversed = is_reversed(context, range);
    let survey =
        Survey::new(context, clock, Purpose::Integral, vec![body], if reversed { [range[1], range[0]] } else { range });
    let (outcome, parts) = Quadrature::parts(context, survey, accuracy);
    let (values, pieces): (Vec<_>, Vec<_>) = parts.into_iter().map(|part| (part.value, part.piece)).unzip();
    let sum = values
        .into_iter()
        .collect::<Checked<Vec<_>>>()
        .map(|values| exactly(|meter| range::sum(&values, &pieces, meter)));
    let sum = sum.map(|sum| if reversed { sum.neg() } else { sum });
    if let (Err(_), Ok(sum), false, Some(index)) = (&outcome, &sum, pieces.is_empty(), index) {
        context.establish(index, Value::Constant(sum.clone()))?;
    }
    outcome?;
    Ok((Constant::Integral { reversed, pieces }, sum?))
}

/// Pieces on which the integral up to each point is known closely. The body must be bounded on the closed range.
pub fn pieces_of_a_span(
    context: &mut Context,
    clock: &Clock,
    body: Id,
    range: [Id; 2],
    accuracy: Accuracy,
) -> Found<Vec<Piece>> {
    let survey = Survey::new(context, clock, Purpose::Bound, vec![body], range);
    let (outcome, parts) = Quadrature::parts(context, survey, accuracy);
    outcome?;
    parts.into_iter().map(|part| Ok(part.value.map(|_| part.piece)?)).collect()
}

pub fn is_reversed(context: &mut Context, [start, end]: [Id; 2]) -> bool {
    let is_before = |context: &mut Context, ends, bits| context.compare(ends, true, bits, Reason::Order).is_ok();
    if [start, end].iter().any(|end| [INFINITY, MINUS_INFINITY].contains(end)) {
        return start == INFINITY || end == MINUS_INFINITY;
    }
    let order = [128, 4096].into_iter().find_map(|bits| {
        [false, true]
            .into_iter()
            .find(|&reversed| is_before(context, if reversed { [end, start] } else { [start, end] }, bits))
    });
    order.unwrap_or(false)
}

impl<'a> Quadrature<'a> {
    /// The parts in order, as far as they have come.
    fn parts(context: &mut Context, survey: Survey<'a>, accuracy: Accuracy) -> (Found<()>, Vec<Part>) {
        let (open, closed) = (BinaryHeap::new(), Vec::new());
        let mut quadrature = Self { survey, accuracy, open, closed, size: f64::NEG_INFINITY, knows_the_sum: false };
        let outcome = quadrature.run(context);
        let parts = quadrature.open.into_iter().chain(quadrature.closed);
        (outcome, in_order(parts.map(|part| (part.region.inner[0].clone(), part)).collect()))
    }

    fn run(&mut self, context: &mut Context) -> Found<()> {
        let regions = self.survey.start(context)?;
        let parts = self.first_attempts(context, regions)?;
        self.add(parts);
        let mut helpers = Vec::new();
        for _ in 0..3 {
            while !self.is_done() {
                let batch = self.worst_parts();
                let (improved, mut first_stuck) = (self.improve_all(context, &mut helpers, &batch), None);
                for (part, improved) in batch.into_iter().zip(improved) {
                    match improved {
                        Ok(Some(parts)) => self.add(parts),
                        Ok(None) => self.closed.push(part),
                        Err(stuck) => {
                            self.closed.push(part);
                            first_stuck = first_stuck.or(Some(stuck));
                        }
                    }
                }
                first_stuck.map_or(Ok(()), Err)?;
            }
            // The parts may cancel. If the sum is still lost in its error, the caller decides how much further to go.
            let mut values = self
                .open
                .iter()
                .chain(&self.closed)
                .filter_map(|part| Some((part.value.as_ref().ok()?, part.piece.bits)));
            let bits = values.clone().map(|value| value.1).max().unwrap_or(0) + 32;
            let size = least_level(&at(bits, |bits| {
                values.try_fold(Interval::integer(0), |sum, value| sum.add(value.0, bits))
            }));
            if !size.is_finite() || size >= self.size {
                break;
            }
            (self.size, self.knows_the_sum) = (size, true);
        }
        Ok(())
    }

    fn add(&mut self, parts: Vec<Part>) {
        let sizes = parts.iter().filter_map(|part| part.value.as_ref().ok()).map(least_level);
        self.size = if self.knows_the_sum { self.size } else { sizes.fold(self.size, f64::max) };
        self.open.extend(parts);
    }

    /// The worst part. In a long integral, also others that are over their share, so that threads can divide them.
    /// How many threads there are has no say in this.
    fn worst_parts(&mut self) -> Vec<Part> {
        let (most, share) = (
            if self.open.len() < LONG { 1 } else { (self.open.len() / 2).min(8 * LONG) },
            self.share(f64::NEG_INFINITY),
        );
        let mut batch = Vec::from_iter(self.open.pop());
        while batch.len() < most && self.open.peek().is_some_and(|part| part.error > share + 2.0) {
            batch.extend(self.open.pop());
        }
        batch
    }

    /// Each helper thread has a copy of the context, which it keeps from one batch to the next.
    fn improve_all(
        &self,
        context: &mut Context,
        helpers: &mut Vec<Context>,
        batch: &[Part],
    ) -> Vec<Found<Option<Vec<Part>>>> {
        if batch.len() < LONG / 4 {
            return batch.iter().map(|part| self.improve(context, part)).collect();
        }
        let missing = (self.survey.clock.threads().min(LONG) - 1).saturating_sub(helpers.len());
        helpers.extend((0..missing).map_while(|_| context.copy(&self.survey.clock.meter()).ok()));
        let (next, results) = (AtomicUsize::new(0), Mutex::new(BTreeMap::new()));
        let work = |context: &mut Context| {
            free_when_this_thread_ends();
            while let index = next.fetch_add(1, Relaxed)
                && let Some(part) = batch.get(index)
            {
                let improved = self.improve(context, part);
                results.lock().unwrap_or_else(PoisonError::into_inner).insert(index, improved);
            }
        };
        thread::scope(|scope| {
            helpers.iter_mut().for_each(|helper| {
                drop(thread::Builder::new().stack_size(1 << 23).spawn_scoped(scope, || work(helper)))
            });
            work(context);
        });
        results.into_inner().unwrap_or_else(PoisonError::into_inner).into_values().collect()
    }

    fn count(&self) -> f64 {
        (self.open.len() + self.closed.len() + 1) as f64
    }

    fn is_done(&self) -> bool {
        let (tolerance, Some(worst)) = (self.accuracy.tolerance(self.size), self.open.peek()) else { return true };
        let tolerance = self.closed.iter().fold(tolerance, |tolerance, part| tolerance.max(part.error));
        worst.error + self.count().log2() <= tolerance
            || (worst.error <= tolerance && level_of_sum(self.open.iter().map(|part| part.error)) <= tolerance)
    }

    /// The level of error to aim for in one part, if the integral is at least this large.
    fn share(&self, size: f64) -> f64 {
        self.accuracy.tolerance(if self.knows_the_sum { self.size } else { self.size.max(size) })
            - self.count().log2()
            - 2.0
    }

    fn first_attempts(&self, context: &mut Context, regions: Vec<Region>) -> Found<Vec<Part>> {
        let first_attempt = |region: Region| {
            let glimpse = self.survey.glimpse(context, &region);
            let length = if region.width().is_finite() {
                region.width().level()
            } else {
                region.inner[0].level().min(region.inner[1].level())
            };
            let wanted = glimpse.noise + length - self.share(glimpse.greatest + length);
            // Every sample may have overflowed or underflowed.
            let wanted = if wanted.is_nan() { self.accuracy.bits(0.0) } else { wanted };
            // The share is a guess until the size is known, and a wrong one must not be dear.
            let most =
                self.accuracy.bits(glimpse.greatest + length) + (glimpse.noise - glimpse.greatest).min(2000.0) + 400.0;
            let bits = self.survey.precision(&region, wanted.min(most));
            self.attempt(context, region, bits)
        };
        regions.into_iter().map(first_attempt).collect()
    }

    fn attempt(&self, context: &mut Context, region: Region, bits: u32) -> Found<Part> {
        let body = self.survey.functions[0];
        let attempt = self.survey.attempt(context, &region, bits, |view, _| match self.survey.purpose {
            Purpose::Integral => view.integral(body),
            _ => Ok(rise(view, body, &region.chart())?.0.at(1, view.patch.bits())?),
        })?;
        let error = attempt.result.as_ref().map_or(f64::INFINITY, width_level);
        Ok(Part {
            region,
            piece: attempt.piece,
            notes: attempt.notes,
            value: attempt.result,
            error,
            has_stalled: false,
        })
    }

    /// `None` if the part is as good as it can be made.
    fn improve(&self, context: &mut Context, part: &Part) -> Found<Option<Vec<Part>>> {
        let region = self.survey.adopt(context, &part.region)?;
        let is_rough = matches!(part.region.shape, Shape::From(anchoring) if !anchoring.is_smooth);
        if self.open.len() > MAX_PIECES {
            return Err(Stuck::said(format!("the integral needs more than {MAX_PIECES} pieces")));
        } else if part.value.is_ok() && !part.notes.fell_back && !is_rough {
            let (bits, deficit) = (part.piece.bits, part.error - self.share(f64::NEG_INFINITY));
            // With no size to be relative to, every part so far may be 0.
            let is_hopeless = deficit.is_infinite() && f64::from(bits) > self.accuracy.bits(0.0) + 100.0;
            if is_hopeless || (part.has_stalled && self.survey.has_inexact_constants) {
                return Ok(None);
            } else if !part.has_stalled {
                let more = if deficit.is_finite() { (deficit + 6.0).min(4.0 * f64::from(bits) + 1000.0) } else { 64.0 };
                let mut again = self.attempt(context, region, bits + more as u32)?;
                again.has_stalled = part.error - again.error < more / 3.0;
                return Ok(Some(vec![again]));
            }
        }
        let regions = self.survey.refine(context, &region, &part.notes, part.value.as_ref().err())?;
        self.first_attempts(context, regions).map(Some)
    }
}
