//! Where an inequality stops holding, between a sample that passes and one that does not.

use super::span::{Probe, Span};
use crate::exact::candidates;
use crate::text::text_of;
use numcert_cert_format::evidence::Point;
use numcert_kernel::meter::Paid;
use numcert_kernel::term::{Binary, Context, Id, Term, Terms, Unary, X, ZERO};
use rug::Float;

const HALVINGS: u32 = 150;
/// By chance, a formula this short is not found in so narrow a window.
const MAX_GUESSED_LENGTH: usize = 20;
const MAX_SOLUTIONS: usize = 16;

pub enum Boundary {
    Exact(Point),
    /// The last point that passes, and the first that does not.
    Between([Float; 2]),
}

/// The nearest two neighbours of which only the first passes, from the sample with this index.
pub fn change(passes: &[bool], from: usize) -> Option<[usize; 2]> {
    let failing = (0..passes.len()).filter(|&index| !passes[index]).min_by_key(|index| index.abs_diff(from))?;
    Some([if failing > from { failing - 1 } else { failing + 1 }, failing])
}

pub fn boundary(context: &mut Context, span: &Span, probe: &Probe, indices: [usize; 2]) -> Boundary {
    let [mut good, mut bad] = indices.map(|index| span.samples[index].clone());
    let is_between = |x: &Float, a: &Float, b: &Float| (a <= x && x <= b) || (b <= x && x <= a);
    for solution in solutions(&mut context.terms, probe.gap).unwrap_or_default() {
        if let Some(point) = text_of(&context.terms, solution).map(Point::Formula)
            && span.value_of(context, &point).is_ok_and(|x| is_between(&x, &good, &bad) && span.contains(&x))
        {
            return Boundary::Exact(point);
        }
    }
    for _ in 0..HALVINGS {
        let middle = (good.clone() + &bad) / 2;
        if probe.holds(context, &middle) { good = middle } else { bad = middle }
    }
    // Ties blur the place a little.
    let slack = (bad.clone() - &good).abs() << 20_u32;
    let window = [good.clone() - &slack, good.clone() + &slack];
    let found = candidates(window.each_ref()).into_iter().filter(|(_, x)| span.contains(x));
    match found.map(|(text, _)| text).min_by_key(String::len) {
        Some(text) if text.len() <= MAX_GUESSED_LENGTH => Boundary::Exact(Point::Formula(text)),
        _ => Boundary::Between([good, bad]),
    }
}

/// Constants that may make the gap 0, found by undoing its operations one at a time.
fn solutions(terms: &mut Terms, gap: Id) -> Paid<Vec<Id>> {
    let (mut pending, mut found) = (vec![(gap, ZERO)], Vec::new());
    while let Some((side, value)) = pending.pop().filter(|_| pending.len() + found.len() < MAX_SOLUTIONS) {
        if side == X {
            found.push(value);
        } else if !terms.is_constant(side) {
            pending.extend(undo(terms, side, value)?);
        }
    }
    Ok(found)
}

/// From `side = value` to equations for an operand of it.
fn undo(terms: &mut Terms, side: Id, value: Id) -> Paid<Vec<(Id, Id)>> {
    Ok(match terms.term(side) {
        Term::Unary(Unary::Neg, u) => vec![(u, terms.neg(value)?)],
        Term::Unary(Unary::Exp, u) => vec![(u, terms.unary(Unary::Log, value)?)],
        Term::Unary(Unary::Log, u) => vec![(u, terms.unary(Unary::Exp, value)?)],
        Term::Unary(Unary::Root(n), u) => vec![(u, terms.pow(value, n.into())?)],
        Term::Unary(Unary::Pow(k @ ..=64), u) => {
            let root = terms.unary(Unary::Root(k as u32), value)?;
            vec![(u, root), (u, terms.neg(root)?)]
        }
        Term::Binary(Binary::Add, u, c) | Term::Binary(Binary::Add, c, u) if terms.is_constant(c) => {
            vec![(u, terms.sub(value, c)?)]
        }
        Term::Binary(Binary::Mul, u, c) | Term::Binary(Binary::Mul, c, u) if terms.is_constant(c) => {
            vec![(u, terms.div(value, c)?)]
        }
        Term::Binary(Binary::Div, u, c) if terms.is_constant(c) => vec![(u, terms.mul(value, c)?)],
        Term::Binary(Binary::Div, c, u) if terms.is_constant(c) => vec![(u, terms.div(c, value)?)],
        Term::Binary(Binary::Max, u, v) => vec![(u, value), (v, value)],
        Term::Binary(Binary::Needs, u, _) => vec![(u, value)],
        _ => Vec::new(),
    })
}
