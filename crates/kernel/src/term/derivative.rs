//! Derivatives of terms.
//!
//! Wherever a term and its derivative are both defined, the term is continuously differentiable, with that derivative.
//! The formulas see to this by dividing by whatever vanishes at a kink or a branch point.

use super::graph::{Kinks, Rewriting, Terms};
use super::lower::formula;
use super::primitive::{Binary, Binder, Id, ONE, Operator, Orders, Over, Term, Unary, X, ZERO};
use crate::meter::{List, Paid};
use core::ops::Range;
use numcert_diagnostics::Reason;

const STEP: Reason = Reason::Unsupported("there is no rule for the derivative of an expression that may jump");

/// The derivative of `root` by `X`.
pub fn derivative(terms: &mut Terms, root: Id) -> Paid<Id> {
    partial(terms, root, 0, Kinks::Undefined)
}

/// The derivative that a statement means. It is defined only where `root` is.
///
/// A statement reads 0/0 as a limit, which at an end of a range is one-sided. So a kink or a branch point is ruled out
/// by a logarithm, which has no limit there.
pub fn stated_derivative(terms: &mut Terms, root: Id, variable: usize) -> Paid<Id> {
    let slope = partial(terms, root, variable, Kinks::Undefined)?;
    let mut result = terms.binary(Binary::Needs, slope, root)?;
    for id in terms.postorder(root, |id| terms.is_constant(id))? {
        if let Some(guard) = inner_guard(terms, id, variable)? {
            result = terms.binary(Binary::Needs, result, guard)?;
        }
        let not_zero = match terms.term(id) {
            Term::Binary(Binary::Max, u, v) => terms.sub(u, v)?,
            Term::Binary(Binary::Power, u, _) | Term::Unary(Unary::Root(_), u) => u,
            _ => continue,
        };
        if partial(terms, not_zero, variable, Kinks::Undefined)? != ZERO {
            let square = terms.pow(not_zero, 2)?;
            let guard = terms.unary(Unary::Log, square)?;
            result = terms.binary(Binary::Needs, result, guard)?;
        }
    }
    Ok(result)
}

/// A term that is defined only if the body inside `id` has a stated derivative, where `id` has one and varies.
fn inner_guard(terms: &mut Terms, id: Id, variable: usize) -> Paid<Option<Id>> {
    let varies = |terms: &mut Terms, id| Paid::Ok(partial(terms, id, variable, Kinks::Undefined)? != ZERO);
    if let Term::Unary(Unary::Solution(binder, _), end) = terms.term(id)
        && let Some(&Binder::Antiderivative(body, _)) = terms.binders().get(binder)
        && varies(terms, end)?
    {
        let slope = stated_derivative(terms, body, 0)?;
        return terms.substitute(slope, X, end).map(Some);
    } else if !terms.is_call(id) {
        return Ok(None);
    }
    let (Operator::Over(over, template), arguments) = terms.as_call(id)? else { return Ok(None) };
    let mut guarded = template;
    for (index, &argument) in arguments.iter().enumerate().skip(2) {
        if varies(terms, argument)? {
            let slope = stated_derivative(terms, template, index + 1)?;
            guarded = terms.binary(Binary::Needs, guarded, slope)?;
        }
    }
    let mut guard = terms.call(Operator::Over(over, guarded), &arguments)?;
    // An end that moves takes in points beyond it, so the body must be defined there too.
    for &end in &arguments[..2] {
        if over == Over::Inverse && varies(terms, end)? {
            let slope = stated_derivative(terms, template, 0)?;
            let at_the_end = terms.instantiate(slope, [end].into_iter().chain(arguments.iter().copied()))?;
            guard = terms.binary(Binary::Needs, guard, at_the_end)?;
        }
    }
    Ok(Some(guard))
}

/// The derivatives of each function by these variables, row by row, with all slopes at a kink.
pub fn jacobian(terms: &mut Terms, functions: &[Id], variables: Range<usize>) -> Paid<List<Id>> {
    let mut entries = List::new(terms.meter());
    for &f in functions {
        for variable in variables.clone() {
            entries.push(partial(terms, f, variable, Kinks::AllSlopes)?)?;
        }
    }
    Ok(entries)
}

