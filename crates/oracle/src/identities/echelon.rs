//! Exact linear algebra, with polynomials for vectors.

use super::algebra::{Monomial, Poly};
use crate::clock::Clock;
use rug::{Integer, Rational};
use std::collections::{BTreeMap, HashMap};

/// Multiples of the rows, by number.
type Combination = Vec<(usize, Rational)>;

/// A basis for the span of the polynomials that were inserted, with distinct leading monomials.
#[derive(Default)]
pub struct Echelon {
    /// Each row is the polynomial with this label, less this combination of earlier rows.
    rows: Vec<(Poly, usize, Combination)>,
    pivots: HashMap<Monomial, usize>,
}

impl Echelon {
    pub fn leads_with(&self, monomial: &Monomial) -> bool {
        self.pivots.contains_key(monomial)
    }

    /// What is left of `p` when no row's leading monomial is in it, and what was taken away.
    pub fn reduce(&self, mut p: Poly) -> (Poly, Combination) {
        if self.rows.is_empty() {
            return (p, Vec::new());
        }
        let (mut left, mut taken) = (Poly::default(), Vec::new());
        while let Some((monomial, c)) = p.pop_leading() {
            let Some(&index) = self.pivots.get(&monomial) else {
                left.add_term(monomial, c);
                continue;
            };
            let row = &self.rows[index].0;
            let factor = c / row.coefficient(&monomial);
            row.terms().rev().skip(1).for_each(|(lower, d)| p.add_term(lower.clone(), -(factor.clone() * d)));
            taken.push((index, factor));
        }
        (left, taken)
    }

    pub fn insert(&mut self, label: usize, p: Poly) {
        let (row, taken) = self.reduce(p);
        if let Some((monomial, _)) = row.leading() {
            self.pivots.insert(monomial.clone(), self.rows.len());
            self.rows.push((row, label, taken));
        }
    }

    /// `p` as a sum of multiples of the inserted polynomials, by label, if it is one.
    pub fn express(&self, p: Poly) -> Option<Vec<(usize, Rational)>> {
        let (left, taken) = self.reduce(p);
        let (mut of_rows, mut of_labels): (BTreeMap<_, _>, Vec<_>) = (taken.into_iter().collect(), Vec::new());
        while let Some((index, c)) = of_rows.pop_last() {
            let (_, label, taken) = &self.rows[index];
            taken.iter().for_each(|(earlier, d)| *of_rows.entry(*earlier).or_default() -= c.clone() * d);
            of_labels.push((*label, c));
        }
        left.is_zero().then_some(of_labels)
    }
}

/// Positions of polynomials that span all of these, short ones for choice, each with a monomial. The coefficients of
/// those monomials determine a member of the span. It works modulo a prime, which spares the growth of fractions.
pub fn spanning(polys: &[&Poly], clock: &Clock) -> Option<Vec<(usize, Monomial)>> {
    const PRIME: u32 = 4_294_967_291;
    let times = |a: u32, b: u32| (u64::from(a) * u64::from(b) % u64::from(PRIME)) as u32;
    let inverse = |a: u32| Integer::from(a).invert(&PRIME.into()).map_or(0, |inverse| inverse.to_u32_wrapping());
    let mut places: BTreeMap<_, _> = polys.iter().flat_map(|p| p.terms()).map(|term| (term.0, 0)).collect();
    places.values_mut().enumerate().for_each(|(index, place)| *place = index);
    let monomials: Vec<_> = places.keys().collect();
    let mut order: Vec<_> = (0..polys.len()).collect();
    order.sort_by_key(|&index| polys[index].terms().len());
    let (mut rows, mut chosen) = (vec![Vec::<(usize, u32)>::new(); places.len()], Vec::new());
    for index in order {
        if chosen.len() == places.len() {
            break;
        } else if clock.has_run_out() {
            return None;
        }
        let mut vector = vec![0; places.len()];
        for (monomial, c) in polys[index].terms() {
            vector[places[monomial]] = times(c.numer().mod_u(PRIME), inverse(c.denom().mod_u(PRIME)));
        }
        while let Some(c) = vector.pop() {
            let place = vector.len();
            if c != 0 && rows[place].is_empty() {
                let factor = PRIME - inverse(c);
                let entries = vector.iter().chain([&c]).enumerate().filter(|entry| *entry.1 != 0);
                rows[place] = entries.map(|(lower, &d)| (lower, times(d, factor))).collect();
                chosen.push((index, (*monomials[place]).clone()));
                break;
            } else if c != 0 {
                for &(lower, d) in &rows[place][..rows[place].len() - 1] {
                    vector[lower] =
                        ((u64::from(vector[lower]) + u64::from(c) * u64::from(d)) % u64::from(PRIME)) as u32;
                }
            }
        }
    }
    Some(chosen)
}
