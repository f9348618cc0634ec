//! Writing claims files about roots that the user has not yet located.

use crate::accuracy::Accuracy;
use crate::clock::Clock;
use crate::equations::newton::{Newton, describe_point};
use crate::numeric::convert::{middle_of, to_dyadic};
use crate::numeric::real::Real;
use crate::numeric::unmetered::{DyadicExt, decimal, meter};
use crate::run::Options;
use crate::search::Search;
use crate::stuck::{Found, Stuck};
use numcert_cert_format::evidence::Number;
use numcert_checker::{Claims, Statement};
use numcert_kernel::arithmetic::{Dyadic, Round, matrix};
use numcert_kernel::term::{Binder, Goal, INFINITY, MINUS_INFINITY, Term};
use rug::Float;

/// A coordinate that is more bits than this below the largest gets no digits of its own.
const MAX_SPREAD: f64 = 150.0;

/// The last item of a claims file, which must enclose one constant of a binder, with a search for it.
fn with_search<T>(
    claims: Claims,
    options: &Options,
    find: impl FnOnce(&mut Search, &Clock, usize) -> Found<T>,
) -> Result<T, String> {
    let statement = Statement::all_in(claims).pop().ok_or("there is nothing to look for")?;
    let clock = Clock::start(options.timeout, options.cancelled.clone());
    let found = Search::new(&statement, &clock).and_then(|(mut search, goal)| match goal {
        Goal::Enclose { value, .. } => match search.context.terms.term(value) {
            Term::Bound(binder, _) => find(&mut search, &clock, binder),
            _ => Err(Stuck::said("there is nothing to look for")),
        },
        Goal::Claim { .. } => Err(Stuck::said("there is nothing to look for")),
    });
    found.map_err(|stuck| stuck.describe(statement.claims()))
}

/// A decimal number with few digits, strictly between two numbers.
fn decimal_between(low: &Dyadic, high: &Dyadic) -> Option<String> {
    let bits = (low.mantissa().bits() + high.mantissa().bits()) as u32 + 64;
    let width = high.plus(&low.neg(), bits, Round::Down);
    let inner = [low.plus(&width.shifted(-2), bits, Round::Up), high.plus(&width.shifted(-2).neg(), bits, Round::Down)];
    if inner[0].sign() != inner[1].sign() {
        return Some("0".into());
    }
    let digits = (inner[0].top().max(inner[1].top()) - width.top()).max(0) as u32 * 31 / 100 + 2;
    let fits = |text: &String| {
        Float::parse(text).is_ok_and(|parsed| to_dyadic(&Float::with_val(bits + 64, parsed), 0) <= inner[1])
    };
    (1..=digits).filter_map(|digits| decimal(&inner[0], digits, Round::Up)).find(fits)
}

/// Decimal numbers that part the roots of a function, one between each two. With them, how many roots there are.
///
/// The last item of `claims` must be an `enclose` of one `count_roots`. The result is a proposal: it is the claims that
/// are written from it that get proved. The error says why the roots could not be counted.
#[doc(hidden)]
pub fn isolate_roots(claims: Claims, options: &Options) -> Result<(usize, Vec<String>), String> {
    with_search(claims, options, |search, _, binder| {
        let count = search.context.terms.intern(Term::Bound(binder, 0))?;
        search.constants.ensure(&mut search.context, &[count], &[], Accuracy::Relative(48.0))?;
        let places = search.constants.roots(binder).map(|roots| roots.places()).unwrap_or_default();
        let cuts = places.windows(2).map(|pair| decimal_between(&to_dyadic(pair[0], 0), &to_dyadic(pair[1], 0)));
        Ok((places.len(), cuts.collect::<Option<_>>().ok_or(Stuck::said("two roots cannot be told apart"))?))
    })
}

/// A box with decimal ends around the solution that Newton's method reaches, to about `digits` digits.
///
/// The last item of `claims` must be an `enclose` of an unknown of a `solve`, whose ranges start at the guess.
#[doc(hidden)]
pub fn isolate_solution(claims: Claims, digits: u32, options: &Options) -> Result<Vec<[String; 2]>, String> {
    with_search(claims, options, |search, clock, binder| {
        let Binder::Solve(system) = search.context.terms.binders()[binder].clone() else {
            return Err(Stuck::said("there is no system"));
        };
        let (equations, ranges) = (&system.equations, &system.ranges);
        let (context, accuracy) =
            (&mut search.context, Accuracy::Relative(f64::from(digits) * 10_f64.log2() + 64.0 + MAX_SPREAD));
        search.constants.ensure(context, equations, ranges, accuracy)?;
        let guess = ranges
            .iter()
            .map(|range| Ok(middle_of(&context.constant(range[0], 128)?, 128)))
            .collect::<Found<Vec<_>>>()?;
        let lost = Stuck::said(format!(
            "Newton's method does not converge from {}; try another guess",
            describe_point(&guess)
        ));
        let (newton, line) =
            (Newton::new(context, equations)?, [f64::NEG_INFINITY, f64::INFINITY].map(|end| Float::with_val(53, end)));
        let solution = newton.converge(context, clock, guess, &vec![line; ranges.len()]);
        let mut solution = solution.ok_or(if clock.has_run_out() { Stuck::OutOfTime } else { lost })?;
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
            newton.ball(context, clock, &vec![[MINUS_INFINITY, INFINITY]; ranges.len()], &mut solution, &reach)?;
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
    })
}
