//! Warnings and hints about a claims file. None of them changes what it means.

use crate::status::Failure;
use numcert_cert_format::syntax::{Body, Expr, Literal, Op, Span};
use numcert_cert_format::{Claims, SyntaxError};
use std::collections::{BTreeMap, BTreeSet};

/// A syntax error, with the fix for a character that people paste.
pub fn misread(name: &str, source: &str, error: &SyntaxError) -> Failure {
    let found = source.lines().nth(error.line() - 1).and_then(|line| line.chars().nth(error.column() - 1));
    let hint = match found.filter(|_| error.message().starts_with("unexpected character")) {
        Some('‐'..='―') => "this is a dash; a minus sign is written `-`",
        Some('·' | '⋅' | '∗') => "a product is written `*`",
        Some('÷' | '⁄' | '∕') => "a quotient is written `/`",
        Some('²' | '³' | '¹' | '⁰'..='⁻') => "a power is written `^`, as in `x^2`",
        Some('’' | '′' | '″') => "a derivative is written with a plain `'`",
        Some('|') => "an absolute value is written `abs(x)`",
        Some('√') => "a square root is written `sqrt(x)`",
        Some('∀') => "write `forall`",
        Some('∈') => "write `in`",
        Some(char::REPLACEMENT_CHARACTER) => "these bytes are not text in a known encoding; save the file as UTF-8",
        _ => return Failure(format!("{name}:{error}")),
    };
    Failure(format!("{name}:{error}\n  {hint}"))
}

/// The line and the column of a byte.
pub fn position(source: &str, offset: usize) -> String {
    let before = &source[..offset];
    let column = before.rsplit('\n').next().map_or(0, |line| line.chars().count()) + 1;
    format!("{}:{column}", before.matches('\n').count() + 1)
}

/// A warning for the first decimal coefficient that looks like a printed double and is read exactly.
pub fn unrounded_doubles(name: &str, source: &str, claims: &Claims) -> Option<String> {
    let mut finder = Finder::default();
    for (index, item) in claims.items().iter().enumerate() {
        match &item.body {
            Body::Let { parameters: 0, locals, value, .. } if locals.is_empty() => {
                let value = finder.walk(value);
                finder.constants.insert(index, value.literals);
            }
            Body::Let { locals, value, .. } => locals.iter().chain([value]).for_each(|part| drop(finder.walk(part))),
            Body::Enclose { value, .. } => drop(finder.walk(value)),
            Body::Claim { condition, .. } => {
                condition
                    .links()
                    .into_iter()
                    .flat_map(|link| [&link.left, &link.right])
                    .for_each(|side| drop(finder.walk(side)));
            }
            _ => {}
        }
    }
    let &(start, end) = finder.coefficients.first()?;
    let (place, text) = (position(source, start), &source[start..end]);
    let others = match finder.coefficients.len() - 1 {
        0 => String::new(),
        count => format!(", and likewise for {count} more"),
    };
    Some(format!(
        "warning: {name}:{place}: `{text}` looks like a rounded double, but is read as an exact decimal\n  \
         for the number that a compiler makes of it, write `f64({text})`{others}"
    ))
}

/// Whether printing the nearest double to as many digits gives this literal, and it is not that double.
fn looks_like_a_double(literal: &Literal) -> bool {
    let digits = literal.digits.trim_start_matches('0');
    let is_long = digits.trim_end_matches('0').len() >= 15 && digits.len() <= 40;
    let double = format!("{digits}e{}", literal.exponent).parse::<f64>().ok();
    let Some(double) = double.filter(|double| literal.base == 10 && is_long && double.is_normal()) else {
        return false;
    };
    let printed = |places: usize| format!("{double:.places$e}").replace('.', "");
    let is_exact = printed(800).split('e').next().unwrap_or("").trim_end_matches('0') == digits.trim_end_matches('0');
    !is_exact && printed(digits.len() - 1).starts_with(digits)
}

#[derive(Default)]
struct Value {
    varies: bool,
    /// The suspect literals that it is made of, if it is constant.
    literals: BTreeSet<(usize, usize)>,
}

#[derive(Default)]
struct Finder {
    /// The suspect literals of each constant definition.
    constants: BTreeMap<usize, BTreeSet<(usize, usize)>>,
    coefficients: BTreeSet<(usize, usize)>,
}

impl Finder {
    /// A literal is a coefficient once it meets a variable, which a bound or an end of a range never does.
    fn walk(&mut self, expression: &Expr) -> Value {
        let mut stack: Vec<Value> = Vec::new();
        for node in expression.iter() {
            let (mut value, Span { start, end }) = (Value::default(), node.span);
            for operand in stack.split_off(stack.len() - node.arity) {
                value.varies |= operand.varies;
                value.literals.extend(operand.literals);
            }
            match &node.op {
                Op::Number(literal) => value.literals.extend(looks_like_a_double(literal).then_some((start, end))),
                Op::Local(_) => value.varies = true,
                // A few are enough for a warning, and keep a long chain of definitions cheap.
                Op::Defined { item, .. } => {
                    value.literals.extend(self.constants.get(item).into_iter().flatten().take(8))
                }
                Op::Builtin("f32" | "f64" | "f80" | "f128") | Op::Rounded(_) => value.literals.clear(),
                Op::Binder(_, body) => {
                    self.walk(body);
                    value = Value::default();
                }
                Op::Diff(body, _) | Op::Unrounded(body) => value.varies = self.walk(body).varies,
                Op::Builtin(_) | Op::If(_) | Op::Primed { .. } => {}
            }
            if value.varies {
                self.coefficients.extend(std::mem::take(&mut value.literals));
            }
            stack.push(value);
        }
        stack.pop().unwrap_or_default()
    }
}
