//! From what the user wrote to claims: a file with the files that it uses, or an argument of `eval`.

use crate::status::Failure;
use crate::{advice, constants, files, slips};
use numcert_cert_format::syntax::Span;
use numcert_cert_format::{Claims, SyntaxError};
use numcert_diagnostics::joined::{Joined, Passage};
use numcert_diagnostics::printable;
use numcert_diagnostics::uses::{Digest, Reader, expand};
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};

/// Prints the warnings about what it reads, each once, although many files may use the one that draws it.
#[derive(Default)]
pub struct Inputs {
    warned: RefCell<BTreeSet<String>>,
    used: RefCell<BTreeSet<PathBuf>>,
}

impl Inputs {
    /// A claims file, or standard input for `-`. It may hold no goal.
    pub fn read(&self, path: &Path) -> Result<Claims, Failure> {
        let file = Passage::whole(&files::shown(path), files::read_text(path)?);
        let expanded = expand(self, &path.into(), &file).map_err(Failure)?;
        self.used.borrow_mut().extend(expanded.used);
        Ok(expanded.claims)
    }

    /// Refuses an output that would replace a file that a `use` has read.
    pub fn protect_from(&self, output: &Path) -> Result<(), Failure> {
        if self.used.borrow().contains(&files::resolved(output)) {
            return Err(Failure(format!("cannot write {}: a claims file uses it", files::shown(output))));
        }
        Ok(())
    }

    /// A constant to enclose, or a statement to decide.
    pub fn question(&self, text: &str, digits: u32) -> Result<Claims, Failure> {
        let typed = Passage::whole("expression", text.into());
        let mut joined = Joined::default();
        // An expression is parsed alone first, so that it cannot bring items of its own.
        match Claims::parse_expression(text, &[]) {
            Ok(_) => {
                joined.push_glue("enclose value: ");
                joined.push(typed.clone());
                joined.push_glue(&format!("\nto {digits} digits"));
            }
            Err(error) if is_part_of_a_statement(typed.at(error.span().start, error.span().end).text()) => {
                joined.push_glue("claim comparison: ");
                joined.push(typed.clone());
            }
            Err(error) => return Err(advice::misread("expression", &error)),
        }
        let claims = Claims::parse(joined.text()).map_err(|error| Failure(joined.blame(&error)))?;
        if let Some(other) = claims.items().get(1) {
            return Err(Failure(joined.origin(other.span).blame("`eval` takes one expression or comparison")));
        }
        self.review(&claims, &joined);
        Ok(claims)
    }
}

/// Prints any warning about a function or an equation. Its errors are left to the command that takes it.
pub fn warn_of(name: &str, text: &str) {
    let Some(variable) = numcert_oracle::variable_in(text) else { return };
    let mut joined = Joined::default();
    joined.push_glue(&format!("claim c: forall {variable}: 0 = "));
    joined.push(Passage::whole(name, text.into()));
    if let Ok(claims) = Claims::parse(joined.text()) {
        Inputs::default().review(&claims, &joined);
    }
}

/// For the token at which a text stops being an expression.
fn is_part_of_a_statement(token: &str) -> bool {
    ["<", "<=", "≤", ">", ">=", "≥", "=", "==", "!=", "≠", "in", "forall"].contains(&token)
}

impl Reader for Inputs {
    type Path = PathBuf;
    type Claims = Claims;

    fn beside(&self, user: &PathBuf, name: &str) -> PathBuf {
        let folder = user.parent().filter(|_| files::is_plain(user)).unwrap_or(Path::new(""));
        // A used file named `-` is not standard input.
        if name == "-" { Path::new(".").join(folder).join(name) } else { folder.join(name) }
    }

    fn identity(&self, path: &PathBuf) -> PathBuf {
        files::resolved(path)
    }

    fn read(&self, path: &PathBuf) -> Result<Passage, String> {
        // A pipe or a device could keep the run waiting for ever.
        if path.exists() && !path.is_file() {
            return Err(format!("cannot read {}: it is not a plain file", files::shown(path)));
        }
        Ok(Passage::whole(&files::shown(path), files::read_text(path).map_err(|Failure(why)| why)?))
    }

    fn parse(&self, text: &str) -> Result<Claims, SyntaxError> {
        Claims::parse(text)
    }

    fn items(&self, claims: &Claims) -> Vec<(Span, Option<Digest>)> {
        claims.outline()
    }

    fn review(&self, claims: &Claims, source: &Joined) {
        let finders = [
            advice::unrounded_doubles,
            constants::not_floats,
            constants::unrounded_operations,
            slips::unbounded_variables,
            slips::divisions_in_comments,
        ];
        for warning in finders.into_iter().filter_map(|find| find(source, claims)) {
            let headline = warning.lines().next().unwrap_or_default();
            if self.warned.borrow_mut().insert(headline.into()) {
                let _ = writeln!(std::io::stderr(), "{warning}");
            }
        }
    }
}

/// The error for a file that has nothing to prove.
pub fn no_goal(path: &Path) -> Failure {
    Failure(format!("{} holds no `claim` or `enclose`", files::shown(path)))
}

pub fn has_goal(claims: &Claims, name: &str) -> bool {
    claims.items().iter().any(|item| item.is_goal() && item.name == name)
}

/// Refuses a name of `--item` that none of the files has.
pub fn vet_items(names: &[String], all: &[&Claims], place: &str) -> Result<(), Failure> {
    match names.iter().find(|name| !all.iter().any(|claims| has_goal(claims, name))) {
        Some(missing) => Err(Failure(format!("{place} has no item named `{}`", printable(missing)))),
        None => Ok(()),
    }
}
