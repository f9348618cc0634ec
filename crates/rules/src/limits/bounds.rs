//! What is known of `X^a L^l`, where `L` is `-log X`, and `X` runs up to `h`.

use super::germ::{Germ, Scale};
use numcert_kernel::arithmetic::{Dyadic, Interval, Rational};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::piece::Patch;
use numcert_kernel::term::{Binary, Id, Unary, X, ZERO, binary_range, unary_range};

/// A number that is at least `h`.
fn reach(patch: &mut Patch) -> Checked<Interval> {
    Ok(Interval::point(patch.range(X)?.upper().clone()))
}

/// `factor L^logs`. Tested: `h <= 1/4`, so `L >= 1`. Every `L` is made here.
pub fn logarithm(patch: &mut Patch, factor: Id, logs: Rational) -> Checked<Germ> {
    if factor == ZERO {
        return Ok(ZERO.into());
    }
    require(*reach(patch)?.upper() <= Dyadic::ONE.shifted(-2), Reason::Unbounded)?;
    Ok(Germ::new(Scale { logs, ..Scale::one() }, factor))
}

/// A number that is at most `log L` on the whole piece, since `L` falls as `X` rises.
pub fn least_log_of_logarithm(patch: &mut Patch) -> Checked<Dyadic> {
    let least = unary_range(Unary::Log, &reach(patch)?, patch.bits())?.neg();
    Ok(unary_range(Unary::Log, &least, patch.bits())?.lower().clone())
}

/// An interval whose upper end is at least `X^a L^l`, if this rule finds one.
///
/// Tested: `a >= 0` and `a L(h) >= l`. The derivative of its logarithm is `(a - l/L)/X`, which is then never negative.
/// So it is greatest at `h`.
pub fn power_bound(patch: &mut Patch, scale: &Scale) -> Checked<Option<Interval>> {
    let h = reach(patch)?;
    let bits = patch.bits();
    let a = scale.power.enclose(bits)?;
    let l = scale.logs.enclose(bits)?;
    let log = if scale.logs.is_zero() { Interval::integer(1) } else { unary_range(Unary::Log, &h, bits)?.neg() };
    if scale.power.sign().is_lt() || a.mul(&log, bits)?.lower() < l.upper() {
        return Ok(None);
    }
    let first = binary_range(Binary::Power, &h, &a, bits)?;
    let second = binary_range(Binary::Power, &log, &l, bits)?;
    Ok(Some(first.mul(&second, bits)?))
}

/// The integral over the piece of a germ `S g` that is not bounded.
///
/// Tested: `S` is Bertrand's scale `L^l / X`, with `l < -1`. It is positive, and its integral from 0 to `h` is
/// `L(h)^(l+1) / -(l+1)`. So that of `S g` is this times a number in the range of `g`.
pub fn bertrand_integral(patch: &mut Patch, germ: &Germ) -> Checked<Interval> {
    let raised = germ.scale.logs.add(&1.into(), patch.context.meter())?;
    require(germ.scale.exponent.is_none(), Reason::Unbounded)?;
    require(germ.scale.power == (-1).into(), Reason::Unbounded)?;
    require(raised.sign().is_lt(), Reason::Unbounded)?;
    let g = patch.range(germ.regular)?;
    let bits = patch.bits();
    let raised = raised.enclose(bits)?;
    let h = patch.radius().shifted(1);
    let log = unary_range(Unary::Log, &h, bits)?.neg();
    let power = binary_range(Binary::Power, &log, &raised, bits)?;
    binary_range(Binary::Div, &power.mul(&g, bits)?, &raised.neg(), bits)
}
