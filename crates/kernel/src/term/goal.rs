//! The meaning of items.

use super::clauses::{Inequality, clauses, either};
use super::derivative::stated_derivative;
use super::graph::Terms;
use super::lower::{Lowering, scaled};
use super::primitive::{Binder, INFINITY, Id, MINUS_INFINITY, Ode, System};
use crate::arithmetic::Format;
use crate::fault::{Checked, Reason, require};
use crate::meter::{List, Paid, Shared, source};
use numcert_cert_format::Claims;
use numcert_cert_format::syntax::{Body, Component, Condition, Link, Span, Variable, Width};

const SEVERAL_TIMES: Reason = Reason::Unsupported("the initial values must all be at one time");

/// What an item asks for.
pub enum Goal {
    Enclose { value: Id, tolerance: Tolerance },
    Claim(Claim),
}

/// At every point of the ranges, each inequality is defined and holds, or one of its constraints is defined and fails.
pub struct Claim {
    pub ranges: List<[Id; 2]>,
    pub open: List<Open>,
    /// For each variable that takes only the floats of its range.
    pub formats: List<Option<Format>>,
    pub inequalities: List<Inequality>,
    /// Those of each inequality.
    pub constraints: List<List<Inequality>>,
}

/// For each end of a range, whether it is left out.
pub type Open = [bool; 2];
pub const CLOSED: Open = [false; 2];
pub const OPEN: Open = [true; 2];

impl Claim {
    /// That of the inequality with this index.
    pub fn domain(&self, index: usize) -> Domain<'_> {
        Domain { ranges: &self.ranges, open: &self.open, constraints: &self.constraints[index] }
    }
}

/// The points that an inequality is about: one range for each variable, and what they must meet.
#[derive(Clone, Copy)]
pub struct Domain<'a> {
    pub ranges: &'a [[Id; 2]],
    pub open: &'a [Open],
    pub constraints: &'a [Inequality],
}

#[derive(Clone, Copy, Debug)]
pub enum Tolerance {
    Relative(Id),
    Absolute(Id),
}

/// The meaning of the `claim` or `enclose` at `index`.
pub fn goal(terms: &mut Terms, claims: &Claims, index: usize) -> Checked<Goal> {
    let used = source::closure(claims, index, terms.meter())?;
    let mut lowering = Lowering::new(terms, claims.items());
    lowering.differentiate = stated_derivative;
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
        Body::Claim { variables, constraints, condition } => {
            claim(lowering, variables, constraints, condition).map(Goal::Claim)
        }
        _ => Err(Reason::Malformed.into()),
    }
}

/// The claim is that the condition holds or the constraints fail. Each clause of that is read as its first inequality,
/// with the opposites of the others for constraints.
fn claim(lowering: &mut Lowering, variables: &[Variable], given: &Condition, asked: &Condition) -> Checked<Claim> {
    let meter = &lowering.terms.meter().clone();
    let scope = scope(lowering.terms, variables.len())?;
    let ranges = ranges(lowering, variables)?;
    let open = List::of(meter, variables.iter().map(|variable| variable.open))?;
    let formats = List::of(meter, variables.iter().map(|variable| Format::named(variable.format?)))?;
    let let_off = clauses(lowering, given, false, &scope)?;
    let asked = clauses(lowering, asked, true, &scope)?;
    let mut inequalities = List::new(meter);
    let mut constraints = List::new(meter);
    for clause in either(asked, &let_off, meter)? {
        let (&first, others) = clause.split_first().ok_or(Reason::Malformed)?;
        inequalities.push(first)?;
        constraints.push(List::of(meter, others.iter().map(Inequality::opposite))?)?;
    }
    Ok(Claim { ranges, open, formats, inequalities, constraints })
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
