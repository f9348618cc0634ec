//! The tests of `coq/Test.v`, and the squares that pass them.

use super::evidence::Proposition;
use super::session::Session;
use crate::numeric::{Attempt, Model, Setback, lowest, squares_for};
use crate::term::{Binary, Id, Term, Unary};
use rug::Float;

/// The squares for each proposition.
pub fn floors(session: &mut Session, propositions: &[Proposition]) -> Attempt<Vec<Vec<Model>>> {
    propositions.iter().map(|proposition| floors_of(session, proposition)).collect()
}

fn floors_of(session: &mut Session, proposition: &Proposition) -> Attempt<Vec<Model>> {
    let unaided = |squares: Vec<Model>| {
        if squares.iter().all(|h| h.coefficients.is_empty()) { Ok(Vec::new()) } else { Err(Setback::Imprecise) }
    };
    match *proposition {
        Proposition::AtMost(a, b) => in_order(session, false, a, b),
        Proposition::Below(a, b) => in_order(session, true, a, b),
        Proposition::Equal(a, b) => {
            unaided(in_order(session, false, a, b)?).and(unaided(in_order(session, false, b, a)?))
        }
        Proposition::Apart(a, b) => {
            in_order(session, true, a, b).or_else(|_| in_order(session, true, b, a)).and_then(unaided)
        }
        Proposition::Domain(id) | Proposition::Throughout(id, _) => session.model(id).map(|_| Vec::new()),
    }
}

fn in_order(session: &mut Session, is_strict: bool, a: Id, b: Id) -> Attempt<Vec<Model>> {
    let difference = if a == b { session.terms.int(0) } else { session.terms.binary(Binary::Sub, b, a) };
    if let Some(gap) = session.terms.rational(difference) {
        return if gap.is_positive() || (gap.is_zero() && !is_strict) { Ok(Vec::new()) } else { Err(Setback::Untrue) };
    }
    let (lesser, greater) = (branches(session, a, Binary::Max)?, branches(session, b, Binary::Min)?);
    let gaps = lesser.iter().flat_map(|u| greater.iter().map(|v| v.sub(u)));
    gaps.map(|gap| margin(&gap, is_strict, session.bits)).collect()
}

/// The models of some values whose `Max`, or whose `Min`, is the term.
fn branches(session: &mut Session, id: Id, join: Binary) -> Attempt<Vec<Model>> {
    Ok(match *session.terms.term(id) {
        Term::Unary(Unary::Abs, a) if join == Binary::Max => {
            let u = session.model(a)?;
            vec![Model::clone(&u), u.neg()]
        }
        Term::Binary(f, a, b) if f == join => [branches(session, a, join)?, branches(session, b, join)?].concat(),
        _ => vec![Model::clone(&*session.model(id)?)],
    })
}

fn margin(gap: &Model, is_strict: bool, bits: u32) -> Attempt<Model> {
    if gap.lower() > 0 || (gap.lower() == 0 && !is_strict) {
        return Ok(Model::default());
    }
    let least = lowest(gap, bits).value;
    if least < -(gap.radius() + (gap.size() >> bits)) {
        return Err(Setback::Untrue);
    }
    squares_for(gap, &least, &Float::new(2))
}
