//! A precondition as ranges, and as constraints for the rest.

use super::forms::{Form, Read};
use super::translate::{Body, Condition, Scope, Translator};
use crate::format::Format;

/// An end of a range, and whether it is left out.
type End = Option<(String, bool)>;

pub struct Variable<'a> {
    /// In the FPCore, and in the definitions.
    pub symbol: &'a str,
    pub name: String,
    pub format: Format,
    pub ends: [End; 2],
}

fn mentions_only_constants(form: &Form, scope: &Scope) -> bool {
    match form.list() {
        Ok(items) => items.iter().all(|item| mentions_only_constants(item, scope)),
        Err(_) => form.symbol().is_some_and(|symbol| !scope.variables.contains_key(symbol)),
    }
}

/// What follows `forall`.
pub fn domain(translator: &mut Translator, scope: &Scope, mut variables: Vec<Variable>, form: &Form) -> Read<String> {
    let (body, mut constraints, mut waiting) = (&mut Body::default(), Vec::new(), vec![form]);
    while let Some(form) = waiting.pop() {
        match form.operation() {
            Some(("and", parts)) => waiting.extend(parts.iter().rev()),
            Some((relation @ ("<" | "<=" | ">" | ">="), sides)) => {
                for pair in sides.windows(2) {
                    let pair = if relation.starts_with('<') { [&pair[0], &pair[1]] } else { [&pair[1], &pair[0]] };
                    let texts = [
                        translator.term(body, scope, pair[0])?.text.text,
                        translator.term(body, scope, pair[1])?.text.text,
                    ];
                    let is_open = relation.len() == 1;
                    let free_end = |side: usize| {
                        let is_free = |variable: &Variable| {
                            Some(variable.symbol) == pair[1 - side].symbol() && variable.ends[side].is_none()
                        };
                        Some((
                            variables
                                .iter()
                                .position(is_free)
                                .filter(|_| mentions_only_constants(pair[side], scope))?,
                            side,
                        ))
                    };
                    match free_end(0).or(free_end(1)) {
                        Some((index, side)) => variables[index].ends[side] = Some((texts[side].clone(), is_open)),
                        None => constraints.push(texts.join(if is_open { " < " } else { " <= " })),
                    }
                }
            }
            _ => match translator.condition(body, scope, form, true)? {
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

fn range(Variable { name, format, ends: [start, end], .. }: Variable) -> String {
    let (start, starts_open) = start.unwrap_or(("-inf".into(), false));
    let (end, ends_open) = end.unwrap_or(("inf".into(), false));
    let (left, right) = (if starts_open { '(' } else { '[' }, if ends_open { ')' } else { ']' });
    format!("{name} in {}{left}{start}, {end}{right}", format.name())
}
