//! A claim on a whole range, from its blocks and their pieces.

use super::cell::{Frame, float, greatest_number};
use super::walk::Walk;
use numcert_cert_format::evidence::{Block, FloatCover};
use numcert_kernel::arithmetic::Format;
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::{List, Paid};
use numcert_kernel::term::{Context, Domain, INFINITY, Id, Inequality, MINUS_INFINITY, Terms, scaled};

/// How many pieces may share one context.
const RUN: usize = 256;

/// `excess <= 0`, or `excess < 0`.
#[derive(Clone, Copy)]
pub struct Gap {
    pub excess: Id,
    pub strict: bool,
}

/// That of the inequality, and then that of the opposite of each constraint. At each point any one of them will do.
pub fn gaps(terms: &mut Terms, domain: Domain, claim: &Inequality) -> Paid<List<Gap>> {
    let mut gaps = List::new(terms.meter());
    for each in [*claim].into_iter().chain(domain.constraints.iter().map(Inequality::opposite)) {
        gaps.push(Gap { excess: terms.sub(each.sides[0], each.sides[1])?, strict: each.strict })?;
    }
    Ok(gaps)
}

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
    reaches_the_ends(context, domain, format, [cover.first, first], cover.bits)
}

/// Tested: the pieces are in order, and take in every index of the frame.
fn holds_on(context: &mut Context, gaps: &[Gap], frame: &Frame, block: &Block) -> Checked<()> {
    let (pieces, [first, last]) = (&block.pieces, frame.indices);
    let is_in_order = pieces.is_sorted_by(|before, after| before.last < after.last);
    require(is_in_order && pieces.first().is_some_and(|piece| first <= piece.last), Reason::Order)?;
    require(pieces.last().is_some_and(|piece| piece.last == last), Reason::Uncovered)?;
    context.in_runs(pieces.len(), RUN, |context, run| {
        let mut walk = Walk::new(context)?;
        for index in run {
            let piece = &pieces[index];
            let start = index.checked_sub(1).map_or(first, |before| pieces[before].last + 1);
            let cell = frame.cell([start, piece.last], context.meter())?;
            let gap = *gaps.get(piece.alternative as usize).ok_or(Reason::Malformed)?;
            let held = walk.test(context, &cell, piece, gap);
            held.map_err(|fault| fault.in_part("piece", index, pieces.len()))?;
        }
        Ok(List::<()>::new(context.meter()))
    })?;
    Ok(())
}

/// The blocks have the numbers from `first` up to `next`, without it. Tested: for a float variable, the nearest float
/// that they leave out on each side is outside the range, if there is one. For a real variable, they hold both ends.
fn reaches_the_ends(
    context: &mut Context,
    domain: Domain,
    format: Option<Format>,
    [first, next]: [i64; 2],
    bits: u32,
) -> Checked<()> {
    let (&[range], &[open]) = (domain.ranges, domain.open) else { return Err(Reason::Malformed.into()) };
    let numbers = [first - i64::from(format.is_some()), next];
    for (side, infinity) in [MINUS_INFINITY, INFINITY].into_iter().enumerate() {
        if format.is_some_and(|format| numbers[side].abs() > greatest_number(format)) {
            if range[side] != infinity {
                context.constant(range[side], bits)?;
            }
            continue;
        }
        let outside = float(format.unwrap_or(Format::F64), numbers[side]);
        let mantissa = outside.mantissa().to_i64().ok_or(Reason::Malformed)?;
        let outside = scaled(&mut context.terms, mantissa.into(), 2, outside.exponent())?;
        let sides = if side == 0 { [outside, range[0]] } else { [range[1], outside] };
        context.compare(sides, format.is_some() && !open[side], bits, Reason::Uncovered)?;
    }
    Ok(())
}
