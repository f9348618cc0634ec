//! Coq names for the names of a claims file.
//!
//! Those are ASCII letters, digits and `_`, and never have a `'`. So a name is safe unless Coq or a statement has a use
//! for it, and then a `'` sets it apart.

use numcert_cert_format::Claims;
use numcert_cert_format::syntax::Body;
use std::collections::HashSet;

/// Coq's keywords, with those of the notations that an export imports.
const KEYWORDS: &str = "_ as at Axiom by cofix CoFixpoint Definition discriminated else end Eval exists exists2 fix Fixpoint \
    for forall fun Hypothesis if IF in Inline is let match mod of Parameter Prop return Set SProp struct then Theorem \
    Type using Variable where with";

/// All that a statement or its proof mentions.
const IN_USE: &str =
    "R PI Rabs Rmin Rmax Rpower RInt ex_RInt sqrt exp ln cos sin tan atan asin sinh cosh tanh erf erfc";

#[derive(Clone)]
pub struct Names {
    items: Vec<String>,
    taken: HashSet<String>,
}

impl Names {
    pub fn of(claims: &Claims) -> Self {
        let reserved = KEYWORDS.split_whitespace().chain(IN_USE.split_whitespace());
        let mut names = Self { items: Vec::new(), taken: reserved.map(String::from).collect() };
        for item in claims.items() {
            let is_stated = !matches!(item.body, Body::Ode(_) | Body::Solve { .. });
            let name = if is_stated { names.take(&item.name) } else { String::new() };
            names.items.push(name);
        }
        names
    }

    pub fn item(&self, index: usize) -> &str {
        &self.items[index]
    }

    /// A name like this one that is not in use, and then is.
    pub fn take(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_string();
        while !self.taken.insert(name.clone()) {
            name.push('\'');
        }
        name
    }

    /// For the parameter or the bound variable at this place in its scope, whose own name the parser does not keep.
    pub fn local(&self, position: usize) -> String {
        let letters = ["x", "y", "z"].into_iter().map(String::from);
        let candidates = letters.chain((1..).map(|number| format!("x{number}")));
        candidates.filter(|name| !self.taken.contains(name)).nth(position).unwrap_or_default()
    }
}
