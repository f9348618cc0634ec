//! A `supnorm`, a `maximum` or a `minimum`. One bound on it holds everywhere, and the other at some point.

use super::draft::{Draft, Range, comparison};
use crate::obstacle::Obstacle;
use crate::statement::{Clause, Lowering, Value};
use crate::term::Unary;
use crate::write::Part;
use numcert_cert_format::syntax::{Body, Node, Op, Relation};

pub struct Extremum {
    is_maximum: bool,
    range: Range,
    body: Value,
    conditions: Vec<Clause>,
}

impl Extremum {
    /// `None` unless the whole expression is one, or names one.
    pub fn read<'a>(lowering: &mut Lowering<'a>, mut nodes: &'a [Node]) -> Result<Option<Self>, Obstacle> {
        while let [Node { op: Op::Defined { item, .. }, .. }] = nodes
            && let Body::Let { locals, value, .. } = &lowering.claims.items()[*item].body
            && locals.is_empty()
        {
            nodes = value;
        }
        let [ends @ .., Node { op: Op::Binder(name @ ("supnorm" | "maximum" | "minimum"), body), arity: 2, .. }] =
            nodes
        else {
            return Ok(None);
        };
        let (start, end) = ends.split_at(start_of_last(ends));
        let ends = [lowering.expression(start, &[])?, lowering.expression(end, &[])?];
        let variable = lowering.bound_variable(0);
        let mut body = lowering.expression(body, std::slice::from_ref(&variable))?;
        if *name == "supnorm" {
            body = lowering.builder.unary(Unary::Abs, &body);
        }
        let range = Range { variable, ends, open: [false; 2] };
        Ok(Some(Self { is_maximum: *name != "minimum", range, body, conditions: lowering.take_conditions() }))
    }

    /// That it is in this relation to a constant, or if it is not `on_the_left`, that the constant is to it.
    pub fn compare(
        &self,
        draft: &mut Draft,
        on_the_left: bool,
        relation: Relation,
        (bound, conditions): (&Value, &[Clause]),
    ) -> Result<Part, Obstacle> {
        if relation == Relation::Equal {
            return Err(Obstacle("gives the exact value of a maximum".into()));
        }
        let (a, b) = if on_the_left { (&self.body, bound) } else { (bound, &self.body) };
        let clauses = [&self.conditions, conditions, &[comparison(a, relation, b)]].concat();
        if on_the_left == self.is_maximum {
            draft.everywhere(&self.range, &clauses)
        } else {
            draft.somewhere(&self.range, &clauses)
        }
    }
}

/// Where the last of some expressions in postfix order starts.
fn start_of_last(nodes: &[Node]) -> usize {
    let (mut start, mut missing) = (nodes.len(), 1);
    while missing > 0 {
        start -= 1;
        missing = missing + nodes[start].arity - 1;
    }
    start
}
