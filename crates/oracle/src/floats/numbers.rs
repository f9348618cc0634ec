//! Floats by number, as the checker counts them.

use crate::numeric::convert::{to_dyadic, to_float};
use numcert_kernel::arithmetic::{Dyadic, Format, hexadecimal};
use numcert_rules::floats::greatest_number;
use rug::Float;
use rug::float::Round;

/// The first and the last of a run of numbers or indices.
pub type Span = [i64; 2];

pub fn count([first, last]: Span) -> u64 {
    last.abs_diff(first) + 1
}

pub fn middle([first, last]: Span) -> i64 {
    first + (last.abs_diff(first) / 2) as i64
}

pub fn value(format: Format, number: i64) -> f64 {
    let size = number.unsigned_abs();
    let size = if format == Format::F32 { f32::from_bits(size as u32).into() } else { f64::from_bits(size) };
    size.copysign(number as f64)
}

/// The number of the nearest finite float in this direction.
pub fn number(format: Format, x: &Float, round: Round) -> i64 {
    let size = match format {
        Format::F32 => x.to_f32_round(round).abs().to_bits().into(),
        _ => x.to_f64_round(round).abs().to_bits(),
    };
    let size = (size as i64).min(greatest_number(format));
    if *x < 0 { -size } else { size }
}

pub fn number_of_exact(format: Format, x: &Dyadic, round: Round) -> i64 {
    number(format, &to_float(x, 0, x.mantissa().bits() as u32 + 2), round)
}

pub fn nearest_number(format: Format, x: f64) -> i64 {
    number(format, &Float::with_val(53, x), Round::Nearest)
}

pub fn in_hexadecimal(x: f64) -> String {
    hexadecimal(&to_dyadic(&Float::with_val(53, x), 0)).unwrap_or_default()
}

/// Numbers that look random, and are the same in every run (Steele, Lea and Flood's SplitMix64).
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

    pub fn among(&mut self, span: Span) -> i64 {
        span[0].wrapping_add((self.roll() % count(span)) as i64)
    }

    pub fn by_value(&mut self, format: Format, span: Span) -> i64 {
        let ([low, high], share) = (span.map(|end| value(format, end)), self.fraction());
        nearest_number(format, low * (1.0 - share) + high * share).clamp(span[0], span[1])
    }

    /// At random: evenly by value, evenly by number, or in one of the top binades.
    pub fn anywhere(&mut self, format: Format, span: Span) -> i64 {
        let number = match self.roll() % 4 {
            0 => self.among(span),
            1 => nearest_number(format, value(format, self.by_value(format, span)) * (-24.0 * self.fraction()).exp2()),
            _ => self.by_value(format, span),
        };
        if (span[0]..=span[1]).contains(&number) { number } else { self.among(span) }
    }

    /// Within `reach` of `centre`.
    pub fn near(&mut self, centre: i64, reach: i64, [first, last]: Span) -> i64 {
        self.among([centre.saturating_sub(reach).clamp(first, last), centre.saturating_add(reach).clamp(first, last)])
    }
}
