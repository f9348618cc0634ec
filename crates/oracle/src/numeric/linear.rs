//! Dense linear systems, by Gaussian elimination that skips zeros.

use super::real::Real;

/// Solves `A X = B`, given and returned as rows. `None` if `A` is singular or not finite.
pub fn solve<T: Real>(mut a: Vec<Vec<T>>, mut b: Vec<Vec<T>>) -> Option<Vec<Vec<T>>> {
    let (n, zero) = (a.len(), a.first()?[0].like(0.0));
    let mut sizes: Vec<_> = a.iter().map(|row| row.iter().map(T::level).fold(f64::NEG_INFINITY, f64::max)).collect();
    let mut product = zero.clone();
    let mut subtract = |row: &mut [T], factor: &T, other: &[T]| {
        for (entry, term) in row.iter_mut().zip(other).filter(|pair| *pair.1 != zero) {
            product.set_product(factor, term);
            *entry -= &product;
        }
    };
    for k in 0..n {
        let weight = |i: usize| a[i][k].level() - sizes[i];
        let pivot = (k..n).filter(|&i| weight(i).is_finite()).max_by(|&i, &j| weight(i).total_cmp(&weight(j)))?;
        a.swap(k, pivot);
        b.swap(k, pivot);
        sizes.swap(k, pivot);
        let ((upper, lower), (known, rest)) = (a.split_at_mut(k + 1), b.split_at_mut(k + 1));
        for (row, side) in lower.iter_mut().zip(rest).filter(|pair| pair.0[k] != zero) {
            let mut factor = row[k].clone();
            factor /= &upper[k][k];
            subtract(&mut row[k + 1..], &factor, &upper[k][k + 1..]);
            subtract(side, &factor, &known[k]);
        }
    }
    for k in (0..n).rev() {
        let (head, solved) = b.split_at_mut(k + 1);
        for (factor, other) in a[k][k + 1..].iter().zip(solved.iter()).filter(|pair| *pair.0 != zero) {
            subtract(&mut head[k], factor, other);
        }
        head[k].iter_mut().for_each(|entry| *entry /= &a[k][k]);
    }
    b.iter().flatten().all(|entry| entry.level() < f64::INFINITY).then_some(b)
}

pub fn inverse<T: Real>(a: Vec<Vec<T>>) -> Option<Vec<Vec<T>>> {
    let like = a.first()?[0].clone();
    let identity = (0..a.len()).map(|i| (0..a.len()).map(|j| like.like(f64::from(i == j))).collect()).collect();
    solve(a, identity)
}
