//! Carrying the error `e = y - p` over one step, from `t = -1` to `t = 1`.
//!
//! Write `R` for the frame that the step before ended with, `Q` for the guess at its inverse, and `Ψ` for the frame of
//! this step. Nothing is asked of `Ψ`. A good one keeps `Ψ e` nearly constant, so that the crude bound on `e` within
//! the step is not handed on to the next.

use super::step::Linearised;
use super::trajectory::Segment;
use numcert_cert_format::evidence::Stride;
use numcert_kernel::arithmetic::matrix::{self, Matrix, NORM_BITS, Vector};
use numcert_kernel::arithmetic::{Bound, Interval, Model};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::guess::contract;
use numcert_kernel::meter::{List, Meter, Paid, Precision};
use numcert_kernel::term::{Context, Id, Ode, Unary, unary_range};

/// What is known at the end of a step: `frame (y - position)` lies in `offset`.
pub struct State {
    pub time: Id,
    pub position: Vector,
    pub frame: Matrix,
    pub offset: Vector,
}

/// None of these can make a result wrong.
struct Precisions {
    /// For the jump between two guesses, which nearly cancel.
    jump: Precision,
    /// For `Q` and `Ψ`, which are only guesses.
    guesses: Precision,
    /// For products of those, and for the box that is handed on.
    carried: Precision,
    /// For what only bounds an error.
    norms: Precision,
    /// For Grönwall's factor.
    growth: Precision,
}

impl Precisions {
    fn of(context: &Context, stride: &Stride) -> Paid<Self> {
        let rough = context.precision(stride.bits[1])?;
        Ok(Self {
            jump: context.precision(stride.bits[0])?.finer(16),
            carried: rough.finer(8),
            guesses: rough,
            norms: Precision::fixed(NORM_BITS, context.meter()),
            growth: Precision::fixed(8, context.meter()),
        })
    }
}

/// The error at the start of a step: `e(-1) = Q z - misfit e(-1)`, and `‖e(-1)‖ <= size`.
struct Start {
    q: Matrix,
    z: Vector,
    misfit: Matrix,
    size: Bound,
}

/// The error at the start.
///
/// `z = R e(-1) = R (y - position) + R (position - p(-1))` is known, and `e(-1) = Q z - (Q R - I) e(-1)`.
/// Tested: `‖Q R - I‖ <= k < 1`. Then `‖e(-1)‖ <= ‖Q z‖ / (1 - k)`.
fn error_at_start(state: &State, f: &Linearised, q: Matrix, bits: &Precisions) -> Checked<Start> {
    let meter = bits.jump.meter();
    let new_position = List::new(meter).filled(f.guess.polynomials.iter().map(|p| p.at(-1, &bits.jump)))?;
    let jump = matrix::sub(&state.position, &new_position, &bits.jump)?;
    let z = matrix::add(&state.offset, &matrix::apply(&state.frame, &jump, &bits.jump)?, &bits.jump)?;
    let misfit = matrix::misfit(&q, &state.frame, &bits.carried)?;
    let size = contract(&misfit, &matrix::apply(&q, &z, &bits.guesses)?, &f.radii, meter)?;
    Ok(Start { q, z, misfit, size })
}

/// A bound `s` on `‖e‖` over the whole step.
///
/// Picard's map contracts in the norm weighted by `exp(-‖J‖ t)`, so the solution goes on, and is the only one, for as
/// long as it is in the tube `‖e‖ <= 1`. Until then, by Grönwall's inequality,
/// `‖e‖ <= s = (‖e(-1)‖ + 2 ‖δ‖) exp(2 ‖J‖)`. Tested: `s < 1`, so it never leaves.
fn error_within(f: &Linearised, start: &Start, defects: &Vector, bits: &Precisions) -> Checked<Bound> {
    let meter = bits.norms.meter();
    let lipschitz = matrix::stretch(&sizes(&f.slopes, f.radii.len(), meter)?, &f.radii, meter)?;
    let exponent = Interval::point(lipschitz.value().shifted(1));
    let growth = unary_range(Unary::Exp, &exponent, &bits.growth)?.magnitude();
    let forced = matrix::norm(defects, &f.radii)? * &Bound::units(2, 0);
    let s = (forced + &start.size) * &growth;
    require(s < Bound::ONE, Reason::Escapes)?;
    Ok(s)
}

/// A box that holds `Ψ(-1) e(-1) = Ψ(-1) Q z - Ψ(-1) (Q R - I) e(-1)`. The first two matrices are multiplied before they
/// meet the box `z`, since a good frame makes their product triangular.
fn framed_start(frame: &[Model], start: &Start, radii: &[Bound], bits: &Precisions) -> Paid<Vector> {
    let meter = bits.norms.meter();
    let before = frame_at(frame, radii.len(), -1, meter)?;
    let carried = matrix::apply(&matrix::product(&before, &start.q, &bits.carried)?, &start.z, &bits.carried)?;
    let error = matrix::ball(&start.size, radii, meter)?;
    let slip = matrix::apply(&before, &matrix::apply(&start.misfit, &error, &bits.norms)?, &bits.norms)?;
    matrix::sub(&carried, &slip, &bits.carried)
}

