//! The checker's rule on one cell, with as little effort as will do.

use super::ground::Ground;
use super::numbers::{Span, anywhere, count, middle};
use super::problem::{Problem, excuse};
use super::steps::{Kind, Signature, last_that_holds};
use crate::crew::Crew;
use crate::numeric::convert::{level, to_float};
use crate::numeric::dice::Dice;
use crate::numeric::machine::Machine;
use crate::stuck::{Found, Stuck};
use crate::witness::MOST_BITS;
use numcert_cert_format::evidence::{Care, FloatPiece, Pass, Repeat};
use numcert_kernel::arithmetic::Dyadic;
use numcert_kernel::fault::{Fault, Reason};
use numcert_kernel::term::{Context, Id};
use numcert_rules::floats::{Slot, Walk};
use rug::Float;

/// A miss by this factor is not for want of a narrower cell.
pub const GROSS: f64 = 4.0;
/// A gain of this share of a bound is not worth more precision.
const NEGLIGIBLE: f64 = 1e-3;
/// A floor that moves by more than this on a cell may be no more than a small error.
pub const FEW_WHOLES: f64 = 8.0;
/// Below `2^TINY`, a series has few terms at any precision.
const TINY: i64 = -16;

#[derive(Clone, Copy)]
pub struct Effort {
    pub bits: u32,
    pub forks: u32,
    pub care: Care,
}

impl Effort {
    /// With the bits that this cell needs beside.
    pub fn on(self, ground: &Ground, span: Span) -> Self {
        Self { bits: self.bits + ground.bits_for_turns(span), ..self }
    }

    pub fn finer(self) -> Self {
        Self { bits: (self.bits * 3 / 2).min(MOST_BITS), ..self }
    }

    pub fn of(piece: &FloatPiece) -> Self {
        Self { bits: piece.pass.bits, forks: piece.pass.forks, care: piece.pass.care }
    }
}

/// Why a cell did not hold.
pub struct Miss {
    pub fault: Fault,
    /// For a bound: how many times as large it would have to be.
    pub ratio: f64,
    /// The least of the bound on the cell, over the most.
    steadiness: f64,
}

pub type Tried = Found<Result<FloatPiece, Miss>>;

/// What one thread works with.
pub struct Worker<'a> {
    pub problem: &'a Problem<'a>,
    pub context: Context,
    pub walk: Walk<'a>,
    pub machine: Machine,
    pub exact_machine: Machine,
    pub trials: usize,
}

/// The threads for a problem, and the effort that most of its cells need.
pub fn crew<'a>(problem: &'a Problem<'a>, context: &Context) -> Found<(Crew<'a, Worker<'a>>, Effort)> {
    let mut worker = Worker::new(problem, context)?;
    let mut dice = Dice(2);
    let ground = &Ground::new(problem, problem.span, Repeat::Never)?;
    let numbers = (0..100).map(|_| anywhere(&mut dice, problem.numbering(), problem.span));
    let numbers: Vec<_> = numbers.filter(|&number| problem.is_slow_on(ground.probe(problem, number))).take(5).collect();
    let effort = worker.usual_effort(ground, &numbers)?;
    Ok((Crew::new(problem.clock, worker, Worker::another), effort))
}

impl<'a> Worker<'a> {
    pub fn new(problem: &'a Problem<'a>, context: &Context) -> Found<Self> {
        let context = context.copy(&problem.clock.meter())?;
        let (machine, exact_machine) = (problem.machine.clone(), problem.exact_machine.clone());
        Ok(Self {
            problem,
            walk: Walk::new(&context, Some(0), &problem.ideals)?,
            context,
            machine,
            exact_machine,
            trials: 0,
        })
    }

    pub fn another(&self) -> Found<Self> {
        Self::new(self.problem, &self.context)
    }

    pub fn signature(&mut self, ground: &Ground, index: i64, kind: Kind) -> Signature {
        ground.go_to(self.problem, &mut self.machine, index);
        self.problem.steps.signature(&mut self.machine, kind)
    }

    pub fn has(&mut self, ground: &Ground, signature: &Signature, index: i64) -> bool {
        ground.go_to(self.problem, &mut self.machine, index);
        signature.still_holds(&mut self.machine)
    }

    /// The last number of a span before the code's tests of the input itself change.
    pub fn up_to_a_threshold(&mut self, span: Span) -> i64 {
        let (problem, machine) = (self.problem, &mut self.machine);
        problem.go_to(machine, span[0]);
        let signature = problem.steps.thresholds(machine);
        last_that_holds(span, None, |number| {
            problem.go_to(machine, number);
            signature.still_holds(machine)
        })
    }

