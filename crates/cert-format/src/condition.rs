//! The grammar of comparisons, and of what joins them.

use crate::parser::{Parsed, Parser};
use crate::syntax::Relation::{AtMost, Equal, Less};
use crate::syntax::{Condition, Expr, Link, Relation};
use alloc::{vec, vec::Vec};

const RELATIONS: [&str; 6] = ["<", "<=", ">", ">=", "=", "!="];
const OPERATORS: [&str; 6] = ["+", "-", "*", "/", "^", "in"];

impl Parser<'_> {
    pub fn condition(&mut self) -> Parsed<Condition> {
        let mut any = vec![self.conjunction()?];
        while self.eat_since(2, "or") {
            any.push(self.conjunction()?);
        }
        Ok(Condition::Any(any))
    }

    fn conjunction(&mut self) -> Parsed<Condition> {
        let mut all = vec![self.bracketed_or_comparison()?];
        while self.eat_since(2, "and") {
            all.push(self.bracketed_or_comparison()?);
        }
        Ok(Condition::All(all))
    }

    fn bracketed_or_comparison(&mut self) -> Parsed<Condition> {
        if !self.opens_a_condition() {
            return self.comparison();
        }
        self.version = 2;
        self.descend()?;
        let inside = self.after("(")?.condition()?;
        self.depth -= 1;
        self.expect(")")?;
        Ok(inside)
    }

    /// The brackets of an expression are followed by an operator or a relation, and those of a condition never are.
    fn opens_a_condition(&self) -> bool {
        if self.peek().text != "(" {
            return false;
        }
        let Some(close) = self.next_outside_brackets(self.position + 1, ")") else { return false };
        let follows = self.text(close + 1);
        !RELATIONS.contains(&follows) && !OPERATORS.contains(&follows)
    }

    /// `[a, b]`, with a round bracket for an end that is open.
    pub fn range(&mut self) -> Parsed<([Expr; 2], [bool; 2])> {
        let open_low = self.range_bracket("(", "[")?;
        let low = self.expression()?;
        let high = self.after(",")?.expression()?;
        let open_high = self.range_bracket(")", "]")?;
        Ok(([low, high], [open_low, open_high]))
    }

    /// Whether it is the open one.
    fn range_bracket(&mut self, open: &str, closed: &str) -> Parsed<bool> {
        let is_open = self.eat_since(2, open);
        if !is_open {
            self.expect(closed)?;
        }
        Ok(is_open)
    }

    /// `A in [a, b]`, or a chain such as `A < B <= C`.
    pub fn comparison(&mut self) -> Parsed<Condition> {
        let first = self.position;
        let mut left = self.expression()?;
        let mut chain = Vec::new();
        if self.eat("in") {
            let ([low, high], open) = self.range()?;
            let [above, below] = open.map(|is_open| if is_open { "<" } else { "<=" });
            chain.push((low, above, left.clone()));
            chain.push((left, below, high));
        } else {
            while let Some(symbol) = self.eat_any(&RELATIONS) {
                let right = self.expression()?;
                chain.push((left, symbol, right.clone()));
                left = right;
            }
        }
        if chain.is_empty() {
            return Err(self.expected("a comparison such as `<=`"));
        }
        let span = self.span_from(first);
        let link = |left: &Expr, relation: Relation, right: &Expr| {
            Condition::Link(Link { left: left.clone(), relation, right: right.clone(), span })
        };
        let mut all = Vec::new();
        for (left, symbol, right) in &chain {
            all.push(match *symbol {
                "<" => link(left, Less, right),
                "<=" => link(left, AtMost, right),
                ">" => link(right, Less, left),
                ">=" => link(right, AtMost, left),
                "=" => link(left, Equal, right),
                _ => {
                    self.version = 2;
                    Condition::Any(vec![link(left, Less, right), link(right, Less, left)])
                }
            });
        }
        Ok(Condition::All(all))
    }
}
