//! The parser's state: a cursor over the tokens, and the names in scope.

use crate::lexer::{self, ITEM_KEYWORDS, Kind, Token};
use crate::syntax::Node;
use alloc::{collections::BTreeMap, format, string::String, vec::Vec};
use core::ops::Range;
use numcert_diagnostics::wording::{self, Surroundings};
use numcert_diagnostics::{Span, SyntaxError};

/// Bounds the recursion here, and in everything that walks an expression.
const MAX_NESTING: usize = 500;

pub(crate) type Parsed<T> = Result<T, SyntaxError>;

/// Name number `output` of an item, which takes `arity` arguments.
#[derive(Clone, Copy)]
pub(crate) struct Definition {
    pub item: usize,
    pub output: usize,
    pub arity: usize,
}

#[derive(Default)]
pub(crate) struct Parser<'a> {
    pub source: &'a str,
    pub tokens: Vec<Token<'a>>,
    pub position: usize,
    pub definitions: BTreeMap<String, Definition>,
    /// Parameters and bound variables, outermost first.
    pub locals: Vec<String>,
    /// Which of them are the local names of a block.
    pub local_names: Range<usize>,
    /// The last of those that the body of a `diff` has mentioned.
    pub last_mentioned: Option<usize>,
    /// In the right side of an `ode`, how many locals after the first are functions of the first.
    pub states: usize,
    /// The definitions mentioned so far in this item.
    pub uses: Vec<usize>,
    /// The expressions that are being read, in postfix order.
    pub nodes: Vec<Node>,
    pub depth: usize,
    /// The version of the format that this item needs so far.
    pub version: u8,
    /// The format that the body which is being read is `in`.
    pub format: Option<&'static str>,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a str) -> Parsed<Self> {
        Ok(Self { source, tokens: lexer::tokens(source)?, ..Self::default() })
    }

    /// The token at `index`, or `End` past the last.
    pub fn token(&self, index: usize) -> &Token<'a> {
        &self.tokens[index.min(self.tokens.len() - 1)]
    }

    pub fn text(&self, index: usize) -> &str {
        &self.token(index).text
    }

    pub fn peek(&self) -> &Token<'a> {
        self.token(self.position)
    }

    pub fn at_item_end(&self, index: usize) -> bool {
        self.token(index).kind == Kind::End || ITEM_KEYWORDS.contains(&self.text(index))
    }

    /// Goes on past the next token if it is `text`, and says whether it was.
    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.peek().text == text;
        if found {
            self.position += 1;
        }
        found
    }

    /// The same, for a token that has a meaning here only since this version of the format.
    pub fn eat_since(&mut self, version: u8, text: &str) -> bool {
        let found = self.eat(text);
        if found {
            self.version = self.version.max(version);
        }
        found
    }

    /// Goes one level further in. The caller comes back out.
    pub fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(self.error_at(self.position, format!("the expression is nested more than {MAX_NESTING} deep")));
        }
        Ok(())
    }

    /// Goes on past the next token if it is one of `texts`, and says which.
    pub fn eat_any(&mut self, texts: &[&'static str]) -> Option<&'static str> {
        texts.iter().copied().find(|text| self.eat(text))
    }

    /// Goes on past a token that has to be there.
    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if !self.eat(text) {
            return Err(self.expected(&format!("`{text}`")));
        }
        Ok(())
    }

    /// The same, for going straight on to what follows it.
    pub fn after(&mut self, text: &str) -> Parsed<&mut Self> {
        self.expect(text)?;
        Ok(self)
    }

    /// A name that something is about to be given.
    pub fn fresh_name(&mut self) -> Parsed<String> {
        let token = self.peek();
        if token.kind != Kind::Name || token.text.ends_with('\'') || self.at_item_end(self.position) {
            return Err(self.expected("a name"));
        }
        self.position += 1;
        Ok(self.text(self.position - 1).into())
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
    pub fn next_comma(&self, index: usize) -> Option<usize> {
        self.next_outside_brackets(index, ",")
    }

    /// The same for any token.
    pub fn next_outside_brackets(&self, mut index: usize, wanted: &str) -> Option<usize> {
        let mut depth = 0_usize;
        while !self.at_item_end(index) {
            match self.text(index) {
                text if text == wanted && depth == 0 => return Some(index),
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
        self.error_at(self.position, wording::expected(what, &self.around(self.position), &ITEM_KEYWORDS))
    }

    /// For the wording of an error at the token `index`.
    pub fn around(&self, index: usize) -> Surroundings<'_> {
        let earliest = index.saturating_sub(200);
        let start = (earliest..index).rfind(|&other| self.at_item_end(other)).unwrap_or(earliest);
        let texts = |range: Range<usize>| range.map(|other| self.text(other)).collect();
        let rest = self.source.get(self.token(index.saturating_sub(1)).span.end..).unwrap_or("");
        Surroundings { before: texts(start..index), after: texts(index..index + 8), rest }
    }
}
