//! For a refuted bound, the sharpest one that holds.

use crate::run::{Answer, Options, prove};
use numcert_cert_format::evidence::Conclusion;
use numcert_cert_format::syntax::{Body, Condition, Expr, Op, Relation};
use numcert_checker::Claims;

/// What could stand in place of the bound of a refuted claim. The checker has accepted it, though no certificate
/// keeps the evidence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sharpest {
    /// Whether it bounds the other side from above.
    pub is_upper: bool,
    /// A decimal number, rounded outward, that is sharp to six digits. It holds with `<=` or `>=`.
    pub bound: String,
}

/// How much an expression looks like the subject of a claim rather than its bound.
fn prominence(expression: &Expr) -> u8 {
    let of = |op: &Op| match op {
        Op::Local(_) => 3,
        Op::Binder(..) => 2,
        Op::Defined { .. } => 1,
        _ => 0,
    };
    expression.iter().map(|node| of(&node.op)).max().unwrap_or(0)
}

fn has_alternatives(condition: &Condition) -> bool {
    match condition {
        Condition::Link(_) => false,
        Condition::Any(parts) if parts.len() > 1 => true,
        Condition::All(parts) | Condition::Any(parts) => parts.iter().any(has_alternatives),
    }
}

impl Answer {
    /// If this refutes a constant bound on a function of one variable, or on a form such as `supnorm`, the sharpest
    /// bound that holds. It takes a search of its own.
    pub fn sharpest_bound(&self, options: &Options) -> Option<Sharpest> {
        let &Conclusion::Fails { inequality, .. } = &self.proof()?.conclusion else { return None };
        let statement = self.outcome().statement();
        let definitions = statement.definitions().join("\n");
        let source = format!("{definitions}\n{}", statement.text());
        let claims = Claims::parse(&source).ok()?;
        let Body::Claim { variables, constraints, condition } = &claims.items().last()?.body else { return None };
        let links = condition.links();
        let link = links.get(inequality as usize)?;
        let (left, right) = (prominence(&link.left), prominence(&link.right));
        if left == right
            || !constraints.links().is_empty()
            || has_alternatives(condition)
            || links.iter().any(|link| link.relation == Relation::Equal)
        {
            return None;
        }
        let text = |expression: &Expr| expression.last().and_then(|node| source.get(node.span.start..node.span.end));
        let is_upper = left > right;
        let (subject, form) = if is_upper { (text(&link.left)?, "maximum") } else { (text(&link.right)?, "minimum") };
        let value = match &variables[..] {
            [] => subject.into(),
            [variable]
                if variable.open == [false; 2]
                    && variable.format.is_none()
                    && claims.items().iter().all(|item| !item.hides.contains(&form)) =>
            {
                let [start, end] = variable.range.as_ref()?;
                format!("{form}({subject}, {}, {}, {})", variable.name, text(start)?, text(end)?)
            }
            _ => return None,
        };
        let claims = Claims::parse(&format!("{definitions}\nenclose sharpest: {value} to 6 digits")).ok()?;
        let run = prove(claims, &Options { earlier: None, progress: Default::default(), ..options.clone() });
        let (lower, upper) = run.answers()[0].outcome().theorem()?.decimal_bounds()?;
        Some(Sharpest { is_upper, bound: if is_upper { upper } else { lower }.into() })
    }
}
