//! Floating-point code in several variables: a tree of boxes, each cut where that helps most.

use super::numbers::{Span, by_value, count, in_hexadecimal, middle, nearest_number, value};
use super::problem::{END_BITS, MACHINE_BITS, Reading, is_size, numbers_of, refute_at_floats};
use super::simplify::{exact_sums, meanings};
use super::trial::ratio;
use super::unit::Measure;
use crate::clock::Clock;
use crate::cover::inequality::Decision;
use crate::crew::Crew;
use crate::forest;
use crate::numeric::dice::Dice;
use crate::numeric::machine::Machine;
use crate::stuck::{Found, Stuck};
use crate::witness::MOST_BITS;
use numcert_cert_format::evidence::{Argument, Care, FloatNode, FloatTree, Numbers, Pass, Repeat};
use numcert_kernel::arithmetic::{Format, Round};
use numcert_kernel::range::{Gap, gaps};
use numcert_kernel::term::{Context, Domain, Id, Inequality};
use numcert_rules::floats::{Frame, Ideals, Walk};

const MOST_NODES: usize = 400_000;
const BOXES_PER_JOB: usize = 24;
const FLOATS_PER_JOB: usize = 2048;
const HUNT_ROUNDS: u64 = 40;

struct Task<'a> {
    clock: &'a Clock,
    formats: &'a [Option<Format>],
    spans: Vec<Span>,
    claim: Inequality,
    gaps: Vec<Gap>,
    allowance: Id,
    is_bound: bool,
    modelled: Option<usize>,
    ideals: Ideals,
    bits: u32,
}

impl Task<'_> {
    fn numbering(&self, variable: usize) -> Format {
        self.formats[variable].unwrap_or(Format::F64)
    }

    fn point(&self, numbers: &[i64]) -> Vec<f64> {
        numbers.iter().enumerate().map(|(variable, &number)| value(self.numbering(variable), number)).collect()
    }
}

struct Worker<'a> {
    task: &'a Task<'a>,
    context: Context,
    walk: Walk<'a>,
    machine: Machine,
}

/// A box, and how many times as large the bound has to be there, unless it holds.
#[derive(Clone)]
struct Tested {
    spans: Vec<Span>,
    outcome: Result<Pass, f64>,
    depth: u32,
}

fn shortfall(outcome: &Result<Pass, f64>) -> f64 {
    outcome.map_or_else(|ratio| 0.02 + ratio.clamp(1.0, 1e30).ln(), |_| 0.0)
}

enum Obstacle {
    ShortAt(Vec<i64>, f64),
    Stuck(Stuck),
}

impl From<Stuck> for Obstacle {
    fn from(stuck: Stuck) -> Self {
        Self::Stuck(stuck)
    }
}

impl<'a> Worker<'a> {
    fn new(task: &'a Task<'a>, context: &Context, machine: Machine) -> Found<Self> {
        let context = context.copy(&task.clock.meter())?;
        Ok(Self { task, walk: Walk::new(&context, task.modelled, &task.ideals)?, context, machine })
    }

    fn another(&self) -> Found<Self> {
        Self::new(self.task, &self.context, self.machine.clone())
    }

    fn test(&mut self, spans: Vec<Span>, depth: u32) -> Found<Tested> {
        let (task, meter) = (self.task, self.context.meter().clone());
        let cell = |(&span, &format)| Ok(Frame::new(format, span, &Repeat::Never, &meter)?.cell(span, &meter)?);
        let cells = spans.iter().zip(task.formats).map(cell).collect::<Found<Vec<_>>>()?;
        let bits = if spans.iter().all(|&span| count(span) == 1) { MOST_BITS } else { task.bits };
        for alternative in (0..task.gaps.len()).rev() {
            let pass = Pass { bits, alternative: alternative as u32, forks: 0, care: Care::Sharpened };
            match self.walk.test(&mut self.context, &cells, &pass, task.gaps[alternative]).map_err(Stuck::from) {
                Ok(()) => return Ok(Tested { spans, outcome: Ok(pass), depth }),
                Err(Stuck::Fault(_)) => {}
                Err(stuck) => return Err(stuck),
            }
        }
        let ratio = if task.is_bound { ratio(&self.walk, task.gaps[0].excess, task.allowance) } else { f64::INFINITY };
        // An ulp that takes two values on the box is off by a factor of 2.
        if task.modelled.is_some() && ratio < 2.5 {
            let pass = Pass { bits, alternative: 0, forks: 1, care: Care::Thorough };
            if self.walk.test(&mut self.context, &cells, &pass, task.gaps[0]).is_ok() {
                return Ok(Tested { spans, outcome: Ok(pass), depth });
            }
        }
        Ok(Tested { spans, outcome: Err(ratio), depth })
    }

