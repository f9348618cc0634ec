//! One way through the code.
//!
//! Its facts are fixed. At a condition that they leave open it stops, and the code is run again from the start for each
//! outcome. So each term is built with all that is known on its path.

use super::facts::{Facts, Less, Span};
use super::graph::{Graph, Node};
use super::ranges::{Floats, Memo, Range, Ranges};
use super::sum::{Id, Sum};
use super::thresholds::{Search, variables};
use crate::format::Format;
use rug::Rational;
use std::collections::{BTreeSet, HashMap};

/// An integer with more values than this is not taken one value at a time.
const MAX_CASES: u32 = 130;

pub enum Stop {
    /// The condition is settled on each of these ranges of a float.
    Split {
        condition: Less,
        variable: Id,
        pieces: Vec<(Span, bool)>,
    },
    Fork(Less),
    /// The code has no finite result here, for this reason.
    Undefined(String),
    /// It calls this function, which no file defines.
    Missing(String),
    /// It does this, which cannot be imported.
    Refused(String),
}

pub type Flow<T> = Result<T, Stop>;

pub struct Path<'a> {
    pub graph: &'a mut Graph,
    facts: &'a Facts,
    memo: Memo,
    /// Floats that were taken to be finite. The result is undefined where one is not.
    pub guards: BTreeSet<Id>,
    /// The floats whose bits were taken.
    pub(super) encoded: HashMap<(Format, Sum), Id>,
    /// The work of the import so far, in terms that are evaluated.
    pub work: usize,
    /// The term that a refusal is about, if that was made at an earlier instruction.
    pub culprit: Option<Id>,
}

impl<'a> Path<'a> {
    pub fn new(graph: &'a mut Graph, facts: &'a Facts, work: usize) -> Self {
        Self {
            graph,
            facts,
            memo: Memo::default(),
            guards: BTreeSet::new(),
            encoded: HashMap::new(),
            work,
            culprit: None,
        }
    }

    fn ranges(&mut self) -> Ranges<'_> {
        Ranges { graph: self.graph, facts: self.facts, memo: &mut self.memo }
    }

    pub(super) fn floats(&mut self, id: Id) -> Floats {
        self.ranges().floats(id)
    }

    pub fn range(&mut self, sum: &Sum) -> Range {
        if let Some(number) = sum.as_number() {
            return [number.clone(), number.clone()];
        }
        let id = self.graph.of_sum(sum);
        self.ranges().range(id)
    }

    /// A number in place of a sum that has one value.
    pub fn folded(&mut self, sum: Sum) -> Sum {
        let [low, high] = self.range(&sum);
        if low == high { Sum::number(low) } else { sum }
    }

    pub fn atom(&mut self, node: Node) -> Sum {
        let id = self.graph.add(node);
        self.folded(Sum::atom(id))
    }

    /// Before anything is concluded from the range of a float.
    pub(super) fn inspect(&mut self, float: Id) {
        if self.floats(float).may_be_undefined {
            self.guards.insert(float);
        }
    }

    pub(super) fn decide(&mut self, condition: Less) -> Flow<bool> {
        if let Some(holds) = self.facts.decided.get(&condition).copied().or(self.ranges().truth(condition)) {
            return Ok(holds);
        }
        for variable in variables(self.graph, condition) {
            let Some(format) = self.graph.format(variable) else { continue };
            let (whole, graph, facts) = (self.floats(variable), &*self.graph, self.facts);
            let mut search = Search { graph, facts, condition, variable, format, whole, work: 0 };
            let pieces = search.pieces(self.work);
            self.work += search.work;
            if let Some(pieces) = pieces {
                return Err(Stop::Split { condition, variable, pieces });
            }
        }
        for side in condition {
            if self.graph.format(side).is_none() {
                self.settle(&self.graph.as_sum(side))?;
            }
        }
        Err(Stop::Fork(condition))
    }

    pub fn is_less(&mut self, a: &Sum, b: &Sum) -> Flow<bool> {
        let difference = a.minus(b);
        let Some((core, factor)) = self.graph.core(&difference) else { return Ok(difference.constant < 0) };
        let bound = self.graph.of_sum(&Sum::number(-difference.constant / &factor));
        self.decide(if factor > 0 { [core, bound] } else { [bound, core] })
    }

    pub fn is_below(&mut self, a: &Sum, bound: impl Into<Rational>) -> Flow<bool> {
        self.is_less(a, &Sum::number(bound))
    }

    pub fn is_equal(&mut self, a: &Sum, b: &Sum) -> Flow<bool> {
        Ok(!self.is_less(a, b)? && !self.is_less(b, a)?)
    }

    /// The one value of a sum, with a path for each that it has.
    pub fn pin(&mut self, sum: &Sum, what: &str) -> Flow<Rational> {
        let ([mut low, mut high], unit) = (self.range(sum), self.graph.unit_of_sum(&sum.without_constant()));
        if high.clone() - &low > unit.clone() * MAX_CASES {
            return Err(Stop::Refused(format!("{what} that depends on the input in too many ways")));
        }
        while low < high {
            let middle = ((high.clone() - &low) / &unit / 2_u8).ceil() * &unit + &low;
            if self.is_below(sum, middle.clone())? { high = middle - &unit } else { low = middle }
        }
        Ok(low)
    }

    /// The exact terms in a sum, down to its floats.
    pub(super) fn parts(&self, sum: &Sum) -> Vec<Node> {
        let reached = self.graph.reached(sum.terms.keys().copied(), |id| self.graph.format(id).is_some());
        reached.into_iter().map(|id| self.graph.node(id).clone()).collect()
    }

    /// Takes the decisions that rid a sum of sign bits.
    pub(super) fn settle_signs(&mut self, sum: &Sum) -> Flow<()> {
        for node in self.parts(sum) {
            if let Node::Sign(float) = node {
                let zero = self.graph.constant(0.0);
                self.decide([float, zero])?;
                self.decide([zero, float])?;
                // Had they left anything to decide, the path would have stopped.
                return Err(Stop::Undefined("it depends on the sign of a zero".into()));
            }
        }
        Ok(())
    }

    /// Takes the decisions that rid a sum of all that cannot be written.
    pub fn settle(&mut self, sum: &Sum) -> Flow<()> {
        const WHAT: &str = "a bitwise operation on two values";
        self.settle_signs(sum)?;
        for node in self.parts(sum) {
            if let Node::Bitwise(_, a, b) = node {
                for operand in [a, b] {
                    match self.pin(&self.graph.as_sum(operand), WHAT) {
                        Ok(_) | Err(Stop::Refused(_)) => {}
                        Err(stop) => return Err(stop),
                    }
                }
                self.culprit = Some(self.graph.add(node));
                return Err(Stop::Refused(format!("{WHAT} that both depend on the input")));
            }
        }
        Ok(())
    }
}
