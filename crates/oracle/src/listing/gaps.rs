//! Where a function may have no value: around its poles, and outside its domain.

use super::question::{decimal_between, with_search};
use crate::accuracy::Accuracy;
use crate::clock::Clock;
use crate::numeric::convert::{middle_of, to_dyadic};
use crate::run::Options;
use crate::stuck::{Found, Stuck, is_certain};
use numcert_cert_format::syntax::Span;
use numcert_checker::Claims;
use numcert_kernel::arithmetic::Interval;
use numcert_kernel::fault::{Fault, Reason};
use numcert_kernel::term::{Binder, Context, INFINITY, Id, MINUS_INFINITY};
use rug::Float;

const BITS: u32 = 192;
/// A pole is located to this many bits.
const RESOLUTION: u32 = 32;
/// No pole is looked for past this power of two.
const HORIZON: u32 = 60;
/// Halving stops at this many doubtful cells, which are then left out whole.
const MAX_CELLS: usize = 4096;
const MAX_HOLES: usize = 1000;

/// A part of the range, with decimal ends. `None` is the end of the range itself.
pub struct Hole {
    pub ends: [Option<String>; 2],
    pub reason: String,
}

struct Cell {
    ends: [Float; 2],
    /// The subexpression that may have no value on it.
    culprit: Option<Span>,
}

struct Scan<'a> {
    context: &'a mut Context,
    function: Id,
    window: [Float; 2],
}

/// The holes in the range of the `count_roots` that the last item encloses, in order. It is a proposal: the counts
/// between them show that the function is defined there.
pub fn holes(claims: Claims, options: &Options) -> Result<Vec<Hole>, String> {
    let for_excerpts = claims.clone();
    with_search(claims, options, |search, clock, binder| {
        let Binder::Over(_, function, range) = search.context.terms.binders()[binder].clone() else {
            return Ok(Vec::new());
        };
        let context = &mut search.context;
        search.constants.ensure(context, &[function], &[range], Accuracy::Relative(128.0))?;
        let window = [end_of_window(context, range[0])?, end_of_window(context, range[1])?];
        if window[0] >= window[1] {
            return Ok(Vec::new());
        }
        let mut scan = Scan { context, function, window };
        let cells = scan.doubtful_cells(clock)?;
        let hole = |cell: Cell| {
            let reason = Stuck::Said(cell.culprit.or(Some(Span::default())), "may be undefined there".into());
            Some(Hole { ends: scan.widened(&cell)?, reason: reason.describe(&for_excerpts) })
        };
        let holes: Option<Vec<_>> = scan.merged(cells).into_iter().map(hole).collect();
        holes.filter(|holes| holes.len() <= MAX_HOLES).ok_or(Stuck::said("there are too many poles"))
    })
}

fn end_of_window(context: &mut Context, end: Id) -> Found<Float> {
    Ok(match end {
        INFINITY => Float::with_val(BITS, 1) << HORIZON,
        MINUS_INFINITY => Float::with_val(BITS, -1) << HORIZON,
        _ => middle_of(&context.constant(end, BITS)?, BITS),
    })
}

fn is_about_the_domain(fault: &Fault) -> bool {
    [Reason::ZeroDenominator, Reason::NegativeRoot, Reason::LogDomain, Reason::PowerDomain].contains(&fault.reason)
}

impl Scan<'_> {
    /// The width of the smallest cell around `x`.
    fn grain(&self, x: &Float) -> Float {
        let width = self.window[1].clone() - &self.window[0];
        x.clone().abs().max(&Float::with_val(BITS, 1)).min(&width) >> RESOLUTION
    }

    /// Halves each cell on which intervals do not show the function to be defined.
    fn doubtful_cells(&mut self, clock: &Clock) -> Found<Vec<Cell>> {
        let (mut found, mut pending) = (Vec::new(), vec![self.window.clone()]);
        while !pending.is_empty() {
            if clock.has_run_out() {
                return Err(Stuck::OutOfTime);
            }
            let is_crowded = pending.len() > MAX_CELLS;
            for [low, high] in std::mem::take(&mut pending) {
                let cell = Interval::between(to_dyadic(&low, 0), to_dyadic(&high, 0));
                let Err(fault) = self.context.evaluate(&[self.function], &[cell], BITS) else { continue };
                let (middle, width): (Float, _) = ((low.clone() + &high) / 2, high.clone() - &low);
                let is_last = is_crowded || is_certain(&fault) || width <= self.grain(&middle);
                // An overflow at the far end of a wide cell may hide a pole at its near end.
                let is_wide = width > middle.clone().abs();
                if is_last && is_about_the_domain(&fault) {
                    found.push(Cell { ends: [low, high], culprit: fault.origin });
                } else if !is_last && (is_about_the_domain(&fault) || is_wide) {
                    pending.extend([[low, middle.clone()], [middle, high]]);
                }
            }
        }
        found.sort_by(|a, b| a.ends[0].total_cmp(&b.ends[0]));
        Ok(found)
    }

    /// Joins the cells that would meet once they are widened.
    fn merged(&self, cells: Vec<Cell>) -> Vec<Cell> {
        let mut merged: Vec<Cell> = Vec::new();
        for cell in cells {
            let [low, high] = &cell.ends;
            match merged.last_mut() {
                Some(last) if low.clone() - &last.ends[1] < self.grain(low) * 16 => last.ends[1] = high.clone(),
                _ => merged.push(cell),
            }
        }
        merged
    }

    /// Short decimal ends, a little outside the cell.
    fn widened(&self, Cell { ends: [low, high], .. }: &Cell) -> Option<[Option<String>; 2]> {
        let moved = |x: &Float, grains: i32| self.grain(x) * grains + x;
        let between = |a: Float, b: Float| decimal_between(&to_dyadic(&a, 0), &to_dyadic(&b, 0));
        let start = if moved(low, -6) > self.window[0] { Some(between(moved(low, -5), moved(low, -1))?) } else { None };
        let end = if moved(high, 6) < self.window[1] { Some(between(moved(high, 1), moved(high, 5))?) } else { None };
        Some([start, end])
    }
}
