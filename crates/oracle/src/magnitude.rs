//! Constants that are too large or too small to work with, as opposed to those that only need more precision.

use crate::numeric::convert::{least_level, width_level};
use crate::numeric::unmetered::subterms;
use crate::stuck::{Found, Stuck};
use numcert_kernel::arithmetic::{Dyadic, Interval, OUT_OF_RANGE};
use numcert_kernel::term::{Binary, Context, Id, Term, Unary, binary_range, unary_range};

/// Below `2^UNDERFLOW` the checker's `exp` gives only a bound.
const UNDERFLOW: i64 = -(1 << 38) + 1;
/// The checker can read back a decimal that is above `2^LEAST_DECIMAL`.
const LEAST_DECIMAL: i64 = -(1 << 39);

/// Whether it is a constant that can be vastly larger than its operands.
pub fn is_constant_power(context: &Context, id: Id) -> bool {
    let is_power =
        matches!(context.terms.term(id), Term::Unary(Unary::Pow(_) | Unary::Exp, _) | Term::Binary(Binary::Power, ..));
    is_power && context.terms.is_constant(id)
}

/// Refuses a constant that is too large at any precision. Inner ones must come first.
pub fn refuse_overflow(context: &mut Context, constants: &[Id], bits: u32) -> Found<()> {
    match constants.iter().find_map(|&id| Some((id, context.constant(id, bits).err()?))) {
        Some((id, fault)) if fault.reason == OUT_OF_RANGE && always_overflows(context, id, bits) => Err(fault.into()),
        _ => Ok(()),
    }
}

/// Whether it overflows at every end of its operands' intervals, so that narrower ones would not help.
fn always_overflows(context: &mut Context, id: Id, bits: u32) -> bool {
    let term = context.terms.term(id);
    let ends = |operand| {
        let value = context.constant(operand, bits).ok().filter(|value| !value.contains_zero())?;
        Some([value.lower(), value.upper()].map(|end| Interval::point(end.clone())))
    };
    let ends: Vec<_> = term.operands().map(ends).collect();
    let Ok(bits) = &context.precision(bits) else { return false };
    let corners = match (term, &ends[..]) {
        (Term::Unary(op, _), [Some(a)]) => a.iter().map(|a| unary_range(op, a, bits)).collect::<Vec<_>>(),
        (Term::Binary(op, ..), [Some(a), Some(b)]) => {
            (0..4).map(|corner| binary_range(op, &a[corner / 2], &b[corner % 2], bits)).collect()
        }
        _ => return false,
    };
    corners.into_iter().all(|value| value.is_err_and(|fault| fault.reason == OUT_OF_RANGE))
}

/// Why a constant is still too wide at the highest precision, if the size of a number is to blame.
pub fn blame_size(context: &mut Context, term: Id, bits: u32) -> Option<Stuck> {
    if context.constant(term, bits).is_ok_and(|value| value.top() <= UNDERFLOW) {
        return Some(Stuck::said(format!("the value, or the gap between two sides, is too near 0: {OUT_OF_RANGE}")));
    }
    subterms(context, term, |_| false).into_iter().find_map(|id| {
        let Term::Unary(Unary::Cos | Unary::Sin, angle) = context.terms.term(id) else { return None };
        let angle = context.constant(angle, bits).ok()?;
        let text = format!(
            "has too large an argument: placing it within a turn takes {} bits, and the search stops at {bits}",
            angle.top()
        );
        let is_too_large = width_level(&angle) > 0.0 && least_level(&angle) > f64::from(bits) - 64.0;
        is_too_large.then(|| Stuck::Said(Some(context.terms.origin_of(id)), text))
    })
}

/// Moves outward any end that is too near 0 to be written as a decimal.
pub fn with_writable_ends(range: &Interval) -> Interval {
    let raised = |end: Dyadic| match end.sign() {
        _ if end.top() > LEAST_DECIMAL => end,
        std::cmp::Ordering::Greater => Dyadic::ONE.shifted(LEAST_DECIMAL),
        _ => Dyadic::ZERO,
    };
    Interval::between(raised(range.lower().neg()).neg(), raised(range.upper().clone()))
}
