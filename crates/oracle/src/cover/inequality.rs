//! Proving or refuting an inequality over a range.

use super::peaks::{MAX_RESOLUTION, Peak, Target, keep_under};
use crate::clock::Clock;
use crate::numeric::convert::{middle_of, to_dyadic};
use crate::numeric::unmetered::decimal;
use crate::stuck::Found;
use crate::survey::functions::{Purpose, Survey, USUAL_DEPTH};
use crate::survey::region::{Region, Shape};
use numcert_cert_format::evidence::{Argument, Method, Point, Side, Witness};
use numcert_kernel::arithmetic::{Dyadic, Round};
use numcert_kernel::fault::{Checked, Reason};
use numcert_kernel::piece::{Factored, View};
use numcert_kernel::range::{excesses, fails};
use numcert_kernel::term::{Context, Domain, Id, Inequality, Open, ZERO};
use numcert_rules::limits::SpecialPoints;
use rug::Float;

pub enum Decision<T> {
    Holds(T),
    Fails(Witness),
}

impl<T> Decision<T> {
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Decision<U> {
        match self {
            Self::Holds(evidence) => Decision::Holds(change(evidence)),
            Self::Fails(witness) => Decision::Fails(witness),
        }
    }
}

struct BelowZero<'a> {
    survey: &'a Survey<'a>,
    inequality: &'a Inequality,
    witness: Option<Witness>,
}

pub fn decide(
    context: &mut Context,
    clock: &Clock,
    inequality: &Inequality,
    range: [Id; 2],
    open: Open,
) -> Found<Decision<Argument>> {
    let functions = excesses(&mut context.terms, inequality)?.to_vec();
    let survey = Survey::new(context, clock, Purpose::Sign, functions, range).with_open(open);
    let mut target = BelowZero { survey: &survey, inequality, witness: None };
    let outcome = keep_under(context, &survey, &mut target);
    if outcome.is_err() && target.witness.is_none() && !clock.has_run_out() {
        target.scan(context);
    }
    match (target.witness, outcome) {
        (Some(witness), _) => Ok(Decision::Fails(witness)),
        (None, outcome) => outcome.map(|found| Decision::Holds(Argument::Cover(found.unwrap_or_default().0))),
    }
}

impl BelowZero<'_> {
    fn try_point(&mut self, context: &mut Context, point: &Point, methods: &[Method], bits: u32) -> bool {
        let witnesses = methods.iter().map(|&method| Witness { points: vec![point.clone()], method, bits });
        let domain = Domain { ranges: &[self.survey.range], open: &[self.survey.open], constraints: &[] };
        let mut refuting =
            witnesses.filter(|witness| fails(context, &SpecialPoints, domain, self.inequality, witness).is_ok());
        self.witness = self.witness.take().or_else(|| refuting.next());
        self.witness.is_some()
    }

    /// Tries `x`, rounded to as few decimal digits as still show the failure.
    fn try_near(&mut self, context: &mut Context, x: &Float, bits: u32) -> bool {
        let (exact, functions) = (to_dyadic(x, 0), &self.survey.functions);
        let mut excess = |x: &Float| {
            let samples = self.survey.program.resolve(context, functions, std::slice::from_ref(x), bits.max(x.prec()));
            samples
                .into_iter()
                .filter(|sample| !sample.is_lost() && sample.value > 0)
                .reduce(|a, b| if a.value > b.value { a } else { b })
        };
        let Some(worst) = excess(x).filter(|_| x.is_finite()) else { return false };
        let digits = std::iter::successors(Some(4_u32), |digits| Some(digits + digits / 2))
            .take_while(|&digits| digits < x.prec());
        let texts =
            digits.flat_map(|digits| [Round::Down, Round::Up].map(|round| decimal(&exact, digits, round))).flatten();
        let nearly_worst = |text: &String| {
            let rounded = Float::parse(text).map(|parsed| Float::with_val(x.prec(), parsed));
            rounded
                .ok()
                .and_then(|rounded| excess(&rounded))
                .is_some_and(|sample| sample.value > worst.value.clone() * 0.99)
        };
        let mut points: Vec<_> = texts.filter(nearly_worst).take(2).map(Point::Formula).collect();
        points.push(crate::numeric::convert::to_point(x));
        let bits = worst.value.prec() + 64;
        points.iter().any(|point| self.try_point(context, point, &[Method::Intervals], bits))
    }

    /// Looks ever closer to the end that a chart is from, doubling the digits of the distance each time. What grows like
    /// a logarithm may fail only far past where cuts would get.
    fn approach(&mut self, context: &mut Context, region: &Region, side: Side) -> bool {
        const MAX_DOUBLINGS: u32 = 28;
        /// Beside an end that is neither 0 nor infinite, the point has to be written out.
        const MAX_WRITTEN_DOUBLINGS: u32 = 13;
        let ([from, to], end) = (region.seen_from(side), region.ends[usize::from(side == Side::Right)].term);
        if from.is_normal() {
            return (4..=MAX_WRITTEN_DOUBLINGS).any(|doublings| {
                let (places, direction) = (1_u32 << doublings, (to.clone() - from).signum());
                let bits = places + from.prec();
                let Ok(end) = context.constant(end, bits) else { return false };
                self.try_near(context, &(middle_of(&end, bits) + (direction >> places)), bits)
            });
        }
        let sign = if *to < 0 { "-" } else { "" };
        (4..=MAX_DOUBLINGS).any(|doublings| {
            let exponent = if from.is_zero() { -1_i32 } else { 1 } << doublings;
            let point = Point::Formula(format!("{sign}exp({exponent})"));
            self.try_point(context, &point, &[Method::Intervals], 128)
        })
    }

    /// A last look for a counterexample, when the range cannot be covered.
    fn scan(&mut self, context: &mut Context) {
        let ends = self.survey.range.map(|end| {
            context.constant(end, 64).map(|end| crate::numeric::convert::to_float(end.lower(), 0, 128)).ok()
        });
        let spread = |k: i32| Float::with_val(128, 1.3719) * Float::with_val(128, f64::from(k - 12) / 2.0).exp2();
        let places = (0..200).flat_map(|k| match &ends {
            [Some(low), Some(high)] => vec![(high.clone() - low) * ((f64::from(k) + 0.3719) / 200.0) + low],
            [Some(low), None] => vec![spread(k) + low],
            [None, Some(high)] => vec![high - spread(k)],
            [None, None] => vec![spread(k), -spread(k)],
        });
        let _ = places
            .take_while(|_| !self.survey.clock.has_run_out())
            .collect::<Vec<_>>()
            .iter()
            .any(|x| self.try_near(context, x, 128));
    }
}

