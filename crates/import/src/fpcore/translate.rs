//! The expressions of FPCore, in the claims language.

use super::forms::{Form, Properties, Read, Shape, properties};
use crate::format::Format;
use crate::names::Names;
use crate::write::Text;
use numcert_oracle::Claims;
use std::collections::BTreeMap;

const MAX_TURNS: usize = 2000;
const MAX_FORMS: usize = 200_000;
const MAX_LENGTH: usize = 1 << 20;
/// Loop counters are followed while they are integers below this, which every format holds exactly.
const MAX_COUNTER: i64 = 1 << 24;

/// Functions of one argument that the claims language has under the same name.
const FUNCTIONS: [&str; 25] = [
    "cbrt", "exp", "exp2", "expm1", "log", "log2", "log10", "log1p", "sin", "cos", "tan", "asin", "acos", "atan",
    "sinh", "cosh", "tanh", "asinh", "acosh", "atanh", "erf", "erfc", "lgamma", "floor", "ceil",
];
const CONSTANTS: [(&str, &str); 13] = [
    ("E", "e"),
    ("LOG2E", "(1/log(2))"),
    ("LOG10E", "(1/log(10))"),
    ("LN2", "log(2)"),
    ("LN10", "log(10)"),
    ("PI", "pi"),
    ("PI_2", "(pi/2)"),
    ("PI_4", "(pi/4)"),
    ("M_1_PI", "(1/pi)"),
    ("M_2_PI", "(2/pi)"),
    ("M_2_SQRTPI", "(2/sqrt(pi))"),
    ("SQRT2", "sqrt(2)"),
    ("SQRT1_2", "sqrt(1/2)"),
];

#[derive(Clone)]
pub struct Term {
    pub text: Text,
    counter: Option<i64>,
}

pub enum Condition {
    Known(bool),
    Open(String),
}

#[derive(Clone, Default)]
pub struct Scope {
    pub variables: BTreeMap<String, Term>,
    /// `None` for real numbers.
    pub precision: Option<Format>,
}

/// A definition that is being written.
#[derive(Default)]
pub struct Body {
    names: Names,
    /// Its parameters, and then its local names.
    bound: Vec<String>,
    locals: Vec<String>,
}

pub struct Translator<'a> {
    /// The definitions that it makes start with this.
    pub function: &'a str,
    /// The format that its bodies are `in`. Any other rounding is written out.
    pub format: Option<Format>,
    /// Whether it leaves every rounding out.
    pub is_ideal: bool,
    /// Whether it writes a `let` out at each use, as a claim needs.
    pub inlines: bool,
    pub definitions: Vec<String>,
    pub forms: usize,
}

impl From<Text> for Term {
    fn from(text: Text) -> Self {
        Self { text, counter: None }
    }
}

/// The precision that some properties ask for, or else the one that is given.
pub fn precision(properties: &Properties, mut precision: Option<Format>) -> Read<Option<Format>> {
    for &(key, value) in properties {
        match (key, value.symbol()) {
            (":precision", Some("binary32")) => precision = Some(Format::F32),
            (":precision", Some("binary64")) => precision = Some(Format::F64),
            (":precision", Some("real" | "integer")) => precision = None,
            (":precision", _) => {
                return value.wrong("cannot import a precision other than binary32, binary64 and real");
            }
            (":round", mode) if mode != Some("nearestEven") => {
                return value.wrong("cannot import a rounding other than nearestEven");
            }
            _ => {}
        }
    }
    Ok(precision)
}

impl Body {
    pub fn declare(&mut self, wanted: &str, function: &str) -> String {
        let name = self.names.variable(wanted, function);
        self.bound.push(name.clone());
        name
    }
}

