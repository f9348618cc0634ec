//! Expressions, with the brackets that they need.

use crate::format::literal;
use rug::Rational;

const LINE_WIDTH: usize = 116;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Sum,
    Product,
    Signed,
    Atom,
}

#[derive(Clone)]
pub struct Text {
    pub text: String,
    level: Level,
}

impl Text {
    pub fn atom(text: impl Into<String>) -> Self {
        Self { text: text.into(), level: Level::Atom }
    }

    pub fn number(value: &Rational) -> Self {
        let text = literal(value);
        Self { level: if text.starts_with('-') { Level::Signed } else { Level::Atom }, text }
    }

    pub fn call(name: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        let arguments: Vec<_> = arguments.into_iter().map(|argument| argument.text).collect();
        Self::atom(if arguments.is_empty() { name.into() } else { format!("{name}({})", arguments.join(", ")) })
    }

    fn at(&self, level: Level) -> String {
        if self.level < level { format!("({})", self.text) } else { self.text.clone() }
    }

    pub fn negated(&self) -> Self {
        Self { text: format!("-{}", self.at(Level::Atom)), level: Level::Signed }
    }

    /// For `+` and `-`.
    pub fn sum(&self, operator: char, other: &Self) -> Self {
        Self { text: format!("{} {operator} {}", self.text, other.at(Level::Product)), level: Level::Sum }
    }

    /// For `*` and `/`.
    pub fn product(&self, operator: char, other: &Self) -> Self {
        Self {
            text: format!("{}{operator}{}", self.at(Level::Product), other.at(Level::Signed)),
            level: Level::Product,
        }
    }

    pub fn power(&self, exponent: &Self) -> Self {
        Self { text: format!("{}^{}", self.at(Level::Atom), exponent.at(Level::Signed)), level: Level::Signed }
    }

    pub fn power_of_two(&self) -> Self {
        Self::atom("2").power(self)
    }

    /// Terms with their coefficients, and a constant.
    pub fn combination(terms: Vec<(Self, Rational)>, constant: &Rational) -> Self {
        let constant = (*constant != 0).then(|| (Self::number(&constant.clone().abs()), *constant < 0));
        let sized = |(term, coefficient): (Self, Rational)| match coefficient.clone().abs() {
            size if size == 1 => (term, coefficient < 0),
            size => (Self::number(&size).product('*', &term), coefficient < 0),
        };
        let mut parts = terms.into_iter().map(sized).chain(constant);
        let first =
            parts.next().map_or(Self::atom("0"), |(term, is_negative)| if is_negative { term.negated() } else { term });
        parts.fold(first, |total, (term, is_negative)| total.sum(if is_negative { '-' } else { '+' }, &term))
    }
}

/// The entries of a table, filled into lines.
pub fn list(entries: &[Rational]) -> String {
    let mut lines = vec![String::new()];
    for entry in entries.iter().map(literal) {
        match lines.last_mut() {
            Some(line) if line.len() + entry.len() + 2 <= LINE_WIDTH => *line += &format!(" {entry},"),
            _ => lines.push(format!(" {entry},")),
        }
    }
    format!("[\n   {}\n]", lines.join("\n   "))
}
