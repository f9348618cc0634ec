//! Puts the definitions of a file in place of each `use "FILE"`.
//!
//! The parser knows no `use`, and no certificate holds one. To the parser a quote outside a comment is an error, so
//! no word is reserved, and a `use` that was missed here cannot pass.

use crate::joined::{Joined, Passage};
use crate::source::{Span, SyntaxError, printable};
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{format, string::String, vec::Vec};

const MAX_DEPTH: usize = 50;
const MAX_FILES: usize = 1000;
/// The parser's own limit.
const MAX_BYTES: usize = 1 << 24;

/// Names a definition together with all that it depends on.
pub type Digest = [u8; 32];

/// The files and the parser, which this crate does not have.
pub trait Reader {
    /// Where a file is.
    type Path: Ord + Clone;
    /// What the parser makes.
    type Claims;

    /// The file that `user` means by `name`.
    fn beside(&self, user: &Self::Path, name: &str) -> Self::Path;
    /// The same for every path of one file.
    fn identity(&self, path: &Self::Path) -> Self::Path;
    /// The whole of a used file, or why it cannot be had.
    fn read(&self, path: &Self::Path) -> Result<Passage, String>;
    /// Parses a text that has no `use`.
    fn parse(&self, text: &str) -> Result<Self::Claims, SyntaxError>;
    /// Where each item is, with its digest if it is a definition.
    fn items(&self, claims: &Self::Claims) -> Vec<(Span, Option<Digest>)>;
    /// Sees each file once it is parsed, the used ones first.
    fn review(&self, _claims: &Self::Claims, _source: &Joined) {}
}

/// A claims file, with the definitions that it brings in.
pub struct Expanded<R: Reader> {
    /// What they say.
    pub claims: R::Claims,
    /// The identity of each file that was read for it.
    pub used: Vec<R::Path>,
}

/// Parses `file`, which was read from `path`. An error starts with the file, the line and the column.
pub fn expand<R: Reader>(reader: &R, path: &R::Path, file: &Passage) -> Result<Expanded<R>, String> {
    let mut expansion = Expansion { reader, open: Vec::new(), done: BTreeMap::new() };
    let (claims, _) = expansion.join(path, file)?;
    Ok(Expanded { claims, used: expansion.done.into_keys().collect() })
}

type Definitions = Vec<(Passage, Digest)>;

struct Expansion<'a, R: Reader> {
    reader: &'a R,
    /// The identity and the name of the files that are waiting for the next one.
    open: Vec<(R::Path, String)>,
    done: BTreeMap<R::Path, Definitions>,
}

impl<R: Reader> Expansion<'_, R> {
    fn join(&mut self, path: &R::Path, file: &Passage) -> Result<(R::Claims, Joined), String> {
        self.open.push((self.reader.identity(path), file.source.name.clone()));
        let (mut joined, mut copied) = (Joined::default(), 0);
        let (mut seams, mut brought, mut known) = (Vec::new(), Vec::new(), BTreeSet::new());
        for Use { whole, name } in uses_in(file)? {
            joined.push(file.at(copied, whole.span.start));
            joined.push_glue("\n");
            seams.push((joined.text().len(), whole.clone()));
            for (passage, digest) in self.definitions(&self.reader.beside(path, name.text()), &whole)? {
                // Two files may use the same third one.
                if known.insert(*digest) {
                    brought.push((joined.text().len(), *digest, whole.clone()));
                    joined.push(passage.clone());
                    joined.push_glue(";\n");
                }
            }
            if joined.text().len() > MAX_BYTES {
                return Err(whole.blame("with this file, the text is larger than the limit of 16 MiB"));
            }
            copied = whole.span.end;
        }
        joined.push(file.at(copied, file.span.end));
        self.open.pop();

        let claims = self.reader.parse(joined.text()).map_err(|error| blame(&error, &joined, &seams, file))?;
        let items: BTreeMap<_, _> = self.reader.items(&claims).into_iter().map(|item| (item.0.start, item)).collect();
        for (seam, whole) in &seams {
            if items.range(..seam).next_back().is_some_and(|(_, (span, _))| span.end > *seam) {
                return Err(whole.blame(INSIDE_AN_ITEM));
            }
        }
        for (start, digest, whole) in &brought {
            if items.get(start).and_then(|item| item.1) != Some(*digest) {
                let place = joined.origin(Span { start: *start, end: *start }).place();
                let why = "needs a built-in that an earlier definition hides; put this `use` before that one";
                return Err(whole.blame(&format!("the definition at {place} {why}")));
            }
        }
        self.reader.review(&claims, &joined);
        Ok((claims, joined))
    }

    /// Those of the file that `whole` names, and of the files that it uses in turn.
    fn definitions(&mut self, path: &R::Path, whole: &Passage) -> Result<&Definitions, String> {
        let identity = self.reader.identity(path);
        if let Some(first) = self.open.iter().position(|open| open.0 == identity) {
            let names: Vec<_> = self.open[first..].iter().chain([&self.open[first]]).map(|open| &*open.1).collect();
            return Err(whole.blame(&format!("this makes a cycle: {}", names.join(" uses "))));
        }
        if !self.done.contains_key(&identity) {
            if self.open.len() > MAX_DEPTH || self.done.len() >= MAX_FILES {
                return Err(whole.blame(&format!("`use` is limited to {MAX_FILES} files, and {MAX_DEPTH} deep")));
            }
            let file = self.reader.read(path).map_err(|why| whole.blame(&why))?;
            let (claims, joined) = self.join(path, &file)?;
            let items = self.reader.items(&claims).into_iter();
            let definitions = items.filter_map(|(span, digest)| Some((joined.origin(span), digest?))).collect();
            self.done.insert(identity.clone(), definitions);
        }
        Ok(&self.done[&identity])
    }
}

