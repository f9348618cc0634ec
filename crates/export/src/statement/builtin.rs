//! The operators and the built-in functions, in the words of Coq's library.

use super::number::{fraction, rounded};
use super::value::{Builder, Value};
use crate::obstacle::Obstacle;
use crate::term::Binary::{Add, Div, Max, Min, Mul, Sub};
use crate::term::{Term, Unary};
use rug::Rational;

/// A higher power is an `Rpower`, since Coq counts an exponent out in unary.
const MAX_WHOLE_POWER: u32 = 2000;

/// `None` if Coq has no word for the function. Its formula is written out instead, if it has one.
pub fn apply(builder: &mut Builder, name: &str, operands: &[Value]) -> Result<Option<Value>, Obstacle> {
    Ok(Some(match (name, operands) {
        ("pi", []) => Value::atom(builder.terms.make(Term::Pi), "PI".into()),
        ("e", []) => {
            let one = builder.int(1);
            builder.unary(Unary::Exp, &one)
        }
        ("+", [a, b]) => builder.binary(Add, a, b),
        ("-", [a, b]) => builder.binary(Sub, a, b),
        ("*", [a, b]) => builder.binary(Mul, a, b),
        ("/", [a, b]) => builder.binary(Div, a, b),
        ("^", [a, b]) => power(builder, a, b),
        ("min", [first, rest @ ..]) => rest.iter().fold(first.clone(), |least, b| builder.binary(Min, &least, b)),
        ("max", [first, rest @ ..]) => rest.iter().fold(first.clone(), |most, b| builder.binary(Max, &most, b)),
        ("poly", [x, lower @ .., highest]) => lower.iter().rev().fold(highest.clone(), |rest, coefficient| {
            let product = builder.binary(Mul, &rest, x);
            builder.binary(Add, coefficient, &product)
        }),
        ("fma", [a, b, c]) => {
            let product = builder.binary(Mul, a, b);
            builder.binary(Add, &product, c)
        }
        ("f32" | "f64" | "f80" | "f128", [a]) => rounded(builder, name, a)?,
        (_, [a]) => return Ok(function(builder, name, a)),
        _ => return Ok(None),
    }))
}

fn function(builder: &mut Builder, name: &str, a: &Value) -> Option<Value> {
    let primitive = match name {
        "-" => Unary::Neg,
        "abs" => Unary::Abs,
        "sqrt" => Unary::Sqrt,
        "exp" => Unary::Exp,
        "log" => Unary::Ln,
        "cos" => Unary::Cos,
        "sin" => Unary::Sin,
        "atan" => Unary::Atan,
        "asin" => Unary::Asin,
        "erfc" => Unary::Erfc,
        "cbrt" => {
            let third = fraction(builder, &Rational::from((1, 3)));
            return Some(power(builder, a, &third));
        }
        _ => return Some(Value::call(definition(builder, name, a)?.term, name, &[a])),
    };
    Some(builder.unary(primitive, a))
}

/// What a function of Coq's library, or of `coq/Special.v`, unfolds to.
fn definition(builder: &mut Builder, name: &str, a: &Value) -> Option<Value> {
    Some(match name {
        "tan" => {
            let (sine, cosine) = (builder.unary(Unary::Sin, a), builder.unary(Unary::Cos, a));
            builder.binary(Div, &sine, &cosine)
        }
        "sinh" | "cosh" => {
            let (opposite, two) = (builder.unary(Unary::Neg, a), builder.int(2));
            let (rising, falling) = (builder.unary(Unary::Exp, a), builder.unary(Unary::Exp, &opposite));
            let twice = builder.binary(if name == "sinh" { Sub } else { Add }, &rising, &falling);
            builder.binary(Div, &twice, &two)
        }
        "tanh" => {
            let (sinh, cosh) = (function(builder, "sinh", a)?, function(builder, "cosh", a)?);
            builder.binary(Div, &sinh, &cosh)
        }
        "erf" => {
            let (one, complement) = (builder.int(1), builder.unary(Unary::Erfc, a));
            builder.binary(Sub, &one, &complement)
        }
        _ => return None,
    })
}

fn is_e(builder: &mut Builder, value: &Value) -> bool {
    let one = builder.terms.int(1);
    !value.is_parametric && *builder.terms.term(value.term) == Term::Unary(Unary::Exp, one)
}

fn power(builder: &mut Builder, base: &Value, exponent: &Value) -> Value {
    let whole = builder.known(exponent).filter(Rational::is_integer).and_then(|n| n.numer().to_i32());
    match whole.filter(|n| n.unsigned_abs() <= MAX_WHOLE_POWER) {
        Some(n @ 0..) => builder.power(base, n.unsigned_abs()),
        Some(n) => {
            let (one, below) = (builder.int(1), builder.power(base, n.unsigned_abs()));
            builder.binary(Div, &one, &below)
        }
        None if is_e(builder, base) => builder.unary(Unary::Exp, exponent),
        None => {
            let logarithm = builder.unary(Unary::Ln, base);
            let product = builder.binary(Mul, exponent, &logarithm);
            Value::call(builder.unary(Unary::Exp, &product).term, "Rpower", &[base, exponent])
        }
    }
}
