//! The grammar of items and statements.

use crate::parser::{Definition, Parsed, Parser};
use crate::syntax::Relation::{self, AtMost, Equal, Less};
use crate::syntax::{Body, Component, Expr, Item, Link, Node, Op, Variable, Width};
use crate::{builtins::builtin, printer::print};
use alloc::{format, string::String, vec, vec::Vec};
use numcert_diagnostics::wording::ODE_USAGE;

/// Of one definition, claim or system.
const MAX_VARIABLES: usize = 2000;

const RELATIONS: [(&str, Relation); 5] = [("<", Less), ("<=", AtMost), (">", Less), (">=", AtMost), ("=", Equal)];

impl Parser<'_> {
    /// Reads the item that will have this index.
    pub fn item(&mut self, index: usize) -> Parsed<Item> {
        let first = self.position;
        let read = match &*self.peek().text {
            "let" => Self::definition,
            "claim" => Self::claim,
            "enclose" => Self::enclose,
            "ode" => Self::ode,
            "solve" => Self::solve,
            _ => return Err(self.expected("`let`, `claim`, `enclose`, `ode` or `solve`")),
        };
        self.position += 1;
        let name = self.peek().text.trim_end_matches('\'').into();
        let (body, names) = read(self)?;
        let (span, text) = (self.span_from(first), print(&self.tokens[first..self.position]));
        if !self.eat(";") && !self.at_item_end(self.position) {
            return Err(self.expected("an operator or the next item"));
        }
        let hides = names.iter().filter_map(|(name, _)| builtin(name)).collect();
        for (output, (name, arity)) in names.into_iter().enumerate() {
            if self.definitions.insert(name.clone(), Definition { item: index, output, arity }).is_some() {
                return Err(self.error_at(first + 1, format!("`{name:.40}` is already defined")));
            }
        }
        self.locals.clear();
        Ok(Item { name, body, span, text, uses: core::mem::take(&mut self.uses), hides })
    }

    fn bind(&mut self, name: String) -> Parsed<()> {
        if self.locals.contains(&name) {
            return Err(self.error_at(self.position - 1, format!("the variable `{name:.40}` is named twice")));
        } else if self.locals.len() >= MAX_VARIABLES {
            return Err(self.error_at(self.position - 1, format!("there are more than {MAX_VARIABLES} variables")));
        }
        self.locals.push(name);
        Ok(())
    }

    fn definition(&mut self) -> Parsed<(Body, Names)> {
        let name = self.fresh_name()?;
        if self.eat("(") {
            self.list(|parser| parser.fresh_name().and_then(|parameter| parser.bind(parameter)))?;
            self.expect(")")?;
        }
        let parameters = self.locals.len();
        Ok((Body::Let { parameters, value: self.after("=")?.expression()? }, vec![(name, parameters)]))
    }

    fn claim(&mut self) -> Parsed<(Body, Names)> {
        self.fresh_name()?;
        self.expect(":")?;
        let (mut variables, mut constraints) = (Vec::new(), Vec::new());
        if self.eat("forall") {
            variables = self.list(Self::variable)?;
            if self.eat("where") {
                constraints = self.list(Self::comparison)?.concat();
            }
            self.expect(":")?;
        }
        Ok((Body::Claim { variables, constraints, links: self.comparison()? }, Vec::new()))
    }

    /// `x` or `x in [a, b]`. The range is read before the name is bound.
    fn variable(&mut self) -> Parsed<Variable> {
        let name = self.fresh_name()?;
        let range = if self.eat("in") { Some(self.range()?) } else { None };
        self.bind(name.clone())?;
        Ok(Variable { name, range })
    }

    fn range(&mut self) -> Parsed<[Expr; 2]> {
        let ends = [self.after("[")?.expression()?, self.after(",")?.expression()?];
        self.expect("]").map(|()| ends)
    }

    fn comparison(&mut self) -> Parsed<Vec<Link>> {
        let (first, mut left, mut links) = (self.position, self.expression()?, Vec::new());
        if self.eat("in") {
            let [low, high] = self.range()?;
            links = vec![(low, AtMost, left.clone()), (left, AtMost, high)];
        } else {
            while let Some((symbol, relation)) = RELATIONS.into_iter().find(|(symbol, _)| self.eat(symbol)) {
                let (a, b) = (core::mem::replace(&mut left, self.expression()?), left.clone());
                links.push(if symbol.starts_with('>') { (b, relation, a) } else { (a, relation, b) });
            }
        }
        let link = |(left, relation, right)| Link { left, relation, right, span: self.span_from(first) };
        let links: Vec<_> = links.into_iter().map(link).collect();
        if links.is_empty() { Err(self.expected("a comparison such as `<=`")) } else { Ok(links) }
    }

    fn enclose(&mut self) -> Parsed<(Body, Names)> {
        self.fresh_name()?;
        let value = self.after(":")?.expression()?;
        let width = if self.eat("within") {
            Width::Absolute(self.expression()?)
        } else if self.eat("to") {
            let count = self.peek().text.parse().map_err(|_| self.expected("a whole number of digits or bits"))?;
            self.position += 1;
            let unit = [("digits", 10), ("digit", 10), ("bits", 2), ("bit", 2)].into_iter().find(|u| self.eat(u.0));
            Width::Relative { base: unit.ok_or_else(|| self.expected("`digits` or `bits`"))?.1, count }
        } else {
            return Err(self.expected("`to N digits`, `to N bits` or `within WIDTH`"));
        };
        Ok((Body::Enclose { value, width }, Vec::new()))
    }

    fn solve(&mut self) -> Parsed<(Body, Names)> {
        let first = self.position;
        let unknowns = self.list(Self::variable)?;
        let equations = self.after(":")?.list(Self::comparison)?.concat();
        if unknowns.iter().any(|unknown| unknown.range.is_none()) {
            return Err(self.error_at(first, "each unknown needs a range, as in `x in [0, 1]`"));
        } else if equations.len() != unknowns.len() || equations.iter().any(|link| link.relation != Equal) {
            return Err(self.error_at(first, "`solve` needs one equation for each unknown"));
        }
        let names = unknowns.iter().map(|unknown| (unknown.name.clone(), 0)).collect();
        Ok((Body::Solve { unknowns, equations }, names))
    }

    /// A function's highest derivative has the equation, and each lower one is a component with an initial value.
    fn ode(&mut self) -> Parsed<(Body, Names)> {
        let first = self.position;
        let starts = core::iter::successors(Some(first), |&start| self.next_comma(start).map(|comma| comma + 1));
        let heads: Vec<String> = starts.take(MAX_VARIABLES).map(|start| self.text(start).into()).collect();
        let derivative_of = |name: &str, all: &[String]| all.iter().position(|d| d.strip_suffix('\'') == Some(name));
        let states: Vec<String> = heads.iter().filter(|head| derivative_of(head, &heads).is_some()).cloned().collect();
        let (mut rates, mut values) = (vec![None; states.len()], vec![None; states.len()]);
        self.list(|parser| {
            let (head, name) = (parser.position, parser.peek().text.clone());
            let find = |name: &str| states.iter().position(|state| state == name);
            parser.position += 1;
            let is_new = if let Some(state) = find(&name) {
                values[state].replace(parser.initial_value()?).is_none()
            } else if let Some(state) = name.strip_suffix('\'').and_then(find) {
                rates[state].replace(parser.right_side(&states)?).is_none()
            } else {
                false
            };
            if is_new { Ok(()) } else { Err(parser.error_at(head, ODE_USAGE)) }
        })?;
        let mut components = Vec::new();
        for ((name, rate), value) in states.iter().zip(rates).zip(values) {
            let local = |state: usize| Node { op: Op::Local(state + 1), arity: 0, span: self.span_from(first) };
            let next = derivative_of(name, &states).map(|state| [local(state)].into());
            let has_lower = name.strip_suffix('\'').is_none_or(|lower| states.iter().any(|state| state == lower));
            let (Some(rate), Some((time, initial)), true) = (rate.or(next), value, has_lower) else {
                return Err(self.error_at(first, ODE_USAGE));
            };
            components.push(Component { name: name.clone(), rate, time, initial });
        }
        Ok((Body::Ode(components), states.into_iter().map(|state| (state, 1)).collect()))
    }

    /// `(TIME) = VALUE`
    fn initial_value(&mut self) -> Parsed<(Expr, Expr)> {
        let time = self.after("(")?.expression()?;
        Ok((time, self.after(")")?.after("=")?.expression()?))
    }

    /// `(t) = RATE`
    fn right_side(&mut self, states: &[String]) -> Parsed<Expr> {
        let time = self.after("(")?.fresh_name().map_err(|_| self.error_at(self.position - 2, ODE_USAGE))?;
        self.locals = core::iter::once(time).chain(states.iter().cloned()).collect();
        self.states = states.len();
        let rate = self.after(")")?.after("=")?.expression()?;
        (self.locals, self.states) = (Vec::new(), 0);
        Ok(rate)
    }
}

/// The names that an item defines, each with its number of arguments.
type Names = Vec<(String, usize)>;
