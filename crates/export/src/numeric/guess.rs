//! For each rule of `coq/Guess.v`, a guess with an error that the rule will accept.

use super::floor::positive_floor;
use super::interpolate::interpolate;
use super::model::Model;
use super::setback::{Attempt, Setback};
use numcert_oracle::numerics::evaluate;
use rug::{Float, float::Constant, float::Round, ops::Pow};

/// The error of an exponential grows with the range of its operand, so past this its piece is cut.
const MAX_EXP_SPREAD: u32 = 12;
/// Beyond this an exponential's scale, or the length of the series for `erfc`, is out of Coq's reach.
const MAX_EXP_OPERAND: u32 = 10_000;

/// The evidence for `erfc`.
pub struct Erfc {
    pub terms: u32,
    pub series_bits: u32,
    pub gauss: Model,
    pub guess: Model,
}

/// A guess that claims four times the error that is found here. That covers all in which Coq's intervals differ.
fn claim(guess: Model, error: Float) -> Attempt<Model> {
    let units = (error << 2_u32) >> guess.scale;
    let (error, _) = units.to_integer_round(Round::Up).ok_or(Setback::Imprecise)?;
    Ok(Model { error, ..guess })
}

#[derive(Clone, Copy)]
pub struct Guesser {
    pub bits: u32,
}

impl Guesser {
    fn float(self, value: impl Into<f64>) -> Float {
        Float::with_val(self.bits + 64, value.into())
    }

    /// How far `h` is from `f(u)` at `t = 1`, with the width of Coq's interval for a value of this `magnitude`.
    fn start_error(self, f: fn(Float) -> Float, u: &Model, h: &Model, magnitude: Float) -> Float {
        let mut operand = u.at_one();
        operand.set_prec(operand.prec() + self.bits);
        (f(operand) - h.at_one()).abs() + (magnitude >> self.bits)
    }

    pub fn pi(self) -> Attempt<Model> {
        let guess = Model::nearest(&[Float::with_val(self.bits + 8, Constant::Pi)], 2 - self.bits as i32);
        Ok(Model { error: 1.into(), ..guess.ok_or(Setback::Imprecise)? })
    }

    /// The squares under the denominator, and the guess.
    pub fn quotient(self, u: &Model, v: &Model) -> Attempt<[Model; 2]> {
        let (squares, floor) = positive_floor(&if v.mean() > 0 { v.clone() } else { v.neg() }, self.bits)?;
        let noise = (u.radius() + v.radius() * u.size() / v.size()) / &floor;
        let h = interpolate(self.bits, &[u, v], &noise, |at| at[0].clone() / &at[1])?;
        let error = u.sub(&v.mul(self.bits, &h)).size() / floor;
        Ok([squares, claim(h, error)?])
    }

    /// The squares under the guess, and the guess.
    pub fn sqrt(self, u: &Model) -> Attempt<[Model; 2]> {
        positive_floor(u, self.bits)?;
        let h = interpolate(self.bits, &[u], &(u.radius() / u.size().sqrt()), |at| at[0].clone().sqrt())?;
        let (squares, floor) = positive_floor(&h, self.bits)?;
        let error = u.sub(&h.mul(self.bits, &h)).size() / &floor;
        let h = claim(h, error)?;
        if h.radius() < floor { Ok([squares, h]) } else { Err(Setback::Imprecise) }
    }

    pub fn exp(self, u: &Model) -> Attempt<Model> {
        if u.radius() > 0.125 {
            return Err(Setback::Imprecise);
        } else if u.spread() > MAX_EXP_SPREAD {
            return Err(Setback::Wide);
        } else if u.size() > MAX_EXP_OPERAND {
            return Err(Setback::Beyond(format!("needs the exponential of a number beyond {MAX_EXP_OPERAND}")));
        }
        let ratio = (u.spread() * 2_u32).exp();
        let h = interpolate(self.bits, &[u], &(u.radius() * u.lower().exp()), |at| at[0].clone().exp())?;
        let residual = h.slope().sub(&u.slope().mul(self.bits, &h)).size();
        let of_polynomial: Float = (self.start_error(Float::exp, u, &h, h.size()) + residual * 2) * ratio;
        let error = (h.size() + &of_polynomial) * u.radius() * 3 + of_polynomial;
        claim(h, error)
    }

