//! Equations, idle constraints, kinks and roots: simpler claims for the other families.

use super::claim::{BITS, whole_cell};
use super::landscape::{bounds, inner_point};
use super::scout::{Solver, tried, variables_in};
use crate::clock::Clock;
use crate::cover::inequality::Decision;
use crate::stuck::{Found, Stuck};
use crate::text::text_of;
use crate::witness::refute_at;
use numcert_cert_format::evidence::{Argument, Number, Point, Reduction, Side, Witness};
use numcert_kernel::arithmetic::Interval;
use numcert_kernel::range::{Gap, gaps};
use numcert_kernel::term::{self, Claim, Context, Domain, INFINITY, Id, Inequality, MINUS_INFINITY, Unary};
use numcert_rules::boxes::{Field, equation_for, first_kink, named_terms, reduce, variables_of};
use std::collections::BTreeSet;

/// Each kink doubles the claims.
const MOST_CONSTRAINTS_FOR_A_KINK: usize = 8;
const MOST_NAMES: usize = 6;
/// A variable is confined to within 2 to this power.
const CONFINEMENT_EXPONENT: i64 = 10;
const SEEMS_FALSE: &str = "it seems to be false, but no point was found that shows it";

type Decided = Found<Decision<Vec<Argument>>>;

/// Decides each claim that a reduction leaves. A point where one fails is for `lift` to turn into one of this claim.
fn through(
    context: &mut Context,
    (clock, solver): (&Clock, Solver),
    (reduction, claims): (Reduction, &[Claim]),
    lift: impl Fn(&mut Context, &Claim, Witness) -> Found<Option<Witness>>,
) -> Decided {
    let mut arguments = vec![Argument::Reduce(reduction)];
    for claim in claims {
        match solver(context, clock, claim.domain(0), &claim.inequalities[0])? {
            Decision::Holds(more) => arguments.extend(more),
            Decision::Fails(witness) => {
                let lifted = lift(context, claim, witness)?;
                return lifted.map(Decision::Fails).ok_or(Stuck::said(SEEMS_FALSE));
            }
        }
    }
    Ok(Decision::Holds(arguments))
}

/// The coordinates of a witness of a simpler claim, whose variables are those that are `kept`. Any other is inside its
/// range.
fn lifted(
    context: &mut Context,
    domain: Domain,
    kept: &BTreeSet<usize>,
    (simpler, witness): (&Claim, &Witness),
) -> Found<Vec<Id>> {
    let whole = whole_cell(context, domain, Gap { excess: term::ZERO, strict: false }, BITS)?;
    let mut given = witness.points.iter().zip(simpler.ranges.iter());
    let coordinate = |index: usize| match kept.contains(&index).then(|| given.next()).flatten() {
        Some((point, &range)) => term::point(&mut context.terms, point, range),
        None => term::formula(
            &mut context.terms,
            &format!("{:?}", inner_point(bounds(&whole.axes[index].extent))),
            &[],
            &[],
        ),
    };
    Ok((0..domain.ranges.len()).map(coordinate).collect::<Result<_, _>>()?)
}

fn refute_with(context: &mut Context, claim: (Domain, &Inequality), place: &[Id]) -> Found<Option<Witness>> {
    let Some(texts) = place.iter().map(|&id| text_of(&context.terms, id)).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    refute_at(context, claim, texts.iter().cloned().map(Point::Formula).collect(), &format!("({})", texts.join(", ")))
}

fn mentioned<'a>(
    context: &Context,
    count: usize,
    inequalities: impl IntoIterator<Item = &'a Inequality>,
) -> Found<BTreeSet<usize>> {
    let variables = variables_of(&context.terms, inequalities)?;
    Ok((0..count).filter(|index| variables.contains(index)).collect())
}

