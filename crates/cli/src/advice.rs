//! Warnings and hints about a claims file. None of them changes what it means.

use crate::status::Failure;
use numcert_cert_format::syntax::{Body, Expr, Literal, Op, Span};
use numcert_cert_format::{Claims, SyntaxError};
use numcert_diagnostics::joined::Joined;
use std::collections::{BTreeMap, BTreeSet};

/// A syntax error in the argument or the file of this name.
pub fn misread(name: &str, error: &SyntaxError) -> Failure {
    Failure(format!("{name}:{error}"))
}

/// About the first of `count` places that have the same problem.
pub fn warning(source: &Joined, span: Span, problem: &str, advice: &str, count: usize) -> String {
    let others = if count > 1 { format!(", and likewise for {} more", count - 1) } else { String::new() };
    format!("warning: {}: {problem}\n  {advice}{others}", source.origin(span).place())
}

/// A warning for the first decimal coefficient that looks like a printed double and is read exactly.
pub fn unrounded_doubles(source: &Joined, claims: &Claims) -> Option<String> {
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
    let text = &source.text()[start..end];
    let problem = format!("`{text}` looks like a rounded double, but is read as an exact decimal");
    let advice = format!("for the number that a compiler makes of it, write `f64({text})`");
    Some(warning(source, Span { start, end }, &problem, &advice, finder.coefficients.len()))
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
