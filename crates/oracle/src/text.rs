//! Terms in `x` and points as formulas, for a certificate to hold.

use numcert_cert_format::evidence::Point;
use numcert_kernel::term::{self, Binary, Context, Id, Term, Terms, Unary};

const MAX_DEPTH: u32 = 200;
/// A term shares its subterms, and its text may be vastly longer.
const MAX_LENGTH: usize = 20_000;

/// `None` if it is too long, or has a part that a formula cannot name.
pub fn text_of(terms: &Terms, id: Id) -> Option<String> {
    within(terms, id, MAX_DEPTH)
}

fn within(terms: &Terms, id: Id, depth: u32) -> Option<String> {
    let text = |operand| within(terms, operand, depth.checked_sub(1)?);
    let whole = match terms.term(id) {
        Term::Variable(0) => "x".into(),
        Term::Number(_) => terms.as_number(id)?.to_string(),
        Term::Pi => "pi".into(),
        Term::Unary(Unary::Pow(k), a) => format!("({})^{k}", text(a)?),
        Term::Unary(Unary::Root(n @ 4..), a) => format!("({})^(1/{n})", text(a)?),
        Term::Unary(op, a) => format!("{}({})", name_of(op)?, text(a)?),
        Term::Binary(Binary::Add, a, b) => format!("{} + ({})", text(a)?, text(b)?),
        Term::Binary(Binary::Mul, a, b) => format!("({})*({})", text(a)?, text(b)?),
        Term::Binary(Binary::Div, a, b) => format!("({})/({})", text(a)?, text(b)?),
        Term::Binary(Binary::Power, a, b) => format!("({})^({})", text(a)?, text(b)?),
        Term::Binary(Binary::Max, a, b) => format!("max({}, {})", text(a)?, text(b)?),
        Term::Binary(Binary::Needs, a, _) => text(a)?,
        _ => return None,
    };
    (whole.len() <= MAX_LENGTH).then_some(whole)
}

fn name_of(op: Unary) -> Option<&'static str> {
    Some(match op {
        Unary::Neg => "-",
        Unary::Root(2) => "sqrt",
        Unary::Root(3) => "cbrt",
        Unary::Exp => "exp",
        Unary::Log => "log",
        Unary::Cos => "cos",
        Unary::Sin => "sin",
        Unary::Atan => "atan",
        Unary::Erfc => "erfc",
        Unary::Floor => "floor",
        Unary::Exp2 => "exp2",
        _ => return None,
    })
}

/// The same for a point of this range.
pub fn text_of_point(context: &mut Context, point: &Point, range: [Id; 2]) -> Option<String> {
    let id = term::point(&mut context.terms, point, range).ok()?;
    text_of(&context.terms, id)
}
