//! Limits. Every step is paid for before it is taken, so a small certificate cannot ask for unbounded work.

use crate::model::product::{LONG, WIDE};
use crate::prelude::*;

pub const MIN_BITS: u32 = 8;
pub const MAX_BITS: u32 = 1 << 25;

/// What the checker may spend on one item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Steps of work. A step is roughly a nanosecond, but the count is the same on every machine.
    pub work: u64,
    /// The steps that each byte of the item's evidence pays for, beyond its share of 10^9 for the whole certificate.
    /// So the total work is bounded by the size of the certificate.
    pub work_per_byte: u64,
    /// Bytes that one thread holds at one time, roughly.
    pub memory: u64,
    /// How many threads may share the pieces of a long range, if the `std` feature is on.
    pub threads: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { work: 60_000_000_000, work_per_byte: 100_000, memory: 1 << 29, threads: 1 }
    }
}

/// Is told the cost of each step, and refuses it once the work must stop.
pub type Watcher = Arc<dyn Fn(u64) -> bool + Send + Sync>;

#[derive(Clone)]
pub struct Meter {
    watcher: Option<Watcher>,
    /// Work that was done where no error could be returned.
    owed: u64,
    pub work_left: u64,
    pub memory: u64,
    pub kept_bytes: u64,
    pub threads: usize,
}

impl Meter {
    pub fn new(Limits { work, memory, threads, .. }: Limits, watcher: Option<Watcher>) -> Self {
        Self { watcher, owed: 0, work_left: work, memory, kept_bytes: 0, threads }
    }

    /// Records a bounded step that keeps `bits` of numbers. The next `spend` settles it.
    pub fn owe(&mut self, steps: u64, bits: u64) {
        self.owed = self.owed.saturating_add(steps);
        self.kept_bytes = self.kept_bytes.saturating_add(bits / 8);
    }

    /// Tests that `bits` of numbers can be held for a while, beside those that are kept.
    pub fn hold(&self, bits: u64) -> Checked<()> {
        require(self.kept_bytes.saturating_add(bits / 8) < self.memory, Reason::Limit("memory"))
    }

    /// Pays for one product of polynomials with these degrees.
    pub fn pay_product(&mut self, a: usize, b: usize, bits: u32) -> Checked<()> {
        let (short, long, bits) = (a.min(b) as u64 + 1, a.max(b) as u64 + 1, u64::from(bits));
        self.hold(long.saturating_mul(16 * bits))?;
        let by_terms = short.saturating_mul(long).saturating_mul(8 + bits * bits / 16_384);
        self.spend(if short > LONG as u64 || bits > WIDE { 2 * product_cost(2 * long * bits) } else { by_terms })
    }

    pub fn spend(&mut self, steps: u64) -> Checked<()> {
        self.hold(0)?;
        let steps = core::mem::take(&mut self.owed).saturating_add(steps);
        self.work_left = self.work_left.saturating_sub(steps);
        require(self.work_left > 0 && self.watcher.as_ref().is_none_or(|allows| allows(steps)), Reason::Limit("work"))
    }
}

pub fn check_precision(bits: u32) -> Checked<()> {
    require((MIN_BITS..=MAX_BITS).contains(&bits), Reason::Limit("precision"))
}

/// The steps in a product of two integers of this many bits.
pub fn product_cost(bits: u64) -> u64 {
    let words = bits / 64 + 1;
    100 + words.saturating_mul(words.isqrt()).saturating_mul(8)
}

/// The steps in an operation on two fractions of these sizes, which Euclid's algorithm dominates.
pub fn fraction_cost(a: u64, b: u64) -> u64 {
    200 + a + b + 20 * a.min(b) + a.saturating_mul(b) / 128
}

/// The bits that it takes to keep this many intervals.
pub fn interval_bits(count: usize, bits: u32) -> u64 {
    (count as u64).saturating_mul(1500 + 2 * u64::from(bits))
}
