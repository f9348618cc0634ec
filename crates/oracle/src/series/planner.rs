//! Finds where each infinite sum may stop and how to cut the range of each inverse function, and keeps a plan that serves
//! them all.

use super::cuts::solved;
use crate::numeric::convert::to_number;
use numcert_cert_format::evidence::Plan;
use numcert_kernel::arithmetic::{Bound, Dyadic, Model};
use numcert_kernel::fault::{Checked, Reason};
use numcert_kernel::meter::{List, Precision};
use numcert_kernel::term::{Calls, Context, Form, Id};
use numcert_rules::series::{self, Call, Endless, Equation, LOW_ORDER, Quantity, Rest, Steering, Stop};
use std::sync::{Arc, Mutex, PoisonError};

/// The rest of a sum may be known to this many bits fewer than its terms.
const SLACK_BITS: i64 = 12;
/// Its copies share one plan.
#[derive(Clone, Default)]
pub struct Planner(Arc<Mutex<Option<Needs>>>);

#[derive(Default)]
struct Needs {
    fewest_terms: u32,
    slow_terms: u32,
    /// In order.
    cuts: Vec<Dyadic>,
}

impl Planner {
    /// One for every call so far, unless none has needed any.
    pub fn plan(&self) -> Option<Plan> {
        let needs = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let Needs { fewest_terms, slow_terms, cuts } = needs.as_ref()?;
        Some(Plan { fewest_terms: *fewest_terms, slow_terms: *slow_terms, cuts: cuts.iter().map(to_number).collect() })
    }

    fn record(&self, change: impl FnOnce(&mut Needs)) {
        change(self.0.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert_default());
    }
}

impl Calls for Planner {
    fn value(&self, context: &mut Context, call: Id, arguments: &[Model], bits: &Precision) -> Checked<Model> {
        series::value(self, context, call, arguments, bits)
    }

    fn forms(&self, context: &mut Context, call: Id) -> Checked<List<Form>> {
        series::forms(context, call)
    }
}

impl Steering for Planner {
    fn sum(&self, call: Call) -> Checked<Quantity> {
        let (sum, mut plan) = (&mut Endless::new(call)?, Plan::default());
        loop {
            let stop = sum.advance(&plan)?;
            match value_if_narrow(sum, &stop) {
                Ok(Some(value)) => {
                    self.record(|needs| {
                        needs.fewest_terms = needs.fewest_terms.max(plan.fewest_terms);
                        needs.slow_terms = needs.slow_terms.max(plan.slow_terms.min(stop.count));
                    });
                    return Ok(value);
                }
                Err(fault) if fault.is_final() || matches!(fault.reason, Reason::Unsupported(_)) => return Err(fault),
                Err(fault) if stop.is_far && fault.reason == Reason::Diverges => return Err(fault),
                _ if stop.is_small => plan.fewest_terms = stop.count + stop.count / 4 + 1,
                _ => plan.slow_terms = 2 * stop.count + sum.places() / 2,
            }
        }
    }

    fn inverse(&self, call: Call) -> Checked<Quantity> {
        let (value, cuts) = solved(&mut Equation::new(call)?)?;
        self.record(|needs| {
            needs.cuts.extend(cuts);
            needs.cuts.sort();
            needs.cuts.dedup();
        });
        Ok(value)
    }
}

/// `None` if more terms would narrow it.
fn value_if_narrow(sum: &mut Endless, stop: &Stop) -> Checked<Option<Quantity>> {
    let places = sum.places();
    let is_enough = stop.count >= if sum.has_models() { 4 * places } else { places.saturating_mul(places) / 4 };
    let has_no_size = stop.is_far && stop.last_place == Bound::ZERO;
    let tolerance = stop.last_place.clone() * &Bound::units(1, SLACK_BITS);
    let is_narrow = |rest: &Rest| rest.truncation <= tolerance || has_no_size || (rest.is_slow && is_enough);
    // A long expansion is costly, and helps only a slow sum, or one whose leading terms cancel.
    if stop.order > LOW_ORDER {
        match sum.rest(LOW_ORDER) {
            Ok(rest) if !rest.is_slow && !is_narrow(&rest) => return Ok(None),
            Err(fault) if fault.reason != Reason::Diverges => return Err(fault),
            _ => {}
        }
    }
    let rest = sum.rest(stop.order)?;
    is_narrow(&rest).then(|| sum.joined_with(rest, stop.order)).transpose()
}
