//! A condition as clauses: it holds where each clause has an inequality that is defined and holds.

use super::lower::{Lowering, Scope};
use super::primitive::Id;
use crate::fault::{Checked, Reason};
use crate::meter::{List, Meter, Paid};
use numcert_cert_format::syntax::{Condition, Expr, Link, Relation, Span};

/// In all the clauses of one `or`.
const MAX_INEQUALITIES: usize = 1 << 20;

/// `sides[0] <= sides[1]`, or `<`.
#[derive(Clone, Copy, Debug)]
pub struct Inequality {
    pub sides: [Id; 2],
    pub strict: bool,
    pub origins: [Span; 2],
    /// The whole comparison.
    pub span: Span,
}

impl Inequality {
    /// One that no text states.
    pub fn between(sides: [Id; 2], strict: bool, span: Span) -> Self {
        Self { sides, strict, origins: [span; 2], span }
    }

    fn exchanged(&self) -> Self {
        let ([a, b], [of_a, of_b]) = (self.sides, self.origins);
        Self { sides: [b, a], origins: [of_b, of_a], ..*self }
    }

    /// It is defined where this is, and holds where this fails.
    pub fn opposite(&self) -> Self {
        Self { strict: !self.strict, ..self.exchanged() }
    }
}

pub type Clauses = List<List<Inequality>>;

/// The clauses for "the condition holds", or else for "it fails". By De Morgan's laws, the second has `and` and `or`
/// exchanged, and the opposite inequalities.
pub fn clauses(lowering: &mut Lowering, condition: &Condition, holds: bool, scope: &Scope) -> Checked<Clauses> {
    let meter = &lowering.terms.meter().clone();
    let mut parts = List::new(meter);
    match condition {
        Condition::Link(link) => {
            for inequality in inequalities(lowering, link, scope)? {
                let literal = if holds { inequality } else { inequality.opposite() };
                parts.push(List::of(meter, [List::of(meter, [literal])?])?)?;
            }
        }
        Condition::All(inner) | Condition::Any(inner) => {
            for part in inner {
                parts.push(clauses(lowering, part, holds, scope)?)?;
            }
        }
    }
    let needs_all = matches!(condition, Condition::Any(_)) != holds;
    if needs_all {
        return Ok(List::of(meter, parts.into_iter().flatten())?);
    }
    // One clause with no inequality holds nowhere.
    let mut any = List::of(meter, [List::new(meter)])?;
    for part in parts {
        any = either(any, &part, meter)?;
    }
    Ok(any)
}

/// `a or b`: each clause of the first, joined with each of the second.
pub fn either(a: Clauses, b: &Clauses, meter: &Meter) -> Paid<Clauses> {
    let size = |clauses: &Clauses| clauses.iter().map(|clause| clause.len()).sum::<usize>();
    if size(&a).saturating_mul(b.len()).saturating_add(size(b).saturating_mul(a.len())) > MAX_INEQUALITIES {
        return Err(Reason::Limit("the size of a condition written out"));
    }
    let mut joined = List::new(meter);
    for left in a {
        let Some((last, others)) = b.split_last() else { break };
        for right in others {
            joined.push(List::of(meter, left.iter().chain(right.iter()).copied())?)?;
        }
        // The last needs no copy, so a long list of constraints takes linear time.
        joined.push(left.filled(last.iter().copied().map(Paid::Ok))?)?;
    }
    Ok(joined)
}

/// An equation is two inequalities.
fn inequalities(lowering: &mut Lowering, link: &Link, scope: &Scope) -> Checked<List<Inequality>> {
    let span_of = |side: &Expr| side.last().map(|node| node.span).unwrap_or_default();
    let inequality = Inequality {
        sides: [lowering.expression(&link.left, scope)?, lowering.expression(&link.right, scope)?],
        strict: link.relation == Relation::Less,
        origins: [span_of(&link.left), span_of(&link.right)],
        span: link.span,
    };
    let mut all = List::of(lowering.terms.meter(), [inequality])?;
    if link.relation == Relation::Equal {
        all.push(inequality.exchanged())?;
    }
    Ok(all)
}
