//! The evidence for some propositions on a range, as `coq/Cover.v` takes it.

use super::evidence::{Piece, Proposition};
use super::limit::establish_limits;
use super::pieces::cut_up;
use super::propositions::floors;
use super::session::Session;
use crate::numeric::Attempt;
use crate::term::Id;

/// The holes are in rising order, and one at an end of the range is the term for that end.
pub fn cover(
    session: &mut Session,
    [start, end]: [Id; 2],
    holes: &[Id],
    propositions: &[Proposition],
) -> Attempt<Vec<(Id, Piece)>> {
    let roots: Vec<_> = propositions.iter().flat_map(Proposition::terms).collect();
    let inner = holes.iter().copied().filter(|&hole| hole != start && hole != end);
    let stops: Vec<_> = [start].into_iter().chain(inner).chain([end]).collect();
    cut_up(session, &stops, holes, |session, span| {
        let is_anchored = holes.contains(&span.ends()[0]);
        let limits = if is_anchored { establish_limits(session, &roots, span.ends())? } else { Vec::new() };
        let mark = session.piece.mark();
        let floors = floors(session, propositions)?;
        let later = session.piece.steps_from(mark);
        Ok(Piece { is_backward: span.is_backward, regular: session.piece.steps_from(0), limits, later, floors })
    })
}
