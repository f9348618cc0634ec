//! A sequence of steps, and that its terms are defined.
//!
//! A cover shows that each term is continuous on the range, and is defined with no 0/0 at all but finitely many of its
//! points, none of them isolated. Two such terms that are equal at those points are equal on the whole range.

use super::algebra::Algebra;
use numcert_cert_format::evidence::{Identity, Through};
use numcert_cert_format::syntax::Span;
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::{List, Paid, Table};
use numcert_kernel::piece::Charts;
use numcert_kernel::range::holds_throughout;
use numcert_kernel::term::{Binary, Context, Id, Inequality, ONE, Open, Term, Terms, Unary, ZERO, formula};

/// A range with its open ends, or nothing for a constant.
pub type Place = Option<([Id; 2], Open)>;

/// Whether a term is defined and continuous wherever its operands are.
fn is_total(term: Term) -> bool {
    use Unary::{Atan, Cos, Erfc, Exp, Neg, Pow, Sin};
    match term {
        Term::Unary(op, _) => matches!(op, Neg | Pow(_) | Exp | Cos | Sin | Atan | Erfc),
        Term::Binary(op, ..) => matches!(op, Binary::Add | Binary::Mul | Binary::Max | Binary::Needs),
        _ => false,
    }
}

/// It holds just where all of these terms are defined. It names only their outermost parts that could fail to be, so
/// that no cover has to follow a sum that cancels.
pub fn definedness(terms: &mut Terms, all: &[Id]) -> Paid<Inequality> {
    let mut seen = Table::new(terms.meter());
    let mut pending = List::of(terms.meter(), all.iter().copied())?;
    let mut needs_all = ZERO;
    while let Some(id) = pending.pop() {
        match terms.term(id) {
            _ if seen.insert(id, ())?.is_some() => {}
            term if is_total(term) => pending = pending.filled(term.operands().map(Paid::Ok))?,
            _ => needs_all = terms.binary(Binary::Needs, needs_all, id)?,
        }
    }
    Ok(Inequality::between([needs_all, ONE], false, Span::default()))
}

/// Where the result is defined and is 0, so is `t`. Tested: `k > 0`. The sine has no other zero between -3 and 3.
pub fn seen_through(terms: &mut Terms, t: Id, through: Through) -> Checked<Id> {
    let (text, k) = match through {
        Through::Itself => return Ok(t),
        Through::Sine(k) => ("sin(k*t) + 0*log(3 - k*t) + 0*log(3 + k*t)", k),
        Through::Exponential(k) => ("exp(k*t) - 1", k),
    };
    require(k > 0, Reason::NotPositive)?;
    let k = terms.number(i64::from(k))?;
    formula(terms, text, &["k", "t"], &[k, t])
}

pub struct Prover<'a> {
    pub context: &'a mut Context,
    pub charts: &'a dyn Charts,
    pub algebra: Algebra,
}

impl Prover<'_> {
    /// A term that equals `t`. Tested: each step; and that `t`, the result, the terms of the steps and `others` are
    /// defined.
    pub fn rewritten(&mut self, t: Id, others: &[Id], place: Place, identity: &Identity) -> Checked<Id> {
        let terms = &mut self.context.terms;
        let mut used = List::of(terms.meter(), others.iter().copied().chain([t]))?;
        let mut result = t;
        for (index, rewrite) in identity.rewrites.iter().enumerate() {
            let step = self.algebra.step(terms, result, rewrite);
            let (next, its_terms) = step.map_err(|fault| fault.in_part("rewrite", index, identity.rewrites.len()))?;
            used = used.filled(its_terms.map(Paid::Ok))?;
            result = next;
        }
        used.push(result)?;
        let all = definedness(terms, &used)?;
        match place {
            Some((range, open)) => holds_throughout(self.context, self.charts, &all, range, open, &identity.defined)?,
            None => {
                require(identity.defined.is_empty(), Reason::Malformed)?;
                self.context.compare(all.sides, false, identity.bits, Reason::Malformed)?;
            }
        }
        Ok(result)
    }

    /// Tests that `t` is 0, and that `others` are defined.
    pub fn vanishes(&mut self, t: Id, others: &[Id], place: Place, identity: &Identity) -> Checked<()> {
        let seen = seen_through(&mut self.context.terms, t, identity.through)?;
        let result = self.rewritten(seen, others, place, identity)?;
        require(self.algebra.is_zero(&mut self.context.terms, result)?, Reason::NotAnIdentity)
    }
}
