//! From the nodes of a tree to a claim or a maximum.

use super::cell::{Cell, round_of};
use super::field::Field;
use super::leaves::{handed, test};
use numcert_cert_format::evidence::{Node, Number, Slope, Tree, Witness};
use numcert_kernel::arithmetic::{Dyadic, Interval, Round};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::{List, Precision};
use numcert_kernel::piece::Charts;
use numcert_kernel::range::{Branching, Gap, Outline, gaps, values_at};
use numcert_kernel::term::{CLOSED, Claim, Context, Domain, Extremum, Inequality};

/// How many nodes may share one context.
const RUN: usize = 1024;

/// The cells that the children of a node are about, in order. If it passes its test and they hold, so does its own.
pub fn children(
    context: &mut Context,
    gaps: &[Gap],
    cell: &Cell,
    node: &Node,
    bits: &Precision,
) -> Checked<List<Cell>> {
    let meter = bits.meter();
    Ok(match *node {
        Node::Halve(variable) => {
            let variable = variable as usize;
            List::of(meter, cell.parts(variable, &cell.middle(variable, bits)?, None, meter)?)?
        }
        Node::Split { variable, ref at, owner } => {
            List::of(meter, cell.parts(variable as usize, &Dyadic::read(at, meter)?, owner, meter)?)?
        }
        Node::Aim(ref weights) => List::of(meter, [cell.aimed(gaps, weights, meter)?])?,
        Node::Face { variable, side, slope } => {
            List::of(meter, [face(context, cell, (variable as usize, round_of(side)), slope == Slope::Steep, bits)?])?
        }
        Node::Climb { variable, side, steep } => {
            let (variable, side) = (variable as usize, round_of(side));
            let slope = cell.slope(&mut context.terms, variable, side, steep)?;
            List::of(meter, [slope, face(context, cell, (variable, side), steep, bits)?])?
        }
        _ => List::new(meter),
    })
}

/// No point of the box is on an open face. So if the aim is steep, each is strictly lower than the face.
fn face(
    context: &mut Context,
    cell: &Cell,
    (variable, side): (usize, Round),
    steep: bool,
    bits: &Precision,
) -> Checked<Cell> {
    let mut face = cell.face(context, variable, side, bits.count())?;
    face.strict &= !(steep && cell.axes[variable].extent.end(side).is_open());
    Ok(face)
}

struct Boxes<'a> {
    domain: Domain<'a>,
    gaps: &'a [Gap],
    tree: &'a Tree,
}

impl Branching for Boxes<'_> {
    type Cell = Cell;

    fn count(&self) -> usize {
        self.tree.nodes.len()
    }

    fn arity(&self, node: usize) -> usize {
        match self.tree.nodes[node] {
            Node::Halve(_) | Node::Split { .. } | Node::Climb { .. } => 2,
            Node::Aim(_) | Node::Face { .. } => 1,
            _ => 0,
        }
    }

    fn root(&self, context: &mut Context) -> Checked<Cell> {
        Cell::whole(context, self.domain, self.gaps[0], self.tree.bits)
    }

    fn children(&self, context: &mut Context, node: usize, cell: &Cell) -> Checked<List<Cell>> {
        children(context, self.gaps, cell, &self.tree.nodes[node], &context.precision(self.tree.bits)?)
    }
}

/// Tests every node. Returns the claims that the leaves hand on, in order.
fn grow(context: &mut Context, domain: Domain, gaps: &[Gap], tree: &Tree) -> Checked<List<Claim>> {
    let boxes = &Boxes { domain, gaps, tree };
    let outline = Outline::of(boxes, context.meter())?;
    context.in_runs(boxes.count(), RUN, |context, run| {
        let mut field = Field::new(context.precision(tree.bits)?);
        outline.walk(context, boxes, &List::of(context.meter(), run)?, |context, node, cell| {
            test(context, &mut field, gaps, cell, &tree.nodes[node])
        })?;
        Ok(List::<()>::new(context.meter()))
    })?;
    let mut claims = List::new(context.meter());
    let leaves = List::of(context.meter(), (0..boxes.count()).filter(|&node| tree.nodes[node] == Node::Handed))?;
    outline.walk(context, boxes, &leaves, |context, _, cell| Ok(claims.push(handed(context, cell)?)?))?;
    Ok(claims)
}

/// The inequality holds, if the claims that are returned do.
pub fn holds(context: &mut Context, domain: Domain, claim: &Inequality, tree: &Tree) -> Checked<List<Claim>> {
    let gaps = gaps(&mut context.terms, domain, claim)?;
    grow(context, domain, &gaps, tree)
}

/// The supremum is at least the value at a witness. Tested: the body is at most `ceiling`, with nothing handed on.
pub fn maximum(
    context: &mut Context,
    charts: &dyn Charts,
    Extremum { body, ranges }: &Extremum,
    (witness, ceiling): (&Witness, &Number),
    tree: &Tree,
) -> Checked<Interval> {
    let (open, ceiling) =
        (List::of(context.meter(), ranges.iter().map(|_| CLOSED))?, Dyadic::read(ceiling, context.meter())?);
    let limit = context.terms.dyadic(&ceiling)?;
    let gap = Gap { excess: context.terms.sub(*body, limit)?, strict: false };
    let handed = grow(context, Domain { ranges, open: &open, constraints: &[] }, &[gap], tree)?;
    require(handed.is_empty(), Reason::Malformed)?;
    let reached = values_at(context, charts, witness, ranges, &[*body])?;
    Ok(Interval::between(reached[0].lower().clone(), ceiling))
}
