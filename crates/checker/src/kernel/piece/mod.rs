//! One piece of a range: its chart, and the bounds that can be had on it.

mod advice;
mod germ;
mod patch;
mod scale;

pub use advice::{Advice, Hints, Question, Recorded};
pub use patch::{Enclosure, Patch, STEEP};

use crate::prelude::*;
use crate::term::{Context, INFINITY, Id, MINUS_INFINITY, X, ZERO};
use germ::{Anchor, Germ, Germs};
use numcert_cert_format::evidence::{Chart, Side};

/// Where a piece lies.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// The whole range.
    pub range: [Id; 2],
    /// The ends of the piece.
    pub ends: [Id; 2],
    /// For each end of the piece, whether the pieces stop there.
    pub outermost: [bool; 2],
    /// Whether the function need not be defined at the ends of the range, as in an integral.
    pub improper: bool,
}

/// The sign of a function: `sign` has it wherever the function is not 0.
#[derive(Clone, Copy, Debug)]
pub struct Factored {
    pub sign: Id,
    /// Whether the function is 0 at the anchor, even if `sign` is not.
    pub touches_zero: bool,
}

/// A piece under its chart, ready to bound functions of `x`.
pub struct View<'a> {
    germs: Germs<'a>,
    /// `x` as a term in `X`, unless the chart is plain.
    chart: Option<Id>,
    /// Whether `x` falls as `X` rises.
    reversed: bool,
}

/// `x` as a term in `X` unless it is `X`, the ends that `X` runs between, and what is claimed at `X = 0`.
type Mapping = (Option<Id>, [Id; 2], Anchor);

impl<'a> View<'a> {
    /// Tests that the ends of the piece are in order, and that the chart reaches every point between them.
    pub fn new(context: &'a mut Context, advice: Hints<'a>, site: &Site, chart: &Chart, bits: u32) -> Checked<Self> {
        let (x, span, anchor) = match *chart {
            Chart::Plain => {
                context.compare(site.ends, false, bits, Reason::Order)?;
                (None, site.ends, Anchor::TwoSided)
            }
            Chart::Around(ref point) => {
                let z = context.point(point, site.range)?;
                context.inside(z, site.ends, bits)?;
                context.compare(site.ends, true, bits, Reason::Order)?;
                (Some(context.add(z, X)), site.ends.map(|end| context.sub(end, z)), Anchor::TwoSided)
            }
            Chart::From { side, power } => Self::one_sided(context, site, side, power, bits)?,
        };
        let germs = Germs::new(Patch::new(context, advice, span, bits)?, anchor);
        Ok(Self { germs, chart: x, reversed: matches!(chart, Chart::From { side: Side::Right, .. }) })
    }

    /// `x = z ± X^n`, or `x = ∓X^-n` from an infinite end, for `X` from 0 to wherever `x` meets the other end.
    fn one_sided(context: &mut Context, site: &Site, side: Side, n: u32, bits: u32) -> Checked<Mapping> {
        let (near, direction, infinity) = if side == Side::Left { (0, 1, MINUS_INFINITY) } else { (1, -1, INFINITY) };
        let (z, other) = (site.ends[near], site.ends[1 - near]);
        require(n > 0, Reason::Malformed)?;
        let power = context.pow(X, n.into());
        let (x, length) = if z == infinity {
            let numerator = context.number(-direction);
            (context.div(numerator, power), context.div(numerator, other))
        } else {
            let (offset, distance) = (context.scale(direction, power), context.sub(other, z));
            (context.add(z, offset), context.scale(direction, distance))
        };
        context.compare([ZERO, length], true, bits, Reason::Order)?;
        let anchor = match site.outermost[near] {
            false if z != infinity => Anchor::Interior,
            true if z != infinity && !site.improper => Anchor::End,
            outermost => outermost.then_some(Anchor::Open).ok_or(Reason::Order)?,
        };
        Ok((Some(x), [ZERO, context.rational_power(length, Rational::ratio(1, n))], anchor))
    }

    /// From one end to the other, in either order. Given a `z`, the chart is `x = z + X`. Tested: `z` is between them.
    pub fn over(context: &'a mut Context, advice: Hints<'a>, ends: [Id; 2], z: Option<Id>, bits: u32) -> Checked<Self> {
        let (chart, offsets) = (z.map(|z| context.add(z, X)), ends.map(|end| context.sub(end, z.unwrap_or(ZERO))));
        if z.is_some() {
            let product = context.mul(offsets[0], offsets[1]);
            context.compare([product, ZERO], false, bits, Reason::Outside)?;
        }
        let germs = Germs::new(Patch::new(context, advice, offsets, bits)?, Anchor::TwoSided);
        Ok(Self { germs, chart, reversed: false })
    }

    pub fn patch(&mut self) -> &mut Patch<'a> {
        &mut self.germs.patch
    }

    /// The variable of the statement, as a term on the patch.
    pub fn chart(&self) -> Id {
        self.chart.unwrap_or(X)
    }

    fn germ(&mut self, f: Id) -> Checked<Germ> {
        let Some(x) = self.chart else { return Ok(f.into()) };
        let f = self.patch().context.substitute(f, X, x)?;
        self.germs.of(f)
    }

    /// A term on the patch that equals `f`.
    pub fn bounded(&mut self, f: Id) -> Checked<Id> {
        self.germ(f).and_then(|germ| self.germs.settle(germ))
    }

    /// Encloses all of them before any is bounded, so that the hints for the bounds come last.
    pub fn bounded_all(&mut self, functions: &[Id]) -> Checked<Vec<Id>> {
        functions.iter().map(|&f| self.bounded(f).and_then(|term| self.patch().enclose(term).map(|_| term))).collect()
    }

    /// Likewise.
    pub fn factored_all(&mut self, functions: &[Id]) -> Checked<Vec<Factored>> {
        functions.iter().map(|&f| self.factored(f).and_then(|f| self.patch().enclose(f.sign).map(|_| f))).collect()
    }

    /// From one side, the scale of `f` is positive, except that at a closed anchor it may be 0.
    pub fn factored(&mut self, f: Id) -> Checked<Factored> {
        if self.germs.anchor == Anchor::TwoSided {
            return Ok(Factored { sign: self.bounded(f)?, touches_zero: false });
        }
        let germ = self.germ(f).and_then(|germ| self.germs.deflate(germ, None))?;
        Ok(Factored { sign: germ.regular, touches_zero: self.germs.anchor != Anchor::Open && !germ.scale.is_one() })
    }

    /// Tests `f <= 0`, or `f < 0`.
    pub fn below_zero(&mut self, f: Factored, strict: bool) -> Checked<()> {
        let ceiling = self.patch().ceiling(f.sign)?;
        let holds = match strict {
            true => ceiling.sign().is_lt() && !f.touches_zero,
            false => ceiling.sign().is_le() || self.patch().context.is_exactly_zero(f.sign)?,
        };
        let greatest = if f.touches_zero { ceiling.max(Dyadic::ZERO) } else { ceiling };
        if holds { Ok(()) } else { Err(Fault::found(Reason::Inequality, &Interval::point(greatest))) }
    }

    /// The integral of `f` from the start of the piece to its end: that of `f(x(X)) |x'(X)|` over the patch.
    pub fn integral(&mut self, f: Id) -> Checked<Interval> {
        let (germ, x) = (self.germ(f)?, self.chart());
        let jacobian = self.patch().context.derivative(x).and_then(|jacobian| self.germs.of(jacobian))?;
        let value = self.germs.multiply(&germ, &jacobian).and_then(|product| self.germs.integral(product))?;
        Ok(if self.reversed { value.neg() } else { value })
    }
}
