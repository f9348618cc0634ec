//! Polynomials in several variables, over the rationals.

use super::rational::{Rational, Spelling};
use crate::meter::{Key, Lease, Meter, Paid, cost};
use alloc::collections::{BTreeMap, btree_map::Entry};
use alloc::{sync::Arc, vec::Vec};
use core::cmp::Ordering;

/// A variable and its exponent.
pub type Factor = (usize, i64);
/// Variables in rising order, each with an exponent that is not zero.
type Monomial = Vec<Factor>;

/// No coefficient is zero, so equal polynomials are equal as data. Their order is only for use as keys.
#[derive(Clone)]
pub struct Polynomial(Arc<Terms>);

struct Terms {
    coefficients: BTreeMap<Monomial, Spelling>,
    lease: Lease,
}

/// The largest of each measure among the terms.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    /// The size of the coefficient, and 128 for each variable.
    pub size: u64,
    pub exponent: u64,
}

impl Terms {
    fn new(meter: &Meter) -> Paid<Self> {
        let lease = meter.lease(16 * cost::OVERHEAD)?;
        Ok(Self { coefficients: BTreeMap::new(), lease })
    }

    /// Every term of every polynomial comes in through here. The factors may come in any order, and may repeat.
    fn add(&mut self, factors: impl IntoIterator<Item = Factor>, c: Rational) -> Paid<()> {
        let meter = self.lease.meter.clone();
        let monomial = merged(factors, &meter)?;
        let bytes = (2 * size_of::<(Monomial, Spelling)>() + size_of_val(&monomial[..])) as u64;
        meter.spend(3 * cost::LOOKUP)?;
        match self.coefficients.entry(monomial) {
            _ if c.is_zero() => {}
            Entry::Vacant(place) => {
                self.lease.grow(bytes)?;
                place.insert(Spelling(c));
            }
            Entry::Occupied(mut place) => {
                place.get_mut().0 = place.get().0.add(&c, &meter)?;
                if place.get().0.is_zero() {
                    place.remove();
                    self.lease.shrink(bytes);
                }
            }
        }
        Ok(())
    }

    fn add_all(&mut self, polynomial: &Polynomial) -> Paid<()> {
        for (monomial, c) in polynomial.terms() {
            self.add(monomial.iter().copied(), c.clone())?;
        }
        Ok(())
    }
}

fn merged(factors: impl IntoIterator<Item = Factor>, meter: &Meter) -> Paid<Monomial> {
    let mut all = Vec::new();
    for factor in factors {
        meter.spend(2 * cost::PUSH)?;
        meter.hold(4 * size_of_val(&all[..]) as u64)?;
        all.push(factor);
    }
    all.sort_unstable();
    let same_variables = all.chunk_by(|a, b| a.0 == b.0);
    let powers = same_variables.map(|same| (same[0].0, same.iter().map(|factor| factor.1).sum()));
    let mut monomial: Monomial = powers.filter(|factor| factor.1 != 0).collect();
    monomial.shrink_to_fit();
    Ok(monomial)
}

fn size(monomial: &[Factor], c: &Rational) -> u64 {
    c.size() + 128 * monomial.len() as u64
}

impl Polynomial {
    pub fn term(factors: impl IntoIterator<Item = Factor>, c: impl Into<Rational>, meter: &Meter) -> Paid<Self> {
        let mut terms = Terms::new(meter)?;
        terms.add(factors, c.into())?;
        Ok(Self(Arc::new(terms)))
    }

    pub fn constant(value: impl Into<Rational>, meter: &Meter) -> Paid<Self> {
        Self::term([], value, meter)
    }

    /// Each monomial with its coefficient.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&[Factor], &Rational)> {
        self.0.coefficients.iter().map(|(monomial, c)| (&monomial[..], &c.0))
    }

    pub fn is_zero(&self) -> bool {
        self.0.coefficients.is_empty()
    }

    /// Its term, if it has exactly one.
    pub fn single(&self) -> Option<(&[Factor], &Rational)> {
        if self.terms().len() == 1 { self.terms().next() } else { None }
    }

    /// The `c` for which it is `c * monomial`.
    pub fn multiple_of(&self, monomial: &[Factor]) -> Option<Rational> {
        match self.single() {
            Some((own, c)) if own == monomial => Some(c.clone()),
            _ => self.is_zero().then(|| 0.into()),
        }
    }

    /// Whether the two differ only in their coefficients.
    pub fn is_like(&self, other: &Self, meter: &Meter) -> Paid<bool> {
        meter.spend(cost::pass(self.bits()))?;
        Ok(self.0.coefficients.keys().eq(other.0.coefficients.keys()))
    }

    pub fn extent(&self, meter: &Meter) -> Paid<Extent> {
        let mut extent = Extent::default();
        for (monomial, c) in self.terms() {
            let size = size(monomial, c);
            meter.spend(cost::pass(size))?;
            extent.size = extent.size.max(size);
            for (_, exponent) in monomial {
                extent.exponent = extent.exponent.max(exponent.unsigned_abs());
            }
        }
        Ok(extent)
    }

    /// The longer takes in the shorter, and is copied only if something else still uses it.
    pub fn plus(self, other: Self, meter: &Meter) -> Paid<Self> {
        if self.terms().len() < other.terms().len() {
            return other.plus(self, meter);
        }
        let mut sum = match Arc::try_unwrap(self.0) {
            Ok(own) => own,
            Err(shared) => {
                let mut copy = Terms::new(meter)?;
                copy.add_all(&Self(shared))?;
                copy
            }
        };
        sum.add_all(&other)?;
        Ok(Self(Arc::new(sum)))
    }

    pub fn neg(&self, meter: &Meter) -> Paid<Self> {
        let mut negation = Terms::new(meter)?;
        for (monomial, c) in self.terms() {
            negation.add(monomial.iter().copied(), c.neg(meter)?)?;
        }
        Ok(Self(Arc::new(negation)))
    }

    /// The product, or `None` once the part of it that is done has more than `most_terms`.
    pub fn times(&self, other: &Self, most_terms: usize, meter: &Meter) -> Paid<Option<Self>> {
        let mut product = Terms::new(meter)?;
        for (left, c) in self.terms() {
            meter.spend(cost::PUSH)?;
            for (right, d) in other.terms() {
                if product.coefficients.len() > most_terms {
                    return Ok(None);
                }
                product.add(left.iter().chain(right).copied(), c.mul(d, meter)?)?;
            }
        }
        Ok(Some(Self(Arc::new(product))))
    }

    /// A power by squaring, with the given product.
    pub fn pow<E>(
        &self,
        exponent: u64,
        one: Self,
        mut mul: impl FnMut(&Self, &Self) -> Result<Self, E>,
    ) -> Result<Self, E> {
        let mut power = one;
        for place in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = mul(&power, &power)?;
            if exponent >> place & 1 == 1 {
                power = mul(&power, self)?;
            }
        }
        Ok(power)
    }
}

impl Key for Polynomial {
    /// Going from one term to the next takes as long as reading 512 bits.
    fn bits(&self) -> u64 {
        self.terms().map(|(monomial, c)| 512 + size(monomial, c)).sum()
    }
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        self.0.coefficients == other.0.coefficients
    }
}

impl Eq for Polynomial {}

impl Ord for Polynomial {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.coefficients.cmp(&other.0.coefficients)
    }
}

impl PartialOrd for Polynomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
