//! Rules about a whole range, from its pieces.

use crate::piece::{Recorded, Site, View};
use crate::term::{Context, INFINITY, Id, Inequality, MINUS_INFINITY};
use crate::{prelude::*, witness::values_at, work::MAX_BITS, work::interval_bits};
use core::ops::Range;
use numcert_cert_format::evidence::{Piece, Point, Witness};

/// How many pieces may share one context.
const RUN: usize = 32;

/// Applies `rule` to each piece, with its index.
///
/// The first piece starts where the range does, each next one starts where the last ended, and the last must end
/// where the range does. So there is no gap. The ends of each are tested to be in order, so there is no overlap.
pub fn each_piece<T: Send>(
    context: &mut Context,
    range: [Id; 2],
    improper: bool,
    pieces: &[Piece],
    rule: impl Fn(&mut View, usize) -> Checked<T> + Sync,
) -> Checked<Vec<T>> {
    require(pieces.last().is_some_and(|last| last.end == Point::End), Reason::Uncovered)?;
    // The results are all held at once, and may be added up at the finest precision.
    let finest = interval_bits(pieces.len(), pieces.iter().map(|piece| piece.bits.min(MAX_BITS)).max().unwrap_or(0));
    context.meter.hold(finest).and_then(|()| context.meter.spend(finest / 32))?;
    let apply = |context: &mut Context, index: usize| {
        let (piece, hints) = (&pieces[index], Recorded::new(&pieces[index].hints));
        let ends = [context.point(junction(pieces, index), range)?, context.point(&piece.end, range)?];
        let site = Site { range, ends, outermost: [index == 0, index + 1 == pieces.len()], improper };
        let result = rule(&mut View::new(context, &hints, &site, &piece.chart, piece.bits)?, index)?;
        hints.finish().map(|()| result)
    };
    let check = |context: &mut Context, index| {
        apply(context, index).map_err(|fault| fault.at(format!("piece {} of {}", index + 1, pieces.len())))
    };
    in_halves(context, 0..pieces.len(), context.meter.threads, &check)
}

/// Where the piece with this index starts.
pub fn junction(pieces: &[Piece], index: usize) -> &Point {
    index.checked_sub(1).map_or(&Point::Start, |before| &pieces[before].end)
}

type Check<'a, T> = &'a (dyn Fn(&mut Context, usize) -> Checked<T> + Sync);

/// The upper half of a long run of pieces gets a copy of the context, whether or not it also gets a thread. So the work
/// and the memory that are counted do not depend on the machine.
fn in_halves<T: Send>(context: &mut Context, run: Range<usize>, threads: usize, check: Check<T>) -> Checked<Vec<T>> {
    if run.len() <= RUN {
        return run.map(|index| check(context, index)).collect();
    }
    context.meter.hold(8 * context.meter.kept_bytes * u64::from(run.len().ilog2()))?;
    context.meter.spend(context.meter.kept_bytes)?;
    let (middle, mut copy) = (run.start.midpoint(run.end), context.clone());
    let lower = |context: &mut Context| in_halves(context, run.start..middle, threads.div_ceil(2), check);
    let mut upper = |work| {
        copy.meter.work_left = work;
        in_halves(&mut copy, middle..run.end, threads / 2, check).map(|results| (results, work - copy.meter.work_left))
    };
    let (lower, upper) = match (threads, context.meter.work_left) {
        #[cfg(feature = "std")]
        (2.., work) => numcert_check_io::side_by_side(|| lower(context), || upper(work)),
        _ => (Checked::Ok(lower(context)?), upper(context.meter.work_left)),
    };
    let (lower, (upper, spent)) = (lower?, upper?);
    context.meter.spend(spent).map(|()| lower.into_iter().chain(upper).collect())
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
pub fn holds_throughout(context: &mut Context, claim: &Inequality, range: [Id; 2], pieces: &[Piece]) -> Checked<()> {
    let excesses = excesses(context, claim)?;
    let rule = |view: &mut View, _| {
        let factored = view.factored_all(&excesses)?;
        factored.into_iter().try_for_each(|f| view.below_zero(f, claim.strict))
    };
    each_piece(context, range, false, pieces, rule).map(drop)
}

/// The body is continuous on a closed range, so it has a maximum. That is at least its value at the witness.
pub fn maximum(context: &mut Context, body: Id, range: [Id; 2], at: &Witness, pieces: &[Piece]) -> Checked<Interval> {
    require_finite(range)?;
    let branches = context.branches(body);
    let ceilings = each_piece(context, range, false, pieces, |view, _| {
        let terms = view.bounded_all(&branches)?;
        terms.into_iter().try_fold(None, |most, term| Ok(most.max(Some(view.patch().ceiling(term)?))))
    })?;
    let reached = values_at(context, at, &[range], &[body])?.pop().ok_or(Reason::Malformed)?;
    Ok(Interval::between(reached.lower().clone(), ceilings.into_iter().flatten().max().ok_or(Reason::Malformed)?))
}

/// The integral from the lesser end of a range to the greater.
pub fn integral(context: &mut Context, body: Id, range: [Id; 2], pieces: &[Piece]) -> Checked<Interval> {
    Ok(sum(&each_piece(context, range, true, pieces, |view, _| view.integral(body))?, pieces))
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
