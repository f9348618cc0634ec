//! Terms multiplied out, as sums of products of powers of atoms. An atom is any term that is left as it is.

use crate::numeric::convert::to_rational;
use crate::numeric::unmetered::subterms;
use crate::text::text_of;
use numcert_kernel::term::{Binary, Context, Id, Term, Terms, Unary, derivative};
use rug::Rational;
use std::collections::BTreeMap;

const MAX_SUMMANDS: usize = 2000;
const MAX_EXPONENT: u64 = 1000;

/// No exponent is 0.
pub type Monomial = BTreeMap<Id, i64>;

/// No coefficient is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sum(pub BTreeMap<Monomial, Rational>);

pub fn product(a: &Monomial, b: &Monomial) -> Monomial {
    let mut product = a.clone();
    for (&atom, power) in b {
        *product.entry(atom).or_default() += power;
    }
    product.retain(|_, power| *power != 0);
    product
}

pub fn reciprocal(a: &Monomial) -> Monomial {
    a.iter().map(|(&atom, power)| (atom, -power)).collect()
}

impl Sum {
    pub fn term(monomial: Monomial, c: impl Into<Rational>) -> Self {
        let mut sum = Self::default();
        sum.add(monomial, c.into());
        sum
    }

    pub fn power(atom: Id, exponent: i64) -> Self {
        Self::term([(atom, exponent)].into(), 1)
    }

    /// `None` if it grows too large.
    pub fn of(context: &Context, root: Id) -> Option<Self> {
        let mut sums = BTreeMap::<Id, Self>::new();
        for id in subterms(context, root, |_| false) {
            let sum = match context.terms.term(id) {
                Term::Number(_) => Self::term(Monomial::new(), to_rational(context.terms.as_number(id)?)),
                Term::Unary(Unary::Neg, a) => sums[&a].scaled(-1),
                Term::Unary(Unary::Pow(k @ ..=MAX_EXPONENT), a) => {
                    (1..k).try_fold(sums[&a].clone(), |power, _| power.times(&sums[&a]))?
                }
                Term::Binary(Binary::Needs, a, _) => sums[&a].clone(),
                Term::Binary(Binary::Add, a, b) => sums[&a].clone().plus(&sums[&b]),
                Term::Binary(Binary::Mul, a, b) => sums[&a].times(&sums[&b])?,
                Term::Binary(Binary::Div, a, b) => sums[&a].times(&sums[&b].inverse().unwrap_or(Self::power(b, -1)))?,
                _ => Self::power(id, 1),
            };
            sums.insert(id, sum);
        }
        sums.remove(&root)
    }

    fn add(&mut self, monomial: Monomial, c: Rational) {
        let total = self.0.remove(&monomial).unwrap_or_default() + c;
        if total != 0 {
            self.0.insert(monomial, total);
        }
    }

    pub fn plus(mut self, other: &Self) -> Self {
        other.0.iter().for_each(|(monomial, c)| self.add(monomial.clone(), c.clone()));
        self
    }

    pub fn scaled(&self, factor: impl Into<Rational>) -> Self {
        let factor = factor.into();
        Self::default()
            .plus(&Self(self.0.iter().map(|(monomial, c)| (monomial.clone(), c.clone() * &factor)).collect()))
    }

    pub fn times(&self, other: &Self) -> Option<Self> {
        let mut sum = Self::default();
        for (a, c) in &self.0 {
            for (b, d) in &other.0 {
                sum.add(product(a, b), c.clone() * d);
            }
            let is_small = |(monomial, c): (&Monomial, &Rational)| {
                monomial.values().all(|power| power.unsigned_abs() <= MAX_EXPONENT)
                    && c.numer().significant_bits().max(c.denom().significant_bits()) < 1 << 15
            };
            if sum.0.len() > MAX_SUMMANDS || !sum.0.iter().all(is_small) {
                return None;
            }
        }
        Some(sum)
    }

    pub fn single(&self) -> Option<(&Monomial, &Rational)> {
        self.0.first_key_value().filter(|_| self.0.len() == 1)
    }

    /// Only that of a single summand is again a sum.
    pub fn inverse(&self) -> Option<Self> {
        let (monomial, c) = self.single()?;
        Some(Self::term(reciprocal(monomial), c.clone().recip()))
    }

    pub fn derivative(&self, context: &mut Context) -> Option<Self> {
        let (mut slopes, mut sum) = (BTreeMap::new(), Self::default());
        for (monomial, c) in &self.0 {
            for (&atom, &power) in monomial {
                if let std::collections::btree_map::Entry::Vacant(place) = slopes.entry(atom) {
                    let slope = derivative(&mut context.terms, atom).ok()?;
                    place.insert(Self::of(context, slope)?);
                }
                let lower = Self::term(product(monomial, &[(atom, -1)].into()), c.clone() * power);
                sum = sum.plus(&lower.times(&slopes[&atom])?);
            }
        }
        Some(sum)
    }

    /// A negative power is written as a power of a reciprocal, which the checker too keeps as one atom.
    pub fn text(&self, terms: &Terms) -> Option<String> {
        let mut summands = Vec::new();
        for (monomial, c) in &self.0 {
            let mut factors = Vec::from_iter((*c != 1 || monomial.is_empty()).then(|| c.to_string()));
            for (&atom, &power) in monomial {
                let atom = text_of(terms, atom)?;
                let base = if power < 0 { format!("(1/({atom}))") } else { format!("({atom})") };
                factors.push(if power.abs() == 1 { base } else { format!("{base}^{}", power.abs()) });
            }
            summands.push(factors.join("*"));
        }
        Some(if summands.is_empty() { "0".into() } else { summands.join(" + ") })
    }
}