    /// The last numbers of the lower parts that are worth a try: at 0, or by value, or by size.
    fn cuts(&self, variable: usize, span: Span) -> Vec<i64> {
        let format = self.task.numbering(variable);
        let [low, high] = span.map(|end| value(format, end));
        if span[0] < 0 && 0 < span[1] {
            return vec![-1];
        }
        // A short number, so that a cut falls on the end of a binade if one is near.
        let unit = ((high / 2.0 - low / 2.0).log2().floor() - 1.0).exp2();
        let by_value = nearest_number(format, ((low / 2.0 + high / 2.0) / unit).round() * unit) - i64::from(high > 0.0);
        let is_wide = count(span) >> (format.digits() - 1) >= 6;
        let is_inside = |cut: &i64| span[0] <= *cut && *cut < span[1];
        let cuts = [Some(by_value).filter(is_inside), Some(middle(span)).filter(|_| is_wide || !is_inside(&by_value))];
        cuts.into_iter().flatten().filter(is_inside).collect()
    }

    /// The cut whose parts are nearest to holding, among those that help both if there are any. Where none helps, the widest variable is cut.
    fn best_cut(&mut self, Tested { spans, depth, outcome }: &Tested) -> Found<Option<(FloatNode, [Tested; 2])>> {
        let mut best: Option<((bool, f64), FloatNode, [Tested; 2])> = None;
        for (variable, &span) in spans.iter().enumerate() {
            let format = self.task.numbering(variable);
            let width = |span: Span| value(format, span[1]) / 2.0 - value(format, span[0]) / 2.0;
            let share = (width(span) / width(self.task.spans[variable])).max(1e-300);
            for last in self.cuts(variable, span) {
                let mut part =
                    |part: Span| self.test([&spans[..variable], &[part], &spans[variable + 1..]].concat(), depth + 1);
                let parts = [part([span[0], last])?, part([last + 1, span[1]])?];
                let cost = |part: &Tested| shortfall(&part.outcome);
                let leaves_one_as_bad = parts.iter().any(|part| cost(part) > 0.98 * shortfall(outcome));
                // A narrow variable has a handicap, but never one that outweighs closing one of the two parts.
                let handicap = 1.8 - 0.8 / (1.0 - share.log2() / 12.0);
                let cost = parts.iter().map(cost).sum::<f64>() * handicap;
                if cost == 0.0 {
                    return Ok(Some((FloatNode::Split { variable: variable as u32, last }, parts)));
                }
                if best.as_ref().is_none_or(|best| (leaves_one_as_bad, cost) < best.0) {
                    best =
                        Some(((leaves_one_as_bad, cost), FloatNode::Split { variable: variable as u32, last }, parts));
                }
            }
        }
        Ok(best.map(|(_, node, parts)| (node, parts)))
    }

    /// Gives up if the rules fall short on two small boxes inside this one.
    fn require_hope(&mut self, spans: &[Span]) -> Result<(), Obstacle> {
        let mut obstacle = None;
        for eighths in [3, 5] {
            let at = |&[first, last]: &Span| first + (last.abs_diff(first) / 8 * eighths) as i64;
            let centre: Vec<_> = spans.iter().map(at).collect();
            let near = |(variable, &number): (usize, &i64)| {
                let reach = (1 << (self.task.numbering(variable).digits() * 2 / 5))
                    .min(spans[variable][1].abs_diff(spans[variable][0]) >> 10) as i64;
                [(number - reach).max(spans[variable][0]), (number + reach).min(spans[variable][1])]
            };
            match self.test(centre.iter().enumerate().map(near).collect(), 0)?.outcome {
                Ok(_) => return Ok(()),
                Err(ratio) => obstacle = Some(Obstacle::ShortAt(centre, ratio)),
            }
        }
        obstacle.map_or(Ok(()), Err)
    }