    /// One test of one alternative.
    pub fn test(&mut self, ground: &Ground, span: Span, effort: Effort, alternative: usize) -> Tried {
        self.trials += 1;
        let Effort { bits, forks, care } = effort;
        let piece = FloatPiece { last: span[1], pass: Pass { bits, alternative: alternative as u32, forks, care } };
        let meter = self.context.meter();
        let Some(cell) = ground.frame.cell(span, meter)?.narrowed(meter)? else { return Ok(Ok(piece)) };
        match self
            .walk
            .test(&mut self.context, &[cell], &piece.pass, self.problem.gaps[alternative])
            .map_err(Stuck::from)
        {
            Ok(()) => Ok(Ok(piece)),
            Err(Stuck::Fault(fault)) => Ok(Err(Miss { ratio: self.ratio(), steadiness: self.steadiness(), fault })),
            Err(stuck) => Err(stuck),
        }
    }

    /// After a test of the claim itself.
    pub fn ratio(&self) -> f64 {
        ratio(&self.walk, self.problem.gaps[0].excess, self.problem.allowance)
    }

    /// Likewise: the least of the greater side, over the most.
    pub fn steadiness(&self) -> f64 {
        let Some(allowance) = self.walk.slot(self.problem.allowance) else { return 1.0 };
        let range = self.walk.tape.range(allowance).abs();
        if range.is_zero() { 1.0 } else { (level(range.lower()) - level(range.upper())).exp2() }
    }

    /// Tests a constraint that fails in the middle of the cell, and then the claim.
    pub fn attempt(&mut self, ground: &Ground, span: Span, effort: Effort) -> Tried {
        if self.problem.gaps.len() > 1 {
            ground.go_to(self.problem, &mut self.machine, middle(span));
            let likely = excuse(&mut self.machine, &self.problem.gaps);
            for alternative in likely.map_or(0..0, |first| first..self.problem.gaps.len()) {
                if let Ok(piece) = self.test(ground, span, effort, alternative)? {
                    return Ok(Ok(piece));
                }
            }
        }
        self.test(ground, span, effort, 0)
    }

    /// After a miss: the greater efforts that may help such a cell, in the order to try them.
    pub fn greater_efforts(&self, ground: &Ground, span: Span, effort: Effort, miss: &Miss) -> Vec<Effort> {
        let problem = self.problem;
        let narrowness = ground.resolution(problem) - i64::from(count(span).ilog2());
        let is_gross = miss.ratio > GROSS || !problem.is_bound;
        if count(span) == 1 && ground.has_single_floats(problem) {
            return [2 * effort.bits + 64, MOST_BITS].map(|bits| Effort { bits, ..effort }).into();
        }
        let mut efforts = Vec::new();
        if ground.has_gaps && is_gross && ground.is_a_point(span) {
            // At a zero of the sine, the error must be seen to be below the least float.
            let format = problem.numbering();
            efforts.push(Effort { bits: effort.bits + (format.limit() - format.least()) as u32, ..effort });
        }
        if let Some(more) = self.bits_near_zero(ground, span, effort, miss) {
            efforts.push(Effort { bits: effort.bits + more, ..effort });
        }
        // A cell that reaches towards a zero of the bound only needs cutting.
        let is_gross = is_gross && (!ground.has_gaps || miss.ratio * miss.steadiness > GROSS);
        if (is_gross && narrowness >= 6) || narrowness >= 16 {
            let bits = efforts.first().map_or(2 * effort.bits, |longer| longer.bits + 64);
            let may_fork = ground.is_continuous(problem) || miss.fault.reason == Reason::MayJump;
            efforts.extend((effort.forks + 1..=3).filter(|_| may_fork).map(|forks| Effort { forks, ..effort }));
            efforts.push(Effort { bits, care: Care::Correlated, ..effort });
            efforts.extend(is_gross.then_some(Effort { bits, care: Care::Thorough, ..effort }));
        }
        efforts
    }

    /// For tiny floats, `1 + x` keeps all of `x` only with this many more bits. They make a series long, so the miss
    /// must be large enough to come from such a sum.
    fn bits_near_zero(&self, ground: &Ground, span: Span, effort: Effort, miss: &Miss) -> Option<u32> {
        if ground.repeat != Repeat::Never {
            return None;
        }
        let problem = self.problem;
        let [least, most] = span.map(|end| problem.value(end.abs().max(1)).log2() as i64);
        let more = -least.min(most);
        let lost = (more + problem.numbering().digits() - i64::from(effort.bits)) as f64;
        let is_likely = !problem.is_bound || miss.ratio > GROSS.max((lost / 2.0).exp2());
        (least.max(most) < TINY && is_likely).then_some(more as u32)
    }

    /// After a miss: a greater effort that the parts of this cell had better have, since it gains enough on the whole.
    pub fn better_effort(&mut self, ground: &Ground, span: Span, usual: Effort, miss: &Miss) -> Found<Option<Effort>> {
        let is_near_zero = self.bits_near_zero(ground, span, usual, miss).is_some();
        if is_near_zero || !miss.ratio.is_finite() || !self.problem.is_bound || usual.bits >= MOST_BITS {
            return Ok(None);
        }
        let mut reaches = |effort: Effort, ratio: f64| {
            let tried = self.attempt(ground, span, effort.on(ground, span))?;
            Found::Ok(tried.err().is_none_or(|again| again.ratio < ratio))
        };
        // That takes a few times as long, so it must save more than a few cuts.
        let (correlated, may_pay) = (Effort { care: Care::Correlated, ..usual }, miss.ratio > 1.1);
        Ok(if reaches(usual.finer(), miss.ratio * (1.0 - NEGLIGIBLE))? {
            Some(usual.finer())
        } else if may_pay && usual.care == Care::Plain && reaches(correlated, 1.0 + (miss.ratio - 1.0) / 8.0)? {
            Some(correlated)
        } else {
            None
        })
    }

