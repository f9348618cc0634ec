//! A function as a sum of amplitudes times cosines and sines of phases.

use super::sum::Sum;
use numcert_kernel::term::{Context, Id, Unary};
use numcert_rules::laws::in_x;
use rug::Rational;
use std::collections::BTreeMap;

/// For each phase, the amplitudes of its cosine and of its sine.
#[derive(Clone, Default)]
pub struct Waves(pub BTreeMap<Sum, [Sum; 2]>);

impl Waves {
    /// Of a phase and its negation, only one is kept.
    pub fn add(&mut self, phase: Sum, [cos, sin]: [Sum; 2]) {
        let sign = phase.0.first_key_value().map_or(0, |(_, c)| c.cmp0() as i32);
        let [old_cos, old_sin] = self.0.entry(phase.scaled(sign)).or_default();
        *old_cos = cos.plus(old_cos);
        *old_sin = sin.scaled(sign).plus(old_sin);
    }

    /// The product with the cosine or the sine of an angle.
    pub fn times(&self, op: Unary, angle: &Sum) -> Self {
        let mut product = Self::default();
        for (phase, [cos, sin]) in &self.0 {
            for sign in [1, -1] {
                let half = |sign: i32| Rational::from((sign, 2));
                let amplitudes = match op {
                    Unary::Cos => [cos.scaled(half(1)), sin.scaled(half(1))],
                    _ => [sin.scaled(half(-sign)), cos.scaled(half(sign))],
                };
                product.add(angle.scaled(sign).plus(phase), amplitudes);
            }
        }
        product
    }

    pub fn text(&self, context: &Context) -> Option<String> {
        let mut summands = Vec::new();
        for (phase, amplitudes) in &self.0 {
            for (amplitude, name) in
                amplitudes.iter().zip(["cos", "sin"]).filter(|(amplitude, _)| !amplitude.0.is_empty())
            {
                let wave =
                    if phase.0.is_empty() { "1".into() } else { format!("{name}({})", phase.text(&context.terms)?) };
                summands.push(format!("({})*{wave}", amplitude.text(&context.terms)?));
            }
        }
        Some(if summands.is_empty() { "0".into() } else { summands.join(" + ") })
    }

    /// A term that is at least as large, nearly, and does not oscillate.
    pub fn envelope(&self, context: &mut Context) -> Option<Id> {
        let sizes =
            self.0.values().flatten().map(|amplitude| Some(format!("abs({})", amplitude.text(&context.terms)?)));
        let text = sizes.collect::<Option<Vec<_>>>()?.join(" + ");
        in_x(&mut context.terms, &text).ok()
    }

    /// One round by parts: these waves are the derivative of the first result, plus the second.
    pub fn by_parts(&self, context: &mut Context) -> Option<[Self; 2]> {
        let (mut primitive, mut rest) = (Self::default(), Self::default());
        for (phase, [cos, sin]) in &self.0 {
            let frequency = phase.derivative(context)?;
            let text = frequency.text(&context.terms)?;
            let per_frequency = frequency.inverse().unwrap_or(Sum::power(in_x(&mut context.terms, &text).ok()?, -1));
            let [of_sin, of_cos] = [cos.times(&per_frequency)?, sin.times(&per_frequency)?.scaled(-1)];
            rest.add(phase.clone(), [of_cos.derivative(context)?.scaled(-1), of_sin.derivative(context)?.scaled(-1)]);
            primitive.add(phase.clone(), [of_cos, of_sin]);
        }
        Some([primitive, rest])
    }

    pub fn plus(mut self, other: &Self) -> Self {
        other.0.iter().for_each(|(phase, amplitudes)| self.add(phase.clone(), amplitudes.clone()));
        self
    }

    pub fn summands(&self) -> usize {
        self.0.values().flatten().map(|amplitude| amplitude.0.len()).sum()
    }
}
