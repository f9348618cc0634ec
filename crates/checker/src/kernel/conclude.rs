//! From the evidence for an item to its verdict.

use crate::cover::{self, holds_throughout, require_finite};
use crate::term::{Binder, BinderKind, Context, Domain, Goal, Id, Inequality, Term, Tolerance, Value};
use crate::witness::{coordinates, values_at};
use crate::{identity, newton, ode, prelude::*, theorem::Decimal, zeros};
use numcert_cert_format::evidence::{Argument, Conclusion, Constant, Point, Proof, Witness};
use numcert_cert_format::syntax::Span;

/// What the evidence has shown.
pub enum Finding {
    /// With the bounds, if it is an `enclose`.
    Holds(Option<(String, String)>),
    Fails(Counterexample),
}

/// Values as text: numbers, fractions or intervals.
pub struct Counterexample {
    pub point: Vec<String>,
    /// The side that should be the lesser, then the other.
    pub sides: [(Span, String); 2],
    /// The side, if any, that is a maximum or a minimum and has the value of its body at the point.
    pub opened: Option<usize>,
}

pub fn conclude(context: &mut Context, goal: &Goal, proof: &Proof) -> Checked<Finding> {
    let binders = context.binders().to_vec();
    require(binders.len() == proof.constants.len(), Reason::Malformed)?;
    for (index, (binder, evidence)) in binders.into_iter().zip(&proof.constants).enumerate() {
        if *evidence != Constant::Unused {
            let id = context.intern(Term::Bound(index, 0));
            let value = value_of(context, index, binder, evidence);
            context.establish(index, value.map_err(|fault| fault.from_source(context.origin_of(id)))?)?;
        }
    }
    match (goal, &proof.conclusion) {
        (&Goal::Enclose { value, tolerance }, Conclusion::Enclosed { lower, upper, bits }) => {
            enclosed(context, value, tolerance, [lower, upper], *bits)?;
            Ok(Finding::Holds(Some((lower.clone(), upper.clone()))))
        }
        (Goal::Claim { ranges, constraints, inequalities }, Conclusion::Holds(arguments)) => {
            require(arguments.len() == inequalities.len(), Reason::Malformed)?;
            for (inequality, argument) in inequalities.iter().zip(arguments) {
                let held = holds(context, (ranges, constraints), inequality, argument);
                held.map_err(|fault| fault.from_source(inequality.span))?;
            }
            Ok(Finding::Holds(None))
        }
        (Goal::Claim { ranges, constraints, inequalities }, Conclusion::Fails { inequality, witness }) => {
            let inequality = inequalities.get(*inequality as usize).ok_or(Reason::Malformed)?;
            fails(context, (ranges, constraints), inequality, witness).map(Finding::Fails)
        }
        _ => Err(Reason::Malformed.into()),
    }
}

pub fn value_of(context: &mut Context, index: usize, binder: Binder, evidence: &Constant) -> Checked<Value> {
    use {Binder::Over, BinderKind::*};
    Ok(match (binder, evidence) {
        (Over(Maximum, f, range), Constant::Maximum { witness, pieces }) => {
            cover::maximum(context, f, range, witness, pieces)?.into()
        }
        (Over(Integral, f, [a, b]), Constant::Integral { reversed, pieces }) => match reversed {
            false => cover::integral(context, f, [a, b], pieces)?.into(),
            true => cover::integral(context, f, [b, a], pieces)?.neg().into(),
        },
        (Over(Count, f, range), Constant::Zeros(evidence)) => zeros::count(context, f, range, evidence)?.into(),
        (Over(Root, f, range), Constant::Zeros(evidence)) => zeros::root(context, index, f, range, evidence)?,
        (Binder::Solve { equations, ranges }, Constant::Solve { ball, cells }) => {
            let zero = newton::solve(context, &equations, &ranges, ball, cells)?;
            newton::solved(context, index, &equations, zero)?
        }
        (Binder::Ode(ode), Constant::Ode { backward, forward }) => ode::solve(context, &ode, [backward, forward])?,
        _ => return Err(Reason::Malformed.into()),
    })
}

/// Tested: `lower <= value <= upper`, and `upper - lower` is within the tolerance.
pub fn enclosed(context: &mut Context, value: Id, tolerance: Tolerance, ends: [&str; 2], bits: u32) -> Checked<()> {
    require(ends.into_iter().all(|end| Decimal::read(end).is_some()), Reason::Malformed)?;
    context.origin = Span::default();
    let (lower, upper) = (context.formula(ends[0], &[])?, context.formula(ends[1], &[])?);
    context.compare([lower, value], false, bits, Reason::Inequality)?;
    context.compare([value, upper], false, bits, Reason::Inequality)?;
    let allowed = match tolerance {
        Tolerance::Absolute(width) => width,
        Tolerance::Relative(share) => {
            context.formula("share*max(upper, -lower)", &[("share", share), ("lower", lower), ("upper", upper)])?
        }
    };
    let width = context.sub(upper, lower);
    context.compare([width, allowed], false, bits, Reason::TooWide)
}

