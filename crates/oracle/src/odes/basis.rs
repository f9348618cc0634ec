//! From a power series to a Chebyshev series.

use crate::numeric::fixed::Fixed;
use crate::numeric::precise::to_polynomial;
use numcert_cert_format::evidence::Polynomial;
use rug::{Float, Integer};
use std::ops::{AddAssign, ShrAssign};

/// Beyond the accuracy that is wanted.
const GUARD_BITS: u32 = 16;
/// Room for the sum of the coefficients.
const SUM_BITS: u32 = 12;

/// The power series in `u`, for `u` from 0 to `length`, to `bits` places.
pub fn to_chebyshev(series: &[Float], length: &Float, bits: u32) -> Option<Polynomial> {
    let (precision, mut power) = (bits + GUARD_BITS, Float::with_val(bits + 2 * GUARD_BITS, 1));
    let mut scaled = Vec::with_capacity(series.len());
    for c in series {
        scaled.push(Float::with_val(precision, c * &power));
        power *= length;
    }
    let top = scaled.iter().filter_map(Float::get_exp).max().unwrap_or(0);
    let unit = top - precision as i32;
    let doubled = scaled.into_iter().map(|c| (c >> (unit - 1)).to_integer()).collect::<Option<Vec<_>>>()?;
    if precision + SUM_BITS < i128::BITS {
        let sum = horner(doubled.iter().map(Integer::to_i128_wrapping), 2);
        let fixed = |(k, c): (usize, &i128)| {
            let words = [c.unsigned_abs() as u64, (c.unsigned_abs() >> 64) as u64];
            Fixed::<3>::new(*c < 0, &words, -i64::from(precision) - i64::from(k == 0))
        };
        return to_polynomial(sum.iter().enumerate().map(fixed).collect(), top.into(), bits);
    }
    let sum = horner(doubled.into_iter(), Integer::from(2));
    let floats = sum.iter().enumerate().map(|(k, c)| Float::with_val(precision + 8, c) << (unit - i32::from(k == 0)));
    to_polynomial(floats.collect(), 0, bits)
}

/// Horner's rule with `(1 + t)/2` for the variable. With the constant coefficient doubled, as it is in the result too, the
/// product is `(b[k-1] + 2 b[k] + b[k+1]) / 4`.
fn horner<T>(doubled: impl DoubleEndedIterator<Item = T>, two: T) -> Vec<T>
where
    T: Clone + Default + PartialEq + for<'a> AddAssign<&'a T> + ShrAssign<u32>,
{
    let (mut sum, zero) = (Vec::<T>::new(), T::default());
    for c in doubled.rev() {
        sum.push(T::default());
        let mut before = sum.get(1).cloned().unwrap_or_default();
        for k in 0..sum.len() {
            before += &sum[k];
            before += &sum[k];
            before += sum.get(k + 1).unwrap_or(&zero);
            before += &two;
            before >>= 2;
            std::mem::swap(&mut before, &mut sum[k]);
        }
        sum[0] += &c;
        while sum.len() > 1 && sum.last() == Some(&zero) {
            sum.pop();
        }
    }
    sum
}
