//! Evidence by polynomial identities, for the theorem of `coq/Identities.v`. It is the certificate's own.

use super::module::Module;
use super::words::{column, integer, list, words};
use crate::hints;
use crate::term::{Id, Term, Terms};
use numcert_cert_format::evidence::{Sparse, Step, Summand};
use numcert_cert_format::syntax::Relation;

pub type Link = (Id, Relation, Id);

/// One whole tree of cases, depth first.
pub type Tree<'a> = &'a [Step];

fn formula(terms: &Terms, id: Id) -> String {
    let operands: String =
        terms.term(id).operands().iter().map(|&operand| format!(" {}", formula(terms, operand))).collect();
    match terms.term(id) {
        Term::Variable(index) => format!("(Var {index})"),
        Term::Int(n) => format!("(Whole {})", integer(n)),
        Term::Unary(f, _) => format!("(Apply {f:?}{operands})"),
        Term::Binary(f, ..) => format!("(Combine {f:?}{operands})"),
        Term::Pow(_, n) => format!("(Raise{operands} {n})"),
        Term::Pi | Term::Integral(_) => unreachable!("only polynomials are written as formulas"),
    }
}

fn links(terms: &Terms, links: &[Link]) -> String {
    list(links.iter().map(|&(a, relation, b)| format!("Is{relation:?} {} {}", formula(terms, a), formula(terms, b))))
}

fn sparse(polynomial: &Sparse) -> String {
    if polynomial.is_empty() {
        return "Polynomial.zero".into();
    }
    let exponents = list(polynomial.iter().map(|(exponents, _)| list(exponents.iter().map(u32::to_string))));
    let coefficients: Vec<_> = polynomial.iter().map(|(_, coefficient)| hints::integer(coefficient)).collect();
    format!("(sparse {exponents}%N {})", words(&coefficients))
}

fn summand(Summand { weight, constraints, squared }: &Summand) -> String {
    let weight = words(&[hints::integer(&weight.0), hints::integer(&weight.1)]);
    format!("Summand (fraction {weight}) {}%nat {}", list(constraints.iter().map(u32::to_string)), sparse(squared))
}

impl Module {
    /// The name of a proof, which takes the list of the variables.
    pub fn identities(
        &mut self,
        terms: &Terms,
        hypotheses: &[Vec<Link>],
        conclusion: &[Link],
        trees: &[Tree],
    ) -> String {
        let hypotheses = column(hypotheses.iter().map(|hypothesis| links(terms, hypothesis)));
        let hypotheses = self.define("hypotheses", "list (list link)", &hypotheses);
        let conclusion = self.define("conclusion", "list link", &links(terms, conclusion));
        let trees = list(trees.iter().map(|tree| self.tree(tree)));
        self.conclude("check_identities", "identities_sound", &[&hypotheses, &conclusion, &trees])
    }

    /// From the last step back, so that each split finds the names of its two cases.
    fn tree(&mut self, tree: Tree) -> String {
        let mut cases = Vec::new();
        for step in tree.iter().rev() {
            let text = match step {
                Step::Identity(summands) => format!("Identity {}", column(summands.iter().map(summand))),
                Step::Split(q) => {
                    let (first, second) = (cases.pop().unwrap_or_default(), cases.pop().unwrap_or_default());
                    format!("Split {} {first} {second}", sparse(q))
                }
            };
            cases.push(self.define("case", "tree", &text));
        }
        cases.pop().unwrap_or_default()
    }
}
