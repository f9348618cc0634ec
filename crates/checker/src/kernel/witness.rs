//! Values at a point.

use crate::piece::{Recorded, View};
use crate::prelude::*;
use crate::term::{Context, Id, X, ZERO};
use numcert_cert_format::evidence::{Method, Number, Witness};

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
            // A limit needs the term to be defined beside the point, on each side that is in the range.
            let step = context.dyadic(&Number { mantissa: vec![1], exponent: -i64::from(bits / 2) });
            let (below, above, [start, end]) = (context.sub(z, step), context.add(z, step), ranges[0]);
            let ends = if z == start { [z, above] } else { [below, if z == end { z } else { above }] };
            let regular = View::over(context, &Recorded::new(&[]), ends, Some(z), bits)?.bounded(term)?;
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