/// Without the constraints that always hold or have nothing to do with the claim, and the variables that nothing then
/// mentions. `None` if there are none.
pub fn without_idle_parts(
    context: &mut Context,
    clock: &Clock,
    (domain, claim): (Domain, &Inequality),
    solver: Solver,
) -> Found<Option<Decision<Vec<Argument>>>> {
    let gaps = gaps(&mut context.terms, domain, claim)?;
    let (whole, mut field) = (whole_cell(context, domain, gaps[0], BITS)?, Field::new(context.precision(BITS)?));
    field.enter(context, &whole, false)?;
    let mut matter = Vec::new();
    for (index, gap) in gaps.iter().enumerate().skip(1) {
        let value = tried(field.plain(context, &[(gap.excess, Interval::integer(1))], &[]))?;
        if value.is_none_or(|value| !value.is_above_zero(!gap.strict)) {
            matter.push((index - 1, variables_in(context, gap.excess)));
        }
    }
    let mut linked = variables_in(context, gaps[0].excess);
    for _ in 0..matter.len() {
        for (_, variables) in &matter {
            if !variables.is_disjoint(&linked) {
                linked.extend(variables);
            }
        }
    }
    let kept: Vec<_> = matter.iter().filter(|each| each.1.is_subset(&linked)).map(|each| each.0).collect();
    let variables =
        mentioned(context, domain.ranges.len(), kept.iter().map(|&index| &domain.constraints[index]).chain([claim]))?;
    if kept.len() == domain.constraints.len() && variables.len() == domain.ranges.len() {
        return Ok(None);
    }
    let reduction = Reduction::Keep(kept.into_iter().map(|index| index as u32).collect());
    let claims = reduce(context, domain, claim, &reduction)?;
    let lift = |context: &mut Context, simpler: &Claim, witness: Witness| {
        let place = lifted(context, domain, &variables, (simpler, &witness))?;
        refute_with(context, (domain, claim), &place)
    };
    through(context, (clock, solver), (reduction, &claims), lift).map(Some)
}

/// With a variable that an equation fixes replaced by its value. `None` if there is none.
pub fn by_an_equation(
    context: &mut Context,
    clock: &Clock,
    stated: (Domain, &Inequality),
    solver: Solver,
) -> Found<Option<Decision<Vec<Argument>>>> {
    by_solving(context, (clock, solver), stated, true)
}

/// The same, where that needs no root.
pub fn by_a_linear_equation(
    context: &mut Context,
    clock: &Clock,
    stated: (Domain, &Inequality),
    solver: Solver,
) -> Found<Option<Decision<Vec<Argument>>>> {
    by_solving(context, (clock, solver), stated, false)
}

fn by_solving(
    context: &mut Context,
    (clock, solver): (&Clock, Solver),
    (domain, claim): (Domain, &Inequality),
    takes_roots: bool,
) -> Found<Option<Decision<Vec<Argument>>>> {
    let pairs = (0..domain.constraints.len())
        .flat_map(|equation| (0..domain.ranges.len()).map(move |variable| (variable, equation)));
    let mut solvable: Vec<_> = pairs
        .filter_map(|(variable, equation)| {
            let (n, value) = equation_for(&mut context.terms, domain, variable, equation).ok()?;
            (takes_roots || n == 1).then_some((n, variable, equation, value))
        })
        .collect();
    // A root leaves the ranges of the other variables as they are.
    solvable.sort_by_key(|each| each.0 == 1);
    let mut first_failure = None;
    for (n, variable, equation, value) in solvable.into_iter().take(1 + usize::from(takes_roots)) {
        let reduction = Reduction::Solve { variable: variable as u32, equation: equation as u32 };
        let Some(claims) = tried(reduce(context, domain, claim, &reduction))? else { continue };
        let lift = |context: &mut Context, simpler: &Claim, witness: Witness| {
            let mut kept = mentioned(context, domain.ranges.len(), domain.constraints.iter().chain([claim]))?;
            kept.remove(&variable);
            let mut place = lifted(context, domain, &kept, (simpler, &witness))?;
            let power = context.terms.substitute_all(value, &place)?;
            place[variable] = if n == 1 { power } else { context.terms.unary(Unary::Root(n), power)? };
            refute_with(context, (domain, claim), &place)
        };
        match through(context, (clock, solver), (reduction, &claims), lift) {
            Err(stuck @ (Stuck::Said(..) | Stuck::Fault(_))) if !clock.has_run_out() => {
                first_failure = first_failure.or(Some(stuck))
            }
            decided => return decided.map(Some),
        }
    }
    first_failure.map_or(Ok(None), Err)
}

