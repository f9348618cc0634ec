//! Small dense linear algebra, in either kind of float.

use crate::numeric::real::Real;
use rug::Float;

pub fn dot<T: Real>(a: &[T], b: &[T], zero: &T) -> T {
    let mut product = zero.clone();
    a.iter().zip(b).fold(zero.clone(), |mut sum, (a, b)| {
        product.set_product(a, b);
        sum += &product;
        sum
    })
}

/// `row -= factor * other`
pub fn subtract<T: Real>(row: &mut [T], factor: &T, other: &[T]) {
    let mut product = factor.clone();
    for (entry, other) in row.iter_mut().zip(other) {
        product.set_product(factor, other);
        *entry -= &product;
    }
}

/// Combines the rows so that `column`, had it been one of their columns, would become the unit vector at `place`.
pub fn pivot<T: Real>(rows: &mut [Vec<T>], column: &[T], place: usize) {
    let mut leading = std::mem::take(&mut rows[place]);
    leading.iter_mut().for_each(|entry| *entry /= &column[place]);
    rows.iter_mut().zip(column).for_each(|(row, factor)| subtract(row, factor, &leading));
    rows[place] = leading;
}

/// Among the rows from `column` on, the one that is largest in that column, unless all are 0 there.
pub fn largest_in<T: Real>(rows: &[Vec<T>], column: usize) -> Option<usize> {
    let levels = (column..rows.len()).map(|row| (row, rows[row][column].level()));
    levels.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|best| best.1.is_finite()).map(|best| best.0)
}

/// Gauss-Jordan elimination of the square part on the left. Returns what becomes of the other columns.
pub fn solve<T: Real>(mut rows: Vec<Vec<T>>) -> Option<Vec<Vec<T>>> {
    let size = rows.len();
    for place in 0..size {
        let best = largest_in(&rows, place)?;
        rows.swap(place, best);
        let column: Vec<T> = rows.iter().map(|row| row[place].clone()).collect();
        pivot(&mut rows, &column, place);
    }
    Some(rows.into_iter().map(|mut row| row.split_off(size)).collect())
}

/// The products of each pair of columns. They are twice as ill conditioned, so they get twice the precision.
pub fn gram(rows: &[&[Float]]) -> Vec<Vec<Float>> {
    let (size, precision) = (rows[0].len(), 2 * rows[0][0].prec());
    let mut gram = vec![vec![Float::new(precision); size]; size];
    for row in rows {
        for (i, sums) in gram.iter_mut().enumerate() {
            subtract(&mut sums[..=i], &Float::with_val(precision, -&row[i]), row);
        }
    }
    (0..size).map(|i| (0..size).map(|j| gram[i.max(j)][i.min(j)].clone()).collect()).collect()
}
