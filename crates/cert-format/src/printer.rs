//! Tokens to text. The printer writes the very tokens that were read and chooses only the spaces between them, so
//! its output parses back to the same statement.

use crate::lexer::{Kind, Token};
use alloc::string::String;

pub(crate) fn print(tokens: &[Token]) -> String {
    let mut text = String::new();
    let mut joins_next = true;
    let mut follows_value = false;
    for token in tokens.iter().filter(|token| token.kind != Kind::End) {
        let joins_previous = match &*token.text {
            ")" | "]" | "," | ":" | "^" | "*" | "/" => true,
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
        follows_value = ends_value(token);
    }
    text
}

fn ends_value(token: &Token) -> bool {
    match token.kind {
        Kind::Symbol => matches!(&*token.text, ")" | "]"),
        _ => !matches!(&*token.text, "where" | "within" | "in" | "and" | "or"),
    }
}