/// The derivative by one variable.
pub fn partial(terms: &mut Terms, root: Id, variable: usize, kinks: Kinks) -> Paid<Id> {
    let how = Rewriting::Derivative(variable, kinks);
    terms.rewrite(root, how, |terms, f| match terms.term(f) {
        Term::Variable(index) if index == variable => Ok(ONE),
        term if term.operands().all(|id| terms.became(id, how) == Ok(ZERO)) => Ok(ZERO),
        Term::Unary(Unary::Mean(_), _) if variable != 0 => Err(Reason::Malformed),
        Term::Unary(Unary::Floor, _) if kinks == Kinks::ByBranch => Ok(ZERO),
        Term::Unary(Unary::Call(function), list) => {
            let slopes = terms.entries_of(terms.became(list, how)?, terms.function(function).arity)?;
            call_rule(terms, f, &slopes)
        }
        Term::Unary(op, u) => chain_rule(terms, op, [f, u, terms.became(u, how)?]),
        Term::Binary(op, u, v) => {
            let (du, dv) = (terms.became(u, how)?, terms.became(v, how)?);
            binary_rule(terms, op, [f, u, v, du, dv], kinks)
        }
        _ => Err(Reason::Malformed),
    })
}

/// The derivative of `f = op(u)`.
fn chain_rule(terms: &mut Terms, op: Unary, [f, u, du]: [Id; 3]) -> Paid<Id> {
    let (text, n) = match op {
        Unary::Neg => return terms.neg(du),
        Unary::Mean(k) => return terms.unary(Unary::Mean(k + 1), du),
        Unary::Solution(binder, component) => {
            let rate = rate_at(terms, binder, component, u)?;
            return terms.mul(du, rate);
        }
        Unary::Pow(k) => {
            let scaled = terms.scale(i64::try_from(k).map_err(|_| Reason::Limit("exponents"))?, du)?;
            let lower = terms.pow(u, k - 1)?;
            return terms.mul(scaled, lower);
        }
        Unary::Floor | Unary::Round(_) | Unary::Logb | Unary::Exp2 => return Err(STEP),
        Unary::Sign | Unary::Call(_) => return Err(Reason::Malformed),
        Unary::Root(n) => ("du/(n*f^(n - 1))", terms.number(i64::from(n))?),
        Unary::Exp => ("du*f", ZERO),
        Unary::Log => ("du/u", ZERO),
        Unary::Sin => ("du*cos(u)", ZERO),
        Unary::Cos => ("du*-sin(u)", ZERO),
        Unary::Atan => ("du/(1 + u^2)", ZERO),
        Unary::Erfc => ("du*(-2*exp(-u^2))/sqrt(pi)", ZERO),
    };
    formula(terms, text, &["f", "u", "du", "n"], &[f, u, du, n]).map_err(|fault| fault.reason)
}

/// The right side of a differential equation along its solution, at the time `u`.
fn rate_at(terms: &mut Terms, binder: usize, component: usize, u: Id) -> Paid<Id> {
    let ode = match terms.binders().get(binder) {
        Some(Binder::Ode(ode)) => ode.clone(),
        Some(&Binder::Antiderivative(body, _)) => return terms.substitute(body, X, u),
        _ => return Err(Reason::Malformed),
    };
    let mut rate = ode.rates[component];
    for index in 0..ode.rates.len() {
        let variable = terms.variable(index + 1)?;
        let solution = terms.unary(Unary::Solution(binder, index), X)?;
        rate = terms.substitute(rate, variable, solution)?;
    }
    terms.substitute(rate, X, u)
}

