//! An open stretch with its samples, and cutting a range until every stretch is settled.

use crate::clock::Clock;
use crate::numeric::convert::middle_of;
use crate::numeric::real::Real;
use crate::numeric::sample::{Program, Sample};
use crate::stuck::{EMPTY_RANGE, Found, Stuck};
use crate::survey::region::describe;
use numcert_cert_format::evidence::{Point, Witness};
use numcert_kernel::fault::Reason;
use numcert_kernel::term::{self, Context, INFINITY, Id, Inequality, MINUS_INFINITY};
use rug::Float;

const PRECISION: u32 = 192;
const MAX_PRECISION: u32 = 6144;
const MAX_STRETCHES: usize = 100_000;
/// Of cuts, each inside a part that the one before it left.
const MAX_DEPTH: u32 = 300;
const MAX_EXTRA_SAMPLES: usize = 8;
/// After a stretch is given up, this many more may be, in the hope of a counterexample.
const MAX_STUCK: usize = 8;
/// Shares of a finite stretch. None is simple, so that none is likely to lie on a jump.
const SHARES: [f64; 11] =
    [1.37e-12, 0.00113, 0.0871, 0.2213, 0.3571, 0.4871, 0.6313, 0.7717, 0.9131, 0.99887, 1.0 - 1.37e-12];
/// The levels of the distances from the finite end of an infinite stretch.
const DISTANCES: [i32; 13] = [-40, -10, -4, -2, -1, 0, 1, 2, 3, 5, 8, 12, 20];

pub struct Span {
    pub points: [Point; 2],
    pub ends: [Id; 2],
    /// The values of the ends, nearly.
    pub near: [Float; 2],
    /// In order, and strictly between the ends.
    pub samples: Vec<Float>,
    depth: u32,
}

/// What one look at a stretch has led to.
pub enum Progress<T> {
    Settled(T),
    /// At this point, which is strictly inside.
    Cut(Point),
    /// Something fails here that held at all the samples.
    Sample(Float),
    Refuted(Witness),
}

/// Passes on all but a settled stretch.
macro_rules! settled {
    ($progress:expr) => {
        match $progress {
            Progress::Settled(value) => value,
            Progress::Cut(point) => return Ok(Progress::Cut(point)),
            Progress::Sample(x) => return Ok(Progress::Sample(x)),
            Progress::Refuted(witness) => return Ok(Progress::Refuted(witness)),
        }
    };
}
pub(super) use settled;

/// The values of two ends, closely enough to have many floats between them.
pub fn values_of(context: &mut Context, ends: [Id; 2]) -> Found<[Float; 2]> {
    let mut precision = PRECISION;
    loop {
        let mut value = |end| match end {
            INFINITY => Ok(Float::with_val(precision, f64::INFINITY)),
            MINUS_INFINITY => Ok(Float::with_val(precision, f64::NEG_INFINITY)),
            _ => context.constant(end, precision).map(|value| middle_of(&value, precision)),
        };
        let [low, high] = [value(ends[0])?, value(ends[1])?];
        let width = high.clone() - &low;
        if !width.is_zero() && width.level() >= low.level().max(high.level()) - f64::from(precision) + 128.0 {
            return if width > 0 { Ok([low, high]) } else { Err(Stuck::said(EMPTY_RANGE)) };
        } else if width.is_nan() {
            return Err(Stuck::said(EMPTY_RANGE));
        } else if precision >= MAX_PRECISION {
            return Err(Stuck::said("the ends of the range cannot be told apart"));
        }
        precision *= 2;
    }
}

impl Span {
    fn new(context: &mut Context, points: [Point; 2], ends: [Id; 2], depth: u32) -> Found<Self> {
        let [low, high] = values_of(context, ends)?;
        let from = |end: &Float, direction: f64| {
            let unit = end.clone().abs().max(&end.like(1.0)) * (1.3719 * direction);
            DISTANCES.map(|level| (unit.clone() << level) + end).to_vec()
        };
        let zero = low.like(0.0);
        let mut samples = match (low.is_finite(), high.is_finite()) {
            (true, true) => SHARES.map(|share| (high.clone() - &low) * share + &low).to_vec(),
            (true, false) => from(&low, 1.0),
            (false, true) => from(&high, -1.0),
            (false, false) => [from(&zero, -1.0), from(&zero, 1.0)].concat(),
        };
        samples.sort_by(Float::total_cmp);
        Ok(Self { points, ends, near: [low, high], samples, depth })
    }

    /// The index of the sample that speaks for the stretch.
    pub fn middle(&self) -> usize {
        self.samples.len() / 2
    }

    pub fn contains(&self, x: &Float) -> bool {
        let margin = x.clone().abs() >> (self.near[0].prec() - 16);
        x.clone() - &self.near[0] > margin && self.near[1].clone() - x > margin
    }

    pub fn value_of(&self, context: &mut Context, point: &Point) -> Found<Float> {
        let precision = self.near[0].prec();
        let id = term::point(&mut context.terms, point, self.ends)?;
        Ok(middle_of(&context.constant(id, precision)?, precision))
    }

