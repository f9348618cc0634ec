//! The power series of a solution, one coefficient at a time through the terms of the right side.
//!
//! Every function `f(u)` here has a known factor `g` with `f' = g u'`, and coefficient `k` of `f` needs those of `g`
//! only below `k`. So one recurrence serves them all.

use crate::numeric::real::Real;
use crate::numeric::sample::Program;
use crate::numeric::unmetered::subterms;
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::Paid;
use numcert_kernel::term::{Binary, Context, Id, Term, Terms, Unary, formula};
use rug::{Assign, Float};
use std::collections::BTreeMap;

/// Operands are places in the program.
enum Step {
    Constant,
    Variable(usize),
    Copy(usize),
    Neg(usize),
    Add(usize, usize),
    Mul(usize, usize),
    Div(usize, usize),
    Max(usize, usize),
    /// `f' = factor * argument'`
    Chain {
        argument: usize,
        factor: usize,
    },
}

pub struct Taylor {
    program: Program,
    steps: Vec<Step>,
    rates: Vec<usize>,
}

pub struct Expansion {
    /// For each component, its coefficients.
    pub solution: Vec<Vec<Float>>,
    /// For each `max`, the coefficients of the lead of the argument that was followed.
    pub leads: Vec<Vec<Float>>,
}

/// A term that equals `id` and is nearer to what the recurrences handle.
fn simpler(terms: &mut Terms, id: Id) -> Paid<Option<Id>> {
    Ok(match terms.term(id) {
        Term::Unary(Unary::Pow(k), u) => {
            let (first, second) = (terms.pow(u, k / 2)?, terms.pow(u, k - k / 2)?);
            Some(terms.mul(first, second)?)
        }
        Term::Binary(Binary::Power, base, exponent) => {
            let log = terms.unary(Unary::Log, base)?;
            let product = terms.mul(exponent, log)?;
            Some(terms.unary(Unary::Exp, product)?)
        }
        Term::Binary(Binary::Needs, value, _) => Some(value),
        _ => None,
    })
}

/// The `g` of `f = op(u)`.
fn factor(terms: &mut Terms, f: Id, op: Unary, u: Id) -> Checked<Option<Id>> {
    let text = match op {
        Unary::Exp => "f",
        Unary::Log => "1/u",
        Unary::Root(n) => &format!("(1/{n})*(f/u)"),
        Unary::Sin => "cos(u)",
        Unary::Cos => "-sin(u)",
        Unary::Atan => "1/(1 + u*u)",
        Unary::Erfc => "-2*(exp(-(u*u))/sqrt(pi))",
        _ => return Ok(None),
    };
    formula(terms, text, &["f", "u"], &[f, u]).map(Some)
}

/// `root` with everything in it that `simpler` knows replaced.
fn simplify(context: &mut Context, root: Id, done: &mut BTreeMap<Id, Id>) -> Paid<Id> {
    for id in subterms(context, root, |id| context.terms.is_constant(id) || done.contains_key(&id)) {
        let new = |operand: Id| done.get(&operand).copied().unwrap_or(operand);
        let rebuilt = match context.terms.term(id) {
            Term::Unary(op, a) => context.terms.unary(op, new(a))?,
            Term::Binary(op, a, b) => context.terms.intern(Term::Binary(op, new(a), new(b)))?,
            _ => id,
        };
        let replaced =
            simpler(&mut context.terms, rebuilt)?.map_or(Ok(rebuilt), |simpler| simplify(context, simpler, done))?;
        done.extend([(id, replaced), (replaced, replaced)]);
    }
    Ok(done.get(&root).copied().unwrap_or(root))
}

impl Taylor {
    pub fn new(context: &mut Context, rates: &[Id]) -> Checked<Self> {
        let mut done = BTreeMap::new();
        let rates: Vec<_> = rates.iter().map(|&rate| simplify(context, rate, &mut done)).collect::<Paid<_>>()?;
        let (mut roots, mut factors) = (rates.clone(), BTreeMap::new());
        let program = loop {
            let (program, known) = (Program::new(context, &roots), factors.len());
            for id in program.terms().filter(|id| !factors.contains_key(id)).collect::<Vec<_>>() {
                if let (Term::Unary(op, u), false) = (context.terms.term(id), context.terms.is_constant(id)) {
                    factors.extend(factor(&mut context.terms, id, op, u)?.map(|factor| (id, factor)));
                }
            }
            if factors.len() == known {
                break program;
            }
            roots = rates.iter().chain(factors.values()).copied().collect();
        };
        let has_calls = program.terms().any(|id| context.terms.is_call(id) && !context.terms.is_constant(id));
        require(
            !has_calls,
            Reason::Unsupported("an `ode` cannot take a special function, a long sum or an inverse of its variables"),
        )?;
        let step = |id: Id| match context.terms.term(id) {
            _ if context.terms.is_constant(id) => Step::Constant,
            Term::Variable(index) => Step::Variable(index),
            Term::Unary(_, u) if factors.contains_key(&id) => {
                Step::Chain { argument: program.place(u), factor: program.place(factors[&id]) }
            }
            Term::Unary(Unary::Neg, a) => Step::Neg(program.place(a)),
            Term::Unary(_, a) => Step::Copy(program.place(a)),
            Term::Binary(op, a, b) => {
                let step =
                    [(Binary::Add, Step::Add as fn(_, _) -> _), (Binary::Mul, Step::Mul), (Binary::Div, Step::Div)];
                step.into_iter().find(|known| known.0 == op).map_or(Step::Max as fn(_, _) -> _, |known| known.1)(
                    program.place(a),
                    program.place(b),
                )
            }
            _ => Step::Constant,
        };
        let (steps, rates) =
            (program.terms().map(step).collect(), rates.iter().map(|&rate| program.place(rate)).collect());
        Ok(Self { program, steps, rates })
    }

