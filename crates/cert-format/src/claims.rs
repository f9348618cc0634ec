//! A parsed claims file.

use crate::lexer::{self, Kind};
use crate::syntax::{Expr, Item};
use crate::{parser::Parser, printer::print, text::check_encoding};
use alloc::{collections::BTreeSet, format, string::String, vec::Vec};
use core::fmt;
use numcert_diagnostics::{Span, SyntaxError};

const MAX_SOURCE_BYTES: usize = 1 << 24;

/// A parsed claims file. Only the parser makes one, so its text and its meaning always agree.
#[derive(Clone, Debug)]
pub struct Claims {
    source: String,
    items: Vec<Item>,
    digests: Vec<[u8; 32]>,
}

impl Claims {
    /// Reads a claims file.
    pub fn parse(source: &str) -> Result<Self, SyntaxError> {
        if source.len() > MAX_SOURCE_BYTES {
            return Err(SyntaxError::new(source, Span::default(), "the text is larger than the limit of 16 MiB"));
        }
        check_encoding(source)?;
        let mut parser = Parser::new(source)?;
        let mut items = Vec::new();
        let mut digests = Vec::new();
        let mut goal_names = BTreeSet::new();
        while parser.peek().kind != Kind::End {
            let first = parser.position;
            let item = parser.item(items.len())?;
            if item.is_goal() && !goal_names.insert(item.name.clone()) {
                let message = format!("there is already an item named `{:.40}`", item.name);
                return Err(parser.error_at(first + 1, message));
            }
            digests.push(digest(&item, &digests));
            items.push(item);
        }
        Ok(Self { source: source.into(), items, digests })
    }
}

/// The hash of an item's text, a zero byte, and the digest of each definition that it mentions.
fn digest(item: &Item, earlier: &[[u8; 32]]) -> [u8; 32] {
    let mut hasher = blake3::Hasher::new();
    hasher.update(item.text.as_bytes());
    hasher.update(&[0]);
    for &used in &item.uses {
        hasher.update(&earlier[used]);
    }
    hasher.finalize().into()
}

/// For numcert's own crates.
#[doc(hidden)]
impl Claims {
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The indices of the `claim` and `enclose` items.
    pub fn goals(&self) -> Vec<usize> {
        let all = 0..self.items.len();
        all.filter(|&index| self.items[index].is_goal()).collect()
    }

    /// Names the text of an item together with every definition that it depends on.
    pub fn digest(&self, index: usize) -> [u8; 32] {
        self.digests[index]
    }

    /// Where each item is in the text, with its digest if it is a definition.
    pub fn outline(&self) -> Vec<(Span, Option<[u8; 32]>)> {
        let items = self.items.iter().zip(&self.digests);
        items.map(|(item, &digest)| (item.span, (!item.is_goal()).then_some(digest))).collect()
    }

    /// These items and the definitions that they depend on, in the order of the file.
    pub fn closure(&self, indices: &[usize]) -> Vec<usize> {
        let mut found = BTreeSet::new();
        let mut pending = indices.to_vec();
        while let Some(index) = pending.pop() {
            if found.insert(index) {
                pending.extend(&self.items[index].uses);
            }
        }
        found.into_iter().collect()
    }

    /// A subexpression as the printer writes it, cut short if it is long.
    pub fn excerpt(&self, span: Span) -> String {
        let written = self.source.get(span.start..span.end).unwrap_or("");
        let version = self.items().iter().map(|item| item.version).fold(1, u8::max);
        let text = print(&lexer::tokens(written).unwrap_or_default(), version);
        if text.len() > 80 { format!("{text:.77}...") } else { text }
    }

    /// Reads one expression that uses no definitions.
    pub fn parse_expression(source: &str, variables: &[&str]) -> Result<Expr, SyntaxError> {
        let mut parser = Parser::new(source)?;
        parser.locals = variables.iter().map(|&name| name.into()).collect();
        let expression = parser.expression()?;
        if parser.peek().kind != Kind::End {
            return Err(parser.expected("an operator"));
        }
        Ok(expression)
    }
}

/// Shows the goals and the definitions that they use, one on each line, without comments.
impl fmt::Display for Claims {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for index in self.closure(&self.goals()) {
            writeln!(f, "{}", self.items[index].text)?;
        }
        Ok(())
    }
}
