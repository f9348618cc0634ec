//! What is known of each value on a cell, and the rules for sums and products.
//!
//! A value is `2^(scale n) w`, and all that is kept is about `w`. It holds at each point of the cell, where `y` is a
//! linear function of a `t` in [-1, 1].

use super::cell::Cell;
use super::layout::Layout;
use numcert_cert_format::evidence::Care;
use numcert_kernel::arithmetic::{Bound, Dyadic, Interval, MAX_EXPONENT, Model, OUT_OF_RANGE};
use numcert_kernel::fault::{Checked, require};
use numcert_kernel::meter::{List, Meter, Paid, Precision};
use numcert_kernel::term::{Binary, binary_range};

/// Ranges keep this many bits more than polynomials do, so that a product of two floats is exact.
const RANGE_BITS: u32 = 64;
const MAX_SCALE: i64 = 1 << 16;
/// For a scale times `n`.
const MAX_SHIFT: i64 = 1 << 36;

/// The place of a value on the tape. Its operands come before it.
pub type Slot = usize;

pub struct Value {
    pub range: Interval,
    pub layout: Layout,
    pub scale: i64,
    /// Without one the value is *flat*: it is its own centre, and has no deviation.
    pub form: Option<Form>,
    /// An earlier value of the same scale, and a bound on the distance from it.
    pub beside: Option<(Slot, Bound)>,
}

/// `w = centre(t) + deviation`. The deviation is an error of size at most `own`, plus that of each input times its
/// slope. Where there is no input, it has `drift n` too.
pub struct Form {
    /// An exact polynomial.
    pub centre: Model,
    pub own: Bound,
    pub inputs: [Option<Input>; 2],
    /// The whole deviation lies within `radius` of `drift n`.
    pub drift: Interval,
    pub radius: Bound,
    /// It contains both `w` and its centre.
    pub span: Interval,
}

pub struct Input {
    pub slot: Slot,
    pub slope: Slope,
}

pub enum Slope {
    One,
    MinusOne,
    Within(Interval),
    /// The value in this slot, or its centre.
    Like(Slot),
}

/// What an operation knows of its result.
pub struct Draft {
    /// Of the operation on the centres of its operands.
    pub model: Model,
    pub inputs: [Option<Input>; 2],
    pub range: Option<Interval>,
    pub layout: Layout,
    pub scale: i64,
}

impl Draft {
    pub fn of_one(model: Model, slot: Slot, slope: Slope) -> Self {
        Self { model, inputs: [Some(Input { slot, slope }), None], range: None, layout: Layout::default(), scale: 0 }
    }
}

/// A constant that only a cell that repeats needs, with the precision that it was last found at.
#[derive(Default)]
pub struct Kept(Option<(u32, Interval)>);

impl Kept {
    pub fn at(&mut self, bits: &Precision, find: fn(&Precision) -> Paid<Interval>) -> Paid<Interval> {
        match &self.0 {
            Some((count, value)) if *count == bits.count() => Ok(value.clone()),
            _ => Ok(self.0.insert((bits.count(), find(bits)?)).1.clone()),
        }
    }
}

pub struct Tape {
    pub(super) values: List<Value>,
    /// For polynomials.
    pub(super) bits: Precision,
    /// For ranges.
    pub(super) fine: Precision,
    pub(super) care: Care,
    /// The greatest `n`.
    pub(super) repeats: i64,
    pub(super) log_of_two: Kept,
    pub(super) pi: Kept,
    /// What the next steps with two values take, from the last: `true` for the greater.
    pub(super) forks: List<bool>,
}

impl Tape {
    pub(super) fn new(meter: &Meter) -> Self {
        let bits = Precision::fixed(RANGE_BITS, meter);
        Self {
            values: List::new(meter),
            fine: bits.clone(),
            bits,
            care: Care::Plain,
            repeats: 0,
            log_of_two: Kept::default(),
            pi: Kept::default(),
            forks: List::new(meter),
        }
    }

    /// Clears it for another cell.
    pub(super) fn start(&mut self, repeats: i64, bits: Precision, care: Care) {
        self.values.truncate(0);
        (self.fine, self.care, self.repeats) = (bits.finer(RANGE_BITS), care, repeats);
        self.bits = bits;
    }

