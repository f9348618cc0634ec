//! Random expressions over the whole language, with their derivatives as text and their values by MPFR.

use crate::support::random::Random;
use rug::{Assign, Float, float::Constant, ops::Pow};
use std::fmt;

const BITS: u32 = 384;

/// Values from `2^-RANGE` to `2^RANGE` in size are far above the rounding errors that they can amplify.
const RANGE: i32 = 50;

pub fn number<T>(value: T) -> Float
where
    Float: Assign<T>,
{
    Float::with_val(BITS, value)
}

/// The text and the derivative, with `#` for the argument.
type Function = (&'static str, &'static str, fn(Float) -> Float);

/// Likewise with `#` and `@` for the operands, and `#'` and `@'` for their derivatives.
type Operator = (&'static str, &'static str, fn(Float, Float) -> Float);

const FUNCTIONS: [Function; 33] = [
    ("(-#)", "(-1)", |u| -u),
    ("abs(#)", "#/abs(#)", Float::abs),
    ("sqrt(#)", "1/(2*sqrt(#))", Float::sqrt),
    ("cbrt(#)", "1/(3*cbrt(#)^2)", Float::cbrt),
    ("exp(#)", "exp(#)", Float::exp),
    ("exp2(#)", "log(2)*exp2(#)", Float::exp2),
    ("exp10(#)", "log(10)*exp10(#)", Float::exp10),
    ("expm1(#)", "exp(#)", Float::exp_m1),
    ("log(#)", "1/#", Float::ln),
    ("ln(#)", "1/#", Float::ln),
    ("log2(#)", "1/(#*log(2))", Float::log2),
    ("log10(#)", "1/(#*log(10))", Float::log10),
    ("log1p(#)", "1/(1 + #)", Float::ln_1p),
    ("sin(#)", "cos(#)", Float::sin),
    ("cos(#)", "(-sin(#))", Float::cos),
    ("tan(#)", "(1 + tan(#)^2)", Float::tan),
    ("asin(#)", "1/sqrt(1 - #^2)", Float::asin),
    ("acos(#)", "(-1)/sqrt(1 - #^2)", Float::acos),
    ("atan(#)", "1/(1 + #^2)", Float::atan),
    ("sinh(#)", "cosh(#)", Float::sinh),
    ("cosh(#)", "sinh(#)", Float::cosh),
    ("tanh(#)", "1/cosh(#)^2", Float::tanh),
    ("asinh(#)", "1/sqrt(#^2 + 1)", Float::asinh),
    ("acosh(#)", "1/sqrt(#^2 - 1)", Float::acosh),
    ("atanh(#)", "1/(1 - #^2)", Float::atanh),
    ("erf(#)", "2*exp(-#^2)/sqrt(pi)", Float::erf),
    ("erfc(#)", "(-2)*exp(-#^2)/sqrt(pi)", Float::erfc),
    ("(#^2)", "2*#", Float::square),
    ("(#**3)", "3*#^2", |u| u.pow(3)),
    ("(#^-2)", "(-2)*#^-3", |u| u.pow(-2)),
    ("(#^(3/2))", "3/2*sqrt(#)", |u| u.pow(1.5)),
    ("(#^(2/3))", "2/3*#^(-1/3)", |u| u.pow(number(2) / 3)),
    ("poly(#, [1, -2, 0.5])", "(# - 2)", |u| (u.clone() / 2 - 2) * u + 1),
];

/// These are slower to prove, so they come less often.
const CALLS: [Function; 6] = [
    ("gamma(#)", "gamma(#)*digamma(#)", Float::gamma),
    ("besselj(0, #)", "(-besselj(1, #))", Float::j0),
    ("ei(#)", "exp(#)/#", Float::eint),
    ("sum(#^k/factorial(k), k, 1, inf)", "exp(#)", Float::exp_m1),
    ("product(# + j, j, 1, 2)", "(2*# + 3)", |u| (u.clone() + 1) * (u + 2)),
    ("root(v^3 - atan(#) - 2, v, 0, 2)", "1/(3*cbrt(atan(#) + 2)^2*(1 + #^2))", |u| (u.atan() + 2_i32).cbrt()),
];

/// These jump, and have no derivative.
const STEPS: [Function; 7] = [
    ("floor(#)", "", Float::floor),
    ("ceil(#)", "", Float::ceil),
    ("rint(#)", "", Float::round_even),
    ("sign(#)", "", |u| if u.is_zero() { u } else { u.signum() }),
    ("if(# <= 1/2, 3, #)", "", |u| if u <= 0.5 { number(3) } else { u }),
    ("table(floor(#), [2, -1])", "", |u| {
        number([2.0, -1.0].get(u.to_f64().floor() as i64 as usize).unwrap_or(&f64::NAN))
    }),
    ("f32(#)", "", |u| number(u.to_f32())),
];

const OPERATORS: [Operator; 7] = [
    ("(# + @)", "(#' + @')", |u, v| u + v),
    ("(# - @)", "(#' - @')", |u, v| u - v),
    ("(#*@)", "(#'*@ + #*@')", |u, v| u * v),
    ("max(#, @)", "((#' + @' + (#' - @')*(# - @)/abs(# - @))/2)", |u, v| u.max(&v)),
    ("min(#, @)", "((#' + @' - (#' - @')*(# - @)/abs(# - @))/2)", |u, v| u.min(&v)),
    (QUOTIENT, "((#'*@ - #*@')/@^2)", |u, v| u / v),
    (POWER, "(#^@*(@'*log(#) + @*#'/#))", |u, v| u.pow(v)),
];

