//! Source text from bytes.
//!
//! A file has one encoding, which its first two bytes tell. What was added to it in another would read as stray
//! characters, line breaks included, and a comment would swallow it. So the text ends where that is found.

use crate::lexer::{ITEM_KEYWORDS, is_blank, starts_name};
use alloc::{string::String, vec::Vec};
use numcert_diagnostics::{Span, SyntaxError, wording};

/// Ends a text that was cut short. Nothing that ends so has tokens: a line comment cannot hold the first character,
/// the second starts no token, and a block comment is left open.
const CUT: &str = "\u{2028}\u{FFFD}";

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    Utf8,
    Utf16Little,
    Utf16Big,
}
use Encoding::{Utf8, Utf16Big, Utf16Little};

/// The text of a claims file saved as UTF-8 or UTF-16, with or without a byte-order mark.
///
/// Other bytes are read as Latin-1, or become U+FFFD, which a comment may hold and a statement may not. A file that
/// mixes encodings, or is in UTF-32, gives a text that [`Claims::parse`](crate::Claims::parse) refuses at that place.
pub fn decode_text(bytes: &[u8]) -> String {
    let own = match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Utf16Little,
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Utf16Big,
        _ => Utf8,
    };
    let text = match first_foreign_byte(bytes, own) {
        Some(offset) => decode(&bytes[..offset], own) + CUT,
        None => decode(bytes, own),
    };
    let text = text.trim_start_matches('\u{FEFF}');
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Refuses a text that `decode_text` cut short.
#[doc(hidden)]
pub fn check_encoding(text: &str) -> Result<(), SyntaxError> {
    let Some(readable) = text.strip_suffix(CUT) else {
        return Ok(());
    };
    let end = readable.len();
    let span = Span { start: end, end };
    Err(SyntaxError::new(readable, span, wording::MIXED_ENCODINGS))
}

fn decode(bytes: &[u8], encoding: Encoding) -> String {
    let mut text = String::new();
    if encoding == Utf8 {
        for run in bytes.utf8_chunks() {
            text.push_str(run.valid());
            for &byte in run.invalid() {
                text.push(if byte < 0xA0 { '\u{FFFD}' } else { byte.into() });
            }
        }
    } else {
        let units = bytes.chunks_exact(2).map(|pair| unit(pair, encoding));
        for c in char::decode_utf16(units) {
            text.push(c.unwrap_or('\u{FFFD}'));
        }
    }
    text
}

/// The code unit that one byte of UTF-8 or two of UTF-16 make.
fn unit(bytes: &[u8], encoding: Encoding) -> u16 {
    match encoding {
        Utf8 => bytes[0].into(),
        Utf16Little => u16::from_le_bytes([bytes[0], bytes[1]]),
        Utf16Big => u16::from_be_bytes([bytes[0], bytes[1]]),
    }
}

fn first_foreign_byte(bytes: &[u8], own: Encoding) -> Option<usize> {
    if own == Utf8 {
        // Every wider encoding writes an ASCII character with a zero byte.
        return bytes.iter().position(|&byte| byte == 0);
    }
    for offset in (0..bytes.len()).step_by(2) {
        let (before, rest) = bytes.split_at(offset);
        // Half a unit, a zero as UTF-32 has, or the mark of the other byte order.
        if rest.len() == 1 || matches!(unit(rest, own), 0 | 0xFFFE) {
            return Some(offset);
        }
        let is_hidden = match after_keyword(rest, own) {
            Some(next) => goes_on_as_item(&next) && ends_in_utf8_line_break(before, own),
            None => has_foreign_item(bytes, offset) || has_foreign_item(bytes, offset + 1),
        };
        if is_hidden {
            return Some(offset);
        }
    }
    None
}

/// Whether the byte at `letter` is the first letter of an item, in any encoding.
fn has_foreign_item(bytes: &[u8], letter: usize) -> bool {
    let starts_item = |start: usize, encoding| {
        let next = after_keyword(&bytes[start..], encoding);
        next.is_some_and(|next| goes_on_as_item(&next))
    };
    starts_item(letter, Utf8) || starts_item(letter, Utf16Little) || (letter > 0 && starts_item(letter - 1, Utf16Big))
}

/// If the bytes start with the keyword of an item, the next four characters or more.
fn after_keyword(bytes: &[u8], encoding: Encoding) -> Option<String> {
    let width = if encoding == Utf8 { 1 } else { 2 };
    for keyword in ITEM_KEYWORDS {
        let units = bytes.chunks_exact(width).map(|part| unit(part, encoding));
        if units.take(keyword.len()).eq(keyword.encode_utf16()) {
            let rest = &bytes[width * keyword.len()..];
            return Some(decode(&rest[..rest.len().min(16)], encoding));
        }
    }
    None
}

/// The bytes of a short keyword do occur inside Chinese words, but not with a space and a name after them.
fn goes_on_as_item(next: &str) -> bool {
    let rest = next.trim_start_matches(is_blank);
    match next.chars().take_while(|&c| is_blank(c)).count() {
        0 => rest.starts_with('#') || rest.starts_with("/*"),
        1..4 => rest.starts_with(starts_name) || rest.starts_with(['#', '/']),
        // The name may lie beyond `next`.
        _ => true,
    }
}

/// Whether UTF-16 ends, but for its indentation, in blank lines or a comment of UTF-8. Their line break is lost, which
/// would leave the item that follows inside an earlier comment.
fn ends_in_utf8_line_break(bytes: &[u8], own: Encoding) -> bool {
    let is_indent = |pair: &&[u8]| matches!(unit(pair, own), 0x09 | 0x20 | 0xA0 | 0xFEFF);
    let backwards = bytes.rchunks(2).skip_while(is_indent);
    let mut run: Vec<&[u8]> = backwards.take_while(|pair| !pair.contains(&0)).collect();
    run.reverse();
    let run = run.concat();
    let [.., before_break, b'\n' | b'\r'] = run[..] else {
        return false;
    };
    let opens_comment = |pair: &[u8]| matches!(pair, [b'#', b' '..=b'~'] | b"//" | b"*/");
    before_break.is_ascii_whitespace() || run.windows(2).any(opens_comment)
}
