//! Square-free decomposition over the integers. A polynomial is its coefficients, from the constant one upward.

use rug::{Integer, Rational};

/// Pairwise coprime factors without repeated roots, each with its multiplicity, in rising order of multiplicity.
///
/// Each is primitive, with a positive leading coefficient and a positive degree. The product of their powers is the
/// polynomial up to a constant, so a constant polynomial has none.
pub fn square_free_factors(coefficients: &[Rational]) -> Vec<(Vec<Integer>, u32)> {
    let mut p = primitive(cleared(coefficients));
    let (mut factors, mut q) = (Vec::new(), derivative(&p));
    // Yun's algorithm. The first divisor holds the repeats, and each later one is a factor.
    for multiplicity in 0.. {
        if p.len() < 2 {
            break;
        }
        let (divisor, rest, cofactor) = common_divisor(&p, &q);
        q = difference(cofactor, &derivative(&rest));
        p = rest;
        if multiplicity > 0 && divisor.len() > 1 {
            factors.push((divisor, multiplicity));
        }
    }
    factors
}

/// A positive multiple with integer coefficients.
pub fn cleared(coefficients: &[Rational]) -> Vec<Integer> {
    let common = coefficients.iter().fold(Integer::from(1), |common, c| common.lcm(c.denom()));
    trimmed(coefficients.iter().map(|c| Integer::from(&common / c.denom()) * c.numer()).collect())
}

fn trimmed(mut p: Vec<Integer>) -> Vec<Integer> {
    while p.last().is_some_and(Integer::is_zero) {
        p.pop();
    }
    p
}

fn primitive(p: Vec<Integer>) -> Vec<Integer> {
    let content = p.iter().fold(Integer::new(), |content, c| content.gcd(c));
    let content = if p.last().is_some_and(Integer::is_negative) { -content } else { content };
    p.into_iter().map(|c| c.div_exact(&content)).collect()
}

pub fn derivative(p: &[Integer]) -> Vec<Integer> {
    p.iter().enumerate().skip(1).map(|(k, c)| Integer::from(c * k)).collect()
}

fn difference(mut p: Vec<Integer>, q: &[Integer]) -> Vec<Integer> {
    p.resize(p.len().max(q.len()), Integer::new());
    p.iter_mut().zip(q).for_each(|(c, d)| *c -= d);
    trimmed(p)
}

/// `p / divisor`, if that has integer coefficients.
fn quotient(p: &[Integer], divisor: &[Integer]) -> Option<Vec<Integer>> {
    let ((leading, lower), mut rest, mut result) = (divisor.split_last()?, p.to_vec(), Vec::new());
    while rest.len() > lower.len() {
        let c = rest.pop().filter(|top| top.is_divisible(leading))?.div_exact(leading);
        rest.iter_mut().rev().zip(lower.iter().rev()).for_each(|(r, d)| *r -= &c * d);
        result.push(c);
    }
    result.reverse();
    rest.iter().all(Integer::is_zero).then_some(result)
}

/// The primitive greatest common divisor, then `p` and `q` over it. `p` is not zero.
///
/// It is read from the digits of one integer gcd, of the values at a large power of two (Char, Geddes and Gonnet). A
/// candidate that divides both is the greatest, and a large enough power always gives one.
fn common_divisor(p: &[Integer], q: &[Integer]) -> (Vec<Integer>, Vec<Integer>, Vec<Integer>) {
    let mut bits = p.iter().chain(q).map(Integer::significant_bits).max().unwrap_or(0) + 16;
    loop {
        let value = |p: &[Integer]| p.iter().rev().fold(Integer::new(), |sum, c| (sum << bits) + c);
        let (mut common, mut digits) = (value(p).gcd(&value(q)), Vec::new());
        while !common.is_zero() {
            let digit = Integer::from(common.keep_signed_bits_ref(bits));
            common = (common - &digit) >> bits;
            digits.push(digit);
        }
        let divisor = primitive(digits);
        if let Some((p, q)) = quotient(p, &divisor).zip(quotient(q, &divisor)) {
            return (divisor, p, q);
        }
        bits *= 2;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn integers(p: &[i32]) -> Vec<Integer> {
        p.iter().map(|&c| c.into()).collect()
    }

    fn expanded(scale: Rational, factors: &[(Vec<Integer>, u32)]) -> Vec<Rational> {
        let repeated = factors.iter().flat_map(|(factor, count)| std::iter::repeat_n(factor, *count as usize));
        repeated.fold(vec![scale], |p, factor| {
            let mut product = vec![Rational::new(); p.len() + factor.len() - 1];
            for (i, c) in p.iter().enumerate() {
                product[i..].iter_mut().zip(factor).for_each(|(sum, d)| *sum += Rational::from(c * d));
            }
            product
        })
    }

    #[test]
    fn recovers_the_factors_of_a_product_of_degree_200() {
        let factors = [(&[-2, 0, 1][..], 1), (&[-1, 3], 2), (&[1, 1, 0, 7], 32), (&[0, 1], 100)];
        let factors = factors.map(|(factor, count)| (integers(factor), count));
        assert_eq!(square_free_factors(&expanded((-5, 7).into(), &factors)), factors);
    }

    #[test]
    fn a_constant_has_no_factors() {
        for p in [vec![], vec![Rational::new()], vec![Rational::from(-3), Rational::new()]] {
            assert_eq!(square_free_factors(&p), []);
        }
    }
}
