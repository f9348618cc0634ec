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
use super::natural::Natural;
use super::packed_product::{self, widest};
use super::word_product;
use crate::meter::{Lease, Meter, Paid, Precision, cost};
use alloc::{sync::Arc, vec, vec::Vec};
use numcert_cert_format::evidence;
use numcert_diagnostics::Reason;

pub const MAX_DEGREE: usize = 20_000;
/// Past this many terms in the shorter factor, or bits in the narrower, the packed product is the faster.
const LONG: usize = 1024;
const WIDE: u64 = 1 << 14;

#[derive(Clone, Debug)]
pub struct Model {
    series: Arc<Series>,
    error: Bound,
}

#[derive(Debug)]
struct Series {
    /// In units of `2^exponent`. The last is not zero.
    coefficients: Vec<Int>,
    exponent: i64,
    /// The bits of the largest.
    width: u64,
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

/// The only rounding of coefficients: times `2^places`, toward zero. Returns how many of them that changed.
fn shift(coefficients: &mut [Int], places: i64) -> i64 {
    let mut changed = 0;
    for c in coefficients.iter_mut().filter(|_| places != 0) {
        changed += i64::from(places < 0 && c.magnitude().twos() < places.unsigned_abs());
        *c = c.shifted(places, c.toward_zero());
    }
    changed
}

/// The value at `t` in -1, 0 and 1, where `T(k)` repeats with period 4.
fn value_at(coefficients: &[Int], t: i8) -> Int {
    let mut sum = Int::ZERO;
    for (c, value) in coefficients.iter().zip([1, t, 2 * t * t - 1, t].into_iter().cycle()) {
        if value != 0 {
            sum = if value > 0 { sum.add(c) } else { sum.sub(c) };
        }
    }
    sum
}

impl Model {
    /// Every model is made here.
    fn exact(mut coefficients: Vec<Int>, exponent: i64, error: Bound, meter: &Meter) -> Paid<Self> {
        while coefficients.last().is_some_and(Int::is_zero) {
            coefficients.pop();
        }
        let exponent = if coefficients.is_empty() { 0 } else { exponent };
        let mut bytes = (size_of::<Series>() + coefficients.capacity() * size_of::<Int>()) as u64;
        let mut width = 0;
        for bits in coefficients.iter().map(Int::bits) {
            bytes += cost::integer_bytes(bits);
            width = width.max(bits);
        }
        let _lease = meter.lease(bytes)?;
        let spread = Int::new(false, Natural::sum(coefficients.iter().skip(1).map(Int::magnitude)));
        let total = spread.add(&coefficients.first().unwrap_or(&Int::ZERO).abs());
        let series = Series {
            width,
            coefficients,
            exponent,
            spread: Dyadic::new(spread, exponent).leased(meter)?,
            weight: Bound::on(&Dyadic::new(total, exponent)),
            _lease,
        };
        Ok(Self { series: Arc::new(series), error })
    }

    /// Rounds the coefficients, and adds one unit to the error for each that changes.
    pub fn new(mut coefficients: Vec<Int>, exponent: i64, error: Bound, bits: &Precision) -> Paid<Self> {
        let width = widest(&coefficients);
        pay(bits.meter(), coefficients.len(), width.min(bits.count().into()))?;
        let excess = width.saturating_sub(bits.count().into());
        let unit = (exponent + excess.cast_signed()).max(-MAX_EXPONENT);
        let changed = shift(&mut coefficients, exponent - unit);
        Self::exact(coefficients, unit, error + &Bound::units(changed, unit), bits.meter())
    }

    pub fn constant(value: &Interval, bits: &Precision) -> Paid<Self> {
        let (middle, radius) = value.ball(bits)?;
        pay(bits.meter(), 0, middle.mantissa().bits())?;
        let middle = middle.reduced();
        Self::new(vec![middle.mantissa().clone()], middle.exponent(), radius, bits)
    }

    /// The function `t`.
    pub fn identity(bits: &Precision) -> Paid<Self> {
        Self::new(vec![Int::ZERO, Int::ONE], 0, Bound::ZERO, bits)
    }

    /// A polynomial from a certificate. Any polynomial will do as a guess, so rounding it is no error.
    pub fn guess(polynomial: &evidence::Polynomial, bits: &Precision) -> Paid<Self> {
        if polynomial.coefficients.len() > MAX_DEGREE + 1 {
            return Err(Reason::Limit("degree"));
        } else if !(-MAX_EXPONENT..=MAX_EXPONENT).contains(&polynomial.exponent) {
            return Err(Reason::Limit("exponents"));
        }
        let read = polynomial.coefficients.iter().map(|bytes| Int::from_bytes(bytes, bits.meter()));
        Ok(Self::new(read.collect::<Paid<_>>()?, polynomial.exponent, Bound::ZERO, bits)?.polynomial())
    }

