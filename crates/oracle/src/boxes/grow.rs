//! A whole tree.

use super::landscape::bounds;
use super::scout::Scout;
use super::step::{Growth, Notes, Obstacle, Open, advance};
use crate::crew::Crew;
use crate::forest;
use crate::stuck::Stuck;
use numcert_cert_format::evidence::{Argument, Node, Tree};
use numcert_rules::boxes::{Axis, Cell};

const BOXES_PER_JOB: usize = 96;
const FAILED_TRIES_PER_JOB: u32 = 4;

/// A node, with the arguments for what is handed on from there up to the next that has any.
type Grown = (Node, Option<Box<[Argument]>>);

fn job(scout: &mut Scout, first: &Open) -> Result<(Vec<Grown>, Vec<Open>), Obstacle> {
    let (mut grown, mut pending) = (Vec::new(), Vec::new());
    scout.patience = FAILED_TRIES_PER_JOB;
    let mut take = |Growth { nodes, mut arguments, open }: Growth, pending: &mut Vec<Open>| {
        grown.extend(
            nodes
                .into_iter()
                .map(|node| (node, (!arguments.is_empty()).then(|| std::mem::take(&mut arguments).into()))),
        );
        pending.extend(open.into_iter().rev());
    };
    take(advance(scout, first)?, &mut pending);
    for _ in 0..BOXES_PER_JOB {
        let Some(open) = pending.pop() else { break };
        take(advance(scout, &open)?, &mut pending);
    }
    pending.reverse();
    Ok((grown, pending))
}

/// The tree, and the arguments for what its leaves hand on.
pub fn grow(crew: &mut Crew<Scout>, whole: Cell, most_nodes: usize) -> Result<(Tree, Vec<Argument>), Obstacle> {
    let quest = crew.first().quest;
    let notes = Notes {
        active: (1..quest.gaps.len()).collect(),
        cuts: vec![0; whole.axes.len()],
        lone_cuts: 0,
        climbs: 0,
        bound: f64::INFINITY,
    };
    let review = |count: usize, open: usize| {
        quest.clock.note(|| format!("{count} nodes, {open} open"));
        if count <= most_nodes { Ok(()) } else { Err(Obstacle::Stuck(Stuck::OutOfTime)) }
    };
    match forest::grow(crew, Open { cell: whole, notes }, job, review) {
        Ok(grown) => {
            let (nodes, arguments): (_, Vec<_>) = grown.into_iter().unzip();
            Ok((Tree { bits: quest.bits, nodes }, arguments.into_iter().flatten().flatten().collect()))
        }
        Err((Obstacle::Stuck(Stuck::OutOfTime), open)) => {
            let why =
                if quest.clock.has_time_for(1 << 28) { "the tree has grown too large" } else { "the time ran out" };
            Err(what_is_left(why, open.iter()).into())
        }
        Err((obstacle, _)) => Err(obstacle),
    }
}

fn what_is_left<'a>(why: &str, open: impl Iterator<Item = &'a Open> + Clone) -> Stuck {
    let Some(smallest) = open.clone().max_by_key(|open| open.notes.cuts.iter().sum::<u32>()) else {
        return Stuck::said(why);
    };
    let side = |axis: &Axis| {
        let [low, high] = bounds(&axis.extent).map(|end| end as f32);
        format!("[{low}, {high}]")
    };
    let place = smallest.cell.axes.iter().map(side).collect::<Vec<_>>().join(" x ");
    let bound = match open.clone().map(|open| open.notes.bound).fold(0.0, f64::max) {
        f64::INFINITY => String::new(),
        bound => format!("; it is shown to fail by no more than {:.2e}", bound * 1.005),
    };
    Stuck::said(format!("{why}, with {} boxes open, the smallest at {place}{bound}", open.count()))
}