impl Translator<'_> {
    pub fn define(&mut self, name: &str, format: Option<Format>, body: &Body, result: &Text) -> Text {
        let call = Text::call(name, body.bound[..body.bound.len() - body.locals.len()].iter().map(Text::atom));
        let format = format.map(|format| format!(" in {}", format.name())).unwrap_or_default();
        self.definitions.push(match &body.locals[..] {
            [] => format!("let {}{format} = {}\n", call.text, result.text),
            locals => {
                format!("let {}{format} = {{\n    {};\n    {}\n}}\n", call.text, locals.join(";\n    "), result.text)
            }
        });
        call
    }

    fn next_name(&self) -> String {
        format!("{}_part{}", self.function, self.definitions.len() + 1)
    }

    /// For an operation that a body in a format rounds by itself.
    fn rounded_by_body(&self, scope: &Scope, text: Text) -> Text {
        if self.format.is_some() { text } else { rounded(scope, text) }
    }

    /// An exact formula in `a` and `b`, which a body in a format must not hold itself.
    fn exactly(&mut self, formula: &str, arguments: Vec<Text>) -> Text {
        if arguments.is_empty() && self.format.is_none() {
            return Text::atom(formula);
        }
        let bound = ["a", "b"][..arguments.len()].iter().map(|name| name.to_string()).collect();
        let name = self.next_name();
        self.define(&name, None, &Body { bound, ..Body::default() }, &Text::atom(formula));
        Text::call(&name, arguments)
    }

    fn leaf(&mut self, scope: &Scope, form: &Form, symbol: &str) -> Read<Term> {
        if let Some(term) = scope.variables.get(symbol) {
            return Ok(term.clone());
        } else if let Some((_, formula)) = CONSTANTS.iter().find(|constant| constant.0 == symbol) {
            let exact = if formula.contains('(') { self.exactly(formula, Vec::new()) } else { Text::atom(*formula) };
            return Ok(rounded(scope, exact).into());
        }
        let digits = symbol.strip_prefix(['-', '+']).unwrap_or(symbol);
        let is_hexadecimal = digits.starts_with("0x") || digits.starts_with("0X");
        let is_numeral = digits.starts_with(|c: char| c.is_ascii_digit() || c == '.')
            && match digits.split_once('/') {
                Some(parts) => {
                    <[&str; 2]>::from(parts).iter().all(|part| part.bytes().all(|byte| byte.is_ascii_digit()))
                }
                None if is_hexadecimal => is_numeral(&digits[2..].to_lowercase(), 'p', 16),
                None => is_numeral(&digits.to_lowercase(), 'e', 10),
            };
        if !is_numeral || Claims::parse_expression(digits, &[]).is_err() {
            return form.wrong(format!("cannot import `{symbol}`, which is not a variable or a finite number"));
        }
        let counter = symbol.strip_suffix(".0").unwrap_or(symbol).parse::<i64>().ok();
        let counter = counter.filter(|value| (1 - MAX_COUNTER..MAX_COUNTER).contains(value));
        let size = match digits.contains('/') {
            true => rounded(scope, self.exactly(&format!("({digits})"), Vec::new())),
            false if counter.is_some() => Text::atom(digits),
            false => self.rounded_by_body(scope, Text::atom(digits)),
        };
        Ok(Term { text: if symbol.starts_with('-') { size.negated() } else { size }, counter })
    }

    pub fn term(&mut self, body: &mut Body, scope: &Scope, form: &Form) -> Read<Term> {
        self.forms += 1;
        let term = match (&form.shape, form.operation()) {
            _ if self.forms > MAX_FORMS => return form.wrong("cannot import so long a computation"),
            (Shape::Symbol(symbol), _) => self.leaf(scope, form, symbol)?,
            (_, Some((name @ ("let" | "let*"), [bindings, result]))) => {
                let inner = self.bind(body, scope, bindings, 1, name == "let*")?;
                self.term(body, &inner, result)?
            }
            (_, Some((name @ ("while" | "while*"), [test, bindings, result]))) => {
                let inner = self.repeat(body, scope, test, bindings, name == "while*")?;
                self.term(body, &inner, result)?
            }
            (_, Some(("if", [test, first, second]))) => match self.condition(body, scope, test, true)? {
                Condition::Known(holds) => self.term(body, scope, if holds { first } else { second })?,
                Condition::Open(test) => Text::call(
                    "if",
                    [Text::atom(test), self.branch(body, scope, first)?, self.branch(body, scope, second)?],
                )
                .into(),
            },
            (_, Some(("!", rest))) => {
                let (properties, [inner]) = properties(rest) else {
                    return form.wrong("expected properties and one expression");
                };
                let precision = precision(&properties, scope.precision)?.filter(|_| !self.is_ideal);
                let term = self.term(body, &Scope { precision, ..scope.clone() }, inner)?;
                if term.counter.is_none() && properties.iter().any(|property| property.1.symbol() == Some("integer")) {
                    return form.wrong("cannot import an integer that is not a loop's counter");
                }
                term
            }
            (_, Some((name, operands))) if !matches!(name, "for" | "for*" | "tensor" | "tensor*" | "array") => {
                let operands: Vec<_> =
                    operands.iter().map(|operand| self.term(body, scope, operand)).collect::<Read<_>>()?;
                let Some(term) = self.operation(scope, name, &operands) else {
                    return form.wrong(format!("cannot import `{name}` with {} operands", operands.len()));
                };
                term
            }
            _ => return form.wrong("cannot import this expression"),
        };
        if term.text.text.len() > MAX_LENGTH { form.wrong("cannot import so long an expression") } else { Ok(term) }
    }

    fn operation(&mut self, scope: &Scope, name: &str, operands: &[Term]) -> Option<Term> {
        let counter = match (name, &operands.iter().map(|operand| operand.counter).collect::<Vec<_>>()[..]) {
            ("+", [Some(a), Some(b)]) => Some(a + b),
            ("-", [Some(a), Some(b)]) => Some(a - b),
            ("*", [Some(a), Some(b)]) => Some(a * b),
            _ => None,
        };
        if let Some(value) = counter.filter(|value| value.abs() < MAX_COUNTER) {
            return Some(Term { text: Text::number(&value.into()), counter });
        }
        let all: Vec<_> = operands.iter().map(|operand| operand.text.clone()).collect();
        let operator = name.chars().next()?;
        // With one format throughout, these are exact.
        let unchanged = |text| self.rounded_by_body(scope, text);
        let text = match (name, &all[..]) {
            ("+" | "-", [a, b]) => self.rounded_by_body(scope, a.sum(operator, b)),
            ("*" | "/", [a, b]) => self.rounded_by_body(scope, a.product(operator, b)),
            ("sqrt", [_]) | ("fma", [_, _, _]) => self.rounded_by_body(scope, Text::call(name, all)),
            ("-", [a]) => unchanged(a.negated()),
            ("cast", [a]) => unchanged(a.clone()),
            ("fabs", [_]) => unchanged(Text::call("abs", all)),
            ("fmin" | "fmax", [_, _]) => unchanged(Text::call(&name[1..], all)),
            ("nearbyint", [_]) => unchanged(Text::call("rint", all)),
            ("tgamma", [_]) => rounded(scope, Text::call("gamma", all)),
            ("atan2", [_, _]) => rounded(scope, Text::call(name, all)),
            (_, [_]) if FUNCTIONS.contains(&name) => rounded(scope, Text::call(name, all)),
            ("pow", [a, b]) => rounded(scope, a.power(b)),
            ("hypot", [_, _]) => rounded(scope, self.exactly("sqrt(a^2 + b^2)", all)),
            ("fdim", [_, _]) => rounded(scope, self.exactly("max(a - b, 0)", all)),
            ("trunc", [_]) => rounded(scope, self.exactly("if(a < 0, ceil(a), floor(a))", all)),
            ("round", [_]) => rounded(scope, self.exactly("if(a < 0, ceil(a - 1/2), floor(a + 1/2))", all)),
            _ => return None,
        };
        Some(text.into())
    }

    /// The scope after some bindings, each of which has its value at this index.
    pub fn bind(
        &mut self,
        body: &mut Body,
        scope: &Scope,
        bindings: &Form,
        index: usize,
        in_turn: bool,
    ) -> Read<Scope> {
        let mut inner = scope.clone();
        for binding in bindings.list()? {
            let parts = binding.list()?;
            let (Some(name), Some(value)) = (parts.first().and_then(Form::symbol), parts.get(index)) else {
                return binding.wrong("expected a name and its value");
            };
            let mut term = self.term(body, if in_turn { &inner } else { scope }, value)?;
            if !self.inlines && term.counter.is_none() {
                let local = body.declare(name, self.function);
                body.locals.push(format!("{local} = {}", term.text.text));
                term = Text::atom(local).into();
            }
            inner.variables.insert(name.into(), term);
        }
        Ok(inner)
    }

    /// The scope after a loop, which is unrolled.
    fn repeat(&mut self, body: &mut Body, scope: &Scope, test: &Form, bindings: &Form, in_turn: bool) -> Read<Scope> {
        let mut inner = self.bind(body, scope, bindings, 1, in_turn)?;
        for _ in 0..MAX_TURNS {
            match self.condition(body, &inner, test, true)? {
                Condition::Known(true) => inner = self.bind(body, &inner, bindings, 2, in_turn)?,
                Condition::Known(false) => return Ok(inner),
                Condition::Open(_) => {
                    return test.wrong("cannot import a loop whose length is not fixed by whole numbers");
                }
            }
        }
        test.wrong(format!("cannot import a loop of more than {MAX_TURNS} turns"))
    }

    /// Local names must be defined even where they are not used, so a branch that has any is a definition of its own.
    fn branch(&mut self, body: &Body, scope: &Scope, form: &Form) -> Read<Text> {
        let inner = &mut Body { names: body.names.clone(), bound: body.bound.clone(), locals: Vec::new() };
        let result = self.term(inner, scope, form)?.text;
        Ok(if inner.locals.is_empty() { result } else { self.define(&self.next_name(), self.format, inner, &result) })
    }

    /// The condition that a form is true, or that it is false.
    pub fn condition(&mut self, body: &mut Body, scope: &Scope, form: &Form, wanted: bool) -> Read<Condition> {
        let (parts, is_all) = match (form.symbol(), form.operation()) {
            (Some(truth @ ("TRUE" | "FALSE")), _) => return Ok(Condition::Known((truth == "TRUE") == wanted)),
            (_, Some(("not", [inner]))) => return self.condition(body, scope, inner, !wanted),
            (_, Some((name @ ("let" | "let*"), [bindings, result]))) => {
                let inner = self.bind(body, scope, bindings, 1, name == "let*")?;
                return self.condition(body, &inner, result, wanted);
            }
            (_, Some((name @ ("and" | "or"), parts))) => {
                let parts = parts.iter().map(|part| self.condition(body, scope, part, wanted));
                (parts.collect::<Read<Vec<_>>>()?, name == "and")
            }
            (_, Some((relation @ ("<" | "<=" | ">" | ">=" | "==" | "!="), sides))) => {
                let sides: Vec<_> = sides.iter().map(|side| self.term(body, scope, side)).collect::<Read<_>>()?;
                // `!=` says that no two are equal, and the others compare neighbours.
                let reach = if relation == "!=" { sides.len() } else { 1 };
                let pairs =
                    (0..sides.len()).flat_map(|first| sides[first + 1..].iter().take(reach).map(move |it| (first, it)));
                (pairs.map(|(first, second)| comparison(relation, &sides[first], second, wanted)).collect(), true)
            }
            _ => return form.wrong("cannot import this condition"),
        };
        Ok(joined(parts, is_all == wanted))
    }
}

