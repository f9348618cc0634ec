//! Terms at a point in MPFR, with an estimate of how much rounding would cost there.

use super::calls::{apply_erfc, nearness, value_at};
use super::convert::{level, middle_of, rational_to_float, to_dyadic, to_float, width_level};
use super::real::Real;
use crate::numeric::unmetered::subterms;
use numcert_kernel::arithmetic::{Format, Interval, Model};
use numcert_kernel::fault::Checked;
use numcert_kernel::term::{Binary, Context, Id, Term, Unary};
use rug::{Assign, Float, float::Constant, float::Special, ops::Pow};
use std::collections::BTreeMap;

const MAX_LOSS_IN_A_CALL: f64 = 16.0;

#[derive(Clone, Debug)]
pub struct Sample {
    /// Not finite where the term is undefined.
    pub value: Float,
    /// Working to `bits` places would leave an error near `2^(noise - bits)`.
    pub noise: f64,
}

impl Sample {
    /// Whether the value cannot be told from 0.
    pub fn is_lost(&self) -> bool {
        self.value.is_zero() || self.value.level() < self.noise - f64::from(self.value.prec()) + 16.0
    }
}

/// The subterms of some terms, in an order that they can be evaluated in.
pub struct Program {
    steps: Vec<(Id, [usize; 2])>,
    places: BTreeMap<Id, usize>,
}

impl Program {
    pub fn new(context: &Context, roots: &[Id]) -> Self {
        let mut program = Self { steps: Vec::new(), places: BTreeMap::new() };
        for &root in roots {
            for id in subterms(context, root, |id| program.places.contains_key(&id)) {
                let mut operands = context.terms.term(id).operands().map(|operand| program.places[&operand]);
                program.steps.push((id, [(); 2].map(|()| operands.next().unwrap_or(0))));
                program.places.insert(id, program.steps.len() - 1);
            }
        }
        program
    }

    pub fn terms(&self) -> impl Iterator<Item = Id> {
        self.steps.iter().map(|step| step.0)
    }

    pub fn place(&self, id: Id) -> usize {
        self.places[&id]
    }

    /// The value of every subterm, by its place.
    pub fn run(&self, context: &mut Context, variables: &[Float], precision: u32) -> Vec<Sample> {
        let mut samples: Vec<Sample> = Vec::with_capacity(self.steps.len());
        for &(id, [a, b]) in &self.steps {
            let (value, inherited) = match context.terms.term(id) {
                Term::Unary(Unary::Solution(binder, component), _) => {
                    let time = Interval::point(to_dyadic(&samples[a].value, 0));
                    let model = solution_at(context, [binder, component], &time, precision);
                    // The error of the solution counts as rounding at a modest precision.
                    let sample = |model: Model| {
                        (
                            to_float(&model.mean(), 0, precision),
                            samples[a].noise.max(level(model.error().value()) + 40.0),
                        )
                    };
                    model.map_or((Float::with_val(precision, Special::Nan), 0.0), sample)
                }
                Term::Unary(Unary::Call(_), _) => self.call(context, id, &samples, precision),
                Term::Binary(Binary::Select, ..) => select(&samples[a], self.steps[b].1.map(|place| &samples[place])),
                Term::Unary(op, _) => unary(op, &samples[a]),
                Term::Binary(op, ..) => binary(op, &samples[a], &samples[b]),
                Term::Number(_) => {
                    let value = context.terms.as_number(id).map(|value| rational_to_float(value, precision));
                    (value.unwrap_or(Float::new(precision)), f64::NEG_INFINITY)
                }
                Term::Variable(index) => (Float::with_val(precision, &variables[index]), f64::NEG_INFINITY),
                Term::Pi => (Float::with_val(precision, Constant::Pi), f64::NEG_INFINITY),
                _ => {
                    let value = context.constant(id, precision).map(|value| middle_of(&value, precision));
                    (value.unwrap_or(Float::with_val(precision, Special::Nan)), f64::NEG_INFINITY)
                }
            };
            samples.push(Sample { noise: inherited.max(value.level()), value });
        }
        samples
    }

