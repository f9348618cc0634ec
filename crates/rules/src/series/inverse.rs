//! The one zero of a function `f` of variable 0 between two ends, as a function of the other arguments.
//!
//! The plan cuts the range into cells, which show where the zero is and that there is no other. A fixed number of Newton's
//! steps from there give a guess, which `validated` tests.

use super::evaluator::{Call, Evaluator, Frame};
use super::quantity::{NOUGHT, Quantity, ROUGH_BITS};
use numcert_cert_format::evidence::Number;
use numcert_kernel::arithmetic::{Bound, Dyadic, Interval};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::{List, Paid, Precision};
use numcert_kernel::term::{Id, derivative};

/// What a step of Newton's method keeps beyond the bits that it finds.
const GUARD_BITS: u32 = 24;

pub struct Equation<'a, 'c> {
    evaluator: &'a mut Evaluator<'c>,
    function: Id,
    slope: Id,
    arguments: &'a [Quantity],
    bits: Precision,
    /// With intervals for the arguments, at a lower precision.
    rough: Frame,
}

impl<'a, 'c> Equation<'a, 'c> {
    pub fn new(Call { evaluator, template: function, arguments, bits, .. }: Call<'a, 'c>) -> Checked<Self> {
        let slope = derivative(&mut evaluator.context.terms, function)?;
        let rough_bits = &Precision::fixed(ROUGH_BITS.max(bits.count() / 4), bits.meter());
        let mut intervals = List::of(bits.meter(), arguments.iter().cloned())?;
        for argument in intervals.iter_mut().filter(|argument| argument.is_modelled()) {
            *argument = Quantity::Within(argument.range(rough_bits)?);
        }
        let rough = evaluator.frame(&intervals, rough_bits)?;
        Ok(Self { evaluator, function, slope, arguments, bits: bits.clone(), rough })
    }

    /// It holds both ends.
    pub fn span(&self) -> Paid<Interval> {
        Ok(self.arguments[0].range(&self.bits)?.hull(&self.arguments[1].range(&self.bits)?))
    }

    /// Tested: `f` is defined on the cell.
    pub fn may_vanish(&mut self, cell: &Interval) -> Checked<bool> {
        Ok(self.on(cell, self.function)?.contains_zero())
    }

    pub fn slopes(&mut self, cell: &Interval) -> Checked<Interval> {
        self.on(cell, self.slope)
    }

    fn on(&mut self, cell: &Interval, term: Id) -> Checked<Interval> {
        self.rough.go_to(Quantity::Within(cell.clone()))?;
        Ok(self.evaluator.value(&mut self.rough, term)?.range(&self.bits)?)
    }

    /// Tested: the zero that is found is the only one from the ends to there, and it is between the ends.
    pub fn value(&mut self, cuts: &[Number]) -> Checked<Quantity> {
        let (span, bits) = (self.span()?, &self.bits.clone());
        let place = self.place_of_zero(&span, cuts)?;
        let guess = self.guess(&place)?;
        let (zero, rises) = self.validated(&guess)?;
        let whole = span.hull(&zero.range(bits)?);
        if whole != span {
            self.place_of_zero(&whole, cuts)?;
        }
        let frame = &mut self.evaluator.frame(self.arguments, bits)?;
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

    /// Tested, on the cells of a range: `f` is defined, and its slope has one sign on all where it may be 0. Of two zeros
    /// with none between, one would have to cross the other way. So there is at most one, and the result holds it.
    fn place_of_zero(&mut self, range: &Interval, cuts: &[Number]) -> Checked<Interval> {
        let mut ends = List::of(self.bits.meter(), [range.lower().clone()])?;
        for cut in cuts {
            let cut = Dyadic::read(cut, self.bits.meter())?;
            if *range.lower() < cut && cut < *range.upper() {
                ends.push(cut)?;
            }
        }
        ends.push(range.upper().clone())?;
        let mut found: Option<[Interval; 2]> = None;
        for pair in ends.windows(2) {
            let cell = Interval::between(pair[0].clone(), pair[1].clone());
            if self.may_vanish(&cell)? {
                let slopes = self.slopes(&cell)?;
                let [place, all] = found.unwrap_or([cell.clone(), slopes.clone()]);
                found = Some([place.hull(&cell), all.hull(&slopes)]);
            }
        }
        let [place, slopes] = found.ok_or(Reason::NotOneRoot)?;
        require(!slopes.contains_zero(), Reason::NotOneRoot)?;
        Ok(place)
    }

    /// `f` and its slope.
    fn at(&mut self, frame: &mut Frame, place: Quantity) -> Checked<[Quantity; 2]> {
        frame.go_to(place)?;
        Ok([self.evaluator.value(frame, self.function)?, self.evaluator.value(frame, self.slope)?])
    }

    /// Step `i` finds about `2^i` bits. Starting from 0, where the zero may be, keeps the bits of a tiny one.
    fn guess(&mut self, place: &Interval) -> Checked<Quantity> {
        let (all, least) = (self.bits.count(), self.rough.bits.count());
        let middle = Quantity::Within(Interval::point(place.ball(&self.rough.bits)?.0));
        let mut guess = if place.contains_zero() { NOUGHT } else { middle };
        for step in 1..=all.ilog2() + 1 {
            let count = 2_u32.saturating_pow(step).saturating_add(GUARD_BITS).max(least).min(all);
            let working = &Precision::fixed(count, self.bits.meter());
            let frame = &mut self.evaluator.frame(self.arguments, working)?;
            let [value, slope] = self.at(frame, guess.clone())?;
            let next = guess.sub(&value.div(&slope, working)?, working)?;
            guess = Quantity::of_model(next.model(working)?.polynomial(), working)?;
        }
        Ok(guess)
    }

    /// Let `|f(h)| <= e`. Tested: `|f'| >= m > 0` within `d` of the guess `h`, and `e/m <= d`. So there is a zero within
    /// `e/m` of `h`. It comes with whether `f` rises there.
    fn validated(&mut self, guess: &Quantity) -> Checked<(Quantity, bool)> {
        let bits = &self.bits.clone();
        let frame = &mut self.evaluator.frame(self.arguments, bits)?;
        let widened = |radius: &Bound| guess.add(&Quantity::of_interval(Interval::within(radius), bits)?, bits);
        let [residual, slope] = self.at(frame, guess.clone())?;
        let distance = |slope: &Interval| {
            Checked::Ok(residual.magnitude(bits)?.over(slope.abs().lower()).ok_or(Reason::MayVanish)?)
        };
        let tube = distance(&slope.range(bits)?)? * &Bound::units(4, 0);
        let slope = self.at(frame, widened(&tube)?)?[1].range(bits)?;
        require(distance(&slope)? <= tube, Reason::TooVaried)?;
        Ok((widened(&distance(&slope)?)?, slope.is_positive()))
    }
}
