//! Trees of cells, whose nodes are listed depth first.

use crate::fault::{Checked, Fault, Reason, require};
use crate::meter::{List, Meter};
use crate::term::Context;

/// What the nodes of a tree mean.
pub trait Branching {
    type Cell;

    fn count(&self) -> usize;

    /// How many children a node has.
    fn arity(&self, node: usize) -> usize;

    fn root(&self, context: &mut Context) -> Checked<Self::Cell>;

    /// The cells of those children, in order.
    fn children(&self, context: &mut Context, node: usize, cell: &Self::Cell) -> Checked<List<Self::Cell>>;
}

/// For each node, the index after the last of its subtree.
pub struct Outline(List<usize>);

impl Outline {
    /// Tested: the nodes are just one whole tree.
    pub fn of(tree: &impl Branching, meter: &Meter) -> Checked<Self> {
        let mut ends = List::of(meter, (0..tree.count()).map(|_| 0))?;
        for node in (0..tree.count()).rev() {
            let mut end = node + 1;
            for _ in 0..tree.arity(node) {
                end = *ends.get(end).ok_or(Reason::Uncovered)?;
            }
            ends[node] = end;
        }
        require(ends.first() == Some(&tree.count()), Reason::Uncovered)?;
        Ok(Self(ends))
    }

    /// Goes down from the root, and calls `visit` for each of the `chosen` nodes, with its cell. They are in order.
    pub fn walk<T: Branching>(
        &self,
        context: &mut Context,
        tree: &T,
        chosen: &[usize],
        mut visit: impl FnMut(&mut Context, usize, &T::Cell) -> Checked<()>,
    ) -> Checked<()> {
        let root = tree.root(context)?;
        let mut pending = List::of(context.meter(), [(0, root)])?;
        let mut chosen = chosen.iter().copied().peekable();
        while let Some((node, cell)) = pending.pop() {
            if chosen.peek().is_none_or(|&next| self.0[node] <= next) {
                continue;
            }
            let in_place = |fault: Fault| fault.in_part("node", node, tree.count());
            if chosen.next_if_eq(&node).is_some() {
                visit(context, node, &cell).map_err(in_place)?;
            }
            let (first, mut child) = (pending.len(), node + 1);
            for cell in tree.children(context, node, &cell).map_err(in_place)? {
                pending.push((child, cell))?;
                child = *self.0.get(child).ok_or(Reason::Malformed)?;
            }
            require(child == self.0[node], Reason::Malformed)?;
            pending[first..].reverse();
        }
        require(chosen.next().is_none(), Reason::Malformed)
    }
}
