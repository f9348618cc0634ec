//! The search for one item: raise the accuracy until its conclusion follows.

use crate::accuracy::Accuracy;
use crate::cases;
use crate::clock::Clock;
use crate::constants::Constants;
use crate::cover::inequality::{self, Decision};
use crate::laws;
use crate::magnitude::{blame_size, refuse_overflow, with_writable_ends};
use crate::numeric::convert::{least_level, level, width_level};
use crate::numeric::sample::has_binders;
use crate::numeric::unmetered::{decimal, subterms};
use crate::strategy;
use crate::stuck::{Found, Stuck, is_certain};
use numcert_cert_format::evidence::{Argument, Conclusion, Constant, Method, Partition, Proof, Witness};
use numcert_checker::Statement;
use numcert_kernel::arithmetic::{Format, Interval, OUT_OF_RANGE, Round};
use numcert_kernel::range::{enclosed, over_a_range};
use numcert_kernel::term::{self, CLOSED, Claim, Context, Domain, Goal, Id, Inequality, Tolerance};
use numcert_rules::cases::alternative;

/// How far past the accuracy that was asked the search goes before it calls two values equal.
const MAX_EXTRA_BITS: f64 = 40_000.0;
const MAX_EXTRA_BITS_WITH_BINDERS: f64 = 1500.0;

/// After this many of the checker's steps, a comparison looks at whether it needs all the accuracy that it asked for.
const STEPS_FOR_A_FIRST_VALUE: u64 = 1_000_000_000;

/// Two sides that may be equal, and agree so far, get this many more steps to come apart.
const STEPS_FOR_A_LIKELY_TIE: u64 = 3_000_000_000;

pub struct Search {
    pub context: Context,
    clock: Clock,
    pub constants: Constants,
    /// The term whose enclosure is worth reporting if the search fails, and the precision that it had.
    subject: Option<(Id, u32)>,
}

/// Why there is no proof, and the best enclosure that was reached.
pub type Failure = (Stuck, Option<Box<Interval>>);

pub fn find_proof(statement: &Statement, clock: &Clock) -> Result<Proof, Failure> {
    let (mut search, goal) = Search::new(statement, clock).map_err(|stuck| (stuck, None))?;
    let conclusion = match &goal {
        &Goal::Enclose { value, tolerance } => search.enclose(value, tolerance),
        Goal::Claim(claim) => search.claim(claim),
    };
    match conclusion {
        Ok(conclusion) => Ok(search.proof(conclusion)),
        Err(stuck) => {
            clock.grant_grace();
            let best = |(term, bits): (Id, u32)| {
                [bits, 64].into_iter().find_map(|bits| search.context.constant(term, bits).ok())
            };
            Err((stuck, search.subject.and_then(best).map(Box::new)))
        }
    }
}

impl Search {
    pub fn new(statement: &Statement, clock: &Clock) -> Found<(Self, Goal)> {
        let mut context = clock.context();
        let goal = term::goal(&mut context.terms, statement.claims(), statement.index())?;
        Ok((Self { constants: Constants::new(&context, clock), context, clock: clock.clone(), subject: None }, goal))
    }

    pub fn proof(&self, conclusion: Conclusion) -> Proof {
        let mut constants = self.constants.evidence();
        constants.extend(self.clock.planner.plan().map(|plan| Constant::Plan(Box::new(plan))));
        Proof { constants, conclusion }
    }

    /// Evaluates a constant ever more closely until `shortfall` is satisfied. That says how many more bits are needed,
    /// or infinity if it cannot tell. Returns the value and its precision.
    fn escalate(
        &mut self,
        term: Id,
        accuracy: Accuracy,
        shortfall: impl Fn(&Interval) -> f64,
        if_never: &str,
    ) -> Found<(Interval, u32)> {
        let has_binders = has_binders(&self.context, term);
        let limit = if has_binders { MAX_EXTRA_BITS_WITH_BINDERS } else { MAX_EXTRA_BITS };
        self.escalate_within(limit, term, accuracy, shortfall, if_never)
    }

    fn escalate_within(
        &mut self,
        limit: f64,
        term: Id,
        accuracy: Accuracy,
        shortfall: impl Fn(&Interval) -> f64,
        if_never: &str,
    ) -> Found<(Interval, u32)> {
        let (mut extra, mut size) = (0.0, 0.0);
        loop {
            self.constants.ensure(&mut self.context, &[term], &[], accuracy.sharper(extra))?;
            let bits = (accuracy.bits(size) + extra + 24.0).min(4e9) as u32;
            let (missing, stuck) = match self.context.constant(term, bits) {
                Ok(value) if shortfall(&value) <= 0.0 => return Ok((value, bits)),
                Ok(value) => {
                    (self.subject, size) =
                        (self.subject.map(|(subject, _)| (subject, bits)), level(value.magnitude().value()).min(1e7));
                    (shortfall(&value), Stuck::said(if_never))
                }
                Err(fault) if fault.reason == OUT_OF_RANGE => {
                    let all = subterms(&self.context, term, |_| false);
                    refuse_overflow(&mut self.context, &all, bits)?;
                    (f64::INFINITY, fault.into())
                }
                Err(fault) if is_certain(&fault) || fault.found.is_none() => return Err(fault.into()),
                Err(fault) => (f64::INFINITY, fault.into()),
            };
            if extra > limit + accuracy.bits(0.0) {
                return Err(blame_size(&mut self.context, term, bits).unwrap_or(stuck));
            }
            extra += if missing.is_finite() { missing + 3.0 + extra / 4.0 } else { extra + 40.0 };
        }
    }

