//! The conclusion of an `enclose`.

use crate::fault::{Checked, Reason};
use crate::term::{Context, Id, Tolerance, formula};
use numcert_cert_format::syntax::Span;

/// Given: two formulas. Tested: `lower <= value <= upper`, and `upper - lower` is within the tolerance.
pub fn enclosed(context: &mut Context, value: Id, tolerance: Tolerance, ends: [&str; 2], bits: u32) -> Checked<()> {
    context.terms.origin = Span::default();
    let lower = formula(&mut context.terms, ends[0], &[], &[])?;
    let upper = formula(&mut context.terms, ends[1], &[], &[])?;
    context.compare([lower, value], false, bits, Reason::Inequality)?;
    context.compare([value, upper], false, bits, Reason::Inequality)?;
    let allowed = match tolerance {
        Tolerance::Absolute(width) => width,
        Tolerance::Relative(share) => {
            let names = ["share", "lower", "upper"];
            formula(&mut context.terms, "share*max(upper, -lower)", &names, &[share, lower, upper])?
        }
    };
    let width = context.terms.sub(upper, lower)?;
    context.compare([width, allowed], false, bits, Reason::TooWide)
}
