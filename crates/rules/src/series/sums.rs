//! Sums and products, term by term. Only the last term is kept.

use super::evaluator::{Evaluator, Frame};
use super::powers::Far;
use super::quantity::{NOUGHT, Quantity, ROUGH_BITS, UNIT};
use super::recurrence::has_index;
use super::rest::Rest;
use numcert_kernel::arithmetic::{Bound, Dyadic, Interval};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::{List, Paid, Precision};
use numcert_kernel::term::{Binary, Id, Over, Term, Terms, Unary, X};

const MAX_TERMS: i64 = 1 << 25;
/// The terms of an infinite sum that may come before its rest can be bounded, without and with models.
const MAX_FIRST_TERMS: [i64; 2] = [1 << 21, 1 << 15];
/// The rest of a sum may be known to this many bits fewer than its terms.
const SLACK_BITS: i64 = 12;
/// The order of a first, cheap expansion.
const LOW_ORDER: usize = 3;
const TOO_MANY: Reason = Reason::Limit("the terms of a sum");

fn end(argument: &Quantity, bits: &Precision) -> Checked<i64> {
    Ok(argument.whole(bits)?.filter(|end| end.unsigned_abs() < 1 << 60).ok_or(TOO_MANY)?)
}

/// What is expanded for large indices.
struct Summand {
    term: Id,
    /// The index, or else the one sum of it and something else that it occurs in.
    clock: Id,
}

impl Summand {
    fn of(terms: &Terms, term: Id) -> Paid<Self> {
        let all = terms.postorder(term, |id| terms.is_constant(id))?;
        let mut users = all.iter().filter(|&&id| terms.term(id).operands().any(|operand| operand == X));
        if let (Some(&only), None) = (users.next(), users.next())
            && let Term::Binary(Binary::Add, a, b) = terms.term(only)
            && has_index(terms, a)? != has_index(terms, b)?
        {
            return Ok(Self { term, clock: only });
        }
        Ok(Self { term, clock: X })
    }
}

