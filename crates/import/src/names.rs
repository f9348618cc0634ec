//! Names from the source, as names of the claims language.

use numcert_cert_format::builtins::builtin;
use std::collections::BTreeSet;

const WORDS: [&str; 11] = ["let", "claim", "enclose", "solve", "ode", "forall", "where", "in", "and", "or", "to"];

fn spelled(name: &str) -> String {
    let parts = name.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|part| !part.is_empty());
    let name = parts.collect::<Vec<_>>().join("_");
    if name.starts_with(|c: char| !c.is_ascii_digit()) { name } else { format!("v{name}") }
}

fn has_a_meaning(name: &str) -> bool {
    builtin(name).is_some() || WORDS.contains(&name)
}

/// The name of the imported function. A claim needs both `exp_code` and `exp`.
pub fn of_function(name: &str) -> String {
    let name = spelled(name);
    if has_a_meaning(&name) { format!("{name}_code") } else { name }
}

/// The names in one scope.
#[derive(Clone, Default)]
pub struct Names(BTreeSet<String>);

impl Names {
    /// A name like this one that is not yet in use.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let wanted = spelled(wanted);
        let (mut name, mut count) = (if has_a_meaning(&wanted) { format!("{wanted}_") } else { wanted.clone() }, 1);
        while has_a_meaning(&name) || !self.0.insert(name.clone()) {
            count += 1;
            name = format!("{wanted}_{count}");
        }
        name
    }

    /// The same for a variable, which must not hide any definition of this function.
    pub fn variable(&mut self, wanted: &str, function: &str) -> String {
        let wanted = spelled(wanted);
        let may_hide = |name: &str| format!("{name}_").starts_with(&format!("{function}_"));
        let mut stems = ["", "v", "w"].into_iter().map(|prefix| format!("{prefix}{wanted}"));
        let stem = stems.find(|stem| !may_hide(stem) && !function.starts_with(&format!("{stem}_")));
        self.fresh(&stem.unwrap_or(wanted))
    }
}
