//! The primitives on extents. Each tests its domain, so a value also shows that a term is defined.

use super::extent::{End, Extent};
use super::images::Images;
use numcert_kernel::arithmetic::{Dyadic, Interval, Round, elementary};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::term::{Binary, Unary, unary_range};

/// Past this, an exponential counts as unbounded.
const HUGE: i64 = 1 << 30;

pub fn unary(op: Unary, u: &Extent, images: &Images) -> Checked<Extent> {
    let bits = &images.bits;
    let open_at = |value: Dyadic, side| Ok(End::new(value, side, true));
    let unbounded = |side| Ok(End::infinite(side));
    match op {
        Unary::Neg => Ok(u.neg()),
        Unary::Pow(k) if k % 2 == 0 => rising(op, &u.abs(), images, unbounded),
        Unary::Pow(_) => rising(op, u, images, unbounded),
        Unary::Root(n) => {
            require(n % 2 == 1 || u.is_above_zero(false), Reason::NegativeRoot)?;
            rising(op, u, images, unbounded)
        }
        Unary::Exp | Unary::Exp2 => {
            let [lower, upper] = [u.end(Round::Down), u.end(Round::Up)];
            let huge = End::new(HUGE.into(), Round::Down, false);
            let capped =
                Extent::between(lower.min(huge.clone()), if upper > huge { End::infinite(Round::Up) } else { upper });
            rising(
                op,
                &capped,
                images,
                |side| if side == Round::Up { unbounded(side) } else { open_at(Dyadic::ZERO, side) },
            )
        }
        Unary::Log => {
            require(u.is_above_zero(true), Reason::LogDomain)?;
            let starts_at_zero = u.end(Round::Down).at.sign().is_eq();
            let u = if starts_at_zero { &u.with_end(Round::Down, End::infinite(Round::Down)) } else { u };
            rising(op, u, images, unbounded)
        }
        Unary::Atan => rising(op, u, images, |side| {
            let quarter_turn = elementary::pi(bits)?.upper().shifted(-1);
            open_at(if side == Round::Up { quarter_turn } else { quarter_turn.neg() }, side)
        }),
        // It falls from 2 to 0.
        Unary::Erfc => Extent::from_ends(|side| match u.end(!side) {
            end if end.infinity != 0 => open_at(if side == Round::Up { 2.into() } else { Dyadic::ZERO }, side),
            end => image(op, &end, side, images),
        }),
        Unary::Cos | Unary::Sin => circle(op, u, images),
        Unary::Floor => Extent::from_ends(|side| match u.end(side) {
            end if end.infinity != 0 => Ok(end),
            end if end.tilt < 0 => {
                let ceiling = end.at.neg().floor(bits.meter())?.neg();
                Ok(End::new(ceiling.add(&(-1).into(), bits, side)?, side, false))
            }
            end => Ok(End::new(end.at.floor(bits.meter())?, side, false)),
        }),
        Unary::Round(_) | Unary::Logb => Ok(unary_range(op, u.closure().ok_or(Reason::Unbounded)?, bits)?.into()),
        Unary::Mean(_) | Unary::Sign | Unary::Solution(..) | Unary::Call(_) => Err(Reason::Malformed.into()),
    }
}

/// The value at a finite end, as an end on this side.
fn image(op: Unary, end: &End, side: Round, images: &Images) -> Checked<End> {
    let value = images.at(op, &end.at)?;
    Ok(End::new(value.end(side).clone(), side, end.is_open()))
}

/// For a function that rises strictly. `limit` gives what an infinite end becomes.
fn rising(op: Unary, u: &Extent, images: &Images, limit: impl Fn(Round) -> Checked<End>) -> Checked<Extent> {
    if let (Unary::Pow(_) | Unary::Root(_), Some(values)) = (op, u.closed()) {
        return Ok(unary_range(op, values, &images.bits)?.into());
    }
    if let Some(point) = u.closed().and_then(Interval::as_point) {
        return Ok(images.at(op, point)?.into());
    }
    Extent::from_ends(|side| match u.end(side) {
        end if end.infinity != 0 => limit(side),
        end => image(op, &end, side, images),
    })
}

