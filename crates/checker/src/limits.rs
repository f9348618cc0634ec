//! What the caller allows the checker.

use crate::families::Families;

/// What the checker may spend on one item, and which rules it may use.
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
    /// How many threads may share the pieces of a long range, if the `threads` feature is on.
    pub threads: usize,
    /// The families that an item may rest on, by default all. One that needs another is rejected, with
    /// [`Reason::Refused`](crate::Reason::Refused).
    pub rules: Families,
}

impl Default for Limits {
    fn default() -> Self {
        Self { work: 60_000_000_000, work_per_byte: 100_000, memory: 1 << 29, threads: 1, rules: Families::ALL }
    }
}
