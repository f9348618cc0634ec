//! The function that is approximated, and the constants of a request, in MPFR.

use super::request::{Error, Fitted, no_claims};
use crate::accuracy::Accuracy;
use crate::clock::Clock;
use crate::constants::Constants;
use crate::numeric::convert::{to_float, to_rational};
use crate::numeric::real::Real;
use crate::numeric::sample::Program;
use crate::numeric::unmetered::IntervalExt;
use crate::stuck::Stuck;
use numcert_kernel::term::{self, Binary, Context, Id, Term, Unary, X};
use rug::{Float, Rational};

/// The accuracy of an integral or the like inside the function.
const BINDER_BITS: f64 = 160.0;

pub struct Function {
    context: Context,
    clock: Clock,
    program: Program,
    term: Id,
}

/// A constant expression and its meaning.
#[derive(Clone)]
pub struct Constant {
    pub text: String,
    term: Id,
}

fn read(context: &mut Context, clock: &Clock, text: &str, variable: &str) -> Fitted<Id> {
    let term =
        term::formula(&mut context.terms, text, &[variable], &[X]).map_err(|fault| unusable(text, fault.into()))?;
    let ensured = Constants::new(context, clock).ensure(context, &[term], &[], Accuracy::Relative(BINDER_BITS));
    ensured.map(|()| term).map_err(|stuck| unusable(text, stuck))
}

fn unusable(text: &str, stuck: Stuck) -> Error {
    match stuck {
        Stuck::OutOfTime => Error::out_of_time(),
        _ => Error::Request(format!("`{text:.80}` has no value: {}", stuck.describe(&no_claims()))),
    }
}

impl Function {
    pub fn new(text: &str, variable: &str, clock: &Clock) -> Fitted<Self> {
        let mut context = clock.context();
        let term = read(&mut context, clock, text, variable)?;
        Ok(Self { program: Program::new(&context, &[term]), context, clock: clock.clone(), term })
    }

    pub fn constant(&mut self, text: &str) -> Fitted<Constant> {
        Ok(Constant { text: text.into(), term: read(&mut self.context, &self.clock, text, "x")? })
    }

    pub fn value(&mut self, constant: &Constant, precision: u32) -> Fitted<Float> {
        let value = self.context.constant(constant.term, precision + 64);
        let value = value.map_err(|fault| unusable(&constant.text, fault.into()))?;
        Ok(to_float(&value.middle(precision + 64), 0, precision))
    }

    pub fn fraction(&self, constant: &Constant) -> Option<Rational> {
        self.context.terms.as_number(constant.term).map(to_rational)
    }

    pub fn check_time(&self) -> Fitted<()> {
        if self.clock.has_run_out() { Err(Error::out_of_time()) } else { Ok(()) }
    }

    /// The value, to about the precision of `x`. It is 0 if it cannot be told from 0, and not finite at a 0/0.
    pub fn at(&mut self, x: &Float) -> Fitted<Float> {
        let mut precision = x.prec() + 32;
        loop {
            self.check_time()?;
            let samples = self.program.run(&mut self.context, std::slice::from_ref(x), precision);
            let sample = &samples[self.program.place(self.term)];
            let is_accurate = sample.noise - sample.value.level() <= f64::from(precision - x.prec());
            if sample.value.is_finite() && is_accurate {
                return Ok(Float::with_val(x.prec(), &sample.value));
            } else if precision > 2 * x.prec() + 2000 {
                let is_zero = sample.value.is_finite() && sample.is_lost();
                return Ok(if is_zero { x.like(0.0) } else { Float::with_val(x.prec(), &sample.value) });
            }
            precision *= 2;
        }
    }

    /// A bound on the degree, if the function is written as a polynomial.
    pub fn degree(&self) -> Option<usize> {
        let mut degrees: Vec<usize> = Vec::new();
        for id in self.program.terms() {
            let of = |operand| degrees[self.program.place(operand)];
            degrees.push(match self.context.terms.term(id) {
                _ if self.context.terms.is_constant(id) => 0,
                Term::Variable(_) => 1,
                Term::Unary(Unary::Neg, a) | Term::Binary(Binary::Needs, a, _) => of(a),
                Term::Unary(Unary::Pow(k), a) => of(a).saturating_mul(k.try_into().ok()?),
                Term::Binary(Binary::Add, a, b) => of(a).max(of(b)),
                Term::Binary(Binary::Mul, a, b) => of(a).saturating_add(of(b)),
                Term::Binary(Binary::Div, a, b) if of(b) == 0 => of(a),
                _ => return None,
            });
        }
        degrees.pop()
    }
}
