//! A share of work for one method. It is counted, not timed, so the evidence does not depend on the machine's load.

use crate::clock::Clock;
use std::cell::Cell;

/// A step is roughly a nanosecond.
pub struct Effort<'a> {
    pub clock: &'a Clock,
    left: Cell<f64>,
}

impl<'a> Effort<'a> {
    pub fn new(clock: &'a Clock, steps: f64) -> Self {
        Self { clock, left: Cell::new(steps) }
    }

    pub fn left(&self) -> f64 {
        self.left.get()
    }

    pub fn affords(&self, steps: f64) -> bool {
        steps <= self.left.get() && !self.clock.has_run_out()
    }

    /// `None` once the share or the time has run out. A refusal is final.
    pub fn spend(&self, steps: f64) -> Option<()> {
        self.left.set(self.left.get() - steps);
        self.affords(0.0).then_some(())
    }
}
