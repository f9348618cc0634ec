//! The test that a guess at an inverse matrix is good enough, which equations of every kind share.

use crate::arithmetic::matrix::{self, Matrix, NORM_BITS};
use crate::arithmetic::{Bound, Interval};
use crate::fault::{Checked, Reason, require_of};
use crate::meter::{Meter, Precision};

/// A bound on `‖v‖`, for any vector with `v = r ± D v`.
///
/// Tested: `‖D‖ <= k < 1`. Then `‖v‖ <= ‖r‖ + k ‖v‖`, so `‖v‖ <= ‖r‖ / (1 - k)`.
pub fn contract(d: &Matrix, r: &[Interval], radii: &[Bound], meter: &Meter) -> Checked<Bound> {
    let k = Interval::point(matrix::stretch(d, radii, meter)?.value().clone());
    let slack = Interval::integer(1).sub(&k, &Precision::fixed(NORM_BITS, meter))?;
    require_of(&k, slack.is_positive(), Reason::NoContraction)?;
    Ok(matrix::norm(r, radii)?.over(slack.lower()).ok_or(Reason::NoContraction)?)
}
