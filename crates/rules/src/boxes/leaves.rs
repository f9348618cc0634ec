//! The test of each node of a tree.

use super::cell::{Cell, round_of};
use super::extent::{End, Extent, SIDES};
use super::field::{Field, bounded};
use super::reduce::without_idle_variables;
use numcert_cert_format::evidence::{Node, Peak, Side, Slope};
use numcert_cert_format::syntax::Span;
use numcert_kernel::arithmetic::{Interval, Round};
use numcert_kernel::fault::{Checked, Fault, Reason, require};
use numcert_kernel::meter::{List, Precision};
use numcert_kernel::range::Gap;
use numcert_kernel::term::{Claim, Context, Domain, Id, Inequality, ZERO, point};

/// Tests what a node needs beside its children.
pub fn test(context: &mut Context, field: &mut Field, gaps: &[Gap], cell: &Cell, node: &Node) -> Checked<()> {
    match node {
        Node::Halve(_) | Node::Split { .. } | Node::Aim(_) => Ok(()),
        &Node::Face { variable, side, slope } => rises_toward(context, field, cell, (variable as usize, side), slope),
        &Node::Climb { variable, side, .. } => reaches(context, field, cell, (variable as usize, round_of(side))),
        Node::Plain => {
            field.enter(context, cell, false)?;
            require_met(cell, &field.plain(context, &cell.aim, &[])?)
        }
        Node::Linear => {
            field.enter(context, cell, true)?;
            require_met(cell, &field.linear(context, &cell.aim, &[])?)
        }
        Node::Quadratic => {
            field.enter(context, cell, true)?;
            require_met(cell, &field.quadratic(context, &cell.aim)?)
        }
        Node::Concave(peak) => concave(context, field, gaps, cell, peak),
        &Node::Exact { bits } => exact(context, field, cell, bits),
        // Another family might read 0/0 as a limit, from just one side of a cut. So there must be none.
        Node::Handed => require_defined(context, field, cell),
    }
}

fn require_met(cell: &Cell, aim: &Extent) -> Checked<()> {
    match aim.closure() {
        _ if aim.is_below_zero(cell.strict) => Ok(()),
        Some(values) => Err(Fault::found(Reason::Inequality, values)),
        None => Err(Reason::Inequality.into()),
    }
}

fn require_defined(context: &mut Context, field: &mut Field, cell: &Cell) -> Checked<()> {
    field.enter(context, cell, true)?;
    field.plain(context, &cell.aim, &[]).map(drop)
}

/// Tested: the aim is continuous on the box with this face.
fn reaches(context: &mut Context, field: &mut Field, cell: &Cell, (variable, side): (usize, Round)) -> Checked<()> {
    field.enter(context, &cell.with_edge(variable, side, false, context.meter())?, true)?;
    field.continuous(context, &cell.aim, &[]).map(drop)
}

/// Tested: the aim is continuous up to the face, and short of it does not fall toward it. So it is nowhere above its
/// values on the face. If it is `Steep`, it is below them.
fn rises_toward(
    context: &mut Context,
    field: &mut Field,
    cell: &Cell,
    (variable, side): (usize, Side),
    slope: Slope,
) -> Checked<()> {
    let (meter, side) = (&context.meter().clone(), round_of(side));
    reaches(context, field, cell, (variable, side))?;
    let slopes = if slope == Slope::Linear {
        field.linear(context, &cell.aim, &[variable])?
    } else {
        field.enter(context, &cell.with_edge(variable, side, true, meter)?, true)?;
        field.plain(context, &cell.aim, &[variable])?
    };
    let toward = if side == Round::Up { slopes } else { slopes.neg() };
    require(toward.is_above_zero(slope == Slope::Steep), Reason::MayVanish)
}

/// The aim is defined, and with the fixed variables in their places it is a constant or is exactly 0.
fn exact(context: &mut Context, field: &mut Field, cell: &Cell, bits: u32) -> Checked<()> {
    require_defined(context, field, cell)?;
    let aim = cell.aim_as_a_term(&mut context.terms)?;
    if context.terms.is_constant(aim) {
        return context.compare([aim, ZERO], cell.strict, bits, Reason::Inequality);
    }
    require(!cell.strict && context.is_exactly_zero(aim)?, Reason::Inequality)
}

