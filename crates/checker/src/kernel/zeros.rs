//! Counting the zeros of a function of one variable.

use crate::cover::{each_piece, junction};
use crate::newton::{isolate, solved};
use crate::term::{Context, Id, ONE, Term, Unary, Value, X};
use crate::{identity::expand, piece::View, prelude::*};
use numcert_cert_format::evidence::{Chart, Side, Zeros};

/// A function with the same zeros as `f`, and with fewer multiple ones.
///
/// A whole power has the zeros of its base. Given factors, tested: `f` is a polynomial, and is the product of the
/// factors to their positive exponents.
pub fn without_repeats(context: &mut Context, mut f: Id, factors: &[(String, u32)]) -> Checked<Id> {
    let (mut once, mut product, mut constants) = (ONE, ONE, Vec::new());
    for (formula, exponent) in factors {
        require(*exponent > 0, Reason::NotPositive)?;
        let factor = context.formula(formula, &[("x", X)])?;
        let power = context.pow(factor, (*exponent).into());
        (once, product) = (context.mul(once, factor), context.mul(product, power));
    }
    if factors.is_empty() {
        while let &Term::Unary(Unary::Pow(_) | Unary::Neg, base) = context.term(f) {
            f = base;
        }
        return Ok(f);
    }
    let difference = context.sub(f, product);
    require(expand(context, difference, 1, &mut constants)?.is_zero() && constants.is_empty(), Reason::NotAnIdentity)?;
    Ok(once)
}

/// Whether `f` is 0 at the anchor of the piece, and whether it has a zero strictly between the ends. It has no others.
///
/// Away from the anchor `f` has the zeros of its factor `g`. Tested: `g` keeps its sign; or else `g'` does and `g` is
/// not 0 at either end, so that it has one zero if the signs there differ, and none if they agree.
pub fn on_piece(view: &mut View, f: Id, monotonic: bool) -> Checked<(bool, bool)> {
    let factored = view.factored(f)?;
    let patch = view.patch();
    let g = patch.enclose(factored.sign)?;
    // The other variables stand for functions whose derivatives are not known.
    require(!monotonic || patch.variables.len() == 1, Reason::Malformed)?;
    let steady = if monotonic { patch.context.derivative(factored.sign)? } else { factored.sign };
    let steady = patch.enclose(steady)?;
    let ends = if monotonic { vec![g.model.at(-1, patch.bits), g.model.at(1, patch.bits)] } else { Vec::new() };
    if let Some(values) = [patch.signed_range(&steady)?].iter().chain(&ends).find(|values| values.contains_zero()) {
        return Err(Fault::found(Reason::MayVanish, values));
    }
    Ok((factored.touches_zero, monotonic && ends[0].is_positive() != ends[1].is_positive()))
}

/// The number of zeros inside pieces, and the ends of pieces that are zeros, numbered from the start of the range.
///
/// Two pieces that meet at a zero name it by the same number. Different numbers are different points, because a piece
/// with an anchor has positive width.
fn census(context: &mut Context, f: Id, range: [Id; 2], zeros: &Zeros) -> Checked<(usize, BTreeSet<usize>)> {
    require(zeros.monotonic.len() == zeros.pieces.len(), Reason::Malformed)?;
    let rule = |view: &mut View, index: usize| on_piece(view, f, zeros.monotonic[index]);
    let found = each_piece(context, range, false, &zeros.pieces, rule)?;
    let is_from_right = |index: usize| matches!(zeros.pieces[index].chart, Chart::From { side: Side::Right, .. });
    let ends = (0..found.len()).filter(|&index| found[index].0).map(|index| index + usize::from(is_from_right(index)));
    Ok((found.iter().filter(|found| found.1).count(), ends.collect()))
}

pub fn count(context: &mut Context, f: Id, range: [Id; 2], zeros: &Zeros) -> Checked<Interval> {
    let (inside, ends) = without_repeats(context, f, &zeros.factors).and_then(|f| census(context, f, range, zeros))?;
    Ok(Interval::integer((inside + ends.len()).try_into().map_err(|_| Reason::Malformed)?))
}

/// Tested: there is exactly one zero. It is the end of a piece, or else the one that the ball has in the range.
pub fn root(context: &mut Context, binder: usize, f: Id, range: [Id; 2], zeros: &Zeros) -> Checked<Value> {
    let simple = without_repeats(context, f, &zeros.factors)?;
    let (inside, ends) = census(context, simple, range, zeros)?;
    require(inside + ends.len() == 1, Reason::NotOneRoot)?;
    locate(context, (binder, [f, simple]), range, zeros, ends.first().copied())
}

/// The number of a `root` among the binders, its function, and one with the same zeros that has no repeated one.
type Root = (usize, [Id; 2]);

/// The value of the only zero, which may be known to be this end of a piece.
pub fn locate(context: &mut Context, root: Root, range: [Id; 2], zeros: &Zeros, end: Option<usize>) -> Checked<Value> {
    let (binder, [f, simple]) = root;
    let Some(end) = end else {
        let [zero, _] = isolate(context, &[simple], &[range], zeros.ball.as_ref().ok_or(Reason::Malformed)?)?;
        return solved(context, binder, &[f], zero);
    };
    let point = context.point(junction(&zeros.pieces, end), range)?;
    let unknown = context.intern(Term::Bound(binder, 0));
    Ok(Value::Constants(vec![context.constant(point, zeros.bits)?], vec![context.sub(unknown, point)]))
}
