//! Rational relations among floating-point numbers, by lattice reduction (Lenstra, Lenstra and Lovász) in integers.

use super::algebra::{level, power_of_two};
use super::effort::Effort;
use rug::{Float, Integer, Rational};

/// A basis for the simple rational vectors that are orthogonal to all of these, which are known to `tolerance`.
pub fn relations(vectors: &[Vec<Float>], tolerance: f64, effort: &Effort) -> Option<Vec<Vec<Rational>>> {
    let (size, bits) = (vectors.first()?.len(), -tolerance.log2() as i32);
    let row = |i: usize| {
        let products = vectors.iter().map(|vector| (vector[i].clone() << bits).to_integer());
        (0..size).map(|j| Some(Integer::from(i == j))).chain(products).collect::<Option<Vec<_>>>()
    };
    let mut rows = (0..size).map(row).collect::<Option<Vec<_>>>()?;
    let volumes = reduce(&mut rows, effort)?;
    // True relations are short, so the lengths jump after the last of them.
    let length = |k: usize| if k == 0 { 0 } else { level(&Rational::from((&volumes[k], &volumes[k - 1]))) };
    let count = (0..=size - vectors.len()).max_by_key(|&k| length(k + 1) - length(k))?;
    let normalised = |row: &Vec<Integer>| {
        let top = row[..size].iter().map(Integer::significant_bits).max().unwrap_or(0) as i32;
        row[..size].iter().map(|entry| power_of_two(1 - top) * entry).collect()
    };
    Some(rows[..count].iter().map(normalised).collect())
}

/// Reduces independent rows. Returns the Gram determinant of the first `k` of them, for each `k`.
fn reduce(rows: &mut [Vec<Integer>], effort: &Effort) -> Option<Vec<Integer>> {
    let size = rows.len();
    // `mu[i][j] / d[j + 1]` is the Gram-Schmidt coefficient.
    let (mut d, mut mu) = (vec![Integer::from(1)], vec![Vec::<Integer>::new(); size]);
    for i in 0..size {
        for j in 0..=i {
            let dot = rows[i].iter().zip(&rows[j]).fold(Integer::new(), |sum, (a, b)| sum + a * b);
            let value = (0..j).fold(dot, |u, k| (u * &d[k + 1] - &mu[i][k] * &mu[j][k]).div_exact(&d[k]));
            if j < i { mu[i].push(value) } else { d.push(value) }
        }
    }
    let mut k = 1;
    while k < size {
        effort.spend(size as f64 * (300.0 + f64::from(d[k].significant_bits())))?;
        for j in (0..k).rev() {
            let q = mu[k][j].clone().div_rem_round(d[j + 1].clone()).0;
            if !q.is_zero() {
                mu[k][j] -= &q * &d[j + 1];
                for table in [&mut *rows, &mut mu[..]] {
                    let (earlier, later) = table.split_at_mut(k);
                    later[0].iter_mut().zip(&earlier[j]).for_each(|(entry, other)| *entry -= &q * other);
                }
            }
        }
        let m = mu[k][k - 1].clone();
        let swapped = (d[k - 1].clone() * &d[k + 1] + &m * &m).div_exact(&d[k]);
        if swapped.clone() * 4_u32 >= d[k].clone() * 3_u32 {
            k += 1;
            continue;
        }
        rows.swap(k - 1, k);
        mu.swap(k - 1, k);
        mu[k - 1].pop();
        mu[k].push(m.clone());
        for later in &mut mu[k + 1..] {
            let old = later[k].clone();
            later[k] = (d[k + 1].clone() * &later[k - 1] - &m * &old).div_exact(&d[k]);
            later[k - 1] = (old * &swapped + &m * &later[k]).div_exact(&d[k + 1]);
        }
        d[k] = swapped;
        k = (k - 1).max(1);
    }
    Some(d)
}
