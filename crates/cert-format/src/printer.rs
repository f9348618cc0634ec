//! Tokens to text. The printer writes the very tokens that were read and chooses only the spaces between them, so
//! its output parses back to the same statement.

use crate::builtins::FORMATS;
use crate::lexer::{Kind, Token};
use alloc::string::String;

pub(crate) fn print(tokens: &[Token], version: u8) -> String {
    let mut text = String::new();
    let mut joins_next = true;
    let mut follows_value = false;
    let mut follows_format = false;
    for token in tokens.iter().filter(|token| token.kind != Kind::End) {
        let joins_previous = match &*token.text {
            ")" | "]" | "," | ":" | ";" | "^" | "*" | "/" => true,
            "[" => follows_format,
            "(" => follows_value,
            _ => false,
        };
        if !joins_next && !joins_previous {
            text.push(' ');
        }
        text.push_str(&token.text);
        joins_next = match &*token.text {
            "(" | "[" | "^" | "*" | "/" => true,
            "+" | "-" => !follows_value,
            _ => false,
        };
        follows_value = ends_value(token, version);
        follows_format = FORMATS.contains(&&*token.text);
    }
    text
}

/// In an item of version 1, `in`, `and` and `or` are spaced as any name is, so its digest stays the same.
fn ends_value(token: &Token, version: u8) -> bool {
    match token.kind {
        Kind::Symbol => matches!(&*token.text, ")" | "]"),
        _ if matches!(&*token.text, "in" | "and" | "or") => version == 1,
        _ => !matches!(&*token.text, "where" | "within"),
    }
}
