//! The supremum of a function that falls without bound toward an end, where no piece can enclose it.

use super::results::holds;
use numcert_cert_format::evidence::{Number, Partition, Witness};
use numcert_kernel::arithmetic::Interval;
use numcert_kernel::fault::Checked;
use numcert_kernel::meter::List;
use numcert_kernel::piece::Charts;
use numcert_kernel::range::values_at;
use numcert_kernel::term::{CLOSED, Context, Domain, Id, Inequality, dyadic};

/// It is at least the value at the witness. Tested: the function is at most the ceiling on the whole range.
pub fn capped_supremum(
    context: &mut Context,
    charts: &dyn Charts,
    (body, range): (Id, [Id; 2]),
    witness: &Witness,
    ceiling: &Number,
    partition: &Partition,
) -> Checked<Interval> {
    let ceiling = dyadic(&mut context.terms, ceiling)?;
    let claim = Inequality::between([body, ceiling], false, context.terms.origin_of(body));
    let cases = partition.stretches.len() + partition.points.len();
    let always_the_claim = List::of(context.meter(), core::iter::repeat_n(0, cases))?;
    let domain = Domain { ranges: &[range], open: &[CLOSED], constraints: &[] };
    holds(context, charts, domain, &claim, partition, &always_the_claim)?;
    let reached = values_at(context, charts, witness, &[range], &[body])?;
    Ok(reached[0].hull(&context.constant(ceiling, witness.bits)?))
}
