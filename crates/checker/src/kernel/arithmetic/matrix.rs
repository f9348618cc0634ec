//! Vectors and matrices of intervals, and the contraction test that equations of every kind share.

use crate::prelude::*;
use numcert_cert_format::evidence::Number;

pub type Vector = Vec<Interval>;
/// Rows of a square matrix.
pub type Matrix = Vec<Vector>;

pub fn number(Number { mantissa, exponent }: &Number) -> Checked<Dyadic> {
    require((-MAX_EXPONENT / 2..MAX_EXPONENT / 2).contains(exponent), Reason::Limit("exponents"))?;
    Ok(Dyadic::new(Int::from_signed_bytes_le(mantissa), *exponent))
}

/// Reads exactly `n` of something from a certificate.
pub fn read<S, T>(items: &[S], n: usize, one: impl FnMut(&S) -> Checked<T>) -> Checked<Vec<T>> {
    require(items.len() == n, Reason::Malformed)?;
    items.iter().map(one).collect()
}

/// Any numbers will do as a guess, so they are cut to `bits`.
pub fn vector(numbers: &[Number], n: usize, bits: u32) -> Checked<Vector> {
    read(numbers, n, |entry| Ok(Interval::point(number(entry)?.rounded(bits, Round::Down))))
}

pub fn radii(numbers: &[Number], n: usize) -> Checked<Vec<Bound>> {
    let radii = read(numbers, n, number)?;
    require(radii.iter().all(|radius| radius.sign().is_gt()), Reason::NotPositive)?;
    Ok(radii.iter().map(Bound::on).collect())
}

pub fn identity(n: usize) -> Matrix {
    (0..n).map(|i| (0..n).map(|j| Interval::integer((i == j).into())).collect()).collect()
}

pub fn dot<'a>(row: &[Interval], column: impl IntoIterator<Item = &'a Interval>, bits: u32) -> Interval {
    let terms = row.iter().zip(column).filter(|(_, b)| !b.is_zero());
    terms.fold(Interval::integer(0), |sum, (a, b)| sum.add(&a.mul(b, bits), bits))
}

pub fn apply(matrix: &Matrix, vector: &[Interval], bits: u32) -> Vector {
    matrix.iter().map(|row| dot(row, vector, bits)).collect()
}

pub fn product(a: &[Vector], b: &Matrix, bits: u32) -> Matrix {
    a.iter().map(|row| (0..b.len()).map(|j| dot(row, b.iter().map(|other| &other[j]), bits)).collect()).collect()
}

pub fn add(a: &[Interval], b: &[Interval], bits: u32) -> Vector {
    a.iter().zip(b).map(|(a, b)| a.add(b, bits)).collect()
}

/// `A B - I`
pub fn defect(a: &Matrix, b: &Matrix, bits: u32) -> Matrix {
    let mut defect = product(a, b, bits);
    defect.iter_mut().enumerate().for_each(|(i, row)| row[i] = row[i].sub(&Interval::integer(1), bits));
    defect
}

/// The vectors `v` with `‖v‖ <= size`.
pub fn ball(size: &Bound, radii: &[Bound]) -> Vector {
    radii.iter().map(|radius| Interval::integer(0).widened(&(size.clone() * radius), 32)).collect()
}

/// `‖v‖ = max |v[i]| / radii[i]`
pub fn norm(vector: &[Interval], radii: &[Bound]) -> Bound {
    let shares = vector.iter().zip(radii).filter_map(|(entry, radius)| entry.magnitude().over(radius.value()));
    shares.max().unwrap_or_default()
}

/// The most that a matrix stretches a vector.
pub fn stretch(matrix: &Matrix, radii: &[Bound]) -> Bound {
    norm(&apply(matrix, &ball(&Bound::units(1, 0), radii), 32), radii)
}

/// Tested: `‖D‖ <= k < 1`. Then a vector with `v = r ± D v` has `‖v‖ <= ‖r‖ / (1 - k)`.
pub fn contract(d: &Matrix, r: &[Interval], radii: &[Bound]) -> Checked<Bound> {
    let k = Interval::point(stretch(d, radii).value().clone());
    let slack = Some(Interval::integer(1).sub(&k, 32)).filter(Interval::is_positive);
    slack.and_then(|slack| norm(r, radii).over(slack.lower())).ok_or_else(|| Fault::found(Reason::NoContraction, &k))
}
