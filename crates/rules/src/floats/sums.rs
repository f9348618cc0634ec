//! Operations that are exact because of a sum before them, whatever the sizes of its terms.
//!
//! For floats `p` and `q`, let `s` be the rounding of `p + q`, and `c` that of `s - q`. Unless one of those overflows:
//!
//! - `p + q - s` is a float (Dekker, 1971), and so are `s - c`, `p - c` and `q - (s - c)` (Knuth, 1969).
//! - If `|q| <= |p|`, so is `s - p` (Dekker).

use numcert_cert_format::evidence::{Exactness, Law};
use numcert_kernel::arithmetic::Format;
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::{List, Paid};
use numcert_kernel::term::{Binary, Context, Domain, Id, Term, Terms, Unary, formula};

/// The roundings in a term that are not constant, inner ones first.
pub fn roundings(terms: &Terms, root: Id) -> Paid<List<Id>> {
    let all = terms.postorder(root, |id| terms.is_constant(id))?;
    List::of(terms.meter(), all.into_iter().filter(|&id| matches!(terms.term(id), Term::Unary(Unary::Round(_), _))))
}

fn is_float(terms: &Terms, id: Id, format: Format, formats: &[Option<Format>]) -> bool {
    let unsigned = if let Term::Unary(Unary::Neg, inner) = terms.term(id) { inner } else { id };
    match terms.term(unsigned) {
        Term::Variable(index) => formats.get(index) == Some(&Some(format)),
        term => matches!(term, Term::Unary(Unary::Round(own), _) if own == format),
    }
}

/// A term that equals `root` wherever the constraints hold, with one rounding left only to test for overflow.
///
/// Tested: the sum is one of two floats of that format, and the operand of the rounding is what the law names, or is
/// its negative. For `Leading`, `|q| <= |p|` is a constraint.
pub fn with_exact_sums(
    context: &mut Context,
    root: Id,
    (domain, formats): (Domain, &[Option<Format>]),
    exactness: &Exactness,
) -> Checked<Id> {
    let (all, terms) = (roundings(&context.terms, root)?, &mut context.terms);
    let numbered = |index: u32| all.get(index as usize).copied().ok_or(Reason::Malformed);
    let (rounding, s) = (numbered(exactness.rounding)?, numbered(exactness.sum)?);
    let (Term::Unary(op @ Unary::Round(format), operand), Term::Unary(same, sum)) =
        (terms.term(rounding), terms.term(s))
    else {
        return Err(Reason::Malformed.into());
    };
    let Term::Binary(Binary::Add, a, b) = terms.term(sum) else { return Err(Reason::Malformed.into()) };
    require(same == op && [a, b].iter().all(|&id| is_float(terms, id, format, formats)), Reason::NotAFloat)?;
    let (p, q) = if exactness.swapped { (b, a) } else { (a, b) };
    let text = match exactness.law {
        Law::Error => "p + q - s",
        Law::Leading => "s - p",
        Law::Other => "s - c",
        Law::FirstRest => "p - c",
        Law::SecondRest => "q - (s - c)",
    };
    if exactness.law == Law::Leading {
        let sizes = [terms.abs(q)?, terms.abs(p)?];
        let given = List::of(terms.meter(), domain.constraints.iter().map(|given| given.sides))?;
        require(given.contains(&sizes), Reason::Order)?;
    }
    let back = terms.sub(s, q)?;
    let c = terms.unary(op, back)?;
    let float = formula(terms, text, &["p", "q", "s", "c"], &[p, q, s, c])?;
    let [less, more] = [terms.sub(operand, float)?, terms.add(operand, float)?];
    require(context.is_exactly_zero(less)? || context.is_exactly_zero(more)?, Reason::NotAnIdentity)?;
    let unrounded = context.terms.binary(Binary::Needs, operand, rounding)?;
    Ok(context.terms.substitute(root, rounding, unrounded)?)
}
