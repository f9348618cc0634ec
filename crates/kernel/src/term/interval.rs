//! The primitives on intervals. This is where every domain is tested, so a value also shows that a term is defined.

use super::primitive::{Binary, Unary};
use crate::arithmetic::{Dyadic, Interval, MAX_EXPONENT, OUT_OF_RANGE, elementary};
use crate::fault::{Checked, Fault, Reason, require, require_of};
use crate::meter::{Paid, Precision};

/// An operation that fails is the fault of this operand.
fn in_range(value: Paid<Interval>, operand: &Interval) -> Checked<Interval> {
    let value = value.map_err(|reason| Fault::found(reason, operand))?;
    require(value.top() <= MAX_EXPONENT, OUT_OF_RANGE)?;
    Ok(value)
}

/// The values of `op` on `a`.
pub fn unary_range(op: Unary, a: &Interval, bits: &Precision) -> Checked<Interval> {
    a.read(bits)?;
    let value = match op {
        Unary::Neg => Ok(a.neg()),
        Unary::Pow(k) => a.pow(k, bits),
        Unary::Root(n) => a.root(n, bits),
        Unary::Exp => elementary::exp(a, bits),
        Unary::Log => elementary::log(a, bits),
        Unary::Cos => elementary::circle(a, bits).map(|[cos, _]| cos),
        Unary::Sin => elementary::circle(a, bits).map(|[_, sin]| sin),
        Unary::Atan => elementary::atan(a, bits),
        Unary::Erfc => elementary::erfc(a, bits),
        Unary::Floor => floor(a, bits),
        Unary::Round(format) => format.round(a, bits.meter()),
        Unary::Logb if a.contains_zero() => Err(Reason::LogDomain),
        Unary::Logb => Ok(Interval::between((a.lower().top() - 1).into(), (a.upper().top() - 1).into())),
        Unary::Exp2 => exp2(a, bits),
        Unary::Sign if a.contains_zero() => Ok(Interval::unit()),
        Unary::Sign => Ok(Interval::integer(if a.is_positive() { 1 } else { -1 })),
        Unary::Solution(..) | Unary::Call(_) => Err(Reason::Malformed),
        // `a` holds the operand on a whole piece that contains 0, and the weights of the mean add up to `1/k`.
        Unary::Mean(k) => a.div(&Interval::integer(k.into()), bits),
    };
    in_range(value, a)
}

/// The values of `op` on `a` and `b`.
pub fn binary_range(op: Binary, a: &Interval, b: &Interval, bits: &Precision) -> Checked<Interval> {
    a.read(bits)?;
    b.read(bits)?;
    let value = match op {
        Binary::Add => a.add(b, bits),
        Binary::Mul => a.mul(b, bits),
        Binary::Div => a.div(b, bits),
        Binary::Max => Ok(a.max(b)),
        Binary::Needs | Binary::Pair => Ok(a.clone()),
        Binary::WholePower => Err(Reason::Malformed),
        Binary::Select | Binary::Branches => Err(Reason::MayJump),
        Binary::Power => return power(a, b, bits),
    };
    in_range(value, b)
}

/// Tested: it is the same at both ends.
fn floor(a: &Interval, bits: &Precision) -> Paid<Interval> {
    let whole = a.upper().floor(bits.meter())?;
    if whole <= *a.lower() { Ok(Interval::point(whole)) } else { Err(Reason::MayJump) }
}

/// It rises, and is exact at an end that is an integer.
fn exp2(a: &Interval, bits: &Precision) -> Paid<Interval> {
    let at = |end: &Dyadic| match end.short_floor(bits.meter())? {
        Some(k) if end.grid() >= 0 && k.abs() < MAX_EXPONENT => Ok(Interval::integer(1).shifted(k)),
        _ => {
            let log = elementary::log(&Interval::integer(2), bits)?;
            elementary::exp(&log.mul(&Interval::point(end.clone()), bits)?, bits)
        }
    };
    Ok(at(a.lower())?.hull(&at(a.upper())?))
}

/// Tested: the base is positive, or else it is at least 0 and the exponent is positive.
fn power(base: &Interval, exponent: &Interval, bits: &Precision) -> Checked<Interval> {
    if base.is_positive() {
        let log = unary_range(Unary::Log, base, bits)?;
        return unary_range(Unary::Exp, &log.mul(exponent, bits)?, bits);
    }
    let is_defined = base.lower().sign().is_eq() && exponent.is_positive();
    require_of(base, is_defined, Reason::PowerDomain)?;
    if base.is_zero() {
        return Ok(base.clone());
    }
    // With a positive exponent the power rises with the base, from 0.
    let greatest = power(&Interval::point(base.upper().clone()), exponent, bits)?;
    Ok(greatest.hull(&Interval::integer(0)))
}
