//! A claim in several variables, from a tree of boxes.

use super::cell::Frame;
use super::cover::reaches_the_ends;
use super::ideal::Ideals;
use super::sums::with_exact_sums;
use super::walk::Walk;
use numcert_cert_format::evidence::{FloatNode, FloatTree, Repeat};
use numcert_kernel::arithmetic::Format;
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::List;
use numcert_kernel::range::{Branching, Outline, gaps};
use numcert_kernel::term::{Context, Domain, Inequality};

/// How many nodes may share one context.
const RUN: usize = 256;

struct Boxes<'a>(&'a FloatTree);

impl Branching for Boxes<'_> {
    /// The first and the last number of each variable.
    type Cell = List<[i64; 2]>;

    fn count(&self) -> usize {
        self.0.nodes.len()
    }

    fn arity(&self, node: usize) -> usize {
        if matches!(self.0.nodes[node], FloatNode::Split { .. }) { 2 } else { 0 }
    }

    fn root(&self, context: &mut Context) -> Checked<Self::Cell> {
        Ok(List::of(context.meter(), self.0.spans.iter().map(|span| [span.first, span.last]))?)
    }

    /// Tested: both parts have a number.
    fn children(&self, context: &mut Context, node: usize, cell: &Self::Cell) -> Checked<List<Self::Cell>> {
        let mut parts = List::new(context.meter());
        if let FloatNode::Split { variable, last: cut } = self.0.nodes[node] {
            let [first, last] = *cell.get(variable as usize).ok_or(Reason::Malformed)?;
            require(first <= cut && cut < last, Reason::Order)?;
            for span in [[first, cut], [cut + 1, last]] {
                let mut part = List::of(context.meter(), cell.iter().copied())?;
                part[variable as usize] = span;
                parts.push(part)?;
            }
        }
        Ok(parts)
    }
}

pub fn holds_on_boxes(
    context: &mut Context,
    domain: Domain,
    formats: &[Option<Format>],
    claim: &Inequality,
    tree: &FloatTree,
) -> Checked<()> {
    require(tree.spans.len() == formats.len(), Reason::Malformed)?;
    for (variable, (span, &format)) in tree.spans.iter().zip(formats).enumerate() {
        Frame::new(format, [span.first, span.last], &Repeat::Never, context.meter())?;
        reaches_the_ends(context, (domain, variable), format, [span.first, span.last + 1], tree.bits)?;
    }
    let mut gaps = gaps(&mut context.terms, domain, claim)?;
    for exactness in &tree.exact {
        gaps[0].excess = with_exact_sums(context, gaps[0].excess, (domain, formats), exactness)?;
    }
    let ideals = match tree.modelled {
        None => Ideals::of(context, gaps[0].excess, &tree.meanings)?,
        Some(variable) => {
            require((variable as usize) < formats.len() && tree.meanings.is_empty(), Reason::Malformed)?;
            Ideals::none(context.meter())
        }
    };
    let (boxes, modelled) = (&Boxes(tree), tree.modelled.map(|variable| variable as usize));
    let outline = Outline::of(boxes, context.meter())?;
    context.in_runs(boxes.count(), RUN, |context, run| {
        let ideals = ideals.copy(context.meter())?;
        let mut walk = Walk::new(context, modelled, &ideals)?;
        outline.walk(context, boxes, &List::of(context.meter(), run)?, |context, node, spans| {
            let FloatNode::Leaf(pass) = &tree.nodes[node] else { return Ok(()) };
            let mut cells = List::new(context.meter());
            for (&span, &format) in spans.iter().zip(formats) {
                cells.push(Frame::new(format, span, &Repeat::Never, context.meter())?.cell(span, context.meter())?)?;
            }
            walk.test(context, &cells, pass, *gaps.get(pass.alternative as usize).ok_or(Reason::Malformed)?)
        })?;
        Ok(List::<()>::new(context.meter()))
    })?;
    Ok(())
}
