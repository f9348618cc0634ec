//! What the stretches and the points show about a claim, a supremum and an integral.

use super::partition::layout;
use super::steps::without_steps;
use numcert_cert_format::evidence::{Partition, Witness};
use numcert_kernel::arithmetic::Interval;
use numcert_kernel::fault::{Checked, Reason, require, require_of};
use numcert_kernel::meter::{List, Paid};
use numcert_kernel::piece::Charts;
use numcert_kernel::range::{self, holds_throughout, values_at};
use numcert_kernel::term::{CLOSED, Context, Domain, Id, Inequality, OPEN, Terms};

/// The inequality itself, or the opposite of one of its constraints. Wherever one of these holds, the claim does.
pub fn alternative(domain: Domain, claim: &Inequality, number: u32) -> Checked<Inequality> {
    let Some(index) = number.checked_sub(1) else { return Ok(*claim) };
    Ok(domain.constraints.get(index as usize).ok_or(Reason::Malformed)?.opposite())
}

/// The differences of their two sides, on which alone it depends whether the alternatives hold.
pub fn gaps(terms: &mut Terms, domain: Domain, claim: &Inequality) -> Paid<List<Id>> {
    let all = [claim].into_iter().chain(domain.constraints);
    List::new(terms.meter()).filled(all.map(|each| terms.sub(each.sides[0], each.sides[1])))
}

/// Tested: the inequality is defined and holds at the witness.
pub fn holds_at(
    context: &mut Context,
    charts: &dyn Charts,
    inequality: &Inequality,
    ranges: &[[Id; 2]],
    witness: &Witness,
) -> Checked<()> {
    let excess = context.terms.sub(inequality.sides[0], inequality.sides[1])?;
    let excess = &values_at(context, charts, witness, ranges, &[excess])?[0];
    let sign = excess.upper().sign();
    require_of(excess, if inequality.strict { sign.is_lt() } else { sign.is_le() }, Reason::Inequality)
}

/// Tested: on each stretch and at each point, the alternative that is named for it holds. With no variable there is
/// just one point.
pub fn holds(
    context: &mut Context,
    charts: &dyn Charts,
    domain: Domain,
    claim: &Inequality,
    partition: &Partition,
    alternatives: &[u32],
) -> Checked<()> {
    let (stretches, points) = (&partition.stretches, &partition.points);
    require(alternatives.len() == stretches.len() + points.len(), Reason::Malformed)?;
    let (on_stretches, at_points) = alternatives.split_at(stretches.len());
    let (&[range], &[open]) = (domain.ranges, domain.open) else {
        let ([], [], [witness]) = (domain.ranges, &stretches[..], &points[..]) else {
            return Err(Reason::Malformed.into());
        };
        return holds_at(context, charts, &alternative(domain, claim, at_points[0])?, &[], witness);
    };
    let gaps = gaps(&mut context.terms, domain, claim)?;
    let layout = layout(context, &gaps, range, open, partition)?;
    for (index, stretch) in stretches.iter().enumerate() {
        let (ends, open) = layout.stretches[index];
        let mut inequality = alternative(domain, claim, on_stretches[index])?;
        inequality.sides = without_steps(context, charts, inequality.sides, (ends, open), stretch)?;
        holds_throughout(context, charts, &inequality, ends, open, &stretch.pieces)?;
    }
    for (index, witness) in points.iter().enumerate() {
        let inequality = alternative(domain, claim, at_points[index])?;
        let held = holds_at(context, charts, &inequality, &[layout.range], witness);
        held.map_err(|fault| fault.in_part("point", index, points.len()))?;
    }
    Ok(())
}

/// It is at least the value at the witness, and at most the greatest of the bounds on the stretches and at the points.
pub fn supremum(
    context: &mut Context,
    charts: &dyn Charts,
    body: Id,
    range: [Id; 2],
    witness: &Witness,
    partition: &Partition,
) -> Checked<Interval> {
    let layout = layout(context, &[body], range, CLOSED, partition)?;
    let least = values_at(context, charts, witness, &[range], &[body])?[0].lower().clone();
    let mut most = least.clone();
    for (stretch, &(ends, open)) in partition.stretches.iter().zip(layout.stretches.iter()) {
        let [body] = without_steps(context, charts, [body], (ends, open), stretch)?;
        most = most.max(range::ceiling(context, charts, body, ends, open, &stretch.pieces)?);
    }
    for point in &partition.points {
        most = most.max(values_at(context, charts, point, &[layout.range], &[body])?[0].upper().clone());
    }
    Ok(Interval::between(least, most))
}

/// The sum of the integrals over the stretches. Tested: the integrand is defined at the points between them too.
pub fn integral(
    context: &mut Context,
    charts: &dyn Charts,
    body: Id,
    range: [Id; 2],
    partition: &Partition,
) -> Checked<Interval> {
    require(partition.period.is_none(), Reason::Malformed)?;
    let layout = layout(context, &[body], range, OPEN, partition)?;
    for point in &partition.points {
        values_at(context, charts, point, &[range], &[body])?;
    }
    let pieces = partition.stretches.iter().flat_map(|stretch| &stretch.pieces);
    let bits = &range::summing(pieces.map(|piece| piece.bits), context.meter())?;
    let mut sum = Interval::integer(0);
    for (stretch, &(ends, open)) in partition.stretches.iter().zip(layout.stretches.iter()) {
        let [body] = without_steps(context, charts, [body], (ends, open), stretch)?;
        sum = sum.add(&range::integral(context, charts, body, ends, &stretch.pieces)?, bits)?;
    }
    Ok(sum)
}
