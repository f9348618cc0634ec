//! Showing that some facts cannot all hold at one point.

use super::expand::times;
use super::facts::{Fact, System};
use numcert_cert_format::evidence::{Sparse, Step, Summand};
use numcert_kernel::arithmetic::{Polynomial, Rational};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::{List, Meter, Paid};

/// A polynomial from a certificate.
pub fn read(sparse: &Sparse, meter: &Meter) -> Paid<Polynomial> {
    let mut sum = Polynomial::constant(0, meter)?;
    for (exponents, coefficient) in sparse {
        let factors = exponents.iter().map(|&exponent| i64::from(exponent)).enumerate();
        let term = Polynomial::term(factors, Rational::from_bytes(coefficient, meter)?, meter)?;
        sum = sum.plus(term, meter)?;
    }
    Ok(sum)
}

/// The fact that `weight` times some facts times a square is at least 0.
///
/// Tested: the weight is positive. The fact is strict if each of those is, and the square is a constant other than 0.
fn product(facts: &[Fact], summand: &Summand, meter: &Meter) -> Checked<Fact> {
    let above = Rational::from_bytes(&summand.weight.0, meter)?;
    let below = Rational::from_bytes(&summand.weight.1, meter)?;
    require(!above.is_zero() && above.sign() == below.sign(), Reason::NotPositive)?;
    let base = read(&summand.squared, meter)?;
    let mut polynomial = times(&base, &base, meter)?;
    let mut strict = base.multiple_of(&[]).is_some_and(|constant| !constant.is_zero());
    for &index in &summand.constraints {
        let fact = facts.get(index as usize).ok_or(Reason::Malformed)?;
        polynomial = times(&polynomial, &fact.polynomial, meter)?;
        strict &= fact.strict;
    }
    let weight = Polynomial::constant(above.div(&below, meter)?, meter)?;
    Ok(Fact { polynomial: times(&polynomial, &weight, meter)?, strict })
}

/// Tested: one of the summands is strict, and their sum is the zero polynomial.
///
/// At a point that met all the facts, each summand would be at least 0 and one would be more. So there is no such point.
fn contradiction(facts: &[Fact], summands: &[Summand], meter: &Meter) -> Checked<()> {
    let mut sum = Polynomial::constant(0, meter)?;
    let mut is_positive = false;
    for summand in summands {
        let fact = product(facts, summand, meter)?;
        sum = sum.plus(fact.polynomial, meter)?;
        is_positive |= fact.strict;
    }
    require(is_positive, Reason::NotStrict)?;
    require(sum.is_zero(), Reason::NotAnIdentity)
}

/// `q >= 0`, then `-q > 0`. Every point meets one of them.
pub fn cases_of(q: &Sparse, meter: &Meter) -> Paid<[Fact; 2]> {
    let q = read(q, meter)?;
    let negative = Fact { polynomial: q.neg(meter)?, strict: true };
    Ok([Fact { polynomial: q, strict: false }, negative])
}

/// Tests an inequality between polynomials. Each failure has a tree of cases, and each leaf is a contradiction.
pub fn holds(system: &System, steps: &[Step], meter: &Meter) -> Checked<()> {
    let mut steps = steps.iter();
    for failure in system.failures.iter() {
        let mut facts = List::of(meter, [failure].into_iter().chain(system.given.iter()).cloned())?;
        // The cases that wait: how many of the facts each keeps, and the one that it adds.
        let mut waiting = List::new(meter);
        loop {
            match steps.next().ok_or(Reason::Uncovered)? {
                Step::Split(q) => {
                    let [first, second] = cases_of(q, meter)?;
                    waiting.push((facts.len(), second))?;
                    facts.push(first)?;
                }
                Step::Identity(summands) => {
                    contradiction(&facts, summands, meter)?;
                    let Some((kept, added)) = waiting.pop() else { break };
                    facts.truncate(kept);
                    facts.push(added)?;
                }
            }
        }
    }
    require(steps.next().is_none(), Reason::Malformed)
}