/// A maximum is attained, so it is below a constant exactly when its body is, throughout the range. Likewise for a
/// minimum, which is the negation of a maximum, on the greater side.
pub fn over_a_range(context: &mut Context, inequality: &Inequality) -> Option<([Id; 2], Inequality)> {
    let [lesser, greater] = inequality.sides;
    let minus_greater = context.neg(greater);
    let maximum = |id| {
        let &Term::Bound(index, _) = context.term(id) else { return None };
        let Binder::Over(BinderKind::Maximum, body, range) = context.binders()[index] else { return None };
        Some((body, range))
    };
    let (range, sides) = match (maximum(lesser), maximum(minus_greater)) {
        (Some((body, range)), _) => (range, [body, greater]),
        (_, Some((body, range))) => (range, [lesser, context.neg(body)]),
        _ => return None,
    };
    require_finite(range).ok().map(|()| (range, Inequality { sides, ..*inequality }))
}

fn holds(context: &mut Context, domain: Domain, claim: &Inequality, argument: &Argument) -> Checked<()> {
    match (argument, domain) {
        (&Argument::Values { bits }, ([], [])) => context.compare(claim.sides, claim.strict, bits, Reason::Inequality),
        (Argument::Cover(pieces), ([], [])) => {
            let (range, claim) = over_a_range(context, claim).ok_or(Reason::Malformed)?;
            holds_throughout(context, &claim, range, pieces)
        }
        (Argument::Cover(pieces), (&[range], [])) => holds_throughout(context, claim, range, pieces),
        (Argument::Identities { bits, bounds, steps }, _) => {
            let system = identity::system(context, domain, claim, *bits)?;
            identity::holds(identity::confine(context, system, bounds, *bits)?, steps, &mut context.meter)
        }
        _ => Err(Reason::Malformed.into()),
    }
}

/// Tested: the witness is in range and meets the constraints, and the inequality fails there.
pub fn fails(context: &mut Context, domain: Domain, claim: &Inequality, witness: &Witness) -> Checked<Counterexample> {
    let (ranges, constraints) = domain;
    if ranges.is_empty() && !witness.points.is_empty() {
        let (range, inner) = over_a_range(context, claim).ok_or(Reason::Malformed)?;
        let opened = (0..2).find(|&side| inner.sides[side] != claim.sides[side]);
        return Ok(Counterexample { opened, ..fails(context, (&[range], constraints), &inner, witness)? });
    }
    let mut terms = claim.sides.to_vec();
    terms.extend(core::iter::once(claim).chain(constraints).map(|each| context.sub(each.sides[0], each.sides[1])));
    let values = values_at(context, witness, ranges, &terms)?;
    let [lesser, greater, gap, excesses @ ..] = &values[..] else { return Err(Reason::Malformed.into()) };
    for (constraint, excess) in constraints.iter().zip(excesses) {
        require(excess.is_negative() || (!constraint.strict && excess.upper().sign().is_eq()), Reason::Outside)?;
    }
    if !(gap.is_positive() || (claim.strict && gap.lower().sign().is_eq())) {
        return Err(Fault::found(Reason::NotRefuted, gap));
    }
    let point = coordinates(context, witness, ranges)?.into_iter().zip(&witness.points);
    let point = point.map(|(id, given)| coordinate(context, id, given, witness.bits)).collect::<Checked<_>>()?;
    // Enough digits to tell the two sides apart.
    let apart = if gap.contains_zero() { 0 } else { (lesser.top() - gap.lower().top()) / 3 };
    let digits = usize::try_from(apart.clamp(0, 1000)).unwrap_or(0) + 6;
    let sides = [(claim.origins[0], format!("{lesser:.digits$}")), (claim.origins[1], format!("{greater:.digits$}"))];
    Ok(Counterexample { point, sides, opened: None })
}

/// Exactly, where that is short.
fn coordinate(context: &mut Context, id: Id, given: &Point, bits: u32) -> Checked<String> {
    let value = context.constant(id, bits)?;
    Ok(match (format!("{value:.80}"), context.as_number(id).filter(|number| number.size() <= 4096), given) {
        (decimal, ..) if !decimal.starts_with('[') => decimal,
        (_, Some(_), Point::Formula(text)) if Decimal::read(text).is_some() => text.clone(),
        (_, Some(fraction), _) => format!("{fraction}"),
        _ => format!("{value:.20}"),
    })
}
