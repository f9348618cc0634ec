//! The checker's rule on one cell, with as little effort as will do.

use super::numbers::{Span, anywhere, count, middle, number};
use super::problem::{MACHINE_BITS, Problem, excuse};
use super::steps::{Kind, Signature};
use crate::crew::Crew;
use crate::numeric::convert::{level, to_float};
use crate::numeric::dice::Dice;
use crate::numeric::machine::Machine;
use crate::numeric::unmetered::meter;
use crate::stuck::{Found, Stuck};
use crate::witness::MOST_BITS;
use numcert_cert_format::evidence::{Care, FloatPiece, Pass, Repeat};
use numcert_kernel::arithmetic::Dyadic;
use numcert_kernel::fault::{Fault, Reason};
use numcert_kernel::term::{Context, Id};
use numcert_rules::floats::{FRACTION_BITS, Frame, Slot, Walk};
use rug::{Float, float::Round};

/// A miss by this factor is not for want of a narrower cell.
const GROSS: f64 = 4.0;
/// Below `2^TINY`, a series has few terms at any precision.
const TINY: i64 = -16;

/// A block, as the search sees it.
pub struct Ground {
    pub span: Span,
    pub repeat: Repeat,
    pub frame: Frame,
    /// With a period: the first value, and the length of one part.
    origin: Option<[Float; 2]>,
}

impl Ground {
    pub fn new(problem: &Problem, span: Span, repeat: Repeat) -> Found<Self> {
        let frame = Frame::new(problem.format, span, &repeat, &meter())?;
        let origin = match &repeat {
            Repeat::Every(period) => {
                let part = to_float(&Dyadic::read(period, &meter())?, FRACTION_BITS, MACHINE_BITS);
                Some([Float::with_val(MACHINE_BITS, problem.value(span[0])), part])
            }
            _ => None,
        };
        Ok(Self { span, repeat, frame, origin })
    }

    /// The number of a float at this index, in the first binade or period.
    pub fn number_near(&self, problem: &Problem, index: i64) -> i64 {
        let near = |[first, part]: &[Float; 2]| number(problem.numbering(), &(part.clone() * index + first), Round::Up);
        self.origin.as_ref().map_or(index, near)
    }

    /// Whether its cells are intervals that share their ends, so that no step falls cleanly between two.
    pub fn is_continuous(&self, problem: &Problem) -> bool {
        self.origin.is_some() || problem.format.is_none()
    }

    /// Whether one index is one float, which can be evaluated exactly.
    pub fn has_single_floats(&self, problem: &Problem) -> bool {
        self.repeat == Repeat::Never && problem.format.is_some()
    }

    /// About how many indices a binade or a period has, as a power of two.
    pub fn resolution(&self, problem: &Problem) -> i64 {
        if self.origin.is_some() { FRACTION_BITS } else { problem.numbering().digits() - 1 }
    }

    /// A small cell at this index. It is wide enough for most roundings to take any value.
    pub fn probe(&self, problem: &Problem, index: i64) -> Span {
        let (width, [first, last]) = (1 << (self.resolution(problem) * 2 / 5), self.frame.indices);
        [index.saturating_sub(width).max(first), index.saturating_add(width).min(last)]
    }

    pub fn go_to(&self, problem: &Problem, machine: &mut Machine, index: i64) {
        match &self.origin {
            Some([first, part]) => machine.go_to([part.clone() * index + first]),
            None => machine.go_to([problem.value(index)]),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Effort {
    pub bits: u32,
    pub forks: u32,
    pub care: Care,
}

impl Effort {
    pub fn of(piece: &FloatPiece) -> Self {
        Self { bits: piece.pass.bits, forks: piece.pass.forks, care: piece.pass.care }
    }
}

/// Why a cell did not hold.
pub struct Miss {
    pub fault: Fault,
    /// For a bound: how many times as large it would have to be.
    pub ratio: f64,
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
    let numbers = [(); 5].map(|()| anywhere(&mut dice, problem.numbering(), problem.span));
    let effort = worker.usual_effort(&Ground::new(problem, problem.span, Repeat::Never)?, &numbers)?;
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

    /// One test of one alternative.
    pub fn test(&mut self, ground: &Ground, span: Span, effort: Effort, alternative: usize) -> Tried {
        self.trials += 1;
        let Effort { bits, forks, care } = effort;
        let piece = FloatPiece { last: span[1], pass: Pass { bits, alternative: alternative as u32, forks, care } };
        let cell = ground.frame.cell(span, self.context.meter())?;
        match self
            .walk
            .test(&mut self.context, &[cell], &piece.pass, self.problem.gaps[alternative])
            .map_err(Stuck::from)
        {
            Ok(()) => Ok(Ok(piece)),
            Err(Stuck::Fault(fault)) => Ok(Err(Miss { ratio: self.ratio(), fault })),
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
        let [least, most] = span.map(|end| end.abs()).map(|size| problem.value(size.max(1)).log2() as i64);
        if ground.repeat == Repeat::Never && is_gross && least.max(most) < TINY {
            // `1 + x` keeps all of `x` only with this many more bits.
            efforts.push(Effort { bits: effort.bits + least.min(most).unsigned_abs() as u32, ..effort });
        }
        if (is_gross && narrowness >= 6) || narrowness >= 16 {
            let bits = efforts.first().map_or(2 * effort.bits, |longer| longer.bits + 64);
            let may_fork = ground.is_continuous(problem) || miss.fault.reason == Reason::MayJump;
            efforts.extend((effort.forks + 1..=3).filter(|_| may_fork).map(|forks| Effort { forks, ..effort }));
            efforts.push(Effort { bits, care: Care::Correlated, ..effort });
            efforts.extend(is_gross.then_some(Effort { bits, care: Care::Thorough, ..effort }));
        }
        efforts
    }

    /// Goes on from a miss with greater efforts.
    pub fn insist(&mut self, ground: &Ground, span: Span, effort: Effort, mut miss: Miss) -> Tried {
        for effort in self.greater_efforts(ground, span, effort, &miss) {
            match self.attempt(ground, span, effort)? {
                Ok(piece) => return Ok(Ok(piece)),
                Err(next) if next.ratio <= miss.ratio => miss = next,
                Err(_) => {}
            }
        }
        Ok(Err(miss))
    }

    /// Tests a probe with every effort.
    pub fn probe(&mut self, ground: &Ground, index: i64, effort: Effort) -> Tried {
        let span = ground.probe(self.problem, index);
        match self.attempt(ground, span, effort)? {
            Ok(piece) => Ok(Ok(piece)),
            Err(miss) => self.insist(ground, span, effort, miss),
        }
    }

    /// Whether no step is seen in the probe at this index.
    pub fn is_smooth_at(&mut self, ground: &Ground, index: i64) -> bool {
        let [first, last] = ground.probe(self.problem, index);
        let signature = self.signature(ground, first, Kind::Bound);
        self.has(ground, &signature, last)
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
