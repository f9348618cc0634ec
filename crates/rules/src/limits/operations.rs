//! The germ of each primitive, from the germs of its operands. Write `S g` for a germ, and `L` for `-log X`.

use super::algebra::Algebra;
use super::bounds::{least_log_of_logarithm, logarithm};
use super::germ::{Anchor, Detail, Germ, Sides};
use numcert_kernel::arithmetic::{Dyadic, Interval, Rational};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::term::{Binary, Id, ONE, PI, Term, Unary, ZERO};

pub fn binary(algebra: &mut Algebra, op: Binary, mut a: Germ, mut b: Germ) -> Checked<Germ> {
    let is_one_sided = algebra.anchor != Anchor::TwoSided;
    match op {
        Binary::Add => algebra.add(a, b),
        Binary::Mul => {
            // With the components of an `ode` in it, a product could not be tested for a zero later.
            if !is_one_sided && algebra.patch.variable_count() > 1 {
                a = algebra.deflate(a)?;
                b = algebra.deflate(b)?;
            }
            algebra.multiply(&a, &b)
        }
        Binary::Div => divide(algebra, a, b),
        Binary::Needs | Binary::Pair => {
            algebra.patch.enclose(b.regular)?;
            Ok(a.relying_on(b.sides))
        }
        Binary::WholePower => Err(Reason::Malformed.into()),
        Binary::Select | Binary::Branches => Err(Reason::MayJump.into()),
        Binary::Max if is_one_sided => greater(algebra, a, b),
        Binary::Power if is_one_sided => power(algebra, a, b),
        Binary::Max | Binary::Power => of_bounded(algebra, op, a, b),
    }
}

/// The primitive itself, on bounded operands. It is not folded, since an exponent that only now turns out to be an
/// integer still needs a positive base.
fn of_bounded(algebra: &mut Algebra, op: Binary, a: Germ, b: Germ) -> Checked<Germ> {
    let a = algebra.bounded(a)?;
    let b = algebra.bounded(b)?;
    let result = algebra.terms().intern(Term::Binary(op, a.regular, b.regular))?;
    Ok(a.with_regular(result).relying_on(b.sides))
}

/// `(S g)/(T h) = S T^-1 (g/h)`
///
/// At a closed anchor, a denominator that vanishes makes a quotient stand for its limit. Inside the range that limit
/// must be the same from both sides. It is, if all steps so far hold on both. Otherwise, tested: the limit is 0. The
/// piece on the other side has the same test to pass, or else shows its limit by steps that hold on this side too.
fn divide(algebra: &mut Algebra, mut a: Germ, b: Germ) -> Checked<Germ> {
    let b = algebra.deflate(b)?;
    let is_limit_inside = algebra.anchor == Anchor::Interior && b.scale.power.sign().is_gt();
    let must_vanish = is_limit_inside && a.sides.max(b.sides) == Sides::One;
    if must_vanish {
        a = algebra.deflate(a)?;
    } else if !b.scale.is_one() {
        a = algebra.deflate_to(a, Some(&b.scale.power))?;
    }
    let nil = algebra.nil(a.regular)?;
    let regular = algebra.terms().div(a.regular, b.regular)?;
    let quotient = a.with_regular(regular).relying_on(b.sides);
    if let Some(sides) = nil {
        return Ok(Germ::from(regular).relying_on(quotient.sides).relying_on(sides));
    }
    let vanishes = a.scale.power.compare(&b.scale.power, algebra.terms().meter())?.is_gt();
    require(vanishes || !must_vanish, Reason::NoLimit)?;
    let inverse = b.scale.inverse(algebra.terms())?;
    algebra.multiply(&quotient, &inverse.into())
}

/// `max(S g, S h) = S max(g, h)`, since `S > 0`. Where `g` and `h` tie at 0, so that `g - h = U k`, that maximum is
/// `h + U max(k, 0)`. Where they tie throughout it is `h`, which unlike the `max` has a derivative.
fn greater(algebra: &mut Algebra, a: Germ, b: Germ) -> Checked<Germ> {
    let a = algebra.deflate(a)?;
    let b = algebra.deflate(b)?;
    let [a, b] = algebra.align(a, b)?;
    let (g, h) = (a.regular, b.regular);
    let lead = algebra.terms().sub(g, h)?;
    let lead = algebra.deflate(lead.into())?;
    let sides = a.sides.max(b.sides).max(a.scale.positive_on()).max(lead.sides);
    let scale = Germ::from(a.scale).relying_on(sides);
    if !lead.scale.is_one() {
        let gain = algebra.terms().binary(Binary::Max, lead.regular, ZERO)?;
        let sum = algebra.add(h.into(), lead.with_regular(gain).relying_on(Sides::One))?;
        return algebra.multiply(&sum, &scale);
    }
    Ok(match algebra.nil(lead.regular)? {
        Some(sides) => scale.with_regular(h).relying_on(sides),
        None => scale.with_regular(algebra.terms().binary(Binary::Max, g, h)?),
    })
}

