//! Polynomials in several variables, over the rationals.

use crate::{prelude::*, work::fraction_cost, work::product_cost};

/// Variables in rising order, each with an exponent that is not zero.
pub type Monomial = Vec<(usize, i64)>;

/// No coefficient is zero, so equal polynomials are equal as data.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Polynomial(BTreeMap<Monomial, Rational>);

impl Polynomial {
    /// The factors may come in any order, and may repeat.
    pub fn term(factors: Vec<(usize, i64)>, coefficient: impl Into<Rational>) -> Self {
        let mut term = Self::default();
        term.add_term(merged(factors), coefficient.into());
        term
    }

    pub fn constant(value: impl Into<Rational>) -> Self {
        Self::term(Vec::new(), value)
    }

    pub fn terms(&self) -> &BTreeMap<Monomial, Rational> {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The `c` for which it is `c * monomial`.
    pub fn multiple_of(&self, monomial: &[(usize, i64)]) -> Option<Rational> {
        if self.is_zero() { Some(0.into()) } else { self.0.get(monomial).filter(|_| self.0.len() == 1).cloned() }
    }

    /// The number of terms, the size of the largest, and the largest exponent.
    pub fn extent(&self) -> (u64, u64, u64) {
        let size = self.0.iter().map(|(monomial, c)| c.size() + 128 * monomial.len() as u64).max().unwrap_or(0);
        (self.0.len() as u64, size, self.0.keys().flatten().map(|factor| factor.1.unsigned_abs()).max().unwrap_or(0))
    }

    fn add_term(&mut self, monomial: Monomial, c: Rational) {
        let sum = self.0.remove(&monomial).map_or_else(|| c.clone(), |old| &old + &c);
        self.0.extend(Some((monomial, sum)).filter(|term| !term.1.is_zero()));
    }

    pub fn plus(self, other: Self) -> Self {
        let (mut long, short) = if self.0.len() < other.0.len() { (other, self) } else { (self, other) };
        short.0.into_iter().for_each(|(monomial, c)| long.add_term(monomial, c));
        long
    }

    pub fn neg(&self) -> Self {
        Self(self.0.iter().map(|(monomial, c)| (monomial.clone(), -c)).collect())
    }

    /// The steps that `plus` takes.
    pub fn sum_cost(&self, other: &Self) -> u64 {
        let (long, short) = if self.0.len() < other.0.len() { (other, self) } else { (self, other) };
        short.0.iter().map(|(monomial, c)| cost(c, long.0.get(monomial).unwrap_or(c))).sum()
    }

    /// `pay` is told the steps that each pair of terms will take, and how many terms the product has so far.
    pub fn times(&self, other: &Self, mut pay: impl FnMut(u64, usize) -> Checked<()>) -> Checked<Self> {
        let mut product = Self::default();
        for ((left, c), (right, d)) in self.0.iter().flat_map(|left| other.0.iter().map(move |right| (left, right))) {
            pay(cost(c, d) + 50 * (left.len() + right.len()) as u64, product.0.len())?;
            let (monomial, term) = (merged([&left[..], right].concat()), c * d);
            product.0.get(&monomial).map_or(Ok(()), |old| pay(cost(old, &term), product.0.len()))?;
            product.add_term(monomial, term);
        }
        Ok(product)
    }
}

/// The steps in a sum or a product of coefficients.
fn cost(c: &Rational, d: &Rational) -> u64 {
    let are_integers = [c, d].iter().all(|each| *each.denominator() == Int::ONE);
    300 + if are_integers { product_cost(c.size() + d.size()) } else { fraction_cost(c.size(), d.size()) }
}

fn merged(mut factors: Vec<(usize, i64)>) -> Monomial {
    factors.sort_unstable();
    let powers = factors.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|factor| factor.1).sum()));
    powers.filter(|factor| factor.1 != 0).collect()
}
