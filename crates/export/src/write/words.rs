//! Numbers and lists as Coq text. Long numbers go in the machine words that `coq/Words.v` reads.

use crate::numeric::Model;
use rug::Integer;

const WORD_BITS: u32 = 60;

pub fn words<'a>(numbers: impl IntoIterator<Item = &'a Integer>) -> String {
    let mut words = Vec::new();
    for number in numbers {
        let magnitude = number.clone().abs();
        for index in (0..magnitude.significant_bits().div_ceil(WORD_BITS).max(1)).rev() {
            let digits = (magnitude.clone() >> (index * WORD_BITS)).keep_bits(WORD_BITS).to_u64_wrapping();
            let flags = if index > 0 { 0 } else { 1 + 2 * u64::from(number.is_negative()) };
            words.push(format!("{:#x}", digits << 2 | flags));
        }
    }
    format!("[| {} | 0 |]%uint63", words.join("; "))
}

pub fn model(model: &Model) -> String {
    if model.coefficients.is_empty() && model.error.is_zero() && model.scale == 0 {
        return "no_squares".into();
    }
    format!("(packed ({}) {})", model.scale, words([&model.error].into_iter().chain(&model.coefficients)))
}

/// The same integer that a numeral in a statement has.
pub fn integer(n: &Integer) -> String {
    let (rest, tens) = n.clone().remove_factor(&10.into());
    if n.significant_bits() <= 16 {
        format!("({n})")
    } else if n.is_power_of_two() {
        format!("(Z.pow_pos 2 {})", n.significant_bits() - 1)
    } else if rest == 1 {
        format!("(Z.pow_pos 10 {tens})")
    } else {
        format!("({n:#x})")
    }
}

pub fn list(items: impl IntoIterator<Item = String>) -> String {
    joined(items, " :: ")
}

/// A list with an item on each line.
pub fn column(items: impl IntoIterator<Item = String>) -> String {
    joined(items, "\n  :: ")
}

fn joined(items: impl IntoIterator<Item = String>, separator: &str) -> String {
    let items: String = items.into_iter().map(|item| item + separator).collect();
    if items.is_empty() { "nil".into() } else { format!("({items}nil)") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_ends_with_its_sign() {
        let long = (Integer::from(3) << 60_u32) + 1_u32;
        assert_eq!(words(&[0.into(), (-5).into(), long]), "[| 0x1; 0x17; 0xc; 0x5 | 0 |]%uint63");
    }
}
