//! `root` and `count_roots`.

use super::census::{Census, Zero, census};
use super::newton::{Newton, Solution};
use crate::accuracy::Accuracy;
use crate::clock::Clock;
use crate::identities::{degree_of, square_free_factors};
use crate::numeric::convert::to_rational;
use crate::numeric::real::Real;
use crate::numeric::sample::Program;
use crate::stuck::{Found, Stuck};
use crate::survey::region::{Region, describe};
use numcert_cert_format::evidence::{Ball, Constant, Zeros};
use numcert_kernel::arithmetic::Interval;
use numcert_kernel::fault::Checked;
use numcert_kernel::term::{Context, Id, Term, Value};
use numcert_rules::equations::{Root, locate, without_inner_powers, without_powers};
use numcert_rules::identities::{Expander, without_repeats};
use numcert_rules::limits::SpecialPoints;
use rug::{Float, Rational, ops::Pow};

/// Past this a polynomial is treated like any other function.
const MAX_FACTORED_DEGREE: u64 = 1000;

pub struct Roots {
    /// The function, and one with the same zeros that are all simple if it is a polynomial.
    functions: [Id; 2],
    range: [Id; 2],
    factors: Vec<(String, u32)>,
    /// Whether the exponents of the factors of a product are left out.
    is_factored: bool,
    census: Census,
    found: Option<(Newton, Solution, Ball)>,
    bits: u32,
}

/// The factors of a polynomial that has a repeated one, as formulas.
fn repeated_factors(context: &mut Context, f: Id) -> Option<Vec<(String, u32)>> {
    // Any other constant would be expanded as one more variable.
    let is_rational = Program::new(context, &[f])
        .terms()
        .all(|id| !context.terms.is_constant(id) || context.terms.as_number(id).is_some());
    let degree = degree_of(context, &[f]).filter(|degree| is_rational && (2..=MAX_FACTORED_DEGREE).contains(degree))?;
    let mut coefficients = vec![Rational::new(); degree as usize + 1];
    let mut expander = Expander::new(1, context.meter());
    for (monomial, c) in expander.expand(&mut context.terms, f).ok().filter(|_| expander.constants.is_empty())?.terms()
    {
        coefficients[monomial.first().map_or(0, |factor| factor.1 as usize)] = to_rational(c);
    }
    let factors =
        Some(square_free_factors(&coefficients)).filter(|factors| factors.iter().any(|factor| factor.1 > 1))?;
    let leading = coefficients.into_iter().rfind(|c| *c != 0)?;
    let content =
        factors.iter().try_fold(leading, |rest, (factor, power)| Some(rest / factor.last()?.clone().pow(power)))?;
    let formula = |factor: &[rug::Integer]| {
        format!("poly(x, [{}])", factor.iter().map(ToString::to_string).collect::<Vec<_>>().join(","))
    };
    Some(factors.iter().map(|(factor, power)| (formula(factor), *power)).chain([(content.to_string(), 1)]).collect())
}

/// The function that the checker counts the zeros of, given these factors.
pub fn with_simple_zeros(context: &mut Context, f: Id, factors: &[(String, u32)]) -> Checked<Id> {
    if factors.is_empty() {
        Ok(without_powers(&context.terms, f))
    } else {
        without_repeats(&mut context.terms, f, factors)
    }
}

impl Roots {
    pub fn find(context: &mut Context, clock: &Clock, f: Id, range: [Id; 2]) -> Found<Self> {
        let factors = repeated_factors(context, f).unwrap_or_default();
        let simple = with_simple_zeros(context, f, &factors)?;
        let once = without_inner_powers(&mut context.terms, f)?;
        let (functions, is_factored, census) = match census(context, clock, simple, range) {
            Err(stuck @ (Stuck::Said(..) | Stuck::Fault(_))) if once != simple && factors.is_empty() => {
                ([once; 2], true, census(context, clock, once, range).map_err(|_| stuck)?)
            }
            census => ([f, simple], false, census?),
        };
        Ok(Self { functions, range, factors, is_factored, census, found: None, bits: 64 })
    }

