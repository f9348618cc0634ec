//! Choosing the value of each `floor` and the branch of each `if` on a stretch, or else finding where one jumps.

use super::boundary::{Boundary, boundary, change};
use super::span::{Probe, Progress, Span, sample_of, settled};
use crate::clock::Clock;
use crate::cover::inequality::{self, Decision};
use crate::numeric::sample::{Program, whole_part};
use crate::stuck::{Found, Stuck};
use crate::survey::region::describe;
use numcert_cert_format::evidence::{Argument, Choice, Piece, Point};
use numcert_kernel::term::{Binary, Context, Id, Inequality, Open, Term, Unary};
use numcert_rules::cases::{first_step, meaning_of};
use rug::Float;

/// More jumps than this cannot be followed one by one.
const MAX_JUMPS: u64 = 100_000;

pub fn has_steps(context: &Context, functions: &[Id]) -> Found<bool> {
    Ok(first_step(&context.terms, functions, false)?.is_some())
}

/// Functions as they are all along a stretch, if the samples are right.
pub struct Resolved<const N: usize> {
    pub functions: [Id; N],
    /// The value of each choice, and the inequalities that it takes.
    choices: Vec<(i64, Vec<Inequality>)>,
}

/// Makes the choices that hold at the middle sample.
pub fn resolve<const N: usize>(
    context: &mut Context,
    span: &Span,
    mut functions: [Id; N],
    kinks: bool,
) -> Found<Progress<Resolved<N>>> {
    let (mut choices, from) = (Vec::new(), span.middle());
    // A later step may still have a place to cut at.
    let mut stuck = None;
    while let Some(step) = first_step(&context.terms, &functions, kinks)? {
        let value = choice_at(context, step, &span.samples[from])?;
        let (replacement, conditions) = meaning_of(&mut context.terms, step, value)?;
        for condition in conditions.iter() {
            let probe = Probe::new(context, condition, !condition.strict)?;
            let mut passes: Vec<_> = span.samples.iter().map(|x| probe.holds(context, x)).collect();
            passes[from] = true;
            let Some(indices) = change(&passes, from) else { continue };
            refuse_endless_jumps(context, span, step, value)?;
            let x = match boundary(context, span, &probe, indices) {
                Boundary::Exact(point) => return Ok(Progress::Cut(point)),
                Boundary::Between([x, _]) => x,
            };
            let text = format!("changes near {}, at a point for which no formula was found", describe(&x, 0.0));
            stuck = stuck.or(Some(Stuck::Said(Some(condition.span), text)));
        }
        for f in &mut functions {
            *f = context.terms.substitute(*f, step, replacement)?;
        }
        choices.push((value, conditions.to_vec()));
    }
    stuck.map_or(Ok(Progress::Settled(Resolved { functions, choices })), Err)
}

fn choice_at(context: &mut Context, step: Id, x: &Float) -> Found<i64> {
    let term = context.terms.term(step);
    let origin = Some(context.terms.origin_of(step));
    let operand = match term {
        Term::Binary(Binary::Max, u, v) => context.terms.sub(v, u)?,
        _ => term.operands().next().unwrap_or(step),
    };
    let sample = sample_of(context, &Program::new(context, &[operand]), operand, x);
    if sample.value.is_nan() {
        return Err(Stuck::Said(origin, format!("is undefined at {}", describe(x, 0.0))));
    } else if !matches!(term, Term::Unary(Unary::Floor, _)) {
        return Ok(i64::from(sample.value > 0 && !sample.is_lost()));
    }
    let whole = Some(whole_part(&sample)).filter(|whole| whole.clone().abs() < 4e18);
    let whole = whole.and_then(|whole| whole.to_integer()?.to_i64());
    whole.ok_or(Stuck::Said(origin, format!("is too large near {} for its jumps to be followed", describe(x, 0.0))))
}

fn refuse_endless_jumps(context: &mut Context, span: &Span, step: Id, value: i64) -> Found<()> {
    for x in [span.samples.first(), span.samples.last()].into_iter().flatten() {
        if choice_at(context, step, x)?.abs_diff(value) > MAX_JUMPS {
            let text = format!("jumps more than {MAX_JUMPS} times toward {}", describe(x, 0.0));
            return Err(Stuck::Said(Some(context.terms.origin_of(step)), text));
        }
    }
    Ok(())
}

impl<const N: usize> Resolved<N> {
    pub fn evidence(
        &self,
        context: &mut Context,
        clock: &Clock,
        span: &Span,
        open: Open,
    ) -> Found<Progress<Vec<Choice>>> {
        let mut evidence = Vec::new();
        for (value, conditions) in &self.choices {
            let mut covers = Vec::new();
            for condition in conditions {
                covers.push(settled!(cover(context, clock, span, open, condition)?));
            }
            evidence.push(Choice { value: *value, covers });
        }
        Ok(Progress::Settled(evidence))
    }
}

/// Pieces on which an inequality holds. If it fails only by a tie, the stretch is cut there.
pub fn cover(
    context: &mut Context,
    clock: &Clock,
    span: &Span,
    open: Open,
    inequality: &Inequality,
) -> Found<Progress<Vec<Piece>>> {
    match inequality::decide(context, clock, inequality, span.ends, open)? {
        Decision::Holds(Argument::Cover(pieces)) => Ok(Progress::Settled(pieces)),
        Decision::Holds(_) => Err(Stuck::said("no cover was found")),
        Decision::Fails(witness) => {
            let point = witness.points[0].clone();
            if matches!(point, Point::Start | Point::End) {
                return Err(Stuck::said("a case does not reach the end of the range"));
            }
            let x = span.value_of(context, &point)?;
            let is_a_tie = Probe::new(context, inequality, true)?.holds(context, &x);
            Ok(if is_a_tie { Progress::Cut(point) } else { Progress::Sample(x) })
        }
    }
}
