//! A condition as ranges of one float, so that `hx >= 0x4086232b` becomes a comparison of `x`.
//!
//! The floats are halved until interval arithmetic decides the condition on each part. So the ranges are exact, and a
//! branch that is never taken is shown to be so.

use super::facts::{Facts, Less, Span};
use super::graph::{Graph, Node};
use super::ranges::{Floats, Memo, Ranges};
use super::sum::Id;
use crate::format::Format;
use std::collections::BTreeSet;

const MAX_PIECES: usize = 5;
const SAMPLES: i32 = 24;
/// A search that has to look at so many single floats has met a condition that rounding errors decide.
const MAX_SINGLES: usize = 200;
/// In terms that are evaluated: enough to go through each period of a reduction, and enough to find a few thresholds.
const LONG_SEARCH: usize = 2_000_000;
const SHORT_SEARCH: usize = 30_000;
/// Once an import has spent this much, its searches are short.
const PATIENCE: usize = 12_000_000;

/// The floats that a condition may be stated in: the input, and the nearest that all of it depends on.
pub fn variables(graph: &Graph, condition: Less) -> Vec<Id> {
    let varies = |id: &Id| graph.as_number(*id).is_none() && graph.as_constant(*id).is_none();
    let (mut frontier, mut cuts): (BTreeSet<_>, _) = (condition.into_iter().filter(varies).collect(), Vec::new());
    while let Some(id) = frontier.pop_last() {
        if frontier.is_empty() && graph.format(id).is_some() {
            cuts.push(id);
        }
        if matches!(graph.node(id), Node::Input(..)) {
            break;
        }
        frontier.extend(graph.operands(id).into_iter().filter(varies));
    }
    let input = cuts.last().filter(|&&id| matches!(graph.node(id), Node::Input(..)));
    let mut found: Vec<_> = input.into_iter().chain(cuts.first()).copied().collect();
    found.dedup();
    found
}

pub struct Search<'a> {
    pub graph: &'a Graph,
    pub facts: &'a Facts,
    pub condition: Less,
    pub variable: Id,
    pub format: Format,
    /// All values of the variable.
    pub whole: Floats,
    pub work: usize,
}

impl Search<'_> {
    fn truth(&mut self, span: Span) -> Option<bool> {
        let mut memo = Memo::default();
        let may_be_negative_zero = self.whole.may_be_negative_zero && span[0] <= 0.0 && 0.0 <= span[1];
        memo.floats.insert(self.variable, Floats { span, may_be_negative_zero, ..self.whole });
        let truth = Ranges { graph: self.graph, facts: self.facts, memo: &mut memo }.truth(self.condition);
        self.work += memo.size();
        truth
    }

    fn changes_often(&mut self) -> bool {
        let [low, high] = self.whole.span;
        // Steps that are no simple fraction do not fall in with a period.
        let shares =
            (1..SAMPLES).map(|index| (f64::from(index) + f64::from(index).sqrt().fract()) / f64::from(SAMPLES));
        let format = self.format;
        let points = shares.map(|share| format.round(low * (1.0 - share) + high * share).clamp(low, high));
        let mut truths: Vec<_> = points.map(|point| self.truth([point; 2])).collect();
        truths.dedup();
        truths.len() > MAX_PIECES
    }

    /// The ranges in order, and whether the condition holds on each. `spent` is the work of the import so far.
    pub fn pieces(&mut self, spent: usize) -> Option<Vec<(Span, bool)>> {
        // Two floats that both vary are mostly compared to test a rounding, and intervals cannot tell those apart.
        let has_constant = self.condition.iter().any(|&side| self.graph.as_number(side).is_some());
        let limit = if has_constant && spent < PATIENCE { LONG_SEARCH } else { SHORT_SEARCH };
        if self.changes_often() {
            return None;
        }
        let (format, mut singles) = (self.format, 0);
        let mut pieces: Vec<(Span, bool)> = Vec::new();
        let mut waiting = vec![self.whole.span.map(|end| format.number(end))];
        while let Some([first, last]) = waiting.pop() {
            let span = [first, last].map(|number| format.numbered(number));
            singles += usize::from(first == last);
            match (self.truth(span), pieces.last_mut()) {
                (Some(holds), Some(before)) if before.1 == holds => before.0[1] = span[1],
                (Some(holds), _) => pieces.push((span, holds)),
                (None, _) if first == last => return None,
                (None, _) => {
                    let middle = first + (last.abs_diff(first) / 2) as i64;
                    waiting.extend([[middle + 1, last], [first, middle]]);
                }
            }
            if pieces.len() > MAX_PIECES || singles > MAX_SINGLES || self.work > limit {
                return None;
            }
        }
        Some(pieces)
    }
}
