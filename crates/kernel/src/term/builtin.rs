//! The meaning of operators, and of the built-in constants and functions that are not defined by formulas.

use super::graph::Terms;
use super::primitive::{Binary, INFINITY, Id, NO_DERIVATIVE, ONE, Operator, PI, Unary};
use crate::arithmetic::Format;
use crate::meter::Paid;
use numcert_cert_format::builtins::SPECIAL;
use numcert_diagnostics::Reason;

const MAX_ENTRIES: usize = 1 << 16;

pub fn builtin(terms: &mut Terms, name: &str, arguments: &[Id]) -> Paid<Id> {
    match (name, arguments) {
        ("pi", []) => Ok(PI),
        ("e", []) => terms.unary(Unary::Exp, ONE),
        ("inf", []) => Ok(INFINITY),
        ("-", &[a]) => terms.neg(a),
        ("+", &[a, b]) => terms.add(a, b),
        ("-", &[a, b]) => terms.sub(a, b),
        ("*", &[a, b]) => terms.mul(a, b),
        ("/", &[a, b]) => terms.div(a, b),
        ("^", &[a, b]) => terms.binary(Binary::Power, a, b),
        ("abs", &[a]) => terms.abs(a),
        ("sqrt", &[a]) => terms.unary(Unary::Root(2), a),
        ("cbrt", &[a]) => terms.unary(Unary::Root(3), a),
        ("exp", &[a]) => terms.unary(Unary::Exp, a),
        ("log", &[a]) => terms.unary(Unary::Log, a),
        ("sin", &[a]) => terms.unary(Unary::Sin, a),
        ("cos", &[a]) => terms.unary(Unary::Cos, a),
        ("atan", &[a]) => terms.unary(Unary::Atan, a),
        ("erfc", &[a]) => terms.unary(Unary::Erfc, a),
        ("floor", &[a]) => terms.unary(Unary::Floor, a),
        ("table", &[_, ref entries @ ..]) if entries.len() > MAX_ENTRIES => {
            Err(Reason::Limit("the entries of a table"))
        }
        ("table", &[index, ref entries @ ..]) => table(terms, index, 0, entries),
        ("logb", &[a]) => terms.unary(Unary::Logb, a),
        ("f32" | "f64" | "f80" | "f128", &[a]) => {
            terms.unary(Unary::Round(Format::named(name).ok_or(Reason::Malformed)?), a)
        }
        ("fma", &[a, b, c]) => {
            let product = terms.mul(a, b)?;
            terms.add(product, c)
        }
        ("max", &[first, ref rest @ ..]) => rest.iter().try_fold(first, |a, &b| terms.binary(Binary::Max, a, b)),
        ("min", &[first, ref rest @ ..]) => {
            let mut greatest = terms.neg(first)?;
            for &argument in rest {
                let negated = terms.neg(argument)?;
                greatest = terms.binary(Binary::Max, greatest, negated)?;
            }
            terms.neg(greatest)
        }
        ("poly", &[x, constant]) => terms.binary(Binary::Needs, constant, x),
        ("poly", &[x, ref lower @ .., mut sum]) => {
            for &coefficient in lower.iter().rev() {
                let product = terms.mul(sum, x)?;
                sum = terms.add(coefficient, product)?;
            }
            Ok(sum)
        }
        _ => match SPECIAL.iter().find(|&&special| special == name) {
            Some(name) => terms.call(Operator::Special(name, NO_DERIVATIVE), arguments),
            None => Err(Reason::Malformed),
        },
    }
}

/// Entry `index` of a table, for these entries from number `first` on. The half to look in is chosen each time.
fn table(terms: &mut Terms, index: Id, first: u32, entries: &[Id]) -> Paid<Id> {
    let (lower, upper) = entries.split_at(entries.len().div_ceil(2));
    let next = first + u32::try_from(lower.len()).map_err(|_| Reason::Malformed)?;
    let last_of_lower = terms.number(i64::from(next) - 1)?;
    let gap = terms.sub(index, last_of_lower)?;
    if upper.is_empty() {
        // This root is defined only where the gap is 0.
        let square = terms.pow(gap, 2)?;
        let minus_square = terms.neg(square)?;
        let is_here = terms.unary(Unary::Root(2), minus_square)?;
        return terms.binary(Binary::Needs, *lower.first().ok_or(Reason::Malformed)?, is_here);
    }
    let lower = table(terms, index, first, lower)?;
    let upper = table(terms, index, next, upper)?;
    terms.select(gap, lower, upper)
}
