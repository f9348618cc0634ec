//! Warnings for a constant that code would hold as a float, and that is not one here.

use crate::advice::warning;
use numcert_cert_format::Claims;
use numcert_cert_format::syntax::{Body, Expr, Op, Span};
use numcert_diagnostics::joined::Joined;
use numcert_kernel::arithmetic::Format;
use numcert_kernel::meter::Meter;
use numcert_kernel::term::{Context, Goal, ZeroTest, goal};
use numcert_oracle::Planner;
use numcert_rules::exact::Forms;
use std::collections::{BTreeMap, BTreeSet};

/// Only so many are looked at, and for so many steps in all, since a warning must not hold anything up.
const MAX_CONSTANTS: usize = 200;
const MAX_STEPS: u64 = 200_000_000;

/// The constant names in an expression that nothing rounds at once, each with its definition if it is no built-in.
fn constants_in(expression: &Expr, found: &mut Vec<(Span, Option<usize>)>) {
    for (index, node) in expression.iter().enumerate() {
        let is_rounded = matches!(expression.get(index + 1).map(|next| &next.op), Some(Op::Builtin("f32" | "f64")));
        match &node.op {
            Op::Defined { item, .. } if node.arity == 0 && !is_rounded => found.push((node.span, Some(*item))),
            Op::Builtin("pi" | "e") if !is_rounded => found.push((node.span, None)),
            Op::If(condition) => {
                let sides = condition.links().into_iter().flat_map(|link| [&link.left, &link.right]);
                sides.for_each(|side| constants_in(side, found));
            }
            _ => {}
        }
    }
}

/// `None` if its value is not found.
fn is_float(claims: &Claims, name: &str, uses: &[usize], format: Format, meter: &Meter) -> Option<bool> {
    let definitions = claims.closure(uses).into_iter().map(|index| format!("{}\n", claims.items()[index].text));
    let alone = Claims::parse(&format!("{}enclose value: {name} within 1", definitions.collect::<String>())).ok()?;
    let mut context = Context::new(meter, Forms::new(meter).boxed(), Planner::default()).ok()?;
    let Goal::Enclose { value, .. } = goal(&mut context.terms, &alone, alone.items().len() - 1).ok()? else {
        return None;
    };
    let value = context.constant(value, 256).ok()?;
    Some(format.round(&value, meter).is_ok_and(|rounded| rounded == value))
}

pub fn not_floats(source: &Joined, claims: &Claims) -> Option<String> {
    let (meter, mut seen, mut suspects) = (Meter::new(MAX_STEPS, 1 << 26, None), BTreeSet::new(), Vec::new());
    for item in claims.items() {
        let Body::Let { format: Some(format), locals, value, .. } = &item.body else { continue };
        let mut found = Vec::new();
        locals.iter().chain([value]).for_each(|part| constants_in(part, &mut found));
        for (span, definition) in found {
            let name = claims.excerpt(span);
            let is_new = seen.len() < MAX_CONSTANTS && seen.insert((name.clone(), *format));
            if is_new && is_float(claims, &name, definition.as_slice(), Format::named(format)?, &meter) == Some(false) {
                suspects.push((span, name, format));
            }
        }
    }
    let (span, name, format) = suspects.first()?;
    let problem = format!("`{name}` is not an {format}, and a body `in {format}` does not round a name");
    let advice = format!("for the number that the code holds, write `{format}(...)` around its value");
    Some(warning(source, *span, &problem, &advice, suspects.len()))
}

/// `1.0f/6.0f` is the exact quotient of two floats, which a compiler would round.
pub fn unrounded_operations(source: &Joined, claims: &Claims) -> Option<String> {
    let mut finder = Operations::default();
    for (index, item) in claims.items().iter().enumerate() {
        finder.item = index;
        match &item.body {
            Body::Let { parameters, locals, value, .. } => {
                for local in locals {
                    finder.walk(local);
                }
                let operand = finder.walk(value);
                finder.constants.extend((*parameters == 0).then_some((index, operand)));
            }
            Body::Enclose { value, .. } => {
                finder.walk(value);
            }
            Body::Claim { condition, .. } => {
                for side in condition.links().into_iter().flat_map(|link| [&link.left, &link.right]) {
                    finder.walk(side);
                }
            }
            Body::Ode(_) | Body::Solve { .. } => {}
        }
    }
    let meter = Meter::new(MAX_STEPS, 1 << 26, None);
    let is_inexact = |(&(start, end), &(item, format)): (&(usize, usize), &(usize, &'static str))| {
        let (text, uses) = (format!("({}\n)", &source.text()[start..end]), &claims.items()[item].uses);
        let is_float = is_float(claims, &text, uses, Format::named(format)?, &meter)?;
        (!is_float).then_some((Span { start, end }, format))
    };
    let suspects: Vec<_> = finder.found.iter().take(MAX_CONSTANTS).filter_map(is_inexact).collect();
    let &(span, format) = suspects.first()?;
    let text = claims.excerpt(span);
    let problem = format!("`{text}` is exact: a suffix rounds its number, and not the operation");
    let advice = format!("for the number that a compiler makes of it, write `{format}({text})`");
    Some(warning(source, span, &problem, &advice, suspects.len()))
}

#[derive(Clone, Copy)]
enum Operand {
    Literal,
    /// A literal with the suffix of this format.
    Suffixed(&'static str),
    Other,
}

#[derive(Default)]
struct Operations {
    item: usize,
    /// What each constant definition is.
    constants: BTreeMap<usize, Operand>,
    /// Where each operation on a suffixed literal starts and ends, with its item and its format.
    found: BTreeMap<(usize, usize), (usize, &'static str)>,
}

impl Operations {
    fn walk(&mut self, expression: &Expr) -> Operand {
        use Operand::{Literal, Other, Suffixed};
        let mut stack = Vec::new();
        for (index, node) in expression.iter().enumerate() {
            let operands = stack.split_off(stack.len() - node.arity);
            let next = expression.get(index + 1).map(|next| &next.op);
            let is_rounded = matches!(next, Some(Op::Rounded(_) | Op::Builtin("f32" | "f64" | "f80" | "f128")));
            stack.push(match (&node.op, &operands[..]) {
                (Op::Number(_), _) => Literal,
                // A suffix has the same place as its number.
                (&Op::Builtin(format), [Literal]) if expression[index - 1].span == node.span => Suffixed(format),
                (Op::Builtin("-"), &[operand]) => operand,
                (Op::Defined { item, .. }, []) => self.constants.get(item).copied().unwrap_or(Other),
                (
                    Op::Builtin("+" | "-" | "*" | "/"),
                    &([Suffixed(format), Literal | Suffixed(_)] | [Literal, Suffixed(format)]),
                ) if !is_rounded => {
                    self.found.insert((node.span.start, node.span.end), (self.item, format));
                    Other
                }
                (Op::Binder(_, body) | Op::Diff(body, _), _) => {
                    self.walk(body);
                    Other
                }
                _ => Other,
            });
        }
        stack.pop().unwrap_or(Other)
    }
}
