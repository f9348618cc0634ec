//! Floats by number, as the checker counts them.

use crate::numeric::convert::{to_dyadic, to_float};
use crate::numeric::dice::Dice;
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

pub fn by_value(dice: &mut Dice, format: Format, span: Span) -> i64 {
    let ([low, high], share) = (span.map(|end| value(format, end)), dice.fraction());
    nearest_number(format, low * (1.0 - share) + high * share).clamp(span[0], span[1])
}

/// At random: evenly by value, evenly by number, in one of the top binades, or in one of those around 1.
pub fn anywhere(dice: &mut Dice, format: Format, span: Span) -> i64 {
    let number = match dice.roll() % 5 {
        0 => dice.among(span),
        1 => nearest_number(format, value(format, by_value(dice, format, span)) * (-24.0 * dice.fraction()).exp2()),
        2 => nearest_number(format, (8.0 * dice.fraction() - 4.0).exp2()) * if dice.fraction() < 0.5 { 1 } else { -1 },
        _ => by_value(dice, format, span),
    };
    if (span[0]..=span[1]).contains(&number) { number } else { dice.among(span) }
}
