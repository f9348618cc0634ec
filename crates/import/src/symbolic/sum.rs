//! Linear combinations with exact coefficients.

use rug::Rational;
use std::collections::BTreeMap;

/// A node of the graph. Its operands have lower numbers.
pub type Id = usize;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sum {
    /// No coefficient is 0.
    pub terms: BTreeMap<Id, Rational>,
    pub constant: Rational,
}

impl Sum {
    pub fn number(value: impl Into<Rational>) -> Self {
        Self { terms: BTreeMap::new(), constant: value.into() }
    }

    pub fn atom(id: Id) -> Self {
        Self { terms: [(id, 1.into())].into(), constant: 0.into() }
    }

    pub fn as_number(&self) -> Option<&Rational> {
        self.terms.is_empty().then_some(&self.constant)
    }

    /// Its one term, if it has no other and no constant.
    pub fn as_term(&self) -> Option<(Id, &Rational)> {
        let (&id, coefficient) = self.terms.first_key_value()?;
        (self.terms.len() == 1 && self.constant == 0).then_some((id, coefficient))
    }

    pub fn plus_multiple(&self, other: &Self, factor: &Rational) -> Self {
        let mut total = self.clone();
        for (&id, coefficient) in &other.terms {
            *total.terms.entry(id).or_default() += coefficient.clone() * factor;
        }
        total.terms.retain(|_, coefficient| *coefficient != 0);
        total.constant += other.constant.clone() * factor;
        total
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.plus_multiple(other, &1.into())
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus_multiple(other, &(-1).into())
    }

    pub fn offset(&self, by: impl Into<Rational>) -> Self {
        self.plus(&Self::number(by))
    }

    pub fn times(&self, factor: impl Into<Rational>) -> Self {
        Self::default().plus_multiple(self, &factor.into())
    }

    pub fn over(&self, divisor: &Rational) -> Self {
        self.times(divisor.clone().recip())
    }

    pub fn without_constant(&self) -> Self {
        Self { terms: self.terms.clone(), constant: 0.into() }
    }
}

/// The greatest number that both are whole multiples of.
pub fn common_unit(a: Rational, b: &Rational) -> Rational {
    let (numerator, denominator) = a.into_numer_denom();
    Rational::from((numerator.gcd(b.numer()), denominator.lcm(b.denom())))
}
