//! The meaning of operators, and of built-in constants and functions.

use super::{Binary, Context, INFINITE, INFINITY, Id, MAX_FOLDED_BITS, MINUS_INFINITY, ONE, PI, Unary};
use crate::{arithmetic::bit_length, prelude::*, work::fraction_cost};
use numcert_cert_format::builtins::DERIVED;

const NOT_RATIONAL: Reason = Reason::Unsupported("only a rational constant of moderate size can be rounded to a float");
const OVERFLOW: Reason = Reason::Unsupported("the number is too large for this floating-point format");

impl Context {
    pub(super) fn builtin(&mut self, name: &str, arguments: &[Id]) -> Checked<Id> {
        Ok(match (name, arguments) {
            ("pi", []) => PI,
            ("e", []) => self.unary(Unary::Exp, ONE),
            ("inf", []) => INFINITY,
            ("-", &[a]) => self.neg(a),
            _ if arguments.contains(&INFINITY) || arguments.contains(&MINUS_INFINITY) => return Err(INFINITE.into()),
            ("+", &[a, b]) => self.add(a, b),
            ("-", &[a, b]) => self.sub(a, b),
            ("*", &[a, b]) => self.mul(a, b),
            ("/", &[a, b]) => self.div(a, b),
            ("^", &[a, b]) => self.binary(Binary::Power, a, b),
            ("abs", &[a]) => self.abs(a),
            ("sqrt", &[a]) => self.unary(Unary::Root(2), a),
            ("cbrt", &[a]) => self.unary(Unary::Root(3), a),
            ("exp", &[a]) => self.unary(Unary::Exp, a),
            ("log", &[a]) => self.unary(Unary::Log, a),
            ("sin", &[a]) => self.unary(Unary::Sin, a),
            ("cos", &[a]) => self.unary(Unary::Cos, a),
            ("atan", &[a]) => self.unary(Unary::Atan, a),
            ("erfc", &[a]) => self.unary(Unary::Erfc, a),
            ("f32", &[a]) => self.round(a, 24, 128)?,
            ("f64", &[a]) => self.round(a, 53, 1024)?,
            ("f80", &[a]) => self.round(a, 64, 16384)?,
            ("f128", &[a]) => self.round(a, 113, 16384)?,
            ("max", &[first, ref rest @ ..]) => rest.iter().fold(first, |a, &b| self.binary(Binary::Max, a, b)),
            ("min", _) => {
                let negated: Vec<_> = arguments.iter().map(|&a| self.neg(a)).collect();
                self.builtin("max", &negated).map(|greatest| self.neg(greatest))?
            }
            ("poly", &[x, constant]) => self.binary(Binary::Needs, constant, x),
            ("poly", &[x, ref lower @ .., highest]) => lower.iter().rfold(highest, |sum, &coefficient| {
                let product = self.mul(sum, x);
                self.add(coefficient, product)
            }),
            (_, &[a]) => {
                let (_, formula) = DERIVED.iter().find(|derived| derived.0 == name).ok_or(Reason::Malformed)?;
                self.formula(formula, &[("x", a)])?
            }
            _ => return Err(Reason::Malformed.into()),
        })
    }

    /// To a format whose values have `bits` significant bits, and are multiples of `2^(3 - limit - bits)` below
    /// `2^limit`.
    fn round(&mut self, a: Id, bits: i64, limit: i64) -> Checked<Id> {
        let value = self.as_number(a).filter(|value| value.size() <= MAX_FOLDED_BITS).ok_or(NOT_RATIONAL)?;
        let (size, rounded) = (value.size(), value.to_nearest_float(bits, 3 - limit - bits));
        self.meter.spend(4 * fraction_cost(size / 2, size / 2))?;
        require(bit_length(&(rounded.numerator() / rounded.denominator())) <= limit, OVERFLOW)?;
        Ok(self.number(rounded))
    }
}
