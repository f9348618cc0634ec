//! The maxima, integrals, roots and solutions in an item, each found as closely as is asked, inner ones first.

use crate::accuracy::Accuracy;
use crate::boxes;
use crate::cases;
use crate::clock::Clock;
use crate::equations::{roots::Roots, system::System};
use crate::magnitude::{is_constant_power, refuse_overflow};
use crate::numeric::sample::Program;
use crate::odes::{Antiderivative, Integrator};
use crate::strategy;
use crate::stuck::{Found, Stuck};
use numcert_cert_format::evidence::Constant;
use numcert_kernel::arithmetic::Interval;
use numcert_kernel::term::{Binder, BinderKind, Context, INFINITY, Id, MINUS_INFINITY, Term, Unary, Value};

/// How many more bits a binder gets than one that uses it.
const INNER_BITS: f64 = 20.0;
const MAX_INNER_BITS: f64 = 700.0;

/// What is kept of a search, so that a sharper one need not start again.
#[derive(Default)]
enum Memory {
    #[default]
    Nothing,
    Done(Constant),
    Roots(Roots),
    System(System),
    Ode(Integrator),
    Antiderivative(Antiderivative),
}

#[derive(Default)]
struct Slot {
    memory: Memory,
    reached: Option<Accuracy>,
    /// When its value last changed, by the count of all changes.
    changed: usize,
    /// The last pass that found it up to date.
    seen: usize,
}

pub struct Constants {
    clock: Clock,
    slots: Vec<Slot>,
    changes: usize,
    pass: usize,
    margin: f64,
    /// Counts the values that were replaced, after which evidence that used the old one must be made again.
    pub revision: usize,
}

impl Constants {
    pub fn new(context: &Context, clock: &Clock) -> Self {
        let slots = context.terms.binders().iter().map(|_| Slot::default()).collect();
        Self { clock: clock.clone(), slots, changes: 0, pass: 0, margin: INNER_BITS, revision: 0 }
    }

    pub fn evidence(&self) -> Vec<Constant> {
        let evidence = |slot: &Slot| match &slot.memory {
            Memory::Nothing => Constant::Unused,
            Memory::Done(evidence) => evidence.clone(),
            Memory::Roots(roots) => roots.evidence(),
            Memory::System(system) => system.evidence(),
            Memory::Ode(integrator) => integrator.evidence(),
            Memory::Antiderivative(antiderivative) => antiderivative.evidence(),
        };
        self.slots.iter().map(evidence).collect()
    }

    pub fn roots(&self, binder: usize) -> Option<&Roots> {
        if let Memory::Roots(roots) = &self.slots[binder].memory { Some(roots) } else { None }
    }

    /// Establishes what `terms` need while their variables run over `ranges`. What is accurate enough is left alone.
    pub fn ensure(&mut self, context: &mut Context, terms: &[Id], ranges: &[[Id; 2]], accuracy: Accuracy) -> Found<()> {
        loop {
            let revision = self.revision;
            self.pass += 1;
            match self.prepare(context, terms, ranges, accuracy) {
                Err(Stuck::NeedsSharperConstants) if self.margin < MAX_INNER_BITS => self.margin *= 3.0,
                Ok(_) if self.revision != revision => {}
                outcome => return outcome.map(drop),
            }
        }
    }

    /// Returns when the last of them changed.
    fn prepare(&mut self, context: &mut Context, terms: &[Id], ranges: &[[Id; 2]], accuracy: Accuracy) -> Found<usize> {
        let mut latest = 0;
        let mut subterms: Vec<_> = Program::new(context, &[&ranges.concat(), terms].concat()).terms().collect();
        for &id in &subterms {
            let binder = match context.terms.term(id) {
                Term::Bound(binder, _) | Term::Unary(Unary::Solution(binder, _), _) => binder,
                _ => continue,
            };
            self.refresh(context, binder, accuracy)?;
            if let Term::Unary(_, time) = context.terms.term(id) {
                let times = times_of(context, time, ranges)?;
                let has_changed = match &mut self.slots[binder].memory {
                    Memory::Ode(integrator) => integrator.reach(context, binder, &times)?,
                    Memory::Antiderivative(antiderivative) => {
                        antiderivative.reach(context, &self.clock, binder, &times)?
                    }
                    _ => false,
                };
                if has_changed {
                    (self.changes, self.revision) = (self.changes + 1, self.revision + 1);
                    self.slots[binder].changed = self.changes;
                }
            }
            latest = latest.max(self.slots[binder].changed);
        }
        subterms.retain(|&id| is_constant_power(context, id));
        refuse_overflow(context, &subterms, 64)?;
        Ok(latest)
    }