    /// The cosine and the sine.
    pub fn circle(self, u: &Model) -> Attempt<[Model; 2]> {
        let c = interpolate(self.bits, &[u], &u.radius(), |at| at[0].clone().cos())?;
        let s = interpolate(self.bits, &[u], &u.radius(), |at| at[0].clone().sin())?;
        let magnitude = u.size().max(&self.float(1));
        let start =
            self.start_error(Float::cos, u, &c, magnitude.clone()) + self.start_error(Float::sin, u, &s, magnitude);
        let of_cosine = c.slope().add(&u.slope().mul(self.bits, &s)).size();
        let of_sine = s.slope().sub(&u.slope().mul(self.bits, &c)).size();
        let error: Float = start + (of_cosine + of_sine) * 2 + u.radius();
        Ok([claim(c, error.clone())?, claim(s, error)?])
    }

    /// The squares under the operand, and the guess.
    pub fn ln(self, u: &Model) -> Attempt<[Model; 2]> {
        let (squares, floor) = positive_floor(u, self.bits)?;
        let h = interpolate(self.bits, &[u], &(u.radius() / &floor), |at| at[0].clone().ln())?;
        let residual = u.exactly().mul(self.bits, &h.slope()).sub(&u.slope()).size();
        let error = self.start_error(Float::ln, u, &h, h.size() + 1) + (residual * 2 + u.radius()) / floor;
        Ok([squares, claim(h, error)?])
    }

    pub fn atan(self, u: &Model) -> Attempt<Model> {
        let h = interpolate(self.bits, &[u], &u.radius(), |at| at[0].clone().atan())?;
        let below = Model::integer(1).add(&u.exactly().mul(self.bits, &u.exactly()));
        let residual = below.mul(self.bits, &h.slope()).sub(&u.slope()).size();
        let error = self.start_error(Float::atan, u, &h, h.size()) + residual * 2 + u.radius();
        claim(h, error)
    }

    pub fn erfc(self, u: &Model) -> Attempt<Erfc> {
        let gauss = self.exp(&u.mul(self.bits, u).neg())?;
        let factor = -2 / Float::with_val(self.bits + 64, Constant::Pi).sqrt();
        let factor = Model::nearest(&[factor], -(self.bits as i32) - 24).ok_or(Setback::Imprecise)?;
        let rate = Model { error: 1.into(), ..factor }.mul(self.bits, &gauss);
        let h = interpolate(self.bits, &[u], &(u.radius() * rate.size()), |at| at[0].clone().erfc())?;
        let residual = h.slope().sub(&rate.mul(self.bits, &u.slope())).size();
        let error = self.start_error(Float::erfc, u, &h, h.size()) + residual * 2 + rate.size() * u.radius();

        let (x, tolerance) = (Float::with_val(64, u.at_one()), h.size() >> (self.bits + 4));
        let places = -tolerance.get_exp().ok_or(Setback::Imprecise)?;
        let (mut terms, mut rest) = (0_u32, x.clone().abs());
        while rest > tolerance {
            rest *= x.clone().square() * 2 / (2 * terms + 1);
            terms += 1;
        }
        Ok(Erfc { terms, series_bits: places.max(0) as u32 + 48, gauss, guess: claim(h, error)? })
    }

    /// `is_deflated` of `coq/Limit.v`: given that `f' = (1 - t)^k r m` and `f(1) = 0`, a model of `f / (1 - t)^(k + 1)`.
    pub fn deflated(self, k: u32, r: &Model, m: &Model) -> Attempt<Model> {
        let (rate, distance) = (r.mul(self.bits, m), Model::integer(1).sub(&Model::identity()));
        // The division by a small distance loses some bits at each order.
        let finer = self.bits + 24 * (k + 1);
        let mut integrand = rate.exactly();
        for _ in 0..k {
            integrand = integrand.mul(finer, &distance).exactly();
        }
        let f = antiderivative(&integrand.series(finer + 64));
        let quotient = |at: &[Float]| {
            let t = Float::with_val(finer + 64, &at[0]);
            let value =
                (evaluate(&f, &t) - f.iter().fold(Float::new(finer + 64), |sum, c| sum + c)) / (1_u32 - t).pow(k + 1);
            Float::with_val(self.bits + 64, value)
        };
        let h = interpolate(self.bits, &[&Model::identity(), &rate], &rate.radius(), quotient)?;
        let order = Model::integer(i64::from(k) + 1);
        let error = rate.add(&order.mul(self.bits, &h)).sub(&distance.mul(self.bits, &h.slope())).size();
        claim(h, error)
    }
}

fn antiderivative(series: &[Float]) -> Vec<Float> {
    let zero = Float::new(series[0].prec());
    let c = |k: usize| series.get(k).unwrap_or(&zero).clone() * if k == 0 { 2 } else { 1 };
    let higher = (1..=series.len()).map(|k| (c(k - 1) - c(k + 1)) / (2 * k));
    [zero.clone()].into_iter().chain(higher).collect()
}
