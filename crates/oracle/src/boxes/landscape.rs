//! Values at points, and the climb toward a counterexample.

use crate::numeric::convert::to_f64;
use crate::numeric::dice::Dice;
use crate::numeric::machine::Machine;
use numcert_kernel::arithmetic::Round;
use numcert_kernel::range::Gap;
use numcert_kernel::term::Context;
use numcert_rules::boxes::{Cell, Extent};

const MACHINE_BITS: u32 = 113;
/// An infinite range is sampled up to about this size.
const FAR: f64 = 1e12;

/// The ends of an extent, roughly.
pub fn bounds(extent: &Extent) -> [f64; 2] {
    [Round::Down, Round::Up].map(|side| match extent.end(side) {
        end if end.infinity != 0 => f64::INFINITY * f64::from(end.infinity),
        end => to_f64(&end.at, 0),
    })
}

/// Some point well inside.
pub fn inner_point([low, high]: [f64; 2]) -> f64 {
    match (low.is_finite(), high.is_finite()) {
        (true, true) => low / 2.0 + high / 2.0,
        (true, false) => low + low.abs().max(1.0),
        (false, true) => high - high.abs().max(1.0),
        (false, false) => 0.0,
    }
}

/// How near a point is to being a counterexample. Points that meet the constraints come above all others.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Height {
    /// The least that a constraint's gap is. It is not positive.
    Outside(f64),
    /// The excess of the claim.
    Inside(f64),
    Undefined,
}

impl Height {
    pub fn is_suspect(self) -> bool {
        self >= Self::Inside(0.0)
    }
}

#[derive(Clone)]
pub struct Landscape {
    machine: Machine,
    gaps: Vec<(usize, bool)>,
    /// For each variable, with an open end moved a little way in.
    pub ranges: Vec<[f64; 2]>,
}

impl Landscape {
    pub fn new(context: &mut Context, gaps: &[Gap], whole: &Cell) -> Self {
        let machine = Machine::new(context, &gaps.iter().map(|gap| gap.excess).collect::<Vec<_>>(), MACHINE_BITS);
        let inside = |extent: &Extent| {
            let [low, high] = bounds(extent);
            let margin = |side, end: f64| if extent.end(side).is_open() { 1e-12 * end.abs().max(1e-3) } else { 0.0 };
            let reach = |other: f64| if other.is_finite() { FAR.max(2.0 * other.abs()) } else { FAR };
            let near = if low.is_finite() { low + margin(Round::Down, low) } else { -reach(high) };
            [near, if high.is_finite() { high - margin(Round::Up, high) } else { reach(low) }.max(near)]
        };
        let ranges = whole.axes.iter().map(|axis| inside(&axis.extent)).collect();
        Self { gaps: gaps.iter().map(|gap| (machine.place(gap.excess), gap.strict)).collect(), machine, ranges }
    }

    pub fn height(&mut self, point: &[f64]) -> Height {
        self.machine.go_to(point.iter().copied());
        let mut worst: Option<f64> = None;
        for &(place, strict) in &self.gaps[1..] {
            let gap = self.machine.value(place);
            if *gap < 0 || (!strict && *gap == 0) || gap.is_nan() {
                let gap = if gap.is_nan() { f64::NEG_INFINITY } else { gap.to_f64() };
                worst = Some(worst.map_or(gap, |worst| worst.min(gap)));
            }
        }
        match (worst, self.machine.value(self.gaps[0].0)) {
            (Some(worst), _) => Height::Outside(worst),
            (None, excess) if excess.is_nan() => Height::Undefined,
            (None, excess) => Height::Inside(excess.to_f64()),
        }
    }

    /// Whether the claim is undefined at a point, or fails by more than any rounding here could explain.
    pub fn is_clearly_bad(&mut self, point: &[f64]) -> bool {
        let is_in_range = point.iter().zip(&self.ranges).all(|(x, [low, high])| low <= x && x <= high);
        is_in_range && self.height(point) > Height::Inside(1e-25)
    }

    /// Evenly, or at an end, or with any size.
    pub fn any_point(&self, dice: &mut Dice) -> Vec<f64> {
        let coordinate = |&[low, high]: &[f64; 2]| match dice.roll() % 8 {
            _ if high - low > 1e6 => {
                let (origin, size) =
                    (0.0_f64.clamp(low, high), (dice.fraction().powi(2) * 24.0 - 4.0).exp2() * dice.fraction());
                let is_up = origin == low || (origin < high && dice.roll().is_multiple_of(2));
                (origin + if is_up { size } else { -size }).clamp(low, high)
            }
            0 => low,
            1 => high,
            _ => low + (high - low) * dice.fraction(),
        };
        self.ranges.iter().map(coordinate).collect()
    }

    /// Hooke and Jeeves's pattern search, for at most so many values. The first steps are `reach` of each range.
    pub fn climb(&mut self, mut point: Vec<f64>, reach: f64, most_values: usize) -> (Height, Vec<f64>) {
        let first_step = |(&[low, high], x): (&[f64; 2], &f64)| reach * (high - low).min(8.0 * x.abs().max(1.0));
        let mut steps: Vec<_> = self.ranges.iter().zip(&point).map(first_step).collect();
        let mut height = self.height(&point);
        for _ in 0..most_values / (2 * point.len() + 1) {
            let before = point.clone();
            for (index, step) in steps.iter_mut().enumerate() {
                let mut moved = |step: f64| {
                    let mut next = point.clone();
                    next[index] += step;
                    self.improve(&mut point, &mut height, next)
                };
                *step *= if moved(*step) {
                    1.5
                } else if moved(-*step) {
                    -1.0
                } else {
                    0.4
                };
            }
            let onward = point.iter().zip(&before).map(|(now, before)| 2.0 * now - before).collect();
            self.improve(&mut point, &mut height, onward);
            if height == Height::Undefined || steps.iter().zip(&point).all(|(step, x)| step.abs() <= 1e-11 * x.abs()) {
                break;
            }
        }
        (height, point)
    }

    fn improve(&mut self, point: &mut Vec<f64>, height: &mut Height, mut next: Vec<f64>) -> bool {
        next.iter_mut().zip(&self.ranges).for_each(|(x, &[low, high])| *x = x.clamp(low, high));
        let Some(higher) = (next != *point).then(|| self.height(&next)).filter(|found| found > height) else {
            return false;
        };
        (*point, *height) = (next, higher);
        true
    }

    /// The tops of climbs from the best of some points at random, the highest first.
    pub fn tops(&mut self, samples: usize, climbs: usize, most_values: usize) -> Vec<(Height, Vec<f64>)> {
        let (mut dice, by_height) = (Dice(samples as u64), |a: &(Height, _), b: &(Height, _)| {
            b.0.partial_cmp(&a.0).unwrap_or(std::cmp::Ordering::Equal)
        });
        let points: Vec<_> = (0..samples).map(|_| self.any_point(&mut dice)).collect();
        let mut starts: Vec<_> = points.into_iter().map(|point| (self.height(&point), point)).collect();
        starts.sort_by(by_height);
        let mut tops: Vec<_> =
            starts.into_iter().take(climbs).map(|start| self.climb(start.1, 0.05, most_values)).collect();
        tops.sort_by(by_height);
        tops
    }
}
