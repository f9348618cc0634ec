//! Keeping text from acting as anything else.

pub use numcert_diagnostics::printable;

/// A JSON string, with its quotes.
pub fn json(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            '\n' => quoted.push_str("\\n"),
            ..' ' => quoted.push_str(&format!("\\u{:04x}", u32::from(c))),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}

/// For XML text, or an attribute in double quotes. XML has no way to write most control characters.
pub fn xml(text: &str) -> String {
    let line = |line: &str| {
        printable(line).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
    };
    text.lines().map(line).collect::<Vec<_>>().join("&#10;")
}
