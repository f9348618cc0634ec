//! A figure, and the change of units that lets hardware floats hold it.

use crate::numeric::real::Real;
use rug::{Float, ops::Pow};

/// Curves over one variable, or a map of two.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Figure {
    /// The variable.
    pub x: Axis,
    /// The values, or the second variable.
    pub y: Axis,
    /// The first is the main one.
    pub curves: Vec<Curve>,
    /// Where the pieces or steps of the evidence meet.
    pub cuts: Vec<f64>,
    /// What those are called, such as `12 pieces`.
    pub cuts_label: String,
    /// The worst point, or the roots.
    pub marks: Vec<Mark>,
    /// They cover a map.
    pub tiles: Vec<Tile>,
}

/// A part of a map.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tile {
    /// Two that are opposite, in the units of the axes.
    pub corners: [(f64, f64); 2],
    /// How the claim fares at its middle.
    pub tone: Tone,
}

/// How a claim fares at a point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Tone {
    /// With this much room, from 0 to 1 for the most on the map.
    Holds(f64),
    /// By this much, on the same scale.
    Fails(f64),
    /// A side has no value.
    Undefined,
    /// A constraint fails.
    LetOff,
}

/// An axis. Numbers that are very small, very large or very close together are shifted and scaled.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Axis {
    /// The name, with any shift and scale.
    pub label: String,
    /// The least and the greatest value to show.
    pub range: [f64; 2],
    /// Whether the range and all points hold the power of ten of a value.
    pub is_logarithmic: bool,
}

/// What a curve stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// A function.
    Function,
    /// A function whose area matters.
    Integrand,
    /// What a function is to stay under or above.
    Bound,
    /// Single values, which no line joins.
    Samples,
}

/// Samples of one function.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Curve {
    /// It is empty for the mirror image of a bound.
    pub label: String,
    /// What it stands for.
    pub role: Role,
    /// From left to right. The value is NaN where there is none.
    pub points: Vec<(f64, f64)>,
}

/// A point of note.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mark {
    /// It is empty if an earlier mark speaks for this one too.
    pub label: String,
    /// In the units of the axes.
    pub at: (f64, f64),
}

pub(super) struct Units {
    offset: Float,
    unit: Float,
    pub axis: Axis,
}

impl Units {
    pub fn new(name: &str, [low, high]: [Float; 2]) -> Self {
        let size = low.clone().abs().max(&high.clone().abs());
        let margin = if low < high {
            low.like(0.0)
        } else if size.is_zero() {
            low.like(1.0)
        } else {
            size.clone() / 2
        };
        let (low, high) = (low - &margin, high + &margin);
        let width = high.clone() - &low;
        let decade = |value: &Float| (value.level() / 10_f64.log2()).floor() as i32;
        let power = |exponent: i32| low.like(10.0).pow(exponent);
        let (mut label, mut offset) = (name.to_string(), low.like(0.0));
        if width.level() < size.level() - 12.0 {
            let step = power(decade(&width) + 1);
            offset = (low.clone() / &step).round() * step;
            let digits = (decade(&size) - decade(&width)).clamp(1, 40) as usize;
            label = format!("{name} {} {}", if offset < 0 { "+" } else { "-" }, short(&offset.clone().abs(), digits));
        }
        let exponent = decade(&(low.clone() - &offset).abs().max(&(high.clone() - &offset).abs()));
        let exponent = if (-2..5).contains(&exponent) { 0 } else { exponent };
        if exponent != 0 {
            label = format!("{label}, in units of 1e{exponent}");
        }
        let mut units =
            Self { offset, unit: power(exponent), axis: Axis { label, range: [0.0; 2], is_logarithmic: false } };
        units.axis.range = [units.of(&low), units.of(&high)];
        units
    }

    pub fn of(&self, value: &Float) -> f64 {
        if value.is_finite() { ((value.clone() - &self.offset) / &self.unit).to_f64() } else { f64::NAN }
    }
}

/// The nearest number of so many digits, without idle zeros.
pub(super) fn short(value: &Float, digits: usize) -> String {
    let text = format!("{value:.digits$e}");
    let Some((mantissa, exponent)) = text.split_once('e') else { return text };
    let mantissa = mantissa.trim_end_matches('0').trim_end_matches('.');
    match text.parse::<f64>() {
        Ok(plain) if digits <= 15 && (1e-3..1e7).contains(&plain.abs()) => plain.to_string(),
        _ if exponent == "0" => mantissa.into(),
        _ => format!("{mantissa}e{exponent}"),
    }
}
