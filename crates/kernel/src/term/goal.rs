//! The meaning of items.

use super::graph::Terms;
use super::lower::{Lowering, Scope, scaled};
use super::primitive::{Binder, INFINITY, Id, MINUS_INFINITY, Ode, System};
use crate::fault::{Checked, Reason, require};
use crate::meter::{List, Paid, Shared, source};
use numcert_cert_format::Claims;
use numcert_cert_format::syntax::{Body, Component, Expr, Link, Relation, Span, Variable, Width};

const SEVERAL_TIMES: Reason = Reason::Unsupported("the initial values must all be at one time");

/// What an item asks for.
pub enum Goal {
    Enclose { value: Id, tolerance: Tolerance },
    Claim(Claim),
}

pub struct Claim {
    pub ranges: List<[Id; 2]>,
    pub constraints: List<Inequality>,
    pub inequalities: List<Inequality>,
}

impl Claim {
    pub fn domain(&self) -> Domain<'_> {
        Domain { ranges: &self.ranges, constraints: &self.constraints }
    }
}

/// The points that a claim is about: one range for each variable, and what they must meet.
#[derive(Clone, Copy)]
pub struct Domain<'a> {
    pub ranges: &'a [[Id; 2]],
    pub constraints: &'a [Inequality],
}

#[derive(Clone, Copy, Debug)]
pub enum Tolerance {
    Relative(Id),
    Absolute(Id),
}

/// `sides[0] <= sides[1]`, or `<`.
#[derive(Clone, Copy, Debug)]
pub struct Inequality {
    pub sides: [Id; 2],
    pub strict: bool,
    pub origins: [Span; 2],
    /// The whole comparison.
    pub span: Span,
}

/// The meaning of the `claim` or `enclose` at `index`.
pub fn goal(terms: &mut Terms, claims: &Claims, index: usize) -> Checked<Goal> {
    let used = source::closure(claims, index, terms.meter())?;
    let mut lowering = Lowering::new(terms, claims.items());
    // Constants first and in order, so that a long chain of them needs no depth.
    for item in used {
        let span = claims.items()[item].span;
        define(&mut lowering, item).map_err(|fault| fault.from_source(span))?;
    }
    let goal = demand(&mut lowering, &claims.items()[index].body);
    terms.origin = Span::default();
    goal
}

/// Gives meaning to a definition that has no parameters.
fn define(lowering: &mut Lowering, item: usize) -> Checked<()> {
    let meter = &lowering.terms.meter().clone();
    let binder = match &lowering.items[item].body {
        Body::Let { parameters: 0, .. } => return lowering.call(item, &[]).map(drop),
        Body::Solve { unknowns, equations } => {
            Binder::Solve(Shared::new(system(lowering, unknowns, equations)?, meter)?)
        }
        Body::Ode(components) => Binder::Ode(Shared::new(ode(lowering, components)?, meter)?),
        _ => return Ok(()),
    };
    let index = lowering.terms.register(binder)?;
    lowering.systems.insert(item, index)?;
    Ok(())
}

fn system(lowering: &mut Lowering, unknowns: &[Variable], links: &[Link]) -> Checked<System> {
    let scope = scope(lowering.terms, unknowns.len())?;
    let ranges = ranges(lowering, unknowns)?;
    let mut equations = List::new(lowering.terms.meter());
    for link in links {
        let left = lowering.expression(&link.left, &scope)?;
        let right = lowering.expression(&link.right, &scope)?;
        equations.push(lowering.terms.sub(left, right)?)?;
    }
    Ok(System { equations, ranges })
}

fn ode(lowering: &mut Lowering, components: &[Component]) -> Checked<Ode> {
    let scope = scope(lowering.terms, components.len() + 1)?;
    let time = lowering.expression(&components.first().ok_or(Reason::Malformed)?.time, &[])?;
    let mut rates = List::new(lowering.terms.meter());
    let mut initial = List::new(lowering.terms.meter());
    for component in components {
        require(lowering.expression(&component.time, &[])? == time, SEVERAL_TIMES)?;
        rates.push(lowering.expression(&component.rate, &scope)?)?;
        initial.push(lowering.expression(&component.initial, &[])?)?;
    }
    Ok(Ode { rates, time, initial })
}

fn demand(lowering: &mut Lowering, body: &Body) -> Checked<Goal> {
    match body {
        Body::Enclose { value, width } => {
            let value = lowering.expression(value, &[])?;
            let tolerance = match *width {
                Width::Relative { base, count } => {
                    Tolerance::Relative(scaled(lowering.terms, 1.into(), base, -i64::from(count))?)
                }
                Width::Absolute(ref width) => Tolerance::Absolute(lowering.expression(width, &[])?),
            };
            Ok(Goal::Enclose { value, tolerance })
        }
        Body::Claim { variables, constraints, links } => {
            let scope = scope(lowering.terms, variables.len())?;
            Ok(Goal::Claim(Claim {
                ranges: ranges(lowering, variables)?,
                constraints: inequalities(lowering, constraints, &scope)?,
                inequalities: inequalities(lowering, links, &scope)?,
            }))
        }
        _ => Err(Reason::Malformed.into()),
    }
}

fn scope(terms: &mut Terms, variables: usize) -> Paid<List<Option<Id>>> {
    List::new(terms.meter()).filled((0..variables).map(|index| terms.variable(index).map(Some)))
}

/// In a range, the variables before it have no value.
fn ranges(lowering: &mut Lowering, variables: &[Variable]) -> Checked<List<[Id; 2]>> {
    let mut earlier = List::new(lowering.terms.meter());
    let mut ranges = List::new(lowering.terms.meter());
    for variable in variables {
        let mut end = |expression| lowering.expression(expression, &earlier);
        ranges.push(match &variable.range {
            Some([from, to]) => [end(from)?, end(to)?],
            None => [MINUS_INFINITY, INFINITY],
        })?;
        earlier.push(None)?;
    }
    Ok(ranges)
}

/// An equation is two inequalities.
fn inequalities(lowering: &mut Lowering, links: &[Link], scope: &Scope) -> Checked<List<Inequality>> {
    let span_of = |side: &Expr| side.last().map(|node| node.span).unwrap_or_default();
    let mut all = List::new(lowering.terms.meter());
    for link in links {
        let left = lowering.expression(&link.left, scope)?;
        let right = lowering.expression(&link.right, scope)?;
        let mut inequality = Inequality {
            sides: [left, right],
            strict: link.relation == Relation::Less,
            origins: [span_of(&link.left), span_of(&link.right)],
            span: link.span,
        };
        all.push(inequality)?;
        if link.relation == Relation::Equal {
            inequality.sides.reverse();
            inequality.origins.reverse();
            all.push(inequality)?;
        }
    }
    Ok(all)
}
