//! Choosing the chart from a special end.

use crate::numeric::convert::{middle_of, to_float, to_point, to_rational};
use crate::numeric::real::Real;
use crate::stuck::{Found, Stuck, is_certain};
use crate::survey::functions::{Purpose, Survey, USUAL_DEPTH};
use crate::survey::region::{Anchoring, FINE, Region, Shape, chart_from};
use numcert_cert_format::evidence::Side;
use numcert_kernel::fault::{Fault, Reason};
use numcert_kernel::piece::{Recorded, Site, View};
use numcert_kernel::term::{self, Binary, Context, Term, Unary};
use numcert_rules::limits::SpecialPoints;
use rug::Float;

impl Survey<'_> {
    /// A power that makes the roots in the terms whole.
    fn natural_power(&self, context: &Context) -> u32 {
        let index = |id| match context.terms.term(id) {
            _ if context.terms.is_constant(id) => None,
            Term::Unary(Unary::Root(n), _) => Some(n),
            Term::Binary(Binary::Power, _, exponent) => {
                to_rational(context.terms.as_number(exponent)?).denom().to_u32()
            }
            _ => None,
        };
        let multiple =
            self.program.terms().filter_map(index).fold(rug::Integer::from(1), |multiple, n| multiple.lcm_u(n));
        multiple.to_u32().filter(|&power| power <= if self.is_integral() { 4096 } else { 24 }).unwrap_or(1)
    }

    /// Chooses the chart from a special end, by trying powers on a sliver of the region with intervals alone.
    pub fn anchoring(&self, context: &mut Context, region: &Region, side: Side) -> Found<Result<Anchoring, Fault>> {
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
        if self.purpose == Purpose::Sign
            && self.is_tight_or_undefined(context, &region.ends[usize::from(side == Side::Right)])
            && self.try_chart(context, region, side, FINE, 24).is_ok()
        {
            return Ok(Ok(Anchoring { side, power: FINE, is_smooth: false }));
        }
        Ok(Err(first_fault.unwrap_or(Reason::Unbounded.into())))
    }

    /// The same region under the fine steps, if shrinking it is unlikely to help. They are not tried sooner, because a
    /// checker of version 1 lacks them.
    pub fn with_fine_steps(&self, context: &mut Context, region: &Region) -> Option<Region> {
        let Shape::From(anchoring @ Anchoring { power: 1, is_smooth: false, .. }) = region.shape else { return None };
        let is_stubborn = self.purpose == Purpose::Sign
            && match region.depth {
                ..USUAL_DEPTH => self.glimpse(context, region).has_shared_limit(),
                depth => depth.is_power_of_two(),
            };
        is_stubborn.then(|| Region { shape: Shape::From(Anchoring { power: FINE, ..anchoring }), ..region.clone() })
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
            (term::point(&mut context.terms, &to_point(&other), self.range)?, region.outermost[near]);
        let no_hints = Recorded::new(&[]);
        let mut view = View::of_piece(
            context,
            &SpecialPoints,
            &no_hints,
            &site,
            &chart_from(side, power),
            96 + region.narrowness() as u32,
        )?;
        self.purpose.rehearse(&mut view, &self.functions)?;
        Ok(view.patch.variable_count() == 1)
    }
}
