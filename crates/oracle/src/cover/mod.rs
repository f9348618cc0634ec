//! Covering a range with pieces. A `Survey` knows the functions and where they are special, and so how to split a
//! region that will not do. What a piece has to achieve is up to its caller.

pub mod advisor;
pub mod extremum;
pub mod inequality;
pub mod integral;
pub mod peaks;
pub mod region;
pub mod special;
pub mod steps;
pub mod zeros;

use crate::clock::Clock;
use crate::numeric::convert::{to_float, to_point};
use crate::numeric::real::Real;
use crate::numeric::sample::Program;
use crate::stuck::{Found, Stuck, is_certain};
use advisor::{Advisor, Notes};
use numcert_cert_format::evidence::{Piece, Point, Side};
use numcert_checker::arithmetic::Interval;
use numcert_checker::fault::{Checked, Fault, Reason};
use numcert_checker::piece::{Site, View};
use numcert_checker::term::{Context, INFINITY, Id, MINUS_INFINITY, Term, Unary};
use region::{Anchoring, Mark, Region, Shape, describe, shortened};
use rug::Float;
use special::{Guard, guard_of};

const MAX_DEPTH: u32 = 4000;
const MAX_FAILURES: u32 = 250;
/// Bits beyond the estimate, for what the rules lose.
const GUARD_BITS: f64 = 18.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Sign,
    Bound,
    Integral,
}

impl Purpose {
    /// Does with a view what the checker will, short of the final bounds.
    fn rehearse(self, view: &mut View, functions: &[Id]) -> Checked<()> {
        match self {
            Self::Sign => view.factored_all(functions).map(drop),
            Self::Bound => view.bounded_all(functions).map(drop),
            Self::Integral => functions.iter().try_for_each(|&f| view.integral(f).map(drop)),
        }
    }
}

pub struct Survey<'a> {
    pub clock: &'a Clock,
    pub range: [Id; 2],
    pub functions: Vec<Id>,
    pub program: Program,
    purpose: Purpose,
    guards: Vec<(Id, Guard)>,
    /// Whether it depends on constants that are only known so closely.
    pub has_inexact_constants: bool,
    /// The precision past which two values are taken to be equal. Long numbers in a statement can make fine margins.
    pub most_bits: u32,
    /// The functions whose exact form is 0.
    pub identically_zero: Vec<Id>,
}

/// One try at making a piece of a region.
pub struct Attempt<T> {
    pub piece: Piece,
    pub notes: Notes,
    pub result: Checked<T>,
}

/// What a few samples say of the functions on a region, as levels.
pub struct Glimpse {
    pub noise: f64,
    pub greatest: f64,
    pub least: f64,
    /// The values, each with its point.
    pub samples: Vec<(Float, Float)>,
}

impl<'a> Survey<'a> {
    pub fn new(context: &mut Context, clock: &'a Clock, purpose: Purpose, functions: Vec<Id>, range: [Id; 2]) -> Self {
        let program = Program::new(context, &functions);
        let mut guards: Vec<_> = program.terms().filter_map(|id| guard_of(context, id)).collect();
        guards.extend(
            functions
                .iter()
                .filter(|&&f| purpose == Purpose::Sign && !context.is_constant(f))
                .map(|&f| (f, Guard::OneSided)),
        );
        let mut terms = program.terms().chain(Program::new(context, &range).terms().collect::<Vec<_>>());
        let has_inexact_constants =
            terms.any(|id| matches!(context.term(id), Term::Bound(..) | Term::Unary(Unary::Solution(..), _)));
        drop(terms);
        let sizes = program.terms().map(|id| match *context.term(id) {
            Term::Number(ref value) => value.size(),
            Term::Unary(Unary::Pow(k), _) => k.saturating_mul(8),
            _ => 0,
        });
        let most_bits = 1000 + 3 * sizes.max().unwrap_or(0).min(3000) as u32;
        // The exact form is dear, so it is found only for a function that samples cannot tell from 0.
        let samples =
            (purpose == Purpose::Sign).then(|| program.run(context, &[Float::with_val(192, 0.618_033_9)], 192));
        let is_suspect = |f: Id| {
            samples.as_ref().is_some_and(|all| all[program.place(f)].is_lost() || all[program.place(f)].value.is_nan())
        };
        let identically_zero: Vec<_> = functions
            .iter()
            .copied()
            .filter(|&f| is_suspect(f) && context.is_exactly_zero(f).unwrap_or(false))
            .collect();
        guards.retain(|guard| !identically_zero.contains(&guard.0));
        Self { clock, range, functions, program, purpose, guards, has_inexact_constants, most_bits, identically_zero }
    }

