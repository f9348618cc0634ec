//! What things cost. A step is about a nanosecond, and the sizes of numbers are in bits.
//!
//! A stored proof is padded to pay for four times its work, so no cost may ever rise past that.

/// Up to this size an integer needs no allocation.
pub const INLINE_BITS: u64 = 256;
/// The bytes that an allocation takes beside its contents, with its counts of references and its lease.
pub const OVERHEAD: u64 = 64;
pub const PUSH: u64 = 25;
pub const LOOKUP: u64 = 80;

/// A sum, a shift or a copy.
pub fn pass(bits: u64) -> u64 {
    if bits <= INLINE_BITS { 22 } else { 50 + bits / 64 }
}

pub fn product(a: u64, b: u64) -> u64 {
    if a + b <= INLINE_BITS {
        return 45;
    }
    let short = a.min(b) / 64 + 1;
    let long = a.max(b) / 64 + 1;
    80 + long.saturating_mul(4 * short.isqrt())
}

/// A sum or a product of two fractions, which Euclid's algorithm dominates.
pub fn fraction(a: u64, b: u64) -> u64 {
    200 + a + b + 20 * a.min(b) + a.saturating_mul(b) / 128
}

/// The bytes that an integer takes outside its own place.
pub fn integer_bytes(bits: u64) -> u64 {
    if bits <= INLINE_BITS { 0 } else { OVERHEAD + bits / 8 }
}
