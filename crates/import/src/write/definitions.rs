//! One definition for each decision and each result.

use super::text::{Text, list};
use crate::format::{Format, exact, two_to};
use crate::names::Names;
use crate::symbolic::{Graph, Id, Node, Op, Span, Sum};
use crate::tree::Tree;
use rug::{Integer, Rational};
use std::collections::{BTreeMap, BTreeSet, HashMap};

const UNDEFINED: &str = "1/0";
/// A longer expression gets a name.
const MAX_LENGTH: usize = 100;
/// More pieces than this are halved first, so that the nesting stays shallow.
const MAX_CHAIN: usize = 40;

struct Writer<'a> {
    graph: &'a Graph,
    function: &'a str,
    names: Names,
    /// How many definitions have a number for a name.
    parts: usize,
    /// The name of each definition, by the rest of its text.
    known: HashMap<String, String>,
    text: String,
}

/// A definition that is being written.
struct Body {
    format: Option<Format>,
    parameters: Vec<String>,
    names: Names,
    bound: BTreeMap<Id, String>,
    /// The terms that it uses more than once.
    shared: BTreeSet<Id>,
    locals: Vec<String>,
}

/// The definitions, of which the last is the function, and the names of its parameters.
pub fn write(graph: &Graph, tree: &Tree, function: &str, inputs: &[(Id, String)]) -> (String, Vec<String>) {
    let mut writer =
        Writer { graph, function, names: Names::default(), parts: 0, known: HashMap::new(), text: String::new() };
    let (rest, parameters) = writer.definition(tree, inputs);
    (format!("{}let {function}{rest}\n", writer.text), parameters)
}

impl Body {
    fn finish(&self, result: &str) -> String {
        let head = Text::call("", self.parameters.iter().map(Text::atom)).text;
        let format = self.format.map(|format| format!(" in {}", format.name())).unwrap_or_default();
        match &self.locals[..] {
            [] if !result.contains('\n') => format!("{head}{format} = {result}"),
            [] => format!("{head}{format} =\n    {result}"),
            locals => format!("{head}{format} = {{\n    {};\n    {result}\n}}", locals.join(";\n    ")),
        }
    }
}