/// Without an increasing function that both sides have. `None` if there is none.
pub fn by_peeling(
    context: &mut Context,
    clock: &Clock,
    (domain, claim): (Domain, &Inequality),
    solver: Solver,
) -> Found<Option<Decision<Vec<Argument>>>> {
    let Some(claims) = tried(reduce(context, domain, claim, &Reduction::Peel))? else { return Ok(None) };
    let lift = |context: &mut Context, simpler: &Claim, witness: Witness| {
        let kept = mentioned(context, domain.ranges.len(), domain.constraints.iter().chain([claim]))?;
        let place = lifted(context, domain, &kept, (simpler, &witness))?;
        refute_with(context, (domain, claim), &place)
    };
    through(context, (clock, solver), (Reduction::Peel, &claims), lift).map(Some)
}

/// With a finite end for an infinite one, where `bounder` shows that the constraints give one. `None` if it cannot.
pub fn by_confining(
    context: &mut Context,
    clock: &Clock,
    (domain, claim): (Domain, &Inequality),
    [bounder, solver]: [Solver; 2],
) -> Found<Option<Vec<Argument>>> {
    for (variable, range) in domain.ranges.iter().enumerate() {
        for (side, sign) in [(Side::Left, -1_i8), (Side::Right, 1)] {
            if range[usize::from(sign > 0)] != if sign > 0 { INFINITY } else { MINUS_INFINITY } {
                continue;
            }
            let end = Box::new(Number { mantissa: vec![sign.cast_unsigned()], exponent: CONFINEMENT_EXPONENT });
            let reduction = Reduction::Confine { variable: variable as u32, side, end };
            let claims = reduce(context, domain, claim, &reduction)?;
            let Ok(Decision::Holds(within)) = bounder(context, clock, claims[0].domain(0), &claims[0].inequalities[0])
            else {
                continue;
            };
            let narrower = (claims[1].domain(0), &claims[1].inequalities[0]);
            let rest = match by_confining(context, clock, narrower, [bounder, solver])? {
                Some(rest) => rest,
                None => match solver(context, clock, narrower.0, narrower.1)? {
                    Decision::Holds(rest) => rest,
                    Decision::Fails(_) => return Err(Stuck::said(SEEMS_FALSE)),
                },
            };
            return Ok(Some([vec![Argument::Reduce(reduction)], within, rest].concat()));
        }
    }
    Ok(None)
}

/// With names for its roots and quotients, or on each side of a kink. `None` if it has none of those, or too many.
pub fn as_polynomials(
    context: &mut Context,
    clock: &Clock,
    (domain, claim): (Domain, &Inequality),
    solver: Solver,
) -> Found<Option<Vec<Argument>>> {
    let reduction = match named_terms(&context.terms, domain, claim)?.len() {
        count @ 1..=MOST_NAMES => Reduction::Name(count as u32),
        0 if domain.constraints.len() < MOST_CONSTRAINTS_FOR_A_KINK
            && first_kink(&context.terms, domain, claim)?.is_some() =>
        {
            Reduction::Kink
        }
        _ => return Ok(None),
    };
    let claims = reduce(context, domain, claim, &reduction)?;
    match through(context, (clock, solver), (reduction, &claims), |_, _, _| Ok(None))? {
        Decision::Holds(arguments) => Ok(Some(arguments)),
        Decision::Fails(_) => Ok(None),
    }
}
