//! Building a term and its Coq text together, and noting what it needs in order to be defined.

use crate::proof::Proposition;
use crate::term::{Binary, Id, Term, Terms, Unary};
use rug::Rational;

/// How loosely a text binds, in the order of Coq's levels.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Atom,
    Application,
    Power,
    Negation,
    Product,
    Sum,
}

#[derive(Clone)]
pub struct Value {
    pub term: Id,
    pub text: String,
    pub level: Level,
    /// Whether it depends on a parameter. Then no choice of text may depend on its term, since a definition has one text.
    pub is_parametric: bool,
}

impl Value {
    pub fn atom(term: Id, text: String) -> Self {
        Self { term, text, level: Level::Atom, is_parametric: false }
    }

    /// The text, in brackets if it binds more loosely than this.
    pub fn at(&self, level: Level) -> String {
        if self.level <= level { self.text.clone() } else { format!("({})", self.text) }
    }

    /// Another text for a term that is made of these operands.
    pub fn call(term: Id, name: &str, operands: &[&Self]) -> Self {
        let text = operands.iter().fold(name.to_string(), |text, operand| text + " " + &operand.at(Level::Atom));
        let level = if operands.is_empty() { Level::Atom } else { Level::Application };
        Self { term, text, level, is_parametric: operands.iter().any(|operand| operand.is_parametric) }
    }
}

/// A proposition with its text.
#[derive(Clone)]
pub struct Clause {
    pub proposition: Proposition,
    pub text: String,
}

#[derive(Default)]
pub struct Builder {
    pub terms: Terms,
    /// Coq's division, `ln` and `sqrt` have a value everywhere, so a statement also says that these hold.
    pub conditions: Vec<Clause>,
}

impl Builder {
    pub fn require(&mut self, proposition: Proposition, text: String) {
        if !self.conditions.iter().any(|known| known.text == text) {
            self.conditions.push(Clause { proposition, text });
        }
    }

    /// The value of a fraction that does not depend on a parameter.
    pub fn known(&self, value: &Value) -> Option<Rational> {
        self.terms.rational(value.term).filter(|_| !value.is_parametric).cloned()
    }

    pub fn int(&mut self, n: u32) -> Value {
        Value::atom(self.terms.int(n), n.to_string())
    }

    pub fn unary(&mut self, f: Unary, a: &Value) -> Value {
        let term = self.terms.unary(f, a.term);
        let is_plainly_positive = self.terms.rational(a.term).is_some_and(Rational::is_positive);
        match f {
            Unary::Sqrt | Unary::Ln if !is_plainly_positive => {
                self.require(Proposition::Domain(term), format!("0 < {}", a.text));
            }
            Unary::Asin => self.require(Proposition::Domain(term), format!("-1 < {} < 1", a.text)),
            _ => {}
        }
        match f {
            Unary::Neg => {
                // Coq would read a sign before a numeral as part of it, and that is another term.
                let is_numeral = a.text.starts_with(|first: char| first.is_ascii_digit());
                let operand = if is_numeral { format!("({})", a.text) } else { a.at(Level::Power) };
                Value { term, text: format!("- {operand}"), level: Level::Negation, ..*a }
            }
            Unary::Abs => Value::call(term, "Rabs", &[a]),
            _ => Value::call(term, &format!("{f:?}").to_lowercase(), &[a]),
        }
    }

    pub fn binary(&mut self, f: Binary, a: &Value, b: &Value) -> Value {
        let term = self.terms.binary(f, a.term, b.term);
        let (symbol, level, right_level) = match f {
            Binary::Add => ('+', Level::Sum, Level::Product),
            Binary::Sub => ('-', Level::Sum, Level::Product),
            Binary::Mul => ('*', Level::Product, Level::Power),
            Binary::Div => ('/', Level::Product, Level::Power),
            Binary::Min => return Value::call(term, "Rmin", &[a, b]),
            Binary::Max => return Value::call(term, "Rmax", &[a, b]),
        };
        if f == Binary::Div && self.terms.rational(b.term).is_none_or(Rational::is_zero) {
            self.require(Proposition::Domain(term), format!("{} <> 0", b.text));
        }
        let text = format!("{} {symbol} {}", a.at(level), b.at(right_level));
        Value { term, text, level, is_parametric: a.is_parametric || b.is_parametric }
    }

    pub fn power(&mut self, a: &Value, n: u32) -> Value {
        let text = format!("{} ^ {n}", a.at(Level::Application));
        Value { term: self.terms.make(Term::Pow(a.term, n)), text, level: Level::Power, ..*a }
    }
}