/// On less than half a turn the slope has at most one zero, so its signs at the ends tell of any peak or trough.
fn circle(op: Unary, u: &Extent, images: &Images) -> Checked<Extent> {
    let Some(values) = u.closure() else { return Ok(Interval::unit().into()) };
    let bits = &images.bits;
    let width = values.sub(values, bits)?.upper().clone();
    if width >= 6.into() {
        return Ok(Interval::unit().into());
    } else if width >= 3.into() {
        let middle = End::new(values.ball(&bits.finer(8))?.0, Round::Up, false);
        let halves = [Round::Up, Round::Down].map(|side| u.with_end(side, middle.clone()));
        return Ok(short_arc(op, &halves[0], images)?.hull(&short_arc(op, &halves[1], images)?));
    }
    short_arc(op, u, images)
}

fn short_arc(op: Unary, u: &Extent, images: &Images) -> Checked<Extent> {
    let [a, b] = [u.end(Round::Down), u.end(Round::Up)];
    let value_and_slope = |end: &End| {
        let (cos, sin) = (images.at(Unary::Cos, &end.at)?, images.at(Unary::Sin, &end.at)?);
        Checked::Ok(if op == Unary::Sin { [sin, cos] } else { [cos, sin.neg()] })
    };
    if *Interval::point(b.at.clone()).sub(&Interval::point(a.at.clone()), &images.bits)?.upper() > 3.into() {
        return Ok(Interval::unit().into());
    }
    let [at_a, slope_a] = value_and_slope(&a)?;
    let [at_b, slope_b] = if a.at == b.at { [at_a.clone(), slope_a.clone()] } else { value_and_slope(&b)? };
    let monotonic = |(low, from): (&Interval, &End), (high, to): (&Interval, &End)| {
        let lower = End::new(low.lower().clone(), Round::Down, from.is_open());
        Ok(Extent::between(lower, End::new(high.upper().clone(), Round::Up, to.is_open())))
    };
    let slopes = slope_a.hull(&slope_b);
    if slopes.lower().sign().is_ge() {
        return monotonic((&at_a, &a), (&at_b, &b));
    } else if slopes.upper().sign().is_le() {
        return monotonic((&at_b, &b), (&at_a, &a));
    }
    let mut values = at_a.hull(&at_b);
    if a.at != b.at && slope_a.upper().sign().is_gt() && slope_b.lower().sign().is_lt() {
        values = values.hull(&Interval::integer(1));
    }
    if a.at != b.at && slope_a.lower().sign().is_lt() && slope_b.upper().sign().is_gt() {
        values = values.hull(&Interval::integer(-1));
    }
    Ok(values.into())
}

pub fn binary(op: Binary, a: &Extent, b: &Extent, images: &Images) -> Checked<Extent> {
    let bits = &images.bits;
    Ok(match op {
        Binary::Add => a.add(b, bits)?,
        Binary::Mul => a.mul(b, bits)?,
        Binary::Div => a.div(b, bits)?,
        Binary::Max => a.max(b),
        Binary::Needs | Binary::Pair => a.clone(),
        Binary::Power => power(a, b, images)?,
        Binary::Select | Binary::Branches | Binary::WholePower => return Err(Reason::Malformed.into()),
    })
}

/// Tested: the base is positive, or else it is at least 0 and the exponent is positive. A base of 0 gives 0.
fn power(base: &Extent, exponent: &Extent, images: &Images) -> Checked<Extent> {
    if base.is_above_zero(true) {
        return unary(Unary::Exp, &unary(Unary::Log, base, images)?.mul(exponent, &images.bits)?, images);
    }
    require(base.is_above_zero(false) && exponent.is_above_zero(true), Reason::PowerDomain)?;
    let zero = Extent::from(Interval::integer(0));
    if base.is_below_zero(false) {
        return Ok(zero);
    }
    let positive = base.with_end(Round::Down, End::new(Dyadic::ZERO, Round::Down, true));
    Ok(power(&positive, exponent, images)?.hull(&zero))
}