    /// The first nodes of the subtree of a box, and the boxes that are left, in order.
    fn job(&mut self, first: &Tested) -> Result<(Vec<FloatNode>, Vec<Tested>), Obstacle> {
        let (mut nodes, mut pending, mut cuts) = (Vec::new(), vec![first.clone()], 0);
        while let Some(tested) = pending.pop_if(|tested| tested.outcome.is_ok() || cuts < BOXES_PER_JOB) {
            let ratio = match tested.outcome {
                Ok(pass) => {
                    nodes.push(FloatNode::Leaf(pass));
                    continue;
                }
                Err(ratio) => ratio,
            };
            if tested.depth % 4 == 0 && tested.spans.iter().any(|&span| count(span) > 1 << 16) {
                self.require_hope(&tested.spans)?;
            }
            let corner = || Obstacle::ShortAt(tested.spans.iter().map(|span| span[0]).collect(), ratio);
            let (node, parts) = self.best_cut(&tested)?.ok_or_else(corner)?;
            nodes.push(node);
            pending.extend(parts.into_iter().rev());
            cuts += 1;
        }
        pending.reverse();
        Ok((nodes, pending))
    }

    fn read(&mut self, numbers: &[i64]) -> Reading {
        self.machine.go_to(self.task.point(numbers));
        Reading::where_it_is(&mut self.machine, &self.task.claim, &self.task.gaps, self.task.is_bound)
    }

    /// The worst of some floats: anywhere, toward the corners, and near the worst so far.
    fn hunt(&mut self, seed: u64, tries: usize, records: &[Catch]) -> Catch {
        let (task, mut dice) = (self.task, Dice(seed << 32));
        let mut worst: Option<Catch> = None;
        for _ in 0..tries {
            let (kind, record) =
                (dice.roll() % 8, records.get((dice.fraction().powi(2) * records.len() as f64) as usize));
            let nearness = (-8.0 * dice.fraction() - 1.0).exp2();
            let coordinate = |(variable, &span): (usize, &Span)| {
                let format = task.numbering(variable);
                let ([low, high], mut around) = (span.map(|end| value(format, end)), None);
                match (kind, record) {
                    (0, _) => return dice.among(span),
                    (1 | 2, _) => around = Some(if dice.roll() % 2 == 0 { low } else { high }),
                    (4.., Some(record)) => around = Some(value(format, record.1[variable])),
                    _ => {}
                }
                let reach = nearness * (high / 2.0 - low / 2.0);
                let ends =
                    |x: f64| [x - reach, x + reach].map(|end| nearest_number(format, end).clamp(span[0], span[1]));
                let within = around.map_or(span, ends);
                // Rounding a sum of two ends leaves the last bits of a small number 0.
                let number = by_value(&mut dice, format, within);
                dice.near(number, 1 << 10, span)
            };
            let numbers: Vec<_> = task.spans.iter().enumerate().map(coordinate).collect();
            let reading = self.read(&numbers);
            if worst.as_ref().is_none_or(|worst| reading.rank() > worst.0.rank()) {
                worst = Some((reading, numbers));
            }
        }
        worst.expect("there is at least one try")
    }
}

type Catch = (Reading, Vec<i64>);

fn grow(crew: &mut Crew<Worker>) -> Result<Vec<FloatNode>, Obstacle> {
    let task = crew.first().task;
    let root = crew.first().test(task.spans.clone(), 0)?;
    let review = |count: usize, _| {
        task.clock.note(|| format!("{count} nodes"));
        let too_many = || Stuck::said(format!("it needs more than {MOST_NODES} boxes")).into();
        if count <= MOST_NODES { Ok(()) } else { Err(too_many()) }
    };
    forest::grow(crew, root, Worker::job, review).map_err(|(obstacle, open)| match obstacle {
        Obstacle::Stuck(Stuck::OutOfTime) => what_is_left(task, &open).into(),
        obstacle => obstacle,
    })
}

fn what_is_left(task: &Task, open: &[Tested]) -> Stuck {
    let ratios = open.iter().filter_map(|tested| Some((tested.outcome.err()?, tested)));
    let Some((ratio, worst)) = ratios.clone().max_by(|a, b| a.0.total_cmp(&b.0)) else { return Stuck::OutOfTime };
    let side =
        |(variable, span): (usize, &Span)| format!("{:?}", span.map(|end| value(task.numbering(variable), end) as f32));
    let place = worst.spans.iter().enumerate().map(side).collect::<Vec<_>>().join(" x ");
    let reached =
        if ratio.is_finite() { format!("; {:.3} times the bound is shown", ratio + 0.0005) } else { String::new() };
    Stuck::said(format!("the time ran out, with {} boxes open, the worst at {place}{reached}", ratios.count()))
}

