//! Constant tables, and arithmetic that can be done on their entries beforehand.

use super::graph::{Node, Op};
use super::path::{Flow, Path, Stop};
use super::sum::{Id, Sum};
use crate::format::Format;
use rug::Rational;

/// A table's entry plus the rest.
pub struct Lookup {
    pub index: Id,
    pub entries: Vec<Rational>,
    /// It has no constant.
    pub rest: Sum,
}

impl Path<'_> {
    pub fn table(&mut self, index: Id, entries: Vec<Rational>) -> Sum {
        self.atom(Node::Table(index, entries))
    }

    pub fn float_table(&mut self, format: Format, index: Id, entries: &[f64]) -> Flow<Id> {
        let entries: Option<Vec<_>> = entries.iter().map(|&entry| Rational::from_f64(entry)).collect();
        let entries = entries.ok_or(Stop::Refused("a table with an infinity or a NaN".into()))?;
        let table = self.graph.add(Node::Table(index, entries));
        Ok(self.float(Node::Float(format, Op::Exact, vec![table])))
    }

    /// Gathers into one table all of a sum that is a function of its index. Code that adds `k << 47` to an entry
    /// `k % 32` has taken the low bits of `k` off the entry beforehand, and this puts them back.
    pub(super) fn as_lookup(&self, sum: &Sum) -> Option<Lookup> {
        let tables = sum.terms.iter().filter_map(|(&id, coefficient)| match self.graph.node(id) {
            Node::Table(index, entries) => Some((id, coefficient, *index, entries)),
            _ => None,
        });
        let (_, _, index, first) = tables.clone().next()?;
        let (mut entries, mut rest) = (vec![sum.constant.clone(); first.len()], sum.without_constant());
        for (id, coefficient, _, more) in tables.filter(|table| table.2 == index && table.3.len() == first.len()) {
            entries.iter_mut().zip(more).for_each(|(entry, other)| *entry += other.clone() * coefficient);
            rest.terms.remove(&id);
        }
        let position = self.graph.as_sum(index);
        let shared = position.terms.iter().find_map(|(id, own)| Some(rest.terms.get(id)?.clone() / own));
        if let Some(factor) = shared {
            rest = rest.plus_multiple(&position.without_constant(), &-factor.clone());
            for (place, entry) in entries.iter_mut().enumerate() {
                *entry += (Rational::from(place) - &position.constant) * &factor;
            }
        }
        Some(Lookup { index, entries, rest })
    }
}
