//! A block, as the search sees it.

use super::numbers::{Span, count, number};
use super::problem::{MACHINE_BITS, Problem};
use super::steps::last_that_holds;
use super::wave::Phase;
use crate::numeric::convert::{to_float, width_level};
use crate::numeric::machine::Machine;
use crate::numeric::unmetered::meter;
use crate::stuck::Found;
use numcert_cert_format::evidence::Repeat;
use numcert_kernel::arithmetic::Dyadic;
use numcert_rules::floats::{Cell, FRACTION_BITS, Frame};
use rug::{Float, float::Round};

/// A cell that is so many halvings narrower than the unit of its floats has them all at one place in the period.
const POINT: i64 = 56;

pub struct Ground {
    pub span: Span,
    pub repeat: Repeat,
    pub frame: Frame,
    /// If its period is one turn of a sine, or two.
    pub phase: Option<Phase>,
    /// With a period: the first value, and the length of one part.
    origin: Option<[Float; 2]>,
    /// With a period in one binade, where the checker narrows a cell to its floats: the exponent of their unit.
    unit: Option<i32>,
    /// Whether it is such a block for a sine. Its steps are sharp enough to fall between the floats of two cells.
    pub has_gaps: bool,
}

impl Ground {
    pub fn new(problem: &Problem, span: Span, repeat: Repeat) -> Found<Self> {
        let frame = Frame::new(problem.format, span, &repeat, &meter())?;
        let Repeat::Every(period) = &repeat else {
            return Ok(Self { span, repeat, frame, phase: None, origin: None, unit: None, has_gaps: false });
        };
        let (first, period) = (problem.value(span[0]), to_float(&Dyadic::read(period, &meter())?, 0, MACHINE_BITS));
        let binades = span.map(|end| (end < 0, end.abs() >> (problem.numbering().digits() - 1)));
        let unit = (problem.format.is_some() && binades[0] == binades[1]).then(|| problem.unit_at(span[0]));
        let wave = problem.wave.as_ref().zip(unit);
        let phase = wave.and_then(|(wave, unit)| wave.phase(first, unit, &period));
        let origin = Some([Float::with_val(MACHINE_BITS, first), period >> FRACTION_BITS as u32]);
        Ok(Self { span, repeat, frame, phase, origin, unit, has_gaps: wave.is_some() })
    }

    /// What the checker tests for these indices, if they have a float.
    pub fn cell(&self, span: Span) -> Found<Option<Cell>> {
        let meter = &meter();
        Ok(self.frame.cell(span, meter)?.narrowed(meter)?)
    }

    /// The number of a float at this index, or just after it.
    pub fn number_near(&self, problem: &Problem, index: i64) -> i64 {
        let Some([first, part]) = &self.origin else { return index };
        let Some((index, periods)) = self.unit.and_then(|_| self.next_float(index)) else {
            return number(problem.numbering(), &(part.clone() * index + first), Round::Up);
        };
        let near = part.clone() * ((i128::from(periods) << FRACTION_BITS) + i128::from(index)) + first;
        number(problem.numbering(), &near, Round::Nearest).min(self.span[1])
    }

    /// The float at or before the end of the last whole period that fits in this span, and stops short of its end.
    pub fn after_whole_periods(&self, problem: &Problem, span: Span) -> i64 {
        let Some([_, part]) = &self.origin else { return span[1] };
        let [first, last] = span.map(|end| Float::with_val(MACHINE_BITS, problem.value(end)));
        let period = part.clone() << FRACTION_BITS as u32;
        let periods = ((last - &first) / &period).ceil() - 1_u8;
        number(problem.numbering(), &(periods * period + first), Round::Down)
    }

    /// The index and the `n` of the float that comes first in the period from this index on.
    fn next_float(&self, index: i64) -> Option<(i64, i64)> {
        let is_empty = |last| matches!(self.cell([index, last]), Ok(None));
        let end = self.frame.indices[1];
        let last = if is_empty(index) { end.min(last_that_holds([index, end], None, is_empty) + 1) } else { index };
        let cell = self.frame.cell([index, last], &meter()).ok()?;
        let misses = |repeats| matches!(Cell { repeats, ..cell.clone() }.narrowed(&meter()), Ok(None));
        Some((last, if misses(0) { last_that_holds([0, cell.repeats], None, misses) + 1 } else { 0 }))
    }

    /// Whether its cells are intervals that share their ends, so that no step falls cleanly between two.
    pub fn is_continuous(&self, problem: &Problem) -> bool {
        self.origin.is_some() || problem.format.is_none()
    }

    /// Whether one index is one float, which can be evaluated exactly.
    pub fn has_single_floats(&self, problem: &Problem) -> bool {
        self.repeat == Repeat::Never && problem.format.is_some()
    }

    /// Whether cutting this cell would leave its floats together.
    pub fn is_a_point(&self, span: Span) -> bool {
        let is_narrow = |unit| {
            let is_below = |cell: Cell| width_level(&cell.ends) < (i64::from(unit) - POINT) as f64;
            self.cell(span).ok().flatten().is_some_and(is_below)
        };
        count(span) == 1 || self.unit.is_some_and(is_narrow)
    }

    /// The bits that whole turns take with them when they cancel, and leave a cell this narrow.
    pub fn bits_for_turns(&self, span: Span) -> u32 {
        let Some([first, part]) = self.origin.as_ref().filter(|_| self.has_gaps) else { return 0 };
        let parts = first.get_exp().zip(part.get_exp()).map_or(0, |(first, part)| first - part);
        (parts - count(span).ilog2() as i32).max(0).cast_unsigned()
    }

    /// About how many indices a binade or a period has, as a power of two.
    pub fn resolution(&self, problem: &Problem) -> i64 {
        if self.origin.is_some() { FRACTION_BITS } else { problem.numbering().digits() - 1 }
    }

    /// A small cell at this index. It is wide enough for most roundings to take any value.
    pub fn probe(&self, problem: &Problem, index: i64) -> Span {
        let resolution = self.resolution(problem);
        let values = if self.unit.is_some() { problem.numbering().digits() - 1 } else { resolution };
        let (width, [first, last]) = (1 << (resolution - values + values * 2 / 5), self.frame.indices);
        [index.saturating_sub(width).max(first), index.saturating_add(width).min(last)]
    }

    pub fn go_to(&self, problem: &Problem, machine: &mut Machine, index: i64) {
        let Some([first, part]) = &self.origin else { return problem.go_to(machine, index) };
        machine.go_to([part.clone() * index + first]);
        if let (Some(wave), Some(phase)) = (&problem.wave, &self.phase) {
            let part = Float::with_val(MACHINE_BITS, if phase.falls { -index } else { index }) >> FRACTION_BITS as u32;
            wave.tell(machine, &((part + &phase.start) * phase.turns));
        }
    }
}
