//! Raising the precision until the evidence is found.

use super::cover::cover;
use super::evidence::{Constants, Cover, Proposition};
use super::integral::establish_integrals;
use super::propositions::floors;
use super::session::Session;
use crate::numeric::{Attempt, Model, Setback};
use crate::obstacle::Obstacle;
use crate::term::{Id, Terms};

#[derive(Clone, Copy)]
pub struct Precisions {
    pub least: u32,
    pub most: u32,
}

fn search<T>(
    terms: &mut Terms,
    roots: &[Id],
    precisions: Precisions,
    attempt: impl Fn(&mut Session) -> Attempt<T>,
) -> Result<(Constants, T), Obstacle> {
    let mut bits = precisions.least;
    loop {
        let mut session = Session::new(terms, bits);
        match establish_integrals(&mut session, roots).and_then(|()| attempt(&mut session)) {
            Ok(found) => return Ok((Constants { bits, steps: session.constants.steps_from(0) }, found)),
            Err(Setback::Beyond(what)) => return Err(Obstacle(what)),
            Err(Setback::Untrue) => return Err(Obstacle("has a step that is false as Coq would state it".into())),
            Err(_) if bits < precisions.most => bits += (bits / 8).max(16),
            Err(_) => return Err(Obstacle(format!("is too tight, or too near the edge of a domain, for {bits} bits"))),
        }
    }
}

fn terms_of(propositions: &[Proposition]) -> Vec<Id> {
    propositions.iter().flat_map(Proposition::terms).collect()
}

pub fn prove_constants(
    terms: &mut Terms,
    propositions: &[Proposition],
    precisions: Precisions,
) -> Result<Constants, Obstacle> {
    Ok(search(terms, &terms_of(propositions), precisions, |session| floors(session, propositions))?.0)
}

pub fn prove_cover(
    terms: &mut Terms,
    range: [Id; 2],
    holes: &[Id],
    propositions: &[Proposition],
    precisions: Precisions,
) -> Result<Cover, Obstacle> {
    let roots = [&terms_of(propositions)[..], &range].concat();
    let (constants, pieces) = search(terms, &roots, precisions, |session| cover(session, range, holes, propositions))?;
    Ok(Cover { constants, pieces })
}

/// A model of a constant, to about `bits`.
pub fn approximate(terms: &mut Terms, id: Id, bits: u32) -> Result<Model, Obstacle> {
    let precisions = Precisions { least: bits, most: 4 * bits };
    Ok(search(terms, &[id], precisions, |session| Ok(Model::clone(&*session.model(id)?)))?.1)
}