    pub fn coefficients(&self) -> &[Int] {
        &self.series.coefficients
    }

    pub fn exponent(&self) -> i64 {
        self.series.exponent
    }

    pub fn error(&self) -> &Bound {
        &self.error
    }

    pub fn degree(&self) -> usize {
        self.coefficients().len().saturating_sub(1)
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
        Dyadic::new(self.coefficients().first().cloned().unwrap_or(Int::ZERO), self.exponent())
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
        Self::new(self.coefficients().to_vec(), self.exponent(), self.error.clone(), bits)
    }

    pub fn range(&self, bits: &Precision) -> Paid<Interval> {
        let swing = Interval::between(self.spread().neg(), self.spread().clone());
        Interval::point(self.mean()).add(&swing, bits)?.widened(&self.error, bits)
    }

    /// `p(t)` for `t` in -1, 0 and 1.
    pub fn polynomial_at(&self, t: i8, meter: &Meter) -> Paid<Dyadic> {
        pay(meter, self.degree(), self.series.width)?;
        Dyadic::new(value_at(self.coefficients(), t), self.exponent()).leased(meter)
    }

    /// `f(t)` for `t` in -1, 0 and 1.
    pub fn at(&self, t: i8, bits: &Precision) -> Paid<Interval> {
        Interval::point(self.polynomial_at(t, bits.meter())?).widened(&self.error, bits)
    }

    pub fn neg(&self, meter: &Meter) -> Paid<Self> {
        pay(meter, self.degree(), self.series.width)?;
        let negated = self.coefficients().iter().map(Int::neg).collect();
        Self::exact(negated, self.exponent(), self.error.clone(), meter)
    }

    /// The coefficients in other units, and the error that then goes with them.
    fn in_units(&self, unit: i64) -> (Vec<Int>, Bound) {
        let mut coefficients = self.coefficients().to_vec();
        let changed = shift(&mut coefficients, self.exponent() - unit);
        (coefficients, self.error.clone() + &Bound::units(changed, unit))
    }

    /// Both are cut to the places of the larger, and the sum is not cut again.
    pub fn add(&self, other: &Self, bits: &Precision) -> Paid<Self> {
        if self.coefficients().len() < other.coefficients().len() {
            return other.add(self, bits);
        } else if other.coefficients().is_empty() {
            pay(bits.meter(), 0, 0)?;
            return Ok(self.clone().widened(&other.error));
        }
        let top = self.top().max(other.top());
        let finest = self.exponent().min(other.exponent());
        let unit = finest.max(top - i64::from(bits.count()));
        pay(bits.meter(), self.degree() + other.degree(), (top - unit).unsigned_abs())?;
        let (mut sum, error) = self.in_units(unit);
        let (addend, other_error) = other.in_units(unit);
        for (sum, addend) in sum.iter_mut().zip(&addend) {
            *sum = sum.add(addend);
        }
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
        let (a, b) = (self.coefficients(), other.coefficients());
        let (width, other_width) = (self.series.width, other.series.width);
        let meter = bits.meter();
        pay(meter, a.len() + b.len(), 2 * (width + other_width))?;
        if let ([factor], series) | (series, [factor]) = (a, b) {
            meter.spend((series.len() as u64).saturating_mul(cost::product(width, other_width)))?;
            return Self::new(series.iter().map(|c| c.mul(factor)).collect(), exponent, error, bits);
        }
        // Both products below are twice the true one.
        let exponent = exponent - 1;
        if a.len().min(b.len()) > LONG || width.min(other_width) > WIDE {
            meter.spend(2 * packing(a, b))?;
            let error = Bound::on(error.value());
            return Self::new(packed_product::chebyshev(a, b), exponent, error, bits);
        }
        // There are fewer than `2^count` pairs of terms. Each is off by less than `2^floor`, and is used twice.
        let pairs = a.len() as u64 * b.len() as u64;
        let count = u64::from(pairs.max(1).ilog2()) + 1;
        let floor = (width + other_width).saturating_sub(u64::from(bits.count()) + count + 9);
        let is_exact = floor == 0 || pairs == 0;
        let lost = Bound::units((!is_exact).into(), exponent + (floor + count + 1).cast_signed());
        // With one factor far wider than the other, adding up the words takes longer than multiplying them.
        let multiplying = 8 + (width + 64) * (other_width + 64) / 20_000;
        let adding = width.abs_diff(other_width).saturating_sub(1024) / 16;
        meter.spend(pairs.saturating_mul(multiplying + adding))?;
        let (product, unit) = word_product::chebyshev(a, b, floor);
        Self::new(product, exponent + unit.cast_signed(), error + &lost, bits)
    }

