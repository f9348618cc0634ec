//! An end toward which the integrand oscillates without end. Integration by parts leaves a rest that falls as fast as
//! is wanted.

use super::ends::{CLOSE, End};
use super::rewriting::{algebra, vanishing};
use super::sum::{Monomial, Sum};
use super::waves::Waves;
use crate::accuracy::Accuracy;
use crate::clock::Clock;
use crate::cover::integral::{integral, is_reversed};
use crate::numeric::real::Real;
use crate::numeric::unmetered::subterms;
use crate::stuck::{Found, Stuck};
use numcert_cert_format::evidence::{Antiderivative, Constant, Piece, Point, Portion};
use numcert_kernel::arithmetic::Interval;
use numcert_kernel::fault::Reason;
use numcert_kernel::term::{self, Context, Id, Term, Unary};
use numcert_rules::laws::{self, Prover, defect, in_x};
use numcert_rules::limits::SpecialPoints;
use std::collections::BTreeMap;

/// A phase has grown without end if it is of this level close to the end.
const ENDLESS: f64 = 12.0;
/// With an amplitude that falls at a higher rate, a plain cover does well.
const STEEP: f64 = 200.0;
const MAX_ROUNDS: usize = 200;
const MAX_SUMMANDS: usize = 400;
const MAX_WAVES: usize = 64;

/// The integrand toward one end: the waves, and what does not oscillate.
struct Tail {
    end: End,
    waves: Waves,
    steady: Waves,
}

fn is_endless(context: &mut Context, angle: Id, end: End) -> bool {
    !context.terms.is_constant(angle) && end.value(context, angle, CLOSE).is_some_and(|value| value.level() > ENDLESS)
}

impl Tail {
    fn of(context: &mut Context, f: Id, end: End) -> Option<Self> {
        let mut angles = BTreeMap::new();
        for id in subterms(context, f, |id| context.terms.is_constant(id)) {
            if let Term::Unary(op @ (Unary::Cos | Unary::Sin), angle) = context.terms.term(id)
                && (end.is_infinite() || is_singular(context, angle, end))
                && is_endless(context, angle, end)
            {
                angles.insert(id, (op, Sum::of(context, angle)?));
            }
        }
        angles.first_key_value()?;
        let mut all = Waves::default();
        for (monomial, c) in Sum::of(context, f)?.0 {
            let (factors, amplitude): (Monomial, _) =
                monomial.into_iter().partition(|(atom, _)| angles.contains_key(atom));
            let hides_a_wave = |&atom: &Id| subterms(context, atom, |_| false).iter().any(|id| angles.contains_key(id));
            if amplitude.keys().any(hides_a_wave) {
                return None;
            }
            let mut waves = Waves::default();
            waves.add(Sum::default(), [Sum::term(amplitude, c), Sum::default()]);
            for (atom, power) in factors {
                for _ in 0..u8::try_from(power).ok()? {
                    waves =
                        Some(waves.times(angles[&atom].0, &angles[&atom].1)).filter(|all| all.0.len() <= MAX_WAVES)?;
                }
            }
            all = all.plus(&waves);
        }
        let (mut waves, mut steady) = (Waves::default(), Waves::default());
        for (phase, amplitudes) in all.0 {
            let text = phase.text(&context.terms)?;
            let angle = in_x(&mut context.terms, &text).ok()?;
            (if is_endless(context, angle, end) { &mut waves } else { &mut steady }).add(phase, amplitudes);
        }
        let envelope = waves.envelope(context)?;
        (end.rate(context, envelope)? < STEEP).then_some(Self { end, waves, steady })
    }

    /// Where the tail starts, an antiderivative, and a rest whose waves are worth less than the accuracy allows there.
    /// It takes the start that is farthest from the end, since the oscillations before it are paid for one by one.
    fn plan(
        &self,
        context: &mut Context,
        accuracy: Accuracy,
        is_inside: impl Fn(&mut Context, &Point) -> bool,
    ) -> Option<Plan> {
        let mut rounds = vec![[Waves::default(), self.waves.clone()]];
        let mut envelopes = Vec::new();
        let phase = self.waves.0.first_key_value()?.0.text(&context.terms)?;
        let phase = in_x(&mut context.terms, &phase).ok()?;
        let mut size = None;
        for nearness in -CLOSE / 2..CLOSE {
            let start = self.end.point(context, nearness)?;
            if !is_inside(context, &start) || self.end.value(context, phase, nearness)?.level() < 4.0 {
                continue;
            }
            let length = f64::from(if self.end.is_infinite() { nearness } else { -nearness });
            let mut least = f64::INFINITY;
            for round in 1..MAX_ROUNDS {
                if round == rounds.len() {
                    let [primitive, rest] = &rounds[round - 1];
                    let [more, rest] = rest.by_parts(context).filter(|_| primitive.summands() < MAX_SUMMANDS)?;
                    envelopes.push(rest.envelope(context)?);
                    rounds.push([more.plus(primitive), rest]);
                }
                let left = self.end.value(context, envelopes[round - 1], nearness)?.level() + length;
                let tolerance = accuracy.tolerance(*size.get_or_insert(left.clamp(-1e6, 0.0))) - 4.0;
                if left < tolerance - 8.0 {
                    let [primitive, rest] = rounds.swap_remove(round);
                    return Some(Plan { start, primitive, rest: rest.plus(&self.steady), tolerance });
                } else if left > least - 1.0 || rounds[round][0].summands() >= MAX_SUMMANDS {
                    break;
                }
                least = left;
            }
        }
        None
    }

