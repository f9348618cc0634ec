//! Deciding one inequality of a `forall`: by identities, by models, or by whichever is likely to be quicker.

use super::algebra::{Poly, level, power_of_two};
use super::bounds::{Range, is_bound};
use super::line::{Line, Solution};
use super::real_roots::is_positive;
use super::several::Rounds;
use super::summand::{Fact, variables_of};
use crate::clock::Clock;
use crate::cover::inequality::{self, Decision};
use crate::numeric::convert::to_number;
use crate::numeric::unmetered::{IntervalExt, subterms};
use crate::stuck::{EMPTY_RANGE, Found, Stuck};
use numcert_cert_format::evidence::{Argument, Method, Number, Point, Step, Witness};
use numcert_kernel::arithmetic::Interval;
use numcert_kernel::fault::Reason;
use numcert_kernel::range::{excesses, fails};
use numcert_kernel::term::{
    self, Binary, Context, Domain, INFINITY, Id, Inequality, MINUS_INFINITY, Open, Term, Unary,
};
use numcert_rules::identities;
use numcert_rules::limits::SpecialPoints;
use std::collections::BTreeMap;

/// How closely irrational constants are enclosed.
const CONSTANT_BITS: u32 = 160;
/// In one variable, up to this degree an identity is as quick as models, and a person can read it.
const MAX_PLAIN_DEGREE: u64 = 12;
/// The bits between the largest and the least value of a polynomial that models resolve quickly.
const MAX_MODEL_DEPTH: i32 = 100;
/// In one variable, past this degree models go first, since expanding may cost far more than they do.
const MAX_FIRST_DEGREE: u64 = 400;
/// Likewise past this many of the checker's steps to expand it, which a long sum of unlike fractions can take.
const MAX_FIRST_EXPANSION_STEPS: u64 = 2_000_000_000;
/// Past this degree one step of the exact methods could outlast the time that is allowed.
const MAX_DEGREE: u64 = 2000;

/// Decides one inequality of a `forall`. The binders that it mentions are established.
pub fn decide(
    context: &mut Context,
    clock: &Clock,
    Domain { ranges, open, constraints }: Domain,
    goal: &Inequality,
    rounds: Rounds,
) -> Found<Decision<Argument>> {
    let claim = Claim { ranges, open, constraints, goal, clock, rounds, expansion_steps: u64::MAX };
    let (&[range], []) = (ranges, constraints) else { return claim.decide(context) };
    let sides = excesses(&mut context.terms, goal)?;
    let by_models = |context: &mut Context| inequality::decide(context, clock, goal, range, open[0]);
    let Some(degree) = degree_of(context, &sides) else { return by_models(context) };
    let is_rational = |&root: &Id| {
        let constants = subterms(context, root, |_| false).into_iter().filter(|&id| context.terms.is_constant(id));
        constants.map(|id| context.terms.term(id)).all(|term| matches!(term, Term::Number(_)))
    };
    let is_finite_or_rational = |end: &Id| [INFINITY, MINUS_INFINITY].contains(end) || is_rational(end);
    let is_exact = sides.iter().all(is_rational) && range.iter().all(is_finite_or_rational);
    let first_try = Claim { expansion_steps: MAX_FIRST_EXPANSION_STEPS, ..claim };
    if is_exact && (degree <= MAX_PLAIN_DEGREE || (degree <= MAX_FIRST_DEGREE && !first_try.has_room(context))) {
        match first_try.decide(context) {
            Err(Stuck::Fault(_) | Stuck::OutOfTime) if !clock.has_run_out() => {}
            decision => return decision,
        }
    }
    by_models(context).or_else(|stuck| match stuck {
        Stuck::NeedsSharperConstants | Stuck::OutOfTime => Err(stuck),
        _ => claim.decide(context).map_err(|_| stuck),
    })
}

