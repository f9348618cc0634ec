//! Chebyshev models: a polynomial `p` and a bound `d`, standing for every function `f` with `|f - p| <= d` on
//! [-1, 1].
//!
//! One promise covers every operation: if the operands model some functions, the result models their sum, product and
//! so on. Since `|T(k)| <= 1`, the sum of the absolute values of the coefficients bounds a polynomial. Each result
//! keeps `bits` places below the top of its largest coefficient, which also drops the high degrees that have decayed.

use super::bound::Bound;
use super::dyadic::{Dyadic, MAX_EXPONENT};
use super::integer::{Int, Round};
use super::interval::Interval;
use super::packed_product;
use super::row::{GROWTH, Row};
use super::word_product;
use crate::meter::{Lease, Meter, Paid, Precision, cost};
use alloc::{sync::Arc, vec::Vec};
use numcert_cert_format::evidence;
use numcert_diagnostics::Reason;

pub const MAX_DEGREE: usize = 20_000;
/// Past this many terms in the shorter factor, or bits in the narrower, the packed product is the faster.
const LONG: usize = 1024;
const WIDE: u64 = 1 << 14;
/// The same for a squared modulus, by its terms times its bits. Nothing of that can be left out.
const LARGE: u64 = 1 << 14;

#[derive(Clone, Debug)]
pub struct Model {
    series: Arc<Series>,
    error: Bound,
}

#[derive(Debug)]
struct Series {
    /// In units of `2^exponent`. The last is not zero.
    coefficients: Row,
    exponent: i64,
    /// The bits of the largest.
    width: u64,
    /// The first.
    mean: Dyadic,
    /// The sum of the absolute values of all but the first.
    spread: Dyadic,
    /// A bound on the sum of the absolute values of all.
    weight: Bound,
    _lease: Lease,
}

/// Pays for going through this many coefficients of this width, and for room for as many more.
fn pay(meter: &Meter, count: usize, width: u64) -> Paid<()> {
    let count = count as u64 + 2;
    meter.spend(count.saturating_mul(2 * cost::pass(width)))?;
    meter.hold(count.saturating_mul(size_of::<Int>() as u64 + cost::integer_bytes(width)))
}

impl Model {
    /// Every model is made here, or is the negation of one.
    fn exact(mut coefficients: Row, exponent: i64, error: Bound, meter: &Meter) -> Paid<Self> {
        coefficients.trim();
        let width = coefficients.width();
        let coefficients = coefficients.fitted_to(width);
        let exponent = if coefficients.count() == 0 { 0 } else { exponent };
        let _lease = meter.lease((size_of::<Series>() + coefficients.bytes()) as u64)?;
        let mean = coefficients.integers().next().unwrap_or(Int::ZERO);
        let spread = Int::new(false, coefficients.weight(1));
        let series = Series {
            width,
            coefficients,
            exponent,
            weight: Bound::on(&Dyadic::new(spread.add(&mean.abs()), exponent)),
            mean: Dyadic::new(mean, exponent).leased(meter)?,
            spread: Dyadic::new(spread, exponent).leased(meter)?,
            _lease,
        };
        Ok(Self { series: Arc::new(series), error })
    }

    /// Rounds the coefficients, and adds one unit to the error for each that changes.
    fn rounding(coefficients: Row, exponent: i64, error: Bound, bits: &Precision) -> Paid<Self> {
        let width = coefficients.width();
        let kept = width.min(bits.count().into());
        pay(bits.meter(), coefficients.count(), kept)?;
        let unit = (exponent + (width - kept).cast_signed()).max(-MAX_EXPONENT);
        let (coefficients, changed) =
            if unit == exponent { (coefficients, 0) } else { coefficients.shifted(exponent - unit, kept) };
        Self::exact(coefficients, unit, error + &Bound::units(changed, unit), bits.meter())
    }

    pub fn new(coefficients: &[Int], exponent: i64, error: Bound, bits: &Precision) -> Paid<Self> {
        Self::rounding(Row::of(coefficients), exponent, error, bits)
    }

