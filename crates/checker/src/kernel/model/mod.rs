//! Chebyshev models: a polynomial `p` and a bound `d`, standing for every function `f` with `|f - p| <= d` on
//! [-1, 1].
//!
//! One promise covers every operation: if the operands model some functions, the result models their sum, product and
//! so on. Since `|T(k)| <= 1`, the sum of the absolute values of the coefficients bounds a polynomial. Each result
//! keeps `bits` places below the top of its largest coefficient, which also drops the high degrees that have decayed.

pub mod floor;
pub mod product;
pub mod rules;

use crate::{arithmetic::bit_length, prelude::*};
use num_traits::{Signed, Zero};
use numcert_cert_format::evidence::Polynomial;

pub const MAX_DEGREE: usize = 20_000;

#[derive(Clone, Debug, Default)]
pub struct Model {
    /// In units of `2^exponent`. The last is not zero.
    coefficients: Vec<Int>,
    exponent: i64,
    error: Bound,
}

impl Model {
    pub fn new(coefficients: Vec<Int>, exponent: i64, error: Bound, bits: u32) -> Self {
        let model = Self { coefficients, exponent, error };
        let unit = (model.top() - i64::from(bits)).max(exponent).max(-MAX_EXPONENT);
        model.in_units(unit)
    }

    /// The only rounding of coefficients: toward zero, with one unit of error for each that changes.
    fn in_units(mut self, unit: i64) -> Self {
        let (dropped, mut changed) = (unit - self.exponent, 0_u64);
        for coefficient in self.coefficients.iter_mut().filter(|_| dropped != 0) {
            let Some(twos) = coefficient.trailing_zeros() else { continue };
            changed += u64::from(twos.cast_signed() < dropped);
            let (sign, size) = core::mem::take(coefficient).into_parts();
            *coefficient = Int::from_biguint(sign, if dropped > 0 { size >> dropped } else { size << -dropped });
        }
        while self.coefficients.last().is_some_and(Int::is_zero) {
            self.coefficients.pop();
        }
        let exponent = if self.coefficients.is_empty() { 0 } else { unit };
        Self { coefficients: self.coefficients, exponent, error: self.error + &Bound::units(changed, unit) }
    }

    pub fn constant(value: &Interval, bits: u32) -> Self {
        let (middle, radius) = value.ball(bits);
        let (mantissa, exponent) = middle.parts();
        Self::new(vec![mantissa], exponent, radius, bits)
    }

    /// The function `t`.
    pub fn identity() -> Self {
        Self { coefficients: vec![Int::ZERO, Int::ONE], ..Self::default() }
    }

    /// A polynomial from a certificate. Any polynomial will do as a guess, so rounding it is no error.
    pub fn guess(polynomial: &Polynomial, bits: u32) -> Checked<Self> {
        require(polynomial.coefficients.len() <= MAX_DEGREE + 1, Reason::Limit("degree"))?;
        require((-MAX_EXPONENT..=MAX_EXPONENT).contains(&polynomial.exponent), Reason::Limit("exponents"))?;
        let coefficients = polynomial.coefficients.iter().map(|bytes| Int::from_signed_bytes_le(bytes)).collect();
        Ok(Self::new(coefficients, polynomial.exponent, Bound::default(), bits).polynomial())
    }

    pub fn coefficients(&self) -> &[Int] {
        &self.coefficients
    }

    pub fn exponent(&self) -> i64 {
        self.exponent
    }

    pub fn error(&self) -> &Bound {
        &self.error
    }

