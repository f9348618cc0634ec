//! Polynomials in several variables, over GMP's rationals. The checker has a plainer type of its own, which cannot link
//! GMP and does not order its terms by degree.

use crate::numeric::convert::to_rational;
use numcert_kernel::arithmetic::Polynomial;
use rug::{Integer, Rational, ops::Pow};
use std::collections::{BTreeMap, BTreeSet, btree_map::Entry};

/// Ordered by degree first. The last exponent is not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial {
    degree: u32,
    exponents: Vec<u32>,
}

impl Monomial {
    pub fn new(mut exponents: Vec<u32>) -> Self {
        while exponents.last() == Some(&0) {
            exponents.pop();
        }
        Self { degree: exponents.iter().sum(), exponents }
    }

    pub fn degree(&self) -> u32 {
        self.degree
    }

    pub fn exponents(&self) -> &[u32] {
        &self.exponents
    }

    pub fn exponent(&self, variable: usize) -> u32 {
        self.exponents.get(variable).copied().unwrap_or(0)
    }

    /// Each variable that occurs, with its exponent.
    pub fn factors(&self) -> impl Iterator<Item = (usize, u32)> {
        self.exponents.iter().copied().enumerate().filter(|factor| factor.1 > 0)
    }

    pub fn with(&self, variable: usize, exponent: u32) -> Self {
        let mut exponents = self.exponents.clone();
        exponents.resize(exponents.len().max(variable + 1), 0);
        exponents[variable] = exponent;
        Self::new(exponents)
    }

    pub fn times(&self, other: &Self) -> Self {
        let length = self.exponents.len().max(other.exponents.len());
        Self::new((0..length).map(|variable| self.exponent(variable) + other.exponent(variable)).collect())
    }

    /// All of at most this degree, in order.
    pub fn up_to(degree: u32, variables: &[usize]) -> Vec<Self> {
        let mut all = variables.iter().fold(vec![Self::default()], |all, &variable| {
            all.iter().flat_map(|known| (0..=degree - known.degree).map(move |k| known.with(variable, k))).collect()
        });
        all.sort();
        all
    }
}

/// No coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Poly(BTreeMap<Monomial, Rational>);

impl FromIterator<(Monomial, Rational)> for Poly {
    fn from_iter<I: IntoIterator<Item = (Monomial, Rational)>>(terms: I) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|(monomial, c)| sum.add_term(monomial, c));
        sum
    }
}

impl From<Monomial> for Poly {
    fn from(monomial: Monomial) -> Self {
        Self::from_iter([(monomial, 1.into())])
    }
}

impl From<&Polynomial> for Poly {
    fn from(polynomial: &Polynomial) -> Self {
        let monomial = |factors: &[(usize, i64)]| {
            factors.iter().fold(Monomial::default(), |product, &(variable, k)| product.with(variable, k as u32))
        };
        polynomial.terms().map(|(factors, c)| (monomial(factors), to_rational(c))).collect()
    }
}

impl Poly {
    pub fn constant(value: impl Into<Rational>) -> Self {
        Self::from_iter([(Monomial::default(), value.into())])
    }

    pub fn power(variable: usize, exponent: u32) -> Self {
        Monomial::default().with(variable, exponent).into()
    }

    /// `offset + slope * variable`
    pub fn linear(variable: usize, offset: &Rational, slope: &Rational) -> Self {
        Self::from_dense(variable, [offset.clone(), slope.clone()])
    }

    pub fn from_dense(variable: usize, coefficients: impl IntoIterator<Item = impl Into<Rational>>) -> Self {
        coefficients.into_iter().zip(0..).map(|(c, k)| (Monomial::default().with(variable, k), c.into())).collect()
    }

