//! LLVM's intrinsics, and those functions of C's library whose results IEEE 754 fixes to the bit.

use super::arithmetic::compare_integers;
use super::value::{Value, refuse};
use crate::format::{Format, two_to};
use crate::ir::Type;
use crate::symbolic::{Flow, Id, Op, Path, Stop, Sum};
use std::cmp::Ordering;

/// Intrinsics that only inform the optimiser, and functions that only set flags.
const IDLE: [&str; 7] = [
    "llvm.lifetime.",
    "llvm.assume",
    "llvm.experimental.noalias",
    "llvm.donothing",
    "llvm.prefetch",
    "feraiseexcept",
    "feclearexcept",
];

/// `None` if the function is not one of these.
pub fn call(path: &mut Path, name: &str, arguments: &[(Type, Value)], has_fma: bool) -> Flow<Option<Value>> {
    let parts: Vec<_> = name.strip_prefix("llvm.").unwrap_or(name).split('.').collect();
    let is_intrinsic = name.starts_with("llvm.");
    match (&parts[..], arguments) {
        _ if IDLE.iter().any(|idle| name.starts_with(idle)) => Ok(Some(Value::Integer(Sum::default()))),
        // Rounding is to nearest, which C's libraries number 0.
        (["fegetround"], []) => Ok(Some(Value::Integer(Sum::default()))),
        (["expect", _], [(_, value), _]) => Ok(Some(value.clone())),
        (["is", "constant", _], _) => Ok(Some(Value::truth(false))),
        (["is", "fpclass", _], [(Type::Float(format), float), (_, classes)]) => {
            Ok(Some(Value::truth(is_in_classes(path, *format, float.float()?, &classes.integer()?)?)))
        }
        ([direction @ ("fptosi" | "fptoui"), "sat", width, _], [(_, float)]) => {
            let Some(width) = width.strip_prefix('i').and_then(|width| width.parse().ok()) else { return Ok(None) };
            Ok(Some(Value::Integer(path.integer_of(float.float()?, width, *direction == "fptosi", true)?)))
        }
        ([base, ..], [(Type::Float(format), _), ..]) => {
            let is_single = !is_intrinsic && *format == Format::F32;
            let Some(base) = (if is_single { base.strip_suffix('f') } else { Some(*base) }) else { return Ok(None) };
            on_floats(path, base, *format, arguments, has_fma)
        }
        (_, [(Type::Integer(width), _), ..]) if is_intrinsic || ["abs", "labs", "llabs"].contains(&name) => {
            let operands: Vec<_> = arguments.iter().map(|(_, value)| value.integer()).collect::<Flow<_>>()?;
            on_integers(path, &parts, *width, &operands)
        }
        _ => Ok(None),
    }
}

