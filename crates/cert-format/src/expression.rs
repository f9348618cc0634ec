//! The grammar of expressions.

use crate::builtins::{BINDERS, CONSTANTS, builtin};
use crate::parser::{Definition, Parsed, Parser};
use crate::syntax::{Expr, Node, Op};
use crate::{lexer::Kind, number};
use alloc::format;
use numcert_diagnostics::wording;

/// Bounds the recursion here, and in everything that walks an expression.
const MAX_NESTING: usize = 500;

impl Parser<'_> {
    pub fn expression(&mut self) -> Parsed<Expr> {
        let start = self.nodes.len();
        self.sum()?;
        Ok(self.nodes.drain(start..).collect())
    }

    fn emit(&mut self, op: Op, arity: usize, first: usize) {
        self.nodes.push(Node { op, arity, span: self.span_from(first) });
    }

    fn sum(&mut self) -> Parsed<()> {
        self.chain(["+", "-"], |parser| parser.chain(["*", "/"], Self::signed))
    }

    /// Operands joined by operators that group to the left.
    fn chain(&mut self, operators: [&'static str; 2], operand: impl Fn(&mut Self) -> Parsed<()>) -> Parsed<()> {
        let first = self.position;
        operand(self)?;
        while let Some(operator) = operators.into_iter().find(|operator| self.eat(operator)) {
            operand(self)?;
            self.emit(Op::Builtin(operator), 2, first);
        }
        Ok(())
    }

    /// A power binds tighter than a sign, and groups to the right.
    fn signed(&mut self) -> Parsed<()> {
        let first = self.position;
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(self.error_at(first, format!("the expression is nested more than {MAX_NESTING} deep")));
        } else if self.eat("+") {
            self.signed()?;
        } else if self.eat("-") {
            self.signed()?;
            self.emit(Op::Builtin("-"), 1, first);
        } else {
            self.atom()?;
            if self.eat("^") {
                self.signed()?;
                self.emit(Op::Builtin("^"), 2, first);
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn atom(&mut self) -> Parsed<()> {
        let (first, kind) = (self.position, self.peek().kind);
        match kind {
            Kind::Number => self.number(first),
            Kind::Name if !self.at_item_end(first) => self.named(first),
            _ if self.eat("(") => self.sum().and_then(|()| self.expect(")")),
            _ => Err(self.expected("an expression")),
        }
    }

    fn number(&mut self, first: usize) -> Parsed<()> {
        let (literal, rounding) = number::read(self.text(first)).map_err(|message| self.error_at(first, message))?;
        self.position += 1;
        self.emit(Op::Number(literal), 0, first);
        if let Some(rounding) = rounding {
            self.emit(Op::Builtin(rounding), 1, first);
        }
        Ok(())
    }

    /// A bound variable hides a definition, and either hides a built-in.
    fn named(&mut self, first: usize) -> Parsed<()> {
        self.position += 1;
        let name = self.text(first);
        let (op, arity) = if let Some(local) = self.locals.iter().rposition(|local| local == name) {
            (Op::Local(local), self.local(first, local)?)
        } else if let Some(&Definition { item, output, arity }) = self.definitions.get(name) {
            self.uses.push(item);
            (Op::Defined { item, output }, self.arguments(first, arity, false)?)
        } else {
            let is_defined = |name: &str| builtin(name).is_some() || self.definitions.contains_key(name);
            match builtin(name).ok_or_else(|| self.error_at(first, wording::undefined(name, is_defined)))? {
                name if BINDERS.contains(&name) => (Op::Binder(name, self.binder(first)?), 2),
                name if CONSTANTS.contains(&name) => (Op::Builtin(name), self.arguments(first, 0, false)?),
                name @ ("min" | "max") => (Op::Builtin(name), self.arguments(first, 2, true)?),
                name @ "poly" => (Op::Builtin(name), self.coefficients()?),
                name => (Op::Builtin(name), self.arguments(first, 1, false)?),
            }
        };
        self.emit(op, arity, first);
        Ok(())
    }

    /// An unknown function of an `ode` is written `y(t)`, and is a plain variable of its right side.
    fn local(&mut self, first: usize, local: usize) -> Parsed<usize> {
        if !(1..=self.states).contains(&local) {
            return self.arguments(first, 0, false);
        }
        let time = self.locals[0].clone();
        if self.eat("(") && self.eat(&time) && self.eat(")") && !self.locals[1..].contains(&time) {
            return Ok(0);
        }
        Err(self.error_at(first, format!("in its own equation this function takes just `({time:.40})`")))
    }

    fn arguments(&mut self, first: usize, wanted: usize, or_more: bool) -> Parsed<usize> {
        let mut given = 0;
        if self.eat("(") {
            given = self.list(Self::sum)?.len();
            self.expect(")")?;
        }
        if given == wanted || (or_more && given > wanted) {
            return Ok(given);
        }
        Err(self.error_at(first, wording::wrong_arguments(self.text(first), wanted, given)))
    }

    /// `(E, [c0, c1, ...])`, where the list may end with a comma.
    fn coefficients(&mut self) -> Parsed<usize> {
        self.after("(")?.sum()?;
        self.after(",")?.after("[")?.sum()?;
        let mut count = 2;
        while self.eat(",") && self.peek().text != "]" {
            self.sum()?;
            count += 1;
        }
        self.after("]")?.expect(")").map(|()| count)
    }

    /// `(E, x, a, b)`. The variable comes after the body that uses it, so it is looked up first.
    fn binder(&mut self, first: usize) -> Parsed<Expr> {
        self.expect("(")?;
        let comma = self.next_comma(self.position).filter(|comma| self.token(comma + 1).kind == Kind::Name);
        let usage = || self.error_at(first, format!("write `{}(EXPRESSION, VARIABLE, FROM, TO)`", self.text(first)));
        self.locals.push(self.text(comma.ok_or_else(usage)? + 1).into());
        let body = self.expression()?;
        self.locals.pop();
        self.after(",")?.fresh_name()?;
        self.after(",")?.sum()?;
        self.after(",")?.sum()?;
        self.expect(")").map(|()| body)
    }
}
