//! What one thread knows, and the leaves that it can try.

use super::landscape::{Landscape, bounds, inner_point};
use crate::clock::Clock;
use crate::cover::inequality::Decision;
use crate::numeric::unmetered::subterms;
use crate::stuck::{Found, Stuck};
use numcert_cert_format::evidence::{Argument, Node};
use numcert_kernel::fault::{Checked, Fault};
use numcert_kernel::range::Gap;
use numcert_kernel::term::{Context, Domain, Id, Inequality, Term};
use numcert_rules::boxes::{Cell, Field, children, test};
use std::collections::BTreeSet;

/// Decides a claim about reals by any family. The arguments for the claims that it leaves follow its own.
pub type Solver = fn(&mut Context, &Clock, Domain, &Inequality) -> Found<Decision<Vec<Argument>>>;

/// What all threads share.
pub struct Quest<'a> {
    pub clock: &'a Clock,
    pub gaps: Vec<Gap>,
    /// The variables in each gap.
    pub variables: Vec<BTreeSet<usize>>,
    pub bits: u32,
    /// For what a leaf may hand on.
    pub solver: Option<Solver>,
}

impl<'a> Quest<'a> {
    pub fn new(context: &Context, clock: &'a Clock, gaps: Vec<Gap>, bits: u32, solver: Option<Solver>) -> Self {
        let variables = gaps.iter().map(|gap| variables_in(context, gap.excess)).collect();
        Self { clock, gaps, variables, bits, solver }
    }
}

pub fn variables_in(context: &Context, root: Id) -> BTreeSet<usize> {
    let all = subterms(context, root, |id| context.terms.is_constant(id));
    all.into_iter()
        .filter_map(|id| if let Term::Variable(index) = context.terms.term(id) { Some(index) } else { None })
        .collect()
}

pub struct Scout<'a> {
    pub quest: &'a Quest<'a>,
    pub context: Context,
    pub field: Field,
    pub landscape: Landscape,
    /// How many more costly tries may fail in this job.
    pub patience: u32,
}

/// A rule that does not apply is `None`. Running out of time is an error.
pub fn tried<T>(result: Checked<T>) -> Found<Option<T>> {
    Ok(outcome(result)?.ok())
}

pub fn outcome<T>(result: Checked<T>) -> Found<Result<T, Fault>> {
    match result.map_err(Stuck::from) {
        Ok(value) => Ok(Ok(value)),
        Err(Stuck::Fault(fault)) => Ok(Err(fault)),
        Err(stuck) => Err(stuck),
    }
}

impl<'a> Scout<'a> {
    pub fn new(quest: &'a Quest<'a>, context: &Context, landscape: Landscape) -> Found<Self> {
        let context = context.copy(&quest.clock.meter())?;
        Ok(Self { quest, field: Field::new(context.precision(quest.bits)?), context, landscape, patience: 0 })
    }

    pub fn another(&self) -> Found<Self> {
        Self::new(self.quest, &self.context, self.landscape.clone())
    }

    pub fn passes(&mut self, cell: &Cell, node: &Node) -> Found<bool> {
        Ok(tried(test(&mut self.context, &mut self.field, &self.quest.gaps, cell, node))?.is_some())
    }

    pub fn children(&mut self, cell: &Cell, node: &Node) -> Found<Vec<Cell>> {
        Ok(children(&mut self.context, &self.quest.gaps, cell, node, &self.field.bits)?.into_iter().collect())
    }

    pub fn only_child(&mut self, cell: &Cell, node: &Node) -> Found<Cell> {
        Ok(self.children(cell, node)?.remove(0))
    }

    /// The variables that are not fixed, and that the aim mentions.
    pub fn free_variables(&self, cell: &Cell) -> Vec<usize> {
        let mut mentioned = BTreeSet::new();
        for &(term, _) in cell.aim.iter() {
            match self.quest.gaps.iter().position(|gap| gap.excess == term) {
                Some(gap) => mentioned.extend(&self.quest.variables[gap]),
                None => mentioned.extend(variables_in(&self.context, term)),
            }
        }
        mentioned.into_iter().filter(|&index| !cell.axes[index].is_fixed).collect()
    }
}

pub fn middle_of(cell: &Cell) -> Vec<f64> {
    cell.axes.iter().map(|axis| inner_point(bounds(&axis.extent))).collect()
}