    fn refresh(&mut self, context: &mut Context, index: usize, wanted: Accuracy) -> Found<()> {
        let reached = self.slots[index].reached.filter(|reached| reached.tolerance(0.0) <= wanted.tolerance(0.0));
        if reached.is_some() && self.slots[index].seen == self.pass {
            return Ok(());
        }
        let (binder, accuracy) = (context.terms.binders()[index].clone(), reached.unwrap_or(wanted));
        let (terms, ranges) = match &binder {
            &Binder::Over(_, body, range) => (vec![body], vec![range]),
            Binder::Maximum(extremum) => (vec![extremum.body], extremum.ranges.to_vec()),
            Binder::Solve(system) => (system.equations.to_vec(), system.ranges.to_vec()),
            Binder::Ode(ode) => ([&ode.rates[..], &ode.initial, &[ode.time]].concat(), Vec::new()),
            &Binder::Antiderivative(body, from) => ([body].into_iter().chain(from).collect(), Vec::new()),
        };
        let is_stale =
            self.prepare(context, &terms, &ranges, accuracy.sharper(self.margin))? > self.slots[index].changed;
        let slot = &mut self.slots[index];
        slot.seen = self.pass;
        let is_exact = matches!(binder, Binder::Over(BinderKind::Count, ..)) && slot.reached.is_some();
        if !is_stale && (reached.is_some() || is_exact) {
            return Ok(());
        }
        self.revision += usize::from(slot.reached.take().is_some());
        let (memory, clock) = (Some(std::mem::take(&mut slot.memory)).filter(|_| !is_stale), &self.clock);
        let done = |context: &mut Context, (evidence, value): (Constant, Interval)| {
            context.establish(index, Value::Constant(value)).map(|()| Memory::Done(evidence))
        };
        slot.memory = match binder {
            Binder::Over(BinderKind::Maximum, body, range) => {
                cases::maximum(context, clock, body, range, accuracy).map(|found| done(context, found))??
            }
            Binder::Over(BinderKind::Integral, body, range) => {
                strategy::integral(context, clock, (index, body, range), accuracy)
                    .map(|found| done(context, found))??
            }
            Binder::Over(kind, body, range) => {
                let mut roots = if let Some(Memory::Roots(roots)) = memory {
                    roots
                } else {
                    Roots::find(context, clock, body, range)?
                };
                let value = if kind == BinderKind::Count {
                    roots.count()
                } else {
                    roots.only_one(context, clock, index, accuracy)?
                };
                context.establish(index, value)?;
                Memory::Roots(roots)
            }
            Binder::Maximum(extremum) => {
                boxes::maximum(context, clock, &extremum, accuracy).map(|found| done(context, found))??
            }
            Binder::Solve(stated) => {
                let mut system = if let Some(Memory::System(system)) = memory {
                    system
                } else {
                    System::find(context, clock, &stated.equations, &stated.ranges)?
                };
                let value = system.sharpen(context, clock, index, accuracy)?;
                context.establish(index, value)?;
                Memory::System(system)
            }
            Binder::Ode(ode) => Memory::Ode(Integrator::new(context, clock, ode, accuracy)),
            Binder::Antiderivative(body, from) => Memory::Antiderivative(Antiderivative::new(body, from, accuracy)),
        };
        self.changes += 1;
        (slot.reached, slot.changed) = (Some(accuracy), self.changes);
        Ok(())
    }
}

/// The values of the argument of a solution. Rough rounding leaves room for that of the pieces.
fn times_of(context: &mut Context, time: Id, ranges: &[[Id; 2]]) -> Found<Interval> {
    if context.terms.is_constant(time) {
        return Ok(context.constant(time, 64)?);
    } else if ranges.is_empty() {
        return Err(Stuck::said(
            "an `ode`, or an integral with a variable end, cannot use another as a function of its variables; write them as one system",
        ));
    } else if ranges.concat().iter().any(|end| [INFINITY, MINUS_INFINITY].contains(end)) {
        return Err(Stuck::said(
            "an `ode`, or an integral with a variable end, can only be followed over a finite range",
        ));
    }
    let sides = ranges.iter().map(|&[start, end]| Ok(context.constant(start, 64)?.hull(&context.constant(end, 64)?)));
    let sides = sides.collect::<Found<Vec<_>>>()?;
    Ok(context.evaluate(&[time], &sides, 24)?[0].clone())
}