    pub fn constant(value: &Interval, bits: &Precision) -> Paid<Self> {
        let (middle, radius) = value.ball(bits)?;
        pay(bits.meter(), 0, middle.mantissa().bits())?;
        let middle = middle.reduced();
        Self::new(core::slice::from_ref(middle.mantissa()), middle.exponent(), radius, bits)
    }

    /// The function `t`.
    pub fn identity(bits: &Precision) -> Paid<Self> {
        Self::new(&[Int::ZERO, Int::ONE], 0, Bound::ZERO, bits)
    }

    /// A polynomial from a certificate. Any polynomial will do as a guess, so rounding it is no error.
    pub fn guess(polynomial: &evidence::Polynomial, bits: &Precision) -> Paid<Self> {
        if polynomial.coefficients.len() > MAX_DEGREE + 1 {
            return Err(Reason::Limit("degree"));
        } else if !(-MAX_EXPONENT..=MAX_EXPONENT).contains(&polynomial.exponent) {
            return Err(Reason::Limit("exponents"));
        }
        let longest = polynomial.coefficients.iter().map(Vec::len).max().unwrap_or(0);
        pay(bits.meter(), polynomial.coefficients.len(), 8 * longest as u64)?;
        let read = Row::of_bytes(&polynomial.coefficients, longest);
        Ok(Self::rounding(read, polynomial.exponent, Bound::ZERO, bits)?.polynomial())
    }

    /// For other code to read. It is not paid for.
    pub fn coefficients(&self) -> Vec<Int> {
        self.row().integers().collect()
    }

    /// Whether each coefficient is negative, and the words of its absolute value, the least significant first.
    pub fn words(&self) -> impl ExactSizeIterator<Item = (bool, &[u64])> {
        self.row().entries().map(|entry| (entry[0] != 0, &entry[1..]))
    }

    fn row(&self) -> &Row {
        &self.series.coefficients
    }

    pub fn exponent(&self) -> i64 {
        self.series.exponent
    }

    pub fn error(&self) -> &Bound {
        &self.error
    }

    pub fn degree(&self) -> usize {
        self.row().count().saturating_sub(1)
    }

    /// Every coefficient is below `2^top`.
    pub fn top(&self) -> i64 {
        match self.series.width {
            0 => -MAX_EXPONENT,
            width => self.exponent() + width.cast_signed(),
        }
    }

    /// The constant coefficient.
    pub fn mean(&self) -> Dyadic {
        self.series.mean.clone()
    }

    /// A bound on the distance of `p` from its constant coefficient.
    pub fn spread(&self) -> &Dyadic {
        &self.series.spread
    }

    /// A bound on `|f|`.
    pub fn norm(&self) -> Bound {
        self.series.weight.clone() + &self.error
    }

    /// `p` alone, as a model of itself.
    pub fn polynomial(&self) -> Self {
        Self { series: self.series.clone(), error: Bound::ZERO }
    }

    pub fn widened(self, error: &Bound) -> Self {
        Self { error: self.error + error, ..self }
    }

    pub fn rounded(&self, bits: &Precision) -> Paid<Self> {
        pay(bits.meter(), self.degree(), self.series.width)?;
        Self::rounding(self.row().clone(), self.exponent(), self.error.clone(), bits)
    }

    pub fn range(&self, bits: &Precision) -> Paid<Interval> {
        let swing = Interval::between(self.spread().neg(), self.spread().clone());
        Interval::point(self.mean()).add(&swing, bits)?.widened(&self.error, bits)
    }

    /// `p(t)` for `t` in -1, 0 and 1.
    pub fn polynomial_at(&self, t: i8, meter: &Meter) -> Paid<Dyadic> {
        pay(meter, self.degree(), self.series.width)?;
        let value = self.row().value_at(t).integers().next().unwrap_or(Int::ZERO);
        Dyadic::new(value, self.exponent()).leased(meter)
    }

    /// `f(t)` for `t` in -1, 0 and 1.
    pub fn at(&self, t: i8, bits: &Precision) -> Paid<Interval> {
        Interval::point(self.polynomial_at(t, bits.meter())?).widened(&self.error, bits)
    }

