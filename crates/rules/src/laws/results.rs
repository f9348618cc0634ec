//! What identities and antiderivatives show about a claim and about an integral.

use super::algebra::replace;
use super::identity::Prover;
use numcert_cert_format::evidence::{ClosedForm, Identity, Mixed, Point, Portion, Through};
use numcert_kernel::arithmetic::Interval;
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::List;
use numcert_kernel::range::{self, each_piece, excesses};
use numcert_kernel::term::{Binder, BinderKind, Domain, Id, Inequality, Term, X, ZERO, formula, point};

/// A binder's term, and another that equals it if that is defined.
///
/// For a root, tested: the evidence for the binder has shown that there is just one; the value is in the range; and the
/// function is defined and 0 there. For an integral, tested: its antiderivative leaves no rest.
pub fn value_of(prover: &mut Prover, closed_form: &ClosedForm) -> Checked<[Id; 2]> {
    let (ClosedForm::Root { binder, .. } | ClosedForm::Integral { binder, .. }) = *closed_form;
    let context = &mut *prover.context;
    let value = match (context.terms.binders().get(binder as usize), closed_form) {
        (Some(&Binder::Over(BinderKind::Root, f, range)), ClosedForm::Root { value, bits, .. }) => {
            context.established(binder as usize)?;
            let value = formula(&mut context.terms, value, &[], &[])?;
            context.inside(value, range, *bits)?;
            let residual = context.terms.substitute(f, X, value)?;
            context.constant(residual, *bits)?;
            require(prover.algebra.is_zero(&mut context.terms, residual)?, Reason::NotAnIdentity)?;
            value
        }
        (
            Some(&Binder::Over(BinderKind::Integral, f, [a, b])),
            ClosedForm::Integral { reversed, antiderivative, .. },
        ) => {
            let (change, rest) =
                prover.by_antiderivative(f, if *reversed { [b, a] } else { [a, b] }, antiderivative)?;
            require(rest == ZERO, Reason::Malformed)?;
            if *reversed { prover.context.terms.neg(change)? } else { change }
        }
        _ => return Err(Reason::Malformed.into()),
    };
    Ok([prover.context.terms.intern(Term::Bound(binder as usize, 0))?, value])
}

/// Tested: with the closed forms put in, the difference of the two sides is 0 and the claim is not strict; or else it
/// equals another term, and on each piece the claim holds for one of the two. Constraints are not used.
pub fn holds(
    prover: &mut Prover,
    domain: Domain,
    claim: &Inequality,
    closed_forms: &[ClosedForm],
    identity: &Identity,
    cover: Option<&Mixed>,
) -> Checked<()> {
    let place = match (domain.ranges, domain.open) {
        ([], []) => None,
        (&[range], &[open]) => Some((range, open)),
        _ => return Err(Reason::Malformed.into()),
    };
    let mut gap = prover.context.terms.sub(claim.sides[0], claim.sides[1])?;
    // The gap as it is stated must be defined too, so each binder needs its own evidence as well.
    let mut values = List::of(prover.context.meter(), [gap])?;
    for closed_form in closed_forms {
        let [bound, value] = value_of(prover, closed_form)?;
        gap = replace(&mut prover.context.terms, gap, bound, value)?;
        values.push(value)?;
    }
    let Some(Mixed { pieces, rewritten }) = cover else {
        require(!claim.strict, Reason::Inequality)?;
        return prover.vanishes(gap, &values, place, identity);
    };
    let (Some((range, open)), Through::Itself) = (place, identity.through) else {
        return Err(Reason::Malformed.into());
    };
    require(pieces.len() == rewritten.len(), Reason::Malformed)?;
    let result = prover.rewritten(gap, &values, place, identity)?;
    let terms = &mut prover.context.terms;
    let before = excesses(terms, &Inequality { sides: [gap, ZERO], ..*claim })?;
    let after = excesses(terms, &Inequality { sides: [result, ZERO], ..*claim })?;
    each_piece(prover.context, prover.charts, range, open, pieces, |view, index| {
        for f in view.factored_all(if rewritten[index] { &after } else { &before })? {
            view.below_zero(f, claim.strict)?;
        }
        Ok(())
    })?;
    Ok(())
}

/// The sum over the parts. Tested: the last ends where the range does, and the integrand is defined where two meet.
pub fn integral(prover: &mut Prover, f: Id, range: [Id; 2], parts: &[Portion]) -> Checked<Interval> {
    require(parts.last().is_some_and(|last| last.end == Point::End), Reason::Uncovered)?;
    let of_pieces = parts.iter().flat_map(|part| &part.pieces).map(|piece| piece.bits);
    let of_changes = parts.iter().filter_map(|part| Some(part.antiderivative.as_ref()?.identity.bits));
    let finest = of_pieces.chain(of_changes).max().unwrap_or(0);
    let bits = &range::summing([finest].into_iter(), prover.context.meter())?;
    let mut sum = Interval::integer(0);
    let mut start = range[0];
    for (index, part) in parts.iter().enumerate() {
        if index > 0 {
            prover.context.constant(start, finest)?;
            let at_junction = prover.context.terms.substitute(f, X, start)?;
            prover.context.constant(at_junction, finest)?;
        }
        let ends = [start, point(&mut prover.context.terms, &part.end, range)?];
        let (change, rest) = match &part.antiderivative {
            Some(given) => prover.by_antiderivative(f, ends, given)?,
            None => (ZERO, f),
        };
        sum = sum.add(&prover.context.constant(change, finest)?, bits)?;
        sum = sum.add(&range::integral(prover.context, prover.charts, rest, ends, &part.pieces)?, bits)?;
        start = ends[1];
    }
    Ok(sum)
}