impl Evaluator<'_> {
    pub(super) fn finite(
        &mut self,
        join: Binary,
        template: Id,
        arguments: &[Quantity],
        bits: &Precision,
    ) -> Checked<Quantity> {
        let (first, last) = (end(&arguments[0], bits)?, end(&arguments[1], bits)?);
        require(last - first < MAX_TERMS, TOO_MANY)?;
        let frame = &mut self.frame(arguments, bits)?;
        let mut total = if join == Binary::Add { NOUGHT } else { UNIT };
        for index in first..=last {
            frame.count(index)?;
            total = total.binary(join, &self.value(frame, template)?, bits)?;
        }
        Ok(total)
    }

    /// The first terms, and then the rest. The rest of a product is the exponential of a sum of logarithms.
    ///
    /// Where it stops decides only how wide the result is. It tries the rest now and then, once the terms are small or
    /// the index is large, and stops when that is narrow or when more terms would gain little.
    pub(super) fn infinite(
        &mut self,
        over: Over,
        template: Id,
        arguments: &[Quantity],
        bits: &Precision,
    ) -> Checked<Quantity> {
        let is_product = over == Over::InfiniteProduct;
        let term = if is_product { self.context.terms.unary(Unary::Log, template)? } else { template };
        let summand = &Summand::of(&self.context.terms, term)?;
        let (first, frame) = (end(&arguments[0], bits)?, &mut self.frame(arguments, bits)?);
        let (join, empty) = if is_product { (Binary::Mul, UNIT) } else { (Binary::Add, NOUGHT) };
        let (places, has_models) = (i64::from(bits.count()), arguments.iter().any(Quantity::is_modelled));
        let (mut total, mut largest, mut next_try) = (empty.clone(), empty.magnitude(bits)?, 0);
        for count in 0..MAX_FIRST_TERMS[usize::from(has_models)] {
            frame.count(first + count)?;
            let term = self.value(frame, template)?;
            let size = term.sub(&empty, bits)?.magnitude(bits)?;
            largest = if is_product { largest } else { largest.max(size.clone()) };
            let tolerance = largest.clone() * &Bound::units(1, SLACK_BITS - places);
            let time = self.value(frame, summand.clock)?.range(bits)?.lower().clone();
            let is_far = time >= Dyadic::from(places / 2 + 8);
            if count >= next_try && time >= Dyadic::from(4) && (is_far || size <= tolerance) {
                next_try = count + count / 4 + 1;
                let is_enough = count >= if has_models { 4 * places } else { places * places / 4 };
                let has_no_size = is_far && largest == Bound::ZERO;
                let is_narrow =
                    |rest: &Rest| rest.truncation <= tolerance || has_no_size || (rest.is_slow && is_enough);
                let attempt = self.best_rest(frame, summand, is_far).and_then(|(rest, order)| {
                    if over == Over::UniformSum && is_narrow(&rest) {
                        self.converges_nearby(summand, arguments, first + count, order)?;
                    }
                    Ok(rest)
                });
                match attempt {
                    Ok(rest) if is_narrow(&rest) => {
                        let rest = if is_product { rest.value.unary(Unary::Exp, bits)? } else { rest.value };
                        return total.binary(join, &rest, bits);
                    }
                    Ok(rest) if rest.is_slow && is_far => next_try = 2 * count + places / 2,
                    Err(fault) if fault.is_final() || matches!(fault.reason, Reason::Unsupported(_)) => {
                        return Err(fault);
                    }
                    Err(fault) if is_far && fault.reason == Reason::Diverges => return Err(fault),
                    _ => {}
                }
            }
            total = total.binary(join, &term, bits)?;
        }
        Err(Reason::Diverges.into())
    }

    /// The rest from a cheap expansion, or from a long one if the sum is slow and the index is large; and its order.
    fn best_rest(&mut self, frame: &mut Frame, summand: &Summand, is_far: bool) -> Checked<(Rest, usize)> {
        match self.rest(frame, summand, LOW_ORDER) {
            Ok(rest) if !(rest.is_slow && is_far) => return Ok((rest, LOW_ORDER)),
            Err(fault) if !(fault.reason == Reason::Diverges && is_far) => return Err(fault),
            _ => {}
        }
        // Each order gains 4 bits where the index is half the precision, and one more each time that the index doubles.
        let time = self.value(frame, summand.clock)?.range(&frame.bits)?.lower().top();
        let gain = (time + 4 - i64::from(frame.bits.count().ilog2())).max(4);
        let order = usize::try_from(8 + i64::from(frame.bits.count()) / gain).map_err(|_| TOO_MANY)?;
        Ok((self.rest(frame, summand, order)?, order))
    }

    /// The sum from the index of the frame on.
    fn rest(&mut self, frame: &mut Frame, summand: &Summand, order: usize) -> Checked<Rest> {
        let far = &Far::new(self.value(frame, summand.clock)?, order, &frame.bits)?;
        let expansion = self.expansion(frame, far, summand.term, summand.clock)?;
        far.sum(&expansion)
    }

    /// Tested: the rest converges uniformly for all arguments that are a little way from these.
    fn converges_nearby(&mut self, summand: &Summand, arguments: &[Quantity], index: i64, order: usize) -> Checked<()> {
        let bits = &Precision::fixed(2 * ROUGH_BITS, self.context.meter());
        let mut nearby = List::new(bits.meter());
        for argument in arguments {
            let size = argument.magnitude(bits)?;
            let reach = if size == Bound::ZERO { Bound::ONE } else { size } * &Bound::units(1, -i64::from(ROUGH_BITS));
            nearby.push(argument.add(&Quantity::Within(Interval::within(&reach)), bits)?)?;
        }
        let frame = &mut self.frame(&nearby, bits)?;
        frame.count(index)?;
        self.rest(frame, summand, order.min(4 * LOW_ORDER)).map(drop)
    }
}