const INSIDE_AN_ITEM: &str = "`use` stands between items, and the one before it is not finished";

/// A used file parses by itself, so an error in its definitions is one of the `use` that brought them.
fn blame(error: &SyntaxError, joined: &Joined, seams: &[(usize, Passage)], file: &Passage) -> String {
    let origin = joined.origin(error.span());
    let is_own = alloc::sync::Arc::ptr_eq(&origin.source, &file.source);
    match seams.iter().rfind(|(seam, _)| *seam <= error.span().start) {
        Some((seam, whole)) if !is_own && *seam == error.span().start => whole.blame(INSIDE_AN_ITEM),
        Some((_, whole)) if !is_own => whole.blame(&format!("{}: {}", origin.place(), error.message())),
        _ => joined.blame(error),
    }
}

struct Use {
    /// With its `;`, if it has one.
    whole: Passage,
    name: Passage,
}

/// Comments are skipped as the lexer skips them.
fn uses_in(file: &Passage) -> Result<Vec<Use>, String> {
    let (text, mut uses, mut offset) = (file.text(), Vec::new(), 0);
    let is_in_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
    while let Some(first) = text[offset..].chars().next() {
        let (before, rest) = text.split_at(offset);
        let follows_value = before.ends_with(|c: char| c.is_alphanumeric() || ")._'∞".contains(c));
        let quoted = rest.strip_prefix("use").and_then(|rest| rest.trim_start().strip_prefix('"'));
        offset += if first == '#' || (rest.starts_with("//") && !follows_value) {
            rest.find(['\n', '\r']).unwrap_or(rest.len())
        } else if let Some(comment) = rest.strip_prefix("/*") {
            comment.find("*/").map_or(rest.len(), |end| end + 4)
        } else if let Some(quoted) = quoted.filter(|_| !before.ends_with(is_in_name)) {
            let found = read_use(file, offset, text.len() - quoted.len())?;
            if uses.len() == MAX_FILES {
                return Err(found.whole.blame(&format!("`use` is limited to {MAX_FILES} files")));
            }
            let length = found.whole.text().len();
            uses.push(found);
            length
        } else {
            first.len_utf8()
        };
    }
    Ok(uses)
}

/// From the bytes at which the keyword and the name start.
fn read_use(file: &Passage, start: usize, name_start: usize) -> Result<Use, String> {
    let text = file.text();
    let name = text[name_start..].split(['"', '\n']).next().unwrap_or_default();
    let name_end = name_start + name.len();
    let Some(after) = text[name_end..].strip_prefix('"') else {
        return Err(file.at(name_start - 1, name_end).blame("this quote is not closed on its line"));
    };
    if name.is_empty() || name.contains(char::is_control) {
        return Err(file.at(name_start - 1, name_end + 1).blame(&format!("\"{:.80}\" names no file", printable(name))));
    }
    let after = after.trim_start().strip_prefix(';').unwrap_or(after);
    Ok(Use { whole: file.at(start, text.len() - after.len()), name: file.at(name_start, name_end) })
}
