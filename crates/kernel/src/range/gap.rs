//! An inequality with constraints, as alternatives.

use crate::meter::{List, Paid};
use crate::term::{Domain, Id, Inequality, Terms};

/// `excess <= 0`, or `excess < 0`.
#[derive(Clone, Copy)]
pub struct Gap {
    pub excess: Id,
    pub strict: bool,
}

/// That of the inequality, and then that of the opposite of each constraint. At each point any one of them will do.
pub fn gaps(terms: &mut Terms, domain: Domain, claim: &Inequality) -> Paid<List<Gap>> {
    let mut gaps = List::new(terms.meter());
    for each in [*claim].into_iter().chain(domain.constraints.iter().map(Inequality::opposite)) {
        gaps.push(Gap { excess: terms.sub(each.sides[0], each.sides[1])?, strict: each.strict })?;
    }
    Ok(gaps)
}
