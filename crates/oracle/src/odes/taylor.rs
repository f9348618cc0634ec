//! The power series of a solution, one coefficient at a time through the terms of the right side.
//!
//! Every function `f(u)` here has a known factor `g` with `f' = g u'`, and coefficient `k` of `f` needs those of `g`
//! only below `k`. So one recurrence serves them all.

use crate::numeric::double::Double;
use crate::numeric::real::Real;
use crate::numeric::sample::{Program, Sample};
use crate::numeric::unmetered::subterms;
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::Paid;
use numcert_kernel::term::{Binary, Context, Id, Term, Terms, Unary, formula};
use rug::Float;
use std::collections::BTreeMap;

/// Up to this precision two hardware floats will do, since it includes guard bits that later terms do not need.
const DOUBLE_BITS: u32 = 120;
/// And only while every number is well inside their range.
const DOUBLE_LEVEL: f64 = 400.0;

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

    /// Expands at `start`, which is the time and then the components, until `next` declines. That is shown the levels of
    /// the series so far, and gives the precision for one more coefficient.
    pub fn expand(
        &self,
        context: &mut Context,
        start: &[Float],
        precision: u32,
        forward: bool,
        mut next: impl FnMut(&[Vec<f64>]) -> Option<u32>,
    ) -> Expansion {
        let samples = self.program.run(context, start, precision);
        let is_in_range =
            |value: &Float| value.is_zero() || value.get_exp().is_some_and(|top| f64::from(top).abs() < DOUBLE_LEVEL);
        if precision <= DOUBLE_BITS && samples.iter().map(|sample| &sample.value).chain(start).all(is_in_range) {
            let expansion = self.expand_in::<Double>(&samples, &start[1..], precision, forward, &mut next);
            if expansion.solution.iter().flatten().all(is_in_range) {
                return expansion;
            }
        }
        self.expand_in::<Float>(&samples, &start[1..], precision, forward, &mut next)
    }

    fn expand_in<T: Real>(
        &self,
        samples: &[Sample],
        values: &[Float],
        mut precision: u32,
        forward: bool,
        next: &mut impl FnMut(&[Vec<f64>]) -> Option<u32>,
    ) -> Expansion {
        let first = |value: &Float| vec![T::nearest(value, precision)];
        let mut series: Vec<_> = samples.iter().map(|sample| first(&sample.value)).collect();
        let mut solution: Vec<_> = values.iter().map(first).collect();
        let mut levels: Vec<_> = values.iter().map(|value| vec![value.level()]).collect();
        // For a chain rule, `k u[k]`. For a `max`, its lead, and whether the first argument is known to be greater.
        let (mut helpers, mut first_leads) = (vec![Vec::new(); series.len()], vec![None; series.len()]);
        let nought = Float::new(2);
        for k in 0.. {
            let zero = T::nearest(&nought, precision);
            let at = |series: &[T]| series.get(k).map_or_else(|| zero.clone(), |c| plus(zero.clone(), c));
            for (place, step) in self.steps.iter().enumerate() {
                let coefficient = match *step {
                    Step::Max(a, b) => {
                        let lead = plus(-at(&series[b]), &at(&series[a]));
                        // A tie is decided by the first coefficient that differs.
                        let noise = samples[a].noise.max(samples[b].noise).max(at(&series[a]).level()).max(-64.0);
                        let is_clear = lead.level() > noise - f64::from(precision) * 0.75;
                        let rises = (lead > zero) == (forward || k % 2 == 0);
                        first_leads[place] = first_leads[place].or(is_clear.then_some(rises));
                        helpers[place].push(lead);
                        at(&series[if first_leads[place] == Some(false) { b } else { a }])
                    }
                    Step::Chain { argument, factor } => {
                        let mut weighted = at(&series[argument]);
                        weighted *= k as f64;
                        helpers[place].push(weighted);
                        over(convolve(&helpers[place], &series[factor], k, 1, &zero), &zero.like(k.max(1) as f64))
                    }
                    _ if k == 0 => continue,
                    Step::Constant => continue,
                    Step::Variable(0) if k > 1 => continue,
                    Step::Variable(0) => zero.like(1.0),
                    Step::Variable(index) => solution[index - 1][k].clone(),
                    Step::Copy(a) => at(&series[a]),
                    Step::Neg(a) => -at(&series[a]),
                    Step::Add(a, b) => plus(at(&series[a]), series[b].get(k).unwrap_or(&zero)),
                    Step::Mul(a, b) if a == b => square(&series[a], k, &zero),
                    Step::Mul(a, b) => convolve(&series[a], &series[b], k, 0, &zero),
                    Step::Div(a, b) => {
                        over(plus(-convolve(&series[b], &series[place], k, 1, &zero), &at(&series[a])), &series[b][0])
                    }
                };
                if k > 0 {
                    series[place].push(coefficient);
                }
            }
            for ((component, levels), &rate) in solution.iter_mut().zip(&mut levels).zip(&self.rates) {
                let coefficient = over(at(&series[rate]), &zero.like((k + 1) as f64));
                levels.push(coefficient.level());
                component.push(coefficient);
            }
            let Some(bits) = next(&levels) else { break };
            precision = bits;
        }
        let signed = |(lead, first): (Vec<T>, Option<bool>)| {
            first.map(|first| lead.iter().map(|c| if first { c.to_float() } else { -c.to_float() }).collect())
        };
        Expansion {
            solution: solution.iter().map(|series| series.iter().map(T::to_float).collect()).collect(),
            leads: helpers.into_iter().zip(first_leads).filter_map(signed).collect(),
        }
    }
}

fn plus<T: Real>(mut a: T, b: &T) -> T {
    a += b;
    a
}

fn over<T: Real>(mut a: T, b: &T) -> T {
    a /= b;
    a
}

/// `Σ a[j] b[k - j]` for `j >= first`, where missing coefficients are 0.
fn convolve<T: Real>(a: &[T], b: &[T], k: usize, first: usize, zero: &T) -> T {
    let (mut sum, mut product) = (zero.clone(), zero.clone());
    for j in first.max((k + 1).saturating_sub(b.len()))..a.len().min(k + 1) {
        product.set_product(&a[j], &b[k - j]);
        sum += &product;
    }
    sum
}

fn square<T: Real>(a: &[T], k: usize, zero: &T) -> T {
    let (mut sum, mut middle) = (convolve(a, a, k, k / 2 + 1, zero), zero.clone());
    sum *= 2.0;
    if let Some(c) = a.get(k / 2).filter(|_| k.is_multiple_of(2)) {
        middle.set_product(c, c);
    }
    plus(sum, &middle)
}
