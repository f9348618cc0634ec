//! Exact values at a point, as `coq/Exact.v` finds them.

use super::graph::{Binary, Id, Term, Terms, Unary, power};
use rug::Rational;

pub fn value_at(terms: &Terms, z: &Rational, id: Id) -> Option<Rational> {
    if let Some(value) = terms.rational(id) {
        return Some(value.clone());
    }
    match *terms.term(id) {
        Term::Variable(_) => Some(z.clone()),
        Term::Unary(f, a) => special_value(f, value_at(terms, z, a)?),
        Term::Binary(f, a, b) => {
            let (p, q) = (value_at(terms, z, a), value_at(terms, z, b));
            let is_nil = |value: &Option<Rational>| value.as_ref().is_some_and(Rational::is_zero);
            let absorbs = match f {
                Binary::Mul => is_nil(&p) || is_nil(&q),
                Binary::Div => is_nil(&p),
                _ => false,
            };
            if absorbs { Some(Rational::new()) } else { f.of_fractions(&p?, &q?) }
        }
        Term::Pow(a, n) => power(&value_at(terms, z, a)?, n),
        Term::Int(_) | Term::Pi | Term::Integral(_) => None,
    }
}

fn special_value(f: Unary, q: Rational) -> Option<Rational> {
    match f {
        Unary::Neg => Some(-q),
        Unary::Abs => None,
        Unary::Sqrt => {
            let is_square = q.is_positive() && q.numer().is_perfect_square() && q.denom().is_perfect_square();
            is_square.then(|| (q.numer().clone().sqrt(), q.denom().clone().sqrt()).into())
        }
        Unary::Ln => (q == 1).then(Rational::new),
        Unary::Exp | Unary::Cos | Unary::Erfc => q.is_zero().then(|| 1.into()),
        Unary::Sin | Unary::Atan | Unary::Asin => q.is_zero().then_some(q),
    }
}
