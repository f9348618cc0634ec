//! Where to cut a box.

use super::aim::{Plane, aim_at};
use super::landscape::bounds;
use super::scout::{Scout, tried};
use crate::numeric::convert::{to_dyadic, to_f64, to_number};
use crate::stuck::Found;
use numcert_cert_format::evidence::{Node, Side};
use numcert_kernel::arithmetic::Round;
use numcert_kernel::fault::Checked;
use numcert_rules::boxes::Cell;
use rug::Float;

/// While nothing is bounded, no variable is cut this many times more than another.
const MOST_LEAD: u32 = 4;

fn split(variable: usize, at: f64, owner: Option<Side>) -> Node {
    Node::Split { variable: variable as u32, at: Box::new(to_number(&to_dyadic(&Float::with_val(53, at), 0))), owner }
}

/// In the middle, by value or by size, or at 0.
pub fn cut_of(cell: &Cell, variable: usize, is_undefined: bool) -> Node {
    let extent = &cell.axes[variable].extent;
    let [low, high] = bounds(extent);
    let outward =
        |near: f64| if near < 1.0 { 1.0 } else { (near * near.clamp(2.0, 1e9)).log2().ceil().exp2().min(1e300) };
    let by_size = |near: f64, far: f64| ((near.log2() + far.log2()) / 2.0).round().exp2();
    match (low, high) {
        _ if low < 0.0 && 0.0 < high && (is_undefined || !(high - low).is_finite()) => split(variable, 0.0, None),
        (_, f64::INFINITY) => split(variable, outward(low).max(low), None),
        (f64::NEG_INFINITY, _) => split(variable, (-outward(-high)).min(high), None),
        _ if low > 0.0 && high > 32.0 * low => split(variable, by_size(low, high), None),
        _ if high < 0.0 && low < 32.0 * high => split(variable, -by_size(-high, -low), None),
        _ => Node::Halve(variable as u32),
    }
}

/// Takes the point 0 off an end of a variable, if a constraint fails there. What is left may then be a divisor, or meet a strict claim.
pub fn peel(scout: &mut Scout, cell: &Cell, active: &[usize]) -> Found<Option<Node>> {
    for variable in scout.free_variables(cell) {
        let extent = &cell.axes[variable].extent;
        let sides = [(Round::Down, Side::Left), (Round::Up, Side::Right)].into_iter().enumerate();
        for (index, (round, side)) in sides {
            if bounds(extent)[index] == 0.0 && bounds(extent)[1 - index] != 0.0 && !extent.end(round).is_open() {
                let node = split(variable, 0.0, Some(side));
                let point = scout.children(cell, &node)?.remove(index);
                if is_let_off(scout, &point, active)? {
                    return Ok(Some(node));
                }
            }
        }
    }
    Ok(None)
}

fn is_let_off(scout: &mut Scout, cell: &Cell, active: &[usize]) -> Found<bool> {
    for &gap in active {
        let aimed = scout.only_child(cell, &aim_at(gap))?;
        if scout.passes(&aimed, &Node::Plain)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// For each variable, its share of what Taylor's formula overestimates. `None` if that has no bound.
pub fn overestimates(scout: &mut Scout, cell: &Cell) -> Found<Option<Vec<f64>>> {
    let Scout { context, field, .. } = scout;
    let mut find = || -> Checked<Vec<f64>> {
        field.enter(context, cell, true)?;
        field.continuous(context, &cell.aim, &[])?;
        let steps: Vec<_> = field.steps().iter().map(|(variable, step)| (*variable, to_f64(step, 0))).collect();
        let mut shares = vec![0.0; cell.axes.len()];
        for &(i, step) in &steps {
            let slopes = field.linear(context, &cell.aim, &[i]).or_else(|_| field.plain(context, &cell.aim, &[i]))?;
            let [low, high] = bounds(&slopes);
            shares[i] = (high - low + 1e-3 * high.abs()) * step;
        }
        Ok(shares)
    };
    Ok(tried(find())?.filter(|shares| shares.iter().sum::<f64>().is_normal()))
}

/// The variable with the greatest share, of the aim's overestimate and of the planes that meet in the box.
pub fn by_shares(mut shares: Vec<f64>, planes: &[&Plane]) -> usize {
    let total: f64 = shares.iter().sum();
    for plane in planes.iter().filter(|plane| plane.swing() > 0.0) {
        for (share, rise) in shares.iter_mut().zip(&plane.rises) {
            *share += total * rise.abs() / plane.swing() / planes.len() as f64;
        }
    }
    (0..shares.len()).max_by(|&a, &b| shares[a].total_cmp(&shares[b])).unwrap_or(0)
}

/// The variable whose parts look best by intervals.
pub fn by_trial(
    scout: &mut Scout,
    cell: &Cell,
    active: &[usize],
    cuts: &[u32],
    is_undefined: bool,
) -> Found<Option<usize>> {
    let mut variables = scout.free_variables(cell);
    variables.extend(active.iter().flat_map(|&gap| &scout.quest.variables[gap]));
    variables.sort_unstable();
    variables.dedup();
    variables
        .retain(|&index| !cell.axes[index].is_fixed && bounds(&cell.axes[index].extent).is_sorted_by(|a, b| a < b));
    let fewest = variables.iter().map(|&index| cuts[index]).min().unwrap_or(0);
    let mut best: Option<((f64, u32), usize)> = None;
    for variable in variables.into_iter().filter(|&index| cuts[index] <= fewest + MOST_LEAD) {
        let mut cost = 0.0;
        for part in scout.children(cell, &cut_of(cell, variable, is_undefined))? {
            let Scout { context, field, .. } = scout;
            let value = tried(field.enter(context, &part, false).and_then(|()| field.plain(context, &part.aim, &[])))?;
            cost += match value {
                Some(value) if value.is_below_zero(part.strict) => 0.0,
                _ if is_let_off(scout, &part, active)? => 0.0,
                Some(value) if bounds(&value)[1].is_finite() => 1.0 + 1e-3 * bounds(&value)[1].ln_1p(),
                Some(_) => 2.0,
                None => 2.5,
            };
        }
        let rank = (cost, cuts[variable]);
        if best.is_none_or(|best| rank < best.0) {
            best = Some((rank, variable));
        }
    }
    Ok(best.map(|best| best.1))
}