/// A bound on the degree of the terms, if they are polynomials.
pub fn degree_of(context: &Context, roots: &[Id]) -> Option<u64> {
    let mut degrees = BTreeMap::<Id, u64>::new();
    for id in roots.iter().flat_map(|&root| subterms(context, root, |id| context.terms.is_constant(id))) {
        let of = |operand: Id| degrees.get(&operand).copied().unwrap_or(0);
        let degree = match context.terms.term(id) {
            Term::Variable(_) => 1,
            Term::Unary(Unary::Neg, a) => of(a),
            Term::Unary(Unary::Pow(k), a) => of(a).saturating_mul(k),
            Term::Binary(Binary::Add | Binary::Needs, a, b) => of(a).max(of(b)),
            Term::Binary(Binary::Mul, a, b) => of(a).saturating_add(of(b)),
            Term::Binary(Binary::Div, a, b) if context.terms.is_constant(b) => of(a),
            _ => return None,
        };
        degrees.insert(id, degree);
    }
    Some(degrees.into_values().max().unwrap_or(0))
}

type Bounds = [Number; 2];

/// Wider than the interval, unless that is a short point, so that a checker that rounds otherwise stays inside.
fn with_slack(value: &Interval) -> Bounds {
    let wider = value.grown_by(&value.radius(2 * CONSTANT_BITS), CONSTANT_BITS);
    [to_number(wider.lower()), to_number(wider.upper())]
}

struct Claim<'a> {
    ranges: &'a [[Id; 2]],
    open: &'a [Open],
    constraints: &'a [Inequality],
    goal: &'a Inequality,
    clock: &'a Clock,
    rounds: Rounds,
    /// The most work that expanding it may take.
    expansion_steps: u64,
}

