//! Elementary functions of intervals, each from a power series after an exact reduction of the argument.
//!
//! `None` means that the argument may be outside the domain, or the result out of range.

use super::{Bound, Dyadic, Int, Interval, Round};

const GUARD_BITS: u32 = 12;
/// Past `2^38`, `exp` leaves the range of exponents.
const MAX_EXP_TOP: i64 = 38;

/// The sum of `sign^k t(k)`, for `t(0) = 1` and `t(k) = t(k-1) |y| a/b`, where `(a, b) = ratio(k)` are positive.
///
/// Required of the caller: the terms fall below `2^-bits`, and from any that has, the rest of the sum is at most twice
/// that term. This holds whenever each later term is at most half the one before.
fn series(sign: i8, y: &Interval, bits: u32, ratio: impl Fn(u64) -> (u64, u64)) -> Interval {
    // Each number is a lower and an upper bound, in units of `2^unit`.
    let (unit, y) = (-i64::from(bits) - 16, y.abs());
    let y = [y.lower().in_units(unit, Round::Down), y.upper().in_units(unit, Round::Up)];
    let (mut k, mut low, mut high, mut sum) = (0, Int::ONE << -unit, Int::ONE << -unit, [Int::ZERO; 2]);
    while high.bits() > 16 {
        let [below, above] = sum;
        sum = if sign < 0 && k % 2 == 1 { [below - &high, above - &low] } else { [below + &low, above + &high] };
        k += 1;
        let (a, b) = ratio(k);
        low = Dyadic::new(low * &y[0] * a, unit).into_units(0, Round::Down) / b;
        high = (Dyadic::new(high * &y[1] * a, unit).into_units(0, Round::Up) + (b - 1)) / b;
    }
    let [below, above] = sum.map(|end| Dyadic::new(end, unit));
    Interval::between(below, above).widened(&Bound::units(high, unit + 1), bits)
}

/// How often to halve `x` to bring it below `2^-(1 + sqrt(bits)/2)`, which balances halvings against terms.
fn halvings(x: &Dyadic, bits: u32) -> Option<u32> {
    u32::try_from((x.top() + 1 + i64::from(bits.isqrt() / 2)).max(0)).ok()
}

/// A monotonic function takes its extremes at the ends.
fn monotonic(x: &Interval, at: impl Fn(&Dyadic) -> Option<Interval>) -> Option<Interval> {
    let first = at(x.lower())?;
    if x.lower() == x.upper() { Some(first) } else { Some(first.hull(&at(x.upper())?)) }
}

/// `exp(2y) = exp(y)^2`
pub fn exp(x: &Interval, bits: u32) -> Option<Interval> {
    monotonic(x, |x| {
        if x.top() > MAX_EXP_TOP {
            let tiny = Dyadic::new(Int::ONE, -(1 << MAX_EXP_TOP));
            return x.sign().is_lt().then(|| Interval::between(Dyadic::ZERO, tiny));
        }
        let count = halvings(x, bits)?;
        let bits = bits + count + GUARD_BITS;
        let small = series(x.sign() as i8, &Interval::point(x.shifted(-i64::from(count))), bits, |k| (1, k));
        Some((0..count).fold(small, |value, _| value.mul(&value, bits)))
    })
}

/// `log x = 2 log(sqrt x)`, and `log x = 2 (z + z^3/3 + ...)` for `z = (x - 1)/(x + 1)`.
pub fn log(x: &Interval, bits: u32) -> Option<Interval> {
    let (one, closeness) = (Interval::integer(1), 1 + bits.isqrt() / 4);
    let bits = bits + closeness + GUARD_BITS;
    monotonic(Some(x).filter(|x| x.is_positive())?, |x| {
        let (mut x, mut count) = (Interval::point(x.clone()), 1);
        while x.sub(&one, bits).top() > -i64::from(closeness) {
            (x, count) = (x.root(2, bits)?, count + 1);
        }
        let z = x.sub(&one, bits).div(&x.add(&one, bits), bits)?;
        Some(series(1, &z.pow(2, bits)?, bits, |k| (2 * k - 1, 2 * k + 1)).mul(&z, bits).shifted(count))
    })
}

