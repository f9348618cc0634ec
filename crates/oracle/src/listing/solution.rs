//! From a guess to a box around a solution of a system.

use super::question::{decimal_between, with_search};
use crate::accuracy::Accuracy;
use crate::clock::Clock;
use crate::equations::newton::{Newton, Solution, describe_point};
use crate::numeric::convert::{middle_of, to_dyadic};
use crate::numeric::dice::Dice;
use crate::numeric::real::Real;
use crate::numeric::unmetered::{DyadicExt, meter};
use crate::run::Options;
use crate::stuck::{Found, Stuck};
use numcert_cert_format::evidence::Number;
use numcert_checker::Claims;
use numcert_kernel::arithmetic::{Round, matrix};
use numcert_kernel::term::{Binder, Context, INFINITY, MINUS_INFINITY};
use rug::Float;

/// A coordinate that is more bits than this below the largest gets no digits of its own.
const MAX_SPREAD: f64 = 150.0;
/// The starts that are tried if the guess leads nowhere.
const OTHER_STARTS: i32 = 48;
/// After this many of them, their distance from the guess has doubled.
const STARTS_TO_DOUBLE: i32 = 4;

/// A box with decimal ends, to about `digits` digits, around the solution that Newton's method reaches from the guess,
/// or else from a start around it.
///
/// The last item of `claims` must be an `enclose` of an unknown of a `solve`, whose ranges start at the guess.
#[doc(hidden)]
pub fn isolate_solution(claims: Claims, digits: u32, options: &Options) -> Result<Vec<[String; 2]>, String> {
    options.progress.during("looking for a solution", || search_from_guess(claims, digits, options))
}

fn search_from_guess(claims: Claims, digits: u32, options: &Options) -> Result<Vec<[String; 2]>, String> {
    with_search(claims, options, |search, clock, binder| {
        let Binder::Solve(system) = search.context.terms.binders()[binder].clone() else {
            return Err(Stuck::said("there is no system"));
        };
        let context = &mut search.context;
        search.constants.ensure(context, &system.equations, &system.ranges, accuracy_for(digits))?;
        let start_of = |range: &[_; 2]| Ok(middle_of(&context.constant(range[0], 128)?, 128));
        let guess = system.ranges.iter().map(start_of).collect::<Found<Vec<_>>>()?;
        let newton = Newton::new(context, &system.equations)?;
        let line = [f64::NEG_INFINITY, f64::INFINITY].map(|end| Float::with_val(53, end));
        let mut first_failure = None;
        for start in starts(&guess) {
            let solution = newton.converge(context, clock, start, &vec![line.clone(); guess.len()]);
            match solution.map(|solution| box_around(&newton, context, clock, solution, digits)) {
                Some(Ok(sides)) => return Ok(sides),
                _ if clock.has_run_out() => return Err(first_failure.unwrap_or(Stuck::OutOfTime)),
                Some(Err(stuck)) => first_failure = first_failure.or(Some(stuck)),
                None => {}
            }
        }
        Err(first_failure.unwrap_or(Stuck::said(format!(
            "Newton's method does not converge from {}, nor from {OTHER_STARTS} points around it; try another guess",
            describe_point(&guess)
        ))))
    })
}

fn accuracy_for(digits: u32) -> Accuracy {
    Accuracy::Relative(f64::from(digits) * 10_f64.log2() + 64.0 + MAX_SPREAD)
}

/// The guess, and then seeded points that are ever further from it.
fn starts(guess: &[Float]) -> impl Iterator<Item = Vec<Float>> {
    let mut dice = Dice(1);
    let others = (0..OTHER_STARTS).map(move |number| {
        let reach = 2_f64.powi(number / STARTS_TO_DOUBLE - 3);
        let moved = |x: &Float| {
            let size = if x.is_zero() { x.like(1.0) } else { x.clone().abs() };
            size * (reach * (2.0 * dice.fraction() - 1.0)) + x
        };
        guess.iter().map(moved).collect()
    });
    std::iter::once(guess.to_vec()).chain(others)
}

fn box_around(
    newton: &Newton,
    context: &mut Context,
    clock: &Clock,
    mut solution: Solution,
    digits: u32,
) -> Found<Vec<[String; 2]>> {
    let accuracy = accuracy_for(digits);
    newton.sharpen(context, clock, &mut solution, accuracy)?;
    let largest = solution.point.iter().map(Real::level).fold(f64::NEG_INFINITY, f64::max);
    // A coordinate that is 0, or lost beside the others, is measured against them.
    let size = |x: &Float| {
        if x.level() > largest - MAX_SPREAD {
            x.level()
        } else if largest.is_finite() {
            largest
        } else {
            0.0
        }
    };
    let reach: Vec<_> = solution
        .point
        .iter()
        .map(|x| Float::with_val(16, 1) << (size(x) - f64::from(digits) * 10_f64.log2()) as i32)
        .collect();
    let (ball, _) =
        newton.ball(context, clock, &vec![[MINUS_INFINITY, INFINITY]; reach.len()], &mut solution, &reach)?;
    let side = |(radius, x): (&Number, &Float)| {
        let (x, bits) = (to_dyadic(x, 0), x.prec().max(accuracy.bits(0.0) as u32) + 64);
        let half = matrix::number(radius, &meter()).ok()?.shifted(-2);
        let [low, high] = [half.neg(), half].map(|offset| x.plus(&offset, bits, Round::Down));
        Some([decimal_between(&low, &x)?, decimal_between(&x, &high)?])
    };
    ball.radii
        .iter()
        .zip(&solution.point)
        .map(side)
        .collect::<Option<_>>()
        .ok_or(Stuck::said("the box cannot be written down"))
}
