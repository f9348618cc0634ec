//! What the evidence tells the checker of code in several variables, before any box.

use crate::numeric::convert::{middle_of, rational_to_float};
use crate::numeric::unmetered::subterms;
use crate::stuck::{Found, Stuck};
use crate::text::text_of;
use numcert_cert_format::evidence::{Exactness, Law};
use numcert_kernel::arithmetic::Format;
use numcert_kernel::term::{Context, Domain, Id};
use numcert_rules::floats::{roundings, with_exact_sums};
use rug::Float;

/// Code with more roundings than this is not searched for exact sums.
const MOST_ROUNDINGS: usize = 24;
const LAWS: [Law; 5] = [Law::Leading, Law::Other, Law::FirstRest, Law::SecondRest, Law::Error];

/// Each rounding that a law shows to be exact, inner ones first. It is taken out of `excess`.
pub fn exact_sums(
    context: &mut Context,
    excess: &mut Id,
    domain: (Domain, &[Option<Format>]),
) -> Found<Vec<Exactness>> {
    let (count, mut found) = (roundings(&context.terms, *excess)?.len(), Vec::new());
    for rounding in (0..count as u32).filter(|_| count <= MOST_ROUNDINGS) {
        let ways = (0..rounding)
            .flat_map(|sum| [false, true].into_iter().flat_map(move |swapped| LAWS.map(|law| (sum, swapped, law))));
        for exactness in ways.map(|(sum, swapped, law)| Exactness { rounding, sum, swapped, law }) {
            match with_exact_sums(context, *excess, domain, &exactness).map_err(Stuck::from) {
                Ok(simpler) => {
                    *excess = simpler;
                    found.push(exactness);
                    break;
                }
                Err(Stuck::Fault(_)) => {}
                Err(stuck) => return Err(stuck),
            }
        }
    }
    Ok(found)
}

/// Each constant that is a float, with a constant of the claim that is none and that it is all but equal to.
pub fn meanings(context: &mut Context, excess: Id) -> Vec<[String; 2]> {
    let varying = subterms(context, excess, |id| context.terms.is_constant(id));
    let mut constants: Vec<_> = varying
        .into_iter()
        .flat_map(|id| context.terms.term(id).operands())
        .filter(|&id| context.terms.is_constant(id))
        .collect();
    constants.sort_unstable();
    constants.dedup();
    let mut valued = |id: Id| {
        let value = match context.terms.as_number(id) {
            Some(number) => rational_to_float(number, 256),
            None => middle_of(&context.constant(id, 256).ok()?, 256),
        };
        Some((text_of(&context.terms, id)?, value))
    };
    let (floats, others): (Vec<_>, Vec<_>) =
        constants.into_iter().filter_map(&mut valued).partition(|(_, value)| *value == value.to_f64());
    let meaning = |(written, value): &(String, Float)| {
        let distance = |other: &Float| (other.clone() / value - 1_i32).abs().to_f64();
        let tolerance = if *value == value.to_f32() { 1e-6 } else { 1e-13 };
        let (meant, nearest) = others.iter().min_by(|a, b| distance(&a.1).total_cmp(&distance(&b.1)))?;
        (distance(nearest) < tolerance).then(|| [written.clone(), meant.clone()])
    };
    floats.iter().filter_map(meaning).collect()
}