    /// Expands at `start`, which is the time and then the components, until `next` declines. That is shown the series
    /// so far, and gives the precision for one more coefficient.
    pub fn expand(
        &self,
        context: &mut Context,
        start: &[Float],
        precision: u32,
        forward: bool,
        mut next: impl FnMut(&[Vec<Float>]) -> Option<u32>,
    ) -> Expansion {
        let samples = self.program.run(context, start, precision);
        let mut series: Vec<Vec<Float>> = samples.iter().map(|sample| vec![sample.value.clone()]).collect();
        let mut solution: Vec<Vec<Float>> = start[1..].iter().map(|y| vec![Float::with_val(precision, y)]).collect();
        // For a chain rule, `k u[k]`. For a `max`, its lead, and whether the first argument is known to be greater.
        let (mut helpers, mut first_leads) = (vec![Vec::new(); series.len()], vec![None; series.len()]);
        let mut precision = precision;
        for k in 0.. {
            let mut scratch = Float::new(precision);
            for (place, step) in self.steps.iter().enumerate() {
                let at = |operand: usize| {
                    series[operand].get(k).map_or_else(|| Float::new(precision), |c| Float::with_val(precision, c))
                };
                let coefficient = match *step {
                    Step::Max(a, b) => {
                        let lead = at(a) - at(b);
                        // A tie is decided by the first coefficient that differs.
                        let is_clear = lead.level()
                            > samples[a].noise.max(samples[b].noise).max(at(a).level()).max(-64.0)
                                - f64::from(precision) * 0.75;
                        let rises = (lead > 0) == (forward || k % 2 == 0);
                        first_leads[place] = first_leads[place].or(is_clear.then_some(rises));
                        helpers[place].push(lead);
                        at(if first_leads[place] == Some(false) { b } else { a })
                    }
                    Step::Chain { argument, factor } => {
                        helpers[place].push(at(argument) * k);
                        convolve(&helpers[place], &series[factor], k, 1, &mut scratch) / k.max(1)
                    }
                    _ if k == 0 => continue,
                    Step::Constant => continue,
                    Step::Variable(0) if k > 1 => continue,
                    Step::Variable(0) => Float::with_val(precision, 1),
                    Step::Variable(index) => solution[index - 1][k].clone(),
                    Step::Copy(a) => at(a),
                    Step::Neg(a) => -at(a),
                    Step::Add(a, b) => at(a) + at(b),
                    Step::Mul(a, b) if a == b => square(&series[a], k, &mut scratch),
                    Step::Mul(a, b) => convolve(&series[a], &series[b], k, 0, &mut scratch),
                    Step::Div(a, b) => {
                        (at(a) - convolve(&series[b], &series[place], k, 1, &mut scratch)) / &series[b][0]
                    }
                };
                if k > 0 {
                    series[place].push(coefficient);
                }
            }
            for (component, &rate) in solution.iter_mut().zip(&self.rates) {
                component.push(
                    series[rate]
                        .get(k)
                        .map_or_else(|| Float::new(precision), |c| Float::with_val(precision, c / (k + 1))),
                );
            }
            let Some(bits) = next(&solution) else { break };
            precision = bits;
        }
        let signed = |(lead, first): (Vec<Float>, Option<bool>)| {
            first.map(|first| lead.into_iter().map(|c| if first { c } else { -c }).collect())
        };
        Expansion { solution, leads: helpers.into_iter().zip(first_leads).filter_map(signed).collect() }
    }
}

/// `Σ a[j] b[k - j]` for `j >= first`, where missing coefficients are 0.
fn convolve(a: &[Float], b: &[Float], k: usize, first: usize, scratch: &mut Float) -> Float {
    let mut sum = Float::new(scratch.prec());
    for j in first.max((k + 1).saturating_sub(b.len()))..a.len().min(k + 1) {
        scratch.assign(&a[j] * &b[k - j]);
        sum += &*scratch;
    }
    sum
}

fn square(a: &[Float], k: usize, scratch: &mut Float) -> Float {
    let middle = a.get(k / 2).filter(|_| k.is_multiple_of(2)).map(|c| Float::with_val(scratch.prec(), c.square_ref()));
    (convolve(a, a, k, k / 2 + 1, scratch) << 1) + middle.unwrap_or(Float::new(2))
}