fn on_floats(
    path: &mut Path,
    name: &str,
    format: Format,
    arguments: &[(Type, Value)],
    has_fma: bool,
) -> Flow<Option<Value>> {
    if let ("scalbn" | "scalbln" | "ldexp", [(_, float), (Type::Integer(width), exponent)]) = (name, arguments) {
        let exponent = path.signed(&exponent.integer()?, *width);
        return Ok(Some(Value::Float(path.scale(format, float.float()?, &exponent)?)));
    }
    let Ok(floats) = arguments.iter().map(|(_, value)| value.float()).collect::<Flow<Vec<_>>>() else {
        return Ok(None);
    };
    let float = match (name, &floats[..]) {
        ("fabs", [_]) => path.apply(format, Op::Abs, &floats),
        ("sqrt", [_]) => path.apply(format, Op::Sqrt, &floats),
        ("floor", [_]) => path.apply(format, Op::Floor, &floats),
        ("ceil", [_]) => path.apply(format, Op::Ceil, &floats),
        ("rint" | "nearbyint" | "roundeven", [_]) => path.apply(format, Op::Rint, &floats),
        ("fmod", &[a, b]) => path.remainder(format, a, b)?,
        ("isnan" | "__isnan", &[a]) => return Ok(Some(Value::truth(!path.are_ordered(a, a)))),
        ("trunc", &[a]) => path.truncate(format, a)?,
        ("round", &[a]) => path.round_away(format, a)?,
        ("fmuladd", &[a, b, c]) if !has_fma => {
            let product = path.apply(format, Op::Mul, &[a, b]);
            path.apply(format, Op::Add, &[product, c])
        }
        ("fma" | "fmuladd", [_, _, _]) => path.apply(format, Op::Fma, &floats),
        ("copysign", &[a, b]) => {
            let size = path.apply(format, Op::Abs, &[a]);
            if path.has_sign_bit(format, b)? { path.apply(format, Op::Neg, &[size]) } else { size }
        }
        ("ilogb" | "logb", &[a]) => {
            let (fraction, exponent) = split(path, format, a)?;
            if path.graph.as_constant(fraction).is_some_and(|fraction| !fraction.is_normal()) || is_zero(path, a)? {
                return Err(Stop::Undefined("it takes the exponent of 0, an infinity or a NaN".into()));
            } else if name == "ilogb" {
                return Ok(Some(Value::Integer(exponent.offset(-1))));
            }
            path.float_of(format, &exponent.offset(-1))?
        }
        ("fmin" | "minnum" | "minimumnum" | "fmax" | "maxnum" | "maximumnum", &[a, b]) => {
            let [lesser, greater] = if name.contains("min") { [b, a] } else { [a, b] };
            if !path.are_ordered(a, a) || path.is_float_less(lesser, greater)? { b } else { a }
        }
        ("lrint" | "llrint" | "lround" | "llround", &[a]) => {
            let whole = if name.ends_with("rint") {
                path.apply(format, Op::Rint, &floats)
            } else {
                path.round_away(format, a)?
            };
            return Ok(Some(Value::Integer(path.integer_of(whole, 64, true, false)?)));
        }
        _ => return Ok(None),
    };
    Ok(Some(Value::Float(float)))
}

/// `modf`. Both parts have the sign of the float, even if they are 0.
pub fn whole_and_fraction(path: &mut Path, format: Format, float: Id) -> Flow<[Id; 2]> {
    let size = path.apply(format, Op::Abs, &[float]);
    let whole = path.apply(format, Op::Floor, &[size]);
    let parts = [whole, path.apply(format, Op::Sub, &[size, whole])];
    Ok(if path.has_sign_bit(format, float)? { parts.map(|part| path.apply(format, Op::Neg, &[part])) } else { parts })
}

fn is_zero(path: &mut Path, float: Id) -> Flow<bool> {
    Ok(!path.compare_with(float, 0.0, Ordering::Less)? && !path.compare_with(float, 0.0, Ordering::Greater)?)
}

/// `frexp`: a float from 1/2 to 1 in size, and its exponent.
pub fn split(path: &mut Path, format: Format, float: Id) -> Flow<(Id, Sum)> {
    let size = path.apply(format, Op::Abs, &[float]);
    let bits = path.encode(format, size);
    let (unit, lift) = (two_to(format.fraction_bits() as i32), format.width() as i32);
    if path.is_below(&bits, 1)? || !path.is_below(&bits, unit.clone() * (2 * format.bias() + 1))? {
        return Ok((float, Sum::default()));
    } else if path.is_below(&bits, unit.clone())? {
        let factor = path.graph.constant(two_to(lift).to_f64());
        let normal = path.apply(format, Op::Mul, &[float, factor]);
        // Only a branch that no input takes can leave it subnormal.
        let bits = path.encode(format, normal);
        return normal_split(path, format, &bits).map(|(fraction, exponent)| (fraction, exponent.offset(-lift)));
    }
    let bits = path.encode(format, float);
    normal_split(path, format, &bits)
}

fn normal_split(path: &mut Path, format: Format, bits: &Sum) -> Flow<(Id, Sum)> {
    let size = path.unsigned(bits, format.width() - 1);
    let exponent = path.shifted_down(&size, format.fraction_bits()).offset(1 - format.bias());
    let fraction = path.decode(format, &bits.plus_multiple(&exponent, &-two_to(format.fraction_bits() as i32)))?;
    Ok((fraction, exponent))
}

