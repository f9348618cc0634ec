//! From the evidence for an item to its verdict.

use crate::arithmetic::Interval;
use crate::cover::{self, holds_throughout, require_finite};
use crate::fault::{Checked, Reason, require};
use crate::term::{Binary, Binder, BinderKind, Context, Goal, Id, Inequality, Term, Tolerance, Value};
use crate::witness::{coordinates, values_at};
use crate::{identity, newton, ode, zeros};
use alloc::{format, string::String, vec, vec::Vec};
use numcert_cert_format::evidence::{Argument, Conclusion, Constant, Point, Proof, Witness};
use numcert_cert_format::syntax::Span;

/// What the evidence has shown.
pub enum Finding {
    Holds,
    Enclosed { lower: String, upper: String },
    Fails(Counterexample),
}

pub struct Counterexample {
    /// Each coordinate, and the fraction that it is if it is one.
    pub point: Vec<(Interval, Option<String>)>,
    /// The side that should be the lesser, then the other.
    pub sides: Vec<(Span, Interval)>,
    pub gap: Interval,
}

pub fn conclude(context: &mut Context, goal: &Goal, proof: &Proof) -> Checked<Finding> {
    let binders = context.binders().to_vec();
    require(binders.len() == proof.constants.len(), Reason::Malformed)?;
    for (index, (binder, evidence)) in binders.into_iter().zip(&proof.constants).enumerate() {
        let id = context.intern(Term::Bound(index, 0));
        if *evidence != Constant::Unused {
            let value =
                value_of(context, index, binder, evidence).map_err(|fault| fault.from_source(context.origin_of(id)))?;
            context.establish(index, value)?;
        }
    }
    match (goal, &proof.conclusion) {
        (&Goal::Enclose { value, tolerance }, Conclusion::Enclosed { lower, upper, bits }) => {
            enclosed(context, value, tolerance, [lower, upper], *bits)?;
            Ok(Finding::Enclosed { lower: lower.clone(), upper: upper.clone() })
        }
        (Goal::Claim { ranges, constraints, inequalities }, Conclusion::Holds(arguments)) => {
            require(arguments.len() == inequalities.len(), Reason::Malformed)?;
            for (inequality, argument) in inequalities.iter().zip(arguments) {
                holds(context, ranges, constraints, inequality, argument)
                    .map_err(|fault| fault.from_source(inequality.span()))?;
            }
            Ok(Finding::Holds)
        }
        (Goal::Claim { ranges, constraints, inequalities }, Conclusion::Fails { inequality, witness }) => {
            let inequality = inequalities.get(*inequality as usize).ok_or(Reason::Malformed)?;
            fails(context, ranges, constraints, inequality, witness).map(Finding::Fails)
        }
        _ => Err(Reason::Malformed.into()),
    }
}

pub fn value_of(context: &mut Context, index: usize, binder: Binder, evidence: &Constant) -> Checked<Value> {
    use BinderKind::{Count, Integral, Maximum, Root};
    Ok(match (binder, evidence) {
        (Binder::Over(Maximum, body, range), Constant::Maximum { witness, pieces }) => {
            cover::maximum(context, body, range, witness, pieces)?.into()
        }
        (Binder::Over(Integral, body, [a, b]), Constant::Integral { reversed, pieces }) => match reversed {
            false => cover::integral(context, body, [a, b], pieces)?.into(),
            true => cover::integral(context, body, [b, a], pieces)?.neg().into(),
        },
        (Binder::Over(Count, body, range), Constant::Zeros(evidence)) => {
            zeros::count(context, body, range, evidence)?.into()
        }
        (Binder::Over(Root, body, range), Constant::Zeros(evidence)) => {
            zeros::root(context, index, body, range, evidence)?
        }
        (Binder::Solve { equations, ranges }, Constant::Solve { ball, cells }) => {
            newton::solve(context, index, &equations, &ranges, ball, cells)?
        }
        (Binder::Ode(system), Constant::Ode { backward, forward }) => {
            ode::solve(context, &system, [backward, forward])?
        }
        _ => return Err(Reason::Malformed.into()),
    })
}

/// Whether the text is a decimal number and nothing else, such as `-1.25e-7`.
fn is_decimal(text: &str) -> bool {
    let is_integer = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    [whole, exponent].into_iter().all(|part| is_integer(part.strip_prefix('-').unwrap_or(part))) && is_integer(fraction)
}

