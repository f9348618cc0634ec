//! Elementary functions of intervals, each from a power series after an exact reduction of the argument.

use super::bound::Bound;
use super::dyadic::{Dyadic, OUT_OF_RANGE, pay};
use super::integer::Int;
use super::integer::Round::{self, Down, Up};
use super::interval::Interval;
use crate::meter::{Paid, Precision, cost};
use numcert_diagnostics::Reason;

const GUARD_BITS: u32 = 12;
/// The places that a series keeps below its last term.
const SERIES_BITS: u32 = 16;
/// Past `2^38`, `exp` leaves the range of exponents.
const MAX_EXP_TOP: i64 = 38;

/// The sum of `sign^k t(k)`, for `t(0) = 1` and `t(k) = t(k-1) |y| a/b`, where `(a, b) = ratio(k)` are positive.
///
/// Required of the caller: the terms fall below `2^-bits`, and from any that has, the rest of the sum is at most twice
/// that term. This holds whenever each later term is at most half the one before.
fn series(sign: i8, y: &Interval, bits: &Precision, ratio: impl Fn(i64) -> (i64, i64)) -> Paid<Interval> {
    // Each number is an integer in units of `2^-places`, and is found once from below and once from above.
    let places = i64::from(bits.count()) + i64::from(SERIES_BITS);
    let size = places.cast_unsigned() + y.top().max(0).cast_unsigned();
    let fastest_fall = i64::from(ratio(places.min(1 << 26)).1.ilog2()) + (2 - y.top()).max(1);
    bits.meter().foresee((places / fastest_fall).cast_unsigned().saturating_mul(cost::pass(size)))?;
    pay(bits.meter(), 4 * cost::pass(size), 2 * size)?;

    let [y_low, y_high] = [Down, Up].map(|side| Dyadic::new(y.abs().end(side).in_units(-places, side), -places));
    // A short `y` makes for short products, so its twos are taken out.
    let unit = y_low.reduced().exponent().min(y_high.reduced().exponent()).min(0);
    let [y_low, y_high] = [y_low, y_high].map(|end| end.in_units(unit, Down));
    let next = |term: &Int, y: &Int, ratio: (i64, i64), round: Round| {
        bits.meter().spend(cost::product(term.bits(), y.bits()) + 4 * cost::pass(term.bits()))?;
        term.share(y, ratio, unit.unsigned_abs(), round).ok_or(Reason::ZeroDenominator)
    };
    let mut low = Dyadic::ONE.in_units(-places, Down);
    let mut high = low.clone();
    let [mut below, mut above] = [Int::ZERO; 2];
    let mut k = 0;
    while high.bits() > u64::from(SERIES_BITS) {
        bits.meter().spend(2 * cost::pass(size))?;
        (below, above) = match sign < 0 && k % 2 == 1 {
            true => (below.sub(&high), above.sub(&low)),
            false => (below.add(&low), above.add(&high)),
        };
        k += 1;
        low = next(&low, &y_low, ratio(k), Down)?;
        high = next(&high, &y_high, ratio(k), Up)?;
    }
    let sum = Interval::between(Dyadic::new(below, -places), Dyadic::new(above, -places));
    sum.widened(&Bound::on(&Dyadic::new(high, 1 - places)), bits)
}

/// The ratio of terms in `1 + y/3 + y^2/5 + ...`
fn odd_numbers(k: i64) -> (i64, i64) {
    (2 * k - 1, 2 * k + 1)
}

/// How often to halve `x` to bring it below `2^-(1 + sqrt(bits)/2)`, which balances halvings against terms.
fn halvings(x: &Dyadic, bits: &Precision) -> Paid<u32> {
    let count = (x.top() + 1 + i64::from(bits.count().isqrt() / 2)).max(0).cast_unsigned();
    // Each is undone by a product, and makes the numbers longer.
    let size = u64::from(bits.count()) + count;
    bits.meter().foresee(count.saturating_mul(cost::product(size, size)))?;
    u32::try_from(count).ok().filter(|&count| count < 1 << 30).ok_or(OUT_OF_RANGE)
}

