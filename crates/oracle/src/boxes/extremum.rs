//! A maximum over a box: the highest point that a climb finds, and a tree under a ceiling just above it.

use super::claim::{BITS, MOST_NODES, place_of, whole_cell};
use super::grow::grow;
use super::landscape::{Height, Landscape, bounds};
use super::scout::{Quest, Scout};
use super::step::Obstacle;
use super::summit::newton;
use crate::accuracy::Accuracy;
use crate::clock::Clock;
use crate::crew::Crew;
use crate::numeric::convert::{at_level, level, to_dyadic, to_number, to_point};
use crate::numeric::unmetered::DyadicExt;
use crate::stuck::{Found, Stuck};
use numcert_cert_format::evidence::{Constant, Method, Point, Witness};
use numcert_kernel::arithmetic::{Dyadic, Interval, Round};
use numcert_kernel::range::{Gap, values_at};
use numcert_kernel::term::{CLOSED, Context, Domain, Extremum};
use numcert_rules::limits::SpecialPoints;
use rug::Float;

/// How often the tree may find a higher point than the climbs did.
const MOST_SURPRISES: usize = 40;
/// A value below this level has no relative accuracy to speak of.
const LEAST_LEVEL: f64 = -64.0;

pub fn maximum(
    context: &mut Context,
    clock: &Clock,
    extremum: &Extremum,
    accuracy: Accuracy,
) -> Found<(Constant, Interval)> {
    let domain = Domain { ranges: &extremum.ranges, open: &vec![CLOSED; extremum.ranges.len()], constraints: &[] };
    let body = Gap { excess: extremum.body, strict: false };
    let whole = whole_cell(context, domain, body, BITS)?;
    let mut landscape = Landscape::new(context, &[body], &whole);
    let mut top = landscape.tops(500, 8, 600).remove(0);
    for _ in 0..MOST_SURPRISES {
        let size = if let Height::Inside(height) = top.0 { height.abs().log2().max(LEAST_LEVEL) } else { 0.0 };
        let bits = (accuracy.bits(size.max(0.0)) as u32 + 20).max(BITS);
        let (witness, reached) = reach(context, clock, (domain, body), (&landscape, &top.1), bits)?;
        let room = at_level(accuracy.tolerance(level(&reached).max(LEAST_LEVEL)) - 1.0);
        let ceiling = reached.plus(&room, bits + 64, Round::Up);
        let limit = context.terms.dyadic(&ceiling)?;
        let gap = Gap { excess: context.terms.sub(extremum.body, limit)?, strict: false };
        let (quest, whole) =
            (&Quest::new(context, clock, vec![gap], bits, None), whole_cell(context, domain, gap, bits)?);
        let below = Landscape::new(context, &[gap], &whole);
        let (point, fault) =
            match grow(&mut Crew::new(clock, Scout::new(quest, context, below)?, Scout::another), whole, MOST_NODES) {
                Ok((tree, _)) => {
                    let (witness, number) = (Box::new(witness), Box::new(to_number(&ceiling)));
                    return Ok((
                        Constant::BoxMaximum { witness, ceiling: number, tree: Box::new(tree) },
                        Interval::between(reached, ceiling),
                    ));
                }
                Err(Obstacle::Stuck(stuck)) => return Err(stuck),
                Err(Obstacle::Suspect(point)) => (point, None),
                Err(Obstacle::Tight(point, fault)) => (point, fault),
            };
        let higher = landscape.climb(point.clone(), 1e-3, 3000);
        if let Some(mut fault) = fault {
            (fault.place, fault.found) = (Some(format!("near {}", place_of(&point))), None);
            return Err(fault.into());
        } else if higher.0 <= top.0 {
            return Err(Stuck::said(format!(
                "the extremum could not be bounded closely enough near {}",
                place_of(&point)
            )));
        }
        top = higher;
    }
    Err(Stuck::said("the function keeps rising, and may have no bound"))
}

/// A witness at or near a point, and a lower bound on the body there. Newton's method gives it all of its digits.
fn reach(
    context: &mut Context,
    clock: &Clock,
    (domain, body): (Domain, Gap),
    (landscape, point): (&Landscape, &[f64]),
    bits: u32,
) -> Found<(Witness, Dyadic)> {
    let (quest, mut cell) =
        (&Quest::new(context, clock, vec![body], bits, None), whole_cell(context, domain, body, bits)?);
    let (mut rough, mut free) = (Vec::new(), Vec::new());
    for (index, &x) in point.iter().enumerate() {
        let [low, high] = bounds(&cell.axes[index].extent);
        let is_at = |end: f64| (x - end).abs() <= 1e-14 * x.abs();
        let (coordinate, side) = match x {
            _ if is_at(low) => (Point::Start, Some(Round::Down)),
            _ if is_at(high) => (Point::End, Some(Round::Up)),
            _ => (to_point(&Float::with_val(53, x)), None),
        };
        rough.push(coordinate);
        match side {
            Some(side) => cell = cell.face(context, index, side, bits)?,
            None => {
                let near = |offset: f64| to_dyadic(&Float::with_val(53, x + offset * x.abs().max(1.0)), 0);
                cell.axes[index].extent = Interval::between(near(-0.01), near(0.01)).into();
                free.push(index);
            }
        }
    }
    let start = point.iter().map(|&x| Float::with_val(bits, x)).collect();
    let mut candidates = vec![rough.clone()];
    if let Some(top) = newton(&mut Scout::new(quest, context, landscape.clone())?, &cell, &free, start)? {
        free.iter().for_each(|&index| rough[index] = to_point(&top[index]));
        candidates.push(rough);
    }
    let mut best: Found<(Witness, Dyadic)> = Err(Stuck::OutOfTime);
    for points in candidates {
        let witness = Witness { points, method: Method::Exact, bits: bits + 64 };
        match values_at(context, &SpecialPoints, &witness, domain.ranges, &[body.excess]) {
            Ok(values) if best.as_ref().ok().is_none_or(|best| best.1 < *values[0].lower()) => {
                best = Ok((witness, values[0].lower().clone()))
            }
            Err(fault) if best.is_err() => best = Err(fault.into()),
            _ => {}
        }
    }
    best
}
