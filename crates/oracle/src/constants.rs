//! The maxima, integrals and the like in an item, each found as closely as is asked.

use crate::accuracy::Accuracy;
use crate::clock::Clock;
use crate::cover::{extremum, integral};
use crate::numeric::sample::Program;
use crate::stuck::{Found, Stuck};
use numcert_cert_format::evidence::Constant;
use numcert_checker::term::{Binder, BinderKind, Context, Id, Term};

/// How many more bits a binder gets than one that uses it.
const INNER_BITS: f64 = 20.0;
const MAX_INNER_BITS: f64 = 700.0;

pub struct Constants {
    pub evidence: Vec<Constant>,
    reached: Vec<Option<Accuracy>>,
    /// Counts the changes of value, after which evidence that used the old one must be made again.
    pub revision: usize,
}

/// The binders that these terms mention directly.
pub fn binders_in(context: &Context, terms: &[Id]) -> Vec<usize> {
    Program::new(context, terms)
        .terms()
        .filter_map(|id| if let Term::Bound(index, _) = *context.term(id) { Some(index) } else { None })
        .collect()
}

fn inner_binders(context: &Context, index: usize) -> Vec<usize> {
    let Binder::Over(_, body, [start, end]) = context.binders()[index] else { return Vec::new() };
    binders_in(context, &[body, start, end])
}

impl Constants {
    pub fn new(context: &Context) -> Self {
        let count = context.binders().len();
        Self { evidence: vec![Constant::Unused; count], reached: vec![None; count], revision: 0 }
    }

    /// Establishes the binders that `terms` depend on. One that is already accurate enough is left as it is.
    pub fn ensure(&mut self, context: &mut Context, clock: &Clock, terms: &[Id], accuracy: Accuracy) -> Found<()> {
        let mut margin = INNER_BITS;
        loop {
            match self.ensure_with(context, clock, terms, accuracy, margin) {
                Err(Stuck::NeedsSharperConstants) if margin < MAX_INNER_BITS => margin *= 3.0,
                outcome => return outcome,
            }
        }
    }

    fn ensure_with(
        &mut self,
        context: &mut Context,
        clock: &Clock,
        terms: &[Id],
        accuracy: Accuracy,
        margin: f64,
    ) -> Found<()> {
        let mut extra: Vec<Option<f64>> = vec![None; self.evidence.len()];
        binders_in(context, terms).into_iter().for_each(|index| extra[index] = Some(0.0));
        for index in (0..extra.len()).rev() {
            for inner in extra[index].map(|_| inner_binders(context, index)).unwrap_or_default() {
                extra[inner] = Some(extra[inner].unwrap_or(0.0).max(extra[index].unwrap_or(0.0) + margin));
            }
        }
        let mut changed = Vec::new();
        for (index, extra) in extra.into_iter().enumerate() {
            let is_stale =
                !changed.is_empty() && inner_binders(context, index).iter().any(|inner| changed.contains(inner));
            let wanted = extra.map(|extra| accuracy.sharper(extra));
            let wanted = wanted.filter(|wanted| {
                self.reached[index].is_none_or(|reached| wanted.tolerance(0.0) < reached.tolerance(0.0))
            });
            let Some(wanted) = wanted.or(self.reached[index].filter(|_| is_stale)) else { continue };
            self.revision += usize::from(self.reached[index].take().is_some());
            changed.push(index);
            let (evidence, value) = match context.binders()[index] {
                Binder::Over(BinderKind::Maximum, body, range) => {
                    extremum::maximum(context, clock, body, range, wanted)
                }
                Binder::Over(BinderKind::Integral, body, range) => {
                    integral::integral(context, clock, (index, body, range), wanted)
                }
                _ => Err(Stuck::said("`root`, `count_roots`, `solve` and `ode` are not supported yet")),
            }?;
            context.establish(index, value.into())?;
            (self.evidence[index], self.reached[index]) = (evidence, Some(wanted));
        }
        Ok(())
    }
}
