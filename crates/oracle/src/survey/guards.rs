//! The subterms whose zeros are special points.

use numcert_kernel::term::{Binary, Context, Id, Term, Unary};

/// What a zero of a subterm means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Guard {
    /// 0/0 or a pole, which a piece can have inside it.
    Denominator,
    /// A branch point or a tight inequality, which a piece must end at.
    OneSided,
}

pub fn guard_of(context: &Context, id: Id) -> Option<(Id, Guard)> {
    let guarded = match context.terms.term(id) {
        Term::Binary(Binary::Div, _, denominator) => (denominator, Guard::Denominator),
        Term::Binary(Binary::Power, base, _) | Term::Unary(Unary::Root(_) | Unary::Log, base) => {
            (base, Guard::OneSided)
        }
        _ => return None,
    };
    Some(guarded).filter(|guarded| !context.terms.is_constant(guarded.0))
}
