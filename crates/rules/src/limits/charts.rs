//! Where `X` is measured from, and what follows for a function of the statement's variable `x`.

use super::algebra::{Algebra, StandIn};
use super::bounds::bertrand_integral;
use super::germ::{Anchor, Detail, Germ, Scale, Sides};
use super::operations::{binary, unary};
use numcert_cert_format::evidence::{Chart, Side};
use numcert_kernel::arithmetic::{Interval, Rational};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::{List, Table};
use numcert_kernel::piece::{Charts, Factored, Hints, Patch, Recorded, Rewriter, Site, View};
use numcert_kernel::term::{Binary, CLOSED, Context, Form, INFINITY, Id, MINUS_INFINITY, Term, Unary, X, ZERO};
use numcert_kernel::term::{derivative, point, scaled};

/// The charts that measure from a point, or from infinity.
pub struct SpecialPoints;

/// It makes square and cube roots whole.
const LIMIT_POWER: u32 = 6;
const MAX_FORMS: u32 = 8;

/// `x` as a term in `X`, the ends that `X` runs between, and what is claimed at `X = 0`.
struct Mapping {
    x: Id,
    span: [Id; 2],
    anchor: Anchor,
    detail: Detail,
    /// Whether `x` falls as `X` rises.
    is_reversed: bool,
}

impl Mapping {
    /// `x = z + X`
    fn around(context: &mut Context, [start, end]: [Id; 2], z: Id) -> Checked<Self> {
        let terms = &mut context.terms;
        let x = terms.add(z, X)?;
        let span = [terms.sub(start, z)?, terms.sub(end, z)?];
        Ok(Self { x, span, anchor: Anchor::TwoSided, detail: Detail::Coarse, is_reversed: false })
    }

    /// `x = z ± X^n` from a finite end `z`, or `x = ∓X^-n` from an infinite one. `X` runs from 0 to where `x` meets the
    /// other end, which is at `length^(1/n)`. Tested: `n >= 1`; `length > 0`; an infinite end is that of the range.
    fn from_end(context: &mut Context, site: &Site, side: Side, n: u32, bits: u32) -> Checked<Self> {
        let (near, direction, infinity) = match side {
            Side::Left => (0, 1, MINUS_INFINITY),
            Side::Right => (1, -1, INFINITY),
        };
        let (z, other) = (site.ends[near], site.ends[1 - near]);
        require(n > 0, Reason::Malformed)?;
        let terms = &mut context.terms;
        let power = terms.pow(X, n.into())?;
        let (x, length) = if z == infinity {
            let numerator = terms.number(-direction)?;
            (terms.div(numerator, power)?, terms.div(numerator, other)?)
        } else {
            let offset = terms.scale(direction, power)?;
            let distance = terms.sub(other, z)?;
            (terms.add(z, offset)?, terms.scale(direction, distance)?)
        };
        context.compare([ZERO, length], true, bits, Reason::Order)?;
        require(z != infinity || site.outermost[near], Reason::Order)?;
        let anchor = match site.outermost[near] {
            false => Anchor::Interior,
            true if z == infinity || site.open[near] => Anchor::Open,
            true => Anchor::End,
        };
        let exponent = context.terms.number(Rational::ratio(1, n))?;
        let reach = context.terms.binary(Binary::Power, length, exponent)?;
        Ok(Self { x, span: [ZERO, reach], anchor, detail: Detail::Coarse, is_reversed: side == Side::Right })
    }

    fn view<'a>(self, context: &'a mut Context, advice: Hints<'a>, bits: u32) -> Checked<View<'a>> {
        let known = Table::new(context.meter());
        let stand_ins = List::new(context.meter());
        let patch = Patch::new(context, advice, self.span, bits)?;
        Ok(View::new(patch, Germs { mapping: self, known, stand_ins, depth: 0 }))
    }
}

