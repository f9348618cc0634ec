//! Functions of a value.
//!
//! By the mean value theorem, `f(w) - f(centre)` is the deviation times `f'` at a point of the span. Where that rule
//! does not apply, the result is flat, and the core's intervals test the domain.

use super::layout::{Layout, nearest};
use super::tape::{Draft, Slope, Slot, Tape};
use numcert_kernel::arithmetic::{Bound, Dyadic, Interval, Model, OUT_OF_RANGE, elementary};
use numcert_kernel::fault::{Checked, Reason};
use numcert_kernel::guess::series;
use numcert_kernel::meter::{Paid, Precision};
use numcert_kernel::term::{Binary, Functions, Unary, binary_range, unary_range};

const SLOPE_BITS: u32 = 32;

/// Whether the function is smooth on all of `span`.
pub fn is_smooth(op: Unary, span: &Interval) -> bool {
    match op {
        Unary::Root(n) if n % 2 == 1 => !span.contains_zero(),
        Unary::Root(_) | Unary::Log => span.is_positive(),
        _ => matches!(op, Unary::Exp | Unary::Cos | Unary::Sin | Unary::Atan | Unary::Erfc),
    }
}

fn model_of(op: Unary, f: &Model, bits: &Precision) -> Paid<Option<Model>> {
    match op {
        Unary::Root(n) => series::root(n, f, bits),
        Unary::Log => series::log(f, bits),
        Unary::Exp => series::exp(f, bits),
        Unary::Cos | Unary::Sin => series::circle(op == Unary::Sin, f, bits),
        Unary::Atan => series::atan(f, bits),
        Unary::Erfc => series::erfc(f, bits),
        _ => Err(Reason::Malformed),
    }
}

pub fn slope_of(op: Unary, u: &Interval, bits: &Precision) -> Paid<Interval> {
    let one = Interval::integer(1);
    match op {
        Unary::Root(n) => {
            let below = u.root(n, bits)?.pow(u64::from(n) - 1, bits)?.mul(&Interval::integer(n.into()), bits)?;
            one.div(&below, bits)
        }
        Unary::Log => one.div(u, bits),
        Unary::Exp => elementary::exp(u, bits),
        Unary::Cos => elementary::circle(u, bits).map(|[_, sin]| sin.neg()),
        Unary::Sin => elementary::circle(u, bits).map(|[cos, _]| cos),
        Unary::Atan => one.div(&u.pow(2, bits)?.add(&one, bits)?, bits),
        Unary::Erfc => elementary::exp(&u.pow(2, bits)?.neg(), bits)?.mul(&series::erfc_factor(bits)?, bits),
        _ => Err(Reason::Malformed),
    }
}

impl Tape {
    /// `op(w)`, with this scale.
    fn of_w(&mut self, op: Unary, u: Slot, scale: i64) -> Checked<Slot> {
        let smooth = self.form(u).filter(|form| is_smooth(op, &form.span));
        let Some(model) = smooth.map(|form| model_of(op, &form.centre, &self.bits)).transpose()?.flatten() else {
            return self.flat(unary_range(op, self.range(u), &self.fine)?, Layout::default(), scale);
        };
        let slope = match self.deviation(u)? == Bound::ZERO {
            true => Interval::integer(0),
            false => slope_of(op, self.span(u), &Precision::fixed(SLOPE_BITS, self.bits.meter()))?,
        };
        // Code takes roots, and may branch on them. And a constant centre says little of the range.
        let needs_ends = matches!(op, Unary::Root(_)) || model.degree() == 0;
        let range = needs_ends.then(|| unary_range(op, self.range(u), &self.fine)).transpose()?;
        self.formed(Draft { range, scale, ..Draft::of_one(model, u, Slope::Within(slope)) })
    }

    /// `exp(k n log 2 + v) = 2^(k n) exp v`, and `log(2^(k n) w) = k n log 2 + log w`.
    pub(super) fn function(&mut self, op: Unary, u: Slot) -> Checked<Slot> {
        if op == Unary::Log && self.scale(u) != 0 {
            let (log, unit) = (self.of_w(op, u, 0)?, self.log_of_two()?);
            return self.plus_multiple(log, &self.scale(u).into(), &unit);
        }
        let u = self.unscaled(u)?;
        let (k, u) = match (op, self.drift(u)) {
            (Unary::Exp, Some(_)) => {
                let unit = self.log_of_two()?;
                self.less_multiple(u, &unit)?
            }
            (Unary::Cos | Unary::Sin, Some(drift)) => (Dyadic::ZERO, self.less_turns(u, &drift)?),
            (Unary::Exp2, _) => self.less_multiple(u, &Interval::integer(1))?,
            _ => (Dyadic::ZERO, u),
        };
        let scale = k.short_floor(self.bits.meter())?.ok_or(OUT_OF_RANGE)?;
        self.of_w(op, u, scale)
    }

