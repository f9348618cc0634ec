//! Quotients that are 0/0 at an end of a piece, as `coq/Limit.v` takes them.

use super::evidence::Limit;
use super::session::Session;
use crate::numeric::{Attempt, Model, Setback};
use crate::term::{Binary, Id, Term, Terms, derived, is_smooth, value_at};
use rug::Rational;
use std::collections::HashSet;

const MAX_ORDER: usize = 12;

fn vanishes(terms: &Terms, z: &Rational, id: Id) -> bool {
    value_at(terms, z, id).is_some_and(|value| value.is_zero())
}

/// The quotients whose denominator is 0 at `z`, each with whether its numerator holds another such.
fn singular_quotients(terms: &Terms, roots: &[Id], z: &Rational) -> Vec<(Id, [Id; 2], bool)> {
    // An exact value means nothing for a term that holds 0/0.
    let (mut found, mut punctured) = (Vec::new(), HashSet::new());
    for id in terms.subterms(roots) {
        if let Term::Binary(Binary::Div, a, b) = *terms.term(id)
            && !terms.is_constant(b)
            && !punctured.contains(&b)
            && vanishes(terms, z, b)
        {
            found.push((id, [a, b], punctured.contains(&a)));
            punctured.insert(id);
        } else if terms.term(id).operands().iter().any(|operand| punctured.contains(operand)) {
            punctured.insert(id);
        }
    }
    found
}

/// The candidates at which some denominator is 0, in rising order.
pub fn holes_among(terms: &Terms, roots: &[Id], mut candidates: Vec<Rational>) -> Vec<Rational> {
    candidates.sort();
    candidates.dedup();
    candidates.retain(|z| !singular_quotients(terms, roots, z).is_empty());
    candidates
}

/// Gives a model to each quotient that is 0/0 at `anchor`, on the piece from there to `other`.
pub fn establish_limits(session: &mut Session, roots: &[Id], [anchor, other]: [Id; 2]) -> Attempt<Vec<Limit>> {
    let Some(z) = session.terms.rational(anchor).cloned() else { return Ok(Vec::new()) };
    let stretch = session.stretch(anchor, other)?;
    let mut limits = Vec::new();
    for (id, operands, is_nested) in singular_quotients(session.terms, roots, &z) {
        let beyond = |what: &str| Setback::Beyond(format!("has {what} at {z}"));
        if is_nested {
            return Err(beyond("one 0/0 inside another"));
        }
        let mut derivatives = vec![operands];
        while let Some(&[above, below]) = derivatives.last()
            && vanishes(session.terms, &z, below)
        {
            let is_plain = |id| is_smooth(session.terms, id) && session.terms.is_manageable(id);
            if !(vanishes(session.terms, &z, above) && is_plain(above) && is_plain(below)) {
                return Err(beyond("a 0/0 that exact derivatives do not resolve"));
            } else if derivatives.len() > MAX_ORDER {
                return Err(beyond(&format!("a 0/0 of an order above {MAX_ORDER}")));
            }
            derivatives.push([above, below].map(|id| derived(session.terms, id)));
        }
        let above = deflations(session, derivatives.iter().map(|pair| pair[0]), &stretch)?;
        let below = deflations(session, derivatives.iter().map(|pair| pair[1]), &stretch)?;
        let quotient = session.guesser().quotient(&above[0], &below[0])?;
        session.piece.know(id, quotient[1].clone());
        limits.push(Limit { operands, deflations: [above, below], quotient });
    }
    Ok(limits)
}

/// Given a term and its derivatives, a guess for each but the last, divided by its zero.
fn deflations(session: &mut Session, derivatives: impl Iterator<Item = Id>, stretch: &Model) -> Attempt<Vec<Model>> {
    // Coq models them all, to see that they are defined.
    let plain: Vec<_> = derivatives.map(|id| session.model(id)).collect::<Attempt<_>>()?;
    let mut guesses: Vec<Model> = Vec::new();
    for order in 0..plain.len() - 1 {
        let rate = guesses.last().unwrap_or(&plain[plain.len() - 1]);
        guesses.push(session.guesser().deflated(order as u32, stretch, rate)?);
    }
    guesses.reverse();
    Ok(guesses)
}
