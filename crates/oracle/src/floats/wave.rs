//! The sine or cosine in a claim, and the period that it has on the floats of a binade.
//!
//! Those floats are multiples of one unit, so a sine that takes whole turns more for each unit agrees with it on all of
//! them. Code that reduces a huge argument leaves out such turns, and repeats with the period of what is left.

use crate::numeric::convert::middle_of;
use crate::numeric::machine::Machine;
use crate::numeric::unmetered::subterms;
use numcert_kernel::term::{Context, Id, Term, Unary, derivative};
use rug::{Float, float::Constant};

/// The greatest double has this many bits before its point, and some are left for after it.
const WIDE_BITS: u32 = 1400;
const PERIOD_BITS: u32 = 160;
/// A period such as that of `sin(pi*x)` has no more bits than this.
const EXACT_BITS: u32 = 40;
/// Code counts up to `2^MOST_PARTS` parts of a turn.
const MOST_PARTS: i32 = 12;

pub struct Wave {
    /// Each sine or cosine of its argument, and whether it is a sine.
    terms: Vec<(usize, bool)>,
    /// The step in the variable that adds a turn. It may be negative.
    turn: Float,
    is_exact: bool,
    is_of_the_variable: bool,
    /// Each floor, and its operand.
    floors: Vec<[usize; 2]>,
    sides: [usize; 2],
}

/// Where a block is in its wave.
#[derive(Clone)]
pub struct Phase {
    /// In periods from 0 to 1, at its first float.
    pub start: Float,
    /// In a period.
    pub turns: u8,
    /// Whether the angle falls as the variable rises, once whole turns are left out.
    pub falls: bool,
}

fn off_an_integer(value: Float) -> f64 {
    (value.clone() - value.round()).to_f64().abs()
}

impl Wave {
    /// That of the first sine or cosine whose argument is a multiple of the variable.
    pub fn find(context: &mut Context, machine: &mut Machine, sides: [Id; 2]) -> Option<Self> {
        let mut all = sides.map(|side| subterms(context, side, |id| context.terms.is_constant(id))).concat();
        all.sort_unstable();
        all.dedup();
        let (mut circles, mut floors) = (Vec::new(), Vec::new());
        for id in all {
            match context.terms.term(id) {
                Term::Unary(op @ (Unary::Sin | Unary::Cos), angle) => circles.push((id, op == Unary::Sin, angle)),
                Term::Unary(Unary::Floor, operand) => floors.push([id, operand].map(|id| machine.place(id))),
                _ => {}
            }
        }
        machine.go_to([0.0]);
        let (angle, slope) = circles.iter().find_map(|&(_, _, angle)| {
            let is_plain = !context.terms.has_steps(angle) && machine.value(machine.place(angle)).is_zero();
            let slope = is_plain.then(|| derivative(&mut context.terms, angle).ok())??;
            let slope = context.terms.is_constant(slope).then(|| context.constant(slope, WIDE_BITS).ok())??;
            Some((angle, middle_of(&slope, WIDE_BITS))).filter(|found| found.1.is_normal())
        })?;
        let turn = Float::with_val(WIDE_BITS, Constant::Pi) * 2_u8 / slope;
        let short = Float::with_val(WIDE_BITS, Float::with_val(EXACT_BITS, &turn));
        let is_exact = Float::with_val(WIDE_BITS / 2, &turn) == short;
        let terms = circles.iter().filter(|circle| circle.2 == angle);
        Some(Self {
            terms: terms.map(|&(id, is_sine, _)| (machine.place(id), is_sine)).collect(),
            turn: if is_exact { short } else { turn },
            is_exact,
            is_of_the_variable: matches!(context.terms.term(angle), Term::Variable(_)),
            floors,
            sides: sides.map(|side| machine.place(side)),
        })
    }

    pub fn turns_in(&self, width: f64) -> f64 {
        width / self.turn.to_f64().abs()
    }

    /// Tells a machine that has just gone to `x` the values there, if the turns are exact. With a rounded pi it would
    /// miss the zeros.
    pub fn tell_at(&self, machine: &mut Machine, x: f64) {
        if self.is_exact {
            let rest = Float::with_val(53, x) % &self.turn;
            self.tell(machine, &(Float::with_val(machine.precision(), rest) / self.turn.to_f64()));
        }
    }