/// A monotonic function takes its extremes at the ends.
fn monotonic(x: &Interval, at: impl Fn(&Dyadic) -> Paid<Interval>) -> Paid<Interval> {
    let first = at(x.lower())?;
    if x.lower() == x.upper() { Ok(first) } else { Ok(first.hull(&at(x.upper())?)) }
}

/// `exp(2y) = exp(y)^2`
pub fn exp(x: &Interval, bits: &Precision) -> Paid<Interval> {
    monotonic(x, |x| {
        if x.top() > MAX_EXP_TOP && x.sign().is_gt() {
            return Err(OUT_OF_RANGE);
        } else if x.top() > MAX_EXP_TOP {
            return Ok(Interval::between(Dyadic::ZERO, Dyadic::ONE.shifted(-(1 << MAX_EXP_TOP))));
        }
        let count = halvings(x, bits)?;
        let bits = &bits.finer(count + GUARD_BITS);
        let y = Interval::point(x.shifted(-i64::from(count)));
        let mut value = series(x.sign() as i8, &y, bits, |k| (1, k))?;
        for _ in 0..count {
            value = value.mul(&value, bits)?;
        }
        Ok(value)
    })
}

/// `log x = 2 log(sqrt x)`, and `log x = 2 (z + z^3/3 + ...)` for `z = (x - 1)/(x + 1)`. Tested: `x > 0`.
pub fn log(x: &Interval, bits: &Precision) -> Paid<Interval> {
    if !x.is_positive() {
        return Err(Reason::LogDomain);
    }
    let one = Interval::integer(1);
    let closeness = 1 + bits.count().isqrt() / 4;
    let bits = &bits.finer(closeness + GUARD_BITS);
    monotonic(x, |x| {
        let mut x = Interval::point(x.clone());
        let mut roots = 0;
        while x.sub(&one, bits)?.top() > -i64::from(closeness) {
            x = x.root(2, bits)?;
            roots += 1;
        }
        let z = x.sub(&one, bits)?.div(&x.add(&one, bits)?, bits)?;
        let sum = series(1, &z.pow(2, bits)?, bits, odd_numbers)?;
        Ok(sum.mul(&z, bits)?.shifted(roots + 1))
    })
}

/// `atan x = 2 atan(x / (1 + sqrt(1 + x^2)))`, and `atan z = z - z^3/3 + ...`
pub fn atan(x: &Interval, bits: &Precision) -> Paid<Interval> {
    let one = Interval::integer(1);
    let closeness = 1 + bits.count().isqrt() / 4;
    let bits = &bits.finer(GUARD_BITS + closeness.ilog2());
    monotonic(x, |x| {
        let mut z = Interval::point(x.clone());
        let mut halvings = 0;
        while z.top() > -i64::from(closeness) {
            let secant = z.pow(2, bits)?.add(&one, bits)?.root(2, bits)?;
            z = z.div(&secant.add(&one, bits)?, bits)?;
            halvings += 1;
        }
        let sum = series(-1, &z.pow(2, bits)?, bits, odd_numbers)?;
        Ok(sum.mul(&z, bits)?.shifted(halvings))
    })
}

/// Machin's formula: `pi = 16 atan(1/5) - 4 atan(1/239)`.
pub fn pi(bits: &Precision) -> Paid<Interval> {
    let bits = &bits.finer(GUARD_BITS + bits.count().max(1).ilog2());
    let atan_of_inverse = |n: i64| {
        let ratio = |k| (2 * k - 1, (2 * k + 1) * n * n);
        series(-1, &Interval::integer(1), bits, ratio)?.div(&Interval::integer(n), bits)
    };
    atan_of_inverse(5)?.shifted(4).sub(&atan_of_inverse(239)?.shifted(2), bits)
}

