//! Floors, exponents, branches and maxima.
//!
//! A step that has one value on the cell is that constant. One that has two may *fork*: the cell is then gone through
//! once with each in its place. At any point, one of the two passes has the true value.

use super::layout::Layout;
use super::tape::{Draft, Slope, Slot, Tape};
use numcert_kernel::arithmetic::{Bound, Dyadic, Interval, Model};
use numcert_kernel::fault::{Checked, Reason, require_of};
use numcert_kernel::term::{Unary, unary_range};

impl Tape {
    /// The value of a step, if it is an integer between these two, and that or a fork settles it.
    pub(super) fn settle(&mut self, candidates: &Interval) -> Checked<Option<Interval>> {
        if candidates.as_point().is_some() {
            return Ok(Some(candidates.clone()));
        }
        let has_two = *candidates.sub(candidates, &self.fine)?.upper() == Dyadic::ONE;
        let fork = if has_two { self.forks.pop() } else { None };
        Ok(fork.map(|is_greater| {
            Interval::point(if is_greater { candidates.upper() } else { candidates.lower() }.clone())
        }))
    }

    pub(super) fn floors(&self, range: &Interval) -> Checked<Interval> {
        let meter = self.bits.meter();
        Ok(Interval::between(range.lower().floor(meter)?, range.upper().floor(meter)?))
    }

    /// `floor(k n + v) = k n + floor v`. Failing that, a floor is within 1/2 of `u - 1/2`.
    pub(super) fn floor(&mut self, u: Slot) -> Checked<Slot> {
        let (u, one) = (self.unscaled(u)?, Interval::integer(1));
        let (k, rest) = self.less_multiple(u, &one)?;
        if self.floors(self.range(rest))?.as_point().is_none() {
            self.sharpen(rest)?;
        }
        if let Some(whole) = self.settle(&self.floors(self.range(rest))?)? {
            let whole = self.constant(whole)?;
            return self.plus_multiple(whole, &k, &one);
        }
        let (range, layout) = (self.floors(self.range(u))?, Layout::INTEGER);
        let Some(form) = self.form(u) else { return self.flat(range, layout, 0) };
        let lowered = form.centre.add(&Model::constant(&one.neg().shifted(-1), &self.bits)?, &self.bits)?;
        let draft = Draft::of_one(lowered.widened(&Bound::units(1, -1)), u, Slope::One);
        self.formed(Draft { range: Some(range), layout, ..draft })
    }

    /// `logb(2^(k n) w) = k n + logb w`
    pub(super) fn logb(&mut self, u: Slot) -> Checked<Slot> {
        if self.range(u).contains_zero() || self.range(u).lower().top() != self.range(u).upper().top() {
            self.sharpen(u)?;
        }
        let candidates = unary_range(Unary::Logb, self.range(u), &self.fine)?;
        let exponents = self.settle(&candidates)?.unwrap_or(candidates);
        let exponent = self.flat(exponents, Layout::INTEGER, 0)?;
        self.plus_multiple(exponent, &self.scale(u).into(), &Interval::integer(1))
    }

    /// Whether a gap is above 0. Tested: that is settled.
    pub(super) fn is_above_zero(&mut self, gap: Slot) -> Checked<bool> {
        let is_settled = |range: &Interval| range.is_positive() || range.upper().sign().is_le();
        if !is_settled(self.range(gap)) {
            self.sharpen(gap)?;
        }
        if is_settled(self.range(gap)) {
            return Ok(self.range(gap).is_positive());
        }
        let fork = self.forks.pop();
        require_of(self.range(gap), fork.is_some(), Reason::MayJump)?;
        Ok(fork == Some(true))
    }

    pub(super) fn abs(&mut self, u: Slot) -> Checked<Slot> {
        self.sharpen(u)?;
        match self.range(u) {
            range if range.lower().sign().is_ge() => Ok(u),
            range if range.upper().sign().is_le() => self.neg(u),
            range => self.flat(range.abs(), self.values[u].layout, self.scale(u)),
        }
    }

    /// `max(a, b) = b + max(a - b, 0)`
    pub(super) fn max(&mut self, a: Slot, b: Slot) -> Checked<Slot> {
        for (greater, lesser) in [(a, b), (b, a)] {
            if self.whole_range(greater).lower() >= self.whole_range(lesser).upper() {
                return Ok(greater);
            }
        }
        let lead = self.sub(a, b)?;
        self.sharpen(lead)?;
        if self.range(lead).lower().sign().is_ge() {
            return Ok(a);
        }
        let excess =
            self.flat(self.range(lead).max(&Interval::integer(0)), self.values[lead].layout, self.scale(lead))?;
        let greatest = self.add(b, excess)?;
        if self.scale(greatest) == 0 {
            self.narrow(greatest, &self.whole_range(a).max(&self.whole_range(b)));
        }
        Ok(greatest)
    }
}
