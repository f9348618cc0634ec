//! Facial reduction. Where a claim is tight, every square must vanish, so every Gram matrix is singular and rounding
//! would leave the cone. The range of a numerical solution suggests smaller bases in which there is room to round.

use super::algebra::{Poly, simplest_near};
use super::effort::Effort;
use super::gram::Block;
use super::interior::Solution;
use super::lattice::relations;
use super::matrix::Matrix;
use super::rounding::combination;
use rug::{Float, Rational};

/// The least ratio of two pivots that may separate the range from the kernel.
const MIN_GAP: f64 = 50.0;
const GAPS_TRIED: usize = 3;
const MAX_LATTICE_SIZE: usize = 45;

/// Eliminates on the largest diagonal entry while that is above `floor`. Returns the pivots with their positions. In
/// the matrix, the rows at those positions become a basis for its range, with a unit matrix in those columns.
fn eliminate(matrix: &mut Matrix<Float>, floor: f64) -> Vec<(usize, f64)> {
    let (mut pivots, mut open): (Vec<_>, Vec<_>) = (Vec::new(), (0..matrix.size).collect());
    while let Some((k, pivot)) = open.iter().map(|&k| (k, matrix[k][k].to_f64())).max_by(|a, b| a.1.total_cmp(&b.1))
        && pivot > floor
    {
        let row: Vec<_> = matrix[k].iter().map(|entry| entry.clone() / &matrix[k][k]).collect();
        for i in 0..matrix.size {
            let factor = matrix[i][k].clone();
            open.iter().for_each(|&j| matrix[i][j] -= &factor * &row[j]);
        }
        matrix[k].clone_from_slice(&row);
        open.retain(|&other| other != k);
        pivots.push((k, pivot));
    }
    pivots
}

/// Guesses at the blocks that all solutions keep to, the likeliest first.
pub fn faces<'a>(blocks: &'a [Block], solution: &'a Solution, effort: &'a Effort) -> impl Iterator<Item = Vec<Block>> {
    let floor = solution.error.min(1e-3);
    let pivots = solution.gram.iter().flat_map(|gram| eliminate(&mut gram.clone(), floor)).map(|pivot| pivot.1);
    let mut pivots: Vec<_> = pivots.collect();
    if pivots.len() < blocks.iter().map(|block| block.basis.len()).sum::<usize>() {
        pivots.push(floor);
    }
    pivots.sort_by(f64::total_cmp);
    let mut gaps: Vec<_> =
        pivots.windows(2).map(|pair| [pair[0], pair[1]]).filter(|[low, high]| high / low > MIN_GAP).collect();
    gaps.sort_by(|a, b| (b[1] / b[0]).total_cmp(&(a[1] / a[0])));
    gaps.into_iter().take(GAPS_TRIED).filter_map(move |gap| {
        let smaller = |(block, gram): (&Block, _)| {
            Some(Block { basis: rational_range(&block.basis, gram, gap, effort)?, ..block.clone() })
        };
        blocks.iter().zip(&solution.gram).map(smaller).collect()
    })
}

/// A basis for the rational vectors in the range of a matrix whose pivots avoid the gap.
fn rational_range(basis: &[Poly], gram: &Matrix<Float>, [low, high]: [f64; 2], effort: &Effort) -> Option<Vec<Poly>> {
    effort.spend(100.0 * (gram.size as f64).powi(3))?;
    let mut matrix = gram.clone();
    let mut kept: Vec<_> = eliminate(&mut matrix, low.sqrt() * high.sqrt()).into_iter().map(|pivot| pivot.0).collect();
    kept.sort_unstable();
    let tolerance = (low / high).sqrt();
    let radius = Rational::from_f64(tolerance)?;
    let recognised = |entry: &Float| {
        // Any number has a fraction this close with a denominator of about `tolerance^(-1/2)`.
        let fraction = simplest_near(&entry.to_rational()?, &radius);
        let chance = (entry.clone() - &fraction).to_f64().abs() * fraction.denom().to_f64().powi(2);
        (chance < tolerance.powf(0.25).min(0.03)).then_some(fraction)
    };
    let rows: Option<Vec<Vec<_>>> = kept.iter().map(|&k| matrix[k].iter().map(recognised).collect()).collect();
    let rows = rows.or_else(|| {
        // A tight point may be irrational. Rational squares then vanish at its conjugates too.
        let kernel_vector = |free: usize| {
            let entry = |i| match kept.contains(&i) {
                true => -matrix[i][free].clone(),
                false => Float::with_val(2, u8::from(i == free)),
            };
            (0..gram.size).map(entry).collect()
        };
        let kernel: Vec<_> = (0..gram.size).filter(|i| !kept.contains(i)).map(kernel_vector).collect();
        (gram.size <= MAX_LATTICE_SIZE && tolerance < 1e-4).then(|| relations(&kernel, tolerance, effort))?
    })?;
    Some(rows.into_iter().map(|row| combination(basis, row)).collect())
}
