//! Solutions of equations, in one unknown or many.

use crate::arithmetic::matrix::{self, Matrix, Vector};
use crate::prelude::*;
use crate::term::{Context, INFINITY, Id, MINUS_INFINITY, Term, Value};
use crate::witness::{coordinates, values_at};
use crate::work::{check_precision, interval_bits, product_cost};
use numcert_cert_format::evidence::{Ball, Cell};

/// The terms of the Jacobian, row by row.
pub fn jacobian(context: &mut Context, functions: &[Id], variables: core::ops::Range<usize>) -> Checked<Vec<Id>> {
    let entries = functions.iter().flat_map(|&f| variables.clone().map(move |variable| (f, variable)));
    entries.map(|(f, variable)| context.meter.spend(100).and_then(|()| context.partial(f, variable, true))).collect()
}

/// The Jacobian on a box. The equations are evaluated too, so they are defined and Lipschitz there.
pub fn slopes(context: &mut Context, equations: &[Id], cell: &[Interval], bits: u32) -> Checked<Matrix> {
    let terms = [jacobian(context, equations, 0..equations.len())?, equations.to_vec()].concat();
    context.meter.hold(interval_bits(terms.len(), bits))?;
    context.meter.spend(4 * terms.len() as u64 * product_cost(bits.into()))?;
    Ok(context.evaluate(&terms, cell, bits)?.chunks(equations.len()).take(equations.len()).map(<[_]>::to_vec).collect())
}

/// Kantorovich's test. Returns an enclosure of a zero of `f` in the ranges, and a box with no other zero.
///
/// Given: a centre `c`, a matrix `A`, and radii that define a norm and a ball around `c`. Tested: `‖I - A J‖ <= k < 1`
/// for every value `J` of the Jacobian on the ball, and `s = ‖A f(c)‖ / (1 - k) <= 1`. Then `x - A f(x)` contracts the
/// ball, and maps the one of radius `s` into itself. By Banach's theorem it has one fixed point, which is within `s`.
/// `A` is invertible because `k < 1`, so the fixed points are the zeros.
pub fn isolate(context: &mut Context, f: &[Id], ranges: &[[Id; 2]], ball: &Ball) -> Checked<[Vector; 2]> {
    let (n, fine, bits) = (f.len(), ball.centre.bits, ball.bits);
    check_precision(bits)?;
    let radii = matrix::radii(&ball.radii, n)?;
    let inverse = matrix::read(&ball.inverse, n, |row| matrix::vector(row, n, 256))?;
    let centre = coordinates(context, &ball.centre, ranges).and_then(|centre| context.evaluate(&centre, &[], fine))?;
    let around = |size: &Bound, bits| matrix::add(&centre, &matrix::ball(size, &radii), bits);
    let home = around(&Bound::units(1, 0), bits);
    let slopes = slopes(context, f, &home, bits)?;
    let entries = (slopes.iter().flatten().filter(|slope| !slope.is_zero()).count() + n) as u64;
    context.meter.spend((4 * entries * product_cost(bits.into()) + 10 * (n * n) as u64).saturating_mul(n as u64))?;
    let step = matrix::apply(&inverse, &values_at(context, &ball.centre, ranges, f)?, bits);
    let size = matrix::contract(&matrix::defect(&inverse, &slopes, bits), &step, &radii)?;
    require(size <= Bound::units(1, 0), Reason::Escapes)?;
    // The centre is known to be in range, which is enough if it is the zero.
    let zero = around(&size, fine + 8);
    for (x, &[start, end]) in zero.iter().zip(ranges).filter(|_| size != Bound::default()) {
        require(start == MINUS_INFINITY || context.constant(start, bits)?.upper() <= x.lower(), Reason::Outside)?;
        require(end == INFINITY || x.upper() <= context.constant(end, bits)?.lower(), Reason::Outside)?;
    }
    Ok([zero, home])
}

/// The constants of a binder, which make its equations exactly 0.
pub fn solved(context: &mut Context, binder: usize, equations: &[Id], zero: Vector) -> Checked<Value> {
    let unknowns: Vec<_> = (0..zero.len()).map(|output| context.intern(Term::Bound(binder, output))).collect();
    let residuals = equations.iter().map(|&f| context.substitute_all(f, &unknowns)).collect::<Checked<_>>()?;
    Ok(Value::Constants(zero, residuals))
}

/// The values of `a · f` on a cell with middle `m` lie in `a · f(m) + (a J) · (cell - m)`, by the mean value theorem.
pub fn combination(context: &mut Context, f: &[Id], a: &[Interval], cell: &[Interval], bits: u32) -> Checked<Interval> {
    let middle = |side: &Interval| Interval::point(side.ball(bits).0.clamp(side.lower().clone(), side.upper().clone()));
    let middle: Vec<_> = cell.iter().map(middle).collect();
    let offsets: Vec<_> = cell.iter().zip(&middle).map(|(side, middle)| side.sub(middle, bits)).collect();
    let at_middle = matrix::dot(a, &context.evaluate(f, &middle, bits)?, bits);
    let gradient = matrix::product(&[a.into()], &slopes(context, f, cell, bits)?, bits).concat();
    Ok(at_middle.add(&matrix::dot(&gradient, &offsets, bits), bits))
}

/// The only solution in a box. The cells cover the box, and each has no zero or lies where there is only the one.
pub fn solve(context: &mut Context, f: &[Id], ranges: &[[Id; 2]], ball: &Ball, cells: &[Cell]) -> Checked<Vector> {
    let ([zero, home], n, bits) = (isolate(context, f, ranges, ball)?, f.len(), ball.bits);
    let side = |&[start, end]: &[Id; 2]| Ok(context.constant(start, bits)?.hull(&context.constant(end, bits)?));
    let mut open = vec![ranges.iter().map(side).collect::<Checked<Vec<_>>>()?];
    for evidence in cells {
        let cell = open.pop().ok_or(Reason::Malformed)?;
        context.meter.hold(interval_bits(open.len() * n, bits))?;
        context.meter.spend(n as u64 * product_cost(bits.into()))?;
        let is_closed = match evidence {
            Cell::Split { variable, at } => {
                let (side, at) = (cell.get(*variable as usize).ok_or(Reason::Malformed)?, matrix::number(at)?);
                for end in [side.upper(), side.lower()] {
                    let mut part = cell.clone();
                    part[*variable as usize] = Interval::between(end.clone(), at.clone().rounded(bits, Round::Down));
                    open.push(part);
                }
                true
            }
            Cell::Empty => context.evaluate(f, &cell, bits)?.iter().any(|value| !value.contains_zero()),
            Cell::Combination(a) => {
                !combination(context, f, &matrix::vector(a, n, bits)?, &cell, bits)?.contains_zero()
            }
            Cell::Home => cell.iter().zip(&home).all(|(side, home)| side.hull(home) == *home),
        };
        require(is_closed, Reason::MayVanish)?;
    }
    require(open.is_empty(), Reason::Uncovered).map(|()| zero)
}
