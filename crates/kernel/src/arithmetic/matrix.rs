//! Vectors and matrices of intervals, and the norm that some radii define: `‖v‖ = max |v[i]| / radii[i]`.

use super::bound::Bound;
use super::dyadic::{Dyadic, MAX_EXPONENT};
use super::integer::{Int, Round};
use super::interval::Interval;
use crate::meter::{List, Meter, Paid, Precision};
use numcert_cert_format::evidence::Number;
use numcert_diagnostics::Reason;

/// The precision of norms.
pub const NORM_BITS: u32 = 32;

pub type Vector = List<Interval>;
/// The rows of a square matrix.
pub type Matrix = List<Vector>;

pub fn number(number: &Number, meter: &Meter) -> Paid<Dyadic> {
    if !(-MAX_EXPONENT / 2..MAX_EXPONENT / 2).contains(&number.exponent) {
        return Err(Reason::Limit("exponents"));
    }
    Ok(Dyadic::new(Int::from_bytes(&number.mantissa, meter)?, number.exponent))
}

/// Reads exactly `n` of something from a certificate.
pub fn read<S, T>(items: &[S], n: usize, meter: &Meter, one: impl FnMut(&S) -> Paid<T>) -> Paid<List<T>> {
    if items.len() != n {
        return Err(Reason::Malformed);
    }
    List::new(meter).filled(items.iter().map(one))
}

/// Any numbers will do as a guess, so they are cut to `bits`.
pub fn guessed_vector(numbers: &[Number], n: usize, bits: &Precision) -> Paid<Vector> {
    let meter = bits.meter();
    read(numbers, n, meter, |entry| Ok(Interval::point(number(entry, meter)?.rounded(bits, Round::Down)?)))
}

pub fn guessed_matrix<R: AsRef<[Number]>>(rows: &[R], n: usize, bits: &Precision) -> Paid<Matrix> {
    read(rows, n, bits.meter(), |row| guessed_vector(row.as_ref(), n, bits))
}

/// Tested: each is positive.
pub fn radii(numbers: &[Number], n: usize, meter: &Meter) -> Paid<List<Bound>> {
    read(numbers, n, meter, |entry| match number(entry, meter)? {
        radius if radius.sign().is_gt() => Ok(Bound::on(&radius)),
        _ => Err(Reason::NotPositive),
    })
}

pub fn dot<'a>(row: &[Interval], column: impl IntoIterator<Item = &'a Interval>, bits: &Precision) -> Paid<Interval> {
    bits.meter().spend(8 * row.len() as u64)?;
    let mut sum = Interval::integer(0);
    for (a, b) in row.iter().zip(column) {
        if !b.is_zero() {
            sum = sum.add(&a.mul(b, bits)?, bits)?;
        }
    }
    Ok(sum)
}

pub fn add(a: &[Interval], b: &[Interval], bits: &Precision) -> Paid<Vector> {
    List::new(bits.meter()).filled(a.iter().zip(b).map(|(a, b)| a.add(b, bits)))
}

pub fn sub(a: &[Interval], b: &[Interval], bits: &Precision) -> Paid<Vector> {
    List::new(bits.meter()).filled(a.iter().zip(b).map(|(a, b)| a.sub(b, bits)))
}

/// A matrix times a column.
pub fn apply(matrix: &Matrix, column: &[Interval], bits: &Precision) -> Paid<Vector> {
    List::new(bits.meter()).filled(matrix.iter().map(|row| dot(row, column, bits)))
}

/// A row times a matrix.
pub fn combine(row: &[Interval], matrix: &Matrix, bits: &Precision) -> Paid<Vector> {
    let entry = |j| dot(row, matrix.iter().map(|other: &Vector| &other[j]), bits);
    List::new(bits.meter()).filled((0..matrix.len()).map(entry))
}

pub fn product(a: &Matrix, b: &Matrix, bits: &Precision) -> Paid<Matrix> {
    List::new(bits.meter()).filled(a.iter().map(|row| combine(row, b, bits)))
}

/// `A B - I`
pub fn misfit(a: &Matrix, b: &Matrix, bits: &Precision) -> Paid<Matrix> {
    let mut misfit = product(a, b, bits)?;
    for (i, row) in misfit.iter_mut().enumerate() {
        row[i] = row[i].sub(&Interval::integer(1), bits)?;
    }
    Ok(misfit)
}

/// The vectors `v` with `‖v‖ <= size`.
pub fn ball(size: &Bound, radii: &[Bound], meter: &Meter) -> Paid<Vector> {
    List::of(meter, radii.iter().map(|radius| Interval::within(&(size.clone() * radius))))
}

/// Tested: no radius is 0.
pub fn norm(vector: &[Interval], radii: &[Bound]) -> Paid<Bound> {
    let mut norm = Bound::ZERO;
    for (entry, radius) in vector.iter().zip(radii) {
        norm = norm.max(entry.magnitude().over(radius.value()).ok_or(Reason::NotPositive)?);
    }
    Ok(norm)
}

/// The most that a matrix stretches a vector.
pub fn stretch(matrix: &Matrix, radii: &[Bound], meter: &Meter) -> Paid<Bound> {
    let unit_ball = ball(&Bound::ONE, radii, meter)?;
    norm(&apply(matrix, &unit_ball, &Precision::fixed(NORM_BITS, meter))?, radii)
}
