//! Finding the exact points where something vanishes: a denominator, the argument of a root or logarithm, or the gap
//! in an inequality. Floats say roughly where. Short formulas near there are then tested exactly.

use super::Survey;
use super::region::{Anchoring, Mark, Region};
use crate::numeric::convert::{middle_of, rational_to_float, to_float, to_point, to_rational};
use crate::numeric::real::Real;
use crate::numeric::sample::Sample;
use crate::stuck::{Found, Stuck, is_certain};
use numcert_cert_format::evidence::{Chart, Point, Side};
use numcert_checker::fault::Fault;
use numcert_checker::piece::{Recorded, Site, View};
use numcert_checker::term::{Binary, Context, Id, Term, Unary, X};
use rug::{Float, Rational, float::Constant};

/// What a zero of a subterm means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Guard {
    /// 0/0 or a pole, which a piece can have inside it.
    Denominator,
    /// A branch point or a tight inequality, which a piece must end at.
    OneSided,
}

pub fn guard_of(context: &Context, id: Id) -> Option<(Id, Guard)> {
    let guarded = match *context.term(id) {
        Term::Binary(Binary::Div, _, denominator) => (denominator, Guard::Denominator),
        Term::Binary(Binary::Power, base, _) | Term::Unary(Unary::Root(_) | Unary::Log, base) => {
            (base, Guard::OneSided)
        }
        _ => return None,
    };
    Some(guarded).filter(|guarded| !context.is_constant(guarded.0))
}

/// The fraction with the least denominator in `[low, high]`.
pub fn simplest_between(mut low: Rational, mut high: Rational) -> Rational {
    if low <= 0 && high >= 0 {
        return Rational::new();
    } else if high < 0 {
        return -simplest_between(-high, -low);
    }
    let mut wholes = Vec::new();
    while low.clone().ceil() > high {
        let whole = low.clone().floor();
        (low, high) = ((high - &whole).recip(), (low - &whole).recip());
        wholes.push(whole);
    }
    wholes.into_iter().rfold(low.ceil(), |rest, whole| whole + rest.recip())
}

/// Short formulas with values in a window, each with its value.
pub fn candidates([low, high]: [&Float; 2]) -> Vec<(String, Float)> {
    let precision = low.prec().max(high.prec());
    let simplest = |a: Float, b: Float| {
        let (a, b) = (a.to_rational()?, b.to_rational()?);
        let is_moderate = |end: &Rational| end.numer().significant_bits().max(end.denom().significant_bits()) < 20_000;
        (is_moderate(&a) && is_moderate(&b))
            .then(|| if a <= b { simplest_between(a, b) } else { simplest_between(b, a) })
    };
    let (pi, sign) = (Float::with_val(precision, Constant::Pi), if *high <= 0 { "-" } else { "" });
    let value = |fraction: &Rational| Float::with_val(precision, fraction);
    let mut found = Vec::from_iter(simplest(low.clone(), high.clone()).map(|q| (q.to_string(), value(&q))));
    if *low > 0 || *high < 0 {
        let signed = |magnitude: Float| if *high < 0 { -magnitude } else { magnitude };
        found.extend(simplest(low.clone() / &pi, high.clone() / &pi).map(|q| (format!("{q}*pi"), value(&q) * &pi)));
        found.extend(
            simplest(low.clone().square(), high.clone().square())
                .map(|q| (format!("{sign}sqrt({q})"), signed(value(&q).sqrt()))),
        );
        let logs = simplest(low.clone().abs().ln(), high.clone().abs().ln());
        found.extend(logs.map(|q| (format!("{sign}exp({q})"), signed(value(&q).exp()))));
    }
    if low.level().max(high.level()) < 6.0 {
        found.extend(simplest(low.clone().exp(), high.clone().exp()).map(|q| (format!("log({q})"), value(&q).ln())));
    }
    found
}

