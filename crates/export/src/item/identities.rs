//! A claim about polynomials, by the identities of its certificate.

use super::draft::{Draft, Range, comparison};
use crate::obstacle::Obstacle;
use crate::statement::{Lowering, Value};
use crate::term::{Binary, Id, Term, Terms, Unary};
use crate::write::{Link, Part, Tree};
use numcert_cert_format::evidence::{Argument, Conclusion, Proof, Step};
use numcert_cert_format::syntax::{self, Node, Op, Relation, Variable};

/// The trees of all the inequalities, if the evidence is identities alone.
pub fn trees_of(proof: &Proof) -> Option<Vec<Tree<'_>>> {
    let Conclusion::Holds(arguments) = &proof.conclusion else { return None };
    let mut trees = Vec::new();
    for argument in arguments {
        let Argument::Identities { steps, .. } = argument else { return None };
        let (mut start, mut open_cases) = (0, 1);
        for (index, step) in steps.iter().enumerate() {
            open_cases += if matches!(step, Step::Split(_)) { 1 } else { -1 };
            if open_cases == 0 {
                trees.push(&steps[start..=index]);
                (start, open_cases) = (index + 1, 1);
            }
        }
    }
    Some(trees)
}

fn is_polynomial(terms: &Terms, id: Id) -> bool {
    terms.subterms(&[id]).into_iter().all(|part| match *terms.term(part) {
        Term::Binary(Binary::Div, _, divisor) => terms.rational(divisor).is_some(),
        Term::Binary(f, ..) => !matches!(f, Binary::Min | Binary::Max),
        Term::Unary(f, _) => f == Unary::Neg,
        Term::Variable(_) | Term::Int(_) | Term::Pow(..) => true,
        Term::Pi | Term::Integral(_) => false,
    })
}

/// The polynomials whose `Max`, or whose `Min`, is the term. `None` if there is anything else in it.
fn branches(terms: &Terms, id: Id, join: Binary) -> Option<Vec<Id>> {
    // The certificate has folded a constant, and so has no branches for it.
    let varies = !terms.is_constant(id);
    match *terms.term(id) {
        Term::Unary(Unary::Abs, a) if varies && join == Binary::Max => is_polynomial(terms, a).then(|| vec![a, id]),
        Term::Binary(f, a, b) if varies && f == join => {
            let (first, second) = (branches(terms, a, join)?, branches(terms, b, join)?);
            // It has also merged equal ones.
            first.iter().all(|branch| !second.contains(branch)).then(|| [first, second].concat())
        }
        _ => is_polynomial(terms, id).then(|| vec![id]),
    }
}

fn is_expandable(terms: &Terms, &(a, relation, b): &Link) -> bool {
    let in_order = |a, b| branches(terms, a, Binary::Max).is_some() && branches(terms, b, Binary::Min).is_some();
    in_order(a, b) && (relation != Relation::Equal || in_order(b, a))
}

fn is_infinite(end: &[Node]) -> bool {
    matches!(end, [Node { op: Op::Builtin("inf"), .. }, signs @ ..] if signs.iter().all(|sign| sign.arity == 1))
}

/// The hypothesis that a variable is in its range, with its text. An infinite end has no link.
fn within(
    lowering: &mut Lowering,
    variable: &Variable,
    scope: &[Value],
    x: &Value,
) -> Result<(Vec<Link>, String), Obstacle> {
    let (mut links, mut ends, mut text) = (Vec::new(), Vec::new(), String::new());
    for (side, end) in variable.range.iter().flatten().enumerate().filter(|(_, end)| !is_infinite(end)) {
        let end = lowering.expression(end, scope)?;
        let relation = if variable.open[side] { Relation::Less } else { Relation::AtMost };
        let (a, b) = if side == 0 { (&end, x) } else { (x, &end) };
        links.push((a.term, relation, b.term));
        text = comparison(a, relation, b).text;
        ends.push(end);
    }
    if let Ok(ends) = ends.try_into() {
        text = Range { variable: x.clone(), ends, open: variable.open }.text();
    }
    Ok((links, text))
}

pub fn by_identities(
    draft: &mut Draft,
    variables: &[Variable],
    [constraints, asked]: [&[&syntax::Link]; 2],
    trees: &[Tree],
) -> Result<Part, Obstacle> {
    let lowering = &mut draft.lowering;
    let (mut scope, mut hypotheses) = (Vec::new(), Vec::new());
    for (index, variable) in variables.iter().enumerate() {
        let x = Value::atom(lowering.builder.terms.make(Term::Variable(index)), lowering.names.take(&variable.name));
        hypotheses.extend(Some(within(lowering, variable, &scope, &x)?).filter(|(links, _)| !links.is_empty()));
        scope.push(x);
    }
    let mut lower = |link: &&syntax::Link| {
        let (a, b) = (lowering.expression(&link.left, &scope)?, lowering.expression(&link.right, &scope)?);
        Ok(((a.term, link.relation, b.term), comparison(&a, link.relation, &b).text))
    };
    for constraint in constraints {
        let (link, text) = lower(constraint)?;
        hypotheses.push((vec![link], text));
    }
    let (conclusion, texts): (Vec<_>, Vec<_>) = asked.iter().map(lower).collect::<Result<_, Obstacle>>()?;
    let (hypotheses, premises): (Vec<_>, Vec<_>) = hypotheses.into_iter().unzip();

    let has_conditions = !lowering.take_conditions().is_empty();
    let terms = &lowering.builder.terms;
    if has_conditions || !hypotheses.iter().flatten().chain(&conclusion).all(|link| is_expandable(terms, link)) {
        return Err(Obstacle("is not between polynomials with fractions for coefficients".into()));
    }
    let proof = draft.module.identities(terms, &hypotheses, &conclusion, trees);
    let names = scope.iter().map(|x| x.text.as_str()).collect::<Vec<_>>().join(" ");
    let premises: String = premises.iter().map(|premise| format!(" {premise} ->")).collect();
    let values =
        scope.iter().rev().fold("Datatypes.nil".to_string(), |rest, x| format!("(Datatypes.cons {} {rest})", x.text));
    Ok(Part {
        statement: format!("forall {names} : R,{premises}\n    {}", texts.join(" /\\\n    ")),
        tactic: format!("exact_no_check (fun {names} : R => {proof} {values})"),
    })
}
