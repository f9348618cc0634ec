//! Finding the exact points where something vanishes: a denominator, the argument of a root or logarithm, or the gap
//! in an inequality. Floats say roughly where. Short formulas near there are then tested exactly.

use crate::exact::candidates;
use crate::numeric::convert::to_rational;
use crate::numeric::real::Real;
use crate::numeric::sample::Sample;
use crate::survey::functions::Survey;
use crate::survey::guards::Guard;
use crate::survey::region::{Mark, Region};
use numcert_cert_format::evidence::Point;
use numcert_kernel::term::{self, Context, Id, X};
use rug::Float;

impl Survey<'_> {
    /// The strongest guard that has an isolated zero at `z`, whose value is about `near`, in a region this wide.
    pub fn vanishing_at(&self, context: &mut Context, z: Id, near: &Float, width: &Float) -> Option<Guard> {
        let mut suspects = self.suspects(context, near);
        if !suspects.is_empty() {
            let step = width.clone().min(&near.clone().abs().max(&near.like(1.0))) * 0.0371_f64;
            let places = [near.clone() - &step, near.clone() + &step];
            // A guard that a modest precision tells from 0 needs no higher one.
            let mut flat: Vec<_> = suspects.iter().map(|guard| guard.0).collect();
            for precision in [near.prec(), 2 * near.prec() + 512] {
                flat = self.lost_beside(context, flat, &places, precision);
            }
            suspects.retain(|guard| !flat.contains(&guard.0));
        }
        let mut vanishes = |id| {
            let value = context.terms.substitute(id, X, z);
            value.is_ok_and(|value| context.constant(value, near.prec().min(4096)).is_ok_and(|value| value.is_zero()))
        };
        suspects.into_iter().filter(|guard| vanishes(guard.0)).map(|guard| guard.1).max()
    }

    /// Those of the terms that cannot be told from 0 at one of two places, and at the other cannot or are undefined.
    fn lost_beside(&self, context: &mut Context, mut terms: Vec<Id>, places: &[Float; 2], precision: u32) -> Vec<Id> {
        if terms.is_empty() {
            return terms;
        }
        let beside = places.each_ref().map(|x| self.program.run_finely(context, &terms, x, precision));
        let is_zero = |sample: &Sample| sample.is_lost() && sample.value.is_finite();
        terms.retain(|&id| {
            let samples = beside.each_ref().map(|run| &run[self.program.place(id)]);
            samples.into_iter().any(is_zero) && samples.into_iter().all(|each| is_zero(each) || each.value.is_nan())
        });
        terms
    }

    /// The guards that floats cannot tell from 0 there.
    fn suspects(&self, context: &mut Context, near: &Float) -> Vec<(Id, Guard)> {
        if self.guards.is_empty() {
            return Vec::new();
        }
        let samples = self.program.run(context, std::slice::from_ref(near), near.prec());
        let is_suspect = |id| {
            Some(&samples[self.program.place(id)]).is_some_and(|sample| {
                let is_within_doubt = self.has_inexact_constants && sample.value.level() < sample.noise - 30.0;
                sample.value.is_nan() || sample.is_lost() || is_within_doubt
            })
        };
        self.guards.iter().copied().filter(|guard| is_suspect(guard.0)).collect()
    }

    /// A special point inside the region. It is looked for in the whole, and in windows that close in on `hotspots`.
    pub fn special_inside(&self, context: &mut Context, region: &Region, hotspots: &[Float]) -> Option<(Mark, Guard)> {
        let (width, [low, high]) = (region.width(), &region.inner);
        if self.guards.is_empty() || !width.is_normal() {
            return None;
        }
        let precision = low.prec();
        let mut found = Vec::from_iter((*low < 0 && *high > 0).then(|| ("0".to_string(), Float::new(precision))));
        for x in hotspots.iter().take(3).map(|t| region.at(t)) {
            for zoom in [5, 14, 30].into_iter().chain((x.prec() > 160).then_some(70)) {
                let radius = width.clone() >> zoom;
                found.extend(candidates([&(x.clone() - &radius), &(x.clone() + &radius)]));
            }
        }
        if !hotspots.is_empty() || region.failures > 0 || region.depth % 4 == 3 {
            found.extend(candidates([low, high]));
            // The point is often written in the statement.
            let numbers = self
                .program
                .terms()
                .filter_map(|id| context.terms.as_number(id))
                .flat_map(|value| [to_rational(value), -to_rational(value)]);
            let numbers = numbers
                .map(|value| (Float::with_val(precision, value.numer()) / value.denom(), value))
                .filter(|(x, _)| low < x && x < high);
            found.extend(numbers.take(4).map(|(x, value)| (value.to_string(), x)));
        }
        let (margin, mut tried) = (width >> (precision / 2), Vec::new());
        found.into_iter().find_map(|(formula, x)| {
            let is_inside = x.clone() - low > margin && high.clone() - &x > margin;
            if !is_inside || tried.contains(&formula) {
                return None;
            }
            tried.push(formula.clone());
            if self.suspects(context, &x).is_empty() {
                return None;
            }
            let point = Point::Formula(formula);
            let term = term::point(&mut context.terms, &point, self.range).ok()?;
            Some((Mark { point, term, is_special: true }, self.vanishing_at(context, term, &x, &region.width())?))
        })
    }
}
