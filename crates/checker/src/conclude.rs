//! From the evidence for an item to its verdict: each part goes to the rule that takes it.

use crate::counterexample::Counterexample;
use crate::decimal::Decimal;
use crate::families::{Families, Family};
use crate::gate::Gate;
use alloc::{string::String, vec::Vec};
use numcert_cert_format::evidence::{Argument, Conclusion, Constant, Plan, Proof, Witness, Zeros};
use numcert_kernel::arithmetic::Format;
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::List;
use numcert_kernel::range;
use numcert_kernel::term::{Binder, BinderKind, CLOSED, Claim, Context, Domain, Goal, Id, Inequality, Term, Value};
use numcert_rules::{boxes, cases, equations, floats, identities, laws, odes};

/// What the evidence has shown.
pub enum Finding {
    /// With the bounds, if it is an `enclose`.
    Holds(Option<(String, String)>),
    Fails(Counterexample),
}

/// Tests a proof for the sake of what that leaves in the context. It makes no theorem.
pub fn replay(context: &mut Context, goal: &Goal, proof: &Proof) -> Checked<()> {
    conclude(context, &Gate::new(Families::ALL, Plan::default()), goal, proof).map(drop)
}

/// The evidence for the binders, and the plan that may follow it.
pub fn parts_of(proof: &Proof) -> (&[Constant], Option<&Plan>) {
    match proof.constants.split_last() {
        Some((Constant::Plan(plan), others)) => (others, Some(plan)),
        _ => (&proof.constants, None),
    }
}

pub fn conclude(context: &mut Context, gate: &Gate, goal: &Goal, proof: &Proof) -> Checked<Finding> {
    let constants = parts_of(proof).0;
    require(context.terms.binders().len() == constants.len(), Reason::Malformed)?;
    for (index, evidence) in constants.iter().enumerate() {
        if *evidence != Constant::Unused {
            let id = context.terms.intern(Term::Bound(index, 0))?;
            let origin = context.terms.origin_of(id);
            let value = value_of(context, gate, index, evidence).map_err(|fault| fault.from_source(origin))?;
            context.establish(index, value)?;
        }
    }
    match (goal, &proof.conclusion) {
        (&Goal::Enclose { value, tolerance }, Conclusion::Enclosed { lower, upper, bits }) => {
            require(Decimal::read(lower).is_some() && Decimal::read(upper).is_some(), Reason::Malformed)?;
            range::enclosed(context, value, tolerance, [lower, upper], *bits)?;
            Ok(Finding::Holds(Some((lower.clone(), upper.clone()))))
        }
        (Goal::Claim(claim), Conclusion::Holds(arguments)) => {
            let mut arguments = arguments.iter();
            for (index, inequality) in claim.inequalities.iter().enumerate() {
                let held = holds_with_what_it_leaves(context, gate, claim, index, &mut arguments);
                held.map_err(|fault| fault.from_source(inequality.span))?;
            }
            require(arguments.next().is_none(), Reason::Malformed)?;
            Ok(Finding::Holds(None))
        }
        (Goal::Claim(claim), Conclusion::Fails { inequality, witness }) => {
            let index = *inequality as usize;
            let inequality = claim.inequalities.get(index).ok_or(Reason::Malformed)?;
            fails(context, gate, claim.domain(index), &claim.formats, inequality, witness).map(Finding::Fails)
        }
        _ => Err(Reason::Malformed.into()),
    }
}