    /// Unless it is 0.
    fn drift(&self, u: Slot) -> Option<Interval> {
        self.form(u).map(|form| form.drift.clone()).filter(|drift| !drift.is_zero())
    }

    fn log_of_two(&mut self) -> Paid<Interval> {
        self.log_of_two.at(&self.fine, |bits| elementary::log(&Interval::integer(2), bits))
    }

    /// For a centre `p`: `1/w - 1/p = -(w - p)/(w p)`.
    fn inverse(&mut self, u: Slot) -> Checked<Slot> {
        let one = Interval::integer(1);
        let (range, scale) = (binary_range(Binary::Div, &one, self.range(u), &self.fine)?, -self.scale(u));
        let smooth = self.form(u).filter(|form| !form.span.contains_zero());
        let Some(model) = smooth.map(|form| series::inverse(&form.centre, &self.bits)).transpose()?.flatten() else {
            return self.flat(range, Layout::default(), scale);
        };
        let slope = one.neg().div(&self.span(u).pow(2, &self.bits)?, &self.bits)?;
        self.formed(Draft { range: Some(range), scale, ..Draft::of_one(model, u, Slope::Within(slope)) })
    }

    pub(super) fn div(&mut self, a: Slot, b: Slot) -> Checked<Slot> {
        let inverse = self.inverse(b)?;
        let quotient = self.mul(a, inverse)?;
        self.narrow(quotient, &binary_range(Binary::Div, self.range(a), self.range(b), &self.fine)?);
        Ok(quotient)
    }

    /// By squaring, for an exponent of at least 1.
    pub(super) fn pow(&mut self, base: Slot, exponent: u64) -> Checked<Slot> {
        let mut power = base;
        for place in (0..exponent.checked_ilog2().ok_or(Reason::Malformed)?).rev() {
            power = self.mul(power, power)?;
            if exponent >> place & 1 == 1 {
                power = self.mul(power, base)?;
            }
        }
        Ok(power)
    }

    pub(super) fn power(&mut self, base: Slot, exponent: Slot) -> Checked<Slot> {
        if !self.range(base).is_positive() {
            let (base, exponent) = (self.whole_range(base), self.whole_range(exponent));
            return self.constant(binary_range(Binary::Power, &base, &exponent, &self.fine)?);
        }
        let log = self.function(Unary::Log, base)?;
        let product = self.mul(exponent, log)?;
        self.function(Unary::Exp, product)
    }

    /// A component of the solution of a differential equation.
    pub(super) fn solution(&mut self, functions: &dyn Functions, component: usize, u: Slot) -> Checked<Slot> {
        let (u, time) = self.argument(u)?;
        let model = functions.at(component, &time, self.range(u), &self.bits)?;
        self.of_model(model)
    }

    /// A value without a scale, and a model of it that holds its rounding errors.
    pub(super) fn argument(&mut self, u: Slot) -> Checked<(Slot, Model)> {
        let u = self.unscaled(u)?;
        Ok((u, self.centre(u)?.widened(&self.deviation(u)?)))
    }

    pub(super) fn of_model(&mut self, model: Model) -> Checked<Slot> {
        self.formed(Draft { model, inputs: [None, None], range: None, layout: Layout::default(), scale: 0 })
    }

    /// `u + k n unit`
    pub(super) fn plus_multiple(&mut self, u: Slot, k: &Dyadic, unit: &Interval) -> Checked<Slot> {
        if k.sign().is_eq() {
            return Ok(u);
        }
        let multiple = self.multiple_of_n(Interval::point(k.clone()).mul(unit, &self.fine)?)?;
        self.add(u, multiple)
    }

    /// An integer `k`, and `u - k n unit`. Any `k` would be sound, and this one leaves the least drift.
    pub(super) fn less_multiple(&mut self, u: Slot, unit: &Interval) -> Checked<(Dyadic, Slot)> {
        let Some(drift) = self.drift(u) else { return Ok((Dyadic::ZERO, u)) };
        let k = nearest(&drift.div(unit, &self.fine)?, &self.fine)?;
        self.plus_multiple(u, &k.neg(), unit).map(|rest| (k, rest))
    }
}
