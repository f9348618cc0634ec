//! Collections that pay for each entry, and count as held for as long as they live.
//!
//! They count an entry's own bytes. Whatever it points to has a lease of its own.

use super::account::{Lease, Meter, Paid};
use super::cost::{LOOKUP, OVERHEAD, PUSH};
use alloc::collections::btree_map::{BTreeMap, Entry};
use alloc::{sync::Arc, vec::Vec};
use core::ops::{Deref, DerefMut};

/// Small items get this much room at once, since most lists then never move.
const FIRST_BYTES: usize = 256;

pub struct List<T> {
    items: Vec<T>,
    pub(super) lease: Lease,
}

impl<T> List<T> {
    pub fn new(meter: &Meter) -> Self {
        Self { items: Vec::new(), lease: Lease::empty(meter) }
    }

    pub fn of(meter: &Meter, items: impl IntoIterator<Item = T>) -> Paid<Self> {
        Self::new(meter).filled(items.into_iter().map(Ok))
    }

    /// The list with these results added, or the first of them that is an error.
    pub fn filled<E: From<numcert_diagnostics::Reason>>(
        mut self,
        results: impl IntoIterator<Item = Result<T, E>>,
    ) -> Result<Self, E> {
        for result in results {
            self.push(result?)?;
        }
        Ok(self)
    }

    pub fn push(&mut self, item: T) -> Paid<()> {
        self.lease.meter.spend(PUSH)?;
        if self.items.len() == self.items.capacity() {
            let more = self.items.len().max(4).max(FIRST_BYTES / size_of::<T>().max(1));
            self.lease.grow((more * size_of::<T>()) as u64)?;
            self.items.reserve_exact(more);
        }
        self.items.push(item);
        Ok(())
    }

    pub fn pop(&mut self) -> Option<T> {
        self.items.pop()
    }

    pub fn truncate(&mut self, length: usize) {
        self.items.truncate(length);
    }

    /// The index of the first item that passes. Each look is paid for.
    pub fn position(&self, passes: impl FnMut(&T) -> bool) -> Paid<Option<usize>> {
        self.lease.meter.spend(PUSH * self.items.len() as u64)?;
        Ok(self.items.iter().position(passes))
    }
}

impl<T> Deref for List<T> {
    type Target = [T];
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for List<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

impl<T> IntoIterator for List<T> {
    type Item = T;
    type IntoIter = alloc::vec::IntoIter<T>;
    fn into_iter(self) -> Self::IntoIter {
        self.items.into_iter()
    }
}

impl<T: PartialEq> PartialEq for List<T> {
    fn eq(&self, other: &Self) -> bool {
        self.items == other.items
    }
}

/// A value of any length that can be looked up.
pub trait Key: Ord + Clone {
    /// No comparison with it reads more than this.
    fn bits(&self) -> u64;
}

/// Values, each with a number of its own. Indexing by the number gives the value back.
pub struct Numbering<K> {
    keys: List<K>,
    numbers: BTreeMap<K, usize>,
}

impl<K: Key> Numbering<K> {
    pub fn new(meter: &Meter) -> Self {
        Self { keys: List::new(meter), numbers: BTreeMap::new() }
    }

    /// All that can fail comes before the key is entered, so a refusal never leaves two values with one number.
    pub fn number(&mut self, key: K) -> Paid<usize> {
        let next = self.keys.len();
        let comparisons = 2 * u64::from((next + 2).ilog2());
        let search = LOOKUP + comparisons * (key.bits() / 64);
        self.keys.lease.meter.spend(search)?;
        let place = match self.numbers.entry(key) {
            Entry::Occupied(known) => return Ok(*known.get()),
            Entry::Vacant(place) => place,
        };
        self.keys.lease.meter.spend(LOOKUP)?;
        self.keys.lease.grow(2 * size_of::<(K, usize)>() as u64)?;
        self.keys.push(place.key().clone())?;
        Ok(*place.insert(next))
    }

    /// A copy that pays into `meter`.
    pub fn copy(&self, meter: &Meter) -> Paid<Self> {
        let mut keys = List::of(meter, self.keys.iter().cloned())?;
        keys.lease.grow((2 * keys.len() * size_of::<(K, usize)>()) as u64)?;
        Ok(Self { keys, numbers: self.numbers.clone() })
    }
}

impl<K> Deref for Numbering<K> {
    type Target = [K];
    fn deref(&self) -> &[K] {
        &self.keys
    }
}

/// A value that any number of owners read.
pub struct Shared<T>(Arc<(T, Lease)>);

impl<T> Shared<T> {
    pub fn new(value: T, meter: &Meter) -> Paid<Self> {
        meter.spend(PUSH)?;
        let lease = meter.lease(OVERHEAD + size_of::<T>() as u64)?;
        Ok(Self(Arc::new((value, lease))))
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;
    fn deref(&self) -> &T {
        &self.0.0
    }
}

impl<T: PartialEq> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}
