//! A working precision.

use super::account::{Meter, Paid};
use numcert_diagnostics::Reason;

const MIN_BITS: u32 = 8;
const MAX_BITS: u32 = 1 << 25;

/// How many bits an operation keeps, and the meter that it pays. It decides only how wide a result is.
#[derive(Clone)]
pub struct Precision {
    count: u32,
    meter: Meter,
}

impl Precision {
    /// One that a certificate asks for.
    pub fn new(count: u32, meter: &Meter) -> Paid<Self> {
        if !(MIN_BITS..=MAX_BITS).contains(&count) {
            return Err(Reason::Limit("precision"));
        }
        Ok(Self::fixed(count, meter))
    }

    /// One that a rule chooses.
    pub fn fixed(count: u32, meter: &Meter) -> Self {
        Self { count, meter: meter.clone() }
    }

    pub fn finer(&self, extra: u32) -> Self {
        Self::fixed(self.count.saturating_add(extra), &self.meter)
    }

    pub fn count(&self) -> u32 {
        self.count
    }

    pub fn meter(&self) -> &Meter {
        &self.meter
    }
}