/// The claim that a `Handed` leaf leaves to the next argument.
pub fn handed(context: &mut Context, cell: &Cell) -> Checked<Claim> {
    let meter = &context.meter().clone();
    let aim = cell.aim_as_a_term(&mut context.terms)?;
    let ranges = List::new(meter).filled((0..cell.axes.len()).map(|index| cell.ends(&mut context.terms, index)))?;
    let open = List::of(meter, cell.axes.iter().map(|axis| SIDES.map(|side| axis.extent.end(side).is_open())))?;
    let claim = Inequality::between([aim, ZERO], cell.strict, Span::default());
    Ok(without_idle_variables(&mut context.terms, Domain { ranges: &ranges, open: &open, constraints: &[] }, &claim)?)
}

/// Around a point `z` of the closed box, the aim is `F(z) + g d - d M d/2`, for a mean `M` of minus its Hessians.
///
/// Tested: that is at most 0, or below 0, for every step `d`. If `F(z)` and `g` are exactly 0, it is below 0 but at `z`,
/// and it does as well that some gap is met there.
fn concave(context: &mut Context, field: &mut Field, gaps: &[Gap], cell: &Cell, peak: &Peak) -> Checked<()> {
    let (meter, bits) = (&context.meter().clone(), peak.bits);
    require(peak.centre.len() == cell.axes.len(), Reason::Malformed)?;
    let (mut place, mut free) = (List::new(meter), List::new(meter));
    for (index, axis) in cell.axes.iter().enumerate() {
        let ends = cell.ends(&mut context.terms, index)?;
        let coordinate = if axis.is_fixed { ends[0] } else { point(&mut context.terms, &peak.centre[index], ends)? };
        if !axis.is_fixed {
            context.inside(coordinate, ends, bits)?;
            free.push(index)?;
        }
        place.push(coordinate)?;
    }
    let aim = cell.aim_as_a_term(&mut context.terms)?;
    let mut at_the_point = |context: &mut Context, term: Id, path: &[usize]| {
        let derivative = field.derivative(context, term, path)?;
        let value = context.terms.substitute_all(derivative, &place)?;
        context.constant(value, bits)
    };
    let value = at_the_point(context, aim, &[])?;
    let gradient = List::new(meter).filled(free.iter().map(|&index| at_the_point(context, aim, &[index])))?;
    let is_flat_zero = value.is_zero() && gradient.iter().all(Interval::is_zero);
    let gain = concave_bound(context, field, cell, &free, gradient)?;
    if let Some(excuse) = peak.excuse {
        require(is_flat_zero && !cell.is_auxiliary(), Reason::Inequality)?;
        let Gap { excess, strict } = *gaps.get(excuse as usize).ok_or(Reason::Malformed)?;
        let excess = context.terms.substitute_all(excess, &place)?;
        return context.compare([excess, ZERO], strict, bits, Reason::Inequality);
    }
    require_met(cell, &value.add(&gain, &context.precision(bits)?)?.into())
}

/// The most that `g d - d M d/2` can be. Gaussian elimination completes its squares, one variable at a time.
///
/// Tested: the aim and its gradient are continuous on the closed box, and each pivot is positive.
pub fn concave_bound(
    context: &mut Context,
    field: &mut Field,
    cell: &Cell,
    free: &[usize],
    mut g: List<Interval>,
) -> Checked<Interval> {
    let mut closed = cell.copy(context.meter())?;
    for axis in closed.axes.iter_mut() {
        let [lower, upper] = SIDES.map(|side| End { tilt: 0, ..axis.extent.end(side) });
        axis.extent = Extent::between(lower, upper);
    }
    field.enter(context, &closed, true)?;
    field.continuous(context, &cell.aim, &[])?;
    // The lower triangle, by rows.
    let mut m = List::new(context.meter());
    for (row, &i) in free.iter().enumerate() {
        field.continuous(context, &cell.aim, &[i])?;
        let mut entries = List::new(context.meter());
        for &j in &free[..=row] {
            entries.push(bounded(field.plain(context, &cell.aim, &[j, i])?)?.neg())?;
        }
        m.push(entries)?;
    }
    let (bits, mut gain): (&Precision, _) = (&field.bits, Interval::integer(0));
    for k in 0..free.len() {
        let pivot = m[k][k].clone();
        require(pivot.is_positive(), Reason::NotPositive)?;
        gain = gain.add(&g[k].pow(2, bits)?.div(&pivot.shifted(1), bits)?, bits)?;
        for i in k + 1..free.len() {
            let factor = m[i][k].div(&pivot, bits)?;
            g[i] = g[i].sub(&factor.mul(&g[k], bits)?, bits)?;
            m[i][i] = m[i][i].sub(&m[i][k].pow(2, bits)?.div(&pivot, bits)?, bits)?;
            for j in k + 1..i {
                m[i][j] = m[i][j].sub(&factor.mul(&m[j][k], bits)?, bits)?;
            }
        }
    }
    Ok(gain)
}
