//! The values that an expression takes, from closed forms.

use crate::support::reference::{pi, real};
use rug::Float;

/// For a constant the two are equal.
pub struct Values {
    pub least: Float,
    pub greatest: Float,
}

/// `None` if something is undefined, so that every claim is false.
pub type Truth = Option<Values>;

/// Numbers this close differ only by rounding, since parameters and bounds are far shorter.
pub fn is_tie(a: &Float, b: &Float) -> bool {
    (a.clone() - b).abs() < real(1) >> 700
}

/// An extreme that is approached but not attained is moved inward by this, which only a tie can see.
pub fn hair() -> Float {
    real(1) >> 600
}

pub fn infinity() -> Float {
    real(f64::INFINITY)
}

pub fn between(least: Float, greatest: Float) -> Truth {
    Some(Values { least, greatest })
}

/// Every claim holds on an empty set.
pub fn nothing() -> Truth {
    between(infinity(), -infinity())
}

pub fn among(values: impl IntoIterator<Item = Float>) -> Truth {
    values.into_iter().try_fold(nothing()?, |Values { least, greatest }, value| {
        value.is_finite().then(|| Values { least: least.min(&value), greatest: greatest.max(&value) })
    })
}

pub fn exactly(value: Float) -> Truth {
    among([value])
}

pub fn provided(condition: bool) -> Option<()> {
    condition.then_some(())
}

/// The distinct points that are in `[a, b]`. A NaN is in no range.
pub fn inside(a: &Float, b: &Float, points: impl IntoIterator<Item = Float>) -> Option<Vec<Float>> {
    let mut found = Vec::new();
    for point in points {
        if *a <= point && point <= *b && !found.iter().any(|other| is_tie(other, &point)) {
            found.push(point);
        }
    }
    (a <= b).then_some(found)
}

/// The values of `f` on `[a, b]`. It must be monotonic between the `turns`, and these must include its poles.
pub fn over(a: Float, b: Float, turns: impl IntoIterator<Item = Float>, f: impl Fn(Float) -> Float) -> Truth {
    among(inside(&a, &b, turns)?.into_iter().chain([a, b]).map(f))
}

pub fn count(zeros: Vec<Float>) -> Truth {
    exactly(real(zeros.len()))
}

pub fn only(zeros: Vec<Float>) -> Truth {
    provided(zeros.len() == 1).and(among(zeros))
}

pub fn both_signs(x: Float) -> [Float; 2] {
    [-x.clone(), x]
}

/// The angles, plus as many whole turns as any range here can hold.
pub fn periodic(angles: [Float; 2]) -> impl Iterator<Item = Float> {
    angles.into_iter().flat_map(|angle| (-6..=6_i32).map(move |turns| pi() * (2 * turns) + &angle))
}
