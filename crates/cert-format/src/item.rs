//! The grammar of items and statements.

use crate::builtins::{FORMATS, builtin};
use crate::parser::{Definition, Parsed, Parser};
use crate::printer::print;
use crate::syntax::{Body, Component, Condition, Expr, Item, Link, Node, Op, Relation, Span, Variable, Width};
use alloc::{format, string::String, vec, vec::Vec};
use numcert_diagnostics::wording::ODE_USAGE;

/// Of one definition, claim or system.
const MAX_VARIABLES: usize = 2000;

/// `(time) = value`
#[derive(Clone)]
struct InitialValue {
    time: Expr,
    value: Expr,
}

/// What an `ode` has said so far about one of its components.
#[derive(Clone, Default)]
struct Draft {
    rate: Option<Expr>,
    initial: Option<InitialValue>,
}

impl Parser<'_> {
    /// Reads the item that will have this index.
    pub fn item(&mut self, index: usize) -> Parsed<Item> {
        let first = self.position;
        let name = self.text(first + 1).trim_end_matches('\'').into();
        self.version = 1;
        let body = self.body()?;
        let mut item = Item {
            name,
            body,
            span: self.span_from(first),
            text: print(&self.tokens[first..self.position], self.version),
            uses: core::mem::take(&mut self.uses),
            hides: Vec::new(),
            version: self.version,
        };
        if !self.eat(";") && !self.at_item_end(self.position) {
            return Err(self.expected("an operator or the next item"));
        }
        let arity = match item.body {
            Body::Let { parameters, .. } => parameters,
            Body::Ode(_) => 1,
            _ => 0,
        };
        for (output, name) in defined_names(&item).into_iter().enumerate() {
            if self.definitions.contains_key(&name) {
                return Err(self.error_at(first + 1, format!("`{name:.40}` is already defined")));
            }
            item.hides.extend(builtin(&name));
            self.definitions.insert(name, Definition { item: index, output, arity });
        }
        self.locals.clear();
        self.local_names = 0..0;
        Ok(item)
    }

    fn body(&mut self) -> Parsed<Body> {
        if self.eat("let") {
            self.definition()
        } else if self.eat("claim") {
            self.claim()
        } else if self.eat("enclose") {
            self.enclose()
        } else if self.eat("ode") {
            self.ode()
        } else if self.eat("solve") {
            self.solve()
        } else {
            Err(self.expected("`let`, `claim`, `enclose`, `ode` or `solve`"))
        }
    }

    fn bind(&mut self, name: String) -> Parsed<()> {
        if self.locals.contains(&name) {
            return Err(self.error_at(self.position - 1, format!("the variable `{name:.40}` is named twice")));
        }
        self.add_local(name)
    }

    fn add_local(&mut self, name: String) -> Parsed<()> {
        if self.locals.len() >= MAX_VARIABLES {
            return Err(self.error_at(self.position - 1, format!("there are more than {MAX_VARIABLES} variables")));
        }
        self.locals.push(name);
        Ok(())
    }

    fn definition(&mut self) -> Parsed<Body> {
        self.fresh_name()?;
        if self.eat("(") {
            self.list(Self::parameter)?;
            self.expect(")")?;
        }
        let parameters = self.locals.len();
        if self.eat_since(2, "in") {
            self.format = Some(self.eat_any(&FORMATS).ok_or_else(|| self.expected("`f32` or `f64`"))?);
        }
        let is_block = self.after("=")?.eat_since(2, "{");
        let locals = if is_block { self.local_names()? } else { Vec::new() };
        let value = self.expression()?;
        if is_block {
            self.eat(";");
            self.expect("}")?;
        }
        Ok(Body::Let { parameters, format: self.format.take(), locals, value })
    }

    /// Each `name = VALUE;` at the start of a block. A name hides an earlier one from there on.
    fn local_names(&mut self) -> Parsed<Vec<Expr>> {
        let (first, mut values) = (self.locals.len(), Vec::new());
        while self.text(self.position + 1) == "=" {
            let name = self.fresh_name()?;
            values.push(self.after("=")?.expression()?);
            self.add_local(name)?;
            self.local_names = first..self.locals.len();
            self.expect(";")?;
        }
        Ok(values)
    }

    fn parameter(&mut self) -> Parsed<()> {
        let name = self.fresh_name()?;
        self.bind(name)
    }

    fn claim(&mut self) -> Parsed<Body> {
        self.fresh_name()?;
        self.expect(":")?;
        let mut variables = Vec::new();
        let mut constraints = Vec::new();
        if self.eat("forall") {
            variables = self.list(Self::variable)?;
            if self.eat("where") {
                constraints = self.list(Self::condition)?;
            }
            self.expect(":")?;
        }
        let condition = self.condition()?;
        Ok(Body::Claim { variables, constraints: Condition::All(constraints), condition })
    }

    /// `x`, `x in [a, b]` or `x in f64[a, b]`. The range is read before the name is bound.
    fn variable(&mut self) -> Parsed<Variable> {
        let name = self.fresh_name()?;
        let mut variable = Variable { name, range: None, open: [false; 2], format: None };
        if self.eat("in") {
            variable.format = FORMATS.into_iter().find(|format| self.eat_since(2, format));
            let (ends, open) = self.range()?;
            (variable.range, variable.open) = (Some(ends), open);
        }
        self.bind(variable.name.clone())?;
        Ok(variable)
    }

    fn enclose(&mut self) -> Parsed<Body> {
        self.fresh_name()?;
        let value = self.after(":")?.expression()?;
        let width = self.width()?;
        Ok(Body::Enclose { value, width })
    }

    fn width(&mut self) -> Parsed<Width> {
        if self.eat("within") {
            return Ok(Width::Absolute(self.expression()?));
        }
        if !self.eat("to") {
            return Err(self.expected("`to N digits`, `to N bits` or `within WIDTH`"));
        }
        let Ok(count) = self.peek().text.parse() else {
            return Err(self.expected("a whole number of digits or bits"));
        };
        self.position += 1;
        if self.eat("digits") || self.eat("digit") {
            Ok(Width::Relative { base: 10, count })
        } else if self.eat("bits") || self.eat("bit") {
            Ok(Width::Relative { base: 2, count })
        } else {
            Err(self.expected("`digits` or `bits`"))
        }
    }

    fn solve(&mut self) -> Parsed<Body> {
        let first = self.position;
        let unknowns = self.list(Self::variable)?;
        let equations = Condition::All(self.after(":")?.list(Self::comparison)?);
        let equations: Vec<Link> = equations.links().into_iter().cloned().collect();
        let is_plain = |x: &Variable| x.range.is_some() && !x.open.contains(&true) && x.format.is_none();
        if !unknowns.iter().all(is_plain) {
            return Err(self.error_at(first, "each unknown needs a range with closed ends, as in `x in [0, 1]`"));
        }
        let all_equal = equations.iter().all(|link| link.relation == Relation::Equal);
        if equations.len() != unknowns.len() || !all_equal {
            return Err(self.error_at(first, "`solve` needs one equation for each unknown"));
        }
        Ok(Body::Solve { unknowns, equations })
    }

    /// A function's highest derivative has the equation, and each lower one is a component with an initial value.
    fn ode(&mut self) -> Parsed<Body> {
        let first = self.position;
        let names = self.component_names();
        let mut drafts = vec![Draft::default(); names.len()];
        self.list(|parser| parser.ode_part(&names, &mut drafts))?;
        let mut components = Vec::new();
        for (name, draft) in names.iter().zip(drafts) {
            match component(name, draft, &names, self.span_from(first)) {
                Some(component) => components.push(component),
                None => return Err(self.error_at(first, ODE_USAGE)),
            }
        }
        Ok(Body::Ode(components))
    }

    /// Looks ahead at the head of each part. The components are the heads whose derivative is a head too.
    fn component_names(&self) -> Vec<String> {
        let mut start = self.position;
        let mut heads = vec![String::from(self.text(start))];
        while heads.len() < MAX_VARIABLES {
            let Some(comma) = self.next_comma(start) else { break };
            start = comma + 1;
            heads.push(self.text(start).into());
        }
        let mut names = heads.clone();
        names.retain(|name| derivative_of(name, &heads).is_some());
        names
    }

    /// The initial value of a component, or the equation for its derivative. Neither may be given twice.
    fn ode_part(&mut self, names: &[String], drafts: &mut [Draft]) -> Parsed<()> {
        let first = self.position;
        let head = self.peek().text.clone();
        self.position += 1;
        let mut is_new = false;
        if let Some(index) = names.iter().position(|name| *name == head) {
            is_new = drafts[index].initial.is_none();
            drafts[index].initial = Some(self.initial_value()?);
        } else if let Some(index) = antiderivative_of(&head, names) {
            is_new = drafts[index].rate.is_none();
            drafts[index].rate = Some(self.right_side(names)?);
        }
        if !is_new {
            return Err(self.error_at(first, ODE_USAGE));
        }
        Ok(())
    }

    fn initial_value(&mut self) -> Parsed<InitialValue> {
        let time = self.after("(")?.expression()?;
        let value = self.after(")")?.after("=")?.expression()?;
        Ok(InitialValue { time, value })
    }

    /// `(t) = RATE`
    fn right_side(&mut self, names: &[String]) -> Parsed<Expr> {
        let Ok(time) = self.after("(")?.fresh_name() else {
            return Err(self.error_at(self.position - 2, ODE_USAGE));
        };
        self.locals = vec![time];
        self.locals.extend_from_slice(names);
        self.states = names.len();
        let rate = self.after(")")?.after("=")?.expression()?;
        self.locals.clear();
        self.states = 0;
        Ok(rate)
    }
}

