//! A choice of products and monomials, as a semidefinite program in Gram matrices.

use super::algebra::{Monomial, Poly};
use super::echelon::{Echelon, spanning};
use super::effort::Effort;
use super::interior::{Equations, product_cost};
use std::collections::{BTreeMap, HashMap};

/// The steps that one term takes to be formed exactly.
const TERM_COST: f64 = 1500.0;
/// Keeps the expanded columns within a few hundred megabytes.
const MAX_TERMS: f64 = 1.5e6;

/// Stands for `product * b^T G b`, for the basis `b` and any positive semidefinite `G`.
#[derive(Clone, PartialEq)]
pub struct Block {
    pub facts: Vec<usize>,
    pub product: Poly,
    pub basis: Vec<Poly>,
    /// The basis is a constant, and the facts are strict.
    pub is_strict: bool,
}

/// The equations that make a sum of blocks vanish, modulo the multiples of equations in `ideal`.
pub struct Program<'a> {
    pub blocks: Vec<Block>,
    pub ideal: &'a Echelon,
    /// Entries `[block, i, j]` that can make up any remainder, with what each multiplies.
    pub adjustable: Vec<([usize; 3], Poly)>,
    pub equations: Equations,
}

impl<'a> Program<'a> {
    /// `None` if no strict block can have weight, or the effort runs out.
    pub fn new(mut blocks: Vec<Block>, ideal: &'a Echelon, effort: &Effort) -> Option<Self> {
        let terms = |block: &Block| {
            let length = block.basis.iter().map(|b| b.terms().len()).sum::<usize>() as f64;
            length * (length + 1.0) / 2.0 * block.product.terms().len() as f64
        };
        effort.spend(TERM_COST * Some(blocks.iter().map(terms).sum::<f64>()).filter(|&terms| terms < MAX_TERMS)?)?;
        let mut columns = Vec::new();
        for (index, Block { product, basis, .. }) in blocks.iter().enumerate() {
            for (j, b) in basis.iter().enumerate() {
                effort.spend(0.0)?;
                let (once, twice) = (product.times(b), product.times(b).scaled(2));
                let column = |i: usize| ideal.reduce(basis[i].times(if i == j { &once } else { &twice })).0;
                columns.extend((0..=j).map(|i| ([index, i, j], column(i))));
            }
        }
        let is_live = prune(&blocks, &columns, effort)?;
        let mut places = HashMap::<[usize; 2], [usize; 2]>::new();
        let mut kept = 0;
        for (index, block) in blocks.iter_mut().enumerate() {
            let live: Vec<_> = (0..block.basis.len()).filter(|&i| is_live[index][i]).collect();
            places.extend(live.iter().enumerate().map(|(new, &old)| ([index, old], [kept, new])));
            block.basis = live.iter().map(|&i| block.basis[i].clone()).collect();
            kept += usize::from(!live.is_empty());
        }
        blocks.retain(|block| !block.basis.is_empty());
        blocks.iter().find(|block| block.is_strict)?;
        let renumbered = |([block, i, j], column): ([usize; 3], Poly)| {
            let (&[block, i], &[_, j]) = places.get(&[block, i]).zip(places.get(&[block, j]))?;
            Some(([block, i, j], column))
        };
        let columns: Vec<(_, Poly)> = columns.into_iter().filter_map(renumbered).collect();
        let chosen = spanning(&columns.iter().map(|column| &column.1).collect::<Vec<_>>(), effort.clock)?;
        let mut rows: BTreeMap<_, _> = chosen.iter().map(|(_, monomial)| (monomial, Vec::new())).collect();
        for (place, column) in &columns {
            for (monomial, c) in column.terms() {
                rows.get_mut(monomial).into_iter().for_each(|row| row.push((*place, c.clone())));
            }
        }
        let sizes = blocks.iter().map(|block| block.basis.len()).collect();
        let equations = Equations { sizes, rows: rows.into_values().collect() };
        Some(Self { blocks, ideal, adjustable: chosen.iter().map(|&(k, _)| columns[k].clone()).collect(), equations })
    }

    /// The steps that a solution at this precision usually takes.
    pub fn cost(&self, bits: u32) -> f64 {
        self.equations.step_cost() * product_cost(bits) * (8.0 + f64::from(bits) / 4.0)
    }
}

/// Which members of each basis can occur. A monomial that only diagonal entries give, all with one sign, makes them 0.
/// For a plain sum of squares this leaves no more than the Newton polytope does.
fn prune(blocks: &[Block], columns: &[([usize; 3], Poly)], effort: &Effort) -> Option<Vec<Vec<bool>>> {
    let mut rows = BTreeMap::<&Monomial, Vec<([usize; 3], bool)>>::new();
    for (place, column) in columns {
        column.terms().for_each(|(monomial, c)| rows.entry(monomial).or_default().push((*place, c.is_positive())));
    }
    let mut is_live: Vec<_> = blocks.iter().map(|block| vec![true; block.basis.len()]).collect();
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        effort.spend(0.0)?;
        for row in rows.values_mut() {
            row.retain(|&([block, i, j], _)| is_live[block][i] && is_live[block][j]);
            if row.iter().all(|&([_, i, j], sign)| i == j && sign == row[0].1) {
                has_changed |= !row.is_empty();
                row.drain(..).for_each(|([block, i, _], _)| is_live[block][i] = false);
            }
        }
    }
    Some(is_live)
}