    fn antiderivative(
        &self,
        context: &mut Context,
        clock: &Clock,
        f: Id,
        plan: &Plan,
        ends: [Id; 2],
    ) -> Option<Antiderivative> {
        let (function, rest) = (plan.primitive.text(context)?, plan.rest.text(context)?);
        let [g, r] = [in_x(&mut context.terms, &function).ok()?, in_x(&mut context.terms, &rest).ok()?];
        let envelope = plan.primitive.envelope(context)?;
        let rate = self.end.rate(context, envelope)?;
        let mut limits = [None, None];
        limits[self.end.side] = Some(End { range: ends, ..self.end }.limit(context, clock, g, "0".into(), rate)?);
        let defect = defect(&mut context.terms, f, g, r).ok()?;
        let open = limits.each_ref().map(Option::is_some);
        let identity = vanishing(context, clock, defect, &[f, g, r], Some((ends, open)))?;
        Some(Antiderivative { function, rest, identity, limits })
    }
}

fn is_singular(context: &mut Context, angle: Id, end: End) -> bool {
    let value = context.terms.substitute(angle, term::X, end.term());
    value.is_ok_and(|value| context.constant(value, 64).is_err())
}

struct Plan {
    start: Point,
    primitive: Waves,
    rest: Waves,
    /// The level of the error that is allowed.
    tolerance: f64,
}

/// An integral with at least one such end.
pub struct Tails {
    f: Id,
    range: [Id; 2],
    reversed: bool,
    tails: [Option<Tail>; 2],
}

impl Tails {
    pub fn of(context: &mut Context, f: Id, [a, b]: [Id; 2]) -> Option<Self> {
        let is_wave = |id| matches!(context.terms.term(id), Term::Unary(Unary::Cos | Unary::Sin, _));
        subterms(context, f, |id| context.terms.is_constant(id)).into_iter().find(|&id| is_wave(id))?;
        let reversed = is_reversed(context, [a, b]);
        let range = if reversed { [b, a] } else { [a, b] };
        let tails = [0, 1].map(|side| Tail::of(context, f, End { range, side }));
        tails.iter().any(Option::is_some).then_some(Self { f, range, reversed, tails })
    }

    pub fn integral(&self, context: &mut Context, clock: &Clock, accuracy: Accuracy) -> Found<(Constant, Interval)> {
        let untamed = || Stuck::said("integration by parts does not tame its oscillation");
        let (mut middle, mut middle_end) = (self.range, Point::End);
        let mut outer = [None, None];
        for tail in self.tails.iter().flatten() {
            let side = tail.end.side;
            let is_inside = |context: &mut Context, point: &Point| {
                let Ok(x) = term::point(&mut context.terms, point, self.range) else { return false };
                term::finite_sides(x, middle).all(|pair| context.compare(pair, true, 256, Reason::Order).is_ok())
            };
            let plan = tail.plan(context, accuracy, is_inside).ok_or_else(untamed)?;
            middle[side] = term::point(&mut context.terms, &plan.start, self.range)?;
            let ends = if side == 0 { [self.range[0], middle[0]] } else { [middle[1], self.range[1]] };
            let mut given = tail.antiderivative(context, clock, self.f, &plan, ends).ok_or_else(untamed)?;
            given.identity.bits += (-plan.tolerance).max(0.0) as u32;
            let rest = in_x(&mut context.terms, &given.rest)?;
            let pieces = pieces_of(context, clock, rest, ends, Accuracy::Absolute(plan.tolerance))?;
            let end = if side == 0 { plan.start } else { std::mem::replace(&mut middle_end, plan.start) };
            outer[side] = Some(Portion { end, antiderivative: Some(given.into()), pieces });
        }
        let pieces = pieces_of(context, clock, self.f, middle, accuracy.sharper(2.0))?;
        let [first, last] = outer;
        let parts: Vec<_> = [first, Some(Portion { end: middle_end, antiderivative: None, pieces }), last]
            .into_iter()
            .flatten()
            .collect();
        let mut prover = Prover { algebra: algebra(context), context, charts: &SpecialPoints };
        let value = laws::integral(&mut prover, self.f, self.range, &parts)?;
        Ok((Constant::ByParts { reversed: self.reversed, parts }, if self.reversed { value.neg() } else { value }))
    }
}

fn pieces_of(context: &mut Context, clock: &Clock, f: Id, ends: [Id; 2], accuracy: Accuracy) -> Found<Vec<Piece>> {
    match integral(context, clock, (None, f, ends), accuracy)?.0 {
        Constant::Integral { reversed: false, pieces } => Ok(pieces),
        _ => Err(Stuck::said("the parts of the integral are out of order")),
    }
}
