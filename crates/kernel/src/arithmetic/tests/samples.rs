//! Integers that favour the awkward.

use crate::arithmetic::natural::BigInt;
use alloc::vec::Vec;

pub fn power_of_two(bits: u64) -> BigInt {
    BigInt::from(1) << bits
}

/// Of at most this many bits, with either sign. The digits of a high power of 7 look random, and need no seed.
pub fn scattered(bits: u64, index: u64) -> BigInt {
    let size = BigInt::from(7).modpow(&BigInt::from(1000 + bits + 37 * index), &power_of_two(bits + 8)) >> 8_u32;
    if (index * index + bits).is_multiple_of(3) { -size } else { size }
}

/// On both sides of every boundary between words, and of the one between place and heap.
pub fn awkward() -> Vec<BigInt> {
    let mut all = Vec::new();
    for bits in [0, 1, 63, 64, 65, 127, 128, 129, 192, 255, 256, 257, 400] {
        let power = power_of_two(bits);
        for value in [&power - 1, &power + 1, scattered(bits, 1), &power - power_of_two(bits / 2), power] {
            all.extend([-&value, value]);
        }
    }
    all
}