    fn is_integral(&self) -> bool {
        self.purpose == Purpose::Integral
    }

    fn site(&self, region: &Region) -> Site {
        let ends = region.ends.each_ref().map(|end| end.term);
        Site { range: self.range, ends, outermost: region.outermost, improper: self.is_integral() }
    }

    pub fn attempt<T>(
        &self,
        context: &mut Context,
        region: &Region,
        bits: u32,
        rule: impl FnOnce(&mut View, &Advisor) -> Checked<T>,
    ) -> Found<Attempt<T>> {
        let (advisor, chart) = (Advisor::new(self.clock), region.chart());
        let result = View::new(context, &advisor, &self.site(region), &chart, bits)
            .and_then(|mut view| rule(&mut view, &advisor));
        let (hints, mut notes) = advisor.finish();
        match result {
            _ if self.clock.has_run_out() => Err(Stuck::OutOfTime),
            Err(fault)
                if matches!(fault.reason, Reason::Limit("work" | "memory" | "precision") | Reason::Unsupported(_)) =>
            {
                Err(fault.into())
            }
            result => {
                notes.fell_back |= self.straddles_a_step(context, region, bits);
                Ok(Attempt { piece: Piece { end: region.ends[1].point.clone(), chart, bits, hints }, notes, result })
            }
        }
    }

    pub fn glimpse(&self, context: &mut Context, region: &Region) -> Glimpse {
        let mut glimpse = Glimpse {
            noise: f64::NEG_INFINITY,
            greatest: f64::NEG_INFINITY,
            least: f64::INFINITY,
            samples: Vec::new(),
        };
        let precision = (128 + region.narrowness() as u32).next_multiple_of(64);
        // Beside an anchor, cancellation costs the samples what the chart spares the models.
        let places: &[f64] =
            if matches!(region.shape, Shape::From(_)) { &[0.3719, 0.9871] } else { &[-0.9713, 0.3719, 0.9871] };
        for x in places.iter().map(|&t| region.at(&Float::with_val(53, t))) {
            let samples = self.program.resolve(context, &self.functions, std::slice::from_ref(&x), precision);
            for sample in samples.into_iter().filter(|sample| sample.value.is_finite()) {
                glimpse.noise = glimpse.noise.max(sample.noise);
                if !sample.is_lost() {
                    glimpse.greatest = glimpse.greatest.max(sample.value.level());
                    glimpse.least = glimpse.least.min(sample.value.level());
                }
                glimpse.samples.push((sample.value, x.clone()));
            }
        }
        glimpse
    }

    /// A region that may have been made in a copy of this context, where its terms had other numbers.
    pub fn adopt(&self, context: &mut Context, region: &Region) -> Found<Region> {
        let mut region = region.clone();
        let around = if let Shape::Around(mark) = &mut region.shape { Some(mark) } else { None };
        for mark in region.ends.iter_mut().chain(around) {
            mark.term = context.point(&mark.point, self.range)?;
        }
        Ok(region)
    }

    /// Whether samples cannot tell some function from 0 anywhere in the region.
    pub fn is_flat(&self, context: &mut Context, region: &Region) -> bool {
        let precision = self.most_bits.min(900 + 2 * region.narrowness() as u32);
        let runs =
            [-0.8311, 0.3719].map(|t| self.program.run(context, &[region.at(&Float::with_val(53, t))], precision));
        self.functions.iter().any(|&f| runs.iter().all(|samples| samples[self.program.place(f)].is_lost()))
    }

    /// The precision for a region, if `wanted` bits are to survive.
    pub fn precision(&self, region: &Region, wanted: f64) -> u32 {
        let wanted = if wanted.is_finite() { wanted } else { 0.0 };
        (wanted + GUARD_BITS).max(28.0 + region.narrowness() + f64::from(region.failures)).min(1e8) as u32
    }

