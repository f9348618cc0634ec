//! What a guess needs of a number with more bits than a hardware float: one of a few words, or else MPFR's.

use super::convert::{float_series, to_bytes};
use super::fixed::Fixed;
use super::real::Real;
use super::tables::kept;
use numcert_cert_format::evidence::{Integer, Polynomial};
use numcert_kernel::arithmetic::Model;
use rug::{Float, float::Constant};
use std::f64::consts::{LN_2, TAU};

/// `quickest!(places, function(..))` calls a function that is generic over [`Precise`], with the quickest type that has
/// that many places after the point.
macro_rules! quickest {
    ($places:expr, $function:ident $arguments:tt) => {{
        use $crate::numeric::fixed::Fixed;
        match $places {
            places if places <= Fixed::<2>::PLACES => $function::<Fixed<2>> $arguments,
            places if places <= Fixed::<3>::PLACES => $function::<Fixed<3>> $arguments,
            places if places <= Fixed::<4>::PLACES => $function::<Fixed<4>> $arguments,
            places if places <= Fixed::<5>::PLACES => $function::<Fixed<5>> $arguments,
            places if places <= Fixed::<7>::PLACES => $function::<Fixed<7>> $arguments,
            _ => $function::<rug::Float> $arguments,
        }
    }};
}
pub(crate) use quickest;

/// Past this, `quickest!` takes MPFR.
pub const MAX_FIXED_PLACES: u32 = Fixed::<7>::PLACES;
/// The greatest index of a root that every type can take.
pub const MAX_INDEX: u32 = 8;

pub trait Precise: Real {
    /// The coefficients over `2^scale`. There is at least one.
    fn series(model: &Model, scale: i64, precision: u32) -> Vec<Self>;
    /// The least `k` with `|self| < 2^k`, unless it is 0.
    fn top(&self) -> Option<i32>;
    /// The nearest multiple of `2^unit`, unless it is not finite.
    fn in_units(self, unit: i32) -> Option<Integer>;
    fn root(self, index: u32) -> Self;
    /// `exp(x) / 2^scale`, to about this many places.
    fn exponential(scale: i32, places: u32) -> impl Fn(Self) -> Self;
    /// The cosine and the sine, likewise.
    fn circle(places: u32) -> impl Fn(Self) -> [Self; 2];
}

/// The series times `2^scale`, to `bits` places below the top of its largest coefficient. `None` if it is not finite.
pub fn to_polynomial<T: Precise>(series: Vec<T>, scale: i64, bits: u32) -> Option<Polynomial> {
    let unit = series.iter().filter_map(T::top).max().unwrap_or(0) - bits as i32;
    let mut coefficients = series.into_iter().map(|c| c.in_units(unit)).collect::<Option<Vec<_>>>()?;
    while coefficients.last().is_some_and(Vec::is_empty) {
        coefficients.pop();
    }
    Some(Polynomial { exponent: i64::from(unit) + scale, coefficients })
}

impl Precise for Float {
    fn series(model: &Model, scale: i64, precision: u32) -> Vec<Self> {
        float_series(model, scale, precision)
    }

    fn top(&self) -> Option<i32> {
        self.get_exp()
    }

    fn in_units(self, unit: i32) -> Option<Integer> {
        Some(to_bytes(&(self >> unit).to_integer()?))
    }

    fn root(self, index: u32) -> Self {
        if index == 2 { self.sqrt() } else { Float::root(self, index) }
    }

    fn exponential(scale: i32, _: u32) -> impl Fn(Self) -> Self {
        move |x| x.exp() >> scale
    }

    fn circle(_: u32) -> impl Fn(Self) -> [Self; 2] {
        |x| {
            let zero = x.like(0.0);
            let (sine, cosine) = x.sin_cos(zero);
            [cosine, sine]
        }
    }
}

/// An argument is a multiple of a step, whose value is in a table, and a rest for a power series. There are this many
/// steps in `log 2`, and in a turn.
const STEPS: i64 = 256;

struct Tables<const N: usize> {
    inverse_factorials: Vec<Fixed<N>>,
    log_step: Fixed<N>,
    powers_of_two: Vec<Fixed<N>>,
    angle_step: Fixed<N>,
    cosines: Vec<Fixed<N>>,
}

impl<const N: usize> Tables<N> {
    /// The recurrences lose some of the last places, no more than a transform does.
    fn new() -> Self {
        let (bits, fixed) = (Fixed::<N>::PLACES + 32, |value: &Float| Fixed::nearest(value, 0));
        let log_step = Float::with_val(bits, Constant::Log2) / STEPS;
        let angle_step = Float::with_val(bits, Constant::Pi) / (STEPS / 2);
        let ratio = fixed(&log_step.clone().exp());
        let powers = std::iter::successors(Some(Fixed::of(1.0)), |power| Some(power.product(&ratio)));
        let [cosine, sine] = Float::circle(bits)(angle_step.clone()).map(|value| fixed(&value));
        let turned =
            std::iter::successors(Some([Fixed::of(1.0), Fixed::ZERO]), |&point| Some(rotated(point, [cosine, sine])));
        let inverse_factorial = |value: &mut Float, k: u32| {
            *value /= k.max(1);
            Some(fixed(value))
        };
        Self {
            inverse_factorials: (0..bits / 6).scan(Float::with_val(bits, 1), inverse_factorial).collect(),
            log_step: fixed(&log_step),
            powers_of_two: powers.take(STEPS as usize).collect(),
            angle_step: fixed(&angle_step),
            cosines: turned.take(STEPS as usize).map(|point| point[0]).collect(),
        }
    }

