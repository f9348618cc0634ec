//! The value of `solve`: the only solution in a box.

use super::ball::{isolate, slopes};
use numcert_cert_format::evidence::{Ball, Cell};
use numcert_kernel::arithmetic::matrix::{self, Vector};
use numcert_kernel::arithmetic::{Interval, Round};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::List;
use numcert_kernel::piece::Charts;
use numcert_kernel::term::{Context, Id, System};

/// The values of `a · f` on a cell with middle `m` lie in `a · f(m) + (a J) · (cell - m)`, by the mean value theorem.
pub fn combination(context: &mut Context, f: &[Id], a: &[Interval], cell: &[Interval], bits: u32) -> Checked<Interval> {
    let precision = &context.precision(bits)?;
    let mut m = List::new(context.meter());
    for side in cell {
        let (middle, _) = side.ball(precision)?;
        m.push(Interval::point(middle.clamp(side.lower().clone(), side.upper().clone())))?;
    }
    let at_middle = matrix::dot(a, context.evaluate(f, &m, bits)?.iter(), precision)?;
    let gradient = matrix::combine(a, &slopes(context, f, cell, bits)?, precision)?;
    let swing = matrix::dot(&gradient, matrix::sub(cell, &m, precision)?.iter(), precision)?;
    Ok(at_middle.add(&swing, precision)?)
}

/// The ball holds a solution. Tested: the cells cover the box, and each has no solution or lies in the ball, which has
/// only the one. The two parts of a cell cover it wherever the cut is.
pub fn solve(
    context: &mut Context,
    charts: &dyn Charts,
    system: &System,
    ball: &Ball,
    cells: &[Cell],
) -> Checked<Vector> {
    let f = &system.equations;
    let isolated = isolate(context, charts, f, &system.ranges, ball)?;
    let bits = &context.precision(ball.bits)?;
    let meter = bits.meter();
    let mut whole = List::new(meter);
    for &[start, end] in system.ranges.iter() {
        whole.push(context.constant(start, ball.bits)?.hull(&context.constant(end, ball.bits)?))?;
    }
    let mut open = List::of(meter, [whole])?;
    for evidence in cells {
        let cell: Vector = open.pop().ok_or(Reason::Malformed)?;
        match evidence {
            Cell::Split { variable, at } => {
                let side = cell.get(*variable as usize).ok_or(Reason::Malformed)?;
                let at = matrix::number(at, meter)?.rounded(bits, Round::Down)?;
                for end in [side.upper(), side.lower()] {
                    let mut part = List::of(meter, cell.iter().cloned())?;
                    part[*variable as usize] = Interval::between(end.clone(), at.clone());
                    open.push(part)?;
                }
            }
            Cell::Empty => {
                let values = context.evaluate(f, &cell, ball.bits)?;
                require(values.iter().any(|value| !value.contains_zero()), Reason::MayVanish)?;
            }
            Cell::Combination(a) => {
                let a = matrix::guessed_vector(a, f.len(), bits)?;
                let values = combination(context, f, &a, &cell, ball.bits)?;
                require(!values.contains_zero(), Reason::MayVanish)?;
            }
            Cell::Home => {
                for (side, home) in cell.iter().zip(isolated.home.iter()) {
                    require(home.lower() <= side.lower() && side.upper() <= home.upper(), Reason::MayVanish)?;
                }
            }
        }
    }
    require(open.is_empty(), Reason::Uncovered)?;
    Ok(isolated.zero)
}
