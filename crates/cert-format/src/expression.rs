//! The grammar of expressions.

use crate::lexer::Kind;
use crate::number;
use crate::parser::{Parsed, Parser};
use crate::syntax::{Binder, Builtin, Expr, Node, Op};
use alloc::{format, string::String, vec::Vec};

/// Bounds the recursion here, and in everything that walks an expression.
const MAX_NESTING: usize = 500;

impl Parser<'_> {
    pub fn expression(&mut self) -> Parsed<Expr> {
        let mut out = Vec::new();
        self.sum(&mut out)?;
        Ok(out)
    }

    fn emit(&self, out: &mut Expr, op: Op, arity: usize, first: usize) {
        out.push(Node { op, arity, span: self.span_from(first) });
    }

    fn sum(&mut self, out: &mut Expr) -> Parsed<()> {
        self.chain(out, [("+", Builtin::Add), ("-", Builtin::Subtract)], Self::product)
    }

    fn product(&mut self, out: &mut Expr) -> Parsed<()> {
        self.chain(out, [("*", Builtin::Multiply), ("/", Builtin::Divide)], Self::signed)
    }

    /// Operands joined by operators that group to the left.
    fn chain(
        &mut self,
        out: &mut Expr,
        operators: [(&str, Builtin); 2],
        operand: fn(&mut Self, &mut Expr) -> Parsed<()>,
    ) -> Parsed<()> {
        let first = self.position;
        operand(self, out)?;
        while let Some((_, builtin)) = operators.into_iter().find(|(symbol, _)| self.eat(symbol)) {
            operand(self, out)?;
            self.emit(out, Op::Builtin(builtin), 2, first);
        }
        Ok(())
    }

    /// A power binds tighter than a sign, and groups to the right.
    fn signed(&mut self, out: &mut Expr) -> Parsed<()> {
        let first = self.position;
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(self.error_at(first, format!("the expression is nested more than {MAX_NESTING} deep")));
        } else if self.eat("+") {
            self.signed(out)?;
        } else if self.eat("-") {
            self.signed(out)?;
            self.emit(out, Op::Builtin(Builtin::Negate), 1, first);
        } else {
            self.atom(out)?;
            if self.eat("^") {
                self.signed(out)?;
                self.emit(out, Op::Builtin(Builtin::Power), 2, first);
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn atom(&mut self, out: &mut Expr) -> Parsed<()> {
        let kind = self.peek().kind;
        match kind {
            Kind::Number => self.number(out),
            Kind::Name if !self.at_item_end(self.position) => self.named(out),
            _ if self.eat("(") => self.sum(out).and_then(|()| self.expect(")")),
            _ => Err(self.expected("an expression")),
        }
    }

    fn number(&mut self, out: &mut Expr) -> Parsed<()> {
        let first = self.position;
        let (literal, rounding) = number::read(&self.peek().text).map_err(|message| self.error_at(first, message))?;
        self.position += 1;
        self.emit(out, Op::Number(literal), 0, first);
        if let Some(rounding) = rounding {
            self.emit(out, Op::Builtin(rounding), 1, first);
        }
        Ok(())
    }

    /// A bound variable hides a definition, and either hides a built-in.
    fn named(&mut self, out: &mut Expr) -> Parsed<()> {
        let first = self.position;
        let name = String::from(&*self.peek().text);
        self.position += 1;
        let (op, arity) = if let Some(local) = self.locals.iter().rposition(|local| *local == name) {
            (Op::Local(local), self.local(first, local)?)
        } else if let Some(&definition) = self.definitions.get(&name) {
            self.uses.push(definition.item);
            let op = Op::Defined { item: definition.item, output: definition.output };
            (op, self.arguments(out, first, definition.arity, false)?)
        } else if let Some(binder) = Binder::named(&name) {
            (Op::Binder(binder, self.binder(out, first)?), 2)
        } else {
            let builtin = Builtin::named(&name).ok_or_else(|| self.error_at(first, self.unknown(&name)))?;
            let arity = match builtin {
                Builtin::Poly => self.coefficients(out)?,
                Builtin::Pi | Builtin::E | Builtin::Infinity => self.arguments(out, first, 0, false)?,
                Builtin::Min | Builtin::Max => self.arguments(out, first, 2, true)?,
                _ => self.arguments(out, first, 1, false)?,
            };
            (Op::Builtin(builtin), arity)
        };
        self.emit(out, op, arity, first);
        Ok(())
    }

    fn unknown(&self, name: &str) -> String {
        let lower = name.to_ascii_lowercase();
        if Builtin::named(&lower).is_some() || Binder::named(&lower).is_some() || self.definitions.contains_key(&lower)
        {
            return format!("`{name:.40}` is not defined; names are case-sensitive, so write `{lower:.40}`");
        }
        format!("`{name:.40}` is not defined")
    }

    /// An unknown function of an `ode` is written `y(t)`, and is a plain variable of its right side.
    fn local(&mut self, first: usize, local: usize) -> Parsed<usize> {
        if !(1..=self.states).contains(&local) {
            return self.arguments(&mut Vec::new(), first, 0, false);
        }
        let time = self.locals[0].clone();
        if self.eat("(") && self.eat(&time) && self.eat(")") && !self.locals[1..].contains(&time) {
            return Ok(0);
        }
        Err(self.error_at(first, format!("in its own equation this function takes just `({time:.40})`")))
    }

    fn arguments(&mut self, out: &mut Expr, first: usize, wanted: usize, or_more: bool) -> Parsed<usize> {
        let mut given = 0;
        if self.eat("(") {
            given = self.list(|parser| parser.sum(out))?.len();
            self.expect(")")?;
        }
        let problem = match wanted {
            _ if given == wanted || (or_more && given > wanted) => return Ok(given),
            0 => "is not a function; a product needs `*`".into(),
            1 if given > 1 => format!("takes 1 argument, not {given}; a decimal point is written `.`"),
            _ => format!("takes {wanted} argument{} in brackets, not {given}", if wanted == 1 { "" } else { "s" }),
        };
        Err(self.error_at(first, format!("`{:.40}` {problem}", self.token(first).text)))
    }

    /// `(E, [c0, c1, ...])`, where the list may end with a comma.
    fn coefficients(&mut self, out: &mut Expr) -> Parsed<usize> {
        self.expect("(")?;
        self.sum(out)?;
        self.expect(",")?;
        self.expect("[")?;
        let mut count = 1;
        while count == 1 || (self.eat(",") && self.peek().text != "]") {
            self.sum(out)?;
            count += 1;
        }
        self.expect("]")?;
        self.expect(")")?;
        Ok(count)
    }

    /// `(E, x, a, b)`. The variable comes after the body that uses it, so it is looked up first.
    fn binder(&mut self, out: &mut Expr, first: usize) -> Parsed<Expr> {
        self.expect("(")?;
        let comma = self.next_comma(self.position).filter(|comma| self.token(comma + 1).kind == Kind::Name);
        let usage = || format!("write `{}(EXPRESSION, VARIABLE, FROM, TO)`", self.token(first).text);
        let variable = self.token(comma.ok_or_else(|| self.error_at(first, usage()))? + 1).text.clone();
        self.locals.push(variable.into());
        let body = self.expression()?;
        self.locals.pop();
        self.expect(",")?;
        self.fresh_name()?;
        for _ in 0..2 {
            self.expect(",")?;
            self.sum(out)?;
        }
        self.expect(")")?;
        Ok(body)
    }
}