    /// How many terms a series needs for an argument of at most half of `step`.
    fn terms(&self, step: f64, places: u32) -> usize {
        let (fall, wanted) = ((step / 2.0).log2(), -f64::from(places));
        let level = |level: &mut f64, k: usize| Some(std::mem::replace(level, *level + fall - (k as f64).log2()));
        (1..self.inverse_factorials.len()).scan(0.0, level).take_while(|&level| level > wanted).count()
    }
}

fn rotated<const N: usize>([x, y]: [Fixed<N>; 2], [cosine, sine]: [Fixed<N>; 2]) -> [Fixed<N>; 2] {
    let mut point = [x.product(&cosine), y.product(&cosine)];
    point[0] -= &y.product(&sine);
    point[1] += &x.product(&sine);
    point
}

fn horner<'a, const N: usize>(coefficients: impl DoubleEndedIterator<Item = &'a Fixed<N>>, x: &Fixed<N>) -> Fixed<N> {
    let step = |mut sum: Fixed<N>, coefficient: Fixed<N>| {
        sum *= x;
        sum += &coefficient;
        sum
    };
    coefficients.rev().copied().reduce(step).unwrap_or(Fixed::ZERO)
}

impl<const N: usize> Precise for Fixed<N> {
    fn series(model: &Model, scale: i64, _: u32) -> Vec<Self> {
        let coefficient = |(is_negative, words)| Self::new(is_negative, words, model.exponent() - scale);
        let series: Vec<_> = model.words().map(coefficient).collect();
        if series.is_empty() { vec![Self::ZERO] } else { series }
    }

    fn top(&self) -> Option<i32> {
        Fixed::top(self)
    }

    fn in_units(self, unit: i32) -> Option<Integer> {
        Some(self.to_bytes(unit))
    }

    fn root(self, index: u32) -> Self {
        let scale = Fixed::top(&self).unwrap_or(0).div_euclid(index as i32);
        let size = self.abs().shifted(-scale * index as i32);
        let inverse = size.inverse_root(index);
        (1..index).fold(size, |root, _| root.product(&inverse)).shifted(scale).negated_if(self.is_negative())
    }

    fn exponential(scale: i32, places: u32) -> impl Fn(Self) -> Self {
        let tables = kept(0, 0, Tables::<N>::new);
        let terms = tables.terms(LN_2 / STEPS as f64, places);
        move |x| {
            let steps = (x.to_f64() * (STEPS as f64 / LN_2)).round() as i64;
            let mut rest = tables.log_step.times(-steps);
            rest += &x;
            let power = &tables.powers_of_two[steps.rem_euclid(STEPS) as usize];
            horner(tables.inverse_factorials[..terms].iter(), &rest)
                .product(power)
                .shifted(steps.div_euclid(STEPS) as i32 - scale)
        }
    }

    fn circle(places: u32) -> impl Fn(Self) -> [Self; 2] {
        let tables = kept(0, 0, Tables::<N>::new);
        let terms = tables.terms(TAU / STEPS as f64, places).max(2);
        move |x| {
            let steps = (x.to_f64() * (STEPS as f64 / TAU)).round() as i64;
            let mut rest = tables.angle_step.times(-steps);
            rest += &x;
            let square = -rest.product(&rest);
            let [even, odd] =
                [0, 1].map(|first| horner(tables.inverse_factorials[first..terms].iter().step_by(2), &square));
            let whole = [steps, steps - STEPS / 4].map(|steps| tables.cosines[steps.rem_euclid(STEPS) as usize]);
            rotated([even, odd.product(&rest)], whole)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::dice::Dice;

    fn agrees_with_mpfr<const N: usize>() {
        let (mut dice, places) = (Dice(1), Fixed::<N>::PLACES);
        let assert_close = |found: Fixed<N>, truth: Float, lost: f64, what: &str| {
            assert!((found.to_float() - &truth).level() < lost - f64::from(places), "{what}: {found:?} is not {truth}");
        };
        for round in 0..200 {
            let [a, b] = [(); 2].map(|()| {
                Fixed::<N>::nearest(&((Float::with_val(900, dice.fraction()) * 40_u32).sin() << (round % 5)), 0)
            });
            let [x, y] = [a, b].map(|value| Float::with_val(900, value.to_float()));
            assert_eq!(a.partial_cmp(&b), x.partial_cmp(&y));
            assert_eq!(
                (Fixed::top(&a), a.to_bytes(round % 110 - 100)),
                (x.get_exp(), x.clone().in_units(round % 110 - 100).unwrap())
            );
            assert_close(a.product(&b), x.clone() * &y, 2.0, "a product");
            let mut quotient = a;
            quotient /= &b;
            assert_close(quotient, x.clone() / &y, 14.0 - y.level().min(0.0), "a quotient");
            assert_close(Precise::root(a, 3), x.clone().cbrt(), 12.0, "a cube root");
            assert_close(Precise::root(a.abs(), 2), x.clone().abs().sqrt(), 12.0, "a square root");
            assert_close(Fixed::exponential(24, places)(a), x.clone().exp() >> 24, 15.0, "an exponential");
            let [cosine, sine] = Fixed::circle(places)(a);
            assert_close(cosine, x.clone().cos(), 12.0, "a cosine");
            assert_close(sine, x.sin(), 12.0, "a sine");
        }
    }

    #[test]
    fn numbers_of_a_few_words_agree_with_mpfr() {
        agrees_with_mpfr::<2>();
        agrees_with_mpfr::<3>();
        agrees_with_mpfr::<7>();
    }
}
