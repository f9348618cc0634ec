//! A part of a range, on its way to becoming a piece.

use crate::numeric::real::Real;
use crate::numeric::unmetered::{DyadicExt, decimal};
use numcert_cert_format::evidence::{Chart, Point, Side};
use numcert_kernel::arithmetic::Round;
use numcert_kernel::term::Id;
use rug::{Float, ops::Pow};

/// A point where regions meet.
#[derive(Clone, Debug)]
pub struct Mark {
    pub point: Point,
    pub term: Id,
    /// Whether something vanishes or is singular there, so that the regions beside it are measured from it.
    pub is_special: bool,
}

/// In place of the power of a chart from an end: the power 1, with the fine steps.
pub const FINE: u32 = 0;

pub fn chart_from(side: Side, power: u32) -> Chart {
    if power == FINE { Chart::Fine { side } } else { Chart::From { side, power } }
}

/// The chart from a special end.
#[derive(Clone, Copy, Debug)]
pub struct Anchoring {
    pub side: Side,
    /// Or `FINE`.
    pub power: u32,
    /// Whether the chart leaves a function that models converge on. If not, the region has to shrink.
    pub is_smooth: bool,
}

#[derive(Clone, Debug)]
pub enum Shape {
    Plain,
    Around(Mark),
    From(Anchoring),
}

#[derive(Clone, Debug)]
pub struct Region {
    pub ends: [Mark; 2],
    /// Numbers that are certainly not outside the ends, and very near them. They may be infinite.
    pub inner: [Float; 2],
    pub outermost: [bool; 2],
    pub shape: Shape,
    /// The splits that led here.
    pub depth: u32,
    /// How many of the latest of those were because a rule did not apply at all.
    pub failures: u32,
}

impl Region {
    pub fn chart(&self) -> Chart {
        match &self.shape {
            Shape::Plain => Chart::Plain,
            Shape::Around(mark) => Chart::Around(mark.point.clone()),
            &Shape::From(Anchoring { side, power, .. }) => chart_from(side, power),
        }
    }

    pub fn width(&self) -> Float {
        self.inner[1].clone() - &self.inner[0]
    }

    /// How many leading bits its points have in common.
    pub fn narrowness(&self) -> f64 {
        let shared = self.inner[0].level().max(self.inner[1].level()) - self.width().level();
        if shared.is_finite() { shared.max(0.0) } else { 0.0 }
    }

    /// The anchored end, then the other.
    pub fn seen_from(&self, side: Side) -> [&Float; 2] {
        if side == Side::Left { self.inner.each_ref() } else { [&self.inner[1], &self.inner[0]] }
    }

    /// The point that the chart takes `t` to.
    pub fn at(&self, t: &Float) -> Float {
        let precision = t.prec().max(self.inner[0].prec()) + self.narrowness() as u32;
        let share: Float = (Float::with_val(precision, t) + 1) / 2;
        let (side, power) =
            if let Shape::From(anchoring) = self.shape { (anchoring.side, anchoring.power) } else { (Side::Left, 1) };
        let [from, to] = self.seen_from(side);
        let share = share.pow(power.max(1));
        if from.is_infinite() { to / share } else { share * Float::with_val(precision, to - from) + from }
    }
}

/// The number with the fewest bits that is within `tolerance` of `x`, or one near that.
pub fn shortened(x: &Float, tolerance: &Float) -> Float {
    let unit = tolerance.get_exp().unwrap_or(i32::MIN / 2) - 1;
    if tolerance.is_normal() && x.is_normal() { (x.clone() >> unit).round() << unit } else { x.clone() }
}

/// A place for a message, to about six digits more than it takes to tell the points of a region apart.
pub fn describe(x: &Float, narrowness: f64) -> String {
    if x.is_infinite() {
        return if *x > 0 { "inf" } else { "-inf" }.into();
    }
    let (digits, exact) = (6 + (narrowness / 3.3).min(14.0) as u32, crate::numeric::convert::to_dyadic(x, 0));
    let nudged = exact.plus(&exact.shifted(-100), 200, Round::Up).abs();
    let text = decimal(&nudged, digits, Round::Down);
    format!("{}{}", if *x < 0 { "-" } else { "" }, text.unwrap_or_default())
}
