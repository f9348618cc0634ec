//! A function near one end of a range, and evidence for its limit there.

use super::rewriting::{BITS, cover};
use crate::clock::Clock;
use crate::numeric::convert::middle_of;
use crate::numeric::real::Real;
use crate::numeric::sample::Program;
use crate::text::text_of;
use numcert_cert_format::evidence::{Limit, Point};
use numcert_kernel::term::{self, Context, INFINITY, Id, MINUS_INFINITY, OPEN};
use numcert_rules::laws::approach;
use rug::Float;

const PRECISION: u32 = 1024;
/// The nearness at which a function is taken to behave as it does in the limit.
pub const CLOSE: i32 = 200;

/// A point has the *nearness* `k` if it is `2^-k` from a finite end, or has the size `2^k` toward an infinite one.
#[derive(Clone, Copy)]
pub struct End {
    pub range: [Id; 2],
    pub side: usize,
}

impl End {
    pub fn term(self) -> Id {
        self.range[self.side]
    }

    pub fn is_infinite(self) -> bool {
        [INFINITY, MINUS_INFINITY].contains(&self.term())
    }

    pub fn point(self, context: &Context, nearness: i32) -> Option<Point> {
        let [outward, inward] = if self.side == 0 { ["-", "+"] } else { ["", "-"] };
        Some(Point::Formula(match self.is_infinite() {
            true => format!("{outward}2^({nearness})"),
            false => format!("{} {inward} 2^({})", text_of(&context.terms, self.term())?, -nearness),
        }))
    }

    /// Not a number where the function is undefined.
    pub fn value(self, context: &mut Context, f: Id, nearness: i32) -> Option<Float> {
        let point = self.point(context, nearness)?;
        let x = term::point(&mut context.terms, &point, self.range).ok()?;
        let x = middle_of(&context.constant(x, PRECISION).ok()?, PRECISION);
        let program = Program::new(context, &[f]);
        Some(program.run(context, &[x], PRECISION).swap_remove(program.place(f)).value)
    }

    /// The power of the distance that a function falls by. It is infinite if the function falls faster than any.
    pub fn rate(self, context: &mut Context, f: Id) -> Option<f64> {
        let [far, near] = [self.value(context, f, CLOSE / 2)?, self.value(context, f, CLOSE)?];
        Some(if near.is_zero() { f64::INFINITY } else { (far.level() - near.level()) / f64::from(CLOSE / 2) })
    }

    /// That `g` tends to `value`, which it approaches at this rate.
    pub fn limit(self, context: &mut Context, clock: &Clock, g: Id, value: String, rate: f64) -> Option<Limit> {
        let order = Some((1.5 / rate).ceil().max(1.0) as u32).filter(|_| rate > 0.01)?;
        [16, 64, 200].into_iter().find_map(|nearness| {
            let from = self.point(context, nearness)?;
            let mut limit = Limit { value: value.clone(), from, order, pieces: Vec::new() };
            let (_, inequality, range) = approach(context, g, (self.range, self.side), &limit, BITS).ok()?;
            limit.pieces = cover(context, clock, &inequality, (range, OPEN))?;
            Some(limit)
        })
    }
}
