//! The grammar of expressions.

use crate::builtins::{BINDERS, CONSTANTS, SINCE_VERSION_2, SPECIAL, SPELLINGS, builtin, parameters};
use crate::parser::{Definition, Parsed, Parser};
use crate::syntax::{Expr, Node, Op};
use crate::{lexer::Kind, number};
use alloc::{format, string::String, sync::Arc, vec::Vec};
use core::ops::RangeInclusive;
use numcert_diagnostics::wording;

const EXTREMA: [&str; 3] = ["maximum", "minimum", "supnorm"];
/// The variables of one of those.
const MAX_BOUND: usize = 100;

impl Parser<'_> {
    pub fn expression(&mut self) -> Parsed<Expr> {
        let start = self.nodes.len();
        self.sum()?;
        Ok(self.nodes.drain(start..).collect())
    }

    /// Adds an operation on the last `arity` values, whose text starts at the token `first`.
    fn emit(&mut self, op: Op, arity: usize, first: usize) {
        self.nodes.push(Node { op, arity, span: self.span_from(first) });
    }

    /// The same, for what a body that is `in` a format rounds.
    fn emit_rounded(&mut self, op: Op, arity: usize, first: usize) {
        self.emit(op, arity, first);
        if let Some(format) = self.format {
            self.emit(Op::Rounded(format), 1, first);
        }
    }

    fn sum(&mut self) -> Parsed<()> {
        let first = self.position;
        self.product()?;
        while let Some(operator) = self.eat_any(&["+", "-"]) {
            self.product()?;
            self.emit_rounded(Op::Builtin(operator), 2, first);
        }
        Ok(())
    }

    fn product(&mut self) -> Parsed<()> {
        let first = self.position;
        self.signed()?;
        while let Some(operator) = self.eat_any(&["*", "/"]) {
            self.signed()?;
            self.emit_rounded(Op::Builtin(operator), 2, first);
        }
        Ok(())
    }

    /// A power binds tighter than a sign, and groups to the right.
    fn signed(&mut self) -> Parsed<()> {
        let first = self.position;
        self.descend()?;
        if self.eat("+") {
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
        let first = self.position;
        if self.peek().kind == Kind::Number {
            self.number(first)
        } else if self.peek().kind == Kind::Name && !self.at_item_end(first) {
            self.named(first)
        } else if self.eat("(") {
            self.sum()?;
            self.expect(")")
        } else {
            Err(self.expected("an expression"))
        }
    }

    fn number(&mut self, first: usize) -> Parsed<()> {
        let number = number::read(self.text(first)).map_err(|message| self.error_at(first, message))?;
        self.position += 1;
        match number.rounding {
            Some(suffix) => {
                self.emit(Op::Number(number.literal), 0, first);
                self.emit_rounded(Op::Builtin(suffix), 1, first);
            }
            None => self.emit_rounded(Op::Number(number.literal), 0, first),
        }
        Ok(())
    }

    /// A bound variable hides a definition, and either hides a built-in.
    fn named(&mut self, first: usize) -> Parsed<()> {
        self.position += 1;
        let name = self.text(first);
        if let Some(local) = self.locals.iter().rposition(|local| local == name) {
            self.local(first, local)?;
            self.last_mentioned = self.last_mentioned.max(self.local_names.contains(&local).then_some(local));
            self.emit(Op::Local(local), 0, first);
        } else if let Some(&Definition { item, output, arity }) = self.definitions.get(name) {
            self.uses.push(item);
            self.arguments(first, arity..=arity)?;
            self.emit(Op::Defined { item, output }, arity, first);
        } else if let Some(name) = builtin(name) {
            self.builtin(first, name)?;
        } else if let Some((Definition { item, output, arity: 1 }, order)) = self.primed(name) {
            self.version = 2;
            self.uses.push(item);
            self.arguments(first, 1..=1)?;
            self.emit(Op::Primed { item, output, order }, 1, first);
        } else {
            let is_defined = |name: &str| builtin(name).is_some() || self.definitions.contains_key(name);
            return Err(self.error_at(first, wording::undefined(&self.around(first), is_defined)));
        }
        Ok(())
    }

    /// For `f''`, the definition of `f` and the number of primes, unless a variable hides it.
    fn primed(&self, name: &str) -> Option<(Definition, usize)> {
        let plain = name.trim_end_matches('\'');
        let is_hidden = self.locals.iter().any(|local| local == plain);
        let definition = self.definitions.get(plain).filter(|_| !is_hidden)?;
        Some((*definition, name.len() - plain.len()))
    }

    fn builtin(&mut self, first: usize, name: &'static str) -> Parsed<()> {
        let spelling = SPELLINGS.iter().find(|(written, _)| *written == name);
        if SINCE_VERSION_2.contains(&name) || SPECIAL.contains(&name) || spelling.is_some() {
            self.version = 2;
        }
        let name = spelling.map_or(name, |(_, meant)| meant);
        let before = self.nodes.len();
        let arity = match name {
            _ if BINDERS.contains(&name) => return self.binder(first, name),
            "if" => return self.choice(first),
            "diff" => return self.diff(first),
            "unrounded" => return self.unrounded(first),
            "fma" => self.arguments(first, 3..=3)?,
            "poly" | "table" => self.coefficients()?,
            "min" | "max" => self.arguments(first, 2..=usize::MAX)?,
            _ if CONSTANTS.contains(&name) => self.arguments(first, 0..=0)?,
            _ => self.arguments(first, parameters(name).len()..=parameters(name).len())?,
        };
        match name {
            "sqrt" | "fma" => self.emit_rounded(Op::Builtin(name), arity, first),
            _ => self.emit(Op::Builtin(name), arity, first),
        }
        if matches!(name, "f32" | "f64" | "f80" | "f128") && self.nodes[before..].iter().any(may_be_irrational) {
            self.version = 2;
        }
        Ok(())
    }

    /// `(E)`
    fn unrounded(&mut self, first: usize) -> Parsed<()> {
        let body = self.after("(")?.expression()?;
        self.expect(")")?;
        self.emit(Op::Unrounded(body), 0, first);
        Ok(())
    }

    /// An unknown function of an `ode` is written `y(t)`, and is a plain variable of its right side.
    fn local(&mut self, first: usize, local: usize) -> Parsed<()> {
        if local == 0 || local > self.states {
            self.arguments(first, 0..=0)?;
            return Ok(());
        }
        let time = self.locals[0].clone();
        let time_is_hidden = self.locals[1..].contains(&time);
        if self.eat("(") && self.eat(&time) && self.eat(")") && !time_is_hidden {
            return Ok(());
        }
        Err(self.error_at(first, format!("in its own equation this function takes just `({time:.40})`")))
    }

    /// Reads the arguments of the name at `first`, if it has any, and says how many there are.
    fn arguments(&mut self, first: usize, wanted: RangeInclusive<usize>) -> Parsed<usize> {
        let mut given = 0;
        if self.eat("(") {
            given = self.list(Self::sum)?.len();
            self.expect(")")?;
        }
        if !wanted.contains(&given) {
            let message = wording::wrong_arguments(&self.around(first), *wanted.start(), given);
            return Err(self.error_at(first, message));
        }
        Ok(given)
    }

    /// `(E, [c0, c1, ...])`, where the list may end with a comma. Counts `E` and the coefficients.
    fn coefficients(&mut self) -> Parsed<usize> {
        self.after("(")?.sum()?;
        self.after(",")?.after("[")?.sum()?;
        let mut count = 2;
        while self.eat(",") && self.peek().text != "]" {
            self.sum()?;
            count += 1;
        }
        self.after("]")?.expect(")")?;
        Ok(count)
    }

    /// `(CONDITION, A, B)`
    fn choice(&mut self, first: usize) -> Parsed<()> {
        self.descend()?;
        let condition = self.after("(")?.condition()?;
        self.after(",")?.sum()?;
        self.after(",")?.sum()?;
        self.expect(")")?;
        self.depth -= 1;
        self.emit(Op::If(Arc::new(condition)), 2, first);
        Ok(())
    }

    /// `(E, x)`
    fn diff(&mut self, first: usize) -> Parsed<()> {
        let mentioned_outside = self.last_mentioned.take();
        let body = self.after("(")?.expression()?;
        let name = self.after(",")?.fresh_name()?;
        let Some(local) = self.locals.iter().rposition(|local| *local == name) else {
            return Err(self.error_at(self.position - 1, format!("`{name:.40}` is not a variable here")));
        };
        // Its value was found before the `diff`, so it would count as a constant.
        if let Some(later) = self.last_mentioned.filter(|&mentioned| mentioned > local) {
            let later = &self.locals[later];
            return Err(self.error_at(
                first,
                format!("`diff` cannot see into `{later:.40}`, which is named after `{name:.40}`: make it a function"),
            ));
        }
        self.last_mentioned = self.last_mentioned.max(mentioned_outside);
        self.expect(")")?;
        self.emit(Op::Diff(body, local), 0, first);
        Ok(())
    }

    /// `(E, x, a, b)`. An extremum may go on with more variables, each with its ends.
    fn binder(&mut self, first: usize, name: &'static str) -> Parsed<()> {
        self.expect("(")?;
        let variables = self.bound_variables(if EXTREMA.contains(&name) { MAX_BOUND } else { 1 });
        if variables.is_empty() {
            return Err(self.error_at(first, format!("write `{name}(EXPRESSION, VARIABLE, FROM, TO)`")));
        } else if let Some(index) = (1..variables.len()).find(|&index| variables[..index].contains(&variables[index])) {
            return Err(self.error_at(first, format!("the variable `{:.40}` is named twice", variables[index])));
        } else if variables.len() > 1 {
            self.version = 2;
        }
        let (outside, count) = (self.locals.len(), variables.len());
        self.locals.extend(variables);
        let body = self.expression()?;
        self.locals.truncate(outside);
        for _ in 0..count {
            self.after(",")?.fresh_name()?;
            self.after(",")?.sum()?;
            self.after(",")?.sum()?;
        }
        self.expect(")")?;
        self.emit(Op::Binder(name, body), 2 * count, first);
        Ok(())
    }

    /// They come after the body that uses them, so they are looked up first.
    fn bound_variables(&self, most: usize) -> Vec<String> {
        let (mut variables, mut comma) = (Vec::new(), self.next_comma(self.position));
        while let Some(before) = comma.filter(|&comma| self.token(comma + 1).kind == Kind::Name) {
            variables.push(self.text(before + 1).into());
            let after = |comma: usize| self.next_comma(comma + 1);
            comma = Some(before).filter(|_| variables.len() < most).and_then(after).and_then(after).and_then(after);
        }
        variables
    }
}

/// Version 1 of the format rounds only rational numbers.
fn may_be_irrational(node: &Node) -> bool {
    const RATIONAL: [&str; 13] = ["+", "-", "*", "/", "^", "abs", "min", "max", "poly", "f32", "f64", "f80", "f128"];
    match node.op {
        Op::Builtin(name) => !RATIONAL.contains(&name),
        _ => matches!(node.op, Op::Binder(..)),
    }
}
