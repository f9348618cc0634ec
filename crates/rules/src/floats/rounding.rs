//! The size of a rounding, and when there is none.
//!
//! Rounding `2^s w` is rounding `w`, in a format whose least unit is `2^s` times smaller. The bounds here take the
//! coarsest such unit on the cell. Overflow is tested apart, so they treat the exponents as having no upper limit.

use super::layout::{Layout, least_top, reach};
use super::tape::{Draft, Slope, Slot, Tape};
use numcert_cert_format::evidence::Care;
use numcert_kernel::arithmetic::{Bound, Format, Interval};
use numcert_kernel::fault::{Checked, Reason, require_of};
use numcert_kernel::term::{Unary, unary_range};

/// How many sums and roundings are followed back to a float nearby.
const MAX_LINKS: usize = 8;

impl Tape {
    pub(super) fn round(&mut self, format: Format, u: Slot) -> Checked<Slot> {
        if matches!(self.care, Care::Sharpened | Care::Thorough) {
            self.sharpen(u)?;
        } else if least_top(self.range(u)) == Some(reach(self.range(u)) - 1) {
            // It may only just reach into the binade above.
            self.tighten(u)?;
        }
        let error = self.rounding_error(format, u)?;
        let range = self.rounded_range(format, u, &error)?;
        if error == Bound::ZERO {
            return Ok(u);
        } else if let Some(settled) = self.drifting_constant(format, u)? {
            return Ok(settled);
        }
        // A multiple of `2^q` rounds to one, and so does anything in a format whose least unit is `2^q`.
        let grid = self.values[u].layout.grid.max(Some(format.least() - self.shifts(u)[1]));
        let (layout, scale) = (Layout { grid, digits: Some(format.digits()) }, self.scale(u));
        let Some(form) = self.form(u) else { return self.flat(range, layout, scale) };
        let draft = Draft::of_one(form.centre.clone().widened(&error), u, Slope::One);
        let rounded = self.formed(Draft { range: Some(range), layout, scale, ..draft })?;
        self.values[rounded].beside = Some((u, error));
        Ok(rounded)
    }

    /// Tested: it does not overflow.
    fn rounded_range(&self, format: Format, u: Slot, error: &Bound) -> Checked<Interval> {
        if self.scale(u) == 0 {
            return unary_range(Unary::Round(format), self.range(u), &self.fine);
        }
        let range = self.range(u).widened(error, &self.fine)?;
        require_of(&range, range.top() + self.shifts(u)[1] <= format.limit(), Reason::Overflow)?;
        Ok(range)
    }

    /// The exponent of the coarsest subnormal unit, as `w` sees it.
    fn least_unit(&self, format: Format, u: Slot) -> i64 {
        format.least() - self.shifts(u)[0]
    }

    fn has_few_digits(&self, format: Format, u: Slot) -> bool {
        self.values[u].layout.digits.is_some_and(|digits| digits <= format.digits())
    }

    fn is_float(&self, format: Format, u: Slot) -> bool {
        self.has_few_digits(format, u) && self.values[u].layout.grid >= Some(self.least_unit(format, u))
    }

    /// The nearest float is no further than any other. Those that are tried are 0, the two next to `u`, and the
    /// larger terms of the sums that led to it.
    fn rounding_error(&self, format: Format, u: Slot) -> Checked<Bound> {
        if self.is_float(format, u) {
            return Ok(Bound::ZERO);
        }
        let mut error = self.range(u).magnitude().min(self.half_a_unit(format, u)?);
        let (mut near, mut distance) = (u, Bound::ZERO);
        for _ in 0..MAX_LINKS {
            let Some((earlier, link)) = &self.values[near].beside else { break };
            (near, distance) = (*earlier, distance + link);
            if distance >= error {
                break;
            } else if self.is_float(format, near) {
                error = distance.clone();
            }
        }
        Ok(error)
    }

    /// With few digits, only a subnormal is rounded. Otherwise let `|w| <= 2^k`. Up to `2^(k-1)` the error is at most
    /// half the unit there, and is 0 for a multiple of that unit. Above, it is at most half the next unit, and at most
    /// the distance from `2^(k-1)`, if that is a float. If it is not, the units are the same and the first bound holds.
    fn half_a_unit(&self, format: Format, u: Slot) -> Checked<Bound> {
        let least = self.least_unit(format, u);
        if self.has_few_digits(format, u) {
            return Ok(Bound::units(1, least - 1));
        }
        let k = reach(self.range(u));
        let unit = |top: i64| (top - format.digits()).max(least);
        let half = |top: i64| Bound::units(1, unit(top) - 1);
        let largest = Interval::point(self.range(u).abs().upper().clone());
        let beyond = largest.sub(&Interval::integer(1).shifted(k - 1), &self.fine)?.magnitude();
        let is_exact_below = self.values[u].layout.grid >= Some(unit(k - 1));
        let below = if is_exact_below { Bound::ZERO } else { half(k - 1) };
        Ok(below.max(half(k).min(beyond)))
    }

    /// Where all floats near `u` are the multiples of one unit, `u/unit` is within 1/2 of the integer that it rounds to.
    /// That integer may be `k n` plus a constant, as it is when code adds a large number in place of `rint`.
    fn drifting_constant(&mut self, format: Format, u: Slot) -> Checked<Option<Slot>> {
        let top = self.range(u).top();
        if self.repeats == 0 || self.scale(u) != 0 || least_top(self.range(u)) != Some(top) {
            return Ok(None);
        }
        let places = format.unit(top);
        let unit = Interval::integer(1).shifted(places);
        let (k, rest) = self.less_multiple(u, &unit)?;
        if k.sign().is_eq() {
            return Ok(None);
        }
        let near = self.range(rest).shifted(-places).widened(&Bound::units(1, -1), &self.fine)?;
        let least = self.floors(&near.neg())?.upper().neg();
        let candidates = Interval::between(least, self.floors(&near)?.upper().clone());
        let Some(whole) = self.settle(&candidates)? else { return Ok(None) };
        let constant = self.constant(whole.shifted(places))?;
        self.plus_multiple(constant, &k, &unit).map(Some)
    }
}