    pub fn degree(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    /// Every coefficient is below `2^top`.
    pub fn top(&self) -> i64 {
        self.coefficients.iter().map(bit_length).max().map_or(-MAX_EXPONENT, |widest| self.exponent + widest)
    }

    /// `p` alone, as a model of itself.
    pub fn polynomial(&self) -> Self {
        Self { error: Bound::default(), ..self.clone() }
    }

    pub fn rounded(&self, bits: u32) -> Self {
        Self::new(self.coefficients.clone(), self.exponent, self.error.clone(), bits)
    }

    /// `p`, scaled down if its coefficients weigh more than 1. Rounding toward zero keeps it in [-1, 1].
    pub fn within_unit(&self, bits: u32) -> Self {
        let factor = Dyadic::ONE.div(&self.weight(0).max(Dyadic::ONE), bits, Round::Down).unwrap_or_default();
        let (mantissa, exponent) = factor.parts();
        let scaled = self.coefficients.iter().map(|c| c * &mantissa).collect();
        Self::new(scaled, self.exponent + exponent, Bound::default(), bits).polynomial()
    }

    pub fn widened(self, error: &Bound) -> Self {
        Self { error: self.error + error, ..self }
    }

    /// The sum of the absolute values of the coefficients from number `first` on.
    fn weight(&self, first: usize) -> Dyadic {
        let add = |sum: Int, c: &Int| if c.is_negative() { sum - c } else { sum + c };
        Dyadic::new(self.coefficients.iter().skip(first).fold(Int::ZERO, add), self.exponent)
    }

    /// A bound on `|f|`.
    pub fn norm(&self) -> Bound {
        Bound::on(&self.weight(0)) + &self.error
    }

    /// The constant coefficient.
    pub fn mean(&self) -> Dyadic {
        Dyadic::new(self.coefficients.first().cloned().unwrap_or_default(), self.exponent)
    }

    pub fn range(&self, bits: u32) -> Interval {
        let spread = self.weight(1);
        Interval::point(self.mean()).add(&Interval::between(spread.neg(), spread), bits).widened(&self.error, bits)
    }

    /// `p(t)` for `t` in -1, 0 and 1, where `T(k)` repeats with period 4.
    pub fn polynomial_at(&self, t: i8) -> Dyadic {
        let values = [1, t, 2 * t * t - 1, t].into_iter().cycle();
        let terms = self.coefficients.iter().zip(values).filter(|term| term.1 != 0);
        Dyadic::new(terms.fold(Int::ZERO, |sum, (c, value)| if value > 0 { sum + c } else { sum - c }), self.exponent)
    }

    /// `f(t)` for `t` in -1, 0 and 1.
    pub fn at(&self, t: i8, bits: u32) -> Interval {
        Interval::point(self.polynomial_at(t)).widened(&self.error, bits)
    }

    pub fn neg(&self) -> Self {
        Self { coefficients: self.coefficients.iter().map(|c| -c).collect(), error: self.error.clone(), ..*self }
    }

    pub fn add(&self, other: &Self, bits: u32) -> Self {
        let (long, short) =
            if self.coefficients.len() < other.coefficients.len() { (other, self) } else { (self, other) };
        if short.coefficients.is_empty() {
            return long.clone().widened(&short.error);
        }
        let unit = (self.top().max(other.top()) - i64::from(bits)).max(self.exponent.min(other.exponent));
        let (mut sum, addend) = (long.clone().in_units(unit), short.clone().in_units(unit));
        sum.coefficients.resize(long.coefficients.len(), Int::ZERO);
        sum.coefficients.iter_mut().zip(addend.coefficients).for_each(|(sum, addend)| *sum += addend);
        Self { coefficients: sum.coefficients, exponent: unit, error: sum.error + &addend.error }.in_units(unit)
    }

    pub fn sub(&self, other: &Self, bits: u32) -> Self {
        self.add(&other.neg(), bits)
    }

    /// For models `(p, d)` of `f` and `(q, e)` of `g`: `f g - p q = (f - p) g + p (g - q)`.
    pub fn mul(&self, other: &Self, bits: u32) -> Self {
        // An exact factor needs no norm of the other.
        let part = |error: &Bound, norm: &dyn Fn() -> Bound| {
            if *error == Bound::default() { Bound::default() } else { norm() * error }
        };
        let error = part(&self.error, &|| other.norm()) + &part(&other.error, &|| Bound::on(&self.weight(0)));
        let exponent = self.exponent + other.exponent;
        match (&self.coefficients[..], &other.coefficients[..]) {
            ([factor], series) | (series, [factor]) => {
                Self::new(series.iter().map(|c| c * factor).collect(), exponent, error, bits)
            }
            (a, b) => {
                let (doubled, unit, lost) = product::chebyshev(a, b, bits);
                let lost = lost.map(|k| Bound::units(1, exponent - 1 + k.cast_signed())).unwrap_or_default();
                Self::new(doubled, exponent - 1 + unit.cast_signed(), error + &lost, bits)
            }
        }
    }

    /// A model of `p'`, which says nothing about `f'`. Twice its coefficients obey `b[k-1] = b[k+1] + 4 k c[k]`,
    /// with `b[0]` halved.
    pub fn slope(&self, bits: u32) -> Self {
        let mut doubled = vec![Int::ZERO; self.coefficients.len() + 1];
        for (k, coefficient) in self.coefficients.iter().enumerate().skip(1).rev() {
            doubled[k - 1] = &doubled[k + 1] + coefficient * (4 * k);
        }
        doubled[0] >>= 1;
        Self::new(doubled, self.exponent - 1, Bound::default(), bits)
    }

    /// A model of the integral of `f` from 0 to `t`. Its coefficients are `(c[k-1] - c[k+1]) / 2k`, with `c[0]`
    /// doubled. Each division loses less than a unit, once in place and once in the constant that makes it 0 at 0.
    pub fn antiderivative(&self, bits: u32) -> Self {
        let fine = self.clone().in_units(self.exponent.min(self.top() - i64::from(bits) - 16));
        let c = |k: usize| fine.coefficients.get(k).cloned().unwrap_or_default();
        let terms = (1..=fine.coefficients.len()).map(|k| ((c(k - 1) << u8::from(k == 1)) - c(k + 1)) / (2 * k));
        let mut sum = Self { coefficients: core::iter::once(Int::ZERO).chain(terms).collect(), ..fine };
        sum.coefficients[0] = -sum.polynomial_at(0).in_units(sum.exponent, Round::Down);
        let rounding = Bound::units(2 * self.coefficients.len(), sum.exponent);
        Self::new(sum.coefficients, sum.exponent, sum.error + &rounding, bits)
    }

    /// A model of `f(φ)`, for a polynomial `φ` with values in [-1, 1], by Clenshaw's recurrence. Each of its steps can
    /// triple the error so far.
    pub fn compose(&self, inner: &Self, bits: u32) -> Self {
        let fine = bits.saturating_add(u32::try_from(self.degree() * 8 / 5 + 16).unwrap_or(u32::MAX));
        let twice = Self { exponent: inner.exponent + 1, ..inner.polynomial() };
        let (mut next, mut after) = (Self::default(), Self::default());
        for (k, c) in self.coefficients.iter().enumerate().rev() {
            let constant = Self::new(vec![c.clone()], self.exponent, Bound::default(), fine);
            let term = next.mul(if k == 0 { inner } else { &twice }, fine).sub(&after, fine).add(&constant, fine);
            (next, after) = (term, next);
        }
        Self::new(next.coefficients, next.exponent, next.error + &self.error, bits)
    }

    /// The integral of `f` over [-1, 1].
    pub fn integral(&self, bits: u32) -> Interval {
        let antiderivative = self.antiderivative(bits + 8);
        antiderivative.at(1, bits).sub(&antiderivative.at(-1, bits), bits)
    }
}
