//! Text to tokens. Comments and layout end here, and each token gets one spelling, in ASCII.

use crate::{SyntaxError, number, syntax::Span};
use alloc::{borrow::Cow, format, vec::Vec};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// It may end in primes, as `y''` does.
    Name,
    Number,
    Symbol,
    End,
}

#[derive(Clone, Debug)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    pub text: Cow<'a, str>,
    pub span: Span,
}

const SYMBOLS: [&str; 17] = ["*", "+", "-", "^", "(", ")", "/", ",", "[", "]", ":", ";", "<=", ">=", "<", ">", "="];
const OTHER_SPELLINGS: [(&str, &str); 8] =
    [("**", "^"), ("==", "="), ("−", "-"), ("×", "*"), ("≤", "<="), ("≥", ">="), ("π", "pi"), ("∞", "inf")];

/// The tokens of `source`. The last is always `End`.
pub(crate) fn tokens(source: &str) -> Result<Vec<Token<'_>>, SyntaxError> {
    let mut tokens = Vec::new();
    let mut rest = source;
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}');
        let start = source.len() - rest.len();
        let error = |message: &str| SyntaxError::new(source, Span { start, end: start + 1 }, message);
        let Some(first) = rest.chars().next() else {
            let end = tokens.last().map_or(0, |token: &Token| token.span.end);
            tokens.push(Token { kind: Kind::End, text: "".into(), span: Span { start: end, end } });
            return Ok(tokens);
        };
        // `3//2` is someone's division, and must not be read as 3.
        let touches_a_value = source[..start].ends_with(|c: char| c.is_ascii_alphanumeric() || c == ')');
        if first == '#' || (rest.starts_with("//") && !touches_a_value) {
            rest = rest.trim_start_matches(|c| c != '\n' && c != '\r');
        } else if let Some(comment) = rest.strip_prefix("/*") {
            rest = comment.split_once("*/").ok_or_else(|| error("this comment is never closed"))?.1;
        } else {
            let unexpected = || error(&format!("unexpected character `{}`", first.escape_default()));
            let (kind, text, length) = first_token(rest).ok_or_else(unexpected)?;
            tokens.push(Token { kind, text, span: Span { start, end: start + length } });
            rest = &rest[length..];
        }
    }
}

/// The kind, the spelling and the length in bytes of the token that `text` starts with.
fn first_token(text: &str) -> Option<(Kind, Cow<'_, str>, usize)> {
    if text.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        let length = number::extent(text);
        Some((Kind::Number, number::normalise(&text[..length]).into(), length))
    } else if text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
        let rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_').trim_start_matches('\'');
        let length = text.len() - rest.len();
        Some((Kind::Name, text[..length].into(), length))
    } else {
        let mut spellings = OTHER_SPELLINGS.into_iter().chain(SYMBOLS.map(|symbol| (symbol, symbol)));
        let (written, meant) = spellings.find(|(written, _)| text.starts_with(written))?;
        let kind = if meant.starts_with(char::is_alphabetic) { Kind::Name } else { Kind::Symbol };
        Some((kind, meant.into(), written.len()))
    }
}