impl Target for BelowZero<'_> {
    fn terms(&mut self, view: &mut View, region: &Region) -> Checked<Vec<Id>> {
        let (factored, bits) = (view.factored_all(&self.survey.functions)?, view.patch.bits().count());
        if let Shape::From(anchoring) = region.shape
            && self.inequality.strict
            && factored.iter().any(|f| f.touches_zero)
        {
            let anchor = &region.ends[usize::from(anchoring.side == Side::Right)].point;
            self.try_point(view.patch.context, anchor, &[Method::Exact, Method::Limit, Method::OneSided], bits);
            return Err(Reason::Inequality.into());
        }
        // The checker sees for itself that these are 0, once they are shown to be defined.
        let mut term = |(f, &function): (Factored, &Id)| {
            let is_zero = !self.inequality.strict && self.survey.identically_zero.contains(&function);
            Ok(if is_zero && view.patch.context.is_exactly_zero(f.sign)? { ZERO } else { f.sign })
        };
        factored.into_iter().zip(&self.survey.functions).map(&mut term).collect()
    }

    fn level(&self) -> Dyadic {
        Dyadic::ZERO
    }

    fn may_touch(&self) -> bool {
        !self.inequality.strict
    }

    fn notice(&mut self, context: &mut Context, region: &Region, peak: &Peak, bits: u32) {
        if peak.value < peak.error.neg() || self.witness.is_some() {
            return;
        }
        if let Shape::From(anchoring) = region.shape
            && region.depth == USUAL_DEPTH + 1
            && self.approach(context, region, anchoring.side)
        {
            return;
        }
        if peak.t.clone().abs() == 1 {
            let is_mirrored = matches!(region.shape, Shape::From(anchoring) if anchoring.side == Side::Right);
            let end = &region.ends[usize::from((peak.t > 0) != is_mirrored)].point;
            let methods: &[_] = if self.inequality.strict {
                &[Method::Intervals, Method::Exact, Method::Limit, Method::OneSided]
            } else {
                &[Method::Intervals]
            };
            if self.try_point(context, end, methods, bits + 32) {
                return;
            }
        } else if let (Shape::Around(mark), true) = (&region.shape, self.inequality.strict) {
            self.try_point(context, &mark.point, &[Method::Limit], bits + 32);
        }
        if peak.value > peak.error && !self.try_near(context, &region.at(&peak.t), bits + 32) {
            // The peak may sit on an anchor or on a 0/0, where only the points beside it can show the failure.
            let aside = |places: u32| peak.t.clone() - (Float::with_val(bits, 1).copysign(&peak.t) >> places);
            let _ = [1, 4, 12, 40, bits / 2, bits - 8]
                .into_iter()
                .any(|places| self.try_near(context, &region.at(&aside(places)), bits + 32));
        }
    }

    fn is_settled(&self) -> bool {
        self.witness.is_some()
    }

    fn first_bits(&mut self, context: &mut Context, region: &Region) -> f64 {
        let glimpse = self.survey.glimpse(context, region);
        glimpse.noise - glimpse.least.max(glimpse.greatest - MAX_RESOLUTION / 2.0).min(glimpse.noise) + 10.0
    }

    fn most_bits(&self) -> u32 {
        self.survey.most_bits
    }
}
