//! Saying why a region cannot be covered: which subexpression is at fault, and where.

use super::functions::Survey;
use super::region::{Anchoring, Mark, Region, Shape, describe, shortened};
use crate::numeric::convert::to_point;
use crate::stuck::{Stuck, is_certain};
use numcert_cert_format::evidence::{Point, Side};
use numcert_kernel::arithmetic::{Interval, OUT_OF_RANGE};
use numcert_kernel::fault::{Checked, Fault, Reason};
use numcert_kernel::meter::List;
use numcert_kernel::term::{self, Context, Id, X};
use rug::Float;

/// Whether the fault is one that a single point can have.
pub fn is_about_a_value(fault: &Fault) -> bool {
    use Reason::{Diverges, FunctionDomain, LogDomain, NegativeRoot, PowerDomain, ZeroDenominator};
    [ZeroDenominator, NegativeRoot, LogDomain, PowerDomain, Diverges, FunctionDomain, OUT_OF_RANGE]
        .contains(&fault.reason)
}

impl Survey<'_> {
    fn value_at(&self, context: &mut Context, term: Id, bits: u32) -> Checked<List<Interval>> {
        let x = context.constant(term, bits)?;
        context.evaluate(&self.functions, &[x], bits)
    }

    pub fn is_plainly_defined(&self, context: &mut Context, mark: &Mark) -> bool {
        self.value_at(context, mark.term, 128).is_ok()
    }

    /// Whether a plain piece that ends there has no margin to work with.
    pub fn is_tight_or_undefined(&self, context: &mut Context, mark: &Mark) -> bool {
        self.value_at(context, mark.term, 128).map_or(true, |values| values.iter().any(Interval::contains_zero))
    }

    /// Why no chart works at a special end.
    pub fn singular(&self, context: &mut Context, region: &Region, near: usize, fault: &Fault) -> Stuck {
        let place = match &region.ends[near].point {
            Point::Formula(formula) => formula.clone(),
            _ => describe(&region.inner[near], 0.0),
        };
        if let Some(undefined) = self.undefined_inside(context, region) {
            return undefined;
        } else if let Some(stuck @ Stuck::Said(..)) =
            self.fails_beside(context, region, [Side::Left, Side::Right][near])
        {
            return stuck;
        } else if region.outermost[near] && self.is_integral() {
            return Stuck::said(format!(
                "the integral diverges at the end {place}, or converges there in a way that no rule covers"
            ));
        } else if region.inner[near].is_infinite() {
            return Stuck::Said(fault.origin.or(Some(Default::default())), format!("cannot be bounded toward {place}"));
        }
        let text = match fault.reason {
            Reason::Unbounded | Reason::LogDomain if self.is_integral() => format!(
                "is undefined at {place}; an integrand may be singular only at an end, so split the integral there"
            ),
            Reason::Unbounded => format!("is undefined at {place}: it is unbounded there"),
            Reason::LogDomain | Reason::PowerDomain => format!("is undefined at {place}: its argument reaches 0"),
            Reason::NoLimit => format!("is 0/0 at {place}, and may have different limits on the two sides"),
            reason => format!("cannot be shown to be defined at {place}: {reason}"),
        };
        Stuck::Said(fault.origin.or(Some(Default::default())), text)
    }

    /// A point of the region where some subterm is certainly outside its domain.
    pub fn undefined_inside(&self, context: &mut Context, region: &Region) -> Option<Stuck> {
        [0.0, -0.75, 0.75, -0.999, 0.999].into_iter().find_map(|t| {
            let x = region.at(&Float::with_val(53, t));
            let x = shortened(&x, &(region.at(&Float::with_val(53, t + 0.0005)) - &x).abs());
            let samples = self.program.run(context, std::slice::from_ref(&x), x.prec());
            if !(region.inner[0] < x && x < region.inner[1])
                || self.functions.iter().all(|&f| {
                    !samples[self.program.place(f)].value.is_nan()
                        && !samples[self.program.place(f)].value.is_infinite()
                })
            {
                return None;
            }
            let term = term::point(&mut context.terms, &to_point(&x), self.range).ok()?;
            let fault = self.value_at(context, term, x.prec()).err().filter(is_certain)?;
            let depends_on_point = fault.reason != Reason::ZeroDenominator;
            let is_constant =
                self.program.terms().any(|id| context.terms.is_constant(id) && context.constant(id, 128).is_err());
            let place = if is_constant { String::new() } else { format!(" at {}", describe(&x, region.narrowness())) };
            (depends_on_point || is_constant).then(|| Stuck::undefined(&fault, &place))
        })
    }

    /// The fault of intervals at one point of the region, if a high precision does not mend it.
    fn lasting_fault(&self, context: &mut Context, region: &Region, t: f64) -> Option<(Fault, Id, Float)> {
        let x = Some(region.at(&Float::with_val(53, t))).filter(|x| region.inner[0] < *x && *x < region.inner[1])?;
        let point = term::point(&mut context.terms, &to_point(&x), self.range).ok()?;
        self.value_at(context, point, x.prec()).err().filter(is_about_a_value)?;
        let fault = self.value_at(context, point, x.prec() + 2 * self.most_bits).err().filter(is_about_a_value)?;
        Some((fault, point, x))
    }

    /// A fault at points that have nothing special about them is no isolated 0/0, and no cut will mend it.
    pub fn fails_all_over(&self, context: &mut Context, region: &Region) -> Option<Stuck> {
        self.lasting_fault(context, region, -0.8311)?;
        let (fault, point, x) = self.lasting_fault(context, region, 0.3719)?;
        let place = format!(" near {}", describe(&x, region.narrowness()));
        let exact_fault = self.functions.iter().find_map(|&f| {
            let value = context.terms.substitute(f, X, point).ok()?;
            context.constant(value, x.prec()).err().filter(is_certain)
        });
        let origin = fault.origin.or(Some(Default::default()));
        Some(match exact_fault {
            Some(certain) => Stuck::undefined(&certain, &place),
            None if fault.reason == OUT_OF_RANGE => Stuck::Said(origin, format!("is {OUT_OF_RANGE}{place}")),
            None if self.has_inexact_constants => Stuck::NeedsSharperConstants,
            None => Stuck::Said(origin, format!("cannot be shown to be defined{place}: {}", fault.reason)),
        })
    }

    /// The same for a region that has no chart yet, and may be infinite on this side.
    pub fn fails_beside(&self, context: &mut Context, region: &Region, side: Side) -> Option<Stuck> {
        let shape = Shape::From(Anchoring { side, power: 1, is_smooth: true });
        self.fails_all_over(context, &Region { shape, ..region.clone() })
    }

    pub fn too_deep(&self, region: &Region, fault: Option<&Fault>) -> Stuck {
        let place = match region.shape {
            Shape::From(anchoring) => describe(region.seen_from(anchoring.side)[0], region.narrowness()),
            _ => describe(&region.at(&Float::new(53)), region.narrowness()),
        };
        match fault {
            Some(fault) => Stuck::Said(
                fault.origin.or(Some(Default::default())),
                format!("cannot be shown to be defined near {place}: {}", fault.reason),
            ),
            None => Stuck::said(format!("no piece near {place} is small enough")),
        }
    }
}
