//! A warning for a constant that a rounded body uses, and that is not a float of its format.

use crate::advice::position;
use numcert_cert_format::Claims;
use numcert_cert_format::syntax::{Body, Expr, Op, Span};
use numcert_kernel::arithmetic::Format;
use numcert_kernel::meter::Meter;
use numcert_kernel::term::{Context, Goal, ZeroTest, goal};
use numcert_rules::exact::Forms;
use numcert_rules::series::Series;
use std::collections::BTreeSet;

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
fn is_float(claims: &Claims, name: &str, item: Option<usize>, format: Format, meter: &Meter) -> Option<bool> {
    let definitions =
        claims.closure(item.as_slice()).into_iter().map(|index| format!("{}\n", claims.items()[index].text));
    let alone = Claims::parse(&format!("{}enclose value: {name} within 1", definitions.collect::<String>())).ok()?;
    let mut context = Context::new(meter, Forms::new(meter).boxed(), Series).ok()?;
    let Goal::Enclose { value, .. } = goal(&mut context.terms, &alone, alone.items().len() - 1).ok()? else {
        return None;
    };
    let value = context.constant(value, 256).ok()?;
    Some(format.round(&value, meter).is_ok_and(|rounded| rounded == value))
}

pub fn not_floats(file: &str, source: &str, claims: &Claims) -> Option<String> {
    let (meter, mut seen, mut suspects) = (Meter::new(MAX_STEPS, 1 << 26, None), BTreeSet::new(), Vec::new());
    for item in claims.items() {
        let Body::Let { format: Some(format), locals, value, .. } = &item.body else { continue };
        let mut found = Vec::new();
        locals.iter().chain([value]).for_each(|part| constants_in(part, &mut found));
        for (span, definition) in found {
            let name = claims.excerpt(span);
            let is_new = seen.len() < MAX_CONSTANTS && seen.insert((name.clone(), *format));
            if is_new && is_float(claims, &name, definition, Format::named(format)?, &meter) == Some(false) {
                suspects.push((span, name, format));
            }
        }
    }
    let (span, name, format) = suspects.first()?;
    let others =
        if suspects.len() > 1 { format!(", and likewise for {} more", suspects.len() - 1) } else { String::new() };
    Some(format!(
        "warning: {file}:{}: `{name}` is not an {format}, and a body `in {format}` does not round a name\n  \
         for the number that the code holds, write `{format}(...)` around its value{others}",
        position(source, span.start)
    ))
}
