//! The form of each primitive. Each law holds wherever that primitive is defined.

use super::ring::{Atom, Form, MAX_SUMMAND_BITS, NO_FORM, Ring, found};
use numcert_kernel::arithmetic::Rational;
use numcert_kernel::meter::{List, Meter, Paid};
use numcert_kernel::term::{Binary, PI, Unary};

const MAX_ROOT_INDEX: u32 = 64;
const MAX_FACTORED_BITS: u64 = 2048;

/// Its value, if the form is a number.
fn number(a: &Form) -> Paid<Rational> {
    a.multiple_of(&[]).ok_or(NO_FORM)
}

pub fn binary(ring: &mut Ring, op: Binary, a: &Form, b: &Form) -> Paid<Form> {
    match op {
        Binary::Add => match a.clone().plus(b.clone(), &ring.meter)? {
            sum if sum.extent(&ring.meter)?.size <= MAX_SUMMAND_BITS => Ok(sum),
            _ => Err(NO_FORM),
        },
        Binary::Mul => ring.mul(a, b),
        Binary::Div => {
            if let Some(ratio) = found(ring.ratio(a, b))? {
                return Ok(ratio);
            }
            let inverse = ring.inverse(b)?;
            ring.mul(a, &inverse)
        }
        Binary::Needs => Ok(a.clone()),
        Binary::Max => {
            let lead = number(&a.clone().plus(b.neg(&ring.meter)?, &ring.meter)?)?;
            Ok(if lead.sign().is_lt() { b.clone() } else { a.clone() })
        }
        Binary::Power => power(ring, a, b),
        Binary::Select | Binary::Branches | Binary::Pair | Binary::WholePower => Err(NO_FORM),
    }
}

/// `0^b = 0`; a rational power is a power of a root; and `c^b = exp(b log c)` for a number `c` that is not 0.
fn power(ring: &mut Ring, a: &Form, b: &Form) -> Paid<Form> {
    if a.is_zero() {
        return Ok(a.clone());
    } else if let Ok(r) = number(b)
        && let Some(power) = found(rational_power(ring, a, &r))?
    {
        return Ok(power);
    }
    number(a)?;
    let log = log(ring, a)?;
    let exponent = ring.mul(&log, b)?;
    exp(ring, &exponent)
}

/// `u^(p/q)` is the `p`-th power of the `q`-th root of `u`.
fn rational_power(ring: &mut Ring, u: &Form, r: &Rational) -> Paid<Form> {
    let root = match r.denominator(&ring.meter)?.to_integer::<u32>() {
        Some(1) => u.clone(),
        Some(q @ ..=MAX_ROOT_INDEX) => unary(ring, Unary::Root(q), u)?,
        _ => return Err(NO_FORM),
    };
    let p = r.numerator(&ring.meter)?.to_integer().ok_or(NO_FORM)?;
    ring.pow(&root, p)
}

/// A function that has no law for this argument is an atom.
pub fn unary(ring: &mut Ring, op: Unary, a: &Form) -> Paid<Form> {
    let pi = ring.number(Atom::Opaque(PI))?;
    let by_a_law = match op {
        Unary::Neg => return a.neg(&ring.meter),
        Unary::Pow(k) => return ring.pow(a, k.try_into().map_err(|_| NO_FORM)?),
        Unary::Exp => return exp(ring, a),
        // These are not functions of the value of their operand.
        Unary::Mean(_) | Unary::Sign => return Err(NO_FORM),
        Unary::Root(n) => root(ring, a, n),
        Unary::Log => log(ring, a),
        Unary::Cos | Unary::Sin => circle(ring, op, a, pi),
        Unary::Atan => match number(a).map(|slope| slope.to_integer::<i64>()) {
            Ok(Some(slope @ -1..=1)) => Form::term([(pi, 1)], Rational::ratio(slope, 4), &ring.meter),
            _ => Err(NO_FORM),
        },
        Unary::Erfc if a.is_zero() => ring.constant(1),
        Unary::Erfc | Unary::Floor | Unary::Round(_) | Unary::Logb | Unary::Exp2 => Err(NO_FORM),
        Unary::Solution(..) | Unary::Call(_) => Err(NO_FORM),
    };
    match found(by_a_law)? {
        Some(form) => Ok(form),
        None => ring.function(op, a),
    }
}