    /// The regions to start from.
    pub fn start(&self, context: &mut Context) -> Found<Vec<Region>> {
        let mut ends = [(Point::Start, 0), (Point::End, 1)].map(|(point, side)| Mark {
            point,
            term: self.range[side],
            is_special: true,
        });
        let inner = self.inner(context, &ends, 128)?;
        let is_empty = inner[0] >= inner[1];
        if is_empty && let Err(fault) = context.compare(self.range, false, inner[0].prec(), Reason::Order) {
            return Err(match fault.found {
                Some(excess) if excess.is_positive() => {
                    Stuck::said("the range is empty: its ends are the wrong way round")
                }
                _ if self.has_inexact_constants => Stuck::NeedsSharperConstants,
                _ => Stuck::said("the ends of the range cannot be told apart"),
            });
        }
        let width = inner[1].clone() - &inner[0];
        for (end, near) in ends.iter_mut().zip(&inner) {
            end.is_special =
                !is_empty && (near.is_infinite() || self.vanishing_at(context, end.term, near, &width).is_some());
        }
        let whole = Region { ends, inner, outermost: [true; 2], shape: Shape::Plain, depth: 0, failures: 0 };
        let joints = self.joints(context, &whole);
        let parts =
            if joints.is_empty() { self.shape(context, whole)? } else { self.cut_at(context, &whole, &joints)? };
        let mut regions = Vec::new();
        for part in parts {
            match self.special_inside(context, &part, &[]) {
                Some(found) => regions.extend(self.use_special(context, &part, found)?),
                None => regions.push(part),
            }
        }
        Ok(regions)
    }

    fn inner(&self, context: &mut Context, ends: &[Mark; 2], mut precision: u32) -> Found<[Float; 2]> {
        if ends[0].term == INFINITY || ends[1].term == MINUS_INFINITY {
            return Err(Stuck::said("the range is empty: its ends are the wrong way round"));
        }
        let limit = precision + 4000;
        loop {
            let mut end = |side: usize| match ends[side].term {
                INFINITY | MINUS_INFINITY => Ok(Float::with_val(precision, [f64::NEG_INFINITY, f64::INFINITY][side])),
                term => context
                    .constant(term, precision)
                    .map(|end| to_float(if side == 0 { end.upper() } else { end.lower() }, 0, precision + 66)),
            };
            let inner = end(0).and_then(|low| Ok([low, end(1)?]));
            let is_resolved = |[low, high]: &[Float; 2]| {
                (high.clone() - low).level() >= low.level().max(high.level()) - f64::from(precision) + 96.0
                    && high != low
            };
            match inner {
                Ok(mut inner) if is_resolved(&inner) || precision > limit || ends[0].term == ends[1].term => {
                    inner.iter_mut().for_each(|end| end.set_prec(precision));
                    return Ok(inner);
                }
                Err(fault)
                    if is_certain(&fault)
                        || precision > limit
                        || !matches!(Stuck::from(fault.clone()), Stuck::Fault(_)) =>
                {
                    return Err(fault.into());
                }
                _ => precision *= 2,
            }
        }
    }

    /// Gives a new region its chart. One chart serves one special end, so a region with two is split.
    fn shape(&self, context: &mut Context, mut region: Region) -> Found<Vec<Region>> {
        let [low, high] = &region.inner;
        // The chart from infinity needs an end of the same sign.
        let cut = match (low.is_infinite(), high.is_infinite()) {
            (true, _) if *high >= 0 || region.ends[1].is_special => Some((high.clone() * 2_u32).min(&high.like(-1.0))),
            (_, true) if *low <= 0 || region.ends[0].is_special => Some((low.clone() * 2_u32).max(&low.like(1.0))),
            _ if region.ends.iter().all(|end| end.is_special) => Some(region.at(&low.like(0.0))),
            _ => None,
        };
        if let Some(cut) = cut {
            let tolerance = region.width().min(&cut.clone().abs().max(&cut.like(1.0))) / 8;
            return self.cut_at(context, &region, &[shortened(&cut, &tolerance)]);
        }
        for (near, side) in [Side::Left, Side::Right].into_iter().enumerate() {
            // What is 0 all along one side of a point has no order of vanishing there.
            if region.ends[near].is_special
                && !(self.purpose == Purpose::Sign
                    && region.width().is_finite()
                    && self.is_flat(context, &region)
                    && self.identically_zero.is_empty())
            {
                match self.anchoring(context, &region, side)? {
                    Ok(anchoring) => region.shape = Shape::From(anchoring),
                    Err(fault) if self.is_plainly_defined(context, &region.ends[near]) && !is_certain(&fault) => {
                        region.ends[near].is_special = false
                    }
                    Err(fault) => return Err(self.singular(context, &region, near, &fault)),
                }
            }
        }
        Ok(vec![region])
    }

    fn value_at(&self, context: &mut Context, term: Id, bits: u32) -> Checked<Vec<Interval>> {
        let x = context.constant(term, bits)?;
        context.evaluate(&self.functions, &[x], bits)
    }

    fn is_plainly_defined(&self, context: &mut Context, mark: &Mark) -> bool {
        self.value_at(context, mark.term, 128).is_ok()
    }

