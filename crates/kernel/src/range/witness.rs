//! Values at a point, and the claims that they refute.

use crate::arithmetic::{Dyadic, Format, Interval};
use crate::fault::{Checked, Reason, require, require_of};
use crate::meter::List;
use crate::piece::Charts;
use crate::term::{Context, Domain, INFINITY, Id, Inequality, MINUS_INFINITY, point};
use numcert_cert_format::evidence::{Method, Witness};

/// The coordinates of a witness. Tested: each lies in its range.
pub fn coordinates(context: &mut Context, witness: &Witness, ranges: &[[Id; 2]]) -> Checked<List<Id>> {
    require(witness.points.len() == ranges.len(), Reason::Malformed)?;
    let mut coordinates = List::new(context.meter());
    for (given, &range) in witness.points.iter().zip(ranges) {
        let coordinate = point(&mut context.terms, given, range)?;
        context.inside(coordinate, range, witness.bits)?;
        coordinates.push(coordinate)?;
    }
    Ok(coordinates)
}

/// The values of `functions` at a witness, one for each.
pub fn values_at(
    context: &mut Context,
    charts: &dyn Charts,
    witness: &Witness,
    ranges: &[[Id; 2]],
    functions: &[Id],
) -> Checked<List<Interval>> {
    let place = coordinates(context, witness, ranges)?;
    if witness.method == Method::Intervals {
        let variables = context.evaluate(&place, &[], witness.bits)?;
        return context.evaluate(functions, &variables, witness.bits);
    }
    let mut constants = List::new(context.meter());
    for &f in functions {
        constants.push(match (witness.method, &place[..]) {
            (Method::Limit, &[z]) => charts.limit(context, f, z, ranges[0], witness.bits)?,
            (Method::OneSided, &[z]) => charts.one_sided_limit(context, f, z, ranges[0], witness.bits)?,
            (Method::Limit | Method::OneSided, _) => return Err(Reason::Malformed.into()),
            _ => context.terms.substitute_all(f, &place)?,
        })?;
    }
    context.evaluate(&constants, &[], witness.bits)
}

/// The values at a point where an inequality fails.
pub struct Failure {
    pub place: List<Id>,
    /// The side that should be the lesser, then the other.
    pub sides: [Interval; 2],
    /// The first less the second.
    pub gap: Interval,
}

/// Tested: the witness is in range, off the open ends, and meets the constraints, and the inequality fails there.
pub fn fails(
    context: &mut Context,
    charts: &dyn Charts,
    domain: Domain,
    claim: &Inequality,
    witness: &Witness,
) -> Checked<Failure> {
    let mut functions = List::of(context.meter(), claim.sides)?;
    for each in [claim].into_iter().chain(domain.constraints) {
        functions.push(context.terms.sub(each.sides[0], each.sides[1])?)?;
    }
    let values = values_at(context, charts, witness, domain.ranges, &functions)?;
    let [lesser, greater, gap, excesses @ ..] = &values[..] else { return Err(Reason::Malformed.into()) };
    for (constraint, excess) in domain.constraints.iter().zip(excesses) {
        let sign = excess.upper().sign();
        require(if constraint.strict { sign.is_lt() } else { sign.is_le() }, Reason::Outside)?;
    }
    let sign = gap.lower().sign();
    require_of(gap, if claim.strict { sign.is_ge() } else { sign.is_gt() }, Reason::NotRefuted)?;
    let place = coordinates(context, witness, domain.ranges)?;
    for ((&x, &[start, end]), open) in place.iter().zip(domain.ranges).zip(domain.open) {
        if open[0] && start != MINUS_INFINITY {
            context.compare([start, x], true, witness.bits, Reason::Outside)?;
        }
        if open[1] && end != INFINITY {
            context.compare([x, end], true, witness.bits, Reason::Outside)?;
        }
    }
    Ok(Failure { place, sides: [lesser.clone(), greater.clone()], gap: gap.clone() })
}

/// The value of a coordinate. Tested: it is a float of this format.
pub fn as_float(context: &mut Context, coordinate: Id, format: Format, bits: u32) -> Checked<Dyadic> {
    let value = context.constant(coordinate, bits)?;
    let rounded = format.round(&value, context.meter())?;
    Ok(rounded.as_point().filter(|_| rounded == value).ok_or(Reason::NotAFloat)?.clone())
}
