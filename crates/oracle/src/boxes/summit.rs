//! The top of a concave aim.

use super::scout::{Scout, tried};
use crate::exact::candidates;
use crate::numeric::convert::{middle_of, to_dyadic, to_float, to_point};
use crate::numeric::linear::solve;
use crate::numeric::real::Real;
use crate::stuck::Found;
use numcert_cert_format::evidence::{Node, Peak, Point};
use numcert_kernel::arithmetic::Interval;
use numcert_kernel::fault::{Checked, Reason};
use numcert_kernel::meter::List;
use numcert_rules::boxes::{Cell, concave_bound};
use rug::Float;

const MOST_STEPS: usize = 24;

/// Newton's method on the gradient, in the free variables, from `point`. `None` if it goes far out of the box.
pub fn newton(scout: &mut Scout, cell: &Cell, free: &[usize], mut point: Vec<Float>) -> Found<Option<Vec<Float>>> {
    let bits = scout.quest.bits;
    let mut here = cell.copy(scout.context.meter())?;
    for _ in 0..MOST_STEPS {
        free.iter().for_each(|&index| here.axes[index].extent = Interval::point(to_dyadic(&point[index], 0)).into());
        let Scout { context, field, .. } = scout;
        let mut system = || -> Checked<[Vec<Vec<Float>>; 2]> {
            field.enter(context, &here, false)?;
            let mut at = |path: &[usize]| {
                Checked::Ok(middle_of(field.plain(context, &cell.aim, path)?.closure().ok_or(Reason::Unbounded)?, bits))
            };
            let gradient = free.iter().map(|&i| Ok(vec![at(&[i])?])).collect::<Checked<_>>()?;
            let row = |&i: &usize| free.iter().map(|&j| at(&[i.min(j), i.max(j)])).collect();
            Ok([free.iter().map(row).collect::<Checked<_>>()?, gradient])
        };
        let Some(steps) = tried(system())?.and_then(|[hessian, gradient]| solve(hessian, gradient)) else {
            return Ok(None);
        };
        let mut is_done = true;
        for (&index, step) in free.iter().zip(steps) {
            let Some([low, high]) = ends(cell, index, bits) else { return Ok(None) };
            let width = high.clone() - &low;
            point[index] -= &step[0];
            is_done &= step[0].level()
                < width.level().min(point[index].level().max(width.level() - 20.0)) - f64::from(bits) / 2.0;
            if point[index] < low - width.clone() / 2 || point[index] > high + width / 2 {
                return Ok(None);
            }
        }
        if is_done {
            break;
        }
    }
    Ok(Some(point))
}

fn ends(cell: &Cell, index: usize, bits: u32) -> Option<[Float; 2]> {
    let values = cell.axes[index].extent.closure()?;
    Some([values.lower(), values.upper()].map(|end| to_float(end, 0, bits + 64)))
}

/// A leaf for an aim that is concave on the box, if one passes.
pub fn concave_leaf(scout: &mut Scout, cell: &Cell) -> Found<Option<Node>> {
    let (free, bits) =
        ((0..cell.axes.len()).filter(|&index| !cell.axes[index].is_fixed).collect::<Vec<_>>(), scout.quest.bits);
    let Some(all_ends) = (0..cell.axes.len()).map(|index| ends(cell, index, bits)).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    let no_gradient = List::of(scout.context.meter(), free.iter().map(|_| Interval::integer(0)))?;
    if tried(concave_bound(&mut scout.context, &mut scout.field, cell, &free, no_gradient))?.is_none() {
        return Ok(None);
    }
    let middle = all_ends.iter().map(|[low, high]| Float::with_val(bits, low + high) / 2).collect();
    let Some(top) = newton(scout, cell, &free, middle)? else { return Ok(None) };
    let near = |(x, [low, high]): (&Float, &[Float; 2])| match x {
        x if x <= low => Point::Start,
        x if x >= high => Point::End,
        x => to_point(x),
    };
    let short = |(x, [low, high]): (&Float, &[Float; 2])| {
        let window = (high.clone() - low).max(&x.clone().abs()) >> 36_u32;
        let formulas = candidates([&(x.clone() - &window), &(x.clone() + &window)]);
        formulas.into_iter().map(|formula| formula.0).min_by_key(String::len).map_or(Point::Start, Point::Formula)
    };
    let [near, short]: [Vec<_>; 2] =
        [top.iter().zip(&all_ends).map(near).collect(), top.iter().zip(&all_ends).map(short).collect()];
    let excuses = (1..scout.quest.gaps.len() as u32).filter(|_| cell.strict).map(Some);
    let peaks = [(near, None), (short.clone(), None)].into_iter().chain(excuses.map(|excuse| (short.clone(), excuse)));
    for (centre, excuse) in peaks {
        let leaf = Node::Concave(Box::new(Peak { centre, bits: bits + 32, excuse }));
        if scout.passes(cell, &leaf)? {
            return Ok(Some(leaf));
        }
    }
    Ok(None)
}