/// A positive number as a product of powers: of 2, 3 and 5, and of what is left of its numerator and denominator.
fn factored(value: &Rational, meter: &Meter) -> Paid<List<(Rational, i64)>> {
    let mut powers = List::new(meter);
    for (mut rest, sign) in [(value.numerator(meter)?, 1), (value.denominator(meter)?, -1)] {
        // The size of an integer has one bit for its denominator.
        if rest.sign().is_le() || rest.size() > MAX_FACTORED_BITS + 1 {
            return Err(NO_FORM);
        }
        for prime in [2, 3, 5] {
            let count = 24 * divide_out(&mut rest, i64::pow(prime, 24), meter)? + divide_out(&mut rest, prime, meter)?;
            if count > 0 {
                powers.push((prime.into(), sign * count))?;
            }
        }
        if rest != 1.into() {
            powers.push((rest, sign))?;
        }
    }
    Ok(powers)
}

/// Divides a positive integer by `factor` as often as it goes, and returns how often that is.
fn divide_out(integer: &mut Rational, factor: i64, meter: &Meter) -> Paid<i64> {
    let factor = Rational::from(factor);
    let mut count = 0;
    while integer.size() >= factor.size()
        && let quotient = integer.div(&factor, meter)?
        && quotient.is_integer()
    {
        *integer = quotient;
        count += 1;
    }
    Ok(count)
}

/// The root of a positive number is the product of the roots of its factors.
fn root(ring: &mut Ring, a: &Form, n: u32) -> Paid<Form> {
    let value = number(a)?;
    if let Some(root) = value.root(n, &ring.meter)? {
        return ring.constant(root);
    }
    let mut product = ring.constant(1)?;
    for (base, count) in factored(&value, &ring.meter)? {
        let root = match base.root(n, &ring.meter)? {
            Some(root) => ring.constant(root)?,
            None => ring.function(Unary::Root(n), &ring.constant(base)?)?,
        };
        let power = ring.pow(&root, count)?;
        product = ring.mul(&product, &power)?;
    }
    Ok(product)
}

/// The exponential of a sum is the product of those of its summands. `exp(c log u) = u^c`, and otherwise
/// `exp((p/q) m) = exp(m/q)^p`.
fn exp(ring: &mut Ring, a: &Form) -> Paid<Form> {
    let meter = &ring.meter.clone();
    let mut product = ring.constant(1)?;
    for (monomial, c) in a.terms() {
        let factor = if let [(atom, 1)] = *monomial
            && let Some(u) = ring.argument(atom, Unary::Log)
            && let Some(power) = found(rational_power(ring, &u, c))?
        {
            power
        } else {
            let share = Form::term(monomial.iter().copied(), c.denominator(meter)?.inverse(meter)?, meter)?;
            let base = ring.function(Unary::Exp, &share)?;
            ring.pow(&base, c.numerator(meter)?.to_integer().ok_or(NO_FORM)?)?
        };
        product = ring.mul(&product, &factor)?;
    }
    Ok(product)
}

/// The logarithm of a positive number times powers of exponentials is the sum of those of its factors.
fn log(ring: &mut Ring, a: &Form) -> Paid<Form> {
    let (monomial, c) = a.single().ok_or(NO_FORM)?;
    let mut parts = List::new(&ring.meter);
    for &(atom, power) in monomial {
        parts.push((ring.argument(atom, Unary::Exp).ok_or(NO_FORM)?, power))?;
    }
    for (base, count) in factored(c, &ring.meter)? {
        parts.push((ring.function(Unary::Log, &ring.constant(base)?)?, count))?;
    }
    let mut sum = ring.constant(0)?;
    for (log, count) in parts {
        let multiple = ring.mul(&log, &ring.constant(count)?)?;
        sum = sum.plus(multiple, &ring.meter)?;
    }
    Ok(sum)
}

/// At multiples of `pi/4` and `pi/6` the square of the sine is 0, 1/4, 1/2, 3/4 or 1. A cosine is the sine of an angle
/// that is a quarter of a turn greater. Angles are counted in twelfths of `pi`.
fn circle(ring: &mut Ring, op: Unary, a: &Form, pi: usize) -> Paid<Form> {
    let half_turns = a.multiple_of(&[(pi, 1)]).ok_or(NO_FORM)?;
    let angle = half_turns.mul(&12.into(), &ring.meter)?.to_integer::<i64>().ok_or(NO_FORM)?;
    let angle = (angle.rem_euclid(24) + if op == Unary::Cos { 6 } else { 0 }) % 24;
    let quarters = match angle % 12 {
        0 => 0,
        2 | 10 => 1,
        3 | 9 => 2,
        4 | 8 => 3,
        6 => 4,
        _ => return Err(NO_FORM),
    };
    let size = unary(ring, Unary::Root(2), &ring.constant(Rational::ratio(quarters, 4))?)?;
    if angle < 12 { Ok(size) } else { size.neg(&ring.meter) }
}
