//! A text that is put together from several sources, and the way back from a place in it.

use crate::source::{Span, SyntaxError};
use alloc::{format, string::String, sync::Arc, vec::Vec};

/// Something that the user wrote: a file, or an argument.
pub struct Source {
    /// What messages call it.
    pub name: String,
    /// All of it.
    pub text: String,
}

/// A range of a source.
#[derive(Clone)]
pub struct Passage {
    /// The source.
    pub source: Arc<Source>,
    /// The range.
    pub span: Span,
}

impl Passage {
    /// The whole of a text.
    pub fn whole(name: &str, text: String) -> Self {
        Self { span: Span { start: 0, end: text.len() }, source: Arc::new(Source { name: name.into(), text }) }
    }

    /// Another range of the same source.
    pub fn at(&self, start: usize, end: usize) -> Self {
        Self { source: self.source.clone(), span: Span { start, end } }
    }

    /// Its characters.
    pub fn text(&self) -> &str {
        self.source.text.get(self.span.start..self.span.end).unwrap_or_default()
    }

    /// `NAME:LINE:COLUMN`
    pub fn place(&self) -> String {
        let error = SyntaxError::new(&self.source.text, self.span, "");
        format!("{}:{}:{}", self.source.name, error.line(), error.column())
    }

    /// The place and a message, over the line with a caret.
    pub fn blame(&self, message: &str) -> String {
        format!("{}:{}", self.source.name, SyntaxError::new(&self.source.text, self.span, message))
    }
}

/// Passages, with text between them that nobody wrote.
#[derive(Default)]
pub struct Joined {
    text: String,
    /// Each with the byte of `text` at which it starts.
    passages: Vec<(usize, Passage)>,
}

impl Joined {
    /// What there is so far.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Adds text of the program's own.
    pub fn push_glue(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// Adds text of the user's.
    pub fn push(&mut self, passage: Passage) {
        let start = self.text.len();
        self.text.push_str(passage.text());
        self.passages.push((start, passage));
    }

    /// Where a range of the text comes from. Glue counts as the end of the passage before it.
    pub fn origin(&self, span: Span) -> Passage {
        let index = self.passages.partition_point(|&(start, _)| start <= span.start).saturating_sub(1);
        let Some((start, passage)) = self.passages.get(index) else { return Passage::whole("", String::new()) };
        let back = |offset: usize| (passage.span.start + offset.saturating_sub(*start)).min(passage.span.end);
        passage.at(back(span.start), back(span.end))
    }

    /// An error in the text, as one in the source that it is from.
    pub fn blame(&self, error: &SyntaxError) -> String {
        self.origin(error.span()).blame(error.message())
    }
}