    pub fn neg(&self, meter: &Meter) -> Paid<Self> {
        pay(meter, self.degree(), self.series.width)?;
        let Series { exponent, width, ref mean, ref spread, ref weight, .. } = *self.series;
        let coefficients = self.row().negated();
        let _lease = meter.lease((size_of::<Series>() + coefficients.bytes()) as u64)?;
        let (mean, spread, weight) = (mean.neg(), spread.clone(), weight.clone());
        let series = Series { coefficients, exponent, width, mean, spread, weight, _lease };
        Ok(Self { series: Arc::new(series), error: self.error.clone() })
    }

    /// The coefficients in other units, with room for `bits`, and the error that then goes with them.
    fn in_units(&self, unit: i64, bits: u64) -> (Row, Bound) {
        let (coefficients, changed) = self.row().shifted(self.exponent() - unit, bits);
        (coefficients, self.error.clone() + &Bound::units(changed, unit))
    }

    /// Both are cut to the places of the larger, and the sum is not cut again.
    pub fn add(&self, other: &Self, bits: &Precision) -> Paid<Self> {
        if self.row().count() < other.row().count() {
            return other.add(self, bits);
        } else if other.row().count() == 0 {
            pay(bits.meter(), 0, 0)?;
            return Ok(self.clone().widened(&other.error));
        }
        let top = self.top().max(other.top());
        let finest = self.exponent().min(other.exponent());
        let unit = finest.max(top - i64::from(bits.count()));
        let room = (top - unit).unsigned_abs() + 1;
        pay(bits.meter(), self.degree() + other.degree(), room.max(self.series.width).max(other.series.width))?;
        let (mut sum, error) = self.in_units(unit, room);
        let (addend, other_error) = other.in_units(unit, room);
        sum.add(&addend);
        // A sum of bounds can be a bit longer than they are. Stored proofs depend on its being rounded here.
        let error = Bound::on((error + &other_error).value());
        Self::exact(sum, unit, error, bits.meter())
    }

    pub fn sub(&self, other: &Self, bits: &Precision) -> Paid<Self> {
        self.add(&other.neg(bits.meter())?, bits)
    }

    /// For models `(p, d)` of `f` and `(q, e)` of `g`: `f g - p q = (f - p) g + p (g - q)`.
    pub fn mul(&self, other: &Self, bits: &Precision) -> Paid<Self> {
        let error = other.norm() * &self.error + &(self.series.weight.clone() * &other.error);
        let exponent = self.exponent() + other.exponent();
        let (a, b) = (self.row(), other.row());
        let (width, other_width) = (self.series.width, other.series.width);
        let meter = bits.meter();
        pay(meter, a.count() + b.count(), 2 * (width + other_width))?;
        if a.count() == 1 || b.count() == 1 {
            let (long, short) = if b.count() == 1 { (self, other) } else { (other, self) };
            meter.spend((long.row().count() as u64).saturating_mul(cost::product(width, other_width)))?;
            let product = long.row().scaled(short.row(), [long.series.width, short.series.width]);
            return Self::rounding(product, exponent, error, bits);
        }
        // Both products below are twice the true one.
        let exponent = exponent - 1;
        if a.count().min(b.count()) > LONG || width.min(other_width) > WIDE {
            meter.spend(2 * packing(self, other))?;
            let error = Bound::on(error.value());
            return Self::new(
                &packed_product::chebyshev(&self.coefficients(), &other.coefficients()),
                exponent,
                error,
                bits,
            );
        }
        // There are fewer than `2^count` pairs of terms. Each is off by less than `2^floor`, and is used twice.
        let pairs = a.count() as u64 * b.count() as u64;
        let count = u64::from(pairs.max(1).ilog2()) + 1;
        let floor = (width + other_width).saturating_sub(u64::from(bits.count()) + count + 9);
        let is_exact = floor == 0 || pairs == 0;
        let lost = Bound::units((!is_exact).into(), exponent + (floor + count + 1).cast_signed());
        // With one factor far wider than the other, adding up the words takes longer than multiplying them.
        let multiplying = 8 + (width + 64) * (other_width + 64) / 20_000;
        let adding = width.abs_diff(other_width).saturating_sub(1024) / 16;
        meter.spend(pairs.saturating_mul(multiplying + adding))?;
        meter.hold((a.count() + b.count()) as u64 * word_product::bytes_for(width + other_width))?;
        let (product, unit) = word_product::chebyshev(a, b, [width, other_width], floor);
        Self::rounding(product, exponent + unit.cast_signed(), error + &lost, bits)
    }

