//! What each error adds to a later value.
//!
//! Unfold the deviation of a value into those of its inputs, again and again. What is left, beside the drift, is the
//! sum of each earlier value's own error times a *factor*: the sum, over all paths from it, of the products of their
//! slopes. The factors are found from the last value back. Paths of opposite signs cancel in them.

use super::tape::{Input, Slope, Slot, Tape};
use numcert_cert_format::evidence::Care;
use numcert_kernel::arithmetic::{Bound, Interval, MAX_EXPONENT, Model, OUT_OF_RANGE};
use numcert_kernel::fault::{Checked, require};
use numcert_kernel::meter::{List, Paid};

/// An enclosure of a factor. A model takes longer than an interval, and cancels with another at each `t`.
trait Factor: Sized {
    fn one(tape: &Tape) -> Paid<Self>;
    fn plus(&self, other: &Self, tape: &Tape) -> Paid<Self>;
    fn times(&self, slope: &Slope, tape: &Tape) -> Paid<Self>;
    fn size(&self) -> Bound;
}

impl Factor for Interval {
    fn one(_: &Tape) -> Paid<Self> {
        Ok(Self::integer(1))
    }

    fn plus(&self, other: &Self, tape: &Tape) -> Paid<Self> {
        self.add(other, &tape.fine)
    }

    fn times(&self, slope: &Slope, tape: &Tape) -> Paid<Self> {
        tape.through(slope, self)
    }

    fn size(&self) -> Bound {
        self.magnitude()
    }
}

impl Factor for Model {
    fn one(tape: &Tape) -> Paid<Self> {
        Self::constant(&Interval::integer(1), &tape.bits)
    }

    fn plus(&self, other: &Self, tape: &Tape) -> Paid<Self> {
        self.add(other, &tape.bits)
    }

    fn times(&self, slope: &Slope, tape: &Tape) -> Paid<Self> {
        let slope = match slope {
            Slope::One => return Ok(self.clone()),
            Slope::Like(slot) if tape.form(*slot).is_some() => tape.centre(*slot)?.widened(&tape.deviation(*slot)?),
            _ => Self::constant(&tape.through(slope, &Interval::integer(1))?, &tape.bits)?,
        };
        self.mul(&slope, &tape.bits)
    }

    fn size(&self) -> Bound {
        self.norm()
    }
}

impl Tape {
    /// A bound on the whole deviation.
    pub(super) fn deviation(&self, slot: Slot) -> Paid<Bound> {
        let Some(form) = self.form(slot) else { return Ok(Bound::ZERO) };
        Ok(self.times_n(&form.drift)?.magnitude() + &form.radius)
    }

    /// A bound on what each error adds to the value in `root`, with the slot of that error.
    pub fn shares(&self, root: Slot) -> Checked<List<(Slot, Bound)>> {
        match self.care {
            Care::Plain | Care::Sharpened => self.sweep::<Interval>(root),
            Care::Correlated | Care::Thorough => self.sweep::<Model>(root),
        }
    }

    fn sweep<F: Factor>(&self, root: Slot) -> Checked<List<(Slot, Bound)>> {
        let has_errors = |slot: Slot| self.form(slot).filter(|form| form.radius != Bound::ZERO);
        let mut shares = List::new(self.bits.meter());
        if has_errors(root).is_none() {
            return Ok(shares);
        }
        let mut factors = List::of(self.bits.meter(), (0..root).map(|_| None))?;
        factors.push(Some(F::one(self)?))?;
        for slot in (0..=root).rev() {
            let (Some(factor), Some(form)) = (factors.pop().flatten(), self.form(slot)) else { continue };
            let size = factor.size();
            require(size.value().top() <= MAX_EXPONENT, OUT_OF_RANGE)?;
            shares.push((slot, size * &form.own))?;
            for Input { slot, slope } in form.inputs.iter().flatten().filter(|input| has_errors(input.slot).is_some()) {
                let part = factor.times(slope, self)?;
                factors[*slot] = Some(match &factors[*slot] {
                    Some(so_far) => so_far.plus(&part, self)?,
                    None => part,
                });
            }
        }
        Ok(shares)
    }

    /// Narrows the range of a value as far as these rules can.
    pub(super) fn sharpen(&mut self, slot: Slot) -> Checked<()> {
        let total = self.shares(slot)?.iter().fold(Bound::ZERO, |total, (_, share)| total + share);
        if let Some(form) = &mut self.values[slot].form {
            form.radius = total.min(form.radius.clone());
        }
        self.tighten(slot)
    }

    /// A centre whose slope keeps its sign lies between its values at the ends.
    pub(super) fn tighten(&mut self, slot: Slot) -> Checked<()> {
        let Some(form) = self.form(slot) else { return Ok(()) };
        let mut centres = form.centre.range(&self.fine)?;
        if form.centre.degree() > 1 && !form.centre.slope(&self.bits)?.range(&self.bits)?.contains_zero() {
            let at = |t| form.centre.polynomial_at(t, self.bits.meter());
            centres = Interval::between(at(-1)?, at(1)?);
        }
        let range = self.around(&centres, &form.drift, &form.radius)?;
        self.narrow(slot, &range);
        Ok(())
    }
}
