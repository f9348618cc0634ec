//! Choosing the form of the theorem for a `claim` or an `enclose`.

use super::draft::{Draft, Range, comparison};
use super::extremum::Extremum;
use super::identities::{by_identities, trees_of};
use crate::hints::Hints;
use crate::obstacle::Obstacle;
use crate::proof::Precisions;
use crate::statement::{Clause, Lowering, Names, Value};
use crate::write::{File, Part};
use numcert_cert_format::evidence::Proof;
use numcert_cert_format::syntax::{Body, Condition, Link, Node, Relation, Variable};
use numcert_checker::Theorem;

/// Adds the theorem and the definitions that it mentions, or nothing at all.
pub fn export(file: &mut File, names: &Names, theorem: &Theorem, proof: &Proof) -> Result<(), Obstacle> {
    let (claims, index) = (theorem.statement().claims(), theorem.statement().index());
    let hints = Hints::of(proof);
    // Coq's rules lose more bits than those of the certificate, but not many times as many.
    let precisions = Precisions { least: 48, most: 2 * hints.bits + 256 };
    let mut draft =
        Draft { lowering: Lowering::new(claims, names.clone()), module: file.next_module(), hints, precisions };
    let parts = match (&claims.items()[index].body, theorem.decimal_bounds()) {
        (Body::Enclose { value, .. }, Some(bounds)) => enclosure(&mut draft, value, bounds)?,
        (Body::Claim { variables, constraints, condition }, _) => {
            claim(&mut draft, variables, constraints, condition, proof)?
        }
        _ => return Err(Obstacle("is not a goal".into())),
    };

    let mut lowering = Lowering::new(claims, names.clone());
    let definitions = draft.lowering.mentioned.iter().map(|&item| Ok((item, lowering.definition(item)?)));
    for (item, sentence) in definitions.collect::<Result<Vec<_>, Obstacle>>()? {
        file.add_definition(item, &claims.items()[item].text, &sentence);
    }
    file.add_theorem(index, theorem.statement().text(), names.item(index), &parts, draft.module);
    Ok(())
}

fn enclosure<'a>(
    draft: &mut Draft<'a>,
    value: &'a [Node],
    (lower, upper): (&str, &str),
) -> Result<Vec<Part>, Obstacle> {
    let (lower, upper) = (draft.lowering.formula(lower, &[], &[])?, draft.lowering.formula(upper, &[], &[])?);
    if let [Some(lower), Some(upper)] = [&lower, &upper].map(|bound| draft.lowering.builder.known(bound))
        && lower != upper
    {
        let sharpness = (upper.clone() / (upper - lower)).abs().ceil().numer().significant_bits();
        draft.precisions.least = draft.precisions.least.max(sharpness + 16);
        draft.precisions.most = draft.precisions.most.max(2 * sharpness + 256);
    }
    if let Some(extremum) = Extremum::read(&mut draft.lowering, value)? {
        let above = extremum.compare(draft, true, Relation::AtMost, (&upper, &[]))?;
        return Ok(vec![above, extremum.compare(draft, false, Relation::AtMost, (&lower, &[]))?]);
    }
    let value = draft.lowering.expression(value, &[])?;
    let (below, above) = (comparison(&lower, Relation::AtMost, &value), comparison(&value, Relation::AtMost, &upper));
    let mut clauses = draft.lowering.take_conditions();
    clauses.push(Clause { text: format!("{} <= {}", below.text, upper.text), ..below });
    clauses.push(Clause { text: String::new(), ..above });
    Ok(vec![draft.about_constants(&clauses)?])
}

/// The comparisons of a condition, which must all be asked for.
fn all_of(condition: &Condition) -> Result<Vec<&Link>, Obstacle> {
    match condition {
        Condition::Link(link) => Ok(vec![link]),
        Condition::All(parts) => Ok(parts.iter().map(all_of).collect::<Result<Vec<_>, _>>()?.concat()),
        Condition::Any(parts) => match &parts[..] {
            [only] => all_of(only),
            _ => Err(Obstacle::uses("`or` or `!=`")),
        },
    }
}

fn claim<'a>(
    draft: &mut Draft<'a>,
    variables: &[Variable],
    constraints: &Condition,
    condition: &'a Condition,
    proof: &Proof,
) -> Result<Vec<Part>, Obstacle> {
    let (constraints, links) = (all_of(constraints)?, all_of(condition)?);
    if variables.is_empty() {
        return without_variables(draft, &links);
    }
    let names = draft.lowering.names.clone();
    let obstacle = match trees_of(proof).map(|trees| by_identities(draft, variables, [&constraints, &links], &trees)) {
        Some(Ok(part)) => return Ok(vec![part]),
        Some(Err(obstacle)) => obstacle,
        None if variables.len() > 1 => Obstacle("has several variables".into()),
        None if !constraints.is_empty() => Obstacle::uses("`where`"),
        None => Obstacle::uses("an infinite range"),
    };
    let ([Variable { name, range: Some([start, end]), open, .. }], []) = (variables, &constraints[..]) else {
        return Err(obstacle);
    };
    let lowering = &mut draft.lowering;
    lowering.names = names;
    let ends = [lowering.expression(start, &[])?, lowering.expression(end, &[])?];
    let scope = [Value::atom(lowering.builder.terms.x(), lowering.names.take(name))];
    let clauses = with_conditions(lowering, &links, &scope)?;
    let [variable] = scope;
    Ok(vec![draft.everywhere(&Range { variable, ends, open: *open }, &clauses)?])
}

fn with_conditions(lowering: &mut Lowering, links: &[&Link], scope: &[Value]) -> Result<Vec<Clause>, Obstacle> {
    let mut comparisons = Vec::new();
    for link in links {
        let (a, b) = (lowering.expression(&link.left, scope)?, lowering.expression(&link.right, scope)?);
        comparisons.push(comparison(&a, link.relation, &b));
    }
    Ok([lowering.take_conditions(), comparisons].concat())
}

/// A part for each link with a maximum on one side, and then one for all the others.
fn without_variables<'a>(draft: &mut Draft<'a>, links: &[&'a Link]) -> Result<Vec<Part>, Obstacle> {
    let (mut parts, mut plain) = (Vec::new(), Vec::new());
    for &link in links {
        let (extremum, on_the_left, other) = if let Some(left) = Extremum::read(&mut draft.lowering, &link.left)? {
            (left, true, &link.right)
        } else if let Some(right) = Extremum::read(&mut draft.lowering, &link.right)? {
            (right, false, &link.left)
        } else {
            plain.push(link);
            continue;
        };
        let (bound, conditions) = (draft.lowering.expression(other, &[])?, draft.lowering.take_conditions());
        parts.push(extremum.compare(draft, on_the_left, link.relation, (&bound, &conditions))?);
    }
    if !plain.is_empty() {
        let clauses = with_conditions(&mut draft.lowering, &plain, &[])?;
        parts.push(draft.about_constants(&clauses)?);
    }
    Ok(parts)
}
