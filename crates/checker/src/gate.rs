//! The way to the families. Nothing that one of them concludes reaches a theorem unless it is let in here, so the
//! families that are noted here are all that the theorem rests on.

use crate::families::{Families, Family};
use alloc::sync::Arc;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};
use numcert_cert_format::evidence::{Chart, Plan};
use numcert_kernel::arithmetic::Model;
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::{List, Meter, Paid, Precision};
use numcert_kernel::piece::{Charts, Hints, Site, View};
use numcert_kernel::term::{AnyZeroTest, Calls, Context, Form, Id, Terms, ZeroTest};
use numcert_rules::laws::{Algebra, Prover};
use numcert_rules::{exact::Forms, limits::SpecialPoints, series};

/// Its copies share one record.
#[derive(Clone)]
pub struct Gate {
    allowed: Families,
    used: Arc<AtomicU32>,
    plan: Arc<Plan>,
}

impl Gate {
    pub fn new(allowed: Families, plan: Plan) -> Self {
        Self { allowed, used: Arc::default(), plan: Arc::new(plan) }
    }

    /// Tested: the family is allowed.
    pub fn admit(&self, family: Family) -> Checked<()> {
        self.used.fetch_or(family.bit(), Relaxed);
        require(self.allowed.contains(family), Reason::Refused(family.name()))
    }

    pub fn used(&self) -> Families {
        Families(self.used.load(Relaxed))
    }

    /// A context whose exact zeros come through this gate.
    pub fn context(&self, meter: &Meter) -> Paid<Context> {
        let forms = Forms::new(meter).boxed();
        Context::new(meter, Exact { gate: self.clone(), forms }.boxed(), self.clone())
    }

    /// Laws stand on the ring arithmetic of `exact`.
    pub fn prover<'a>(&'a self, context: &'a mut Context) -> Checked<Prover<'a>> {
        self.admit(Family::Laws)?;
        self.admit(Family::Exact)?;
        let algebra = Algebra(Forms::on_request(context.meter()).boxed());
        Ok(Prover { context, charts: self, algebra })
    }

    fn limits(&self) -> Checked<SpecialPoints> {
        self.admit(Family::Limits)?;
        Ok(SpecialPoints)
    }
}

impl Charts for Gate {
    fn view<'a>(
        &self,
        context: &'a mut Context,
        advice: Hints<'a>,
        site: &Site,
        chart: &Chart,
        bits: u32,
    ) -> Checked<View<'a>> {
        self.limits()?.view(context, advice, site, chart, bits)
    }

    fn around<'a>(
        &self,
        context: &'a mut Context,
        advice: Hints<'a>,
        ends: [Id; 2],
        z: Id,
        bits: u32,
    ) -> Checked<View<'a>> {
        self.limits()?.around(context, advice, ends, z, bits)
    }

    fn limit(&self, context: &mut Context, f: Id, z: Id, range: [Id; 2], bits: u32) -> Checked<Id> {
        self.limits()?.limit(context, f, z, range, bits)
    }

    fn one_sided_limit(&self, context: &mut Context, f: Id, z: Id, range: [Id; 2], bits: u32) -> Checked<Id> {
        self.limits()?.one_sided_limit(context, f, z, range, bits)
    }
}

impl Calls for Gate {
    fn value(&self, context: &mut Context, call: Id, arguments: &[Model], bits: &Precision) -> Checked<Model> {
        self.admit(Family::Series)?;
        series::value(&*self.plan, context, call, arguments, bits)
    }

    fn forms(&self, context: &mut Context, call: Id) -> Checked<List<Form>> {
        self.admit(Family::Series)?;
        series::forms(context, call)
    }
}

/// This family has no evidence, and is asked whenever a value may be 0. Only the answer `true` promises anything.
struct Exact {
    gate: Gate,
    forms: AnyZeroTest,
}

impl ZeroTest for Exact {
    fn is_zero(&mut self, terms: &Terms, root: Id) -> Checked<bool> {
        let is_zero = self.forms.is_zero(terms, root)?;
        if is_zero {
            self.gate.admit(Family::Exact)?;
        }
        Ok(is_zero)
    }

    fn assume_zero(&mut self, terms: &Terms, root: Id) -> Checked<()> {
        self.forms.assume_zero(terms, root)
    }

    fn copy(&self, meter: &Meter) -> Paid<AnyZeroTest> {
        Ok(Self { gate: self.gate.clone(), forms: self.forms.copy(meter)? }.boxed())
    }
}