/// `(S g)^r = S^r g^r` for a rational `r`, since `S > 0`. Tested: `r > 0`, if the base is 0 at a closed anchor. At an
/// open anchor, any other power is `exp(y log(base))`.
fn power(algebra: &mut Algebra, base: Germ, y: Germ) -> Checked<Germ> {
    let deflated = algebra.deflate(base.clone())?.relying_on(y.sides);
    let is_open = algebra.anchor == Anchor::Open;
    if y.scale.is_one()
        && let Some(r) = algebra.terms().as_number(y.regular).cloned()
    {
        require(r.sign().is_gt() || is_open || deflated.scale.is_one(), Reason::PowerDomain)?;
        let regular = algebra.terms().intern(Term::Binary(Binary::Power, deflated.regular, y.regular))?;
        let scale = deflated.scale.raised(&r, algebra.terms())?;
        Ok(Germ { scale, regular, sides: deflated.sides.max(deflated.scale.positive_on()) })
    } else if is_open {
        let log = log(algebra, deflated)?;
        let exponent = algebra.multiply(&log, &y)?;
        algebra.exp(exponent)
    } else if algebra.detail == Detail::Fine {
        split_power(algebra, deflated, y)
    } else {
        of_bounded(algebra, Binary::Power, base.relying_on(deflated.sides), y)
    }
}

/// `u^y = u^r u^(y - r)`, where `r` is the greatest multiple of 1/16 up to 16 that is below the range of `y`, if one is
/// positive. All three exponents are then positive, so each power is defined just where `u >= 0`. The last has
/// no derivative at 0, so it becomes an unknown, which deflating leaves alone.
fn split_power(algebra: &mut Algebra, u: Germ, y: Germ) -> Checked<Germ> {
    let y = algebra.bounded(y)?;
    let sixteenths = algebra.patch.range(y.regular)?.lower().shifted(4);
    let Some(count) = (1..=256).rev().find(|&count| *Interval::integer(count).upper() < sixteenths) else {
        return of_bounded(algebra, Binary::Power, u, y);
    };
    let r = algebra.terms().number(Rational::ratio(count, 16))?;
    let rest = y.with_regular(algebra.terms().sub(y.regular, r)?);
    let first = power(algebra, u.clone(), r.into())?;
    let second = of_bounded(algebra, Binary::Power, u, rest)?;
    let range = algebra.patch.range(second.regular)?;
    let second = second.with_regular(algebra.unknown(range)?);
    algebra.multiply(&first, &second)
}

pub fn unary(algebra: &mut Algebra, op: Unary, mut a: Germ) -> Checked<Germ> {
    let is_one_sided = algebra.anchor != Anchor::TwoSided;
    match op {
        Unary::Neg => Ok(a.with_regular(algebra.terms().neg(a.regular)?)),
        Unary::Pow(k) => {
            // A power of a scale is found with one derivative, where a power of a zero takes many.
            if is_one_sided {
                a = algebra.deflate(a)?;
            }
            let regular = algebra.terms().pow(a.regular, k)?;
            let k = i64::try_from(k).map_err(|_| Reason::Limit("exponents"))?;
            Ok(Germ { scale: a.scale.raised(&k.into(), algebra.terms())?, regular, sides: a.sides })
        }
        Unary::Root(n) if is_one_sided => {
            let a = algebra.deflate(a)?;
            let regular = algebra.terms().unary(op, a.regular)?;
            let scale = a.scale.raised(&Rational::ratio(1, n), algebra.terms())?;
            Ok(Germ { scale, regular, sides: a.sides.max(a.scale.positive_on()) })
        }
        Unary::Log if algebra.anchor == Anchor::Open => {
            let a = algebra.deflate(a)?;
            log(algebra, a)
        }
        Unary::Exp => algebra.exp(a),
        // Code that divides 0 by 0 has no value there, whatever the limit is.
        Unary::Round(_) | Unary::Logb => Err(Reason::MayJump.into()),
        _ => match algebra.settle(a)? {
            a if a.scale.is_one() => Ok(a.with_regular(algebra.terms().unary(op, a.regular)?)),
            large => Ok(at_infinity(algebra, op, large)?.relying_on(Sides::One)),
        },
    }
}

