//! Pointing into source text.

use alloc::{format, string::String};
use core::fmt;

/// A range of bytes in the source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// The first byte after it.
    pub end: usize,
}

/// `text` made safe for a terminal, with one character for each of its own: control and invisible ones are replaced.
pub fn printable(text: &str) -> String {
    let visible = |c: char| matches!(c, '\'' | '"' | '\\') || c.escape_debug().len() == 1;
    let shown = |c: char| if visible(c) { c } else { char::REPLACEMENT_CHARACTER };
    text.chars().map(|c| if c.is_whitespace() { ' ' } else { shown(c) }).collect()
}

/// Why a text is not a claims file, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct SyntaxError {
    message: String,
    line: usize,
    column: usize,
    quotation: String,
    #[cfg_attr(feature = "serde", serde(skip))]
    span: Span,
}

impl SyntaxError {
    #[doc(hidden)]
    pub fn new(source: &str, span: Span, message: impl Into<String>) -> Self {
        const CONTEXT: usize = 60;
        let (before, after) = source.split_at_checked(span.start).unwrap_or((source, ""));
        let head = before.rsplit('\n').next().unwrap_or("");
        let column = head.chars().count();
        let head: String = head.chars().skip(column.saturating_sub(CONTEXT)).collect();
        let tail: String = after.chars().take_while(|&c| c != '\n').take(CONTEXT).collect();
        let carets = tail.char_indices().take_while(|(offset, _)| span.start + offset < span.end).count().max(1);
        let underline = format!("{}{}", " ".repeat(column.min(CONTEXT)), "^".repeat(carets));
        let quotation = format!("  | {}{}\n  | {underline}", printable(&head), printable(&tail));
        Self { message: message.into(), line: before.matches('\n').count() + 1, column: column + 1, quotation, span }
    }

    #[doc(hidden)]
    pub fn span(&self) -> Span {
        self.span
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

/// Shows `LINE:COLUMN: MESSAGE`, and below it the line with a caret.
impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}\n{}", self.line, self.column, self.message, self.quotation)
    }
}

impl core::error::Error for SyntaxError {}
