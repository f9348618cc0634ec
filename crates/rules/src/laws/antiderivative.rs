//! The fundamental theorem of calculus: if `f = G' + r`, the integral of `f` is the change in `G` plus that of `r`.

use super::identity::Prover;
use numcert_cert_format::evidence::{Antiderivative, Limit};
use numcert_cert_format::syntax::Span;
use numcert_kernel::arithmetic::Rational;
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::range::holds_throughout;
use numcert_kernel::term::{Context, INFINITY, Id, Inequality, MINUS_INFINITY, OPEN, Terms, X};
use numcert_kernel::term::{derivative, formula, point};

pub fn in_x(terms: &mut Terms, text: &str) -> Checked<Id> {
    formula(terms, text, &["x"], &[X])
}

/// `G' + r - f`
pub fn defect(terms: &mut Terms, f: Id, g: Id, rest: Id) -> Checked<Id> {
    let slope = derivative(terms, g)?;
    let sum = terms.add(slope, rest)?;
    Ok(terms.sub(sum, f)?)
}

/// The limit's value, an inequality, and an open range that reaches from this end of `ends` toward the other side. If
/// the inequality holds there, `g` tends to that value at the end.
///
/// Tested: `order > 0`; the value is a constant; and the range is not empty.
pub fn approach(
    context: &mut Context,
    g: Id,
    (ends, side): ([Id; 2], usize),
    limit: &Limit,
    bits: u32,
) -> Checked<(Id, Inequality, [Id; 2])> {
    require(limit.order > 0, Reason::NotPositive)?;
    let terms = &mut context.terms;
    let value = formula(terms, &limit.value, &[], &[])?;
    let (end, from) = (ends[side], point(terms, &limit.from, ends)?);
    let range = if side == 0 { [end, from] } else { [from, end] };
    let is_infinite = end == [MINUS_INFINITY, INFINITY][side];
    let gauge = match (is_infinite, side) {
        (true, 0) => "(-1/x)^power",
        (true, _) => "(1/x)^power",
        (false, 0) => "(x - end)^power",
        (false, _) => "(end - x)^power",
    };
    let power = terms.number(Rational::ratio(1, limit.order))?;
    let gauge = formula(terms, gauge, &["x", "end", "power"], &[X, end, power])?;
    let distance = formula(terms, "abs(g - value)", &["g", "value"], &[g, value])?;
    if !is_infinite {
        context.compare(range, true, bits, Reason::Order)?;
    }
    Ok((value, Inequality::between([distance, gauge], false, Span::default()), range))
}

impl Prover<'_> {
    /// The change in `G` from one end to the other, and `r`. The first means nothing until it is shown to be defined.
    ///
    /// Tested: `G' + r - f` is 0 between the ends, where `G` is defined too; and at each end, either `G` has the limit
    /// that is given, or all these terms are defined there as well, so that `G` is continuous there.
    pub fn by_antiderivative(&mut self, f: Id, ends: [Id; 2], given: &Antiderivative) -> Checked<(Id, Id)> {
        let terms = &mut self.context.terms;
        let g = in_x(terms, &given.function)?;
        let rest = in_x(terms, &given.rest)?;
        let defect = defect(terms, f, g, rest)?;
        let open = given.limits.each_ref().map(Option::is_some);
        self.vanishes(defect, &[f, g, rest], Some((ends, open)), &given.identity)?;
        let first = self.at_end(g, ends, 0, given)?;
        let last = self.at_end(g, ends, 1, given)?;
        Ok((self.context.terms.sub(last, first)?, rest))
    }

    fn at_end(&mut self, g: Id, ends: [Id; 2], side: usize, given: &Antiderivative) -> Checked<Id> {
        let bits = given.identity.bits;
        let Some(limit) = &given.limits[side] else {
            // An infinite end has no value.
            self.context.constant(ends[side], bits)?;
            return Ok(self.context.terms.substitute(g, X, ends[side])?);
        };
        let (value, inequality, range) = approach(self.context, g, (ends, side), limit, bits)?;
        holds_throughout(self.context, self.charts, &inequality, range, OPEN, &limit.pieces)?;
        Ok(value)
    }
}