    pub fn enclose(&mut self, value: Id, tolerance: Tolerance) -> Found<Conclusion> {
        let (Tolerance::Relative(width) | Tolerance::Absolute(width)) = tolerance;
        let is_known = |width: &Interval| {
            if width_level(width) < least_level(width) - 4.0 || width.is_zero() { 0.0 } else { f64::INFINITY }
        };
        let (width, _) = self.escalate(width, Accuracy::Relative(16.0), is_known, "the width cannot be told from 0")?;
        if width.is_negative() {
            return Err(Stuck::said("the width is negative"));
        }
        // An exact value meets a width of 0.
        let wanted = if width.is_zero() { -1000.0 } else { least_level(&width) };
        let accuracy = if matches!(tolerance, Tolerance::Relative(_)) {
            Accuracy::Relative(-wanted)
        } else {
            Accuracy::Absolute(wanted)
        };
        self.subject = Some((value, 64));
        // Half the width is left for rounding to decimal.
        let shortfall = |value: &Interval| {
            if value.lower() == value.upper() {
                0.0
            } else {
                width_level(value) + 1.0 - accuracy.tolerance(least_level(value))
            }
        };
        let if_never = "the value cannot be told from 0, so it has no relative accuracy; ask for a width with `within`";
        let (range, bits) = self.escalate(value, accuracy.sharper(1.5), shortfall, if_never)?;
        let range = if matches!(tolerance, Tolerance::Absolute(_)) { with_writable_ends(&range) } else { range };
        let digits =
            ((accuracy.bits(level(range.magnitude().value())).max(0.0) + 3.0) / 10_f64.log2()).min(4e9) as u32 + 2;
        let rounded = |end, round, digits| decimal(end, digits, round).unwrap_or_default();
        let [lower, upper] = [rounded(range.lower(), Round::Down, digits), rounded(range.upper(), Round::Up, digits)];
        // A short decimal inside may be the value itself.
        let inside = (digits < 5000)
            .then(|| rounded(range.upper(), Round::Down, digits))
            .filter(|inside| width.is_zero() || inside.len() + 4 < digits as usize + 2);
        if let Some(exact) =
            inside.filter(|exact| enclosed(&mut self.context, value, tolerance, [exact, exact], bits).is_ok())
        {
            return Ok(Conclusion::Enclosed { lower: exact.clone(), upper: exact, bits });
        } else if width.is_zero() {
            return Err(Stuck::said("a width of 0 needs a value that is exactly a decimal number"));
        }
        // Rounding the decimals back to binary must not cost them their lead.
        let bits = bits.max(digits / 3 * 10 + 64).max(self.precision_of(&range));
        Ok(Conclusion::Enclosed { lower, upper, bits })
    }

    fn precision_of(&self, range: &Interval) -> u32 {
        let known = level(range.magnitude().value()) - width_level(range);
        if known.is_finite() { (known.max(0.0) as u32).min(1 << 24) } else { 0 }
    }

    fn claim(&mut self, claim: &Claim) -> Found<Conclusion> {
        loop {
            let (mut arguments, mut first_stuck, mut is_current) = (Vec::new(), None, true);
            for (index, inequality) in claim.inequalities.iter().enumerate() {
                let revision = self.constants.revision;
                match self.decide(claim.domain(index), &claim.formats, inequality) {
                    Ok(Decision::Fails(witness)) => return Ok(Conclusion::Fails { inequality: index as u32, witness }),
                    Ok(Decision::Holds(more)) => arguments.extend(more),
                    Err(stuck) => first_stuck = first_stuck.or(Some((stuck, self.subject))),
                }
                is_current &= index == 0 || revision == self.constants.revision;
            }
            if let Some((stuck, subject)) = first_stuck {
                self.subject = subject;
                return Err(stuck);
            } else if is_current {
                return Ok(Conclusion::Holds(arguments));
            }
        }
    }

    fn decide(
        &mut self,
        domain: Domain,
        formats: &[Option<Format>],
        inequality: &Inequality,
    ) -> Found<Decision<Vec<Argument>>> {
        if !domain.ranges.is_empty() {
            return self.quantified(domain, Some(formats), inequality);
        } else if !domain.constraints.is_empty() {
            return Ok(self.any_of(domain, inequality)?.map(|argument| vec![argument]));
        }
        match over_a_range(&mut self.context.terms, inequality)? {
            Some((range, inner)) if !cases::has_steps(&self.context, &inner.sides)? => {
                self.quantified(Domain { ranges: &[range], open: &[CLOSED], constraints: &[] }, None, &inner)
            }
            _ => Ok(self.compare(inequality)?.map(|argument| vec![argument])),
        }
    }

