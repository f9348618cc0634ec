//! Trying a point as a counterexample.

use crate::stuck::{Found, Stuck, is_certain};
use numcert_cert_format::evidence::{Method, Point, Witness};
use numcert_kernel::fault::Reason;
use numcert_kernel::range::{coordinates, fails};
use numcert_kernel::term::{Context, Domain, Inequality};
use numcert_rules::limits::SpecialPoints;

/// Enough to add any two doubles, and to tell a function of the least from its first terms.
pub const MOST_BITS: u32 = 3500;

/// The evidence that the claim fails at a point, if it does. An error that names the `place` if it is undefined there.
pub fn refute_at(
    context: &mut Context,
    (domain, claim): (Domain, &Inequality),
    points: Vec<Point>,
    place: &str,
) -> Found<Option<Witness>> {
    let mut witness = Witness { points, method: Method::Exact, bits: 0 };
    for bits in [256, MOST_BITS] {
        witness.bits = bits;
        match fails(context, &SpecialPoints, domain, claim, &witness).map_err(Stuck::from) {
            Ok(_) => return Ok(Some(witness)),
            Err(Stuck::Fault(fault)) if is_certain(&fault) && is_in_the_domain(context, domain, &witness)? => {
                return Err(Stuck::undefined(&fault, &format!(" at {place}")));
            }
            Err(Stuck::Fault(fault))
                if fault.found.as_ref().is_none_or(|found| !found.contains_zero() || found.is_zero()) =>
            {
                break;
            }
            Err(Stuck::OutOfTime) => return Err(Stuck::OutOfTime),
            Err(_) => {}
        }
    }
    Ok(None)
}

/// Whether the witness is at no open end, and no constraint is seen to fail there.
fn is_in_the_domain(context: &mut Context, domain: Domain, witness: &Witness) -> Found<bool> {
    let place = coordinates(context, witness, domain.ranges)?;
    for ((x, range), open) in place.iter().zip(domain.ranges).zip(domain.open) {
        if (0..2).any(|side| open[side] && range[side] == *x) {
            return Ok(false);
        }
    }
    for opposite in domain.constraints.iter().map(Inequality::opposite) {
        let lesser = context.terms.substitute_all(opposite.sides[0], &place)?;
        let greater = context.terms.substitute_all(opposite.sides[1], &place)?;
        if context.compare([lesser, greater], opposite.strict, witness.bits, Reason::Inequality).is_ok() {
            return Ok(false);
        }
    }
    Ok(true)
}
