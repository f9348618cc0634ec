//! A claim on a whole range, from its blocks and their pieces.

use super::cell::{Frame, float, greatest_number};
use super::ideal::Ideals;
use super::walk::Walk;
use numcert_cert_format::evidence::{Block, FloatCover, FloatPiece};
use numcert_kernel::arithmetic::Format;
use numcert_kernel::fault::{Checked, Fault, Reason, require};
use numcert_kernel::meter::{List, Meter};
use numcert_kernel::range::{Gap, gaps};
use numcert_kernel::term::{Context, Domain, Inequality};

/// How many pieces may share one context.
const RUN: usize = 256;

/// Each block starts at the number after the last of the block before it. So they leave none out.
pub fn holds(
    context: &mut Context,
    domain: Domain,
    formats: &[Option<Format>],
    claim: &Inequality,
    cover: &FloatCover,
) -> Checked<()> {
    let &[format] = formats else { return Err(Reason::Malformed.into()) };
    let gaps = gaps(&mut context.terms, domain, claim)?;
    // Each frame comes with the number of pieces before it.
    let (mut frames, mut first, mut count) = (List::new(context.meter()), cover.first, 0);
    let in_block = |fault: Fault, index| fault.in_part("block", index, cover.blocks.len());
    for (index, block) in cover.blocks.iter().enumerate() {
        let frame = frame_of(format, first, block, context.meter()).map_err(|fault| in_block(fault, index))?;
        frames.push((count, frame))?;
        (first, count) = (block.last + 1, count + block.pieces.len());
    }
    require(!cover.blocks.is_empty(), Reason::Uncovered)?;
    let (frames, gaps) = (&frames[..], &gaps[..]);
    context.in_runs(count, RUN, |context, run| {
        let ideals = Ideals::none(context.meter());
        let mut walk = Walk::new(context, Some(0), &ideals)?;
        for place in run {
            let index = frames.partition_point(|frame| frame.0 <= place) - 1;
            let ((before, frame), pieces) = (&frames[index], &cover.blocks[index].pieces);
            let held = holds_on(context, &mut walk, gaps, (frame, pieces), place - before);
            held.map_err(|fault| in_block(fault.in_part("piece", place - before, pieces.len()), index))?;
        }
        Ok(List::<()>::new(context.meter()))
    })?;
    reaches_the_ends(context, (domain, 0), format, [cover.first, first], cover.bits)
}

/// Tested: the pieces are in order, and take in every index of the frame.
fn frame_of(format: Option<Format>, first: i64, block: &Block, meter: &Meter) -> Checked<Frame> {
    let frame = Frame::new(format, [first, block.last], &block.repeat, meter)?;
    let (pieces, [first, last]) = (&block.pieces, frame.indices);
    let is_in_order = pieces.is_sorted_by(|before, after| before.last < after.last);
    require(is_in_order && pieces.first().is_some_and(|piece| first <= piece.last), Reason::Order)?;
    require(pieces.last().is_some_and(|piece| piece.last == last), Reason::Uncovered)?;
    Ok(frame)
}

/// One piece of a block. A cell with no float needs no test.
fn holds_on(
    context: &mut Context,
    walk: &mut Walk,
    gaps: &[Gap],
    (frame, pieces): (&Frame, &[FloatPiece]),
    index: usize,
) -> Checked<()> {
    let piece = &pieces[index];
    let start = index.checked_sub(1).map_or(frame.indices[0], |before| pieces[before].last + 1);
    let gap = *gaps.get(piece.pass.alternative as usize).ok_or(Reason::Malformed)?;
    let cell = frame.cell([start, piece.last], context.meter())?.narrowed(context.meter())?;
    cell.map_or(Ok(()), |cell| walk.test(context, &[cell], &piece.pass, gap))
}

/// The numbers from `first` up to `next`, without it, are covered. Tested: the range has its ends in order; for a float variable, the nearest float
/// that they leave out on each side is outside the range, if there is one. For a real variable, they hold both ends.
pub fn reaches_the_ends(
    context: &mut Context,
    (domain, variable): (Domain, usize),
    format: Option<Format>,
    [first, next]: [i64; 2],
    bits: u32,
) -> Checked<()> {
    let (range, open) = (domain.ranges[variable], domain.open[variable]);
    context.in_order(range, bits)?;
    let numbers = [first - i64::from(format.is_some()), next];
    for side in
        [0, 1].into_iter().filter(|&side| format.is_none_or(|format| numbers[side].abs() <= greatest_number(format)))
    {
        let outside = context.terms.dyadic(&float(format.unwrap_or(Format::F64), numbers[side]))?;
        let sides = if side == 0 { [outside, range[0]] } else { [range[1], outside] };
        context.compare(sides, format.is_some() && !open[side], bits, Reason::Uncovered)?;
    }
    Ok(())
}
