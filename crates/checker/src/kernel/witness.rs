//! Values at a point.

use crate::piece::{Recorded, View};
use crate::prelude::*;
use crate::term::{Context, Id, X, ZERO};
use numcert_cert_format::evidence::{Method, Witness};

/// The coordinates of a witness. Tested: each lies in its range.
pub fn coordinates(context: &mut Context, witness: &Witness, ranges: &[[Id; 2]]) -> Checked<Vec<Id>> {
    require(witness.points.len() == ranges.len(), Reason::Malformed)?;
    let coordinate = |(point, &range)| {
        let point = context.point(point, range)?;
        context.inside(point, range, witness.bits).map(|()| point)
    };
    witness.points.iter().zip(ranges).map(coordinate).collect()
}

/// The values of `terms` at a witness.
pub fn values_at(context: &mut Context, witness: &Witness, ranges: &[[Id; 2]], terms: &[Id]) -> Checked<Vec<Interval>> {
    let (point, bits) = (coordinates(context, witness, ranges)?, witness.bits);
    let exact = |context: &mut Context, term: Id| match (witness.method, &point[..]) {
        (Method::Limit, &[z]) => {
            let regular = View::over(context, &Recorded::new(&[]), [z; 2], Some(z), bits)?.bounded(term)?;
            context.substitute(regular, X, ZERO)
        }
        (Method::Limit, _) => Err(Reason::Malformed.into()),
        _ => context.substitute_all(term, &point),
    };
    if witness.method == Method::Intervals {
        return context.evaluate(&point, &[], bits).and_then(|variables| context.evaluate(terms, &variables, bits));
    }
    let constants = terms.iter().map(|&term| exact(context, term)).collect::<Checked<Vec<_>>>()?;
    context.evaluate(&constants, &[], bits)
}
