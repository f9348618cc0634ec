//! Seeded inputs that favour the awkward: zero, powers of two and their neighbours, and long runs of one bit.

use super::reference::{dyadic, parts};
use numcert_kernel::arithmetic::{Dyadic, Interval};
use rug::Integer;

/// SplitMix64 (Steele, Lea and Flood, 2014).
pub struct Random(u64);

impl Random {
    pub fn seeded(seed: u64) -> Self {
        Self(seed)
    }

    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        z ^ (z >> 31)
    }

    /// Both ends are included.
    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        low + (self.word() % (high - low + 1) as u64) as i64
    }

    pub fn one_in(&mut self, count: i64) -> bool {
        self.between(1, count) == 1
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.between(0, choices.len() as i64 - 1) as usize].clone()
    }

    /// The lowest that the checker allows, and those beside the size of a word, among others.
    pub fn precision(&mut self) -> u32 {
        self.pick(&[8, 9, 24, 31, 32, 33, 53, 63, 64, 65, 128, 200, 255, 256, 257])
    }

    /// Of either sign, and at most `2^most_bits + 1` in size.
    pub fn integer(&mut self, most_bits: i64) -> Integer {
        let bits = self.between(1, most_bits);
        let magnitude = match self.between(0, 9) {
            0 => Integer::from(self.between(0, 2)),
            1 | 2 => (Integer::from(1) << bits as u32) + self.between(-1, 1),
            3 => (Integer::from(1) << bits as u32) - (Integer::from(1) << self.between(0, bits) as u32),
            _ => {
                (0..=bits / 64).fold(Integer::ZERO, |sum, _| (sum << 64) + self.word())
                    % (Integer::from(1) << bits as u32)
            }
        };
        if self.one_in(2) { -magnitude } else { magnitude }
    }

    /// Zero, or a number whose `top` is in this range.
    pub fn dyadic(&mut self, least_top: i64, most_top: i64) -> Dyadic {
        let most_bits = self.pick(&[150, 150, 300]);
        let mantissa = self.integer(most_bits);
        let exponent = self.between(least_top, most_top) - mantissa.significant_bits() as i64;
        dyadic(mantissa, exponent)
    }

    /// A point, a narrow interval or any interval.
    pub fn interval(&mut self, least_top: i64, most_top: i64) -> Interval {
        let first = self.dyadic(least_top, most_top);
        let (mantissa, exponent) = parts(&first);
        let second = match self.between(0, 2) {
            0 => first.clone(),
            1 => dyadic((mantissa << 20) + self.between(-9, 9), exponent - 20),
            _ => self.dyadic(least_top, most_top),
        };
        Interval::between(first, second)
    }
}
