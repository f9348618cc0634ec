//! The real oracle on random expressions. What it proves must agree with MPFR, and must be defined.

use super::attempt::{Tally, noise};
use super::expression::{Expression, Sample, number};
use super::settings::rounds;
use crate::support::random::Random;
use rug::Float;

#[test]
fn constants() {
    let (mut tally, anywhere) = (Tally::default(), number(0));
    for mut random in rounds(400) {
        let (depth, digits) = (random.between(1, 4) as u32, random.between(3, 25));
        let constant = Expression::random(&mut random, depth, false);
        let item = format!("enclose it: {constant} to {digits} digits");
        match constant.at(&anywhere) {
            Sample::Value { value, .. } => tally.attempt(item).demand_around(&value),
            Sample::Undefined => tally.demand_undefined(item, &anywhere),
            Sample::Doubtful => {}
        }
    }
    tally.assert_not_vacuous("constants");
}

/// A function on a range whose ends are eighths, so that they often fall on the edge of a domain.
pub struct Curve {
    pub f: Expression,
    pub ends: [f64; 2],
}

impl Curve {
    const STEPS: u32 = 32;

    pub fn random(random: &mut Random) -> Self {
        let (depth, start, length) =
            (random.between(1, 3) as u32, random.between(-8, 12), random.pick(&[1, 2, 4, 8, 16]));
        Self { f: Expression::random(random, depth, true), ends: [start, start + length].map(|end| end as f64 / 8.0) }
    }

    fn grid([a, b]: [Float; 2]) -> Vec<Float> {
        (0..=Self::STEPS).map(|step| (b.clone() - &a) * step / Self::STEPS + &a).collect()
    }

    pub fn points(&self) -> Vec<Float> {
        Self::grid(self.ends.map(number))
    }

    fn undefined_among(&self, points: &[Float]) -> Option<Float> {
        points.iter().find(|x| matches!(self.f.at(x), Sample::Undefined)).cloned()
    }

    /// The greatest sample, on ever finer grids around the best point. This also climbs a pole between two samples.
    fn peak(&self, height: fn(Float) -> Float) -> Option<Float> {
        let (mut points, mut peak) = (self.points(), None);
        for _ in 0..5 {
            let samples =
                points.iter().enumerate().filter_map(|(index, x)| Some((index, height(self.f.at(x).value()?))));
            let Some((best, value)) = samples.max_by(|a, b| a.1.total_cmp(&b.1)) else { break };
            points = Self::grid([best.max(1) - 1, (best + 1).min(points.len() - 1)].map(|index| points[index].clone()));
            peak = Some(value);
        }
        peak
    }
}

/// A form, the height that it maximises as text and by MPFR, and the sign that turns that maximum into its value.
type Extremum = (&'static str, &'static str, fn(Float) -> Float, i32);

const EXTREMA: [Extremum; 3] =
    [("maximum", "", |y| y, 1), ("minimum", "-", |y| -y, -1), ("supnorm", "abs", Float::abs, 1)];

#[test]
fn extrema_and_inequalities() {
    let mut tally = Tally::default();
    for mut random in rounds(100) {
        let (curve, (form, wrapper, height, sign)) = (Curve::random(&mut random), random.pick(&EXTREMA));
        let Curve { f, ends: [a, b] } = &curve;
        let enclosure = format!("enclose it: {form}({f}, x, {a}, {b}) within 1e-6");
        let at_most = |bound: &Float| format!("claim it: forall x in [{a}, {b}]: {wrapper}({f}) <= {bound:.40}");
        if let Some(x) = curve.undefined_among(&curve.points()) {
            tally.demand_undefined(random.pick(&[enclosure, at_most(&number(1e30))]), &x);
            continue;
        }
        let Some(peak) = curve.peak(height).filter(|peak| peak.clone().abs() < 1e6) else {
            continue;
        };
        let (enclosed, why) = (tally.attempt(enclosure), format!("the height reaches {peak:.40}"));
        let Some([lower, upper]) = enclosed.bounds() else { continue };
        let [lower, upper] = if sign > 0 { [lower, upper] } else { [-upper, -lower] };
        enclosed.demand(peak <= noise(&peak) + &upper, || why.clone());

        let margin = number(1) >> random.between(4, 30) as u32;
        tally.attempt(at_most(&(peak - &margin))).demand_unproved(&why);
        // Samples can miss the peak. So the lower bound is tested by asking for a point near it, which MPFR confirms.
        for bound in [lower - &margin, upper.clone() + &margin] {
            let attempt = tally.attempt(at_most(&bound));
            let is_right = attempt.outcome.verdict() != if bound < upper { "proved" } else { "refuted" };
            attempt.demand(is_right, || format!("that contradicts {}", enclosed.item));
            if let Some([x]) = attempt.counterexample() {
                let fails = f.at(&x).value().is_none_or(|value| height(value) + noise(&bound) > bound);
                attempt.demand(fails && *a <= x && x <= *b, || format!("it does not fail at {x:.40}"));
            }
        }
    }
    tally.assert_not_vacuous("extrema and inequalities");
}

#[test]
fn integrals_of_derivatives() {
    let mut tally = Tally::default();
    for mut random in rounds(100) {
        let curve = Curve::random(&mut random);
        let (f, points, [a, b]) = (&curve.f, curve.points(), curve.ends);
        let [from, to] = random.pick(&[[a, b], [a, b], [b, a]]);
        let integral = |integrand: String| format!("enclose it: integral({integrand}, x, {from}, {to}) within 1e-7");
        if let Some(x) = curve.undefined_among(&points[1..points.len() - 1]) {
            tally.demand_undefined(integral(f.to_string()), &x);
        } else if !f.jumps()
            && let [Some(first), Some(last)] = [from, to].map(|end| f.at(&number(end)).value())
        {
            let slope = if random.one_in(3) { format!("diff({f}, x)") } else { f.derivative() };
            tally.attempt(integral(slope)).demand_around(&(last - first));
        }
    }
    tally.assert_not_vacuous("integrals");
}
