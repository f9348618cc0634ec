//! The value of `root`.

use super::ball::{isolate, solved};
use super::count::census;
use numcert_cert_format::evidence::Zeros;
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::List;
use numcert_kernel::piece::Charts;
use numcert_kernel::range::junction;
use numcert_kernel::term::{Context, Id, Term, Value, point};

#[derive(Clone, Copy)]
pub struct Root {
    /// Its number among the binders.
    pub binder: usize,
    /// The function as it is written.
    pub f: Id,
    /// One with the same zeros and the same domain, which is counted in its place.
    pub simple: Id,
    pub range: [Id; 2],
}

/// Tested: there is exactly one zero in the range.
pub fn root(context: &mut Context, charts: &dyn Charts, root: Root, zeros: &Zeros) -> Checked<Value> {
    let census = census(context, charts, root.simple, root.range, zeros)?;
    require(census.inside + census.ends.len() == 1, Reason::NotOneRoot)?;
    locate(context, charts, root, zeros, census.ends.first().copied())
}

/// The value of the only zero. It is known to be this end of a piece, or else it is the one that the ball has.
pub fn locate(
    context: &mut Context,
    charts: &dyn Charts,
    root: Root,
    zeros: &Zeros,
    end: Option<usize>,
) -> Checked<Value> {
    let Some(end) = end else {
        let ball = zeros.ball.as_ref().ok_or(Reason::Malformed)?;
        let isolated = isolate(context, charts, &[root.simple], &[root.range], ball)?;
        return Ok(solved(&mut context.terms, root.binder, &[root.f], isolated.zero)?);
    };
    let place = point(&mut context.terms, junction(&zeros.pieces, end), root.range)?;
    let value = context.constant(place, zeros.bits)?;
    let unknown = context.terms.intern(Term::Bound(root.binder, 0))?;
    let difference = context.terms.sub(unknown, place)?;
    let values = List::of(context.meter(), [value])?;
    Ok(Value::Solution { values, zeros: List::of(context.meter(), [difference])? })
}