    /// The value of a call, and its noise. An argument's noise is taken to cost as much of its relative accuracy.
    fn call(&self, context: &mut Context, id: Id, samples: &[Sample], precision: u32) -> (Float, f64) {
        let undefined = (Float::with_val(precision, Special::Nan), 0.0);
        if context.terms.is_constant(id) {
            let known = |value| (middle_of(&value, precision), width_level(&value) + f64::from(precision));
            return context.constant(id, precision).map_or(undefined, known);
        }
        let Ok((operator, arguments)) = context.terms.as_call(id) else { return undefined };
        let varying = arguments.iter().filter(|&&argument| !context.terms.is_constant(argument));
        let loss = varying.map(|&argument| samples[self.place(argument)].noise).fold(0.0, f64::max);
        let values: Vec<_> = arguments.iter().map(|&argument| samples[self.place(argument)].value.clone()).collect();
        let (value, error) = value_at(context, id, &values, precision);
        let loss = loss.min(MAX_LOSS_IN_A_CALL) - nearness(operator, &values[values.len() - 1]);
        let noise = (error + f64::from(precision)).max(value.level() + loss);
        (value, noise)
    }

    /// Likewise, but with more precision if a huge or tiny subterm may be why one of `roots` is lost.
    pub fn run_finely(&self, context: &mut Context, roots: &[Id], x: &Float, precision: u32) -> Vec<Sample> {
        let samples = self.run(context, std::slice::from_ref(x), precision);
        match bits_for_extremes(&samples) {
            extra if extra > 0 && roots.iter().any(|&root| samples[self.place(root)].is_lost()) => {
                self.run(context, std::slice::from_ref(x), precision + extra)
            }
            _ => samples,
        }
    }

    /// The values of `roots`, at a precision that is raised until none is lost, within reason.
    pub fn resolve(&self, context: &mut Context, roots: &[Id], variables: &[Float], mut precision: u32) -> Vec<Sample> {
        let limit = precision + 700;
        loop {
            let samples = self.run(context, variables, precision);
            let limit = limit + bits_for_extremes(&samples);
            let samples: Vec<_> = roots.iter().map(|&root| samples[self.place(root)].clone()).collect();
            if precision > limit || samples.iter().all(|sample| sample.value.is_finite() && !sample.is_lost()) {
                return samples;
            }
            precision *= 2;
        }
    }
}

/// The bits that may cancel because some subterm is huge or tiny: two sides can differ by a power of it.
fn bits_for_extremes(samples: &[Sample]) -> u32 {
    const ORDINARY_LEVEL: f64 = 64.0;
    const POWER: f64 = 8.0;
    const MAX_BITS: f64 = 6000.0;
    let known = samples.iter().filter(|sample| sample.value.is_normal() && !sample.is_lost());
    let extreme = known.map(|sample| sample.value.level().abs()).fold(0.0, f64::max);
    if extreme > ORDINARY_LEVEL { (POWER * extreme).min(MAX_BITS) as u32 } else { 0 }
}

fn solution_at(context: &Context, [binder, component]: [usize; 2], time: &Interval, bits: u32) -> Checked<Model> {
    let bits = &context.precision(bits)?;
    context.functions(binder)?.at(component, &Model::constant(time, bits)?, time, bits)
}

/// The floor, where what cannot be told from an integer counts as that.
pub fn whole_part(a: &Sample) -> Float {
    let nearest = a.value.clone().round();
    let offset = Sample { value: a.value.clone() - &nearest, noise: a.noise };
    if offset.is_lost() { nearest } else { a.value.clone().floor() }
}

/// The nearest float of a format, at the precision of `x`. Not a number if it overflows.
fn rounded(mut x: Float, format: Format) -> Float {
    let Some(top) = x.get_exp() else { return x };
    let unit = format.unit(top.into()) as i32;
    x >>= unit;
    x.round_even_mut();
    x <<= unit;
    if x.get_exp().is_some_and(|top| i64::from(top) > format.limit()) { x.like(f64::NAN) } else { x }
}