    /// `|H(exp(iθ))|^2` at `t = cos θ`, for the `H` that has these coefficients in powers of its variable.
    pub fn squared_modulus(&self, bits: &Precision) -> Paid<Self> {
        let (h, exponent) = (self.row(), 2 * self.exponent());
        pay(bits.meter(), 2 * h.count(), 4 * self.series.width)?;
        bits.meter().spend(packing(self, self))?;
        if h.count() as u64 * self.series.width.max(128) > LARGE {
            return Self::new(&packed_product::squared_modulus(&self.coefficients()), exponent, Bound::ZERO, bits);
        }
        Self::rounding(word_product::squared_modulus(h), exponent, Bound::ZERO, bits)
    }

    /// `p`, scaled down if its coefficients weigh more than 1. Rounding toward zero keeps it in [-1, 1].
    pub fn within_unit(&self, bits: &Precision) -> Paid<Self> {
        let exact = bits.finer(u32::try_from(self.series.width + 32).unwrap_or(u32::MAX));
        let weight = self.spread().add(&self.mean().abs(), &exact, Round::Up)?;
        let factor = Dyadic::ONE.div(&weight.max(Dyadic::ONE), bits, Round::Down)?;
        let factor = Self::constant(&Interval::point(factor), bits)?;
        Ok(self.polynomial().mul(&factor.polynomial(), bits)?.polynomial())
    }

    /// A model of `p'`, which says nothing about `f'`.
    pub fn slope(&self, bits: &Precision) -> Paid<Self> {
        pay(bits.meter(), self.degree(), self.series.width + 32)?;
        Self::rounding(self.row().doubled_slope(self.series.width), self.exponent() - 1, Bound::ZERO, bits)
    }

    /// A model of the integral of `f` from 0 to `t`. Each division loses less than a unit, once in place and once in
    /// the constant that makes it 0 at 0.
    pub fn antiderivative(&self, bits: &Precision) -> Paid<Self> {
        let length = self.row().count();
        let unit = self.exponent().min(self.top() - i64::from(bits.count()) - 16);
        let width = (self.top() - unit).unsigned_abs();
        pay(bits.meter(), 3 * length, width)?;
        let (c, error) = self.in_units(unit, width + GROWTH);
        let lost = Bound::units((2 * length as u64).cast_signed(), unit);
        Self::rounding(c.antiderivative(), unit, error + &lost, bits)
    }

    /// A model of `f(φ)`, for a polynomial `φ` with values in [-1, 1], by Clenshaw's recurrence. Each of its steps can
    /// triple the error so far.
    pub fn compose(&self, phi: &Self, bits: &Precision) -> Paid<Self> {
        let fine = &bits.finer(u32::try_from(self.degree() * 8 / 5 + 16).unwrap_or(u32::MAX));
        pay(bits.meter(), phi.degree(), phi.series.width)?;
        let twice = Self::exact(phi.row().clone(), phi.exponent() + 1, Bound::ZERO, bits.meter())?;
        let mut next = Self::new(&[], 0, Bound::ZERO, fine)?;
        let mut after = next.clone();
        for (k, c) in self.row().integers().enumerate().rev() {
            let constant = Self::new(&[c], self.exponent(), Bound::ZERO, fine)?;
            let product = next.mul(if k == 0 { phi } else { &twice }, fine)?;
            let term = product.sub(&after, fine)?.add(&constant, fine)?;
            (next, after) = (term, next);
        }
        next.widened(&self.error).rounded(bits)
    }

    /// The integral of `f` over [-1, 1].
    pub fn integral(&self, bits: &Precision) -> Paid<Interval> {
        let antiderivative = self.antiderivative(&bits.finer(8))?;
        antiderivative.at(1, bits)?.sub(&antiderivative.at(-1, bits)?, bits)
    }
}

/// The steps in one product of two packed series.
fn packing(a: &Model, b: &Model) -> u64 {
    let slot = a.series.width + b.series.width + 32;
    cost::product(a.row().count() as u64 * slot, b.row().count() as u64 * slot)
}
