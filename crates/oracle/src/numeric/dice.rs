//! Numbers that look random, and are the same in every run.

/// Steele, Lea and Flood's SplitMix64.
pub struct Dice(pub u64);

impl Dice {
    pub fn roll(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// In [0, 1).
    pub fn fraction(&mut self) -> f64 {
        (self.roll() >> 11) as f64 / (1_u64 << 53) as f64
    }

    pub fn among(&mut self, span: [i64; 2]) -> i64 {
        span[0].wrapping_add((self.roll() % (span[1].abs_diff(span[0]) + 1)) as i64)
    }

    /// Within `reach` of `centre`.
    pub fn near(&mut self, centre: i64, reach: i64, [first, last]: [i64; 2]) -> i64 {
        self.among([centre.saturating_sub(reach).clamp(first, last), centre.saturating_add(reach).clamp(first, last)])
    }
}
