//! Multipliers for the constraints that cross a box.

use super::landscape::{bounds, inner_point};
use super::scout::{Scout, tried};
use crate::numeric::convert::{to_dyadic, to_f64, to_number};
use crate::stuck::Found;
use numcert_cert_format::evidence::{Node, Number};
use numcert_kernel::fault::Checked;
use numcert_rules::boxes::Cell;
use rug::Float;

/// An aim on a box, nearly: its value at the centre, and what each variable adds at the end of its step.
#[derive(Clone)]
pub struct Plane {
    pub value: f64,
    pub rises: Vec<f64>,
}

impl Plane {
    pub fn highest(&self) -> f64 {
        self.value + self.swing()
    }

    pub fn swing(&self) -> f64 {
        self.rises.iter().map(|rise| rise.abs()).sum()
    }

    fn plus(&self, weight: f64, other: &Self) -> Self {
        let rises = self.rises.iter().zip(&other.rises).map(|(own, added)| own + weight * added).collect();
        Self { value: self.value + weight * other.value, rises }
    }
}

/// Aims at one gap alone.
pub fn aim_at(gap: usize) -> Node {
    Node::Aim(vec![(gap as u32, Number { mantissa: vec![1], exponent: 0 })])
}

/// `None` if it is not defined at the centre, or not bounded.
pub fn plane(scout: &mut Scout, cell: &Cell) -> Found<Option<Plane>> {
    let Scout { context, field, .. } = scout;
    let mut find = || -> Checked<Plane> {
        field.enter(context, cell, true)?;
        let mut plane =
            Plane { value: bounds(&field.at_centre(context, &cell.aim, &[])?)[1], rises: vec![0.0; cell.axes.len()] };
        for (variable, step) in field.steps().to_vec() {
            let slope = inner_point(bounds(&field.at_centre(context, &cell.aim, &[variable])?));
            plane.rises[variable] = slope * to_f64(&step, 0);
        }
        Ok(plane)
    };
    Ok(tried(find())?.filter(|plane| plane.highest().is_finite()))
}

/// The weights that bring the highest point of the first plane lowest, one at a time, and the plane that they give.
/// That height is convex in a weight, and turns where a variable's rise is 0.
pub fn multipliers(first: &Plane, others: &[(usize, Plane)]) -> (Node, Plane) {
    /// Of each constraint's swing, for the curvature that its plane leaves out.
    const PENALTY: f64 = 0.01;
    let (mut weights, mut sum) = (vec![0.0; others.len()], first.clone());
    for _ in 0..others.len().min(3) {
        for (weight, (_, other)) in weights.iter_mut().zip(others) {
            let rest = sum.plus(-*weight, other);
            let turns = rest.rises.iter().zip(&other.rises).map(|(own, added)| -own / added);
            let cost = |weight: f64| rest.plus(weight, other).highest() + PENALTY * weight * other.swing();
            let candidates = [0.0].into_iter().chain(turns.filter(|turn| turn.is_finite() && *turn > 0.0));
            *weight = candidates.min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(0.0);
            sum = rest.plus(*weight, other);
        }
    }
    let used = others.iter().zip(weights).filter(|(_, weight)| *weight > 0.0).map(|((gap, _), weight)| (*gap, weight));
    let short = |(gap, weight): (usize, f64)| (gap as u32, to_number(&to_dyadic(&Float::with_val(15, weight), 0)));
    (Node::Aim([(0, 1.0)].into_iter().chain(used).map(short).collect()), sum)
}
