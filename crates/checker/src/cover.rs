//! Rules about a whole range, from its pieces.

use crate::arithmetic::Interval;
use crate::fault::{Checked, Reason, require};
use crate::piece::{Recorded, Site, View};
use crate::term::{Context, INFINITY, Id, Inequality, MINUS_INFINITY};
use crate::witness::values_at;
use alloc::{format, vec::Vec};
use numcert_cert_format::evidence::{Piece, Point, Witness};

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
    #[cfg(feature = "std")]
    if let threads @ 2.. = context.meter.affordable_threads().min(pieces.len() / 32) {
        match in_parallel(context, threads, pieces.len(), check) {
            // One thread has all of the memory, so the verdict does not depend on the machine.
            Err(fault) if matches!(fault.reason, Reason::Limit("memory" | "threads")) => {}
            outcome => return outcome,
        }
    }
    (0..pieces.len()).map(|index| check(context, index)).collect()
}

/// Where the piece with this index starts.
pub fn junction(pieces: &[Piece], index: usize) -> &Point {
    index.checked_sub(1).map_or(&Point::Start, |before| &pieces[before].end)
}

/// Each thread has a copy of the context and an equal share of the memory. Their work is added up at the end.
#[cfg(feature = "std")]
fn in_parallel<T: Send>(
    context: &mut Context,
    threads: usize,
    count: usize,
    check: impl Fn(&mut Context, usize) -> Checked<T> + Sync,
) -> Checked<Vec<T>> {
    let (work, check) = (context.meter.work_left, &check);
    let shares = std::thread::scope(|scope| {
        let start = |first| {
            let mut copy = context.clone();
            copy.meter.memory_left /= 2 * threads as u64;
            let share = move || {
                Ok((
                    (first..count)
                        .step_by(threads)
                        .map(|index| check(&mut copy, index))
                        .collect::<Checked<Vec<_>>>()?,
                    work - copy.meter.work_left,
                ))
            };
            std::thread::Builder::new().stack_size(1 << 23).spawn_scoped(scope, share).ok()
        };
        let running: Vec<_> = (0..threads).map(start).collect();
        running
            .into_iter()
            .map(|thread| thread.and_then(|thread| thread.join().ok()).ok_or(Reason::Limit("threads"))?)
            .collect::<Checked<Vec<_>>>()
    })?;
    shares.iter().try_for_each(|share| context.meter.spend(share.1))?;
    let mut shares: Vec<_> = shares.into_iter().map(|share| share.0.into_iter()).collect();
    (0..count).map(|index| shares[index % threads].next().ok_or(Reason::Malformed.into())).collect()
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
    let rule = |view: &mut View, _| {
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
    let ceilings = each_piece(context, range, false, pieces, |view, _| {
        let terms = view.bounded_all(&branches)?;
        terms.into_iter().map(|term| view.patch().ceiling(term)).collect::<Checked<Vec<_>>>()
    })?;
    let reached = values_at(context, witness, &[range], &[body])?.pop().ok_or(Reason::Malformed)?;
    Ok(Interval::between(reached.lower().clone(), ceilings.into_iter().flatten().max().ok_or(Reason::Malformed)?))
}

/// The integral from the lesser end of a range to the greater.
pub fn integral(context: &mut Context, body: Id, range: [Id; 2], pieces: &[Piece]) -> Checked<Interval> {
    let parts = each_piece(context, range, true, pieces, |view, _| view.integral(body))?;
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
