//! The layout of an export: the evidence first, and then the definitions and the theorems, which are to be read.

use super::module::Module;
use std::collections::BTreeMap;

const OPENING: &str = "\
(* Written by numcert export. The theorems are at the end of this file. *)

From Numcert Require Evidence.
";

const BEFORE_STATEMENTS: &str = "\
(** * Statements *)

From Coq Require Import Reals.
From Coquelicot Require Import Hierarchy RInt.
From Numcert Require Import Special.
Local Open Scope R_scope.
";

/// One conjunct of a theorem.
pub struct Part {
    pub statement: String,
    pub tactic: String,
}

#[derive(Default)]
pub struct File {
    modules: Vec<String>,
    /// By the place of their items in the claims file.
    statements: BTreeMap<usize, String>,
    notes: Vec<String>,
}

/// No text can end the comment, open another, or start a string in it.
fn comment(text: &str) -> String {
    format!("(* {} *)", text.replace("(*", "( *").replace("*)", "* )").replace('"', "'"))
}

impl File {
    pub fn next_module(&self) -> Module {
        Module::new(self.modules.len() + 1)
    }

    /// `source` is the item as the claims language has it.
    pub fn add_definition(&mut self, item: usize, source: &str, sentence: &str) {
        self.statements.insert(item, format!("{}\n{sentence}\n", comment(source)));
    }

    pub fn add_theorem(&mut self, item: usize, source: &str, name: &str, parts: &[Part], module: Module) {
        let statement = match parts {
            [only] => only.statement.clone(),
            _ => parts.iter().map(|part| format!("({})", part.statement)).collect::<Vec<_>>().join(" /\\\n  "),
        };
        let mut proof = String::new();
        for (index, Part { tactic, .. }) in parts.iter().enumerate() {
            proof += &if index + 1 < parts.len() { format!("split. {{ {tactic}. }} ") } else { format!("{tactic}. ") };
        }
        self.modules.push(module.finish());
        self.statements
            .insert(item, format!("{}\nTheorem {name} :\n  {statement}.\nProof. {proof}Qed.\n", comment(source)));
    }

    pub fn note_left_out(&mut self, name: &str, reason: &str) {
        self.notes.push(comment(&format!("{name} is left out: {reason}.")) + "\n");
    }

    pub fn finish(self) -> String {
        let opening = [OPENING.to_string()].into_iter().chain(self.modules);
        let statements = [BEFORE_STATEMENTS.to_string()].into_iter().chain(self.statements.into_values());
        opening.chain(statements).chain(self.notes).collect::<Vec<_>>().join("\n")
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_text_leaves_its_comment() {
        assert_eq!(super::comment("a *) \"b (*) c"), "(* a * ) 'b ( * ) c *)");
    }
}