    /// The distance of a variable from its middle is a multiple of `t` if it `is_modelled`, and else is its own error.
    pub(super) fn variable(&mut self, cell: &Cell, is_modelled: bool) -> Checked<Slot> {
        let mut model = Model::constant(&cell.ends, &self.bits)?;
        if is_modelled {
            let [low, high] = [cell.ends.lower(), cell.ends.upper()].map(|end| Interval::point(end.shifted(-1)));
            let middle = Model::constant(&low.add(&high, &self.fine)?, &self.bits)?;
            let radius = Model::constant(&high.sub(&low, &self.fine)?, &self.bits)?;
            model = radius.mul(&Model::identity(&self.bits)?, &self.bits)?.add(&middle, &self.bits)?;
        }
        let layout = Layout {
            grid: cell.format.filter(|_| cell.scale == 0).map(|format| format.least()),
            digits: cell.format.map(|format| format.digits()),
        };
        let period = Interval::point(cell.period.clone());
        let range = Some(cell.ends.add(&self.times_n(&period)?, &self.fine)?.meet(&cell.block));
        self.with_drift(Draft { model, inputs: [None, None], range, layout, scale: cell.scale }, period)
    }

    /// It contains `w`.
    pub fn range(&self, slot: Slot) -> &Interval {
        &self.values[slot].range
    }

    pub fn scale(&self, slot: Slot) -> i64 {
        self.values[slot].scale
    }

    pub(super) fn form(&self, slot: Slot) -> Option<&Form> {
        self.values[slot].form.as_ref()
    }

    pub(super) fn span(&self, slot: Slot) -> &Interval {
        self.form(slot).map_or(self.range(slot), |form| &form.span)
    }

    pub(super) fn centre(&self, slot: Slot) -> Paid<Model> {
        match self.form(slot) {
            Some(form) => Ok(form.centre.clone()),
            None => Model::constant(self.range(slot), &self.bits),
        }
    }

    pub(super) fn times_n(&self, factor: &Interval) -> Paid<Interval> {
        if factor.is_zero() {
            return Ok(factor.clone());
        }
        factor.mul(&Interval::between(Dyadic::ZERO, self.repeats.into()), &self.fine)
    }

    /// `factor` times a slope.
    pub(super) fn through(&self, slope: &Slope, factor: &Interval) -> Paid<Interval> {
        match slope {
            Slope::One => Ok(factor.clone()),
            Slope::MinusOne => Ok(factor.neg()),
            Slope::Within(range) => factor.mul(range, &self.fine),
            Slope::Like(slot) => factor.mul(self.span(*slot), &self.fine),
        }
    }

    fn push(&mut self, range: Interval, layout: Layout, scale: i64, form: Option<Form>) -> Checked<Slot> {
        require(range.top() <= MAX_EXPONENT && scale.abs() <= MAX_SCALE, OUT_OF_RANGE)?;
        require(scale.abs().saturating_mul(self.repeats) <= MAX_SHIFT, OUT_OF_RANGE)?;
        self.values.push(Value { layout: layout.within(&range), range, scale, form, beside: None })?;
        Ok(self.values.len() - 1)
    }

    pub(super) fn flat(&mut self, range: Interval, layout: Layout, scale: i64) -> Checked<Slot> {
        self.push(range, layout, scale, None)
    }

    pub(super) fn constant(&mut self, range: Interval) -> Checked<Slot> {
        self.flat(range, Layout::default(), 0)
    }

    pub(super) fn formed(&mut self, draft: Draft) -> Checked<Slot> {
        self.with_drift(draft, Interval::integer(0))
    }

    /// The error of the model becomes the value's own.
    fn with_drift(&mut self, draft: Draft, mut drift: Interval) -> Checked<Slot> {
        let Draft { model, inputs, range, layout, scale } = draft;
        let own = model.error().clone();
        let mut radius = own.clone();
        for Input { slot, slope } in inputs.iter().flatten() {
            let Some(input) = self.form(*slot) else { continue };
            if input.radius != Bound::ZERO {
                radius = radius + &(self.through(slope, &Interval::integer(1))?.magnitude() * &input.radius);
            }
            if !input.drift.is_zero() {
                drift = drift.add(&self.through(slope, &input.drift)?, &self.fine)?;
            }
        }
        let centre = model.polynomial();
        let of_centre = centre.range(&self.fine)?;
        let of_form = self.around(&of_centre, &drift, &radius)?;
        require(of_form.top() <= MAX_EXPONENT && drift.top() <= MAX_EXPONENT, OUT_OF_RANGE)?;
        let range = range.map_or(of_form.clone(), |range| range.meet(&of_form));
        let form = Form { span: range.hull(&of_centre), centre, own, inputs, drift, radius };
        let varies = range.as_point().is_none();
        self.push(range, layout, scale, varies.then_some(form))
    }

