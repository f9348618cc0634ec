//! A piece under its chart, which writes the variable `x` of a statement in terms of the `X` of a patch.
//!
//! The core has only the plain chart, `x = X`. A family brings the others.

use super::advice::Hints;
use super::patch::Patch;
use crate::arithmetic::{Dyadic, Interval};
use crate::fault::{Checked, Reason, require_of};
use crate::meter::List;
use crate::term::{Context, Id, Open};
use alloc::boxed::Box;
use numcert_cert_format::evidence::Chart;

/// Where a piece lies.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// The whole range.
    pub range: [Id; 2],
    /// The ends of the piece.
    pub ends: [Id; 2],
    /// For each end of the piece, whether the pieces stop there.
    pub outermost: [bool; 2],
    /// The ends of the range at which nothing is claimed, such as those of an integral.
    pub open: Open,
}

/// The sign of a function: `sign` has it wherever the function is not 0.
#[derive(Clone, Copy, Debug)]
pub struct Factored {
    pub sign: Id,
    /// Whether the function is 0 at the point that the chart measures from, even if `sign` is not.
    pub touches_zero: bool,
}

/// What a chart promises about a function `f` of `x`. Once its result is enclosed, `f` is defined on the piece.
pub trait Rewriter {
    /// A term on the patch that equals `f`.
    fn bounded(&mut self, patch: &mut Patch, f: Id) -> Checked<Id>;

    fn factored(&mut self, patch: &mut Patch, f: Id) -> Checked<Factored>;

    /// The integral of `f` from the start of the piece to its end.
    fn integral(&mut self, patch: &mut Patch, f: Id) -> Checked<Interval>;
}

/// The charts that are not plain.
pub trait Charts: Sync {
    /// Promises that the ends of the piece are in order, and that the chart reaches every point between them.
    fn view<'a>(
        &self,
        context: &'a mut Context,
        advice: Hints<'a>,
        site: &Site,
        chart: &Chart,
        bits: u32,
    ) -> Checked<View<'a>>;

    /// The chart `x = z + X`, from one end to the other, which may be in either order.
    fn around<'a>(
        &self,
        context: &'a mut Context,
        advice: Hints<'a>,
        ends: [Id; 2],
        z: Id,
        bits: u32,
    ) -> Checked<View<'a>>;

    /// A constant term for the value of `f` at the point `z` of a range, where it may be 0/0.
    fn limit(&self, context: &mut Context, f: Id, z: Id, range: [Id; 2], bits: u32) -> Checked<Id>;

    /// The same where `z` is an end of the range, from inside it.
    fn one_sided_limit(&self, context: &mut Context, f: Id, z: Id, range: [Id; 2], bits: u32) -> Checked<Id>;
}

struct Plain;

impl Rewriter for Plain {
    fn bounded(&mut self, _: &mut Patch, f: Id) -> Checked<Id> {
        Ok(f)
    }

    fn factored(&mut self, _: &mut Patch, f: Id) -> Checked<Factored> {
        Ok(Factored { sign: f, touches_zero: false })
    }

    fn integral(&mut self, patch: &mut Patch, f: Id) -> Checked<Interval> {
        patch.integral(f)
    }
}

pub struct View<'a> {
    pub patch: Patch<'a>,
    rewriter: Box<dyn Rewriter>,
}

impl<'a> View<'a> {
    pub fn new(patch: Patch<'a>, rewriter: impl Rewriter + 'static) -> Self {
        Self { patch, rewriter: Box::new(rewriter) }
    }

    pub fn plain(patch: Patch<'a>) -> Self {
        Self::new(patch, Plain)
    }

    /// Tested: the ends of the piece are in order.
    pub fn of_piece(
        context: &'a mut Context,
        charts: &dyn Charts,
        advice: Hints<'a>,
        site: &Site,
        chart: &Chart,
        bits: u32,
    ) -> Checked<Self> {
        if *chart != Chart::Plain {
            return charts.view(context, advice, site, chart, bits);
        }
        context.compare(site.ends, false, bits, Reason::Order)?;
        Ok(Self::plain(Patch::new(context, advice, site.ends, bits)?))
    }

    /// A term that equals `f`, enclosed.
    pub fn bounded(&mut self, f: Id) -> Checked<Id> {
        let term = self.rewriter.bounded(&mut self.patch, f)?;
        self.patch.enclose(term)?;
        Ok(term)
    }

    /// A term that has the sign of `f`, enclosed.
    pub fn factored(&mut self, f: Id) -> Checked<Factored> {
        let factored = self.rewriter.factored(&mut self.patch, f)?;
        self.patch.enclose(factored.sign)?;
        Ok(factored)
    }

    /// Encloses all of them before any is bounded, so that the hints for the bounds come last.
    pub fn bounded_all(&mut self, functions: &[Id]) -> Checked<List<Id>> {
        List::new(self.patch.context.meter()).filled(functions.iter().map(|&f| self.bounded(f)))
    }

    /// Likewise.
    pub fn factored_all(&mut self, functions: &[Id]) -> Checked<List<Factored>> {
        List::new(self.patch.context.meter()).filled(functions.iter().map(|&f| self.factored(f)))
    }

    pub fn integral(&mut self, f: Id) -> Checked<Interval> {
        self.rewriter.integral(&mut self.patch, f)
    }

    /// Tests `f <= 0`, or `f < 0`.
    pub fn below_zero(&mut self, f: Factored, strict: bool) -> Checked<()> {
        let ceiling = self.patch.ceiling(f.sign)?;
        let holds = match strict {
            true => ceiling.sign().is_lt() && !f.touches_zero,
            false => ceiling.sign().is_le() || self.patch.context.is_exactly_zero(f.sign)?,
        };
        let greatest = if f.touches_zero { ceiling.max(Dyadic::ZERO) } else { ceiling };
        require_of(&Interval::point(greatest), holds, Reason::Inequality)
    }
}
