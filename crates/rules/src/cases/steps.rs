//! Replacing what jumps, on one stretch. A *step* is a floor or a `Select` that is not constant, or, if the evidence
//! says so, a `max`.

use numcert_cert_format::evidence::Stretch;
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::{List, Paid};
use numcert_kernel::piece::Charts;
use numcert_kernel::range::holds_throughout;
use numcert_kernel::term::{Binary, Context, Id, Inequality, ONE, Open, Term, Terms, Unary, ZERO};

/// The first step that is not inside a branch. So its operand, or its gap, has no step.
pub fn first_step(terms: &Terms, functions: &[Id], kinks: bool) -> Paid<Option<Id>> {
    let is_step = |&id: &Id| match terms.term(id) {
        Term::Unary(Unary::Floor, _) | Term::Binary(Binary::Select, ..) => true,
        Term::Binary(Binary::Max, ..) => kinks,
        _ => false,
    };
    for &f in functions {
        let reached = terms.postorder(f, |id| terms.is_constant(id) || terms.is_branches(id))?;
        if let Some(step) = reached.into_iter().find(is_step) {
            return Ok(Some(step));
        }
    }
    Ok(None)
}

/// A term, and inequalities. Wherever they hold, the step equals that term, and is defined just where it is.
pub fn meaning_of(terms: &mut Terms, step: Id, value: i64) -> Checked<(Id, List<Inequality>)> {
    let origin = terms.origin_of(step);
    let at_most = |a, b| Inequality::between([a, b], false, origin);
    let below = |a, b| Inequality::between([a, b], true, origin);
    match (terms.term(step), terms.as_select(step), value) {
        (Term::Unary(Unary::Floor, u), ..) => {
            let whole = terms.number(value)?;
            let next = terms.add(whole, ONE)?;
            Ok((whole, List::of(terms.meter(), [at_most(whole, u), below(u, next)])?))
        }
        (Term::Binary(Binary::Max, greater, lesser), _, 0) | (Term::Binary(Binary::Max, lesser, greater), _, 1) => {
            Ok((greater, List::of(terms.meter(), [at_most(lesser, greater)])?))
        }
        (_, Some((gap, [first, _])), 0) => Ok((first, List::of(terms.meter(), [at_most(gap, ZERO)])?)),
        (_, Some((gap, [_, second])), 1) => Ok((second, List::of(terms.meter(), [below(ZERO, gap)])?)),
        _ => Err(Reason::Malformed.into()),
    }
}

/// Functions that equal these on the stretch. Tested: the inequalities of each choice hold throughout it.
pub fn without_steps<const N: usize>(
    context: &mut Context,
    charts: &dyn Charts,
    mut functions: [Id; N],
    (ends, open): ([Id; 2], Open),
    stretch: &Stretch,
) -> Checked<[Id; N]> {
    for choice in &stretch.choices {
        let step = first_step(&context.terms, &functions, stretch.kinks)?.ok_or(Reason::Malformed)?;
        let (replacement, conditions) = meaning_of(&mut context.terms, step, choice.value)?;
        require(conditions.len() == choice.covers.len(), Reason::Malformed)?;
        for (condition, pieces) in conditions.iter().zip(&choice.covers) {
            let held = holds_throughout(context, charts, condition, ends, open, pieces);
            held.map_err(|fault| fault.from_source(condition.span))?;
        }
        for f in &mut functions {
            *f = context.terms.substitute(*f, step, replacement)?;
        }
    }
    Ok(functions)
}
