//! An antiderivative, from the pieces of its integrand.

use super::trajectory::{Segment, Trajectory};
use numcert_cert_format::evidence::{Chart, Piece, Quadrature};
use numcert_kernel::arithmetic::{Bound, Interval, Model};
use numcert_kernel::fault::Checked;
use numcert_kernel::meter::{List, Precision, Shared};
use numcert_kernel::piece::{Charts, View};
use numcert_kernel::range::{each_piece, integral, summing};
use numcert_kernel::term::{CLOSED, Context, Functions, Id, ONE, Value, dyadic, point};

/// The integral of `f` from `from`, or from the start of the span, as a function of its other end in the span.
///
/// Tested: `f` is bounded on the closed span. `from` is in the span, or else the integral over the approach converges.
/// The pieces of the approach test that `from` is on the side that is stated.
pub fn antiderivative(
    context: &mut Context,
    charts: &dyn Charts,
    f: Id,
    from: Option<Id>,
    Quadrature { span, pieces, approach, is_after }: &Quadrature,
) -> Checked<Value> {
    let span = [dyadic(&mut context.terms, &span[0])?, dyadic(&mut context.terms, &span[1])?];
    let rises = each_piece(context, charts, span, CLOSED, pieces, |view, index| {
        let piece = &pieces[index];
        rise(view, f, &piece.chart)
    })?;
    let bits = &summing(pieces.iter().map(|piece| piece.bits), context.meter())?;
    let parts = Parts { span, pieces, rises: &rises, bits };
    let (anchor, value) = match from {
        None => (span[0], Interval::integer(0)),
        Some(from) if approach.is_empty() => (from, Interval::integer(0)),
        Some(from) if *is_after => (span[1], integral(context, charts, f, [span[1], from], approach)?.neg()),
        Some(from) => (span[0], integral(context, charts, f, [from, span[0]], approach)?),
    };
    let (time, unshifted) = (context.constant(anchor, bits.count())?, parts.joined(context, Interval::integer(0))?);
    let there = unshifted.at(0, &Model::constant(&time, bits)?, &time, bits)?.range(bits)?;
    Ok(Value::functions(parts.joined(context, value.sub(&there, bits)?)?))
}

/// A model of the integral of `f` from the start of a piece, and a bound on `f`.
///
/// Under a chart from an end, `x` is not the variable of the models. The integral is then some part of the length times
/// a number in the range of `f`, and that length is the integral of 1.
pub fn rise(view: &mut View, f: Id, chart: &Chart) -> Checked<(Model, Bound)> {
    let term = view.bounded(f)?;
    let (enclosure, bits) = (view.patch.enclose(term)?, &view.patch.bits().clone());
    let range = enclosure.range(bits)?;
    if matches!(chart, Chart::Plain | Chart::Around(_)) {
        let from_the_middle = enclosure.model.antiderivative(bits)?;
        let from_the_start = from_the_middle.sub(&Model::constant(&from_the_middle.at(-1, bits)?, bits)?, bits)?;
        return Ok((from_the_start.mul(&Model::constant(view.patch.radius(), bits)?, bits)?, range.magnitude()));
    }
    let lengths = view.integral(ONE)?.hull(&Interval::integer(0));
    Ok((Model::constant(&lengths.mul(&range, bits)?, bits)?, range.magnitude()))
}

struct Parts<'a> {
    span: [Id; 2],
    pieces: &'a [Piece],
    rises: &'a [(Model, Bound)],
    bits: &'a Precision,
}

impl Parts<'_> {
    /// The antiderivative that has this value at the start of the span.
    fn joined(&self, context: &mut Context, mut value: Interval) -> Checked<Trajectory> {
        let (bits, meter) = (self.bits, self.bits.meter());
        let (mut start, mut steps) = (context.constant(self.span[0], bits.count())?, List::new(meter));
        for (piece, (rise, speed)) in self.pieces.iter().zip(self.rises) {
            let end = point(&mut context.terms, &piece.end, self.span)?;
            let end = context.constant(end, bits.count())?;
            let model = rise.add(&Model::constant(&value, bits)?, bits)?;
            value = model.at(1, bits)?;
            let (solution, speeds) = (List::of(meter, [model])?, List::of(meter, [speed.clone()])?);
            steps.push(Shared::new(Segment { ends: [start, end.clone()], solution, speeds }, meter)?)?;
            start = end;
        }
        Trajectory::join(&[], &steps, meter)
    }
}