    /// Why no chart works at a special end.
    fn singular(&self, context: &mut Context, region: &Region, near: usize, fault: &Fault) -> Stuck {
        let place = match &region.ends[near].point {
            Point::Formula(formula) => formula.clone(),
            _ => describe(&region.inner[near], 0.0),
        };
        if let Some(undefined) = self.undefined_inside(context, region) {
            return undefined;
        } else if region.outermost[near] && self.is_integral() {
            return Stuck::said(format!(
                "the integral diverges at the end {place}, or converges there in a way that no rule covers"
            ));
        } else if region.inner[near].is_infinite() {
            return Stuck::Said(fault.origin.or(Some(Default::default())), format!("cannot be bounded toward {place}"));
        }
        let text = match fault.reason {
            Reason::Unbounded | Reason::LogDomain if self.is_integral() => format!(
                "is undefined at {place}; an integrand may be singular only at an end, so split the integral there"
            ),
            Reason::Unbounded => format!("is undefined at {place}: it is unbounded there"),
            Reason::LogDomain | Reason::PowerDomain => format!("is undefined at {place}: its argument reaches 0"),
            Reason::NoLimit => format!("is 0/0 at {place}, and may have different limits on the two sides"),
            reason => format!("cannot be shown to be defined at {place}: {reason}"),
        };
        Stuck::Said(fault.origin.or(Some(Default::default())), text)
    }

    /// A point of the region where some subterm is certainly outside its domain.
    fn undefined_inside(&self, context: &mut Context, region: &Region) -> Option<Stuck> {
        [0.0, -0.75, 0.75, -0.999, 0.999].into_iter().find_map(|t| {
            let x = region.at(&Float::with_val(53, t));
            let x = shortened(&x, &(region.at(&Float::with_val(53, t + 0.0005)) - &x).abs());
            let samples = self.program.run(context, std::slice::from_ref(&x), x.prec());
            if !(region.inner[0] < x && x < region.inner[1])
                || self.functions.iter().all(|&f| {
                    !samples[self.program.place(f)].value.is_nan()
                        && !samples[self.program.place(f)].value.is_infinite()
                })
            {
                return None;
            }
            let term = context.point(&to_point(&x), self.range).ok()?;
            let fault = self.value_at(context, term, x.prec()).err().filter(is_certain)?;
            let depends_on_point = fault.reason != Reason::ZeroDenominator;
            let is_constant =
                self.program.terms().any(|id| context.is_constant(id) && context.constant(id, 128).is_err());
            let place = if is_constant { String::new() } else { format!(" at {}", describe(&x, region.narrowness())) };
            (depends_on_point || is_constant).then(|| Stuck::undefined(&fault, &place))
        })
    }

    fn use_special(&self, context: &mut Context, region: &Region, (mark, guard): (Mark, Guard)) -> Found<Vec<Region>> {
        if guard == Guard::Denominator && !region.ends.iter().any(|end| end.is_special) {
            return Ok(vec![Region { shape: Shape::Around(mark), ..region.clone() }]);
        }
        self.split(context, region, vec![mark])
    }

    pub fn cut_at(&self, context: &mut Context, region: &Region, places: &[Float]) -> Found<Vec<Region>> {
        let (mut marks, mut last) = (Vec::new(), &region.inner[0]);
        for x in places.iter().filter(|&x| *x < region.inner[1]) {
            if x > last {
                let point = to_point(x);
                let term = context.point(&point, self.range)?;
                // A short number is often the very point that is being looked for.
                let is_special =
                    self.vanishing_at(context, term, &Float::with_val(x.prec().max(128), x), &region.width()).is_some();
                marks.push(Mark { point, term, is_special });
                last = x;
            }
        }
        if marks.is_empty() {
            return Err(if self.has_inexact_constants {
                Stuck::NeedsSharperConstants
            } else {
                self.too_deep(region, None)
            });
        }
        self.split(context, region, marks)
    }

    fn split(&self, context: &mut Context, region: &Region, marks: Vec<Mark>) -> Found<Vec<Region>> {
        let marks: Vec<_> = [region.ends[0].clone()].into_iter().chain(marks).chain([region.ends[1].clone()]).collect();
        let mut children = Vec::new();
        for (index, pair) in marks.windows(2).enumerate() {
            let (ends, touches) = ([pair[0].clone(), pair[1].clone()], [index == 0, index + 2 == marks.len()]);
            let inner = self.inner(context, &ends, region.inner[0].prec())?;
            let outermost = [0, 1].map(|side| touches[side] && region.outermost[side]);
            let child = Region {
                ends,
                inner,
                outermost,
                shape: Shape::Plain,
                depth: region.depth + 1,
                failures: region.failures,
            };
            match region.shape {
                Shape::From(anchoring) if keeps_its_chart(&child, anchoring, touches) => {
                    children.push(Region { shape: Shape::From(anchoring), ..child })
                }
                _ => children.extend(self.shape(context, child)?),
            }
        }
        Ok(children)
    }

