//! A ball that holds exactly one zero of a system `f`, in one unknown or many.

use numcert_cert_format::evidence::Ball;
use numcert_kernel::arithmetic::matrix::{self, Matrix, Vector};
use numcert_kernel::arithmetic::{Bound, Interval};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::guess::contract;
use numcert_kernel::meter::{List, Paid, Precision};
use numcert_kernel::piece::Charts;
use numcert_kernel::range::{coordinates, values_at};
use numcert_kernel::term::{Context, INFINITY, Id, MINUS_INFINITY, Term, Terms, Value, jacobian};

/// What is kept of a guess at the inverse of the Jacobian.
const INVERSE_BITS: u32 = 256;
/// What the zero has beyond the precision of the centre.
const GUARD_BITS: u32 = 8;

/// The Jacobian on a box. Tested: the equations are defined there too, so they are Lipschitz.
pub fn slopes(context: &mut Context, f: &[Id], cell: &[Interval], bits: u32) -> Checked<Matrix> {
    let n = f.len();
    let all = jacobian(&mut context.terms, f, 0..n)?.filled(f.iter().copied().map(Paid::Ok))?;
    let values = context.evaluate(&all, cell, bits)?;
    let rows = values.chunks(n).take(n).map(|row| List::of(context.meter(), row.iter().cloned()));
    Ok(List::new(context.meter()).filled(rows)?)
}

pub struct Isolated {
    /// A box that holds a zero, which is in the ranges.
    pub zero: Vector,
    /// A box that holds no other.
    pub home: Vector,
}

/// Kantorovich's test.
///
/// Given: a centre `c`, a matrix `A`, and radii that define a norm and a ball around `c`. Tested: `‖I - A J‖ <= k < 1`
/// for every value `J` of the Jacobian on the ball, and `s = ‖A f(c)‖ / (1 - k) <= 1`. Then `x - A f(x)` contracts the
/// ball, and maps the one of radius `s` into itself. By Banach's theorem it has one fixed point, which is within `s`.
/// `A` is invertible because `k < 1`, so the fixed points are the zeros.
pub fn isolate(
    context: &mut Context,
    charts: &dyn Charts,
    f: &[Id],
    ranges: &[[Id; 2]],
    ball: &Ball,
) -> Checked<Isolated> {
    let bits = &context.precision(ball.bits)?;
    let meter = bits.meter();
    let radii = matrix::radii(&ball.radii, f.len(), meter)?;
    let a = matrix::guessed_matrix(&ball.inverse, f.len(), &Precision::fixed(INVERSE_BITS, meter))?;
    let c = coordinates(context, &ball.centre, ranges)?;
    let c = context.evaluate(&c, &[], ball.centre.bits)?;
    let home = matrix::add(&c, &matrix::ball(&Bound::ONE, &radii, meter)?, bits)?;

    let j = slopes(context, f, &home, ball.bits)?;
    let step = matrix::apply(&a, &values_at(context, charts, &ball.centre, ranges, f)?, bits)?;
    let s = contract(&matrix::misfit(&a, &j, bits)?, &step, &radii, meter)?;
    require(s <= Bound::ONE, Reason::Escapes)?;

    let fine = &context.precision(ball.centre.bits)?.finer(GUARD_BITS);
    let zero = matrix::add(&c, &matrix::ball(&s, &radii, meter)?, fine)?;
    // The centre is known to be in the ranges, which is enough if it is the zero.
    if s != Bound::ZERO {
        require_inside(context, &zero, ranges, ball.bits)?;
    }
    Ok(Isolated { zero, home })
}

/// Tested: the whole box lies in the ranges.
fn require_inside(context: &mut Context, sides: &[Interval], ranges: &[[Id; 2]], bits: u32) -> Checked<()> {
    for (x, &[start, end]) in sides.iter().zip(ranges) {
        if start != MINUS_INFINITY {
            require(context.constant(start, bits)?.upper() <= x.lower(), Reason::Outside)?;
        }
        if end != INFINITY {
            require(x.upper() <= context.constant(end, bits)?.lower(), Reason::Outside)?;
        }
    }
    Ok(())
}

/// The constants of a binder, which make its equations exactly 0.
pub fn solved(terms: &mut Terms, binder: usize, f: &[Id], values: Vector) -> Paid<Value> {
    let mut unknowns = List::new(terms.meter());
    for output in 0..values.len() {
        unknowns.push(terms.intern(Term::Bound(binder, output))?)?;
    }
    let mut zeros = List::new(terms.meter());
    for &equation in f {
        zeros.push(terms.substitute_all(equation, &unknowns)?)?;
    }
    Ok(Value::Solution { values, zeros })
}