    pub fn evidence(&self) -> Constant {
        let zeros = self.zeros().into();
        if self.is_factored { Constant::Factored(zeros) } else { Constant::Zeros(zeros) }
    }

    fn zeros(&self) -> Zeros {
        let (pieces, monotonic) = (self.census.pieces.clone(), self.census.monotonic.clone());
        Zeros {
            factors: self.factors.clone(),
            pieces,
            monotonic,
            ball: self.found.as_ref().map(|found| found.2.clone()),
            bits: self.bits,
        }
    }

    pub fn count(&self) -> Value {
        Value::Constant(Interval::integer(self.census.zeros.len() as i64))
    }

    /// About where the zeros are, closely enough to tell them apart.
    pub fn places(&self) -> Vec<&Float> {
        self.census.zeros.iter().map(|(Zero::End(.., x) | Zero::Inside(_, x))| x).collect()
    }

    /// The value of `root`.
    pub fn only_one(
        &mut self,
        context: &mut Context,
        clock: &Clock,
        binder: usize,
        accuracy: Accuracy,
    ) -> Found<Value> {
        let id = context.terms.intern(Term::Bound(binder, 0))?;
        let origin = Some(context.terms.origin_of(id));
        let end = match &self.census.zeros[..] {
            [] => return Err(Stuck::Said(origin, "is undefined: there is no root in the range".into())),
            [Zero::End(end, near)] => {
                self.bits = (accuracy.bits(near.level()) + 32.0).min(1e8) as u32;
                Some(*end)
            }
            [Zero::Inside(region, near)] => {
                let (newton, mut solution, mut ball) = match self.found.take() {
                    Some(found) => found,
                    None => self.first_ball(context, clock, region, near)?,
                };
                newton.sharpen(context, clock, &mut solution, accuracy)?;
                ball.centre = newton.centre(context, &[self.range], &mut solution);
                self.found = Some((newton, solution, ball));
                None
            }
            many => {
                let [first, second, ..] = self.places()[..] else {
                    return Err(Stuck::said("the roots cannot be counted"));
                };
                let shared = first.level() - (second.clone() - first).level();
                let places = [first, second].map(|x| describe(x, shared.max(0.0)));
                let near = if places[0] == places[1] {
                    format!("two of them very near {}", places[0])
                } else {
                    format!("among them {} and {}", places[0], places[1])
                };
                return Err(Stuck::Said(
                    origin,
                    format!("is undefined: there are {} roots in the range, {near}", many.len()),
                ));
            }
        };
        let [f, simple] = self.functions;
        Ok(locate(context, &SpecialPoints, Root { binder, f, simple, range: self.range }, &self.zeros(), end)?)
    }

    fn first_ball(
        &self,
        context: &mut Context,
        clock: &Clock,
        region: &Region,
        near: &Float,
    ) -> Found<(Newton, Solution, Ball)> {
        let newton = Newton::new(context, &self.functions[1..])?;
        let lost =
            || Stuck::said(format!("Newton's method does not converge to the root near {}", describe(near, 0.0)));
        // Off the very point first, in case that is a 0/0.
        let starts = [near.clone(), near.clone() + (region.width().min(&near.like(1.0)) >> 20)];
        // The ends are only known so closely, and the root may be closer to one than that.
        let slack = region.width().min(&near.clone().abs()) >> 64;
        let [low, high] = &region.inner;
        let sides = [[low.clone() - &slack, high.clone() + &slack]];
        let mut solution =
            starts.into_iter().find_map(|x| newton.converge(context, clock, vec![x], &sides)).ok_or_else(lost)?;
        let reach = region.width().min(&near.clone().abs().max(&near.like(1.0))) >> 12;
        let (ball, _) = newton.ball(context, clock, &[self.range], &mut solution, &[reach])?;
        Ok((newton, solution, ball))
    }
}
