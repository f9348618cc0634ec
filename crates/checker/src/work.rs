//! Limits. Every step is paid for before it is taken, so a small certificate cannot ask for unbounded work.

use crate::fault::{Checked, Reason, require};
use crate::model::product::{LONG, WIDE};
use alloc::boxed::Box;

pub const MIN_BITS: u32 = 8;
pub const MAX_BITS: u32 = 1 << 25;

/// What the checker may spend on one item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Steps of work. A step is roughly a nanosecond, but the count is the same on every machine.
    pub work: u64,
    /// Bytes of numbers that are held at one time, roughly.
    pub memory: u64,
    /// How many threads may share the pieces of a long range, if the `std` feature is on.
    pub threads: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { work: 60_000_000_000, memory: 1 << 29, threads: 1 }
    }
}

/// Is told the cost of each step, and refuses it once the work must stop.
type Watcher = Box<dyn FnMut(u64) -> bool + Send>;

pub struct Meter {
    watcher: Option<Watcher>,
    /// Work that was done where no error could be returned.
    owed: u64,
    pub work_left: u64,
    pub memory_left: u64,
    memory: u64,
    pub threads: usize,
}

/// A copy has what is left of the limits, and no watcher.
impl Clone for Meter {
    fn clone(&self) -> Self {
        Self { watcher: None, ..*self }
    }
}

impl Meter {
    pub fn new(memory: u64, watcher: Watcher) -> Self {
        Self { watcher: Some(watcher), ..Self::limited(Limits { work: u64::MAX, memory, threads: 1 }) }
    }

    pub fn limited(Limits { work, memory, threads }: Limits) -> Self {
        Self { watcher: None, owed: 0, work_left: work, memory_left: memory, memory, threads }
    }

    /// How many threads there is room for, if each has a copy of all that is kept.
    pub fn affordable_threads(&self) -> usize {
        let copies = self.memory_left / 4 / (self.memory - self.memory_left).max(1);
        self.threads.min(copies.try_into().unwrap_or(usize::MAX))
    }

    /// Records a bounded step that keeps `bits` of numbers. The next `spend` settles it.
    pub fn owe(&mut self, steps: u64, bits: u64) {
        self.owed = self.owed.saturating_add(steps);
        self.memory_left = self.memory_left.saturating_sub(bits / 8);
    }

    /// Tests that `bits` of numbers can be held for a while, beside those that are kept.
    pub fn hold(&self, bits: u64) -> Checked<()> {
        require(bits / 8 < self.memory_left, Reason::Limit("memory"))
    }

    /// Pays for one product of polynomials with these degrees.
    pub fn pay_product(&mut self, a: usize, b: usize, bits: u32) -> Checked<()> {
        let (short, long, bits) = (a.min(b) as u64 + 1, a.max(b) as u64 + 1, u64::from(bits));
        self.hold(long.saturating_mul(16 * bits))?;
        let is_packed = short > LONG as u64 || bits > WIDE;
        self.spend(if is_packed {
            2 * product_cost(2 * long * bits)
        } else {
            short * long * (8 + bits * bits / 16_384)
        })
    }

    pub fn spend(&mut self, steps: u64) -> Checked<()> {
        self.hold(0)?;
        let steps = core::mem::take(&mut self.owed).saturating_add(steps);
        self.work_left = self.work_left.checked_sub(steps).ok_or(Reason::Limit("work"))?;
        require(self.watcher.as_mut().is_none_or(|allows| allows(steps)), Reason::Limit("work"))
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

/// The steps in an operation on fractions of this size, which Euclid's algorithm dominates.
pub fn fraction_cost(size: u64) -> u64 {
    200 + size.saturating_mul(size / 1024 + 4)
}
