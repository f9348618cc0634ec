//! Text to tokens. Comments and layout end here, and each token gets one spelling, in ASCII.

use crate::number;
use alloc::{borrow::Cow, format, vec::Vec};
use numcert_diagnostics::{Span, SyntaxError};

const MAX_TOKENS: usize = 2_000_000;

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

const UNICODE_SIGNS: [(&str, &str); 6] = [("−", "-"), ("×", "*"), ("≤", "<="), ("≥", ">="), ("π", "pi"), ("∞", "inf")];
const ODD_BREAKS: &str = "\u{B}\u{C}\u{85}\u{2028}\u{2029}";

/// The tokens of `source`. The last is always `End`.
pub(crate) fn tokens(source: &str) -> Result<Vec<Token<'_>>, SyntaxError> {
    let (mut tokens, mut rest) = (Vec::new(), source);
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
        let touches_a_value = || source[..start].ends_with(|c: char| c.is_alphanumeric() || ")._'∞".contains(c));
        if first == '#' || (rest.starts_with("//") && !touches_a_value()) {
            rest = rest.trim_start_matches(|c| !"\n\r".contains(c) && !ODD_BREAKS.contains(c));
            if rest.starts_with(|c| ODD_BREAKS.contains(c)) {
                return Err(error("this comment holds a character that only some editors show as a line break"));
            }
        } else if let Some(comment) = rest.strip_prefix("/*") {
            rest = comment.split_once("*/").ok_or_else(|| error("this comment is never closed"))?.1;
        } else if tokens.len() == MAX_TOKENS {
            return Err(error("the text is past the limit of 2,000,000 names, numbers and symbols"));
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
    let as_written = |kind, length: usize| Some((kind, text[..length].into(), length));
    match text.as_bytes() {
        [b'0'..=b'9' | b'.', ..] => {
            let length = number::extent(text);
            Some((Kind::Number, number::normalise(&text[..length]), length))
        }
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
            let rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
            as_written(Kind::Name, text.len() - rest.trim_start_matches('\'').len())
        }
        [b'*', b'*', ..] => Some((Kind::Symbol, "^".into(), 2)),
        [b'=', b'=', ..] => Some((Kind::Symbol, "=".into(), 2)),
        [b'<' | b'>', b'=', ..] => as_written(Kind::Symbol, 2),
        [symbol, ..] if b"+-*/^()[],:;<>=".contains(symbol) => as_written(Kind::Symbol, 1),
        _ => {
            let (written, meant) = UNICODE_SIGNS.into_iter().find(|(written, _)| text.starts_with(written))?;
            first_token(meant).map(|(kind, text, _)| (kind, text, written.len()))
        }
    }
}
