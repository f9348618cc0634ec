//! A precondition as ranges, and as constraints for the rest.

use super::forms::{Form, Read};
use super::translate::{Body, Condition, Scope, Translator};
use crate::format::Format;
use numcert_oracle::Claims;

/// An end of a range, and whether it is left out.
type End = Option<(String, bool)>;

pub struct Variable {
    pub name: String,
    pub format: Format,
    pub ends: [End; 2],
}

/// Makes `lesser < greater` or `lesser <= greater` the end of a range, if it can be one.
fn take_as_end(variables: &mut [Variable], sides: &[String; 2], is_open: bool) -> bool {
    for (side, constant) in sides.iter().enumerate() {
        let free =
            variables.iter_mut().find(|variable| variable.name == sides[1 - side] && variable.ends[side].is_none());
        if let Some(variable) = free.filter(|_| Claims::parse_expression(constant, &[]).is_ok()) {
            variable.ends[side] = Some((constant.clone(), is_open));
            return true;
        }
    }
    false
}

/// What follows `forall`.
pub fn domain(translator: &mut Translator, scope: &Scope, mut variables: Vec<Variable>, form: &Form) -> Read<String> {
    let (body, mut constraints, mut waiting) = (&mut Body::default(), Vec::new(), vec![(scope.clone(), form)]);
    while let Some((scope, form)) = waiting.pop() {
        match form.operation() {
            Some(("and", parts)) => waiting.extend(parts.iter().rev().map(|part| (scope.clone(), part))),
            Some((name @ ("let" | "let*"), [bindings, inner])) => {
                waiting.push((translator.bind(body, &scope, bindings, 1, name == "let*")?, inner));
            }
            Some((relation @ ("<" | "<=" | ">" | ">="), sides)) => {
                let texts = sides.iter().map(|side| Ok(translator.term(body, &scope, side)?.text.text));
                let mut texts: Vec<_> = texts.collect::<Read<_>>()?;
                if relation.starts_with('>') {
                    texts.reverse();
                }
                for pair in texts.windows(2) {
                    let is_open = relation.len() == 1;
                    if !take_as_end(&mut variables, &[pair[0].clone(), pair[1].clone()], is_open) {
                        constraints.push(pair.join(if is_open { " < " } else { " <= " }));
                    }
                }
            }
            _ => match translator.condition(body, &scope, form, true)? {
                Condition::Open(text) => constraints.push(text),
                Condition::Known(true) => {}
                Condition::Known(false) => return form.wrong("no input meets this precondition"),
            },
        }
    }
    let ranges: Vec<_> = variables.into_iter().map(range).collect();
    let joint = if constraints.is_empty() { "" } else { " where " };
    Ok(format!("{}{joint}{}", ranges.join(", "), constraints.join(", ")))
}

fn range(Variable { name, format, ends: [start, end] }: Variable) -> String {
    let (start, starts_open) = start.unwrap_or(("-inf".into(), false));
    let (end, ends_open) = end.unwrap_or(("inf".into(), false));
    let (left, right) = (if starts_open { '(' } else { '[' }, if ends_open { ')' } else { ']' });
    format!("{name} in {}{left}{start}, {end}{right}", format.name())
}
