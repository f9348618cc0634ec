//! A hash table that pays for each entry, and for each collision. So keys that are chosen to collide only use up work.

use super::account::{Lease, Meter, Paid};
use super::cost::{LOOKUP, PUSH};
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};
use numcert_diagnostics::Reason;

const FIRST_CAPACITY: usize = 32;
/// A lookup pays for this many slots in advance.
const FREE_LOOKS: usize = 4;

/// Its keys are `Copy`, so each comparison of two is short.
pub struct Table<K, V> {
    /// A key stays when its value is removed.
    entries: Vec<(K, Option<V>)>,
    /// Each is 0, or 1 more than the place of an entry. There are a power of two, and at most half are used.
    slots: Vec<u32>,
    lease: Lease,
}

impl<K: Hash + Eq + Copy, V: Clone> Table<K, V> {
    const ENTRY_BYTES: usize = size_of::<(K, Option<V>)>() + 2 * size_of::<u32>();

    pub fn new(meter: &Meter) -> Self {
        Self { entries: Vec::new(), slots: Vec::new(), lease: Lease::empty(meter) }
    }

    /// The place of the entry with this key, or else the free slot for it.
    #[inline]
    fn find(&self, key: &K) -> Result<usize, usize> {
        let mut hasher = Mixer(0);
        key.hash(&mut hasher);
        let (first, last) = (hasher.short(), self.slots.len().wrapping_sub(1));
        for looks in 0..self.slots.len() {
            let slot = first.wrapping_add(looks) & last;
            let Some(place) = (self.slots[slot] as usize).checked_sub(1) else { return Err(slot) };
            if self.entries[place].0 == *key {
                return Ok(place);
            } else if looks >= FREE_LOOKS {
                self.lease.meter.owe(PUSH);
            }
        }
        Err(0)
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        self.lease.meter.owe(LOOKUP);
        self.entries[self.find(key).ok()?].1.as_ref()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.iter().all(|entry| entry.1.is_none())
    }

    /// With those whose values have been removed.
    pub fn key_count(&self) -> usize {
        self.entries.len()
    }

    pub fn contains(&self, key: &K) -> bool {
        self.get(key).is_some()
    }

    /// Returns the value that it replaces.
    pub fn insert(&mut self, key: K, value: V) -> Paid<Option<V>> {
        self.lease.meter.spend(2 * LOOKUP)?;
        if 2 * self.entries.len() == self.slots.len() {
            self.grow()?;
        }
        match self.find(&key) {
            Ok(place) => Ok(self.entries[place].1.replace(value)),
            Err(slot) => {
                self.slots[slot] = u32::try_from(self.entries.len() + 1).map_err(|_| Reason::Limit("memory"))?;
                self.entries.push((key, Some(value)));
                Ok(None)
            }
        }
    }

    /// It is whole again before anything can fail. The collisions here are at most those that were paid for.
    #[cold]
    fn grow(&mut self) -> Paid<()> {
        let more = self.entries.len().max(FIRST_CAPACITY);
        self.lease.grow((more * Self::ENTRY_BYTES) as u64)?;
        self.entries.reserve_exact(more);
        self.slots.clear();
        self.slots.resize(2 * (self.entries.len() + more), 0);
        for (place, number) in (0..self.entries.len()).zip(1..) {
            if let Err(slot) = self.find(&self.entries[place].0) {
                self.slots[slot] = number;
            }
        }
        Ok(())
    }

    pub fn remove(&mut self, key: &K) -> Option<V> {
        let place = self.find(key).ok()?;
        self.entries[place].1.take()
    }

    /// A copy that pays into `meter`.
    pub fn copy(&self, meter: &Meter) -> Paid<Self> {
        meter.spend(PUSH * self.entries.len() as u64)?;
        let lease = meter.lease((self.slots.len() / 2 * Self::ENTRY_BYTES) as u64)?;
        let mut entries = Vec::with_capacity(self.slots.len() / 2);
        entries.extend_from_slice(&self.entries);
        Ok(Self { entries, slots: self.slots.clone(), lease })
    }
}

/// Multiplies by `2^64` over the golden ratio (Knuth). Keys are made of these few types, on which all machines agree.
struct Mixer(u64);

impl Mixer {
    /// The high bits are the well mixed ones.
    fn short(&self) -> usize {
        (self.0 >> 32) as usize
    }
}

impl Hasher for Mixer {
    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0.rotate_left(32) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    fn write_u16(&mut self, word: u16) {
        self.write_u64(word.into());
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