/// The component `name` of an `ode` whose components are `names`, if it has all that it needs.
fn component(name: &str, draft: Draft, names: &[String], span: Span) -> Option<Component> {
    if name.ends_with('\'') && antiderivative_of(name, names).is_none() {
        return None;
    }
    let initial = draft.initial?;
    let rate = match draft.rate {
        Some(rate) => rate,
        // With no equation of its own, the rate of `y` is the component `y'`. Local 0 is the time.
        None => {
            let op = Op::Local(1 + derivative_of(name, names)?);
            Expr::from([Node { op, arity: 0, span }])
        }
    };
    Some(Component { name: name.into(), rate, time: initial.time, initial: initial.value })
}

/// For `y`, where `y'` is in `names`.
fn derivative_of(name: &str, names: &[String]) -> Option<usize> {
    names.iter().position(|other| other.strip_suffix('\'') == Some(name))
}

/// For `y'`, where `y` is in `names`.
fn antiderivative_of(name: &str, names: &[String]) -> Option<usize> {
    let lower = name.strip_suffix('\'')?;
    names.iter().position(|other| other == lower)
}

/// The names that later items may use.
fn defined_names(item: &Item) -> Vec<String> {
    match &item.body {
        Body::Let { .. } => vec![item.name.clone()],
        Body::Ode(components) => components.iter().map(|y| y.name.clone()).collect(),
        Body::Solve { unknowns, .. } => unknowns.iter().map(|x| x.name.clone()).collect(),
        Body::Claim { .. } | Body::Enclose { .. } => Vec::new(),
    }
}
