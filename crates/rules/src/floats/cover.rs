//! A claim on a whole range, from its blocks and their pieces.

use super::cell::{Frame, float, greatest_number};
use super::ideal::Ideals;
use super::walk::Walk;
use numcert_cert_format::evidence::{Block, FloatCover};
use numcert_kernel::arithmetic::Format;
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::List;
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
    let mut first = cover.first;
    for (index, block) in cover.blocks.iter().enumerate() {
        let frame = Frame::new(format, [first, block.last], &block.repeat, context.meter());
        let held = frame.and_then(|frame| holds_on(context, &gaps, &frame, block));
        held.map_err(|fault| fault.in_part("block", index, cover.blocks.len()))?;
        first = block.last + 1;
    }
    require(!cover.blocks.is_empty(), Reason::Uncovered)?;
    reaches_the_ends(context, (domain, 0), format, [cover.first, first], cover.bits)
}

/// Tested: the pieces are in order, and take in every index of the frame.
fn holds_on(context: &mut Context, gaps: &[Gap], frame: &Frame, block: &Block) -> Checked<()> {
    let (pieces, [first, last]) = (&block.pieces, frame.indices);
    let is_in_order = pieces.is_sorted_by(|before, after| before.last < after.last);
    require(is_in_order && pieces.first().is_some_and(|piece| first <= piece.last), Reason::Order)?;
    require(pieces.last().is_some_and(|piece| piece.last == last), Reason::Uncovered)?;
    context.in_runs(pieces.len(), RUN, |context, run| {
        let ideals = Ideals::none(context.meter());
        let mut walk = Walk::new(context, Some(0), &ideals)?;
        for index in run {
            let piece = &pieces[index];
            let start = index.checked_sub(1).map_or(first, |before| pieces[before].last + 1);
            let cell = frame.cell([start, piece.last], context.meter())?;
            let gap = *gaps.get(piece.pass.alternative as usize).ok_or(Reason::Malformed)?;
            let Some(cell) = cell.narrowed(context.meter())? else { continue };
            let held = walk.test(context, &[cell], &piece.pass, gap);
            held.map_err(|fault| fault.in_part("piece", index, pieces.len()))?;
        }
        Ok(List::<()>::new(context.meter()))
    })?;
    Ok(())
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
