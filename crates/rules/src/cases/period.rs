//! One period in place of the range.
//!
//! A term `f` has the *gain* `c` if `f(x + period) = f(x) + c` for every `x`, each side being defined where the other is.

use numcert_kernel::arithmetic::Rational;
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::Table;
use numcert_kernel::term::{Binary, Context, Id, PI, Term, Unary, X, ZERO, formula};

const BITS: u32 = 256;

/// An open range in which the functions take all their values together.
///
/// Tested: `period > 0`, and each function has the gain 0. The range is longer than a period, so every point of the
/// line has a copy strictly inside it, with the same values on both its sides.
pub fn one_period(context: &mut Context, functions: &[Id], period: Id) -> Checked<[Id; 2]> {
    context.compare([ZERO, period], true, BITS, Reason::NotPositive)?;
    let mut gains = Table::new(context.meter());
    gains.insert(X, period)?;
    for &f in functions {
        for id in context.terms.postorder(f, |id| context.terms.is_constant(id) || gains.contains(&id))? {
            let gain = gain_of(context, id, &gains)?;
            let is_zero = context.constant(gain, BITS)?.is_zero();
            gains.insert(id, if is_zero { ZERO } else { gain })?;
        }
        require(gains.get(&f).is_none_or(|&gain| gain == ZERO), Reason::NotPeriodic)?;
    }
    Ok([ZERO, context.terms.scale(Rational::ratio(9, 8), period)?])
}

/// The gain of a term, from those of its operands. That of a constant is 0.
fn gain_of(context: &mut Context, id: Id, gains: &Table<Id, Id>) -> Checked<Id> {
    let gain = |operand| gains.get(&operand).copied().unwrap_or(ZERO);
    let terms = &mut context.terms;
    Ok(match terms.term(id) {
        Term::Variable(_) => return Err(Reason::Malformed.into()),
        term if term.operands().all(|operand| gain(operand) == ZERO) => ZERO,
        Term::Unary(Unary::Neg, u) => terms.neg(gain(u))?,
        Term::Binary(Binary::Add, u, v) => terms.add(gain(u), gain(v))?,
        Term::Binary(op @ (Binary::Mul | Binary::Div), u, c) if terms.is_constant(c) => terms.binary(op, gain(u), c)?,
        Term::Binary(Binary::Mul, c, u) if terms.is_constant(c) => terms.mul(c, gain(u))?,
        Term::Unary(Unary::Floor, u) => {
            require_whole(context, gain(u))?;
            gain(u)
        }
        Term::Unary(Unary::Cos | Unary::Sin, u) => {
            let turn = terms.scale(2, PI)?;
            let turns = terms.div(gain(u), turn)?;
            require_whole(context, turns)?;
            ZERO
        }
        _ => return Err(Reason::NotPeriodic.into()),
    })
}

/// Only an integer has the same floor and ceiling.
fn require_whole(context: &mut Context, value: Id) -> Checked<()> {
    let spread = formula(&mut context.terms, "ceil(c) - floor(c)", &["c"], &[value])?;
    require(context.constant(spread, BITS)?.is_zero(), Reason::NotPeriodic)
}
