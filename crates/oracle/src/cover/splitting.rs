//! Where to cut a range, and which chart each part gets.

use crate::numeric::convert::{to_float, to_point};
use crate::numeric::real::Real;
use crate::stuck::{EMPTY_RANGE, Found, Stuck, is_certain};
use crate::survey::advisor::Notes;
use crate::survey::diagnosis::is_about_a_value;
use crate::survey::functions::{Purpose, Survey};
use crate::survey::guards::Guard;
use crate::survey::region::{Anchoring, Mark, Region, Shape, describe, shortened};
use crate::survey::steps::joints;
use numcert_cert_format::evidence::{Point, Side};
use numcert_kernel::fault::{Fault, Reason};
use numcert_kernel::term::{self, Context, INFINITY, MINUS_INFINITY};
use rug::Float;

const MAX_DEPTH: u32 = 4000;
/// Where the sides have one limit and the chart has not parted them by now, more cuts only cost more bits.
const MAX_DEPTH_AT_A_SHARED_LIMIT: u32 = 48;
const MAX_FAILURES: u32 = 250;
/// A cut or two mends most faults, so only after these is it worth asking whether any cut could.
const USUAL_FAILURES: u32 = 2;

impl Survey<'_> {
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
                Some(excess) if excess.is_positive() => Stuck::said(EMPTY_RANGE),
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
        let joints = joints(context, &self.program, &whole);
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
            return Err(Stuck::said(EMPTY_RANGE));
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

    pub fn use_special(
        &self,
        context: &mut Context,
        region: &Region,
        (mark, guard): (Mark, Guard),
    ) -> Found<Vec<Region>> {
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
                let term = term::point(&mut context.terms, &point, self.range)?;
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
        } else if region.failures > USUAL_FAILURES
            && matches!(region.shape, Shape::Plain)
            && fault.is_some_and(is_about_a_value)
            && let Some(stuck) = self.fails_all_over(context, region)
        {
            return Err(stuck);
        } else if let (Shape::From(anchoring), Some(Reason::Inequality)) =
            (&region.shape, fault.map(|fault| fault.reason))
            && region.failures > USUAL_FAILURES
        {
            let place = describe(region.seen_from(anchoring.side)[0], region.narrowness());
            return Err(Stuck::said(format!("the two sides meet at {place}, so the inequality is not strict there")));
        } else if let Shape::From(anchoring @ Anchoring { is_smooth: false, .. }) = region.shape
            && self.purpose == Purpose::Sign
            && region.depth == MAX_DEPTH_AT_A_SHARED_LIMIT
            && !self.has_inexact_constants
            && self.glimpse(context, region).has_shared_limit()
        {
            let place = describe(region.seen_from(anchoring.side)[0], region.narrowness());
            return Err(Stuck::said(format!("toward {place} the two sides come too close for any rule to tell apart")));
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