/// The value of the binder with this number.
fn value_of(context: &mut Context, gate: &Gate, binder: usize, evidence: &Constant) -> Checked<Value> {
    match (context.terms.binders()[binder].clone(), evidence) {
        (Binder::Over(BinderKind::Maximum, f, range), Constant::Maximum { witness, pieces }) => {
            range::maximum(context, gate, f, range, witness, pieces).map(Value::Constant)
        }
        (Binder::Over(BinderKind::Integral, f, [a, b]), Constant::Integral { reversed, pieces }) => {
            let value = range::integral(context, gate, f, if *reversed { [b, a] } else { [a, b] }, pieces)?;
            Ok(Value::Constant(if *reversed { value.neg() } else { value }))
        }
        (Binder::Over(BinderKind::Maximum, f, range), Constant::Supremum { witness, partition }) => {
            gate.admit(Family::Cases)?;
            cases::supremum(context, gate, f, range, witness, partition).map(Value::Constant)
        }
        (Binder::Over(BinderKind::Maximum, f, range), Constant::Capped { witness, ceiling, partition }) => {
            gate.admit(Family::Cases)?;
            cases::capped_supremum(context, gate, (f, range), witness, ceiling, partition).map(Value::Constant)
        }
        (Binder::Over(BinderKind::Integral, f, [a, b]), Constant::Piecewise { reversed, partition }) => {
            gate.admit(Family::Cases)?;
            let value = cases::integral(context, gate, f, if *reversed { [b, a] } else { [a, b] }, partition)?;
            Ok(Value::Constant(if *reversed { value.neg() } else { value }))
        }
        (Binder::Over(BinderKind::Integral, f, [a, b]), Constant::ByParts { reversed, parts }) => {
            let value = laws::integral(&mut gate.prover(context)?, f, if *reversed { [b, a] } else { [a, b] }, parts)?;
            Ok(Value::Constant(if *reversed { value.neg() } else { value }))
        }
        (Binder::Over(BinderKind::Count, f, range), Constant::Factored(zeros)) => {
            gate.admit(Family::Equations)?;
            let simple = equations::without_inner_powers(&mut context.terms, f)?;
            equations::count(context, gate, simple, range, zeros).map(Value::Constant)
        }
        (Binder::Over(BinderKind::Root, f, range), Constant::Factored(zeros)) => {
            gate.admit(Family::Equations)?;
            let simple = equations::without_inner_powers(&mut context.terms, f)?;
            equations::root(context, gate, equations::Root { binder, f: simple, simple, range }, zeros)
        }
        (Binder::Over(BinderKind::Count, f, range), Constant::Zeros(zeros)) => {
            gate.admit(Family::Equations)?;
            let simple = with_simple_zeros(context, gate, f, zeros)?;
            equations::count(context, gate, simple, range, zeros).map(Value::Constant)
        }
        (Binder::Over(BinderKind::Root, f, range), Constant::Zeros(zeros)) => {
            gate.admit(Family::Equations)?;
            let simple = with_simple_zeros(context, gate, f, zeros)?;
            equations::root(context, gate, equations::Root { binder, f, simple, range }, zeros)
        }
        (Binder::Maximum(extremum), Constant::BoxMaximum { witness, ceiling, tree }) => {
            gate.admit(Family::Boxes)?;
            boxes::maximum(context, gate, &extremum, (witness, ceiling), tree).map(Value::Constant)
        }
        (Binder::Solve(system), Constant::Solve { ball, cells }) => {
            gate.admit(Family::Equations)?;
            let zero = equations::solve(context, gate, &system, ball, cells)?;
            Ok(equations::solved(&mut context.terms, binder, &system.equations, zero)?)
        }
        (Binder::Ode(ode), Constant::Ode { backward, forward }) => {
            gate.admit(Family::Odes)?;
            odes::solve(context, gate, &ode, backward, forward)
        }
        (Binder::Antiderivative(f, from), Constant::Quadrature(quadrature)) => {
            gate.admit(Family::Odes)?;
            odes::antiderivative(context, gate, f, from, quadrature)
        }
        _ => Err(Reason::Malformed.into()),
    }
}

/// A function with the zeros and the domain of `f`.
fn with_simple_zeros(context: &mut Context, gate: &Gate, f: Id, zeros: &Zeros) -> Checked<Id> {
    if zeros.factors.is_empty() {
        return Ok(equations::without_powers(&context.terms, f));
    }
    gate.admit(Family::Identities)?;
    identities::without_repeats(&mut context.terms, f, &zeros.factors)
}

/// An argument may leave claims of one inequality. Each takes the next argument, before any claim that was left earlier.
fn holds_with_what_it_leaves<'a>(
    context: &mut Context,
    gate: &Gate,
    claim: &Claim,
    index: usize,
    arguments: &mut impl Iterator<Item = &'a Argument>,
) -> Checked<()> {
    let mut left = follows_from(context, gate, claim, index, arguments.next().ok_or(Reason::Malformed)?)?;
    left.reverse();
    while let Some(claim) = left.pop() {
        let more = follows_from(context, gate, &claim, 0, arguments.next().ok_or(Reason::Malformed)?)?;
        left = left.filled(more.into_iter().rev().map(Checked::Ok))?;
    }
    Ok(())
}

