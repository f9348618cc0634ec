//! A `Survey` knows the functions on a range and where they are special. What a piece has to achieve is up to its
//! caller.

use super::advisor::{Advisor, Notes};
use super::guards::{Guard, guard_of};
use super::region::{Region, Shape};
use super::steps::straddles_a_step;
use crate::clock::Clock;
use crate::numeric::real::Real;
use crate::numeric::sample::{Program, has_binders};
use crate::series::singular_factors;
use crate::stuck::{Found, Stuck};
use numcert_cert_format::evidence::{Chart, Piece};
use numcert_kernel::arithmetic::Rational;
use numcert_kernel::fault::{Checked, Reason};
use numcert_kernel::piece::{STEEP, Site, View};
use numcert_kernel::term::{self, CLOSED, Context, Id, OPEN, Open, Term, Unary};
use numcert_rules::limits::SpecialPoints;
use rug::Float;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// A region at a special end seldom takes more splits than this.
pub const USUAL_DEPTH: u32 = 8;
/// Bits beyond the estimate, for what the rules lose.
const GUARD_BITS: f64 = 18.0;
/// The checker's steps that may go on pieces that end at one of its limits. A smaller piece sometimes gets past a limit,
/// but the model of a huge power needs more cuts than there is time for, and each try at it is dear.
const MAX_STEPS_LOST_TO_LIMITS: u64 = 500_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Sign,
    Bound,
    Integral,
}

impl Purpose {
    /// Does with a view what the checker will, short of the final bounds.
    pub fn rehearse(self, view: &mut View, functions: &[Id]) -> Checked<()> {
        match self {
            Self::Sign => view.factored_all(functions).map(drop),
            Self::Bound => view.bounded_all(functions).map(drop),
            Self::Integral => functions.iter().try_for_each(|&f| view.integral(f).map(drop)),
        }
    }
}

pub struct Survey<'a> {
    pub clock: &'a Clock,
    pub range: [Id; 2],
    pub open: Open,
    pub functions: Vec<Id>,
    pub program: Program,
    pub purpose: Purpose,
    pub guards: Vec<(Id, Guard)>,
    /// Whether it depends on constants that are only known so closely.
    pub has_inexact_constants: bool,
    /// The precision past which two values are taken to be equal. Long numbers in a statement can make fine margins.
    pub most_bits: u32,
    /// The functions whose exact form is 0.
    pub identically_zero: Vec<Id>,
    steps_lost_to_limits: AtomicU64,
}

/// One try at making a piece of a region.
pub struct Attempt<T> {
    pub piece: Piece,
    pub notes: Notes,
    pub result: Checked<T>,
}

/// What a few samples say of the functions on a region, as levels.
pub struct Glimpse {
    pub noise: f64,
    pub greatest: f64,
    pub least: f64,
    /// The most bits that cancel in one sample.
    pub cancellation: f64,
    /// The values, each with its point.
    pub samples: Vec<(Float, Float)>,
}

impl Glimpse {
    /// Whether so much cancels, or is lost, that the two sides seem to have one limit.
    pub fn has_shared_limit(&self) -> bool {
        const SHARED_BITS: f64 = 32.0;
        self.cancellation > SHARED_BITS || (!self.samples.is_empty() && self.least.is_infinite())
    }
}

impl<'a> Survey<'a> {
    pub fn new(context: &mut Context, clock: &'a Clock, purpose: Purpose, functions: Vec<Id>, range: [Id; 2]) -> Self {
        let mut program = Program::new(context, &functions);
        let mut guards: Vec<_> = program.terms().filter_map(|id| guard_of(context, id)).collect();
        let singular: Vec<_> = program.terms().flat_map(|id| singular_factors(context, id)).collect();
        if !singular.is_empty() {
            program = Program::new(context, &[&functions[..], &singular].concat());
            guards.extend(singular.into_iter().map(|factor| (factor, Guard::OneSided)));
        }
        guards.extend(
            functions
                .iter()
                .filter(|&&f| purpose == Purpose::Sign && !context.terms.is_constant(f))
                .map(|&f| (f, Guard::OneSided)),
        );
        let has_inexact_constants = functions.iter().chain(&range).any(|&term| has_binders(context, term));
        let sizes = program.terms().map(|id| match context.terms.term(id) {
            Term::Number(_) => context.terms.as_number(id).map_or(0, Rational::size),
            Term::Unary(Unary::Pow(k), _) => k.saturating_mul(8),
            _ => 0,
        });
        let most_bits = 1000 + 3 * sizes.max().unwrap_or(0).min(3000) as u32;
        // The exact form is dear, so it is found only for a function that samples cannot tell from 0.
        let samples =
            (purpose == Purpose::Sign).then(|| program.run(context, &[Float::with_val(192, 0.618_033_9)], 192));
        let is_suspect = |f: Id| {
            samples.as_ref().is_some_and(|all| all[program.place(f)].is_lost() || all[program.place(f)].value.is_nan())
        };
        let identically_zero: Vec<_> = functions
            .iter()
            .copied()
            .filter(|&f| is_suspect(f) && context.is_exactly_zero(f).unwrap_or(false))
            .collect();
        guards.retain(|guard| !identically_zero.contains(&guard.0));
        Self {
            clock,
            range,
            open: if purpose == Purpose::Integral { OPEN } else { CLOSED },
            functions,
            program,
            purpose,
            guards,
            has_inexact_constants,
            most_bits,
            identically_zero,
            steps_lost_to_limits: AtomicU64::new(0),
        }
    }

    pub fn with_open(self, open: Open) -> Self {
        Self { open, ..self }
    }