    /// The coefficients of a polynomial in one variable, from the constant one upward.
    pub fn dense(&self) -> Vec<Rational> {
        let mut coefficients = vec![Rational::new(); self.degree() as usize + 1];
        self.terms().for_each(|(monomial, c)| coefficients[monomial.degree as usize] += c);
        coefficients
    }

    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&Monomial, &Rational)> + ExactSizeIterator + Clone {
        self.0.iter()
    }

    pub fn leading(&self) -> Option<(&Monomial, &Rational)> {
        self.0.last_key_value()
    }

    pub fn pop_leading(&mut self) -> Option<(Monomial, Rational)> {
        self.0.pop_last()
    }

    pub fn coefficient(&self, monomial: &Monomial) -> Rational {
        self.0.get(monomial).cloned().unwrap_or_default()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn degree(&self) -> u32 {
        self.leading().map_or(0, |term| term.0.degree)
    }

    pub fn variables(&self) -> BTreeSet<usize> {
        self.0.keys().flat_map(Monomial::factors).map(|factor| factor.0).collect()
    }

    /// The largest absolute value of a coefficient.
    pub fn height(&self) -> Rational {
        self.0.values().max_by(|a, b| a.cmp_abs(b)).cloned().unwrap_or_default().abs()
    }

    /// The positive number that leaves coprime integers when the coefficients are divided by it.
    pub fn content(&self) -> Rational {
        let above = self.0.values().fold(Integer::new(), |gcd, c| gcd.gcd(c.numer()));
        let below = self.0.values().fold(Integer::from(1), |lcm, c| lcm.lcm(c.denom()));
        (above.max(1.into()), below).into()
    }

    pub fn add_term(&mut self, monomial: Monomial, c: Rational) {
        match self.0.entry(monomial) {
            _ if c.is_zero() => {}
            Entry::Vacant(place) => drop(place.insert(c)),
            Entry::Occupied(mut place) => {
                *place.get_mut() += c;
                if place.get().is_zero() {
                    place.remove();
                }
            }
        }
    }

    pub fn add_multiple(&mut self, factor: &Rational, other: &Self) {
        other.terms().for_each(|(monomial, c)| self.add_term(monomial.clone(), (factor * c).into()));
    }

    pub fn plus(mut self, factor: impl Into<Rational>, other: &Self) -> Self {
        self.add_multiple(&factor.into(), other);
        self
    }

    pub fn scaled(&self, factor: impl Into<Rational>) -> Self {
        Self::default().plus(factor, self)
    }

    pub fn times(&self, other: &Self) -> Self {
        self.terms().flat_map(|(a, c)| other.terms().map(move |(b, d)| (a.times(b), (c * d).into()))).collect()
    }

    pub fn pow(&self, exponent: u32) -> Self {
        (0..exponent).fold(Self::constant(1), |power, _| power.times(self))
    }

    /// The quotient and the remainder, for polynomials in one variable.
    pub fn divided(&self, variable: usize, divisor: &Self) -> (Self, Self) {
        let (mut quotient, mut rest) = (Self::default(), self.clone());
        while let Some(((top, c), (lead, d))) = rest.leading().zip(divisor.leading())
            && top.degree >= lead.degree
        {
            let term = Self::power(variable, top.degree - lead.degree).scaled(c / d);
            rest = rest.plus(-1, &term.times(divisor));
            quotient = quotient.plus(1, &term);
        }
        (quotient, rest)
    }

    pub fn derivative(&self, variable: usize) -> Self {
        let lowered = |(monomial, c): (&Monomial, &Rational)| {
            let k = monomial.exponent(variable);
            Some((monomial.with(variable, k.checked_sub(1)?), (c * k).into()))
        };
        self.terms().filter_map(lowered).collect()
    }

    pub fn substitute(&self, variable: usize, value: &Self) -> Self {
        let (mut powers, mut result) = (vec![Self::constant(1)], Self::default());
        for (monomial, c) in self.terms() {
            let (k, rest) = (monomial.exponent(variable) as usize, monomial.with(variable, 0));
            while powers.len() <= k {
                powers.push(powers[powers.len() - 1].times(value));
            }
            powers[k].terms().for_each(|(part, d)| result.add_term(rest.times(part), (c * d).into()));
        }
        result
    }

    pub fn at(&self, point: &[Rational]) -> Rational {
        let term = |(monomial, c): (&Monomial, &Rational)| {
            monomial.factors().fold(c.clone(), |product, (variable, k)| product * point[variable].clone().pow(k))
        };
        self.terms().map(term).sum()
    }

    /// In the claims language, with a formula for each variable.
    pub fn formula(&self, values: &[String]) -> String {
        let term = |(monomial, c): (&Monomial, &Rational)| {
            monomial
                .factors()
                .fold(format!("({c})"), |text, (variable, k)| format!("{text}*({})^{k}", values[variable]))
        };
        self.terms().map(term).reduce(|sum, term| format!("{sum} + {term}")).unwrap_or("0".into())
    }
}

/// About the base-2 logarithm of the absolute value.
pub fn level(value: &Rational) -> i32 {
    value.numer().significant_bits() as i32 - value.denom().significant_bits() as i32
}

pub fn power_of_two(exponent: i32) -> Rational {
    Rational::from(1) << exponent
}

/// The fraction with the least denominator within `radius` of `centre`, and of those the least in size.
pub fn simplest_near(centre: &Rational, radius: &Rational) -> Rational {
    let size = centre.clone().abs();
    let (mut low, mut high) = (size.clone() - radius, size + radius);
    if !low.is_positive() {
        return Rational::new();
    }
    // The part that the continued fractions of the two ends share.
    let mut quotients = Vec::new();
    while low.clone().ceil() > high {
        let whole = low.clone().floor();
        (low, high) = ((high - &whole).recip(), (low - &whole).recip());
        quotients.push(whole);
    }
    let simplest = quotients.into_iter().rev().fold(low.ceil(), |tail, whole| whole + tail.recip());
    if centre.is_negative() { -simplest } else { simplest }
}
