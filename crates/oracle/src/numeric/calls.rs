//! A call at a point: by MPFR where that has the function, and otherwise by the checker's own series.

use crate::numeric::convert::{middle_of, to_dyadic, width_level};
use crate::numeric::real::Real;
use crate::numeric::unmetered::at;
use numcert_kernel::arithmetic::{Interval, elementary};
use numcert_kernel::term::{Context, Id, Operator};
use rug::float::Constant;
use rug::{Float, float::Special};
use std::sync::{Arc, Mutex, PoisonError};

/// MPFR's Bessel functions take long past this order.
const MAX_ORDER: i32 = 100;
/// Past this, it may outlast a timeout, which the checker's series do not.
const MAX_BITS: u32 = 1200;

/// The value, which is not a number where it is undefined, and the level of its error.
pub fn value_at(context: &mut Context, call: Id, arguments: &[Float], precision: u32) -> (Float, f64) {
    let undefined = (Float::with_val(precision, Special::Nan), 0.0);
    let Ok((operator, _)) = context.terms.as_call(call) else { return undefined };
    if !arguments.iter().all(Float::is_finite) {
        return undefined;
    } else if let Some(value) = by_mpfr(operator, arguments, precision) {
        let error = value.level() - f64::from(precision);
        return (value, error);
    }
    let points: Vec<_> = arguments.iter().map(|x| Interval::point(to_dyadic(x, 0))).collect();
    let value = context.precision(precision).ok().and_then(|bits| context.call_on(call, &points, &bits).ok());
    value.map_or(undefined, |value| (middle_of(&value, precision), width_level(&value)))
}

fn by_mpfr(operator: Operator, arguments: &[Float], precision: u32) -> Option<Float> {
    let Operator::Special(name, [None, None, None, None]) = operator else { return None };
    let x = Float::with_val(precision, arguments.last().filter(|_| precision <= MAX_BITS)?);
    let order = Some(&arguments[0]).filter(|order| order.is_integer()).and_then(Float::to_i32_saturating);
    let order = order.filter(|order| (-MAX_ORDER..=MAX_ORDER).contains(order));
    Some(match name {
        "gamma" => x.gamma(),
        "lgamma" => x.ln_abs_gamma().0,
        "digamma" => x.digamma(),
        "zeta" if precision <= MAX_BITS / 3 => x.zeta(),
        "e1" if x > 0 => -(-x).eint(),
        "lambertw" if x > 0 => lambert(&x),
        "erfinv" if x.is_normal() && x.clone().abs() < 1 => inverse_erf(&x),
        "ei" => x.eint(),
        "besselj" => x.jn(order?),
        "bessely" => x.yn(order?),
        _ => return None,
    })
}

/// Newton's method from the right of the zero, for a function that is convex or concave. `step` is its value over its slope.
fn newton(mut x: Float, step: impl Fn(&Float) -> Float) -> Float {
    for _ in 0..100 {
        let step = step(&x);
        x -= &step;
        if !step.is_normal() || step.level() < x.level() - f64::from(x.prec()) / 2.0 - 4.0 {
            break;
        }
    }
    x
}

fn lambert(x: &Float) -> Float {
    newton(x.clone().ln_1p(), |w| ((w.clone() / x).ln() + w) * w / (w.clone() + 1))
}

fn inverse_erf(x: &Float) -> Float {
    let (size, root_of_pi) = (x.clone().abs(), Float::with_val(x.prec(), Constant::Pi).sqrt());
    let per_slope = |u: &Float| u.clone().square().exp() * &root_of_pi / 2_u32;
    let value = if size < 0.5 {
        newton(size.clone(), |u| (u.clone().erf() - &size) * per_slope(u))
    } else {
        let rest = 1_u32 - size;
        newton((-rest.clone().ln()).sqrt(), |u| {
            let tail = apply_erfc(u.clone());
            (rest.clone() / &tail).ln() * tail * per_slope(u)
        })
    };
    value.copysign(x)
}

/// The level of the distance of the last argument from a singular point at -1 or 1, or 0 if that is far.
pub fn nearness(operator: Operator, x: &Float) -> f64 {
    match operator {
        Operator::Special("erfinv" | "hyp2f1" | "polylog" | "betainc" | "zeta", _) if x.is_normal() => {
            Some((x.clone().abs() - 1_u32).level())
                .filter(|level| level.is_finite())
                .map_or(0.0, |level| level.min(0.0))
        }
        _ => 0.0,
    }
}

/// At a high precision MPFR's series aborts where `x^2` is very near 3.
pub fn apply_erfc(x: Float) -> Float {
    if x.prec() > 900 && (1.7..1.8).contains(&x.to_f64().abs()) {
        return middle_of(&at(x.prec(), |bits| elementary::erfc(&Interval::point(to_dyadic(&x, 0)), bits)), x.prec());
    }
    x.erfc()
}

/// A context for values of calls, which copies of a machine share. It is made only if there is a call.
#[derive(Clone, Default)]
pub struct Sampler(Option<Arc<Mutex<Context>>>);

impl Sampler {
    pub fn prepare(&mut self, context: &Context) {
        if self.0.is_none() {
            self.0 = context.copy(&context.meter().alike()).ok().map(|copy| Arc::new(Mutex::new(copy)));
        }
    }

    pub fn value(&self, call: Id, arguments: &[Float], precision: u32) -> Float {
        self.0.as_ref().map_or(Float::with_val(precision, Special::Nan), |context| {
            value_at(&mut context.lock().unwrap_or_else(PoisonError::into_inner), call, arguments, precision).0
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Sampler;
    use crate::clock::Clock;
    use numcert_kernel::term::{X, formula};
    use rug::Float;
    use std::sync::{Arc, atomic::AtomicBool, atomic::Ordering};
    use std::time::Duration;

    #[test]
    fn a_sample_stops_when_its_search_does() {
        let cancelled = Arc::new(AtomicBool::new(false));
        let mut context = Clock::start(Duration::MAX, cancelled.clone()).context();
        let call = formula(&mut context.terms, "eta(x)", &["x"], &[X]).unwrap();
        let mut sampler = Sampler::default();
        sampler.prepare(&context);
        let sample = || sampler.value(call, &[Float::with_val(53, 2.5)], 200);
        assert!(sample().is_finite());
        cancelled.store(true, Ordering::Relaxed);
        assert!(sample().is_nan());
    }
}
