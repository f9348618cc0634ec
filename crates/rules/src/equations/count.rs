//! Counting the zeros of a function of one variable.

use numcert_cert_format::evidence::{Chart, Side, Zeros};
use numcert_kernel::arithmetic::Interval;
use numcert_kernel::fault::{Checked, Reason, require, require_of};
use numcert_kernel::meter::{List, Paid, Table};
use numcert_kernel::piece::{Charts, Patch, View};
use numcert_kernel::range::each_piece;
use numcert_kernel::term::{Binary, CLOSED, Context, Id, ONE, Term, Terms, Unary, derivative};

/// A whole power or a negation has the zeros and the domain of its operand.
pub fn without_powers(terms: &Terms, mut f: Id) -> Id {
    while let Term::Unary(Unary::Pow(_) | Unary::Neg, operand) = terms.term(f) {
        f = operand;
    }
    f
}

/// The same for each factor of a product. No factor has a pole, so the product is 0 just where one of them is.
pub fn without_inner_powers(terms: &mut Terms, f: Id) -> Paid<Id> {
    let mut seen = Table::new(terms.meter());
    let mut pending = List::of(terms.meter(), [f])?;
    let mut product = ONE;
    while let Some(factor) = pending.pop() {
        match terms.term(factor) {
            _ if seen.insert(factor, ())?.is_some() => {}
            Term::Binary(Binary::Mul, a, b) => pending = pending.filled([b, a].map(Paid::Ok))?,
            Term::Unary(Unary::Pow(_) | Unary::Neg, a) => pending.push(a)?,
            _ => product = terms.mul(product, factor)?,
        }
    }
    Ok(product)
}

/// Tested: these values are all of one sign.
fn keeps_its_sign(values: &Interval) -> Checked<()> {
    require_of(values, !values.contains_zero(), Reason::MayVanish)
}

/// Whether a monotonic `g` has a zero on the piece.
///
/// Tested: `g` is a function of `X` alone, since an unknown has no known derivative; `g'` is defined and keeps its
/// sign; and `g` is not 0 at either end. Then `g` has one zero, strictly inside, if its signs at the ends differ. It has
/// none if they agree.
fn crosses(patch: &mut Patch, g: Id) -> Checked<bool> {
    require(patch.context.terms.is_function_of_x(g)?, Reason::Malformed)?;
    let slope = derivative(&mut patch.context.terms, g)?;
    keeps_its_sign(&patch.signed_range(slope)?)?;
    let model = patch.enclose(g)?.model;
    let first = model.at(-1, patch.bits())?;
    let last = model.at(1, patch.bits())?;
    keeps_its_sign(&first)?;
    keeps_its_sign(&last)?;
    Ok(first.is_positive() != last.is_positive())
}

/// All the zeros on one piece.
pub struct Found {
    /// Whether the end that the chart measures from is one.
    pub at_anchor: bool,
    /// Whether there is one strictly between the ends.
    pub inside: bool,
}

/// Away from the anchor, `f` has the zeros of its factor `g`. Tested: `g` is monotonic, or else keeps its sign.
pub fn on_piece(view: &mut View, f: Id, monotonic: bool) -> Checked<Found> {
    let factored = view.factored(f)?;
    let at_anchor = factored.touches_zero;
    if monotonic {
        return Ok(Found { at_anchor, inside: crosses(&mut view.patch, factored.sign)? });
    }
    keeps_its_sign(&view.patch.signed_range(factored.sign)?)?;
    Ok(Found { at_anchor, inside: false })
}

/// All the zeros in a range.
pub struct Census {
    /// How many are inside pieces.
    pub inside: usize,
    /// Those that are ends of pieces. End `i` is where piece `i` starts.
    pub ends: List<usize>,
}

/// Two pieces that meet at a zero name it by the same number, and it counts once. Different numbers are different
/// points: a piece with an anchor has positive width, and any other fails both tests if it ends at a zero.
pub fn census(context: &mut Context, charts: &dyn Charts, f: Id, range: [Id; 2], zeros: &Zeros) -> Checked<Census> {
    require(zeros.monotonic.len() == zeros.pieces.len(), Reason::Malformed)?;
    let rule = |view: &mut View, index: usize| on_piece(view, f, zeros.monotonic[index]);
    let all = each_piece(context, charts, range, CLOSED, &zeros.pieces, rule)?;
    let mut census = Census { inside: 0, ends: List::new(context.meter()) };
    for (index, found) in all.iter().enumerate() {
        if found.inside {
            census.inside += 1;
        }
        let anchor = match zeros.pieces[index].chart {
            Chart::From { side: Side::Right, .. } | Chart::Fine { side: Side::Right } => index + 1,
            Chart::From { side: Side::Left, .. } | Chart::Fine { side: Side::Left } => index,
            // These find no zero at an anchor.
            Chart::Plain | Chart::Around(_) => index,
        };
        if found.at_anchor && census.ends.last() != Some(&anchor) {
            census.ends.push(anchor)?;
        }
    }
    Ok(census)
}

pub fn count(context: &mut Context, charts: &dyn Charts, f: Id, range: [Id; 2], zeros: &Zeros) -> Checked<Interval> {
    let census = census(context, charts, f, range, zeros)?;
    let count = i64::try_from(census.inside + census.ends.len()).map_err(|_| Reason::Malformed)?;
    Ok(Interval::integer(count))
}