impl Survey<'_> {
    /// The strongest guard that has an isolated zero at `z`, whose value is about `near`, in a region this wide.
    pub(super) fn vanishing_at(&self, context: &mut Context, z: Id, near: &Float, width: &Float) -> Option<Guard> {
        let mut suspects = self.suspects(context, near);
        if !suspects.is_empty() {
            let step = width.clone().min(&near.clone().abs().max(&near.like(1.0))) * 0.0371_f64;
            let precision = 2 * near.prec() + 512;
            let beside =
                [near.clone() - &step, near.clone() + &step].map(|x| self.program.run(context, &[x], precision));
            let is_zero = |sample: &Sample| sample.is_lost() && sample.value.is_finite();
            let is_flat = |place: usize| {
                beside.iter().any(|run| is_zero(&run[place]))
                    && beside.iter().all(|run| is_zero(&run[place]) || run[place].value.is_nan())
            };
            suspects.retain(|guard| !is_flat(self.program.place(guard.0)));
        }
        let mut vanishes = |id| {
            let value = context.substitute(id, X, z).and_then(|value| context.constant(value, near.prec().min(4096)));
            value.is_ok_and(|value| value.is_zero())
        };
        suspects.into_iter().filter(|guard| vanishes(guard.0)).map(|guard| guard.1).max()
    }

    /// The guards that floats cannot tell from 0 there.
    fn suspects(&self, context: &mut Context, near: &Float) -> Vec<(Id, Guard)> {
        if self.guards.is_empty() {
            return Vec::new();
        }
        let samples = self.program.run(context, std::slice::from_ref(near), near.prec());
        let is_suspect = |id| {
            Some(&samples[self.program.place(id)]).is_some_and(|sample| {
                let is_within_doubt = self.has_inexact_constants && sample.value.level() < sample.noise - 30.0;
                sample.value.is_nan() || sample.is_lost() || is_within_doubt
            })
        };
        self.guards.iter().copied().filter(|guard| is_suspect(guard.0)).collect()
    }

    /// A special point inside the region. It is looked for in the whole, and in windows that close in on `hotspots`.
    pub(super) fn special_inside(
        &self,
        context: &mut Context,
        region: &Region,
        hotspots: &[Float],
    ) -> Option<(Mark, Guard)> {
        let (width, [low, high]) = (region.width(), &region.inner);
        if self.guards.is_empty() || !width.is_normal() {
            return None;
        }
        let precision = low.prec();
        let mut found = Vec::from_iter((*low < 0 && *high > 0).then(|| ("0".to_string(), Float::new(precision))));
        for x in hotspots.iter().take(3).map(|t| region.at(t)) {
            for zoom in [5, 14, 30].into_iter().chain((x.prec() > 160).then_some(70)) {
                let radius = width.clone() >> zoom;
                found.extend(candidates([&(x.clone() - &radius), &(x.clone() + &radius)]));
            }
        }
        if !hotspots.is_empty() || region.failures > 0 || region.depth % 4 == 3 {
            found.extend(candidates([low, high]));
            // The point is often written in the statement.
            let numbers =
                self.program.terms().filter_map(|id| context.as_number(id)).flat_map(|value| [value.clone(), -value]);
            let numbers =
                numbers.map(|value| (rational_to_float(&value, precision), value)).filter(|(x, _)| low < x && x < high);
            found.extend(numbers.take(4).map(|(x, value)| (to_rational(&value).to_string(), x)));
        }
        let (margin, mut tried) = (width >> (precision / 2), Vec::new());
        found.into_iter().find_map(|(formula, x)| {
            let is_inside = x.clone() - low > margin && high.clone() - &x > margin;
            if !is_inside || tried.contains(&formula) {
                return None;
            }
            tried.push(formula.clone());
            if self.suspects(context, &x).is_empty() {
                return None;
            }
            let point = Point::Formula(formula);
            let term = context.point(&point, self.range).ok()?;
            Some((Mark { point, term, is_special: true }, self.vanishing_at(context, term, &x, &region.width())?))
        })
    }

    /// A power that makes the roots in the terms whole.
    fn natural_power(&self, context: &Context) -> u32 {
        let index = |id| match *context.term(id) {
            _ if context.is_constant(id) => None,
            Term::Unary(Unary::Root(n), _) => Some(n),
            Term::Binary(Binary::Power, _, exponent) => context.as_number(exponent)?.denominator().try_into().ok(),
            _ => None,
        };
        let multiple =
            self.program.terms().filter_map(index).fold(rug::Integer::from(1), |multiple, n| multiple.lcm_u(n));
        multiple.to_u32().filter(|&power| power <= if self.is_integral() { 4096 } else { 24 }).unwrap_or(1)
    }

    /// Chooses the chart from a special end, by trying powers on a sliver of the region with intervals alone.
    pub(super) fn anchoring(
        &self,
        context: &mut Context,
        region: &Region,
        side: Side,
    ) -> Found<Result<Anchoring, Fault>> {
        let natural = self.natural_power(context);
        let mut powers = vec![1, natural, if natural <= 6 { natural * natural } else { natural }];
        powers.dedup();
        let (smooth_ones, mut best, mut first_fault) = (powers.len(), None, None);
        if self.is_integral() {
            powers.extend(
                self.taming_power(context, region, side).into_iter().flat_map(|power| [power, 2 * power, 4 * power]),
            );
        }
        for smallness in [24, 300] {
            for (index, &power) in powers.iter().enumerate() {
                if index >= smooth_ones && best.is_some() {
                    break;
                }
                match self.try_chart(context, region, side, power, smallness + 3 * power) {
                    Ok(true) => return Ok(Ok(Anchoring { side, power, is_smooth: true })),
                    Ok(false) => best = best.or(Some(Anchoring { side, power, is_smooth: false })),
                    Err(fault) if matches!(Stuck::from(fault.clone()), Stuck::OutOfTime) => {
                        return Err(Stuck::OutOfTime);
                    }
                    // No chart mends a function that is undefined beside the end, and high powers are dear.
                    Err(fault) if best.is_none() && is_certain(&fault) => return Ok(Err(fault)),
                    Err(fault)
                        if best.is_none()
                            && first_fault.is_none()
                            && self.fails_beside(context, region, side).is_some() =>
                    {
                        return Ok(Err(fault));
                    }
                    Err(fault) => first_fault = first_fault.or(Some(fault)),
                }
            }
            if let Some(anchoring) = best {
                return Ok(Ok(anchoring));
            }
        }
        Ok(Err(first_fault.unwrap_or(numcert_checker::Reason::Unbounded.into())))
    }

    /// A power under which an integrand looks bounded, from how fast it times the distance falls toward the end.
    fn taming_power(&self, context: &mut Context, region: &Region, side: Side) -> Option<u32> {
        const PRECISION: u32 = 4096;
        let ([from, to], near) = (region.seen_from(side), usize::from(side == Side::Right));
        let end = from.is_finite().then(|| context.constant(region.ends[near].term, PRECISION).ok()).flatten();
        let [far, close] = [400_u32, 800].map(|places| {
            let distance =
                if end.is_some() { (to.clone() - from).signum() >> places } else { to.clone().signum() << places };
            let x = end.as_ref().map_or(distance.clone(), |end| middle_of(end, PRECISION) + &distance);
            self.program.run(context, &[x], PRECISION)[self.program.place(self.functions[0])].value.level()
                + distance.level()
        });
        let rate = (far - close) / 400.0;
        let rate = if rate.is_nan() || self.has_inexact_constants { 0.3 } else { rate };
        (rate > 0.002).then(|| ((1.1 / rate).ceil() as u32).max(2))
    }

    /// Whether the chart is smooth, if it works at all.
    fn try_chart(
        &self,
        context: &mut Context,
        region: &Region,
        side: Side,
        power: u32,
        smallness: u32,
    ) -> Result<bool, Fault> {
        let ([from, to], near) = (region.seen_from(side), usize::from(side == Side::Right));
        let bits = 64 + 2 * smallness + region.narrowness() as u32;
        let other = if from.is_infinite() {
            to.clone() << smallness
        } else {
            let from = context.constant(region.ends[near].term, bits)?;
            let step = Float::with_val(16, region.width().min(&to.like(1.0))) >> smallness;
            if side == Side::Left {
                to_float(from.upper(), 0, 2 * bits) + step
            } else {
                to_float(from.lower(), 0, 2 * bits) - step
            }
        };
        let mut site = Site { outermost: [false; 2], ..self.site(region) };
        (site.ends[1 - near], site.outermost[near]) =
            (context.point(&to_point(&other), self.range)?, region.outermost[near]);
        let no_hints = Recorded::new(&[]);
        let mut view =
            View::new(context, &no_hints, &site, &Chart::From { side, power }, 96 + region.narrowness() as u32)?;
        self.purpose.rehearse(&mut view, &self.functions)?;
        Ok(view.patch().variables.len() == 1)
    }
}