/// The derivative of the call `f`, given those of its arguments.
///
/// An infinite sum has that of its terms, if those converge uniformly nearby. An inverse function has that of the
/// implicit function theorem, if it is strictly inside its range.
fn call_rule(terms: &mut Terms, f: Id, slopes: &[Id]) -> Paid<Id> {
    let (operator, arguments) = terms.as_call(f)?;
    let (over, template) = match operator {
        Operator::Over(over, template) => (over, template),
        Operator::Special(name, orders) => return special_rule(terms, (name, orders), &arguments, slopes),
    };
    let variable =
        if over == Over::Inverse { f } else { terms.new_index(arguments.iter().chain(slopes).copied(), true)? };
    let opened = |terms: &mut Terms, id| terms.instantiate(id, [variable].into_iter().chain(arguments.iter().copied()));
    let mut change = ZERO;
    for (index, &slope) in slopes.iter().enumerate().skip(2).filter(|part| *part.1 != ZERO) {
        let by_argument = partial(terms, template, index + 1, Kinks::Undefined)?;
        let by_argument = opened(terms, by_argument)?;
        let part = terms.mul(by_argument, slope)?;
        change = terms.add(change, part)?;
    }
    let ends = [arguments[0], arguments[1]];
    if over == Over::Inverse {
        let steepness = partial(terms, template, 0, Kinks::Undefined)?;
        let values = [f, change, opened(terms, steepness)?, ends[0], ends[1]];
        let text = "-change/steepness + poly(log((f - a)*(b - f)), [0])";
        return formula(terms, text, &["f", "change", "steepness", "a", "b"], &values).map_err(|fault| fault.reason);
    } else if slopes[..2] != [ZERO; 2] {
        return Err(STEP);
    }
    let body = opened(terms, template)?;
    let (over, summand, factor) = match over {
        Over::Sum => (Over::Sum, change, ONE),
        Over::Product => (Over::Sum, terms.div(change, body)?, f),
        Over::InfiniteProduct => (Over::UniformSum, terms.div(change, body)?, f),
        _ => (Over::UniformSum, terms.binary(Binary::Needs, change, body)?, ONE),
    };
    let sum = terms.bind(over, summand, variable, ends)?;
    terms.mul(sum, factor)
}

fn special_rule(terms: &mut Terms, (name, orders): (&'static str, Orders), at: &[Id], slopes: &[Id]) -> Paid<Id> {
    let moving = || slopes.iter().enumerate().filter(|part| *part.1 != ZERO);
    let mut sum = ZERO;
    for (index, &slope) in moving() {
        let mut raised = orders;
        for (other, _) in moving() {
            *raised[other].get_or_insert(0) += u32::from(other == index);
        }
        let by_argument = terms.call(Operator::Special(name, raised), at)?;
        let part = terms.mul(slope, by_argument)?;
        sum = terms.add(sum, part)?;
    }
    Ok(sum)
}

/// The derivative of `f = op(u, v)`. A factor is dropped only when its operand does not depend on the variable.
fn binary_rule(terms: &mut Terms, op: Binary, [f, u, v, du, dv]: [Id; 5], kinks: Kinks) -> Paid<Id> {
    let mut sign = ZERO;
    let text = match op {
        Binary::Branches | Binary::Pair => return terms.intern(Term::Binary(op, du, dv)),
        Binary::Select if kinks == Kinks::ByBranch || du == ZERO => {
            return if dv == ZERO { Ok(ZERO) } else { terms.binary(op, u, dv) };
        }
        Binary::WholePower if dv == ZERO => {
            let lower = terms.number(-1).and_then(|minus_one| terms.add(v, minus_one))?;
            let (power, square) = (terms.binary(op, u, lower)?, terms.pow(v, 2)?);
            let slope = terms.mul(v, power).and_then(|slope| terms.select(square, ZERO, slope))?;
            return terms.mul(du, slope);
        }
        Binary::Max if kinks == Kinks::ByBranch => {
            let gap = terms.sub(v, u)?;
            return terms.select(gap, du, dv);
        }
        Binary::Select | Binary::WholePower => return Err(STEP),
        Binary::Needs => return Ok(du),
        Binary::Add => return terms.add(du, dv),
        Binary::Mul => {
            let first = if du == ZERO { ZERO } else { terms.mul(du, v)? };
            let second = if dv == ZERO { ZERO } else { terms.mul(dv, u)? };
            return terms.add(first, second);
        }
        Binary::Div if dv == ZERO => "du/v",
        Binary::Div => "(du - dv*f)/v",
        Binary::Power if dv == ZERO => "du*(v/u)*f",
        Binary::Power if du == ZERO => "dv*log(u)*f",
        Binary::Power => "(du*(v/u) + dv*log(u))*f",
        Binary::Max if kinks == Kinks::AllSlopes => {
            let lead = terms.sub(u, v)?;
            sign = terms.unary(Unary::Sign, lead)?;
            "1/2*(du + dv + (du - dv)*sign)"
        }
        Binary::Max => "1/2*(du + dv + (du - dv)*((u - v)/abs(u - v)))",
    };
    let names = ["f", "u", "v", "du", "dv", "sign"];
    formula(terms, text, &names, &[f, u, v, du, dv, sign]).map_err(|fault| fault.reason)
}
