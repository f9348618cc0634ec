//! The Coq module that holds the evidence for one item. No name from the claims file is in it.

use super::words::integer;
use crate::term::{Id, Term, Terms};
use std::collections::HashMap;

pub struct Module {
    name: String,
    sentences: Vec<String>,
    terms: HashMap<Id, String>,
}

impl Module {
    pub(super) fn new(number: usize) -> Self {
        Self { name: format!("Evidence{number}"), sentences: Vec::new(), terms: HashMap::new() }
    }

    /// Gives a name to a text, and returns it.
    pub(super) fn define(&mut self, prefix: &str, kind: &str, text: &str) -> String {
        let name = format!("{prefix}{}", self.sentences.len());
        self.sentences.push(format!("Definition {name} : {kind} := {text}."));
        name
    }

    /// Runs a check, and returns the name of what its soundness `theorem` then yields, as it is seen from outside.
    pub(super) fn conclude(&mut self, check: &str, theorem: &str, arguments: &[&str]) -> String {
        let (number, arguments) = (self.sentences.len(), arguments.join(" "));
        self.sentences.push(format!(
            "Lemma passes{number} : {check} {arguments} = true.\nProof. vm_cast_no_check (eq_refl true). Qed.\n\
             Definition holds{number} := {theorem} {arguments} passes{number}."
        ));
        format!("{}.holds{number}", self.name)
    }

    /// The name of the value of a constant, as it is seen from outside.
    pub fn real(&mut self, terms: &Terms, id: Id) -> String {
        let term = self.term(terms, id);
        let name = self.define("point", "_", &format!("eval {term} (Rdefinitions.IZR 0)"));
        format!("{}.{name}", self.name)
    }

    /// A short text for a term, which is given a name if need be.
    pub(super) fn term(&mut self, terms: &Terms, id: Id) -> String {
        if let Some(name) = self.terms.get(&id) {
            return name.clone();
        }
        let text = self.spelled_out(terms, id);
        if text.len() <= 16 {
            return text;
        }
        let name = self.define("t", "term", &text);
        self.terms.insert(id, name.clone());
        name
    }

    fn spelled_out(&mut self, terms: &Terms, id: Id) -> String {
        let mut operands = String::new();
        for operand in terms.term(id).operands() {
            let is_named = terms.is_shared(operand) || self.terms.contains_key(&operand);
            operands += " ";
            operands += &if is_named { self.term(terms, operand) } else { self.spelled_out(terms, operand) };
        }
        match terms.term(id) {
            Term::Variable(_) => "X".into(),
            Term::Pi => "Pi".into(),
            Term::Int(n) => format!("(Int {})", integer(n)),
            Term::Unary(f, _) => format!("(Unary {f:?}{operands})"),
            Term::Binary(f, ..) => format!("(Binary {f:?}{operands})"),
            Term::Pow(_, n) => format!("(Pow{operands} {n})"),
            Term::Integral(_) => format!("(Integral{operands})"),
        }
    }

    pub(super) fn finish(self) -> String {
        let Self { name, sentences, .. } = self;
        format!("Module {name}.\nImport Numcert.Evidence.\n{}\nEnd {name}.\n", sentences.join("\n"))
    }
}
