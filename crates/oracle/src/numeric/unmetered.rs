//! The kernel's arithmetic for the oracle's own use, where nothing is counted and so no limit can be reached.

use numcert_kernel::arithmetic::{self, Bound, Dyadic, Interval, Model, Round};
use numcert_kernel::meter::{Meter, Paid, Precision};
use numcert_kernel::term::{Context, Id};
use std::collections::BTreeSet;

thread_local! {
    static METER: Meter = Meter::new(u64::MAX, u64::MAX, None);
}

pub fn meter() -> Meter {
    METER.with(Meter::clone)
}

/// Does an operation that could fail only at a limit.
pub fn at<T>(bits: u32, operation: impl FnOnce(&Precision) -> Paid<T>) -> T {
    let precision = METER.with(|meter| Precision::fixed(bits, meter));
    operation(&precision).unwrap_or_else(|reason| unreachable!("a meter with no limits said: {reason}"))
}

/// The same for one that is exact.
pub fn exactly<T>(operation: impl FnOnce(&Meter) -> Paid<T>) -> T {
    at(0, |bits| operation(bits.meter()))
}

pub fn decimal(value: &Dyadic, digits: u32, round: Round) -> Option<String> {
    arithmetic::decimal(value, digits, round, &meter()).ok()
}

/// The terms under `root`, each after its operands, without those that `skip` picks. Unlike the kernel's own walk, it
/// goes on when the time has run out.
pub fn subterms(context: &Context, root: Id, skip: impl Fn(Id) -> bool) -> Vec<Id> {
    let (mut order, mut entered) = (Vec::new(), BTreeSet::new());
    let mut pending = vec![(root, false)];
    while let Some((id, operands_done)) = pending.pop() {
        if operands_done {
            order.push(id);
        } else if !skip(id) && entered.insert(id) {
            pending.push((id, true));
            pending.extend(context.terms.term(id).operands().rev().map(|operand| (operand, false)));
        }
    }
    order
}

pub trait DyadicExt {
    fn plus(&self, other: &Dyadic, bits: u32, round: Round) -> Dyadic;
    fn cut_to(&self, bits: u32, round: Round) -> Dyadic;
}

impl DyadicExt for Dyadic {
    fn plus(&self, other: &Dyadic, bits: u32, round: Round) -> Dyadic {
        at(bits, |bits| self.add(other, bits, round))
    }

    fn cut_to(&self, bits: u32, round: Round) -> Dyadic {
        at(bits, |bits| self.rounded(bits, round))
    }
}

pub trait IntervalExt {
    fn middle(&self, bits: u32) -> Dyadic;
    fn radius(&self, bits: u32) -> Bound;
    fn grown_by(&self, radius: &Bound, bits: u32) -> Interval;
}

impl IntervalExt for Interval {
    fn middle(&self, bits: u32) -> Dyadic {
        at(bits, |bits| self.ball(bits)).0
    }

    fn radius(&self, bits: u32) -> Bound {
        at(bits, |bits| self.ball(bits)).1
    }

    fn grown_by(&self, radius: &Bound, bits: u32) -> Interval {
        at(bits, |bits| self.widened(radius, bits))
    }
}

pub trait ModelExt {
    fn negated(&self) -> Model;
    fn values(&self, bits: u32) -> Interval;
    fn derivative(&self, bits: u32) -> Model;
}

impl ModelExt for Model {
    fn negated(&self) -> Model {
        exactly(|meter| self.neg(meter))
    }

    fn values(&self, bits: u32) -> Interval {
        at(bits, |bits| self.range(bits))
    }

    fn derivative(&self, bits: u32) -> Model {
        at(bits, |bits| self.slope(bits))
    }
}