    /// Comparisons of constants, of which one is to hold.
    fn any_of(&mut self, domain: Domain, claim: &Inequality) -> Found<Decision<Argument>> {
        let at = |bits| Witness { points: Vec::new(), method: Method::Intervals, bits };
        let (mut most_bits, mut first_stuck) = (0, None);
        for number in 0..=domain.constraints.len() as u32 {
            match self.compare(&alternative(domain, claim, number)?) {
                Ok(Decision::Holds(Argument::Values { bits })) => {
                    let partition = Box::new(Partition {
                        period: None,
                        stretches: Vec::new(),
                        reaches_the_ends: false,
                        points: vec![at(bits)],
                    });
                    return Ok(Decision::Holds(Argument::Cases { partition, alternatives: vec![number] }));
                }
                Ok(Decision::Fails(witness)) => most_bits = most_bits.max(witness.bits),
                Ok(Decision::Holds(argument)) if number == 0 => return Ok(Decision::Holds(argument)),
                Ok(Decision::Holds(_)) => {
                    first_stuck = Some(Stuck::said("an identity serves only as the first of an `or`"))
                }
                Err(stuck) => first_stuck = first_stuck.or(Some(stuck)),
            }
        }
        first_stuck.map_or(Ok(Decision::Fails(at(most_bits))), Err)
    }

    fn compare(&mut self, inequality: &Inequality) -> Found<Decision<Argument>> {
        let [lesser, greater] = inequality.sides;
        let excess = self.context.terms.sub(lesser, greater)?;
        self.subject = Some((if self.context.terms.as_number(lesser).is_some() { greater } else { lesser }, 64));
        let holds = |excess: &Interval| excess.is_negative() || (!inequality.strict && excess.upper().sign().is_eq());
        let fails = |excess: &Interval| excess.is_positive() || (inequality.strict && excess.lower().sign().is_eq());
        let shortfall = |excess: &Interval| if holds(excess) || fails(excess) { 0.0 } else { f64::INFINITY };
        let (accuracy, if_never) = (Accuracy::Relative(24.0), "the two sides are equal, or too close to tell apart");
        let meter = self.context.meter().clone();
        let first =
            meter.within(STEPS_FOR_A_FIRST_VALUE, || self.escalate_within(0.0, excess, accuracy, shortfall, if_never));
        let first = first.transpose().unwrap_or_else(|| {
            // What an integral has reached by now may be enough, and each further bit may double its cost.
            let reached = self.context.constant(excess, 64).ok().filter(|excess| !excess.contains_zero());
            let enough = reached.map(|excess| Accuracy::Absolute(width_level(&excess).max(least_level(&excess) - 1.0)));
            self.escalate_within(0.0, excess, enough.unwrap_or(accuracy), shortfall, if_never)
        });
        let (excess, bits) = match first {
            Err(Stuck::Said(..) | Stuck::Fault(_)) => {
                match laws::equal(&mut self.context, &self.clock, None, inequality) {
                    Some(argument) => return Ok(Decision::Holds(argument)),
                    None => {
                        let steps = if inequality.strict { u64::MAX } else { STEPS_FOR_A_LIKELY_TIE };
                        let found = meter.within(steps, || self.escalate(excess, accuracy, shortfall, if_never))?;
                        found.ok_or(Stuck::said(if_never))?
                    }
                }
            }
            found => found?,
        };
        Ok(match holds(&excess) {
            true => Decision::Holds(Argument::Values { bits }),
            false => Decision::Fails(Witness { points: Vec::new(), method: Method::Intervals, bits }),
        })
    }

    /// A claim that has its own `forall` comes with the formats of its variables. Any other gets a plain cover.
    fn quantified(
        &mut self,
        domain: Domain,
        formats: Option<&[Option<Format>]>,
        inequality: &Inequality,
    ) -> Found<Decision<Vec<Argument>>> {
        let Domain { ranges, constraints, .. } = domain;
        let sides = constraints.iter().chain([inequality]).flat_map(|each| each.sides);
        let (terms, mut bits) = (sides.chain(ranges.concat()).collect::<Vec<_>>(), 48.0);
        loop {
            self.constants.ensure(&mut self.context, &terms, ranges, Accuracy::Relative(bits))?;
            let decision = match formats {
                Some(formats) => strategy::decide(&mut self.context, &self.clock, (domain, formats), inequality),
                None => inequality::decide(&mut self.context, &self.clock, inequality, ranges[0], CLOSED)
                    .map(|decision| decision.map(|argument| vec![argument])),
            };
            match decision {
                Err(Stuck::NeedsSharperConstants) if bits < MAX_EXTRA_BITS_WITH_BINDERS / 2.0 => bits *= 2.0,
                decision => return decision,
            }
        }
    }
}
