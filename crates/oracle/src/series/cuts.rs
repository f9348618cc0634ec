//! Where to cut the range of an inverse function, so that its zero is seen to be the only one and Newton's method finds it.

use crate::numeric::convert::{level, to_dyadic, to_float, to_number};
use numcert_kernel::arithmetic::{Dyadic, Interval};
use numcert_kernel::fault::{Checked, Reason};
use numcert_rules::series::{Equation, Quantity};
use rug::Float;

const MAX_CELLS: usize = 400;
/// On a cell that may hold the zero, the greatest slope over the least, in bits: at first, and if that does not do.
const SPREADS: [f64; 2] = [0.4, 0.1];

/// The zero, and the cuts that led to it.
pub fn solved(equation: &mut Equation) -> Checked<(Quantity, Vec<Dyadic>)> {
    let coarse = cuts_for(equation, SPREADS[0])?;
    let first = attempt(equation, coarse.clone());
    if first.as_ref().is_err_and(|fault| !fault.is_final()) {
        let fine = cuts_for(equation, SPREADS[1])?;
        if fine != coarse {
            return attempt(equation, fine);
        }
    }
    first
}

fn attempt(equation: &mut Equation, cuts: Vec<Dyadic>) -> Checked<(Quantity, Vec<Dyadic>)> {
    Ok((equation.value(&cuts.iter().map(to_number).collect::<Vec<_>>())?, cuts))
}

fn cuts_for(equation: &mut Equation, spread: f64) -> Checked<Vec<Dyadic>> {
    let (mut cuts, mut cells) = (Vec::new(), vec![equation.span()?]);
    for _ in 0..MAX_CELLS {
        let Some(cell) = cells.pop() else {
            cuts.sort();
            return Ok(cuts);
        };
        let cut = shortest_inside(&cell).unwrap_or(cell.lower().clone());
        match will_do(equation, &cell, &cut, spread) {
            Ok(true) => continue,
            Err(fault) if fault.is_final() => return Err(fault),
            _ => cells.extend([cell.lower(), cell.upper()].map(|end| Interval::between(end.clone(), cut.clone()))),
        }
        cuts.push(cut);
    }
    Err(Reason::NotOneRoot.into())
}

/// Intervals overstate how much the slope varies, so that is judged at three points.
fn will_do(equation: &mut Equation, cell: &Interval, inside: &Dyadic, spread: f64) -> Checked<bool> {
    if !equation.may_vanish(cell)? {
        return Ok(true);
    } else if equation.slopes(cell)?.contains_zero() {
        return Ok(false);
    }
    let (mut least, mut greatest) = (f64::INFINITY, f64::NEG_INFINITY);
    for place in [cell.lower(), inside, cell.upper()] {
        let size = level(equation.slopes(&Interval::point(place.clone()))?.magnitude().value());
        (least, greatest) = (least.min(size), greatest.max(size));
    }
    Ok(greatest - least <= spread)
}

/// The number with the fewest bits between the ends, so that different calls share their cuts.
fn shortest_inside(cell: &Interval) -> Option<Dyadic> {
    const MAX_BITS: i64 = 100_000;
    let length = cell.top() - cell.lower().grid().min(cell.upper().grid());
    let precision = length.clamp(0, MAX_BITS) as u32 + 8;
    let [lower, upper] = [cell.lower(), cell.upper()].map(|end| to_float(end, 0, precision));
    // At most one multiple of this power of two is inside, and at least one of a quarter of it.
    let step = Float::with_val(precision, &upper - &lower).get_exp()?;
    let mut candidates = (step - 2..=step).rev().map(|step| ((lower.clone() >> step).floor() + 1_u32) << step);
    candidates.find(|cut| *cut < upper).map(|cut| to_dyadic(&cut, 0))
}