    pub fn is_integral(&self) -> bool {
        self.purpose == Purpose::Integral
    }

    pub fn site(&self, region: &Region) -> Site {
        let ends = region.ends.each_ref().map(|end| end.term);
        Site { range: self.range, ends, outermost: region.outermost, open: self.open }
    }

    pub fn attempt<T>(
        &self,
        context: &mut Context,
        region: &Region,
        bits: u32,
        rule: impl FnOnce(&mut View, &Advisor) -> Checked<T>,
    ) -> Found<Attempt<T>> {
        let (mut advisor, chart, work_before) = (Advisor::new(self.clock), region.chart(), context.meter().work_done());
        advisor.is_for_an_integral = self.is_integral();
        let mut has_steep_power = false;
        let result =
            View::of_piece(context, &SpecialPoints, &advisor, &self.site(region), &chart, bits).and_then(|mut view| {
                let result = rule(&mut view, &advisor)?;
                has_steep_power = chart == Chart::Plain && self.has_steep_power(&mut view);
                Ok(result)
            });
        let (hints, mut notes) = advisor.finish();
        match result {
            _ if self.clock.has_run_out() => Err(Stuck::OutOfTime),
            Err(fault) if self.gives_up_after(fault.reason, context.meter().work_done() - work_before) => {
                Err(fault.into())
            }
            result => {
                let straddles = self.has_inexact_constants && straddles_a_step(context, &self.program, region, bits);
                notes.fell_back |= has_steep_power || straddles;
                Ok(Attempt { piece: Piece { end: region.ends[1].point.clone(), chart, bits, hints }, notes, result })
            }
        }
    }

    /// Takes note of an attempt that failed after this many steps.
    fn gives_up_after(&self, reason: Reason, steps: u64) -> bool {
        match reason {
            Reason::Limit("work" | "memory" | "precision") | Reason::Unsupported(_) => true,
            Reason::Limit(_) => self.steps_lost_to_limits.fetch_add(steps, Relaxed) + steps > MAX_STEPS_LOST_TO_LIMITS,
            _ => false,
        }
    }

    /// Whether a huge power has made do with an interval. The checker decides that without asking, so no advisor knows.
    /// Every subterm is already enclosed on a plain piece, so this adds no question.
    fn has_steep_power(&self, view: &mut View) -> bool {
        let patch = &mut view.patch;
        self.program.terms().any(|id| {
            let is_huge = matches!(patch.context.terms.term(id), Term::Unary(Unary::Pow(k), _) if k > STEEP);
            is_huge
                && !patch.context.terms.is_constant(id)
                && patch.enclose(id).is_ok_and(|power| power.model.degree() == 0)
        })
    }

    pub fn glimpse(&self, context: &mut Context, region: &Region) -> Glimpse {
        let mut glimpse = Glimpse {
            noise: f64::NEG_INFINITY,
            greatest: f64::NEG_INFINITY,
            least: f64::INFINITY,
            cancellation: 0.0,
            samples: Vec::new(),
        };
        // An integral needs only the sizes of its samples.
        let precision = (if self.is_integral() { 40 } else { 128 } + region.narrowness() as u32).next_multiple_of(64);
        // Beside an anchor, cancellation costs the samples what the chart spares the models.
        let places: &[f64] =
            if matches!(region.shape, Shape::From(_)) { &[0.3719, 0.9871] } else { &[-0.9713, 0.3719, 0.9871] };
        for x in places.iter().map(|&t| region.at(&Float::with_val(53, t))) {
            let samples = self.program.resolve(context, &self.functions, std::slice::from_ref(&x), precision);
            for sample in samples.into_iter().filter(|sample| sample.value.is_finite()) {
                glimpse.noise = glimpse.noise.max(sample.noise);
                if !sample.is_lost() {
                    glimpse.greatest = glimpse.greatest.max(sample.value.level());
                    glimpse.cancellation = glimpse.cancellation.max(sample.noise - sample.value.level());
                    glimpse.least = glimpse.least.min(sample.value.level());
                }
                glimpse.samples.push((sample.value, x.clone()));
            }
        }
        glimpse
    }

    /// A region that may have been made in a copy of this context, where its terms had other numbers.
    pub fn adopt(&self, context: &mut Context, region: &Region) -> Found<Region> {
        let mut region = region.clone();
        let around = if let Shape::Around(mark) = &mut region.shape { Some(mark) } else { None };
        for mark in region.ends.iter_mut().chain(around) {
            mark.term = term::point(&mut context.terms, &mark.point, self.range)?;
        }
        Ok(region)
    }

    /// Whether samples cannot tell some function from 0 anywhere in the region.
    pub fn is_flat(&self, context: &mut Context, region: &Region) -> bool {
        let precision = self.most_bits.min(900 + 2 * region.narrowness() as u32);
        let runs = [-0.8311, 0.3719]
            .map(|t| self.program.run_finely(context, &self.functions, &region.at(&Float::with_val(53, t)), precision));
        self.functions.iter().any(|&f| runs.iter().all(|samples| samples[self.program.place(f)].is_lost()))
    }

    /// The precision for a region, if `wanted` bits are to survive.
    pub fn precision(&self, region: &Region, wanted: f64) -> u32 {
        let wanted = if wanted.is_finite() { wanted } else { 0.0 };
        (wanted + GUARD_BITS).max(28.0 + region.narrowness() + f64::from(region.failures)).min(1e8) as u32
    }
}

/// The pieces in order along the range.
pub fn in_order<T>(mut placed: Vec<(Float, T)>) -> Vec<T> {
    placed.sort_by(|a, b| a.0.total_cmp(&b.0));
    placed.into_iter().map(|(_, item)| item).collect()
}
