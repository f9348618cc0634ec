//! From Gram matrices well inside the cone to exact squares.

use super::algebra::{Poly, power_of_two};
use super::echelon::Echelon;
use super::effort::Effort;
use super::gram::{Block, Program};
use super::interior::Solution;
use super::matrix::Matrix;
use super::summand::Summand;
use rug::{Float, Rational};

/// Up to this size a Gram matrix is factored exactly. Past it, the fractions would grow too long.
const MAX_EXACT_SIZE: usize = 8;

/// A block's Gram matrix, as that of some squares plus a rest.
struct Rounded {
    squares: Vec<Poly>,
    rest: Matrix<Rational>,
}

/// Rounds the solution, then adjusts a few entries so that the equations hold exactly.
pub fn exact_summands(program: &Program, solution: &Solution, effort: &Effort) -> Option<Vec<Summand>> {
    if solution.least < solution.error / 4.0 {
        return None;
    }
    let mut echelon = Echelon::default();
    for (label, (_, column)) in program.adjustable.iter().enumerate() {
        effort.spend(0.0)?;
        echelon.insert(label, column.clone());
    }
    let attempt = |spare_bits: i32| {
        let bits = spare_bits - solution.least.log2() as i32;
        let (mut parts, mut sum) = (Vec::new(), Poly::default());
        for (block, gram) in program.blocks.iter().zip(&solution.gram) {
            effort.spend(0.0)?;
            let part = Rounded::new(block, gram, solution.least, bits)?;
            sum = sum.plus(-1, &part.expanded(block));
            parts.push(part);
        }
        for (label, change) in echelon.express(program.ideal.reduce(sum).0)? {
            let [block, i, j] = program.adjustable[label].0;
            parts[block].rest[i][j] += change;
            parts[block].rest[j][i] = parts[block].rest[i][j].clone();
        }
        let summands = parts.into_iter().zip(&program.blocks).map(|(part, block)| part.summands(block));
        Some(summands.collect::<Option<Vec<_>>>()?.concat())
    };
    let is_small = program.blocks.iter().all(|block| block.basis.len() <= MAX_EXACT_SIZE);
    [2, 6, 12, 24, 60].into_iter().skip(if is_small { 0 } else { 2 }).find_map(attempt)
}

pub fn combination(basis: &[Poly], factors: impl IntoIterator<Item = Rational>) -> Poly {
    basis.iter().zip(factors).fold(Poly::default(), |sum, (b, factor)| sum.plus(factor, b))
}

impl Rounded {
    fn new(block: &Block, gram: &Matrix<Float>, least: f64, bits: i32) -> Option<Self> {
        let round = |value: &Float| Rational::from((value.clone() << bits).to_integer().unwrap_or_default()) >> bits;
        let size = gram.size;
        if size <= MAX_EXACT_SIZE {
            return Some(Self { squares: Vec::new(), rest: Matrix::new(size, |i, j| round(&gram[i][j])) });
        }
        let spare = power_of_two(least.log2().floor() as i32 - 1);
        let rest = Matrix::new(size, |i, j| if i == j { spare.clone() } else { Rational::new() });
        let factor = Matrix::new(size, |i, j| gram[i][j].clone() - &rest[i][j]).cholesky()?;
        let column = |j: usize| combination(&block.basis[j..], (j..size).map(|i| round(&factor[i][j])));
        Some(Self { squares: (0..size).map(column).collect(), rest })
    }

    fn expanded(&self, block: &Block) -> Poly {
        let row = |(i, b): (usize, &Poly)| b.times(&combination(&block.basis, self.rest[i].iter().cloned()));
        let parts = self.squares.iter().map(|s| s.times(s)).chain(block.basis.iter().enumerate().map(row));
        parts.fold(Poly::default(), |sum, part| sum.plus(1, &part)).times(&block.product)
    }

    /// `None` unless the rest is positive definite: by elimination if it is small, and else by its diagonal.
    fn summands(self, Block { facts, basis, .. }: &Block) -> Option<Vec<Summand>> {
        let (mut rest, size) = (self.rest, basis.len());
        let mut summands: Vec<_> = self.squares.into_iter().map(|s| Summand::new(1, facts, s)).collect();
        for i in 0..size {
            let (pivot, row) = (Some(rest[i][i].clone()).filter(|pivot| *pivot > 0)?, rest[i].to_vec());
            if size <= MAX_EXACT_SIZE {
                for (j, k) in (i + 1..size).flat_map(|j| (i + 1..size).map(move |k| (j, k))) {
                    rest[j][k] -= row[j].clone() * &row[k] / &pivot;
                }
                summands.push(Summand::new(pivot.recip(), facts, combination(&basis[i..], row.into_iter().skip(i))));
                continue;
            }
            let others = (0..size).filter(|&j| j != i && !row[j].is_zero());
            let lead = others.clone().fold(pivot, |lead, j| lead - row[j].clone().abs());
            summands.push(Summand::new(Some(lead).filter(|lead| *lead > 0)?, facts, basis[i].clone()));
            let pair = |j: usize| basis[i].clone().plus(row[j].clone().signum(), &basis[j]);
            summands.extend(others.filter(|&j| j > i).map(|j| Summand::new(row[j].clone().abs(), facts, pair(j))));
        }
        Some(summands)
    }
}
