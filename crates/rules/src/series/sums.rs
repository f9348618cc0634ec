//! Sums and products, term by term. Only the last term is kept.

use super::evaluator::{Call, Evaluator, Frame};
use super::powers::Far;
use super::quantity::{NOUGHT, Quantity, ROUGH_BITS, UNIT};
use super::recurrence::has_index;
use super::rest::Rest;
use numcert_cert_format::evidence::Plan;
use numcert_kernel::arithmetic::{Bound, Dyadic, Interval};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::{List, Paid, Precision};
use numcert_kernel::term::{Binary, Id, Over, Term, Terms, Unary, X};

const MAX_TERMS: i64 = 1 << 25;
/// The terms of an infinite sum that may come before its rest, without and with models.
const MAX_FIRST_TERMS: [u32; 2] = [1 << 21, 1 << 15];
/// A term is small if it is within this many bits of the last place of the largest.
const SLACK_BITS: i64 = 6;
/// The order of the expansion after a small term.
pub const LOW_ORDER: usize = 3;
const TOO_MANY: Reason = Reason::Limit("the terms of a sum");

fn end(argument: &Quantity, bits: &Precision) -> Checked<i64> {
    Ok(argument.whole(bits)?.filter(|end| end.unsigned_abs() < 1 << 60).ok_or(TOO_MANY)?)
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

    /// The sum from the index of the frame on.
    fn rest(&mut self, frame: &mut Frame, summand: Summand, order: usize) -> Checked<Rest> {
        let far = &Far::new(self.value(frame, summand.clock)?, order, &frame.bits)?;
        let expansion = self.expansion(frame, far, summand.term, summand.clock)?;
        far.sum(&expansion)
    }
}

/// What is expanded for large indices. For a product it is the logarithm of a factor.
#[derive(Clone, Copy)]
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

/// Where the first terms end. That decides only how wide the result is.
pub struct Stop {
    pub count: u32,
    /// The last place of the largest term, or of 1 for a product.
    pub last_place: Bound,
    /// Whether the next term is small, and whether its index is past half the precision.
    pub is_small: bool,
    pub is_far: bool,
    /// For the expansion of the rest.
    pub order: usize,
}

/// An infinite sum or product, of which the first `count` terms are joined. The frame is at the next.
pub struct Endless<'a, 'c> {
    evaluator: &'a mut Evaluator<'c>,
    over: Over,
    template: Id,
    summand: Summand,
    arguments: &'a [Quantity],
    frame: Frame,
    first: i64,
    count: u32,
    total: Quantity,
    largest: Bound,
}

impl<'a, 'c> Endless<'a, 'c> {
    pub fn new(Call { evaluator, over, template, arguments, bits }: Call<'a, 'c>) -> Checked<Self> {
        let (term, total) = match over {
            Over::InfiniteProduct => (evaluator.context.terms.unary(Unary::Log, template)?, UNIT),
            _ => (template, NOUGHT),
        };
        let (summand, largest) = (Summand::of(&evaluator.context.terms, term)?, total.magnitude(bits)?);
        let (first, mut frame) = (end(&arguments[0], bits)?, evaluator.frame(arguments, bits)?);
        frame.count(first)?;
        Ok(Self { evaluator, over, template, summand, arguments, frame, first, count: 0, total, largest })
    }

    pub fn places(&self) -> u32 {
        self.frame.bits.count()
    }

    pub fn has_models(&self) -> bool {
        self.arguments.iter().any(Quantity::is_modelled)
    }

    /// The rule: the first terms, and then the rest.
    pub(super) fn value(&mut self, plan: &Plan) -> Checked<Quantity> {
        let order = self.advance(plan)?.order;
        let rest = self.rest(order)?;
        self.joined_with(rest, order)
    }

    /// Joins terms up to a small one, or else up to a far index, but no fewer than the plan says for either.
    pub fn advance(&mut self, plan: &Plan) -> Checked<Stop> {
        let (bits, places) = (&self.frame.bits.clone(), i64::from(self.places()));
        let is_product = self.over == Over::InfiniteProduct;
        let (join, empty) = if is_product { (Binary::Mul, UNIT) } else { (Binary::Add, NOUGHT) };
        while self.count < MAX_FIRST_TERMS[usize::from(self.has_models())] {
            let (count, term) = (self.count, self.evaluator.value(&mut self.frame, self.template)?);
            let size = term.sub(&empty, bits)?.magnitude(bits)?;
            if !is_product {
                self.largest = self.largest.clone().max(size.clone());
            }
            let last_place = self.largest.clone() * &Bound::units(1, -places);
            let time = self.evaluator.value(&mut self.frame, self.summand.clock)?.range(bits)?.lower().clone();
            let is_small = time >= Dyadic::from(4) && size <= last_place.clone() * &Bound::units(1, SLACK_BITS);
            let is_far = time >= Dyadic::from(places / 2 + 8);
            let is_far_enough = is_far && self.evaluator.may_be_slow && count >= plan.slow_terms;
            if count >= plan.fewest_terms && (is_small || is_far_enough) {
                let order = if is_small { LOW_ORDER } else { high_order(&time, places)? };
                return Ok(Stop { count, last_place, is_small, is_far, order });
            }
            self.total = self.total.binary(join, &term, bits)?;
            self.count += 1;
            self.frame.count(self.next_index())?;
        }
        Err(Reason::Diverges.into())
    }

    fn next_index(&self) -> i64 {
        self.first + i64::from(self.count)
    }

    /// The sum of the terms that are not joined, or of their logarithms.
    pub fn rest(&mut self, order: usize) -> Checked<Rest> {
        self.evaluator.rest(&mut self.frame, self.summand, order)
    }

    pub fn joined_with(&mut self, rest: Rest, order: usize) -> Checked<Quantity> {
        if self.over == Over::UniformSum {
            self.converges_nearby(order)?;
        }
        let bits = &self.frame.bits;
        match self.over {
            Over::InfiniteProduct => self.total.mul(&rest.value.unary(Unary::Exp, bits)?, bits),
            _ => self.total.add(&rest.value, bits),
        }
    }

    /// Tested: the rest converges uniformly for all arguments that are a little way from these.
    fn converges_nearby(&mut self, order: usize) -> Checked<()> {
        let bits = &Precision::fixed(2 * ROUGH_BITS, self.frame.bits.meter());
        let mut nearby = List::new(bits.meter());
        for argument in self.arguments {
            let size = argument.magnitude(bits)?;
            let reach = if size == Bound::ZERO { Bound::ONE } else { size } * &Bound::units(1, -i64::from(ROUGH_BITS));
            nearby.push(argument.add(&Quantity::Within(Interval::within(&reach)), bits)?)?;
        }
        let frame = &mut self.evaluator.frame(&nearby, bits)?;
        frame.count(self.next_index())?;
        self.evaluator.rest(frame, self.summand, order.min(4 * LOW_ORDER)).map(drop)
    }
}

/// Each order gains 4 bits where the index is half the precision, and one more each time that the index doubles.
fn high_order(time: &Dyadic, places: i64) -> Paid<usize> {
    let gain = (time.top() + 4 - i64::from(places.ilog2())).max(4);
    usize::try_from(8 + places / gain).map_err(|_| TOO_MANY)
}
