//! The next nodes for one box: a leaf if one passes, or else a face, or else a cut.

use super::aim::{Plane, aim_at, multipliers, plane};
use super::cut::{by_shares, by_trial, cut_of, overestimates, peel};
use super::landscape::bounds;
use super::scout::{Scout, middle_of, outcome, tried};
use super::summit::concave_leaf;
use crate::cover::inequality::Decision;
use crate::stuck::{Found, Stuck};
use numcert_cert_format::evidence::{Argument, Node, Side, Slope};
use numcert_kernel::arithmetic::Round;
use numcert_kernel::fault::{Fault, Reason};
use numcert_rules::boxes::{Cell, Extent, handed};

/// A variable that has been cut this often is as good as a point.
const MOST_CUTS: u32 = 56;
/// An aim in one variable is handed on after this many cuts.
const CUTS_BEFORE_HANDING: u32 = 7;
const STEPS_FOR_WHAT_IS_HANDED: u64 = 400_000_000;
/// The boxes that a face gets, if the constraints may be needed after all.
const BOXES_FOR_A_TRY: usize = 24;
const BOXES_FOR_A_CLIMB: usize = 120;
const MOST_CLIMBS: u32 = 2;

/// A box that is still open.
pub struct Open {
    pub cell: Cell,
    pub notes: Notes,
}

#[derive(Clone)]
pub struct Notes {
    /// The gaps of the constraints that may fail on it.
    pub active: Vec<usize>,
    pub cuts: Vec<u32>,
    /// The cuts since the aim has had only one variable.
    pub lone_cuts: u32,
    /// How many times the aim has been replaced by a derivative.
    pub climbs: u32,
    /// The least upper bound on the aim that is known.
    pub bound: f64,
}

/// Nodes, the arguments for what they hand on, and the boxes that their children are about.
#[derive(Default)]
pub struct Growth {
    pub nodes: Vec<Node>,
    pub arguments: Vec<Argument>,
    pub open: Vec<Open>,
}

/// Why a tree cannot be finished.
pub enum Obstacle {
    /// The claim seems to fail at this point, or to be undefined.
    Suspect(Vec<f64>),
    /// A box around this point does not close, however small it is.
    Tight(Vec<f64>, Option<Fault>),
    Stuck(Stuck),
}

impl From<Stuck> for Obstacle {
    fn from(stuck: Stuck) -> Self {
        Self::Stuck(stuck)
    }
}

fn leaf(nodes: impl Into<Vec<Node>>) -> Growth {
    Growth { nodes: nodes.into(), ..Growth::default() }
}

pub fn advance(scout: &mut Scout, Open { cell, notes }: &Open) -> Result<Growth, Obstacle> {
    let mut notes = notes.clone();
    let Scout { context, field, .. } = scout;
    let value = outcome(field.enter(context, cell, false).and_then(|()| field.plain(context, &cell.aim, &[])))?;
    if let Ok(value) = &value {
        if value.is_below_zero(cell.strict) {
            return Ok(leaf([Node::Plain]));
        }
        notes.bound = notes.bound.min(bounds(value)[1]);
    }
    if let Some(closed) = by_a_constraint(scout, cell, &mut notes.active)? {
        return Ok(closed);
    } else if let Some(closed) = by_derivatives(scout, cell)? {
        return Ok(leaf([closed]));
    }
    let middle = middle_of(cell);
    let own = plane(scout, cell)?;
    if own.as_ref().is_none_or(|own| own.value > 0.0) && scout.landscape.is_clearly_bad(&middle) {
        return Err(Obstacle::Suspect(middle));
    }
    let shares = overestimates(scout, cell)?;
    if let Some(growth) = by_a_face(scout, cell, &notes, own.as_ref())? {
        return Ok(growth);
    } else if let Some(closed) = at_a_tight_place(scout, cell, &mut notes, own.as_ref())? {
        return Ok(closed);
    } else if let Some(closed) = own.as_ref().map(|own| by_a_climb(scout, cell, &notes, own)).transpose()?.flatten() {
        return Ok(closed);
    }
    let mut planes = Vec::new();
    for &gap in &notes.active {
        let aimed = scout.only_child(cell, &aim_at(gap))?;
        if scout.passes(&aimed, &Node::Linear)? {
            return Ok(leaf([aim_at(gap), Node::Linear]));
        }
        planes.extend(plane(scout, &aimed)?.map(|plane| (gap, plane)));
    }
    if let Some(closed) =
        own.as_ref().map(|own| by_multipliers(scout, cell, &notes, own, &planes)).transpose()?.flatten()
    {
        return Ok(closed);
    }
    let is_bounded = cell.axes.iter().all(|axis| axis.extent.closure().is_some()) && planes.len() == notes.active.len();
    let variable = match shares.filter(|_| is_bounded) {
        Some(shares) if planes.is_empty() => Some(by_shares(shares, &[])),
        Some(shares) => Some(by_shares(shares, &planes.iter().map(|pair| &pair.1).chain(&own).collect::<Vec<_>>())),
        None => by_trial(scout, cell, &notes.active, &notes.cuts, value.is_err())?,
    };
    let Some(variable) = variable.filter(|&variable| notes.cuts[variable] < MOST_CUTS) else {
        return Err(Obstacle::Tight(middle, value.err()));
    };
    let fails_only_at_zero = value.as_ref().ok().is_none_or(|value| value.is_below_zero(false));
    let peeled = if fails_only_at_zero { peel(scout, cell, &notes.active)? } else { None };
    notes.cuts[variable] += u32::from(peeled.is_none());
    let node = peeled.unwrap_or_else(|| cut_of(cell, variable, value.is_err()));
    let open = scout.children(cell, &node)?.into_iter().map(|cell| Open { cell, notes: notes.clone() }).collect();
    Ok(Growth { open, ..leaf([node]) })
}

