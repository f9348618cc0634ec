//! Number literals.

use crate::syntax::Literal;
use alloc::borrow::Cow;
use numcert_diagnostics::wording::bad_suffix;

/// A number as it is written.
pub(crate) struct Number {
    pub literal: Literal,
    /// The built-in that its suffix applies to it.
    pub rounding: Option<&'static str>,
}

/// The length of the number at the start of `text`, with any letters that are stuck to it.
pub(crate) fn extent(text: &str) -> usize {
    let is_hexadecimal = text.starts_with("0x") || text.starts_with("0X");
    let exponent_markers = if is_hexadecimal { "pP" } else { "eEbB" };
    let mut previous = ' ';
    for (offset, c) in text.char_indices() {
        let signs_exponent = matches!(c, '+' | '-' | '−') && exponent_markers.contains(previous);
        if !(c.is_ascii_alphanumeric() || matches!(c, '.' | '_' | '\'') || signs_exponent) {
            return offset;
        }
        previous = c;
    }
    text.len()
}

/// The spelling that the printer uses: lower case, and no digit separators.
pub(crate) fn normalise(spelling: &str) -> Cow<'_, str> {
    let is_plain = |byte| matches!(byte, b'0'..=b'9' | b'a'..=b'z' | b'.' | b'+' | b'-');
    if spelling.bytes().all(is_plain) {
        return spelling.into();
    }
    let unseparated = spelling.replace(['_', '\''], "");
    unseparated.replace('−', "-").to_ascii_lowercase().into()
}

/// Reads a normalised number, from left to right.
pub(crate) fn read(text: &str) -> Result<Number, &'static str> {
    let mut rest = text;
    let radix = if take(&mut rest, "0x") { 16 } else { 10 };
    let whole = take_digits(&mut rest, radix);
    let has_point = take(&mut rest, ".");
    let fraction = take_digits(&mut rest, radix);

    let mut base = if radix == 16 { 2 } else { 10 };
    let mut exponent = 0;
    if take(&mut rest, if radix == 16 { "p" } else { "e" }) {
        exponent = take_exponent(&mut rest)?;
    } else if radix == 10 && fraction.is_empty() && whole != "0" && take(&mut rest, "b") {
        base = 2;
        exponent = take_exponent(&mut rest)?;
    }
    if whole.is_empty() && fraction.is_empty() {
        return Err("this number has no digits");
    }

    let rounding = match rest {
        "" => None,
        "i32" | "i64" | "i128" | "u32" | "u64" | "u128" if !has_point && exponent == 0 => None,
        "f" | "f32" => Some("f32"),
        "f64" => Some("f64"),
        "f128" => Some("f128"),
        suffix => return Err(bad_suffix(suffix)),
    };

    // Moving the point past a digit multiplies by 10, or by 2^4.
    let places = i64::try_from(fraction.len()).unwrap_or(i64::MAX);
    exponent -= places.saturating_mul(if radix == 16 { 4 } else { 1 });
    let digits = [whole, fraction].concat();
    let literal = Literal { digits, radix, base, exponent };
    Ok(Number { literal, rounding })
}

/// Removes `prefix` from the start of `rest`, and says whether it was there.
fn take(rest: &mut &str, prefix: &str) -> bool {
    let found = rest.starts_with(prefix);
    if found {
        *rest = &rest[prefix.len()..];
    }
    found
}

fn take_digits<'a>(rest: &mut &'a str, radix: u32) -> &'a str {
    let length = rest.find(|c: char| !c.is_digit(radix));
    let (digits, after) = rest.split_at(length.unwrap_or(rest.len()));
    *rest = after;
    digits
}

fn take_exponent(rest: &mut &str) -> Result<i64, &'static str> {
    let is_negative = take(rest, "-");
    if !is_negative {
        take(rest, "+");
    }
    let digits = take_digits(rest, 10);
    if digits.is_empty() {
        return Err("the exponent has no digits; a product needs `*`, as in `2*e`");
    }
    match digits.parse::<i64>() {
        Ok(size) if size < 1 << 48 => Ok(if is_negative { -size } else { size }),
        _ => Err("the exponent is too large"),
    }
}
