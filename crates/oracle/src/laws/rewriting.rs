//! Applying steps until a term vanishes, or none is left.

use super::steps::{Step, Steps};
use super::sum::Sum;
use crate::cases::samples_in;
use crate::clock::Clock;
use crate::cover::inequality::{self, Decision};
use numcert_cert_format::evidence::{Argument, Identity, Piece, Rewrite, Through};
use numcert_kernel::term::{Context, Id, Inequality, Open, Term, Unary, ZeroTest};
use numcert_rules::exact::Forms;
use numcert_rules::laws::{Algebra, Place, definedness, seen_through, subterms};
use rug::{Float, Integer};
use std::collections::BTreeSet;

const MAX_STEPS: usize = 300;
/// The checker's steps that one search may take. What a student would write takes far fewer.
const MAX_WORK: u64 = 500_000_000;
pub const BITS: u32 = 256;

pub fn algebra(context: &Context) -> Algebra {
    Algebra(Forms::on_request(context.meter()).boxed())
}

/// Pieces on which an inequality holds.
pub fn cover(context: &mut Context, clock: &Clock, claim: &Inequality, on: ([Id; 2], Open)) -> Option<Vec<Piece>> {
    match inequality::decide(context, clock, claim, on.0, on.1) {
        Ok(Decision::Holds(Argument::Cover(pieces))) => Some(pieces),
        _ => None,
    }
}

pub struct Rewriting {
    algebra: Algebra,
    place: Place,
    samples: Vec<Float>,
    through: Through,
    pub current: Id,
    pub rewrites: Vec<Rewrite>,
    /// The terms that have to be defined, in the checker's order.
    used: Vec<Id>,
    /// Targets whose step did not fit.
    refused: BTreeSet<Id>,
}

impl Rewriting {
    pub fn new(context: &mut Context, t: Id, others: &[Id], place: Place, through: Through) -> Option<Self> {
        let current = seen_through(&mut context.terms, t, through).ok()?;
        let samples = place.map_or(vec![Float::new(192)], |(range, _)| samples_in(context, range));
        let (algebra, used) = (algebra(context), [others, &[current]].concat());
        Some(Self { algebra, place, samples, through, current, rewrites: Vec::new(), used, refused: BTreeSet::new() })
    }

    fn apply(&mut self, context: &mut Context, target: usize, (law, arguments): Step) -> bool {
        let rewrite = Rewrite { law: law.into(), target: target as u32, arguments };
        match self.algebra.step(&mut context.terms, self.current, &rewrite) {
            Ok((next, its_terms)) if next != self.current => {
                self.current = next;
                self.used.extend(its_terms);
                self.rewrites.push(rewrite);
                true
            }
            _ => false,
        }
    }

    /// Takes the innermost step that fits, if there is one.
    pub fn advance(&mut self, context: &mut Context, may_solve: bool) -> bool {
        let Ok(all) = subterms(&context.terms, self.current) else { return false };
        let mut steps = Steps::new(context, &self.samples, &all);
        let fresh = all.iter().enumerate().filter(|(_, id)| !self.refused.contains(id));
        let mut found = fresh.clone().find_map(|(target, &id)| Some((target, steps.at(id)?)));
        if found.is_none() && may_solve {
            found = fresh.rev().find_map(|(target, &id)| Some((target, steps.solved_root(self.current, id)?)));
        }
        let Some((target, step)) = found else { return false };
        if !self.apply(context, target, step) {
            self.refused.insert(all[target]);
        }
        self.rewrites.len() + self.refused.len() < MAX_STEPS
    }

    fn reaches_zero(&mut self, context: &mut Context) -> bool {
        let meter = context.meter().clone();
        let search = || {
            let mut is_last = false;
            // Ring arithmetic is dear on a long term, so it is tried at ever longer gaps.
            for count in 0_usize.. {
                let is_due = is_last || count < 8 || count.is_power_of_two();
                if is_due && self.algebra.is_zero(&mut context.terms, self.current)? {
                    return Ok(true);
                } else if is_last && !self.advance(context, true) {
                    break;
                }
                is_last = !self.advance(context, false);
            }
            numcert_kernel::fault::Checked::Ok(false)
        };
        meter.within(MAX_WORK, search).is_ok_and(|found| found == Some(true))
    }

    /// The steps so far, once their terms are shown to be defined.
    pub fn identity(mut self, context: &mut Context, clock: &Clock) -> Option<Identity> {
        self.used.push(self.current);
        let all = definedness(&mut context.terms, &self.used).ok()?;
        let defined = match self.place {
            Some(on) => cover(context, clock, &all, on)?,
            None => context.constant(all.sides[0], BITS).map(|_| Vec::new()).ok()?,
        };
        Some(Identity { through: self.through, rewrites: self.rewrites, defined, bits: BITS })
    }
}

/// Evidence that `t` is 0 and that `others` are defined.
pub fn vanishing(context: &mut Context, clock: &Clock, t: Id, others: &[Id], place: Place) -> Option<Identity> {
    let ways = [Some(Through::Itself), inverse_of(context, t, Unary::Atan).map(Through::Sine)];
    let ways = ways.into_iter().chain([inverse_of(context, t, Unary::Log).map(Through::Exponential)]);
    ways.flatten().find_map(|through| {
        let mut rewriting = Rewriting::new(context, t, others, place, through)?;
        rewriting.reaches_zero(context).then(|| rewriting.identity(context, clock))?
    })
}

/// If `t` has summands that are multiples of this inverse function, a factor that makes them whole multiples.
fn inverse_of(context: &Context, t: Id, op: Unary) -> Option<u32> {
    let is_one =
        |(&atom, &power): (&Id, &i64)| power == 1 && matches!(context.terms.term(atom), Term::Unary(of, _) if of == op);
    let sum = Sum::of(context, t)?;
    let coefficients = sum.0.iter().filter(|(monomial, _)| monomial.len() == 1 && monomial.iter().all(is_one));
    let denominators = coefficients.map(|(_, c)| c.denom().clone());
    denominators.reduce(|a: Integer, b| a.lcm(&b))?.to_u32()
}
