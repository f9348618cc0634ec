//! Rules about a whole range, from its pieces.

use super::witness::values_at;
use crate::arithmetic::{Dyadic, Interval};
use crate::fault::{Checked, Reason, require};
use crate::meter::{List, Meter, Paid, Precision};
use crate::piece::{Charts, Recorded, Site, View};
use crate::term::{Binder, BinderKind, Context, INFINITY, Id, Inequality, MINUS_INFINITY, Term, Terms, point};
use crate::term::{CLOSED, OPEN, Open};
use core::ops::Range;
use numcert_cert_format::evidence::{Piece, Point, Witness};

/// How many pieces may share one context.
const RUN: usize = 32;
/// Room for the carries in a sum over pieces.
const CARRY_BITS: u32 = 32;

/// Where the piece with this index starts.
pub fn junction(pieces: &[Piece], index: usize) -> &Point {
    index.checked_sub(1).map_or(&Point::Start, |before| &pieces[before].end)
}

/// Applies `rule` to each piece, with its index.
///
/// The first piece starts where the range does, each next one starts where the last ended, and the last must end
/// where the range does. So there is no gap. The ends of each are tested to be in order, so there is no overlap.
///
/// Many pieces are taken in runs, each with its own copy of the context. So a result must not hold a term.
pub fn each_piece<T: Send>(
    context: &mut Context,
    charts: &dyn Charts,
    range: [Id; 2],
    open: Open,
    pieces: &[Piece],
    rule: impl Fn(&mut View, usize) -> Checked<T> + Sync,
) -> Checked<List<T>> {
    require(pieces.last().is_some_and(|last| last.end == Point::End), Reason::Uncovered)?;
    let one = |context: &mut Context, index: usize| -> Checked<T> {
        let piece = &pieces[index];
        let start = point(&mut context.terms, junction(pieces, index), range)?;
        let end = point(&mut context.terms, &piece.end, range)?;
        let outermost = [index == 0, index + 1 == pieces.len()];
        let site = Site { range, ends: [start, end], outermost, open };
        let hints = Recorded::new(&piece.hints);
        let mut view = View::of_piece(context, charts, &hints, &site, &piece.chart, piece.bits)?;
        let result = rule(&mut view, index)?;
        hints.finish()?;
        Ok(result)
    };
    let several = |context: &mut Context, run: Range<usize>| {
        let mut results = List::new(context.meter());
        for index in run {
            let result = one(context, index);
            results.push(result.map_err(|fault| fault.in_part("piece", index, pieces.len()))?)?;
        }
        Ok(results)
    };
    context.in_runs(pieces.len(), RUN, several)
}

/// Terms that are all at most 0 exactly when the inequality holds. A `max` on the lesser side gives one for each of
/// its arguments, as does a `min` on the greater, so that `abs(u) <= c` needs no sign of `u`.
pub fn excesses(terms: &mut Terms, inequality: &Inequality) -> Paid<List<Id>> {
    let [lesser, greater] = inequality.sides;
    let minus_greater = terms.neg(greater)?;
    let subtracted = terms.branches(minus_greater)?;
    let mut excesses = List::new(terms.meter());
    for a in terms.branches(lesser)? {
        for &b in subtracted.iter() {
            excesses.push(terms.add(a, b)?)?;
        }
    }
    Ok(excesses)
}

/// Tests an inequality on a whole range.
pub fn holds_throughout(
    context: &mut Context,
    charts: &dyn Charts,
    claim: &Inequality,
    range: [Id; 2],
    open: Open,
    pieces: &[Piece],
) -> Checked<()> {
    let excesses = excesses(&mut context.terms, claim)?;
    each_piece(context, charts, range, open, pieces, |view, _| {
        for f in view.factored_all(&excesses)? {
            view.below_zero(f, claim.strict)?;
        }
        Ok(())
    })?;
    Ok(())
}

/// The body is continuous on a closed range, so it has a maximum. That is at least its value at the witness.
pub fn maximum(
    context: &mut Context,
    charts: &dyn Charts,
    body: Id,
    range: [Id; 2],
    witness: &Witness,
    pieces: &[Piece],
) -> Checked<Interval> {
    require_finite(range)?;
    let ceiling = ceiling(context, charts, body, range, CLOSED, pieces)?;
    let reached = values_at(context, charts, witness, &[range], &[body])?;
    Ok(Interval::between(reached[0].lower().clone(), ceiling))
}

/// An upper bound on a function over a whole range.
pub fn ceiling(
    context: &mut Context,
    charts: &dyn Charts,
    body: Id,
    range: [Id; 2],
    open: Open,
    pieces: &[Piece],
) -> Checked<Dyadic> {
    let branches = context.terms.branches(body)?;
    let ceilings = each_piece(context, charts, range, open, pieces, |view, _| {
        let mut greatest: Option<Dyadic> = None;
        for term in view.bounded_all(&branches)? {
            greatest = greatest.max(Some(view.patch.ceiling(term)?));
        }
        Ok(greatest.ok_or(Reason::Malformed)?)
    })?;
    Ok(ceilings.into_iter().max().ok_or(Reason::Malformed)?)
}

/// The same claim as an inequality on a range, if it is about a maximum.
///
/// A maximum is attained, so it is below a constant exactly when its body is, throughout the range. Likewise for a
/// minimum, which is the negation of a maximum, on the greater side.
pub fn over_a_range(terms: &mut Terms, claim: &Inequality) -> Paid<Option<([Id; 2], Inequality)>> {
    let [lesser, greater] = claim.sides;
    let minus_greater = terms.neg(greater)?;
    let maximum = |id| {
        let Term::Bound(index, _) = terms.term(id) else { return None };
        match terms.binders()[index] {
            Binder::Over(BinderKind::Maximum, body, range) => Some((body, range)),
            _ => None,
        }
    };
    let (range, sides) = match (maximum(lesser), maximum(minus_greater)) {
        (Some((body, range)), _) => (range, [body, greater]),
        (_, Some((body, range))) => (range, [lesser, terms.neg(body)?]),
        _ => return Ok(None),
    };
    Ok(require_finite(range).is_ok().then_some((range, Inequality { sides, ..*claim })))
}

/// The integral from the lesser end of a range to the greater.
pub fn integral(
    context: &mut Context,
    charts: &dyn Charts,
    body: Id,
    range: [Id; 2],
    pieces: &[Piece],
) -> Checked<Interval> {
    let parts = each_piece(context, charts, range, OPEN, pieces, |view, _| view.integral(body))?;
    Ok(sum(&parts, pieces, context.meter())?)
}

pub fn require_finite(range: [Id; 2]) -> Checked<()> {
    let is_finite = !range.contains(&INFINITY) && !range.contains(&MINUS_INFINITY);
    require(is_finite, Reason::Malformed)
}

/// The precision for a sum of parts that have these. Tested: a certificate may ask for the finest.
pub fn summing(parts: impl Iterator<Item = u32>, meter: &Meter) -> Paid<Precision> {
    let finest = parts.max().unwrap_or(CARRY_BITS);
    Ok(Precision::new(finest, meter)?.finer(CARRY_BITS))
}

/// The sum of the integrals over the pieces.
pub fn sum(parts: &[Interval], pieces: &[Piece], meter: &Meter) -> Paid<Interval> {
    let bits = &summing(pieces.iter().map(|piece| piece.bits), meter)?;
    parts.iter().try_fold(Interval::integer(0), |sum, part| sum.add(part, bits))
}
