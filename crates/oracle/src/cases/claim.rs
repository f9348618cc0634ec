//! Deciding one inequality of a `forall` by cases.

use super::boundary::{Boundary, boundary, change};
use super::period::Period;
use super::span::{Probe, Progress, Span, is_one_point, points_between, settled, take_apart};
use super::steps::{cover, has_steps, resolve};
use crate::clock::Clock;
use crate::cover::inequality::Decision;
use crate::numeric::convert::{to_dyadic, to_point};
use crate::numeric::unmetered::decimal;
use crate::stuck::{Found, Stuck, is_certain};
use crate::survey::region::{describe, shortened};
use numcert_cert_format::evidence::{Argument, Method, Partition, Point, Stretch, Witness};
use numcert_kernel::arithmetic::Round;
use numcert_kernel::range::fails;
use numcert_kernel::term::{Context, Domain, Id, Inequality, OPEN};
use numcert_rules::cases::{alternative, holds_at};
use numcert_rules::limits::SpecialPoints;
use rug::Float;

pub fn by_cases(
    context: &mut Context,
    clock: &Clock,
    whole: Domain,
    claim: &Inequality,
    period: Option<&Period>,
    kinks: bool,
) -> Found<Decision<Argument>> {
    let one_period = period.map(|period| [period.range]);
    let domain = one_period.as_ref().map_or(whole, |ranges| Domain { ranges, open: &[OPEN], ..whole });
    let numbers = 0..=domain.constraints.len() as u32;
    let alternatives = numbers.map(|number| alternative(domain, claim, number)).collect::<Result<_, _>>()?;
    let is_continuous = domain.constraints.is_empty() && !has_steps(context, &claim.sides)?;
    let reaches_the_ends = is_continuous && !is_one_point(context, domain.ranges[0]);
    let cases = Cases { clock, domain, claim, alternatives, kinks, reaches_the_ends };
    Ok(match (cases.decide(context, period.map(Period::point))?, period) {
        (Decision::Fails(witness), Some(period)) => {
            let point = period.in_the_range(context, &witness.points[0]);
            let witness = point.and_then(|point| Cases { domain: whole, ..cases }.refutation(context, &point));
            Decision::Fails(witness.ok_or(Stuck::said("it appears to be false, but no point of the range shows it"))?)
        }
        (decision, _) => decision,
    })
}

/// The ways to evaluate at a point, the cheapest first.
pub fn witnesses(point: &Point, least_bits: u32) -> impl Iterator<Item = Witness> {
    let methods = [Method::Intervals, Method::Exact, Method::Limit, Method::OneSided];
    let with_bits = move |bits| methods.map(|method| Witness { points: vec![point.clone()], method, bits });
    [least_bits, 8 * least_bits].into_iter().flat_map(with_bits)
}

struct Cases<'a> {
    clock: &'a Clock,
    domain: Domain<'a>,
    claim: &'a Inequality,
    alternatives: Vec<Inequality>,
    /// Whether to take each `max` apart too.
    kinks: bool,
    /// A kink is no jump, so with nothing but kinks the ends need no case of their own.
    reaches_the_ends: bool,
}

