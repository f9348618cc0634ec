//! Which families to try for an inequality about reals in several variables.

use crate::boxes::{self, MOST_NODES, Solver};
use crate::clock::Clock;
use crate::cover::inequality::Decision;
use crate::identities::{self, Rounds};
use crate::numeric::unmetered::subterms;
use crate::stuck::{Found, Stuck};
use numcert_cert_format::evidence::Argument;
use numcert_kernel::range::{excesses, require_finite};
use numcert_kernel::term::{Binary, Context, Domain, Inequality, Term, Unary};

/// The nodes of a tree that is tried before a long search for an identity.
const NODES_FOR_A_TRY: usize = 20_000;

/// From this degree on, even to multiply a polynomial out may take long. So a small tree goes first.
const HIGH_DEGREE: u64 = 40;
const NODES_FOR_A_GLANCE: usize = 300;

const NO_POLYNOMIAL: &str = "it is not a polynomial";

type Decided = Found<Decision<Vec<Argument>>>;

/// Whether there is a point in trying another way.
fn is_open(decided: &Decided, clock: &Clock) -> bool {
    matches!(decided, Err(Stuck::Said(..) | Stuck::Fault(_))) && !clock.has_run_out()
}

/// Whether it is a polynomial, and of at least this degree.
fn has_degree(context: &mut Context, domain: Domain, claim: &Inequality, least: u64) -> Found<bool> {
    let mut terms = Vec::new();
    for each in domain.constraints.iter().chain([claim]) {
        terms.extend(excesses(&mut context.terms, each)?);
    }
    Ok(identities::degree_of(context, &terms).is_some_and(|degree| degree >= least))
}

fn is_polynomial(context: &mut Context, domain: Domain, claim: &Inequality) -> Found<bool> {
    has_degree(context, domain, claim, 0)
}

/// Whether it has only roots, quotients and kinks beside polynomials.
fn is_algebraic(context: &Context, domain: Domain, claim: &Inequality) -> bool {
    let sides = domain.constraints.iter().chain([claim]).flat_map(|each| each.sides);
    sides.flat_map(|side| subterms(context, side, |id| context.terms.is_constant(id))).all(|id| {
        match context.terms.term(id) {
            Term::Unary(op, _) => matches!(op, Unary::Neg | Unary::Pow(_) | Unary::Root(_)),
            Term::Binary(op, ..) => !matches!(op, Binary::Power | Binary::Select),
            _ => true,
        }
    })
}

fn by_identities(context: &mut Context, clock: &Clock, domain: Domain, claim: &Inequality, rounds: Rounds) -> Decided {
    Ok(identities::decide(context, clock, domain, claim, rounds)?.map(|argument| vec![argument]))
}

fn by_a_quick_identity(context: &mut Context, clock: &Clock, domain: Domain, claim: &Inequality) -> Decided {
    match is_polynomial(context, domain, claim)? {
        true => by_identities(context, clock, domain, claim, Rounds::Quick),
        false => Err(Stuck::said(NO_POLYNOMIAL)),
    }
}

/// For the claims that names and kinks leave, which must not be turned back into what they came from.
fn as_a_polynomial(context: &mut Context, clock: &Clock, domain: Domain, claim: &Inequality) -> Decided {
    if !is_polynomial(context, domain, claim)? {
        let found = boxes::as_polynomials(context, clock, (domain, claim), as_a_polynomial)?;
        return found.map(Decision::Holds).ok_or(Stuck::said(NO_POLYNOMIAL));
    }
    let solved = boxes::by_a_linear_equation(context, clock, (domain, claim), as_a_polynomial)?;
    solved.map_or_else(|| by_identities(context, clock, domain, claim, Rounds::Quick), Ok)
}

/// Identities go first for a polynomial, since version 1 of the format has them. `solver` takes the simpler claims.
pub fn decide(context: &mut Context, clock: &Clock, domain: Domain, claim: &Inequality, solver: Solver) -> Decided {
    let (is_polynomial, stated) = (is_polynomial(context, domain, claim)?, (domain, claim));
    if has_degree(context, domain, claim, HIGH_DEGREE)? {
        let glance = boxes::decide(context, clock, stated, solver, NODES_FOR_A_GLANCE);
        if !is_open(&glance, clock) {
            return glance;
        }
    }
    let first = match is_polynomial && !domain.ranges.is_empty() {
        true => by_identities(context, clock, domain, claim, Rounds::Quick),
        false => Err(Stuck::said("")),
    };
    if !is_open(&first, clock) {
        return first;
    }
    let mut simpler = None;
    for simplify in [boxes::without_idle_parts, boxes::by_peeling, boxes::by_an_equation] {
        simpler = simplify(context, clock, stated, solver).transpose();
        match &simpler {
            Some(Err(Stuck::Said(..) | Stuck::Fault(_))) if !clock.has_run_out() => break,
            Some(_) => return simpler.unwrap_or(first),
            None => {}
        }
    }
    if !is_polynomial
        && !domain.constraints.is_empty()
        && let Ok(Some(arguments)) = boxes::by_confining(context, clock, stated, [by_a_quick_identity, solver])
    {
        return Ok(Decision::Holds(arguments));
    }
    let is_algebraic = is_algebraic(context, domain, claim);
    let by_names =
        |context: &mut Context| boxes::as_polynomials(context, clock, stated, as_a_polynomial).ok().flatten();
    // Boxes seldom reach infinity if the sides grow alike.
    let is_bounded = domain.ranges.iter().all(|&range| require_finite(range).is_ok());
    if is_algebraic
        && !is_bounded
        && let Some(arguments) = by_names(context)
    {
        return Ok(Decision::Holds(arguments));
    }
    let by_boxes =
        boxes::decide(context, clock, stated, solver, if is_algebraic { NODES_FOR_A_TRY } else { MOST_NODES });
    if !is_open(&by_boxes, clock) || !is_algebraic {
        return by_boxes.or_else(|stuck| simpler.unwrap_or(Err(stuck)));
    }
    if is_bounded && let Some(arguments) = by_names(context) {
        return Ok(Decision::Holds(arguments));
    }
    let last = match is_polynomial {
        true => by_identities(context, clock, domain, claim, Rounds::Long),
        false => by_boxes,
    };
    if !is_open(&last, clock) {
        return last;
    }
    boxes::decide(context, clock, stated, solver, MOST_NODES)
        .map_err(|stuck| if is_polynomial { last.err().unwrap_or(stuck) } else { stuck })
}