impl Charts for SpecialPoints {
    fn view<'a>(
        &self,
        context: &'a mut Context,
        advice: Hints<'a>,
        site: &Site,
        chart: &Chart,
        bits: u32,
    ) -> Checked<View<'a>> {
        let mapping = match *chart {
            Chart::Plain => return Err(Reason::Malformed.into()),
            // Tested: the point is in the piece, which has positive length.
            Chart::Around(ref centre) => {
                let z = point(&mut context.terms, centre, site.range)?;
                context.inside(z, site.ends, bits)?;
                context.compare(site.ends, true, bits, Reason::Order)?;
                Mapping::around(context, site.ends, z)?
            }
            Chart::From { side, power } => Mapping::from_end(context, site, side, power, bits)?,
            Chart::Fine { side } => {
                Mapping { detail: Detail::Fine, ..Mapping::from_end(context, site, side, 1, bits)? }
            }
        };
        mapping.view(context, advice, bits)
    }

    /// Tested: `z` is between the ends.
    fn around<'a>(
        &self,
        context: &'a mut Context,
        advice: Hints<'a>,
        ends: [Id; 2],
        z: Id,
        bits: u32,
    ) -> Checked<View<'a>> {
        let mapping = Mapping::around(context, ends, z)?;
        let product = context.terms.mul(mapping.span[0], mapping.span[1])?;
        context.compare([product, ZERO], false, bits, Reason::Outside)?;
        mapping.view(context, advice, bits)
    }

    /// Tested: `f` is defined and bounded on a short piece around `z`, on each side that is in the range. The term that
    /// it settles to is continuous there, so its value at `X = 0` is the limit.
    fn limit(&self, context: &mut Context, f: Id, z: Id, [start, end]: [Id; 2], bits: u32) -> Checked<Id> {
        let terms = &mut context.terms;
        let step = scaled(terms, 1.into(), 2, -i64::from(bits / 2))?;
        let ends = match z {
            _ if z == start => [z, terms.add(z, step)?],
            _ if z == end => [terms.sub(z, step)?, z],
            _ => [terms.sub(z, step)?, terms.add(z, step)?],
        };
        let regular = self.around(context, &Recorded::new(&[]), ends, z, bits)?.bounded(f)?;
        Ok(context.terms.substitute(regular, X, ZERO)?)
    }

    /// Likewise, under the chart from that end. Tested: `z` is an end; the short piece is in the range; and the settled
    /// term has no unknown, whose value at 0 would not be known.
    fn one_sided_limit(&self, context: &mut Context, f: Id, z: Id, range: [Id; 2], bits: u32) -> Checked<Id> {
        require(range.contains(&z), Reason::Outside)?;
        let is_start = z == range[0];
        let step = scaled(&mut context.terms, if is_start { 1 } else { -1 }.into(), 2, -i64::from(bits / 2))?;
        let other = context.terms.add(z, step)?;
        context.inside(other, range, bits)?;
        let (side, ends) = if is_start { (Side::Left, [z, other]) } else { (Side::Right, [other, z]) };
        let site = Site { range, ends, outermost: [is_start, !is_start], open: CLOSED };
        let mapping = Mapping::from_end(context, &site, side, LIMIT_POWER, bits)?;
        let regular = mapping.view(context, &Recorded::new(&[]), bits)?.bounded(f)?;
        require(context.terms.is_function_of_x(regular)?, Reason::NoLimit)?;
        Ok(context.terms.substitute(regular, X, ZERO)?)
    }
}

/// The germs that have been found on one piece.
struct Germs {
    mapping: Mapping,
    known: Table<Id, Germ>,
    stand_ins: List<StandIn>,
    /// How many forms of calls this is inside.
    depth: u32,
}

impl Germs {
    fn algebra<'a, 'p>(&'a mut self, patch: &'a mut Patch<'p>) -> Algebra<'a, 'p> {
        Algebra::new(patch, self.mapping.anchor, self.mapping.detail, &mut self.stand_ins)
    }

    /// The germ of a function of `x`.
    fn of_function(&mut self, patch: &mut Patch, f: Id) -> Checked<Germ> {
        let f = patch.context.terms.substitute(f, X, self.mapping.x)?;
        self.of_term(patch, f)
    }

    /// The germ of a term in `X`, from those of its subterms.
    fn of_term(&mut self, patch: &mut Patch, root: Id) -> Checked<Germ> {
        let terms = &patch.context.terms;
        for id in terms.postorder(root, |id| terms.is_constant(id) || self.known.contains(&id))? {
            let origin = patch.context.terms.origin_of(id);
            patch.context.terms.origin = origin;
            let germ = self.apply(patch, id).map_err(|fault| fault.from_source(origin))?;
            self.known.insert(id, germ)?;
        }
        Ok(self.operand(root))
    }

    /// A term that has its germ already, or a constant.
    fn operand(&self, id: Id) -> Germ {
        self.known.get(&id).cloned().unwrap_or_else(|| id.into())
    }

