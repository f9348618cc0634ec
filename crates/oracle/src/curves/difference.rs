//! A figure of the difference between two sides that a plot cannot tell apart.

use super::figure::{Axis, Curve, Figure, Role, Units};
use crate::numeric::real::Real;
use rug::Float;

/// Curves that are closer than this share of the height look like one.
const UNSEEN: f64 = 0.01;
/// The share of the width on which they must be that close.
const MOSTLY: f64 = 2.0 / 3.0;
/// A difference that spans more powers of ten than this gets a logarithmic scale.
const DECADES: f64 = 3.0;

/// The greater side less the lesser, at each place.
pub struct Margin<'a> {
    pub label: &'a str,
    /// In the units of the axis, from left to right.
    pub places: &'a [f64],
    pub values: Vec<Float>,
}

/// `None` if the sides can be told apart in a plot of this height, or are the same.
pub fn figure(margin: &Margin, x: &Axis, height: &Float) -> Option<Figure> {
    let unseen = (height.clone() * UNSEEN).level() / 10_f64.log2();
    if margin.quantile(MOSTLY)? > unseen {
        return None;
    }
    let greatest = margin.quantile(1.0).filter(|greatest| greatest.is_finite())?;
    let (y, curves) = match margin.quantile(0.1)? {
        small if small.is_finite() && greatest - small > DECADES => {
            let least = margin.quantile(0.01).filter(|least| least.is_finite()).unwrap_or(small);
            margin.logarithmic([least, greatest])
        }
        _ => margin.linear()?,
    };
    let (cuts, marks, tiles) = (Vec::new(), Vec::new(), Vec::new());
    Some(Figure { x: x.clone(), y, curves, cuts, cuts_label: String::new(), marks, tiles })
}

fn decades(value: &Float) -> f64 {
    value.level() / 10_f64.log2()
}

impl Margin<'_> {
    /// The power of ten that its size stays under on this share of the width. Samples crowd where a function is hard,
    /// so each counts for the step to the next.
    fn quantile(&self, share: f64) -> Option<f64> {
        let steps = self.places.windows(2).map(|pair| pair[1] - pair[0]).chain([0.0]);
        let samples = self.values.iter().zip(steps).filter(|(value, _)| value.is_finite());
        let mut sizes: Vec<_> = samples.map(|(value, step)| (decades(value), step)).collect();
        sizes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut left = share * sizes.iter().map(|size| size.1).sum::<f64>();
        let reached = sizes.iter().find(|(_, step)| {
            left -= step;
            left < 0.0
        });
        reached.or(sizes.last()).map(|size| size.0)
    }

    fn curve(&self, label: String, role: Role, height: impl Fn(&Float) -> f64) -> Curve {
        Curve { label, role, points: self.places.iter().copied().zip(self.values.iter().map(height)).collect() }
    }

    fn linear(&self) -> Option<(Axis, Vec<Curve>)> {
        let zero = self.values.first()?.like(0.0);
        let finite = self.values.iter().filter(|value| value.is_finite());
        let low = finite.clone().fold(zero.clone(), Float::min);
        let high = finite.fold(zero, Float::max);
        let room: Float = (high.clone() - &low) / 14;
        let units = Units::new("difference", [low - &room, high + room]);
        let curve = self.curve(self.label.into(), Role::Function, |value| units.of(value));
        Some((units.axis, vec![curve]))
    }

    /// A logarithm has no sign, so the part that fails is a curve of its own.
    fn logarithmic(&self, [least, greatest]: [f64; 2]) -> (Axis, Vec<Curve>) {
        let room = (greatest - least) / 14.0;
        let axis = Axis { label: "difference".into(), range: [least - room, greatest + room], is_logarithmic: true };
        let holds = |value: &Float| if *value > 0 { decades(value) } else { f64::NAN };
        let fails = |value: &Float| if *value < 0 { decades(value) } else { f64::NAN };
        let mut curves = vec![
            self.curve(self.label.into(), Role::Function, holds),
            self.curve("by how much it fails".into(), Role::Bound, fails),
        ];
        curves.retain(|curve| curve.points.iter().any(|point| point.1.is_finite()));
        (axis, curves)
    }
}