    /// `|H(exp(iθ))|^2` at `t = cos θ`, for the `H` that has these coefficients in powers of its variable.
    pub fn squared_modulus(&self, bits: &Precision) -> Paid<Self> {
        let h = self.coefficients();
        pay(bits.meter(), 2 * h.len(), 4 * self.series.width)?;
        bits.meter().spend(packing(h, h))?;
        Self::new(packed_product::squared_modulus(h), 2 * self.exponent(), Bound::ZERO, bits)
    }

    /// `p`, scaled down if its coefficients weigh more than 1. Rounding toward zero keeps it in [-1, 1].
    pub fn within_unit(&self, bits: &Precision) -> Paid<Self> {
        let exact = bits.finer(u32::try_from(self.series.width + 32).unwrap_or(u32::MAX));
        let weight = self.spread().add(&self.mean().abs(), &exact, Round::Up)?;
        let factor = Dyadic::ONE.div(&weight.max(Dyadic::ONE), bits, Round::Down)?;
        let factor = Self::constant(&Interval::point(factor), bits)?;
        Ok(self.polynomial().mul(&factor.polynomial(), bits)?.polynomial())
    }

    /// A model of `p'`, which says nothing about `f'`. Twice its coefficients obey `b[k-1] = b[k+1] + 4 k c[k]`,
    /// with `b[0]` halved.
    pub fn slope(&self, bits: &Precision) -> Paid<Self> {
        pay(bits.meter(), self.degree(), self.series.width + 32)?;
        let mut doubled = vec![Int::ZERO; self.coefficients().len() + 1];
        for (k, c) in self.coefficients().iter().enumerate().skip(1).rev() {
            doubled[k - 1] = doubled[k + 1].add(&c.mul(&index(4 * k).into()));
        }
        shift(&mut doubled[..1], -1);
        Self::new(doubled, self.exponent() - 1, Bound::ZERO, bits)
    }

    /// A model of the integral of `f` from 0 to `t`. Its coefficients are `(c[k-1] - c[k+1]) / 2k`, with `c[0]`
    /// doubled. Each division loses less than a unit, once in place and once in the constant that makes it 0 at 0.
    pub fn antiderivative(&self, bits: &Precision) -> Paid<Self> {
        let length = self.coefficients().len();
        let unit = self.exponent().min(self.top() - i64::from(bits.count()) - 16);
        pay(bits.meter(), 3 * length, (self.top() - unit).unsigned_abs())?;
        let (mut c, error) = self.in_units(unit);
        c.extend([Int::ZERO; 2]);
        c[0] = c[0].add(&c[0]);
        let mut sum = vec![Int::ZERO];
        for k in 1..=length {
            let difference = c[k - 1].sub(&c[k + 1]);
            let share = difference.div(&index(2 * k).into(), difference.toward_zero());
            sum.push(share.ok_or(Reason::ZeroDenominator)?);
        }
        sum[0] = value_at(&sum, 0).neg();
        Self::new(sum, unit, error + &Bound::units(index(2 * length), unit), bits)
    }

    /// A model of `f(φ)`, for a polynomial `φ` with values in [-1, 1], by Clenshaw's recurrence. Each of its steps can
    /// triple the error so far.
    pub fn compose(&self, phi: &Self, bits: &Precision) -> Paid<Self> {
        let fine = &bits.finer(u32::try_from(self.degree() * 8 / 5 + 16).unwrap_or(u32::MAX));
        pay(bits.meter(), phi.degree(), phi.series.width)?;
        let twice = Self::exact(phi.coefficients().to_vec(), phi.exponent() + 1, Bound::ZERO, bits.meter())?;
        let mut next = Self::new(Vec::new(), 0, Bound::ZERO, fine)?;
        let mut after = next.clone();
        for (k, c) in self.coefficients().iter().enumerate().rev() {
            let constant = Self::new(vec![c.clone()], self.exponent(), Bound::ZERO, fine)?;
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
fn packing(a: &[Int], b: &[Int]) -> u64 {
    let slot = widest(a) + widest(b) + 32;
    cost::product(a.len() as u64 * slot, b.len() as u64 * slot)
}

fn index(k: usize) -> i64 {
    (k as u64).cast_signed()
}