/// `atan x = 2 atan(x / (1 + sqrt(1 + x^2)))`, and `atan z = z - z^3/3 + ...`
pub fn atan(x: &Interval, bits: u32) -> Option<Interval> {
    let (one, closeness) = (Interval::integer(1), 1 + bits.isqrt() / 4);
    let bits = bits + GUARD_BITS + closeness.ilog2();
    monotonic(x, |x| {
        let (mut z, mut count) = (Interval::point(x.clone()), 0);
        while z.top() > -i64::from(closeness) {
            (z, count) = (z.div(&z.pow(2, bits)?.add(&one, bits).root(2, bits)?.add(&one, bits), bits)?, count + 1);
        }
        Some(series(-1, &z.pow(2, bits)?, bits, |k| (2 * k - 1, 2 * k + 1)).mul(&z, bits).shifted(count))
    })
}

/// Machin's formula: `pi = 16 atan(1/5) - 4 atan(1/239)`.
pub fn pi(bits: u32) -> Option<Interval> {
    let bits = bits + GUARD_BITS + bits.max(1).ilog2();
    let atan_of_inverse = |n: u32| {
        let sum = series(-1, &Interval::integer(1), bits, |k| (2 * k - 1, (2 * k + 1) * u64::from(n * n)));
        sum.div(&Interval::integer(n.into()), bits)
    };
    Some(atan_of_inverse(5)?.shifted(4).sub(&atan_of_inverse(239)?.shifted(2), bits))
}

/// Whether `x` is so wide that nothing is gained by evaluating its cosine and sine.
pub fn spans_a_turn(x: &Interval) -> bool {
    let (lower, upper) = (x.lower(), x.upper());
    *upper > lower.add(&Dyadic::from(4), u32::try_from(x.top().clamp(0, 1 << 16)).unwrap_or(0) + 8, Round::Down)
        && upper != lower
}

/// The cosine and the sine, by the double-angle formulas at the middle of `x`. Neither has a slope above 1.
pub fn circle(x: &Interval, bits: u32) -> Option<[Interval; 2]> {
    let (one, unit) = (Interval::integer(1), Interval::unit());
    if spans_a_turn(x) {
        return Some([unit.clone(), unit]);
    }
    let (middle, radius) = x.ball(bits + GUARD_BITS);
    let count = halvings(&middle, bits)?;
    let bits = bits.checked_add(count.checked_mul(2)?)? + GUARD_BITS;
    let y = Interval::point(middle.shifted(-i64::from(count)));
    let square = y.pow(2, bits)?;
    let mut cos = series(-1, &square, bits, |k| (1, (2 * k - 1) * 2 * k));
    let mut sin = series(-1, &square, bits, |k| (1, 2 * k * (2 * k + 1))).mul(&y, bits);
    for _ in 0..count {
        (cos, sin) = (one.sub(&sin.pow(2, bits)?.shifted(1), bits), sin.mul(&cos, bits).shifted(1));
    }
    Some([cos, sin].map(|value| value.widened(&radius, bits).meet(&unit)))
}

/// With `g = exp(-x^2)/sqrt(pi)`, for `x >= 0` (DLMF 7.6.2 and 7.12.1):
///
/// - `erfc x = 1 - 2 x g (1 + 2x^2/3 + (2x^2)^2/15 + ...)`. While the ratio of terms is above 1/2, the term itself is
///   above 1/5, so the series is cut where the ratios are at most 1/2.
/// - `erfc x = g/x (1 - 1/(2x^2) + 3/(2x^2)^2 - ...)`, with an error below the first term left out. The least term is
///   below `2 exp(-x^2)`, so it reaches `2^-bits` once `x^2 >= bits`.
pub fn erfc(x: &Interval, bits: u32) -> Option<Interval> {
    let (one, bits) = (Interval::integer(1), bits + GUARD_BITS);
    monotonic(x, |signed| {
        let x = Interval::point(signed.abs());
        let square = x.pow(2, 2 * bits + 64)?;
        let gauss = |bits| exp(&square.neg(), bits)?.div(&pi(bits)?.root(2, bits)?, bits);
        let value = if *square.lower() >= i64::from(bits).into() {
            let sum = series(-1, &one.div(&square.shifted(1), bits)?, bits, |k| (2 * k - 1, 1));
            sum.mul(&gauss(bits)?, bits).div(&x, bits)?
        } else {
            let cancelled = u32::try_from(square.upper().in_units(0, Round::Up)).ok()? * 3 / 2;
            let bits = bits + cancelled + bits.ilog2();
            let sum = series(1, &square.shifted(1), bits, |k| (1, 2 * k + 1));
            one.sub(&sum.mul(&gauss(bits)?, bits).mul(&x, bits).shifted(1), bits)
        };
        Some(if signed.sign().is_lt() { one.shifted(1).sub(&value, bits) } else { value })
    })
}
