//! Decimal bounds, made easy to read.

pub use numcert_oracle::approx::powers::{log2_above, power_of_two_above, with_power_of_two};

fn mantissa_and_exponent(number: &str) -> (&str, &str) {
    number.split_at(number.find('e').unwrap_or(number.len()))
}

/// The digits that all numbers between two bounds begin with.
#[derive(Debug, PartialEq)]
pub struct Agreed {
    /// Such as `1.2345...e-7`.
    pub text: String,
    /// How many more digits the bounds have.
    pub left_out: usize,
}

pub fn agreed(lower: &str, upper: &str) -> Option<Agreed> {
    if lower == upper {
        return Some(Agreed { text: lower.into(), left_out: 0 });
    }
    let ((low, exponent), (high, other_exponent)) = (mantissa_and_exponent(lower), mantissa_and_exponent(upper));
    let [(whole, low), (other_whole, high)] = [low, high].map(|text| text.split_once('.').unwrap_or((text, "")));
    let width = low.len().max(high.len());
    let [low, high] = [low, high].map(|fraction| format!("{fraction}{}", "0".repeat(width - fraction.len())));
    let fraction = &low[..low.bytes().zip(high.bytes()).take_while(|(a, b)| a == b).count()];
    let says_something = whole.bytes().chain(fraction.bytes()).any(|digit| matches!(digit, b'1'..=b'9'));
    (exponent == other_exponent && whole == other_whole && !fraction.is_empty() && says_something)
        .then(|| Agreed { text: format!("{whole}.{fraction}...{exponent}"), left_out: width - fraction.len() })
}

/// ` = VALUE` to at most ten decimals, or nothing if the bounds agree on none.
pub fn brief(lower: &str, upper: &str) -> String {
    let Some(Agreed { text, .. }) = agreed(lower, upper) else { return String::new() };
    let (mantissa, exponent) = mantissa_and_exponent(&text);
    let kept = mantissa.find('.').map_or(mantissa.len(), |point| point + 11);
    if mantissa.trim_end_matches('.').len() > kept {
        format!(" = {mantissa:.kept$}...{exponent}")
    } else {
        format!(" = {text}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_shared_digits_are_agreed() {
        for (lower, upper, expected) in [
            ("3.14159", "3.1416", Some("3.141...")),
            ("1.2", "1.20003", Some("1.2000...")),
            ("-2.7183e-9", "-2.7182e-9", Some("-2.718...e-9")),
            ("4", "4", Some("4")),
            ("0.9999", "1.0001", None),
            ("1.25e-7", "1.25e-6", None),
            ("12.5", "125.5", None),
            ("-0.001", "0.001", None),
            ("0.001", "0.002", None),
        ] {
            assert_eq!(agreed(lower, upper).map(|agreed| agreed.text).as_deref(), expected);
        }
    }
}