/// Tested: `lower <= value <= upper`, and `upper - lower` is within the tolerance.
pub fn enclosed(context: &mut Context, value: Id, tolerance: Tolerance, ends: [&str; 2], bits: u32) -> Checked<()> {
    require(ends.into_iter().all(is_decimal), Reason::Malformed)?;
    context.origin = Span::default();
    let (lower, upper) = (context.formula(ends[0], &[])?, context.formula(ends[1], &[])?);
    context.compare([lower, value], false, bits, Reason::Inequality)?;
    context.compare([value, upper], false, bits, Reason::Inequality)?;
    let allowed = match tolerance {
        Tolerance::Absolute(width) => width,
        Tolerance::Relative(share) => {
            let minus_lower = context.neg(lower);
            let magnitude = context.binary(Binary::Max, upper, minus_lower);
            context.mul(share, magnitude)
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
        if let Binder::Over(BinderKind::Maximum, body, range) = context.binders()[index] {
            Some((body, range))
        } else {
            None
        }
    };
    let (range, sides) = match (maximum(lesser), maximum(minus_greater)) {
        (Some((body, range)), _) => (range, [body, greater]),
        (_, Some((body, range))) => (range, [lesser, context.neg(body)]),
        _ => return None,
    };
    require_finite(range).ok().map(|()| (range, Inequality { sides, ..*inequality }))
}

fn holds(
    context: &mut Context,
    ranges: &[[Id; 2]],
    constraints: &[Inequality],
    inequality: &Inequality,
    argument: &Argument,
) -> Checked<()> {
    match (argument, ranges, constraints) {
        (&Argument::Values { bits }, [], []) => {
            context.compare(inequality.sides, inequality.strict, bits, Reason::Inequality)
        }
        (Argument::Cover(pieces), [], []) => {
            let (range, inequality) = over_a_range(context, inequality).ok_or(Reason::Malformed)?;
            holds_throughout(context, &inequality, range, pieces)
        }
        (Argument::Cover(pieces), &[range], []) => holds_throughout(context, inequality, range, pieces),
        (Argument::Identities { bits, steps }, ..) => {
            identity::holds(context, ranges, constraints, inequality, *bits, steps)
        }
        _ => Err(Reason::Malformed.into()),
    }
}

/// Tested: the witness is in range and meets the constraints, and the inequality fails there.
pub fn fails(
    context: &mut Context,
    ranges: &[[Id; 2]],
    constraints: &[Inequality],
    inequality: &Inequality,
    witness: &Witness,
) -> Checked<Counterexample> {
    if ranges.is_empty() && !witness.points.is_empty() {
        let (range, inequality) = over_a_range(context, inequality).ok_or(Reason::Malformed)?;
        return fails(context, &[range], constraints, &inequality, witness);
    }
    let mut terms = inequality.sides.to_vec();
    terms.extend(core::iter::once(inequality).chain(constraints).map(|each| context.sub(each.sides[0], each.sides[1])));
    let values = values_at(context, witness, ranges, &terms)?;
    let [lesser, greater, gap, excesses @ ..] = &values[..] else { return Err(Reason::Malformed.into()) };
    for (constraint, excess) in constraints.iter().zip(excesses) {
        require(excess.is_negative() || (!constraint.strict && excess.upper().sign().is_eq()), Reason::Outside)?;
    }
    if !(gap.is_positive() || (inequality.strict && gap.lower().sign().is_eq())) {
        return Err(Reason::NotRefuted.found(gap));
    }
    let point = coordinates(context, witness, ranges)?;
    let coordinate = |(id, written): (Id, &Point)| {
        let fraction = context.as_number(id).filter(|value| value.size() <= 4096).map(|value| match written {
            Point::Formula(text) if is_decimal(text) => text.clone(),
            _ => format!("{value}"),
        });
        Ok((context.constant(id, witness.bits)?, fraction))
    };
    let point = point.into_iter().zip(&witness.points).map(coordinate).collect::<Checked<_>>()?;
    let sides = vec![(inequality.origins[0], lesser.clone()), (inequality.origins[1], greater.clone())];
    Ok(Counterexample { point, sides, gap: gap.clone() })
}
