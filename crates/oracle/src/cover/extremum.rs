//! Enclosing a maximum: the best point found so far sets the level that every piece must stay under.

use super::peaks::{MAX_RESOLUTION, Peak, Target, keep_under};
use crate::accuracy::Accuracy;
use crate::clock::Clock;
use crate::numeric::convert::{at_level, level, to_dyadic, to_point};
use crate::numeric::real::Real;
use crate::numeric::unmetered::DyadicExt;
use crate::stuck::{Found, Stuck};
use crate::survey::functions::{Purpose, Survey};
use crate::survey::region::{Region, Shape, shortened};
use numcert_cert_format::evidence::{Method, Piece, Point, Side, Witness};
use numcert_kernel::arithmetic::{Dyadic, Interval, Round};
use numcert_kernel::fault::Checked;
use numcert_kernel::piece::View;
use numcert_kernel::range::values_at;
use numcert_kernel::term::{Context, Id, Open};
use numcert_rules::limits::SpecialPoints;
use rug::Float;

struct Highest<'a> {
    survey: &'a Survey<'a>,
    body: Id,
    accuracy: Accuracy,
    /// A checked lower bound on the maximum.
    best: Option<(Dyadic, Witness)>,
    /// The level of the largest value seen, of either sign.
    size: f64,
}

/// A witness for the lower bound, pieces for the upper, and the two bounds.
pub fn maximum(
    context: &mut Context,
    clock: &Clock,
    body: Id,
    (range, open): ([Id; 2], Open),
    accuracy: Accuracy,
) -> Found<(Witness, Vec<Piece>, Interval)> {
    let branches = context.terms.branches(body)?.to_vec();
    let survey = Survey::new(context, clock, Purpose::Bound, branches, range).with_open(open);
    let mut target = Highest { survey: &survey, body, accuracy, best: None, size: f64::NEG_INFINITY };
    let (pieces, upper) = keep_under(context, &survey, &mut target)?.unwrap_or_default();
    let (lower, witness) = target.best.ok_or(Stuck::said("the function could not be evaluated at any point"))?;
    Ok((witness, pieces, Interval::between(lower, upper)))
}

impl Highest<'_> {
    /// The level of the width that is allowed. A maximum of 0 has no relative accuracy, so there is a floor.
    fn tolerance(&self) -> f64 {
        let floor = if self.size.is_finite() { self.size } else { 0.0 } - self.accuracy.bits(0.0) - 64.0;
        self.accuracy.tolerance(self.best.as_ref().map_or(floor, |best| level(&best.0).max(floor)))
    }

    /// Returns whether the body could be evaluated there.
    fn offer(&mut self, context: &mut Context, point: &Point, method: Method, bits: u32) -> bool {
        let [open_start, open_end] = self.survey.open;
        if (open_start && *point == Point::Start) || (open_end && *point == Point::End) {
            return false;
        }
        let witness = Witness { points: vec![point.clone()], method, bits };
        let Ok(values) = values_at(context, &SpecialPoints, &witness, &[self.survey.range], &[self.body]) else {
            return false;
        };
        if self.best.as_ref().is_none_or(|best| *values[0].lower() > best.0) {
            self.best = Some((values[0].lower().clone(), witness));
        }
        true
    }

    fn is_below(&self, value: &Dyadic) -> bool {
        self.best.as_ref().is_none_or(|best| best.0 < *value)
    }
}

impl Target for Highest<'_> {
    fn terms(&mut self, view: &mut View, _: &Region) -> Checked<Vec<Id>> {
        Ok(view.bounded_all(&self.survey.functions)?.to_vec())
    }

    fn level(&self) -> Dyadic {
        let Some((best, _)) = &self.best else { return Dyadic::ONE.shifted(1 << 41).neg() };
        let tolerance = self.tolerance();
        best.plus(&at_level(tolerance), (best.top() as f64 - tolerance).clamp(0.0, 1e8) as u32 + 16, Round::Down)
    }

    fn may_touch(&self) -> bool {
        true
    }

    fn notice(&mut self, context: &mut Context, region: &Region, peak: &Peak, bits: u32) {
        let (bits, certain) = (bits + 8, peak.value.plus(&peak.error.shifted(1).neg(), bits + 8, Round::Down));
        if !self.is_below(&peak.value) {
            return;
        }
        let is_mirrored = matches!(region.shape, Shape::From(anchoring) if anchoring.side == Side::Right);
        if peak.t.clone().abs() == 1 {
            let end = &region.ends[usize::from((peak.t > 0) != is_mirrored)];
            let methods: &[_] =
                if end.is_special { &[Method::Exact, Method::Limit, Method::OneSided] } else { &[Method::Intervals] };
            let _ = methods.iter().any(|&method| self.offer(context, &end.point, method, bits));
        } else {
            let x = shortened(&region.at(&peak.t), &(region.width() >> (bits * 2 / 3)));
            self.offer(context, &to_point(&x), Method::Intervals, bits);
        }
        if let (Shape::Around(mark), true) = (&region.shape, self.is_below(&certain)) {
            self.offer(context, &mark.point, Method::Limit, bits);
        }
        // Near a 0/0, a point loses more to cancellation than the model did.
        for extra in [bits, 4 * bits] {
            if self.is_below(&certain) {
                let t = Float::with_val(bits + extra, &peak.t) - (Float::with_val(bits, 1).copysign(&peak.t) >> bits);
                self.offer(context, &to_point(&region.at(&t)), Method::Intervals, bits + 2 * extra);
            }
        }
    }

    fn is_settled(&self) -> bool {
        false
    }

    fn first_bits(&mut self, context: &mut Context, region: &Region) -> f64 {
        let glimpse = self.survey.glimpse(context, region);
        self.size = self.size.max(glimpse.greatest);
        let values = glimpse.samples.iter().map(|sample| &sample.0);
        let (Some(low), Some(high)) =
            (values.clone().min_by(|a, b| a.total_cmp(b)), values.max_by(|a, b| a.total_cmp(b)))
        else {
            return 0.0;
        };
        let (variation, highest) = ((high.clone() - low).level(), to_dyadic(high, 0));
        let tolerance = self.tolerance().max(self.accuracy.tolerance(if self.is_below(&highest) {
            high.level()
        } else {
            f64::NEG_INFINITY
        }));
        // A region that lies well below the best so far need not be known closely.
        let headroom = self
            .best
            .as_ref()
            .map(|best| best.0.plus(&highest.neg(), high.prec(), Round::Down))
            .filter(|room| room.sign().is_gt());
        let headroom = headroom
            .map(|room| level(&room))
            .filter(|&room| room > variation - 6.0)
            .map_or(f64::NEG_INFINITY, |room| room - 8.0);
        glimpse.noise - tolerance.max(headroom).max(variation - MAX_RESOLUTION - 8.0)
    }

    fn most_bits(&self) -> u32 {
        self.survey.most_bits + 4 * self.accuracy.bits(self.size) as u32
    }
}
