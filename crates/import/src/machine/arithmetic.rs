//! The instructions that compute, compare and convert.

use super::memory::reinterpret;
use super::value::{Value, refuse};
use crate::format::{Format, two_to};
use crate::ir::Type;
use crate::symbolic::{Flow, Id, Logic, Op, Path, Stop, Sum};

pub fn arithmetic(path: &mut Path, name: &str, kind: &Type, operands: &[Value]) -> Flow<Value> {
    match (kind, operands) {
        (&Type::Integer(width), [a, b]) => {
            let result = on_integers(path, name, width, &a.integer()?, &b.integer()?)?;
            // A constant is kept short, however long a loop multiplies it.
            Ok(Value::Integer(if result.terms.is_empty() { path.signed(&result, width) } else { result }))
        }
        (&Type::Float(format), [a, b]) if name == "frem" => {
            Ok(Value::Float(path.remainder(format, a.float()?, b.float()?)?))
        }
        (&Type::Float(format), _) => {
            let op = match (name, operands.len()) {
                ("fadd", 2) => Op::Add,
                ("fsub", 2) => Op::Sub,
                ("fmul", 2) => Op::Mul,
                ("fdiv", 2) => Op::Div,
                ("fneg", 1) => Op::Neg,
                _ => return refuse(format!("this `{name}` instruction")),
            };
            let operands: Vec<_> = operands.iter().map(Value::float).collect::<Flow<_>>()?;
            Ok(Value::Float(path.apply(format, op, &operands)))
        }
        _ => refuse("an operation on a vector"),
    }
}

fn on_integers(path: &mut Path, name: &str, width: u32, a: &Sum, b: &Sum) -> Flow<Sum> {
    Ok(match name {
        "add" => a.plus(b),
        "sub" => a.minus(b),
        "mul" => {
            let [a, b] = [a, b].map(|factor| path.folded(factor.clone()));
            path.multiply(&a, &b)
        }
        "and" => path.bitwise(Logic::And, a, b, width)?,
        "or" => path.bitwise(Logic::Or, a, b, width)?,
        "xor" => path.bitwise(Logic::Xor, a, b, width)?,
        "shl" | "lshr" | "ashr" => {
            let places = path.unsigned(b, width);
            if !path.is_below(&places, width)? {
                return Err(Stop::Undefined("a shift is as wide as its type".into()));
            }
            let places = path.pin(&places, "a shift")?.to_f64() as u32;
            if name == "shl" {
                return Ok(a.times(two_to(places as i32)));
            }
            let a = path.read_as(a, width, name == "ashr");
            path.shifted_down(&a, places)
        }
        "udiv" | "sdiv" | "urem" | "srem" => {
            let [a, b] = [a, b].map(|operand| path.read_as(operand, width, name.starts_with('s')));
            let quotient = path.divide(&a, &b)?;
            if name.ends_with("div") { quotient } else { a.minus(&path.multiply(&quotient, &b)) }
        }
        _ => return refuse(format!("this `{name}` instruction")),
    })
}

pub fn compare(path: &mut Path, predicate: &str, kind: &Type, operands: &[Value]) -> Flow<bool> {
    match (kind, operands) {
        (Type::Float(_), [a, b]) => compare_floats(path, predicate, a.float()?, b.float()?),
        (&Type::Integer(width), [a, b]) => compare_integers(path, predicate, width, &a.integer()?, &b.integer()?),
        (Type::Pointer, [a, b]) => compare_integers(path, predicate, 64, &a.integer()?, &b.integer()?),
        _ => refuse("an operation on a vector"),
    }
}

pub fn compare_integers(path: &mut Path, predicate: &str, width: u32, a: &Sum, b: &Sum) -> Flow<bool> {
    if predicate == "eq" || predicate == "ne" {
        let difference = a.minus(b);
        // Of the two readings, the one that does not wrap round leaves fewer floors.
        let readings = [path.signed(&difference, width), path.unsigned(&difference, width)];
        let simpler = &readings[usize::from(readings[1].terms.len() < readings[0].terms.len())];
        return Ok(path.is_equal(simpler, &Sum::default())? == (predicate == "eq"));
    }
    let [a, b] = [a, b].map(|operand| path.read_as(operand, width, predicate.starts_with('s')));
    match predicate.get(1..) {
        Some("lt") => path.is_less(&a, &b),
        Some("gt") => path.is_less(&b, &a),
        Some("le") => Ok(!path.is_less(&b, &a)?),
        Some("ge") => Ok(!path.is_less(&a, &b)?),
        _ => refuse(format!("the comparison `{predicate}`")),
    }
}

fn compare_floats(path: &mut Path, predicate: &str, a: Id, b: Id) -> Flow<bool> {
    if predicate == "true" || predicate == "false" {
        return Ok(predicate == "true");
    } else if !path.are_ordered(a, b) {
        return Ok(predicate.starts_with('u'));
    }
    Ok(match predicate {
        "ord" => true,
        "uno" => false,
        "olt" | "ult" => path.is_float_less(a, b)?,
        "ogt" | "ugt" => path.is_float_less(b, a)?,
        "ole" | "ule" => !path.is_float_less(b, a)?,
        "oge" | "uge" => !path.is_float_less(a, b)?,
        "one" | "une" => path.is_float_less(a, b)? || path.is_float_less(b, a)?,
        "oeq" | "ueq" => !path.is_float_less(a, b)? && !path.is_float_less(b, a)?,
        _ => return refuse(format!("the comparison `{predicate}`")),
    })
}

pub fn cast(path: &mut Path, name: &str, value: &Value, from: &Type, to: &Type) -> Flow<Value> {
    Ok(match (name, from, to) {
        _ if *value == Value::Unset => Value::Unset,
        ("trunc", Type::Integer(_), _) | ("fpext", Type::Float(_), _) | ("bitcast", Type::Pointer, _) => value.clone(),
        ("ptrtoint", Type::Pointer, _) => Value::Integer(value.integer()?),
        ("zext" | "sext" | "inttoptr", &Type::Integer(width), _) => {
            Value::Integer(path.read_as(&value.integer()?, width, name == "sext"))
        }
        ("fptrunc", Type::Float(_), _) => Value::Float(path.apply(Format::F32, Op::Round, &[value.float()?])),
        ("fptosi" | "fptoui", _, &Type::Integer(width)) => {
            Value::Integer(path.integer_of(value.float()?, width, name == "fptosi", false)?)
        }
        ("sitofp" | "uitofp", &Type::Integer(width), &Type::Float(format)) => {
            let integer = path.read_as(&value.integer()?, width, name == "sitofp");
            Value::Float(path.float_of(format, &integer)?)
        }
        ("bitcast", ..) => reinterpret(path, value, from, to)?,
        _ => return refuse("an operation on a vector"),
    })
}
