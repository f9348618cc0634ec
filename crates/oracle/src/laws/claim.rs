//! Claims that need algebra: sides that are equal, or that touch where only a law shows it.

use super::ends::End;
use super::primitive::exact_antiderivative;
use super::rewriting::{BITS, Rewriting, algebra, cover, vanishing};
use super::steps::solved_for;
use crate::clock::Clock;
use crate::cover::integral::is_reversed;
use crate::exact::candidates;
use crate::numeric::convert::to_float;
use crate::numeric::unmetered::subterms;
use numcert_cert_format::evidence::{Argument, ClosedForm, Mixed, Point, Through};
use numcert_kernel::term::{Binder, BinderKind, Context, INFINITY, Id, Inequality, Open, Term, ZERO, point};
use numcert_rules::laws::{Place, Prover, replace, value_of};
use numcert_rules::limits::SpecialPoints;

/// The nearness to an end within which a claim is covered as it was stated.
const STATED_WITHIN: i32 = 64;

/// The binders that the claim mentions are established.
pub fn equal(context: &mut Context, clock: &Clock, place: Place, claim: &Inequality) -> Option<Argument> {
    let mut gap = context.terms.sub(claim.sides[0], claim.sides[1]).ok().filter(|_| !claim.strict)?;
    let (mut closed_forms, mut values) = (Vec::new(), vec![gap]);
    for id in subterms(context, gap, |_| false) {
        let Term::Bound(binder, _) = context.terms.term(id) else { continue };
        for closed_form in closed_forms_of(context, clock, binder, [gap, id]) {
            let mut prover = Prover { algebra: algebra(context), context, charts: &SpecialPoints };
            if let Ok([bound, value]) = value_of(&mut prover, &closed_form) {
                gap = replace(&mut context.terms, gap, bound, value).ok()?;
                closed_forms.push(closed_form);
                values.push(value);
                break;
            }
        }
    }
    let identity = Box::new(vanishing(context, clock, gap, &values, place)?);
    Some(Argument::Laws { closed_forms, identity, cover: None })
}

/// Guesses, for the checker's rule to choose from.
fn closed_forms_of(context: &mut Context, clock: &Clock, index: usize, [gap, id]: [Id; 2]) -> Vec<ClosedForm> {
    let binder = index as u32;
    match context.terms.binders()[index] {
        Binder::Over(BinderKind::Root, ..) => {
            let window = context
                .constant(id, BITS)
                .map(|value| [value.lower(), value.upper()].map(|end| to_float(end, 0, BITS)));
            let short = window.map_or(Vec::new(), |window| candidates(window.each_ref()));
            let values = solved_for(context, gap, id).into_iter().chain(short.into_iter().map(|(text, _)| text));
            values.map(|value| ClosedForm::Root { binder, value, bits: BITS }).collect()
        }
        Binder::Over(BinderKind::Integral, f, [a, b]) => {
            let reversed = is_reversed(context, [a, b]);
            let found = exact_antiderivative(context, clock, f, if reversed { [b, a] } else { [a, b] });
            Vec::from_iter(found.map(|found| ClosedForm::Integral { binder, reversed, antiderivative: found.into() }))
        }
        _ => Vec::new(),
    }
}

/// A cover of the claim with every step taken, after which more zeros are seen to be exact.
pub fn rewritten_and_covered(
    context: &mut Context,
    clock: &Clock,
    on: ([Id; 2], Open),
    claim: &Inequality,
) -> Option<Argument> {
    let gap = context.terms.sub(claim.sides[0], claim.sides[1]).ok()?;
    let mut rewriting = Rewriting::new(context, gap, &[gap], Some(on), Through::Itself)?;
    while rewriting.advance(context, false) {}
    let result = Some(rewriting.current).filter(|_| !rewriting.rewrites.is_empty())?;
    let identity = Box::new(rewriting.identity(context, clock)?);
    let [before, after] = [gap, result].map(|gap| Inequality { sides: [gap, ZERO], ..*claim });
    let whole = cover(context, clock, &after, on).map(|pieces| Mixed { rewritten: vec![true; pieces.len()], pieces });
    let mixed = whole.or_else(|| with_stated_ends(context, clock, [&before, &after], on))?;
    Some(Argument::Laws { closed_forms: Vec::new(), identity, cover: Some(mixed.into()) })
}

/// The rewrites may hide how a term grows, so an open or infinite end is covered as it was stated.
fn with_stated_ends(
    context: &mut Context,
    clock: &Clock,
    [before, after]: [&Inequality; 2],
    (range, open): ([Id; 2], Open),
) -> Option<Mixed> {
    let mut stops = vec![(Point::Start, false)];
    for end in [0, 1].map(|side| End { range, side }) {
        if open[end.side] || end.is_infinite() {
            stops.push((end.point(context, STATED_WITHIN)?, end.side == 1));
        }
    }
    stops.push((Point::End, !open[1] && range[1] != INFINITY));
    let mut mixed = Mixed { pieces: Vec::new(), rewritten: Vec::new() };
    for pair in stops.windows(2) {
        let [(from, _), (to, is_rewritten)] = pair else { return None };
        let ends = [point(&mut context.terms, from, range).ok()?, point(&mut context.terms, to, range).ok()?];
        let open = [open[0] && *from == Point::Start, open[1] && *to == Point::End];
        let mut pieces = cover(context, clock, if *is_rewritten { after } else { before }, (ends, open))?;
        pieces.last_mut()?.end = to.clone();
        mixed.rewritten.extend(pieces.iter().map(|_| *is_rewritten));
        mixed.pieces.extend(pieces);
    }
    Some(mixed)
}