pub fn decide(
    context: &mut Context,
    clock: &Clock,
    (domain, formats): (Domain, &[Option<Format>]),
    claim: &Inequality,
) -> Found<Decision<Argument>> {
    let spans = (0..formats.len())
        .map(|variable| numbers_of(context, (domain, variable), formats[variable]))
        .collect::<Found<Vec<_>>>()?;
    let mut gaps = gaps(&mut context.terms, domain, claim)?.to_vec();
    let roots: Vec<_> = claim.sides.into_iter().chain(gaps[1..].iter().map(|gap| gap.excess)).collect();
    let (is_bound, allowance) = (is_size(context, claim.sides[0]), context.terms.neg(claim.sides[1])?);
    let machine = Machine::new(context, &roots, if is_bound { MACHINE_BITS } else { MOST_BITS });
    let exact = if is_bound { Vec::new() } else { exact_sums(context, &mut gaps[0].excess, (domain, formats))? };
    let meanings = meanings(context, gaps[0].excess);
    let ideals = Ideals::of(context, gaps[0].excess, &meanings)?;
    // With no ideal to measure from, the widest variable gets the polynomials.
    let width = |&variable: &usize| spans[variable].map(|end| value(formats[variable].unwrap_or(Format::F64), end));
    let widest = (0..spans.len()).max_by(|a, b| (width(a)[1] - width(a)[0]).total_cmp(&(width(b)[1] - width(b)[0])));
    let modelled = widest.filter(|_| is_bound && ideals.is_empty());
    let ideals = if modelled.is_some() { Ideals::none(context.meter()) } else { ideals };
    let bits = match modelled {
        _ if !is_bound => 160,
        Some(_) => 96,
        None => 56,
    };
    let task = &Task { clock, formats, spans, claim: *claim, gaps, allowance, is_bound, modelled, ideals, bits };
    let mut crew = Crew::new(clock, Worker::new(task, context, machine)?, Worker::another);
    let mut refute = |(reading, numbers): &Catch| match reading.is_bad() {
        true => refute_at_floats(context, (domain, claim), &task.point(numbers)),
        false => Ok(None),
    };
    let mut records = vec![crew.first().hunt(0, 200, &[])];
    // A near miss is worth a longer look before a large tree is grown.
    if records[0].0.score > 0.5 && !records[0].0.is_bad() {
        records = vec![crew.first().hunt(1 << 20, FLOATS_PER_JOB, &records)];
    }
    if let Some(witness) = refute(&records[0])? {
        return Ok(Decision::Fails(witness));
    }
    let (numbers, ratio) = match grow(&mut crew) {
        Ok(nodes) => {
            let spans = task.spans.iter().map(|&[first, last]| Numbers { first, last }).collect();
            let (modelled, meanings) =
                (modelled.map(|variable| variable as u32), if modelled.is_some() { Vec::new() } else { meanings });
            return Ok(Decision::Holds(Argument::FloatBoxes(Box::new(FloatTree {
                spans,
                bits: END_BITS,
                exact,
                modelled,
                meanings,
                nodes,
            }))));
        }
        Err(Obstacle::Stuck(stuck)) => return Err(stuck),
        Err(Obstacle::ShortAt(numbers, ratio)) => (numbers, ratio),
    };
    records.push((crew.first().read(&numbers), numbers.clone()));
    for round in 0..HUNT_ROUNDS {
        let seeds: Vec<_> = (1..=8).map(|job| 8 * round + job).collect();
        records.extend(crew.share(&seeds, |worker, &seed| Found::Ok(worker.hunt(seed, FLOATS_PER_JOB, &records)))?);
        records.sort_by(|a, b| b.0.rank().partial_cmp(&a.0.rank()).unwrap_or(std::cmp::Ordering::Equal));
        records.truncate(12);
        if records[0].0.is_bad() || !clock.has_time_for(2_000_000_000) {
            break;
        }
    }
    if let Some(witness) = refute(&records[0])? {
        return Ok(Decision::Fails(witness));
    }
    let place = |numbers: &[i64]| task.point(numbers).into_iter().map(in_hexadecimal).collect::<Vec<_>>().join(", ");
    if !is_bound || !ratio.is_finite() {
        return Err(Stuck::said(format!(
            "no counterexample was found, and the rules fall short near {}",
            place(&numbers)
        )));
    }
    let measure = Measure::of(context, claim);
    let [reached, needed] = [records[0].0.score, ratio].map(|ratio| measure.amount(ratio, 5, Round::Down));
    Err(Stuck::said(format!(
        "the worst error found is {reached}, at {}; no bound below {needed} can be proved",
        place(&records[0].1)
    )))
}