    /// Goes on from a miss with greater efforts.
    pub fn insist(&mut self, ground: &Ground, span: Span, usual: Effort, mut miss: Miss) -> Tried {
        let mut forks_are_idle = false;
        for effort in self.greater_efforts(ground, span, usual, &miss) {
            let has_more_forks = effort.forks > usual.forks;
            if has_more_forks && forks_are_idle {
                continue;
            }
            let next = match self.attempt(ground, span, effort)? {
                Ok(piece) => return Ok(Ok(piece)),
                Err(next) => next,
            };
            forks_are_idle |= has_more_forks && next.ratio.is_finite() && next.ratio == miss.ratio;
            if next.ratio <= miss.ratio {
                miss = next;
            }
        }
        Ok(Err(miss))
    }

    /// Tests a probe with every effort.
    pub fn probe(&mut self, ground: &Ground, index: i64, effort: Effort) -> Tried {
        let span = ground.probe(self.problem, index);
        let effort = effort.finer().on(ground, span);
        match self.attempt(ground, span, effort)? {
            Ok(piece) => Ok(Ok(piece)),
            Err(miss) => self.insist(ground, span, effort, miss),
        }
    }

    /// The signature at the start of a span, without the floors that move by more than `most` up to its end.
    pub fn coarse_signature(&mut self, ground: &Ground, [first, last]: Span, kind: Kind, most: f64) -> Signature {
        let signature = self.signature(ground, first, kind);
        ground.go_to(self.problem, &mut self.machine, last);
        signature.without_fine_floors(&mut self.machine, most)
    }

    /// Whether no step is seen in the probe at this index, but for those that are as many as a rounding's.
    pub fn is_smooth_at(&mut self, ground: &Ground, index: i64) -> bool {
        let span = ground.probe(self.problem, index);
        let signature = self.coarse_signature(ground, span, Kind::Bound, FEW_WHOLES);
        self.has(ground, &signature, span[1]) && (ground.repeat != Repeat::Never || self.problem.is_slow_on(span))
    }

    /// The least precision at which a few probes lose nothing that matters beside their margins.
    pub fn usual_effort(&mut self, ground: &Ground, indices: &[i64]) -> Found<Effort> {
        const LADDER: [u32; 8] = [40, 52, 64, 80, 96, 128, 192, 256];
        const SPARE_BITS: f64 = 12.0;
        let effort = |bits| Effort { bits, forks: 0, care: Care::Plain };
        let mut needs = Vec::new();
        for &index in indices {
            let span = ground.probe(self.problem, index);
            let Some(best) = self.excess(ground, span, effort(320))? else { continue };
            let mut enough = LADDER.len() - 1;
            while enough > 0 {
                let found = self.excess(ground, span, effort(LADDER[enough - 1]))?;
                let loss = found.map(|found| (found - &best).abs() << SPARE_BITS as u32);
                if loss.is_none_or(|loss| loss > best.clone().abs()) {
                    break;
                }
                enough -= 1;
            }
            needs.push(LADDER[enough]);
        }
        needs.sort_unstable();
        Ok(effort(needs.get(needs.len() * 3 / 4).copied().unwrap_or(80)))
    }

    fn excess(&mut self, ground: &Ground, span: Span, effort: Effort) -> Found<Option<Float>> {
        self.test(ground, span, effort, 0)?.ok();
        let slot = self.walk.slot(self.problem.gaps[0].excess);
        Ok(slot.map(|slot| to_float(self.walk.tape.range(slot).upper(), 0, 64)))
    }
}

/// After a test of a claim: the least that its greater side can be, on the scale of another value.
pub fn room(walk: &Walk, allowance: Id, beside: Slot) -> Option<Dyadic> {
    let (tape, allowance) = (&walk.tape, walk.slot(allowance)?);
    let is_alike = tape.scale(beside) == tape.scale(allowance);
    let range = if is_alike { tape.range(allowance).clone() } else { tape.whole_range(allowance) };
    Some(range.abs().lower().clone())
}

/// Likewise: the most that the lesser side can be, over that.
pub fn ratio(walk: &Walk, excess: Id, allowance: Id) -> f64 {
    let Some((excess, room)) = walk.slot(excess).and_then(|excess| Some((excess, room(walk, allowance, excess)?)))
    else {
        return f64::INFINITY;
    };
    let over = walk.tape.range(excess).upper();
    let share = if over.sign().is_eq() { 0.0 } else { (level(over) - level(&room)).exp2() };
    1.0 + if over.sign().is_lt() { -share } else { share }
}
