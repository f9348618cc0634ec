//! The one zero of a function `f` of variable 0 between two ends, as a function of the other arguments.
//!
//! Newton's method makes a guess. Nothing rests on that: the rule is `validated`.

use super::evaluator::{Evaluator, Frame};
use super::quantity::{Quantity, ROUGH_BITS};
use numcert_kernel::arithmetic::{Bound, Dyadic, Interval};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::{List, Paid, Precision};
use numcert_kernel::term::{Id, derivative};

const MAX_CELLS: usize = 200;
const MAX_BRACKETINGS: u32 = 200;
const MAX_NEWTON_STEPS: u32 = 40;
/// The bits of a first guess.
const GUESS_BITS: u32 = 24;

struct Equation<'a, 'c> {
    evaluator: &'a mut Evaluator<'c>,
    function: Id,
    slope: Id,
    arguments: &'a [Quantity],
}

impl Evaluator<'_> {
    pub(super) fn inverse(&mut self, function: Id, arguments: &[Quantity], bits: &Precision) -> Checked<Quantity> {
        let slope = derivative(&mut self.context.terms, function)?;
        let mut equation = Equation { evaluator: self, function, slope, arguments };
        let start = equation.bracketed(&Precision::fixed(ROUGH_BITS.max(bits.count() / 4), bits.meter()))?;
        let guess = equation.sharpened(start, bits)?;
        equation.validated(&guess, bits)
    }
}

/// An exact function inside a quantity.
fn centre(quantity: &Quantity, bits: &Precision) -> Checked<Quantity> {
    Quantity::of_model(quantity.model(bits)?.polynomial(), bits)
}

fn middle(interval: &Interval, bits: &Precision) -> Paid<Dyadic> {
    Ok(interval.ball(bits)?.0)
}

impl Equation<'_, '_> {
    /// A frame with each argument that has a model replaced by `simpler` of its range.
    fn without_models(&mut self, bits: &Precision, simpler: impl Fn(Interval) -> Paid<Interval>) -> Checked<Frame> {
        let mut arguments = List::of(bits.meter(), self.arguments.iter().cloned())?;
        for argument in arguments.iter_mut().filter(|argument| !matches!(argument, Quantity::Exact(_))) {
            *argument = Quantity::Within(simpler(argument.range(bits)?)?);
        }
        Ok(self.evaluator.frame(&arguments, bits)?)
    }

    /// `f` and its slope.
    fn at(&mut self, frame: &mut Frame, place: Quantity) -> Checked<[Quantity; 2]> {
        frame.go_to(place)?;
        Ok([self.evaluator.value(frame, self.function)?, self.evaluator.value(frame, self.slope)?])
    }

    /// The range of one term, or `None` if it may be undefined.
    fn range_at(&mut self, frame: &mut Frame, term: Id) -> Checked<Option<Interval>> {
        match self.evaluator.value(frame, term) {
            Ok(value) => Ok(Some(value.range(&frame.bits)?)),
            Err(fault) if fault.is_final() => Err(fault),
            Err(_) => Ok(None),
        }
    }

    fn hull(&self, bits: &Precision) -> Paid<Interval> {
        Ok(self.arguments[0].range(bits)?.hull(&self.arguments[1].range(bits)?))
    }

    /// A guess for the middle of the arguments: Newton's steps where they stay between a change of sign, or else halving.
    fn bracketed(&mut self, bits: &Precision) -> Checked<Quantity> {
        let frame = &mut self.without_models(bits, |range| middle(&range, bits).map(Interval::point))?;
        let mut bracket = self.hull(bits)?;
        frame.go_to(Quantity::Within(Interval::point(bracket.lower().clone())))?;
        let at_start = self.evaluator.value(frame, self.function)?.range(bits)?;
        let mut place = if at_start.contains_zero() { bracket.lower().clone() } else { middle(&bracket, bits)? };
        for round in 0..MAX_BRACKETINGS {
            let point = Interval::point(place.clone());
            frame.go_to(Quantity::Within(point.clone()))?;
            let value = self.evaluator.value(frame, self.function)?.range(bits)?;
            if value.contains_zero() {
                break;
            }
            let kept = if value.is_positive() == at_start.is_positive() { bracket.upper() } else { bracket.lower() };
            bracket = Interval::between(place.clone(), kept.clone());
            let slope = self.range_at(frame, self.slope)?.filter(|slope| !slope.contains_zero());
            let step = slope.map(|slope| value.div(&slope, bits)).transpose()?;
            let next = step.as_ref().map(|step| middle(&point.sub(step, bits)?, bits)).transpose()?;
            if step.is_some_and(|step| step.top() < place.top() - i64::from(GUESS_BITS)) {
                break;
            }
            // Far from the zero of an exponential, Newton's steps are short.
            let next = next.filter(|next| round % 4 != 3 && bracket.lower() < next && next < bracket.upper());
            place = next.map_or_else(|| middle(&bracket, bits), Ok)?;
        }
        Quantity::of_interval(Interval::point(place), bits)
    }

