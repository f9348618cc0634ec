//! From the syntax tree to values.

use super::builtin::apply;
use super::names::Names;
use super::number::literal;
use super::value::{Builder, Clause, Level, Value};
use crate::obstacle::Obstacle;
use crate::proof::Proposition;
use crate::term::Term;
use numcert_cert_format::Claims;
use numcert_cert_format::builtins::{DERIVED, parameters};
use numcert_cert_format::syntax::{Body, Node, Op};
use std::collections::BTreeSet;
use std::mem;

/// Each call is written out, so the count of nodes can double with each definition.
const MAX_NODES: usize = 1_000_000;
const MAX_CALL_DEPTH: usize = 100;
const TOO_LARGE: &str = "an expression that is too large once its definitions are written out";

pub struct Lowering<'a> {
    pub claims: &'a Claims,
    pub names: Names,
    pub builder: Builder,
    /// The definitions that the texts so far mention.
    pub mentioned: BTreeSet<usize>,
    nodes: usize,
    call_depth: usize,
}

impl<'a> Lowering<'a> {
    pub fn new(claims: &'a Claims, names: Names) -> Self {
        Self { claims, names, builder: Builder::default(), mentioned: BTreeSet::new(), nodes: 0, call_depth: 0 }
    }

    pub fn take_conditions(&mut self) -> Vec<Clause> {
        mem::take(&mut self.builder.conditions)
    }

    /// A variable that a binder makes, at this place in its scope.
    pub fn bound_variable(&mut self, position: usize) -> Value {
        Value::atom(self.builder.terms.x(), self.names.local(position))
    }

    /// An expression that is given as text, such as a bound or a formula for a function.
    pub fn formula(&mut self, source: &str, names: &[&str], scope: &[Value]) -> Result<Value, Obstacle> {
        let expression = Claims::parse_expression(source, names).map_err(|_| Obstacle::uses("a malformed formula"))?;
        self.expression(&expression, scope)
    }

    pub fn expression(&mut self, nodes: &[Node], scope: &[Value]) -> Result<Value, Obstacle> {
        let mut stack: Vec<Value> = Vec::new();
        for node in nodes {
            let operands = stack.split_off(stack.len() - node.arity);
            let value = self.node(&node.op, &operands, scope)?;
            self.nodes += 1;
            if self.nodes > MAX_NODES || !self.builder.terms.is_manageable(value.term) {
                return Err(Obstacle::uses(TOO_LARGE));
            }
            stack.push(value);
        }
        stack.pop().ok_or_else(|| Obstacle::uses("an empty expression"))
    }

    fn node(&mut self, op: &Op, operands: &[Value], scope: &[Value]) -> Result<Value, Obstacle> {
        match (op, operands) {
            (Op::Number(number), _) => literal(&mut self.builder, number),
            (Op::Local(position), _) => Ok(scope[*position].clone()),
            (Op::Builtin(name) | Op::Rounded(name), _) => self.builtin(name, operands),
            (Op::Defined { item, .. }, _) => self.call(*item, operands),
            (Op::Binder("integral", body), [start, end]) => self.integral(body, [start, end], scope),
            (Op::Binder(name @ ("supnorm" | "maximum" | "minimum"), _), [_, _]) => {
                Err(Obstacle::uses(&format!("`{name}` inside a larger expression")))
            }
            (Op::Binder(name, _), [_, _]) => Err(Obstacle::uses(&format!("`{name}`"))),
            (Op::Binder(name, _), _) => Err(Obstacle::uses(&format!("`{name}` over several variables"))),
            (Op::If(_), _) => Err(Obstacle::uses("`if`")),
            (Op::Diff(..) | Op::Primed { .. }, _) => Err(Obstacle::uses("a derivative")),
            (Op::Unrounded(_), _) => Err(Obstacle::uses("`unrounded`")),
        }
    }

    fn builtin(&mut self, name: &str, operands: &[Value]) -> Result<Value, Obstacle> {
        if let Some(value) = apply(&mut self.builder, name, operands)? {
            return Ok(value);
        }
        match DERIVED.iter().find(|derived| derived.0 == name) {
            Some((_, formula)) => self.formula(formula, parameters(name), operands),
            None if name == "inf" => Err(Obstacle::uses("an infinite range")),
            None => Err(Obstacle::uses(&format!("`{name}`"))),
        }
    }

