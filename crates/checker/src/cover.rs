//! Rules about a whole range, from its pieces.

use crate::arithmetic::Interval;
use crate::fault::{Checked, Reason, require};
use crate::piece::{Recorded, Site, View};
use crate::term::{Context, INFINITY, Id, Inequality, MINUS_INFINITY};
use crate::witness::values_at;
use alloc::{format, vec::Vec};
use numcert_cert_format::evidence::{Piece, Point, Witness};

/// Applies `rule` to each piece.
///
/// The first piece starts where the range does, each next one starts where the last ended, and the last must end
/// where the range does. So there is no gap. The ends of each are tested to be in order, so there is no overlap.
pub fn each_piece<T>(
    context: &mut Context,
    range: [Id; 2],
    improper: bool,
    pieces: &[Piece],
    mut rule: impl FnMut(&mut View) -> Checked<T>,
) -> Checked<Vec<T>> {
    require(pieces.last().is_some_and(|last| last.end == Point::End), Reason::Uncovered)?;
    let mut start = range[0];
    let check = |(index, piece): (usize, &Piece)| {
        let mut apply = || {
            let end = context.point(&piece.end, range)?;
            let ends = [core::mem::replace(&mut start, end), end];
            let site = Site { range, ends, outermost: [index == 0, index + 1 == pieces.len()], improper };
            let hints = Recorded::new(&piece.hints);
            let result = rule(&mut View::new(context, &hints, &site, &piece.chart, piece.bits)?)?;
            hints.finish().map(|()| result)
        };
        apply().map_err(|fault: crate::fault::Fault| fault.at(format!("piece {} of {}", index + 1, pieces.len())))
    };
    pieces.iter().enumerate().map(check).collect()
}

/// Terms that are all at most 0 exactly when the inequality holds. A `max` on the lesser side gives one for each of
/// its arguments, as does a `min` on the greater, so that `abs(u) <= c` needs no sign of `u`.
pub fn excesses(context: &mut Context, inequality: &Inequality) -> Checked<Vec<Id>> {
    let minus_greater = context.neg(inequality.sides[1]);
    let (lesser, greater) = (context.branches(inequality.sides[0]), context.branches(minus_greater));
    context.meter.hold(4000 * lesser.len() as u64 * greater.len() as u64)?;
    Ok(lesser.iter().flat_map(|&a| greater.iter().map(move |&b| (a, b))).map(|(a, b)| context.add(a, b)).collect())
}

/// Tests an inequality on a whole range.
pub fn holds_throughout(
    context: &mut Context,
    inequality: &Inequality,
    range: [Id; 2],
    pieces: &[Piece],
) -> Checked<()> {
    let excesses = excesses(context, inequality)?;
    let rule = |view: &mut View| {
        let factored = view.factored_all(&excesses)?;
        factored.into_iter().try_for_each(|f| view.below_zero(f, inequality.strict))
    };
    each_piece(context, range, false, pieces, rule).map(drop)
}

/// The body is continuous on a closed range, so it has a maximum. That is at least its value at the witness.
pub fn maximum(
    context: &mut Context,
    body: Id,
    range: [Id; 2],
    witness: &Witness,
    pieces: &[Piece],
) -> Checked<Interval> {
    require_finite(range)?;
    let branches = context.branches(body);
    let ceilings = each_piece(context, range, false, pieces, |view| {
        let terms = view.bounded_all(&branches)?;
        terms.into_iter().map(|term| view.patch().ceiling(term)).collect::<Checked<Vec<_>>>()
    })?;
    let reached = values_at(context, witness, &[range], &[body])?.pop().ok_or(Reason::Malformed)?;
    Ok(Interval::between(reached.lower().clone(), ceilings.into_iter().flatten().max().ok_or(Reason::Malformed)?))
}

/// The integral from the lesser end of a range to the greater.
pub fn integral(context: &mut Context, body: Id, range: [Id; 2], pieces: &[Piece]) -> Checked<Interval> {
    let parts = each_piece(context, range, true, pieces, |view| view.integral(body))?;
    context
        .meter
        .spend(pieces.len() as u64 * pieces.iter().map(|piece| u64::from(piece.bits / 16)).max().unwrap_or(0))?;
    Ok(sum(&parts, pieces))
}

pub fn require_finite(range: [Id; 2]) -> Checked<()> {
    let is_finite = !range.contains(&INFINITY) && !range.contains(&MINUS_INFINITY);
    require(is_finite, Reason::Unsupported("a maximum or minimum needs a finite range"))
}

/// The sum of the integrals over the pieces, with room for the carries.
pub fn sum(parts: &[Interval], pieces: &[Piece]) -> Interval {
    let bits = pieces.iter().map(|piece| piece.bits).max().unwrap_or(0) + 32;
    parts.iter().fold(Interval::integer(0), |sum, part| sum.add(part, bits))
}