impl Cases<'_> {
    fn decide(&self, context: &mut Context, period: Option<Point>) -> Found<Decision<Argument>> {
        let (range, open): ([Id; 2], _) = (self.domain.ranges[0], self.domain.open[0]);
        let probe = |inequality| Probe::new(context, inequality, true);
        let probes = self.alternatives.iter().map(probe).collect::<Found<Vec<_>>>()?;
        let stretches =
            match take_apart(context, self.clock, range, |context, span| self.settle(context, span, &probes))? {
                Ok(stretches) => stretches,
                Err(witness) => return Ok(Decision::Fails(witness)),
            };
        let mut alternatives: Vec<_> = stretches.iter().map(|(_, (number, _))| *number).collect();
        let mut points = Vec::new();
        for point in points_between(&stretches, range, if self.reaches_the_ends { OPEN } else { open }) {
            match self.at_point(context, &point)? {
                Decision::Holds((number, witness)) => {
                    alternatives.push(number);
                    points.push(witness);
                }
                Decision::Fails(witness) => return Ok(Decision::Fails(witness)),
            }
        }
        let stretches = stretches.into_iter().map(|(_, (_, stretch))| stretch).collect();
        Ok(Decision::Holds(Argument::Cases {
            partition: Box::new(Partition { period, stretches, reaches_the_ends: self.reaches_the_ends, points }),
            alternatives,
        }))
    }

    fn refutation(&self, context: &mut Context, point: &Point) -> Option<Witness> {
        witnesses(point, 256).find(|witness| fails(context, &SpecialPoints, self.domain, self.claim, witness).is_ok())
    }

    /// At `x`, or at a short decimal near it.
    fn refutation_near(&self, context: &mut Context, x: &Float) -> Option<Witness> {
        let decimals = [4, 8, 16].into_iter().filter_map(|digits| decimal(&to_dyadic(x, 0), digits, Round::Down));
        decimals.map(Point::Formula).chain([to_point(x)]).find_map(|point| self.refutation(context, &point))
    }

    fn at_point(&self, context: &mut Context, point: &Point) -> Found<Decision<(u32, Witness)>> {
        let mut undefined = None;
        for witness in witnesses(point, 128) {
            for (number, inequality) in (0..).zip(&self.alternatives) {
                match holds_at(context, &SpecialPoints, inequality, self.domain.ranges, &witness) {
                    Ok(()) => return Ok(Decision::Holds((number, witness))),
                    Err(fault) if is_certain(&fault) => undefined = undefined.or(Some(fault)),
                    Err(_) => {}
                }
            }
        }
        if let Some(witness) = self.refutation(context, point) {
            return Ok(Decision::Fails(witness));
        } else if self.clock.has_run_out() {
            return Err(Stuck::OutOfTime);
        }
        let place = place_of(context, point, self.domain.ranges[0]);
        Err(match undefined {
            Some(fault) => Stuck::undefined(&fault, &format!(" at {place}")),
            None => Stuck::said(format!("at {place} the two sides are equal, or too close to tell apart")),
        })
    }

    fn settle(&self, context: &mut Context, span: &Span, probes: &[Probe]) -> Found<Progress<(u32, Stretch)>> {
        let passes = |probe: &Probe| span.samples.iter().map(|x| probe.holds(context, x)).collect::<Vec<_>>();
        let passes: Vec<_> = probes.iter().map(passes).collect();
        let unmet = (0..span.samples.len()).filter(|&index| passes.iter().all(|passes| !passes[index]));
        if let Some(witness) = unmet.take(4).find_map(|index| self.refutation_near(context, &span.samples[index])) {
            return Ok(Progress::Refuted(witness));
        }
        // A constraint is mostly simpler than what is claimed, so of two that pass as often it goes first.
        let middle = span.middle();
        let mut order: Vec<_> = (0..probes.len()).filter(|&number| passes[number][middle]).collect();
        order.sort_by_key(|&number| (passes[number].iter().filter(|&&passes| !passes).count(), number == 0));
        let mut first_stuck = None;
        for number in if order.is_empty() { vec![0] } else { order } {
            match self.by_alternative(context, span, probes, number, &passes[number]) {
                Err(stuck @ (Stuck::Said(..) | Stuck::Fault(_))) => first_stuck = first_stuck.or(Some(stuck)),
                progress => return progress,
            }
        }
        Err(first_stuck.unwrap_or(Stuck::OutOfTime))
    }

    fn by_alternative(
        &self,
        context: &mut Context,
        span: &Span,
        probes: &[Probe],
        number: usize,
        passes: &[bool],
    ) -> Found<Progress<(u32, Stretch)>> {
        let (stated, middle) = (&self.alternatives[number], span.middle());
        // A kink with no formula may be one that a cover can live with.
        let (resolved, kinks) = match resolve(context, span, stated.sides, self.kinks) {
            Err(Stuck::Said(..)) if self.kinks => (resolve(context, span, stated.sides, false)?, false),
            resolved => (resolved?, self.kinks),
        };
        let resolved = settled!(resolved);
        if passes[middle]
            && let Some(indices) = change(passes, middle)
        {
            match boundary(context, span, &probes[number], indices) {
                Boundary::Exact(point) => return Ok(Progress::Cut(point)),
                Boundary::Between(edge) => {
                    if let Some(cut) = overlap(context, probes, number, &span.samples[indices[0]], &edge) {
                        return Ok(Progress::Cut(to_point(&cut)));
                    } else if let Some(witness) = self.refutation_past(context, &edge, &span.samples[indices[1]]) {
                        return Ok(Progress::Refuted(witness));
                    } else if probes.len() > 1 {
                        let place = describe(&edge[0], 0.0);
                        return Err(Stuck::said(format!(
                            "near {place} one case ends just where another would have to start, at a point with no formula"
                        )));
                    }
                }
            }
        }
        let is_outermost = [span.points[0] == Point::Start, span.points[1] == Point::End];
        let open = [0, 1].map(|side| !self.reaches_the_ends || !is_outermost[side] || self.domain.open[0][side]);
        let choices = settled!(resolved.evidence(context, self.clock, span, open)?);
        let pieces =
            settled!(cover(context, self.clock, span, open, &Inequality { sides: resolved.functions, ..*stated })?);
        Ok(Progress::Settled((number as u32, Stretch { end: span.points[1].clone(), kinks, choices, pieces })))
    }

    /// Between the edge where one alternative ends and a sample past it.
    fn refutation_past(&self, context: &mut Context, [_, edge]: &[Float; 2], past: &Float) -> Option<Witness> {
        let mut nearer = (1..100).step_by(3).map(|halvings| ((past.clone() - edge) >> halvings) + edge);
        nearer.find_map(|x| self.refutation_near(context, &x))
    }
}

/// A short number before the edge where one alternative ends, from which another takes over.
fn overlap(context: &mut Context, probes: &[Probe], ending: usize, before: &Float, edge: &[Float; 2]) -> Option<Float> {
    let others = probes.iter().enumerate().filter(|&(number, _)| number != ending);
    others.into_iter().find_map(|(_, other)| {
        let mut steps = (1..100).map(|halvings| (before.clone() - &edge[0]) >> halvings);
        let mut passes =
            |step: &Float| [step.clone() + &edge[0], edge[1].clone()].iter().all(|x| other.holds(context, x));
        let step = steps.find(|step| passes(step))? >> 1_u32;
        Some(shortened(&(step.clone() + &edge[0]), &(step.abs() >> 2_u32)))
    })
}

/// A point, for a message.
pub fn place_of(context: &mut Context, point: &Point, range: [Id; 2]) -> String {
    let text = crate::text::text_of_point(context, point, range);
    text.filter(|text| text.len() < 60).unwrap_or("a point between two cases".into())
}