/// `log(X^a L^l exp(w) g) = -a L + log g + w + l log L`. Tested: `log g` is defined. The last part is `l θ sqrt(L)`
/// for some `θ` in [0, 1], since `0 <= log L <= sqrt L`.
fn log(algebra: &mut Algebra, germ: Germ) -> Checked<Germ> {
    let scale = germ.scale;
    let of_regular = algebra.terms().unary(Unary::Log, germ.regular)?;
    algebra.patch.enclose(of_regular)?;
    let of_regular = if germ.regular == ONE { ZERO } else { of_regular };
    let minus_a = scale.power.neg(algebra.terms().meter())?;
    let minus_a = algebra.terms().number(minus_a)?;
    let of_power = logarithm(algebra.patch, minus_a, 1.into())?;
    let mut sum = algebra.add(of_power, of_regular.into())?;
    if let Some(w) = &scale.exponent {
        sum = algebra.add(sum, Germ::clone(w))?;
    }
    if !scale.logs.is_zero() {
        let theta = algebra.unknown(Interval::between(Dyadic::ZERO, Dyadic::ONE))?;
        let of_logs = if algebra.detail == Detail::Fine && scale.power.is_zero() && scale.exponent.is_none() {
            growing_log(algebra, scale.logs, theta)?
        } else {
            let factor = algebra.terms().scale(scale.logs, theta)?;
            logarithm(algebra.patch, factor, Rational::ratio(1, 2))?
        };
        sum = algebra.add(sum, of_logs)?;
    }
    Ok(sum.relying_on(Sides::One))
}

/// `l log L = l c exp(θ sqrt(L))` for some `θ` in [0, 1], which keeps a lower bound `c` of `log L`. Tested: `c >= 1`. So
/// `0 <= log(log(L)/c) <= log L <= sqrt L`.
fn growing_log(algebra: &mut Algebra, l: Rational, theta: Id) -> Checked<Germ> {
    let exponent = logarithm(algebra.patch, theta, Rational::ratio(1, 2))?;
    let c = least_log_of_logarithm(algebra.patch)?;
    require(c >= Dyadic::ONE, Reason::Unbounded)?;
    let c = algebra.unknown(Interval::point(c))?;
    let factor = algebra.terms().scale(l, c)?;
    let growth = algebra.exp(exponent)?;
    algebra.multiply(&growth, &factor.into())
}

/// A function of a `u` that is not known to be bounded.
///
/// A cosine or a sine is some number in [-1, 1]. For the others, tested: `u` keeps one sign, and `|1/u| < 1`.
fn at_infinity(algebra: &mut Algebra, op: Unary, u: Germ) -> Checked<Germ> {
    if matches!(op, Unary::Cos | Unary::Sin) {
        return Ok(algebra.unknown(Interval::unit())?.into());
    }
    let range = algebra.patch.signed_range(u.regular)?;
    require(!range.contains_zero(), Reason::Unbounded)?;
    let inverse = divide(algebra, ONE.into(), u.clone())?;
    let small = algebra.bounded(inverse.clone())?.regular;
    require(algebra.patch.range(small)?.top() <= 0, Reason::Unbounded)?;
    match op {
        // atan u = ±pi/2 - atan(1/u)
        Unary::Atan => {
            let sign = if range.is_positive() { 1 } else { -1 };
            let limit = algebra.terms().scale(Rational::ratio(sign, 2), PI)?;
            let rest = algebra.terms().unary(op, small)?;
            Ok(algebra.terms().sub(limit, rest)?.into())
        }
        // For u >= 1, erfc u = θ exp(-u^2)/u with θ in [1/4, 1] (DLMF 7.8.2). And erfc(-u) = 2 - erfc u.
        Unary::Erfc => {
            let limit = algebra.terms().number(if range.is_positive() { 0 } else { 2 })?;
            let minus_u = u.with_regular(algebra.terms().neg(u.regular)?);
            let exponent = algebra.multiply(&u, &minus_u)?;
            let gauss = algebra.exp(exponent)?;
            let decay = algebra.multiply(&gauss, &inverse)?;
            let theta = algebra.unknown(Interval::between(Dyadic::ONE.shifted(-2), Dyadic::ONE))?;
            let tail = algebra.multiply(&decay, &theta.into())?;
            algebra.add(limit.into(), tail)
        }
        _ => Err(Reason::Unbounded.into()),
    }
}