/// A leaf if a constraint fails on the whole box. Those that hold on it are no longer active.
fn by_a_constraint(scout: &mut Scout, cell: &Cell, active: &mut Vec<usize>) -> Found<Option<Growth>> {
    for gap in std::mem::take(active) {
        let aimed = scout.only_child(cell, &aim_at(gap))?;
        let Scout { context, field, .. } = scout;
        match tried(field.enter(context, &aimed, false).and_then(|()| field.plain(context, &aimed.aim, &[])))? {
            Some(value) if value.is_below_zero(aimed.strict) => return Ok(Some(leaf([aim_at(gap), Node::Plain]))),
            Some(value) if value.is_above_zero(!aimed.strict) => {}
            _ => active.push(gap),
        }
    }
    Ok(None)
}

fn by_derivatives(scout: &mut Scout, cell: &Cell) -> Found<Option<Node>> {
    for node in [Node::Linear, Node::Quadratic] {
        if scout.passes(cell, &node)? {
            return Ok(Some(node));
        }
    }
    Ok(None)
}

/// The faces that the aim rises toward, by what is known on the box itself.
fn likely_faces(scout: &mut Scout, cell: &Cell) -> Found<Vec<Node>> {
    let (variables, mut faces) = (scout.free_variables(cell), Vec::new());
    let Scout { context, field, .. } = scout;
    if tried(field.enter(context, cell, true).and_then(|()| field.continuous(context, &cell.aim, &[])))?.is_none() {
        return Ok(faces);
    }
    for variable in variables {
        let slopes = tried(field.linear(context, &cell.aim, &[variable]))?;
        let plain = if slopes.is_none() { tried(field.plain(context, &cell.aim, &[variable]))? } else { None };
        for (side, round) in [(Side::Left, Round::Down), (Side::Right, Round::Up)] {
            let end = cell.axes[variable].extent.end(round);
            let rises = |slopes: &Extent| match side {
                Side::Left => slopes.is_below_zero(false),
                Side::Right => slopes.is_above_zero(false),
            };
            let kinds: &[Slope] = match slopes.as_ref().or(plain.as_ref()) {
                _ if end.infinity != 0 => &[],
                Some(known) if !rises(known) => &[],
                _ if cell.strict && end.is_open() => &[Slope::Steep, Slope::Linear, Slope::Plain],
                _ if slopes.is_some() => &[Slope::Linear, Slope::Plain],
                _ => &[Slope::Plain],
            };
            faces.extend(kinds.iter().map(|&slope| Node::Face { variable: variable as u32, side, slope }));
        }
    }
    Ok(faces)
}

/// A face serves only this aim. So where a constraint may fail, it is taken only if it closes soon.
fn by_a_face(scout: &mut Scout, cell: &Cell, notes: &Notes, own: Option<&Plane>) -> Found<Option<Growth>> {
    if !notes.active.is_empty() && own.is_some_and(|own| own.highest() > 0.1 * own.swing()) {
        return Ok(None);
    }
    for node in likely_faces(scout, cell)? {
        if scout.passes(cell, &node)? {
            let face =
                Open { cell: scout.only_child(cell, &node)?, notes: Notes { active: Vec::new(), ..notes.clone() } };
            return match notes.active.is_empty() {
                true => Ok(Some(Growth { open: vec![face], ..leaf([node]) })),
                false => closed_soon(scout, node, vec![face], BOXES_FOR_A_TRY),
            };
        }
    }
    Ok(None)
}