fn select(gap: &Sample, [first, second]: [&Sample; 2]) -> (Float, f64) {
    let taken = match &gap.value {
        value if value.is_nan() => gap,
        value if *value < 0 || gap.is_lost() => first,
        _ => second,
    };
    (taken.value.clone(), taken.noise)
}

/// Not finite where it is undefined.
pub fn apply_unary(op: Unary, mut x: Float) -> Float {
    match op {
        Unary::Neg => -x,
        Unary::Pow(k) => x.pow(k),
        Unary::Root(2) => x.sqrt(),
        Unary::Root(n) => x.root(n),
        Unary::Sign => x.signum(),
        Unary::Floor => x.floor(),
        Unary::Round(format) => rounded(x, format),
        Unary::Logb => {
            x.assign(x.get_exp().map_or(f64::NAN, |top| f64::from(top - 1)));
            x
        }
        Unary::Exp2 => x.exp2(),
        Unary::Exp => x.exp(),
        Unary::Log => x.ln(),
        // MPFR would reduce a huge argument exactly, however long that takes.
        Unary::Cos | Unary::Sin if x.get_exp() > Some(100_000) => x.like(f64::NAN),
        Unary::Cos => x.cos(),
        Unary::Sin => x.sin(),
        Unary::Atan => x.atan(),
        Unary::Erfc => apply_erfc(x),
        Unary::Mean(_) | Unary::Solution(..) | Unary::Call(_) => x.like(f64::NAN),
    }
}

/// The value, and the noise that comes with the operand.
fn unary(op: Unary, a: &Sample) -> (Float, f64) {
    let value = if op == Unary::Floor { whole_part(a) } else { apply_unary(op, a.value.clone()) };
    let size = a.value.level();
    let slope = match op {
        Unary::Pow(k) => value.level() - size + (k as f64).log2(),
        Unary::Root(_) => value.level() - size,
        Unary::Exp | Unary::Exp2 => value.level(),
        Unary::Floor | Unary::Logb => f64::NEG_INFINITY,
        Unary::Log => -size,
        Unary::Atan => -2.0 * size.max(0.0),
        Unary::Erfc => value.level() + size.max(0.0) + 1.0,
        _ => 0.0,
    };
    // The model of a cosine or sine has an error near that of 1, even where its value is small.
    (value, (a.noise + slope).max(if matches!(op, Unary::Cos | Unary::Sin) { 0.0 } else { f64::NEG_INFINITY }))
}

/// Not finite where it is undefined.
pub fn apply_binary(op: Binary, x: Float, y: &Float) -> Float {
    match op {
        Binary::Add => x + y,
        Binary::Mul => x * y,
        Binary::Div => x / y,
        Binary::Power if x >= 0 => x.pow(y),
        Binary::Max if !x.is_nan() && !y.is_nan() => x.max(y),
        Binary::Needs if y.is_finite() => x,
        _ => x.like(f64::NAN),
    }
}

fn binary(op: Binary, a: &Sample, b: &Sample) -> (Float, f64) {
    let value = apply_binary(op, a.value.clone(), &b.value);
    let sizes = if op == Binary::Add { [0.0; 2] } else { [a.value.level(), b.value.level()] };
    let slopes = match op {
        Binary::Mul => [sizes[1], sizes[0]],
        Binary::Div => [-sizes[1], value.level() - sizes[1]],
        Binary::Power => [value.level() + sizes[1] - sizes[0], value.level() + sizes[0].level()],
        _ => [0.0; 2],
    };
    (value, (a.noise + slopes[0]).max(b.noise + slopes[1]))
}

/// Whether the term depends on a maximum, an integral, a solution or the like.
pub fn has_binders(context: &Context, term: Id) -> bool {
    Program::new(context, &[term])
        .terms()
        .any(|id| matches!(context.terms.term(id), Term::Bound(..) | Term::Unary(Unary::Solution(..), _)))
}