/// The classes are bits: two for NaN, and then eight from minus infinity up.
fn is_in_classes(path: &mut Path, format: Format, float: Id, classes: &Sum) -> Flow<bool> {
    let has = |class: u32| classes.constant.numer().get_bit(class);
    let bits = path.encode(format, float);
    let size = path.unsigned(&bits, format.width() - 1);
    let infinity = format.encode(f64::INFINITY);
    let mut rank = 0;
    for start in [1, format.encode(format.least_normal()), infinity, infinity + 1] {
        rank += u32::from(!path.is_below(&size, start)?);
    }
    Ok(match rank {
        4 => has(1),
        _ if has(5 - rank) == has(6 + rank) || path.is_below(&bits, two_to(format.width() as i32 - 1))? => {
            has(6 + rank)
        }
        _ => has(5 - rank),
    })
}

fn on_integers(path: &mut Path, name: &[&str], width: u32, operands: &[Sum]) -> Flow<Option<Value>> {
    let integer = match (name, operands) {
        (["abs" | "labs" | "llabs", ..], [a, ..]) => {
            let a = path.signed(a, width);
            if path.is_below(&a, 0)? { a.times(-1) } else { a }
        }
        ([which @ ("smin" | "umin" | "smax" | "umax"), _], [a, b]) => {
            let is_less = compare_integers(path, &format!("{}lt", &which[..1]), width, a, b)?;
            if is_less == which.ends_with("min") { a.clone() } else { b.clone() }
        }
        ([which @ ("scmp" | "ucmp"), ..], [a, b]) => {
            let mut holds =
                |order| compare_integers(path, &format!("{}{order}", &which[..1]), width, a, b).map(i32::from);
            Sum::number(holds("gt")? - holds("lt")?)
        }
        (["ctlz", _], [a, _]) => {
            let a = path.unsigned(a, width);
            Sum::number(width - path.bit_length(&a, width)?)
        }
        (["cttz", _], [a, _]) => {
            let mut zeros = 0;
            while zeros < width && compare_integers(path, "eq", zeros + 1, a, &Sum::default())? {
                zeros += 1;
            }
            Sum::number(zeros)
        }
        ([which @ ("fshl" | "fshr"), _], [high, low, places]) => {
            let places = path.unsigned(places, width);
            let places = path.pin(&places, "a shift")?.numer().mod_u(width);
            let both = path.unsigned(low, width).plus_multiple(high, &two_to(width as i32));
            path.shifted_down(&both, if *which == "fshl" { width - places } else { places })
        }
        ([which, "with", "overflow", _] | [which, "sat", _], [a, b]) => {
            return checked(path, which, width, [a, b], name[1] == "sat").map(Some);
        }
        _ => return Ok(None),
    };
    Ok(Some(Value::Integer(integer)))
}

/// An operation such as `sadd`, which says whether it overflows or else stays at the end of its type.
fn checked(path: &mut Path, name: &str, width: u32, operands: [&Sum; 2], saturates: bool) -> Flow<Value> {
    let is_signed = name.starts_with('s');
    let [a, b] = operands.map(|operand| path.read_as(operand, width, is_signed));
    let result = match name.get(1..) {
        Some("add") => a.plus(&b),
        Some("sub") => a.minus(&b),
        Some("mul") => path.multiply(&a, &b),
        _ => return refuse(format!("the intrinsic `{name}`")),
    };
    let end = two_to(width as i32 - i32::from(is_signed));
    let least = if is_signed { -end.clone() } else { 0.into() };
    let nearest = match path.is_below(&result, least.clone())? {
        true => Some(least),
        false => (!path.is_below(&result, end.clone())?).then(|| end - 1),
    };
    Ok(match saturates {
        true => Value::Integer(nearest.map_or(result, Sum::number)),
        false => Value::Aggregate(vec![Value::Integer(result), Value::truth(nearest.is_some())]),
    })
}
