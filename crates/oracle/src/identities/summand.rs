//! Facts, and the summands of an identity that contradicts them.

use super::algebra::Poly;
use crate::numeric::convert::to_bytes;
use numcert_cert_format::evidence::{self, Sparse, Step};
use rug::Rational;
use std::collections::BTreeSet;

/// `poly >= 0`, or `> 0`. In a list of facts, the first is the negation of the goal.
#[derive(Clone, Debug)]
pub struct Fact {
    pub poly: Poly,
    pub strict: bool,
}

impl Fact {
    pub fn allows(&self, sign: std::cmp::Ordering) -> bool {
        if self.strict { sign.is_gt() } else { sign.is_ge() }
    }

    pub fn substitute(&self, variable: usize, value: &Poly) -> Self {
        Self { poly: self.poly.substitute(variable, value), strict: self.strict }
    }
}

pub fn variables_of(facts: &[Fact]) -> Vec<usize> {
    facts.iter().flat_map(|fact| fact.poly.variables()).collect::<BTreeSet<_>>().into_iter().collect()
}

pub fn product_of(facts: &[Fact], indices: &[usize]) -> Poly {
    indices.iter().fold(Poly::constant(1), |product, &index| product.times(&facts[index].poly))
}

/// Two facts that say `g >= 0` and `-ratio * g >= 0`.
pub struct Equation {
    pub facts: [usize; 2],
    ratio: Rational,
}

impl Equation {
    pub fn all_in(facts: &[Fact]) -> Vec<Self> {
        let opposed = |pair: [usize; 2]| {
            let [a, b] = pair.map(|index| &facts[index]);
            let ratio = -Rational::from(b.poly.leading()?.1 / a.poly.leading()?.1);
            let is_equation = !a.strict && !b.strict && ratio.is_positive() && a.poly.degree() > 0;
            (is_equation && b.poly.clone().plus(&ratio, &a.poly).is_zero()).then_some(Self { facts: pair, ratio })
        };
        (0..facts.len()).flat_map(|b| (0..b).map(move |a| [a, b])).filter_map(opposed).collect()
    }

    /// Summands that add up to `q * g`, by `4 c q = (q + c)^2 - (q - c)^2`.
    pub fn times(&self, q: &Poly) -> Vec<Summand> {
        if q.is_zero() {
            return Vec::new();
        }
        let c = q.content();
        let (weight, c) = ((c.clone() * 4_u32).recip(), Poly::constant(c));
        vec![
            Summand::new(weight.clone(), &self.facts[..1], q.clone().plus(1, &c)),
            Summand::new(weight / &self.ratio, &self.facts[1..], q.clone().plus(-1, &c)),
        ]
    }
}

/// `weight` times a product of facts times a square.
#[derive(Clone, Debug)]
pub struct Summand {
    pub weight: Rational,
    pub facts: Vec<usize>,
    pub squared: Poly,
}

impl Summand {
    pub fn new(weight: impl Into<Rational>, facts: &[usize], squared: Poly) -> Self {
        Self { weight: weight.into(), facts: facts.to_vec(), squared }
    }

    pub fn product(weight: impl Into<Rational>, facts: &[usize]) -> Self {
        Self::new(weight, facts, Poly::constant(1))
    }

    pub fn expanded(&self, facts: &[Fact]) -> Poly {
        self.squared.times(&self.squared).times(&product_of(facts, &self.facts).scaled(&self.weight))
    }
}

fn sparse(poly: &Poly) -> Sparse {
    poly.terms().map(|(monomial, c)| (monomial.exponents().to_vec(), to_bytes(c.numer()))).collect()
}

pub fn identity(summands: Vec<Summand>) -> Step {
    let encode = |Summand { weight, facts, squared }| {
        let content = squared.content();
        let weight: Rational = weight * &content * &content;
        evidence::Summand {
            weight: (to_bytes(weight.numer()), to_bytes(weight.denom())),
            constraints: facts.into_iter().map(|index| index as u32).collect(),
            squared: sparse(&squared.scaled(content.recip())),
        }
    };
    let is_present = |summand: &Summand| !summand.weight.is_zero() && !summand.squared.is_zero();
    Step::Identity(summands.into_iter().filter(is_present).map(encode).collect())
}

/// Splits on the sign of `q`. `prove` gets the facts of each case, and whether `q >= 0` there.
pub fn split(facts: &[Fact], q: &Poly, mut prove: impl FnMut(&[Fact], bool) -> Option<Vec<Step>>) -> Option<Vec<Step>> {
    let q = q.scaled(q.content().recip());
    let mut steps = vec![Step::Split(sparse(&q))];
    for sign in [1, -1] {
        steps.extend(prove(&[facts, &[Fact { poly: q.scaled(sign), strict: sign < 0 }]].concat(), sign > 0)?);
    }
    Some(steps)
}