    /// Newton's steps with the arguments themselves, at a precision that doubles, for as long as they shrink.
    fn sharpened(&mut self, mut guess: Quantity, bits: &Precision) -> Checked<Quantity> {
        let (mut count, mut last_size) = (GUESS_BITS, None);
        for _ in 0..MAX_NEWTON_STEPS {
            let working = &Precision::fixed(count.saturating_mul(2).saturating_add(16).min(bits.count()), bits.meter());
            let frame = &mut self.evaluator.frame(self.arguments, working)?;
            let [value, slope] = self.at(frame, guess.clone())?;
            let step = value.div(&slope, working)?;
            guess = centre(&guess.sub(&step, working)?, working)?;
            let size = step.magnitude(bits)?.value().top();
            let known = u32::try_from(guess.magnitude(bits)?.value().top() - size).unwrap_or(0);
            let has_stalled = last_size.replace(size).is_some_and(|last| size >= last);
            if step.is_zero() || (working.count() == bits.count() && (has_stalled || known > bits.count() / 2)) {
                break;
            }
            count = if has_stalled { working.count() } else { known.saturating_mul(2).max(count) };
        }
        Ok(guess)
    }

    /// Let `|f(h)| <= e`. Tested: `|f'| >= m > 0` within `d` of the guess `h`, and `e/m <= d`. So there is a zero within
    /// `e/m` of `h`. Tested: it is the only one from the ends to there, and it is between the ends.
    fn validated(&mut self, guess: &Quantity, bits: &Precision) -> Checked<Quantity> {
        let frame = &mut self.evaluator.frame(self.arguments, bits)?;
        let widened = |radius: &Bound| guess.add(&Quantity::of_interval(Interval::within(radius), bits)?, bits);
        let [residual, slope] = self.at(frame, guess.clone())?;
        let distance = |slope: &Interval| {
            Checked::Ok(residual.magnitude(bits)?.over(slope.abs().lower()).ok_or(Reason::MayVanish)?)
        };
        let tube = distance(&slope.range(bits)?)? * &Bound::units(4, 0);
        let slope = self.at(frame, widened(&tube)?)?[1].range(bits)?;
        require(distance(&slope)? <= tube, Reason::TooVaried)?;
        let (zero, rises) = (widened(&distance(&slope)?)?, slope.is_positive());
        self.crosses_one_way(self.hull(bits)?.hull(&zero.range(bits)?), rises, bits)?;
        for (end, is_start) in [(&self.arguments[0], true), (&self.arguments[1], false)] {
            let has_sign =
                |range: Interval, is_above: bool| if is_above { range } else { range.neg() }.lower().sign().is_ge();
            if !has_sign(zero.sub(end, bits)?.range(bits)?, is_start) {
                frame.go_to(end.clone())?;
                let value = self.evaluator.value(frame, self.function)?.range(bits)?;
                require(has_sign(value, rises != is_start), Reason::NotOneRoot)?;
            }
        }
        Ok(zero)
    }

    /// Tested, on cells that cover the range: `f` is defined, and either is not 0 or has a slope of this sign. Of two
    /// zeros with none between, one would have to cross the other way. So there is at most one.
    fn crosses_one_way(&mut self, range: Interval, rises: bool, bits: &Precision) -> Checked<()> {
        let bits = &Precision::fixed(ROUGH_BITS.max(bits.count() / 4), bits.meter());
        let (frame, mut cells) = (&mut self.without_models(bits, Ok)?, List::of(bits.meter(), [range])?);
        for _ in 0..MAX_CELLS {
            let Some(cell) = cells.pop() else { return Ok(()) };
            frame.go_to(Quantity::Within(cell.clone()))?;
            let has_sign = |slope: Interval| if rises { slope.is_positive() } else { slope.is_negative() };
            let passes = match self.range_at(frame, self.function)? {
                Some(values) => !values.contains_zero() || self.range_at(frame, self.slope)?.is_some_and(has_sign),
                None => false,
            };
            if !passes {
                let cut = middle(&cell, bits)?;
                cells.push(Interval::between(cell.lower().clone(), cut.clone()))?;
                cells.push(Interval::between(cut, cell.upper().clone()))?;
            }
        }
        Err(Reason::NotOneRoot.into())
    }
}