    /// Likewise, at so many turns.
    pub fn tell(&self, machine: &mut Machine, turns: &Float) {
        let halves = Float::with_val(machine.precision(), turns) << 1_u32;
        for &(place, is_sine) in &self.terms {
            machine.assume(place, if is_sine { halves.clone().sin_pi() } else { halves.clone().cos_pi() });
        }
    }

    /// For the multiples of `2^unit` between two ends. The machine has the code.
    pub fn period(&self, machine: &mut Machine, [low, high]: [f64; 2], unit: i32) -> Float {
        let turn = self.turn.clone().abs();
        if let Some(period) = self.aliased_period(machine, low, unit) {
            return period;
        }
        // Ties to even repeat only with every second integer.
        let gains = self.gains(machine, low, &Float::with_val(53, high - low));
        let is_a_half = |gain: &Float| ((gain.to_f64().abs() / self.turns_in(high - low)) - 0.5).abs() < 0.1;
        let least = i32::from(gains.iter().any(is_a_half));
        // An exact one must take floats to floats.
        let will_do = |doublings: &i32| !self.is_exact || (turn.clone() << (doublings - unit)).is_integer();
        Float::with_val(PERIOD_BITS, &turn) << (least..).find(will_do).unwrap_or(least)
    }

    /// If a floor in the code counts the parts of a turn, and leaves out whole turns for each unit.
    fn aliased_period(&self, machine: &mut Machine, x: f64, unit: i32) -> Option<Float> {
        const FINENESS: i32 = 16;
        let for_each_unit = self.is_of_the_variable.then(|| self.turn.clone().recip() << unit)?;
        let gains = self.gains(machine, x, &(Float::with_val(1, 1) << (unit - FINENESS)));
        // A steeper one has lost the bits after its point.
        let slopes = gains.into_iter().map(|gain| gain << FINENESS).filter(|slope| slope.get_exp() < Some(24));
        let counted = slopes.flat_map(|slope| (-2..=MOST_PARTS).map(move |parts| slope.clone() >> parts));
        let tolerance = 1e-8 * for_each_unit.to_f64().min(1.0);
        let mut wholes = counted.flat_map(|turns| [for_each_unit.clone() - &turns, for_each_unit.clone() + &turns]);
        let left_out = wholes.find(|whole| off_an_integer(whole.clone()) < tolerance)?.round();
        (left_out != 0).then(|| Float::with_val(PERIOD_BITS, (for_each_unit - left_out).abs().recip() << unit))
    }

    /// How much the operand of each floor that is reached at `x` changes over a step.
    fn gains(&self, machine: &mut Machine, x: f64, step: &Float) -> Vec<Float> {
        let here = Float::with_val(machine.precision(), x);
        machine.go_to([&here]);
        self.sides.into_iter().for_each(|side| _ = machine.value(side));
        let reached = self.floors.iter().filter(|floor| machine.is_known(floor[0]));
        let before: Vec<_> = reached.map(|floor| (floor[1], machine.known(floor[1]).clone())).collect();
        machine.go_to([here + step]);
        let gains = before.into_iter().map(|(place, before)| machine.value(place).clone() - before);
        gains.filter(Float::is_normal).collect()
    }

    /// For a block of multiples of `2^unit` from `first` on, if its period is one turn or two.
    pub fn phase(&self, first: f64, unit: i32, period: &Float) -> Option<Phase> {
        let with = |turns: u8, falls: bool| {
            let periods = Float::with_val(WIDE_BITS, first) / &self.turn / turns;
            Phase { start: Float::with_val(PERIOD_BITS, periods.clone() - periods.floor()), turns, falls }
        };
        let is_the_period = |&turns: &u8| (self.turns_in(period.to_f64()) - f64::from(turns)).abs() < 1e-12;
        if let Some(turns) = [1, 2].into_iter().find(is_the_period) {
            return Some(with(turns, self.turn < 0));
        }
        let (actual, wanted) = (self.turn.clone().recip() << unit, period.clone().recip() << unit);
        let [rising, falling] = [actual.clone() - &wanted, actual + &wanted].map(off_an_integer);
        let fits = self.is_of_the_variable && rising.min(falling) < 1e-12 * wanted.to_f64().min(1.0);
        fits.then(|| with(1, falling < rising))
    }
}
