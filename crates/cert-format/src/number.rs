//! Number literals.

use crate::syntax::Literal;
use alloc::borrow::Cow;
use numcert_diagnostics::wording::bad_suffix;

/// The length of the number at the start of `text`, with any letters that are stuck to it.
pub(crate) fn extent(text: &str) -> usize {
    let markers: &[char] = if text.starts_with("0x") || text.starts_with("0X") { &['p'] } else { &['e', 'b'] };
    let mut previous = ' ';
    let ends = |c: char| {
        let signs_exponent = matches!(c, '+' | '-' | '−') && markers.contains(&previous.to_ascii_lowercase());
        previous = c;
        !(c.is_ascii_alphanumeric() || matches!(c, '.' | '_' | '\'') || signs_exponent)
    };
    text.find(ends).unwrap_or(text.len())
}

/// The spelling that the printer uses: lower case, and no digit separators.
pub(crate) fn normalise(spelling: &str) -> Cow<'_, str> {
    if spelling.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'a'..=b'z' | b'.' | b'+' | b'-')) {
        return spelling.into();
    }
    spelling.replace(['_', '\''], "").replace('−', "-").to_ascii_lowercase().into()
}

/// The value of a normalised number, and the rounding that its suffix asks for.
pub(crate) fn read(text: &str) -> Result<(Literal, Option<&'static str>), &'static str> {
    let (radix, rest) = text.strip_prefix("0x").map_or((10, text), |rest| (16, rest));
    let (whole, rest) = split_digits(rest, radix);
    let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), |rest| split_digits(rest, radix));
    let (base, (written, suffix)) = match (radix, rest.split_at_checked(1)) {
        (10, Some(("e", rest))) => (10, split_exponent(rest)?),
        (10, Some(("b", rest))) if fraction.is_empty() && whole != "0" => (2, split_exponent(rest)?),
        (16, Some(("p", rest))) => (2, split_exponent(rest)?),
        _ => (if radix == 16 { 2 } else { 10 }, (0, rest)),
    };
    let rounding = match suffix {
        _ if whole.is_empty() && fraction.is_empty() => return Err("this number has no digits"),
        "" => None,
        "i32" | "i64" | "i128" | "u32" | "u64" | "u128" if !text.contains('.') && written == 0 => None,
        "f" => Some("f32"),
        _ => Some(["f32", "f64", "f128"].into_iter().find(|&name| name == suffix).ok_or(bad_suffix(suffix))?),
    };
    let places = i64::try_from(fraction.len()).unwrap_or(i64::MAX).saturating_mul(if radix == 16 { 4 } else { 1 });
    Ok((Literal { digits: [whole, fraction].concat(), radix, base, exponent: written - places }, rounding))
}

fn split_digits(text: &str, radix: u32) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_digit(radix)).unwrap_or(text.len()))
}

fn split_exponent(text: &str) -> Result<(i64, &str), &'static str> {
    let (digits, rest) = split_digits(text.strip_prefix(['+', '-']).unwrap_or(text), 10);
    match digits.parse::<i64>() {
        _ if digits.is_empty() => Err("the exponent has no digits; a product needs `*`, as in `2*e`"),
        Ok(size) if size < 1 << 48 => Ok((if text.starts_with('-') { -size } else { size }, rest)),
        _ => Err("the exponent is too large"),
    }
}
