//! Text to tokens. Comments and layout end here, and each token gets one spelling, in ASCII.

use crate::number;
use alloc::{borrow::Cow, vec::Vec};
use numcert_diagnostics::{Span, SyntaxError, wording};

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

pub(crate) const ITEM_KEYWORDS: [&str; 5] = ["let", "claim", "enclose", "ode", "solve"];

/// Other ways to write a token, each with its spelling.
const SYNONYMS: [(&str, &str); 9] = [
    ("**", "^"),
    ("==", "="),
    ("−", "-"),
    ("×", "*"),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "!="),
    ("π", "pi"),
    ("∞", "inf"),
];
const ODD_BREAKS: &str = "\u{B}\u{C}\u{85}\u{2028}\u{2029}";

pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{FEFF}'
}

pub(crate) fn starts_name(c: char) -> bool {
    c.is_ascii_alphabetic() || c == '_'
}

/// The tokens of `source`. The last is always `End`.
pub(crate) fn tokens(source: &str) -> Result<Vec<Token<'_>>, SyntaxError> {
    let mut tokens = Vec::new();
    let mut rest = source.trim_start_matches(is_blank);
    let mut end = 0;
    while !rest.is_empty() {
        let start = source.len() - rest.len();
        let span = Span { start, end: start + 1 };
        let error = |message: &str| SyntaxError::new(source, span, message);
        if starts_line_comment(&source[..start], rest) {
            rest = rest.trim_start_matches(|c| !"\n\r".contains(c) && !ODD_BREAKS.contains(c));
            if rest.starts_with(|c| ODD_BREAKS.contains(c)) {
                return Err(error("this comment holds a character that only some editors show as a line break"));
            }
        } else if let Some(comment) = rest.strip_prefix("/*") {
            let Some((_, after)) = comment.split_once("*/") else {
                return Err(error("this comment is never closed"));
            };
            rest = after;
        } else if tokens.len() == MAX_TOKENS {
            return Err(error("the text is past the limit of 2,000,000 names, numbers and symbols"));
        } else if let Some(token) = first_token(rest, start) {
            end = token.span.end;
            rest = &source[end..];
            tokens.push(token);
        } else {
            return Err(error(&wording::unexpected(source, start)));
        }
        rest = rest.trim_start_matches(is_blank);
    }
    tokens.push(Token { kind: Kind::End, text: "".into(), span: Span { start: end, end } });
    Ok(tokens)
}

fn starts_line_comment(before: &str, rest: &str) -> bool {
    // `3//2` is someone's division, and must not be read as 3.
    let ends_value = |c: char| c.is_alphanumeric() || ")._'∞".contains(c);
    rest.starts_with('#') || (rest.starts_with("//") && !before.ends_with(ends_value))
}

/// The token that `text` starts with. In the source, `text` begins at the byte `start`.
fn first_token(text: &str, start: usize) -> Option<Token<'_>> {
    let token = |kind, text, length: usize| {
        let end = start + length;
        let span = Span { start, end };
        Some(Token { kind, text, span })
    };
    if text.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        let length = number::extent(text);
        return token(Kind::Number, number::normalise(&text[..length]), length);
    }
    if text.starts_with(starts_name) {
        let rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
        let length = text.len() - rest.trim_start_matches('\'').len();
        return token(Kind::Name, text[..length].into(), length);
    }
    for (written, meant) in SYNONYMS {
        if text.starts_with(written) {
            let kind = first_token(meant, start)?.kind;
            return token(kind, meant.into(), written.len());
        }
    }
    if text.starts_with("<=") || text.starts_with(">=") || text.starts_with("!=") {
        return token(Kind::Symbol, text[..2].into(), 2);
    }
    if text.starts_with(|c| "+-*/^()[]{},:;<>=".contains(c)) {
        return token(Kind::Symbol, text[..1].into(), 1);
    }
    None
}