    /// Tested: the regular term is defined; and at a closed anchor the scale has no pole. So at such an anchor every
    /// subterm is continuous.
    fn apply(&mut self, patch: &mut Patch, id: Id) -> Checked<Germ> {
        let germ = match patch.context.terms.term(id) {
            Term::Variable(0) => Scale::power_of_x(1.into()).into(),
            Term::Variable(_) => id.into(),
            Term::Unary(Unary::Call(_), _) => self.call(patch, id)?,
            Term::Unary(op, a) => {
                let a = self.operand(a);
                unary(&mut self.algebra(patch), op, a)?
            }
            Term::Binary(op, a, b) => {
                let (a, b) = (self.operand(a), self.operand(b));
                binary(&mut self.algebra(patch), op, a, b)?
            }
            _ => return Err(Reason::Malformed.into()),
        };
        let has_pole = germ.scale.power.sign().is_lt();
        require(!has_pole || self.mapping.anchor == Anchor::Open, Reason::Unbounded)?;
        germ.scale.require_short()?;
        patch.enclose(germ.regular)?;
        Ok(germ)
    }

    /// The function of its settled arguments, if that can be enclosed. Otherwise, on one side, its first form that holds.
    fn call(&mut self, patch: &mut Patch, id: Id) -> Checked<Germ> {
        let fault = match self.regular_call(patch, id) {
            Err(fault) if !fault.is_final() && self.mapping.anchor != Anchor::TwoSided => fault,
            outcome => return outcome,
        };
        for form in patch.context.forms(id)? {
            if self.meets(patch, &form)? {
                require(self.depth < MAX_FORMS, Reason::Limit("functions inside one another"))?;
                self.depth += 1;
                let germ = self.of_form(patch, &form);
                self.depth -= 1;
                return Ok(germ?.relying_on(Sides::One));
            }
        }
        Err(fault)
    }

    fn regular_call(&mut self, patch: &mut Patch, id: Id) -> Checked<Germ> {
        let (operator, mut arguments) = patch.context.terms.as_call(id)?;
        let mut sides = Sides::Both;
        for argument in arguments.iter_mut() {
            let germ = self.operand(*argument);
            let settled = self.algebra(patch).bounded(germ)?;
            (*argument, sides) = (settled.regular, sides.max(settled.sides));
        }
        let regular = patch.context.terms.call(operator, &arguments)?;
        patch.enclose(regular)?;
        Ok(Germ::from(regular).relying_on(sides))
    }

    /// Whether each condition holds on the piece, and at the anchor too if that is closed.
    fn meets(&mut self, patch: &mut Patch, form: &Form) -> Checked<bool> {
        for &(term, is_strict) in form.conditions.iter() {
            let germ = self.of_term(patch, term)?;
            let germ = self.algebra(patch).deflate(germ)?;
            let (range, touches_zero) = (patch.range(germ.regular)?, self.touches_zero(&germ));
            if range.lower().sign().is_lt() || (is_strict && (touches_zero || !range.is_positive())) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn of_form(&mut self, patch: &mut Patch, form: &Form) -> Checked<Germ> {
        let mut value = form.value;
        for error in form.errors {
            if patch.context.terms.depends_on(value, error)? {
                let unknown = self.algebra(patch).unknown(Interval::unit())?;
                value = patch.context.terms.substitute(value, error, unknown)?;
            }
        }
        self.of_term(patch, value)
    }

    /// Whether the scale makes a deflated germ 0 at a point that counts.
    fn touches_zero(&self, germ: &Germ) -> bool {
        self.mapping.anchor != Anchor::Open && !germ.scale.is_one()
    }
}

impl Rewriter for Germs {
    fn bounded(&mut self, patch: &mut Patch, f: Id) -> Checked<Id> {
        let germ = self.of_function(patch, f)?;
        Ok(self.algebra(patch).bounded(germ)?.regular)
    }

    /// From one side, the scale of `f` is positive, except that at a closed anchor it is 0 unless it is 1.
    fn factored(&mut self, patch: &mut Patch, f: Id) -> Checked<Factored> {
        if self.mapping.anchor == Anchor::TwoSided {
            return Ok(Factored { sign: self.bounded(patch, f)?, touches_zero: false });
        }
        let germ = self.of_function(patch, f)?;
        let germ = self.algebra(patch).deflate(germ)?;
        Ok(Factored { sign: germ.regular, touches_zero: self.touches_zero(&germ) })
    }

    /// That of `f(x(X)) |x'(X)|` over the patch.
    fn integral(&mut self, patch: &mut Patch, f: Id) -> Checked<Interval> {
        let germ = self.of_function(patch, f)?;
        let jacobian = derivative(&mut patch.context.terms, self.mapping.x)?;
        let jacobian = self.of_term(patch, jacobian)?;
        let integrand = self.algebra(patch).multiply(&germ, &jacobian)?;
        let integrand = self.algebra(patch).settle(integrand)?;
        let value = match integrand.scale.is_one() {
            true => patch.integral(integrand.regular)?,
            false => bertrand_integral(patch, &integrand)?,
        };
        Ok(if self.mapping.is_reversed { value.neg() } else { value })
    }
}