/// Whether `x` is so wide that nothing is gained by evaluating its cosine and sine.
fn spans_a_turn(x: &Interval) -> bool {
    let bits = u32::try_from(x.top().clamp(0, 1 << 16)).unwrap_or(0) + 8;
    x.upper() != x.lower() && *x.upper() > x.lower().sum(&Dyadic::from(4), bits, Down)
}

/// The cosine and the sine, by the double-angle formulas at the middle of `x`. Neither has a slope above 1.
pub fn circle(x: &Interval, bits: &Precision) -> Paid<[Interval; 2]> {
    let unit = Interval::unit();
    bits.meter().spend(cost::pass(x.top().clamp(0, 1 << 16).cast_unsigned()))?;
    if spans_a_turn(x) {
        return Ok([unit.clone(), unit]);
    }
    let (middle, radius) = x.ball(&bits.finer(GUARD_BITS))?;
    let count = halvings(&middle, bits)?;
    let bits = &bits.finer(2 * count + GUARD_BITS);
    let y = Interval::point(middle.shifted(-i64::from(count)));
    let square = y.pow(2, bits)?;
    let mut cos = series(-1, &square, bits, |k| (1, (2 * k - 1) * 2 * k))?;
    let mut sin = series(-1, &square, bits, |k| (1, 2 * k * (2 * k + 1)))?.mul(&y, bits)?;
    for _ in 0..count {
        let doubled_sin = sin.mul(&cos, bits)?.shifted(1);
        cos = Interval::integer(1).sub(&sin.pow(2, bits)?.shifted(1), bits)?;
        sin = doubled_sin;
    }
    let cos = cos.widened(&radius, bits)?.meet(&unit);
    let sin = sin.widened(&radius, bits)?.meet(&unit);
    Ok([cos, sin])
}

/// `erfc(-x) = 2 - erfc x`
pub fn erfc(x: &Interval, bits: &Precision) -> Paid<Interval> {
    let bits = &bits.finer(GUARD_BITS);
    monotonic(x, |x| {
        let value = erfc_of_positive(&Interval::point(x.abs()), bits)?;
        if x.sign().is_lt() { Interval::integer(2).sub(&value, bits) } else { Ok(value) }
    })
}

/// With `g = exp(-x^2)/sqrt(pi)`, for `x >= 0` (DLMF 7.12.1 and 7.6.2):
///
/// - `erfc x = g/x (1 - 1/(2x^2) + 3/(2x^2)^2 - ...)`, with an error below the first term left out. The least term is
///   below `2 exp(-x^2)`, so it reaches `2^-bits` once `x^2 >= bits`.
/// - `erfc x = 1 - 2 x g (1 + 2x^2/3 + (2x^2)^2/15 + ...)`. While the ratio of terms is above 1/2, the term itself is
///   above 1/5, so the series is cut where the ratios are at most 1/2.
fn erfc_of_positive(x: &Interval, bits: &Precision) -> Paid<Interval> {
    let one = Interval::integer(1);
    let square = x.pow(2, &bits.finer(bits.count().saturating_add(64)))?;
    let gauss = |bits| exp(&square.neg(), bits)?.div(&pi(bits)?.root(2, bits)?, bits);
    if *square.lower() >= i64::from(bits.count()).into() {
        let y = one.div(&square.shifted(1), bits)?;
        let sum = series(-1, &y, bits, |k| (2 * k - 1, 1))?;
        return sum.mul(&gauss(bits)?, bits)?.div(x, bits);
    }
    let ceiling = u32::try_from(&square.upper().in_units(0, Up).to_big()).map_err(|_| OUT_OF_RANGE)?;
    let cancelled = ceiling.saturating_mul(3) / 2;
    let bits = &bits.finer(cancelled + bits.count().ilog2());
    let sum = series(1, &square.shifted(1), bits, |k| (1, 2 * k + 1))?;
    let erf = sum.mul(&gauss(bits)?, bits)?.mul(x, bits)?.shifted(1);
    one.sub(&erf, bits)
}
