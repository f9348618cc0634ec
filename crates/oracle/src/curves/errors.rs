//! The errors of floating-point code along its range, under the bound that is proved there.

use super::figure::{Curve, Figure, Mark, Role, Units, short};
use super::labels::first_variable;
use crate::clock::Clock;
use crate::floats::{Profile, Unit, profile};
use numcert_cert_format::evidence::Proof;
use numcert_checker::Statement;
use rug::Float;

/// `None` unless the item is such a bound.
pub fn figure(statement: &Statement, proof: Option<&Proof>, clock: &Clock) -> Option<Figure> {
    let Profile { is_logarithmic, unit, claimed, bound, samples, worst } = profile(statement, proof, clock)?;
    let variable = first_variable(statement)?;
    let real = |value: f64| Float::with_val(64, value);
    let name = if is_logarithmic { format!("log2(abs({variable}))") } else { variable.clone() };
    let x = Units::new(&name, [real(bound.first()?.0), real(bound.last()?.0)]);
    let ratios = bound.iter().chain(&samples).map(|point| point.1).chain([1.0, worst.ratio]);
    let top = ratios.filter(|ratio| ratio.is_finite()).fold(0.0, f64::max).min(4.0 * worst.ratio.max(1.0));
    let label = match unit {
        Unit::Ulp => "error in ulps",
        Unit::Absolute => "absolute error",
        Unit::Relative => "relative error",
        _ => "error over the bound",
    };
    let y = Units::new(label, [real(0.0), claimed.clone() * top * 1.05]);
    let placed = |&(at, ratio): &(f64, f64)| (x.of(&real(at)), y.of(&(claimed.clone() * ratio)));
    let curve = |label: &str, role, points: &[(f64, f64)]| Curve {
        label: label.into(),
        role,
        points: points.iter().map(placed).collect(),
    };
    let is_proved = proof.is_some_and(|proof| crate::floats::cover_of(proof, 0).is_some());
    let curves = vec![
        curve(if is_proved { "proved bound" } else { "least bound that the rules give" }, Role::Function, &bound),
        curve("claimed", Role::Bound, &[(bound.first()?.0, 1.0), (bound.last()?.0, 1.0)]),
        curve("sampled errors", Role::Samples, &samples),
    ];
    let label = format!("worst found: {} at {}", short(&(claimed.clone() * worst.ratio), 4), worst.input);
    let marks = vec![Mark { label, at: placed(&(worst.at, worst.ratio)) }];
    Some(Figure { x: x.axis, y: y.axis, curves, cuts: Vec::new(), cuts_label: String::new(), marks, tiles: Vec::new() })
}