    fn too_deep(&self, region: &Region, fault: Option<&Fault>) -> Stuck {
        let place = describe(&region.at(&Float::new(53)), region.narrowness());
        match fault {
            Some(fault) => Stuck::Said(
                fault.origin.or(Some(Default::default())),
                format!("cannot be shown to be defined near {place}: {}", fault.reason),
            ),
            None => Stuck::said(format!("no piece near {place} is small enough")),
        }
    }

    /// Smaller or better charted regions in place of one that would not do.
    pub fn refine(
        &self,
        context: &mut Context,
        region: &Region,
        notes: &Notes,
        fault: Option<&Fault>,
    ) -> Found<Vec<Region>> {
        let region = &Region { failures: if fault.is_some() { region.failures + 1 } else { 0 }, ..region.clone() };
        if let Some(undefined) = fault.and_then(|_| self.undefined_inside(context, region)) {
            return Err(undefined);
        } else if region.depth > if self.is_integral() { MAX_DEPTH } else { self.most_bits / 2 }
            || region.failures > MAX_FAILURES
        {
            return Err(if self.has_inexact_constants {
                Stuck::NeedsSharperConstants
            } else {
                self.too_deep(region, fault)
            });
        }
        match &region.shape {
            Shape::Around(mark) => return self.split(context, region, vec![mark.clone()]),
            &Shape::From(anchoring) => return self.cut_at(context, region, &[toward_anchor(region, anchoring)]),
            Shape::Plain => {}
        }
        let hotspots = [&notes.crossings[..], &notes.touches, &notes.kinks].concat();
        if let Some(found) = self.special_inside(context, region, &hotspots) {
            return self.use_special(context, region, found);
        } else if let (Some(fault), Some(t)) = (fault, notes.crossings.first())
            && fault.reason == Reason::ZeroDenominator
            && region.failures > 8
            && !notes.fell_back
        {
            let place = describe(&region.at(t), 30.0);
            return Err(Stuck::Said(
                fault.origin,
                format!("cannot be shown to be defined near {place}: its denominator changes sign"),
            ));
        }
        let mut kinks: Vec<_> =
            notes.kinks.iter().map(|t| region.at(t)).filter(|x| region.inner[0] < *x && *x < region.inner[1]).collect();
        kinks.sort_by(Float::total_cmp);
        let places = if kinks.is_empty() { evenly(region, notes.parts) } else { kinks };
        self.cut_at(context, region, &places)
    }
}

fn keeps_its_chart(child: &Region, anchoring: Anchoring, touches: [bool; 2]) -> bool {
    let near = usize::from(anchoring.side == Side::Right);
    touches[near] && !child.ends[1 - near].is_special
}

/// Cuts into equal parts, or one cut halfway in the exponent where the ends differ greatly in size.
fn evenly(region: &Region, parts: u32) -> Vec<Float> {
    let [low, high] = &region.inner;
    if (*low > 0 || *high < 0) && (low.level() - high.level()).abs() > 6.0 {
        return vec![low.like(1.0).copysign(low) << ((low.level() + high.level()) / 2.0) as i32];
    }
    let (parts, width) = (parts.max(2), region.width());
    let cut = |k| {
        shortened(
            &region.at(&Float::with_val(53, f64::from(2 * k) / f64::from(parts) - 1.0)),
            &(width.clone() / (8 * parts)),
        )
    };
    (1..parts).map(cut).collect()
}

fn toward_anchor(region: &Region, anchoring: Anchoring) -> Float {
    let [from, to] = region.seen_from(anchoring.side);
    let halvings = if anchoring.is_smooth { anchoring.power.min(4) } else { 2 };
    let step = if from.is_infinite() { to.clone() << halvings } else { (to.clone() - from) >> halvings };
    let target = if from.is_infinite() { step.clone() } else { Float::with_val(from.prec() + 8, &step + from) };
    shortened(&target, &(step.abs() / 16))
}

/// The pieces in order along the range.
pub fn in_order<T>(mut placed: Vec<(Float, T)>) -> Vec<T> {
    placed.sort_by(|a, b| a.0.total_cmp(&b.0));
    placed.into_iter().map(|(_, item)| item).collect()
}
