//! What holds on a path, because of the branches that it took.

use super::graph::{Graph, Node, Op};
use super::sum::Id;
use crate::format::{Format, exact};
use rug::Rational;
use std::collections::HashMap;

/// The first term is less than the second.
pub type Less = [Id; 2];

/// The least and the greatest value of a float.
pub type Span = [f64; 2];

#[derive(Clone, Default)]
pub struct Facts {
    pub decided: HashMap<Less, bool>,
    pub spans: HashMap<Id, Span>,
    /// For exact terms: a lower and an upper bound, where there is one.
    pub bounds: HashMap<Id, [Option<Rational>; 2]>,
}

impl Facts {
    pub fn assume(&mut self, graph: &Graph, [lesser, greater]: Less, holds: bool) {
        self.decided.insert([lesser, greater], holds);
        if let Some(bound) = graph.as_number(greater) {
            self.bound(graph, lesser, bound, holds, holds);
        } else if let Some(bound) = graph.as_number(lesser) {
            self.bound(graph, greater, bound, !holds, holds);
        }
    }

    fn bound(&mut self, graph: &Graph, id: Id, bound: Rational, is_upper: bool, is_strict: bool) {
        let inward = if is_upper { -1 } else { 1 };
        let is_outside = |value: &Rational| (*value == bound && is_strict) || value.cmp(&bound) as i64 == -inward;
        if let Some(format) = graph.format(id) {
            let mut span = whole_span(format);
            let near = format.nearest(&bound).clamp(span[0], span[1]);
            span[usize::from(is_upper)] = if is_outside(&exact(near)) { format.step(near, inward) } else { near };
            return self.narrow(graph, id, span);
        }
        let unit = graph.unit(id);
        let near = (bound.clone() / unit).round() * unit;
        let end = if is_outside(&near) { near + unit.clone() * inward } else { near };
        let known = &mut self.bounds.entry(id).or_default()[usize::from(is_upper)];
        if known.as_ref().is_none_or(|known| end.cmp(known) as i64 == inward) {
            *known = Some(end);
        }
    }

    pub fn narrow(&mut self, graph: &Graph, id: Id, [low, high]: Span) {
        let known = self.spans.entry(id).or_insert([low, high]);
        *known = [known[0].max(low), known[1].min(high)];
        match graph.node(id) {
            Node::Float(_, Op::Abs, operands) => self.narrow(graph, operands[0], [-high, high]),
            Node::Float(_, Op::Neg, operands) => self.narrow(graph, operands[0], [-high, -low]),
            _ => {}
        }
    }
}

pub fn whole_span(format: Format) -> Span {
    [-format.greatest(), format.greatest()]
}