impl Claim<'_> {
    fn domain(&self) -> Domain<'_> {
        Domain { ranges: self.ranges, open: self.open, constraints: self.constraints }
    }

    /// The facts, for each way in which the claim could fail, and the bounds on its irrational constants.
    fn cases(&self, context: &mut Context) -> Found<(Vec<Vec<Fact>>, Vec<Bounds>)> {
        let meter = context.meter().clone();
        let expand = || identities::system(context, self.domain(), self.goal, CONSTANT_BITS);
        let system = meter.within(self.expansion_steps, expand).transpose().ok_or(Stuck::OutOfTime)?;
        let system = system.map_err(|fault| match &fault.found {
            Some(excess) if fault.reason == Reason::Order && excess.is_positive() => Stuck::said(EMPTY_RANGE),
            _ => fault.into(),
        })?;
        let values = context.evaluate(&system.constants, &[], CONSTANT_BITS)?;
        let bounds: Vec<_> = values.iter().map(with_slack).collect();
        let system = identities::confine(context, system, &bounds, CONSTANT_BITS)?;
        let convert = |fact: &identities::Fact| Fact { poly: (&fact.polynomial).into(), strict: fact.strict };
        let facts = |failure| [failure].into_iter().chain(system.given.iter()).map(convert).collect();
        Ok((system.failures.iter().map(facts).collect(), bounds))
    }

    /// Whether a claim in one variable holds on a finite range, by a margin that makes it cheap for models.
    fn has_room(&self, context: &mut Context) -> bool {
        let has_room = |facts: &Vec<Fact>| {
            let (p, range) = (facts[0].poly.scaled(-1), Range::of(0, &facts[1..]));
            let (start, width, whole) = (&range.lower.as_ref()?.at, range.width()?, Poly::constant(1));
            let largest = (0..=16).map(|k| p.at(&[width.clone() * k / 16 + start]).abs()).max()?;
            is_positive(&p.plus(-power_of_two(level(&largest) - MAX_MODEL_DEPTH), &whole), &range, self.clock)
        };
        self.cases(context).is_ok_and(|(cases, _)| cases.iter().all(|facts| has_room(facts) == Some(true)))
    }

    fn decide(&self, context: &mut Context) -> Found<Decision<Argument>> {
        let mut terms = Vec::new();
        for inequality in self.constraints.iter().chain([self.goal]) {
            terms.extend(excesses(&mut context.terms, inequality)?);
        }
        if degree_of(context, &terms).is_some_and(|degree| degree > MAX_DEGREE) {
            return Err(Stuck::said(format!("its degree is above {MAX_DEGREE}, which is too high for an identity")));
        }
        let (mut steps, mut first_stuck) = (Vec::new(), None);
        let (cases, bounds) = self.cases(context)?;
        for facts in cases {
            match self.settle(context, &facts) {
                Ok(Decision::Holds(more)) => steps.extend(more),
                Ok(Decision::Fails(witness)) => return Ok(Decision::Fails(witness)),
                Err(stuck) => first_stuck = first_stuck.or(Some(stuck)),
            }
        }
        match first_stuck {
            Some(_) if self.clock.has_run_out() => Err(Stuck::OutOfTime),
            Some(stuck) => Err(stuck),
            None => Ok(Decision::Holds(Argument::Identities { bits: CONSTANT_BITS, bounds, steps })),
        }
    }

    fn settle(&self, context: &mut Context, all_facts: &[Fact]) -> Found<Decision<Vec<Step>>> {
        let facts = without_idle_variables(all_facts);
        let inner_point = |x: usize| Range::of(x, all_facts).inner_point();
        let variables = variables_of(&facts);
        if variables.len() <= 1 {
            let x = variables.first().copied().unwrap_or(self.ranges.len());
            let line = Line::new(x, &facts, self.clock).ok_or(Stuck::OutOfTime)?;
            let (value, otherwise) = match line.solution() {
                None => return line.contradiction().map(Decision::Holds).ok_or(Stuck::said("no identity was found")),
                Some(Solution::Rational(value)) => (Some(value.to_string()), "its counterexample is too long".into()),
                Some(Solution::Irrational(near, formula)) => {
                    (formula, format!("it appears to be false, but only at irrational points, such as one near {near}"))
                }
            };
            let coordinate = |y: usize| if y == x { value.clone() } else { Some(inner_point(y).to_string()) };
            let point = (0..self.ranges.len()).map(coordinate).collect::<Option<Vec<_>>>();
            return point
                .and_then(|point| self.witness(context, point))
                .map(Decision::Fails)
                .ok_or(Stuck::said(otherwise));
        }
        // A counterexample must not choose the values of the constants.
        let constants = variables.iter().filter(|&&x| x >= self.ranges.len());
        let fix = |fact: &Fact| {
            constants.clone().fold(fact.clone(), |fact, &x| fact.substitute(x, &Poly::constant(inner_point(x))))
        };
        let with_constants: Vec<_> = all_facts.iter().map(fix).collect();
        for round in self.rounds.each() {
            let point = round.counterexample(&with_constants, self.ranges.len(), self.clock);
            if let Some(witness) = point.and_then(|point| self.witness(context, point)) {
                return Ok(Decision::Fails(witness));
            } else if let Some(steps) = round.contradiction(&facts, self.clock) {
                return Ok(Decision::Holds(steps));
            }
        }
        Err(Stuck::said("no counterexample was found, and no identity of a size that the search can reach"))
    }

    /// The point as evidence, if the checker agrees that the claim fails there.
    fn witness(&self, context: &mut Context, formulas: Vec<String>) -> Option<Witness> {
        let simplified = |text: String| {
            let value =
                term::formula(&mut context.terms, &text, &[], &[]).ok().and_then(|id| context.terms.as_number(id));
            Point::Formula(value.map_or(text, ToString::to_string))
        };
        let points: Vec<_> = formulas.into_iter().map(simplified).collect();
        let witnesses = (0..7).map(|k| Witness { points: points.clone(), method: Method::Exact, bits: 128 << (2 * k) });
        witnesses.into_iter().find(|witness| fails(context, &SpecialPoints, self.domain(), self.goal, witness).is_ok())
    }
}

/// Blanks the bounds of each variable that nothing else mentions, unless they contradict each other.
fn without_idle_variables(facts: &[Fact]) -> Vec<Fact> {
    let is_active = |&(index, fact): &(usize, &Fact)| index == 0 || !is_bound(fact);
    let active: Vec<_> =
        facts.iter().enumerate().filter(is_active).flat_map(|(_, fact)| fact.poly.variables()).collect();
    let is_idle = |x: usize| !active.contains(&x) && Range::of(x, facts).clash(facts).is_none();
    let kept = |fact: &Fact| match fact.poly.variables().into_iter().any(is_idle) {
        true => Fact { poly: Poly::default(), strict: false },
        false => fact.clone(),
    };
    facts.iter().map(kept).collect()
}
