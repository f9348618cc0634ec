//! A term of a series from the one before: a power, a product or a sum up to the index, or a gamma function.

use super::evaluator::{Evaluator, Recurrence};
use numcert_kernel::arithmetic::Rational;
use numcert_kernel::fault::{Checked, Reason};
use numcert_kernel::meter::Paid;
use numcert_kernel::term::{Binary, Id, ONE, Operator, Over, Term, Terms, X, ZERO, derivative};

/// How far an exponent, an end or an argument may move as the index does by 1.
const MAX_STRIDE: i64 = 32;

pub fn has_index(terms: &Terms, id: Id) -> Paid<bool> {
    terms.depends_on(id, X)
}

/// The derivative by the index, if the term has one.
pub fn slope(terms: &mut Terms, id: Id) -> Paid<Option<Id>> {
    match derivative(terms, id) {
        Err(Reason::Unsupported(_)) => Ok(None),
        slope => slope.map(Some),
    }
}

/// The `s` for which a term is `s k + c`, if that is a short integer other than 0.
fn stride(terms: &mut Terms, id: Id) -> Paid<Option<i64>> {
    let stride = slope(terms, id)?.and_then(|slope| terms.as_number(slope)?.to_integer::<i64>());
    Ok(stride.filter(|&stride| stride != 0 && (-MAX_STRIDE..=MAX_STRIDE).contains(&stride)))
}

fn plus(terms: &mut Terms, id: Id, number: impl Into<Rational>) -> Paid<Id> {
    let number = terms.number(number)?;
    terms.add(id, number)
}

impl Evaluator<'_> {
    /// How a term goes from the index `k + offset` to the next, in terms of `k`. That holds where its operands are defined
    /// at both.
    pub(super) fn recurrence(&mut self, id: Id, offset: i64) -> Checked<Option<Recurrence>> {
        let terms = &mut self.context.terms;
        if let Term::Binary(Binary::WholePower, base, exponent) = terms.term(id) {
            let (false, Some(stride)) = (has_index(terms, base)?, stride(terms, exponent)?) else { return Ok(None) };
            let stride = terms.number(stride)?;
            return Ok(Some(Recurrence {
                join: Binary::Mul,
                step: terms.binary(Binary::Power, base, stride)?,
                guard: ZERO,
            }));
        } else if !terms.is_call(id) {
            return Ok(None);
        }
        let (operator, arguments) = terms.as_call(id)?;
        let place = usize::from(arguments.len() > 1);
        for (index, &argument) in arguments.iter().enumerate() {
            if index != place && has_index(terms, argument)? {
                return Ok(None);
            }
        }
        let Some(stride) = stride(terms, arguments[place])? else { return Ok(None) };
        let from = plus(terms, arguments[place], offset * stride)?;
        Ok(match operator {
            Operator::Over(over @ (Over::Sum | Over::Product), template) if stride > 0 => {
                let join = if over == Over::Sum { Binary::Add } else { Binary::Mul };
                Some(more_terms(terms, join, (template, &arguments), from, stride)?)
            }
            Operator::Special("gamma", [None, ..]) => Some(gamma(terms, from, stride, false)?),
            Operator::Special("rgamma", [None, ..]) => Some(gamma(terms, from, stride, true)?),
            _ => None,
        })
    }
}

/// The terms that come after the end `from`. The guard says that this end is at least the start less 1.
fn more_terms(
    terms: &mut Terms,
    join: Binary,
    (template, arguments): (Id, &[Id]),
    from: Id,
    count: i64,
) -> Paid<Recurrence> {
    let mut step = if join == Binary::Add { ZERO } else { ONE };
    for offset in 1..=count {
        let index = plus(terms, from, offset)?;
        let term = terms.instantiate(template, [index].into_iter().chain(arguments.iter().copied()))?;
        step = terms.binary(join, step, term)?;
    }
    let length = terms.sub(from, arguments[0])?;
    Ok(Recurrence { join, step, guard: plus(terms, length, 1)? })
}

/// `gamma(u + 1) = u gamma(u)`, as often as it takes. The guard keeps every factor positive.
fn gamma(terms: &mut Terms, from: Id, stride: i64, is_reciprocal: bool) -> Paid<Recurrence> {
    let mut product = ONE;
    for offset in stride.min(0)..stride.max(0) {
        let factor = plus(terms, from, offset)?;
        product = terms.mul(product, factor)?;
    }
    let step = if (stride < 0) == is_reciprocal { product } else { terms.div(ONE, product)? };
    Ok(Recurrence { join: Binary::Mul, step, guard: plus(terms, from, stride.min(0) - 1)? })
}
