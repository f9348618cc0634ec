//! From a tree or a point to a verdict.

use super::grow::grow;
use super::landscape::{Height, Landscape};
use super::scout::{Quest, Scout, Solver};
use super::step::Obstacle;
use crate::clock::Clock;
use crate::cover::inequality::Decision;
use crate::crew::Crew;
use crate::stuck::{EMPTY_RANGE, Found, Stuck};
use crate::witness::refute_at;
use numcert_cert_format::evidence::{Argument, Point, Witness};
use numcert_kernel::fault::Reason;
use numcert_kernel::range::{Gap, gaps};
use numcert_kernel::term::{Context, Domain, Inequality};
use numcert_rules::boxes::Cell;

pub const BITS: u32 = 60;
/// So many take the checker about a minute.
pub const MOST_NODES: usize = 4_000_000;

pub fn whole_cell(context: &mut Context, domain: Domain, gap: Gap, bits: u32) -> Found<Cell> {
    Cell::whole(context, domain, gap, bits).map_err(|fault| match fault.reason {
        Reason::Order => Stuck::said(EMPTY_RANGE),
        _ => fault.into(),
    })
}

pub fn landscape_of(context: &mut Context, domain: Domain, claim: &Inequality) -> Found<Landscape> {
    let gaps = gaps(&mut context.terms, domain, claim)?;
    let whole = whole_cell(context, domain, gaps[0], BITS)?;
    Ok(Landscape::new(context, &gaps, &whole))
}

pub fn decide(
    context: &mut Context,
    clock: &Clock,
    (domain, claim): (Domain, &Inequality),
    solver: Solver,
    most_nodes: usize,
) -> Found<Decision<Vec<Argument>>> {
    let gaps = gaps(&mut context.terms, domain, claim)?.to_vec();
    let whole = whole_cell(context, domain, gaps[0], BITS)?;
    let mut landscape = Landscape::new(context, &gaps, &whole);
    if let Some(witness) = refute_among(context, (domain, claim), landscape.tops(100, 2, 200))? {
        return Ok(Decision::Fails(witness));
    }
    let quest = &Quest::new(context, clock, gaps, BITS, Some(solver));
    let mut crew = Crew::new(clock, Scout::new(quest, context, landscape.clone())?, Scout::another);
    let (point, fault) = match grow(&mut crew, whole, most_nodes) {
        Ok((tree, handed)) => return Ok(Decision::Holds([vec![Argument::Boxes(Box::new(tree))], handed].concat())),
        Err(Obstacle::Stuck(stuck)) => return Err(stuck),
        Err(Obstacle::Suspect(point)) => (point, None),
        Err(Obstacle::Tight(point, fault)) => (point, fault),
    };
    let mut tops = Vec::from([1e-2, 1e-5, 1e-9].map(|reach| landscape.climb(point.clone(), reach, 1000)));
    tops.push((landscape.height(&point), point.clone()));
    if let Some(witness) = refute_among(context, (domain, claim), tops)? {
        return Ok(Decision::Fails(witness));
    } else if let Some(witness) = refute_among(context, (domain, claim), landscape.tops(3000, 20, 600))? {
        return Ok(Decision::Fails(witness));
    }
    let place = format!("near {}", place_of(&point));
    Err(match fault {
        Some(mut fault) => {
            (fault.place, fault.found) = (Some(place), None);
            fault.into()
        }
        None => Stuck::said(format!("the two sides are equal, or too close to tell apart, {place}")),
    })
}

pub fn place_of(point: &[f64]) -> String {
    let short = |x: &f64| {
        if x.abs() < 1e-14 {
            "0".into()
        } else if x.abs() < 1e9 {
            (*x as f32).to_string()
        } else {
            format!("{x:.0e}")
        }
    };
    format!("({})", point.iter().map(short).collect::<Vec<_>>().join(", "))
}

/// Each point is tried with as few digits as will do.
fn refute_among(
    context: &mut Context,
    (domain, claim): (Domain, &Inequality),
    tops: Vec<(Height, Vec<f64>)>,
) -> Found<Option<Witness>> {
    for (_, point) in tops.into_iter().filter(|top| top.0.is_suspect()).take(4) {
        for places in [1, 3, 5, 8, 12, 16] {
            let short = |x: &f64| format!("{:.*e}", places, x).parse::<f64>().unwrap_or(*x);
            let texts: Vec<_> = point
                .iter()
                .map(|x| format!("{:?}", if x.abs() < 0.1_f64.powi(2 * places as i32) { 0.0 } else { short(x) }))
                .collect();
            let points = texts.iter().cloned().map(Point::Formula).collect();
            if let Some(witness) = refute_at(context, (domain, claim), points, &format!("({})", texts.join(", ")))? {
                return Ok(Some(witness));
            }
        }
    }
    Ok(None)
}