/// A box that holds `(Ψ e)' = (Ψ' + Ψ J) e + Ψ δ` all over the step, where `‖e‖ <= s`.
fn framed_rate(frame: &[Model], f: &Linearised, s: &Bound, defects: &Vector, bits: &Precisions) -> Paid<Vector> {
    let meter = bits.norms.meter();
    let n = f.radii.len();
    let mut drift = List::new(meter).filled(frame.iter().map(|entry| entry.slope(&bits.guesses)))?;
    for (place, slope) in f.slopes.iter().enumerate().filter(|(_, slope)| slope.norm() != Bound::ZERO) {
        let (k, j) = (place / n, place % n);
        for i in 0..n {
            let product = frame[i * n + k].mul(slope, &bits.guesses)?;
            drift[i * n + j] = drift[i * n + j].add(&product, &bits.guesses)?;
        }
    }
    let error = matrix::ball(s, &f.radii, meter)?;
    let from_error = matrix::apply(&sizes(&drift, n, meter)?, &error, &bits.norms)?;
    let from_defect = matrix::apply(&sizes(frame, n, meter)?, defects, &bits.norms)?;
    matrix::add(&from_error, &from_defect, &bits.norms)
}

/// A matrix of models is one list, row by row. This makes a number of each entry.
fn each_entry(models: &[Model], n: usize, meter: &Meter, value: impl Fn(&Model) -> Paid<Interval>) -> Paid<Matrix> {
    List::new(meter).filled(models.chunks(n).map(|row| List::new(meter).filled(row.iter().map(&value))))
}

/// A bound on the size of each entry. Times a box that is symmetric about 0, it holds the true product.
fn sizes(models: &[Model], n: usize, meter: &Meter) -> Paid<Matrix> {
    each_entry(models, n, meter, |entry| Ok(Interval::point(entry.norm().value().clone())))
}

fn frame_at(frame: &[Model], n: usize, t: i8, meter: &Meter) -> Paid<Matrix> {
    each_entry(frame, n, meter, |entry| entry.polynomial_at(t, meter).map(Interval::point))
}

fn read_frame(stride: &Stride, n: usize, bits: &Precision) -> Paid<List<Model>> {
    let read_row = |row: &[_]| matrix::read(row, n, bits.meter(), |entry| Model::guess(entry, bits));
    let rows = matrix::read(&stride.frame, n, bits.meter(), |row| read_row(row))?;
    List::of(bits.meter(), rows.into_iter().flatten())
}

impl State {
    /// The position 0 and the identity for a frame, so that the offset holds the initial values.
    pub fn initial(context: &mut Context, ode: &Ode, bits: u32) -> Checked<Self> {
        let offset = context.evaluate(&ode.initial, &[], bits)?;
        let meter = context.meter();
        let n = offset.len();
        let row = |i| List::of(meter, (0..n).map(|j| Interval::integer((i == j).into())));
        let frame = List::new(meter).filled((0..n).map(row))?;
        let position = List::of(meter, (0..n).map(|_| Interval::integer(0)))?;
        Ok(Self { time: ode.time, position, frame, offset })
    }

    /// The state at the end of a step, and the solution on it.
    ///
    /// The step has length 2, so `Ψ(1) e(1)` is `Ψ(-1) e(-1)` plus twice a mean of `(Ψ e)'`. That is the next offset,
    /// for the frame `Ψ(1)` and the position `p(1)`.
    pub fn advance(&self, context: &mut Context, end: Id, stride: &Stride, f: Linearised) -> Checked<(Self, Segment)> {
        let bits = &Precisions::of(context, stride)?;
        let meter = bits.norms.meter();
        let n = f.radii.len();
        let defects = List::of(meter, f.guess.defects.iter().map(Interval::within))?;
        let q = matrix::guessed_matrix(&stride.inverse, n, &bits.guesses)?;
        let start = error_at_start(self, &f, q, bits)?;
        let s = error_within(&f, &start, &defects, bits)?;

        let frame = read_frame(stride, n, &bits.guesses)?;
        let rate = framed_rate(&frame, &f, &s, &defects, bits)?;
        let at_start = framed_start(&frame, &start, &f.radii, bits)?;
        let at_middle = matrix::add(&at_start, &rate, &bits.carried)?;
        let offset = matrix::add(&at_middle, &rate, &bits.carried)?;

        let mut position = List::new(meter);
        let mut solution = List::new(meter);
        for (p, radius) in f.guess.polynomials.into_iter().zip(f.radii) {
            position.push(Interval::point(p.polynomial_at(1, meter)?))?;
            solution.push(p.widened(&(radius * &s)))?;
        }
        let ends = [context.constant(self.time, stride.bits[0])?, context.constant(end, stride.bits[0])?];
        let state = Self { time: end, position, frame: frame_at(&frame, n, 1, meter)?, offset };
        Ok((state, Segment { ends, solution, speeds: f.speeds }))
    }
}
