//! The parser's state: a cursor over the tokens, and the names in scope.

use crate::lexer::{self, Kind, Token};
use crate::{SyntaxError, syntax::Span};
use alloc::{collections::BTreeMap, format, string::String, vec::Vec};

pub(crate) type Parsed<T> = Result<T, SyntaxError>;

pub(crate) const ITEM_KEYWORDS: [&str; 5] = ["let", "claim", "enclose", "ode", "solve"];

#[derive(Clone, Copy)]
pub(crate) struct Definition {
    pub item: usize,
    pub output: usize,
    pub arity: usize,
}

pub(crate) struct Parser<'a> {
    pub source: &'a str,
    pub tokens: Vec<Token<'a>>,
    pub position: usize,
    pub definitions: BTreeMap<String, Definition>,
    /// Parameters and bound variables, outermost first.
    pub locals: Vec<String>,
    /// In the right side of an `ode`, how many locals after the first are functions of the first.
    pub states: usize,
    /// The definitions mentioned so far in this item.
    pub uses: Vec<usize>,
    pub depth: usize,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a str) -> Parsed<Self> {
        let (tokens, definitions) = (lexer::tokens(source)?, BTreeMap::new());
        Ok(Self { source, tokens, position: 0, definitions, locals: Vec::new(), states: 0, uses: Vec::new(), depth: 0 })
    }

    /// The token at `index`, or `End` past the last.
    pub fn token(&self, index: usize) -> &Token<'a> {
        &self.tokens[index.min(self.tokens.len() - 1)]
    }

    pub fn peek(&self) -> &Token<'a> {
        self.token(self.position)
    }

    pub fn at_item_end(&self, index: usize) -> bool {
        self.token(index).kind == Kind::End || ITEM_KEYWORDS.contains(&&*self.token(index).text)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.peek().text == text;
        self.position += usize::from(found);
        found
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// A name that something is about to be given.
    pub fn fresh_name(&mut self) -> Parsed<String> {
        let token = self.peek().clone();
        if token.kind != Kind::Name || token.text.ends_with('\'') || self.at_item_end(self.position) {
            return Err(self.expected("a name"));
        }
        self.position += 1;
        Ok(token.text.into())
    }

    /// One or more of something, with commas between.
    pub fn list<T>(&mut self, mut one: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut list = alloc::vec![one(self)?];
        while self.eat(",") {
            list.push(one(self)?);
        }
        Ok(list)
    }

    /// The index of the next comma, from `index` on, that is outside all brackets opened from there.
    pub fn next_comma(&self, mut index: usize) -> Option<usize> {
        let mut depth = 0_usize;
        while !self.at_item_end(index) {
            match &*self.token(index).text {
                "," if depth == 0 => return Some(index),
                "(" | "[" => depth += 1,
                ")" | "]" => depth = depth.checked_sub(1)?,
                _ => {}
            }
            index += 1;
        }
        None
    }

    /// From the token at `first` to the last one read.
    pub fn span_from(&self, first: usize) -> Span {
        Span { start: self.token(first).span.start, end: self.token(self.position.saturating_sub(1)).span.end }
    }

    pub fn error_at(&self, index: usize, message: impl Into<String>) -> SyntaxError {
        SyntaxError::new(self.source, self.token(index).span, message)
    }

    pub fn expected(&self, what: &str) -> SyntaxError {
        let (before, found) = (self.token(self.position.saturating_sub(1)), self.peek());
        let after = self.token(self.position + 1);
        let is_value = |token: &Token| token.kind != Kind::Symbol || token.text == "(" || token.text == ")";
        let lower = found.text.to_ascii_lowercase();
        let hint = if found.text != lower && ITEM_KEYWORDS.contains(&&*lower) {
            "; keywords are in lower case"
        } else if found.text == "," && before.kind == Kind::Number && after.kind == Kind::Number {
            "; a decimal point is written `.`"
        } else if before.kind != Kind::Name && is_value(before) && is_value(found) && !self.at_item_end(self.position) {
            "; a product needs `*`"
        } else {
            ""
        };
        let found = if found.kind == Kind::End { "the end".into() } else { format!("`{:.40}`", found.text) };
        self.error_at(self.position, format!("expected {what}, found {found}{hint}"))
    }
}