    /// The values of the local names of a definition, and then its own. `name_of` gives a local its text.
    fn body(
        &mut self,
        item: usize,
        arguments: &[Value],
        name_of: impl Fn(&Names, usize, &Value) -> Value,
    ) -> Result<(Vec<Value>, Value), Obstacle> {
        let Body::Let { locals, value, .. } = &self.claims.items()[item].body else {
            return Err(Obstacle::uses("an `ode` or a `solve`"));
        };
        if self.call_depth == MAX_CALL_DEPTH {
            return Err(Obstacle::uses(TOO_LARGE));
        }
        self.call_depth += 1;
        let mut scope: Vec<_> =
            arguments.iter().map(|argument| Value { is_parametric: true, ..argument.clone() }).collect();
        let mut values = Vec::new();
        for local in locals {
            let value = self.expression(local, &scope)?;
            scope.push(name_of(&self.names, scope.len(), &value));
            values.push(value);
        }
        let value = self.expression(value, &scope)?;
        self.call_depth -= 1;
        Ok((values, value))
    }

    fn call(&mut self, item: usize, arguments: &[Value]) -> Result<Value, Obstacle> {
        let (_, value) = self.body(item, arguments, |_, _, value| value.clone())?;
        self.mentioned.insert(item);
        Ok(Value::call(value.term, self.names.item(item), &arguments.iter().collect::<Vec<_>>()))
    }

    /// The Coq sentence for a definition.
    pub fn definition(&mut self, item: usize) -> Result<String, Obstacle> {
        let count = if let Body::Let { parameters, .. } = self.claims.items()[item].body { parameters } else { 0 };
        // Any constant will do for a parameter, since no text depends on it.
        let anything = self.builder.terms.make(Term::Pi);
        let parameters: Vec<_> = (0..count).map(|position| Value::atom(anything, self.names.local(position))).collect();
        let name_of = |names: &Names, position, value: &Value| Value {
            text: names.local(position),
            level: Level::Atom,
            ..*value
        };
        let (locals, value) = self.body(item, &parameters, name_of)?;
        let mut text = format!("Definition {}", self.names.item(item));
        for parameter in &parameters {
            text += &format!(" ({} : R)", parameter.text);
        }
        text += " : R :=\n  ";
        for (index, local) in locals.iter().enumerate() {
            text += &format!("let {} := {} in\n  ", self.names.local(count + index), local.text);
        }
        Ok(text + &value.text + ".")
    }

    fn integral(&mut self, body: &[Node], [start, end]: [&Value; 2], scope: &[Value]) -> Result<Value, Obstacle> {
        if ![start, end].iter().all(|end| self.builder.terms.is_constant(end.term)) {
            return Err(Obstacle::uses("an integral with a variable end"));
        }
        // All variables are one term, so an outer one would be taken for that of the integral.
        let varies =
            |position: usize| scope.get(position).is_some_and(|value| !self.builder.terms.is_constant(value.term));
        if body.iter().any(|node| matches!(node.op, Op::Local(position) if varies(position))) {
            return Err(Obstacle::uses("an integrand with an outer variable"));
        }
        let variable = self.bound_variable(scope.len());
        let outer = self.take_conditions();
        let integrand = self.expression(body, &[scope, std::slice::from_ref(&variable)].concat())?;
        let inner = mem::replace(&mut self.builder.conditions, outer);

        let term = self.builder.terms.make(Term::Integral([integrand.term, start.term, end.term]));
        let function = Value {
            text: format!("(fun {} : R => {})", variable.text, integrand.text),
            level: Level::Atom,
            ..integrand
        };
        let parts = self.builder.terms.subterms(&[integrand.term]);
        let (mut varying, mut texts) = (Vec::new(), Vec::new());
        for Clause { proposition, text } in inner {
            match proposition {
                Proposition::Domain(id) if !self.builder.terms.is_constant(id) => {
                    if !parts.contains(&id) {
                        return Err(Obstacle::uses("an integrand that ignores an argument which may be undefined"));
                    }
                    varying.push(id);
                    texts.push(text);
                }
                _ => self.builder.require(proposition, text),
            }
        }
        if !varying.is_empty() {
            let (x, ends) = (&variable.text, format!("{} {}", start.at(Level::Atom), end.at(Level::Atom)));
            let text = format!("(forall {x} : R, Rmin {ends} <= {x} <= Rmax {ends} -> {})", texts.join(" /\\ "));
            self.builder.require(Proposition::Throughout(term, varying), text);
        }
        self.builder.require(Proposition::Domain(term), Value::call(term, "ex_RInt", &[&function, start, end]).text);
        Ok(Value::call(term, "RInt", &[&function, start, end]))
    }
}
