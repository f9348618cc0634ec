//! Models of the integrals in some terms, as `coq/Integral.v` makes them.

use super::evidence::Step;
use super::pieces::cut_up;
use super::session::Session;
use crate::numeric::{Attempt, Model};
use crate::term::{Id, Term};

pub fn establish_integrals(session: &mut Session, roots: &[Id]) -> Attempt<()> {
    for id in session.terms.subterms(roots) {
        let Term::Integral(parts @ [integrand, start, end]) = *session.terms.term(id) else { continue };
        if session.constants.find(id).is_some() {
            continue;
        }
        establish_integrals(session, &[integrand])?;
        let mut total = Model::default();
        let pieces = cut_up(session, &[start, end], &[], |session, span| {
            let area = session.model(integrand)?.area(session.bits);
            total = total.add(&session.stretch(span.end, span.start)?.mul(session.bits, &area));
            Ok(session.piece.steps_from(0))
        })?;
        session.constants.record(id, total, Some(Step::Integral(parts, pieces)));
    }
    Ok(())
}
