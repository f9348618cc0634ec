//! Source text from bytes.

use alloc::string::String;

/// The text of a claims file saved as UTF-8 or UTF-16, with or without a byte-order mark.
///
/// Other bytes are read as Latin-1, or become U+FFFD, which a comment may hold and a statement may not.
pub fn decode_text(bytes: &[u8]) -> String {
    let from_utf16 = |unit: fn([u8; 2]) -> u16| {
        let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(0xFFFD, unit));
        char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    let latin = |&byte: &u8| if byte < 0xA0 { char::REPLACEMENT_CHARACTER } else { byte.into() };
    let text: String = match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => from_utf16(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => from_utf16(u16::from_be_bytes),
        _ => bytes.utf8_chunks().flat_map(|run| run.valid().chars().chain(run.invalid().iter().map(latin))).collect(),
    };
    text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n")
}
