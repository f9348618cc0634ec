//! Telling an expression that starts with a minus sign from an option.

use clap::{Arg, Command};
use numcert_cert_format::Claims;
use std::ffi::OsString;

/// The same command line with its expressions after `--`, so that they and the options can come in any order.
pub fn with_expressions_last(program: &Command, line: Vec<OsString>) -> Vec<OsString> {
    let command = line.get(1).and_then(|name| program.find_subcommand(name));
    let is_expression = |argument: &Arg| ["expression", "equations"].contains(&argument.get_id().as_str());
    let Some(command) = command.filter(|command| command.get_positionals().any(is_expression)) else { return line };
    let (mut options, mut expressions, mut doubtful) = (line[..2].to_vec(), Vec::new(), None);
    let mut rest = line[2..].iter().cloned();
    while let Some(argument) = rest.next() {
        match kind(command, &argument.to_string_lossy()) {
            Kind::Separator => expressions.extend(rest.by_ref()),
            Kind::Expression => expressions.push(argument),
            Kind::Option { takes_next } => {
                options.push(argument);
                if takes_next {
                    // The `--` must not pass for a value that was left out.
                    let Some(value) = rest.next() else { return options };
                    options.push(value);
                }
            }
            Kind::Unknown => {
                doubtful = doubtful.or(Some(options.len()));
                options.push(argument);
            }
        }
    }
    // `-x` is the expression if nothing else is, and otherwise a mistaken option.
    if let Some(index) = doubtful.filter(|_| expressions.is_empty()) {
        expressions.push(options.remove(index));
    }
    if !expressions.is_empty() {
        options.push("--".into());
    }
    [options, expressions].concat()
}

enum Kind {
    Separator,
    Expression,
    Option {
        takes_next: bool,
    },
    /// A hyphen and a word that starts with no option's letter.
    Unknown,
}

fn kind(command: &Command, text: &str) -> Kind {
    let Some(word) = text.strip_prefix('-').filter(|word| !word.is_empty()) else { return Kind::Expression };
    let takes_value = |argument: &Arg| argument.get_action().takes_values();
    if word == "-" {
        return Kind::Separator;
    } else if let Some(long) = word.strip_prefix('-').filter(|long| long.starts_with(char::is_alphabetic)) {
        let known = command.get_arguments().find(|argument| argument.get_long() == Some(long));
        return Kind::Option { takes_next: known.is_some_and(takes_value) };
    }
    let known = command.get_arguments().find(|argument| argument.get_short() == word.chars().next());
    let has_operator = word.contains(['(', '^', '*', '+', ' ', '<', '>']);
    // In `-gu=pi*2` the operators are those of the option's value.
    let is_assignment = word.split_once('=').is_some_and(|(name, _)| name.chars().all(char::is_alphanumeric));
    match known {
        Some(argument) if word.len() == 1 => Kind::Option { takes_next: takes_value(argument) },
        _ if Claims::parse_expression(text, &[]).is_ok() => Kind::Expression,
        Some(argument) if takes_value(argument) && (is_assignment || !has_operator) => {
            Kind::Option { takes_next: false }
        }
        _ if word == "h" => Kind::Option { takes_next: false },
        _ if word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') => Kind::Unknown,
        _ => Kind::Expression,
    }
}