/// Where the aim is 0 at the highest corner, its slope may be too, and then needs a subtree of its own.
fn by_a_climb(scout: &mut Scout, cell: &Cell, notes: &Notes, own: &Plane) -> Found<Option<Growth>> {
    let (variables, depth) = (scout.free_variables(cell), notes.cuts.iter().sum::<u32>());
    let is_due = if notes.climbs == 0 { depth % 3 == 2 && depth < 24 } else { depth % 3 == 0 };
    let is_bounded = variables.iter().all(|&variable| cell.axes[variable].extent.closure().is_some());
    if !is_due || !is_bounded || variables.len() < 2 || notes.climbs == MOST_CLIMBS || own.value > 0.0 {
        return Ok(None);
    }
    let uphill =
        |variable: usize| if own.rises[variable] > 0.0 { (Side::Right, Round::Up) } else { (Side::Left, Round::Down) };
    let Scout { context, field, .. } = &mut *scout;
    let mut corner = cell.copy(context.meter())?;
    for &variable in &variables {
        corner = corner.face(context, variable, uphill(variable).1, field.bits.count())?;
    }
    let top = tried(field.enter(context, &corner, false).and_then(|()| field.plain(context, &cell.aim, &[])))?;
    if !top.is_some_and(|top| bounds(&top).iter().all(|end| end.abs() < 1e-14)) {
        return Ok(None);
    }
    for variable in variables {
        let (side, round) = uphill(variable);
        let steep = cell.strict && cell.axes[variable].extent.end(round).is_open();
        let node = Node::Climb { variable: variable as u32, side, steep };
        if scout.patience > 0 && scout.passes(cell, &node)? {
            let child = |(cell, climbs): (Cell, u32)| Open {
                cell,
                notes: Notes { active: Vec::new(), cuts: vec![0; notes.cuts.len()], climbs, ..notes.clone() },
            };
            let children =
                scout.children(cell, &node)?.into_iter().zip([notes.climbs + 1, notes.climbs]).map(child).collect();
            if let Some(closed) = closed_soon(scout, node, children, BOXES_FOR_A_CLIMB >> (2 * notes.climbs))? {
                return Ok(Some(closed));
            }
            scout.patience = scout.patience.saturating_sub(u32::from(notes.climbs == 0));
        }
    }
    Ok(None)
}

/// `first`, and the whole subtrees of its children, if they have no more than this many boxes.
fn closed_soon(scout: &mut Scout, first: Node, mut pending: Vec<Open>, boxes: usize) -> Found<Option<Growth>> {
    let mut whole = leaf([first]);
    pending.reverse();
    for _ in 0..boxes {
        let Some(open) = pending.pop() else { break };
        if plane(scout, &open.cell)?.is_some_and(|own| own.value > 1e-12 * (1.0 + own.swing())) {
            return Ok(None);
        }
        match advance(scout, &open) {
            Ok(Growth { nodes, arguments, open }) => {
                whole.nodes.extend(nodes);
                whole.arguments.extend(arguments);
                pending.extend(open.into_iter().rev());
            }
            Err(Obstacle::Stuck(stuck)) => return Err(stuck),
            Err(_) => return Ok(None),
        }
    }
    Ok(pending.is_empty().then_some(whole))
}

fn by_multipliers(
    scout: &mut Scout,
    cell: &Cell,
    notes: &Notes,
    own: &Plane,
    planes: &[(usize, Plane)],
) -> Found<Option<Growth>> {
    let (node, sum) = multipliers(own, planes);
    if matches!(&node, Node::Aim(weights) if weights.len() == 1) || sum.highest() > 0.05 * sum.swing() {
        return Ok(None);
    }
    let aimed = scout.only_child(cell, &node)?;
    if let Some(closed) = by_derivatives(scout, &aimed)? {
        return Ok(Some(leaf([node, closed])));
    }
    let growth = by_a_face(scout, &aimed, notes, Some(&sum))?;
    Ok(growth.map(|growth| Growth { nodes: [vec![node], growth.nodes].concat(), ..growth }))
}

/// The leaves that need no room between the aim and 0.
fn at_a_tight_place(scout: &mut Scout, cell: &Cell, notes: &mut Notes, own: Option<&Plane>) -> Found<Option<Growth>> {
    let free = scout.free_variables(cell).len();
    let is_flat = own.is_some_and(|own| own.value.abs() < 1e-13 && own.swing() < 1e-13);
    if free == 0 || is_flat {
        for bits in [2 * scout.quest.bits, 1024 + scout.quest.bits] {
            if scout.passes(cell, &Node::Exact { bits })? {
                return Ok(Some(leaf([Node::Exact { bits }])));
            }
        }
    }
    if free > 0
        && own.is_some()
        && let Some(concave) = concave_leaf(scout, cell)?
    {
        return Ok(Some(leaf([concave])));
    }
    notes.lone_cuts += u32::from(free == 1);
    if free == 1 && is_flat {
        notes.lone_cuts = notes.lone_cuts.max(CUTS_BEFORE_HANDING);
    }
    let Some(solver) = scout.quest.solver.filter(|_| notes.lone_cuts == CUTS_BEFORE_HANDING && notes.active.is_empty())
    else {
        return Ok(None);
    };
    if !scout.passes(cell, &Node::Handed)? {
        return Ok(None);
    }
    let (claim, clock, meter) = (handed(&mut scout.context, cell)?, scout.quest.clock, scout.context.meter().clone());
    let steps = STEPS_FOR_WHAT_IS_HANDED >> if notes.climbs > 0 { 5 } else { 0 };
    let found = meter.within(steps, || solver(&mut scout.context, clock, claim.domain(0), &claim.inequalities[0]));
    match found {
        Ok(Some(Decision::Holds(arguments))) => Ok(Some(Growth { arguments, ..leaf([Node::Handed]) })),
        _ if clock.has_run_out() => Err(Reason::Limit("work").into()),
        _ => Ok(None),
    }
}