/// The claims that one inequality follows from, by this argument.
fn follows_from(
    context: &mut Context,
    gate: &Gate,
    whole: &Claim,
    index: usize,
    argument: &Argument,
) -> Checked<List<Claim>> {
    let (domain, claim) = (whole.domain(index), &whole.inequalities[index]);
    match argument {
        Argument::Boxes(tree) => {
            gate.admit(Family::Boxes)?;
            boxes::holds(context, domain, claim, tree)
        }
        Argument::Reduce(reduction) => {
            gate.admit(Family::Boxes)?;
            boxes::reduce(context, domain, claim, reduction)
        }
        _ => holds(context, gate, whole, index, argument).map(|()| List::new(context.meter())),
    }
}

/// All families but `floats` take a float variable as a real one, which only says more.
fn holds(context: &mut Context, gate: &Gate, whole: &Claim, index: usize, argument: &Argument) -> Checked<()> {
    let (domain, claim) = (whole.domain(index), &whole.inequalities[index]);
    match (argument, domain.ranges, domain.constraints) {
        (&Argument::Values { bits }, [], []) => context.compare(claim.sides, claim.strict, bits, Reason::Inequality),
        (Argument::Cover(pieces), [], []) => {
            let (range, claim) = range::over_a_range(&mut context.terms, claim)?.ok_or(Reason::Malformed)?;
            range::holds_throughout(context, gate, &claim, range, CLOSED, pieces)
        }
        (Argument::Cover(pieces), &[range], []) => {
            range::holds_throughout(context, gate, claim, range, domain.open[0], pieces)
        }
        (Argument::Cases { partition, alternatives }, ..) => {
            gate.admit(Family::Cases)?;
            cases::holds(context, gate, domain, claim, partition, alternatives)
        }
        (Argument::Laws { closed_forms, identity, cover }, ..) => {
            laws::holds(&mut gate.prover(context)?, domain, claim, closed_forms, identity, cover.as_deref())
        }
        (Argument::Floats(cover), ..) => {
            gate.admit(Family::Floats)?;
            floats::holds(context, domain, &whole.formats, claim, cover)
        }
        (Argument::FloatBoxes(tree), ..) => {
            gate.admit(Family::Floats)?;
            floats::holds_on_boxes(context, domain, &whole.formats, claim, tree)
        }
        (Argument::Identities { bits, bounds, steps }, ..) => {
            gate.admit(Family::Identities)?;
            let system = identities::system(context, domain, claim, *bits)?;
            let system = identities::confine(context, system, bounds, *bits)?;
            identities::holds(&system, steps, context.meter())
        }
        _ => Err(Reason::Malformed.into()),
    }
}

/// A claim with no variables may still fail at a point, which is then in the range of a maximum or a minimum.
fn fails(
    context: &mut Context,
    gate: &Gate,
    domain: Domain,
    formats: &[Option<Format>],
    claim: &Inequality,
    witness: &Witness,
) -> Checked<Counterexample> {
    if domain.ranges.is_empty() && !witness.points.is_empty() {
        require(domain.constraints.is_empty(), Reason::Malformed)?;
        let (range, inner) = range::over_a_range(&mut context.terms, claim)?.ok_or(Reason::Malformed)?;
        let domain = Domain { ranges: &[range], open: &[CLOSED], constraints: &[] };
        let mut counterexample = fails(context, gate, domain, &[None], &inner, witness)?;
        counterexample.opened = (0..2).find(|&side| inner.sides[side] != claim.sides[side]);
        return Ok(counterexample);
    }
    let failure = range::fails(context, gate, domain, claim, witness)?;
    let mut floats = Vec::new();
    for (&coordinate, format) in failure.place.iter().zip(formats) {
        floats.push(format.map(|format| range::as_float(context, coordinate, format, witness.bits)).transpose()?);
    }
    Counterexample::new(context, claim, witness, &failure, &floats)
}