const QUOTIENT: &str = "(#/@)";
const POWER: &str = "(#^@)";

pub enum Expression {
    Variable,
    Pi,
    E,
    Eighths(i64),
    Call(Function, Box<Self>),
    Operation(Operator, Box<[Self; 2]>),
}

pub enum Sample {
    Value {
        value: Float,
        is_exact: bool,
    },
    Undefined,
    /// Rounding may have decided it, or it is a 0/0 that may have a limit.
    Doubtful,
}

impl Sample {
    /// A result is exact if its operation keeps short operands so, and it is short itself.
    fn screened(value: Float, from_exact: bool) -> Self {
        let is_exact = from_exact && Float::with_val(100, &value) == value;
        let is_trusted = value.get_exp().map_or(is_exact && value.is_zero(), |exponent| exponent.abs() < RANGE);
        if is_trusted { Self::Value { value, is_exact } } else { Self::Doubtful }
    }

    pub fn value(self) -> Option<Float> {
        if let Self::Value { value, .. } = self { Some(value) } else { None }
    }

    fn call(self, &(_, slope, function): &Function) -> Self {
        let Self::Value { value: u, is_exact } = self else { return self };
        let (value, margin) = (function(u.clone()), number(1) >> RANGE);
        let [before, after] = [u.clone() - &margin, u.clone() + &margin].map(|u| slope.is_empty().then(|| function(u)));
        if !is_exact && before != after {
            return if before.iter().chain(&after).all(Float::is_nan) { Self::Undefined } else { Self::Doubtful };
        }
        // Every pole that MPFR can hit is at 0 or ±1. Any other infinity is an overflow.
        let is_outside = value.is_nan() || (value.is_infinite() && u.clone().abs() <= 1);
        if is_outside && (is_exact || [u.clone() - &margin, u + &margin].map(function).iter().all(Float::is_nan)) {
            return Self::Undefined;
        }
        Self::screened(value, false)
    }

    fn operate(self, other: Self, &(text, _, operator): &Operator) -> Self {
        match (self, other) {
            (Self::Undefined, _) | (_, Self::Undefined) => Self::Undefined,
            (Self::Value { value: u, is_exact: left }, Self::Value { value: v, is_exact: right }) => {
                let is_fractional = (v.clone().round() - &v).abs() > number(1) >> RANGE;
                match text {
                    QUOTIENT if v.is_zero() && !u.is_zero() => Self::Undefined,
                    POWER if (u < 0 && is_fractional) || (u.is_zero() && v < 0) => Self::Undefined,
                    _ => Self::screened(operator(u, v), left && right && text != QUOTIENT && text != POWER),
                }
            }
            _ => Self::Doubtful,
        }
    }
}

impl Expression {
    pub fn random(random: &mut Random, depth: u32, has_variable: bool) -> Self {
        if depth == 0 {
            return match random.between(0, 7) {
                _ if has_variable => Self::Variable,
                0 => Self::Pi,
                1 => Self::E,
                _ => Self::Eighths(random.between(-8, 20)),
            };
        }
        let inner = Self::random(random, depth - 1, has_variable);
        if !random.one_in(3) {
            let functions = random.pick(&[&FUNCTIONS[..], &FUNCTIONS, &FUNCTIONS, &FUNCTIONS, &CALLS, &STEPS]);
            return Self::Call(random.pick(functions), Box::new(inner));
        }
        let (depth, has_variable) = (random.between(0, i64::from(depth) - 1) as u32, has_variable && !random.one_in(3));
        let other = Self::random(random, depth, has_variable);
        Self::Operation(
            random.pick(&OPERATORS),
            Box::new(if random.one_in(2) { [inner, other] } else { [other, inner] }),
        )
    }

    pub fn at(&self, x: &Float) -> Sample {
        match self {
            Self::Variable => Sample::screened(number(x), true),
            Self::Pi => Sample::screened(number(Constant::Pi), false),
            Self::E => Sample::screened(number(1).exp(), false),
            Self::Eighths(count) => Sample::screened(number(*count) / 8, true),
            Self::Call(function, argument) => argument.at(x).call(function),
            Self::Operation(operator, operands) => operands[0].at(x).operate(operands[1].at(x), operator),
        }
    }

    pub fn jumps(&self) -> bool {
        match self {
            Self::Call((_, slope, _), argument) => slope.is_empty() || argument.jumps(),
            Self::Operation(_, operands) => operands.iter().any(Self::jumps),
            _ => false,
        }
    }

    pub fn derivative(&self) -> String {
        match self {
            Self::Variable => "1".into(),
            Self::Pi | Self::E | Self::Eighths(_) => "0".into(),
            Self::Call((_, slope, _), u) => format!("({}*{})", slope.replace('#', &u.to_string()), u.derivative()),
            Self::Operation((_, slope, _), operands) => {
                let [u, v] = &**operands;
                let slope = slope.replace("#'", &u.derivative()).replace("@'", &v.derivative());
                slope.replace('#', &u.to_string()).replace('@', &v.to_string())
            }
        }
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match self {
            Self::Variable => "x".into(),
            Self::Pi => "pi".into(),
            Self::E => "e".into(),
            Self::Eighths(count) => format!("({})", *count as f64 / 8.0),
            Self::Call((text, ..), argument) => text.replace('#', &argument.to_string()),
            Self::Operation((text, ..), operands) => {
                text.replace('#', &operands[0].to_string()).replace('@', &operands[1].to_string())
            }
        })
    }
}