impl Writer<'_> {
    fn body(&self, format: Option<Format>, parameters: &[(Id, String)], roots: &[Id]) -> Body {
        let mut names = Names::default();
        let bound: Vec<_> = parameters.iter().map(|(id, name)| (*id, names.variable(name, self.function))).collect();
        let parameters = bound.iter().map(|(_, name)| name.clone()).collect();
        let bound: BTreeMap<_, _> = bound.into_iter().collect();
        let own = self.graph.reached(roots.iter().copied(), |id| bound.contains_key(&id));
        let uses = own.into_iter().filter(|id| !bound.contains_key(id)).flat_map(|id| self.graph.operands(id));
        let mut seen = BTreeSet::new();
        let shared = uses.chain(roots.iter().copied()).filter(|&id| !seen.insert(id)).collect();
        Body { format, parameters, names, bound, shared, locals: Vec::new() }
    }

    /// The name of a definition with this text.
    fn define(&mut self, wanted: Option<&str>, rest: String) -> String {
        if let Some(name) = self.known.get(&rest) {
            return name.clone();
        }
        self.parts += usize::from(wanted.is_none());
        let name = self.names.fresh(&format!("{}_{}", self.function, wanted.unwrap_or(&format!("part{}", self.parts))));
        self.text += &format!("let {name}{rest}\n");
        self.known.insert(rest, name.clone());
        name
    }

    /// The widest format that a body rounds to, if its literals are floats of that.
    fn format_for(&self, tree: &Tree, parameters: &[(Id, String)]) -> Option<Format> {
        let is_parameter = |id| parameters.iter().any(|parameter| parameter.0 == id);
        let own = self.graph.reached(tree.terms(), is_parameter).into_iter().filter(|&id| !is_parameter(id));
        let (mut widest, mut literals) = (None, Vec::new());
        for id in own {
            if let Node::Float(format, op, operands) = self.graph.node(id) {
                widest = widest.max(op.rounds().then_some(*format));
                literals.extend(operands.iter().filter_map(|&operand| self.graph.as_number(operand)));
            }
        }
        literals.extend(tree.terms().into_iter().filter_map(|id| self.graph.as_number(id)));
        if let Tree::Pieces(_, pieces) = tree {
            literals.extend(pieces[1..].iter().map(|piece| exact(piece.0)));
        }
        let holds = |format: &Format| {
            literals.iter().all(|literal| Rational::from_f64(format.nearest(literal)).as_ref() == Some(literal))
        };
        [widest?, Format::F64].into_iter().find(holds)
    }

    /// All of a definition after its name, and the names of its parameters.
    fn definition(&mut self, tree: &Tree, parameters: &[(Id, String)]) -> (String, Vec<String>) {
        let body = &mut self.body(self.format_for(tree, parameters), parameters, &tree.terms());
        let result = match tree {
            Tree::Undefined => UNDEFINED.into(),
            Tree::Leaf { value, guards } => {
                for &guard in guards {
                    self.bind(body, guard, "finite");
                }
                self.unnamed(body, *value).text
            }
            Tree::Pieces(variable, pieces) => {
                let variable = self.bind(body, *variable, "t");
                self.chain(body, &variable.text, pieces)
            }
            Tree::Within(limits, inner) => {
                let test = |(input, span): &(Id, Span)| {
                    let [low, high] = span.map(|end| Text::number(&exact(end)).text);
                    format!("{} in [{low}, {high}]", body.bound[input])
                };
                let tests = limits.iter().map(test).collect::<Vec<_>>().join(" and ");
                let name = body.names.variable("inside", self.function);
                body.locals.push(format!("{name} = if({tests}, 0, {UNDEFINED})"));
                self.branch(body, inner)
            }
            Tree::Fork(condition, branches) => {
                let [lesser, greater] = condition.map(|side| self.term(body, side).text);
                let [first, second] = [0, 1].map(|side| self.branch(body, &branches[side]));
                format!("if({lesser} < {greater}, {first}, {second})")
            }
        };
        (body.finish(&result), body.parameters.clone())
    }

    fn chain(&mut self, body: &Body, variable: &str, pieces: &[(f64, Tree)]) -> String {
        if let [(_, only)] = pieces {
            return self.branch(body, only);
        }
        let (before, after) = pieces.split_at(if pieces.len() > MAX_CHAIN { pieces.len() / 2 } else { 1 });
        let [first, second] = [before, after].map(|side| self.chain(body, variable, side));
        let space = if after.len() > 1 { "\n    " } else { " " };
        format!("if({variable} < {}, {first},{space}{second})", Text::number(&exact(after[0].0)).text)
    }

    /// A call of the definition of a subtree, which is passed the named terms that it needs.
    fn branch(&mut self, body: &Body, tree: &Tree) -> String {
        let is_bound = |id| body.bound.contains_key(&id);
        match tree {
            Tree::Undefined => return UNDEFINED.into(),
            Tree::Leaf { value, guards } if guards.iter().all(|&guard| is_bound(guard)) => {
                match self.graph.as_constant(*value) {
                    _ if is_bound(*value) => return body.bound[value].clone(),
                    Some(constant) if body.format.is_none_or(|format| format.round(constant) == constant) => {
                        return Text::number(&exact(constant)).text;
                    }
                    _ => {}
                }
            }
            _ => {}
        }
        let needed = self.graph.reached(tree.all_terms(), is_bound).into_iter().filter(|&id| is_bound(id));
        let parameters: Vec<_> = needed.map(|id| (id, body.bound[&id].clone())).collect();
        let (rest, _) = self.definition(tree, &parameters);
        Text::call(&self.define(None, rest), parameters.into_iter().map(|(_, name)| Text::atom(name))).text
    }

    fn source_name(&self, id: Id) -> Option<&str> {
        self.graph.names.get(&id).map(String::as_str)
    }

    fn local(&self, body: &mut Body, id: Id, fallback: &str, value: &Text) -> Text {
        let name = body.names.variable(self.source_name(id).unwrap_or(fallback), self.function);
        body.locals.push(format!("{name} = {}", value.text));
        body.bound.insert(id, name.clone());
        Text::atom(name)
    }

    /// A name for a term.
    fn bind(&mut self, body: &mut Body, id: Id, fallback: &str) -> Text {
        let value = self.unnamed(body, id);
        if body.bound.contains_key(&id) { value } else { self.local(body, id, fallback, &value) }
    }

    /// A term, by a name if it deserves one.
    fn term(&mut self, body: &mut Body, id: Id) -> Text {
        let value = self.unnamed(body, id);
        let is_simple = body.bound.contains_key(&id) || self.graph.operands(id).is_empty();
        let is_alias = body.bound.values().any(|name| *name == value.text);
        let deserves = self.source_name(id).is_some() || body.shared.contains(&id) || value.text.len() > MAX_LENGTH;
        let fallback = match self.graph.node(id) {
            Node::Exponent { .. } => "k",
            Node::Significand { .. } => "m",
            Node::Floor(_) => "n",
            _ => "t",
        };
        // A name that the source gave to a small step on integers says less than the step.
        let is_small_step =
            matches!(self.graph.node(id), Node::Sum(_)) && !body.shared.contains(&id) && value.text.len() < 16;
        if deserves && !is_small_step && !is_simple && !is_alias {
            self.local(body, id, fallback, &value)
        } else {
            value
        }
    }

    /// Whether a body in this format would round a node wrongly.
    fn is_foreign(&self, format: Format, id: Id) -> bool {
        match self.graph.node(id) {
            Node::Float(_, Op::Exact, operands) => self.is_foreign(format, operands[0]),
            Node::Float(_, Op::Rem, _) => true,
            Node::Float(own, op, _) => op.rounds() && *own != format,
            Node::Input(..) | Node::Table(..) => false,
            _ => !self.graph.operands(id).is_empty(),
        }
    }

    fn rounds(&self, id: Id) -> bool {
        matches!(self.graph.node(id), Node::Float(_, op, _) if op.rounds())
    }

    /// A call of a plain definition for a foreign term.
    fn helper(&mut self, body: &mut Body, format: Format, id: Id) -> Text {
        let is_argument = |other: Id| {
            let is_native = !self.is_foreign(format, other) && self.graph.as_number(other).is_none();
            let is_a_variable = other != id && self.rounds(other) && self.source_name(other).is_some();
            let is_a_table = matches!(self.graph.node(other), Node::Table(..));
            body.bound.contains_key(&other) || is_a_variable || (is_native && !is_a_table)
        };
        let arguments: Vec<_> =
            self.graph.reached([id], is_argument).into_iter().filter(|&id| is_argument(id)).collect();
        let values: Vec<_> = arguments.iter().map(|&argument| self.term(body, argument)).collect();
        let named = |&argument: &Id| (argument, self.source_name(argument).unwrap_or("x").to_string());
        let inner = &mut self.body(None, &arguments.iter().map(named).collect::<Vec<_>>(), &[id]);
        let result = self.unnamed(inner, id);
        let wanted = self.source_name(id).unwrap_or("exact").to_string();
        Text::call(&self.define(Some(&wanted), inner.finish(&result.text)), values)
    }

    fn unnamed(&mut self, body: &mut Body, id: Id) -> Text {
        if let Some(name) = body.bound.get(&id) {
            return Text::atom(name);
        } else if let Some(number) = self.graph.as_number(id) {
            return Text::number(&number);
        } else if let Some(format) = body.format.filter(|&format| self.is_foreign(format, id)) {
            return self.helper(body, format, id);
        }
        match *self.graph.node(id) {
            Node::Float(_, Op::Exact, ref operands) if !body.shared.contains(&operands[0]) => {
                self.unnamed(body, operands[0])
            }
            Node::Float(format, op, ref operands) => self.operation(body, format, op, operands),
            Node::Significand { size, exponent, .. } => {
                let (size, exponent) = (self.term(body, size), self.opposite(body, exponent));
                size.product('*', &exponent.power_of_two())
            }
            Node::Exponent { size, is_normal: true, .. } => Text::call("logb", [self.term(body, size)]),
            Node::Exponent { size, format, .. } => {
                let least = Text::number(&exact(format.least_normal()));
                Text::call("logb", [Text::call("max", [self.term(body, size), least])])
            }
            Node::Sum(ref sum) => self.sum(body, sum),
            Node::Floor(operand) => Text::call("floor", [self.term(body, operand)]),
            Node::Product(a, b) => self.term(body, a).product('*', &self.term(body, b)),
            Node::Scaled(factor, exponent) => match self.graph.as_number(factor) {
                Some(one) if one == 1 => self.term(body, exponent).power_of_two(),
                _ if self.graph.as_number(exponent).is_some_and(|exponent| exponent == 0) => self.term(body, factor),
                _ => self.term(body, factor).product('*', &self.term(body, exponent).power_of_two()),
            },
            Node::Table(index, ref entries) => {
                let table = self.define(Some("table"), format!("(i) = table(i, {})", list(entries)));
                Text::call(&table, [self.term(body, index)])
            }
            // A guard or a condition may hold an infinity, and then nothing is claimed.
            Node::Constant(_) => Text::atom(format!("({UNDEFINED})")),
            Node::Input(..) | Node::Sign(_) | Node::Bitwise(..) => {
                unreachable!("inputs are bound, and bits are settled")
            }
        }
    }

    fn opposite(&mut self, body: &mut Body, id: Id) -> Text {
        match self.graph.as_number(id) {
            Some(number) => Text::number(&-number),
            None => self.term(body, id).negated(),
        }
    }

    fn sum(&mut self, body: &mut Body, sum: &Sum) -> Text {
        // One division at the end is exact whenever its result is whole, and a factor such as 1/3 never is.
        let denominators = sum.terms.values().chain([&sum.constant]).map(Rational::denom);
        let divisor = denominators.fold(Integer::from(1), Integer::lcm);
        if !divisor.is_power_of_two() {
            return self.sum(body, &sum.times(&divisor)).product('/', &Text::number(&divisor.into()));
        }
        let mut terms = Vec::new();
        for (&id, coefficient) in &sum.terms {
            // A significand with a known exponent is a multiple of its float.
            terms.push(match *self.graph.node(id) {
                Node::Significand { size, exponent, .. } if !body.bound.contains_key(&id) => {
                    match self.graph.as_number(exponent) {
                        Some(known) => (self.term(body, size), two_to(-known.to_f64() as i32) * coefficient),
                        None => (self.term(body, id), coefficient.clone()),
                    }
                }
                _ => (self.term(body, id), coefficient.clone()),
            });
        }
        Text::combination(terms, &sum.constant)
    }

    fn operation(&mut self, body: &mut Body, format: Format, op: Op, operands: &[Id]) -> Text {
        let all: Vec<_> = operands.iter().map(|&operand| self.term(body, operand)).collect();
        let is_negative = |id| self.graph.as_constant(id).filter(|&constant| constant < 0.0 && constant.is_finite());
        let text = match op {
            Op::Add | Op::Sub => match is_negative(operands[1]) {
                Some(constant) => all[0].sum(if op == Op::Add { '-' } else { '+' }, &Text::number(&exact(-constant))),
                None => all[0].sum(if op == Op::Add { '+' } else { '-' }, &all[1]),
            },
            Op::Mul => all[0].product('*', &all[1]),
            Op::Div => all[0].product('/', &all[1]),
            Op::Rem => all[0].sum('-', &all[1].product('*', &Text::call("floor", [all[0].product('/', &all[1])]))),
            Op::Neg => all[0].negated(),
            Op::Exact => all[0].clone(),
            Op::Round => Text::call(format.name(), all),
            Op::Sqrt => Text::call("sqrt", all),
            Op::Fma => Text::call("fma", all),
            Op::Abs => Text::call("abs", all),
            Op::Floor => Text::call("floor", all),
            Op::Ceil => Text::call("ceil", all),
            Op::Rint => Text::call("rint", all),
        };
        if op.rounds() && body.format.is_none() { Text::call(format.name(), [text]) } else { text }
    }
}
