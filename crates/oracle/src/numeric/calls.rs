//! A call at a point: by MPFR where that has the function, and otherwise by the checker's own series.

use crate::numeric::convert::{middle_of, to_dyadic, width_level};
use crate::numeric::real::Real;
use numcert_kernel::arithmetic::Interval;
use numcert_kernel::meter::Meter;
use numcert_kernel::term::{Context, Id, Operator};
use rug::{Float, float::Special};
use std::sync::{Arc, Mutex, PoisonError};

/// MPFR's Bessel functions take long past this order.
const MAX_ORDER: i32 = 100;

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
    let Operator::Special(name, [0, 0, 0, 0]) = operator else { return None };
    let x = Float::with_val(precision, arguments.last()?);
    let order = Some(&arguments[0]).filter(|order| order.is_integer()).and_then(Float::to_i32_saturating);
    let order = order.filter(|order| (-MAX_ORDER..=MAX_ORDER).contains(order));
    Some(match name {
        "gamma" => x.gamma(),
        "lgamma" => x.ln_abs_gamma().0,
        "digamma" => x.digamma(),
        "zeta" => x.zeta(),
        "ei" => x.eint(),
        "besselj" => x.jn(order?),
        "bessely" => x.yn(order?),
        _ => return None,
    })
}

/// A context for values of calls, which copies of a machine share. It is made only if there is a call.
#[derive(Clone, Default)]
pub struct Sampler(Option<Arc<Mutex<Context>>>);

impl Sampler {
    pub fn prepare(&mut self, context: &Context) {
        if self.0.is_none() {
            self.0 = context.copy(&Meter::new(u64::MAX, u64::MAX, None)).ok().map(|copy| Arc::new(Mutex::new(copy)));
        }
    }

    pub fn value(&self, call: Id, arguments: &[Float], precision: u32) -> Float {
        self.0.as_ref().map_or(Float::with_val(precision, Special::Nan), |context| {
            value_at(&mut context.lock().unwrap_or_else(PoisonError::into_inner), call, arguments, precision).0
        })
    }
}