fn is_numeral(text: &str, exponent_letter: char, radix: u32) -> bool {
    let (digits, exponent) = text.split_once(exponent_letter).unwrap_or((text, "0"));
    digits.chars().all(|c| c.is_digit(radix) || c == '.') && exponent.parse::<i32>().is_ok()
}

fn rounded(scope: &Scope, text: Text) -> Text {
    match scope.precision {
        Some(format) => Text::call(format.name(), [text]),
        None => text,
    }
}

fn comparison(relation: &str, a: &Term, b: &Term, wanted: bool) -> Condition {
    let relation = match (relation, wanted) {
        ("<", false) => ">=",
        ("<=", false) => ">",
        (">", false) => "<=",
        (">=", false) => "<",
        ("==", false) => "!=",
        ("==", true) | ("!=", false) => "=",
        _ => relation,
    };
    let (Some(first), Some(second)) = (a.counter, b.counter) else {
        return Condition::Open(format!("{} {relation} {}", a.text.text, b.text.text));
    };
    let sign = ['<', '=', '>'][(first.cmp(&second) as i32 + 1) as usize];
    Condition::Known(if relation == "!=" { sign != '=' } else { relation.contains(sign) })
}

fn joined(parts: Vec<Condition>, is_all: bool) -> Condition {
    let mut open = Vec::new();
    for part in parts {
        match part {
            Condition::Known(holds) if holds != is_all => return part,
            Condition::Known(_) => {}
            Condition::Open(text) => open.push(text),
        }
    }
    match open.len() {
        0 => Condition::Known(is_all),
        1 => Condition::Open(open.remove(0)),
        _ if is_all => Condition::Open(open.join(" and ")),
        _ => Condition::Open(format!("({})", open.join(" or "))),
    }
}