    fn crowded(&self) -> Stuck {
        let place = describe(&self.samples[self.middle()], 0.0);
        Stuck::said(format!("near {place} the cases change too often for the range to be taken apart"))
    }
}

/// What floats say of one inequality.
pub struct Probe {
    program: Program,
    pub gap: Id,
    /// Whether two sides that cannot be told apart pass.
    allows_ties: bool,
}

impl Probe {
    pub fn new(context: &mut Context, inequality: &Inequality, allows_ties: bool) -> Found<Self> {
        let gap = context.terms.sub(inequality.sides[0], inequality.sides[1])?;
        Ok(Self { program: Program::new(context, &[gap]), gap, allows_ties })
    }

    /// Whether it seems to be defined and to hold. An overflow is left for a cover to judge.
    pub fn holds(&self, context: &mut Context, x: &Float) -> bool {
        let mut gap =
            self.program.run(context, std::slice::from_ref(x), x.prec()).swap_remove(self.program.place(self.gap));
        if gap.is_lost() {
            gap = sample_of(context, &self.program, self.gap, x);
        }
        match &gap.value {
            value if value.is_nan() => false,
            value if value.is_infinite() => true,
            _ if gap.is_lost() => self.allows_ties,
            value => *value < 0,
        }
    }
}

pub fn sample_of(context: &mut Context, program: &Program, term: Id, x: &Float) -> Sample {
    program.resolve(context, &[term], std::slice::from_ref(x), x.prec()).swap_remove(0)
}

/// Each stretch of a range by its end, with what settled it; or a counterexample.
pub type Stretches<T> = Result<Vec<(Point, T)>, Witness>;

/// Some points well inside a range.
pub fn samples_in(context: &mut Context, range: [Id; 2]) -> Vec<Float> {
    let span = Span::new(context, [Point::Start, Point::End], range, 0);
    span.map_or(Vec::new(), |span| span.samples.into_iter().skip(2).step_by(3).collect())
}

/// Of some points well inside a range, at how many a term cannot be told from 0, and at how many it can.
pub fn ties(context: &mut Context, term: Id, range: [Id; 2]) -> [usize; 2] {
    let program = Program::new(context, &[term]);
    let mut counts = [0; 2];
    for x in &samples_in(context, range) {
        let sample = program.run(context, std::slice::from_ref(x), x.prec()).swap_remove(program.place(term));
        if sample.value.is_finite() {
            let is_a_tie = sample.is_lost() && sample_of(context, &program, term, x).is_lost();
            counts[usize::from(!is_a_tie)] += 1;
        }
    }
    counts
}

pub fn is_one_point(context: &mut Context, [start, end]: [Id; 2]) -> bool {
    [[start, end], [end, start]].into_iter().all(|ends| context.compare(ends, false, 256, Reason::Order).is_ok())
}

pub fn take_apart<T>(
    context: &mut Context,
    clock: &Clock,
    range: [Id; 2],
    mut settle: impl FnMut(&mut Context, &Span) -> Found<Progress<T>>,
) -> Found<Stretches<T>> {
    if is_one_point(context, range) {
        return Ok(Ok(Vec::new()));
    }
    let mut pending = vec![(Span::new(context, [Point::Start, Point::End], range, 0)?, 0)];
    let (mut done, mut stuck) = (Vec::new(), Vec::new());
    while let Some((mut span, extra_samples)) = pending.pop().filter(|_| stuck.len() < MAX_STUCK) {
        if clock.has_run_out() {
            return Err(Stuck::OutOfTime);
        } else if done.len() > MAX_STRETCHES || span.depth > MAX_DEPTH || extra_samples > MAX_EXTRA_SAMPLES {
            return Err(span.crowded());
        }
        match settle(context, &span) {
            Ok(Progress::Settled(value)) => done.push((span.points[1].clone(), value)),
            Ok(Progress::Refuted(witness)) => return Ok(Err(witness)),
            Ok(Progress::Sample(x)) => {
                span.samples.push(x);
                span.samples.sort_by(Float::total_cmp);
                pending.push((span, extra_samples + 1));
            }
            Ok(Progress::Cut(point)) => {
                let middle = term::point(&mut context.terms, &point, range)?;
                let ([from, to], [start, end], depth) = (span.points, span.ends, span.depth + 1);
                pending.push((Span::new(context, [point.clone(), to], [middle, end], depth)?, 0));
                pending.push((Span::new(context, [from, point], [start, middle], depth)?, 0));
            }
            Err(reason @ (Stuck::Said(..) | Stuck::Fault(_))) => stuck.push(reason),
            Err(reason) => return Err(stuck.into_iter().next().unwrap_or(reason)),
        }
    }
    stuck.into_iter().next().map_or(Ok(Ok(done)), Err)
}

/// The ends of the stretches that belong to the range, in order.
pub fn points_between<T>(stretches: &[(Point, T)], range: [Id; 2], open: term::Open) -> Vec<Point> {
    let start = (!open[0] && range[0] != MINUS_INFINITY).then_some(Point::Start);
    let has_end = !open[1] && range[1] != INFINITY;
    let ends = stretches.iter().map(|(end, _)| end.clone()).filter(|end| has_end || *end != Point::End);
    start.into_iter().chain(ends).collect()
}
