//! Lattice reduction (Lenstra, Lenstra and Lovász), and Babai's nearest plane.

use super::linear::subtract;
use crate::numeric::real::Real;
use rug::{Float, Integer};

pub struct Reduced {
    /// Short and nearly orthogonal vectors, as combinations of the given ones. The shorter come first.
    pub basis: Vec<Vec<Integer>>,
    /// A combination that is near the target.
    pub nearest: Vec<Integer>,
}

/// The vectors and then the target, each by its coordinates along the orthogonalised vectors before it.
struct Lattice {
    coordinates: Vec<Vec<Float>>,
    /// The squared lengths of the orthogonalised vectors.
    lengths: Vec<Float>,
    combinations: Vec<Vec<Integer>>,
}

/// Takes the products of the vectors with one another, and the target as a real combination of them.
pub fn reduce(gram: Vec<Vec<Float>>, target: &[Float], stop: &dyn Fn() -> bool) -> Option<Reduced> {
    let (size, mut lattice) = (target.len(), Lattice::new(gram, target)?);
    let mut k = 1;
    while k < size {
        if stop() {
            return None;
        }
        lattice.shorten(k, k - 1);
        let share = lattice.coordinates[k][k - 1].clone();
        let exchanged = share.clone().square() * &lattice.lengths[k - 1] + &lattice.lengths[k];
        if exchanged < lattice.lengths[k - 1].clone() * 0.9 {
            lattice.exchange(k, share, exchanged);
            k = (k - 1).max(1);
        } else {
            (0..k - 1).rev().for_each(|j| lattice.shorten(k, j));
            k += 1;
        }
    }
    (0..size).rev().for_each(|j| lattice.shorten(size, j));
    let nearest = lattice.combinations.pop()?.into_iter().map(|count| -count).collect();
    Some(Reduced { basis: lattice.combinations, nearest })
}

impl Lattice {
    fn new(mut gram: Vec<Vec<Float>>, target: &[Float]) -> Option<Self> {
        let size = target.len();
        let (mut coordinates, mut lengths) = (vec![Vec::new(); size], Vec::new());
        for j in 0..size {
            let leading = std::mem::take(&mut gram[j]);
            for i in j + 1..size {
                let share = gram[i][j].clone() / &leading[j];
                subtract(&mut gram[i][j..], &share, &leading[j..]);
                coordinates[i].push(share);
            }
            lengths.push(Some(leading[j].clone()).filter(|length| *length > 0)?);
        }
        let mut last: Vec<_> = target.iter().map(|count| lengths[0].like(0.0) + count).collect();
        for (count, row) in last.clone().into_iter().zip(&coordinates) {
            subtract(&mut last, &-count, row);
        }
        coordinates.push(last);
        let combinations = (0..=size).map(|i| (0..size).map(|j| Integer::from(i == j)).collect()).collect();
        Some(Self { coordinates, lengths, combinations })
    }

    /// Takes the best whole multiple of vector `j` from vector `k`.
    fn shorten(&mut self, k: usize, j: usize) {
        let multiple = self.coordinates[k][j].clone().round();
        let Some(count) = multiple.to_integer().filter(|count| *count != 0) else { return };
        let (earlier, later) = self.coordinates.split_at_mut(k);
        subtract(&mut later[0], &multiple, &earlier[j]);
        later[0][j] -= multiple;
        let (earlier, later) = self.combinations.split_at_mut(k);
        later[0].iter_mut().zip(&earlier[j]).for_each(|(entry, other)| *entry -= &count * other);
    }

    /// Exchanges vectors `k - 1` and `k`. The new earlier one has the squared length `length`.
    fn exchange(&mut self, k: usize, share: Float, length: Float) {
        let new_share = share.clone() * &self.lengths[k - 1] / &length;
        self.lengths[k] = self.lengths[k].clone() * &self.lengths[k - 1] / &length;
        self.lengths[k - 1] = length;
        self.combinations.swap(k - 1, k);
        self.coordinates.swap(k - 1, k);
        self.coordinates[k - 1].pop();
        self.coordinates[k].push(new_share.clone());
        for row in &mut self.coordinates[k + 1..] {
            row.swap(k - 1, k);
            let (before, after) = row.split_at_mut(k);
            after[0] -= &share * &before[k - 1];
            before[k - 1] += &new_share * &after[0];
        }
    }
}
