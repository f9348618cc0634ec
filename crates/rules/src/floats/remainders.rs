//! How near the terms of an arithmetic progression come to an integer, from above.

use numcert_kernel::arithmetic::{Dyadic, Interval, Rational};
use numcert_kernel::fault::Reason;
use numcert_kernel::meter::{Paid, Precision};

/// The result keeps this many binary places.
const PLACES_KEPT: u32 = 62;

/// A lower bound, at least 0, on the fractional part of `start + step n`, for `n` from 0 to `last < 2^62`.
///
/// Both are rounded up to some binary places. That raises a term by an `excess`, and so its fractional part by no more.
pub fn least_fraction([start, step]: [&Dyadic; 2], last: i64, bits: &Precision) -> Paid<Interval> {
    let count = last.cast_unsigned();
    // This keeps every product below `2^127`.
    let places = 62 + count.leading_zeros();
    let ((start, start_excess), (step, step_excess)) = (in_units(start, places, bits)?, in_units(step, places, bits)?);
    let excess = step_excess.mul(&Interval::integer(last), bits)?.add(&start_excess, bits)?;
    let least = least_remainder(start, step, 1 << places, count.into()) >> (places - PLACES_KEPT);
    let least = Interval::integer(i64::try_from(least).map_err(|_| Reason::Malformed)?);
    let lowered = least.shifted(-i64::from(PLACES_KEPT)).sub(&excess, bits)?;
    Ok(Interval::point(lowered.lower().max(&Dyadic::ZERO).clone()))
}

/// The fractional part in units of `2^-places`, rounded up, and what that rounding adds to it.
fn in_units(value: &Dyadic, places: u32, bits: &Precision) -> Paid<(u128, Interval)> {
    let (meter, places) = (bits.meter(), i64::from(places));
    let fraction = Interval::point(value.clone()).sub(&Interval::point(value.floor(meter)?), bits)?;
    let units = fraction.upper().shifted(places).neg().floor(meter)?.neg();
    let excess = Interval::point(units.shifted(-places)).sub(&fraction, bits)?;
    Ok((Rational::from_dyadic(&units, meter)?.to_integer().ok_or(Reason::Malformed)?, excess))
}

/// The least of `(start + step n) mod modulus`, for `n` from 0 to `last`.
///
/// Read backwards if need be, the terms rise by at most half the modulus. The least is the first, or one that has just
/// wrapped round. After `j` wraps that is `(start - j modulus) mod step`: another progression, at most half as long.
fn least_remainder(mut start: u128, mut step: u128, mut modulus: u128, mut last: u128) -> u128 {
    let mut least = modulus;
    loop {
        (start, step) = (start % modulus, step % modulus);
        if 2 * step > modulus {
            (start, step) = ((start + step * last) % modulus, modulus - step);
        }
        least = least.min(start);
        let wraps = (start + step * last) / modulus;
        if wraps == 0 {
            return least;
        }
        let back = step - modulus % step;
        (start, step, modulus, last) = (start + back, back, step, wraps - 1);
    }
}

#[cfg(test)]
mod tests {
    use super::least_remainder;

    #[test]
    fn the_least_remainder_is_that_of_going_through_them_all() {
        for modulus in 1..=24 {
            for (start, step) in (0..=modulus).flat_map(|start| (0..=modulus).map(move |step| (start, step))) {
                let mut least = modulus;
                for last in 0..30 {
                    least = least.min((start + step * last) % modulus);
                    assert_eq!(least_remainder(start, step, modulus, last), least, "{start} {step} {modulus} {last}");
                }
            }
        }
    }
}
