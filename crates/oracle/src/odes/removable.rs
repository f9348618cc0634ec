//! Times at which a right side is 0/0, as `sin(t)/t` is at 0.

use crate::numeric::convert::{middle_of, to_rational};
use crate::numeric::real::Real;
use crate::numeric::sample::Program;
use crate::survey::guards::{Guard, guard_of};
use numcert_cert_format::evidence::Point;
use numcert_kernel::term::{self, Context, Id, Ode, X};
use rug::Float;

/// Past this, a series at such a time would be too dear.
const MAX_EXTRA_BITS: f64 = 200_000.0;

pub struct Removable(Vec<(Point, Id)>);

impl Removable {
    /// Tries the initial time, 0, and the numbers in the denominators.
    pub fn find(context: &mut Context, ode: &Ode) -> Self {
        let guards =
            Program::new(context, &ode.rates).terms().filter_map(|id| guard_of(context, id)).collect::<Vec<_>>();
        let denominators: Vec<_> =
            guards.into_iter().filter(|guard| guard.1 == Guard::Denominator).map(|guard| guard.0).collect();
        let numbers = Program::new(context, &denominators)
            .terms()
            .filter_map(|id| context.terms.as_number(id))
            .take(16)
            .flat_map(|value| [value.to_string(), (-to_rational(value)).to_string()])
            .collect::<Vec<_>>();
        let mut times: Vec<(Point, Id)> = Vec::new();
        for point in [Point::Start].into_iter().chain(["0".into()].into_iter().chain(numbers).map(Point::Formula)) {
            let Ok(time) = term::point(&mut context.terms, &point, [ode.time; 2]) else { continue };
            let vanishes = |&denominator: &Id| {
                let value = context
                    .terms
                    .substitute(denominator, X, time)
                    .ok()
                    .filter(|&value| context.terms.is_constant(value));
                value.is_some_and(|value| context.constant(value, 64).is_ok_and(|value| value.is_zero()))
            };
            if denominators.iter().any(vanishes) && times.iter().all(|known| known.1 != time) {
                times.push((point, time));
            }
        }
        Self(times)
    }

    fn values(&self, context: &mut Context, precision: u32) -> Vec<(&Point, Float)> {
        self.0
            .iter()
            .filter_map(|(point, time)| Some((point, middle_of(&context.constant(*time, precision).ok()?, precision))))
            .collect()
    }

    /// The one that a step between these times contains.
    pub fn between(&self, context: &mut Context, start: &Float, end: &Float) -> Option<Point> {
        let is_inside = |time: &Float| (start <= time && time <= end) || (end <= time && time <= start);
        self.values(context, start.prec()).into_iter().find(|known| is_inside(&known.1)).map(|known| known.0.clone())
    }

    /// Where to expand a series that is wanted at `time` to `bits`, and the extra precision that it needs.
    ///
    /// At the very point it is expanded just beside it. There rounding makes a pole of the 0/0, whose share of
    /// coefficient `k` grows as the distance to the power `-k`.
    pub fn expansion(&self, context: &mut Context, time: &Float, bits: u32, order: usize) -> (Float, u32) {
        let distance = self
            .values(context, time.prec())
            .into_iter()
            .map(|known| (known.1 - time).level())
            .fold(f64::INFINITY, f64::min);
        let least = -f64::from(bits) - 8.0;
        let extra = (order + 8) as f64 * (2.0 - distance.max(least)).max(0.0);
        let nudge = if distance < least { time.like(4.0) >> (bits + 8) } else { time.like(0.0) };
        if extra > MAX_EXTRA_BITS { (time.clone(), 0) } else { (nudge + time, extra as u32) }
    }
}