    /// Where a value lies, if its centre is in `centres`.
    pub(super) fn around(&self, centres: &Interval, drift: &Interval, radius: &Bound) -> Paid<Interval> {
        let near = centres.widened(radius, &self.fine)?;
        if drift.is_zero() { Ok(near) } else { near.add(&self.times_n(drift)?, &self.fine) }
    }

    /// `factor n`
    pub(super) fn multiple_of_n(&mut self, factor: Interval) -> Checked<Slot> {
        let model = Model::constant(&Interval::integer(0), &self.bits)?;
        let n = Draft { model, inputs: [None, None], range: None, layout: Layout::INTEGER, scale: 0 };
        let (n, factor) = (self.with_drift(n, Interval::integer(1))?, self.constant(factor)?);
        self.mul(factor, n)
    }

    /// The least and the greatest `scale n`.
    pub(super) fn shifts(&self, slot: Slot) -> [i64; 2] {
        let last = self.scale(slot) * self.repeats;
        [last.min(0), last.max(0)]
    }

    /// It contains the value itself, with its scale.
    pub fn whole_range(&self, slot: Slot) -> Interval {
        let [least, most] = self.shifts(slot);
        self.range(slot).shifted(least).hull(&self.range(slot).shifted(most))
    }

    /// The same value with the scale 0.
    pub(super) fn unscaled(&mut self, slot: Slot) -> Checked<Slot> {
        if self.scale(slot) == 0 { Ok(slot) } else { self.constant(self.whole_range(slot)) }
    }

    pub(super) fn neg(&mut self, a: Slot) -> Checked<Slot> {
        let Value { ref range, layout, scale, ref form, .. } = self.values[a];
        let Some(form) = form else { return self.flat(range.neg(), layout, scale) };
        let draft = Draft::of_one(form.centre.neg(self.bits.meter())?, a, Slope::MinusOne);
        self.formed(Draft { range: Some(range.neg()), layout, scale, ..draft })
    }

    pub(super) fn add(&mut self, mut a: Slot, mut b: Slot) -> Checked<Slot> {
        if self.scale(a) != self.scale(b) {
            (a, b) = (self.unscaled(a)?, self.unscaled(b)?);
        }
        let range = binary_range(Binary::Add, self.range(a), self.range(b), &self.fine)?;
        let (layout, scale) = (self.values[a].layout.of_sum(self.values[b].layout), self.scale(a));
        if self.form(a).is_none() && self.form(b).is_none() {
            return self.flat(range, layout, scale);
        }
        let model = self.centre(a)?.add(&self.centre(b)?, &self.bits)?;
        let inputs = [a, b].map(|slot| Some(Input { slot, slope: Slope::One }));
        let sum = self.formed(Draft { model, inputs, range: Some(range), layout, scale })?;
        let (larger, smaller) = if self.range(a).top() >= self.range(b).top() { (a, b) } else { (b, a) };
        self.values[sum].beside = Some((larger, self.range(smaller).magnitude()));
        Ok(sum)
    }

    pub(super) fn sub(&mut self, a: Slot, b: Slot) -> Checked<Slot> {
        let minus_b = self.neg(b)?;
        self.add(a, minus_b)
    }

    /// For centres `p` and `q`: `a b - p q = (a - p) b + (b - q) p`.
    pub(super) fn mul(&mut self, a: Slot, b: Slot) -> Checked<Slot> {
        let mut range = binary_range(Binary::Mul, self.range(a), self.range(b), &self.fine)?;
        if a == b {
            range = range.max(&Interval::integer(0));
        }
        let (layout, scale) = (self.values[a].layout.of_product(self.values[b].layout), self.scale(a) + self.scale(b));
        if self.form(a).is_none() && self.form(b).is_none() {
            return self.flat(range, layout, scale);
        }
        let model = self.centre(a)?.mul(&self.centre(b)?, &self.bits)?;
        let inputs = [(a, b), (b, a)].map(|(slot, other)| Some(Input { slot, slope: Slope::Like(other) }));
        self.formed(Draft { model, inputs, range: Some(range), layout, scale })
    }

    /// Is told another interval that contains `w`.
    pub(super) fn narrow(&mut self, slot: Slot, range: &Interval) {
        let value = &mut self.values[slot];
        value.range = value.range.meet(range);
        value.layout = value.layout.within(&value.range);
    }
}
