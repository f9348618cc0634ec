//! Natural numbers of any size: short ones in place, and long ones from a library, shared on the heap.

use super::wide::Wide;
use super::words::{add_multiple, divide, shift_right};
use crate::meter::cost::{INLINE_BITS, integer_bytes};
use crate::meter::{Lease, Meter, Paid};
use Natural::{Heap, Inline};
use alloc::{borrow::Cow, sync::Arc, vec::Vec};
use core::cmp::Ordering;
#[cfg(feature = "malachite")]
pub use malachite_bigint::{BigInt, BigUint, Sign};
#[cfg(not(feature = "malachite"))]
pub use num_bigint::{BigInt, BigUint, Sign};
use num_integer::{Integer, Roots};

/// A number is on the heap exactly if it does not fit in place.
#[derive(Clone)]
pub enum Natural {
    Inline(Wide),
    Heap(Arc<(BigUint, Option<Lease>)>),
}

impl Natural {
    pub const fn new(value: u64) -> Self {
        Inline(Wide::new(value as u128))
    }

    pub fn from_big(value: BigUint) -> Self {
        if value.bits() <= INLINE_BITS {
            return Inline(Wide::from_words(value.iter_u64_digits()));
        }
        Heap(Arc::new((value, None)))
    }

    pub fn to_big(&self) -> Cow<'_, BigUint> {
        match self {
            Inline(value) => Cow::Owned(big_from_words(&value.words())),
            Heap(shared) => Cow::Borrowed(&shared.0),
        }
    }

    /// The least significant comes first.
    pub fn from_words(words: &[u64]) -> Self {
        if words.iter().skip(4).all(|&word| word == 0) {
            return Inline(Wide::from_words(words.iter().copied()));
        }
        Self::from_big(big_from_words(words))
    }

    /// The same, with no buffer for a short one.
    pub fn collected(words: impl ExactSizeIterator<Item = u64>) -> Self {
        match words.len() {
            ..=4 => Inline(Wide::from_words(words)),
            _ => Self::from_words(&words.collect::<Vec<_>>()),
        }
    }

    /// Into zeros that have room for it.
    pub fn write_words(&self, words: &mut [u64]) {
        match self {
            Inline(value) => words.iter_mut().zip(value.words()).for_each(|(copy, word)| *copy = word),
            Heap(shared) => words.iter_mut().zip(shared.0.iter_u64_digits()).for_each(|(copy, word)| *copy = word),
        }
    }

    pub fn append_words(&self, words: &mut Vec<u64>) {
        match self {
            Inline(value) => words.extend((0..value.bits().div_ceil(64)).zip(value.words()).map(|pair| pair.1)),
            Heap(shared) => words.extend(shared.0.iter_u64_digits()),
        }
    }

    /// The same number, counted as held for as long as any copy of it lives.
    #[inline(always)]
    pub fn leased(self, meter: &Meter) -> Paid<Self> {
        match self {
            Heap(shared) if shared.1.is_none() => {
                let lease = meter.lease(integer_bytes(shared.0.bits()))?;
                let value = Arc::try_unwrap(shared).map_or_else(|shared| shared.0.clone(), |own| own.0);
                Ok(Heap(Arc::new((value, Some(lease)))))
            }
            _ => Ok(self),
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Inline(value) if *value == Wide::new(0))
    }

    pub fn bits(&self) -> u64 {
        match self {
            Inline(value) => value.bits(),
            Heap(shared) => shared.0.bits(),
        }
    }

    /// How often 2 divides it. For 0, as often as can be said.
    pub fn twos(&self) -> u64 {
        match self {
            _ if self.is_zero() => u64::MAX,
            Inline(value) => value.trailing_zeros(),
            Heap(shared) => shared.0.trailing_zeros().unwrap_or(0),
        }
    }

    #[inline(always)]
    pub fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Inline(a), Inline(b)) => a.cmp(b),
            (Heap(a), Heap(b)) => a.0.cmp(&b.0),
            _ => self.bits().cmp(&other.bits()),
        }
    }

    #[inline(always)]
    pub fn add(&self, other: &Self) -> Self {
        if let (Inline(a), Inline(b)) = (self, other)
            && let Some(sum) = a.add(*b)
        {
            return Inline(sum);
        }
        self.by_library(other, |a, b| a + b)
    }

    /// `other` must not be the greater.
    #[inline(always)]
    pub fn sub(&self, other: &Self) -> Self {
        match (self, other) {
            (Inline(a), Inline(b)) => Inline(a.sub(*b)),
            _ => self.by_library(other, |a, b| a - b),
        }
    }

    pub fn mul(&self, other: &Self) -> Self {
        self.mul_shr(other, 0)
    }

    /// `self other / 2^places`, rounded down. If that fits in place, the whole product need not.
    #[inline(always)]
    pub fn mul_shr(&self, other: &Self, places: u64) -> Self {
        if let (Inline(a), Inline(b)) = (self, other)
            && places <= INLINE_BITS
            && a.bits() + b.bits() <= INLINE_BITS + places
            && let [lower, upper] = a.mul(*b)
            && let Some(sum) = lower.shr(places).add(upper.shl(INLINE_BITS - places))
        {
            return Inline(sum);
        }
        self.by_library(other, |a, b| (a * b) >> places)
    }

    /// `self other a / (b 2^places)`, rounded down, and whether that is exact. It needs no allocation on the way, and is
    /// `None` if the numbers are too long for that, or if `b` is 0.
    pub fn short_share(&self, other: &Self, [a, b]: [u64; 2], places: u64) -> Option<(Self, bool)> {
        const WORDS: usize = 12;
        let length = |number: &Self| usize::try_from(number.bits().div_ceil(64)).ok().filter(|&length| length <= WORDS);
        let (first, second, whole) =
            (length(self)?, length(other)?, usize::try_from(places / 64).ok().filter(|_| b > 0)?);
        let (mut words, mut factor, mut product) = ([0; WORDS], [0; WORDS + 1], [0; 2 * WORDS + 1]);
        other.write_words(&mut words);
        factor[second] = add_multiple(&mut factor, &words[..second], a);
        self.write_words(&mut words);
        for (place, &word) in words[..first].iter().enumerate() {
            product[place + second + 1] = add_multiple(&mut product[place..], &factor[..=second], word);
        }
        let share = &mut [0; 2 * WORDS + 1][..(first + second + 1).saturating_sub(whole)];
        let has_lost = shift_right(share, &product, whole, places % 64);
        let rest = divide(share, b);
        Some((Self::from_words(share), !has_lost && rest == 0))
    }

    /// Kept out of line, so that the short paths stay in registers.
    #[inline(never)]
    fn by_library(&self, other: &Self, operation: impl Fn(&BigUint, &BigUint) -> BigUint) -> Self {
        Self::from_big(operation(&self.to_big(), &other.to_big()))
    }

    #[inline(always)]
    pub fn shl(&self, places: u64) -> Self {
        match self {
            Inline(value) if value.bits() + places <= INLINE_BITS => Inline(value.shl(places)),
            _ => self.by_library(&Self::new(0), |a, _| a << places),
        }
    }

    #[inline(always)]
    pub fn shr(&self, places: u64) -> Self {
        match self {
            Inline(value) => Inline(value.shr(places)),
            Heap(_) => self.by_library(self, |a, _| a >> places),
        }
    }

    /// The quotient and the remainder. `None` for a zero divisor.
    pub fn div_rem(&self, divisor: &Self) -> Option<(Self, Self)> {
        if let (Inline(a), Inline(b)) = (self, divisor) {
            let (quotient, rest) = a.div_rem(*b)?;
            return Some((Inline(quotient), Inline(rest)));
        } else if divisor.is_zero() {
            return None;
        }
        let (quotient, rest) = self.to_big().div_rem(&divisor.to_big());
        Some((Self::from_big(quotient), Self::from_big(rest)))
    }

    pub fn pow(&self, exponent: u32) -> Self {
        match exponent {
            0 => Self::new(1),
            _ => (1..exponent).fold(self.clone(), |power, _| power.mul(self)),
        }
    }

    /// The `n`-th root, rounded down. `None` for `n = 0`.
    ///
    /// From just above the root of its upper half, Newton's method falls to it in about two steps. By the inequality
    /// of the means no step lands below it, and every step from above it falls.
    pub fn root(&self, n: u32) -> Option<Self> {
        let half = self.bits().checked_div(2 * u64::from(n))?;
        let mut root = match self {
            Inline(value) if value.high == 0 => return Some(Inline(Wide::new({ value.low }.nth_root(n)))),
            _ if half == 0 => return Some(Self::from_big(self.to_big().nth_root(n))),
            _ => self.shr(half * u64::from(n)).root(n)?.add(&Self::new(1)).shl(half),
        };
        while root.pow(n).compare(self).is_gt() {
            let share = self.div_rem(&root.pow(n - 1))?.0;
            let total = root.mul(&Self::new(u64::from(n) - 1)).add(&share);
            root = total.div_rem(&Self::new(n.into()))?.0;
        }
        Some(root)
    }
}

#[allow(clippy::cast_possible_truncation, reason = "a cast takes the low half")]
fn big_from_words(words: &[u64]) -> BigUint {
    if let [word, 0, 0, 0] = *words {
        return word.into();
    }
    let halves: Vec<_> = words.iter().map(|&word| [word as u32, (word >> 32) as u32]).collect();
    BigUint::from_slice(halves.as_flattened())
}
